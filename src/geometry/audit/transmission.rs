//! Proving each push from the solids. The pusher is stepped through its stroke, and the part that it pushes must
//! have to go the way, and as far, as it is drawn going.

use glam::{DAffine3, DVec3};

use super::sockets;
use super::survey::{GapGauge, TOUCH};
use super::teeth::{self, Teeth};
use crate::geometry::devices::readers::HEAD_TRAVEL;
use crate::geometry::rigid::push::{Fit, Hold, Push};
use crate::geometry::rigid::travel::SparsePose;
use crate::geometry::solids::piece::{Fitting, Piece};
use crate::geometry::solids::solid::{Solid, are_within, convex_parts, least_gap};
use crate::geometry::{Joint, JointId, Model};
use crate::plan::{Plan, Role};

/// The parts of a stroke at which it is measured.
const STEPS: [f64; 9] = [0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0];
/// In inches: the deepest that one face may be in another, and an overlap that proves that two are in each other's way.
const SUNK: f64 = 0.04;
const IN_THE_WAY: f64 = 0.004;
/// A part that stopped at this much of its stroke must still be in its pusher's way.
const SHORT: f64 = 0.75;
/// In inches: how far two that are joined may stray from each other, and the least stroke that counts.
const STRAY: f64 = 0.035;
const LEAST_STROKE: f64 = 0.01;

/// Why a push is not true, in words that come between the names of its two parts.
type Untruth = String;

/// Returns the reason, with the two parts' names, if a push is not true.
pub fn disprove(plan: &Plan, model: &Model, gauge: &GapGauge, push: &Push) -> Option<String> {
    let trial = Trial::of(model, gauge, push);
    let name = |joint_id: JointId| model.bodies[joint_id.body].name(plan, joint_id.cage);
    if let Err(why) = trial.prove() {
        return Some(format!("{} {why} {}", name(push.by), name(push.on)));
    }
    push.holds.iter().find_map(|hold| {
        let why = trial.prove_hold(hold).err()?;
        Some(format!("{} {why} {}", name(hold.holder), name(push.on)))
    })
}

/// One push, which can be posed at any part of each of its two strokes.
struct Trial<'a> {
    model: &'a Model,
    gauge: &'a GapGauge<'a>,
    push: &'a Push,
    strokes: [[f64; 2]; 2],
    standing: Vec<(&'a Joint, f64)>,
}

impl<'a> Trial<'a> {
    fn of(model: &'a Model, gauge: &'a GapGauge<'a>, push: &'a Push) -> Self {
        let joint = |joint_id: JointId| model.bodies.joint(joint_id);
        let whole = |joint_id: JointId| {
            let movement = &joint(joint_id).movement;
            let rest = movement.travel.read(joint_id.cage, &SparsePose::default());
            [rest, rest + movement.most]
        };
        let strokes = [0, 1].map(|side| push.strokes[side].unwrap_or_else(|| whole([push.by, push.on][side])));
        let given = push.standing.iter().map(|&(joint_id, travel)| (joint(joint_id), travel));
        let needed = push.needs.iter().map(|&joint_id| (joint(joint_id), whole(joint_id)[1]));
        Self { model, gauge, push, strokes, standing: given.chain(needed).collect() }
    }

    /// How far a joint has gone, when the pusher and the pushed have made these parts of their strokes.
    fn travel(&self, parts: [f64; 2], joint: &Joint, cage: usize) -> f64 {
        for (side, joint_id) in [self.push.by, self.push.on].into_iter().enumerate() {
            if std::ptr::eq(joint, self.model.bodies.joint(joint_id)) {
                let [from, to] = self.strokes[side];
                return from + (to - from) * parts[side];
            }
        }
        let standing = self.standing.iter().find(|(own, _)| std::ptr::eq(*own, joint));
        standing.map_or_else(|| joint.movement.travel.read(cage, &self.push.sparse_pose), |(_, travel)| *travel)
    }

    fn place(&self, joint_id: JointId, parts: [f64; 2]) -> DAffine3 {
        self.model.bodies.place(joint_id.body, joint_id.cage, &|joint, cage| self.travel(parts, joint, cage))
    }

    /// What takes each point of one side from where it starts to where it is at this part of the stroke.
    fn motion(&self, joint_id: JointId, part: f64) -> DAffine3 {
        self.place(joint_id, [part; 2]) * self.place(joint_id, [0.0; 2]).inverse()
    }

    /// The pieces of one side and of what is fixed to it, each with its body's place at the start.
    fn pieces(&self, joint_id: JointId) -> Vec<(&'a Piece, DAffine3)> {
        let mut pieces = Vec::new();
        for body in self.gauge.with_fixtures(joint_id.body) {
            let cage = if body == joint_id.body { joint_id.cage } else { 0 };
            let place = self.place(JointId { body, cage, ..joint_id }, [0.0; 2]);
            pieces.extend(self.model.shapes[self.model.bodies[body].shape].pieces.iter().map(|piece| (piece, place)));
        }
        pieces
    }

    fn gap(&self, parts: [f64; 2]) -> f64 {
        self.gauge.gap([self.push.by, self.push.on], &|joint, cage| self.travel(parts, joint, cage))
    }

    fn prove(&self) -> Result<(), Untruth> {
        match self.push.fit {
            Fit::Bearing => self.prove_faces(),
            Fit::Pinned => self.prove_joined(),
            Fit::Meshed => self.prove_teeth(),
        }
    }

    /// The faces never sink into each other, they touch at the end, and they would sink if the pushed part fell short.
    fn prove_faces(&self) -> Result<(), Untruth> {
        let deepest = STEPS.map(|part| -self.gap([part; 2])).into_iter().fold(f64::MIN, f64::max);
        if deepest > SUNK {
            return Err(format!("sinks {deepest:.2} inches into"));
        }
        let left = self.gap([1.0; 2]);
        if left > TOUCH {
            return Err(format!("stops {left:.2} inches short of"));
        }
        let is_in_the_way = |part: &f64| self.gap([*part, part.min(SHORT)]) < -IN_THE_WAY - deepest.max(0.0);
        if STEPS.iter().filter(|part| **part > SHORT).any(is_in_the_way) {
            return Ok(());
        }
        Err("touches, but does not drive,".into())
    }

    /// A pin stays in the middle of its eye; or else one is seated in the other, and there they move as one.
    fn prove_joined(&self) -> Result<(), Untruth> {
        let sides = [self.push.by, self.push.on].map(|joint_id| self.pieces(joint_id));
        let held = match pin_and_eye(&sides) {
            Some(middles) => vec![middles],
            None => {
                self.prove_seated(&sides)?;
                touching_corners(&sides)?.map(|corner| [corner; 2]).to_vec()
            }
        };
        let mut furthest = 0.0_f64;
        for part in STEPS {
            let [by, on] = [self.push.by, self.push.on].map(|joint_id| self.motion(joint_id, part));
            for &[one, other] in &held {
                let strayed = by.transform_point3(one).distance(on.transform_point3(other));
                if strayed > STRAY {
                    return Err(format!("strays {strayed:.2} inches from its joint with"));
                }
                furthest = furthest.max(on.transform_point3(other).distance(other));
            }
        }
        if furthest < LEAST_STROKE { Err("is joined to, but does not move,".into()) } else { Ok(()) }
    }

    fn prove_seated(&self, sides: &[Vec<(&Piece, DAffine3)>; 2]) -> Result<(), Untruth> {
        let pusher = &self.model.bodies[self.push.by.body];
        // A needle slides in its rod's socket as far as its head comes down.
        let is_needle = pusher.member.is_none() && matches!(pusher.role, Role::Needle(..));
        match sockets::too_deep(sides, if is_needle { HEAD_TRAVEL } else { 0.0 }) {
            Some(depth) => Err(format!("is buried {depth:.2} inches deep in its joint with")),
            None => Ok(()),
        }
    }

    fn prove_teeth(&self) -> Result<(), Untruth> {
        let [ones, others] = [self.push.by, self.push.on].map(|joint_id| {
            let pieces = self.pieces(joint_id);
            pieces.into_iter().filter_map(|(piece, place)| Teeth::of(piece, place)).collect::<Vec<_>>()
        });
        let motions = |part: f64| [self.push.by, self.push.on].map(|joint_id| self.motion(joint_id, part));
        match (ones.is_empty(), others.is_empty()) {
            (_, true) => self.prove_faces(),
            (false, false) => teeth::prove_rolling(&ones, &others, motions),
            (true, false) => {
                let pawl: Vec<Solid> =
                    self.pieces(self.push.by).into_iter().flat_map(|(piece, at)| convex_parts(piece, at)).collect();
                teeth::prove_pawl(&pawl, &others, motions)
            }
        }
    }

    /// Where it holds, the part cannot make its stroke; where it frees, the part can.
    fn prove_hold(&self, hold: &Hold) -> Result<(), Untruth> {
        let holder = self.model.bodies.joint(hold.holder);
        // The push may be the one that winds the part back, so its far end is whichever is not its rest.
        let moved = if self.strokes[1][0] == 0.0 { 1.0 } else { 0.0 };
        let gap = |held_at: f64, part: f64| {
            self.gauge.gap([hold.holder, self.push.on], &|joint, cage| {
                if std::ptr::eq(joint, holder) { held_at } else { self.travel([part; 2], joint, cage) }
            })
        };
        if gap(hold.holding, 1.0 - moved) < -SUNK || gap(hold.freeing, moved) < -SUNK {
            return Err("is buried in".into());
        }
        if gap(hold.holding, 0.5).min(gap(hold.holding, moved)) > -SUNK {
            return Err("does not hold".into());
        }
        Ok(())
    }
}

/// The middles of the pin and the eye that are nearest each other, the pusher's first.
fn pin_and_eye(sides: &[Vec<(&Piece, DAffine3)>; 2]) -> Option<[DVec3; 2]> {
    let middle = |(piece, place): &(&Piece, DAffine3)| {
        let (low, high) = piece.footprint().corners();
        place.transform_point3(low.midpoint(high))
    };
    let pairs = sides[0].iter().flat_map(|one| sides[1].iter().map(move |other| [one, other]));
    let is_joint = |pair: &[&(&Piece, DAffine3); 2]| {
        matches!(pair.map(|side| side.0.fitting), [Fitting::Pin, Fitting::Eye] | [Fitting::Eye, Fitting::Pin])
    };
    let middles = pairs.filter(is_joint).map(|pair| pair.map(middle));
    middles.min_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])))
}

/// Points round the place where two sides touch, far enough apart that any turn moves one of them.
fn touching_corners(sides: &[Vec<(&Piece, DAffine3)>; 2]) -> Result<[DVec3; 3], Untruth> {
    const APART: f64 = 0.3;
    let [ones, others] = sides
        .each_ref()
        .map(|side| side.iter().flat_map(|(piece, place)| convex_parts(piece, *place)).collect::<Vec<Solid>>());
    if !are_within(TOUCH, &ones, &others) {
        return Err(format!("is {:.2} inches from", least_gap(&ones, &others)));
    }
    let pairs = ones.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
    let (one, other) = pairs.min_by(|a, b| a.0.at_least(a.1).total_cmp(&b.0.at_least(b.1))).expect("they touch");
    let (low, high) = one.shared_box(other);
    Ok(DVec3::AXES.map(|axis| low.midpoint(high) + axis * APART))
}
