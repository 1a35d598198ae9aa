//! The platform in a web page.

#[cfg(all(feature = "viewer", not(feature = "site")))]
compile_error!("in a browser the window needs the feature `site`; tools/web builds it");

#[cfg(feature = "viewer")]
pub mod dialogs;
#[cfg(feature = "viewer")]
mod download;
pub mod files;
#[cfg(feature = "viewer")]
pub mod given;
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
