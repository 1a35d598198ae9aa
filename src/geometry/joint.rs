//! How bodies move. Each joint follows the mechanism, so nothing moves here that has not moved there.

use glam::DVec3;

use super::motion::Motion;
use crate::plan::{Role, Way};

/// The ways in which a body can move, in its own frame: about y, and along y, x and z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Freedom {
    Turn,
    Lift,
    Slide,
    Draw,
}

impl From<Way> for Freedom {
    fn from(way: Way) -> Self {
        match way {
            Way::Turn => Self::Turn,
            Way::Lift => Self::Lift,
            Way::Slide => Self::Slide,
        }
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
        Self::REST.and(Freedom::Turn, turn)
    }

    pub fn lifted(lift: f64) -> Self {
        Self::REST.and(Freedom::Lift, lift)
    }

    pub fn slid(slide: f64) -> Self {
        Self::REST.and(Freedom::Slide, slide)
    }

    pub fn and(mut self, freedom: Freedom, by: f64) -> Self {
        *match freedom {
            Freedom::Turn => &mut self.turn,
            Freedom::Lift => &mut self.shift.y,
            Freedom::Slide => &mut self.shift.x,
            Freedom::Draw => &mut self.shift.z,
        } += by;
        self
    }

    /// Where some joints put a body in a cage. `travel` says how far a joint's motion has gone in a cage.
    pub fn of(joints: &[Joint], cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> Self {
        joints.iter().fold(Self::REST, |pose, joint| {
            pose.and(joint.freedom, joint.offset + joint.stagger * cage as f64 + joint.rate * travel(joint, cage))
        })
    }
}

/// When in a tick a joint moves, so that parts that act in one tick are seen to act in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spell {
    /// It never stops.
    Steady,
    Whole,
    First,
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

impl Spell {
    /// The parts of a tick between which it goes forward.
    pub fn forward(self) -> [f64; 2] {
        match self {
            Self::Steady | Self::Round => [0.0, 1.0],
            Self::Whole => [0.0, 1.0 / 1.15],
            Self::First => [0.0, 0.25],
            Self::Middle => [0.25, 0.75],
            Self::Outer => [0.75, 1.0],
            Self::Pulse => [0.0, 0.75],
            Self::Flick => [0.0, 0.1],
        }
    }

    pub fn back(self) -> [f64; 2] {
        match self {
            Self::Outer => Self::First.forward(),
            Self::Pulse => [0.75, 1.0],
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
pub struct Movement {
    pub motion: Motion,
    pub spell: Spell,
    /// The travel in a whole turn, if it goes right round.
    pub period: Option<f64>,
    /// Whether it goes round one way only. Otherwise it takes the shorter.
    pub is_onward: bool,
    /// The furthest that it goes, if it does not go round.
    pub most: f64,
}

impl Movement {
    pub fn round_in(self, period: impl Into<f64>) -> Self {
        Self { period: Some(period.into()), ..self }
    }

    pub fn during(self, spell: Spell) -> Self {
        Self { spell, ..self }
    }

    pub fn up_to(self, most: impl Into<f64>) -> Self {
        Self { most: most.into(), ..self }
    }

    pub fn by(&self, freedom: Freedom, rate: f64) -> Joint {
        Joint { freedom, movement: self.clone(), rate, offset: 0.0, stagger: 0.0 }
    }
}

impl From<Motion> for Movement {
    fn from(motion: Motion) -> Self {
        Self { motion, spell: Spell::Whole, period: None, is_onward: false, most: 1.0 }
    }
}

impl Motion {
    pub fn during(self, spell: Spell) -> Movement {
        Movement::from(self).during(spell)
    }
}

/// One way in which a body is free to move, and what moves it so.
#[derive(Clone, Debug)]
pub struct Joint {
    pub freedom: Freedom,
    pub movement: Movement,
    /// Radians or inches for each tooth or stroke.
    pub rate: f64,
    pub offset: f64,
    /// Added to the offset for each cage.
    pub stagger: f64,
}

impl Joint {
    /// It follows a part in its own cage, in the same way as the part moves.
    pub fn new(way: Way, driver: Role, rate: f64) -> Self {
        Movement::from(Motion::Of(driver, None, way)).by(way.into(), rate)
    }

    pub fn from(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    pub fn round_in(self, period: impl Into<f64>) -> Self {
        Self { movement: self.movement.round_in(period), ..self }
    }

    pub fn during(self, spell: Spell) -> Self {
        Self { movement: self.movement.during(spell), ..self }
    }
}
