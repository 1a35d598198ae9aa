//! What each body is called, what it is for, and which assemblies it belongs to.

use super::carriage::Part;
use super::{Body, Role, outputs};
use crate::plan::floor::StackKind;
use crate::plan::{Plan, StackId};

impl Role {
    /// The stack that it belongs with.
    pub fn stack(self, plan: &Plan) -> Option<StackId> {
        use Role::*;
        match self {
            Gear(id) | Spindle(id) | Fingers(id) | Lock(id) | Index(id) | Pawl(id) | NamePlate(id) => Some(id),
            Carriage(carriage, _) => Some(plan.floor.carriages[carriage].axis),
            _ => None,
        }
    }

    /// The names by which a scene or the window can ask for it, widest first.
    pub fn assemblies(self, plan: &Plan) -> Vec<&str> {
        use outputs::Part::*;
        if let Some(id) = self.stack(plan) {
            let stack = &plan.floor.stacks[id];
            let mut names = vec![if plan.is_in_store(id) { "store" } else { "mill" }, &stack.name];
            names.extend((plan.floor.carriage_of(id) == Some(0)).then_some("carriage"));
            return names;
        }
        match self {
            Self::Barrel(barrel)
            | Self::StudLever { barrel, .. }
            | Self::BarrelPinion(barrel)
            | Self::BarrelStand(barrel) => {
                vec!["barrels", &plan.barrels[barrel].name]
            }
            Self::Lever(_) | Self::LeverStand => vec!["levers"],
            Self::Prism(chain) | Self::Needles(chain) | Self::ReaderStand(chain) => vec!["readers", chain.name()],
            Self::Output(Printer | Sheet | TypeBar) => vec!["press"],
            Self::Output(Plotter | Gantry | Pen) => vec!["plotter"],
            Self::Output(Bell | Hammer) => vec!["bell"],
            Self::MainShaft | Self::Follower(_) => vec!["shaft"],
            _ => vec!["frame"],
        }
    }

    /// Its name, and what it is for.
    pub fn describe(self, plan: &Plan) -> (String, &str) {
        let of = |noun: &str, id: StackId| format!("{noun} of {}", plan.floor.stacks[id].name);
        match self {
            Self::Gear(id) => {
                let stack = &plan.floor.stacks[id];
                let name = match stack.kind {
                    StackKind::Axis | StackKind::Column(_) => of("wheel", id),
                    StackKind::Central => format!("{} wheel", stack.name),
                    _ => stack.name.clone(),
                };
                (name, &stack.about)
            }
            Self::Spindle(id) => (of("shaft", id), &plan.floor.stacks[id].about),
            Self::Fingers(id) => {
                (of("fingers", id), "To give off, they drop behind the wheel's studs and sweep it back to 0.")
            }
            Self::Lock(id) => (of("lock", id), "A wedge between the teeth holds each resting wheel true."),
            Self::Index(id) => (of("index", id), "The numeral in its window is the wheel's figure."),
            Self::Pawl(id) => (of("pawl", id), "It counts, by moving the units wheel one tooth."),
            Self::NamePlate(id) => (of("name plate", id), &plan.floor.stacks[id].about),
            Self::Carriage(carriage, part) => {
                let (noun, about) = part.describe();
                (of(noun, plan.floor.carriages[carriage].axis), about)
            }
            Self::Barrel(barrel) | Self::BarrelStand(barrel) => (
                format!("{} barrel", plan.barrels[barrel].name),
                "Each vertical row of studs orders one cycle. Then the barrel turns, by as much as its feelers allow.",
            ),
            Self::BarrelPinion(barrel) => (
                format!("pinion of the {} barrel", plan.barrels[barrel].name),
                "Between cycles the barrel slides back into gear with it, and is turned to the next vertical.",
            ),
            Self::StudLever { barrel, row } => (
                format!("lever “{}”", plan.barrels[barrel].rows[row].name),
                "A stud in this row presses it, and gives that order for one cycle.",
            ),
            Self::Lever(lever) => (format!("{} lever", plan.levers[lever].name), &plan.levers[lever].about),
            Self::LeverStand => ("lever stand".into(), "These levers are the mill's memory between cycles."),
            Self::Prism(chain) | Self::ReaderStand(chain) => (
                format!("{} card reader", chain.name()),
                "The prism turns a quarter to bring each card under the needles.",
            ),
            Self::Needles(chain) => (format!("{} needles", chain.name()), "A needle that finds a hole sets a lever."),
            Self::Output(_) => {
                (self.assemblies(plan)[0].into(), "Here the wheels' positions become something that people can use.")
            }
            Self::MainShaft | Self::Follower(_) => {
                ("main shaft".into(), "All motion starts here. Its cams time each cycle.")
            }
            Self::Pillar | Self::RackGuide | Self::Base | Self::TopPlate => {
                ("frame".into(), "It holds every axis in its place.")
            }
        }
    }
}

impl Part {
    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Warning => (
                "warning lever",
                "The wheel's nib knocks it aside in passing from 9 to 0, so that it remembers a carry is owed.",
            ),
            Self::Post => ("lifting post", "It raises every warning lever. Those that are set lift a fixed wire."),
            Self::MovableWire => (
                "movable wire",
                "It falls into line when its wheel shows 9, so that a lift from below passes straight on.",
            ),
            Self::FixedWire => ("fixed wire", "When lifted, it puts the carry sector of the cage above in gear."),
            Self::Sector => ("carry sector", "Once it is lifted into gear, it moves its wheel one tooth."),
            Self::Arm => (
                "spiral arm",
                "The arms come round one cage after another, each striking its sector if that is in gear.",
            ),
            Self::RunUp => ("run-up lever", "A carry out of the top cage throws it, and the barrels can feel it."),
            Self::Fixed => ("carriage post", "It holds the parts of the carriage in line."),
            Self::Link => {
                ("carry link", "It takes the carry out of the top of the tail down to the units of the head.")
            }
        }
    }
}

impl Body {
    pub fn name(&self, plan: &Plan, cage: usize) -> String {
        let name = self.role.describe(plan).0;
        if self.cages.is_some() { format!("{name}, cage {cage}") } else { name }
    }
}
