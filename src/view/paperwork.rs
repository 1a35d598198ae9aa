//! What is made of paper or written on something: the chains of cards, lettering, print and plot.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, SQRT_2};

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::filter::Colour;
use super::pose::Poser;
use super::rendering::atlas::{self, engraved_width, letter_at};
use super::smear::Smear;
use super::stage::{Batches, Instance, MeshKey};
use crate::deck::Chain;
use crate::deck::holes::{Hole, Pasteboard, Punched};
use crate::geometry::devices::name_plates::label_reading;
use crate::geometry::devices::outputs::SHEET;
use crate::geometry::devices::plotter::PLOT;
use crate::geometry::devices::readers::{CARD, PRISM_HEIGHT, card_width, feed, file_x, row_z};
use crate::geometry::heights::BED;
use crate::geometry::solids::form::Metal;
use crate::geometry::{LETTER_WIDTH, Label};
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::Inspect;
use crate::plan::{OutputPart, Role};

/// Cards that are drawn on each side of a prism, and plotted lines that are drawn on the paper.
const CARDS_IN_SIGHT: isize = 14;
const STROKES: usize = 3000;
const FOLD: f64 = 0.11;
/// How much longer a card must be to meet the next.
const WITHOUT_GAPS: f64 = 1.07;
const STREAK: Colour = [158, 138, 106];

fn stretched(at: DVec3, size: DVec3) -> DAffine3 {
    DAffine3::from_mat3_translation(DMat3::from_diagonal(size), at)
}

/// Each letter's mesh, its place on its body, and its cell among the letters.
pub fn letters(label: &Label) -> impl Iterator<Item = (MeshKey, DAffine3, [f32; 2])> {
    let on_paper = label.metal == Metal::Paper;
    let width = move |letter: char| if on_paper { LETTER_WIDTH } else { engraved_width(letter) };
    // Engraved letters have widths of their own. They are centred where type would stand, and narrowed if they must be.
    let room = label.text.chars().count() as f64 * LETTER_WIDTH;
    let whole: f64 = label.text.chars().map(width).sum();
    let scale = label.height * (room / whole).min(1.0);
    let mut along = (label.height * room - scale * whole) / 2.0;
    label.text.chars().filter_map(move |letter| {
        let place = stretched(label.at + DVec3::X * along, DVec3::new(scale * width(letter), label.height, 1.0));
        along += scale * width(letter);
        (!letter.is_whitespace()).then(|| (MeshKey::Letter { on_paper }, place, letter_at(letter)))
    })
}

pub fn letter(batches: &mut Batches, place: DAffine3, label: &Label, like: Instance) {
    for (key, own, cell) in letters(label) {
        batches.add(key, false, like.placed(place * own).marked(cell));
    }
}

/// The lettering of a name plate, if a table is on the engine and the engraver has the letters of its name.
pub fn plate_with_name(role: Role, timeline: &Timeline) -> Option<Label> {
    let (Role::NamePlate(stack), Some(_)) = (role, &timeline.mounted.deck.program) else { return None };
    let plan = timeline.plan();
    let name = timeline.full_name(stack).replace(['′', '’'], "'");
    name.chars().all(atlas::has).then(|| label_reading(name, plan, &plan.floor.stacks[stack]))
}

fn on_plot([x, y]: [f64; 2]) -> DVec3 {
    DVec3::new(x.clamp(-1.0, 1.0), 0.0, -y.clamp(-1.0, 1.0)) * PLOT
}

/// What is printed on a body is lit `like` it.
pub fn on(
    batches: &mut Batches,
    role: Role,
    (place, like): (DAffine3, Instance),
    scale: f64,
    timeline: &Timeline,
    poser: &Poser,
    smear: &Smear,
) {
    match role {
        Role::Prism(chain) if poser.plan.mill.is_some() => {
            let punched = &timeline.engine().deck().punched;
            let in_sight = cards_in_sight(punched, chain, place.translation, poser);
            let mut add = |key, place, tint| batches.add(key, false, Instance::in_the_open(place).tinted(tint));
            if smear.has_chain(chain) {
                return streaked(punched, chain, &in_sight, &mut add);
            }
            for card in in_sight {
                let detail = if scale > 6.0 { 1 + usize::from(card.away < 6.0) } else { 0 };
                let pieces = card_pieces(punched, chain, card.card, card.size, detail);
                for (key, place) in pieces {
                    add(key, card.face * place, None);
                }
            }
        }
        Role::Output(OutputPart::Sheet) if scale > 4.0 => {
            for line in &print(timeline) {
                letter(batches, place, line, like);
            }
        }
        Role::Output(OutputPart::Plotter) if scale > 4.0 => {
            for (_, own) in plot(timeline) {
                batches.add(MeshKey::Stroke, false, Instance::in_the_open(place * own));
            }
        }
        _ => {}
    }
}

/// The latest lines on the plotter's paper, each with its number and the place of its `MeshKey::Stroke`.
pub fn plot(timeline: &Timeline) -> impl Iterator<Item = (usize, DAffine3)> {
    timeline.lines().iter().enumerate().rev().take(STROKES).map(|(number, line)| {
        let from = on_plot(line.from);
        let to = on_plot(line.to);
        let along = (to - from).try_normalize().unwrap_or(DVec3::X);
        let axes = DMat3::from_cols(along * (from.distance(to) + 0.04), DVec3::Y * 0.02, along.cross(DVec3::Y) * 0.05);
        (number, DAffine3::from_mat3_translation(axes, from.midpoint(to)))
    })
}

/// What is on the printer's sheet. The latest line is just above the roller, in type as large as the longest allows.
pub fn print(timeline: &Timeline) -> Vec<Label> {
    let paper = timeline.log().paper(60);
    let longest = paper.lines().map(|line| line.chars().count()).max().unwrap_or(0).clamp(22, 64);
    let height = (SHEET.x - 1.2) / (longest as f64 * LETTER_WIDTH);
    let label = |(row, line): (usize, &str)| {
        let at = DVec3::new(0.6 - SHEET.x / 2.0, 1.5 + row as f64 * height, 0.006);
        Label { text: line.chars().take(longest).collect(), at, height, metal: Metal::Paper }
    };
    paper.lines().rev().enumerate().take(((SHEET.y - 1.8) / height) as usize).map(label).collect()
}

/// Where a hinge is, forward of the prism's axis and above it, `past` cards beyond the top.
fn hinge(past: f64, odd: bool) -> DVec2 {
    let far = past.abs();
    let corner = CARD / SQRT_2 + 0.02;
    let hanging = DVec2::new(corner - 0.12 * (far - 1.0), -(far - 1.0) * CARD);
    let tray = BED + 0.32 - PRISM_HEIGHT + FOLD * (CARDS_IN_SIGHT as f64 + 1.0 - far);
    let folded = DVec2::new(1.9 + CARD * if odd { 0.5 } else { -0.5 }, tray);
    let at = match far {
        ..=1.0 => DVec2::from_angle(FRAC_PI_2 * (1.0 - far)) * corner,
        _ => hanging.max(DVec2::new(f64::MIN, tray)).lerp(folded, super::ease((far - 3.0) / 1.5)),
    };
    DVec2::new(at.x * past.signum(), at.y)
}

/// A card where it hangs or lies. In its own frame it is flat, and `size` across and along.
pub struct CardInSight {
    pub card: Pasteboard,
    /// Its place in its chain.
    pub position: usize,
    pub face: DAffine3,
    pub size: DVec2,
    /// How many cards it is from the top of the prism.
    away: f64,
}

/// The cards round a prism whose axis is at `axis`.
pub fn cards_in_sight(punched: &Punched, chain: Chain, axis: DVec3, poser: &Poser) -> Vec<CardInSight> {
    let top = poser.travel(&feed(chain), 0);
    let after = poser.pair.after.cards_passed(chain);
    let in_sight = |position: usize| {
        let [front, back] = [position, position + 1].map(|index| {
            let at = hinge(top - index as f64 + 0.5, index % 2 == 1);
            axis + DVec3::new(0.0, at.y, at.x)
        });
        let along = (front - back).try_normalize().unwrap_or(DVec3::Z);
        Some(CardInSight {
            card: *punched.chain(chain).get(position)?,
            position,
            face: DAffine3::from_cols(DVec3::X, along.cross(DVec3::X), along, front.midpoint(back)),
            size: DVec2::new(card_width(chain, punched.figures) - 0.1, front.distance(back)),
            away: (top - position as f64).abs(),
        })
    };
    (-CARDS_IN_SIGHT..CARDS_IN_SIGHT)
        .filter_map(|offset| after.checked_add_signed(offset))
        .map_while(in_sight)
        .collect()
}

/// A card, in its own frame. From a `detail` of 1 it has its laces, and from 2 its holes.
pub fn card_pieces(
    punched: &Punched,
    chain: Chain,
    card: Pasteboard,
    size: DVec2,
    detail: usize,
) -> impl Iterator<Item = (MeshKey, DAffine3)> {
    let (width, length) = size.into();
    let lace = move |(x, z): (f64, f64)| {
        let at = DVec3::new(x * (width / 2.0 - 0.2), 0.0, z * (length / 2.0 - 0.15));
        (MeshKey::Lace, stretched(at, DVec3::new(0.07, 1.0, 0.34)))
    };
    let hole = move |hole: &Hole| {
        let at = DVec3::new(file_x(chain, punched.figures, hole.file), 0.0, row_z(hole.row) * length / CARD);
        (MeshKey::Hole, stretched(at, DVec3::splat(0.088)))
    };
    let laces = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].into_iter().filter(move |_| detail > 0).map(lace);
    let holes = punched.holes(card).iter().filter(move |_| detail > 1).map(hole);
    [(MeshKey::Card, stretched(DVec3::ZERO, DVec3::new(width, 1.0, length)))].into_iter().chain(laces).chain(holes)
}

/// A chain that runs too quickly for its cards to be told apart: one ribbon, with a streak down each file that has holes.
fn streaked(
    punched: &Punched,
    chain: Chain,
    cards: &[CardInSight],
    add: &mut impl FnMut(MeshKey, DAffine3, Option<Colour>),
) {
    let files: BTreeSet<u8> = cards.iter().flat_map(|card| punched.holes(card.card)).map(|hole| hole.file).collect();
    for CardInSight { face, size, .. } in cards {
        let strip = |x: f64, width: f64, thickness: f64| {
            *face * stretched(DVec3::X * x, DVec3::new(width, thickness, size.y * WITHOUT_GAPS))
        };
        add(MeshKey::Card, strip(0.0, size.x, 1.0), None);
        let laces = [-1.0, 1.0].map(|side| (side * (size.x / 2.0 - 0.2), 0.07));
        for (x, width) in files.iter().map(|&file| (file_x(chain, punched.figures, file), 0.15)).chain(laces) {
            add(MeshKey::Card, strip(x, width, 1.5), Some(STREAK));
        }
    }
}
