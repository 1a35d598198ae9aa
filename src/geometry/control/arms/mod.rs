//! The selector arms, which choose the next vertical, and all that lets them fall and that they work.
//!
//! | Module | Job |
//! |---|---|
//! | `code` | Which bars lie behind the arms, and which arms each has a hook or a ramp for |
//! | `drums` | Over the arms |
//! | `row` | The row of arms |
//! | `site` | Where the arms, their bars and their drums are |

mod code;
mod drums;
pub mod row;
mod site;
