//! The engine's time in the window: playing, stepping and seeking, a frame's worth at a time.

use bevy::prelude::*;

use super::breakpoints::Breakpoints;
use super::run::{CurrentRun, MountedToPlay, RunChanged};
use super::sound::Sound;
use crate::journal::seeking::timeline::{SnapshotPair, StepUnit, Timeline};
use crate::mechanism::drive::load::hand_seconds;
use crate::mechanism::{Engine, Inspect};
use crate::platform::clock::Deadline;
use crate::view::pacing::Pacing;
use crate::view::smear::Smear;
use crate::window::schedule::{BUDGET, Busy, Covered, FrameTime, Mode, Step};
use crate::window::ui::notice::Notice;

/// Multiples of the engine's real pace. The last is as fast as it will go.
pub const SPEEDS: [f64; 12] = [0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 20.0, 200.0, 1000.0, 10_000.0, f64::INFINITY];
/// A step of no more than this many ticks is played through, so that the eye can follow it.
const SHORT_STEP: f64 = 25.0;
/// Ticks a second in the shortest steps.
const GENTLEST: f64 = 4.0;
/// While paused, the run is played this far ahead, to learn the timeline.
const SCOUTED: u64 = 4_000_000;
/// The index of the engine's own pace.
pub const REAL_PACE: usize = 4;
const SHOWING_SECONDS: f64 = 60.0;

/// What the user asks of time.
#[derive(Message, Clone, Copy, Debug)]
pub enum Transport {
    PlayOrPause,
    PlayFrom(u64),
    /// From the first operation, at whichever speed takes about a minute.
    PlayThrough,
    StepOn(StepUnit),
    StepBack(StepUnit),
    Seek(u64),
    /// By so many ticks, either way.
    Crank(f64),
}

/// Sent when the picture comes to the end of the run.
#[derive(Message)]
pub struct RunEnded;

#[derive(Resource)]
pub struct PlaybackOptions {
    /// An index into `SPEEDS`.
    pub speed: usize,
    pub unit: StepUnit,
    /// Whether the pace is that of a hand at the crank, which slows under load.
    pub by_hand: bool,
}

/// The instant that is shown. It changes only when time has moved or the engine has been altered.
#[derive(Resource, Deref)]
pub struct Now {
    #[deref]
    pub pair: SnapshotPair,
    /// In ticks.
    pub time: f64,
    pub pacing: Pacing,
    /// Whether it is the end of a run that has done its work.
    is_finished: bool,
}

/// What has moved in this frame of playing.
#[derive(Resource, Default, Deref)]
pub struct Shutter(Smear);

#[derive(Clone, Copy, Debug, PartialEq)]
enum TimeMotion {
    Play,
    Seek(u64),
    /// Looking for the next boundary; the timeline has been searched up to this tick.
    Find(StepUnit, u64),
    Glide {
        to: f64,
        pace: f64,
    },
}

#[derive(Resource, Default)]
pub struct Playback {
    time: f64,
    motion: Option<TimeMotion>,
}

/// While a run is played through: the user's own speed, and the one that was chosen for it.
#[derive(Resource, Default)]
struct BorrowedSpeed(Option<[usize; 2]>);

pub(super) fn plugin(app: &mut App) {
    let pair = app.world_mut().resource_mut::<CurrentRun>().timeline.pair(0.0);
    app.add_message::<Transport>().add_message::<RunEnded>().init_resource::<Playback>().init_resource::<Breakpoints>();
    app.init_resource::<Shutter>().insert_resource(Now {
        pair,
        time: 0.0,
        pacing: Pacing::Stopping,
        is_finished: false,
    });
    app.insert_resource(PlaybackOptions { speed: REAL_PACE, unit: StepUnit::Tick, by_hand: false });
    app.init_resource::<BorrowedSpeed>();
    app.add_systems(Update, (give_the_speed_back, follow_changes, obey).chain().in_set(Step::Respond));
    app.add_systems(
        Update,
        (advance, show_the_instant).chain().in_set(Step::Advance).run_if(in_state(Mode::Exploring)),
    );
}

fn give_the_speed_back(
    mut changes: MessageReader<RunChanged>,
    (now, mode): (Res<Now>, Res<State<Mode>>),
    mut borrowed: ResMut<BorrowedSpeed>,
    mut options: ResMut<PlaybackOptions>,
) {
    let is_over = changes.read().count() > 0 || now.is_finished || *mode != Mode::Exploring;
    if let Some([own, chosen]) = borrowed.0.take_if(|_| is_over)
        && options.speed == chosen
    {
        options.speed = own;
    }
}

fn follow_changes(
    mut changes: MessageReader<RunChanged>,
    mut run: ResMut<CurrentRun>,
    mut playback: ResMut<Playback>,
    mut breakpoints: ResMut<Breakpoints>,
    mut now: ResMut<Now>,
) {
    for change in changes.read() {
        *playback = match change {
            RunChanged::Job | RunChanged::Machine => Playback::default(),
            RunChanged::Parts => {
                let tick = playback.destination();
                // What had finished is run to its new end, if it has one.
                let tick = if now.is_finished { tick.saturating_mul(2).max(SCOUTED) } else { tick };
                Playback { time: 0.0, motion: Some(TimeMotion::Seek(tick)) }
            }
            RunChanged::Wheel => Playback { time: run.timeline.tick() as f64, motion: None },
        };
        if change.is_new_job() {
            *breakpoints = Breakpoints::default();
            // It may be played at once, and the timeline should have a length by then.
            run.timeline.scout(Deadline::after(BUDGET));
        }
        now.time = playback.time;
        now.is_finished = run.timeline.is_finished();
        now.pair = run.timeline.pair(playback.time);
    }
}

fn obey(
    mut requests: MessageReader<Transport>,
    mut run: ResMut<CurrentRun>,
    mut playback: ResMut<Playback>,
    mut options: ResMut<PlaybackOptions>,
    mut sound: ResMut<Sound>,
    mut mounted: MessageReader<MountedToPlay>,
    mut borrowed: ResMut<BorrowedSpeed>,
) {
    for request in mounted.read().map(|_| Transport::PlayFrom(0)).chain(requests.read().copied()) {
        if let Transport::Crank(ticks) = request {
            sound.hear_between(&mut run.timeline, playback.time, playback.time + ticks);
        }
        playback.obey(request, &mut run.timeline);
        if matches!(request, Transport::PlayThrough) {
            let seconds = run.timeline.plan().seconds(run.timeline.furthest() - playback.destination());
            let misfit = |speed: &usize| (seconds / SPEEDS[*speed] / SHOWING_SECONDS).ln().abs();
            let chosen = (REAL_PACE..SPEEDS.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(REAL_PACE);
            borrowed.0 = Some([options.speed, chosen]);
            options.speed = chosen;
        }
    }
}

fn advance(
    mut playback: ResMut<Playback>,
    mut run: ResMut<CurrentRun>,
    (options, frame, is_covered): (Res<PlaybackOptions>, Res<FrameTime>, Res<Covered>),
    (mut sound, mut shutter): (ResMut<Sound>, ResMut<Shutter>),
    mut breakpoints: ResMut<Breakpoints>,
    mut notice: ResMut<Notice>,
    mut busy: ResMut<Busy>,
) {
    let timeline = &mut run.timeline;
    let is_seeking = matches!(playback.motion, Some(TimeMotion::Seek(_) | TimeMotion::Find(..)));
    let deadline = Deadline::after(if is_seeking { frame.seeking_budget() } else { BUDGET });
    busy.0 |= playback.is_busy();
    *shutter = Shutter::default();
    match playback.motion {
        None if **is_covered => busy.0 = true,
        None => busy.0 |= timeline.end().is_none() && timeline.furthest() < SCOUTED && timeline.scout(deadline),
        Some(TimeMotion::Play) => {
            timeline.seek(playback.time.ceil() as u64);
            let ticks = playback.pace(timeline, &options) * frame.seconds.max(1e-4);
            let from = playback.time;
            // Time-lapse goes on to the end of a cycle.
            let to = if Pacing::at(ticks) == Pacing::Lapsing { f64::INFINITY } else { from + ticks };
            let watch = |engine: &Engine| {
                shutter.0.expose(engine);
                sound.hear(engine, from, to);
            };
            if let Some(news) = playback.play(timeline, ticks, deadline, &mut breakpoints, watch) {
                notice.tell_for_now(news);
            }
        }
        Some(TimeMotion::Seek(tick)) => {
            playback.motion.take_if(|_| timeline.seek_until(tick, deadline));
            playback.time = timeline.tick() as f64;
        }
        Some(TimeMotion::Find(unit, from)) => playback.find(timeline, unit, from, deadline),
        Some(TimeMotion::Glide { to, pace }) => {
            let time = to.clamp(playback.time - pace * frame.seconds, playback.time + pace * frame.seconds);
            sound.hear_between(timeline, playback.time, time);
            playback.time = time;
            playback.motion.take_if(|_| time == to);
        }
    }
}

fn show_the_instant(
    playback: Res<Playback>,
    mut run: ResMut<CurrentRun>,
    options: Res<PlaybackOptions>,
    frame: Res<FrameTime>,
    mut now: ResMut<Now>,
    (mut ended, mut busy): (MessageWriter<RunEnded>, ResMut<Busy>),
) {
    // The panels read the engine itself, so it is brought back to this instant even if nothing has moved.
    let pair = run.timeline.pair(playback.time);
    let pacing = match playback.motion {
        // Someone who steps a tick wants to see the teeth, however few frames there are.
        Some(TimeMotion::Glide { pace, .. }) if pace <= GENTLEST => Pacing::Stopping,
        _ => Pacing::at(playback.pace(&run.timeline, &options) * frame.usual_seconds),
    };
    let has_stopped = now.after.status().outcome.is_none() && pair.after.status().outcome.is_some();
    if has_stopped || (run.timeline.is_finished() && !now.is_finished && playback.time > 0.0) {
        ended.write(RunEnded);
        busy.0 = true;
    }
    if (now.time, now.pacing) != (playback.time, pacing) {
        *now = Now { pair, time: playback.time, pacing, is_finished: run.timeline.is_finished() };
    }
}

impl Playback {
    pub fn is_busy(&self) -> bool {
        self.motion.is_some()
    }

    pub fn is_seeking(&self) -> bool {
        matches!(self.motion, Some(TimeMotion::Seek(_)))
    }

    pub fn is_playing(&self) -> bool {
        self.motion == Some(TimeMotion::Play)
    }

    /// Ticks a second, just now.
    pub fn pace(&self, timeline: &Timeline, options: &PlaybackOptions) -> f64 {
        let unit = timeline.plan().timing.unit_seconds;
        let speed = SPEEDS[options.speed];
        match self.motion {
            Some(TimeMotion::Play) if options.by_hand => speed / hand_seconds(timeline.engine().load().torque, unit),
            Some(TimeMotion::Play) => speed / unit,
            Some(TimeMotion::Glide { pace, .. }) => pace,
            _ => 0.0,
        }
    }

    fn obey(&mut self, request: Transport, timeline: &mut Timeline) {
        let end = timeline.end().unwrap_or(u64::MAX);
        match request {
            // It finishes the tick that it is in.
            Transport::PlayOrPause if self.is_playing() => self.go_to(self.time.ceil() as u64),
            Transport::PlayOrPause if self.time >= end as f64 => self.obey(Transport::PlayFrom(0), timeline),
            Transport::PlayOrPause => self.motion = Some(TimeMotion::Play),
            Transport::PlayFrom(tick) => *self = Self { time: tick as f64, motion: Some(TimeMotion::Play) },
            Transport::PlayThrough => {
                timeline.scout(Deadline::after(40 * BUDGET));
                // The first cards only fill the store.
                self.obey(Transport::PlayFrom(timeline.log().known_rows().first().map_or(0, |row| row.tick)), timeline);
            }
            Transport::StepOn(StepUnit::Tick) => self.go_to(self.destination().saturating_add(1).min(end)),
            Transport::StepOn(unit) => self.motion = Some(TimeMotion::Find(unit, self.destination())),
            Transport::StepBack(unit) => {
                timeline.seek(self.destination().min(timeline.furthest()));
                self.go_to(timeline.previous(unit));
            }
            Transport::Seek(tick) => self.motion = Some(TimeMotion::Seek(tick)),
            Transport::Crank(ticks) => *self = Self { time: (self.time + ticks).clamp(0.0, end as f64), motion: None },
        }
    }

    fn go_to(&mut self, tick: u64) {
        let to = tick as f64;
        let distance = (tick as f64 - self.time).abs();
        let glide = TimeMotion::Glide { to, pace: (distance / 0.7).max(GENTLEST) };
        self.motion = Some(if distance <= SHORT_STEP { glide } else { TimeMotion::Seek(tick) });
    }

    /// Where it is, or where it is about to be, so that quick presses of a key add up.
    pub fn destination(&self) -> u64 {
        match self.motion {
            Some(TimeMotion::Glide { to, .. }) => to as u64,
            Some(TimeMotion::Seek(tick)) => tick,
            _ => self.time.round() as u64,
        }
    }

    fn find(&mut self, timeline: &mut Timeline, unit: StepUnit, from: u64, deadline: Deadline) {
        timeline.seek(from);
        while timeline.step() && !timeline.is_at(unit) {
            if deadline.has_passed() {
                *self = Self { time: timeline.tick() as f64, motion: Some(TimeMotion::Find(unit, timeline.tick())) };
                return;
            }
        }
        self.go_to(timeline.tick());
    }

    /// Returns why it has paused, if a breakpoint stopped it. `watch` sees the engine now, and after each tick.
    fn play(
        &mut self,
        timeline: &mut Timeline,
        ticks: f64,
        deadline: Deadline,
        breakpoints: &mut Breakpoints,
        mut watch: impl FnMut(&Engine),
    ) -> Option<String> {
        watch(timeline.engine());
        let target = self.time + ticks;
        let lapsing = Pacing::at(ticks) == Pacing::Lapsing;
        let paused = |timeline: &Timeline| Self { time: timeline.tick() as f64, motion: None };
        // At great speed it stops only between cycles, when nothing is half lifted.
        let at_a_good_place = |timeline: &Timeline| ticks < 20.0 || timeline.is_at(StepUnit::Cycle);
        let mut late = false;
        while ((timeline.tick() as f64) < target && !late) || !at_a_good_place(timeline) {
            let before = timeline.tick();
            if lapsing {
                timeline.step();
            } else {
                timeline.pair(before as f64 + 0.5);
            }
            if timeline.tick() == before {
                *self = paused(timeline);
                return None;
            }
            watch(timeline.engine());
            if let Some(news) = breakpoints.check(timeline) {
                *self = paused(timeline);
                return Some(news);
            }
            late |= before.is_multiple_of(128) && deadline.has_passed();
        }
        self.time = if lapsing { timeline.tick() as f64 } else { target };
        if timeline.end().is_some_and(|end| self.time >= end as f64) {
            *self = paused(timeline);
        }
        None
    }
}
