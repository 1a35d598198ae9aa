//! Ways to see inside.

use serde::{Deserialize, Serialize};

use crate::journal::chart::Mark;

/// What becomes of everything that is not isolated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rest {
    #[default]
    Hidden,
    Ghost,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ViewFilter {
    /// Assemblies or parts by name. Empty means the whole engine.
    pub isolate: Vec<String>,
    pub rest: Rest,
    /// Whether what is isolated brings with it all that works it.
    pub linkage: bool,
    /// Whether a human figure stands by, for scale.
    pub visitor: bool,
    /// The lowest and highest cage to keep.
    pub cut: Option<(usize, usize)>,
    /// From 0, together, to 1, well apart.
    pub explode: f64,
    /// Whether to colour the parts that are carrying a number or a carry.
    pub tint: bool,
    /// Parts to light up, by body and cage.
    pub lit: Vec<(usize, usize)>,
}

pub type Colour = [u8; 3];

/// Bluish green. This and the marks are from Okabe and Ito's palette, which colour-blind people can tell apart.
pub const LIT: Colour = [0, 200, 146];

impl Mark {
    pub fn colour(self) -> Colour {
        match self {
            Self::Turning => [86, 180, 233],
            Self::Warned => [204, 121, 167],
            Self::InLine => [245, 245, 245],
            Self::Carried => [232, 96, 0],
        }
    }
}
