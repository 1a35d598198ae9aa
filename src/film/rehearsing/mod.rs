//! From a scene to a script, by going through it with real engines.
//!
//! | Module | Job |
//! |---|---|
//! | `captions` | Words with numbers from the simulation in them |
//! | `followed` | The axes at work through a shot that follows the number |
//! | `lit_parts` | Finding the parts that a shot focuses on, and those that it puts a spotlight on |
//! | `name_lookup` | What one engine does in one shot |
//! | `named_files` | Reading the sounds, pictures and font that a scene names |
//! | `omissions` | What a film would leave out or get wrong without anything else saying so |
//! | `panel` | What stands beside the engine in a shot |
//! | `rehearsal` | Going through a scene shot by shot with real engines, to make a script of it |
//! | `review` | What would spoil a film though it can be made |
//! | `script` | A scene that has been checked against a real run, with every event and name found |
//! | `unknown_names` | Refusing a name that the engine does not have, with what may have been meant |

pub mod captions;
pub mod followed;
pub mod lit_parts;
mod name_lookup;
mod named_files;
pub mod omissions;
pub mod panel;
pub mod rehearsal;
#[cfg(not(target_family = "wasm"))]
pub mod review;
pub mod script;
mod unknown_names;
