//! From the crank to the cams' followers.

pub mod load;
pub mod shafts;
