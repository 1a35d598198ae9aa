//! How bodies move. Each joint follows a part of the mechanism, so nothing moves here that has not moved there.

use crate::plan::{Role, Way};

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

    /// Where some joints put a body in a cage. `travel` says how far a joint's driver in a cage has moved.
    pub fn of(joints: &[Joint], cage: usize, travel: &dyn Fn(&Joint, usize) -> f64) -> Self {
        let mut pose = Self::REST;
        for joint in joints {
            let travel = travel(joint, joint.cage.unwrap_or(cage));
            let moved = joint.offset + joint.stagger * cage as f64 + joint.rate * travel;
            *match joint.way {
                Way::Turn => &mut pose.turn,
                Way::Lift => &mut pose.lift,
                Way::Slide => &mut pose.slide,
            } += joint.eccentric.map_or(moved, |throw| -throw * moved.cos());
        }
        pose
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
    Last,
    /// It goes forward last, and comes back first.
    Outer,
}

/// One way in which a body is free to move, and the part whose travel moves it so.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub way: Way,
    pub driver: Role,
    /// The driver's cage, if that is not the body's own.
    pub cage: Option<usize>,
    /// Radians or inches for each tooth or stroke of the driver.
    pub rate: f64,
    pub offset: f64,
    /// Added to the offset for each cage.
    pub stagger: f64,
    /// The driver's travel in a whole turn, if it goes right round.
    pub period: Option<f64>,
    /// For a body that rides on an eccentric: its throw. The rate and offset then give the eccentric's angle.
    pub eccentric: Option<f64>,
    pub spell: Spell,
}

impl Joint {
    pub fn new(way: Way, driver: Role, rate: f64) -> Self {
        let spell = Spell::Whole;
        Self { way, driver, cage: None, rate, offset: 0.0, stagger: 0.0, period: None, eccentric: None, spell }
    }

    pub fn from(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    pub fn round_in(self, period: impl Into<f64>) -> Self {
        Self { period: Some(period.into()), ..self }
    }

    pub fn during(self, spell: Spell) -> Self {
        Self { spell, ..self }
    }
}
