//! The drive and the control gear. Each file builds one device, and asks the works for its rods.

pub mod arms;
pub mod bank;
pub mod barrels;
pub mod cams;
pub mod feelers;
pub mod feet;
pub mod figures;
pub mod levers;
pub mod selectors;
pub mod steering;
pub mod take_off;
pub mod turning_racks;
