//! From the holes in a card to the catches that put the cams to work.
//!
//! | Module | Job |
//! |---|---|
//! | `arms` | Turning the barrels |
//! | `barrels` | The barrels, and the levers in which the mill remembers |
//! | `chains` | Moving the chains on |
//! | `orders` | From stud to catch |
//! | `reader` | Pressing a card against its needles |
//! | `selector` | Choosing a column |
//! | `unheld` | What springs and weights do when a holder is out |

pub mod arms;
pub mod barrels;
pub mod chains;
pub mod orders;
pub mod reader;
pub mod selector;
pub mod unheld;
