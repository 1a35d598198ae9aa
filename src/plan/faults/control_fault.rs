//! A fault in the drive or the control gear, parsed: `rod:add tail`, `needle:number:4:7`.

use std::fmt;

use crate::deck::Chain;
use crate::deck::holes::{Hole, code};
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::{ColumnId, DecimalPlace, Plan, Role};

/// What the first word says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlKind {
    Rod,
    Sector,
    Selector,
    Needle,
    Cam,
    Clutch,
    Latch,
    Counter,
    Key,
    Catch,
    Feeler,
    Arm,
    Type,
}

impl ControlKind {
    pub const ALL: [Self; 13] = {
        use ControlKind::*;
        [Rod, Sector, Selector, Needle, Cam, Clutch, Latch, Counter, Key, Catch, Feeler, Arm, Type]
    };

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.word() == word.trim())
    }

    fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// How one is written, for a message.
    pub fn form(self) -> String {
        let fields = match self {
            Self::Rod | Self::Catch => "ORDER",
            Self::Sector => "BARREL:TEETH",
            Self::Selector => "PLACE:FIGURE",
            Self::Needle => "CHAIN:FILE:ROW",
            Self::Cam | Self::Clutch | Self::Feeler => "NAME",
            Self::Latch => "CHAIN",
            Self::Counter => "CHAIN:N",
            Self::Key => "COLUMN",
            Self::Arm => "VERTICAL:N",
            Self::Type => "AXIS:N",
        };
        format!("{}:{fields}", self.word())
    }
}

/// A name from a plan. It may have colons of its own, and spaces beside those do not count.
#[derive(Clone, Debug)]
pub struct PlanName(String);

impl PartialEq for PlanName {
    fn eq(&self, other: &Self) -> bool {
        self.0.split(':').map(str::trim).eq(other.0.split(':').map(str::trim))
    }
}

impl From<&str> for PlanName {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ControlFault {
    Rod { order: PlanName },
    Catch { order: PlanName },
    Feeler { name: PlanName },
    Arm { owner: PlanName, number: usize },
    Sector { barrel: PlanName, teeth: u8 },
    Selector(DecimalPlace, u8),
    Key(ColumnId),
    Needle(Chain, Hole),
    ChainLatch(Chain),
    JumpLever,
    Counter { chain: Chain, cage: usize },
    Cam(Cam),
    Clutch(Camshaft),
    Type { axis: PlanName, cage: usize },
}

impl ControlFault {
    /// `fields` is what follows the first word and its colon.
    pub fn parse(kind: ControlKind, fields: &str) -> Option<Self> {
        let fields = fields.trim();
        let chain = |name: &str| Chain::ALL.into_iter().find(|chain| chain.name() == name.trim());
        Some(match kind {
            ControlKind::Rod => Self::Rod { order: fields.into() },
            ControlKind::Catch => Self::Catch { order: fields.into() },
            ControlKind::Feeler => Self::Feeler { name: fields.into() },
            ControlKind::Arm => {
                let (owner, number) = with_last_number(fields)?;
                Self::Arm { owner: owner.into(), number }
            }
            ControlKind::Sector => {
                let (barrel, teeth) = with_last_number(fields)?;
                Self::Sector { barrel: barrel.into(), teeth }
            }
            ControlKind::Selector => {
                let (name, figure) = with_last_number(fields)?;
                Self::Selector(DecimalPlace::ALL.into_iter().find(|place| place.name() == name)?, figure)
            }
            ControlKind::Key => Self::Key(ColumnId(fields.strip_prefix('V')?.parse().ok()?)),
            ControlKind::Needle => {
                let (before_row, row) = with_last_number(fields)?;
                let (name, file) = with_last_number(before_row)?;
                Self::Needle(chain(name)?, Hole { file, row })
            }
            ControlKind::Latch if fields == "jump" => Self::JumpLever,
            ControlKind::Latch => Self::ChainLatch(chain(fields)?),
            ControlKind::Counter => {
                let (name, cage) = with_last_number(fields)?;
                Self::Counter { chain: chain(name)?, cage }
            }
            ControlKind::Cam => Self::Cam(Cam::ALL.into_iter().find(|cam| cam.name() == fields)?),
            ControlKind::Clutch => Self::Clutch(Camshaft::ALL.into_iter().find(|shaft| shaft.name() == fields)?),
            ControlKind::Type => {
                let (axis, cage) = with_last_number(fields)?;
                Self::Type { axis: axis.into(), cage }
            }
        })
    }

    /// The fault that takes a part out, if it is one of the control gear's.
    pub fn of(role: Role, cage: usize, plan: &Plan) -> Option<Self> {
        let linkage = &plan.linkage;
        Some(match role {
            Role::Rod(order) => Self::Rod { order: linkage.orders[order].name.as_str().into() },
            Role::Catch(order) => Self::Catch { order: linkage.orders[order].name.as_str().into() },
            Role::FeelerBar(bar) => Self::Feeler { name: PlanName(linkage.feelers[bar].name(plan)) },
            Role::SelectorArm(arm) => {
                let arm = &linkage.arms[arm];
                Self::Arm { owner: arm.owner.as_str().into(), number: arm.number }
            }
            Role::ReducingSector(sector) => {
                let sector = linkage.sectors[sector];
                Self::Sector { barrel: plan.barrels[sector.barrel].name.as_str().into(), teeth: sector.teeth }
            }
            Role::SelectorBar(place, figure) => Self::Selector(place, figure),
            Role::Key(column) => Self::Key(column),
            Role::Needle(chain, hole) => Self::Needle(chain, hole),
            Role::ChainLatch(chain) => Self::ChainLatch(chain),
            Role::JumpLever => Self::JumpLever,
            Role::JumpCounter(chain) => Self::Counter { chain, cage },
            Role::Cam(cam) => Self::Cam(cam),
            Role::Clutch(shaft) => Self::Clutch(shaft),
            Role::TypeWheel(axis) => Self::Type { axis: plan.floor.stacks[axis].name.as_str().into(), cage },
            _ => return None,
        })
    }

    pub fn kind(&self) -> ControlKind {
        match self {
            Self::Rod { .. } => ControlKind::Rod,
            Self::Catch { .. } => ControlKind::Catch,
            Self::Feeler { .. } => ControlKind::Feeler,
            Self::Arm { .. } => ControlKind::Arm,
            Self::Sector { .. } => ControlKind::Sector,
            Self::Selector(..) => ControlKind::Selector,
            Self::Key(_) => ControlKind::Key,
            Self::Needle(..) => ControlKind::Needle,
            Self::ChainLatch(_) | Self::JumpLever => ControlKind::Latch,
            Self::Counter { .. } => ControlKind::Counter,
            Self::Cam(_) => ControlKind::Cam,
            Self::Clutch(_) => ControlKind::Clutch,
            Self::Type { .. } => ControlKind::Type,
        }
    }
}

/// Splits `tail:3` into `tail` and 3.
fn with_last_number<N: std::str::FromStr>(fields: &str) -> Option<(&str, N)> {
    let (before, number) = fields.rsplit_once(':')?;
    Some((before.trim(), number.trim().parse().ok()?))
}

impl fmt::Display for ControlFault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:", self.kind().word())?;
        match self {
            Self::Rod { order } | Self::Catch { order } => write!(out, "{}", order.0),
            Self::Feeler { name } => write!(out, "{}", name.0),
            Self::Arm { owner, number } => write!(out, "{}:{number}", owner.0),
            Self::Sector { barrel, teeth } => write!(out, "{}:{teeth}", barrel.0),
            Self::Selector(place, figure) => write!(out, "{}:{figure}", place.name()),
            Self::Key(column) => write!(out, "V{}", column.0),
            Self::Needle(chain, hole) => write!(out, "{}:{}:{}", chain.name(), hole.file, hole.row),
            Self::ChainLatch(chain) => write!(out, "{}", chain.name()),
            Self::JumpLever => write!(out, "jump"),
            Self::Counter { chain, cage } => write!(out, "{}:{cage}", chain.name()),
            Self::Cam(cam) => write!(out, "{}", cam.name()),
            Self::Clutch(shaft) => write!(out, "{}", shaft.name()),
            Self::Type { axis, cage } => write!(out, "{}:{cage}", axis.0),
        }
    }
}

/// Every part of the drive and the control gear that can be taken out, by role and cage.
pub fn control_parts(plan: &Plan) -> Vec<(Role, usize)> {
    let linkage = &plan.linkage;
    let mut roles = Vec::new();
    roles.extend(linkage.orders.keys().map(Role::Rod));
    roles.extend(linkage.orders.keys().map(Role::Catch));
    roles.extend(linkage.feelers.keys().map(Role::FeelerBar));
    roles.extend(linkage.arms.keys().map(Role::SelectorArm));
    roles.extend(linkage.sectors.keys().map(Role::ReducingSector));
    roles.extend(plan.floor.columns().keys().map(Role::Key));
    roles.extend(Camshaft::ALL.map(Role::Clutch));
    roles.extend(Cam::ALL.map(Role::Cam));
    roles.extend(plan.printed().into_iter().map(Role::TypeWheel));
    if plan.mill.is_some() {
        for chain in Chain::ALL {
            roles.extend(code::places(chain, plan.size.figures).map(|hole| Role::Needle(chain, hole)));
            roles.push(Role::ChainLatch(chain));
            roles.push(Role::JumpCounter(chain));
        }
        for place in DecimalPlace::ALL {
            roles.extend((0..code::ROWS).map(|figure| Role::SelectorBar(place, figure)));
        }
        roles.push(Role::JumpLever);
    }
    let cages = |role| match role {
        Role::TypeWheel(axis) => plan.floor.stacks[axis].cages.len(),
        Role::JumpCounter(_) => code::COUNT_FIGURES.into(),
        _ => 1,
    };
    roles.into_iter().flat_map(|role| (0..cages(role)).map(move |cage| (role, cage))).collect()
}
