//! Joining one part to another by rods and bell cranks, or by spindles and mitre wheels, through the room that is left.
//!
//! | Module | Job |
//! |---|---|
//! | `dress` | The bodies of a run that has been routed |
//! | `maze` | Finding a way with any number of corners, for a run that has no simple one |
//! | `queue` | The runs that have been asked for, and the room that is left for them |
//! | `room` | What is in the way |
//! | `route` | Finding a simple way for a run |
//! | `run` | A run: rods or spindles at right angles, from a port on one body to a port on another |
//! | `stored` | What the searches find for the built-in machines, kept so that they need not be made again |
//! | `turns` | Routing many runs through one room |

pub mod dress;
mod maze;
pub mod queue;
pub mod room;
mod route;
pub mod run;
pub mod stored;
pub mod turns;
