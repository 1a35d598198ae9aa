//! `babbage list`

use super::shared::terminal::{Done, put};
use crate::input::AssetKind;

pub fn run() -> Done {
    let kinds = [
        ("Decks", AssetKind::Decks),
        ("Scenes", AssetKind::Scenes),
        ("Machines", AssetKind::Plans),
        ("Library", AssetKind::Library),
        ("Lessons", AssetKind::Lessons),
    ];
    let section = |(heading, kind): (&str, AssetKind)| {
        let lines = kind.sources().map(|source| format!("  {:<18} {}\n", source.name, source.about()));
        format!("{heading}\n{}", lines.collect::<String>())
    };
    put(&kinds.map(section).join("\n"))
}
