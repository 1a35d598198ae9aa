//! What the parts are called, and what they are for.
//!
//! | Module | Job |
//! |---|---|
//! | `assembly` | The groups of parts that a scene or the window can isolate, hide or look at |
//! | `explanation` | What each part does and why the engine needs it |
//! | `member` | The metal that stands between the mechanism's parts |
//! | `naming` | What each part is called |
//! | `origin` | Whose each part is: Babbage's, inferred from what he left, or ours |
//! | `role` | The name by which the mechanism, the geometry and the faults all know a part |

pub mod assembly;
pub mod explanation;
pub mod member;
pub mod naming;
pub mod origin;
pub mod role;
