//! The window in a web page. assets/web has the page itself.
//!
//! | Module | Job |
//! |---|---|
//! | `address` | Keeping the page's address as a link to what it shows |
//! | `page_text` | What the picture says, as real text in the page, for screen readers |
//! | `shell` | Starting in a page, and hearing of the files that it is given |

mod address;
mod page_text;
mod shell;

pub use shell::open_page;
