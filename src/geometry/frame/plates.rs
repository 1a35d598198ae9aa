//! The plates between the cages of a tower. Neighbouring axes have their wheels at different heights, so a plate is
//! made of straps, each at a height where nothing turns. They hold every upright, and join it to a pillar.
//!
//! ```text
//!     ╭────────────────╮  girdle
//!     │   ○━━━━━○      │
//!     ┝━━━┛     ┗━━○━━━┥  straps, to the girdle, a pillar or another strap
//!     ╰────────────────╯
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::pillars;
use super::towers::{Tower, Upright};
use crate::geometry::kit::fittings::{collar, screw_head};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::{Bounds, Footprint};
use crate::geometry::solids::form::{Form, Heights, Metal, hull};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Body, Model, ModelBuilder, Pose, raised};
use crate::plan::dimensions::polar;
use crate::plan::file::{FrameStyle, IndexStyle};
use crate::plan::{JointAxis, Plan, Role};

/// The heights in one cage at which a strap can lie, a bit for each.
type StrapLevels = u64;
const LEVELS: u32 = StrapLevels::BITS;
/// Between a strap and anything that moves.
const CLEAR: f64 = 0.02;
/// The widths that are tried, the best first.
const WIDTHS: [f64; 5] = [1.9, 1.4, 1.0, 0.6, 0.36];
/// How far the girdle may stand outside the shafts, the best first, and its width.
const GIRDLE_OUT: [f64; 4] = [2.0, 2.6, 3.2, 3.8];
const GIRDLE_WIDTH: f64 = 0.5;
/// On a plinth: the furthest apart that two pillars are joined.
const PILLARS_JOINED: f64 = 7.0;

#[derive(Clone, Copy)]
struct Strap {
    ends: [DVec2; 2],
    width: f64,
    level: u32,
    /// How many levels it takes up. A girdle is deeper than the rest.
    depth: u32,
}

impl Strap {
    fn nearest(&self, point: DVec2) -> DVec2 {
        let [from, to] = self.ends;
        from.lerp(to, ((point - from).dot(to - from) / from.distance_squared(to).max(1e-9)).clamp(0.0, 1.0))
    }

    fn holds(&self, upright: &Upright) -> bool {
        self.nearest(upright.at).distance(upright.at) + upright.radius < self.width / 2.0
    }
}

struct PlateMaker<'a> {
    plan: &'a Plan,
    thickness: f64,
    /// The floor that each moving thing sweeps, the box round that, and the levels that it spoils.
    obstacles: Vec<(Footprint, Bounds, StrapLevels)>,
    pillars: Vec<(DVec2, f64)>,
    girdle: Vec<Strap>,
    straps: Vec<Strap>,
    /// Where a strap is screwed to the plate at another level.
    studs: Vec<(DVec2, [u32; 2])>,
}

/// `posts` are other uprights of the frame that straps may end on, with half their breadth.
pub fn add(model: &mut ModelBuilder, plan: &Plan, tower: &Tower, posts: &[(DVec2, f64)]) {
    // A dial stands above its wheel's cage, and has its plate under it.
    let floors = tower.cages + usize::from(plan.frame.index == IndexStyle::Dial);
    let storeys: Vec<usize> = (0..floors).step_by(plan.frame.plates).skip(1).collect();
    let uprights = tower.uprights(plan, model);
    if storeys.is_empty() || uprights.is_empty() {
        return;
    }
    let is_on_plinth = plan.frame.style == FrameStyle::Plinth;
    let mut maker = PlateMaker {
        plan,
        thickness: if is_on_plinth { 0.3 } else { (0.18 * plan.floor.cage.squash()).max(0.12) },
        obstacles: Vec::new(),
        pillars: [&pillars::of_tower(plan, model, tower), posts].concat(),
        girdle: Vec::new(),
        straps: Vec::new(),
        studs: Vec::new(),
    };
    maker.survey(model, tower, &uprights);
    if is_on_plinth {
        maker.join_pillars();
    } else {
        maker.gird(&uprights);
    }
    maker.hold(uprights);

    for pieces in maker.plates() {
        let shape = model.shapes.intern(pieces);
        for &cage in &storeys {
            model.add_shaped(Role::Plate, DVec3::ZERO, shape).in_cages(cage..cage + 1);
        }
    }
}

impl PlateMaker<'_> {
    /// The heights of a strap, from its cage's floor.
    fn heights(&self, level: u32) -> Heights {
        /// The lowest level is this much of a cage below the floor.
        const BELOW: f64 = 0.42;
        let bottom = self.plan.floor.cage.pitch * (f64::from(level) / f64::from(LEVELS) - BELOW);
        [bottom, bottom + self.thickness]
    }

    /// The levels that something spoils, if it is the same in every cage.
    fn spoiled_by(&self, [bottom, top]: Heights) -> StrapLevels {
        let pitch = self.plan.floor.cage.pitch;
        let meets = |level: &u32| {
            let [low, high] = self.heights(*level);
            ((top + CLEAR - low) / pitch).floor() >= ((bottom - CLEAR - high) / pitch).ceil()
        };
        (0..LEVELS).filter(meets).fold(0, |levels, level| levels | 1 << level)
    }

    fn survey(&mut self, model: &Model, tower: &Tower, uprights: &[Upright]) {
        const NEAR: f64 = 14.0;
        let pitch = self.plan.floor.cage.pitch;
        let is_near = |body: &&Body| {
            let (low, high) = model.bounds_of(body, body.copies());
            let is_beside = |upright: &Upright| upright.at.clamp(low.xz(), high.xz()).distance(upright.at) < NEAR;
            high.y > 0.0 && low.y < tower.top - pitch && uprights.iter().any(is_beside)
        };
        let is_frame = |body: &Body| match body.role {
            Role::Pillar | Role::Pier | Role::RackGuide => true,
            Role::Stand => body.unit == Subassembly::Frame,
            role => role.is_plate(),
        };
        for body in model.bodies.iter().filter(|body| !is_frame(body)).filter(is_near) {
            for room in swept(model, body) {
                let is_upright =
                    room.y[1] - room.y[0] > 4.0 * room.radius + 0.2 && room.radius < 1.0 && room.radius > 0.0;
                let is_sleeve_or_shaft = is_upright && room.y[1] - room.y[0] > 0.6 * pitch;
                if !is_sleeve_or_shaft && room.y[1] > -pitch && room.y[0] < tower.top - pitch {
                    let spoiled = self.spoiled_by(room.y);
                    let bounds = room.corners();
                    self.obstacles.push((room, bounds, spoiled));
                }
            }
        }
    }

    /// The levels at which a strap could lie.
    fn free(&self, ends: [DVec2; 2], width: f64) -> StrapLevels {
        let strap = Footprint { core: ends.into(), radius: width / 2.0 + CLEAR, y: [0.0; 2] };
        let (low, high) = strap.corners();
        let mut spoiled = 0;
        for &(ref room, (near_low, near_high), levels) in &self.obstacles {
            let is_near = (near_low - high).max(low - near_high).xz().max_element() < 0.0;
            if levels & !spoiled != 0 && is_near && room.gap(&strap) < 0.0 {
                spoiled |= levels;
            }
        }
        !spoiled
    }

    /// The widest strap that can lie at one of some levels, as near as can be to just under the wheels.
    fn widest(&self, ends: [DVec2; 2], among: StrapLevels, most: f64) -> Option<Strap> {
        const UNDER_WHEELS: f64 = 0.45;
        let off = |level: &u32| (self.heights(*level)[1] + UNDER_WHEELS).abs();
        let mut found = None;
        for width in WIDTHS.into_iter().rev().filter(|width| *width <= most) {
            let free = self.free(ends, width) & among;
            let levels = (0..LEVELS).filter(|level| free >> level & 1 == 1);
            let Some(level) = levels.min_by(|a, b| off(a).total_cmp(&off(b))) else { break };
            found = Some(Strap { ends, width, level, depth: 1 });
        }
        found
    }

    /// The edges of a ring round all the uprights that are free at its best level, and whether that is all of them.
    fn ring(&self, uprights: &[Upright], out: f64) -> (Vec<Strap>, bool) {
        const SIDES: u32 = 16;
        let outward = (0..SIDES).map(|side| polar(f64::from(side) * TAU / f64::from(SIDES), 1.0));
        let corner = |outward: DVec2| {
            let furthest =
                uprights.iter().map(|upright| upright.at).max_by(|a, b| a.dot(outward).total_cmp(&b.dot(outward)));
            furthest.unwrap_or_default() + outward * out
        };
        let outline = hull(outward.map(corner).collect());
        let next = outline.iter().cycle().skip(1);
        let edges: Vec<_> =
            outline.iter().zip(next).map(|(&from, &to)| ([from, to], self.free([from, to], GIRDLE_WIDTH))).collect();
        let ring_at = |level: u32| -> Vec<Strap> {
            let edge = |&(ends, free): &([DVec2; 2], StrapLevels)| {
                let depth = self.girdle_depth(free, level)?;
                Some(Strap { ends, width: GIRDLE_WIDTH, level, depth })
            };
            edges.iter().filter_map(edge).collect()
        };
        let merit = |ring: &Vec<Strap>| (ring.len(), ring.iter().map(|edge| edge.depth).sum::<u32>());
        let ring = (0..LEVELS).rev().map(ring_at).max_by_key(merit).unwrap_or_default();
        let is_whole = ring.len() == edges.len();
        (ring, is_whole)
    }

    /// The closest ring that is whole, and a strap to it from each pillar.
    fn gird(&mut self, uprights: &[Upright]) {
        let whole = GIRDLE_OUT.into_iter().map(|out| self.ring(uprights, out)).find(|(_, is_whole)| *is_whole);
        (self.girdle, _) = whole.unwrap_or_else(|| self.ring(uprights, GIRDLE_OUT[0]));
        let Some(&Strap { level, .. }) = self.girdle.first() else { return };
        for (pillar, half) in self.pillars.clone() {
            let nearest = self.girdle.iter().map(|edge| edge.nearest(pillar));
            let nearest = nearest.min_by(|a, b| a.distance(pillar).total_cmp(&b.distance(pillar)));
            let Some(tie) = nearest.and_then(|end| self.widest([pillar, end], 1 << level, 2.0 * half.max(0.3))) else {
                continue;
            };
            let depth = self.girdle_depth(self.free(tie.ends, tie.width), level).unwrap_or(1);
            self.straps.push(Strap { depth, ..tie });
        }
    }

    /// How deep a girdle could be from a level up, if that is deep enough.
    fn girdle_depth(&self, free: StrapLevels, level: u32) -> Option<u32> {
        const MOST: u32 = 10;
        let least = if self.plan.frame.style == FrameStyle::Hall { MOST } else { 1 };
        Some(free.rotate_right(level).trailing_ones().min(MOST)).filter(|&depth| depth >= least)
    }

    fn join_pillars(&mut self) {
        const WIDEST: f64 = 1.4;
        for (index, &(one, _)) in self.pillars.iter().enumerate() {
            for &(other, _) in &self.pillars[..index] {
                let is_square = (one - other).abs().min_element() < 1.0;
                if is_square && one.distance(other) < PILLARS_JOINED {
                    self.straps.extend(self.widest([one, other], StrapLevels::MAX, WIDEST));
                }
            }
        }
    }

    /// Gives a strap to each upright that has none. One that cannot reach an anchor may reach a later strap.
    fn hold(&mut self, mut loose: Vec<Upright>) {
        loose.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        let mut count = usize::MAX;
        while loose.len() < count {
            count = loose.len();
            for upright in std::mem::take(&mut loose) {
                let is_held = self.straps.iter().any(|strap| strap.holds(&upright));
                if !is_held && self.strap_for(upright).is_none() {
                    loose.push(upright);
                }
            }
        }
    }

    fn strap_for(&mut self, upright: Upright) -> Option<()> {
        // Where it could end: on a strap or the girdle at some level, or on a pillar at any.
        let mut anchors: Vec<(DVec2, Option<u32>)> = Vec::new();
        anchors.extend(self.straps.iter().map(|strap| (strap.nearest(upright.at), Some(strap.level))));
        match self.girdle.is_empty() {
            true => anchors.extend(self.pillars.iter().map(|&(at, _)| (at, None))),
            false => {
                let along =
                    |edge: &Strap| [edge.nearest(upright.at), edge.ends[0], edge.ends[0].midpoint(edge.ends[1])];
                anchors.extend(self.girdle.iter().flat_map(along).map(|at| (at, Some(self.girdle[0].level))));
            }
        }
        anchors.retain(|(at, _)| at.distance(upright.at) > 0.01);
        anchors.sort_by(|a, b| a.0.distance(upright.at).total_cmp(&b.0.distance(upright.at)));
        let most = (10.0 * upright.radius + 0.2).max(WIDTHS[3])
            * if self.plan.frame.style == FrameStyle::Underframe { 0.6 } else { 1.0 };
        let (strap, under) = anchors.into_iter().find_map(|(end, level)| {
            let among = match level {
                Some(level) if self.girdle.is_empty() => 1 << level,
                Some(level) => self.reached_by_stud(end, level),
                None => StrapLevels::MAX,
            };
            Some((self.widest([upright.at, end], among, most)?, level))
        })?;
        if let Some(level) = under.filter(|&level| level != strap.level) {
            self.studs.push((strap.ends[1], [strap.level, level]));
        }
        self.straps.push(strap);
        Some(())
    }

    /// The levels to which a stud could stand up or hang down from a point of the plate.
    fn reached_by_stud(&self, at: DVec2, from: u32) -> StrapLevels {
        let free = self.free([at; 2], GIRDLE_WIDTH);
        let is_reached = |level: &u32| (from.min(*level)..=from.max(*level)).all(|level| free >> level & 1 == 1);
        (0..LEVELS).filter(is_reached).fold(1 << from, |levels, level| levels | 1 << level)
    }

    /// With a girdle it is all one plate. Without, each strap is a plate of its own.
    fn plates(&self) -> Vec<Vec<Piece>> {
        // Straps that cross at one level are a little unlike in thickness, so that no two faces coincide.
        let metal = if self.plan.frame.style == FrameStyle::Underframe { Metal::DarkSteel } else { Metal::Bronze };
        let strap = |(index, strap): (usize, &Strap)| {
            let less = 0.001 * (index % 8) as f64;
            let y = [self.heights(strap.level)[0] + less, self.heights(strap.level + strap.depth - 1)[1] - less];
            Form::arm(strap.ends[0], strap.ends[1], [strap.width; 2], y).of(metal).pierced()
        };
        let straps = self.straps.iter().enumerate().filter(|(_, own)| own.ends[0] != own.ends[1]);
        if self.girdle.is_empty() {
            return straps.map(|own| [vec![strap(own)], self.collars(own.1)].concat()).collect();
        }
        let mut pieces: Vec<Piece> = straps.map(strap).collect();
        pieces.extend(self.girdle.iter().enumerate().map(strap));
        pieces.extend(self.girdle.iter().flat_map(|edge| self.screws(edge)));
        for &(at, levels) in &self.studs {
            let y = [self.heights(levels[0].min(levels[1]))[0], self.heights(levels[0].max(levels[1]))[1]];
            pieces.push(Form::post(at, 0.4 * GIRDLE_WIDTH, y).of(Metal::Bronze).pierced());
        }
        vec![pieces]
    }

    /// Each length of a girdle is screwed to the next, from outside, if it is deep enough and nothing moves there.
    fn screws(&self, edge: &Strap) -> Vec<Piece> {
        const HEAD: f64 = 0.15;
        const FROM_END: f64 = 0.6;
        let [from, to] = edge.ends;
        let [bottom, top] = [self.heights(edge.level)[0], self.heights(edge.level + edge.depth - 1)[1]];
        if top - bottom < 3.0 * HEAD || from.distance(to) < 4.0 * FROM_END {
            return Vec::new();
        }
        let along = (to - from).normalize();
        let outward = -along.perp();
        let places = [from + along * FROM_END, to - along * FROM_END].map(|at| at + outward * edge.width / 2.0);
        let is_clear =
            |at: &DVec2| self.free([*at; 2], 2.0 * HEAD).rotate_right(edge.level).trailing_ones() >= edge.depth;
        let screw = |at| screw_head(HEAD).along(raised(outward, 0.0)).at(raised(at, bottom.midpoint(top))).pierced();
        places.into_iter().filter(is_clear).map(screw).collect()
    }

    /// Where a strap meets a turned pillar, it is held between two collars and by a screw.
    fn collars(&self, strap: &Strap) -> Vec<Piece> {
        const PROUD: f64 = 0.22;
        let [bottom, top] = self.heights(strap.level);
        let mut pieces = Vec::new();
        for &(at, radius) in self.pillars.iter().filter(|(at, _)| strap.ends.contains(at)) {
            let outside = radius + 0.16;
            pieces.push(collar(at, outside, [bottom - PROUD, top + PROUD]).of(Metal::Bronze).pierced());
            pieces.push(screw_head(0.13).along(DVec3::Z).at(raised(at + DVec2::Y * outside, bottom.midpoint(top))));
        }
        pieces
    }
}

/// The room that each piece of a body takes in one cage, in every pose. What goes right round sweeps a disc.
fn swept(model: &Model, body: &Body) -> Vec<Footprint> {
    let pieces = &model.shapes[body.shape].pieces;
    let turns = model.bodies.joint_axes(body).contains(&JointAxis::Turn);
    let is_sector = pieces.iter().any(|piece| matches!(piece.form, Form::Gear { arc: Some(_), .. }));
    let is_upright = (body.attitude * DVec3::Y).y > 0.99;
    let goes_round = turns && is_upright && !is_sector && matches!(body.role, Role::Gear(_) | Role::Fingers(_));
    let mut rooms = Vec::new();
    for pose in body.poses.iter().copied().chain([Pose::REST]) {
        for piece in pieces {
            let room = piece.room(&body.place(0, pose));
            let reach = room.core.iter().map(|corner| corner.distance(body.at.xz())).fold(0.0, f64::max) + room.radius;
            rooms.push(if goes_round {
                Footprint { core: vec![body.at.xz()], radius: reach, y: room.y }
            } else {
                room
            });
        }
    }
    rooms
}
