//! `babbage still`

use std::path::PathBuf;

use super::options::{DeckFlags, MachineFlags};
use super::pictures::{PictureFlags, scene_or_deck, script};
use super::terminal::{Done, warn};
use crate::film::frame_rate::FrameRate;
use crate::film::moments::Moment;
use crate::film::picture_file::{check_size, save_png};
use crate::film::scene::Shot;
use crate::film::script::Script;
use crate::input::{Problem, Problems, Source};
use crate::platform::AtomicFile;
use crate::view::Backdrop;
use crate::view::gpu::Gpu;
use crate::view::offscreen::Offscreen;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage still carry -o carry.png --at 20\n  babbage still note-g -o mill.png --view mill --quality fine"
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
    machine: MachineFlags,
    #[command(flatten)]
    cards: DeckFlags,
}

pub fn run(arguments: Arguments) -> Done {
    if !arguments.output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
        return Err(Problem::usage("a still is saved as a PNG").hint("end the name with .png").into());
    }
    check_size(arguments.picture.size)?;
    let (kind, source) = scene_or_deck(&arguments.name, &arguments.cards)?;
    let mut script = script(kind, source, &arguments.machine, &arguments.cards)?;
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
    let mut image = Offscreen::new(&gpu, format.size, format.quality)?.draw(frame.drawings)?;
    frame.overlay.paint(&mut image);
    Ok(save_png(file, &image, format.backdrop == Backdrop::Transparent, None)?)
}

/// A script of one shot, of the first engine that is in view at that time.
fn bare(mut script: Script, seconds: f64, view: String) -> Result<Script, Problems> {
    let take = &script.shots[script.take_at(seconds)];
    let from = vec![Moment::Start, Moment::Ticks(take.time(&take.engines[0], take.part(seconds)).round() as u64)];
    let mut run = script.runs.swap_remove(take.engines[0].run);
    run.label.clear();
    let shot = Shot { seconds: Some(1.0), view: Some(view), from, ..Shot::default() };
    let rehearsed = Script::rehearse(run, vec![shot], &Source::new("", ""));
    rehearsed.map_err(|problems| {
        Problem::usage(problems.0[0].cause()).hint(problems.0[0].advice().unwrap_or_default()).into()
    })
}
