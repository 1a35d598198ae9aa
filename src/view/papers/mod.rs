//! The calculation on paper, to stand beside the engine.
//!
//! | Module | Job |
//! |---|---|
//! | `formula` | A formula, set with stacked fractions and indices |
//! | `plate` | Lovelace's table as on her plate, with the live row and the braces of its loops |
//! | `stationery` | The paper and the inks that these share |
//! | `working` | A long multiplication or division, with its present figure tied to its wheel |

pub mod formula;
pub mod plate;
mod stationery;
pub mod working;
