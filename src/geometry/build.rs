//! Every body of a machine, in the order in which they must find their room.

use glam::{DVec2, DVec3, dvec3};

use super::builder::GeometryBuilder;
use super::control::arms::row::ArmRow;
use super::control::bank::outline::{Bank, BankHeights};
use super::control::bank::rods;
use super::control::levers::LeverFrame;
use super::control::store::bails;
use super::control::{barrels, carriage_feet, feet, figures, steering};
use super::devices::{axes, carriage, contacts, name_plates, outputs, plotter, readers};
use super::direct::assembly;
use super::direct::site::DriveSite;
use super::drive::clutches::Couplings;
use super::drive::crank;
use super::drive::stack::{CamStack, HEADROOM};
use super::frame::towers::towers;
use super::frame::{hall, pillars, plates, plinth, store, underframe};
use super::harness::laying;
use super::heights::{self, BED, harness_floor};
use super::kit::brackets;
use super::rigid::member::Subassembly;
use super::routing::stored::Routes;
use super::solids::footprint::bounds;
use super::timing::orders;
use super::{Model, ModelBuilder, raised};
use crate::plan::barrels::Stud;
use crate::plan::drive::Camshaft;
use crate::plan::file::{FrameStyle, Furniture};
use crate::plan::{Plan, Role};
use crate::platform::slices::{self, pause};

/// How many tiers a harness is given, until its rods all find a way: if the engine reads cards, and if not.
const TIERS: [&[u32]; 2] = [&[12, 16, 24], &[4, 8, 16]];
/// How far from the mill a rod is ever routed. The rest of a long store has only its own bars.
const STORE_REACH: f64 = 150.0;

impl Model {
    /// The wheels, pinions and carriages, with nothing to work them.
    pub fn calculating(plan: &Plan) -> Self {
        calculating(plan).finish()
    }

    pub fn of(plan: &Plan) -> Self {
        slices::finish(Self::in_slices(plan))
    }

    /// Without them, building takes a second or so.
    pub fn has_stored_routes(plan: &Plan) -> bool {
        Routes::file_for(plan).is_some()
    }

    /// Builds it with many a pause.
    pub async fn in_slices(plan: &Plan) -> Self {
        build(plan, Routes::stored_for(plan)).await.0
    }
}

/// Searches only for the routes that it is not given, and returns them all.
pub(super) async fn build(plan: &Plan, routes: Routes) -> (Model, Routes) {
    if plan.is_direct() {
        return with_direct_drive(plan, routes).await;
    }
    let tiers = TIERS[usize::from(plan.mill.is_none())];
    for &count in tiers.iter().filter(|&&count| count >= routes.tiers) {
        let is_last_try = count == tiers[tiers.len() - 1];
        if let Some(built) = with_bank(plan, Routes { tiers: count, ..routes.clone() }, count, is_last_try).await {
            return built;
        }
    }
    unreachable!("the last try is taken as it is")
}

fn with_contacts(plan: &Plan) -> ModelBuilder {
    let mut model = calculating(plan);
    contacts::add(&mut model, plan);
    model
}

async fn with_direct_drive(plan: &Plan, routes: Routes) -> (Model, Routes) {
    let site = DriveSite::of(plan);
    let low = dvec3(site.ends[0] - 50.0, site.floor, site.sides[0] - 10.0);
    let high = dvec3(site.post.x + 30.0, heights::top(plan) + 6.0, site.sides[1] + 10.0);
    let mut builder = GeometryBuilder::new(plan, with_contacts(plan), (low, high), routes);
    let towers = towers(plan);
    underframe::lower(&mut builder.model, &site);
    pillars::add(&mut builder);
    let mut posts = Vec::new();
    if plan.frame.style == FrameStyle::Plinth {
        plinth::add(&mut builder.model, plan, &site, &towers[0]);
    } else {
        posts = underframe::upper(&mut builder.model, plan, &site);
    }
    pause().await;
    assembly::add(&mut builder, &site).await;
    assembly::add_brackets(&mut builder).await;
    builder.model.unit = Subassembly::Frame;
    for tower in &towers {
        plates::add(&mut builder.model, plan, tower, &posts);
    }
    (builder.model.finish(), builder.runs.routes)
}

/// There is none if some rod finds no way through so many tiers, unless it is the last try.
async fn with_bank(plan: &Plan, routes: Routes, tiers: u32, is_last_try: bool) -> Option<(Model, Routes)> {
    /// Round the axes, the barrels and the furniture: to the left and behind, and to the right and in front.
    const ROOM: [DVec3; 2] = [DVec3::new(25.0, 110.0, 35.0), DVec3::new(120.0, 0.0, 35.0)];
    let model = with_contacts(plan);
    let furniture = furnish(plan, &model);
    let Furniture { readers, printer, plotter, bell, levers, arms, pillars: posts } = &furniture;
    let spots =
        [readers, printer, plotter, bell, levers, arms].into_iter().flatten().chain(posts).map(|&spot| spot.into());
    let axes = plan
        .floor
        .stacks
        .iter_enumerated()
        .filter(|(id, stack)| !plan.floor.is_in_store(*id) || stack.at.x < STORE_REACH);
    let spots = spots.chain(plan.barrels.iter().map(|barrel| barrel.at)).chain(axes.map(|(_, stack)| stack.at));
    let (low, high) = bounds(spots.map(|at: DVec2| raised(at, 0.0)));
    let limits = (low - ROOM[0], high + ROOM[1].with_y(heights::top(plan).max(30.0)));
    let mut builder = GeometryBuilder::new(plan, model, limits, routes);

    pillars::add(&mut builder);
    store::standards(&mut builder.model, plan);
    name_plates::keep_legible(&builder.model, &mut builder.runs.room);
    if let Some(at) = *readers {
        readers::add(&mut builder, at.into());
    }
    let levers = LeverFrame::build(&mut builder, raised(levers.unwrap_or_default().into(), BED));
    if let Some(at) = *bell {
        outputs::bell(&mut builder, at.into());
    }
    if let Some(at) = *plotter {
        plotter::add(&mut builder, at.into());
    }
    feet::add(&mut builder);
    bails::add(&mut builder);
    if let Some(at) = *printer {
        outputs::printer(&mut builder, at.into());
    }
    pause().await;
    let (stack, floor) = control(&mut builder, &levers, harness_floor(tiers));
    pause().await;
    if laying::lay_all(&mut builder, tiers).await > 0 && !is_last_try {
        return None;
    }

    builder.model.unit = Subassembly::Frame;
    for tower in &towers(plan) {
        plates::add(&mut builder.model, plan, tower, &[]);
        pillars::top_plate(&mut builder.model, plan, tower);
    }
    store::plates(&mut builder.model, plan);
    let crank_at = builder.model.bodies[stack.main.body].at.x;
    let front = hall::add(&mut builder.model, plan, harness_floor(tiers), floor, crank_at);
    let ground = builder.model.ground;
    crank::add(&mut builder, stack.main, stack.top, front, ground);
    brackets::fit(&mut builder.model, &mut builder.runs, builder.bearings).await;
    Some((builder.model.finish(), builder.runs.routes))
}

fn calculating(plan: &Plan) -> ModelBuilder {
    let mut model = ModelBuilder::default();
    model.cage_size = plan.floor.cage;
    // Locks find room among the carriages.
    carriage::add(&mut model, plan);
    axes::add(&mut model, plan);
    model
}

/// The arms, the barrels, the bank and the cams, under `ceiling`. Returns those last, and the floor that they stand on.
fn control(builder: &mut GeometryBuilder, levers: &LeverFrame, ceiling: f64) -> (CamStack, f64) {
    let plan = builder.plan;
    let mut arms = ArmRow::build(builder, levers, ceiling);
    let carrying = orders(plan, |stud| matches!(stud, Stud::Carry(..)));
    let couplings = Couplings {
        carriage: (!carrying.is_empty()).then(|| builder.bank.any(Role::Clutch(Camshaft::Carriage), &carrying)),
        sweep: carriage_feet::sweep_feeler(builder),
        winding: plan.mill.as_ref().map(|_| {
            let (jumping, feed) = steering::add(builder, levers, arms.at_work);
            figures::add(builder, jumping, feed)
        }),
    };
    let heights = BankHeights::of(builder, ceiling, (arms.bottom() - 2.0).min(ceiling - HEADROOM));
    let mut tips = Vec::new();
    for (barrel, drive) in std::mem::take(&mut arms.barrels).into_iter_enumerated() {
        tips.extend(barrels::barrel(builder, barrel, drive, heights.floor, &heights.lines));
    }
    // The clutches have a job of their own to add, so the bank is set out twice.
    let stack = CamStack::build(builder, &Bank::set_out(builder, &heights), couplings);
    rods::build(builder, &Bank::set_out(builder, &heights), &tips);
    stack.add_cams(builder);
    arms.build_frame(builder, heights.floor);
    (stack, heights.floor)
}

/// The plan's furniture, with a place for whatever it works but does not place.
fn furnish(plan: &Plan, model: &Model) -> Furniture {
    let own = plan.furniture.clone();
    let reads = plan.mill.is_some();
    let (low, high) = model.bounds(|body| body.stack(plan).is_some_and(|stack| !plan.floor.is_in_store(stack)));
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
        ..own
    }
}
