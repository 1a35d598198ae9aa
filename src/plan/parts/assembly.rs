//! The groups of parts that a scene or the window can isolate, hide or look at.

use crate::deck::Chain;
use crate::plan::{BarrelId, CarriageId, OutputPart, Plan, Role, StackId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assembly {
    Store,
    Mill,
    Stack(StackId),
    /// The first carriage, with its axis.
    Carriage,
    Barrels,
    Barrel(BarrelId),
    Levers,
    Readers,
    Reader(Chain),
    Press,
    Plotter,
    Bell,
    /// Rods and spindles.
    Linkage,
    Drive,
    /// Another name for the drive.
    Shaft,
    Control,
    Catches,
    Arms,
    Selectors,
    Frame,
    Visitor,
}

impl Assembly {
    /// Those that are not one axis, barrel or chain.
    pub const GENERAL: [Self; 16] = {
        use Assembly::*;
        [
            Store, Mill, Barrels, Levers, Readers, Press, Plotter, Bell, Linkage, Drive, Control, Catches, Arms,
            Selectors, Frame, Visitor,
        ]
    };

    /// What scenes and links call it, so it never changes.
    pub fn name(self, plan: &Plan) -> &str {
        match self {
            Self::Store => "store",
            Self::Mill => "mill",
            Self::Stack(stack) => &plan.floor.stacks[stack].name,
            Self::Carriage => "carriage",
            Self::Barrels => "barrels",
            Self::Barrel(barrel) => &plan.barrels[barrel].name,
            Self::Levers => "levers",
            Self::Readers => "readers",
            Self::Reader(chain) => chain.name(),
            Self::Press => "press",
            Self::Plotter => "plotter",
            Self::Bell => "bell",
            Self::Linkage => "linkage",
            Self::Drive => "drive",
            Self::Shaft => "shaft",
            Self::Control => "control",
            Self::Catches => "catches",
            Self::Arms => "arms",
            Self::Selectors => "selectors",
            Self::Frame => "frame",
            Self::Visitor => "visitor",
        }
    }

    pub fn of_output(part: OutputPart) -> Self {
        match part {
            OutputPart::Printer | OutputPart::Sheet | OutputPart::TypeBar => Self::Press,
            OutputPart::LineShaft | OutputPart::Inker => Self::Press,
            OutputPart::Plotter | OutputPart::Gantry | OutputPart::Pen => Self::Plotter,
            OutputPart::Bell | OutputPart::Hammer => Self::Bell,
        }
    }

    /// Those that a part is in, widest first.
    pub fn all_of(role: Role, plan: &Plan) -> Vec<Self> {
        if let Some(stack) = plan.stack_of(role) {
            let widest = if plan.floor.is_in_store(stack) { Self::Store } else { Self::Mill };
            let mut assemblies = vec![widest, Self::Stack(stack)];
            if plan.floor.carriage_of(stack) == Some(CarriageId(0)) {
                assemblies.push(Self::Carriage);
            }
            return assemblies;
        }
        match role {
            Role::Barrel(barrel)
            | Role::StudLever { barrel, .. }
            | Role::BarrelPinion(barrel)
            | Role::BarrelStand(barrel) => vec![Self::Barrels, Self::Barrel(barrel)],
            Role::Lever(_) | Role::LeverStand => vec![Self::Levers],
            Role::Prism(chain) | Role::NeedleHead(chain) | Role::ReaderStand(chain) | Role::Needle(chain, _) => {
                vec![Self::Readers, Self::Reader(chain)]
            }
            Role::JumpCounter(_) => vec![Self::Readers, Self::Reader(Chain::Operation)],
            Role::TypeWheel(_) => vec![Self::Press],
            Role::Output(part) => vec![Self::of_output(part)],
            Role::Visitor => vec![Self::Visitor],
            _ => vec![Self::Frame],
        }
    }
}
