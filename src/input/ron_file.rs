//! Reading the versioned RON files: plans and scenes.

use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::ron_outline::{Item, Outline};
use super::{Problem, Source, choices};

/// Far more than any plan or scene needs, and little enough to refuse at once.
const LARGEST: usize = 1 << 20;

pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Whether a field need not be written.
pub fn usual<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Reads a file whose format's `version` is from 1 to `newest`.
pub fn parse<T: DeserializeOwned>(source: &Source, newest: u32, version: fn(&T) -> u32) -> Result<T, Problem> {
    if source.text.len() > LARGEST {
        return Err(Problem::new(format!("{} is larger than the limit of 1 MB", source.name)));
    }
    if source.text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with("//")) {
        return Err(Problem::new(format!("{} is empty", source.name))
            .hint("docs/filming.md shows a scene, and docs/plans.md a plan")
            .in_the_window("to begin a scene, add a shot under Workshop ▸ Film"));
    }
    // Text that was pasted from a web page is often indented with no-break spaces.
    let text = source.text.replace('\u{a0}', " ");
    let parsed = options().from_str::<T>(&text);
    // A newer file's unknown fields would hide the real cause, so its version is blamed first.
    let version = parsed.as_ref().map_or_else(|_| version_of(&text), |file| Some(version(file)));
    if let Some(version) = version.filter(|version| !(1..=newest).contains(version)) {
        let problem = Problem::new(format!("this babbage cannot read format version {version}"))
            .hint(format!("the newest that it knows is {newest}"));
        return Err(blame(source, &["version"], problem));
    }
    parsed.map_err(|error| {
        let problem = match &error.code {
            ron::Error::NoSuchEnumVariant { expected, found, .. }
            | ron::Error::NoSuchStructField { expected, found, .. } => {
                Problem::new(format!("`{found}` has no meaning here")).hint(choices(found, expected.iter()))
            }
            other => Problem::new(other.to_string()),
        };
        source.blame(error.span.end.line, problem)
    })
}

/// Whatever other fields the file has.
fn version_of(text: &str) -> Option<u32> {
    #[derive(Deserialize)]
    struct VersionAlone {
        version: u32,
    }

    options().from_str::<VersionAlone>(text).ok().map(|file| file.version)
}

/// Pins a problem to the line that a trail of words leads to, each found after the one before.
///
/// RON keeps no positions for values that parse, so a fault in their meaning is traced this way.
pub fn blame(source: &Source, trail: &[&str], problem: Problem) -> Problem {
    let mut found = 0;
    let mut from = 0;
    for word in trail {
        let in_code = |at: &usize| {
            let line = source.text[..*at].rsplit('\n').next().unwrap_or_default();
            !line.trim_start().starts_with("//")
        };
        let mut matches = source.text[from..].match_indices(word).map(|(at, _)| from + at);
        if let Some(at) = matches.find(in_code) {
            found = at;
            from = at + word.len();
        }
    }
    source.blame(source.text[..found].matches('\n').count() + 1, problem)
}

/// A name as it stands in a file, for a trail.
pub fn quoted(name: &str) -> String {
    format!("\"{name}\"")
}

/// Pins a problem to `word` in the `index`th bracketed item of the list called `field`.
pub fn blame_item(source: &Source, field: &str, index: usize, word: &str, problem: Problem) -> Problem {
    let text = &source.text;
    let item = Outline::of_list(text, field).and_then(|list| list.items.into_iter().nth(index));
    let Some(item) = item else { return blame(source, &[field], problem) };
    let own = Outline::of(text, item.value.clone()).and_then(|fields| fields.field(text, word).map(Item::start));
    let at = own.unwrap_or(item.value.start + text[item.value].find(word).unwrap_or(0));
    source.blame(text[..at].matches('\n').count() + 1, problem)
}
