//! The window in a web page. assets/web has the page itself.
//!
//! | Module | Job |
//! |---|---|
//! | `address` | Keeping the page's address as a link to what it shows |
//! | `figure` | The picture alone, as the figure of a lesson's page |
//! | `messages` | What the page's scripts send |
//! | `page_text` | What the picture says, as real text in the page, for screen readers |
//! | `shell` | Starting in a page, and hearing of the files that it is given |
//! | `text_fields` | Telling the page where the text fields are |
//! | `whole_fonts` | Fetching the whole fonts once a letter is shown that the cut ones lack |

mod address;
mod figure;
mod messages;
mod page_text;
mod shell;
mod text_fields;
mod whole_fonts;

pub use shell::open_page;
