//! A bronze tower on a wooden plinth. The plinth stands on a cabinet that is open at the back, and has the works in it.

use glam::{DVec2, DVec3, Vec3Swizzles, dvec3};

use super::pillars;
use super::towers::Tower;
use super::visitor;
use crate::geometry::devices::axes::DRUM;
use crate::geometry::devices::dials;
use crate::geometry::direct::site::{DriveSite, MAIN_APART};
use crate::geometry::direct::top_train::TopTrain;
use crate::geometry::heights::{BED, SOFFIT, TOP_PLATE};
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::collar;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::bounds;
use crate::geometry::solids::form::{Form, Heights, Metal, rectangle};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{ModelBuilder, raised};
use crate::plan::dimensions::CAGE;
use crate::plan::file::IndexStyle;
use crate::plan::{Plan, Role};

/// How far the top plate, the base plate, the step and the plinth stand out beyond the pillars, at the ends and at
/// the back and front.
const MARGINS: [DVec2; 4] = [DVec2::new(1.2, 0.9), DVec2::new(2.0, 1.3), DVec2::new(3.2, 2.4), DVec2::new(4.0, 3.2)];
/// How much is cut off each corner of the step.
const CANT: f64 = 0.9;
const STEP: f64 = 0.9;
/// The wood is hollow, for the bell cranks under the bed, to so far outside the pillars.
const AROUND_HOLLOW: DVec2 = DVec2::new(1.8, 0.8);
/// From the highest index to the bearing over it.
const OVER_INDEX: f64 = 0.2;
const BOARD: f64 = 0.6;
/// From the top of the works to the top of the cabinet.
pub const CABINET_TOP: f64 = 1.3;
/// A column that is taller than this is made larger in every way.
const TALLEST_COLUMN: f64 = 77.0;
/// From the rim of the last wheel on top, to the column that carries that end of the top plate.
const COLUMN_APART: DVec2 = DVec2::new(2.7, 2.7);

pub fn add(model: &mut ModelBuilder, plan: &Plan, site: &DriveSite, tower: &Tower) {
    model.unit = Subassembly::Frame;
    let train = TopTrain::of(plan);
    let column_size = (tower.top / TALLEST_COLUMN).max(1.0);
    let column = train.arbors[train.arbors.len() - 1] + DVec2::X * train.large + COLUMN_APART * column_size;
    let pillars = pillars::of_tower(plan, model, tower).into_iter().map(|(at, _)| at);
    let posts = pillars.chain([train.crank, train.to_printer, train.to_main_shaft, column]);
    let (low, high) = bounds(posts.map(|at| raised(at, 0.0)));
    model.add(Role::Pier, raised(column, 0.0), free_column(tower.top, column_size));
    for stack in plan.floor.stacks.iter().filter(|stack| stack.has_figures()) {
        let (at, height) = if plan.frame.index == IndexStyle::Dial {
            (dials::place(stack), dials::TOP + OVER_INDEX)
        } else {
            (stack.at, CAGE)
        };
        let foot = plan.floor.cage.floor_of(stack.cages.end - 1) + stack.rings[0].level + height;
        if tower.top - foot > CAGE {
            model.add(Role::TopPlate, raised(at, 0.0), hanging_bearing([foot, tower.top])).pierced();
        }
    }
    let [top_plate, base_plate, step, plinth] = MARGINS.map(|margin| [low.xz() - margin, high.xz() + margin]);
    let plate = |[low, high]: [DVec2; 2], y: Heights| vec![Form::outline(rectangle(low, high), y).of(Metal::Bronze)];
    cabinet(model, site);
    model.add(Role::TopPlate, DVec3::ZERO, plate(top_plate, [tower.top, tower.top + TOP_PLATE]));
    model.add(Role::Base, DVec3::ZERO, plate(base_plate, [SOFFIT, BED]));
    let hollow = [low.xz() - AROUND_HOLLOW, high.xz() + AROUND_HOLLOW];
    model.add(Role::Base, DVec3::ZERO, boards(hollow, step, CANT, [SOFFIT - STEP, SOFFIT]));
    model.add(Role::Base, DVec3::ZERO, boards(hollow, plinth, 0.0, [site.top + CABINET_TOP, SOFFIT - STEP]));
}

/// Four boards round a hollow, between two corners each. The ends lie between the back and the front, which
/// have so much cut off their corners.
fn boards([near, far]: [DVec2; 2], [low, high]: [DVec2; 2], cant: f64, y: Heights) -> Vec<Piece> {
    let side = |inside: f64, outside: f64| {
        let shoulder = outside + cant.copysign(inside - outside);
        let end = |x: f64, inward: f64| [(x, inside), (x, shoulder), (x + inward * cant, outside)].map(DVec2::from);
        Form::outline([end(low.x, 1.0), end(high.x, -1.0)].concat(), y)
    };
    let ends = [[low.x, near.x], [far.x, high.x]].map(|x| Form::block(x, y, [near.y, far.y]));
    [[side(near.y, low.y), side(far.y, high.y)], ends]
        .concat()
        .into_iter()
        .map(|form| form.of(Metal::Mahogany))
        .collect()
}

/// A stout column between a square foot and a square capital.
fn free_column(top: f64, size: f64) -> Vec<Piece> {
    const RADIUS: f64 = 0.55;
    /// Half the side of each step of the foot, and its height; and the same of the capital.
    const STEPS: [(f64, f64); 2] = [(1.15, 0.3), (0.95, 0.6)];
    const CAPITAL: (f64, f64) = (0.85, 0.35);
    let square = |half: f64, y: Heights| Form::slab(half * size, y, half * size).of(Metal::Bronze);
    let mut pieces = pillar(RADIUS * size, [BED + STEPS[1].1, top - CAPITAL.1], Metal::Bronze);
    pieces.extend(STEPS.map(|(half, height)| square(half, [BED, BED + height])));
    pieces.push(square(CAPITAL.0, [top - CAPITAL.1, top]));
    pieces
}

/// A turned bearing under the top plate, which steadies a shaft down to its highest wheel.
fn hanging_bearing([bottom, top]: Heights) -> Vec<Piece> {
    const RIM: f64 = 0.3;
    let middle = bottom.midpoint(top);
    let band = Form::round(DVec2::ZERO, 1.25, [middle, top - RIM]).of(Metal::Silver);
    let steps = [
        Form::round(DVec2::ZERO, DRUM, [top - RIM, top]),
        collar(DVec2::ZERO, DRUM, [middle - RIM, middle + RIM]),
        Form::round(DVec2::ZERO, 0.6, [bottom + RIM, middle]),
        collar(DVec2::ZERO, 0.95, [bottom, bottom + 2.0 * RIM]),
    ];
    steps.into_iter().map(|form| form.of(Metal::Bronze)).chain([band]).collect()
}

fn cabinet(model: &mut ModelBuilder, site: &DriveSite) {
    /// Beyond the works: at the ends, behind, and in front.
    const ROOM: DVec2 = DVec2::new(9.0, 7.0);
    let x = [site.ends[0] - ROOM.x, site.post.x + MAIN_APART + ROOM.x];
    let z = [site.sides[0] - ROOM.y, site.sides[1] + ROOM.y];
    let top = site.top + CABINET_TOP;
    model.ground = site.floor;
    let y = [site.floor, top - 0.3];
    let boards = [
        Form::block(x, [top - 0.3, top], z),
        Form::block(x, y, [z[1] - BOARD, z[1]]),
        Form::block([x[0], x[0] + BOARD], y, [z[0], z[1] - BOARD]),
        Form::block([x[1] - BOARD, x[1]], y, [z[0], z[1] - BOARD]),
    ];
    model.add(Role::Base, DVec3::ZERO, boards.map(|form| form.of(Metal::Paint)).into());
    visitor::add(model, dvec3(x[1] + visitor::APART, model.ground, site.post.y));
}
