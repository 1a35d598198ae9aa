//! The name by which the mechanism, the geometry and the faults all know a part.

use super::drive::{Cam, Camshaft};
use super::floor::{BridgeId, StackId};
use crate::deck::Chain;

/// Which part. One that is repeated goes by its role and a cage. Numbers are places in the plan's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Gear(StackId),
    Spindle(StackId),
    Fingers(StackId),
    Lock(StackId),
    Index(StackId),
    Pawl(StackId),
    NamePlate(StackId),
    /// What raises a bridge's pinions.
    Lifter(BridgeId),
    Carriage(usize, CarriagePart),
    Barrel(usize),
    StudLever {
        barrel: usize,
        row: usize,
    },
    BarrelPinion(usize),
    BarrelStand(usize),
    Rod(usize),
    Catch(usize),
    FeelerBar(usize),
    SelectorArm(usize),
    ReducingSector(usize),
    Lever(usize),
    LeverStand,
    Prism(Chain),
    NeedleHead(Chain),
    /// Its cage is its place on the card.
    Needle(Chain),
    ChainLatch(Chain),
    JumpLever,
    JumpCounter(Chain),
    ReaderStand(Chain),
    /// The hundreds, tens or units of a column's number, from 0. Its cage is its figure.
    SelectorBar(usize),
    Key(usize),
    TypeWheel(StackId),
    Output(OutputPart),
    Crank,
    MainShaft,
    Clutch(Camshaft),
    Camshaft(Camshaft),
    Cam(Cam),
    /// The bails and the shaft that run the length of the store.
    Store,
    Pillar,
    /// A pier or an arch of the base.
    Pier,
    /// What holds some of the control gear.
    Stand,
    RackGuide,
    /// The bed, the plinth and the like, through which shafts pass.
    Base,
    TopPlate,
    /// One that steadies the shafts, part of the way up.
    Plate,
    /// A human figure, for scale.
    Visitor,
}

impl Role {
    /// Whether it is a flat part of the frame, with holes for all that passes through it.
    pub fn is_plate(self) -> bool {
        matches!(self, Self::Base | Self::TopPlate | Self::Plate)
    }

    /// Whether it goes by a number that is not a cage of the columns.
    pub fn is_numbered(self) -> bool {
        matches!(self, Self::Needle(_) | Self::SelectorBar(_) | Self::JumpCounter(_) | Self::TypeWheel(_))
    }

    /// Whether the mechanism has more than one of it.
    pub fn has_cages(self) -> bool {
        use CarriagePart::*;
        self.is_numbered()
            || matches!(self, Self::Gear(_) | Self::Carriage(_, Warning | MovableWire | FixedWire | Sector))
    }

    /// Whether it moves in two ways, each with a travel of its own.
    pub fn has_two_ways(self) -> bool {
        use CarriagePart::*;
        matches!(self, Self::Fingers(_) | Self::Barrel(_) | Self::Carriage(_, MovableWire | Sector))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CarriagePart {
    Warning,
    /// The post that lifts all the warning levers.
    Post,
    MovableWire,
    FixedWire,
    Sector,
    /// The spiral arm of one cage.
    Arm,
    RunUp,
    /// Guides, and the posts that do not move.
    Fixed,
    /// The rods that take the tail's top carry down to the head's units.
    Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OutputPart {
    Printer,
    Sheet,
    TypeBar,
    Plotter,
    /// The bar that moves across the paper; the pen moves along it.
    Gantry,
    Pen,
    Bell,
    Hammer,
}

/// The ways in which a part can move, in its own frame: about y, along y, and along x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Turn,
    Lift,
    Slide,
}
