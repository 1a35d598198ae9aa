//! The control gear. Each file builds one device, and asks the builder for its rods.
//!
//! | Module | Job |
//! |---|---|
//! | `arms` | The selector arms, hanging in a row, with bars across them |
//! | `bank` | The bank, where orders meet cams |
//! | `barrels` | The barrels, with their studs and levers |
//! | `cams` | The crank, the main shaft, its clutches and the camshafts |
//! | `feelers` | The far end of each feeler |
//! | `feet` | Under the bed: where the cams' work comes to each axis, bridge, pawl and carriage |
//! | `figures` | From a hole's row to a wheel's figure |
//! | `levers` | The levers in which the mill remembers |
//! | `selectors` | Under the store |
//! | `steering` | Under the readers |
//! | `take_off` | Taking each wheel of an axis to somewhere else, tooth for tooth |
//! | `turning_racks` | Under a difference engine |

pub mod arms;
pub mod bank;
pub mod barrels;
pub mod carriage_feet;
pub mod feelers;
pub mod feet;
pub mod figures;
mod jump_counters;
pub mod leads;
pub mod levers;
pub mod pawls;
pub mod steering;
pub mod store;
pub mod take_off;
