//! `babbage still`

use std::path::PathBuf;

use crate::cli::shared::options::JobFlags;
use crate::cli::shared::pictures::{PictureFlags, check_is_png, scene_or_deck, script};
use crate::cli::shared::terminal::{Done, warn};
use crate::film::output::frame_rate::FrameRate;
use crate::film::output::picture_file::save_png;
use crate::film::rehearsing::script::Script;
use crate::film::written::moments::Moment;
use crate::film::written::scene::Shot;
use crate::input::{Problem, Problems, Source};
use crate::platform::AtomicFile;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage still carry -o carry.png --at 20\n  babbage still note-g -o mill.png --view mill --quality photo"
)]
pub struct Arguments {
    /// A scene or a deck: a file or a built-in name
    #[arg(value_name = "SCENE|DECK")]
    name: PathBuf,
    #[arg(short, long, value_name = "F.png")]
    output: PathBuf,
    /// Seconds into the film
    #[arg(long, value_name = "S", default_value_t = 0.0)]
    at: f64,
    /// Show that moment from a named viewpoint, with nothing written over it
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    #[command(flatten)]
    picture: PictureFlags,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    check_is_png(&arguments.output, "a still")?;
    arguments.picture.check()?;
    let (kind, source) = scene_or_deck(&arguments.name, &arguments.job.cards)?;
    let mut script = script(kind, source, &arguments.job)?;
    warn(&script.warnings);
    if !(0.0..=script.seconds()).contains(&arguments.at) {
        return Err(Problem::usage(format!("the film has no moment at {} seconds", arguments.at))
            .hint(format!("it lasts {} seconds", script.seconds()))
            .into());
    }
    if let Some(view) = arguments.view {
        script = bare(script, arguments.at, view)?;
    }
    let file = AtomicFile::new(&arguments.output)?;
    let gpu = Gpu::open()?;
    let format = arguments.picture.format(FrameRate::whole(30), &gpu);
    let frame = script.frame(arguments.at, format, None);
    let image = frame.still(&mut Offscreen::new(&gpu, format.size)?, format.quality, format.samples)?;
    Ok(save_png(file, &image, format.is_transparent(), None)?)
}

/// A script of one shot, of the first engine that is in view at that time.
fn bare(mut script: Script, seconds: f64, view: String) -> Result<Script, Problems> {
    let timed = &script.shots[script.shot_at(seconds)];
    let from =
        vec![Moment::Start, Moment::Ticks(timed.time(&timed.engines[0], timed.progress(seconds)).round() as u64)];
    let mut run = script.runs.swap_remove(timed.engines[0].run);
    run.label.clear();
    let shot = Shot { seconds: Some(1.0), view: Some(view), from, ..Shot::default() };
    let rehearsed = Script::rehearse(run, vec![shot], &Source::new("", ""));
    rehearsed.map_err(|problems| {
        Problem::usage(problems.0[0].cause()).hint(problems.0[0].advice().unwrap_or_default()).into()
    })
}
