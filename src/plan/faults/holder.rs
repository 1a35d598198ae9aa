//! The metal that holds a part still against a spring or a weight. Without it the part moves when it should not.

use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::plan::barrels::{Feeler, Stud};
use crate::plan::drive::Cam;
use crate::plan::{
    ArmId, BarrelId, CarriageId, CarriagePart, ColumnId, DecimalPlace, FeelerId, Member, OrderId, Plan, Role, SpiralId,
    SpiralPart,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// A feeler's nose, its rods, or the lever that it rests on. They keep a spring from sliding its bar.
    Nose(FeelerId),
    /// A feeler's bar, whose hooks hold selector arms.
    FeelerBar(FeelerId),
    /// A needle's bar, whose hooks hold the arms of a call.
    NeedleBar(Chain, Hole),
    /// An arm's stop, which holds the arms after it once it has fallen. The first arm of a choice also gives its name
    /// to the bar that holds them all.
    ArmBars(ArmId),
    /// They hold the arms of every vertical but the one that the barrel shows.
    Latches(BarrelId),
    /// One lifts the arms that have fallen, and one draws the feelers' noses out of their notches.
    ArmBails,
    /// It holds up the keys that lie across it.
    SelectorBar(DecimalPlace, u8),
    /// By these a key rests on its three selector bars.
    KeyTeeth(ColumnId),
    /// The bar that keeps a carriage's movable wires out of the crowns' notches.
    Keeper(CarriageId),
    /// It holds a spiral against its spring.
    Detent(SpiralId),
    /// It holds the jump lever in a conditional jump, unless the run-up lever is up.
    JumpBolt,
    /// Two catches hold back the gatherer of `retain`: one until the card has that hole, and one until a stud orders it.
    RetainHole,
    RetainOrder(OrderId),
}

impl Holder {
    /// All that go when a part, or one of its members, is taken out.
    pub fn lost_with(member: Option<Member>, role: Role, plan: &Plan) -> Vec<Self> {
        let nose_of = |feeler: Feeler| {
            let bar = plan.linkage.feelers.position(|&own| own == feeler);
            bar.map(Self::Nose).into_iter().collect()
        };
        let holder = match (member, role) {
            (None, Role::Lever(lever)) => return nose_of(Feeler::Up(lever)),
            (None, Role::Carriage(carriage, CarriagePart::RunUp)) => return nose_of(Feeler::RunUp(carriage)),
            (None, Role::FeelerBar(bar)) => Self::FeelerBar(bar),
            (Some(_), Role::FeelerBar(bar)) if !matches!(plan.linkage.feelers[bar], Feeler::Unlike(..)) => {
                Self::Nose(bar)
            }
            (Some(Member::Slide), Role::Needle(chain, hole)) if trips_arms(chain, hole, plan) => {
                Self::NeedleBar(chain, hole)
            }
            (Some(Member::Slide), Role::SelectorArm(arm)) => Self::ArmBars(arm),
            (Some(Member::Latch), Role::Barrel(barrel) | Role::BarrelStand(barrel)) if !plan.is_direct() => {
                Self::Latches(barrel)
            }
            (Some(Member::Bail), Role::Cam(Cam::Advance)) => Self::ArmBails,
            (None, Role::SelectorBar(place, figure)) => Self::SelectorBar(place, figure),
            (Some(Member::Nose), Role::Key(column)) => Self::KeyTeeth(column),
            (Some(Member::Bar), Role::Carriage(carriage, CarriagePart::MovableWire)) => Self::Keeper(carriage),
            (None, Role::Spiral(spiral, SpiralPart::Detent)) => Self::Detent(spiral),
            (None | Some(Member::Notch), Role::Spiral(spiral, SpiralPart::Shaft)) => {
                return nose_of(Feeler::Turned(spiral));
            }
            (Some(Member::Catch), Role::JumpLever) => Self::JumpBolt,
            (Some(Member::Catch), Role::Needle(Chain::Variable, code::RETAIN)) => Self::RetainHole,
            (None, Role::Catch(order)) if plan.linkage.orders[order].stud == Stud::Retain => Self::RetainOrder(order),
            _ => return Vec::new(),
        };
        vec![holder]
    }
}

fn trips_arms(chain: Chain, hole: Hole, plan: &Plan) -> bool {
    let mut trips = plan.linkage.trips[chain as usize].iter();
    trips.any(|trip| trip.needle == hole || trip.shifted.is_some_and(|(needle, _)| needle == hole))
}
