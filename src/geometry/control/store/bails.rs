//! Three bails and a shaft run the whole length of the store, and work in any cycle that orders them.
//!
//! ```text
//!   ╭─────────▆ lock         seen from the left: each bail is pushed
//!   │  ╭──────▆ lifter       forward by a rod that comes up behind it
//!   │  │  ╭───▆ fingers
//!   │  │  │         ● shaft, under the columns' axes
//! ```

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::bars;
use super::keys::{self, ColumnService, ServiceKind};
use super::site::{BAIL_DEPTH, BAIL_HEIGHTS, BAILS, HALF_BAIL, LEAD_IN, SHAFT, SelectorSite};
use crate::deck::Chain;
use crate::deck::holes::code;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::leads::{DOWN, ROD_INSET};
use crate::geometry::devices::readers::needle_port;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::{Beat, orders, pushed_out, unlocks};
use crate::geometry::{JointId, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::{ColumnId, JointAxis, Member, OrderId, Role};

const SHAFT_RADIUS: f64 = 0.12;

pub fn add(builder: &mut GeometryBuilder) {
    let plan = builder.plan;
    let Some(mill) = &plan.mill else { return };
    let sites: Vec<SelectorSite> = plan.floor.rows().into_iter().map(|row| SelectorSite::of(builder, row)).collect();
    let bars = bars::add(builder, &sites[0], mill.column_counter);
    let order = |stud| orders(plan, |own| own == stud).first().copied();
    // `Retain` puts the column in gear only if the card's needle says so too.
    let retaining = order(Stud::Retain).map(|order| {
        let needle = needle_port(builder, Chain::Variable, code::RETAIN);
        let needle = builder.line_from(needle);
        builder.bank.both(Role::Rod(order), [order.into(), needle])
    });
    let line = |own: OrderId| retaining.filter(|_| Some(own) == order(Stud::Retain)).unwrap_or(own.into());
    let (first, _) = plan.floor.columns()[ColumnId(0)];
    let giving = order(Stud::GiveColumn);
    let wanted = [
        (ServiceKind::Lock, unlocks(plan, first)),
        (ServiceKind::Lifter, order(Stud::GearColumn).into_iter().chain(order(Stud::Retain)).collect()),
        (ServiceKind::Fingers, giving.into_iter().collect()),
    ];
    for site in &sites {
        builder.model.unit = Subassembly::Selectors;
        let mut services = Vec::new();
        for (kind, orders) in wanted.iter().filter(|(_, orders)| !orders.is_empty()) {
            let line = builder.bank.any(Role::Store, &orders.iter().copied().map(line).collect::<Vec<_>>());
            services.push(ColumnService { kind: *kind, bail: bail(builder, site, *kind, line) });
        }
        let shaft = giving.map(|order| shaft(builder, site, order));
        keys::add_all(builder, site, &bars, &services, shaft);
    }
}

fn bail(builder: &mut GeometryBuilder, site: &SelectorSite, kind: ServiceKind, line: LineId) -> JointId {
    /// The highest has the longest rod, which passes over the others' bell cranks.
    const RODS: [f64; 3] = [3.6, 2.6, 1.6];
    /// From the bail's face back to the end of its rod.
    const GRIP: f64 = 0.2;
    /// How far the rods are from the first column's axis, for each inch that its key is.
    const RODS_ASIDE: f64 = 1.5;
    let (beat, back): (Beat, &[Beat]) = match kind {
        ServiceKind::Lock => (Beat::Unlock, &[Beat::Lock]),
        ServiceKind::Lifter => (Beat::Gear, &[Beat::Free, Beat::Ungear]),
        ServiceKind::Fingers => (Beat::Unlock, &[Beat::Free, Beat::Lock]),
    };
    let out = pushed_out(builder.plan, beat, back).expect("these are plain strokes");
    let pushing = builder.bank.lines[line].movement.travel.clone().and(out).into();
    let stroke = kind.end_in(builder, site.columns[0]).stroke;
    let at = site.point(0.0, BAIL_HEIGHTS[kind as usize], BAILS);
    let bar =
        vec![Form::block([-LEAD_IN, site.length()], [-HALF_BAIL, HALF_BAIL], [-BAIL_DEPTH, 0.0]).of(Metal::DarkSteel)];
    let bail = builder.model.add(Role::Store, at, bar).called(Member::Bail).moved(JointAxis::Draw, stroke, &pushing);
    // Behind the racks, the lifters' catches are on the keys' side.
    let aside = RODS_ASIDE * if site.has_bars() { site.key } else { -site.key };
    let port = builder.rod(bail, Gauge::Stout, at + dvec3(aside, 0.0, -GRIP), &[DVec3::Z * -RODS[kind as usize], DOWN]);
    builder.cam_job(line, beat, back, port);
    bail
}

fn shaft(builder: &mut GeometryBuilder, site: &SelectorSite, order: OrderId) -> JointId {
    /// How far its spindle runs on to the left before it goes down.
    const LEAD: f64 = 1.0;
    let turning = Beat::Turn.movement(builder.plan);
    let turning = TimedTravel { travel: turning.travel.and(Travel::of(Role::Catch(order)).times(10.0)), ..turning };
    let at = site.point(-LEAD_IN, SHAFT, 0.0);
    let pieces = vec![Form::round(DVec2::ZERO, SHAFT_RADIUS, [0.0, site.length() + LEAD_IN]).of(Metal::Steel)];
    let shaft = builder.model.add(Role::Store, at, pieces).called(Member::Spindle).lying(DVec3::X, DVec3::Y);
    let shaft = shaft.jointed([turning.by(JointAxis::Turn, TAU / 10.0)]).joint_id(JointAxis::Turn);
    let port = builder.spindle(shaft, Gauge::Stout, at + DVec3::X * ROD_INSET, &[DVec3::X * -LEAD, DOWN]);
    builder.cam_job(order, Beat::Turn, &[], port);
    shaft
}
