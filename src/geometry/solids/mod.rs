//! The solids that bodies are made of, and measuring them.
//!
//! | Module | Job |
//! |---|---|
//! | `footprint` | The room that a solid takes: a convex patch of floor between two heights |
//! | `form` | The few solids that every part is made of |
//! | `piece` | One solid of a body: its form, its metal, and how it lies |
//! | `solid` | A piece of a body where it stands, for measuring how near it is to another |

pub mod footprint;
pub mod form;
pub mod piece;
pub mod solid;
