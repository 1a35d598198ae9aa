//! One machine's bodies, and what is to be drawn of them from one camera at one instant.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

use super::batches::{Batches, Drawing, Instance, MeshKey};
use super::bed::BedInView;
use super::bushes::Bushes;
use super::frustum::{Abundance, Frustum, SHOWING_SMALL_PARTS, detail};
use super::layout::{BodyLayout, Showing};
use super::mesh_cache::MeshCache;
use super::models::{build, is_quick, meshes_of, model_of};
use super::names::PartNames;
use super::targets::RayTargets;
use crate::geometry::control::barrels;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::Bounds;
use crate::geometry::solids::form::Form;
use crate::geometry::{Body, BodyId, Model};
use crate::journal::explaining::chart::Mark;
use crate::journal::seeking::timeline::{SnapshotPair, Timeline};
use crate::mechanism::Inspect;
use crate::mechanism::calculating::trains::Trains;
use crate::plan::dimensions::PITCH;
use crate::plan::floor::StackKind;
use crate::plan::{ColumnId, Member, Plan, Role, StudRowId, VerticalId};
use crate::view::camera::Lens;
use crate::view::filter::{Colour, Paint, Portion, ViewFilter};
use crate::view::mesh::ribbons::PixelSize;
use crate::view::mesh::{Detail, teeth};
use crate::view::pacing::Pacing;
use crate::view::pose::Poser;
use crate::view::smear::Smear;
use crate::view::{Backdrop, Quality, paperwork};

/// With fewer pixels than this to an inch, a whole stack is one plain mesh.
const FAR: f64 = Detail::LEVELS[3].1;
/// Between these pixels to an inch along the store, its columns merge into an even wall, which has no plates.
const CROWDED: [f64; 2] = [1.3, 0.6];
/// A part of the control gear that would cover less of a pixel's width than this is too faint to be seen.
const FAINTEST: f64 = 0.04;
/// The same at the far end of a long store, where it is seen through the gear of all the nearer columns.
const FAINTEST_FAR_BEHIND: f64 = 0.15;
/// In inches. A shorter part is left out at the plainest level of detail.
const SMALL_PART: f64 = 2.6;
/// Lettering smaller than this many pixels is left off.
const LEGIBLE: f64 = 2.5;

pub struct Stage {
    pub plan: Arc<Plan>,
    pub model: Arc<Model>,
    /// Whether it has only the wheels. They have the same ids in the whole model.
    pub is_unfinished: bool,
    /// Barrels are remade without the studs that have been taken out.
    studs_out: Vec<(VerticalId, StudRowId)>,
    meshes: Arc<MeshCache>,
    names: OnceLock<PartNames>,
    site: OnceLock<Bounds>,
    bushes: OnceLock<Bushes>,
    pub(super) targets: OnceLock<RayTargets>,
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

impl Stage {
    pub fn new(plan: &Arc<Plan>) -> Self {
        Self::of(plan, model_of(plan))
    }

    /// Of the wheels alone, if the rest would have to search for its routes. A window can open on this at once.
    pub async fn at_once(plan: &Arc<Plan>) -> Self {
        if is_quick(plan) { Self::of(plan, build(plan.clone()).await) } else { Self::of_wheels_alone(plan) }
    }

    pub fn of_wheels_alone(plan: &Arc<Plan>) -> Self {
        Self { is_unfinished: true, ..Self::of(plan, Model::calculating(plan).into()) }
    }

    /// Another, of as much of the machine.
    pub fn afresh(&self) -> Self {
        match self.is_unfinished {
            true => Self { is_unfinished: true, ..Self::of(&self.plan, self.model.clone()) },
            false => Self::new(&self.plan),
        }
    }

    fn of(plan: &Arc<Plan>, model: Arc<Model>) -> Self {
        let layout = BodyLayout::new(plan, &model, &ViewFilter::default());
        Self {
            plan: plan.clone(),
            meshes: meshes_of(&model),
            model,
            is_unfinished: false,
            studs_out: Vec::new(),
            names: OnceLock::new(),
            site: OnceLock::new(),
            bushes: OnceLock::new(),
            targets: OnceLock::new(),
            layout,
        }
    }

    pub fn names(&self) -> &PartNames {
        self.names.get_or_init(|| PartNames::of(&self.plan, &self.model))
    }

    /// Settles which bodies there are, and where they are shown.
    pub fn prepare(&mut self, timeline: &Timeline, filter: &ViewFilter) {
        let studs_out = &timeline.mounted.machine.missing.studs;
        if *studs_out != self.studs_out && !self.is_unfinished {
            let mut model = Model::clone(&model_of(&self.plan));
            barrels::take_out_studs(&mut model, &self.plan, studs_out);
            self.model = model.into();
            self.studs_out = studs_out.clone();
            self.layout = BodyLayout::default();
            self.meshes = meshes_of(&self.model);
            self.bushes = OnceLock::new();
            self.targets = OnceLock::new();
        }
        self.layout.update(&self.plan, &self.model, filter);
    }

    pub fn draw(&mut self, request: &DrawRequest) -> Drawing {
        self.prepare(request.timeline, request.filter);
        // At the finer qualities, what is out of sight still throws its shadow.
        let may_hide = request.quality == Quality::Draft && request.filter.explode == 0.0;
        let bed = BedInView::of(&self.model, &self.layout, &request.lens).filter(|_| may_hide);
        self.draw_all_but(bed, request)
    }

    /// It leaves out what the `bed` hides. The stage must have been prepared.
    pub(in crate::view) fn draw_all_but(&self, bed: Option<BedInView>, request: &DrawRequest) -> Drawing {
        let mut instances = Vec::new();
        let mut gather = |frustum| {
            let batches = self.paint(request, frustum, bed);
            batches.finish(&mut instances, |key| self.meshes.get(key))
        };
        let lens = request.lens;
        let [solid, ghosts] = gather(Frustum::of(&lens, request.quality));
        let [casters, _] =
            if request.quality == Quality::Photo { gather(Frustum::of_casters(&lens)) } else { Default::default() };
        let base = self.model.bodies.find(Role::Base, 0).filter(|base| self.layout.showing[base.id] == Showing::Solid);
        let stands_whole = base.is_some() && request.filter.isolate.is_empty();
        Drawing {
            lens,
            tile: None,
            backdrop: if stands_whole { Backdrop::Room } else { Backdrop::Gallery },
            plinth: base.map(|base| self.model.bounds_of(base, 0..1)),
            site: self.site(),
            spotlights: Vec::new(),
            instances,
            solid,
            ghosts,
            casters,
        }
    }

    fn site(&self) -> Bounds {
        *self.site.get_or_init(|| {
            let (low, high) = self.model.bounds(|body| body.role != Role::Visitor);
            (low.with_y(self.model.ground), high)
        })
    }

    fn paint(&self, request: &DrawRequest, frustum: Frustum, bed: Option<BedInView>) -> Batches {
        let DrawRequest { pair, pacing, .. } = *request;
        let mut of_pair = Smear::default();
        if pacing == Pacing::Blurring && !Arc::ptr_eq(&pair.before, &pair.after) {
            of_pair.expose(&*pair.before);
            of_pair.expose(&*pair.after);
        }
        let settled = pair.settled();
        let stopping = pacing == Pacing::Stopping;
        let mut painter = Painter {
            bed,
            smear: request.smear.filter(|_| pacing == Pacing::Lapsing).unwrap_or(&of_pair),
            stage: self,
            request,
            poser: Poser { plan: &self.plan, pair, stopping },
            placer: Poser { plan: &self.plan, pair: &settled, stopping },
            trains: pair.after.trains(),
            batches: Batches::new(frustum.position),
            frustum,
        };
        for body in self.model.bodies.iter() {
            painter.body(body.id);
        }
        painter.batches
    }
}

struct Painter<'a> {
    stage: &'a Stage,
    request: &'a DrawRequest<'a>,
    poser: Poser<'a>,
    placer: Poser<'a>,
    frustum: Frustum,
    bed: Option<BedInView>,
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
            None if self.request.filter.origins.is_some() => self.stage.layout.origin_tint(body.id),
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
        if self.bed.is_some_and(|bed| bed.hides(layout.boxes[index])) {
            return;
        }
        // A part that has been given a colour is being talked of, so it is not dropped for being small.
        let is_named = self.request.filter.paint.contains_key(&index) && !matches!(body.role, Role::Gear(_));
        let stack = body.stack(&stage.plan);
        let is_in_store = stack.is_some_and(|stack| stage.plan.floor.is_in_store(stack));
        let abundance = match body.role {
            Role::Plate => Abundance::Plate,
            _ if is_in_store => Abundance::InStore,
            _ => Abundance::Elsewhere,
        };
        let least = if is_named { SHOWING_SMALL_PARTS } else { self.frustum.least_scale(scale, abundance) };
        let scale = scale.max(least);
        let faintest = if self.frustum.is_far_behind(layout.boxes[index]) { FAINTEST_FAR_BEHIND } else { FAINTEST };
        if body.unit != Subassembly::Calculating && layout.girths[index] * scale < faintest {
            return;
        }
        if body.role == Role::Plate && scale < CROWDED[0] {
            return;
        }
        let stack = stack.map(|stack| &stage.plan.floor.stacks[stack]);
        let is_gears = matches!(body.role, Role::Gear(_)) && body.member.is_none();
        let bulky = stack.is_some_and(|stack| !matches!(stack.kind, StackKind::Racks | StackKind::Central));
        let cages = layout.cages(body);
        let is_in_the_wall = is_in_store && scale < CROWDED[0];
        let is_merged = scale < FAR && (body.cages.is_some() || is_in_the_wall);
        if bulky && !cages.is_empty() && (showing == Showing::Ghost || is_merged) {
            // A whole stack of wheels as one mesh. Its pinions and the small parts of each cage are left out.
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
                let paint = paint.or(layout.origin_tint(index));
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
        let is_too_small = detail(scale).0 == Detail::Plain && !is_gears && size.max_element() < SMALL_PART;
        if (showing == Showing::Ghost && body.cages.is_some()) || is_too_small {
            return;
        }
        for cage in cages.clone().filter(|&cage| !layout.hidden.contains(&(index, cage))) {
            let room = layout.room_of(body, cage);
            let Some(scale) = self.frustum.scale(room) else { continue };
            let scale = scale.max(least);
            let place = stage.place(&self.placer, index, cage);
            let ghost = showing == Showing::Ghost || body.is_out(cage, &self.request.timeline.mounted.machine);
            let (level, slid) = detail(scale * body.scale.z);
            let instance = Instance::new(place, layout.occlusion[index]).slid(slid).tinted(self.tint(body, cage));
            let instance = instance.seeded(usize::from(index) << 10 | cage);
            let is_engraved = is_gears || body.member == Some(Member::Dial);
            let blurred = is_engraved && matches!(body.role, Role::Gear(stack) if self.smear.has_gear(stack, cage));
            let is_spun = !ghost && self.smear.has_spun(body);
            if is_spun {
                self.batches.add(MeshKey::Haze(body.shape, level), true, instance.hazy());
            }
            let key = match showing {
                Showing::Ghost => MeshKey::Shape(body.shape, Detail::Plain),
                _ if is_spun => MeshKey::Hub(body.shape, level),
                _ if blurred => MeshKey::Blurred(body.shape, level),
                _ if ghost => MeshKey::Shape(body.shape, level),
                _ => match self.painted_pieces(body, cage, level, instance) {
                    MeshKey::Shape(shape, level) => {
                        MeshKey::Ribboned(shape, level, PixelSize::of(self.frustum.pixels_an_inch(room), body.scale))
                    }
                    key => key,
                },
            };
            self.batches.add(key, ghost, instance);
            if !ghost && !blurred {
                self.extras(body, place, scale, instance);
            }
            if !ghost && body.role.is_plate() && self.frustum.shows_bushes(scale) {
                self.bushes(body);
            }
        }
    }

    fn bushes(&mut self, plate: &Body) {
        const REACH: f64 = 0.8;
        let Stage { model, layout, bushes, .. } = self.stage;
        let filter = self.request.filter;
        // The shafts would have left them.
        if filter.explode > 0.0 || filter.cut.is_some_and(|(first, _)| first > 0) {
            return;
        }
        for bush in bushes.get_or_init(|| Bushes::of(model)).in_plate(model, plate) {
            let place = bush.place(self.frustum.position.y);
            let scale = self.frustum.scale((place.translation - REACH, place.translation + REACH));
            if layout.showing[bush.shaft] == Showing::Solid && scale.is_some_and(|own| self.frustum.shows_bushes(own)) {
                let instance = Instance::new(place, layout.occlusion[plate.id]);
                let number = usize::from(bush.shaft) << 10 ^ usize::from(plate.id);
                self.batches.add(MeshKey::Bush(bush.bore), false, instance.seeded(number));
            }
        }
    }

    /// What a body carries that is not part of its mesh: lettering, cards, and the teeth of a rack.
    fn extras(&mut self, body: &Body, place: DAffine3, scale: f64, instance: Instance) {
        let renamed = paperwork::plate_with_name(body.role, self.request.timeline).filter(|_| !body.labels.is_empty());
        let labels = if renamed.is_some() { renamed.as_slice() } else { &body.labels };
        for label in labels.iter().filter(|label| label.height * scale > LEGIBLE) {
            paperwork::letter(&mut self.batches, place, label, instance);
        }
        if body.member.is_none() {
            paperwork::on(
                &mut self.batches,
                body.role,
                (place, instance),
                scale,
                self.request.timeline,
                &self.poser,
                self.smear,
            );
        }
        let pieces = &self.stage.model.shapes[body.shape].pieces;
        let edges = pieces.iter().take_while(|piece| matches!(piece.form, Form::Rack { .. }));
        let runs = edges.flat_map(|edge| teeth::rack_runs(&edge.form).map(|along| (edge.place, along)));
        for (edge, along) in runs.take_while(|_| detail(scale).0 <= Detail::Toothed) {
            let place = place * edge * DAffine3::from_translation(DVec3::X * along);
            let ends = [place.translation, place.transform_point3(DVec3::X * teeth::RACK_RUN as f64 * PITCH)];
            let room = (ends[0].min(ends[1]) - 0.5, ends[0].max(ends[1]) + 0.5);
            if let Some((level @ (Detail::Full | Detail::Toothed), slid)) = self.frustum.scale(room).map(detail) {
                self.batches.add(MeshKey::RackRun(level), false, instance.placed(place).slid(slid));
            }
        }
    }
}
