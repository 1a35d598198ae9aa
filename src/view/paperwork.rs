//! What is made of paper or written on something: the chains of cards, lettering, print and plot.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::atlas::letter_at;
use super::occlusion::UNOCCLUDED;
use super::pose::Poser;
use super::stage::{Batches, Instance, MeshKey};
use crate::deck::Chain;
use crate::deck::holes::{Pasteboard, Punched};
use crate::geometry::form::Metal;
use crate::geometry::heights::BED;
use crate::geometry::outputs::{PLOT, SHEET};
use crate::geometry::readers::{CARD, PRISM_HEIGHT, card_width, feed, file_x, row_z};
use crate::geometry::{LETTER_WIDTH, Label};
use crate::journal::timeline::Timeline;
use crate::mechanism::Inspect;
use crate::plan::{OutputPart, Role};

/// Cards that are drawn on each side of a prism, and plotted lines that are drawn on the paper.
const CARDS_IN_SIGHT: isize = 14;
const STROKES: usize = 3000;
const FOLD: f64 = 0.11;

fn stretched(at: DVec3, size: DVec3) -> DAffine3 {
    DAffine3::from_mat3_translation(DMat3::from_diagonal(size), at)
}

pub fn letter(batches: &mut Batches, place: DAffine3, label: &Label, like: Instance) {
    let size = DVec3::new(label.height * LETTER_WIDTH, label.height, 1.0);
    for (index, letter) in label.text.chars().enumerate().filter(|(_, letter)| !letter.is_whitespace()) {
        let place = place * stretched(label.at + DVec3::X * (index as f64 * size.x), size);
        let key = MeshKey::Letter { on_paper: label.metal == Metal::Paper };
        batches.add(key, false, like.placed(place).marked(letter_at(letter)));
    }
}

fn on_plot([x, y]: [f64; 2]) -> DVec3 {
    DVec3::new(x.clamp(-1.0, 1.0), 0.0, -y.clamp(-1.0, 1.0)) * PLOT
}

pub fn on(batches: &mut Batches, role: Role, place: DAffine3, scale: f64, timeline: &Timeline, poser: &Poser) {
    match role {
        Role::Prism(chain) if poser.plan.mill.is_some() => {
            cards(batches, chain, place.translation, scale, timeline, poser)
        }
        Role::Output(OutputPart::Sheet) if scale > 4.0 => print(batches, place, &timeline.log().paper(60)),
        Role::Output(OutputPart::Plotter) if scale > 4.0 => {
            for line in timeline.lines().iter().rev().take(STROKES) {
                let (from, to) = (on_plot(line.from), on_plot(line.to));
                let along = (to - from).try_normalize().unwrap_or(DVec3::X);
                let axes =
                    DMat3::from_cols(along * (from.distance(to) + 0.04), DVec3::Y * 0.02, along.cross(DVec3::Y) * 0.05);
                batches.add(
                    MeshKey::Stroke,
                    false,
                    Instance::new(place * DAffine3::from_mat3_translation(axes, from.midpoint(to)), UNOCCLUDED),
                );
            }
        }
        _ => {}
    }
}

/// The latest line is just above the roller, in type as large as the longest line allows.
fn print(batches: &mut Batches, sheet: DAffine3, paper: &str) {
    let longest = paper.lines().map(|line| line.chars().count()).max().unwrap_or(0).clamp(22, 64);
    let height = (SHEET.x - 1.2) / (longest as f64 * LETTER_WIDTH);
    for (row, line) in paper.lines().rev().enumerate().take(((SHEET.y - 1.8) / height) as usize) {
        let at = DVec3::new(0.6 - SHEET.x / 2.0, 1.5 + row as f64 * height, 0.006);
        let label = Label { text: line.chars().take(longest).collect(), at, height, metal: Metal::Paper };
        letter(batches, sheet, &label, Instance::new(sheet, UNOCCLUDED));
    }
}

/// Where a hinge is, forward of the prism's axis and above it, `past` cards beyond the top.
fn hinge(past: f64, odd: bool) -> DVec2 {
    let (far, corner) = (past.abs(), CARD / SQRT_2 + 0.02);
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
    pub face: DAffine3,
    pub size: DVec2,
    /// How many cards it is from the top of the prism.
    away: f64,
}

/// The cards round a prism whose axis is at `axis`.
pub fn cards_in_sight(punched: &Punched, chain: Chain, axis: DVec3, poser: &Poser) -> Vec<CardInSight> {
    let (top, after) = (poser.travel(&feed(chain), 0), poser.pair.after.cards_passed(chain));
    let in_sight = |position: usize| {
        let [front, back] = [position, position + 1].map(|index| {
            let at = hinge(top - index as f64 + 0.5, index % 2 == 1);
            axis + DVec3::new(0.0, at.y, at.x)
        });
        let along = (front - back).try_normalize().unwrap_or(DVec3::Z);
        Some(CardInSight {
            card: *punched.chain(chain).get(position)?,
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

fn cards(batches: &mut Batches, chain: Chain, axis: DVec3, scale: f64, timeline: &Timeline, poser: &Poser) {
    let punched = &timeline.engine().deck().punched;
    for CardInSight { card, face, size, away } in cards_in_sight(punched, chain, axis, poser) {
        let (width, length) = size.into();
        let mut add = |key, at, size| batches.add(key, false, Instance::new(face * stretched(at, size), UNOCCLUDED));
        add(MeshKey::Card, DVec3::ZERO, DVec3::new(width, 1.0, length));
        for (x, z) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].into_iter().filter(|_| scale > 6.0) {
            add(
                MeshKey::Lace,
                DVec3::new(x * (width / 2.0 - 0.2), 0.0, z * (length / 2.0 - 0.15)),
                DVec3::new(0.07, 1.0, 0.34),
            );
        }
        if scale > 6.0 && away < 6.0 {
            for hole in punched.holes(card) {
                let at = DVec3::new(file_x(chain, punched.figures, hole.file), 0.0, row_z(hole.row) * length / CARD);
                add(MeshKey::Hole, at, DVec3::splat(0.088));
            }
        }
    }
}
