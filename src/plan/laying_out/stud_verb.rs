//! The lists of a vertical, each of which says what its studs do.

use crate::plan::file::VerticalFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StudVerb {
    Give,
    Read,
    Gear,
    Half,
    Add,
    Subtract,
    Up,
    Down,
    Minus,
    Count,
    Turn,
    Release,
    Raise,
    Drop,
    Print,
}

impl StudVerb {
    /// In the order in which a vertical's studs are fitted.
    pub const ALL: [Self; 15] = {
        use StudVerb::*;
        [Give, Read, Gear, Half, Add, Subtract, Up, Down, Minus, Count, Turn, Release, Raise, Drop, Print]
    };

    /// The name of its list, which also begins the name of each of its studs.
    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The names of what a vertical does this to.
    pub fn objects(self, vertical: &VerticalFile) -> &[String] {
        match self {
            Self::Give => &vertical.give,
            Self::Read => &vertical.read,
            Self::Gear => &vertical.gear,
            Self::Half => &vertical.half,
            Self::Add => &vertical.add,
            Self::Subtract => &vertical.subtract,
            Self::Up => &vertical.up,
            Self::Down => &vertical.down,
            Self::Minus => &vertical.minus,
            Self::Count => &vertical.count,
            Self::Turn => &vertical.turn,
            Self::Release => &vertical.release,
            Self::Raise => &vertical.raise,
            Self::Drop => &vertical.drop,
            Self::Print => &vertical.print,
        }
    }
}
