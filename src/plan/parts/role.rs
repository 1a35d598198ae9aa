//! The name by which the mechanism, the geometry and the faults all know a part.

use crate::deck::Chain;
use crate::deck::holes::Hole;
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{
    ArmId, BarrelId, BridgeId, CarriageId, ColumnId, FeelerId, LeverId, OrderId, SectorId, SpiralId, StackId, StudRowId,
};

/// Which part. One that is repeated up an axis goes by its role and a cage.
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
    Carriage(CarriageId, CarriagePart),
    Spiral(SpiralId, SpiralPart),
    Barrel(BarrelId),
    StudLever {
        barrel: BarrelId,
        row: StudRowId,
    },
    BarrelPinion(BarrelId),
    BarrelStand(BarrelId),
    Rod(OrderId),
    Catch(OrderId),
    FeelerBar(FeelerId),
    SelectorArm(ArmId),
    ReducingSector(SectorId),
    Lever(LeverId),
    LeverStand,
    Prism(Chain),
    NeedleHead(Chain),
    Needle(Chain, Hole),
    ChainLatch(Chain),
    JumpLever,
    JumpCounter(Chain),
    ReaderStand(Chain),
    /// The bar for one figure in one place of a column's number.
    SelectorBar(DecimalPlace, u8),
    Key(ColumnId),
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

    /// The number that tells it from the others of its name, if that is not a cage. A scene gives it as `cage`.
    pub fn number(self) -> Option<usize> {
        match self {
            Self::Needle(_, hole) => Some(hole.place()),
            Self::SelectorBar(_, figure) => Some(figure.into()),
            _ => None,
        }
    }

    /// Whether it is one of a row of like parts that do not stand up an axis.
    pub fn is_in_a_row(self) -> bool {
        matches!(self, Self::Needle(..) | Self::SelectorBar(..) | Self::JumpCounter(_) | Self::TypeWheel(_))
    }

    /// Whether the mechanism has one of it for each cage.
    pub fn has_cages(self) -> bool {
        use CarriagePart::*;
        matches!(
            self,
            Self::Gear(_)
                | Self::JumpCounter(_)
                | Self::TypeWheel(_)
                | Self::Carriage(_, Warning | MovableWire | FixedWire | Sector)
        )
    }

    /// The ways of moving for which it has a travel of its own. Most parts have one, and give it whichever is asked for.
    pub fn ways(self) -> &'static [JointAxis] {
        use JointAxis::*;
        match self {
            Self::Fingers(_) | Self::Carriage(_, CarriagePart::Sector) => &[Lift, Turn],
            Self::Barrel(_) => &[Turn, Slide],
            Self::Carriage(_, CarriagePart::MovableWire) => &[Slide, Lift],
            _ => &[Turn],
        }
    }

    pub fn has_two_ways(self) -> bool {
        self.ways().len() == 2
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
pub enum SpiralPart {
    /// With its ratchet wheel.
    Shaft,
    Pawl,
    Detent,
}

impl SpiralPart {
    pub const ALL: [Self; 3] = [Self::Shaft, Self::Pawl, Self::Detent];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OutputPart {
    Printer,
    Sheet,
    TypeBar,
    /// On a direct drive: the shaft that turns the inking rollers, and those.
    LineShaft,
    Inker,
    Plotter,
    /// The bar that moves across the paper; the pen moves along it.
    Gantry,
    Pen,
    Bell,
    Hammer,
}

/// A place in a column's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalPlace {
    Hundreds,
    Tens,
    Units,
}

impl DecimalPlace {
    /// In the order in which a card has them.
    pub const ALL: [Self; 3] = [Self::Hundreds, Self::Tens, Self::Units];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hundreds => "hundreds",
            Self::Tens => "tens",
            Self::Units => "units",
        }
    }

    /// The cage of the column counter that holds it.
    pub fn cage(self) -> usize {
        match self {
            Self::Hundreds => 2,
            Self::Tens => 1,
            Self::Units => 0,
        }
    }
}

/// A way in which a part can move, in its own frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JointAxis {
    /// About y.
    Turn,
    /// Along y.
    Lift,
    /// Along x.
    Slide,
    /// Along z.
    Draw,
}
