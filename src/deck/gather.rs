//! Finding every file that a deck includes, and counting its cards before any are made.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::DeckOptions;
use super::parse::{Written, parse};
use crate::input::{AssetKind, Decoding, Problem, Source, nearest};
use crate::platform::files;

pub const MOST_CARDS: usize = 5_000_000;
const DEEPEST_INCLUSION: usize = 64;

/// A deck's files, each read once however often it is included.
#[derive(Default)]
pub struct Gathered {
    pub sources: Vec<Source>,
    /// What the inclusion at a source and line brings in, or why it cannot.
    pub inclusions: HashMap<(usize, usize), Result<usize, Problem>>,
    /// The folders that are searched before the built-in library.
    library: Vec<PathBuf>,
    decoding: Decoding,
    known: HashMap<PathBuf, usize>,
    /// Cards and levels of inclusion in each source; `None` while it is being read.
    sizes: Vec<Option<(usize, usize)>>,
}

impl Gathered {
    pub fn from(deck: Source, options: &DeckOptions) -> Result<Self, Problem> {
        let library = options.library.iter().cloned().chain(library_beside(&deck)).collect();
        let decoding = options.encoding.map_or(Decoding::Detect, Decoding::Utf8Or);
        let mut gathered = Self { library, decoding, ..Self::default() };
        gathered.add(deck, 0)?;
        Ok(gathered)
    }

    /// One text with the user's own files copied in, a comment standing for each card that began or ended an
    /// inclusion. `None` if it would pass `most` bytes.
    #[cfg(feature = "viewer")]
    pub fn flattened(&self, source: usize, most: usize) -> Option<String> {
        let mut whole = String::new();
        for (line, text) in (1..).zip(self.sources[source].text.split_inclusive('\n')) {
            let included = self.inclusions.get(&(source, line)).and_then(|included| included.as_ref().ok());
            match included.filter(|&&included| self.sources[included].path.is_some()) {
                Some(&included) => {
                    let cards = self.flattened(included, most - whole.len())?;
                    let end = if cards.is_empty() || cards.ends_with('\n') { "" } else { "\n" };
                    whole += &format!(". {}\n{cards}{end}. End of the included cards\n", text.trim_end());
                }
                None => whole += text,
            }
            if whole.len() > most {
                return None;
            }
        }
        Some(whole)
    }

    fn add(&mut self, source: Source, depth: usize) -> Result<usize, Problem> {
        let index = self.sources.len();
        self.known.insert(identity(source.path.as_deref(), &source.name), index);
        self.sources.push(Source::new(&source.name, ""));
        self.sizes.push(None);
        let mut cards = 0;
        let mut levels = 0;
        for (line, text) in (1..).zip(source.text.lines()) {
            let blame = |problem: Problem| problem.at(&source.name, line, text);
            cards += 1;
            let may_include = !source.is_table && text.starts_with(['A', 'a', '@']);
            let found = match may_include.then(|| parse(text)) {
                Some(Ok((Written::Include(path), _))) => {
                    Some(source.may_name_file(path).and_then(|()| find_file(path, source.folder())))
                }
                Some(Ok((Written::Library(name), _))) => Some(find_in_library(name, &self.library)),
                _ => None,
            };
            if let Some(found) = found {
                if depth >= DEEPEST_INCLUSION {
                    return Err(blame(too_deep()));
                }
                let included = match found {
                    Ok(found) => self.include(found, depth + 1)?,
                    Err(problem) => Err(problem),
                };
                if let Some((more, deeper)) = included.as_ref().ok().and_then(|&i| self.sizes[i]) {
                    cards = cards + more + 1;
                    levels = levels.max(deeper + 1);
                }
                if depth + levels > DEEPEST_INCLUSION {
                    return Err(blame(too_deep()));
                }
                self.inclusions.insert((index, line), included);
            }
            if cards > MOST_CARDS {
                return Err(blame(
                    Problem::new("the deck has more than the limit of 5 million cards")
                        .hint("repeat cards with a cycle, `(?` … `)`, instead of copying them"),
                ));
            }
        }
        self.sources[index] = source;
        self.sizes[index] = Some((cards, levels));
        Ok(index)
    }

    /// The outer error is a limit, which ends the reading; the inner spoils one card.
    fn include(&mut self, found: Found, depth: usize) -> Result<Result<usize, Problem>, Problem> {
        let key = match &found {
            Found::File(path) => identity(Some(path), ""),
            Found::BuiltIn(source) => identity(None, &source.name),
        };
        match (self.known.get(&key), found) {
            (Some(&index), _) if self.sizes[index].is_some() => Ok(Ok(index)),
            (Some(&index), _) => {
                let name = &self.sources[index].name;
                Ok(Err(Problem::new(format!("the inclusion is circular: {name} includes itself"))
                    .hint("cards are copied in before the run, so repeat them with `(?` … `)`")))
            }
            (None, Found::BuiltIn(source)) => self.add(source, depth).map(Ok),
            (None, Found::File(path)) => match Source::read_as(&path, self.decoding) {
                Ok(source) if source.is_table => Ok(Err(Problem::new("a table cannot be included among cards")
                    .hint("make a deck of it with `babbage cards`, and include that")
                    .in_the_window("write its cards here instead"))),
                Ok(source) => self.add(source, depth).map(Ok),
                Err(problem) => Ok(Err(problem)),
            },
        }
    }
}

/// Where Fourmilab's emulator keeps library cards, if there is such a folder.
pub fn library_beside(deck: &Source) -> Option<PathBuf> {
    let folder = deck.folder()?;
    ["Library", "library"].map(|name| folder.join(name)).into_iter().find(|library| files::is_folder(library))
}

enum Found {
    File(PathBuf),
    BuiltIn(Source),
}

fn too_deep() -> Problem {
    Problem::new("inclusions go deeper than the limit of 64 levels")
        .hint("include the files one after another from the main deck")
}

fn identity(path: Option<&Path>, name: &str) -> PathBuf {
    path.and_then(files::true_path).unwrap_or_else(|| name.into())
}

fn in_folder(folder: &Path, name: &str) -> Option<Found> {
    let spellings = [name.to_owned(), name.replace('\\', "/")]
        .into_iter()
        .flat_map(|name| [name.clone(), format!("{name}.ae"), name.trim_end_matches(".ae").to_owned()]);
    spellings.map(|name| folder.join(name)).find(|path| files::is_file(path)).map(Found::File)
}

fn find_file(name: &str, beside: Option<&Path>) -> Result<Found, Problem> {
    let name = name.trim_matches('"');
    let mut folders = beside.into_iter().chain([Path::new("")]);
    folders.find_map(|folder| in_folder(folder, name)).ok_or_else(|| {
        Problem::new(format!("there is no file `{name}` to include"))
            .hint("it is looked for beside this file and in the working folder, with and without `.ae`")
            .in_the_window("keep it beside this deck; in a browser, open or drop the two together")
    })
}

fn find_in_library(name: &str, library: &[PathBuf]) -> Result<Found, Problem> {
    let stem = name.to_lowercase();
    let stem = stem.trim_end_matches(".ae");
    let built_in = || {
        let source = AssetKind::Library.get(stem)?;
        Some(Found::BuiltIn(Source { name: format!("library/{stem}.ae"), ..source }))
    };
    let own = |folder: &PathBuf| in_folder(folder, name).or_else(|| in_folder(folder, stem));
    library.iter().find_map(own).or_else(built_in).ok_or_else(|| {
        let nearest = nearest(stem, AssetKind::Library.names());
        Problem::new(format!("the library has no cards for `{name}`"))
            .hint(format!("{nearest}; put your own in `Library/` beside the deck, or name a folder with --library"))
            .in_the_window(format!("{nearest}; for cards of your own, use `A include cards` and their file's name"))
    })
}
