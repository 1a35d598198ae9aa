//! The index of each of a plan's lists.

use crate::index::index_type;

index_type!(
    /// A stack of gears, in `Floor::stacks`. The plan's own axes come first, in the order in which they are written.
    StackId
);
index_type!(
    /// In `Floor::bridges`.
    BridgeId
);
index_type!(
    /// In `Floor::carriages`.
    CarriageId
);
index_type!(
    /// In `Floor::spirals`.
    SpiralId
);
index_type!(
    /// A column of the store, in `Floor::columns`: 21 is V21.
    ColumnId
);
index_type!(
    /// In `Plan::levers`.
    LeverId
);
index_type!(
    /// In `Plan::barrels`.
    BarrelId
);
index_type!(
    /// A ring of stud holes, in one barrel's `rows`.
    StudRowId
);
index_type!(
    /// In `Linkage::orders`.
    OrderId
);
index_type!(
    /// In `Linkage::feelers`.
    FeelerId
);
index_type!(
    /// A selector arm, in `Linkage::arms`.
    ArmId
);
index_type!(
    /// A reducing sector, in `Linkage::sectors`.
    SectorId
);
index_type!(
    /// In `Linkage::pawls`.
    PawlId
);

/// A vertical of a barrel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VerticalId {
    pub barrel: BarrelId,
    /// Its place round the barrel, from 0.
    pub vertical: usize,
}
