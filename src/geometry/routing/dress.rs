//! The bodies of a run that has been routed.

use std::collections::HashMap;
use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::run::{Bend, Gauge, Run};
use crate::geometry::kit::fittings::THINNEST;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::rigid::body::clockwise;
use crate::geometry::rigid::push::{Fit, Push};
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Fitting;
use crate::geometry::solids::piece::Piece;
use crate::geometry::{Body, JointId, ModelBuilder, Pose, ShapeId};
use crate::plan::{JointAxis, Member};

/// The length of the one rod that is stretched to make them all.
const STOCK: f64 = 10.0;
pub const MITRE_TEETH: u8 = 12;

/// A mitre wheel of its true size, with its boss toward −y.
pub fn mitre(gauge: Gauge) -> Vec<Piece> {
    let radius = gauge.mitre();
    Wheel::new(MITRE_TEETH, radius).bevel(THINNEST, radius, Metal::Brass).into()
}

/// Its arms lie along x and z, and it swings through `swing` radians.
fn bell_crank(gauge: Gauge, [one, two]: [f64; 2], swing: f64) -> Vec<Piece> {
    let cheek = gauge.cheek();
    let half = 0.45 * cheek;
    // A pin is a little beyond its rod's line in the middle of the swing, and as much short of it at the ends.
    let beyond = 1.0 + swing * swing / 16.0;
    let mut pieces = Vec::new();
    for tip in [DVec2::X * one * beyond, DVec2::Y * two * beyond] {
        pieces.push(Form::arm(DVec2::ZERO, tip, [1.9 * cheek, 1.3 * cheek], [-half, half]).of(Metal::Brass));
        pieces.push(Form::round(tip, 0.5 * cheek, [-cheek, cheek]).of(Metal::Steel).fitted(Fitting::Pin));
    }
    pieces.push(Form::round(DVec2::ZERO, cheek, [-0.9 * cheek, 0.9 * cheek]).of(Metal::Brass));
    pieces
}

/// The forked end of a rod that leaves along x. Its pin is along y.
fn clevis(gauge: Gauge) -> Vec<Piece> {
    let half = 0.8 * gauge.cheek();
    let eye = Form::round(DVec2::ZERO, gauge.cheek(), [-half, half]).of(Metal::Steel).fitted(Fitting::Eye);
    let neck = Form::block([0.0, gauge.neck()], [-half, half], [-gauge.radius(), gauge.radius()]);
    vec![eye, neck.of(Metal::Steel)]
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pattern {
    Rod(Gauge),
    /// With its arms in hundredths of an inch, and its swing in tenths of a radian.
    Crank(Gauge, [u32; 2], u32),
    Clevis(Gauge),
    Mitre(Gauge),
}

/// The shapes that have been made so far.
#[derive(Default)]
pub struct Patterns {
    shapes: HashMap<Pattern, ShapeId>,
}

impl Patterns {
    fn add<'a>(&mut self, model: &'a mut ModelBuilder, run: &Run, pattern: Pattern, at: DVec3) -> &'a mut Body {
        let shape = *self.shapes.entry(pattern).or_insert_with(|| {
            model.shapes.intern(match pattern {
                Pattern::Rod(gauge) => vec![Form::post(DVec2::ZERO, gauge.radius(), [0.0, STOCK]).of(Metal::Steel)],
                Pattern::Crank(gauge, arms, swing) => {
                    bell_crank(gauge, arms.map(|arm| f64::from(arm) / 100.0), f64::from(swing) / 10.0)
                }
                Pattern::Clevis(gauge) => clevis(gauge),
                Pattern::Mitre(gauge) => mitre(gauge),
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
        let mut last_end = [DVec3::ZERO; 2];
        for point in 0..points - 1 {
            let along = (path[point + 1] - path[point]).normalize();
            let rate = run.rate(point, points);
            let [before, after] =
                [point, point + 1].map(|at| (at > 0 && at < points - 1).then(|| run.corner(at, points)));
            let from = path[point] + along * before.map_or(0.0, |corner| corner.arms[0] + slack(rate));
            let to = path[point + 1] + along * after.map_or(0.0, |corner| corner.overshoot() + slack(rate));
            let leg = self.add(model, run, Pattern::Rod(gauge), from);
            leg.lying(along, along.any_orthonormal_vector()).scale =
                dvec3(1.0, (to - from).dot(along).max(0.01) / STOCK, 1.0);
            let leg = if is_turned {
                leg.called(Member::Spindle).jointed([run.movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn)
            } else {
                leg.called(Member::Rod).moved(JointAxis::Lift, rate, &run.movement)
            };
            self.join(model, run, [last, leg], [from, along]);
            last = leg;
            last_end = [to, -along];
            if let Some(corner) = after {
                let around = [path[point], path[point + 1], path[point + 2]];
                let onward = run.rate(point + 1, points);
                last = if is_turned {
                    self.mitres(model, run, (corner, around), [rate, onward], last)
                } else {
                    let crank = self.crank(model, run, (corner, around), rate);
                    self.join(model, run, [last, crank], last_end);
                    crank
                };
            }
        }
        let push = self.join(model, run, [last, run.ports[1].joint_id], last_end);
        push.strokes[1] = push.strokes[1].map(|stroke| stroke.map(|travel| travel * run.onto));
        push.with(run.with.iter().copied()).held_by(run.holds.iter().copied());
    }

    /// One of the two is a rod or a spindle, which leaves `end` along `inward`. A rod meets a lever with a clevis.
    fn join<'a>(
        &mut self,
        model: &'a mut ModelBuilder,
        run: &Run,
        pair: [JointId; 2],
        [end, inward]: [DVec3; 2],
    ) -> &'a mut Push {
        let lever = pair.iter().position(|joint_id| joint_id.joint_axis == JointAxis::Turn);
        if let Some(lever) = lever.filter(|_| !run.is_turned()) {
            let pin = model.bodies[pair[lever].body].attitude * DVec3::Y;
            let rod = pair[1 - lever];
            let stroke =
                -inward * model.bodies.joint(rod).rate * run.movement.most * if lever == 0 { -1.0 } else { 1.0 };
            let clevis = self.add(model, run, Pattern::Clevis(run.gauge()), end).called(Member::Clevis);
            clevis.lying(pin, inward).on(rod.body).moving([Pose::slid(stroke.dot(inward))]);
        }
        let stroke = if run.is_turned() { 1.0 } else { run.movement.most };
        model.push(pair[0], Fit::Pinned, pair[1]).through([0.0, stroke], [0.0, stroke])
    }

    fn crank(
        &mut self,
        model: &mut ModelBuilder,
        run: &Run,
        (corner, around): (Bend, [DVec3; 3]),
        rate: f64,
    ) -> JointId {
        let [inward, outward, _] = Bend::axes(around);
        let pivot = around[1] + inward * corner.overshoot() + outward * corner.arms[0];
        let first = -outward;
        let second = -inward * corner.overshoot().signum();
        // Turning clockwise takes the first arm toward the second.
        let swing = rate * inward.dot(second) / corner.arms[0];
        let arms = corner.arms.map(|arm| (arm * 100.0).round() as u32);
        let pattern = Pattern::Crank(run.gauge(), arms, (swing.abs() * run.movement.most * 10.0).round() as u32);
        let crank = self.add(model, run, pattern, pivot).called(Member::BellCrank).lying(second.cross(first), first);
        crank.attitude *= clockwise(-swing * run.movement.most / 2.0);
        crank.moved(JointAxis::Turn, swing, &run.movement)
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
            let wheel = self.add(model, run, Pattern::Mitre(run.gauge()), around[1] + offset).called(Member::Mitre);
            wheel.lying(axis, meeting).attitude *= clockwise(phase);
            let wheel = wheel.jointed([run.movement.by(JointAxis::Turn, rate)]).joint_id(JointAxis::Turn);
            model.push(last, if last == spindle { Fit::Pinned } else { Fit::Meshed }, wheel);
            wheel
        })
    }
}
