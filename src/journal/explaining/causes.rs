//! Why a part is moving: the chain of parts from the crank to it. Every link is read from the parts' own state.

use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::mechanism::Inspect;
use crate::mechanism::calculating::trains::Pusher;
use crate::mechanism::control::reader::{Feed, Prism, Reader};
use crate::mechanism::snapshot::Snapshot;
use crate::plan::barrels::Stud;
use crate::plan::drive::{Cam, Stroke};
use crate::plan::floor::StackKind;
use crate::plan::{
    ArmId, BarrelId, BridgeId, CarriageId, CarriagePart, DecimalPlace, JointAxis, OrderId, OutputPart, Plan, Role,
    SpiralId, SpiralPart, StackId,
};

/// A part, by role and cage.
pub type CauseLink = (Role, usize);

/// From the crank outward, ending with the part itself. Empty if nothing is working it.
///
/// First comes the drive, to the cam that is acting. Then comes the control gear that gives that cam its hold.
pub fn chain(plan: &Plan, now: &Snapshot, role: Role, cage: usize) -> Vec<CauseLink> {
    let tracer = Tracer { plan, now };
    let mut links = match role {
        Role::MainShaft | Role::Crank if now.status().tick > 0 => vec![(Role::MainShaft, 0)],
        _ => tracer
            .control(role, cage)
            .map(|control| [tracer.drive(), control, vec![(role, cage)]].concat())
            .unwrap_or_default(),
    };
    links.dedup();
    links
}

struct Tracer<'a> {
    plan: &'a Plan,
    now: &'a Snapshot,
}

impl Tracer<'_> {
    fn has_moved(&self, (role, cage): CauseLink) -> bool {
        self.now.travel(role, cage, JointAxis::Slide) != 0.0
    }

    fn moved(&self, links: impl IntoIterator<Item = CauseLink>) -> Vec<CauseLink> {
        links.into_iter().filter(|&link| self.has_moved(link)).collect()
    }

    fn drive(&self) -> Vec<CauseLink> {
        let lifted = Cam::ALL.into_iter().find(|&cam| self.has_moved((Role::Cam(cam), 0)));
        let coupled =
            lifted.into_iter().flat_map(|cam| [Role::Clutch(cam.shaft()), Role::Camshaft(cam.shaft()), Role::Cam(cam)]);
        [Role::MainShaft].into_iter().chain(coupled).map(|role| (role, 0)).collect()
    }

    /// Those of these places whose needles are through the present card.
    fn needles(&self, holes: impl IntoIterator<Item = Hole>) -> Vec<CauseLink> {
        let Some((chain, _)) = self.now.kept::<Reader>().card else { return Vec::new() };
        let holes = holes.into_iter().filter(|hole| hole.file < code::files(chain, self.plan.size.figures));
        self.moved(holes.map(|hole| (Role::Needle(chain, hole), 0)))
    }

    /// What brought a barrel to its vertical: a needle or the feelers, the arms that fell, and their sectors.
    fn turning_of(&self, barrel: BarrelId) -> Vec<CauseLink> {
        let linkage = &self.plan.linkage;
        let mut fallen: Vec<ArmId> =
            linkage.arms.keys().filter(|&arm| self.has_moved((Role::SelectorArm(arm), 0))).collect();
        let is_of_a_choice = |arm: &ArmId| linkage.arms.iter().any(|other| other.lets_go.contains(arm));
        fallen.sort_by_key(|arm| (is_of_a_choice(arm), linkage.arms[*arm].lets_go.is_empty()));
        let trips = linkage.trips.iter().flatten().filter(|trip| fallen.iter().any(|arm| trip.arms.contains(arm)));
        let mut links = self.needles(trips.map(|trip| trip.needle));
        for &arm in &fallen {
            links.extend(linkage.arms[arm].notches.iter().map(|&(bar, _)| (Role::FeelerBar(bar), 0)));
            links.push((Role::SelectorArm(arm), 0));
        }
        let lugs = fallen.last().into_iter().flat_map(|&arm| &linkage.arms[arm].lugs);
        let own = lugs.filter(|&&sector| linkage.sectors[sector].barrel == barrel);
        [links, self.moved(own.map(|&sector| (Role::ReducingSector(sector), 0))), vec![(Role::Barrel(barrel), 0)]]
            .concat()
    }

    /// As far as an order's catch, and the key of the column if it is for the store.
    fn ordering(&self, order: OrderId) -> Option<Vec<CauseLink>> {
        let (barrel, row) = self.plan.barrels.iter_enumerated().find_map(|(barrel, whole)| {
            let row = whole.rows.position(|row| row.order == order)?;
            self.has_moved((Role::StudLever { barrel, row }, 0)).then_some((barrel, row))
        })?;
        let mut links = self.turning_of(barrel);
        links.extend(
            self.moved([Role::StudLever { barrel, row }, Role::Rod(order), Role::Catch(order)].map(|role| (role, 0))),
        );
        if matches!(self.plan.linkage.orders[order].stud, Stud::GiveColumn | Stud::GearColumn | Stud::Retain) {
            for place in DecimalPlace::ALL {
                links.extend(self.moved((0..code::ROWS).map(|figure| (Role::SelectorBar(place, figure), 0))));
            }
            links.extend(self.now.chosen_column().map(|column| (Role::Key(column), 0)));
        }
        Some(links)
    }

    fn caught(&self, is_it: impl Fn(Stud) -> bool) -> Option<Vec<CauseLink>> {
        self.ordering(self.now.orders().caught.iter().find(|(_, stud)| is_it(*stud))?.0)
    }

    /// What stands between the acting cam and a part, if anything is working it.
    fn control(&self, role: Role, cage: usize) -> Option<Vec<CauseLink>> {
        let floor = &self.plan.floor;
        let on_a_card =
            |holes: &[Hole]| Some(self.needles(holes.iter().copied())).filter(|needles| !needles.is_empty());
        match role {
            Role::Gear(stack) => self.gear(stack, cage),
            Role::Carriage(carriage, part) => {
                let catch = self.caught(|stud| matches!(stud, Stud::Carry(engaged, _) if engaged == carriage))?;
                Some([catch, self.lift(carriage, part, cage)?].concat())
            }
            Role::Fingers(stack) | Role::Spindle(stack) => {
                self.caught(|stud| matches!(stud, Stud::Give(own) if floor.axis_of(own) == floor.axis_of(stack)))
            }
            Role::Spiral(spiral, part) => self.spiral(spiral, part),
            Role::Pawl(stack) => self.caught(|stud| matches!(stud, Stud::Pawl { axis, .. } if axis == stack)),
            Role::Lock(stack) if self.has_moved((role, 0)) => self.caught(|stud| stud.unlocks(floor, stack)),
            Role::Lever(lever) => self.caught(|stud| matches!(stud, Stud::Lever(id, _) if id == lever)),
            Role::StudLever { barrel, .. } if self.has_moved((role, 0)) => Some(self.turning_of(barrel)),
            Role::Barrel(barrel) | Role::BarrelPinion(barrel) => {
                (self.now.travel(Role::Barrel(barrel), 0, JointAxis::Turn) != 0.0).then(|| self.turning_of(barrel))
            }
            Role::NeedleHead(_) | Role::Prism(_) if self.plan.mill.is_none() => None,
            Role::NeedleHead(_) => self.has_moved((role, 0)).then(Vec::new),
            Role::Prism(chain) => self.winding(chain),
            Role::Output(OutputPart::TypeBar) if self.has_moved((role, 0)) => {
                self.caught(|stud| matches!(stud, Stud::Print(_))).or_else(|| on_a_card(&[code::PRINT]))
            }
            Role::Output(OutputPart::Hammer) if self.has_moved((role, 0)) => {
                self.caught(|stud| stud == Stud::Ring).or_else(|| on_a_card(&[code::BELL]))
            }
            Role::Output(OutputPart::Gantry | OutputPart::Pen) if self.now.status().stroke == Stroke::Ungear => {
                on_a_card(&[code::DRAW, code::MOVE])
            }
            _ => None,
        }
    }

    fn winding(&self, chain: Chain) -> Option<Vec<CauseLink>> {
        let has_wound = self.now.status().stroke == Stroke::Advance && self.now.vertical().is_none();
        Some(match self.now.all::<Prism>()[chain as usize].fed_by.filter(|_| has_wound)? {
            Feed::Pawl => Vec::new(),
            Feed::Counter => vec![(Role::JumpLever, 0), (Role::JumpCounter(chain), 0)],
        })
    }

    fn gear(&self, stack: StackId, cage: usize) -> Option<Vec<CauseLink>> {
        let floor = &self.plan.floor;
        let moving = self.now.trains().moving();
        if let Some(last) = moving.iter().find(|driven| (driven.at.stack, driven.at.cage) == (stack, cage)) {
            let mut gears: Vec<_> = std::iter::successors(Some(last), |driven| moving.get(driven.driver?))
                .map(|driven| driven.at)
                .collect();
            gears.reverse();
            let train = &self.now.trains().trains[last.train];
            let first = gears[0];
            let pusher = match train.pusher {
                Pusher::Counter(counter) => vec![(Role::Gear(counter), 0)],
                Pusher::Fingers(_) => vec![(Role::Fingers(first.stack), first.cage)],
                Pusher::Pawl(_) => vec![(Role::Pawl(first.stack), 0)],
                Pusher::Needles if first.cage == floor.stacks[first.stack].figures() => self.needles([code::MINUS]),
                Pusher::Needles => {
                    let file = code::figures(self.now.kept::<Reader>().card?.0, self.plan.size.figures)
                        .nth_back(first.cage)?;
                    self.needles((1..code::ROWS).map(|row| code::at(file, row)))
                }
            };
            let gears = gears.iter().map(|at| (Role::Gear(at.stack), at.cage));
            return Some(self.ordering(train.order)?.into_iter().chain(pusher).chain(gears).collect());
        }
        match (floor.carriage_of(stack), floor.stacks[stack].kind) {
            (Some(carriage), _) if self.now.cages(carriage)[cage].sector.advanced.is_some() => {
                self.control(Role::Carriage(carriage, CarriagePart::Sector), cage)
            }
            (_, StackKind::Pinions(bridge)) if self.now.is_in_gear(bridge, cage) => {
                let spiral = floor.bridges[bridge].spiral.map(|spiral| (Role::Spiral(spiral, SpiralPart::Shaft), 0));
                Some(self.lifter(bridge)?.into_iter().chain(spiral).collect())
            }
            (_, StackKind::Counter(_)) => self.caught(|stud| stud == Stud::Give(stack)),
            _ => None,
        }
    }

    fn lifter(&self, bridge: BridgeId) -> Option<Vec<CauseLink>> {
        let catch = self.caught(|stud| matches!(stud, Stud::Gear(id, _) if id == bridge))?;
        self.has_moved((Role::Lifter(bridge), 0)).then(|| [catch, vec![(Role::Lifter(bridge), 0)]].concat())
    }

    fn spiral(&self, spiral: SpiralId, part: SpiralPart) -> Option<Vec<CauseLink>> {
        let strokes = [(SpiralPart::Pawl, Stud::TurnSpiral(spiral)), (SpiralPart::Detent, Stud::ReleaseSpiral(spiral))];
        for (pusher, order) in strokes {
            let link = (Role::Spiral(spiral, pusher), 0);
            if self.has_moved(link) && [pusher, SpiralPart::Shaft].contains(&part) {
                return Some([self.caught(|stud| stud == order)?, vec![link]].concat());
            }
        }
        self.lifter(self.plan.floor.spirals[spiral].bridge).filter(|_| part == SpiralPart::Shaft)
    }

    /// Up the wires from the warning lever that lifts them.
    fn lift(&self, carriage: CarriageId, part: CarriagePart, cage: usize) -> Option<Vec<CauseLink>> {
        let carriages = &self.plan.floor.carriages;
        let cages = self.now.cages(carriage);
        let parts = cages[cage];
        let role = Role::Carriage(carriage, part);
        let top_wire =
            |carriage: CarriageId| self.lift(carriage, CarriagePart::FixedWire, self.now.cages(carriage).len() - 1);
        let below = || match cage.checked_sub(1) {
            Some(cage) => self.lift(carriage, CarriagePart::FixedWire, cage),
            None => top_wire(carriages.position(|other| other.onto == Some(carriage))?),
        };
        let mut links = match part {
            CarriagePart::Warning if parts.warned => vec![(Role::Gear(carriages[carriage].axis), cage)],
            CarriagePart::FixedWire if parts.lifted => {
                self.lift(carriage, if parts.warned { CarriagePart::Warning } else { CarriagePart::MovableWire }, cage)?
            }
            CarriagePart::MovableWire if parts.passing => below()?,
            CarriagePart::MovableWire if parts.in_line => Vec::new(),
            CarriagePart::Sector if parts.sector.in_gear => below()?,
            CarriagePart::RunUp | CarriagePart::Link => top_wire(carriage)?,
            CarriagePart::Post | CarriagePart::Arm if self.has_moved((role, cage)) => Vec::new(),
            _ => return None,
        };
        links.push((role, cage));
        Some(links)
    }
}
