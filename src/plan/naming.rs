//! What each part is called, which assemblies it belongs to, and the fault that takes it out.

use super::barrels::Feeler;
use super::drive::{Cam, Camshaft};
use super::floor::StackKind;
use super::{CarriagePart, Fault, OutputPart, Plan, Role, StackId};
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};

pub(super) const PLACES: [&str; 3] = ["hundreds", "tens", "units"];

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
        use OutputPart::*;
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
            Self::Prism(chain) | Self::NeedleHead(chain) | Self::ReaderStand(chain) | Self::Needle(chain) => {
                vec!["readers", chain.name()]
            }
            Self::JumpCounter(_) => vec!["readers", Chain::Operation.name()],
            Self::Output(Printer | Sheet | TypeBar) | Self::TypeWheel(_) => vec!["press"],
            Self::Output(Plotter | Gantry | Pen) => vec!["plotter"],
            Self::Output(Bell | Hammer) => vec!["bell"],
            Self::Visitor => vec!["visitor"],
            _ => vec!["frame"],
        }
    }

    /// Its name, with which of its kind it is.
    pub fn name(self, plan: &Plan, cage: usize) -> String {
        let name = self.noun(plan);
        match self {
            Self::Needle(_) => format!("{name}, file {}, row {}", Hole::in_place(cage).file, Hole::in_place(cage).row),
            Self::SelectorBar(_) => format!("{name} {cage}"),
            Self::Carriage(_, CarriagePart::Post | CarriagePart::RunUp | CarriagePart::Link) => name,
            Self::Gear(_) | Self::Fingers(_) | Self::Carriage(..) | Self::JumpCounter(_) | Self::TypeWheel(_) => {
                format!("{name}, cage {cage}")
            }
            _ => name,
        }
    }

    /// The fault of taking it out, if it comes out by itself.
    pub fn fault(self, plan: &Plan, cage: usize) -> Option<Fault> {
        let (axis, linkage) = (self.stack(plan).map(|id| plan.floor.stacks[id].name.clone()), &plan.linkage);
        Some(Fault::Control(match self {
            Self::Carriage(_, CarriagePart::Warning) => return Some(Fault::Warning(axis, cage)),
            Self::Carriage(_, CarriagePart::MovableWire) => return Some(Fault::Wire(axis, cage)),
            Self::Lever(lever) => return Some(Fault::Lever(plan.levers[lever].name.clone())),
            Self::Clutch(shaft) => format!("clutch:{}", shaft.name()),
            Self::Cam(cam) => format!("cam:{}", cam.name()),
            Self::Needle(chain) => {
                format!("needle:{}:{}:{}", chain.name(), Hole::in_place(cage).file, Hole::in_place(cage).row)
            }
            Self::ChainLatch(chain) => format!("latch:{}", chain.name()),
            Self::JumpLever => "latch:jump".into(),
            Self::JumpCounter(chain) => format!("counter:{}:{cage}", chain.name()),
            Self::SelectorBar(place) => format!("selector:{}:{cage}", PLACES[place]),
            Self::Key(column) => format!("key:V{column}"),
            Self::Rod(order) => format!("rod:{}", linkage.orders[order].name),
            Self::Catch(order) => format!("catch:{}", linkage.orders[order].name),
            Self::FeelerBar(bar) => format!("feeler:{}", linkage.feelers[bar].name(plan)),
            Self::SelectorArm(arm) => format!("arm:{}:{}", linkage.arms[arm].owner, linkage.arms[arm].number),
            Self::ReducingSector(sector) => {
                format!(
                    "sector:{}:{}",
                    plan.barrels[linkage.sectors[sector].barrel].name, linkage.sectors[sector].teeth
                )
            }
            Self::TypeWheel(id) => format!("type:{}:{cage}", plan.floor.stacks[id].name),
            _ => return None,
        }))
    }

    /// Its name, which it shares with the others of its kind.
    pub fn noun(self, plan: &Plan) -> String {
        let of = |noun: &str, id: StackId| format!("{noun} of {}", plan.floor.stacks[id].name);
        let linkage = &plan.linkage;
        match self {
            Self::Gear(id) => match plan.floor.stacks[id].kind {
                StackKind::Axis | StackKind::Column(_) => of("wheel", id),
                StackKind::Central => format!("{} wheel", plan.floor.stacks[id].name),
                _ => plan.floor.stacks[id].name.clone(),
            },
            Self::Spindle(id) => of("shaft", id),
            Self::Fingers(id) => of("fingers", id),
            Self::Lock(id) => of("lock", id),
            Self::Index(id) => of("index", id),
            Self::Pawl(id) => of("pawl", id),
            Self::NamePlate(id) => of("name plate", id),
            Self::Carriage(carriage, part) => of(part.noun(), plan.floor.carriages[carriage].axis),
            Self::Barrel(barrel) | Self::BarrelStand(barrel) => format!("{} barrel", plan.barrels[barrel].name),
            Self::BarrelPinion(barrel) => format!("pinion of the {} barrel", plan.barrels[barrel].name),
            Self::StudLever { barrel, row } => format!("lever “{}”", plan.barrels[barrel].rows[row].name),
            Self::Lever(lever) => format!("{} lever", plan.levers[lever].name),
            Self::LeverStand => "lever stand".into(),
            Self::Prism(chain) | Self::ReaderStand(chain) => format!("{} card reader", chain.name()),
            Self::NeedleHead(chain) => format!("{} needles", chain.name()),
            Self::Output(_) => self.assemblies(plan)[0].into(),
            Self::Crank => "crank".into(),
            Self::MainShaft => "main shaft".into(),
            Self::Store => "the store".into(),
            Self::Visitor => "visitor".into(),
            Self::Clutch(shaft) => format!("{} clutch", shaft.name()),
            Self::Camshaft(shaft) => format!("{} camshaft", shaft.name()),
            Self::Cam(cam) => format!("{} cam", cam.name()),
            Self::Needle(chain) => format!("{} needle", chain.name()),
            Self::ChainLatch(chain) => format!("{} latch", chain.name()),
            Self::JumpLever => "jump lever".into(),
            Self::JumpCounter(chain) => format!("{} jump counter", chain.name()),
            Self::SelectorBar(place) => format!("{} selector bar", PLACES[place]),
            Self::Key(column) => format!("key of V{column}"),
            Self::Rod(order) => format!("rod “{}”", linkage.orders[order].name),
            Self::Catch(order) => format!("catch “{}”", linkage.orders[order].name),
            Self::Lifter(bridge) => format!("lifter of {}", plan.floor.bridges[bridge].name),
            Self::FeelerBar(bar) => format!("feeler “{}”", linkage.feelers[bar].name(plan)),
            Self::SelectorArm(arm) => {
                format!("selector arm from “{}” to “{}”", linkage.arms[arm].owner, linkage.arms[arm].leads_to)
            }
            Self::ReducingSector(sector) => {
                let sector = linkage.sectors[sector];
                format!("{}-tooth sector of the {} barrel", sector.teeth, plan.barrels[sector.barrel].name)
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
    fn name(self, plan: &Plan) -> String {
        let name = |axis: StackId| &plan.floor.stacks[axis].name;
        match self {
            Self::Up(lever) => format!("up {}", plan.levers[lever].name),
            Self::RunUp(carriage) => format!("run-up {}", name(plan.floor.carriages[carriage].axis)),
            Self::Minus(axis) => format!("minus {}", name(axis)),
            Self::Unlike(one, other) => format!("unlike {} {}", name(one), name(other)),
            Self::Zero(axis) => format!("zero {}", name(axis)),
            Self::Notch { axis, cage: 0, figure } => format!("units {} {figure}", name(axis)),
            Self::Notch { axis, figure, .. } => format!("top {} {figure}", name(axis)),
        }
    }
}

impl Plan {
    /// Every part of the drive and the control gear that can be taken out, by role and cage.
    pub fn control_parts(&self) -> Vec<(Role, usize)> {
        let (linkage, mut parts) = (&self.linkage, Vec::new());
        let listed = [
            (Role::Rod as fn(usize) -> Role, linkage.orders.len()),
            (Role::Catch, linkage.orders.len()),
            (Role::FeelerBar, linkage.feelers.len()),
            (Role::SelectorArm, linkage.arms.len()),
            (Role::ReducingSector, linkage.sectors.len()),
            (Role::Key, self.floor.columns().len()),
        ];
        parts.extend(listed.into_iter().flat_map(|(role, count)| (0..count).map(move |index| (role(index), 1))));
        parts.extend(Camshaft::ALL.map(|shaft| (Role::Clutch(shaft), 1)));
        parts.extend(Cam::ALL.map(|cam| (Role::Cam(cam), 1)));
        parts.extend(self.printed().into_iter().map(|id| (Role::TypeWheel(id), self.floor.stacks[id].cages.len())));
        if self.mill.is_some() {
            for chain in Chain::ALL {
                let places = code::at(code::files(chain, self.size.figures), 0).place();
                parts.extend([(Role::Needle(chain), places), (Role::ChainLatch(chain), 1)]);
                parts.push((Role::JumpCounter(chain), code::COUNT_FIGURES.into()));
            }
            parts.extend([0, 1, 2].map(|place| (Role::SelectorBar(place), 10)));
            parts.push((Role::JumpLever, 1));
        }
        parts.into_iter().flat_map(|(role, cages)| (0..cages).map(move |cage| (role, cage))).collect()
    }
}
