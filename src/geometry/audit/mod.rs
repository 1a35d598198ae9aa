//! Checking the parts as they are drawn: that they mesh where they must, touch nowhere else, and are all pushed
//! by something that the crank pushes.
//!
//! | Module | Job |
//! |---|---|
//! | `clearances` | Checking that parts which are not meant to touch stay clear of each other |
//! | `meshes` | Checking that teeth, as they are drawn, meet in their gaps |
//! | `reach` | Following the pushes from the crank |
//! | `report` | The checks, and what they come to |
//! | `sockets` | How far two parts may overlap where they are joined without a pin |
//! | `supports` | Following the supports up from the floor |
//! | `survey` | Measuring whether one body really touches another |
//! | `teeth` | Proving a push on teeth |
//! | `transmission` | Proving each push from the solids |

mod clearances;
mod meshes;
mod reach;
mod report;
mod sockets;
mod supports;
mod survey;
mod teeth;
mod transmission;

#[cfg(feature = "viewer")]
pub use reach::upstream;
pub use report::{Report, audit};
#[cfg(all(test, feature = "viewer"))]
pub use survey::GapGauge;
#[cfg(feature = "viewer")]
pub use survey::where_pushed;
