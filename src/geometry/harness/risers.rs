//! Bringing rods up to the harness from the gear below it. Those that leave in one plane turn up one beyond another,
//! like the strings of a harp, and a ladder beside them carries their pivots and guides.
//!
//! ```text
//!        ║ │ │ │║      harness
//!   ─────╫─╯ │ │║
//!   ─────╫───╯ │║      stiles, with a rung at each pivot
//!   ─────╫─────╯║
//! ```

use std::collections::BTreeMap;

use glam::{DVec3, Vec3Swizzles};

use super::grillage::{GUIDE_WALL, Grillage};
use crate::geometry::ModelBuilder;
use crate::geometry::heights::harness_floor;
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::routing::room::{Claim, ClaimOwner, FreeSpace, RunId};
use crate::geometry::routing::run::{Gauge, Port, Run};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::index::TiSlice;
use crate::plan::Role;

/// The least room round a rod that goes up, and the steps in which a place is sought for it.
const RISER_ROOM: f64 = 0.29;
const STEP: f64 = 0.1;
const MOST_STEPS: u32 = 1000;
/// From the rods' plane to the ladder's two faces.
const LADDER: [f64; 2] = [0.34, 0.56];
const HALF_STILE: f64 = 0.2;
const HALF_RUNG: f64 = 0.12;
/// How far the first and the last stile stand from the corners.
const MARGINS: [f64; 2] = [1.2, 0.5];
/// How much wider a ladder is made, and its rungs how much higher, if something is in its way.
const SHIFTS: [f64; 4] = [0.0, 0.45, -0.35, 0.9];
/// The most between stiles, and between the rungs that guide the uprights.
const GUIDES_APART: f64 = 7.0;
/// The room that a corner takes along each of its rods.
const CORNER: f64 = 1.15;

/// One rod, from where it leaves its device.
struct HarpString {
    start: DVec3,
    corner: DVec3,
    pivot: Option<DVec3>,
    radius: f64,
}

/// The risers that leave one way in one plane.
pub struct Harp {
    heading: DVec3,
    unit: Subassembly,
    risers: Vec<HarpString>,
}

/// Lengthens the lead of every port that is under the harness until it ends just below it, pointing up.
pub fn raise(model: &ModelBuilder, room: &mut FreeSpace, runs: &mut TiSlice<RunId, Run>, tiers: u32) -> Vec<Harp> {
    let under = harness_floor(tiers) - 0.3;
    let ends = runs.keys().flat_map(|run| [(run, 0), (run, 1)]);
    let mut ends: Vec<(RunId, usize)> = ends.filter(|&(run, end)| runs[run].ports[end].end().y < under).collect();
    // One that points up already cannot choose its place.
    let height = |&(run, end): &(RunId, usize)| {
        let port = &runs[run].ports[end];
        if port.heading() == DVec3::Y { f64::MAX } else { port.end().y }
    };
    ends.sort_by(|a, b| height(b).total_cmp(&height(a)));
    let mut harps = BTreeMap::new();
    for (run, end) in ends {
        let heading = runs[run].ports[end].heading();
        let riser = match heading == DVec3::Y {
            true => straight_up(room, &mut runs[run], end, under),
            false => turned_up(room, &mut runs[run], end, under),
        };
        let Some(riser) = riser else { continue };
        let heading = if heading == DVec3::Y { DVec3::X } else { heading };
        let device = &model.bodies[runs[run].ports[end].joint_id.body];
        let plane = (riser.corner.dot(heading.cross(DVec3::Y)) * 100.0).round() as i32;
        // One that goes straight up has a ladder to itself.
        let alone = (riser.start == riser.corner).then_some((run, end));
        let key = (heading.as_ivec3().to_array(), plane, alone);
        harps.entry(key).or_insert(Harp { heading, unit: device.unit, risers: Vec::new() }).risers.push(riser);
    }
    harps.into_values().flat_map(Harp::split).collect()
}

fn straight_up(room: &mut FreeSpace, run: &mut Run, end: usize, under: f64) -> Option<HarpString> {
    let radius = run.gauge().radius();
    let port = &mut run.ports[end];
    let start = port.lead.pop().map(|_| port.end())?;
    port.lead.push(start.with_y(under));
    room.claim(Claim::bar(start, port.end(), radius + GUIDE_WALL), ClaimOwner::Lead);
    Some(HarpString { start, corner: start, pivot: None, radius })
}

fn turned_up(room: &mut FreeSpace, run: &mut Run, end: usize, under: f64) -> Option<HarpString> {
    let gauge: Gauge = run.gauge();
    let bend = run.lead_corner(end);
    let is_turned = run.is_turned();
    let port: &mut Port = &mut run.ports[end];
    let heading = port.heading();
    let start = port.lead[port.lead.len() - 2];
    let claims = |corner: DVec3| {
        let (low, high) = bend.claim([start, corner, corner + DVec3::Y], gauge, is_turned).bounds;
        [
            Claim::boxed((low - GUIDE_WALL, high + GUIDE_WALL)),
            Claim::bar(corner + DVec3::Y * RISER_ROOM, corner.with_y(under), RISER_ROOM)
                .flattened(heading, gauge.cheek()),
            Claim::bar(port.end(), corner, gauge.radius()),
        ]
    };
    let is_clear = |claim: &Claim| room.obstacle(claim, |owner| owner == ClaimOwner::Port(port.id)).is_none();
    let corners = (1..MOST_STEPS).map(|step| port.end() + heading * STEP * f64::from(step));
    let corner =
        corners.filter(|corner| corner.distance(start) > CORNER).find(|&at| claims(at).iter().all(is_clear))?;
    for claim in claims(corner) {
        room.claim(claim, ClaimOwner::Lead);
    }
    port.lead.pop();
    port.lead.extend([corner, corner.with_y(under)]);
    let pivot = (!is_turned).then(|| corner + (DVec3::Y - heading) * bend.arms[0]);
    Some(HarpString { start, corner, pivot, radius: gauge.radius() })
}

impl Harp {
    /// Risers that are far apart in one plane have ladders of their own.
    fn split(mut self) -> Vec<Self> {
        let along = |riser: &HarpString| riser.corner.dot(self.heading);
        self.risers.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let mut harps: Vec<Self> = Vec::new();
        for riser in self.risers {
            match harps.last_mut() {
                Some(harp) if harp.risers.iter().any(|own| riser.start.dot(self.heading) < along(own)) => {
                    harp.risers.push(riser)
                }
                _ => harps.push(Self { heading: self.heading, unit: self.unit, risers: vec![riser] }),
            }
        }
        harps
    }

    /// It hangs from the harness, on whichever side there is room.
    pub fn build_ladder(&self, model: &mut ModelBuilder, room: &mut FreeSpace, grillage: &mut Grillage, tiers: u32) {
        let top = harness_floor(tiers);
        if self.risers.iter().all(|riser| riser.start == riser.corner && top - riser.start.y < GUIDES_APART) {
            return;
        }
        let ladders =
            SHIFTS.into_iter().flat_map(|shift| [1.0, -1.0].map(|side| Ladder::beside(self, side, shift, top)));
        let is_clear = |claim: &Claim| room.obstacle(claim, |_| false).is_none();
        let mut best: Option<(usize, Ladder)> = None;
        for ladder in ladders {
            let in_the_way = ladder.bars.iter().filter(|bar| !is_clear(&Claim::of(bar.footprint()))).count();
            if best.as_ref().is_none_or(|(fewest, _)| in_the_way < *fewest) {
                best = Some((in_the_way, ladder));
            }
            if in_the_way == 0 {
                break;
            }
        }
        let (_, ladder) = best.expect("some are tried");
        for &stile in &ladder.stiles {
            grillage.floor_at(tiers, ladder.point(stile, top, LADDER[0].midpoint(LADDER[1])).xz());
        }
        model.unit = self.unit;
        model.add(Role::Stand, DVec3::ZERO, [&ladder.bars[..], &ladder.fittings].concat());
        room.survey(model);
    }
}

struct Ladder {
    heading: DVec3,
    /// From the rods' plane toward it, and a point in that plane.
    aside: DVec3,
    origin: DVec3,
    stiles: Vec<f64>,
    bars: Vec<Piece>,
    /// Pivots and guides.
    fittings: Vec<Piece>,
}

impl Ladder {
    fn beside(harp: &Harp, side: f64, shift: f64, top: f64) -> Self {
        let heading = harp.heading;
        let aside = heading.cross(DVec3::Y) * side;
        let along = |at: DVec3| at.dot(heading);
        let last = along(harp.risers[harp.risers.len() - 1].corner) + MARGINS[1] + shift;
        let is_upright = harp.risers[0].start == harp.risers[0].corner;
        let first = along(harp.risers[0].corner) - shift - if is_upright { MARGINS[1] } else { MARGINS[0] };
        let bays = ((last - first) / GUIDES_APART).ceil();
        let stiles = (0..=bays as u32).map(|stile| first + (last - first) * f64::from(stile) / bays).collect();
        let origin = aside * harp.risers[0].corner.dot(aside);
        let mut ladder = Self { heading, aside, origin, stiles, bars: Vec::new(), fittings: Vec::new() };

        let lowest = harp.risers.iter().map(|riser| riser.corner.y).fold(f64::MAX, f64::min);
        let bottom = if is_upright { lowest + CORNER } else { lowest - 2.0 * HALF_STILE };
        for stile in ladder.stiles.clone() {
            ladder.bar([stile - HALF_STILE, stile + HALF_STILE], [bottom, top]);
        }
        let rungs = (1..).map(|rung| top + shift - GUIDES_APART * f64::from(rung)).take_while(|&y| y > lowest + CORNER);
        let rungs: Vec<f64> = rungs.collect();
        for y in rungs.iter().copied().chain([bottom + HALF_RUNG]) {
            ladder.bar([first, last], [y - HALF_RUNG, y + HALF_RUNG]);
        }
        for riser in &harp.risers {
            let corner = along(riser.corner);
            for &y in rungs.iter().filter(|&&y| y > riser.corner.y + CORNER) {
                ladder.guide(corner, y, riser.radius);
            }
            let level = along(riser.start) + CORNER / 2.0..corner - CORNER;
            for stile in ladder.stiles.clone().into_iter().filter(|stile| level.contains(stile)) {
                ladder.guide(stile, riser.corner.y, riser.radius);
            }
            if let Some(pivot) = riser.pivot {
                ladder.pivot(along(pivot), pivot.y);
            }
        }
        ladder
    }

    fn point(&self, along: f64, y: f64, aside: f64) -> DVec3 {
        self.origin + self.heading * along + DVec3::Y * y + self.aside * aside
    }

    fn block(&self, along: [f64; 2], y: [f64; 2], aside: [f64; 2]) -> Form {
        let [one, other] = [0, 1].map(|end| self.point(along[end], y[end], aside[end]));
        Form::block([one.x, other.x], y, [one.z, other.z])
    }

    fn bar(&mut self, along: [f64; 2], y: [f64; 2]) {
        self.bars.push(self.block(along, y, LADDER).of(Metal::CastIron));
    }

    fn guide(&mut self, along: f64, y: f64, radius: f64) {
        let half = radius + GUIDE_WALL / 2.0;
        let block = self.block([along - half, along + half], [y - half, y + half], [-half, LADDER[0]]);
        self.fittings.push(block.of(Metal::Bronze).pierced());
    }

    fn pivot(&mut self, along: f64, y: f64) {
        let after = self.stiles.iter().position(|&stile| stile > along).unwrap_or(1).max(1);
        self.bar([self.stiles[after - 1], self.stiles[after]], [y - HALF_RUNG, y + HALF_RUNG]);
        let ends = [-THINNEST, LADDER[1] + THINNEST].map(|aside| self.point(along, y, aside));
        self.fittings.push(Form::rod(ends[0], ends[1], 0.6 * THINNEST).of(Metal::Steel));
    }
}
