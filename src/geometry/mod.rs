//! The shape, the place and the joints of every part, generated from the plan.

pub mod audit;
mod axes;
mod body;
pub mod carriage;
pub mod controls;
pub mod effort;
pub mod footprint;
pub mod form;
mod framing;
pub mod heights;
mod joint;
pub mod outputs;
pub mod readers;
#[cfg(test)]
mod tests;
mod whole;

pub use body::{Bodies, Body, LETTER_WIDTH, Label, raised};
pub use joint::{Joint, Pose, Spell};
