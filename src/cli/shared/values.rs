//! The words that flags take.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::journal::documents::table::TableFormat;
use crate::plan::CarriageKind;

impl ValueEnum for CarriageKind {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Anticipating, Self::Sequential]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Self::Anticipating => "All at once, through a chain of wires",
            Self::Sequential => "One cage after another, by arms set in a spiral",
        }))
    }
}

impl ValueEnum for TableFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Text, Self::Md, Self::Csv, Self::Svg]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["text", "md", "csv", "svg"][*self as usize]))
    }
}

#[cfg(feature = "viewer")]
impl ValueEnum for crate::view::Quality {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Self::Draft => "For software rendering and weak laptops",
            Self::Fine => "With shadows and finer teeth",
            Self::Photo => "Many samples, with soft shadows, reflections, depth of field and blur",
        }))
    }
}

#[cfg(feature = "viewer")]
impl ValueEnum for crate::view::Backdrop {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Self::Room => "A hall with tall windows",
            Self::Gallery => "Darkness, with a pool of light on the floor",
            Self::Light => "White, for slides and print",
            Self::Transparent => "Nothing; for stills, PNG frames and a .mov",
        }))
    }
}
