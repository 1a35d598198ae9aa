//! One engine at one instant of a film: its tick, and what is shown and coloured.

use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::panel::ShotPanel;
use crate::film::rehearsing::script::{EngineInShot, StagedRun, TimedShot};
use crate::geometry::solids::footprint::Bounds;
use crate::journal::seeking::timeline::{SnapshotPair, StepUnit, Timeline};
use crate::journal::working::sum::WrittenSum;
use crate::mechanism::Inspect;
use crate::view::camera::Lens;
use crate::view::filter::{Paint, ViewFilter};
use crate::view::following::FollowedAxes;
use crate::view::pacing::Pacing;
use crate::view::papers::working::light_the_wheel;
use crate::view::smear::Smear;
use crate::view::stage::selected::lit_with;
use crate::view::stage::{DrawRequest, Drawing};
use crate::view::{Backdrop, Quality};

/// What the other words' parts become while one word is pointed at.
const UNLIT: [u8; 3] = [84, 84, 90];
/// Of a tick. A figure is not read out until its wheel has nearly come to it.
const NEARLY_THERE: f64 = 0.55;

/// All that decides one picture of a shot.
#[derive(Clone)]
pub struct PictureSetup {
    pub index: usize,
    pub running: f64,
    /// How far things have been pulled apart, as a part of what the shot asks.
    pub apart: f64,
    /// The word that is pointed at.
    pub word: Option<usize>,
    pub lenses: Vec<Lens>,
}

pub struct EngineInstant {
    pub run: usize,
    pub pair: SnapshotPair,
    pub pacing: Pacing,
    pub filter: ViewFilter,
    pub lens: Lens,
    pub followed: FollowedAxes,
    pub sum: Option<WrittenSum>,
    spotlights: Vec<Bounds>,
    /// What has moved since the last frame, in time-lapse.
    smear: Option<Smear>,
}

/// The end of the cycle that a time falls in, or `last` if that comes first.
fn cycle_end(timeline: &mut Timeline, time: f64, last: u64) -> f64 {
    timeline.seek(time as u64);
    while !timeline.is_at(StepUnit::Cycle) && timeline.tick() < last && timeline.step() {}
    timeline.tick() as f64
}

fn lay_words(filter: &mut ViewFilter, in_shot: &EngineInShot, word: Option<usize>) {
    let (lit, unlit): (Vec<_>, Vec<_>) =
        in_shot.painted.iter().partition(|own| word.is_none_or(|word| word == own.word));
    for own in unlit {
        filter.lay(own.body, Paint { colour: UNLIT, ..own.paint.clone() });
    }
    let brightened = |channel: u8| if word.is_some() { channel + (255 - channel) / 3 } else { channel };
    for own in lit {
        filter.lay(own.body, Paint { colour: own.paint.colour.map(brightened), ..own.paint.clone() })
    }
}

impl EngineInstant {
    pub fn of(runs: &mut [StagedRun], timed: &TimedShot, setup: &PictureSetup, engine: usize, fps: FrameRate) -> Self {
        let PictureSetup { running, apart, word, .. } = *setup;
        let in_shot = &timed.engines[engine];
        let StagedRun { timeline, stage, working, .. } = &mut runs[in_shot.run];
        let time = timed.time_when_run(in_shot, running);
        let last = in_shot.end.max(in_shot.start.tick);
        let is_moving = running.fract() > 0.0 && time != in_shot.end as f64;
        let ticks_a_frame = if is_moving { timed.pace(in_shot, running) / fps.per_second() } else { 0.0 };
        let pacing = Pacing::at(ticks_a_frame);
        let shown = if pacing == Pacing::Lapsing { cycle_end(timeline, time, last) } else { time };
        let smear = (pacing == Pacing::Lapsing).then(|| Smear::until(timeline, shown as u64, ticks_a_frame as u64));
        let mut filter = timed.shot.filter();
        filter.explode *= apart;
        lay_words(&mut filter, in_shot, word);
        let pair = timeline.pair(shown);
        if let Some(hit) = in_shot.selected {
            filter.paint.extend(lit_with(hit, stage, &pair.after));
        }
        let followed = in_shot.followed.as_ref().map_or_else(FollowedAxes::default, |followed| {
            let work = followed.at(pair.after.status().tick, timed.linger(in_shot, running));
            FollowedAxes::of(work, &followed.solid, in_shot.selected, stage)
        });
        let mut filter = followed.over(&filter);
        let has_working = matches!(in_shot.panel, Some(ShotPanel::Working));
        let sum = if has_working { working.sum(timeline, in_shot.since()) } else { None };
        if let Some(sum) = &sum {
            light_the_wheel(sum, stage, &mut filter);
        }
        let lens = setup.lenses[engine];
        Self {
            run: in_shot.run,
            pair,
            pacing,
            filter,
            followed,
            sum,
            lens,
            spotlights: in_shot.lit.spotlights.clone(),
            smear,
        }
    }

    /// The same, with the parts that another instant shows.
    pub fn showing(self, other: Self) -> Self {
        let filter = ViewFilter { explode: self.filter.explode, ..other.filter };
        Self { filter, spotlights: other.spotlights, ..self }
    }

    pub fn drawing(&self, runs: &mut [StagedRun], quality: Quality, backdrop: Option<Backdrop>) -> Drawing {
        let Self { pair, filter, lens, .. } = self;
        let StagedRun { timeline, stage, .. } = &mut runs[self.run];
        timeline.seek(pair.after.status().tick);
        // A photograph has true blur, and needs none painted on.
        let has_true_blur = quality == Quality::Photo && self.pacing == Pacing::Blurring;
        let pacing = if has_true_blur { Pacing::Running } else { self.pacing };
        let request = DrawRequest { timeline, pair, lens: *lens, filter, quality, pacing, smear: self.smear.as_ref() };
        let drawing = stage.draw(&request);
        Drawing { backdrop: backdrop.unwrap_or(drawing.backdrop), spotlights: self.spotlights.clone(), ..drawing }
    }

    /// The tick whose numbers are read out.
    pub fn read_at(&self) -> u64 {
        let is_early = self.pacing == Pacing::Stopping && self.pair.part < NEARLY_THERE;
        if is_early { &self.pair.before } else { &self.pair.after }.status().tick
    }
}
