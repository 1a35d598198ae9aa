//! Joining one part to another by rods and bell cranks, or by spindles and mitre wheels, through the room that is left.

pub mod dress;
mod maze;
pub mod room;
mod route;
pub mod run;
pub mod turns;
