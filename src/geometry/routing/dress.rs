//! The bodies of a run that has been routed.

use std::collections::HashMap;
use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::run::{Bend, Gauge, Run};
use crate::geometry::rigid::body::clockwise;
use crate::geometry::rigid::member::Member;
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Metal, Piece};
use crate::geometry::{Body, JointId, ModelBuilder, ShapeId};
use crate::plan::JointAxis;
use crate::plan::dimensions::pitch_radius;

/// The length of the one rod that is stretched to make them all.
const STOCK: f64 = 10.0;
pub const MITRE_TEETH: u8 = 12;

/// A mitre wheel of twelve teeth, with its boss toward −y. It is scaled to its gauge.
pub fn mitre_wheel() -> Vec<Piece> {
    let boss = Form::Turned { at: DVec2::ZERO, profile: vec![(0.0, -0.3), (0.3, -0.3), (0.48, -0.1)] };
    vec![Form::gear(MITRE_TEETH, [-0.1, 0.1]).of(Metal::Brass), boss.of(Metal::Brass)]
}

pub fn mitre_scale(gauge: Gauge) -> f64 {
    gauge.mitre() / pitch_radius(MITRE_TEETH)
}

/// Its arms lie along x and z.
fn bell_crank(gauge: Gauge, [one, two]: [f64; 2]) -> Vec<Piece> {
    let cheek = gauge.cheek();
    let tips = [DVec2::X * one, DVec2::Y * two];
    let arms = tips.map(|tip| Form::arm(DVec2::ZERO, tip, [1.9 * cheek, 1.3 * cheek], [-0.45 * cheek, 0.45 * cheek]));
    let pins = tips.map(|tip| Form::round(tip, 0.9 * cheek, [-0.85 * cheek, 0.85 * cheek]).of(Metal::Brass));
    let pivot = Form::round(DVec2::ZERO, 0.6 * cheek, [-cheek, cheek]).of(Metal::BluedSteel);
    arms.map(|arm| arm.of(Metal::Brass)).into_iter().chain(pins).chain([pivot]).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pattern {
    Rod(Gauge, bool),
    /// With its arms in hundredths of an inch.
    Crank(Gauge, [u32; 2]),
    Mitre,
}

/// The shapes that have been made so far.
#[derive(Default)]
pub struct Patterns(HashMap<Pattern, ShapeId>);

impl Patterns {
    fn add<'a>(&mut self, model: &'a mut ModelBuilder, run: &Run, pattern: Pattern, at: DVec3) -> &'a mut Body {
        let shape = *self.0.entry(pattern).or_insert_with(|| {
            model.shapes.intern(match pattern {
                Pattern::Rod(gauge, is_turned) => {
                    let metal = if is_turned { Metal::BluedSteel } else { Metal::Steel };
                    vec![Form::post(DVec2::ZERO, gauge.radius(), [0.0, STOCK]).of(metal)]
                }
                Pattern::Crank(gauge, arms) => bell_crank(gauge, arms.map(|arm| f64::from(arm) / 100.0)),
                Pattern::Mitre => mitre_wheel(),
            })
        });
        model.add_shaped(run.part.0, at, shape).for_cage(run.part.1)
    }

    /// Makes its bodies, each pushing the next.
    pub fn dress(&mut self, model: &mut ModelBuilder, run: &Run, path: &[DVec3]) {
        let points = path.len();
        let gauge = run.gauge();
        let is_turned = run.is_turned();
        // A crank rests half its swing short of square, and its rods with it.
        let slack = |rate: f64| if is_turned { 0.0 } else { -rate * run.movement.most / 2.0 };
        let mut last = run.ports[0].joint_id;
        for point in 0..points - 1 {
            let along = (path[point + 1] - path[point]).normalize();
            let rate = run.rate(point, points);
            let [before, after] =
                [point, point + 1].map(|at| (at > 0 && at < points - 1).then(|| run.corner(at, points)));
            let from = path[point] + along * before.map_or(0.0, |corner| corner.arms[0] + slack(rate));
            let to = path[point + 1] + along * after.map_or(0.0, |corner| corner.overshoot() + slack(rate));
            let leg = self.add(model, run, Pattern::Rod(gauge, is_turned), from);
            leg.lying(along, along.any_orthonormal_vector()).scale =
                dvec3(1.0, (to - from).dot(along).max(0.01) / STOCK, 1.0);
            let leg = if is_turned {
                leg.called(Member::Spindle).jointed([run.movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn)
            } else {
                leg.called(Member::Rod).moved(JointAxis::Lift, rate, &run.movement)
            };
            model.push(last, Fit::Pinned, leg);
            last = leg;
            if let Some(corner) = after {
                let around = [path[point], path[point + 1], path[point + 2]];
                let onward = run.rate(point + 1, points);
                last = if is_turned {
                    self.mitres(model, run, (corner, around), [rate, onward], last)
                } else {
                    self.crank(model, run, (corner, around), rate, last)
                };
            }
        }
        model.push(last, Fit::Pinned, run.ports[1].joint_id).with(run.with.iter().copied());
    }

    fn crank(
        &mut self,
        model: &mut ModelBuilder,
        run: &Run,
        (corner, around): (Bend, [DVec3; 3]),
        rate: f64,
        rod: JointId,
    ) -> JointId {
        let [inward, outward, _] = Bend::axes(around);
        let pivot = around[1] + inward * corner.overshoot() + outward * corner.arms[0];
        let first = -outward;
        let second = -inward * corner.overshoot().signum();
        let pattern = Pattern::Crank(run.gauge(), corner.arms.map(|arm| (arm * 100.0).round() as u32));
        // Turning clockwise takes the first arm toward the second.
        let swing = rate * inward.dot(second) / corner.arms[0];
        let crank = self.add(model, run, pattern, pivot).called(Member::BellCrank).lying(second.cross(first), first);
        crank.attitude *= clockwise(-swing * run.movement.most / 2.0);
        let crank = crank.moved(JointAxis::Turn, swing, &run.movement);
        model.push(rod, Fit::Pinned, crank);
        crank
    }

    fn mitres(
        &mut self,
        model: &mut ModelBuilder,
        run: &Run,
        (corner, around): (Bend, [DVec3; 3]),
        rates: [f64; 2],
        spindle: JointId,
    ) -> JointId {
        let [inward, outward, _] = Bend::axes(around);
        let past = corner.overshoot();
        // Each faces the corner. Where they meet, the first has a tooth and the second a gap.
        let wheels = [
            (inward * past, -inward * past.signum(), outward, -rates[0] * past.signum(), 0.0),
            (outward * corner.arms[0], -outward, inward * past.signum(), -rates[1], TAU / f64::from(2 * MITRE_TEETH)),
        ];
        wheels.into_iter().fold(spindle, |last, (offset, axis, meeting, rate, phase)| {
            let wheel = self.add(model, run, Pattern::Mitre, around[1] + offset).called(Member::Mitre);
            wheel.lying(axis, meeting).scaled(mitre_scale(run.gauge())).attitude *= clockwise(phase);
            let wheel = wheel.jointed([run.movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
            model.push(last, Fit::Pinned, wheel);
            wheel
        })
    }
}
