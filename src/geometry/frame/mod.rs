//! What holds a machine up, from the floor to the top plates.
//!
//! | Module | Job |
//! |---|---|
//! | `hall` | The base of a large engine |
//! | `pillars` | The pillars of each tower, and the top plate that they carry |
//! | `plates` | The plates between the cages of a tower |
//! | `plinth` | A bronze tower on a wooden plinth |
//! | `store` | The frame of the store |
//! | `towers` | Which axes stand together under one top plate |
//! | `underframe` | The frame of a direct drive |
//! | `visitor` | A figure for scale |

pub mod hall;
pub mod pillars;
pub mod plates;
pub mod plinth;
pub mod store;
pub mod towers;
pub mod underframe;
pub mod visitor;
