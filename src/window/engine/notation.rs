//! Keeping the Timing panel's chart on the cycles that the picture is in.

use bevy::prelude::*;

use super::playback::Now;
use super::run::{CurrentRun, RunChanged};
use crate::journal::documents::notation::chart::TimingChart;
use crate::journal::documents::notation::motions::{MotionRecorder, Notation};
use crate::journal::seeking::timeline::{StepUnit, Timeline};
use crate::mechanism::Inspect;
use crate::window::schedule::{Step, Tab};

pub const MOST_CYCLES: usize = 20;

#[derive(Clone, PartialEq)]
pub struct WantedChart {
    pub cycles: usize,
    /// Divided by commas.
    pub words: String,
}

#[derive(Resource)]
pub struct ShownNotation {
    pub wanted: WantedChart,
    /// What was wanted when it was made. There is none once the run has changed.
    made_for: Option<WantedChart>,
    pub notation: Notation,
    pub chart: TimingChart,
}

pub(super) fn plugin(app: &mut App) {
    let wanted = WantedChart { cycles: 2, words: String::new() };
    app.insert_resource(ShownNotation { wanted, made_for: None, notation: default(), chart: default() });
    let systems = (forget_the_old_run, chart_the_present.run_if(in_state(Tab::Timing)));
    app.add_systems(Update, systems.chain().in_set(Step::Follow));
}

fn forget_the_old_run(mut changes: MessageReader<RunChanged>, mut shown: ResMut<ShownNotation>) {
    if changes.read().count() > 0 {
        shown.made_for = None;
    }
}

fn chart_the_present(mut run: ResMut<CurrentRun>, now: Res<Now>, mut shown: ResMut<ShownNotation>) {
    // Before the first tick, it is the first cycle that is of interest.
    let tick = now.after.status().tick.max(1);
    let has_the_present = shown.notation.rows.iter().any(|row| row.tick == tick);
    if has_the_present && shown.made_for.as_ref() == Some(&shown.wanted) {
        return;
    }
    let wanted = shown.wanted.clone();
    let words: Vec<String> =
        wanted.words.split(',').map(str::trim).filter(|word| !word.is_empty()).map(Into::into).collect();
    let timeline = &mut run.bypass_change_detection().timeline;
    let mut notation = timeline.and_back(|timeline| from_the_cycle_of(tick, wanted.cycles, timeline));
    notation.keep(&words);
    *shown = ShownNotation { chart: TimingChart::of(&notation), notation, made_for: Some(wanted.clone()), wanted };
}

/// A jump may hold one cycle for longer than a chart can be, and is then charted from the tick itself.
fn from_the_cycle_of(tick: u64, cycles: usize, timeline: &mut Timeline) -> Notation {
    const FURTHEST_BACK: u64 = 200;
    timeline.seek(tick.saturating_sub(FURTHEST_BACK));
    let mut start = tick - 1;
    while timeline.tick() < tick {
        if timeline.is_at(StepUnit::Cycle) {
            start = timeline.tick();
        }
        if !timeline.step() {
            break;
        }
    }
    timeline.seek(start);
    let mut recorder = MotionRecorder::new(timeline.engine());
    let mut done = 0;
    while done < cycles && !recorder.is_full() && timeline.step() {
        recorder.follow(timeline.engine());
        done += usize::from(timeline.is_at(StepUnit::Cycle));
    }
    recorder.finish(timeline.plan())
}
