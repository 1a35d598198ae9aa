//! What isolating, cutting and exploding do to each body.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use crate::geometry::audit::upstream;
use crate::geometry::heights::BED;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::Push;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::{Body, BodyId, Model};
use crate::index::TiVec;
use crate::plan::file::{FrameStyle, Provenance};
use crate::plan::{Assembly, CarriagePart, JointAxis, OutputPart, Plan, Role, StackId};
use crate::view::filter::{Colour, OriginView, Rest, ViewFilter, in_cage};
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
    /// From one cage to the next.
    pitch: f64,
    pub showing: TiVec<BodyId, Showing>,
    pub occlusion: TiVec<BodyId, Occlusion>,
    pub boxes: TiVec<BodyId, Bounds>,
    pub girths: TiVec<BodyId, f64>,
    /// The colours that say whose each is. It is empty unless they are asked for.
    origin_tints: TiVec<BodyId, Option<Colour>>,
    /// Single copies that are hidden, by body and cage.
    pub hidden: Vec<(BodyId, usize)>,
    shifts: TiVec<BodyId, DVec3>,
    /// For an upright shaft: the factor and the offset that fit its heights to the cages shown.
    fits: TiVec<BodyId, (f64, f64)>,
}

impl BodyLayout {
    pub fn new(plan: &Plan, model: &Model, filter: &ViewFilter) -> Self {
        let mut layout = Self::default();
        layout.update(plan, model, filter);
        layout
    }

    pub fn update(&mut self, plan: &Plan, model: &Model, filter: &ViewFilter) {
        let old = &self.filter;
        let fresh = self.showing.is_empty();
        let grouping = |of: &ViewFilter| {
            let lists = (of.isolate.clone(), of.hide.clone(), of.at_work.clone());
            (lists, of.rest, of.cut, of.linkage, of.visitor, of.explode > 0.0, of.origins)
        };
        let regrouped = fresh || grouping(old) != grouping(filter);
        if !regrouped && old.explode == filter.explode {
            return;
        }
        self.filter = filter.clone();
        self.pitch = model.cage_size.pitch;
        if regrouped {
            self.girths = model.bodies.iter().map(|body| model.shapes[body.shape].girth * body.scale.z).collect();
            let tints = |view: OriginView| model.bodies.map(|body| view.tint(body.origin(plan)));
            self.origin_tints = filter.origins.map(tints).unwrap_or_default();
            let singles = filter.hide.iter().filter_map(|name| in_cage(name));
            let copies = |(name, cage): (&str, usize)| {
                let named = model.bodies.iter().filter(|body| body.cages.is_some() && body.noun(plan) == name);
                named.map(|body| (body.id, cage)).collect::<Vec<_>>()
            };
            self.hidden = singles.flat_map(copies).collect();
            let chosen = chosen(plan, model, filter);
            self.showing =
                model.bodies.iter().map(|body| showing(plan, model, body, filter, chosen[body.id])).collect();
            let solid: TiVec<BodyId, bool> = self.showing.iter().map(|showing| *showing == Showing::Solid).collect();
            self.occlusion = occlusion::survey(plan, model, &solid);
        }
        let solid = || model.bodies.iter().zip(&self.showing).filter(|(_, showing)| **showing == Showing::Solid);
        let middle = |body: &Body| {
            let (low, high) = model.bounds_of(body, 0..1);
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
        self.shifts = model.bodies.iter().zip(&self.showing).map(shift).collect();
        self.fits = model.bodies.map(|body| self.fit(model, body.id));
        let room = |body: &Body| {
            let id = body.id;
            let cages = self.cages(body);
            let (low, high) = model.bounds_of(body, cages.clone());
            let rise = |cage: usize| cage as f64 * self.pitch * (self.stretch(id) - 1.0);
            let (factor, offset) = self.fits[id];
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
            (low + self.shifts[id] - sway, high + self.shifts[id] + sway)
        };
        self.boxes = model.bodies.map(room);
    }

    fn fit(&self, model: &Model, id: BodyId) -> (f64, f64) {
        let body = &model.bodies[id];
        let (low, high) = model.bounds_of(body, 0..1);
        let upright = matches!(
            body.role,
            Role::Spindle(_) | Role::Lock(_) | Role::Index(_) | Role::Carriage(..) | Role::Spiral(..)
        );
        if body.cages.is_some()
            || !upright
            || body.unit != Subassembly::Calculating
            || high.y - low.y < 2.0 * self.pitch
        {
            return (1.0, 0.0);
        }
        let (first, last) = self.filter.cut.unwrap_or((0, usize::MAX));
        let bottom = if first == 0 {
            low.y
        } else {
            (first as f64 * self.pitch + BED / 2.0).min(high.y - 0.1) * self.stretch(id)
        };
        let top = high.y.min((last as f64 + 1.9) * self.pitch) * self.stretch(id);
        let factor = (top - bottom).max(0.01) / (high.y - low.y);
        (factor, bottom - low.y * factor)
    }

    pub fn origin_tint(&self, id: BodyId) -> Option<Colour> {
        self.origin_tints.get(id).copied().flatten()
    }

    /// How much further apart than usual a body's cages are.
    pub fn stretch(&self, id: BodyId) -> f64 {
        1.0 + if self.showing[id] == Showing::Solid { 0.5 * self.filter.explode } else { 0.0 }
    }

    pub fn cages(&self, body: &Body) -> Range<usize> {
        self.filter.cut.map_or(body.copies(), |cut| body.copies_within(cut))
    }

    /// The box round one of the copies that are shown of a body.
    pub fn room_of(&self, body: &Body, copy: usize) -> Bounds {
        let (low, high) = self.boxes[body.id];
        let copies = self.cages(body);
        let pitch = DVec3::Y * body.cage_size.pitch * self.stretch(body.id);
        (low + (copy - copies.start) as f64 * pitch, high - (copies.end - 1 - copy) as f64 * pitch)
    }

    /// Where a body that is at `place` is shown.
    pub fn shown(&self, id: BodyId, cage: usize, mut place: DAffine3) -> DAffine3 {
        let (factor, offset) = self.fits[id];
        place.matrix3.y_axis *= factor;
        place.translation.y =
            place.translation.y * factor + offset + cage as f64 * self.pitch * (self.stretch(id) - 1.0);
        place.translation += self.shifts[id];
        place
    }
}

/// Whether any of these names is its own, or an assembly's that it is in.
fn is_among(plan: &Plan, body: &Body, names: &[String]) -> bool {
    if names.is_empty() {
        return false;
    }
    let is_named = |name: &str| names.iter().any(|wanted| wanted == name);
    body.assemblies(plan).iter().any(|assembly| is_named(assembly.name(plan))) || is_named(&body.noun(plan))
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
fn chosen(plan: &Plan, model: &Model, filter: &ViewFilter) -> TiVec<BodyId, bool> {
    let named: TiVec<BodyId, bool> = model.bodies.iter().map(|body| is_among(plan, body, &filter.isolate)).collect();
    if !filter.linkage {
        return named;
    }
    let is_shown = |stack: StackId| model.bodies.of_role(Role::Spindle(stack)).any(|body| named[body.id]);
    let is_start = |body: &Body| named[body.id] || matches!(body.unit, Subassembly::Foot(stack) if is_shown(stack));
    // The trail goes back to the crank and to the barrels' studs: not through other wheels, nor on to what turns the barrels.
    let is_passed = |push: &Push| {
        let [by, on] = [push.by, push.on].map(|joint_id| &model.bodies[joint_id.body]);
        let is_clutch = matches!(on.role, Role::Clutch(_)) && push.on.joint_axis == JointAxis::Lift;
        let is_elsewhere = |body: &Body| {
            !named[body.id] && matches!(body.unit, Subassembly::Calculating | Subassembly::Arms | Subassembly::Readers)
        };
        let is_barrel = matches!(on.role, Role::Barrel(_)) && on.member.is_none() && !named[on.id];
        !(is_clutch || is_barrel || is_elsewhere(by))
    };
    let mut chosen = upstream(model, is_start, is_passed);
    // A run from something that is not shown would hang in the air.
    let hangs = |push: &&Push| !chosen[push.by.body] && matches!(model.bodies[push.on.body].unit, Subassembly::Run(_));
    let hanging: Vec<Subassembly> = model
        .pushes
        .iter()
        .filter(hangs)
        .filter(|push| chosen[push.on.body])
        .map(|push| model.bodies[push.on.body].unit)
        .collect();
    for body in model.bodies.iter().filter(|body| hanging.contains(&body.unit)) {
        chosen[body.id] = named[body.id];
    }
    chosen
}

fn showing(plan: &Plan, model: &Model, body: &Body, filter: &ViewFilter, is_chosen: bool) -> Showing {
    if climbs_past_the_cut(plan, model, body, filter) && (!is_chosen || matches!(body.role, Role::Pawl(_))) {
        return Showing::Hidden;
    }
    if let Some(at_work) = &filter.at_work
        && let Some(showing) = idling(plan, body, at_work)
    {
        return showing;
    }
    if is_among(plan, body, &filter.hide) {
        return Showing::Hidden;
    }
    if body.role == Role::Visitor {
        return if filter.visitor || is_chosen { Showing::Solid } else { Showing::Hidden };
    }
    if is_stranded(plan, model, body, filter) {
        return Showing::Hidden;
    }
    let is_wanted = is_chosen || filter.isolate.is_empty();
    let is_set_aside = filter.origins == Some(OriginView::Ghosted) && body.origin(plan) == Provenance::Ours;
    if is_wanted && !is_set_aside {
        return Showing::Solid;
    }
    // Seen through, the layers of the base and the thicket of rods would only be a fog.
    let is_fog = matches!(body.role, Role::Base | Role::Plate) || body.member.is_some();
    if (is_wanted || filter.rest == Rest::Ghost) && !is_fog { Showing::Ghost } else { Showing::Hidden }
}

/// Whether it is one of the rods that climb the mill to feel or push its wheels, or what guides one, and would be left standing in the air.
fn climbs_past_the_cut(plan: &Plan, model: &Model, body: &Body, filter: &ViewFilter) -> bool {
    let ceiling = match (&filter.at_work, filter.cut) {
        (Some(_), _) => BED + 1.0,
        (None, Some((_, last))) => model.cage_size.floor_of(last + 2),
        (None, None) => return false,
    };
    let is_linkage = matches!(body.unit, Subassembly::Run(_) | Subassembly::Foot(_) | Subassembly::Arms);
    let is_fitting = matches!(body.role, Role::Pawl(_) | Role::Stand) && body.cages.is_none() && filter.cut.is_some();
    // A barrel on the bed is not cut, nor is the frame of its rods.
    let is_fitting = is_fitting && body.unit != Subassembly::Bank;
    plan.mill.is_some() && (is_linkage || is_fitting) && model.bounds_of(body, body.copies()).1.y > ceiling
}

/// Whether what it joins or carries has been cut away, isolated away or pulled apart.
fn is_stranded(plan: &Plan, model: &Model, body: &Body, filter: &ViewFilter) -> bool {
    let is_exploded = filter.explode > 0.0;
    let adding = plan.floor.carriages.iter().map(|carriage| plan.floor.stacks[carriage.axis].cages.end);
    let tallest = adding.fold(plan.size.figures, usize::max);
    let is_top_cut = is_exploded || filter.cut.is_some_and(|(_, last)| last < tallest - 1);
    let is_mill_shown =
        filter.isolate.is_empty() || filter.isolate.iter().any(|name| name == Assembly::Mill.name(plan));
    match body.role {
        Role::Carriage(_, CarriagePart::Link) => is_top_cut || !is_mill_shown,
        Role::TopPlate | Role::Plate | Role::Pillar | Role::RackGuide | Role::Carriage(_, CarriagePart::RunUp) => {
            is_top_cut
        }
        // The crank of a plinth stands on its top plate.
        Role::Crank | Role::MainShaft | Role::Stand | Role::Output(OutputPart::LineShaft)
            if plan.frame.style == FrameStyle::Plinth =>
        {
            is_top_cut && model.bounds_of(body, 0..1).1.y > 0.0
        }
        Role::Base | Role::Pier => is_exploded && filter.isolate.is_empty(),
        role => {
            let serves_an_axis = body.unit != Subassembly::Calculating && plan.stack_of(role).is_some();
            is_top_cut && serves_an_axis && body.at.y > BED + 18.0
        }
    }
}
