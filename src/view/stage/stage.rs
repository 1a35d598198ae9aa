//! One machine's bodies, and what is to be drawn of them from one camera at one instant.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec4Swizzles};

use super::batches::{Batches, Drawing, Instance, MeshKey};
use super::layout::{BodyLayout, Showing};
use super::models::model_of;
use super::names::PartNames;
use crate::geometry::control::barrels;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::{Body, BodyId, Model};
use crate::journal::explaining::chart::Mark;
use crate::journal::seeking::timeline::{SnapshotPair, Timeline};
use crate::mechanism::Inspect;
use crate::mechanism::calculating::trains::Trains;
use crate::plan::dimensions::PITCH;
use crate::plan::floor::StackKind;
use crate::plan::{ColumnId, Plan, Role, StudRowId, VerticalId};
use crate::view::camera::Lens;
use crate::view::filter::{Colour, Paint, Portion, ViewFilter};
use crate::view::mesh::{Detail, Mesh, teeth};
use crate::view::pacing::Pacing;
use crate::view::pose::Poser;
use crate::view::smear::Smear;
use crate::view::{Quality, paperwork};

/// With fewer pixels than this to an inch, a whole stack is one plain mesh.
const FAR: f64 = Detail::LEVELS[3].1;
/// Between these pixels to an inch along the store, its columns merge into an even wall, which has no plates.
const CROWDED: [f64; 2] = [1.3, 0.6];
/// A rod, crank or bar of the control gear that is thinner than this many pixels is left out. Its parts last longer.
const THINNEST: f64 = 0.9;
/// Lettering smaller than this many pixels is left off.
const LEGIBLE: f64 = 2.5;

pub struct Stage {
    pub plan: Arc<Plan>,
    pub model: Arc<Model>,
    /// Barrels are remade without the studs that have been taken out.
    studs_out: Vec<(VerticalId, StudRowId)>,
    meshes: HashMap<MeshKey, Arc<Mesh>>,
    names: OnceLock<PartNames>,
    pub(super) layout: BodyLayout,
}

/// One instant of one engine, and how it is to be looked at.
pub struct DrawRequest<'a> {
    pub timeline: &'a Timeline,
    pub pair: &'a SnapshotPair,
    pub lens: Lens,
    pub filter: &'a ViewFilter,
    pub quality: Quality,
    pub pacing: Pacing,
    /// What has moved since the last frame. It is needed only in time-lapse, which the pair cannot tell of.
    pub smear: Option<&'a Smear>,
}

/// What the camera can see, and how large.
struct Frustum {
    position: DVec3,
    sides: [glam::DVec4; 4],
    focal_length: f64,
    /// Beyond this distance the light falls off, and less detail is needed.
    subject: f64,
    /// How far outside the picture a part may be and still throw a shadow into it.
    margin: f64,
}

impl Frustum {
    /// Pixels to an inch at the nearest point of a box, if any of it is in view.
    pub fn scale(&self, (low, high): Bounds) -> Option<f64> {
        let furthest_in =
            |side: &glam::DVec4| DVec3::select(side.xyz().cmpgt(DVec3::ZERO), high, low).dot(side.xyz()) + side.w;
        let distance = self.position.distance(self.position.clamp(low, high)).max(0.1);
        self.sides
            .iter()
            .all(|side| furthest_in(side) > -self.margin)
            .then_some(self.focal_length / distance * (self.subject / distance).powi(2).clamp(0.35, 1.0))
    }
}

/// The level of detail for a scale, and how far it has slid toward the next.
fn detail(scale: f64) -> (Detail, f32) {
    let (detail, least) = Detail::LEVELS.into_iter().find(|level| scale >= level.1).unwrap_or(Detail::LEVELS[3]);
    (detail, (1.0 - (scale / least - 1.0) / 0.3).clamp(0.0, 1.0) as f32)
}

impl Stage {
    pub fn new(plan: &Arc<Plan>) -> Self {
        let model = model_of(plan);
        let layout = BodyLayout::new(plan, &model, &ViewFilter::default());
        Self {
            plan: plan.clone(),
            model,
            studs_out: Vec::new(),
            meshes: HashMap::new(),
            names: OnceLock::new(),
            layout,
        }
    }

    pub fn names(&self) -> &PartNames {
        self.names.get_or_init(|| PartNames::of(&self.plan, &self.model))
    }

    /// Settles which bodies there are, and where they are shown.
    pub fn prepare(&mut self, timeline: &Timeline, filter: &ViewFilter) {
        let studs_out = &timeline.mounted.machine.missing.studs;
        if *studs_out != self.studs_out {
            let mut model = Model::clone(&model_of(&self.plan));
            barrels::take_out_studs(&mut model, &self.plan, studs_out);
            self.model = model.into();
            self.studs_out = studs_out.clone();
            self.layout = BodyLayout::default();
            self.meshes.clear();
        }
        self.layout.update(&self.plan, &self.model, filter);
    }

    pub fn draw(&mut self, request: &DrawRequest) -> Drawing {
        self.prepare(request.timeline, request.filter);
        let DrawRequest { pair, lens, quality, pacing, .. } = *request;
        let fine = quality == Quality::Fine;
        let frustum = Frustum {
            position: lens.eye.position(),
            sides: lens.sides(),
            focal_length: lens.focal_length() * if fine { 2.5 } else { 1.0 },
            subject: lens.eye.distance * if fine { 1.6 } else { 1.0 },
            margin: if fine { 5.0 } else { 0.0 },
        };
        let mut of_pair = Smear::default();
        if pacing == Pacing::Blurring && !Arc::ptr_eq(&pair.before, &pair.after) {
            of_pair.expose(&*pair.before);
            of_pair.expose(&*pair.after);
        }
        let mut painter = Painter {
            smear: request.smear.filter(|_| pacing == Pacing::Lapsing).unwrap_or(&of_pair),
            stage: self,
            request,
            poser: Poser { plan: &self.plan, pair, stopping: pacing == Pacing::Stopping },
            trains: pair.after.trains(),
            batches: Batches::new(frustum.position),
            frustum,
        };
        for body in self.model.bodies.iter() {
            painter.body(body.id);
        }
        let batches = painter.batches;
        let base = self.model.bodies.find(Role::Base, 0).filter(|base| self.layout.showing[base.id] == Showing::Solid);
        let floor = base.map(|base| self.model.bounds_of(base, 0..1));
        batches.finish(lens, floor, |key| {
            self.meshes.entry(key).or_insert_with(|| Arc::new(key.make(&self.model))).clone()
        })
    }
}

struct Painter<'a> {
    stage: &'a Stage,
    request: &'a DrawRequest<'a>,
    poser: Poser<'a>,
    frustum: Frustum,
    trains: &'a Trains,
    smear: &'a Smear,
    batches: Batches,
}

impl<'a> Painter<'a> {
    fn is_turning(&self, role: Role, cage: usize) -> bool {
        matches!(role, Role::Gear(stack) if self.trains.is_turning(stack, cage))
    }

    fn paints(&self, body: &Body, copy: usize) -> impl DoubleEndedIterator<Item = &'a Paint> + Clone + use<'a> {
        let paints = self.request.filter.paint.get(&body.id).map_or(&[][..], Vec::as_slice);
        paints.iter().filter(move |paint| paint.copies.contains(&copy))
    }

    fn tint(&self, body: &Body, copy: usize) -> Option<Colour> {
        let cage = body.cage(copy);
        match self.paints(body, copy).rfind(|paint| paint.portion == Portion::Whole) {
            Some(paint) => Some(paint.colour),
            None if !self.request.filter.tint => None,
            None if body.member.is_none() && self.is_turning(body.role, cage) => Some(Mark::Turning.colour()),
            None => self.poser.mark(body, cage).map(Mark::colour),
        }
    }

    /// Draws the pieces that have colours of their own, and returns the mesh of the others.
    fn painted_pieces(&mut self, body: &Body, copy: usize, detail: Detail, instance: Instance) -> MeshKey {
        let mut features = 0_u8;
        let mut piece = None;
        for paint in self.paints(body, copy).rev() {
            match paint.portion {
                Portion::Feature(feature) if features & 1 << feature as u8 == 0 => features |= 1 << feature as u8,
                Portion::Piece(index) if piece.is_none() => piece = Some(index),
                _ => continue,
            }
            self.batches.add(
                MeshKey::Only(body.shape, paint.portion, detail),
                false,
                instance.tinted(Some(paint.colour)),
            );
        }
        match (features, piece) {
            (0, None) => MeshKey::Shape(body.shape, detail),
            _ => MeshKey::Without { shape: body.shape, features, piece, detail },
        }
    }

    fn body(&mut self, index: BodyId) {
        let stage = self.stage;
        let layout = &self.stage.layout;
        let body = &stage.model.bodies[index];
        let showing = layout.showing[index];
        let Some(scale) = self.frustum.scale(layout.boxes[index]).filter(|_| showing != Showing::Hidden) else {
            return;
        };
        // A part that has been given a colour is being talked of, so it is not dropped for being small.
        let is_named = self.request.filter.paint.contains_key(&index) && !matches!(body.role, Role::Gear(_));
        let least = if is_named { 1.3 * Detail::LEVELS[2].1 } else { 0.0 };
        let scale = scale.max(least);
        if body.unit != Subassembly::Calculating
            && layout.girths[index] * scale < if body.member.is_some() { THINNEST } else { THINNEST / 3.0 }
        {
            return;
        }
        if body.role == Role::Plate && scale < CROWDED[0] {
            return;
        }
        let stack = body.stack(&stage.plan).map(|stack| &stage.plan.floor.stacks[stack]);
        let is_gears = matches!(body.role, Role::Gear(_)) && body.member.is_none();
        let bulky = stack.is_some_and(|stack| !matches!(stack.kind, StackKind::Racks | StackKind::Central));
        let cages = layout.cages(body);
        if bulky && !cages.is_empty() && (showing == Showing::Ghost || scale < FAR) {
            // A whole stack of wheels as one mesh. Its pinions and small parts are left out.
            if is_gears && stack.is_some_and(|stack| stack.has_figures()) {
                let place = layout.shown(index, cages.start, body.place(cages.start, Default::default()));
                let key = MeshKey::Stack { shape: body.shape, cages: cages.len() };
                // Columns stand in a row along x, so they crowd together when it is seen end on.
                let apart = scale * (self.frustum.position - place.translation).normalize().z.abs();
                let crowded = if showing == Showing::Ghost {
                    0.0
                } else {
                    crate::view::ease((CROWDED[0] - apart) / (CROWDED[0] - CROWDED[1]))
                };
                // In that wall one column, made broader, stands for several.
                let (column, several) = match stack.map(|stack| stack.kind) {
                    Some(StackKind::Column(ColumnId(column))) if crowded == 1.0 => {
                        (column, if apart < CROWDED[1] / 2.0 { 8 } else { 4 })
                    }
                    _ => (0, 1),
                };
                if column % several != several / 2 {
                    return;
                }
                let place = place
                    * DAffine3::from_scale(DVec3::new(if several > 1 { 1.5 * several as f64 } else { 1.0 }, 1.0, 1.0));
                let whole = self.paints(body, cages.start).rfind(|paint| paint.portion == Portion::Whole);
                let paint = whole.filter(|paint| paint.copies.contains(&(cages.end - 1))).map(|paint| paint.colour);
                self.batches.add(
                    key,
                    showing == Showing::Ghost,
                    Instance::new(place, layout.occlusion[index]).slid(crowded as f32).tinted(paint),
                );
            }
            return;
        }
        let shape = &stage.model.shapes[body.shape];
        let size = (shape.bounds.1 - shape.bounds.0) * body.scale;
        let too_small = detail(scale).0 == Detail::Plain && !is_gears && size.max_element() < 2.6;
        if (showing == Showing::Ghost && body.cages.is_some()) || too_small {
            return;
        }
        let (low, high) = layout.boxes[index];
        let pitch = body.cage_size.pitch * layout.stretch(index);
        for cage in cages.clone().filter(|&cage| !layout.hidden.contains(&(index, cage))) {
            let below = (cage - cages.start) as f64 * pitch;
            let above = (cages.end - 1 - cage) as f64 * pitch;
            let Some(scale) = self.frustum.scale((low + DVec3::Y * below, high - DVec3::Y * above)) else { continue };
            let scale = scale.max(least);
            let place = stage.place(&self.poser, index, cage);
            let ghost = showing == Showing::Ghost || body.is_out(cage, &self.request.timeline.mounted.machine);
            let (level, slid) = detail(scale * body.scale.z);
            let instance = Instance::new(place, layout.occlusion[index]).slid(slid).tinted(self.tint(body, cage));
            let blurred = is_gears && matches!(body.role, Role::Gear(stack) if self.smear.has_gear(stack, cage));
            let is_spun = !ghost && self.smear.has_spun(body);
            if is_spun {
                self.batches.add(MeshKey::Haze(body.shape, level), true, instance.hazy());
            }
            let key = match showing {
                Showing::Ghost => MeshKey::Shape(body.shape, Detail::Plain),
                _ if is_spun => MeshKey::Hub(body.shape, level),
                _ if blurred => MeshKey::Blurred(body.shape, level),
                _ if ghost => MeshKey::Shape(body.shape, level),
                _ => self.painted_pieces(body, cage, level, instance),
            };
            self.batches.add(key, ghost, instance);
            if !ghost && !blurred {
                self.extras(body, place, scale, instance);
            }
        }
    }

    /// What a body carries that is not part of its mesh: lettering, cards, and the teeth of a rack.
    fn extras(&mut self, body: &Body, place: DAffine3, scale: f64, instance: Instance) {
        for label in body.labels.iter().filter(|label| label.height * scale > LEGIBLE) {
            paperwork::letter(&mut self.batches, place, label, instance);
        }
        if body.member.is_none() {
            paperwork::on(&mut self.batches, body.role, place, scale, self.request.timeline, &self.poser, self.smear);
        }
        let first = self.stage.model.shapes[body.shape].pieces.first().filter(|_| detail(scale).0 <= Detail::Toothed);
        for along in first.into_iter().flat_map(|piece| teeth::rack_runs(&piece.form)) {
            let place = place * DAffine3::from_translation(DVec3::X * along);
            let end = DVec3::new(teeth::RACK_RUN as f64 * PITCH, 0.5, 0.5);
            let room = (place.translation - 0.5, place.translation + end);
            if let Some((level @ (Detail::Full | Detail::Toothed), slid)) = self.frustum.scale(room).map(detail) {
                self.batches.add(MeshKey::RackRun(level), false, instance.placed(place).slid(slid));
            }
        }
    }
}
