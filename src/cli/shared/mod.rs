//! What several subcommands use.
//!
//! | Module | Job |
//! |---|---|
//! | `options` | The flags that several subcommands share |
//! | `pictures` | What the commands that make pictures share |
//! | `runner` | Turning an engine from the terminal |
//! | `terminal` | Standard output and error, and how a command ends |
//! | `values` | The words that flags take |

pub mod options;
#[cfg(feature = "viewer")]
pub mod pictures;
pub mod runner;
pub mod terminal;
pub mod values;
