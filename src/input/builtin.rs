//! The kinds of file, and those of each kind that are embedded in the binary.

use std::path::Path;

use include_dir::{Dir, File, include_dir};

use super::source::TABLE_ENDING;
use super::{Decoding, Problem, Source, nearest};
use crate::platform::files;

static DECKS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/decks");
static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/library");
static PLANS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/plans");
static SCENES: Dir = include_dir!("$CARGO_MANIFEST_DIR/scenes");

/// One kind of built-in file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssetKind {
    Decks,
    Library,
    Plans,
    /// The built-in plans that have changed since format version 1, as they were then.
    FirstPlans,
    Scenes,
    /// Scenes that are taken a step at a time. Their files begin with their places in the course.
    Lessons,
}

struct BuiltInFile {
    name: &'static str,
    text: &'static str,
    is_table: bool,
}

impl BuiltInFile {
    fn source(self) -> Source {
        Source { is_table: self.is_table, ..Source::new(self.name, self.text) }
    }
}

impl AssetKind {
    fn folder(self) -> Option<&'static Dir<'static>> {
        match self {
            Self::Decks => Some(&DECKS),
            Self::Library => Some(&LIBRARY),
            Self::Plans => Some(&PLANS),
            Self::FirstPlans => PLANS.get_dir("version-1"),
            Self::Scenes => Some(&SCENES),
            Self::Lessons => SCENES.get_dir("lessons"),
        }
    }

    /// In the order of their names. A table keeps its ending only if a deck has its name.
    fn files(self) -> impl Iterator<Item = BuiltInFile> {
        let folder = self.folder();
        let built_in = |file: &'static File| {
            let [whole, stem] = [file.path().file_name()?.to_str()?, file.path().file_stem()?.to_str()?];
            let is_table = whole.ends_with(TABLE_ENDING);
            let name = if is_table && folder?.contains(file.path().with_extension("ae")) { whole } else { stem };
            Some(BuiltInFile { name, text: file.contents_utf8()?, is_table })
        };
        let mut files: Vec<_> = folder.into_iter().flat_map(Dir::files).filter_map(built_in).collect();
        files.sort_unstable_by_key(|file| file.name);
        let without_place = |name: &'static str| name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        files.into_iter().map(move |file| BuiltInFile { name: without_place(file.name), ..file })
    }

    /// What a file of this kind is called, for messages.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Decks => "deck",
            Self::Library => "library function",
            Self::Plans | Self::FirstPlans => "machine",
            Self::Scenes => "scene",
            Self::Lessons => "lesson",
        }
    }

    pub fn names(self) -> Vec<&'static str> {
        self.files().map(|file| file.name).collect()
    }

    pub fn sources(self) -> impl Iterator<Item = Source> {
        self.files().map(BuiltInFile::source)
    }

    /// A small picture of a built-in, as a PNG. A page fetches these once it is showing the engine.
    pub fn thumbnail(self, name: &str) -> Option<Vec<u8>> {
        let file = format!("{}-{name}.png", self.noun());
        #[cfg(target_family = "wasm")]
        return files::contents(&Path::new("thumbnails").join(file));
        #[cfg(not(target_family = "wasm"))]
        {
            static THUMBNAILS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/thumbnails");
            Some(THUMBNAILS.get_file(file)?.contents().into())
        }
    }

    pub fn get(self, name: &str) -> Option<Source> {
        let stem = name.strip_suffix(TABLE_ENDING);
        self.files()
            .find(|file| file.name == name || (file.is_table && Some(file.name) == stem))
            .map(BuiltInFile::source)
    }
}

impl Source {
    /// The file of that name if there is one, or else the built-in.
    pub fn find(name: &Path, kind: AssetKind) -> Result<Self, Problem> {
        Self::find_as(name, kind, Decoding::Detect)
    }

    pub fn find_as(name: &Path, kind: AssetKind, decoding: Decoding) -> Result<Self, Problem> {
        if files::exists(name) && !files::is_folder(name) {
            return Self::read_as(name, decoding);
        }
        let name = name.to_string_lossy();
        kind.get(&name).ok_or_else(|| {
            Problem::new(format!("`{name}` is neither a file nor a built-in {}", kind.noun()))
                .hint(format!("{}; `babbage list` shows them all", nearest(&name, kind.names())))
                .in_the_window(format!(
                    "{}; in a browser, open or drop a file together with those that it names",
                    nearest(&name, kind.names())
                ))
        })
    }

    /// What kind of file it is. A `.ron` file is a plan if it has a plan's fields and no shots.
    pub fn kind(&self) -> AssetKind {
        let has = |field: &str| self.text.split(field).skip(1).any(|rest| rest.trim_start().starts_with(':'));
        match self.path.as_deref().is_some_and(is_ron) {
            false => AssetKind::Decks,
            true if !has("shots") && ["like", "axes", "name"].into_iter().any(has) => AssetKind::Plans,
            true => AssetKind::Scenes,
        }
    }

    /// A scene's `title`, or else what it is about.
    pub fn title(&self) -> String {
        #[derive(serde::Deserialize)]
        struct Titled {
            title: String,
        }

        super::ron_file::options().from_str(&self.text).map_or_else(|_| self.about(), |Titled { title }| title)
    }

    /// A RON file's `about`, or a deck's first comment.
    pub fn about(&self) -> String {
        #[derive(serde::Deserialize)]
        struct Described {
            about: String,
        }

        match super::ron_file::options().from_str(&self.text) {
            Ok(Described { about }) => about,
            Err(_) => self.text.lines().next().unwrap_or_default().trim_start_matches(['.', '#', ' ']).into(),
        }
    }
}

pub fn is_ron(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
}
