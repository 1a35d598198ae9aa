//! The shape and the place of every part, generated from the plan.

pub mod audit;
mod axes;
pub mod carriage;
pub mod controls;
pub mod effort;
pub mod footprint;
pub mod form;
mod framing;
mod naming;
pub mod outputs;
pub mod readers;
#[cfg(test)]
mod tests;

use std::ops::Range;

use footprint::{Bounds, Footprint, bounds, box_corners};
use form::Piece;
use glam::{DAffine3, DQuat, DVec2, DVec3};

use crate::deck::Chain;
use crate::plan::dimensions::{CAGE, DROP, PITCH, part_of_turn, radians, tooth_angle};
use crate::plan::floor::StackKind;
use crate::plan::{Plan, StackId};

/// The top of the bed that everything stands on. Cage 0 begins at height 0.
pub const BED: f64 = -1.6;
pub const GROUND: f64 = -17.0;
pub const LOCK_TRAVEL: f64 = 0.24;
pub const FINGER_TRAVEL: f64 = 0.17;

/// What a body is, and so which part of the engine's state poses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Gear(StackId),
    Spindle(StackId),
    Fingers(StackId),
    Lock(StackId),
    Index(StackId),
    Pawl(StackId),
    NamePlate(StackId),
    Carriage(usize, carriage::Part),
    Barrel(usize),
    StudLever {
        barrel: usize,
        row: usize,
    },
    BarrelPinion(usize),
    BarrelStand(usize),
    Lever(usize),
    LeverStand,
    Prism(Chain),
    Needles(Chain),
    ReaderStand(Chain),
    Output(outputs::Part),
    MainShaft,
    /// Rides on a cam of the main shaft; the number says which.
    Follower(usize),
    Pillar,
    RackGuide,
    /// The bed, the plinth and the like, through which shafts pass.
    Base,
    TopPlate,
}

/// How far a body has moved from rest, in its own frame: about y, along y, and along x.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub turn: f64,
    pub lift: f64,
    pub slide: f64,
}

impl Pose {
    pub const REST: Self = Self { turn: 0.0, lift: 0.0, slide: 0.0 };

    pub fn turned(turn: f64) -> Self {
        Self { turn, ..Self::REST }
    }

    pub fn lifted(lift: f64) -> Self {
        Self { lift, ..Self::REST }
    }

    pub fn slid(slide: f64) -> Self {
        Self { slide, ..Self::REST }
    }

    /// A gear that stands at `tooth`, and `beyond` it by a part of a tooth, with its bridge at `height`.
    pub fn of_gear(plan: &Plan, stack: StackId, tooth: i32, beyond: f64, height: u8) -> Self {
        let whole = &plan.floor.stacks[stack];
        let hand = f64::from(whole.hand.sign());
        let turn = hand * (radians(part_of_turn(tooth, whole.teeth)) + beyond * tooth_angle(whole.teeth));
        match whole.kind {
            // A rack is the rim of a wheel whose centre lies far behind it.
            StackKind::Racks => Self::slid(-hand * (f64::from(tooth) + beyond) * PITCH),
            StackKind::Pinions(bridge) => {
                let sunk = plan.floor.bridges[bridge].full_height() - height;
                Self { turn, lift: -DROP * f64::from(sunk), slide: 0.0 }
            }
            _ => Self::turned(turn),
        }
    }
}

/// Lettering on a body, reading along its x and facing its +z.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    /// The middle of its left end.
    pub at: DVec3,
    pub height: f64,
    pub metal: form::Metal,
}

/// The width of a letter, as a part of a label's height.
pub const LETTER_WIDTH: f64 = 0.52;

/// A rigid part. One that is repeated up an axis stands once in each of its `cages`.
#[derive(Clone, Debug)]
pub struct Body {
    pub role: Role,
    pub shape: usize,
    pub at: DVec3,
    pub attitude: DQuat,
    pub cages: Option<Range<usize>>,
    /// The poses, besides rest, between which it moves.
    pub travel: Vec<Pose>,
    pub labels: Vec<Label>,
}

impl Body {
    pub fn place(&self, cage: usize, pose: Pose) -> DAffine3 {
        let moved = self.attitude * DVec3::new(pose.slide, pose.lift, 0.0);
        let at = self.at + moved + DVec3::Y * (cage as f64 * CAGE);
        DAffine3::from_rotation_translation(self.attitude * clockwise(pose.turn), at)
    }

    pub fn copies(&self) -> Range<usize> {
        self.cages.clone().unwrap_or(0..1)
    }

    fn facing(&mut self, bearing: f64) -> &mut Self {
        self.attitude = clockwise(bearing);
        self
    }

    fn in_cages(&mut self, cages: Range<usize>) -> &mut Self {
        self.cages = Some(cages);
        self
    }

    fn moving(&mut self, travel: impl IntoIterator<Item = Pose>) -> &mut Self {
        self.travel.extend(travel);
        self
    }
}

pub fn clockwise(bearing: f64) -> DQuat {
    DQuat::from_rotation_y(-bearing)
}

fn raised(at: DVec2, y: f64) -> DVec3 {
    DVec3::new(at.x, y, at.y)
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub pieces: Vec<Piece>,
    pub bounds: Bounds,
}

#[derive(Clone, Debug, Default)]
pub struct Bodies {
    pub shapes: Vec<Shape>,
    pub bodies: Vec<Body>,
}

impl Bodies {
    pub fn of(plan: &Plan) -> Self {
        let mut all = Self::default();
        let tallest = plan.floor.stacks.iter().map(|stack| stack.cages.end).max().unwrap_or(0);
        let top = tallest as f64 * CAGE + 1.5;
        carriage::add(&mut all, plan, top);
        axes::add(&mut all, plan, top);
        controls::add(&mut all, plan);
        readers::add(&mut all, plan);
        outputs::add(&mut all, plan);
        framing::add(&mut all, plan, top);
        all
    }

    fn add(&mut self, role: Role, at: DVec3, pieces: Vec<Piece>) -> &mut Body {
        let corners = pieces.iter().flat_map(|piece| <[DVec3; 2]>::from(Footprint::of(&piece.form).corners()));
        self.shapes.push(Shape { bounds: bounds(corners), pieces });
        let (shape, attitude) = (self.shapes.len() - 1, DQuat::IDENTITY);
        self.bodies.push_mut(Body { role, shape, at, attitude, cages: None, travel: Vec::new(), labels: Vec::new() })
    }

    /// The box round a body at rest, in those of its cages that are in `cages`.
    pub fn bounds_of(&self, body: &Body, cages: Range<usize>) -> Bounds {
        let ends = [cages.start, cages.end.saturating_sub(1)].map(|cage| body.place(cage, Pose::REST));
        let corners = box_corners(self.shapes[body.shape].bounds);
        bounds(ends.iter().flat_map(|place| corners.map(|corner| place.transform_point3(corner))))
    }

    pub fn bounds(&self, wanted: impl Fn(&Body) -> bool) -> Bounds {
        let each = self.bodies.iter().filter(|body| wanted(body));
        bounds(each.flat_map(|body| <[DVec3; 2]>::from(self.bounds_of(body, body.copies()))))
    }
}

/// The height at which a stack's shaft ends: in the top plate, unless the stack is a short one.
fn shaft_top(plan: &Plan, stack: StackId, top: f64) -> f64 {
    let whole = &plan.floor.stacks[stack];
    let short = whole.has_figures() && whole.figures() < plan.size.figures;
    if short { whole.cages.end as f64 * CAGE + 1.5 } else { top + 0.6 }
}
