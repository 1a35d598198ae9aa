//! Every body of a machine, in the order in which they must find their room.

use glam::{DVec2, DVec3, dvec3};

use super::control::arms::ArmRack;
use super::control::bank::{self, Bank};
use super::control::cams::{CamStack, Couplings};
use super::control::levers::LeverFrame;
use super::control::{barrels, feet, figures, selectors, steering, turning_racks};
use super::footprint::bounds;
use super::heights::{self, BED};
use super::timing::orders;
use super::works::Works;
use super::{Bodies, axes, base, carriage, contacts, framing, name_plates, outputs, raised, readers};
use crate::input::Problem;
use crate::plan::barrels::Stud;
use crate::plan::file::Furniture;
use crate::plan::{Plan, Role};

/// How far from the mill a rod is ever routed. The rest of a long store has only its own bars.
const STORE_REACH: f64 = 150.0;

impl Bodies {
    /// The wheels, pinions and carriages, with nothing to work them.
    pub fn calculating(plan: &Plan) -> Self {
        let mut all = Self::default();
        // Locks find room among the carriages.
        carriage::add(&mut all, plan);
        axes::add(&mut all, plan);
        all
    }

    pub fn of(plan: &Plan) -> Self {
        let mut all = Self::calculating(plan);
        contacts::add(&mut all, plan);
        let furniture = furnish(plan, &all);
        let Furniture { readers, printer, plotter, bell, levers, pillars } = &furniture;
        let spots =
            [readers, printer, plotter, bell, levers].into_iter().flatten().chain(pillars).map(|&spot| spot.into());
        let spots = spots.chain(plan.barrels.iter().map(|barrel| barrel.at));
        let axes = plan
            .floor
            .stacks
            .iter()
            .enumerate()
            .filter(|(id, stack)| !plan.is_in_store(*id) || stack.at.x < STORE_REACH);
        let (low, high) = bounds(spots.chain(axes.map(|(_, stack)| stack.at)).map(|at: DVec2| raised(at, 0.0)));
        let mut works = Works::new(
            plan,
            all,
            (low - dvec3(25.0, 70.0, 25.0), high + dvec3(70.0, heights::top(plan).max(60.0), 25.0)),
        );

        framing::pillars(&mut works);
        readers.iter().for_each(|&at| readers::add(&mut works, at.into()));
        let levers = LeverFrame::build(&mut works, levers.unwrap_or_default().into());
        bell.iter().for_each(|&at| outputs::bell(&mut works, at.into()));
        plotter.iter().for_each(|&at| outputs::plotter(&mut works, at.into()));
        feet::add(&mut works, if plan.has_cam_stack() { turning_racks::add } else { feet::turn_fingers });
        printer.iter().for_each(|&at| outputs::printer(&mut works, at.into()));
        selectors::add(&mut works);
        let floor = control(&mut works, &levers);

        let (low, high) = works.all.bounds(|body| body.stack(plan).is_some() && body.at.x < STORE_REACH);
        name_plates::keep_legible(&works.all, &mut works.room);
        works.keep_open((low.with_y(BED + 0.5), high + DVec3::Z * if plan.mill.is_some() { 0.0 } else { 30.0 }));
        works.route(floor);
        framing::plates(&mut works);
        base::add(&mut works.all, plan, floor);
        works.all
    }

    /// Says what could not be built, if anything.
    pub fn left_out_warning(&self, plan: &Plan) -> Option<Problem> {
        let first = self.left_out.first()?;
        let count = if self.left_out.len() == 1 { "a part".into() } else { format!("{} parts", self.left_out.len()) };
        let cause = format!("the machine `{}` is drawn with {count} left out, as {first}", plan.name);
        Some(Problem::new(cause).hint("it calculates all the same; `babbage audit` lists what is missing"))
    }
}

/// The arms, the barrels, the bank and the drive. Returns the floor that they stand on.
fn control(works: &mut Works, levers: &LeverFrame) -> f64 {
    let plan = works.plan;
    let rack = ArmRack::set_out(plan, |height| arms_place(works, height));
    let drums = rack.build(works, levers);
    let carrying = orders(plan, |stud| matches!(stud, Stud::Carry(..)));
    let couplings = Couplings {
        carriage: (!carrying.is_empty())
            .then(|| works.any(Role::Clutch(crate::plan::drive::Camshaft::Carriage), &carrying)),
        sweep: feet::sweep_feeler(works),
        winding: plan.mill.as_ref().map(|_| {
            let (jumping, feed) = steering::add(works, levers, drums.at_work);
            figures::add(works, jumping, feed)
        }),
    };
    let (floor, levels) = bank::levels(works);
    let each = drums.barrels.into_iter().enumerate();
    let tips: Vec<_> = each.flat_map(|(index, drive)| barrels::barrel(works, index, drive, floor, &levels)).collect();
    // The drive has a duty of its own to add, so the bank is set out twice.
    let stack = CamStack::build(works, &Bank::set_out(works, floor, &levels), floor, couplings);
    Bank::set_out(works, floor, &levels).build(works, &tips);
    stack.follow(works);
    base::stilts(&mut works.all, &rack.feet(), floor);
    floor
}

/// Under an engine that reads cards they hang near the front, beyond the mill. Otherwise they stand behind the barrels.
fn arms_place(works: &Works, height: f64) -> DVec3 {
    let plan = works.plan;
    let behind =
        plan.barrels.iter().map(|barrel| barrel.at.y - barrels::barrel_radius(barrel) - 7.0).fold(f64::MAX, f64::min);
    let left = plan.barrels.iter().map(|barrel| barrel.at.x).fold(f64::MAX, f64::min);
    match plan.floor.columns().first() {
        Some(&(column, _)) if plan.mill.is_some() => {
            let z = (barrels::corridor(plan) + 19.0).max(plan.floor.stacks[column].at.y + 20.0);
            dvec3(plan.floor.stacks[column].at.x + 34.0, BED - 11.0 - height, z)
        }
        _ => dvec3(left + 1.0, BED + 2.0, behind),
    }
}

/// The plan's furniture, with a place for whatever it works but does not place.
fn furnish(plan: &Plan, all: &Bodies) -> Furniture {
    let (own, reads) = (plan.furniture.clone(), plan.mill.is_some());
    let (low, high) = all.bounds(|body| body.stack(plan).is_some_and(|stack| !plan.is_in_store(stack)));
    let (left, right, front) = (low.x, high.x, high.z);
    let rings = reads || !orders(plan, |stud| stud == Stud::Ring).is_empty();
    Furniture {
        readers: own.readers.or(reads.then_some((right + 24.0, front - 4.0))),
        printer: own.printer.or((!plan.printed().is_empty()).then_some(if reads {
            (right + 63.0, front - 5.0)
        } else {
            (left - 14.0, front - 2.0)
        })),
        plotter: own.plotter.or(reads.then_some((right + 86.0, front - 5.0))),
        bell: own.bell.or(rings.then_some((left - 9.0, low.z - 4.0))),
        levers: own
            .levers
            .or((!plan.levers.is_empty()).then_some((left - 1.7 * plan.levers.len() as f64 - 6.0, front + 5.0))),
        pillars: own.pillars,
    }
}
