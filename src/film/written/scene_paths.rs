//! The paths in a scene. They lead from its folder, and are written with `/` on every system.

use std::io::Read;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use crate::input::{Problem, Source};
use crate::platform::files;

/// A path of this computer's, as it is written in a scene.
pub fn portable(path: &Path) -> PathBuf {
    path.to_str().map_or(path.into(), |text| with_slashes(text, MAIN_SEPARATOR).into())
}

fn with_slashes(path: &str, separator: char) -> String {
    // Windows puts these before a path that it has made absolute.
    let plain = match (path.strip_prefix(r"\\?\UNC\"), path.strip_prefix(r"\\?\")) {
        (Some(share), _) => format!(r"\\{share}"),
        (None, drive) => drive.unwrap_or(path).to_owned(),
    };
    plain.replace(separator, "/")
}

/// What a written path leads to from a folder, if anything. Scenes that were saved on Windows may have `\`.
pub fn find(folder: Option<&Path>, written: &Path) -> Option<PathBuf> {
    let folder = folder.unwrap_or(Path::new(""));
    let spellings = [written.to_owned(), written.to_string_lossy().replace('\\', "/").into()];
    spellings.into_iter().map(|path| folder.join(path)).find(|path| files::exists(path))
}

/// The file beside the scene if there is one, or else the path as it stands.
pub fn beside(scene: &Source, written: &Path) -> Result<PathBuf, Problem> {
    scene.may_name_file(&written.to_string_lossy())?;
    Ok(find(scene.folder(), written).unwrap_or(written.into()))
}

/// `kind` is what the file is for, such as `sound`.
pub fn read_whole(path: &Path, kind: &str, largest_megabytes: u64) -> Result<Vec<u8>, Problem> {
    let name = path.display();
    if !files::is_file(path) {
        return Err(Problem::new(format!("there is no {kind} file {name}")).hint("it is looked for beside the scene"));
    }
    if files::length(path).is_some_and(|length| length > largest_megabytes << 20) {
        let limit = match largest_megabytes {
            ..1024 => format!("{largest_megabytes} MB"),
            _ => format!("{} GB", largest_megabytes >> 10),
        };
        return Err(Problem::new(format!("{name} is larger than the limit of {limit}")));
    }
    let mut bytes = Vec::new();
    let read = files::open(path).and_then(|mut file| file.read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| Problem::new(format!("cannot read {name}: {error}")))
}

#[test]
fn a_path_from_windows_is_written_with_slashes() {
    let paths = [r"..\voices\one.mp3", r"\\?\C:\decks\a.ae", r"\\?\UNC\school\share\a.ae"];
    let written = ["../voices/one.mp3", "C:/decks/a.ae", "//school/share/a.ae"];
    assert_eq!(paths.map(|path| with_slashes(path, '\\')), written);
    assert_eq!(with_slashes(r"odd\name/a.ae", '/'), r"odd\name/a.ae");
}
