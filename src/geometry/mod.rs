//! The shape, the place and the joints of every part, generated from the plan, and the rods that join them.

pub mod audit;
mod axes;
mod base;
mod body;
pub mod carriage;
mod contacts;
pub mod control;
pub mod effort;
pub mod footprint;
pub mod form;
mod framing;
pub mod heights;
mod joint;
pub mod member;
pub mod motion;
mod name_plates;
pub mod outputs;
pub mod push;
pub mod readers;
mod routing;
mod solid;
#[cfg(test)]
mod tests;
mod timing;
mod whole;
mod works;

pub use body::{Bodies, Body, LETTER_WIDTH, Label, clockwise, raised};
pub use joint::{Freedom, Joint, Movement, Pose, Spell};
