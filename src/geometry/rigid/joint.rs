//! How bodies move. Each joint follows the mechanism, so nothing moves here that has not moved there.

use glam::DVec3;

use super::travel::Travel;
use crate::index::index_type;
use crate::plan::{JointAxis, Role};

index_type!(BodyId);

/// One joint of one body, in one of its cages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JointId {
    pub body: BodyId,
    pub cage: usize,
    pub joint_axis: JointAxis,
}

impl JointId {
    pub fn in_cage(self, cage: usize) -> Self {
        Self { cage, ..self }
    }

    pub fn free_to(self, joint_axis: JointAxis) -> Self {
        Self { joint_axis, ..self }
    }
}

/// How far a body has moved from rest, in its own frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub turn: f64,
    pub shift: DVec3,
}

impl Pose {
    pub const REST: Self = Self { turn: 0.0, shift: DVec3::ZERO };

    pub fn turned(turn: f64) -> Self {
        Self::REST.and(JointAxis::Turn, turn)
    }

    pub fn lifted(lift: f64) -> Self {
        Self::REST.and(JointAxis::Lift, lift)
    }

    pub fn slid(slide: f64) -> Self {
        Self::REST.and(JointAxis::Slide, slide)
    }

    #[inline]
    pub fn and(mut self, joint_axis: JointAxis, by: f64) -> Self {
        match joint_axis {
            JointAxis::Turn => self.turn += by,
            JointAxis::Lift => self.shift.y += by,
            JointAxis::Slide => self.shift.x += by,
            JointAxis::Draw => self.shift.z += by,
        }
        self
    }

    /// Where some joints put a body in a cage. `travel` says how far a joint's motion has gone in a cage.
    #[inline]
    pub fn of(joints: &[Joint], cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> Self {
        joints.iter().fold(Self::REST, |pose, joint| {
            pose.and(joint.joint_axis, joint.offset + joint.stagger * cage as f64 + joint.rate * travel(joint, cage))
        })
    }
}

/// When in a tick a joint moves, so that parts that act in one tick are seen to act in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TickPhase {
    /// It never stops.
    Steady,
    Whole,
    First,
    /// It is done when a wheel has gone half a tooth.
    Early,
    Middle,
    /// It goes forward last, and comes back first.
    Outer,
    /// In each tick that drives it, it goes out and comes back.
    Pulse,
    /// The same, before all else.
    Flick,
    /// In each tick that drives it, it goes once round.
    Round,
}

impl TickPhase {
    /// The parts of a tick between which it goes forward.
    pub fn forward(self) -> [f64; 2] {
        match self {
            Self::Steady | Self::Round => [0.0, 1.0],
            Self::Whole => [0.0, 1.0 / 1.15],
            Self::First => [0.0, 0.25],
            Self::Early => [0.0, 0.5 / 1.15],
            Self::Middle => [0.25, 0.75],
            Self::Outer => [0.75, 1.0],
            Self::Pulse => [0.0, 0.6],
            Self::Flick => [0.0, 0.1],
        }
    }

    pub fn back(self) -> [f64; 2] {
        match self {
            Self::Outer => Self::First.forward(),
            Self::Pulse => [0.72, 1.0],
            Self::Flick => [0.1, 0.25],
            _ => self.forward(),
        }
    }

    /// Whether it is back where it began at the end of each tick.
    pub fn is_fleeting(self) -> bool {
        matches!(self, Self::Pulse | Self::Flick | Self::Round)
    }
}

/// A motion with its timing: what all the rods and cranks between two parts share.
#[derive(Clone, Debug)]
pub struct TimedTravel {
    pub travel: Travel,
    pub tick_phase: TickPhase,
    /// The travel in a whole turn, if it goes right round.
    pub period: Option<f64>,
    /// Whether it goes round one way only. Otherwise it takes the shorter.
    pub is_onward: bool,
    /// The furthest that it goes, if it does not go round.
    pub most: f64,
}

impl TimedTravel {
    pub fn round_in(self, period: impl Into<f64>) -> Self {
        Self { period: Some(period.into()), ..self }
    }

    pub fn during(self, tick_phase: TickPhase) -> Self {
        Self { tick_phase, ..self }
    }

    pub fn up_to(self, most: impl Into<f64>) -> Self {
        Self { most: most.into(), ..self }
    }

    pub fn by(&self, joint_axis: JointAxis, rate: f64) -> Joint {
        Joint { joint_axis, movement: self.clone(), rate, offset: 0.0, stagger: 0.0 }
    }
}

impl From<Travel> for TimedTravel {
    fn from(travel: Travel) -> Self {
        Self { travel, tick_phase: TickPhase::Whole, period: None, is_onward: false, most: 1.0 }
    }
}

impl Travel {
    pub fn during(self, tick_phase: TickPhase) -> TimedTravel {
        TimedTravel::from(self).during(tick_phase)
    }
}

/// One way in which a body is free to move, and what moves it so.
#[derive(Clone, Debug)]
pub struct Joint {
    pub joint_axis: JointAxis,
    pub movement: TimedTravel,
    /// Radians or inches for each tooth or stroke.
    pub rate: f64,
    pub offset: f64,
    /// Added to the offset for each cage.
    pub stagger: f64,
}

impl Joint {
    /// It follows a part in its own cage, in the same way as the part moves.
    pub fn new(joint_axis: JointAxis, driver: Role, rate: f64) -> Self {
        TimedTravel::from(Travel::Of(driver, None, joint_axis)).by(joint_axis, rate)
    }

    pub fn from(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    pub fn round_in(self, period: impl Into<f64>) -> Self {
        Self { movement: self.movement.round_in(period), ..self }
    }

    pub fn during(self, tick_phase: TickPhase) -> Self {
        Self { movement: self.movement.during(tick_phase), ..self }
    }
}
