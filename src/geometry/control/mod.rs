//! The control gear. Each file builds one device, and asks the builder for its rods.
//!
//! | Module | Job |
//! |---|---|
//! | `arms` | The selector arms, hanging in a row, with bars across them |
//! | `bank` | The bank, where orders meet cams |
//! | `barrels` | The barrels, with their studs and stands |
//! | `carriage_feet` | Under each carriage |
//! | `feelers` | The far end of each feeler |
//! | `feet` | Under the bed: where the cams' work comes to each axis, bridge, pawl and carriage |
//! | `figures` | From a hole's row to a wheel's figure |
//! | `halving_lever` | A lever that halves a stroke which is too long for a rod |
//! | `jump_counters` | The wheels that count the cards of a jump, before the operation reader |
//! | `leads` | Finding room for the first legs of a rod, from the foot of an upright down under the bed |
//! | `levers` | The levers in which the mill remembers |
//! | `pawls` | The pawls that move one wheel by one tooth, each on an upright bar that slides |
//! | `ratchets` | A ratchet wheel at the foot of a shaft, and its pawls |
//! | `spiral_feet` | Under each spiral: its ratchet, its detent, and what feels it |
//! | `steering` | Under the readers |
//! | `store` | Under the store: choosing a column, and working the one that has been chosen |
//! | `stud_levers` | The levers that a barrel's studs press, and those that reach to the rods of the bank |
//! | `stud_rods` | The rods that take the orders of a barrel on the bed down to the bank |
//! | `take_off` | Taking each wheel of an axis to somewhere else, tooth for tooth |

pub mod arms;
pub mod bank;
pub mod barrels;
pub mod carriage_feet;
pub mod feelers;
pub mod feet;
pub mod figures;
mod halving_lever;
mod jump_counters;
pub mod leads;
pub mod levers;
pub mod pawls;
mod ratchets;
mod spiral_feet;
pub mod steering;
pub mod store;
pub mod stud_levers;
mod stud_rods;
pub mod take_off;
