//! Reading the sounds, pictures and font that a scene names.

use std::path::{Path, PathBuf};

use crate::film::audio::clip::Clip;
use crate::film::written::scene_paths;
use crate::input::{Problem, Source};
pub use reading::{font, picture};

fn path_of(scene: &Source, written: &Path) -> Result<PathBuf, Problem> {
    scene.may_name_file(&written.to_string_lossy())?;
    let as_written = scene.folder().unwrap_or(Path::new("")).join(written);
    Ok(scene_paths::find(scene.folder(), written).unwrap_or(as_written))
}

pub fn sound(scene: &Source, written: &Path) -> Result<Clip, Problem> {
    Clip::read(&path_of(scene, written)?)
}

#[cfg(not(target_family = "wasm"))]
mod reading {
    use std::path::Path;
    use std::sync::Arc;

    use super::path_of;
    use crate::film::written::scene_paths::read_whole;
    use crate::input::{Problem, Source};
    use crate::view::overlay::illustration::Illustration;
    use crate::view::overlay::{NamedFont, shaping};

    const LARGEST_MEGABYTES: u64 = 100;

    pub fn picture(scene: &Source, written: &Path) -> Result<Arc<Illustration>, Problem> {
        let path = path_of(scene, written)?;
        let decoded = Illustration::decode(&read_whole(&path, "picture", LARGEST_MEGABYTES)?);
        decoded.map(Arc::new).map_err(|fault| Problem::new(format!("{} {fault}", path.display())))
    }

    pub fn font(scene: &Source, written: &Path) -> Result<NamedFont, Problem> {
        let path = path_of(scene, written)?;
        shaping::read(read_whole(&path, "font", LARGEST_MEGABYTES)?).ok_or_else(|| {
            Problem::new(format!("{} is not a font that can be read", path.display()))
                .hint("use a .ttf, .otf or .ttc file; a .woff must be unpacked first")
        })
    }
}

#[cfg(target_family = "wasm")]
mod reading {
    use std::path::Path;
    use std::sync::Arc;

    use crate::input::{Problem, Source};
    use crate::view::overlay::NamedFont;
    use crate::view::overlay::illustration::Illustration;

    fn refusal(written: &Path) -> Problem {
        Problem::new(format!("a page cannot read {}", written.display())).hint("open the scene in the desktop program")
    }

    pub fn picture(_: &Source, written: &Path) -> Result<Arc<Illustration>, Problem> {
        Err(refusal(written))
    }

    pub fn font(_: &Source, written: &Path) -> Result<NamedFont, Problem> {
        Err(refusal(written))
    }
}
