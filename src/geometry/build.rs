//! Every body of a machine, in the order in which they must find their room.

use glam::{DVec2, DVec3, dvec3};

use super::builder::GeometryBuilder;
use super::control::arms::ArmRack;
use super::control::bank::{self, Bank};
use super::control::cams::{CamStack, Couplings};
use super::control::levers::LeverFrame;
use super::control::{barrels, carriage_feet, feet, figures, selectors, steering, turning_racks};
use super::devices::{axes, carriage, contacts, name_plates, outputs, readers};
use super::direct::assembly;
use super::direct::site::DriveSite;
use super::frame::towers::towers;
use super::frame::{hall, pillars, plates, plinth, store, underframe};
use super::heights::{self, BED};
use super::rigid::member::Subassembly;
use super::solids::footprint::bounds;
use super::timing::orders;
use super::{Model, ModelBuilder, raised};
use crate::plan::barrels::Stud;
use crate::plan::file::{FrameStyle, Furniture};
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
        if plan.is_direct() { with_direct_drive(plan, model) } else { with_bank(plan, model) }
    }
}

fn with_direct_drive(plan: &Plan, model: ModelBuilder) -> Model {
    let site = DriveSite::of(plan);
    let low = dvec3(site.ends[0] - 50.0, site.floor, site.sides[0] - 10.0);
    let high = dvec3(site.post.x + 30.0, heights::top(plan) + 6.0, site.sides[1] + 10.0);
    let mut builder = GeometryBuilder::new(plan, model, (low, high));
    let towers = towers(plan);
    underframe::lower(&mut builder.model, &site);
    pillars::add(&mut builder);
    let mut posts = Vec::new();
    if plan.frame.style == FrameStyle::Plinth {
        plinth::add(&mut builder.model, plan, &site, &towers[0]);
    } else {
        posts = underframe::upper(&mut builder.model, plan, &site);
    }
    assembly::add(&mut builder, &site);
    assembly::add_brackets(&mut builder);
    builder.model.unit = Subassembly::Frame;
    for tower in &towers {
        plates::add(&mut builder.model, plan, tower, &posts);
    }
    builder.model.finish()
}

fn with_bank(plan: &Plan, model: ModelBuilder) -> Model {
    let furniture = furnish(plan, &model);
    let Furniture { readers, printer, plotter, bell, levers, pillars: posts } = &furniture;
    let spots = [readers, printer, plotter, bell, levers].into_iter().flatten().chain(posts).map(|&spot| spot.into());
    let spots = spots.chain(plan.barrels.iter().map(|barrel| barrel.at));
    let axes =
        plan.floor.stacks.iter_enumerated().filter(|(id, stack)| !plan.is_in_store(*id) || stack.at.x < STORE_REACH);
    let (low, high) = bounds(spots.chain(axes.map(|(_, stack)| stack.at)).map(|at: DVec2| raised(at, 0.0)));
    let mut builder = GeometryBuilder::new(
        plan,
        model,
        (low - dvec3(25.0, 70.0, 25.0), high + dvec3(70.0, heights::top(plan).max(60.0), 25.0)),
    );

    pillars::add(&mut builder);
    store::standards(&mut builder.model, plan);
    if let Some(at) = *readers {
        readers::add(&mut builder, at.into());
    }
    let levers = LeverFrame::build(&mut builder, raised(levers.unwrap_or_default().into(), BED));
    if let Some(at) = *bell {
        outputs::bell(&mut builder, at.into());
    }
    if let Some(at) = *plotter {
        outputs::plotter(&mut builder, at.into());
    }
    feet::add(&mut builder, Some(if plan.has_cam_stack() { turning_racks::add } else { feet::turn_fingers }));
    if let Some(at) = *printer {
        outputs::printer(&mut builder, at.into());
    }
    selectors::add(&mut builder);
    let floor = control(&mut builder, &levers);

    let (low, high) = builder.model.bounds(|body| body.stack(plan).is_some() && body.at.x < STORE_REACH);
    name_plates::keep_legible(&builder.model, &mut builder.runs.room);
    builder.keep_open((low.with_y(BED + 0.5), high + DVec3::Z * if plan.mill.is_some() { 0.0 } else { 30.0 }));
    let limits = builder.runs.close_limits(&builder.model, floor);
    builder.runs.route(plan, &mut builder.model, limits, floor >= BED);
    builder.model.unit = Subassembly::Frame;
    for tower in &towers(plan) {
        plates::add(&mut builder.model, plan, tower, &[]);
        pillars::top_plate(&mut builder.model, plan, tower);
    }
    store::plates(&mut builder.model, plan);
    hall::add(&mut builder.model, plan, floor);
    builder.model.finish()
}

fn calculating(plan: &Plan) -> ModelBuilder {
    let mut model = ModelBuilder::default();
    model.cage_size = plan.floor.cage;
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
        sweep: carriage_feet::sweep_feeler(builder),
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
    hall::stilts(&mut builder.model, &rack.feet(), floor);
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
