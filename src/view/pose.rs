//! From the engine's state to where each body is. Nothing moves here that has not moved there.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::ease;
use crate::deck::{Action, Deck};
use crate::geometry::carriage::{CarriageAxes, LIFT, Part, WIRE_TRAVEL};
use crate::geometry::controls::{PRESS, THROW, barrel_step};
use crate::geometry::outputs::{self, STRIKE};
use crate::geometry::readers::NEEDLE_TRAVEL;
use crate::geometry::{FINGER_TRAVEL, LOCK_TRAVEL, Pose, Role};
use crate::journal::chart::Mark;
use crate::journal::timeline::SnapshotPair;
use crate::mechanism::shaft::Stroke;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::Plan;
use crate::plan::barrels::Stud;
use crate::plan::dimensions::tooth_angle;
use crate::plan::floor::StackKind;

/// Poses the bodies of one engine at one instant.
pub struct Poser<'a> {
    pub plan: &'a Plan,
    pub deck: &'a Deck,
    pub pair: &'a SnapshotPair,
    /// Whether parts stop dead between ticks. At speed they would only judder.
    pub stopping: bool,
}

fn travel(so: bool, distance: f64) -> f64 {
    if so { distance } else { 0.0 }
}

impl Poser<'_> {
    pub fn part(&self) -> f64 {
        if self.stopping { ease(self.pair.part * 1.15) } else { self.pair.part }
    }

    pub fn pose(&self, role: Role, cage: usize) -> Pose {
        if let Role::BarrelPinion(barrel) = role {
            return Pose::of_barrel_pinion(&self.plan.barrels[barrel], self.pose(Role::Barrel(barrel), 0).turn);
        }
        // The main shaft alone never stops.
        let steady = matches!(role, Role::MainShaft | Role::Follower(_));
        let part = if steady { self.pair.part } else { self.part() };
        let (from, to) = (self.at(&self.pair.before, role, cage), self.at(&self.pair.after, role, cage));
        Pose {
            turn: from.turn + part * ((to.turn - from.turn + PI).rem_euclid(TAU) - PI),
            lift: from.lift + part * (to.lift - from.lift),
            slide: from.slide + part * (to.slide - from.slide),
        }
    }

    fn at(&self, now: &Snapshot, role: Role, cage: usize) -> Pose {
        let (plan, stroke) = (self.plan, now.shaft.stroke);
        let pressing = !matches!(stroke, Stroke::Order | Stroke::Advance);
        let pressed = |test: &dyn Fn(Stud) -> bool| pressing && now.orders.pressed.iter().any(|&(_, stud)| test(stud));
        let active = |barrel: usize| pressing && now.orders.place.is_some_and(|place| place.barrel == barrel);
        let card = now.reader.card.map(|card| &self.deck.cards[card].action);
        let shaft = TAU * now.shaft.revolution();
        match role {
            Role::Gear(stack) => {
                let height = match plan.floor.stacks[stack].kind {
                    StackKind::Pinions(bridge) => now.lifts[bridge].height,
                    _ => 0,
                };
                Pose::of_gear(plan, stack, now.tooth(stack, cage).into(), now.slack(stack, cage).into(), height)
            }
            Role::Fingers(stack) => {
                let whole = &plan.floor.stacks[stack];
                let turn =
                    -f64::from(whole.hand.sign()) * f64::from(now.axes[stack].fingers) * tooth_angle(whole.teeth);
                let giving =
                    matches!(stroke, Stroke::Unlock | Stroke::Turn(_)) && pressed(&|stud| stud == Stud::Give(stack));
                Pose { turn, lift: travel(giving, -FINGER_TRAVEL), slide: 0.0 }
            }
            Role::Lock(stack) => Pose::slid(travel(now.axes[stack].unlocked, LOCK_TRAVEL)),
            Role::Pawl(stack) => {
                let counting = pressed(&|stud| matches!(stud, Stud::Pawl { axis, .. } if axis == stack));
                Pose::slid(travel(counting && matches!(stroke, Stroke::Turn(1 | 2)), -0.2))
            }
            Role::Carriage(carriage, part) => self.in_carriage(now, carriage, part, cage),
            Role::Barrel(barrel) => {
                let turn = now.barrels[barrel].vertical.map_or(0, |vertical| vertical + 1) as f64
                    * barrel_step(&plan.barrels[barrel]);
                Pose { turn, lift: 0.0, slide: travel(active(barrel), PRESS) }
            }
            Role::StudLever { barrel, row } => {
                Pose::turned(travel(active(barrel) && now.orders.pressed.iter().any(|pressed| pressed.0 == row), THROW))
            }
            Role::Lever(lever) => Pose::turned(travel(now.levers[lever].up, 3.0 * THROW)),
            Role::Prism(chain) => Pose::turned(-FRAC_PI_2 * (now.prisms[chain as usize].card % 4) as f64),
            Role::Needles(chain) => {
                let reading = card.is_some_and(|card| card.chain() == Some(chain))
                    && !matches!(stroke, Stroke::Ungear | Stroke::Advance);
                Pose::lifted(travel(reading, -NEEDLE_TRAVEL))
            }
            Role::Output(part @ (outputs::Part::TypeBar | outputs::Part::Hammer)) => {
                let struck = match part {
                    outputs::Part::Hammer => card == Some(&Action::Bell) || pressed(&|stud| stud == Stud::Ring),
                    _ => card == Some(&Action::Print) || pressed(&|stud| matches!(stud, Stud::Print(_))),
                };
                Pose::slid(travel(struck && stroke == Stroke::Ungear, STRIKE))
            }
            Role::MainShaft => Pose::turned(shaft),
            Role::Follower(cam) => Pose::of_follower(cam, shaft),
            _ => Pose::REST,
        }
    }

    fn in_carriage(&self, now: &Snapshot, carriage: usize, part: Part, cage: usize) -> Pose {
        let (setting, whole, parts) =
            (CarriageAxes::of(self.plan, carriage), now.carriages[carriage], now.cages[carriage][cage]);
        let top_lifted = now.cages[carriage].last().is_some_and(|top| top.fixed_wire.lifted);
        match part {
            Part::Warning => {
                Pose { turn: travel(parts.warning.set, setting.warned()), lift: travel(whole.raised, LIFT), slide: 0.0 }
            }
            Part::Post => Pose::lifted(travel(whole.raised, LIFT)),
            Part::MovableWire => {
                let wire = parts.movable_wire;
                Pose { turn: 0.0, lift: travel(wire.lifted, LIFT), slide: travel(wire.in_line, -WIRE_TRAVEL) }
            }
            Part::FixedWire => Pose::lifted(travel(parts.fixed_wire.lifted, LIFT)),
            Part::Sector => {
                let turn = parts.sector.advanced.map_or(0.0, |sense| f64::from(sense.sign()) * setting.sector_step());
                Pose { turn, lift: travel(parts.sector.in_gear, LIFT), slide: 0.0 }
            }
            Part::Arm => Pose::turned(
                (whole.arms as f64 - cage as f64) * setting.arm_step() + 0.06 * setting.arm_step().signum(),
            ),
            Part::RunUp => Pose::lifted(travel(whole.ran_up, LIFT)),
            Part::Link => Pose::lifted(travel(top_lifted, LIFT)),
            Part::Fixed => Pose::REST,
        }
    }

    /// What a part of a carriage, or a stud's lever, is doing. Turning gears are known from their trains.
    pub fn mark(&self, role: Role, cage: usize) -> Option<Mark> {
        let now = &self.pair.after;
        let when = |so: bool, mark| so.then_some(mark);
        match role {
            Role::Carriage(carriage, part) => {
                let parts = now.cages[carriage][cage];
                match part {
                    Part::Warning => when(parts.warning.set, Mark::Warned),
                    Part::MovableWire => when(parts.movable_wire.in_line, Mark::InLine),
                    Part::FixedWire => when(parts.fixed_wire.lifted, Mark::Carried),
                    Part::Sector => when(parts.sector.in_gear, Mark::Carried),
                    Part::RunUp => when(now.carriages[carriage].ran_up, Mark::Carried),
                    _ => None,
                }
            }
            Role::Gear(stack) => {
                let carriage = self.plan.floor.carriage_of(stack)?;
                let advanced = |snapshot: &Snapshot| snapshot.cages[carriage][cage].sector.advanced.is_some();
                let fresh = !advanced(&self.pair.before) || self.plan.carriage == crate::CarriageKind::Anticipating;
                when(now.shaft.stroke == Stroke::Carry && advanced(now) && fresh, Mark::Carried)
            }
            Role::StudLever { .. } | Role::Lever(_) => when(self.at(now, role, cage).turn != 0.0, Mark::Turning),
            _ => None,
        }
    }
}
