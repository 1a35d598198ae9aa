//! What holds a machine up, from the floor to the top plates.

pub mod hall;
pub mod pillars;
pub mod plates;
pub mod plinth;
pub mod store;
pub mod towers;
pub mod underframe;
pub mod visitor;
