//! Placing pinions between two axes so that every tooth meets a gap.
//!
//! A plain pinion, with one ring of teeth, fixes the phase of the axis that it leads to. A pair of plain
//! pinions is swung about its axes until the loop through it closes. Any other is free to stand where it reaches.

use glam::DVec2;

use super::error::PlanError;
use super::pinions::{Gearing, PinionPlace, Span};
use super::spirals;
use crate::index::{TiSlice, TiVec};
use crate::plan::StackId;
use crate::plan::dimensions::{Toothing, pitch_radius, polar};
use crate::plan::file::{BridgeFile, BridgeKind, Side};
use crate::plan::floor::{Floor, SpiralPlan, StackKind, WheelSet};

/// Turns the axes as their plain pinions need.
pub fn set_phases(floor: &mut Floor, files: &[&BridgeFile]) -> Result<(), PlanError> {
    let mut phased = TiVec::from(vec![false; floor.stacks.len()]);
    for file in files {
        set_phase(floor, file, &mut phased).map_err(|error| error.within("bridges", &file.name))?;
    }
    Ok(())
}

pub fn build(floor: &mut Floor, files: &[&BridgeFile]) -> Result<(), PlanError> {
    files.iter().try_for_each(|file| place(floor, file).map_err(|error| error.within("bridges", &file.name)))
}

fn gearing(floor: &Floor, file: &BridgeFile) -> Result<Gearing, PlanError> {
    let ends = [floor.named(&file.from)?, floor.named(&file.to)?];
    let [from, to] = ends.map(|end| &floor.stacks[end]);
    let is_axis = |kind| matches!(kind, StackKind::Axis | StackKind::Central);
    if !is_axis(to.kind) || !is_axis(from.kind) && from.kind != StackKind::Racks {
        return Err(PlanError::new(
            "a bridge joins an axis or the racks to an axis, and not to another bridge's pinions",
        ));
    }
    let figures = from.figures().min(to.figures());
    let is_signed = from.sign && to.sign && from.cages == to.cages;
    let (cages, rises) = match (file.kind, &file.cages) {
        (BridgeKind::Cross, given) => {
            let (taken, given) = given.clone().unwrap_or((-1, vec![0]));
            PlanError::check("the cages that a shaft gives to", given.len(), 1..=to.figures())?;
            let taken = from.cage_numbered(taken)?;
            let rise = |cage| to.cage_numbered(cage).map(|cage| cage as isize - taken as isize);
            (taken..taken + 1, given.into_iter().map(rise).collect::<Result<_, _>>()?)
        }
        (_, Some(_)) => return Err(PlanError::new("only a bridge of the kind `Cross` can name its `cages`")),
        (BridgeKind::Level | BridgeKind::Sector, _) => (0..figures + usize::from(is_signed), vec![0]),
        (BridgeKind::Step, _) => (0..from.figures().min(to.figures() - 1), vec![1]),
        (BridgeKind::Ring, _) => (0..figures - 1, vec![1]),
    };
    Ok(Gearing { name: file.name.clone(), kind: file.kind, ends, cages, rises })
}

/// At each of its heights.
fn gearings(floor: &Floor, file: &BridgeFile) -> Result<Vec<Gearing>, PlanError> {
    PlanError::check("the number of pinions", file.pinions.len(), 1..=2)?;
    file.pinions.iter().try_for_each(|&teeth| PlanError::check("a pinion's teeth", teeth, 12..=60))?;
    let first = gearing(floor, file)?;
    let Some(second) = file.second.clone() else { return Ok(vec![first]) };
    let raised = BridgeFile {
        name: second.name,
        from: second.from.unwrap_or_else(|| file.from.clone()),
        to: second.to.unwrap_or_else(|| file.to.clone()),
        kind: second.kind.unwrap_or(file.kind),
        ..file.clone()
    };
    let second = gearing(floor, &raised)?;
    let is_long_or_level = |kind| matches!(kind, BridgeKind::Level | BridgeKind::Step);
    let are_alike = first.kind == second.kind || is_long_or_level(first.kind) && is_long_or_level(second.kind);
    if first.ends.map(|end| floor.axis_of(end)) != second.ends.map(|end| floor.axis_of(end)) {
        return Err(PlanError::new("at its `second` height a bridge joins the same two axes, in the same order"));
    }
    if !are_alike || first.kind == BridgeKind::Sector {
        return Err(PlanError::new("a `second` height can change only `Level` to `Step`, and sectors have none"));
    }
    Ok(vec![first, second])
}

/// Where a pinion stands to mesh with two rings, if it can reach both.
fn try_between(from: &Toothing, to: &Toothing, teeth: u8, side: Side) -> Option<DVec2> {
    let [near, far] = [from, to].map(|ring| pitch_radius(ring.teeth) + pitch_radius(teeth));
    let apart = from.at.distance(to.at);
    let cosine = (near * near + apart * apart - far * far) / (2.0 * near * apart);
    // So that rounding cannot refuse a pinion that stands in line.
    if cosine.is_nan() || cosine.abs() > 1.0 + 1e-12 {
        return None;
    }
    let cosine = cosine.clamp(-1.0, 1.0);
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
    let ([teeth], [gearing]) = (&file.pinions[..], &gearings(floor, file)?[..]) else { return Ok(()) };
    if !gearing.is_plain(floor) {
        return Ok(());
    }
    let ends = gearing.ends;
    let [from, to] = ends.map(|end| floor.stacks[end].toothing(0));
    let at = between(&from, &to, *teeth, file.side)?;
    let (known, free) = match ends.map(|end| phased[end]) {
        [_, false] => (from, ends[1]),
        [false, true] => (to, ends[0]),
        [true, true] => return Ok(()),
    };
    let stack = &floor.stacks[free];
    let phase = known.mate(at, *teeth).mate(stack.at, stack.teeth).phase;
    floor.stacks[free].rings[0].phase = phase;
    // One lock holds both sets of an axis.
    if let WheelSet::Lower { upper: other } | WheelSet::Upper { lower: other } = floor.stacks[free].set {
        floor.stacks[other].rings[0].phase = phase;
    }
    for end in ends.into_iter().flat_map(|end| [Some(end), floor.unlocked_with(end)]).flatten() {
        phased[end] = true;
    }
    Ok(())
}

/// The two pinions nearest to symmetry. If they are plain, the loop through them must close.
fn pair([from, to]: &[Toothing; 2], teeth: [u8; 2], side: Side, is_plain: bool) -> Result<[DVec2; 2], PlanError> {
    let reach = pitch_radius(from.teeth) + pitch_radius(teeth[0]);
    let line = (to.at - from.at).to_angle();
    let placed = |step: i32| {
        let first = from.mate(from.at + polar(line + swing(side) * f64::from(step) / 4000.0, reach), teeth[0]);
        let second = first.mate(try_between(&first, to, teeth[1], side)?, teeth[1]);
        (!is_plain || second.misfit(to).abs() < 0.004).then_some([first.at, second.at])
    };
    let skew = |[first, second]: &[DVec2; 2]| DVec2::from_angle(line).angle_to(second - first).abs();
    let closing = (0..6000).filter_map(placed).min_by(|a, b| skew(a).total_cmp(&skew(b)));
    closing.ok_or_else(|| PlanError::new("there is no place for these two pinions where every tooth meets a gap"))
}

/// Where a pinion stands to mesh with a wheel and with the nearer edge of the racks.
fn beside_racks(floor: &Floor, wheel: &Toothing, teeth: u8, side: Side) -> Result<DVec2, PlanError> {
    let store = floor.store.as_ref().expect("the racks come first");
    let front = floor.stacks[store.racks].at.y;
    let (edge, outward) = match store.width {
        Some(width) if wheel.at.y < front => (front - width, -1.0),
        _ => (front, 1.0),
    };
    let distance = outward * (wheel.at.y - edge);
    let reach = pitch_radius(wheel.teeth) + pitch_radius(teeth);
    let [nearest, furthest] = [pitch_radius(wheel.teeth), reach + pitch_radius(teeth)];
    if !(nearest..=furthest + 1e-9).contains(&distance) {
        return Err(PlanError::new(format!(
            "the axis is {distance:.2} inches from the racks' teeth, and the pinion can join them only between {nearest:.2} and {furthest:.2}"
        )));
    }
    let along = (reach.powi(2) - (distance - pitch_radius(teeth)).powi(2)).max(0.0).sqrt();
    Ok(DVec2::new(wheel.at.x - outward * swing(side) * along, edge + outward * pitch_radius(teeth)))
}

fn stand(floor: &Floor, file: &BridgeFile, gearings: Vec<Gearing>) -> Result<Span, PlanError> {
    let ends = gearings[0].ends;
    let [near, far] = ends.map(|end| floor.stacks[end].toothing(0));
    let is_plain = gearings.len() == 1 && gearings[0].is_plain(floor);
    let is_on_racks = floor.stacks[ends[0]].kind == StackKind::Racks;
    let is_ring = file.kind == BridgeKind::Ring;
    let mut closing = None;
    let places = match (&file.pinions[..], file.toward) {
        (&[_, _], _) if is_on_racks || matches!(file.kind, BridgeKind::Cross | BridgeKind::Sector) => {
            return Err(PlanError::new("a bridge of this kind, or one from the racks, has only one pinion"));
        }
        (&[first, second], Some(bearing)) if !is_plain => {
            PlanError::check("a bearing", bearing, -360.0..=360.0)?;
            let at = near.at + polar(bearing.to_radians(), pitch_radius(near.teeth) + pitch_radius(first));
            let first = near.mate(at, first);
            if is_ring {
                let other_side = if file.side == Side::Left { Side::Right } else { Side::Left };
                closing = Some(PinionPlace { at: between(&first, &far, second, other_side)?, teeth: second });
            }
            vec![at, between(&first, &far, second, file.side)?]
        }
        (_, Some(_)) => {
            return Err(PlanError::new("`toward` is for two pinions, unless they join one level cage to cage"));
        }
        _ if is_ring || near.at == far.at => {
            return Err(PlanError::new(
                "a ring, or a loop between two sets on one axis, needs two pinions and `toward`",
            ));
        }
        (&[first, second], None) => pair(&[near, far], [first, second], file.side, is_plain)?.into(),
        (teeth, None) if is_on_racks => vec![beside_racks(floor, &far, teeth[0], file.side)?],
        (teeth, None) => vec![between(&near, &far, teeth[0], file.side)?],
    };
    let pinions = places.into_iter().zip(&file.pinions).map(|(at, &teeth)| PinionPlace { at, teeth }).collect();
    Ok(Span { gearings, pinions, closing })
}

fn place(floor: &mut Floor, file: &BridgeFile) -> Result<(), PlanError> {
    let mut gearings = gearings(floor, file)?;
    let firsts = floor.bridges.iter().map(|bridge| &bridge.name);
    let seconds = floor.bridges.iter().filter_map(|bridge| Some(&bridge.second.as_ref()?.name));
    let mut taken: Vec<&str> = firsts.chain(seconds).map(String::as_str).chain(["store"]).collect();
    for Gearing { name, .. } in &gearings {
        if taken.contains(&name.as_str()) {
            return Err(PlanError::new(format!("the name `{name}` is taken")));
        }
        taken.push(name);
    }
    let Some(spiral) = &file.spiral else { return stand(floor, file, gearings)?.add_to(floor).map(drop) };
    if file.kind != BridgeKind::Level || file.second.is_some() {
        return Err(PlanError::new("a `spiral` needs a bridge of the kind `Level`, with no `second` height"));
    }
    let at = floor.site(&spiral.site)?;
    let shelves = spirals::shelves(spiral.lifts, gearings[0].cages.len())?;
    gearings[0].cages = spirals::served(&shelves);
    let bridge = stand(floor, file, gearings)?.add_to(floor)?;
    floor.bridges[bridge].spiral = Some(floor.spirals.push_and_get_key(SpiralPlan { bridge, at, shelves }));
    Ok(())
}
