//! What each part is called.

use crate::plan::barrels::Feeler;
use crate::plan::floor::StackKind;
use crate::plan::{Assembly, CarriagePart, OutputPart, Plan, Role, SpiralPart, StackId};

impl Role {
    /// Its name, with which of its kind it is.
    pub fn name(self, plan: &Plan, cage: usize) -> String {
        let name = self.noun(plan);
        match self {
            Self::Needle(_, hole) => format!("{name}, file {}, row {}", hole.file, hole.row),
            Self::SelectorBar(_, figure) => format!("{name} {figure}"),
            Self::Carriage(_, CarriagePart::Post | CarriagePart::RunUp | CarriagePart::Link) => name,
            Self::Gear(_) | Self::Fingers(_) | Self::Carriage(..) | Self::JumpCounter(_) | Self::TypeWheel(_) => {
                format!("{name}, cage {cage}")
            }
            _ => name,
        }
    }

    /// Its name, which it shares with the others of its kind.
    pub fn noun(self, plan: &Plan) -> String {
        let of = |noun: &str, id: StackId| format!("{noun} of {}", plan.floor.stacks[id].name);
        let linkage = &plan.linkage;
        match self {
            Self::Gear(id) => match plan.floor.stacks[id].kind {
                StackKind::Axis | StackKind::Column(_) => of("wheel", id),
                StackKind::Central => format!("{} wheel", plan.floor.stacks[id].name),
                StackKind::Counter(_) => of("sector", id),
                _ => plan.floor.stacks[id].name.clone(),
            },
            Self::Spindle(id) => of("shaft", id),
            Self::Fingers(id) => of("fingers", id),
            Self::Lock(id) => of("lock", id),
            Self::Index(id) => of("index", id),
            Self::Pawl(id) => of("pawl", id),
            Self::NamePlate(id) => of("name plate", id),
            Self::Carriage(carriage, part) => of(part.noun(), plan.floor.carriages[carriage].axis),
            Self::Spiral(spiral, part) => {
                let of_spiral = match part {
                    SpiralPart::Shaft => "",
                    SpiralPart::Pawl => "pawl of ",
                    SpiralPart::Detent => "detent of ",
                };
                format!("{of_spiral}spiral of {}", plan.floor.bridges[plan.floor.spirals[spiral].bridge].name)
            }
            Self::Barrel(barrel) | Self::BarrelStand(barrel) => format!("{} barrel", plan.barrels[barrel].name),
            Self::BarrelPinion(barrel) => format!("pinion of the {} barrel", plan.barrels[barrel].name),
            Self::StudLever { barrel, row } => format!("lever “{}”", plan.barrels[barrel].rows[row].name),
            Self::Lever(lever) => format!("{} lever", plan.levers[lever].name),
            Self::LeverStand => "lever stand".into(),
            Self::Prism(chain) | Self::ReaderStand(chain) => format!("{} card reader", chain.name()),
            Self::NeedleHead(chain) => format!("{} needles", chain.name()),
            Self::Output(OutputPart::LineShaft) => "printer shaft".into(),
            Self::Output(OutputPart::Inker) => "inking roller".into(),
            Self::Output(part) => Assembly::of_output(part).name(plan).into(),
            Self::Crank => "crank".into(),
            Self::MainShaft => "main shaft".into(),
            Self::Store => "the store".into(),
            Self::Visitor => "visitor".into(),
            Self::Clutch(shaft) => format!("{} clutch", shaft.name()),
            Self::Camshaft(shaft) => format!("{} camshaft", shaft.name()),
            Self::Cam(cam) => format!("{} cam", cam.name()),
            Self::Needle(chain, _) => format!("{} needle", chain.name()),
            Self::ChainLatch(chain) => format!("{} latch", chain.name()),
            Self::JumpLever => "jump lever".into(),
            Self::JumpCounter(chain) => format!("{} jump counter", chain.name()),
            Self::SelectorBar(place, _) => format!("{} selector bar", place.name()),
            Self::Key(column) => format!("key of V{}", column.0),
            Self::Rod(order) => format!("rod “{}”", linkage.orders[order].name),
            Self::Catch(order) => format!("catch “{}”", linkage.orders[order].name),
            Self::Lifter(bridge) => format!("lifter of {}", plan.floor.bridges[bridge].name),
            Self::FeelerBar(bar) => format!("feeler “{}”", linkage.feelers[bar].name(plan)),
            Self::SelectorArm(arm) => {
                format!("selector arm from “{}” to “{}”", linkage.arms[arm].owner, linkage.arms[arm].leads_to)
            }
            Self::ReducingSector(sector) => {
                let sector = linkage.sectors[sector];
                let second = if sector.is_second { "second " } else { "" };
                format!("{second}{}-tooth sector of the {} barrel", sector.teeth, plan.barrels[sector.barrel].name)
            }
            Self::TypeWheel(id) => of("type wheel", id),
            Self::Pillar | Self::Pier | Self::Stand | Self::RackGuide | Self::Base | Self::TopPlate | Self::Plate => {
                "frame".into()
            }
        }
    }
}

impl CarriagePart {
    fn noun(self) -> &'static str {
        match self {
            Self::Warning => "warning lever",
            Self::Post => "lifting post",
            Self::MovableWire => "movable wire",
            Self::FixedWire => "fixed wire",
            Self::Sector => "carry sector",
            Self::Arm => "spiral arm",
            Self::RunUp => "run-up lever",
            Self::Fixed => "carriage post",
            Self::Link => "carry link",
        }
    }
}

impl Feeler {
    pub fn name(self, plan: &Plan) -> String {
        let name = |axis: StackId| &plan.floor.stacks[axis].name;
        match self {
            Self::Up(lever) => format!("up {}", plan.levers[lever].name),
            Self::RunUp(carriage) => format!("run-up {}", name(plan.floor.carriages[carriage].axis)),
            Self::Minus(axis) => format!("minus {}", name(axis)),
            Self::Unlike(one, other) => format!("unlike {} {}", name(one), name(other)),
            Self::Sign(axis) => format!("sign {}", name(axis)),
            Self::Zero(axis) => format!("zero {}", name(axis)),
            Self::Notch { axis, cage: 0, figure } => format!("units {} {figure}", name(axis)),
            Self::Notch { axis, cage, figure } if cage + 1 == plan.floor.stacks[axis].figures() => {
                format!("top {} {figure}", name(axis))
            }
            Self::Notch { axis, cage, figure } => format!("shows {} {cage} {figure}", name(axis)),
            Self::Turned(spiral) => format!("turned {}", plan.floor.bridges[plan.floor.spirals[spiral].bridge].name),
        }
    }
}
