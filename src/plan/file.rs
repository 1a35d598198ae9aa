//! A plan as it is written in RON. docs/plans.md is the reference.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 2;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename = "Plan")]
pub struct PlanFile {
    pub version: u32,
    pub name: String,
    #[serde(default)]
    pub about: String,
    /// A built-in plan that supplies whatever this one leaves out.
    pub like: Option<String>,
    /// Axes of that plan to leave out, with their bridges.
    #[serde(default)]
    pub without: Vec<String>,
    pub figures: Option<usize>,
    pub carriage: Option<CarriageKind>,
    pub timing: Option<Timing>,
    pub store: Option<StoreFile>,
    pub furniture: Option<Furniture>,
    /// The height of a cage, in inches.
    pub cage: Option<f64>,
    pub frame: Option<Frame>,
    /// On a Difference Engine: the table's axis, then each order of differences.
    pub differences: Option<Vec<String>>,
    #[serde(default)]
    pub axes: Vec<AxisFile>,
    #[serde(default)]
    pub bridges: Vec<BridgeFile>,
    #[serde(default)]
    pub levers: Vec<LeverFile>,
    /// Names that stand for several in a vertical's lists.
    #[serde(default)]
    pub groups: BTreeMap<String, Vec<String>>,
    #[serde(default)]
    pub calls: BTreeMap<Call, String>,
    #[serde(default)]
    pub choices: BTreeMap<String, Vec<TurnFile>>,
    #[serde(default)]
    pub barrels: Vec<BarrelFile>,
    #[serde(default)]
    pub origins: Vec<Attribution>,
    #[serde(default)]
    pub views: BTreeMap<PlannedView, ViewFile>,
}

/// A viewpoint that a plan can move to where nothing is in the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum PlannedView {
    Engine,
    Store,
    Column,
    Racks,
    Mill,
    Carriage,
    Cage,
    Wires,
    Barrels,
}

impl PlannedView {
    pub fn name(self) -> &'static str {
        match self {
            Self::Engine => "engine",
            Self::Store => "store",
            Self::Column => "column",
            Self::Racks => "racks",
            Self::Mill => "mill",
            Self::Carriage => "carriage",
            Self::Cage => "cage",
            Self::Wires => "wires",
            Self::Barrels => "barrels",
        }
    }
}

/// In degrees.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ViewFile {
    pub bearing: f64,
    pub tilt: f64,
}

/// From the most certain to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Provenance {
    His,
    Inferred,
    Ours,
}

/// What a plan says of some of its parts.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attribution {
    /// Assemblies, or kinds of part.
    pub parts: Vec<String>,
    pub origin: Provenance,
    pub why: String,
}

/// How carries are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum CarriageKind {
    /// All at once, through a chain of wires.
    Anticipating,
    /// One cage after another, by arms set in a spiral.
    Sequential,
}

impl CarriageKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Anticipating => "anticipating",
            Self::Sequential => "sequential",
        }
    }
}

/// The units of time in each part of a cycle. Giving off always takes nine.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Timing {
    pub unit_seconds: f64,
    pub order: u8,
    pub gear: u8,
    pub carriage: u8,
    pub lock: u8,
    /// Whether the spiral arms always go right round, or only while a warning stands.
    #[serde(default)]
    pub whole_sweep: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoreFile {
    /// The axis whose wheels the racks mesh with.
    pub racks_on: String,
    /// How far to the right of that axis the first column stands.
    pub first: f64,
    /// The distance between columns, in teeth of the rack.
    pub spacing: u8,
    pub pinion: u8,
    /// Between the pitch lines of racks that have teeth on both edges.
    pub width: Option<f64>,
    /// Whether every second ten columns stand behind such racks.
    #[serde(default)]
    pub both_sides: bool,
}

pub type Spot = (f64, f64);

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Furniture {
    pub readers: Option<Spot>,
    pub printer: Option<Spot>,
    pub plotter: Option<Spot>,
    pub bell: Option<Spot>,
    pub levers: Option<Spot>,
    /// The left end of the row of selector arms, under the bed.
    pub arms: Option<Spot>,
    #[serde(default)]
    pub pillars: Vec<Spot>,
}

/// What holds a machine up.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Frame {
    pub style: FrameStyle,
    /// A plate lies under one cage in so many.
    pub plates: usize,
    pub index: IndexStyle,
    pub pillars: PillarStyle,
}

impl Default for Frame {
    fn default() -> Self {
        Self { style: FrameStyle::Hall, plates: 2, index: IndexStyle::Shield, pillars: PillarStyle::Cast }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum FrameStyle {
    /// An iron bed on piers and girders, with cast standards on it.
    Hall,
    /// Two tall end frames and the rails between them, as Difference Engine No. 2 has.
    Underframe,
    /// Turned pillars on a wooden plinth, with the crank on top, as the portion of No. 1 has. It stands on a cabinet.
    Plinth,
}

/// The pillars round a tall mill, in a `Hall`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum PillarStyle {
    /// Square, and of painted iron.
    Cast,
    /// Round, and of bright steel, so that they hide less.
    Turned,
}

/// What a figure is read through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum IndexStyle {
    /// A window in a shield, which hides the numerals on each side.
    Shield,
    /// An open bracket.
    Bracket,
    /// A dial of ten large numerals, which stands before its wheel and is geared to it.
    Dial,
}

#[derive(Clone, Debug, Deserialize)]
pub enum Site {
    At(f64, f64),
    /// From another axis: a bearing in degrees and a distance in inches.
    From(String, f64, f64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Level {
    Low,
    #[default]
    High,
}

/// Which way a wheel turns, seen from above, as its figures rise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Hand {
    #[default]
    Clockwise,
    Anticlockwise,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Alloy {
    #[default]
    Brass,
    GunMetal,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AxisFile {
    pub name: String,
    #[serde(default)]
    pub about: String,
    pub site: Site,
    /// Given only for plain wheels.
    pub teeth: Option<u8>,
    /// Whether plain wheels turn on for ever, with no stops and no fingers.
    #[serde(default)]
    pub endless: bool,
    /// The teeth of figure wheels, if not thirty.
    pub wheel: Option<u8>,
    pub figures: Option<usize>,
    /// Whether it has one more cage above those.
    #[serde(default)]
    pub spare: bool,
    /// Whether each cage has a second wheel above the first.
    #[serde(default)]
    pub two_sets: bool,
    #[serde(default)]
    pub sign: bool,
    #[serde(default)]
    pub level: Level,
    #[serde(default)]
    pub hand: Hand,
    #[serde(default)]
    pub metal: Alloy,
    /// The bearing of the index that the figures are read against.
    pub facing: Option<f64>,
    /// The bearing of the carriage, if the axis has one.
    pub carriage: Option<f64>,
    /// The axis whose units receive the carry out of the top.
    pub carries_onto: Option<String>,
    #[serde(default)]
    pub counters: Vec<CounterFile>,
}

/// A sector that turns the units wheel of an axis on by a fixed number of teeth.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CounterFile {
    pub name: String,
    pub teeth: u8,
    pub bearing: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum BridgeKind {
    /// Each cage to the same cage.
    #[default]
    Level,
    /// Each cage to the one above, by long pinions.
    Step,
    /// As `Step`, with one more shaft that takes the top cage to the bottom.
    Ring,
    /// The top cage to the bottom cage, or any cage to any others, by one tall shaft.
    Cross,
    /// Sector wheels, which keep the number that passes and can give it back.
    Sector,
}

/// Which side of the line between two axes the pinions stand on, looking along it from above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BridgeFile {
    pub name: String,
    pub from: String,
    pub to: String,
    pub pinions: Vec<u8>,
    pub side: Side,
    #[serde(default)]
    pub kind: BridgeKind,
    /// The bearing of the first of two pinions from its axis.
    pub toward: Option<f64>,
    /// For `Cross`: the cage that it takes, and those that it gives to.
    pub cages: Option<(CageFile, Vec<CageFile>)>,
    pub second: Option<SecondFile>,
    pub spiral: Option<SpiralFile>,
}

/// From 0 at the units, or from −1 at the top.
pub type CageFile = i32;

/// What a bridge's pinions gear when they are raised twice as far. What is left out is as at the first height.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SecondFile {
    pub name: String,
    pub from: Option<String>,
    pub to: Option<String>,
    pub kind: Option<BridgeKind>,
}

/// A shaft with a shelf in each cage, which lifts only some of a bridge's pinions.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpiralFile {
    pub site: Site,
    pub lifts: SpiralPattern,
}

/// Which cages a spiral lifts after it has been turned so many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum SpiralPattern {
    /// That many, from the units up.
    Below,
    /// All the others.
    From,
    /// At first all, and then each group of so many by itself.
    Groups(usize),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LeverFile {
    pub name: String,
    #[serde(default)]
    pub about: String,
}

/// What can set a barrel going: a kind of card, or the crank of an engine that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Call {
    Number,
    Load,
    LoadPrimed,
    Store,
    StorePrimed,
    Add,
    Subtract,
    Multiply,
    Divide,
    StepUp,
    StepDown,
    SetCounter,
    NextColumn,
    Crank,
}

#[derive(Clone, Debug, Deserialize)]
pub enum FeelerFile {
    Up(String),
    RunUp(String),
    Minus(String),
    Unlike(String, String),
    Zero(String),
    Units(String, u8),
    Top(String, u8),
    Shows(String, CageFile, u8),
    /// The spiral of this bridge is at its last place.
    Turned(String),
    Not(Box<FeelerFile>),
}

#[derive(Clone, Debug, Deserialize)]
pub enum TurnFile {
    If(Vec<FeelerFile>, String),
    Go(String),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BarrelFile {
    pub name: String,
    /// A `direct` barrel has its place by the frame.
    #[serde(default)]
    pub at: Spot,
    /// Drawn as a stack of cams rather than as a studded drum.
    #[serde(default)]
    pub cams: bool,
    /// Whether it stands among the axes, with rods down to the bank, and not in the bank itself.
    #[serde(default)]
    pub on_the_bed: bool,
    /// Its verticals follow each other in a fixed order, so its cams can work the axes with no bank between.
    #[serde(default)]
    pub direct: bool,
    pub working: Option<WorkingFile>,
    pub verticals: Vec<VerticalFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum LongMethod {
    Multiplication,
    Division,
}

/// Where a barrel's work can be read, to write it out as on paper.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WorkingFile {
    pub of: LongMethod,
    pub total: Vec<String>,
    pub high_half: Option<String>,
    pub figure: Vec<String>,
    pub scale: Option<String>,
    pub next_figure: Vec<String>,
}

/// One row of studs. Each name in a list is one stud.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct VerticalFile {
    pub at: String,
    pub does: String,
    pub give: Vec<String>,
    pub read: Vec<String>,
    pub gear: Vec<String>,
    pub half: Vec<String>,
    pub retain: bool,
    pub add: Vec<String>,
    pub subtract: Vec<String>,
    pub up: Vec<String>,
    pub down: Vec<String>,
    pub minus: Vec<String>,
    pub count: Vec<String>,
    pub turn: Vec<String>,
    pub release: Vec<String>,
    pub raise: Vec<String>,
    pub drop: Vec<String>,
    pub print: Vec<String>,
    pub ring: bool,
    /// Empty means the next vertical.
    pub then: Vec<TurnFile>,
}
