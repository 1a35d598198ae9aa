//! `babbage record`

use std::ops::Range;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::shared::options::{JobFlags, range};
use crate::cli::shared::pictures::{PictureFlags, duration, scene_or_deck, script};
use crate::cli::shared::terminal::{Done, Failure, tell, warn};
use crate::film::output::frame_rate::FrameRate;
use crate::film::output::recorder::{Destination, Recording};
use crate::film::output::subtitles::CaptionFormat;
use crate::input::Problem;
use crate::platform::signals;
use crate::view::rendering::gpu::Gpu;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  babbage record note-g -o note-g.mp4\n  babbage record carry -o carry.gif --size 640x360 --fps 12\n  babbage record tour -o frames/ --frames 0..300"
)]
pub struct Arguments {
    /// A scene or a deck: a file or a built-in name
    #[arg(value_name = "SCENE|DECK")]
    name: PathBuf,
    /// F.mp4, F.webm, F.mov, F.gif, or DIR/ for numbered PNGs
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// Frames a second, such as 25, 29.97 or 30000/1001
    #[arg(long, value_name = "N", default_value = "30")]
    fps: FrameRate,
    /// Fit the whole film into this many seconds
    #[arg(long, value_name = "S", value_parser = duration)]
    duration: Option<f64>,
    /// Only frames A up to, but not including, B, counted from 0
    #[arg(long, value_name = "A..B", value_parser = range)]
    frames: Option<Range<u64>>,
    /// Leave out the sound track
    #[arg(long)]
    no_sound: bool,
    /// The kind of file in which the captions go beside the film
    #[arg(long, value_enum, default_value = "vtt")]
    captions: CaptionFormat,
    #[command(flatten)]
    picture: PictureFlags,
    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Done {
    signals::wind_up_on_interrupt();
    arguments.picture.check()?;
    let (kind, source) = scene_or_deck(&arguments.name, &arguments.job.cards)?;
    let mut script = script(kind, source, &arguments.job)?;
    warn(&script.warnings);
    if let Some(seconds) = arguments.duration {
        script.stretch_to(seconds)?;
    }
    let whole = script.frames(arguments.fps);
    let frames = arguments.frames.map_or(0..whole, |frames| frames.start..frames.end.min(whole));
    if frames.is_empty() {
        return Err(Problem::usage(format!("the film has no frame {}", frames.start))
            .hint(format!("its frames are 0..{whole}"))
            .into());
    }
    let PictureFlags { size, background, .. } = arguments.picture;
    let destination = Destination::new(&arguments.output, size, arguments.fps, background, !arguments.no_sound)?;
    let gpu = &Gpu::open()?;
    let format = arguments.picture.format(arguments.fps, gpu);

    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} frames, {eta} left");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let proceed = &|done, all| {
        bar.set_length(all);
        bar.set_position(done);
        !signals::is_interrupted()
    };
    let caption_format = arguments.captions;
    let recording = Recording { script: &mut script, gpu, format, frames: frames.clone(), caption_format, proceed };
    let recorded = destination.record(recording);
    bar.finish_and_clear();
    let Some(notes) = recorded? else {
        return Err(Failure::Stopped(format!("interrupted before {} was finished", arguments.output.display())));
    };
    notes.iter().for_each(tell);
    tell(format!("wrote frames {frames:?} of {whole} to {}", arguments.output.display()));
    Ok(())
}
