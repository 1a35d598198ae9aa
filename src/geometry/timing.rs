//! When things move: the orders that call for them, and the beats of the cams that do the work.

use super::rigid::travel::Travel;
use super::{TickPhase, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::drive::{Cam, Camshaft, Profiles, Stroke};
use crate::plan::floor::WheelSet;
use crate::plan::{CarriageId, JointAxis, OrderId, Plan, Role, Sense, StackId};

/// The orders of some kind.
pub fn orders(plan: &Plan, is_wanted: impl Fn(Stud) -> bool) -> Vec<OrderId> {
    plan.linkage.orders.keys().filter(|&order| is_wanted(plan.linkage.orders[order].stud)).collect()
}

/// Whether the catch of any of these orders is in.
pub fn caught(orders: &[OrderId]) -> Travel {
    let each = |&order: &OrderId| Travel::of(Role::Catch(order));
    if let [order] = orders { each(order) } else { Travel::most(orders.iter().map(each)) }
}

pub fn gives(plan: &Plan, stack: StackId) -> Vec<OrderId> {
    let is_column = plan.floor.is_in_store(stack) && plan.floor.stacks[stack].has_figures();
    orders(plan, |stud| stud == Stud::Give(stack) || (is_column && stud == Stud::GiveColumn))
}

/// The orders that drop and turn the shaft of an axis, for either of its sets.
pub fn turns_shaft(plan: &Plan, axis: StackId) -> Vec<OrderId> {
    let mut found = gives(plan, axis);
    if let WheelSet::Lower { upper } = plan.floor.stacks[axis].set {
        found.extend(gives(plan, upper));
    }
    found
}

pub fn carries(plan: &Plan, carriage: CarriageId, senses: &[Sense]) -> Vec<OrderId> {
    orders(plan, |stud| matches!(stud, Stud::Carry(own, sense) if own == carriage && senses.contains(&sense)))
}

/// The orders that withdraw a stack's lock: any that concerns it, or a bridge that touches it.
pub fn unlocks(plan: &Plan, stack: StackId) -> Vec<OrderId> {
    let floor = &plan.floor;
    let on_racks = floor.store.as_ref().is_some_and(|store| store.fixed.rings.iter().any(|ring| ring.0 == stack));
    orders(plan, |stud| match stud {
        Stud::GearColumn | Stud::Retain => on_racks || plan.floor.is_in_store(stack),
        Stud::GiveColumn => plan.floor.is_in_store(stack),
        _ => stud.unlocks(floor, stack),
    })
}

/// A height for each step of a camshaft, from what is lifted at that step.
fn cut(plan: &Plan, shaft: Camshaft, mut height: impl FnMut(Option<(Cam, Stroke)>) -> u8) -> Travel {
    let lobes = &Profiles::cut(plan.timing).lobes[shaft as usize];
    Travel::at(Role::Camshaft(shaft), 0, JointAxis::Turn).cut(lobes.iter().map(|&lobe| height(lobe)))
}

/// What one cam pushes out and another pushes back, on one camshaft.
pub fn held(plan: &Plan, [out, back]: [Cam; 2]) -> Travel {
    let mut is_out = false;
    let height = |lobe: Option<(Cam, Stroke)>| {
        is_out = lobe.map_or(is_out, |(cam, _)| cam == out || (is_out && cam != back));
        is_out.into()
    };
    cut(plan, out.shaft(), height).and(Travel::Fitted(Role::Cam(out)))
}

/// Where a working bar is, if its catch is in: out from one beat until another pushes it back. It is not known here for
/// what is not a plain stroke, or is put back by the other camshaft alone.
pub fn pushed_out(plan: &Plan, beat: Beat, back: &[Beat]) -> Option<Travel> {
    let out = match back.last() {
        _ if beat.is_toothed() => return None,
        None => beat.repeated(plan).travel,
        Some(last) if last.cam().shaft() != beat.cam().shaft() => return None,
        Some(_) if beat == Beat::Last => at_last_lobe(plan).and(Travel::Fitted(Role::Cam(Cam::Turn))),
        Some(last) => held(plan, [beat.cam(), last.cam()]),
    };
    Some(if back.contains(&Beat::Free) { out.and(has_been_freed(plan).inverted()) } else { out })
}

/// Whether the carriage's camshaft has begun its turn in this cycle.
fn has_been_freed(plan: &Plan) -> Travel {
    let clutch = Role::Clutch(Camshaft::Carriage);
    let steps = Profiles::cut(plan.timing).lobes[Camshaft::Carriage as usize].len();
    let is_turning =
        Travel::at(Role::Camshaft(Camshaft::Carriage), 0, JointAxis::Turn).cut((1..=steps).map(|step| step < steps));
    let has_turned = Travel::of(clutch).inverted().and(Travel::Fitted(clutch));
    let carrying = caught(&orders(plan, |stud| matches!(stud, Stud::Carry(..))));
    carrying.and(Travel::most([is_turning, has_turned])).and(Travel::Fitted(Role::Cam(Cam::Free)))
}

/// The step of the cycle at which its camshaft waits for the carriage's.
pub fn at_last_lobe(plan: &Plan) -> Travel {
    cut(plan, Camshaft::Cycle, |lobe| (lobe == Some((Cam::Turn, Stroke::Turn(1)))).into())
}

/// How many of the nine teeth of giving off are still to come, from when the locks are withdrawn.
pub fn teeth_to_come(plan: &Plan) -> Travel {
    let mut left = 0;
    cut(plan, Camshaft::Cycle, |lobe| {
        left = match lobe {
            Some((_, Stroke::Unlock)) => 9,
            Some((_, Stroke::Turn(figure))) => figure - 1,
            _ => left,
        };
        left
    })
}

/// What one disc of the cam stack does. A cam that has several things to do in its tick has a disc for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Beat {
    /// Brings down the needles.
    Press,
    /// Turns the reducing sectors for a card.
    Call,
    /// Presses a barrel against its levers.
    Order,
    Gear,
    Unlock,
    /// Nine teeth of giving off, and an idle tenth.
    Turn,
    /// The same as one stroke in nine steps, for sliding racks.
    Rack,
    /// The last of the nine: it pushes the pawls, and couples the carriage's camshaft.
    Last,
    Lock,
    Ungear,
    /// Draws the barrels back.
    Withdraw,
    /// Lifts the selector arms that are down.
    Flick,
    /// Turns the reducing sectors between verticals.
    Step,
    /// Moves the cards on.
    Feed,
    Free,
    Lift,
    Carry,
    Lower,
    Reset,
    Sweep,
    Wind,
}

impl Beat {
    pub fn cam(self) -> Cam {
        match self {
            Self::Press | Self::Call | Self::Order => Cam::Order,
            Self::Gear => Cam::Gear,
            Self::Unlock => Cam::Unlock,
            Self::Turn | Self::Rack | Self::Last => Cam::Turn,
            Self::Lock => Cam::Lock,
            Self::Ungear => Cam::Ungear,
            Self::Withdraw | Self::Flick | Self::Step | Self::Feed => Cam::Advance,
            Self::Free => Cam::Free,
            Self::Lift => Cam::Lift,
            Self::Carry => Cam::Carry,
            Self::Lower => Cam::Lower,
            Self::Reset => Cam::Reset,
            Self::Sweep => Cam::Sweep,
            Self::Wind => Cam::Wind,
        }
    }

    /// Whether it has teeth and turns a spindle, where the others have a lobe and push a rod.
    pub fn is_toothed(self) -> bool {
        matches!(self, Self::Call | Self::Turn | Self::Step)
    }

    /// The beat that repeats it, while its own camshaft stands.
    pub fn repeat(self, plan: &Plan) -> Option<Self> {
        match self {
            Self::Carry if plan.carriage == crate::plan::CarriageKind::Sequential => Some(Self::Sweep),
            Self::Feed => Some(Self::Wind),
            _ => None,
        }
    }

    /// That of its follower.
    pub fn movement(self, plan: &Plan) -> TimedTravel {
        let lifted = Travel::of(Role::Cam(self.cam()));
        match self {
            Self::Press | Self::Withdraw => lifted.during(TickPhase::First),
            Self::Order => lifted.during(TickPhase::Outer),
            Self::Flick => lifted.during(TickPhase::Flick),
            Self::Call | Self::Step => lifted.during(TickPhase::Round).round_in(1),
            Self::Feed | Self::Wind | Self::Sweep => lifted.during(TickPhase::Pulse),
            Self::Carry if self.repeat(plan).is_some() => lifted.during(TickPhase::Pulse),
            Self::Last => lifted.and(at_last_lobe(plan)).into(),
            Self::Turn => {
                let mut given = 0;
                let teeth = cut(plan, Camshaft::Cycle, |lobe| {
                    given = lobe
                        .map_or(given, |(_, stroke)| if let Stroke::Turn(figure) = stroke { 10 - figure } else { 0 });
                    given
                });
                TimedTravel::from(teeth.and(Travel::Fitted(Role::Cam(Cam::Turn)).times(10.0))).round_in(10)
            }
            Self::Rack => Self::Turn.movement(plan).travel.times(1.0 / 9.0).into(),
            _ => lifted.into(),
        }
    }

    /// That of whatever it and its repeat both push.
    pub fn repeated(self, plan: &Plan) -> TimedTravel {
        let own = self.movement(plan);
        let again = self.repeat(plan).map(|beat| beat.movement(plan).travel);
        TimedTravel { travel: Travel::most([own.travel.clone()].into_iter().chain(again)), ..own }
    }
}
