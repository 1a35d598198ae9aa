//! What each part is called, what it is for, which assemblies it belongs to, and the fault that takes it out.

use super::barrels::Feeler;
use super::drive::{Cam, Camshaft};
use super::floor::StackKind;
use super::{CarriagePart, Fault, OutputPart, Plan, Role, StackId};
use crate::deck::Chain;
use crate::deck::holes::{Hole, code};

const PLACES: [&str; 3] = ["hundreds", "tens", "units"];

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
        let name = self.describe(plan).0;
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

    /// Its name, and what it is for.
    pub fn describe(self, plan: &Plan) -> (String, &str) {
        let of = |noun: &str, id: StackId| format!("{noun} of {}", plan.floor.stacks[id].name);
        let linkage = &plan.linkage;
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
            Self::Pawl(id) => (of("pawl", id), "It moves one wheel by one tooth: to count, or to give a minus sign."),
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
            Self::NeedleHead(chain) => {
                (format!("{} needles", chain.name()), "A needle that finds a hole sets a lever.")
            }
            Self::Output(_) => {
                (self.assemblies(plan)[0].into(), "Here the wheels' positions become something that people can use.")
            }
            Self::Crank => ("crank".into(), "All motion starts here. It turns steadily, once in twenty ticks."),
            Self::MainShaft => ("main shaft".into(), "It turns with the crank. Clutches couple the camshafts to it."),
            Self::Store => ("the store".into(), "A key that falls gives its column the work of the store's bails."),
            Self::Visitor => ("visitor".into(), "Five feet nine inches tall, to give the scale."),
            Self::Clutch(shaft) => (format!("{} clutch", shaft.name()), "It couples a camshaft to the main shaft."),
            Self::Camshaft(shaft) => (format!("{} camshaft", shaft.name()), "Its cams make one stroke after another."),
            Self::Cam(cam) => (format!("{} cam", cam.name()), "Its follower makes one stroke of the cycle."),
            Self::Needle(chain) => {
                (format!("{} needle", chain.name()), "It goes through if the card has a hole for it.")
            }
            Self::ChainLatch(chain) => (format!("{} latch", chain.name()), "It says that this chain is read next."),
            Self::JumpLever => ("jump lever".into(), "It puts the jump counters in gear, forward or back."),
            Self::JumpCounter(chain) => {
                (format!("{} jump counter", chain.name()), "It gives up a tooth for each card that is wound.")
            }
            Self::SelectorBar(place) => {
                (format!("{} selector bar", PLACES[place]), "Drawn, it frees the keys over it.")
            }
            Self::Key(column) => (format!("key of V{column}"), "It falls when its three bars are drawn."),
            Self::Rod(order) => (format!("rod “{}”", linkage.orders[order].name), "Any barrel's lever can push it."),
            Self::Catch(order) => {
                (format!("catch “{}”", linkage.orders[order].name), "It gives a cam a hold on an axis.")
            }
            Self::Lifter(bridge) => (format!("lifter of {}", plan.floor.bridges[bridge].name), "It raises pinions."),
            Self::FeelerBar(bar) => {
                (format!("feeler “{}”", linkage.feelers[bar].name(plan)), "It slides a notched bar under the arms.")
            }
            Self::SelectorArm(arm) => (
                format!("selector arm from “{}” to “{}”", linkage.arms[arm].owner, linkage.arms[arm].leads_to),
                "It falls if its notches line up, and puts reducing sectors in gear.",
            ),
            Self::ReducingSector(sector) => {
                let (sector, barrels) = (linkage.sectors[sector], &plan.barrels);
                let name = format!("{}-tooth sector of the {} barrel", sector.teeth, barrels[sector.barrel].name);
                (name, "In gear, it turns its barrel by that many verticals.")
            }
            Self::TypeWheel(id) => (of("type wheel", id), "A rack turns it with its figure wheel."),
            Self::Pillar | Self::Pier | Self::Stand | Self::RackGuide | Self::Base | Self::TopPlate | Self::Plate => {
                ("frame".into(), "It holds every axis in its place.")
            }
        }
    }
}

impl CarriagePart {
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
