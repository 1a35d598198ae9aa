//! The subcommands that save pictures, films and models.
//!
//! | Module | Job |
//! |---|---|
//! | `export` | `babbage export` |
//! | `pages` | `babbage pages`, which tools/web runs |
//! | `record` | `babbage record` |
//! | `sheet` | `babbage sheet` |
//! | `still` | `babbage still` |

pub mod export;
pub mod pages;
pub mod record;
pub mod sheet;
pub mod still;
