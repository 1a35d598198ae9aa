//! How a part stands, in a sentence.

use crate::mechanism::Inspect;
use crate::mechanism::control::barrels::Barrel;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::floor::StackKind;
use crate::plan::{JointAxis, Plan, Role, SpiralPart};

pub fn state(plan: &Plan, now: &Snapshot, role: Role, cage: usize) -> Option<String> {
    let either = |so: bool, yes: &str, no: &str| Some(if so { yes } else { no }.to_owned());
    match role {
        Role::Gear(stack) => {
            let whole = &plan.floor.stacks[stack];
            let tooth = now.tooth(stack, cage);
            let slack = now.slack(stack, cage);
            let stands = match whole.kind {
                StackKind::Pinions(bridge) => {
                    either(now.is_in_gear(bridge, cage), "It is in gear", "It is out of gear")?
                }
                StackKind::Counter(_) => {
                    let is_down = now.travel(Role::Fingers(stack), 0, JointAxis::Lift) > 0.0;
                    either(is_down, "It is in gear", "It is out of gear")?
                }
                StackKind::Central if whole.is_endless => format!("It has turned on to its tooth {tooth}"),
                StackKind::Racks | StackKind::Central => format!("It stands {tooth} teeth from home"),
                _ if cage == whole.figures() => either(
                    tooth % 2 == 1,
                    "It is the sign wheel, and shows minus",
                    "It is the sign wheel, and shows plus",
                )?,
                _ => format!(
                    "It shows {}, and is {}",
                    tooth % 10,
                    if now.all::<crate::Axis>()[stack].is_locked() { "locked" } else { "unlocked" }
                ),
            };
            Some(if slack == 0.0 {
                format!("{stands}.")
            } else {
                format!("{stands}, {:.2} of a tooth out of true.", slack.abs())
            })
        }
        Role::Spiral(_, SpiralPart::Shaft) => Some(match now.travel(role, 0, JointAxis::Turn) {
            0.0 => "It is at its first place.".into(),
            1.0 => "It has been turned once.".into(),
            places => format!("It has been turned {places} times."),
        }),
        Role::Barrel(barrel) => Some(match now.all::<Barrel>()[barrel].vertical() {
            Some(vertical) => format!("It stands at “{}”.", plan.barrels[barrel].verticals[vertical].label),
            None => "It is at rest.".into(),
        }),
        Role::Prism(chain) if plan.mill.is_some() => {
            Some(format!("Cards of its chain that have gone by: {}.", now.cards_passed(chain)))
        }
        _ => now.state(role, cage).map(Into::into),
    }
}
