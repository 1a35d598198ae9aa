//! The gear trains of one cycle: which stacks each driver reaches, and which gears are moving.

use bevy::ecs::prelude::*;

use super::wheels::{CageSet, each_cage};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::event::GearAt;
use crate::plan::{CarriageId, OrderId, PawlId, Sense, StackId};

/// What a gear meets as it turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meets {
    Nothing,
    /// Its nib passes the warning lever of this carriage.
    Warning(CarriageId),
    /// It travels only between 0 and 9.
    Stops,
    Lock,
}

/// What pushes the first gear of a train.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pusher {
    /// Those on the shaft of this axis.
    Fingers(StackId),
    Needles,
    Pawl(PawlId),
    /// The teeth of this counter's sector.
    Counter(StackId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Train {
    /// The order whose catch works it.
    pub order: OrderId,
    pub pusher: Pusher,
    /// The first of them is the driver.
    pub members: std::ops::Range<usize>,
    /// The driver's gears that are picked up at each lobe of the turning cam.
    pub met: [CageSet; 10],
}

/// A stack that a driver reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TrainMember {
    pub stack: StackId,
    /// The member that drives it; a driver is its own.
    pub from: usize,
    /// How many cages above the driver's gear its own is.
    pub rise: isize,
    pub sense: Sense,
    /// The driver's cages from which it is reached.
    pub reached: CageSet,
    pub meets: Meets,
    /// Its own cages that turn in this tick, and those of them that were still in the last.
    pub moving: CageSet,
    pub started: CageSet,
    pub(super) floor: usize,
    pub(super) teeth: u8,
}

/// Two stacks that are in gear: these cages of the first, with those `rise` above them in the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meshing {
    pub stacks: [StackId; 2],
    pub cages: CageSet,
    pub rise: isize,
    pub is_behind: bool,
    /// Those of the cages through which the train that is being traced has yet to pass.
    pub unfollowed: CageSet,
}

/// One gear in motion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Driven {
    pub at: GearAt,
    pub sense: Sense,
    pub train: usize,
    /// The gear that pushes it, by its place in the same list.
    pub driver: Option<usize>,
}

#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Trains {
    pub trains: Vec<Train>,
    pub members: Vec<TrainMember>,
    /// Whether any gear can be reached by two ways, which a sound engine never orders.
    pub(super) contested: bool,
}

#[inline]
pub fn risen(cages: CageSet, rise: isize) -> CageSet {
    if rise < 0 { cages.unbounded_shr(rise.unsigned_abs() as u32) } else { cages.unbounded_shl(rise as u32) }
}

impl Trains {
    pub fn clear(&mut self) {
        self.trains.clear();
        self.members.clear();
    }

    /// Follows the meshes outward from one driver.
    pub(super) fn trace(
        &mut self,
        chassis: &Chassis,
        meshes: &mut [Meshing],
        (stack, reached, sense): (StackId, CageSet, Sense),
        meets: impl Fn(StackId, Sense) -> Meets,
    ) -> std::ops::Range<usize> {
        let floor = &chassis.plan.floor;
        let first = self.members.len();
        let member = |stack: StackId, from, rise, sense, reached| {
            let teeth = floor.stacks[stack].teeth;
            let floor = chassis.floors[stack];
            TrainMember {
                stack,
                from,
                rise,
                sense,
                reached,
                meets: meets(stack, sense),
                moving: 0,
                started: 0,
                floor,
                teeth,
            }
        };
        self.members.push(member(stack, first, 0, sense, reached));
        for mesh in meshes.iter_mut() {
            mesh.unfollowed = mesh.cages;
        }
        let mut from = first;
        while let Some(&near) = self.members.get(from) {
            for mesh in meshes.iter_mut().filter(|mesh| mesh.stacks[0] == near.stack || mesh.stacks[1] == near.stack) {
                let (stack, rise, lower) = match mesh.stacks {
                    [one, other] if one == near.stack => (other, near.rise + mesh.rise, near.rise),
                    [one, _] => (one, near.rise - mesh.rise, near.rise - mesh.rise),
                };
                let reached = near.reached & risen(mesh.unfollowed, -lower);
                if reached != 0 {
                    mesh.unfollowed &= !risen(reached, lower);
                    let sense = floor.transmitted(mesh.stacks, near.sense, mesh.is_behind);
                    self.members.push(member(stack, from, rise, sense, reached));
                }
            }
            from += 1;
        }
        first..self.members.len()
    }

    pub(super) fn look_for_contests(&mut self) {
        let reach = |member: &TrainMember| risen(member.reached, member.rise);
        let overlap =
            |one: &TrainMember, other: &TrainMember| one.stack == other.stack && reach(one) & reach(other) != 0;
        let mut members = self.members.iter().enumerate();
        self.contested = members.any(|(index, one)| self.members[..index].iter().any(|other| overlap(one, other)));
    }

    pub fn is_turning(&self, stack: StackId, cage: usize) -> bool {
        self.members.iter().any(|member| member.stack == stack && member.moving >> cage & 1 == 1)
    }

    /// Each stack that has gears in motion, with their cages.
    pub fn turning(&self) -> impl Iterator<Item = (StackId, CageSet)> {
        self.members.iter().filter(|member| member.moving != 0).map(|member| (member.stack, member.moving))
    }

    pub fn count_moving(&self) -> u32 {
        self.members.iter().map(|member| member.moving.count_ones()).sum()
    }

    /// The gears in motion, in the order in which they were picked up. Each comes after the one that drives it.
    pub fn moving(&self) -> Vec<Driven> {
        let mut moving = Vec::new();
        let mut places = vec![None; self.members.len()];
        let lobes = (0..10).rev().flat_map(|lobe| self.trains.iter().enumerate().map(move |train| (lobe, train)));
        for (lobe, (index, train)) in lobes {
            for driving in each_cage(train.met[lobe] & self.members[train.members.start].moving) {
                for place in train.members.clone() {
                    let member = self.members[place];
                    let cage = driving.wrapping_add_signed(self.members[place].rise);
                    let moves = member.reached >> driving & 1 == 1 && member.moving >> cage & 1 == 1;
                    let driver = places[member.from].filter(|_| member.from != place);
                    places[place] = moves.then_some(moving.len());
                    if moves {
                        let at = GearAt { stack: member.stack, cage };
                        moving.push(Driven { at, sense: member.sense, train: index, driver });
                    }
                }
            }
        }
        moving
    }

    /// The lowest of some of a member's gears, and the one that pushes it.
    pub(super) fn with_its_driver(&self, member: usize, cages: CageSet) -> Vec<GearAt> {
        let member = self.members[member];
        let cage = cages.trailing_zeros() as usize;
        let pusher = self.members[member.from];
        let mut gears = vec![
            GearAt { stack: member.stack, cage },
            GearAt { stack: pusher.stack, cage: cage.wrapping_add_signed(pusher.rise - member.rise) },
        ];
        gears.dedup();
        gears
    }
}
