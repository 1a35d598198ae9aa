//! `babbage pages`, which tools/web runs. It is not listed in the help, since its pages need the rest of the site.

use std::path::{Path, PathBuf};

use crate::cli::shared::pictures::PictureFlags;
use crate::cli::shared::terminal::Done;
use crate::film::essay::markup::{self, Chapter};
use crate::film::essay::stills::StepStill;
use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::script::Script;
use crate::input::{AssetKind, Problem};
use crate::platform::{AtomicFile, files};
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;

#[derive(clap::Args)]
#[command(mut_arg("size", |size| size.default_value("960x720")))]
pub struct Arguments {
    /// The folder for the lessons' pages
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    #[command(flatten)]
    picture: PictureFlags,
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    Ok(AtomicFile::new(path)?.write(bytes)?)
}

pub fn run(arguments: Arguments) -> Done {
    arguments.picture.check()?;
    let gpu = Gpu::open()?;
    let format = arguments.picture.format(FrameRate::whole(60), &gpu);
    let mut offscreen = Offscreen::new(&gpu, format.size)?;
    let chapters = AssetKind::Lessons.sources().map(Chapter::of).collect::<Result<Vec<_>, _>>()?;
    for (place, chapter) in chapters.iter().enumerate() {
        let folder = arguments.output.join(&chapter.source.name);
        files::create_folder(&folder).map_err(Problem::from)?;
        let mut script = Script::read(&chapter.source, Ok)?;
        let mut stills = Vec::new();
        for step in 0..script.shots.len() {
            let still = StepStill::of(&mut script, step, format, &mut offscreen)?;
            write(&folder.join(&still.name), &still.jpeg)?;
            stills.push(still);
        }
        write(&folder.join("index.html"), markup::lesson(&chapters, place, &script, &stills).as_bytes())?;
    }
    Ok(write(&arguments.output.join("index.html"), markup::contents(&chapters).as_bytes())?)
}
