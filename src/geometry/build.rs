//! Every body of a machine, in the order in which they must find their room.

use glam::{DVec2, DVec3, dvec3};

use super::builder::GeometryBuilder;
use super::control::arms::ArmRack;
use super::control::bank::{self, Bank};
use super::control::cams::{CamStack, Couplings};
use super::control::levers::LeverFrame;
use super::control::{barrels, feet, figures, selectors, steering, turning_racks};
use super::devices::{axes, base, carriage, contacts, framing, name_plates, outputs, readers};
use super::heights::{self, BED};
use super::solids::footprint::bounds;
use super::timing::orders;
use super::{Model, ModelBuilder, raised};
use crate::plan::barrels::Stud;
use crate::plan::file::Furniture;
use crate::plan::{Plan, Role};

/// How far from the mill a rod is ever routed. The rest of a long store has only its own bars.
const STORE_REACH: f64 = 150.0;

impl Model {
    /// The wheels, pinions and carriages, with nothing to work them.
    pub fn calculating(plan: &Plan) -> Self {
        calculating(plan).finish()
    }

    pub fn of(plan: &Plan) -> Self {
        let mut model = calculating(plan);
        contacts::add(&mut model, plan);
        let furniture = furnish(plan, &model);
        let Furniture { readers, printer, plotter, bell, levers, pillars } = &furniture;
        let spots =
            [readers, printer, plotter, bell, levers].into_iter().flatten().chain(pillars).map(|&spot| spot.into());
        let spots = spots.chain(plan.barrels.iter().map(|barrel| barrel.at));
        let axes = plan
            .floor
            .stacks
            .iter_enumerated()
            .filter(|(id, stack)| !plan.is_in_store(*id) || stack.at.x < STORE_REACH);
        let (low, high) = bounds(spots.chain(axes.map(|(_, stack)| stack.at)).map(|at: DVec2| raised(at, 0.0)));
        let mut builder = GeometryBuilder::new(
            plan,
            model,
            (low - dvec3(25.0, 70.0, 25.0), high + dvec3(70.0, heights::top(plan).max(60.0), 25.0)),
        );

        framing::pillars(&mut builder);
        if let Some(at) = *readers {
            readers::add(&mut builder, at.into());
        }
        let levers = LeverFrame::build(&mut builder, levers.unwrap_or_default().into());
        if let Some(at) = *bell {
            outputs::bell(&mut builder, at.into());
        }
        if let Some(at) = *plotter {
            outputs::plotter(&mut builder, at.into());
        }
        feet::add(&mut builder, if plan.has_cam_stack() { turning_racks::add } else { feet::turn_fingers });
        if let Some(at) = *printer {
            outputs::printer(&mut builder, at.into());
        }
        selectors::add(&mut builder);
        let floor = control(&mut builder, &levers);

        let (low, high) = builder.model.bounds(|body| body.stack(plan).is_some() && body.at.x < STORE_REACH);
        name_plates::keep_legible(&builder.model, &mut builder.runs.room);
        builder.keep_open((low.with_y(BED + 0.5), high + DVec3::Z * if plan.mill.is_some() { 0.0 } else { 30.0 }));
        builder.runs.route(plan, &mut builder.model, floor);
        framing::plates(&mut builder);
        base::add(&mut builder.model, plan, floor);
        builder.model.finish()
    }
}

fn calculating(plan: &Plan) -> ModelBuilder {
    let mut model = ModelBuilder::default();
    // Locks find room among the carriages.
    carriage::add(&mut model, plan);
    axes::add(&mut model, plan);
    model
}

/// The arms, the barrels, the bank and the drive. Returns the floor that they stand on.
fn control(builder: &mut GeometryBuilder, levers: &LeverFrame) -> f64 {
    let plan = builder.plan;
    let rack = ArmRack::set_out(plan, |height| arms_place(builder, height));
    let drums = rack.build(builder, levers);
    let carrying = orders(plan, |stud| matches!(stud, Stud::Carry(..)));
    let couplings = Couplings {
        carriage: (!carrying.is_empty())
            .then(|| builder.bank.any(Role::Clutch(crate::plan::drive::Camshaft::Carriage), &carrying)),
        sweep: feet::sweep_feeler(builder),
        winding: plan.mill.as_ref().map(|_| {
            let (jumping, feed) = steering::add(builder, levers, drums.at_work);
            figures::add(builder, jumping, feed)
        }),
    };
    let (floor, levels) = bank::levels(builder);
    let each = drums.barrels.into_iter_enumerated();
    let tips: Vec<_> = each.flat_map(|(index, drive)| barrels::barrel(builder, index, drive, floor, &levels)).collect();
    // The drive has a duty of its own to add, so the bank is set out twice.
    let stack = CamStack::build(builder, &Bank::set_out(builder, floor, &levels), floor, couplings);
    Bank::set_out(builder, floor, &levels).build(builder, &tips);
    stack.follow(builder);
    base::stilts(&mut builder.model, &rack.feet(), floor);
    floor
}

/// Under an engine that reads cards they hang near the front, beyond the mill. Otherwise they stand behind the barrels.
fn arms_place(builder: &GeometryBuilder, height: f64) -> DVec3 {
    let plan = builder.plan;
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
fn furnish(plan: &Plan, model: &Model) -> Furniture {
    let own = plan.furniture.clone();
    let reads = plan.mill.is_some();
    let (low, high) = model.bounds(|body| body.stack(plan).is_some_and(|stack| !plan.is_in_store(stack)));
    let left = low.x;
    let right = high.x;
    let front = high.z;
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
