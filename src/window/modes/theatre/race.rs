//! The two engines, and how far they have come.

use bevy::prelude::*;
use egui::Key;
use num_bigint::BigInt;

use crate::deck::{DeckOptions, Number};
use crate::film::rehearsing::script::StagedRun;
use crate::film::written::moments::Moment;
use crate::input::{Problem, Problems, Source};
use crate::journal::explaining::chart::Chart;
use crate::journal::explaining::narration;
use crate::journal::job::{Job, Work};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::plan::Machine;
use crate::plan::{CarriageId, CarriageKind, MachineOptions};
use crate::view::stage::Hit;
use crate::view::stage::models;
use crate::window::engine::sound::Sound;
use crate::window::presentation::ReducedMotion;
use crate::window::schedule::{Busy, FrameTime, Mode, Step};
use crate::window::ui::steering::CameraOverride;

const FIGURES: usize = 12;
const USUAL_PACE: f64 = 0.6;
/// How many times faster the ticks pass in which nothing is happening to the carry.
const HURRY: f64 = 8.0;
pub const PRESETS: [(&str, &str, bool, &str); 5] = [
    ("A row of nines", "999999", false, "1"),
    ("Count to 10,000", "9999", false, "1"),
    ("A broken row", "999499", false, "1"),
    ("Borrowing", "1000000", true, "1"),
    ("Overflow", "999999999999", false, "1"),
];

/// The sum as it is typed.
#[derive(Resource, Clone)]
pub struct TypedSum {
    pub numbers: [String; 2],
    pub subtracting: bool,
    pub problem: Option<String>,
}

impl TypedSum {
    /// From a sum such as `99+1` or `100-1`.
    pub fn of(sum: &str) -> Self {
        let (first, second) = sum.split_once(['+', '-', ' ']).unwrap_or((sum, ""));
        Self { numbers: [first.into(), second.into()], subtracting: sum.contains('-'), problem: None }
    }

    pub fn preset(index: usize) -> Self {
        let (_, first, subtracting, second) = PRESETS[index];
        Self { numbers: [first.into(), second.into()], subtracting, problem: None }
    }
}

/// Sets the wheels to the typed sum.
#[derive(Message)]
pub struct StartRace;

pub struct Lane {
    pub name: &'static str,
    pub run: StagedRun,
    pub chart: Chart,
}

impl Lane {
    pub fn length(&self) -> f64 {
        self.chart.ticks.len() as f64
    }

    pub fn commentary(&mut self, sum: &str, time: f64) -> String {
        let now = self.at(time).after;
        match now.status().tick - self.chart.start {
            0 => format!("The wheels are ready for {sum}."),
            ticks if time >= self.length() && now.has_run_up(CarriageId(0)) && sum.contains('−') => {
                let wheels = now.read(self.run.stage.plan.floor.carriages[CarriageId(0)].axis);
                let below_zero = BigInt::from(10).pow(FIGURES as u32) - wheels.to_integer();
                format!(
                    "Done in {ticks} ticks. The wheels mean −{below_zero}: they have gone below 0, and thrown the run-up lever."
                )
            }
            ticks if time >= self.length() && now.has_run_up(CarriageId(0)) => {
                format!("Done in {ticks} ticks, and the run-up lever is thrown: the result did not fit.")
            }
            ticks if time >= self.length() => format!("Done in {ticks} ticks."),
            _ => narration::sentence(&self.run.stage.plan, &now),
        }
    }

    /// So many ticks into the cycle, or at its end.
    pub fn at(&mut self, time: f64) -> SnapshotPair {
        self.run.timeline.pair(self.chart.start as f64 + time.min(self.length()))
    }
}

#[derive(Resource)]
pub struct Race {
    /// The sum that is on the wheels, in words, and the top cage that it needs.
    pub sum: String,
    pub top: usize,
    pub lanes: [Lane; 2],
}

/// How the race is seen. It changes only when the picture must.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct RaceView {
    /// In ticks from the start of the cycle.
    pub time: f64,
    /// The tick that a step leads to; none while it plays on to the end.
    pub aim: Option<f64>,
    /// The lane, tick and cage under the pointer.
    pub hovered: Option<(usize, usize, usize)>,
    pub camera: CameraOverride,
    /// Whether every cage that is in use is shown, and not two at close quarters.
    pub is_wide: bool,
    /// The lane and the part that have been clicked.
    pub chosen: Option<(usize, Hit)>,
}

/// Ticks a second.
#[derive(Resource)]
pub struct RacePace(pub f64);

fn machine_with(carriage: CarriageKind) -> MachineOptions {
    MachineOptions { figures: Some(FIGURES), columns: Some(3), carriage: Some(carriage), ..default() }
}

/// So that the race can then be set up at once.
pub async fn build_the_machines() {
    for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
        if let Ok(machine) = Machine::new(&machine_with(carriage)) {
            models::build(machine.plan).await;
        }
    }
}

impl Race {
    fn of(typed: &TypedSum) -> Result<Self, Problems> {
        let read = |text: &String| {
            let number: Number = text.replace([',', ' ', '_'], "").parse()?;
            let fits = !number.is_negative() && number.figures().len() <= FIGURES;
            fits.then_some(number)
                .ok_or_else(|| Problem::usage(format!("`{text}` is not a number from 0 to {}", "9".repeat(FIGURES))))
        };
        let first = read(&typed.numbers[0])?;
        let second = read(&typed.numbers[1])?;
        let (sign, vertical) = if typed.subtracting { ('−', "difference") } else { ('+', "sum") };
        // The mill puts the second operand on the tail first, so that is where the first number goes.
        let cards = Source::new("the sum", &format!("N1 {second}\nN2 {first}\n{sign}\nL1\nL2"));
        let lane = |kind: CarriageKind, name| {
            let machine = machine_with(kind);
            let mut run = StagedRun::new(Job::new(machine, Work::Deck(cards.clone(), DeckOptions::default())))?;
            Moment::Vertical(vertical.into()).reach(&mut run.timeline)?;
            Ok::<_, Problems>(Lane { name, chart: Chart::of(&mut run.timeline, CarriageId(0)), run })
        };
        let lanes = [lane(CarriageKind::Anticipating, "Anticipating")?, lane(CarriageKind::Sequential, "Sequential")?];
        let top = lanes[0].chart.cages_used().max(first.figures().len()).max(4) - 1;
        Ok(Self { sum: format!("{first} {sign} {second}"), top, lanes })
    }

    fn length(&self) -> f64 {
        self.lanes.iter().map(Lane::length).fold(0.0, f64::max)
    }

    /// Whether a lever is being set in this tick, or either carriage is at work.
    pub fn is_carrying(&self, time: f64) -> bool {
        self.lanes.iter().filter_map(|lane| lane.chart.carrying()).any(|ticks| ticks.contains(&(time as usize)))
    }

    fn goal(&self, view: &RaceView) -> f64 {
        view.aim.unwrap_or(self.length())
    }

    pub fn is_playing(&self, view: &RaceView) -> bool {
        view.aim.is_none() && view.time < self.length()
    }

    pub fn title(&self, view: &RaceView) -> String {
        let paused = (view.time == self.goal(view)).then(|| format!(" · paused at tick {}", view.time));
        format!("carry theatre · {}{}", self.sum, paused.unwrap_or_default())
    }

    pub fn after_key(&self, view: RaceView, key: Key) -> RaceView {
        let from = view.aim.unwrap_or(view.time.round());
        let (time, aim) = match key {
            Key::Space if self.is_playing(&view) => (view.time, Some(view.time.ceil())),
            Key::Space => (if view.time >= self.length() { 0.0 } else { view.time }, None),
            Key::ArrowLeft | Key::Comma => (view.time, Some((from - 1.0).max(0.0))),
            Key::ArrowRight | Key::Period => (view.time, Some((from + 1.0).min(self.length()))),
            Key::Home => (0.0, Some(0.0)),
            _ => return view,
        };
        RaceView { time, aim, ..view }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<StartRace>().insert_resource(TypedSum::preset(0)).insert_resource(RacePace(USUAL_PACE));
    app.add_systems(OnEnter(Mode::Theatre), start);
    let update = (start.in_set(Step::Respond).run_if(on_message::<StartRace>), advance.in_set(Step::Advance));
    app.add_systems(Update, update.run_if(in_state(Mode::Theatre)));
    app.add_systems(OnExit(Mode::Theatre), close);
}

fn close(mut commands: Commands, next: Res<State<Mode>>) {
    if *next != Mode::Theatre {
        commands.remove_resource::<Race>();
        commands.insert_resource(TypedSum::preset(0));
        commands.insert_resource(RacePace(USUAL_PACE));
    }
}

/// A sum that cannot be done leaves the last on the wheels, or else the first of the presets.
fn start(mut commands: Commands, mut typed: ResMut<TypedSum>, last: Option<Res<Race>>, is_reduced: Res<ReducedMotion>) {
    let race = Race::of(&typed);
    typed.problem = race.as_ref().err().map(|problems| problems.0[0].clone().for_the_window().brief());
    if let Some(race) = race.ok().or_else(|| last.is_none().then(|| Race::of(&TypedSum::preset(0)).ok()).flatten()) {
        commands.insert_resource(race);
        commands.insert_resource(RaceView { aim: is_reduced.then_some(0.0), ..default() });
    }
}

fn advance(
    mut race: ResMut<Race>,
    mut sound: ResMut<Sound>,
    pace: Res<RacePace>,
    frame: Res<FrameTime>,
    mut view: ResMut<RaceView>,
    mut busy: ResMut<Busy>,
) {
    let stride = frame.seconds * pace.0;
    let mut time = race.goal(&view).clamp(view.time - stride, view.time + stride);
    if view.aim.is_some() {
        time = race.goal(&view).clamp(view.time - 3.0 * stride, view.time + 3.0 * stride);
    } else if !race.is_carrying(view.time) {
        let carrying = (view.time as usize + 1..)
            .map(|tick| tick as f64)
            .find(|&tick| race.is_carrying(tick) || tick >= race.length());
        time = (view.time + HURRY * stride).min(carrying.unwrap_or_default()).min(race.length());
    }
    for lane in &mut race.lanes {
        let [from, to] = [view.time, time].map(|time| lane.chart.start as f64 + time.min(lane.length()));
        sound.hear_between(&mut lane.run.timeline, from, to);
    }
    busy.0 |= view.time != race.goal(&view);
    view.set_if_neq(RaceView { time, ..*view });
}
