//! How a part stands, in a sentence.

use crate::geometry::Role;
use crate::geometry::carriage::Part;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::Plan;
use crate::plan::floor::StackKind;

pub fn state(plan: &Plan, now: &Snapshot, role: Role, cage: usize) -> Option<String> {
    let either = |so: bool, yes: &str, no: &str| Some(if so { yes } else { no }.to_owned());
    match role {
        Role::Gear(stack) => {
            let (whole, tooth, slack) = (&plan.floor.stacks[stack], now.tooth(stack, cage), now.slack(stack, cage));
            let stands = match whole.kind {
                StackKind::Pinions(bridge) => {
                    either(now.lifts[bridge].height > 0, "It is in gear", "It is out of gear")?
                }
                StackKind::Racks | StackKind::Central => format!("It stands {tooth} teeth from home"),
                _ if cage == whole.figures() => either(
                    tooth % 2 == 1,
                    "It is the sign wheel, and shows minus",
                    "It is the sign wheel, and shows plus",
                )?,
                _ => format!(
                    "It shows {}, and is {}",
                    tooth % 10,
                    if now.axes[stack].unlocked { "unlocked" } else { "locked" }
                ),
            };
            Some(if slack == 0.0 {
                format!("{stands}.")
            } else {
                format!("{stands}, {:.2} of a tooth out of true.", slack.abs())
            })
        }
        Role::Lock(stack) => either(now.axes[stack].unlocked, "It is withdrawn.", "It is holding its wheel."),
        Role::Lever(lever) => either(now.levers[lever].up, "It is up.", "It is down."),
        Role::Barrel(barrel) => Some(match now.barrels[barrel].vertical {
            Some(vertical) => format!("It stands at “{}”.", plan.barrels[barrel].verticals[vertical].label),
            None => "It is at rest.".into(),
        }),
        Role::Prism(chain) => Some(format!("{} cards of its chain have gone by.", now.prisms[chain as usize].card)),
        Role::Carriage(carriage, part) => {
            let parts = now.cages[carriage][cage];
            match part {
                Part::Warning => either(parts.warning.set, "It is set: a carry is owed.", "It is not set."),
                Part::MovableWire => either(parts.movable_wire.in_line, "It is in line.", "It is out of line."),
                Part::FixedWire => either(parts.fixed_wire.lifted, "It is lifted.", "It is down."),
                Part::Sector => either(parts.sector.in_gear, "It is in gear.", "It is out of gear."),
                Part::RunUp => either(now.carriages[carriage].ran_up, "It is thrown.", "It is down."),
                _ => None,
            }
        }
        _ => None,
    }
}
