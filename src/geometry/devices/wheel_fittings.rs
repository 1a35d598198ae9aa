//! What every kind of gear on the floor has in common: its joints, its wedge, and finding room beside it.

use glam::DVec2;

use crate::geometry::rigid::travel::Travel;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Joint, Model, Pose, TimedTravel};
use crate::plan::dimensions::{DROP, FACE, PITCH, pitch_radius, polar, tip_radius, tooth_angle};
use crate::plan::file::Alloy;
use crate::plan::floor::{Stack, StackKind};
use crate::plan::{BridgeId, JointAxis, Plan, Role, SpiralPart, StackId};

/// From the bottom of a pinion's ring, when it has sunk, to the two faces of the wedge that it sinks onto.
pub const PINION_WEDGE: Heights = [0.04, 0.22];

pub fn alloy(stack: &Stack) -> Metal {
    if stack.metal == Alloy::Brass { Metal::Brass } else { Metal::Bronze }
}

/// How far a bridge's pinions have risen, in the cage of the body that follows it.
pub fn rising(plan: &Plan, bridge: BridgeId) -> TimedTravel {
    let lifter = Travel::Of(Role::Lifter(bridge), None, JointAxis::Lift);
    let Some(spiral) = plan.floor.bridges[bridge].spiral else { return lifter.into() };
    let place = Travel::at(Role::Spiral(spiral, SpiralPart::Shaft), 0, JointAxis::Turn);
    lifter.and(Travel::CutByCage(place.into(), plan.floor.spirals[spiral].shelves.clone().into())).into()
}

pub fn gear_joints(plan: &Plan, id: StackId) -> Vec<Joint> {
    let stack = &plan.floor.stacks[id];
    let hand = f64::from(stack.hand.sign());
    let turning = Joint::new(JointAxis::Turn, Role::Gear(id), hand * tooth_angle(stack.teeth)).round_in(stack.teeth);
    match stack.kind {
        // A rack is the rim of a wheel whose centre lies far behind it.
        StackKind::Racks => vec![Joint::new(JointAxis::Slide, Role::Gear(id), -hand * PITCH)],
        StackKind::Pinions(bridge) => {
            let sunk = -DROP * f64::from(plan.floor.bridges[bridge].full_height());
            vec![turning, rising(plan, bridge).by(JointAxis::Lift, DROP).from(sunk)]
        }
        _ => vec![turning],
    }
}

/// A gear that has turned through so many teeth, with its bridge at `height`.
pub fn gear_pose(joints: &[Joint], teeth: f64, height: u8) -> Pose {
    Pose::of(joints, 0, &|joint, _| if joint.joint_axis == JointAxis::Lift { height.into() } else { teeth })
}

/// The floor that is taken, so that small parts can find a clear side of their wheel.
pub struct TakenFloor(Vec<Footprint>);

impl TakenFloor {
    pub fn round<'a>(model: &Model, stacks: impl Iterator<Item = &'a Stack>) -> Self {
        let gears = stacks.filter(|stack| stack.kind != StackKind::Racks);
        let gears = gears.map(Self::under);
        let carriages = model.bodies.iter().flat_map(|body| {
            let pieces = model.shapes[body.shape].pieces.iter();
            let poses = || body.poses.iter().copied().chain([Pose::REST]);
            pieces.flat_map(move |piece| poses().map(|pose| piece.room(&body.place(0, pose))))
        });
        Self(gears.chain(carriages).collect())
    }

    pub fn under(stack: &Stack) -> Footprint {
        Footprint::of(&Form::post(stack.at, tip_radius(stack.teeth), [0.0; 2]))
    }

    pub fn keep(&mut self, patches: impl IntoIterator<Item = Footprint>) {
        self.0.extend(patches);
    }

    /// Takes the first of `bearings` at which there is room between two distances from a wheel, or else the least tight.
    pub fn take(&mut self, wheel: DVec2, reach: [f64; 2], radius: f64, bearings: impl Iterator<Item = f64>) -> f64 {
        /// A gap that is as good as any wider one.
        const ROOMY: f64 = 0.06;
        /// Anything further from a patch than this cannot be in its way.
        const NEAR: f64 = 4.0;
        let patch =
            |bearing: f64| Footprint { core: reach.map(|far| wheel + polar(bearing, far)).into(), radius, y: [0.0; 2] };
        let is_within = |taken: &Footprint, at: DVec2, distance: f64| {
            taken.core.iter().any(|end| end.distance_squared(at) < (taken.radius + distance).powi(2))
        };
        let nearby: Vec<&Footprint> = self.0.iter().filter(|taken| is_within(taken, wheel, reach[0] + NEAR)).collect();
        let mut best = 0.0;
        let mut widest = f64::MIN;
        for bearing in bearings {
            let patch = patch(bearing);
            let near = nearby.iter().filter(|taken| is_within(taken, patch.core[0], NEAR));
            let gap = near.map(|taken| taken.gap(&patch)).fold(ROOMY, f64::min);
            if gap > widest {
                best = bearing;
                widest = gap;
            }
            if gap == ROOMY {
                break;
            }
        }
        self.0.push(patch(best));
        best
    }
}

/// The bearing of a gap between teeth, counted from the one just past `bearing`.
pub fn gap(stack: &Stack, ring: usize, bearing: f64, gap: i32) -> f64 {
    let tooth = tooth_angle(stack.teeth);
    let phase = stack.rings[ring].phase;
    phase + (((bearing - phase) / tooth).round() + 0.5 + f64::from(gap)) * tooth
}

pub fn wedge(stack: &Stack, back: f64, y: Heights) -> Piece {
    let outline = [(-0.08, 0.035), (0.16, 0.12_f64.min(back / 2.5)), (back, 0.12_f64.min(back / 2.5))];
    let at = |(x, z): (f64, f64)| [z, -z].map(|z| DVec2::new(pitch_radius(stack.teeth) + x, z));
    Form::outline(outline.into_iter().flat_map(at), y).of(Metal::DarkSteel)
}

/// The ring that a stack's wedges enter. Of a pinion's, it is the last whose wedge no other would strike as they rise.
pub fn locked_ring(plan: &Plan, id: StackId) -> usize {
    let rings = &plan.floor.stacks[id].rings;
    let lift =
        plan.floor.bridge_of(id).map_or(0.0, |bridge| DROP * f64::from(plan.floor.bridges[bridge].full_height()));
    let strikes = |other: usize, ring: usize| {
        let below = (rings[ring].level - rings[other].level).rem_euclid(plan.floor.cage.drawn_pitch());
        below > FACE / 2.0 && below < lift + FACE - PINION_WEDGE[0]
    };
    let is_clear = |&ring: &usize| !(0..rings.len()).any(|other| strikes(other, ring));
    (0..rings.len()).rfind(is_clear).unwrap_or(rings.len() - 1)
}
