//! The selector arms, which choose the next vertical, and all that lets them fall and that they work.
//!
//! | Module | Job |
//! |---|---|
//! | `bails` | The bails that put the arms and the feelers' bars back |
//! | `code` | Which bars lie behind the arms, and which arms each has a hook or a ramp for |
//! | `drums` | Over the arms |
//! | `frame` | The standards and rails that carry the row |
//! | `row` | The row of arms |
//! | `site` | Where the arms, their bars and their drums are |

mod bails;
mod code;
mod drums;
mod frame;
pub mod row;
mod site;
