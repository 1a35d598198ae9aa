//! The frame of the store: a pair of standards for every ten columns, plates between the cages, and the racks' guides.
//!
//! ```text
//!   ▓▓        ▓▓        ▓▓    standards behind
//!   ══════════════════════    racks, over the rear plates
//!    o  o  o  o  o  o  o      pinions
//!   (O)(O)(O)(O)(O)(O)(O)     columns, over the front plates
//!   ▓         ▓         ▓     standards in front
//! ```
//!
//! Where there is a second row behind the racks, it has the same plates and standards, the other way round.

use glam::{DVec2, DVec3};

use super::pillars::{roof, stoutness};
use crate::geometry::heights::{self, BED};
use crate::geometry::kit::castings::standard;
use crate::geometry::kit::fittings::screw_head;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::form::{Form, Heights, Metal, hull};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{ModelBuilder, raised};
use crate::plan::dimensions::{FACE, tip_radius};
use crate::plan::floor::Store;
use crate::plan::laying_out::store::COLUMNS_A_BAY;
use crate::plan::{ColumnId, Plan, Role};

/// From the columns' axes to the front edge of their plates.
const FRONT: f64 = 2.6;
/// From a cage's floor: the plate under the wheels, the rim on its edge, and the plate between the pinions.
const WHEEL_PLATE: Heights = [0.62, 0.84];
const RIM: Heights = [0.36, 0.9];
const PINION_PLATE: Heights = [-0.8, -0.58];
/// From the racks' pitch line to their backs, and the most that they run between guides.
const RACK_DEPTH: f64 = 0.6;
const GUIDES_APART: f64 = 21.0;

/// Where the store stands.
struct StoreSite<'a> {
    plan: &'a Plan,
    store: &'a Store,
    /// The z of the racks' pitch line.
    racks: f64,
    /// The front one first.
    rows: Vec<RowSite>,
    top: f64,
    /// The x of each pair of standards.
    stations: Vec<f64>,
}

struct RowSite {
    /// 1 in front, and −1 behind.
    outward: f64,
    /// The z of the pinions' axes, of the tips of their teeth, and of the outer edge of the plates.
    pinions: f64,
    beyond_pinions: f64,
    edge: f64,
    /// How far its columns stand to the right of the front row's, and how many there are.
    stagger: f64,
    count: usize,
}

impl RowSite {
    fn of(plan: &Plan, row: &[ColumnId]) -> Self {
        let floor = &plan.floor;
        let (wheels, bridge) = floor.columns()[row[0]];
        let wheels = &floor.stacks[wheels];
        let pinions = &floor.stacks[floor.bridges[bridge].pinions[0]];
        let outward = wheels.facing.signum();
        Self {
            outward,
            pinions: pinions.at.y,
            beyond_pinions: pinions.at.y + outward * (tip_radius(pinions.teeth) + 0.1),
            edge: wheels.at.y + outward * FRONT,
            stagger: wheels.at.x - floor.stacks[floor.columns()[ColumnId(0)].0].at.x,
            count: row.len(),
        }
    }

    /// The plate under its wheels, with a rim, for one bay.
    fn wheel_plate(&self, length: f64) -> Vec<Piece> {
        const RIM_THICKNESS: f64 = 0.25;
        let x = [0.0, length];
        let mut pieces = vec![
            Form::block(x, WHEEL_PLATE, [self.beyond_pinions, self.edge]).of(Metal::Bronze).pierced(),
            Form::block(x, RIM, [self.edge - self.outward * RIM_THICKNESS, self.edge]).of(Metal::Bronze),
        ];
        pieces.extend(rim_screws(length, self.edge, self.outward));
        pieces
    }
}

impl<'a> StoreSite<'a> {
    fn of(plan: &'a Plan) -> Option<Self> {
        /// From the first and the last column to the standards beside them.
        const END: f64 = 4.0;
        let store = plan.floor.store.as_ref()?;
        let rows = plan.floor.rows();
        let at = |place: usize| plan.floor.stacks[store.columns[rows[0][place]].0].at;
        let last = rows[0].len() - 1;
        let between =
            (COLUMNS_A_BAY..last).step_by(COLUMNS_A_BAY).map(|column| at(column).x.midpoint(at(column - 1).x));
        let racks = &plan.floor.stacks[store.racks];
        Some(Self {
            plan,
            store,
            racks: racks.at.y,
            rows: rows.iter().map(|row| RowSite::of(plan, row)).collect(),
            top: heights::top_over(plan, racks.cages.end),
            stations: [at(0).x - END].into_iter().chain(between).chain([at(last).x + END]).collect(),
        })
    }

    fn half(&self) -> f64 {
        stoutness(self.top)
    }

    /// The z of the back edge of the plates.
    fn back(&self) -> f64 {
        self.rows.get(1).map_or(self.racks - self.store.width.unwrap_or(RACK_DEPTH) - 1.0, |behind| behind.edge)
    }
}

pub fn standards(model: &mut ModelBuilder, plan: &Plan) {
    let Some(site) = StoreSite::of(plan) else { return };
    model.unit = Subassembly::Frame;
    if let Some(width) = site.store.width {
        guides_through_racks(model, &site, width);
    }
    let half = site.half();
    let last = site.stations.len() - 1;
    let mut add = |at: DVec2, size: DVec2| {
        model.add(Role::Pillar, raised(at, 0.0), standard(size, [BED, site.top]));
    };
    for (index, &x) in site.stations.iter().enumerate() {
        // Those between the columns are slender, so that they hide no figures.
        let stout = DVec2::splat(half);
        let size = if index == last || index == 0 { stout } else { DVec2::new(0.27 * half, 0.6 * half) };
        match site.rows.get(1) {
            Some(behind) => add(DVec2::new(x + behind.stagger, site.back() - size.y), size),
            None => add(DVec2::new(x, site.back() - half), stout),
        }
        // The mill stands before the first, unless the racks pass in front of it.
        if index > 0 || site.store.width.is_some() {
            add(DVec2::new(x, site.rows[0].edge + size.y), size);
        }
    }
}

pub fn plates(model: &mut ModelBuilder, plan: &Plan) {
    /// How far the plate under the racks reaches beyond the pinions' shafts.
    const PAST_PINIONS: f64 = 0.5;
    let Some(site) = StoreSite::of(plan) else { return };
    model.unit = Subassembly::Frame;
    let cages = plan.floor.stacks[site.store.racks].cages.clone();
    let mut add = |x: f64, pieces: Vec<Piece>| {
        let shape = model.shapes.intern(pieces);
        for cage in cages.clone().step_by(plan.frame.plates).skip(1) {
            model.add_shaped(Role::Plate, DVec3::X * x, shape).in_cages(cage..cage + 1).squashed();
        }
    };
    let past_pinions = |row: &RowSite| row.pinions + row.outward * PAST_PINIONS;
    let under_racks = [site.rows.get(1).map_or(site.back(), past_pinions), past_pinions(&site.rows[0])];
    for (bay, ends) in site.stations.windows(2).enumerate() {
        let length = ends[1] - ends[0];
        for row in site.rows.iter().filter(|row| bay * COLUMNS_A_BAY < row.count) {
            add(ends[0] + row.stagger, row.wheel_plate(length));
        }
        add(ends[0], vec![Form::block([0.0, length], PINION_PLATE, under_racks).of(Metal::Bronze).pierced()]);
    }
    if site.store.width.is_none() {
        rack_guides(model, &site);
    }

    let margin = 2.4 * site.half();
    let x = [site.stations[0] - margin, site.stations[site.stations.len() - 1] + 0.7 * margin];
    let z = [site.back() - margin, site.rows[0].edge + margin];
    let corners = x.into_iter().flat_map(|x| z.map(|z| DVec2::new(x, z)));
    // A little higher than the mill's, so that no two faces coincide where the plates meet.
    model.add(Role::TopPlate, DVec3::ZERO, roof(&hull(corners.collect()), site.top + 0.02));
}

/// They hold a rim that is so long to the edge of its plate, at `z`.
fn rim_screws(length: f64, z: f64, outward: f64) -> impl Iterator<Item = Piece> {
    const APART: f64 = 4.4;
    const HEAD: f64 = 0.16;
    let count = (length / APART).ceil();
    let screw = move |index: u32| {
        let x = length * (f64::from(index) + 0.5) / count;
        screw_head(HEAD).along(DVec3::Z * outward).at((x, RIM[0].midpoint(RIM[1]), z)).pierced()
    };
    (0..count as u32).map(screw)
}

/// Slotted uprights, in which the racks slide.
fn rack_guides(model: &mut ModelBuilder, site: &StoreSite) {
    const HALF: f64 = 0.3;
    let span = &site.store.span;
    let run = [site.stations[0], span.end - 3.2];
    let guides = ((run[1] - run[0]) / GUIDES_APART).ceil().max(1.0);
    let behind = site.racks - RACK_DEPTH;
    let cages = site.plan.floor.stacks[site.store.racks].cages.clone();
    for guide in 0..=guides as u32 {
        let at = raised(DVec2::X * (run[0] + (run[1] - run[0]) * f64::from(guide) / guides), 0.0);
        let upright = Form::block([-HALF, HALF], [BED, site.top], [behind - 0.6, behind - 0.1]);
        model.add(Role::RackGuide, at, vec![upright.of(Metal::CastIron)]);
        let slot = Form::block([-HALF, HALF], [-0.18, FACE + 0.18], [behind - 0.1, site.racks - 0.3]);
        model.add(Role::RackGuide, at, vec![slot.of(Metal::Brass).pierced()]).in_cages(cages.clone()).squashed();
    }
}

/// Racks with teeth on both edges have slots down their middles. Uprights stand in those, with a ledge under each rack.
fn guides_through_racks(model: &mut ModelBuilder, site: &StoreSite, width: f64) {
    const HALF_LENGTH: f64 = 0.4;
    /// From each pitch line to the uprights, and to the ledges.
    const INSET: f64 = 0.4;
    const LEDGE_INSET: f64 = 0.25;
    const LEDGE: Heights = [-0.2, 0.0];
    /// From each end of the racks, which leaves them room to run out either way.
    const FROM_END: f64 = 3.6;
    let span = &site.store.span;
    let run = [span.start + FROM_END, span.end - FROM_END];
    let guides = ((run[1] - run[0]) / (GUIDES_APART * site.plan.floor.cage.squash())).ceil().max(1.0);
    let cages = site.plan.floor.stacks[site.store.racks].cages.clone();
    for guide in 0..=guides as u32 {
        let at = DVec3::new(run[0] + (run[1] - run[0]) * f64::from(guide) / guides, 0.0, site.racks - width / 2.0);
        let upright = Form::slab(HALF_LENGTH, [BED, site.top], width / 2.0 - INSET);
        model.add(Role::RackGuide, at, vec![upright.of(Metal::CastIron)]);
        let ledge = Form::slab(1.5 * HALF_LENGTH, LEDGE, width / 2.0 - LEDGE_INSET);
        model.add(Role::RackGuide, at, vec![ledge.of(Metal::Brass).pierced()]).in_cages(cages.clone()).squashed();
    }
}
