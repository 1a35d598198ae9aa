//! What moved in each tick, found by comparing the engine with itself a tick before.

use std::ops::Range;

use indexmap::IndexMap;

use crate::mechanism::snapshot::{Shift, Snapshot};
use crate::mechanism::{Engine, Inspect};
use crate::plan::drive::Cam;
use crate::plan::floor::StackKind;
use crate::plan::{CarriagePart, JointAxis, OutputPart, Plan, Role, Sense};

/// The most rows that a chart has.
pub const MOST_TICKS: usize = 4000;

/// One part going one way without a stop. Its rows count from the chart's first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub rows: Range<usize>,
    pub sense: Sense,
}

/// All that a part does in one of its ways of moving.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct MotionTrack {
    pub arrows: Vec<Arrow>,
    /// The rows in which it stands away from its place of rest, if it has one.
    pub held: Vec<Range<usize>>,
}

/// One part, or some of one name that move exactly alike.
#[derive(Clone, Debug)]
pub struct ChartColumn {
    /// Its axis, or else its device.
    pub group: String,
    pub name: String,
    pub track: MotionTrack,
}

impl ChartColumn {
    /// Whether some words are in its name or its group's, in either case.
    pub fn has(&self, words: &str) -> bool {
        [&self.name, &self.group].iter().any(|name| name.to_lowercase().contains(&words.to_lowercase()))
    }
}

#[derive(Clone, Debug)]
pub struct ChartRow {
    pub tick: u64,
    /// The one whose follower is lifted.
    pub cam: Option<Cam>,
    /// For the first tick of a cycle: its number, its card and its vertical.
    pub heading: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Notation {
    pub rows: Vec<ChartRow>,
    pub columns: Vec<ChartColumn>,
}

impl Notation {
    /// Leaves only the columns that have one of these words, or all if there are none.
    pub fn keep(&mut self, words: &[String]) {
        self.columns.retain(|column| words.is_empty() || words.iter().any(|word| column.has(word)));
    }

    pub fn groups(&self) -> impl Iterator<Item = &[ChartColumn]> {
        self.columns.chunk_by(|one, next| one.group == next.group)
    }
}

/// What the parts of one column have in common.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    group: String,
    noun: String,
    joint_axis: JointAxis,
    track: MotionTrack,
}

impl Likeness {
    fn of(role: Role, joint_axis: JointAxis, track: MotionTrack, plan: &Plan) -> Self {
        Self { group: group_of(role, plan), noun: role.noun(plan), joint_axis, track }
    }
}

/// Is shown an engine after each tick.
pub struct MotionRecorder {
    latest: Snapshot,
    rows: Vec<ChartRow>,
    /// For each part and way of moving: the rows in which it moved.
    shifts: IndexMap<(Role, usize, JointAxis), Vec<(usize, Shift)>>,
}

impl MotionRecorder {
    pub fn new(engine: &Engine) -> Self {
        Self { latest: engine.snapshot(), rows: Vec::new(), shifts: IndexMap::new() }
    }

    pub fn is_full(&self) -> bool {
        self.rows.len() >= MOST_TICKS
    }

    pub fn follow(&mut self, engine: &Engine) {
        let now = engine.snapshot();
        let row = self.rows.len();
        for shift in now.shifts_since(&self.latest) {
            if is_charted(shift.role, engine.plan()) {
                self.shifts.entry((shift.role, shift.cage, shift.joint_axis)).or_default().push((row, shift));
            }
        }
        let is_new_cycle = now.status().cycles > self.latest.status().cycles;
        self.rows.push(ChartRow {
            tick: engine.ticks(),
            cam: Cam::ALL.into_iter().find(|&cam| now.travel(Role::Cam(cam), 0, JointAxis::Lift) != 0.0),
            heading: if is_new_cycle { heading(engine) } else { Vec::new() },
        });
        self.latest = now;
    }

    /// The groups come in the order in which they are first moved, and so do the parts of each.
    pub fn finish(self, plan: &Plan) -> Notation {
        let mut alike: IndexMap<Likeness, Vec<(Role, usize)>> = IndexMap::new();
        for (&(role, cage, joint_axis), shifts) in &self.shifts {
            let track = track_of(shifts, self.rows.len());
            alike.entry(Likeness::of(role, joint_axis, track, plan)).or_default().push((role, cage));
        }
        for cam in Cam::ALL {
            let mut track = MotionTrack::default();
            for row in (0..self.rows.len()).filter(|&row| self.rows[row].cam == Some(cam)) {
                track.add(row, Sense::On);
            }
            let role = Role::Cam(cam);
            if !track.arrows.is_empty() {
                alike.insert(Likeness::of(role, JointAxis::Lift, track, plan), vec![(role, 0)]);
            }
        }
        let mut groups: IndexMap<String, Vec<ChartColumn>> = IndexMap::new();
        for (Likeness { group, joint_axis, track, .. }, parts) in alike {
            let name = name_of(&parts, joint_axis, plan);
            groups.entry(group.clone()).or_default().push(ChartColumn { group, name, track });
        }
        Notation { rows: self.rows, columns: groups.into_values().flatten().collect() }
    }
}

/// Whether its shifts are those of metal that moves.
fn is_charted(role: Role, plan: &Plan) -> bool {
    match role {
        // A follower rises and falls within each tick of its cam, so the rows say when it moves.
        Role::Cam(_) => false,
        // A pinion's wedge is fixed, and the racks are held by the central wheels' lock.
        Role::Lock(stack) => {
            !matches!(plan.floor.stacks[stack].kind, StackKind::Pinions(_) | StackKind::Racks | StackKind::Counter(_))
        }
        _ => true,
    }
}

fn heading(engine: &Engine) -> Vec<String> {
    let plan = engine.plan();
    let mut lines = vec![format!("Cycle {}", engine.cycles())];
    if let Some(card) = engine.card() {
        lines.push(format!("card {}", engine.deck().cards[card].action.written(card)));
    }
    if let Some(place) = engine.vertical() {
        lines.push(format!("“{}”", plan.vertical(place).label));
    }
    lines
}

impl MotionTrack {
    fn add(&mut self, row: usize, sense: Sense) {
        match self.arrows.last_mut() {
            Some(last) if last.rows.end == row && last.sense == sense => last.rows.end += 1,
            _ => self.arrows.push(Arrow { rows: row..row + 1, sense }),
        }
    }
}

fn track_of(shifts: &[(usize, Shift)], rows: usize) -> MotionTrack {
    let mut track = MotionTrack::default();
    let mut still_from = 0;
    let mut is_away = false;
    for &(row, shift) in shifts {
        if has_a_rest(shift) && shift.from != 0.0 && still_from < row {
            track.held.push(still_from..row);
        }
        track.add(row, sense_of(shift));
        still_from = row + 1;
        is_away = has_a_rest(shift) && shift.to != 0.0;
    }
    if is_away && still_from < rows {
        track.held.push(still_from..rows);
    }
    track
}

/// Whether it goes out and comes back. A wheel stays wherever it is left.
fn has_a_rest(shift: Shift) -> bool {
    match shift.role {
        Role::Gear(_) | Role::TypeWheel(_) | Role::JumpCounter(_) | Role::Prism(_) => false,
        Role::MainShaft | Role::Camshaft(_) => false,
        Role::Output(OutputPart::Gantry | OutputPart::Pen) => false,
        Role::Barrel(_) | Role::Fingers(_) => shift.joint_axis != JointAxis::Turn,
        _ => true,
    }
}

fn sense_of(shift: Shift) -> Sense {
    let distance = shift.to - shift.from;
    let is_on = match shift.role {
        Role::MainShaft | Role::Camshaft(_) => true,
        Role::Barrel(_) if shift.joint_axis == JointAxis::Turn => true,
        // One tooth on from the last is the first.
        Role::Gear(_) | Role::TypeWheel(_) | Role::JumpCounter(_) | Role::Fingers(_) if distance.abs() > 1.0 => {
            distance < 0.0
        }
        _ if has_a_rest(shift) => shift.to.abs() > shift.from.abs(),
        _ => distance > 0.0,
    };
    if is_on { Sense::On } else { Sense::Back }
}

fn group_of(role: Role, plan: &Plan) -> String {
    let floor = &plan.floor;
    if let Some(stack) = plan.stack_of(role) {
        return match floor.stacks[stack].kind {
            StackKind::Pinions(bridge) => floor.bridges[bridge].name.clone(),
            _ => floor.stacks[stack].name.clone(),
        };
    }
    let of_barrel = |barrel| Role::Barrel(barrel).noun(plan);
    match role {
        Role::Lifter(bridge) => floor.bridges[bridge].name.clone(),
        Role::Barrel(barrel) | Role::StudLever { barrel, .. } => of_barrel(barrel),
        Role::ReducingSector(sector) => of_barrel(plan.linkage.sectors[sector].barrel),
        Role::MainShaft | Role::Camshaft(_) | Role::Clutch(_) | Role::Cam(_) => "drive".into(),
        Role::Rod(_) | Role::Catch(_) => "bank".into(),
        Role::FeelerBar(_) | Role::SelectorArm(_) => "arms".into(),
        Role::SelectorBar(..) | Role::Key(_) => "selectors".into(),
        Role::Lever(_) => "levers".into(),
        Role::TypeWheel(_) | Role::Output(_) => "output".into(),
        _ => "readers".into(),
    }
}

fn name_of(parts: &[(Role, usize)], joint_axis: JointAxis, plan: &Plan) -> String {
    let (role, cage) = parts[0];
    let name = match parts.len() {
        1 if role.has_cages() || role.number().is_some() => role.name(plan, cage),
        1 => role.noun(plan),
        _ if role.has_cages() => format!("{}, cages {}", role.noun(plan), in_runs(parts.iter().map(|part| part.1))),
        count => format!("{} × {count}", role.noun(plan)),
    };
    let way = match (role, joint_axis) {
        _ if !role.has_two_ways() => return name,
        (_, JointAxis::Turn) => "turn",
        (Role::Fingers(_), _) => "drop",
        (Role::Carriage(_, CarriagePart::MovableWire | CarriagePart::Sector), JointAxis::Lift) => "lift",
        _ => "slide",
    };
    format!("{name}: {way}")
}

/// As `0, 2–4`.
fn in_runs(cages: impl Iterator<Item = usize>) -> String {
    let mut cages: Vec<usize> = cages.collect();
    cages.sort_unstable();
    let written = |run: &[usize]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    cages.chunk_by(|one, next| one + 1 == *next).map(written).collect::<Vec<_>>().join(", ")
}
