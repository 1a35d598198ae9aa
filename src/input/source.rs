//! Text files as people save them.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::encoding::{self, Decoded, Decoding, Encoding, Undecodable};
use super::{Problem, printable};
use crate::platform::files;

pub const LARGEST_FILE: u64 = 64 << 20;
pub const TABLE_ENDING: &str = ".table";

/// A decoded text, with `\n` as its only line ending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Where it was read from, unless it is built in, typed or piped.
    pub path: Option<PathBuf>,
    /// The encoding that it was read in, if that was a guess.
    pub guess: Option<Encoding>,
    /// Whether it came in a link. A stranger may have written it, so it can name only what is built in.
    pub is_linked: bool,
    /// Whether a program is in Lovelace's rows, and not on cards.
    pub is_table: bool,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let is_table = name.to_lowercase().trim_end_matches(".txt").ends_with(TABLE_ENDING);
        Self { name: name.to_owned(), text, path: None, guess: None, is_linked: false, is_table }
    }

    pub fn linked(name: &str, text: &str) -> Self {
        Self { is_linked: true, ..Self::new(name, text) }
    }

    /// Text that has just been saved, which makes it the user's own.
    pub fn saved(path: &Path, text: String) -> Self {
        Self { text, path: Some(path.into()), ..Self::new(&path.display().to_string(), "") }
    }

    /// Refuses a file that this text names, if it came in a link.
    pub fn may_name_file(&self, name: &str) -> Result<(), Problem> {
        if !self.is_linked {
            return Ok(());
        }
        Err(Problem::new(format!("`{}` is not built in, and a link cannot name a file", printable(name, 80)))
            .hint("ask for the files themselves, and open those"))
    }

    pub fn decode(name: &str, bytes: &[u8], decoding: Decoding) -> Result<Self, Problem> {
        let Decoded { text, guess } =
            encoding::decode(bytes, decoding).map_err(|Undecodable { before, encoding }| {
                let read = Self::new(name, &(before + "\u{fffd}"));
                let problem = Problem::new(format!("this line is not written in {encoding}"))
                    .hint("name another encoding, or leave --encoding out to have it guessed")
                    .in_the_window("save the file as UTF-8");
                read.blame(read.text.lines().count(), problem)
            })?;
        if text.contains('\0') {
            return Err(Problem::new(format!("{name} is not a text file")).hint("save it as plain text, in UTF-8"));
        }
        Ok(Self { guess, ..Self::new(name, &text) })
    }

    pub fn read_from(name: &str, reader: impl Read, decoding: Decoding) -> Result<Self, Problem> {
        let mut bytes = Vec::new();
        let read = reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes);
        read.map_err(|error| Problem::new(format!("cannot read {name}: {error}")))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(too_large(name));
        }
        Self::decode(name, &bytes, decoding)
    }

    pub fn read(path: &Path) -> Result<Self, Problem> {
        Self::read_as(path, Decoding::Detect)
    }

    pub fn read_as(path: &Path, decoding: Decoding) -> Result<Self, Problem> {
        let name = path.display().to_string();
        let file = files::open(path);
        let file = file.map_err(|error| Problem::new(format!("cannot read {name}: {error}")))?;
        if files::length(path).is_some_and(|length| length > LARGEST_FILE) {
            return Err(too_large(&name));
        }
        Ok(Self { path: Some(path.to_owned()), ..Self::read_from(&name, file, decoding)? })
    }

    /// Pins a problem to a line, counted from 1.
    pub fn blame(&self, line: usize, problem: Problem) -> Problem {
        let text = self.text.lines().nth(line.saturating_sub(1));
        problem.at(&self.name, line, text.unwrap_or_default())
    }

    /// Owns up to a guess at the encoding, on the first line that depends on it. Western letters are
    /// so seldom a wrong guess that they count only on a line that `matters`.
    pub fn guess_warning(&self, matters: impl Fn(&str) -> bool) -> Option<Problem> {
        let guess = self.guess?;
        let depends = |line: &str| !line.is_ascii() && (guess != Encoding::WESTERN || matters(line));
        let problem = Problem::new(format!("the file is not UTF-8, and its encoding is guessed to be {guess}"))
            .hint("if the words look wrong, name it with --encoding, or save the file as UTF-8")
            .in_the_window("if the words look wrong, save the file as UTF-8");
        Some(self.blame(self.text.lines().position(depends)? + 1, problem))
    }

    /// Its name without its folders.
    pub fn short_name(&self) -> String {
        Path::new(&self.name).file_name().unwrap_or_default().to_string_lossy().into()
    }

    pub fn folder(&self) -> Option<&Path> {
        self.path.as_deref()?.parent()
    }
}

fn too_large(name: &str) -> Problem {
    Problem::new(format!("{name} is larger than the limit of 64 MB")).hint("split it into several files")
}
