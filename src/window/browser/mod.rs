//! The window in a web page. assets/web has the page itself.

mod address;
mod page_text;
mod shell;

pub use shell::open_page;
