//! Saying what the engine is doing, and why.
//!
//! | Module | Job |
//! |---|---|
//! | `at_work` | Which stacks are at work, and how many of their cages are in use |
//! | `causes` | Why a part is moving: the chain of parts from the crank to it |
//! | `chart` | One cycle of a carriage, cage against tick |
//! | `flow` | Where numbers go in the present cycle |
//! | `listing` | A program's operations, each once, and which of them the engine is at |
//! | `narration` | A plain sentence for what the engine is doing in one tick |
//! | `part_state` | How a part stands, in a sentence |

pub mod at_work;
pub mod causes;
pub mod chart;
pub mod flow;
pub mod listing;
pub mod narration;
pub mod part_state;
