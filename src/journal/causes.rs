//! Why a part is moving: the chain of parts from the main shaft to it.

use crate::geometry::Role;
use crate::geometry::carriage::Part;
use crate::mechanism::snapshot::Snapshot;
use crate::plan::Plan;
use crate::plan::barrels::Stud;
use crate::plan::floor::StackKind;

/// A part, by role and cage.
pub type Link = (Role, usize);

/// From the main shaft outward, ending with the part itself. Empty if nothing is working it.
pub fn chain(plan: &Plan, now: &Snapshot, role: Role, cage: usize) -> Vec<Link> {
    let ordered = |row: usize| {
        let barrel = now.orders.place.map(|place| place.barrel);
        barrel.into_iter().flat_map(move |barrel| {
            [(Role::MainShaft, 0), (Role::Barrel(barrel), 0), (Role::StudLever { barrel, row }, 0)]
        })
    };
    let pressed = now.orders.pressed.iter().filter(|_| !now.shaft.is_between_cycles());
    let by_stud = |test: &dyn Fn(usize, Stud) -> bool| {
        let row = pressed.clone().find(|(row, stud)| test(*row, *stud));
        let mut links: Vec<Link> = row.into_iter().flat_map(|(row, _)| ordered(*row).chain([(role, cage)])).collect();
        links.dedup();
        links
    };
    let turning = |stack: usize| {
        now.trains
            .moving
            .iter()
            .position(|driven| (now.trains.at(driven).stack, usize::from(driven.cage)) == (stack, cage))
    };
    let carried = |carriage: &usize| now.cages[*carriage][cage].sector.advanced.is_some();
    match role {
        Role::Gear(stack) => {
            match (turning(stack), plan.floor.carriage_of(stack).filter(carried), plan.floor.stacks[stack].kind) {
                (Some(index), ..) => {
                    let mut train: Vec<usize> =
                        std::iter::successors(Some(index), |&index| now.trains.driver_of(index)).collect();
                    train.reverse();
                    let (first, driver) = (&now.trains.moving[train[0]], now.trains.at(&now.trains.moving[train[0]]));
                    let row = now.trains.members[usize::from(first.member)].row;
                    let means = pressed.clone().find(|pressed| pressed.0 == row).and_then(|(_, stud)| match stud {
                        Stud::Give(stack) if plan.floor.stacks[*stack].has_figures() => {
                            Some((Role::Fingers(*stack), driver.cage))
                        }
                        Stud::Pawl { axis, cage: 0, .. } => Some((Role::Pawl(*axis), 0)),
                        _ => None,
                    });
                    let gears = train
                        .iter()
                        .map(|&index| now.trains.at(&now.trains.moving[index]))
                        .map(|at| (Role::Gear(at.stack), at.cage));
                    ordered(row).chain(means).chain(gears).collect()
                }
                (None, Some(carriage), _) => {
                    [chain(plan, now, Role::Carriage(carriage, Part::Sector), cage), vec![(role, cage)]].concat()
                }
                (None, None, StackKind::Pinions(bridge)) if now.lifts[bridge].height > 0 => {
                    by_stud(&|_, stud| matches!(stud, Stud::Gear(id, _) if id == bridge))
                }
                _ => Vec::new(),
            }
        }
        Role::Carriage(carriage, part) => {
            let lifted = lift(plan, now, carriage, part, cage);
            let engaged =
                pressed.clone().find(|(_, stud)| matches!(stud, Stud::Carry(engaged, _) if *engaged == carriage));
            engaged
                .filter(|_| !lifted.is_empty())
                .map(|(row, _)| ordered(*row).chain(lifted).collect())
                .unwrap_or_default()
        }
        Role::Fingers(stack) | Role::Spindle(stack) => by_stud(&|_, stud| stud == Stud::Give(stack)),
        Role::Pawl(stack) => by_stud(&|_, stud| matches!(stud, Stud::Pawl { axis, .. } if axis == stack)),
        Role::Lock(stack) if now.axes[stack].unlocked => {
            let member = now.trains.members.iter().find(|member| member.stack == stack);
            by_stud(&|row, stud| member.map_or(matches!(stud, Stud::Carry(..)), |member| member.row == row))
        }
        Role::Lever(lever) => by_stud(&|_, stud| matches!(stud, Stud::Lever(id, _) if id == lever)),
        Role::StudLever { barrel, row } if now.orders.place.is_some_and(|place| place.barrel == barrel) => {
            by_stud(&|pressed, _| pressed == row)
        }
        Role::Barrel(barrel) if now.barrels[barrel].vertical.is_some() => vec![(Role::MainShaft, 0), (role, 0)],
        Role::Prism(chain) | Role::Needles(chain) if now.reader.winding.cards[chain as usize] != 0 => {
            vec![(Role::MainShaft, 0), (role, 0)]
        }
        _ => Vec::new(),
    }
}

/// Down the wires to the warning lever that lifts them.
fn lift(plan: &Plan, now: &Snapshot, carriage: usize, part: Part, cage: usize) -> Vec<Link> {
    let parts = now.cages[carriage][cage];
    let below =
        || match (cage.checked_sub(1), plan.floor.carriages.iter().position(|other| other.onto == Some(carriage))) {
            (Some(cage), _) => lift(plan, now, carriage, Part::FixedWire, cage),
            (None, Some(tail)) => lift(plan, now, tail, Part::FixedWire, now.cages[tail].len() - 1),
            (None, None) => Vec::new(),
        };
    let mut links = match part {
        Part::Warning if parts.warning.set => vec![(Role::Gear(plan.floor.carriages[carriage].axis), cage)],
        Part::FixedWire if parts.fixed_wire.lifted => {
            lift(plan, now, carriage, if parts.warning.set { Part::Warning } else { Part::MovableWire }, cage)
        }
        Part::MovableWire if parts.movable_wire.lifted => below(),
        Part::MovableWire if parts.movable_wire.in_line => Vec::new(),
        Part::Sector if parts.sector.in_gear => below(),
        Part::Post if now.carriages[carriage].raised => Vec::new(),
        Part::Arm if now.carriages[carriage].arms > 0 => Vec::new(),
        _ => return Vec::new(),
    };
    links.push((Role::Carriage(carriage, part), cage));
    links
}
