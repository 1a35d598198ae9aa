//! Ways to see inside.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::geometry::BodyId;
use crate::geometry::rigid::member::Feature;
use crate::geometry::solids::piece::Piece;
use crate::journal::explaining::chart::Mark;
use crate::plan::StackId;
use crate::plan::file::Provenance;

/// What becomes of everything that is not isolated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rest {
    #[default]
    Hidden,
    Ghost,
}

/// A way to show what is Babbage's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum OriginView {
    /// Each part has the colour of its origin.
    Tinted,
    /// What is ours is a ghost, and what is inferred is tinted.
    Ghosted,
}

impl OriginView {
    pub const ALL: [Self; 2] = [Self::Tinted, Self::Ghosted];

    /// As a link has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tinted => "tinted",
            Self::Ghosted => "ghosted",
        }
    }

    pub fn tint(self, origin: Provenance) -> Option<Colour> {
        (self == Self::Tinted || origin == Provenance::Inferred).then_some(match origin {
            Provenance::His => [230, 159, 0],
            Provenance::Inferred => [0, 158, 115],
            Provenance::Ours => [86, 140, 233],
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ViewFilter {
    /// Assemblies or parts by name. Empty means the whole engine.
    pub isolate: Vec<String>,
    pub rest: Rest,
    /// Assemblies or parts to leave out, even of what is isolated. A part's name may end with one cage.
    pub hide: Vec<String>,
    /// The only stacks that are solid, if the others are to be ghosts.
    pub at_work: Option<Vec<StackId>>,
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
    pub origins: Option<OriginView>,
    /// Colours that are laid on parts, by body. Where two meet, the later one shows.
    pub paint: BTreeMap<BodyId, Vec<Paint>>,
}

impl ViewFilter {
    pub fn lay(&mut self, body: BodyId, paint: Paint) {
        self.paint.entry(body).or_default().push(paint);
    }

    /// Lights one copy of a body.
    pub fn light(&mut self, body: BodyId, copy: usize, portion: Portion) {
        self.lay(body, Paint { portion, copies: copy..=copy, colour: LIT });
    }
}

/// The part and the cage of a name such as `fixed wire of tail, cage 2`.
pub fn in_cage(name: &str) -> Option<(&str, usize)> {
    let (part, cage) = name.rsplit_once(", cage ")?;
    Some((part, cage.parse().ok()?))
}

/// Which of a body's pieces are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Portion {
    Whole,
    Feature(Feature),
    /// By its place in the shape.
    Piece(usize),
}

impl Portion {
    pub fn has(self, index: usize, piece: &Piece) -> bool {
        match self {
            Self::Whole => true,
            Self::Feature(feature) => piece.feature == Some(feature),
            Self::Piece(own) => own == index,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Paint {
    pub portion: Portion,
    pub copies: RangeInclusive<usize>,
    pub colour: Colour,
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
