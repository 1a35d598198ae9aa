//! What `tools/bench` needs from inside the crate. This is not part of the public interface.

#![allow(missing_docs)]

use std::path::Path;

use crate::film::output::recorder::{Destination, Recording};
use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::film::written::moments::Moment;
use crate::input::{AssetKind, Source};
use crate::journal::job::{COLUMNS_IN_VIEW, Job, Work};
pub use crate::journal::seeking::timeline::run_through;
pub use crate::view::Quality;
use crate::view::camera::Lens;
use crate::view::filter::ViewFilter;
use crate::view::pacing::Pacing;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;
use crate::view::stage::{DrawRequest, Stage, models};
pub use crate::window::gallery::visits::Gallery;
use crate::{DeckOptions, Machine, MachineOptions, Problems};

const FORMAT: FrameFormat = FrameFormat::new([1280, 720], 30, Quality::Draft);

/// A deck on a timeline, with a camera.
pub struct Probe(StagedRun);

/// Draws frames.
pub struct Screen {
    offscreen: Offscreen,
    size: [u32; 2],
}

impl Probe {
    pub fn new(deck: &str, columns: Option<usize>) -> Result<Self, Problems> {
        let work = Work::Deck(Source::find(Path::new(deck), AssetKind::Decks)?, DeckOptions::default());
        StagedRun::new(Job::new(MachineOptions { columns, ..MachineOptions::default() }, work)).map(Self)
    }

    /// Note G, with the store that the window gives it.
    pub fn of_machine(plan: &str) -> Result<Self, Problems> {
        let work = Work::Deck(Source::find(Path::new("note-g"), AssetKind::Decks)?, DeckOptions::default());
        let columns = Some(COLUMNS_IN_VIEW);
        let machine = MachineOptions { plan: plan.into(), columns, ..MachineOptions::default() };
        StagedRun::new(Job::new(machine, work)).map(Self)
    }

    pub fn of_cards(cards: &str, figures: usize) -> Result<Self, Problems> {
        let machine = MachineOptions { figures: Some(figures), ..MachineOptions::default() };
        StagedRun::new(Job::new(machine, Work::Deck(Source::new("bench", cards), DeckOptions::default()))).map(Self)
    }

    pub fn engine(&self) -> &crate::Engine {
        self.0.timeline.engine()
    }

    pub fn play(&mut self, ticks: u64) {
        self.seek(self.0.timeline.tick() + ticks);
    }

    /// Returns the tick that it reached.
    pub fn seek(&mut self, tick: u64) -> u64 {
        self.0.timeline.seek(tick);
        self.0.timeline.tick()
    }

    pub fn is_done(&self) -> bool {
        self.0.timeline.engine().outcome().is_some_and(crate::Outcome::is_done)
    }

    pub fn go_to_a_carry(&mut self) -> Result<(), Problems> {
        Ok(Moment::Carry(3).reach(&mut self.0.timeline)?)
    }
}

impl Screen {
    /// Of 1280×720.
    pub fn open() -> Result<Self, Problems> {
        Self::of_size(FORMAT.size)
    }

    pub fn of_size(size: [u32; 2]) -> Result<Self, Problems> {
        Ok(Self { offscreen: Offscreen::new(&Gpu::open()?, size)?, size })
    }

    /// The next frame from a viewpoint; with none, the camera looks away from the engine.
    pub fn draw(
        &mut self,
        Probe(run): &mut Probe,
        viewpoint: Option<&str>,
        quality: Quality,
        samples: u32,
    ) -> Result<Vec<u8>, Problems> {
        let size = self.size.map(f64::from).into();
        let view = run.stage.viewpoint(viewpoint.unwrap_or("engine"), None);
        let mut eye = view.ok_or_else(|| crate::Problem::new("no such viewpoint"))?.eye(size);
        eye.target[2] -= if viewpoint.is_none() { 10_000.0 } else { 0.0 };
        let pair = run.timeline.pair(run.timeline.tick() as f64 + 0.5);
        let lens = Lens::filling(eye, size);
        let filter = &ViewFilter::default();
        let request = DrawRequest {
            timeline: &run.timeline,
            pair: &pair,
            lens,
            filter,
            quality,
            pacing: Pacing::Stopping,
            smear: None,
        };
        Ok(self.offscreen.draw(&[run.stage.draw(&request)], quality, samples)?.into_raw())
    }
}

/// Reads a machine's plan and makes its stage, as if it had never been seen.
pub fn make_ready(machine: &str) -> Result<(), Problems> {
    let columns = Some(COLUMNS_IN_VIEW);
    let machine = Machine::new(&MachineOptions { plan: machine.into(), columns, ..MachineOptions::default() })?;
    models::forget_all();
    std::hint::black_box(Stage::new(&machine.plan));
    Ok(())
}

/// Draws so many frames, spread over a built-in scene, and records them to `film` if there is one.
pub fn film(scene: &str, frames: u64, film: Option<&Path>) -> Result<(), Problems> {
    let mut script = Script::read(&Source::find(Path::new(scene), AssetKind::Scenes)?, Ok)?;
    script.stretch_to(FORMAT.fps.seconds_at(frames))?;
    if let Some(film) = film {
        let destination = Destination::new(film, FORMAT.size, FORMAT.fps, FORMAT.backdrop, true)?;
        let script = &mut script;
        let gpu = &Gpu::open()?;
        destination.record(Recording {
            script,
            gpu,
            format: FORMAT,
            frames: 0..frames,
            caption_format: Default::default(),
            proceed: &|_, _| true,
        })?;
        return Ok(());
    }
    let mut screen = Screen::open()?;
    for frame in 0..frames {
        screen.offscreen.draw(&script.frame(FORMAT.fps.seconds_at(frame), FORMAT, None).drawings, FORMAT.quality, 1)?;
    }
    Ok(())
}
