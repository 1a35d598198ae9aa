//! Any moving part, found by the name that the window gives it: `fixed wire of tail, cage 1`, `rod for lock of head`.

use std::ops::Range;

use super::control_fault::control_parts;
use super::holder::Holder;
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::input::nearest;
use crate::plan::barrels::Stud;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::floor::WheelSet;
use crate::plan::{BarrelId, CarriageKind, CarriagePart, Member, OutputPart, Plan, Role, SpiralPart};

/// A part, or some of the metal that works it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedPiece {
    pub member: Option<Member>,
    pub role: Role,
    /// With none, it is meant in every cage.
    pub cage: Option<usize>,
}

impl NamedPiece {
    /// All that have a name. If none has, it gives a hint.
    pub fn find(name: &str, plan: &Plan) -> Result<Vec<Self>, String> {
        let (noun, cage) = match name.rsplit_once(", cage ") {
            Some((noun, cage)) => {
                (noun, Some(cage.trim().parse().map_err(|_| "a cage is a number, from 0 at the units")?))
            }
            None => (name, None),
        };
        let prefixed = |member: Member| Some((Some(member), noun.strip_prefix(member.noun())?.strip_prefix(" for ")?));
        let readings: Vec<_> = [(None, noun)].into_iter().chain(Member::ALL.into_iter().filter_map(prefixed)).collect();
        let roles = moving_roles(plan);
        // Two kinds of member may share a word, as racks that slide and racks that turn do.
        for alike in readings.chunk_by(|one, other| one.1 == other.1) {
            let noun = alike[0].1;
            let is_member = alike[0].0.is_some();
            let is_meant = |role: &&Role| {
                bare_name(**role, plan) == noun && (is_member || !matches!(role, Role::Store | Role::BarrelStand(_)))
            };
            let pieces = |&role: &Role| alike.iter().map(move |&(member, _)| Self { member, role, cage });
            let found: Vec<Self> = roles.iter().filter(is_meant).flat_map(pieces).collect();
            let Some(first) = found.first() else { continue };
            if first.member == Some(Member::Bracket) {
                return Err("a bracket does not move, and cannot be taken out".into());
            }
            let cages = first.role.cages(plan);
            if cage.is_some_and(|cage| !cages.contains(&cage)) {
                return Err(format!("its cages are {} to {}", cages.start, cages.end - 1));
            }
            return Ok(found);
        }
        Err(nearest(readings[readings.len() - 1].1, roles.iter().map(|&role| bare_name(role, plan))))
    }

    pub fn name(self, plan: &Plan) -> String {
        let member = self.member.map(|member| format!("{} for ", member.noun()));
        let cage = self.cage.map(|cage| format!(", cage {cage}"));
        member.unwrap_or_default() + &bare_name(self.role, plan) + &cage.unwrap_or_default()
    }

    pub fn cages(self, plan: &Plan) -> Range<usize> {
        // An upright shaft or bar has the name of the lowest cage, but serves them all.
        let serves_all = matches!((self.member, self.role), (Some(Member::Spindle | Member::Bar), Role::Carriage(..)));
        self.cage.filter(|_| !serves_all).map_or_else(|| self.role.cages(plan), |cage| cage..cage + 1)
    }

    /// The parts that do nothing without it, though they are still there.
    pub fn idles(self, plan: &Plan) -> Vec<(Role, usize)> {
        let whole = |role: Role| role.cages(plan).map(move |cage| (role, cage));
        let levers =
            |barrel: BarrelId| plan.barrels[barrel].rows.keys().map(move |row| (Role::StudLever { barrel, row }, 0));
        match (self.member, self.role) {
            // Each name covers some of what calls for the counters' racks.
            (Some(Member::Nose | Member::Catch), Role::JumpLever) => {
                Chain::ALL.into_iter().flat_map(|chain| whole(Role::JumpCounter(chain))).collect()
            }
            // Its shelves go with it.
            (None, Role::Spiral(spiral, SpiralPart::Shaft)) => {
                vec![(Role::Lifter(plan.floor.spirals[spiral].bridge), 0)]
            }
            _ if !Holder::lost_with(self.member, self.role, plan).is_empty() => Vec::new(),
            // It only follows the lever, to draw the jump lever's bolt aside.
            (Some(Member::Nose), Role::Lever(_)) => Vec::new(),
            (Some(Member::Notch), Role::Carriage(_, CarriagePart::Arm)) => vec![(Role::Clutch(Camshaft::Sweep), 0)],
            // On a direct drive these serve only the bell: the one lets its arms go, and the other calls its cams.
            (Some(_), Role::Cam(Cam::Advance)) if plan.is_direct() => {
                plan.choosing_arms().into_iter().map(|arm| (Role::SelectorArm(arm), 0)).collect()
            }
            (Some(_), Role::Clutch(Camshaft::Cycle)) if plan.is_direct() => vec![(Role::Output(OutputPart::Hammer), 0)],
            // With no ink, the type leaves no mark.
            (_, role @ Role::Output(OutputPart::LineShaft | OutputPart::Inker)) => {
                vec![(role, 0), (Role::Output(OutputPart::TypeBar), 0)]
            }
            (None, Role::Spindle(stack)) => {
                let mut gears: Vec<_> = whole(Role::Gear(stack)).collect();
                if let WheelSet::Lower { upper } = plan.floor.stacks[stack].set {
                    gears.extend(whole(Role::Gear(upper)));
                }
                gears
            }
            (Some(Member::Shelf | Member::Tappet), role @ Role::Gear(_)) => {
                self.cages(plan).map(|cage| (role, cage)).collect()
            }
            // One shaft turns the fingers of both sets.
            (Some(_), Role::Fingers(stack)) if let WheelSet::Lower { upper } = plan.floor.stacks[stack].set => {
                whole(self.role).chain(whole(Role::Fingers(upper))).collect()
            }
            (_, Role::Crank | Role::MainShaft) => vec![(Role::Clutch(Camshaft::Cycle), 0)],
            (_, Role::Camshaft(shaft)) => vec![(Role::Clutch(shaft), 0)],
            (None, Role::Barrel(_)) if plan.is_direct() => vec![(Role::Clutch(Camshaft::Cycle), 0)],
            (Some(Member::Drum), Role::Barrel(barrel)) => {
                let sectors =
                    plan.linkage.sectors.keys().filter(|&sector| plan.linkage.sectors[sector].barrel == barrel);
                sectors.map(|sector| (Role::ReducingSector(sector), 0)).collect()
            }
            (_, Role::Barrel(barrel) | Role::BarrelPinion(barrel) | Role::BarrelStand(barrel)) => {
                levers(barrel).collect()
            }
            (_, Role::Store) => plan.floor.columns().keys().map(|column| (Role::Key(column), 0)).collect(),
            // The one bar that moves the cards on is the operation reader's.
            (Some(_), Role::Prism(Chain::Operation)) => Chain::ALL.map(|chain| (Role::Prism(chain), 0)).into(),
            (Some(_), Role::Prism(chain)) => {
                let figures = code::figures(chain, plan.size.figures).filter(|_| chain == Chain::Number);
                figures
                    .flat_map(|file| (0..code::ROWS).map(move |row| (Role::Needle(chain, code::at(file, row)), 0)))
                    .collect()
            }
            (Some(Member::Rack), Role::Needle(chain, hole)) => {
                (hole.row..code::ROWS).map(|row| (Role::Needle(chain, code::at(hole.file, row)), 0)).collect()
            }
            // A wheel turns as well as ever without what takes its figure elsewhere.
            (Some(Member::Notch | Member::Dial), Role::Gear(_)) => Vec::new(),
            (Some(_), Role::Gear(axis)) if plan.printed().contains(&axis) => {
                self.cages(plan).map(|cage| (Role::TypeWheel(axis), cage)).collect()
            }
            (Some(_), Role::Gear(_)) | (None, _) => Vec::new(),
            (Some(_), role) => self.cages(plan).map(|cage| (role, cage)).collect(),
        }
    }
}

/// Its name without a cage.
fn bare_name(role: Role, plan: &Plan) -> String {
    if role.number().is_some() { role.name(plan, 0) } else { role.noun(plan) }
}

impl Role {
    /// Whether it holds others back, and has a fault of its own that leaves it at rest and holding them: `lever:`,
    /// `feeler:`, `selector:` or `catch:retain`.
    pub(super) fn has_a_fault_that_only_idles(self, plan: &Plan) -> bool {
        match self {
            Self::Lever(_) | Self::FeelerBar(_) | Self::SelectorBar(..) => true,
            Self::Catch(order) => plan.linkage.orders[order].stud == Stud::Retain,
            _ => false,
        }
    }

    /// The cages in which there is one of it, or else only 0.
    pub fn cages(self, plan: &Plan) -> Range<usize> {
        use CarriagePart::*;
        match self {
            Self::Gear(stack) | Self::Fingers(stack) | Self::Lock(stack) | Self::TypeWheel(stack) => {
                plan.floor.stacks[stack].cages.clone()
            }
            Self::Carriage(carriage, Warning | MovableWire | FixedWire | Sector | Arm) => {
                plan.floor.stacks[plan.floor.carriages[carriage].axis].cages.clone()
            }
            Self::JumpCounter(_) => 0..code::COUNT_FIGURES.into(),
            _ => 0..1,
        }
    }
}

/// Every part that can move.
pub fn moving_roles(plan: &Plan) -> Vec<Role> {
    use CarriagePart::*;
    let floor = &plan.floor;
    let mut roles: Vec<Role> = control_parts(plan).into_iter().filter(|part| part.1 == 0).map(|part| part.0).collect();
    for (id, stack) in floor.stacks.iter_enumerated() {
        roles.push(Role::Gear(id));
        if floor.axis_of(id) == id {
            roles.push(Role::Spindle(id));
        }
        if !stack.is_endless {
            roles.push(Role::Fingers(id));
        }
        roles.push(Role::Lock(id));
    }
    roles.extend(floor.bridges.keys().map(Role::Lifter));
    for spiral in floor.spirals.keys() {
        roles.extend(SpiralPart::ALL.map(|part| Role::Spiral(spiral, part)));
    }
    for (id, carriage) in floor.carriages.iter_enumerated() {
        let own = if plan.carriage == CarriageKind::Sequential { Arm } else { MovableWire };
        let parts = [Warning, Post, FixedWire, Sector, RunUp, own].into_iter().chain(carriage.onto.map(|_| Link));
        roles.extend(parts.map(|part| Role::Carriage(id, part)));
    }
    for order in &plan.linkage.orders {
        match order.stud {
            Stud::Pawl { axis, .. } if !roles.contains(&Role::Pawl(axis)) => roles.push(Role::Pawl(axis)),
            _ => {}
        }
    }
    for (barrel, whole) in plan.barrels.iter_enumerated() {
        roles.extend([Role::Barrel(barrel), Role::BarrelPinion(barrel), Role::BarrelStand(barrel)]);
        roles.extend(whole.rows.keys().map(|row| Role::StudLever { barrel, row }));
    }
    roles.extend(plan.levers.keys().map(Role::Lever));
    roles.extend([Role::Crank, Role::MainShaft]);
    roles.extend(Camshaft::ALL.map(Role::Camshaft));
    roles.extend([OutputPart::TypeBar, OutputPart::Hammer].map(Role::Output));
    if plan.is_direct() && !plan.printed().is_empty() {
        roles.extend([OutputPart::LineShaft, OutputPart::Inker].map(Role::Output));
    }
    if plan.mill.is_some() {
        roles.extend(Chain::ALL.into_iter().flat_map(|chain| [Role::Prism(chain), Role::NeedleHead(chain)]));
        roles.extend([Role::Store, Role::Output(OutputPart::Gantry), Role::Output(OutputPart::Pen)]);
    }
    roles
}
