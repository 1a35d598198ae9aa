//! Under the readers: the latches that say which is read next, the jump lever, and what moves the cards on.
//!
//! | Module | Job |
//! |---|---|
//! | `card_feed` | The bar that moves the cards on |
//! | `jump_lever` | The jump lever, and the bolt that the run-up lever slides aside |
//! | `latches` | The latches, and the beam that comes down on them |
//! | `slides` | The hangers and bolts that they share |

mod card_feed;
mod jump_lever;
mod latches;
mod slides;

pub use latches::add;
pub use slides::bolt;
