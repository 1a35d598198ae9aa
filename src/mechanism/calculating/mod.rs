//! The wheels, and all that turns them.

pub mod carriage;
pub mod gearing;
pub mod giving;
pub mod play;
pub mod trains;
pub mod wheels;
