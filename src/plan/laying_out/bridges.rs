//! Placing pinions between two axes so that every tooth meets a gap.
//!
//! A pinion with two rings of teeth on one sleeve can have each ring set as its wheel needs, so it
//! closes any loop. A plain pinion fixes the phase of the axis that it leads to. A pair of plain
//! pinions is swung about its axes until the loop through it closes.

use std::ops::Range;

use glam::DVec2;

use super::error::PlanError;
use crate::index::{TiSlice, TiVec};
use crate::plan::dimensions::{Toothing, pitch_radius, polar};
use crate::plan::file::{Alloy, BridgeFile, BridgeKind, Side};
use crate::plan::floor::{Bridge, Contact, Floor, Ring, Sense, Stack, StackKind};
use crate::plan::{BridgeId, StackId};

pub fn build(floor: &mut Floor, files: &[BridgeFile]) -> Result<(), PlanError> {
    let within = |file: &BridgeFile, error: PlanError| error.within("bridges", &file.name);
    let mut phased = TiVec::from(vec![false; floor.stacks.len()]);
    for file in files {
        set_phase(floor, file, &mut phased).map_err(|error| within(file, error))?;
    }
    files.iter().try_for_each(|file| place(floor, file).map_err(|error| within(file, error)))
}

fn ends(floor: &Floor, file: &BridgeFile) -> Result<[StackId; 2], PlanError> {
    PlanError::check("the number of pinions", file.pinions.len(), 1..=2)?;
    file.pinions.iter().try_for_each(|&teeth| PlanError::check("a pinion's teeth", teeth, 12..=60))?;
    let ends = [floor.named(&file.from)?, floor.named(&file.to)?];
    if ends.iter().any(|&end| matches!(floor.stacks[end].kind, StackKind::Pinions(_))) {
        return Err(PlanError::new("a bridge joins two axes, not the pinions of another bridge"));
    }
    Ok(ends)
}

fn is_plain(floor: &Floor, file: &BridgeFile, ends: [StackId; 2]) -> bool {
    let [from, to] = ends.map(|end| floor.stacks[end].rings[0].level);
    file.kind == BridgeKind::Level && from == to
}

/// Where a pinion stands to mesh with two rings, if it can reach both.
fn try_between(from: &Toothing, to: &Toothing, teeth: u8, side: Side) -> Option<DVec2> {
    let [near, far] = [from, to].map(|ring| pitch_radius(ring.teeth) + pitch_radius(teeth));
    let apart = from.at.distance(to.at);
    let cosine = (near * near + apart * apart - far * far) / (2.0 * near * apart);
    if !(-1.0..=1.0).contains(&cosine) {
        return None;
    }
    Some(from.at + polar((to.at - from.at).to_angle() + swing(side) * cosine.acos(), near))
}

fn between(from: &Toothing, to: &Toothing, teeth: u8, side: Side) -> Result<DVec2, PlanError> {
    try_between(from, to, teeth, side).ok_or_else(|| {
        let [near, far] = [from, to].map(|ring| pitch_radius(ring.teeth) + pitch_radius(teeth));
        PlanError::new(format!(
            "the axes are {:.2} inches apart, and the pinion can join them only between {:.2} and {:.2}",
            from.at.distance(to.at),
            (near - far).abs(),
            near + far
        ))
    })
}

fn swing(side: Side) -> f64 {
    if side == Side::Right { 1.0 } else { -1.0 }
}

fn set_phase(floor: &mut Floor, file: &BridgeFile, phased: &mut TiSlice<StackId, bool>) -> Result<(), PlanError> {
    let ends = ends(floor, file)?;
    let ([teeth], true) = (&file.pinions[..], is_plain(floor, file, ends)) else { return Ok(()) };
    let [from, to] = ends.map(|end| floor.stacks[end].toothing(0));
    let at = between(&from, &to, *teeth, file.side)?;
    let (known, free) = match ends.map(|end| phased[end]) {
        [_, false] => (from, ends[1]),
        [false, true] => (to, ends[0]),
        [true, true] => return Ok(()),
    };
    let stack = &mut floor.stacks[free];
    stack.rings[0].phase = known.mate(at, *teeth).mate(stack.at, stack.teeth).phase;
    for &end in &ends {
        phased[end] = true;
    }
    Ok(())
}

/// The two pinions nearest to symmetry for which the loop closes.
fn pair(from: &Toothing, to: &Toothing, teeth: [u8; 2], side: Side) -> Result<[Toothing; 2], PlanError> {
    let reach = pitch_radius(from.teeth) + pitch_radius(teeth[0]);
    let line = (to.at - from.at).to_angle();
    let placed = |step: i32| {
        let first = from.mate(from.at + polar(line + swing(side) * f64::from(step) / 4000.0, reach), teeth[0]);
        let second = first.mate(try_between(&first, to, teeth[1], side)?, teeth[1]);
        (second.misfit(to).abs() < 0.004).then_some([first, second])
    };
    let skew = |[first, second]: &[Toothing; 2]| DVec2::from_angle(line).angle_to(second.at - first.at).abs();
    let closing = (0..6000).filter_map(placed).min_by(|a, b| skew(a).total_cmp(&skew(b)));
    closing.ok_or_else(|| PlanError::new("there is no place for these two pinions where every tooth meets a gap"))
}

fn place(floor: &mut Floor, file: &BridgeFile) -> Result<(), PlanError> {
    if floor.bridges.iter().any(|bridge| bridge.name == file.name) || file.name == "store" {
        return Err(PlanError::new(format!("the name `{}` is taken", file.name)));
    }
    let ends = ends(floor, file)?;
    let [from, to] = ends.map(|end| floor.stacks[end].clone());
    let near = from.toothing(0);
    let far = to.toothing(0);
    let figures = from.figures().min(to.figures());
    let signed = from.sign && to.sign && from.cages == to.cages;
    let (cages, rise) = match file.kind {
        BridgeKind::Level | BridgeKind::Sector => (0..figures + usize::from(signed), 0),
        BridgeKind::Step => (0..from.figures().min(to.figures() - 1), 1),
        BridgeKind::Cross => (from.figures() - 1..from.figures(), 1 - from.figures() as isize),
    };
    let ring = |toothing: Toothing, level: f64| Ring { level, phase: toothing.phase, toward: None };
    let level = from.rings[0].level;
    let mut span = Span { name: &file.name, kind: file.kind, ends, cages, rise, pinions: Vec::new() };
    match file.pinions[..] {
        [teeth] => {
            let at = between(&near, &far, teeth, file.side)?;
            let mut rings = vec![ring(near.mate(at, teeth), level)];
            if !is_plain(floor, file, ends) {
                rings.push(ring(far.mate(at, teeth), to.rings[0].level + rise as f64 * floor.cage.drawn_pitch()));
            }
            if file.kind == BridgeKind::Sector {
                rings[0].toward = Some((from.at - at).to_angle());
                rings[1].toward = Some((to.at - at).to_angle());
            }
            span.pinions.push((at, teeth, rings));
        }
        [first, second] if is_plain(floor, file, ends) => {
            let pair = pair(&near, &far, [first, second], file.side)?;
            span.pinions.extend(pair.map(|pinion| (pinion.at, pinion.teeth, vec![ring(pinion, level)])));
        }
        _ => return Err(PlanError::new("two pinions can join only axes on one level, cage to cage")),
    }
    span.add_to(floor);
    Ok(())
}

/// Joins a column of the store to the racks.
pub fn to_racks(floor: &mut Floor, racks: StackId, column: StackId, at: DVec2, teeth: u8, phase: f64) -> BridgeId {
    let wheels = floor.stacks[column].clone();
    let on_wheel = Ring { phase: wheels.toothing(0).mate(at, teeth).phase, ..wheels.rings[0] };
    let pinions = vec![(at, teeth, vec![Ring { level: 0.0, phase, toward: None }, on_wheel])];
    let name = &wheels.name;
    let cages = wheels.cages.clone();
    Span { name, kind: BridgeKind::Level, ends: [racks, column], cages, rise: 0, pinions }.add_to(floor)
}

/// A bridge whose pinions have been placed.
struct Span<'a> {
    name: &'a str,
    kind: BridgeKind,
    ends: [StackId; 2],
    cages: Range<usize>,
    rise: isize,
    pinions: Vec<(DVec2, u8, Vec<Ring>)>,
}

impl Span<'_> {
    fn add_to(self, floor: &mut Floor) -> BridgeId {
        let Self { name, kind, ends, cages, rise, pinions } = self;
        let id = floor.bridges.next_key();
        let mut bridge = Bridge { name: name.into(), kind, ends, pinions: Vec::new(), contacts: Vec::new() };
        let [from, to] = ends.map(|end| floor.stacks[end].name.clone());
        let (noun, about) = match kind {
            BridgeKind::Level => ("pinions", format!("They rise to gear {from} with {to}, cage to cage.")),
            BridgeKind::Step => (
                "long pinions",
                format!("They gear each cage of {from} with the cage above on {to}, to step a number."),
            ),
            BridgeKind::Cross => ("shaft", format!("It takes the top figure of {from} down to the units of {to}.")),
            BridgeKind::Sector => {
                ("sectors", format!("They pass the number from {from} to {to}, keep it, and give it back."))
            }
        };
        // A sector counts up as its first axis gives off, so that it has a number to give back.
        let hand = if kind == BridgeKind::Sector { floor.stacks[ends[0]].hand } else { Sense::On };
        let mut last = (ends[0], 0);
        for (index, (at, teeth, rings)) in pinions.into_iter().enumerate() {
            let stack = floor.stacks.next_key();
            bridge.pinions.push(stack);
            bridge.contacts.push(Contact { rings: [last, (stack, 0)], cages: cages.clone(), rise: 0, height: 1 });
            last = (stack, rings.len() - 1);
            floor.stacks.push(Stack {
                name: format!("{name} {}{noun}", if index > 0 { "second " } else { "" }),
                about: about.clone(),
                kind: StackKind::Pinions(id),
                at,
                teeth,
                hand,
                cages: cages.clone(),
                sign: false,
                rings,
                facing: 0.0,
                metal: Alloy::GunMetal,
            });
        }
        let height = bridge.full_height();
        bridge.contacts.push(Contact { rings: [last, (ends[1], 0)], cages, rise, height });
        floor.bridges.push(bridge);
        id
    }
}
