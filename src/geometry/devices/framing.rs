//! What holds the axes up: the pillars, the top plates, and the plates that steady the shafts between.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{self, BED, CORNICE};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::routing::room::Claim;
use crate::geometry::solids::footprint::Footprint;
use crate::geometry::solids::form::{Form, Heights, Metal, Piece, hull};
use crate::geometry::{Body, ModelBuilder, raised};
use crate::plan::dimensions::{CAGE, DROP, FACE, polar};
use crate::plan::floor::StackKind;
use crate::plan::{ColumnId, Plan, Role, StackId};

const COLUMNS_A_BAY: usize = 10;
/// A plate lies under every tenth cage.
const CAGES_A_STOREY: usize = 10;
/// The heights of a plate's outer rail, from that cage's floor: between two rows of numerals.
const RAIL: Heights = [-0.25, 1.25];

/// Each is as stout as the height calls for, and as its place has room for.
pub fn pillars(builder: &mut GeometryBuilder) {
    let plan = builder.plan;
    let top = heights::top(builder.plan);
    builder.model.unit = Subassembly::Frame;
    let stoutest = (0.35 + top / 80.0).clamp(0.6, 1.7);
    let furniture = &plan.furniture;
    let others: Vec<DVec2> = [furniture.levers, furniture.bell].into_iter().flatten().map(DVec2::from).collect();
    for at in furniture.pillars.iter().map(|&spot| DVec2::from(spot)) {
        let radii = [1.0, 0.8, 0.62].map(|part| part * stoutest).into_iter();
        let radii = radii.filter(|radius| others.iter().all(|other| other.distance(at) > 1.5 * radius + 2.0));
        let room = |radius: &f64| vec![Claim::of(Footprint::of(&Form::post(at, 1.5 * radius + 0.3, [BED, top])))];
        let radius = builder.first_clear(radii, |_| false, room).unwrap_or(0.7_f64.min(stoutest));
        builder.model.add(Role::Pillar, raised(at, 0.0), pillar(top, radius));
    }
    for at in store_pillars(plan, stoutest) {
        builder.model.add(Role::Pillar, raised(at, 0.0), pillar(top, stoutest));
    }
}

/// Behind the racks, one for every ten columns; and one more before the last.
fn store_pillars(plan: &Plan, radius: f64) -> Vec<DVec2> {
    let (Some(store), columns) = (&plan.floor.store, plan.floor.columns()) else { return Vec::new() };
    let at = |column: usize| plan.floor.stacks[columns[ColumnId(column)].0].at;
    let back = plan.floor.stacks[store.racks].at.y - 1.5 - 1.5 * radius;
    let end = at(columns.len() - 1) + DVec2::new(3.4 + 1.5 * radius, 1.5);
    let bays =
        (0..columns.len().saturating_sub(2)).step_by(COLUMNS_A_BAY).map(|column| DVec2::new(at(column).x + 2.0, back));
    bays.chain([DVec2::new(end.x, back), end]).collect()
}

fn pillar(top: f64, radius: f64) -> Vec<Piece> {
    let moulding = [
        (0.0, 0.0),
        (1.5, 0.0),
        (1.5, 0.45),
        (1.28, 0.55),
        (1.38, 0.85),
        (1.28, 1.15),
        (1.1, 1.25),
        (1.04, 2.0),
        (1.2, 2.15),
        (1.2, 2.35),
        (0.9, 2.55),
    ];
    let turned = |profile: Vec<(f64, f64)>| Form::Turned { at: DVec2::ZERO, profile }.of(Metal::Brass);
    let finial = [(1.2, 0.0), (1.2, 0.3), (0.5, 0.55), (0.85, 1.1), (0.85, 1.5), (0.45, 2.0), (0.0, 2.2)];
    let shaft =
        Form::Turned { at: DVec2::ZERO, profile: vec![(radius, BED), (radius, top / 3.0), (0.88 * radius, top)] };
    vec![
        shaft.of(Metal::CastIron),
        turned(moulding.map(|(out, y)| (out * radius, BED + y * radius)).to_vec()),
        turned(moulding.iter().rev().map(|&(out, y)| (0.88 * out * radius, top - y * radius)).collect()),
        turned(finial.map(|(out, y)| (out * radius, top + CORNICE + y * radius)).to_vec()),
    ]
}

/// Roofs the mill and the store, and steadies their shafts.
pub fn plates(builder: &mut GeometryBuilder) {
    let plan = builder.plan;
    let model = &mut builder.model;
    let top = heights::top(builder.plan);
    model.unit = Subassembly::Frame;
    let pillars: Vec<(DVec2, f64)> =
        model.bodies.of_role(Role::Pillar).map(|body| (body.at.xz(), model.shapes[body.shape].bounds.1.x)).collect();
    let (mill, store) = pillars.split_at(plan.furniture.pillars.len());
    let is_tall = |body: &&Body| {
        body.stack(plan).is_some_and(|stack| !plan.is_in_store(stack))
            && body.cages.is_none()
            && model.bounds_of(body, 0..1).1.y > top
    };
    let shafts: Vec<&Body> = model
        .bodies
        .iter()
        .filter(is_tall)
        .filter(|body| body.at.xz() != DVec2::ZERO || matches!(body.role, Role::Spindle(_)))
        .collect();
    let ring = |(at, margin): (DVec2, f64)| (0..12).map(move |n| at + polar(f64::from(n) * TAU / 12.0, margin));
    let held: Vec<(DVec2, f64)> = shafts.iter().map(|body| (body.at.xz(), 2.3)).chain(mill.iter().copied()).collect();
    let outline = |margin: f64| held.iter().flat_map(move |&(at, own)| ring((at, own + margin)));
    if !held.is_empty() {
        model.add(Role::TopPlate, DVec3::ZERO, cornice(top, |margin, y| Form::outline(outline(margin), y)));
        for storey in storeys(plan) {
            model.add(Role::Plate, DVec3::Y * storey, mill_plate(plan, &hull(outline(-0.1).collect())));
        }
    }
    store_frame(model, plan, store, top);
}

/// The floors of the cages that have a plate under them.
fn storeys(plan: &Plan) -> impl Iterator<Item = f64> + use<> {
    (CAGES_A_STOREY..plan.size.figures).step_by(CAGES_A_STOREY).map(|cage| cage as f64 * CAGE)
}

/// The heights, from a cage's floor, between which nothing turns just under a stack's gears.
fn gap_under(plan: &Plan, stack: StackId) -> Heights {
    let whole = &plan.floor.stacks[stack];
    let lowest = whole.rings.iter().map(|ring| ring.level).fold(f64::MAX, f64::min);
    match whole.kind {
        StackKind::Pinions(bridge) => {
            [-0.28, -0.1].map(|y| y + lowest - DROP * f64::from(plan.floor.bridges[bridge].full_height()))
        }
        _ => [-0.3, -0.04].map(|y| y + lowest),
    }
}

/// A girdle round the mill, and a strap from it to each axis.
fn mill_plate(plan: &Plan, outline: &[DVec2]) -> Vec<Piece> {
    let edges = || outline.iter().zip(outline.iter().cycle().skip(1));
    let y = RAIL;
    let mut pieces: Vec<Piece> = edges()
        .map(|(&from, &to)| {
            Form::outline([from, to].into_iter().flat_map(|at| [at, at - (to - from).perp().normalize() * 0.8]), y)
                .of(Metal::CastIron)
        })
        .collect();
    for (id, stack) in plan
        .floor
        .stacks
        .iter_enumerated()
        .filter(|(id, stack)| !plan.is_in_store(*id) && stack.has_figures() && stack.figures() == plan.size.figures)
    {
        let on_edge = |(&from, &to): (&DVec2, &DVec2)| {
            from.lerp(to, ((stack.at - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0))
        };
        let nearest = edges()
            .map(on_edge)
            .min_by(|a, b| a.distance(stack.at).total_cmp(&b.distance(stack.at)))
            .unwrap_or(stack.at);
        let under = gap_under(plan, id);
        pieces.push(Form::round(stack.at, 1.2, under).of(Metal::CastIron));
        pieces.push(
            Form::arm(
                stack.at,
                nearest + (nearest - stack.at).normalize_or(DVec2::X) * 0.1,
                [0.9, 0.6],
                under.map(|y| y - 0.01),
            )
            .of(Metal::CastIron),
        );
        if under[0] < y[0] {
            pieces.push(Form::round(nearest, 0.25, [under[0], y[1]]).of(Metal::CastIron));
        }
    }
    pieces
}

/// A plate with mouldings round it. `layer` makes one course, so far out and between two heights.
fn cornice(top: f64, layer: impl Fn(f64, Heights) -> Form) -> Vec<Piece> {
    let courses = [
        (0.0, 0.0, 0.5, Metal::CastIron),
        (0.2, 0.5, 0.95, Metal::Brass),
        (0.05, 0.95, 2.5, Metal::CastIron),
        (0.6, 2.5, CORNICE, Metal::Brass),
    ];
    courses.map(|(margin, from, to, metal)| layer(margin, [top + from, top + to]).of(metal)).to_vec()
}

fn store_frame(model: &mut ModelBuilder, plan: &Plan, pillars: &[(DVec2, f64)], top: f64) {
    let (Some(store), [behind @ .., (end, radius)]) = (&plan.floor.store, pillars) else { return };
    let racks = &plan.floor.stacks[store.racks];
    let (first, bridge) = store.columns[ColumnId(0)];
    let column = plan.floor.stacks[first].at;
    let pinions = plan.floor.bridges[bridge].pinions[0];
    for (pillar, _) in behind.iter().filter(|(pillar, _)| pillar.x < store.span.end - 3.2) {
        let reach = racks.at.y - pillar.y;
        let guide = Form::block([-0.4, 0.4], [-0.16, -0.01], [0.0, reach - 0.25]).of(Metal::Brass);
        let keep = Form::block([-0.4, 0.4], [-0.01, FACE], [0.0, reach - 0.62]).of(Metal::Brass);
        model.add(Role::RackGuide, raised(*pillar, 0.0), vec![guide, keep]).in_cages(racks.cages.clone()).pierced();
    }
    // Slender standards between the columns mark them off in tens.
    for &(tenth, _) in store.columns.iter().step_by(COLUMNS_A_BAY).skip(1) {
        let at = DVec2::new(
            (plan.floor.stacks[tenth].at.x + plan.floor.stacks[StackId(tenth.0 - 2)].at.x) / 2.0,
            column.y + 2.85,
        );
        model.add(Role::Pillar, raised(at, 0.0), pillar(top, 0.45));
    }
    let x = [column.x - 8.0, end.x + radius];
    let z = [behind[0].0.y - radius, end.y + radius.max(2.4)];
    let course = |margin: f64, y| Form::block([x[0], x[1] + margin], y, [z[0] - margin, z[1] + margin]);
    // A little higher than the mill's, so that no two faces coincide where the plates meet.
    model.add(Role::TopPlate, DVec3::ZERO, cornice(top + 0.02, course));
    let along = [column.x - 2.4, end.x];
    let under = gap_under(plan, first);
    let mut plate = vec![
        Form::block(along, under, [column.y - 1.2, column.y + 2.5]).of(Metal::CastIron),
        Form::block(along, RAIL, [column.y + 2.45, column.y + 3.1]).of(Metal::CastIron),
        Form::block(along, [RAIL[0] + 0.55, RAIL[1] - 0.55], [column.y + 3.1, column.y + 3.2]).of(Metal::Brass),
        Form::block(along, gap_under(plan, pinions), [behind[0].0.y, plan.floor.stacks[pinions].at.y + 0.4])
            .of(Metal::CastIron),
    ];
    plate.push(Form::block([end.x - 0.5, end.x + 0.5], RAIL, [behind[0].0.y, column.y + 2.9]).of(Metal::CastIron));
    for storey in storeys(plan) {
        model.add(Role::Plate, DVec3::Y * storey, plate.clone());
    }
}
