//! What isolating, cutting and exploding do to each body.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use crate::geometry::audit::upstream;
use crate::geometry::footprint::Bounds;
use crate::geometry::heights::BED;
use crate::geometry::member::Subassembly;
use crate::geometry::push::Push;
use crate::geometry::{Bodies, Body, Freedom};
use crate::plan::dimensions::CAGE;
use crate::plan::{Plan, Role, StackId};
use crate::view::filter::{Rest, ViewFilter, in_cage};
use crate::view::occlusion::{self, Occlusion};

/// Room for the furthest that a part moves, and for the cards that hang from a prism.
const SWAY: f64 = 0.7;
const CHAIN: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Showing {
    Solid,
    Ghost,
    Hidden,
}

/// Lists are by body.
#[derive(Default)]
pub struct BodyLayout {
    filter: ViewFilter,
    pub showing: Vec<Showing>,
    pub occlusion: Vec<Occlusion>,
    pub boxes: Vec<Bounds>,
    pub girths: Vec<f64>,
    /// Single copies that are hidden, by body and cage.
    pub hidden: Vec<(usize, usize)>,
    shifts: Vec<DVec3>,
    /// For an upright shaft: the factor and the offset that fit its heights to the cages shown.
    fits: Vec<(f64, f64)>,
}

impl BodyLayout {
    pub fn new(plan: &Plan, all: &Bodies, filter: &ViewFilter) -> Self {
        let mut layout = Self::default();
        layout.update(plan, all, filter);
        layout
    }

    pub fn update(&mut self, plan: &Plan, all: &Bodies, filter: &ViewFilter) {
        let (old, fresh) = (&self.filter, self.showing.is_empty());
        let grouping = |of: &ViewFilter| {
            let lists = (of.isolate.clone(), of.hide.clone(), of.at_work.clone());
            (lists, of.rest, of.cut, of.linkage, of.visitor, of.explode > 0.0)
        };
        let regrouped = fresh || grouping(old) != grouping(filter);
        if !regrouped && old.explode == filter.explode {
            return;
        }
        self.filter = filter.clone();
        if regrouped {
            self.girths = all.bodies.iter().map(|body| all.shapes[body.shape].girth * body.scale.z).collect();
            let singles = filter.hide.iter().filter_map(|name| in_cage(name));
            let copies = |(name, cage): (&str, usize)| {
                let named = all.bodies.iter().filter(|body| body.cages.is_some() && body.noun(plan) == name);
                named.map(|body| (body.index, cage)).collect::<Vec<_>>()
            };
            self.hidden = singles.flat_map(copies).collect();
            let chosen = chosen(plan, all, filter);
            self.showing = all.bodies.iter().map(|body| showing(plan, all, body, filter, chosen[body.index])).collect();
            let solid: Vec<bool> = self.showing.iter().map(|showing| *showing == Showing::Solid).collect();
            self.occlusion = occlusion::survey(plan, all, &solid);
        }
        let solid = || all.bodies.iter().zip(&self.showing).filter(|(_, showing)| **showing == Showing::Solid);
        let middle = |body: &Body| {
            let (low, high) = all.bounds_of(body, 0..1);
            // Whatever is on one upright moves with it.
            if body.stack(plan).is_some() && high.x - low.x < 30.0 && body.at.x != 0.0 {
                body.at
            } else {
                low.midpoint(high)
            }
        };
        let centre = solid().map(|(body, _)| middle(body)).sum::<DVec3>() / solid().count().max(1) as f64;
        let shift = |(body, showing): (&Body, &Showing)| {
            let apart = match body.role {
                Role::Lock(_) | Role::Index(_) | Role::Pawl(_) if body.member.is_none() => body.attitude * DVec3::X,
                _ => DVec3::ZERO,
            };
            ((middle(body) - centre).with_y(0.0) + apart)
                * if *showing == Showing::Solid { filter.explode } else { 0.0 }
        };
        self.shifts = all.bodies.iter().zip(&self.showing).map(shift).collect();
        self.fits = (0..all.bodies.len()).map(|index| self.fit(all, index)).collect();
        let room = |(index, body): (usize, &Body)| {
            let cages = self.cages(body);
            let (low, high) = all.bounds_of(body, cages.clone());
            let rise = |cage: usize| cage as f64 * CAGE * (self.stretch(index) - 1.0);
            let (factor, offset) = self.fits[index];
            let sway = match body.role {
                Role::Prism(_) | Role::Crank | Role::Output(_) if body.member.is_none() => CHAIN,
                Role::Gear(_) | Role::Fingers(_) | Role::Cam(_) | Role::Output(_) | Role::ReducingSector(_)
                    if body.member.is_none() =>
                {
                    5.0 * SWAY
                }
                _ => SWAY,
            };
            let low = low.with_y(low.y * factor + offset + rise(cages.start));
            let high = high.with_y(high.y * factor + offset + rise(cages.end.saturating_sub(1)));
            (low + self.shifts[index] - sway, high + self.shifts[index] + sway)
        };
        self.boxes = all.bodies.iter().enumerate().map(room).collect();
    }

    fn fit(&self, all: &Bodies, index: usize) -> (f64, f64) {
        let body = &all.bodies[index];
        let (low, high) = all.bounds_of(body, 0..1);
        let upright = matches!(body.role, Role::Spindle(_) | Role::Lock(_) | Role::Index(_) | Role::Carriage(..));
        if body.cages.is_some() || !upright || body.unit != Subassembly::Calculating || high.y - low.y < 2.0 * CAGE {
            return (1.0, 0.0);
        }
        let (first, last) = self.filter.cut.unwrap_or((0, usize::MAX));
        let bottom =
            if first == 0 { low.y } else { (first as f64 * CAGE + BED / 2.0).min(high.y - 0.1) * self.stretch(index) };
        let top = high.y.min((last as f64 + 1.9) * CAGE) * self.stretch(index);
        let factor = (top - bottom).max(0.01) / (high.y - low.y);
        (factor, bottom - low.y * factor)
    }

    /// How much further apart than usual a body's cages are.
    pub fn stretch(&self, index: usize) -> f64 {
        1.0 + if self.showing[index] == Showing::Solid { 0.5 * self.filter.explode } else { 0.0 }
    }

    pub fn cages(&self, body: &Body) -> Range<usize> {
        self.filter.cut.map_or(body.copies(), |cut| body.copies_within(cut))
    }

    /// Where a body that is at `place` is shown.
    pub fn shown(&self, index: usize, cage: usize, mut place: DAffine3) -> DAffine3 {
        let (factor, offset) = self.fits[index];
        place.matrix3.y_axis *= factor;
        place.translation.y = place.translation.y * factor + offset + cage as f64 * CAGE * (self.stretch(index) - 1.0);
        place.translation += self.shifts[index];
        place
    }
}

/// Whether any of these names is its own, or an assembly's that it is in.
fn is_among(plan: &Plan, body: &Body, names: &[String]) -> bool {
    let is_named = |name: &&str| names.iter().any(|wanted| wanted == name);
    !names.is_empty() && (body.assemblies(plan).iter().any(is_named) || is_named(&body.noun(plan).as_str()))
}

/// What following the number makes of a body, if it is one of an idle stack's or stands in the way.
fn idling(plan: &Plan, body: &Body, at_work: &[StackId]) -> Option<Showing> {
    let stack = match body.role {
        Role::TopPlate | Role::Plate | Role::Pillar => return Some(Showing::Hidden),
        Role::Lifter(bridge) if body.unit == Subassembly::Calculating => *plan.floor.bridges[bridge].pinions.first()?,
        _ => body.stack(plan)?,
    };
    let is_wheel =
        matches!(body.role, Role::Gear(_)) && body.member.is_none() && plan.floor.stacks[stack].has_figures();
    (!at_work.contains(&stack)).then_some(if is_wheel { Showing::Ghost } else { Showing::Hidden })
}

/// By body: whether it is isolated, or comes with what is.
fn chosen(plan: &Plan, all: &Bodies, filter: &ViewFilter) -> Vec<bool> {
    let named: Vec<bool> = all.bodies.iter().map(|body| is_among(plan, body, &filter.isolate)).collect();
    if !filter.linkage {
        return named;
    }
    let is_shown = |stack: usize| all.of_role(Role::Spindle(stack)).any(|body| named[body.index]);
    let is_start = |body: &Body| named[body.index] || matches!(body.unit, Subassembly::Foot(stack) if is_shown(stack));
    // The trail goes back to the crank and to the barrels' studs: not through other wheels, nor on to what turns the barrels.
    let is_passed = |push: &Push| {
        let [by, on] = [push.by, push.on].map(|mover| &all.bodies[mover.body]);
        let is_clutch = matches!(on.role, Role::Clutch(_)) && push.on.freedom == Freedom::Lift;
        let is_elsewhere = |body: &Body| {
            !named[body.index]
                && matches!(body.unit, Subassembly::Calculating | Subassembly::Arms | Subassembly::Readers)
        };
        let is_barrel = matches!(on.role, Role::Barrel(_)) && on.member.is_none() && !named[on.index];
        !(is_clutch || is_barrel || is_elsewhere(by))
    };
    let mut chosen = upstream(all, is_start, is_passed);
    // A run from something that is not shown would hang in the air.
    let hangs = |push: &&Push| !chosen[push.by.body] && matches!(all.bodies[push.on.body].unit, Subassembly::Run(_));
    let hanging: Vec<Subassembly> = all
        .pushes
        .iter()
        .filter(hangs)
        .filter(|push| chosen[push.on.body])
        .map(|push| all.bodies[push.on.body].unit)
        .collect();
    all.bodies
        .iter()
        .filter(|body| hanging.contains(&body.unit))
        .for_each(|body| chosen[body.index] = named[body.index]);
    chosen
}

fn showing(plan: &Plan, all: &Bodies, body: &Body, filter: &ViewFilter, is_chosen: bool) -> Showing {
    use crate::plan::CarriagePart::{Link, RunUp};
    let top_cut = filter.cut.is_some_and(|(_, last)| last < plan.size.figures - 1) || filter.explode > 0.0;
    let is_tall = body.unit != Subassembly::Calculating
        && !matches!(body.role, Role::Visitor)
        && body.at.y > BED + 18.0
        && body.role.stack(plan).is_some();
    // The rods that climb the mill to feel its wheels would be left standing in the air.
    let ceiling =
        if filter.at_work.is_some() { Some(BED + 1.0) } else { filter.cut.map(|cut| (cut.1 as f64 + 2.0) * CAGE) };
    let is_linkage = matches!(body.unit, Subassembly::Run(_) | Subassembly::Foot(_) | Subassembly::Arms);
    let climbs = |ceiling: f64| all.bounds_of(body, body.copies()).1.y > ceiling;
    if plan.mill.is_some() && is_linkage && !is_chosen && ceiling.is_some_and(climbs) {
        return Showing::Hidden;
    }
    let on_top = is_tall
        || matches!(
            body.role,
            Role::TopPlate | Role::Plate | Role::Pillar | Role::RackGuide | Role::Carriage(_, Link | RunUp)
        );
    // A link has nothing to join when only one of its carriages is shown.
    let stranded = matches!(body.role, Role::Carriage(_, Link))
        && !filter.isolate.is_empty()
        && !filter.isolate.iter().any(|name| name == "mill");
    let base_apart = matches!(body.role, Role::Base | Role::Pier) && filter.explode > 0.0 && filter.isolate.is_empty();
    if let Some(showing) = filter.at_work.as_ref().and_then(|at_work| idling(plan, body, at_work)) {
        return showing;
    }
    match filter.rest {
        _ if is_among(plan, body, &filter.hide) => Showing::Hidden,
        _ if body.role == Role::Visitor => {
            if filter.visitor || is_chosen {
                Showing::Solid
            } else {
                Showing::Hidden
            }
        }
        _ if (on_top && top_cut) || stranded || base_apart => Showing::Hidden,
        _ if is_chosen || filter.isolate.is_empty() => Showing::Solid,
        // Seen through, the layers of the base and the thicket of rods would only be a fog.
        Rest::Ghost if !matches!(body.role, Role::Base | Role::Plate) && body.member.is_none() => Showing::Ghost,
        _ => Showing::Hidden,
    }
}
