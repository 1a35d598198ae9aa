//! The platform in a web page.
//!
//! | Module | Job |
//! |---|---|
//! | `dialogs` | Asking for a file |
//! | `download` | Saving, which in a page is a download |
//! | `files` | The files that the user has given to the page, which has no others |
//! | `fonts` | The three fonts, cut at first and whole when asked |
//! | `given` | What the page's scripts hand over |
//! | `host` | What the page's scripts do for the program |
//! | `page` | The page round the picture: its elements and its address |
//! | `settings` | What the user has set outside the page |
//! | `speaker` | Sound through Web Audio |
//! | `storage` | What is kept in the browser |
//! | `threads` | A page has one thread, so long work is done a slice in each frame |
//! | `watch` | A page cannot see a file change |

#[cfg(all(feature = "viewer", not(feature = "site")))]
compile_error!("in a browser the window needs the feature `site`; tools/web builds it");

#[cfg(feature = "viewer")]
pub mod dialogs;
#[cfg(feature = "viewer")]
mod download;
pub mod files;
#[cfg(feature = "viewer")]
pub mod fonts;
#[cfg(feature = "viewer")]
pub mod given;
#[cfg(feature = "viewer")]
pub mod host;
#[cfg(feature = "viewer")]
pub mod page;
#[cfg(feature = "viewer")]
pub mod settings;
#[cfg(feature = "viewer")]
pub mod speaker;
#[cfg(feature = "viewer")]
pub mod storage;
#[cfg(feature = "viewer")]
pub mod threads;
#[cfg(feature = "viewer")]
pub mod watch;

#[cfg(feature = "viewer")]
pub use download::AtomicFile;
