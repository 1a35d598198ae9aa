//! A bronze tower on a wooden plinth. The plinth stands on a cabinet that is open at the back, and has the works in it.

use glam::{DVec2, DVec3, dvec3};

use super::pillars;
use super::towers::Tower;
use super::visitor;
use crate::geometry::devices::axes::DRUM;
use crate::geometry::direct::crank::train_ends;
use crate::geometry::direct::site::{DriveSite, MAIN_APART};
use crate::geometry::heights::{BED, SOFFIT, TOP_PLATE};
use crate::geometry::kit::castings::pillar;
use crate::geometry::kit::fittings::collar;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::bounds;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{ModelBuilder, raised};
use crate::plan::dimensions::CAGE;
use crate::plan::{Plan, Role};

/// How far the top plate, the base plate, the step and the plinth stand out beyond the pillars.
const MARGINS: [f64; 4] = [0.9, 1.3, 2.2, 3.3];
const STEP: f64 = 0.9;
const BOARD: f64 = 0.6;
/// From the top of the works to the top of the cabinet.
pub const CABINET_TOP: f64 = 1.3;
/// A column that is taller than this is made larger in every way.
const TALLEST_COLUMN: f64 = 77.0;
/// From the tall shaft of the drive to the column that carries that end of the top plate.
const COLUMN_APART: DVec2 = DVec2::new(2.3, 1.2);

pub fn add(model: &mut ModelBuilder, plan: &Plan, site: &DriveSite, tower: &Tower) {
    model.unit = Subassembly::Frame;
    let [crank, tall_shaft] = train_ends(plan);
    let column_size = (tower.top / TALLEST_COLUMN).max(1.0);
    let column = tall_shaft + COLUMN_APART * column_size;
    let posts = pillars::of_tower(plan, model, tower).into_iter().map(|(at, _)| at).chain([crank, column]);
    let (low, high) = bounds(posts.map(|at| raised(at, 0.0)));
    model.add(Role::Pier, raised(column, 0.0), free_column(tower.top, column_size));
    for stack in plan.floor.stacks.iter().filter(|stack| stack.has_figures()) {
        let foot = plan.floor.cage.floor_of(stack.cages.end - 1) + stack.rings[0].level + CAGE;
        if tower.top - foot > CAGE {
            model.add(Role::TopPlate, raised(stack.at, 0.0), hanging_bearing([foot, tower.top])).pierced();
        }
    }
    let course =
        |margin: f64, y: Heights| Form::block([low.x - margin, high.x + margin], y, [low.z - margin, high.z + margin]);
    let cabinet_top = site.top + CABINET_TOP;
    cabinet(model, site);
    model.add(
        Role::TopPlate,
        DVec3::ZERO,
        vec![course(MARGINS[0], [tower.top, tower.top + TOP_PLATE]).of(Metal::Bronze)],
    );
    model.add(Role::Base, DVec3::ZERO, vec![course(MARGINS[1], [SOFFIT, BED]).of(Metal::Bronze)]);
    // The wood is hollow, for the bell cranks under the bed.
    for (margin, y) in [(MARGINS[2], [SOFFIT - STEP, SOFFIT]), (MARGINS[3], [cabinet_top, SOFFIT - STEP])] {
        let x = [low.x - margin, high.x + margin];
        let z = [low.z - margin, high.z + margin];
        let wall = margin - 0.8;
        let sides = [
            Form::block(x, y, [z[0], z[0] + wall]),
            Form::block(x, y, [z[1] - wall, z[1]]),
            Form::block([x[0], x[0] + wall], y, [z[0] + wall, z[1] - wall]),
            Form::block([x[1] - wall, x[1]], y, [z[0] + wall, z[1] - wall]),
        ];
        model.add(Role::Base, DVec3::ZERO, sides.map(|form| form.of(Metal::Mahogany)).into());
    }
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

/// A turned bearing under the top plate, which steadies a column's shaft down to its highest wheel.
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
