//! What stands along the walls of the room, which is a drawing office. Each piece is in the frame of its bay, and keeps
//! so close to the wall that it never comes between the camera and the engine.
//!
//! ```text
//!    ┌─────────┐       ┌───────┐
//!    │▐▌▌▐ ▐▌/ │       │ ◯o ◯◯ │          ╭────╮
//!    │▌▐▐▌▌ ═  │       └───────┘          └────┘
//!    ├────┬────┤      ┌══──────┐      ┌─▄──══───┐
//!    └────┴────┘      ╘════════╛      │ ═══════ │
//!     bookcase        plan chest         table, and the hot pipes
//! ```

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DAffine3, DVec2, DVec3};

use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::dimensions::polar;
use crate::view::ease;
use crate::view::mesh::{Mesh, Mesher};

/// The thickness of a shelf, a top or a side.
const BOARD: f64 = 1.2;
/// Furniture stands clear of the skirting.
const BACK: f64 = 2.0;
const BINDINGS: [Metal; 8] = [
    Metal::Cloth,
    Metal::Mahogany,
    Metal::Mahogany,
    Metal::Oak,
    Metal::Bronze,
    Metal::CastIron,
    Metal::Pasteboard,
    Metal::Brick,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Furnishing {
    Bookcase,
    /// Under one large drawing.
    PlanChest,
    /// Under several small ones.
    Bench,
    Table,
    Cases,
}

impl Furnishing {
    /// Such bays are numbered along their wall, as are the blind ones.
    pub fn under_window(number: i32) -> Self {
        [Self::Table, Self::Cases][number.rem_euclid(2) as usize]
    }

    pub fn in_blind_bay(number: i32) -> Self {
        [Self::Bookcase, Self::PlanChest, Self::Bench][number.rem_euclid(3) as usize]
    }

    /// For a bay that is so wide.
    pub fn mesh(self, bay: f64) -> Mesh {
        let chance = &mut Rng::with_seed(self as u64);
        let pieces = match self {
            Self::Bookcase => bookcase(chance),
            Self::PlanChest => [plan_chest(chance), drawing((0.0, 98.0), (28.0, 20.0), chance)].concat(),
            Self::Bench => [
                table([-44.0, 30.0], 18.0, 17.0),
                pile((14.0, 18.0, 10.0), 3, chance),
                drawing((-14.0, 88.0), (12.0, 16.0), chance),
                drawing((16.0, 84.0), (13.0, 10.0), chance),
                drawing((4.0, 124.0), (21.0, 13.0), chance),
            ]
            .concat(),
            Self::Table => [
                hot_pipes(bay),
                table([-28.0, 40.0], 31.0, 30.0),
                pile((-17.0, 31.0, 20.0), 5, chance),
                pile((30.0, 31.0, 17.0), 2, chance),
                rolls((6.0, 31.0, 19.0), chance),
            ]
            .concat(),
            Self::Cases => [
                hot_pipes(bay),
                packing_case((-34.0, 0.0, 21.0), (17.0, 22.0, 11.0), 0.06),
                packing_case((-31.0, 22.0, 20.0), (11.0, 13.0, 8.0), -0.2),
                packing_case((2.0, 0.0, 22.0), (12.0, 15.0, 9.0), -0.15),
            ]
            .concat(),
        };
        let mut mesher = Mesher::baked(Metal::Oak, light);
        for piece in &pieces {
            mesher.piece(piece);
        }
        mesher.finish()
    }
}

/// Less reaches the floor, and the back of a shelf.
fn light(at: DVec3, normal: DVec3) -> f64 {
    const DIM_BELOW: f64 = 24.0;
    let underside = if normal.y < -0.5 { 0.4 } else { 1.0 };
    underside * (0.45 + 0.4 * ease(at.y / DIM_BELOW))
}

/// A cupboard with two panelled doors, and shelves over it.
fn bookcase(chance: &mut Rng) -> Vec<Piece> {
    const HALF: f64 = 42.0;
    const CUPBOARD: f64 = 30.0;
    const FRONT: f64 = 15.0;
    const SHELVES: u32 = 5;
    const APART: f64 = 14.0;
    let top = CUPBOARD + APART * f64::from(SHELVES);
    let wood = |x: [f64; 2], y: Heights, front: f64| Form::block(x, y, [BACK, front]).of(Metal::Mahogany);
    let mut pieces = vec![
        wood([-HALF, HALF], [0.0, CUPBOARD - BOARD], FRONT + 3.0),
        wood([-HALF - 1.0, HALF + 1.0], [CUPBOARD - BOARD, CUPBOARD], FRONT + 4.5),
        wood([-HALF - 2.0, HALF + 2.0], [top, top + 4.0], FRONT + 2.0),
        Form::block([-HALF, HALF], [CUPBOARD, top], [BACK, BACK + BOARD]).of(Metal::CastIron),
    ];
    for x in [-HALF + BOARD, 0.0, HALF - BOARD] {
        pieces.push(wood([x - BOARD, x + BOARD], [CUPBOARD, top], FRONT + 0.3));
    }
    for x in [[-HALF + 2.0 * BOARD, -BOARD], [BOARD, HALF - 2.0 * BOARD]] {
        pieces.push(Form::block([x[0] + 2.0, x[1] - 2.0], [5.0, CUPBOARD - 4.0], [BACK, FRONT + 3.6]).of(Metal::Oak));
        for shelf in 0..SHELVES {
            let y = CUPBOARD + APART * f64::from(shelf);
            pieces.push(wood(x, [y + APART - BOARD, y + APART], FRONT));
            pieces.extend(row_of_books(x, y, FRONT - 1.0, chance));
        }
    }
    pieces
}

/// They stand in sets of one binding, and some are out on loan.
fn row_of_books([left, right]: [f64; 2], shelf: f64, front: f64, chance: &mut Rng) -> Vec<Piece> {
    const THICKEST: f64 = 2.4;
    const GAP: f64 = 0.18;
    const ON_LOAN: f64 = 0.1;
    let mut books = Vec::new();
    let mut x = left;
    while x + THICKEST < right {
        let binding = BINDINGS[chance.usize(..BINDINGS.len())];
        let top = shelf + 7.5 + 4.5 * chance.f64();
        for _ in 0..chance.u32(1..6) {
            let thickness = THICKEST * (0.5 + 0.5 * chance.f64());
            let spine = front - 1.5 * chance.f64();
            if x + thickness < right && chance.f64() > ON_LOAN {
                books.push(Form::block([x, x + thickness - GAP], [shelf, top], [BACK, spine]).of(binding));
            }
            x += thickness;
        }
    }
    books
}

/// Of so many books, which lie on a point.
fn pile(on: (f64, f64, f64), count: u32, chance: &mut Rng) -> Vec<Piece> {
    const THICKNESS: f64 = 1.7;
    const COVER: f64 = 0.3;
    let mut pieces = Vec::new();
    for book in 0..count {
        let y = THICKNESS * f64::from(book);
        let half = DVec2::new(6.0, 4.5) * (0.75 + 0.3 * chance.f64());
        let binding = BINDINGS[chance.usize(..BINDINGS.len())];
        let askew = DAffine3::from_rotation_y(chance.f64() - 0.5);
        let parts = [
            Form::slab(half.x, [y, y + COVER], half.y).of(binding),
            Form::slab(half.x - COVER, [y, y + THICKNESS - COVER], half.y - COVER).of(Metal::Pasteboard),
            Form::slab(half.x, [y + THICKNESS - COVER, y + THICKNESS], half.y).of(binding),
        ];
        pieces.extend(parts.map(|part| part.moved(askew).at(on)));
    }
    pieces
}

/// Three drawings, rolled up, which lie about a point.
fn rolls(on: (f64, f64, f64), chance: &mut Rng) -> Vec<Piece> {
    const RADIUS: f64 = 1.4;
    let roll = |z: f64| {
        let half = polar(0.25 * (chance.f64() - 0.5), 10.0 + 6.0 * chance.f64());
        Form::rod((-half.x, RADIUS, z - half.y), (half.x, RADIUS, z + half.y), RADIUS).of(Metal::Paper).at(on)
    };
    [-4.0, 0.0, 5.0].map(roll).into()
}

fn plan_chest(chance: &mut Rng) -> Vec<Piece> {
    const HALF: f64 = 30.0;
    const FRONT: f64 = 28.0;
    const PLINTH: f64 = 4.0;
    const DRAWERS: u32 = 7;
    const DRAWER: f64 = 4.4;
    const GAP: f64 = 0.5;
    let top = PLINTH + DRAWER * f64::from(DRAWERS);
    let mut pieces = vec![
        Form::block([-HALF, HALF], [0.0, top], [BACK, FRONT]).of(Metal::Oak),
        Form::block([-HALF - 1.0, HALF + 1.0], [top, top + BOARD], [BACK, FRONT + 1.5]).of(Metal::Mahogany),
    ];
    for drawer in 0..DRAWERS {
        let y = PLINTH + DRAWER * f64::from(drawer);
        let front = FRONT + 0.5 + 4.0 * chance.f64().powi(6);
        pieces
            .push(Form::block([BOARD - HALF, HALF - BOARD], [y, y + DRAWER - GAP], [FRONT, front]).of(Metal::Mahogany));
        for x in [-HALF / 2.0, HALF / 2.0] {
            pieces.push(Form::block([x - 2.0, x + 2.0], [y + 1.5, y + 2.5], [front, front + 0.8]).of(Metal::Brass));
        }
    }
    pieces.extend(rolls((-9.0, top + BOARD, 17.0), chance));
    pieces.extend(pile((20.0, top + BOARD, 16.0), 3, chance));
    pieces
}

/// A plan of wheels in gear, in a frame. Its middle and its half size are along the wall and up.
fn drawing(middle: (f64, f64), (half_width, half_height): (f64, f64), chance: &mut Rng) -> Vec<Piece> {
    const FRAME: f64 = 1.8;
    const LINE: f64 = 0.22;
    const TRIES: u32 = 160;
    /// It is drawn flat, and stood up. These are the heights of the paper, the ink and the frame.
    const PAPER: Heights = [-0.5, 0.0];
    const INK: Heights = [0.0, 0.03];
    const MOULDING: Heights = [-1.0, 1.0];
    let [x, z] = [half_width, half_height].map(|half| [-half - FRAME, half + FRAME]);
    let mut pieces = vec![Form::slab(half_width, PAPER, half_height).of(Metal::Paper)];
    for side in [-1.0, 1.0] {
        pieces.push(Form::block([side * half_width, side * x[1]], MOULDING, z).of(Metal::Oak));
        pieces.push(Form::block(x, MOULDING, [side * half_height, side * z[1]]).of(Metal::Oak));
    }
    let within = DVec2::new(half_width, half_height) - FRAME;
    let mut wheels = vec![(DVec2::X * 0.2 * within.x, 0.45 * within.min_element())];
    for _ in 0..TRIES {
        let (driver, driver_radius) = wheels[chance.usize(..wheels.len())];
        let radius = 1.3 + 3.0 * chance.f64().powi(2);
        let at = driver + polar(TAU * chance.f64(), driver_radius + radius);
        let is_clear = wheels.iter().all(|(other, size)| other.distance(at) > size + radius - LINE);
        if is_clear && (at.abs() + radius).cmplt(within).all() {
            wheels.push((at, radius));
        }
    }
    for (at, radius) in wheels {
        let rim = Form::Band { radii: [radius - LINE, radius], bearings: [0.0, TAU], y: INK };
        pieces.push(rim.of(Metal::DarkSteel).at((at.x, 0.0, at.y)));
    }
    // Stood so, its own y points into the room.
    let hung = |piece: Piece| piece.standing(DVec3::NEG_X).at((middle.0, middle.1, -2.0));
    pieces.into_iter().map(hung).collect()
}

/// Or a bench, if it is low.
fn table(x: [f64; 2], height: f64, front: f64) -> Vec<Piece> {
    const LEG: f64 = 1.2;
    const APRON: f64 = 4.0;
    const OVERHANG: f64 = 3.0;
    let under = height - BOARD;
    let legs_x = [x[0] + OVERHANG, x[1] - OVERHANG];
    let legs_z = [BACK + 6.0, front - 2.0];
    let mut pieces = vec![
        Form::block(x, [under, height], [BACK + 3.0, front]).of(Metal::Mahogany),
        Form::block(legs_x, [under - APRON, under], legs_z).of(Metal::Oak),
    ];
    for x in legs_x {
        pieces.extend(legs_z.map(|z| Form::slab(LEG, [0.0, under], LEG).of(Metal::Oak).at((x, 0.0, z))));
    }
    pieces
}

/// They run between the pilasters, with a flange at each joint.
fn hot_pipes(bay: f64) -> Vec<Piece> {
    const RADIUS: f64 = 1.7;
    const OUT: f64 = 4.5;
    let pipe = |[from, to]: [f64; 2], y: f64, radius: f64| Form::rod((from, y, OUT), (to, y, OUT), radius);
    let mut forms = Vec::new();
    for y in [14.0, 20.0] {
        forms.push(pipe([-bay / 2.0, bay / 2.0], y, RADIUS));
        forms.extend([-48.0, 0.0, 48.0].map(|x| pipe([x - 1.0, x + 1.0], y, 1.5 * RADIUS)));
    }
    forms.into_iter().map(|form| form.of(Metal::CastIron)).collect()
}

/// Of slats, with a batten at each end. Its size is half its length, its height and half its breadth.
fn packing_case(on: (f64, f64, f64), (half_length, height, half_breadth): (f64, f64, f64), turn: f64) -> Vec<Piece> {
    const SLATS: u32 = 4;
    const GAP: f64 = 0.4;
    const BATTEN: f64 = 1.3;
    let slat = height / f64::from(SLATS);
    let mut pieces = vec![Form::slab(half_length - GAP, [0.0, height - GAP], half_breadth - GAP).of(Metal::Ink)];
    for y in (0..SLATS).map(|index| slat * f64::from(index)) {
        pieces.push(Form::slab(half_length, [y + GAP, y + slat], half_breadth).of(Metal::Oak));
    }
    for x in [2.0 * BATTEN - half_length, half_length - 2.0 * BATTEN] {
        pieces.push(Form::slab(BATTEN, [0.0, height + GAP], half_breadth + 0.8).of(Metal::Mahogany).at((x, 0.0, 0.0)));
    }
    pieces.into_iter().map(|piece| piece.moved(DAffine3::from_rotation_y(turn)).at(on)).collect()
}
