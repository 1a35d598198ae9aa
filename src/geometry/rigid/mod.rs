//! Rigid bodies, their joints, and the model that holds them.
//!
//! | Module | Job |
//! |---|---|
//! | `bodies` | The list of a machine's bodies: finding one, and where its joints put it |
//! | `body` | A rigid body: its shape, its place, and what it rides on |
//! | `joint` | How bodies move |
//! | `member` | The metal that stands between the mechanism's parts |
//! | `model` | A whole machine as metal |
//! | `model_builder` | Adding bodies and pushes to a model |
//! | `push` | Which body is meant to push which |
//! | `shapes` | The shapes of bodies |
//! | `travel` | What a joint follows |

pub mod bodies;
pub mod body;
pub mod joint;
pub mod member;
pub mod model;
pub mod model_builder;
pub mod push;
pub mod shapes;
pub mod travel;
