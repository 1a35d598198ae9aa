//! What the commands that make pictures share.

use std::path::Path;

use super::options::{DeckFlags, JobFlags, identify};
use crate::deck::DeckOptions;
use crate::film::output::frame_rate::FrameRate;
use crate::film::output::picture_file::check_size;
use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::script::Script;
use crate::film::written::timing::LONGEST_SHOT;
use crate::input::{AssetKind, Decoding, Problem, Problems, Source};
use crate::journal::job::{Job, Work};
use crate::plan::MachineOptions;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::quality::USUAL_SAMPLES;
use crate::view::{Backdrop, Quality};

#[derive(clap::Args)]
pub struct PictureFlags {
    /// Width and height in pixels, up to 4096
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    pub size: [u32; 2],
    /// Without this, draft in software rendering and fine on a graphics card
    #[arg(long)]
    quality: Option<Quality>,
    /// Samples in each picture of --quality photo, from 1 to 4096. Without this, 32
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=4096))]
    samples: Option<u32>,
    /// What is behind the engine. Without this, the room, or the gallery for parts that are isolated
    #[arg(long, value_enum)]
    pub background: Option<Backdrop>,
    /// Leave out titles, captions, choices and labels, and keep the framing
    #[arg(long)]
    no_text: bool,
}

impl PictureFlags {
    pub fn check(&self) -> Result<(), Problem> {
        if self.samples.is_some() && self.quality != Some(Quality::Photo) {
            return Err(Problem::usage("only a photograph has samples").hint("add --quality photo"));
        }
        check_size(self.size)
    }

    pub fn format(&self, fps: FrameRate, gpu: &Gpu) -> FrameFormat {
        let quality = self.quality.unwrap_or(gpu.suitable_quality());
        let samples = self.samples.unwrap_or(USUAL_SAMPLES);
        FrameFormat { size: self.size, fps, quality, samples, backdrop: self.background, has_text: !self.no_text }
    }
}

/// `what` is the thing to be saved, such as `a still`.
pub fn check_is_png(path: &Path, what: &str) -> Result<(), Problem> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png")) {
        return Ok(());
    }
    Err(Problem::usage(format!("{what} is saved as a PNG")).hint("end the name with .png"))
}

fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([width.trim().parse().ok()?, height.trim().parse().ok()?]));
    sides.ok_or("write a width and a height, such as 1280x720")
}

/// A job with the flags laid over it.
pub fn amended(job: Job, JobFlags { machine, cards }: &JobFlags) -> Result<Job, Problem> {
    let work = match job.work {
        Work::Deck(source, options) => {
            let options = cards.over(options)?;
            match (&source.path, source.guess.and(options.encoding)) {
                (Some(path), Some(named)) => Work::Deck(Source::read_as(path, Decoding::As(named))?, options),
                _ => Work::Deck(source, options),
            }
        }
        polynomial => polynomial,
    };
    Ok(Job { machine: machine.over(job.machine), work, by_hand: job.by_hand })
}

pub fn job_of(deck: Source, flags: &JobFlags) -> Result<Job, Problem> {
    amended(Job::new(MachineOptions::default(), Work::Deck(deck, DeckOptions::default())), flags)
}

pub fn script(kind: AssetKind, source: Source, flags: &JobFlags) -> Result<Script, Problems> {
    match kind {
        AssetKind::Scenes | AssetKind::Lessons => Script::read(&source, |job| amended(job, flags)),
        _ => Script::of_job(job_of(source, flags)?),
    }
}

pub fn scene_or_deck(name: &Path, cards: &DeckFlags) -> Result<(AssetKind, Source), Problem> {
    identify(name, &[AssetKind::Scenes, AssetKind::Decks, AssetKind::Lessons], cards.decoding())
}

pub fn duration(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= LONGEST_SHOT);
    seconds.ok_or("give seconds, above 0 and up to 3600")
}
