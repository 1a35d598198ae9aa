//! One frame of a script. It depends on the time asked for, and on nothing that was drawn before.

use glam::DVec2;

use super::annotations::Annotator;
use super::callouts;
use super::contents::{FadingPicture, FrameContents};
use super::instant::{EngineInstant, PictureSetup};
use super::layout::{FrameLayout, Pane};
use super::swerves::GlideScenery;
use super::transitions::{self, Remnant};
use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::script::{EngineInShot, Script, StagedRun, TimedShot};
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::pacing::Pacing;
use crate::view::rendering::quality::USUAL_SAMPLES;
use crate::view::stage::Drawing;
use crate::view::{Backdrop, Quality, ease};

/// Of the backdrop's colour over the picture at the bottom of a fade, out of 255.
const FADED_OPACITY: f64 = 215.0;

/// In points, for one pixel of a frame that is 720 high. With this a label can be read on a phone.
const LEAST_UNIT: f64 = 0.66;

#[derive(Clone, Copy, Debug)]
pub struct FrameFormat {
    pub size: [u32; 2],
    pub fps: FrameRate,
    pub quality: Quality,
    /// For a photograph.
    pub samples: u32,
    /// Without one it is the room, or the gallery for parts that are isolated.
    pub backdrop: Option<Backdrop>,
    /// Whether titles, captions and labels are drawn. The framing leaves room for them either way.
    pub has_text: bool,
}

impl FrameFormat {
    pub const fn new(size: [u32; 2], fps: u32, quality: Quality) -> Self {
        Self { size, fps: FrameRate::whole(fps), quality, samples: USUAL_SAMPLES, backdrop: None, has_text: true }
    }

    fn pixels(self) -> DVec2 {
        self.size.map(f64::from).into()
    }

    pub fn is_transparent(self) -> bool {
        self.backdrop == Some(Backdrop::Transparent)
    }
}

/// One step of a lesson, as the learner has left it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StepView {
    pub step: usize,
    /// How much of its motion the engine has made, from 0 to 1.
    pub running: f64,
    /// The camera that is being left, and how far the step's own has been reached.
    pub leaving: Option<(CameraPose, f64)>,
    /// The word that is pointed at.
    pub word: Option<usize>,
    /// However small the picture, its lettering can then be read.
    pub pixels_a_point: f64,
}

/// One engine of a frame that has been made ready and not drawn.
#[cfg(not(target_family = "wasm"))]
pub struct StagedEngine {
    pub instant: EngineInstant,
    pub labels: Vec<callouts::PlacedLabel>,
}

fn lenses(timed: &TimedShot, progress: f64, layout: &FrameLayout) -> Vec<Lens> {
    let lens = |(in_shot, pane): (&EngineInShot, &Pane)| {
        let eye = timed.eye(in_shot, progress, pane.subject.size);
        Lens { eye, viewport: pane.viewport, subject: pane.subject, optics: timed.optics(in_shot, progress, eye) }
    };
    timed.engines.iter().zip(&layout.panes).map(lens).collect()
}

impl Script {
    pub fn shot_at(&self, seconds: f64) -> usize {
        self.shots.partition_point(|timed| timed.start <= seconds).saturating_sub(1)
    }

    /// A shot's layout, after that of the shot before if it glides in from there.
    fn layouts(&self, index: usize, lay_out: impl Fn(&TimedShot) -> FrameLayout) -> (Option<FrameLayout>, FrameLayout) {
        let timed = &self.shots[index];
        let last = index.checked_sub(1).map(|last| &self.shots[last]);
        let glided_from = last.filter(|last| timed.shot.glides() && last.engines.len() == timed.engines.len());
        (glided_from.map(&lay_out), lay_out(timed))
    }

    /// The camera for each engine in view.
    fn lenses(&mut self, index: usize, seconds: f64, (last, layout): &(Option<FrameLayout>, FrameLayout)) -> Vec<Lens> {
        let timed = &self.shots[index];
        let mut now = lenses(timed, timed.progress(seconds), layout);
        let part = ease(timed.progress(seconds) * timed.natural / timed.gliding());
        if let Some(last) = last.as_ref().filter(|_| part < 1.0) {
            let arrivals = lenses(timed, timed.gliding() / timed.natural, layout);
            for (engine, from) in lenses(&self.shots[index - 1], 1.0, last).into_iter().enumerate() {
                let in_shot = &timed.engines[engine];
                let StagedRun { stage, timeline, .. } = &mut self.runs[in_shot.run];
                let scenery = GlideScenery { stage, timeline, filter: timed.shot.filter(), tick: in_shot.start.tick };
                let swerve = self.swerves.of([index, engine], [from, arrivals[engine]], scenery);
                now[engine] = swerve.applied(from.toward(now[engine], part), part);
            }
        }
        now
    }

    /// Where the camera of each engine stands, at each of some times in a shot.
    #[cfg(not(target_family = "wasm"))]
    pub fn camera_places(&mut self, index: usize, times: &[f64], size: DVec2) -> Vec<Vec<glam::DVec3>> {
        let layouts = self.layouts(index, |timed| FrameLayout::of(timed, size));
        let start = self.shots[index].start;
        let places =
            |into: &f64| self.lenses(index, start + into, &layouts).iter().map(|lens| lens.eye.position()).collect();
        times.iter().map(places).collect()
    }

    /// Leaves each stage as it would be after a frame, so that rays can be cast, but draws nothing.
    #[cfg(not(target_family = "wasm"))]
    pub fn stage_for(&mut self, seconds: f64, format: FrameFormat) -> Vec<StagedEngine> {
        let (setup, layout) = self.set_up(seconds, format, None);
        self.staged(&setup, &layout, format)
    }

    /// The same for a lesson's step.
    #[cfg(not(target_family = "wasm"))]
    pub fn stage_for_step(&mut self, view: StepView, format: FrameFormat) -> Vec<StagedEngine> {
        let (setup, layout) = self.set_up_step(view, format, None);
        self.staged(&setup, &layout, format)
    }

    #[cfg(not(target_family = "wasm"))]
    fn staged(&mut self, setup: &PictureSetup, layout: &FrameLayout, format: FrameFormat) -> Vec<StagedEngine> {
        let staged = |engine: usize| {
            let instant = self.instant(setup, engine, format.fps);
            let run = &mut self.runs[instant.run];
            run.stage.prepare(&run.timeline, &instant.filter);
            let annotator = self.annotator(setup, layout, engine, &instant);
            StagedEngine { labels: annotator.labels(&self.words, None, annotator.readouts().as_ref()), instant }
        };
        (0..layout.panes.len()).map(staged).collect()
    }

    /// `taken` is the camera of a user who has taken it over.
    pub fn frame(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let index = self.shot_at(seconds);
        let progress = self.shots[index].progress(seconds);
        let remnant = transitions::remnant(&self.shots, index, progress);
        // What fades is drawn first, so that each stage is left as this shot has it.
        let (drawings, mut overlay) = match remnant {
            Some((Remnant::Picture, _)) => {
                let last = self.own_frame(self.shots[index - 1].last_moment(), format, taken);
                (last.drawings, last.overlay)
            }
            Some((Remnant::Parts, _)) => (self.with_last_parts(seconds, format, taken), Default::default()),
            None => Default::default(),
        };
        let mut frame = self.own_frame(seconds, format, taken);
        frame.fading = remnant.map(|(_, share)| FadingPicture { drawings, share });
        if let Some((Remnant::Picture, share)) = remnant {
            overlay.fade(share);
            frame.overlay.fade(1.0 - share);
            frame.overlay.0.splice(..0, overlay.0);
        }

        let cover = (FADED_OPACITY * (1.0 - transitions::brightness(&self.shots, index, progress))) as u8;
        let whole = Area { corner: DVec2::ZERO, size: format.pixels() };
        match format.backdrop {
            _ if cover == 0 => {}
            None | Some(Backdrop::Room | Backdrop::Gallery) => frame.overlay.fill(whole, [10, 10, 12, cover]),
            Some(Backdrop::Light) => frame.overlay.fill(whole, [255, 255, 255, cover]),
            // There is nothing to fade to.
            Some(Backdrop::Transparent) => {}
        }
        frame
    }

    fn set_up(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> (PictureSetup, FrameLayout) {
        let index = self.shot_at(seconds);
        let layouts = self.layouts(index, |timed| FrameLayout::of(timed, format.pixels()));
        let mut lenses = self.lenses(index, seconds, &layouts);
        for lens in &mut lenses {
            *lens = taken.map_or(*lens, |eye| lens.moved_to(eye));
        }
        (self.setup_at(seconds, lenses), layouts.1)
    }

    /// With nothing of the shots before and after.
    fn own_frame(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let (setup, layout) = self.set_up(seconds, format, taken);
        let mut frame = self.compose(&setup, &layout, format);
        if format.has_text {
            let is_done = self.shots[setup.index].then_begins().is_some_and(|then| seconds >= then);
            layout.bands.draw(&mut frame.overlay, &self.words, is_done);
        }
        frame
    }

    /// The metal of a frame, if it showed the parts that the last shot ended with.
    fn with_last_parts(&mut self, seconds: f64, format: FrameFormat, taken: Option<CameraPose>) -> Vec<Drawing> {
        let (setup, _) = self.set_up(seconds, format, taken);
        let ended = PictureSetup { index: setup.index - 1, running: 1.0, ..setup.clone() };
        let drawing = |engine: usize| {
            let last = self.instant(&ended, engine, format.fps);
            let instant = self.instant(&setup, engine, format.fps).showing(last);
            instant.drawing(&mut self.runs, format.quality, format.backdrop)
        };
        (0..setup.lenses.len()).map(drawing).collect()
    }

    /// The metal of a frame at one `moment` of its exposure, from −½ as the shutter opens to ½ as it closes.
    pub fn exposed(&mut self, seconds: f64, format: FrameFormat, moment: f64) -> Vec<Drawing> {
        /// So much of a frame, as in the cinema. It is open for the whole if teeth would otherwise strobe.
        const SHUTTER: f64 = 0.5;
        let timed = &self.shots[self.shot_at(seconds)];
        let running = timed.running(timed.progress(seconds));
        let pace = timed.engines.iter().map(|in_shot| timed.pace(in_shot, running)).fold(0.0, f64::max);
        let pacing = Pacing::at(pace / format.fps.per_second());
        let open = if pacing == Pacing::Blurring { 1.0 } else { SHUTTER } / format.fps.per_second();
        // The shutter is never open across a cut.
        let then = (seconds + moment * open).clamp(timed.start, timed.last_moment());
        // In time-lapse the engine is seen at the end of a cycle, and only the camera moves.
        let running = if pacing == Pacing::Lapsing { running } else { timed.running(timed.progress(then)) };
        let setup = PictureSetup { running, ..self.set_up(then, format, None).0 };
        let drawing = |engine: usize| {
            let instant = self.instant(&setup, engine, format.fps);
            instant.drawing(&mut self.runs, format.quality, format.backdrop)
        };
        (0..setup.lenses.len()).map(drawing).collect()
    }

    fn setup_at(&self, seconds: f64, lenses: Vec<Lens>) -> PictureSetup {
        let index = self.shot_at(seconds);
        let progress = self.shots[index].progress(seconds);
        PictureSetup {
            index,
            running: self.shots[index].running(progress),
            apart: ease(3.0 * progress),
            word: None,
            lenses,
        }
    }

    /// What a film shows at a time, with the whole of a picture for each engine.
    pub fn instants(&mut self, seconds: f64, size: DVec2, fps: FrameRate) -> Vec<EngineInstant> {
        let index = self.shot_at(seconds);
        let layouts = self.layouts(index, |timed| FrameLayout::bare(timed, size));
        let lenses = self.lenses(index, seconds, &layouts);
        let setup = self.setup_at(seconds, lenses);
        (0..setup.lenses.len()).map(|engine| self.instant(&setup, engine, fps)).collect()
    }

    fn instant(&mut self, setup: &PictureSetup, engine: usize, fps: FrameRate) -> EngineInstant {
        EngineInstant::of(&mut self.runs, &self.shots[setup.index], setup, engine, fps)
    }

    /// The picture of a lesson's step, with no caption.
    pub fn step(&mut self, view: StepView, format: FrameFormat, taken: Option<CameraPose>) -> FrameContents {
        let (setup, layout) = self.set_up_step(view, format, taken);
        self.compose(&setup, &layout, format)
    }

    fn set_up_step(
        &self,
        view: StepView,
        format: FrameFormat,
        taken: Option<CameraPose>,
    ) -> (PictureSetup, FrameLayout) {
        let StepView { step: index, running, leaving, word, pixels_a_point } = view;
        let layout = FrameLayout::wordless(&self.shots[index], format.pixels(), LEAST_UNIT * pixels_a_point);
        let mut lenses = lenses(&self.shots[index], running, &layout);
        for lens in &mut lenses {
            let flying = leaving
                .filter(|(_, progress)| *progress < 1.0)
                .map(|(from, progress)| from.toward(lens.eye, ease(progress)));
            *lens = taken.or(flying).map_or(*lens, |eye| lens.moved_to(eye));
        }
        (PictureSetup { index, running, apart: 1.0, word, lenses }, layout)
    }

    fn annotator<'a>(
        &'a self,
        setup: &PictureSetup,
        layout: &FrameLayout,
        engine: usize,
        instant: &'a EngineInstant,
    ) -> Annotator<'a> {
        let timed = &self.shots[setup.index];
        let run = &self.runs[instant.run];
        Annotator {
            timed,
            in_shot: &timed.engines[engine],
            run,
            instant,
            pane: layout.panes[engine],
            unit: layout.unit,
        }
    }

    fn compose(&mut self, setup: &PictureSetup, layout: &FrameLayout, format: FrameFormat) -> FrameContents {
        let mut frame = FrameContents::default();
        for engine in 0..layout.panes.len() {
            let instant = self.instant(setup, engine, format.fps);
            frame.drawings.push(instant.drawing(&mut self.runs, format.quality, format.backdrop));
            self.runs[instant.run].timeline.seek(instant.read_at());
            let annotator = self.annotator(setup, layout, engine, &instant);
            let readouts = annotator.readouts();
            if format.has_text {
                let labels = annotator.labels(&self.words, setup.word, readouts.as_ref());
                callouts::draw(&mut frame.overlay, layout.unit, &labels);
            }
            annotator.followed(&mut frame.overlay);
            if let Some(readouts) = readouts {
                readouts.draw(&mut frame.overlay);
            }
            annotator.panel(&mut frame.overlay, setup.running);
        }
        frame
    }
}
