//! The floors of the harness. Each is a grating: girders along the engine, hung from the bed, and a slat between two
//! of them wherever something must stand or pass.
//!
//! ```text
//!   ══◉═╤═╤════╤══◉══      ◉ hanger
//!       │ │    │           │ slat
//!   ══◉═╧═╧═╤══╧══◉══      ═ girder
//! ```

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3, Vec3Swizzles, dvec3};

use super::tiers::TierMap;
use crate::geometry::heights::{HARNESS_TOP, SOFFIT, TIER, harness_floor};
use crate::geometry::kit::fittings::collar;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::routing::room::{Claim, ClaimOwner, FreeSpace};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{Body, BodyId, ModelBuilder, ShapeId, raised};
use crate::plan::{JointAxis, Member, Role};

/// From girder to girder. A level rod has a guide as often.
const BAY: f64 = 8.0;
const HALF_THICK: f64 = 0.06;
const HALF_GIRDER: f64 = 0.35;
/// Slats are this far apart at the least, and a little wider, so that neighbours join.
const SLAT_PITCH: f64 = 0.4;
const HALF_SLAT: f64 = 0.22;
const HANGERS_APART: f64 = 24.0;
const HANGER_RADIUS: f64 = 0.3;
/// An upright rod has a guide in every so many floors.
const GUIDED_EVERY: u32 = 3;
/// How much of each end of a rod its clevis and its stroke take.
const ROD_END: f64 = 0.56;
/// How far a guide stands out round its rod.
pub const GUIDE_WALL: f64 = 0.04;

pub struct Grillage {
    tiers: u32,
    /// By row: the x of each hanger.
    hangers: BTreeMap<i32, Vec<f64>>,
    /// By floor and row: from where to where a girder is needed.
    girders: BTreeMap<(u32, i32), [f64; 2]>,
    /// By floor, the row behind it, and its place along the engine.
    slats: BTreeSet<(u32, i32, i32)>,
    /// An inch high, and an inch square.
    post: ShapeId,
}

impl Grillage {
    /// Finds room for the hangers, which need a clear way up to the bed.
    pub fn hang(model: &mut ModelBuilder, room: &mut FreeSpace, map: &mut TierMap, tiers: u32) -> Self {
        const SHIFTS: [f64; 9] = [0.0, 2.0, -2.0, 4.0, -4.0, 6.0, -6.0, 8.0, -8.0];
        let [low, high] = map.limits();
        let stations = ((high.x - low.x) / HANGERS_APART).ceil();
        let mut hangers = BTreeMap::<i32, Vec<f64>>::new();
        for row in (low.y / BAY).floor() as i32..=(high.y / BAY).ceil() as i32 {
            for station in 0..=stations as u32 {
                let x = low.x + (high.x - low.x) * f64::from(station) / stations;
                for at in SHIFTS.map(|shift| DVec2::new(x + shift, f64::from(row) * BAY)) {
                    let way_up = Claim::bar(raised(at, HARNESS_TOP), raised(at, SOFFIT), 2.0 * HANGER_RADIUS);
                    if room.obstacle(&way_up, |_| false).is_none() && map.keep_upright(at, HANGER_RADIUS) {
                        room.claim(way_up, ClaimOwner::Lead);
                        hangers.entry(row).or_default().push(at.x);
                        break;
                    }
                }
            }
        }
        let post = model.shapes.intern(vec![Form::slab(0.5, [0.0, 1.0], 0.5).of(Metal::Bronze).pierced()]);
        Self { tiers, hangers, girders: BTreeMap::new(), slats: BTreeSet::new(), post }
    }

    /// Sees that there is metal in a floor at a point.
    pub fn floor_at(&mut self, floor: u32, at: DVec2) {
        let nearest = (at.y / BAY).round();
        let behind = (at.y / BAY).floor() as i32;
        let rows = if (at.y - nearest * BAY).abs() < HALF_GIRDER - 0.1 {
            nearest as i32..=nearest as i32
        } else {
            self.slats.insert((floor, behind, (at.x / SLAT_PITCH).round() as i32));
            behind..=behind + 1
        };
        for row in rows {
            let ends = self.girders.entry((floor, row)).or_insert([at.x; 2]);
            *ends = [ends[0].min(at.x), ends[1].max(at.x)];
        }
    }

    /// Gives one body of a run its pivot or its guides, as far as it is among the tiers.
    pub fn carry(&mut self, model: &mut ModelBuilder, id: BodyId) {
        let body = &model.bodies[id];
        let corner = model.shapes[body.shape].bounds.1;
        match body.member {
            Some(Member::BellCrank) => self.pivot(model, id, corner.y),
            Some(Member::Rod | Member::Spindle) => {
                let ends = [body.at, body.at + body.attitude * DVec3::Y * corner.y * body.scale.y];
                if ends[0].xz().abs_diff_eq(ends[1].xz(), 1e-6) {
                    self.upright(ends, body.joint(JointAxis::Turn).is_some());
                } else {
                    self.guides(model, id, ends, corner.x);
                }
            }
            _ => {}
        }
    }

    fn tier_at(&self, y: f64) -> Option<u32> {
        let tier = (HARNESS_TOP - y) / TIER;
        (0.0..f64::from(self.tiers)).contains(&tier).then_some(tier as u32)
    }

    /// A post from a floor to a little past a point.
    fn post(&mut self, model: &mut ModelBuilder, carried: BodyId, floor: u32, at: DVec3, half: f64) {
        let Body { role, unit, own_cage, .. } = model.bodies[carried];
        let y = [(at.y - half).min(harness_floor(floor)), (at.y + half).max(harness_floor(floor))];
        model.unit = unit;
        let post = model.add_shaped(role, at.with_y(y[0]), self.post).called(Member::Bracket).for_cage(own_cage);
        post.pierced().scale = dvec3(2.0 * half, y[1] - y[0], 2.0 * half);
        self.floor_at(floor, at.xz());
    }

    /// A slotted post, on the side of the pivot that is away from the level rod.
    fn pivot(&mut self, model: &mut ModelBuilder, crank: BodyId, half: f64) {
        let at = model.bodies[crank].at;
        let Some(tier) = self.tier_at(at.y) else { return };
        let is_high = at.y > harness_floor(tier) - TIER / 2.0;
        self.post(model, crank, if is_high { tier } else { tier + 1 }, at, half);
    }

    fn upright(&mut self, [one, other]: [DVec3; 2], turns: bool) {
        let passed =
            (0..=self.tiers).filter(|&floor| (harness_floor(floor) - one.y) * (harness_floor(floor) - other.y) < 0.0);
        let passed: Vec<u32> = passed.collect();
        let is_long = passed.len() >= GUIDED_EVERY as usize;
        for &floor in &passed {
            let is_outermost = floor == 0 || floor == self.tiers;
            if is_outermost
                || (is_long && floor.is_multiple_of(GUIDED_EVERY))
                || (turns && !is_long && floor == passed[0])
            {
                self.floor_at(floor, one.xz());
            }
        }
    }

    /// They stand in rows across the engine, so that neighbours share a slat or a girder.
    fn guides(&mut self, model: &mut ModelBuilder, rod: BodyId, [one, other]: [DVec3; 2], radius: f64) {
        let Some(tier) = self.tier_at(one.y) else { return };
        let axis = if (one.x - other.x).abs() > (one.z - other.z).abs() { 0 } else { 2 };
        let [low, high] = [one.min(other)[axis] + ROD_END, one.max(other)[axis] - ROD_END];
        let rows = (low / BAY).ceil() as i32..=(high / BAY).floor() as i32;
        let mut places: Vec<f64> = rows.map(|row| f64::from(row) * BAY).collect();
        let turns = model.bodies[rod].joint(JointAxis::Turn).is_some();
        if turns && places.is_empty() {
            places.push(low.midpoint(high));
        }
        for place in places.into_iter().filter(|_| turns || high - low > BAY) {
            let mut at = one;
            at[axis] = place;
            self.post(model, rod, tier + 1, at, radius + GUIDE_WALL);
        }
    }

    pub fn build(self, model: &mut ModelBuilder) {
        model.unit = Subassembly::Frame;
        let flat =
            |x: [f64; 2], half: f64, z: [f64; 2]| vec![Form::block(x, [-half, half], z).of(Metal::CastIron).pierced()];
        let slat = model.shapes.intern(flat([-HALF_SLAT, HALF_SLAT], HALF_THICK - 0.002, [0.0, BAY]));
        for &(floor, row, place) in &self.slats {
            let at = dvec3(f64::from(place) * SLAT_PITCH, harness_floor(floor), f64::from(row) * BAY);
            model.add_shaped(Role::Stand, at, slat);
        }
        let girder = model.shapes.intern(flat([0.0, 1.0], HALF_THICK, [-HALF_GIRDER, HALF_GIRDER]));
        let mut lowest = BTreeMap::new();
        for (&(floor, row), &[left, right]) in &self.girders {
            let hangers = self.hangers.get(&row).map_or(&[][..], Vec::as_slice);
            let left = hangers.iter().copied().rfind(|&x| x <= left).unwrap_or(left);
            let right = hangers.iter().copied().find(|&x| x >= right).unwrap_or(right);
            let at = dvec3(left - HALF_GIRDER, harness_floor(floor), f64::from(row) * BAY);
            model.add_shaped(Role::Stand, at, girder).scale.x = right - left + 2.0 * HALF_GIRDER;
            for hanger in (0..hangers.len()).filter(|&hanger| (left..=right).contains(&hangers[hanger])) {
                lowest.insert((row, hanger), floor);
            }
        }
        for ((row, hanger), floor) in lowest {
            let bottom = harness_floor(floor) - HALF_THICK;
            let pieces = vec![
                Form::slab(0.8 * HANGER_RADIUS, [bottom, SOFFIT], 0.8 * HANGER_RADIUS).of(Metal::CastIron),
                collar(DVec2::ZERO, 2.0 * HANGER_RADIUS, [SOFFIT - 0.6, SOFFIT]).of(Metal::CastIron),
                collar(DVec2::ZERO, HANGER_RADIUS, [bottom - 0.3, bottom]).of(Metal::Steel),
            ];
            model.add(Role::Stand, dvec3(self.hangers[&row][hanger], 0.0, f64::from(row) * BAY), pieces);
        }
    }
}
