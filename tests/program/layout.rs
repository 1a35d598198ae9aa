//! The shape of the code that docs/architecture.md promises, read from its text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each depends only on those before it.
const LAYERS: [&str; 12] =
    ["platform", "input", "deck", "plan", "geometry", "exact", "mechanism", "journal", "view", "film", "window", "cli"];

/// The code of every file in a layer, without its comments and tests.
fn sources() -> BTreeMap<PathBuf, String> {
    let mut waiting: Vec<PathBuf> = LAYERS.iter().map(|layer| Path::new("src").join(layer)).collect();
    let mut found = BTreeMap::new();
    while let Some(path) = waiting.pop() {
        if path.file_stem().unwrap() == "tests" {
            continue;
        }
        if path.is_dir() {
            waiting.extend(crate::files(&path, ""));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        found.insert(path, code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"));
    }
    found
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The paths that begin `text`, with braces multiplied out, and what follows them.
fn paths(text: &str) -> (Vec<Vec<&str>>, &str) {
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (more, after) = paths(rest.trim_start());
            all.extend(more);
            rest = after[after.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return (all, &rest.trim_start()[1..]);
    }
    let (word, rest) = text.split_at(text.find(|letter| !is_in_word(letter)).unwrap_or(text.len()));
    let Some((tails, rest)) = rest.strip_prefix("::").map(paths) else { return (vec![vec![word]], rest) };
    (tails.into_iter().map(|tail| [vec![word], tail].concat()).collect(), rest)
}

fn file_of(module: &Path) -> Option<PathBuf> {
    let candidates = [module.with_extension("rs"), module.join("mod.rs"), module.join("lib.rs")];
    candidates.into_iter().find(|file| file.is_file())
}

/// The file that defines what a path names, through any re-exports.
fn resolve(mut module: PathBuf, path: &[&str]) -> PathBuf {
    for &word in path {
        match word {
            "crate" => module = "src".into(),
            "super" => drop(module.pop()),
            _ if !word.is_empty() && file_of(&module.join(word)).is_some() => module.push(word),
            _ => {
                let text = std::fs::read_to_string(file_of(&module).unwrap()).unwrap();
                let exports =
                    text.lines().enumerate().filter(|(_, line)| line.starts_with("pub") && line.contains(" use "));
                let from = |index: usize| text.split_inclusive('\n').skip(index).collect::<String>();
                for export in exports.map(|(index, _)| from(index)) {
                    let names = paths(export.split_once("use ").unwrap().1).0;
                    let is_ours =
                        |path: &&Vec<&str>| path.last() == Some(&word) && file_of(&module.join(path[0])).is_some();
                    if let Some(path) = names.iter().find(is_ours) {
                        return resolve(module, path);
                    }
                }
                break;
            }
        }
    }
    file_of(&module).unwrap()
}

/// What each file uses. A `mod.rs` uses what it calls in its children, but not what it only passes on.
fn imports() -> BTreeMap<PathBuf, BTreeSet<PathBuf>> {
    let of = |(file, code): (PathBuf, String)| {
        let module = if file.ends_with("mod.rs") { file.parent().unwrap().into() } else { file.with_extension("") };
        let starts = code.match_indices("::").map(|(at, _)| code[..at].trim_end_matches(is_in_word).len());
        let heads = starts.filter(|&at| {
            !code[..at].ends_with("::") && !code[..at].ends_with(") use ") && !code[..at].ends_with("pub use ")
        });
        let is_ours = |path: &Vec<&str>| {
            ["crate", "super"].contains(&path[0]) || (!path[0].is_empty() && file_of(&module.join(path[0])).is_some())
        };
        let named = heads.flat_map(|at| paths(&code[at..]).0).filter(is_ours);
        let used = named.map(|path| resolve(module.clone(), &path)).filter(|used| *used != file).collect();
        (file, used)
    };
    sources().into_iter().map(of).collect()
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let layer = |file: &Path| LAYERS.iter().position(|layer| file.starts_with(Path::new("src").join(layer))).unwrap();
    let imports = imports();
    assert!(imports[Path::new("src/cli/run.rs")].contains(Path::new("src/mechanism/engine.rs")));
    let pairs = imports.iter().flat_map(|(file, used)| used.iter().map(move |used| (file, used)));
    assert_eq!(pairs.filter(|(file, used)| layer(used) > layer(file)).collect::<Vec<_>>(), []);
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let mut left = imports();
    loop {
        let is_end = |file: &&PathBuf| {
            !left[*file].iter().any(|used| left.contains_key(used)) || !left.values().any(|used| used.contains(*file))
        };
        let Some(end) = left.keys().find(is_end).cloned() else { break };
        left.remove(&end);
    }
    let pairs = left.iter().flat_map(|(file, used)| used.iter().map(move |used| (file, used)));
    let mutual: Vec<_> =
        pairs.filter(|(file, used)| left.get(*used).is_some_and(|back| back.contains(*file))).collect();
    assert!(left.is_empty(), "among {:?}\nsuch as {mutual:?}", left.keys());
}

/// The files in which each name follows one of `openings` at the start of a line.
fn files_by_name(openings: &[&str]) -> BTreeMap<String, BTreeSet<PathBuf>> {
    let mut found: BTreeMap<String, BTreeSet<PathBuf>> = BTreeMap::new();
    for (file, code) in sources() {
        for line in
            code.lines().filter(|line| !line.starts_with(' ') && !line.contains(" for ") && !line.contains("fn "))
        {
            let mut words = line.split([' ', '(', '{', ';', ':']).filter(|word| !word.is_empty());
            let words = words.by_ref().skip_while(|word| !openings.contains(&word.split('<').next().unwrap()));
            let name = words.skip(1).find(|word| word.starts_with(char::is_uppercase));
            if let Some(name) = name.and_then(|name| name.split('<').next()) {
                found.entry(name.into()).or_default().insert(file.clone());
            }
        }
    }
    assert!(found.contains_key("Engine"));
    found
}

#[test]
fn no_type_has_methods_in_more_than_four_files() {
    assert_eq!(files_by_name(&["impl"]).into_iter().filter(|(_, files)| files.len() > 4).collect::<Vec<_>>(), []);
}

#[test]
fn a_types_name_has_one_meaning() {
    let names = files_by_name(&["struct", "enum", "type", "trait"]).into_iter();
    // Each subcommand has its own arguments, and each of the platform's types is made once for each of its sides.
    let is_one = |files: &BTreeSet<PathBuf>| {
        let sides = files.iter().map(|file| file.parent().unwrap());
        files.len() == 1 || sides.eq(["src/platform/browser", "src/platform/desktop"].map(Path::new))
    };
    assert_eq!(names.filter(|(name, files)| !is_one(files) && name != "Arguments").collect::<Vec<_>>(), []);
}

#[test]
fn only_the_platform_and_the_command_line_know_that_they_are_on_a_desktop() {
    let desktop = [
        "std::fs",
        "std::process",
        "std::env",
        "std::thread",
        "time::Instant",
        "SystemTime",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        ".canonicalize()",
        ".metadata()",
        ".read_dir()",
        "tempfile",
        "notify::",
        "egui_file_dialog",
        "libc",
        "signal_hook",
        "clap",
        "indicatif",
    ];
    let others =
        sources().into_iter().filter(|(file, _)| !file.starts_with("src/platform") && !file.starts_with("src/cli"));
    let found = others.flat_map(|(file, code)| desktop.map(|word| code.contains(word).then(|| (file.clone(), word))));
    assert_eq!(found.flatten().collect::<Vec<_>>(), []);
}

#[test]
fn the_mechanism_knows_nothing_of_big_numbers_or_of_what_a_card_means() {
    let meanings = ["Action", "Address", "Landing", "Operation", "Request", "Picture", "Pen", "Card", "Call"];
    let files: Vec<_> = sources().into_iter().filter(|(file, _)| file.starts_with("src/mechanism")).collect();
    assert!(files.len() > 20);
    for (file, code) in files {
        // These two are handed a deck, and pass on only its holes.
        let is_the_edge = file.ends_with("engine.rs") || file.ends_with("plugin.rs");
        let code = ["Chain::Operation", "Event::Card", "OutputPart::Pen"]
            .iter()
            .fold(code, |code, part| code.replace(part, ""));
        let code = code.replace("    Card(usize),", "");
        let is_forbidden = |word: &&str| {
            let is_big = word.starts_with("num_") || word.starts_with("Big") || word.ends_with("128");
            is_big
                || ["exact", "journal"].contains(word)
                || meanings.contains(word)
                || (*word == "Deck" && !is_the_edge)
        };
        assert_eq!(code.split(|letter| !is_in_word(letter)).find(is_forbidden), None, "{}", file.display());
    }
}
