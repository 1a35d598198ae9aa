//! What each part does and why the engine needs it, for someone who has just clicked it.

use crate::plan::barrels::{Feeler, Stud};
use crate::plan::drive::{Cam, Camshaft};
use crate::plan::floor::{Counter, StackKind};
use crate::plan::{CarriagePart, OrderId, OutputPart, Plan, Role, Sense, SpiralPart, StackId};

impl Role {
    pub fn explanation(self, plan: &Plan) -> String {
        let linkage = &plan.linkage;
        let about = |id: StackId| &plan.floor.stacks[id].about;
        match self {
            Self::Gear(id) => format!("{} {}", of_gear(plan.floor.stacks[id].kind), about(id)),
            Self::Spindle(id) => {
                format!("The gears are loose on this shaft, so that each can stand at its own figure. {}", about(id))
            }
            Self::NamePlate(id) => {
                format!("It names the wheels above it, as the cards and the panels do. {}", about(id))
            }
            Self::Carriage(_, part) => of_carriage(part).into(),
            Self::Spiral(_, part) => of_spiral(part).into(),
            Self::StudLever { barrel, row } => format!(
                "A stud at this height of the barrel presses it, and it pushes a rod. {}",
                plan.explain_order(plan.barrels[barrel].rows[row].order)
            ),
            Self::Rod(order) => format!(
                "It runs past all the barrels, so that any of them can push it. It lifts nothing, and only slips a catch. {}",
                plan.explain_order(order)
            ),
            Self::Catch(order) => format!(
                "Its rod slips it into the way of a cam's stroke, which then does the heavy work. {}",
                plan.explain_order(order)
            ),
            Self::Lever(lever) => {
                format!("It stays as a stud last set it, and so remembers one yes or no. {}", plan.levers[lever].about)
            }
            Self::FeelerBar(bar) => format!(
                "It asks whether {}. If so it slides a bar under the selector arms, and a barrel may turn to different orders.",
                question(plan, linkage.feelers[bar])
            ),
            Self::Output(part) => of_output(part).into(),
            Self::Cam(cam) => format!("Its shape makes one stroke at the right moment of every cycle. {}", of_cam(cam)),
            Self::Camshaft(shaft) => format!("It carries the cams that {}", of_camshaft(shaft)),
            Self::Clutch(shaft) => format!("It couples the main shaft to the cams that {}", of_camshaft(shaft)),
            Self::SelectorBar(place, _) => format!(
                "One of ten bars for the {} of a column's number. A card draws one from each ten, and only one key lies across all three.",
                place.name()
            ),
            _ => of_the_rest(self).into(),
        }
    }
}

fn of_gear(kind: StackKind) -> &'static str {
    match kind {
        StackKind::Axis | StackKind::Column(_) => {
            "A figure wheel keeps one figure by where it stands: each tooth round is one more, and after 9 comes 0."
        }
        StackKind::Central => "It has no figures. Whatever is in gear with it turns by as many teeth as it does.",
        StackKind::Racks => {
            "A rack is a toothed bar. It slides a tooth for each tooth that a wheel turns, so a figure can travel far."
        }
        StackKind::Pinions(_) => {
            "A pinion is a small gear. Raised, it joins two wheels tooth for tooth; sunk, it leaves them apart."
        }
        StackKind::Counter(_) => {
            "It has teeth only here and there. Its shaft drops and turns as an axis's does, and they add a fixed number to the wheel beside it."
        }
    }
}

fn of_spiral(part: SpiralPart) -> &'static str {
    match part {
        SpiralPart::Shaft => {
            "It has a shelf in every cage, each a little longer than the last. When it rises, it lifts only the pinions that have a shelf under them, and each turn changes which those are."
        }
        SpiralPart::Pawl => {
            "It turns the spiral on by one place, so that other cages will be lifted next time. It waits until the pinions have sunk."
        }
        SpiralPart::Detent => {
            "It holds the spiral where the pawl has left it. When it is drawn back, a spring returns the spiral to its first place."
        }
    }
}

fn of_carriage(part: CarriagePart) -> &'static str {
    match part {
        CarriagePart::Warning => {
            "The wheel is still turning when it passes from 9 to 0, so the carry has to wait. The wheel's nib knocks this lever aside, and it remembers that a carry is owed."
        }
        CarriagePart::Post => {
            "A cam raises it, with all the warning levers on it. A lever that has been knocked aside stands under a fixed wire and lifts it; the others lift nothing."
        }
        CarriagePart::MovableWire => {
            "When its wheel shows 9, it slides into the gap between two fixed wires. A lift from below then passes straight through, just as a carry passes through a 9."
        }
        CarriagePart::FixedWire => {
            "It goes from one wheel's level to the next, and can only rise and fall. Lifted, it puts the carry sector above in gear, and pushes on any movable wire that is in line."
        }
        CarriagePart::Sector => {
            "A slice of a gear wheel, which rests just below the wheel's teeth. When a wire has lifted it into gear, its next swing moves the wheel one tooth: that is the carry."
        }
        CarriagePart::Arm => {
            "The arms come round one after another, from the units up, and each strikes its sector if that is in gear. So one carry has time to cause the next."
        }
        CarriagePart::RunUp => {
            "A carry out of the top wheel has nowhere to go, and throws this lever. That is how the engine finds that a number has overflowed or gone below 0."
        }
        CarriagePart::Fixed => {
            "It never moves. Its guides keep the wires in one line, so that each stands squarely on the one below."
        }
        CarriagePart::Link => {
            "It takes the carry out of the top of the tail down to the units of the head, so that the two hold one number of twice the length."
        }
    }
}

impl Plan {
    pub fn explain_order(&self, order: OrderId) -> String {
        let name = |axis: StackId| &self.floor.stacks[axis].name;
        let does = match self.linkage.orders[order].stud {
            Stud::Give(counter)
                if let StackKind::Counter(Counter { onto, teeth, .. }) = self.floor.stacks[counter].kind =>
            {
                format!("a sector turns the units wheel of {} on by {teeth}", name(onto))
            }
            Stud::Give(axis) => format!("{} turns back to 0, and gives its number to whatever is in gear", name(axis)),
            Stud::GiveColumn => "the column that the card has chosen turns back to 0, and gives up its number".into(),
            Stud::Read(axis) => format!("{} is turned to the figures that are punched on the card", name(axis)),
            Stud::Gear(bridge, height) => {
                let [one, other] = self.floor.bridges[bridge].ends_at(height).map(name);
                format!("pinions rise, and put {one} in gear with {other}")
            }
            Stud::GearColumn => "the column that the card has chosen is put in gear with the racks".into(),
            Stud::Retain => "the column gets its number back, if the card has the hole for that".into(),
            Stud::Carry(carriage, sense) => {
                let work = if sense == Sense::On { "carries" } else { "borrows" };
                format!("the carriage of {} makes its {work}", name(self.floor.carriages[carriage].axis))
            }
            Stud::Pawl { axis, sense, .. } => {
                format!(
                    "a pawl moves one wheel of {} a tooth {}",
                    name(axis),
                    if sense == Sense::On { "on" } else { "back" }
                )
            }
            Stud::TurnSpiral(spiral) => {
                format!("the {} is turned to its next place", Role::Spiral(spiral, SpiralPart::Shaft).noun(self))
            }
            Stud::ReleaseSpiral(spiral) => {
                format!("the {} springs back to its first place", Role::Spiral(spiral, SpiralPart::Shaft).noun(self))
            }
            Stud::Lever(lever, up) => {
                format!("the {} lever is {}", self.levers[lever].name, if up { "raised" } else { "dropped" })
            }
            Stud::Print(axis) => format!("the number on {} is printed", name(axis)),
            Stud::Ring => "the bell is rung".into(),
        };
        format!("By this order, {does}.")
    }
}

fn question(plan: &Plan, feeler: Feeler) -> String {
    let name = |axis: StackId| &plan.floor.stacks[axis].name;
    match feeler {
        Feeler::Up(lever) => format!("the {} lever is up", plan.levers[lever].name),
        Feeler::RunUp(carriage) => {
            format!("a carry has run off the top of {}", name(plan.floor.carriages[carriage].axis))
        }
        Feeler::Minus(axis) | Feeler::Sign(axis) => format!("the sign wheel of {} shows minus", name(axis)),
        Feeler::Unlike(one, other) => format!("{} and {} have different signs", name(one), name(other)),
        Feeler::Zero(axis) if plan.floor.stacks[axis].has_spare => {
            format!("every wheel of {} below the top one shows 0", name(axis))
        }
        Feeler::Zero(axis) => format!("every wheel of {} shows 0", name(axis)),
        Feeler::Notch { axis, cage: 0, figure } => format!("the units wheel of {} shows {figure}", name(axis)),
        Feeler::Notch { axis, cage, figure } if cage + 1 == plan.floor.stacks[axis].figures() => {
            format!("the top wheel of {} shows {figure}", name(axis))
        }
        Feeler::Notch { axis, cage, figure } => format!("the wheel in cage {cage} of {} shows {figure}", name(axis)),
        Feeler::Turned(spiral) => {
            format!("the {} is at its last place", Role::Spiral(spiral, SpiralPart::Shaft).noun(plan))
        }
    }
}

fn of_cam(cam: Cam) -> &'static str {
    match cam {
        Cam::Order => "This one brings the needles down on a card, and presses a barrel against its levers.",
        Cam::Gear => "This one lifts into gear the pinions that have been ordered.",
        Cam::Unlock => {
            "This one draws the locks from the wheels that are about to move, and drops the fingers of the axes that are to give off."
        }
        Cam::Turn => "This one turns the fingers through nine teeth, and so moves every number.",
        Cam::Free => "This one sinks the pinions before a carry, and lets the movable wires feel for 9s.",
        Cam::Lift => "This one raises the warning levers, and with them the wires and sectors.",
        Cam::Carry => "This one moves the carry sectors, and so makes the carries.",
        Cam::Sweep => "This one turns the spiral arms on, for as long as a carry is still climbing.",
        Cam::Lower => "This one lets the wires and sectors down again.",
        Cam::Reset => "This one puts the warning levers back, ready for the next sum.",
        Cam::Lock => {
            "This one raises the fingers, and drives the locks between the teeth, which sets every wheel true."
        }
        Cam::Ungear => "This one sinks whatever pinions are still in gear.",
        Cam::Advance => "This one draws the barrel back, turns it to its next orders, and moves the cards on.",
        Cam::Wind => "This one winds the chains a card at a time, during a jump.",
    }
}

fn of_camshaft(shaft: Camshaft) -> &'static str {
    match shaft {
        Camshaft::Cycle => "make every cycle: take the order, go into gear, turn, and lock.",
        Camshaft::Carriage => {
            "make the carries. They turn only in a cycle that adds or subtracts, and the others wait for them."
        }
        Camshaft::Sweep => "turn the spiral arms. They go on until no carry is left, and the others wait for them.",
        Camshaft::Winding => "wind the cards. They turn until a jump is counted out, and the others wait for them.",
    }
}

fn of_output(part: OutputPart) -> &'static str {
    match part {
        OutputPart::Printer => {
            "The printer. Babbage wanted tables that no hand had copied, because copying was where mistakes came in."
        }
        OutputPart::Sheet => {
            "The printer's paper. What stands on it is what the type wheels showed when it was pressed against them."
        }
        OutputPart::TypeBar => {
            "The printer's roller. It swings the paper against the type wheels, and then feeds it on by a line."
        }
        OutputPart::LineShaft => {
            "A long shaft that takes the crank's turn to the printer, and turns its inking rollers."
        }
        OutputPart::Inker => {
            "Each roller takes ink from the one before and spreads it thinner. The last lays it on the type wheels."
        }
        OutputPart::Plotter => {
            "The plotter's table. Two numbers set the place of a pen on it, so the engine can draw a curve."
        }
        OutputPart::Gantry => {
            "A screw moves this bar across the paper, by one of the two numbers that give the pen its place."
        }
        OutputPart::Pen => {
            "A screw moves the pen along its bar. A card says whether it draws on the way, or only moves."
        }
        OutputPart::Bell => {
            "The bell calls the attendant, when the engine has finished or needs something that only he can do."
        }
        OutputPart::Hammer => {
            "The bell's hammer. A hole in a card, or a stud, puts it in the way of a cam for one stroke."
        }
    }
}

fn of_the_rest(role: Role) -> &'static str {
    match role {
        Role::Fingers(_) => {
            "They drop and sweep back through nine teeth. Each meets the stud of its wheel sooner or later, and pushes it to 0, so each wheel turns by exactly its own figure."
        }
        Role::Lock(_) => {
            "A wedge between two teeth holds each resting wheel true. If a wheel is too far out for it to enter, the engine jams, and does not give a wrong figure."
        }
        Role::Index(_) => {
            "The numeral that it marks is the wheel's figure. Read a number from the top down to the units."
        }
        Role::Pawl(_) => {
            "A claw that moves one wheel by one tooth. So the engine counts, or turns a sign wheel from plus to minus."
        }
        Role::Lifter(_) => "It raises a whole shaft of pinions, so that two axes are in gear in every cage at once.",
        Role::Barrel(_) => {
            "It works like the barrel of a musical box. Each upright row of studs gives the orders for one cycle; then it turns to another row, which may depend on what the feelers find."
        }
        Role::BarrelStand(_) => {
            "It holds a barrel and the pivots of its levers, and lets the barrel slide up to them and back."
        }
        Role::BarrelPinion(_) => {
            "Between cycles the barrel slides back into gear with it, and is turned to its next row of studs."
        }
        Role::SelectorArm(_) => {
            "It is one of the ways that a barrel can go next. It falls only if the feelers' bars are clear of its pins, and then it slides sectors into gear to turn the barrel."
        }
        Role::ReducingSector(_) => {
            "In gear, it turns its barrel on by one row of studs for each of its teeth. Sectors of 1, 2, 4 and more teeth add up to any turn."
        }
        Role::LeverStand => {
            "The levers on it stay as they are set, so they are the mill's memory from one cycle to the next."
        }
        Role::Prism(_) => {
            "The cards hang over this prism in a chain. It turns a quarter to bring the next under the needles, or turns back to repeat them."
        }
        Role::ReaderStand(_) => {
            "It holds a prism and its needles, and has trays for the cards that are to come and those that have been read."
        }
        Role::NeedleHead(_) => {
            "It brings a needle down on every place of the card. Pasteboard stops most of them; those over holes go through."
        }
        Role::Needle(..) => {
            "It feels one place on the card. If there is a hole it goes through and pulls a wire: that is all that reading is."
        }
        Role::ChainLatch(_) => {
            "There are three chains of cards. A hole in each card sets one of these latches, to say which chain is read next."
        }
        Role::JumpLever => {
            "A jump card throws it, always or only after a run-up. It puts the jump counters in gear, to wind the chains on or back."
        }
        Role::JumpCounter(_) => {
            "A jump card sets it to a count of cards. It gives up a tooth for each card that is wound, and the chain stops when it is empty."
        }
        Role::Key(_) => {
            "It lies across three selector bars, and falls only when all three are drawn. Then this column, and no other, can be put in gear."
        }
        Role::TypeWheel(_) => {
            "A spindle keeps it at the same figure as one wheel of the engine, so that the number is printed with no copying."
        }
        Role::Crank => {
            "All motion starts here. It turns steadily, once in twenty ticks, whatever the engine is working out."
        }
        Role::MainShaft => "It turns with the crank, and never stops. Clutches couple it to one set of cams at a time.",
        Role::Store => {
            "It runs the length of the store, and works only the column whose key has fallen. So one set of rods serves any number of columns."
        }
        Role::Visitor => {
            "Five feet nine inches tall, to give the scale. With fifty figures, the engine stands seventeen feet high."
        }
        Role::Pillar => "A pillar of the frame. It carries the plates, in which every shaft has its bearings.",
        Role::Pier => {
            "A pier of the base. It carries the whole weight of the wheels, and leaves the control gear open to view."
        }
        Role::Stand => "It holds some of the control gear still, so that rods and cams have something to push against.",
        Role::RackGuide => "The racks are long and thin. This guide keeps them level and in gear, and lets them slide.",
        Role::Base => {
            "The bed and plinth. Above are the wheels that calculate, and below is the gear that tells them what to do."
        }
        Role::TopPlate => {
            "The top plate holds the head of every shaft, so that the teeth mesh as truly up here as at the bed."
        }
        Role::Plate => {
            "A plate under every tenth cage keeps the long shafts from bending, and helps the eye to count places."
        }
        _ => unreachable!("{role:?} has an explanation that depends on the plan"),
    }
}
