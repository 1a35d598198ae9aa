//! The shape of the code that docs/architecture.md promises.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::source_tree::{Parsed, SourceTree, Words};

/// Each depends only on those before it.
const LAYERS: [&str; 13] = [
    "index",
    "platform",
    "input",
    "deck",
    "plan",
    "geometry",
    "exact",
    "mechanism",
    "journal",
    "view",
    "film",
    "window",
    "cli",
];
const MOST_FILES_IN_A_FOLDER: usize = 16;

static SOURCE: LazyLock<SourceTree> = LazyLock::new(|| SourceTree::of(&LAYERS));

type Imports = BTreeMap<PathBuf, BTreeSet<PathBuf>>;

fn imports(tree: &SourceTree) -> Imports {
    tree.0.keys().map(|file| (file.clone(), tree.imports(file))).collect()
}

/// What is left when files that use none of the rest, or that none of the rest use, are taken away.
fn in_circles(mut left: Imports) -> Imports {
    loop {
        let uses_any = |file: &PathBuf| left[file].iter().any(|used| left.contains_key(used));
        let is_used = |file: &PathBuf| left.values().any(|used| used.contains(file));
        let ends: Vec<PathBuf> = left.keys().filter(|file| !uses_any(file) || !is_used(file)).cloned().collect();
        if ends.is_empty() {
            return left;
        }
        left.retain(|file, _| !ends.contains(file));
    }
}

#[test]
fn a_layer_uses_only_those_before_it() {
    let layer = |file: &Path| {
        let name = Path::new(file.iter().nth(1).unwrap()).file_stem().unwrap();
        LAYERS.iter().position(|layer| name == *layer).unwrap()
    };
    let imports = imports(&SOURCE);
    assert!(imports[Path::new("src/cli/run.rs")].contains(Path::new("src/mechanism/engine.rs")));
    let pairs = imports.iter().flat_map(|(file, used)| used.iter().map(move |used| (file, used)));
    assert_eq!(pairs.filter(|(file, used)| layer(used) > layer(file)).collect::<Vec<_>>(), []);
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let left = in_circles(imports(&SOURCE));
    let within = |used: &BTreeSet<PathBuf>| used.iter().filter(|used| left.contains_key(*used)).cloned().collect();
    let circles: Imports = left.iter().map(|(file, used)| (file.clone(), within(used))).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_module_that_holds_both_a_plugin_and_its_types_makes_a_circle() {
    let tree = |folder: &str| {
        let files = [
            ("src/link/mod.rs", folder),
            ("src/link/place.rs", "pub struct Place;"),
            ("src/link/sharing.rs", "use crate::opening::Intent; pub fn plugin() {}"),
            ("src/opening.rs", "use crate::link::Place; pub struct Intent(Place);"),
        ];
        SourceTree(files.into_iter().map(|(path, text)| (path.into(), Parsed::of(text))).collect())
    };
    let types = "mod place; mod sharing; pub use place::Place;";
    assert!(in_circles(imports(&tree(types))).is_empty());
    assert_eq!(in_circles(imports(&tree(&format!("{types} fn plugin() {{ sharing::plugin() }}")))).len(), 3);
}

/// The files that list each name.
fn files_by_name(names: impl Fn(&Parsed) -> &Vec<String>) -> BTreeMap<String, BTreeSet<PathBuf>> {
    let mut found: BTreeMap<String, BTreeSet<PathBuf>> = BTreeMap::new();
    for (file, parsed) in &SOURCE.0 {
        for name in names(parsed) {
            found.entry(name.clone()).or_default().insert(file.clone());
        }
    }
    assert!(found.contains_key("Engine"));
    found
}

#[test]
fn no_type_has_methods_in_more_than_four_files() {
    let types = files_by_name(|parsed| &parsed.implements).into_iter();
    assert_eq!(types.filter(|(_, files)| files.len() > 4).collect::<Vec<_>>(), []);
}

#[test]
fn a_types_name_has_one_meaning() {
    let names = files_by_name(|parsed| &parsed.types).into_iter();
    // Each subcommand has its own arguments, and each of the platform's types is made once for each of its sides.
    let is_one = |files: &BTreeSet<PathBuf>| {
        let sides = files.iter().map(|file| file.parent().unwrap());
        files.len() == 1 || sides.eq(["src/platform/browser", "src/platform/desktop"].map(Path::new))
    };
    assert_eq!(names.filter(|(name, files)| !is_one(files) && name != "Arguments").collect::<Vec<_>>(), []);
}

#[test]
fn a_folder_has_few_files_and_a_table_of_them() {
    let tree = &*SOURCE;
    let folders: BTreeSet<&Path> =
        tree.0.keys().filter(|file| file.ends_with("mod.rs")).flat_map(|file| file.parent()).collect();
    assert!(folders.len() > LAYERS.len());
    for folder in folders {
        assert!(crate::files(folder, ".rs").len() <= MOST_FILES_IN_A_FOLDER, "{} is crowded", folder.display());
        let text = std::fs::read_to_string(folder.join("mod.rs")).unwrap();
        let listed: BTreeSet<&str> =
            text.lines().filter_map(|line| line.strip_prefix("//! | `")?.split('`').next()).collect();
        let entries = crate::files(folder, "");
        let names = entries.iter().map(|path| path.file_stem().unwrap().to_str().unwrap());
        let modules: BTreeSet<&str> = names.filter(|name| !["mod", "tests"].contains(name)).collect();
        assert_eq!(listed, modules, "the table in {}/mod.rs", folder.display());
    }
}

#[test]
fn a_statement_does_one_thing() {
    let sample =
        Parsed::of("fn f() { let (a, b) = (1, 2); (a, b) = (b, a); v.extend(c.then(|| a)); let (c, d) = g(); }");
    assert_eq!([sample.tuple_assignments, sample.hidden_ifs], [2, 1]);
    let tree = &*SOURCE;
    let faulty = tree.0.iter().filter(|(_, parsed)| parsed.tuple_assignments + parsed.hidden_ifs > 0);
    assert_eq!(faulty.map(|(file, _)| file).collect::<Vec<_>>(), [] as [&PathBuf; 0]);
}

#[test]
fn only_the_platform_and_the_command_line_know_that_they_are_on_a_desktop() {
    let paths = [["std", "fs"], ["std", "process"], ["std", "env"], ["std", "thread"], ["time", "Instant"]];
    let crates = ["tempfile", "notify", "egui_file_dialog", "libc", "signal_hook", "clap", "indicatif"];
    let methods = ["exists", "is_file", "is_dir", "canonicalize", "metadata", "read_dir"];
    let is_of_a_desktop = |path: &Words| {
        crates.contains(&path[0].as_str()) || path.windows(2).any(|pair| paths.iter().any(|known| pair == known))
    };
    let knows = |parsed: &Parsed| {
        parsed.paths.iter().chain(&parsed.re_exports).any(is_of_a_desktop)
            || parsed.identifiers.contains("SystemTime")
            || methods.iter().any(|&method| parsed.methods_called.contains(method))
    };
    let tree = &*SOURCE;
    assert!(knows(&tree.0[Path::new("src/platform/desktop/files.rs")]));
    let others = tree.0.iter().filter(|(file, _)| !file.starts_with("src/platform") && !file.starts_with("src/cli"));
    let found: Vec<&PathBuf> = others.filter(|(_, parsed)| knows(parsed)).map(|(file, _)| file).collect();
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn the_mechanism_knows_nothing_of_big_numbers_or_of_what_a_card_means() {
    let meanings = ["Action", "Address", "Landing", "Operation", "Request", "Picture", "Pen", "Card", "Call"];
    // These have a word of that list, in another sense.
    let namesakes = ["Chain::Operation", "Event::Card", "OutputPart::Pen"];
    let tree = SourceTree::of(&["mechanism"]);
    assert!(tree.0.len() > 20);
    for file in tree.0.keys() {
        let text = std::fs::read_to_string(file).unwrap();
        let text = namesakes.iter().fold(text, |text, namesake| text.replace(namesake, "Namesake"));
        // These two are handed a deck, and pass on only its holes.
        let is_the_edge = file.ends_with("engine.rs") || file.ends_with("plugin.rs");
        let is_forbidden = |word: &&str| {
            let is_big = word.starts_with("num_") || word.starts_with("Big") || word.ends_with("128");
            is_big
                || ["exact", "journal"].contains(word)
                || meanings.contains(word)
                || (*word == "Deck" && !is_the_edge)
        };
        let parsed = Parsed::of(&text);
        assert_eq!(parsed.identifiers.iter().map(String::as_str).find(is_forbidden), None, "{}", file.display());
    }
}
