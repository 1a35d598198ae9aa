//! What is made of paper or written on something: the chains of cards, lettering, print and plot.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::atlas::letter_at;
use super::occlusion::UNOCCLUDED;
use super::pose::Poser;
use super::stage::{Batches, Instance, MeshKey};
use crate::deck::Chain;
use crate::deck::holes::{ROWS, holes};
use crate::geometry::form::{Form, Metal, Piece};
use crate::geometry::outputs::{PLOT, Part, SHEET};
use crate::geometry::readers::{CARD, HOLE_PITCH, PRISM_HEIGHT, card_width, file_x};
use crate::geometry::{BED, LETTER_WIDTH, Label, Role};
use crate::journal::timeline::Timeline;

/// Cards that are drawn on each side of a prism, and plotted lines that are drawn on the paper.
const CARDS_IN_SIGHT: isize = 14;
const STROKES: usize = 3000;
const FOLD: f64 = 0.11;

/// The solids that are stretched into place here.
pub fn piece(key: MeshKey) -> Piece {
    match key {
        MeshKey::Card => Form::block([-0.5, 0.5], [-0.02, 0.02], [-0.47, 0.47]).of(Metal::Pasteboard),
        MeshKey::Lace => Form::block([-0.5, 0.5], [-0.034, 0.034], [-0.5, 0.5]).of(Metal::Mahogany),
        MeshKey::Hole => Form::round(DVec2::ZERO, 1.0, [-0.3, 0.3]).of(Metal::Ink),
        _ => Form::block([-0.5, 0.5], [-0.5, 0.5], [-0.5, 0.5]).of(Metal::Ink),
    }
}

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

pub fn pen_offset(role: Role, timeline: &Timeline) -> DVec3 {
    let pen = || on_plot(timeline.progress().plotter.pen.unwrap_or([-0.9, 0.9]));
    match role {
        Role::Output(Part::Pen) => pen(),
        Role::Output(Part::Gantry) => pen().with_z(0.0),
        _ => DVec3::ZERO,
    }
}

pub fn on(batches: &mut Batches, role: Role, place: DAffine3, scale: f64, timeline: &Timeline, poser: &Poser) {
    match role {
        Role::Prism(chain) => cards(batches, chain, place.translation, scale, timeline, poser),
        Role::Output(Part::Sheet) if scale > 4.0 => print(batches, place, &timeline.log().paper(60)),
        Role::Output(Part::Plotter) if scale > 4.0 => {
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

fn cards(batches: &mut Batches, chain: Chain, axis: DVec3, scale: f64, timeline: &Timeline, poser: &Poser) {
    let figures = poser.plan.size.figures;
    let [before, after] = [&poser.pair.before, &poser.pair.after].map(|snapshot| snapshot.prisms[chain as usize].card);
    let top = before as f64 + poser.part() * (after as f64 - before as f64);
    let width = card_width(chain, figures) - 0.1;
    for position in (-CARDS_IN_SIGHT..CARDS_IN_SIGHT).filter_map(|offset| after.checked_add_signed(offset)) {
        let Some(card) = timeline.engine().card_on(chain, position) else { break };
        let [front, back] = [position, position + 1].map(|index| {
            let at = hinge(top - index as f64 + 0.5, index % 2 == 1);
            axis + DVec3::new(0.0, at.y, at.x)
        });
        let along = (front - back).try_normalize().unwrap_or(DVec3::Z);
        let length = front.distance(back);
        let face = DAffine3::from_cols(DVec3::X, along.cross(DVec3::X), along, front.midpoint(back));
        let mut add = |key, at, size| batches.add(key, false, Instance::new(face * stretched(at, size), UNOCCLUDED));
        add(MeshKey::Card, DVec3::ZERO, DVec3::new(width, 1.0, length));
        for (x, z) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].into_iter().filter(|_| scale > 6.0) {
            add(
                MeshKey::Lace,
                DVec3::new(x * (width / 2.0 - 0.2), 0.0, z * (length / 2.0 - 0.15)),
                DVec3::new(0.07, 1.0, 0.34),
            );
        }
        if scale > 6.0 && (top - position as f64).abs() < 6.0 {
            let action = &poser.deck.cards[card.index as usize].action;
            for (file, row) in holes(action, card.jump.unwrap_or_default().cards, figures) {
                let z = (row as f64 - (ROWS - 1) as f64 / 2.0) * HOLE_PITCH * length / CARD;
                add(MeshKey::Hole, DVec3::new(file_x(chain, figures, file), 0.0, z), DVec3::splat(0.088));
            }
        }
    }
}
