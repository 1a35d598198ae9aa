//! The row of arms. Each hangs from one shaft, and its weight would swing it back among the bars. It falls when no latch
//! or hook holds it, and then slides the bars that have ramps for it. A bail lifts it again.
//!
//! ```text
//!        ┏╸ beak            seen from the left
//!   tail ┃
//!        ◎───● weight
//!   bail▪┃
//!       ▪┃ blade, which swings back
//!   bars▪┃
//! ```

use glam::{DVec2, DVec3, dvec3};

use super::code::{ArmBar, BarKind};
use super::site::{ArmSite, BEAKS, SWING};
use super::{bails, drums, frame};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::barrels::BarrelDrive;
use crate::geometry::control::feelers::{feeler, sliding};
use crate::geometry::control::leads::ROD_INSET;
use crate::geometry::control::levers::LeverFrame;
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::kit::code_bars::{HALF_ARM, HALF_BAR, SLIDE, hook, ramp};
use crate::geometry::kit::levers::{boss, curved_arm};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::{JointId, TickPhase};
use crate::index::TiVec;
use crate::plan::drive::Cam;
use crate::plan::{ArmId, BarrelId, JointAxis, Member, Role};

const BOSS_RADIUS: f64 = 0.55;

/// What the rest of the engine is told by the arms' drums.
pub struct ArmRow {
    site: ArmSite,
    pub barrels: TiVec<BarrelId, BarrelDrive>,
    /// The line that says that some barrel shows a vertical.
    pub at_work: LineId,
}

impl ArmRow {
    pub fn build(builder: &mut GeometryBuilder, levers: &LeverFrame, ceiling: f64) -> Self {
        let plan = builder.plan;
        let site = ArmSite::of(plan, ceiling);
        builder.model.unit = Subassembly::Arms;
        let arms: TiVec<ArmId, JointId> = site.arms.keys().map(|id| arm(builder, &site, id)).collect();
        let (drums, barrels): (TiVec<BarrelId, JointId>, TiVec<BarrelId, BarrelDrive>) =
            plan.barrels.keys().map(|barrel| drums::drum(builder, &site, barrel)).unzip();
        let showing: Vec<LineId> = barrels.iter().map(|barrel| barrel.line).collect();
        let at_work = builder.bank.any(Role::BarrelStand(BarrelId(0)), &showing);
        // A card, or the crank, calls only when the barrels were at rest.
        let was_at_rest = Travel::Earlier(builder.bank.lines[at_work].movement.travel.clone().inverted().into());
        let called = Travel::of(Role::Cam(Cam::Order)).and(was_at_rest);
        let [lifting, homing] = bails::add(builder, &site, at_work, &called);
        let shaft = drums::sector_shaft(builder, &site, at_work, &called);

        let mut holds: TiVec<ArmId, Vec<Hold>> = vec![Vec::new(); arms.len()].into();
        let mut is_let_go: TiVec<ArmId, bool> =
            arms.keys().map(|arm| plan.linkage.crank.contains(&arm) || plan.linkage.comparing.contains(&arm)).collect();
        for place in plan.places().filter(|&place| !plan.vertical(place).arms.is_empty()) {
            let holder = drums::latch(builder, &site, place, drums[place.barrel]);
            for arm in crate::index::each(&plan.vertical(place).arms) {
                holds[arm].push(Hold { holder, holding: 0.0, freeing: 1.0 });
                is_let_go[arm] = true;
            }
        }
        for (code, &row) in site.bars.iter().zip(&site.rows) {
            let holder = bar(builder, &site, code, row);
            for &arm in &code.ramps {
                builder.model.push(arms[arm], Fit::Bearing, holder);
            }
            for &(arm, must_slide) in &code.hooks {
                holds[arm].push(Hold { holder, holding: f64::from(!must_slide), freeing: must_slide.into() });
                is_let_go[arm] |= matches!(code.kind, BarKind::Needle(..) | BarKind::Choice(_));
            }
            if let BarKind::Sector(sector) = code.kind {
                drums::sector(builder, &site, sector, [holder, shaft, drums[plan.linkage.sectors[sector].barrel]]);
            }
            join_bar(builder, &site, levers, code, [holder, homing]);
        }
        for (arm, holds) in holds.into_iter_enumerated().filter(|(arm, _)| is_let_go[*arm]) {
            builder.model.push(lifting, Fit::Bearing, arms[arm]).through([0.0, 1.0], [1.0, 0.0]).held_by(holds);
        }
        Self { site, barrels, at_work }
    }

    pub fn bottom(&self) -> f64 {
        self.site.bottom()
    }

    /// The standards, down to the floor, and the rails between them.
    pub fn build_frame(&self, builder: &mut GeometryBuilder, floor: f64) {
        frame::add(builder, &self.site, floor);
    }
}

/// It is drawn with its own x toward the visitor and its own z up, and its back edge hangs straight.
fn arm(builder: &mut GeometryBuilder, site: &ArmSite, id: ArmId) -> JointId {
    const WEIGHT: DVec2 = DVec2::new(3.0, 0.9);
    /// The breadth of the blade at the pivot and at its end, and of the tail at its top.
    const BREADTHS: [f64; 3] = [0.85, 0.28, 0.25];
    const BELOW_LAST_BAR: f64 = 0.5;
    /// From the pivot down to where the blade is broadest.
    const SHOULDER: f64 = 0.6;
    /// From the pivot to the two edges of the tail at its root.
    const TAIL_BACK: f64 = 0.3;
    const TAIL_FRONT: f64 = 0.4;
    /// From the tail's back edge to where the beak begins, and from the beak to its gate.
    const BEAK_ROOT: f64 = 0.1;
    const BEAK_CLEARANCE: f64 = 0.01;
    const BOSS_PROUD: f64 = 0.12;
    /// The arm that carries the weight: its bow, and its width at the pivot and at the weight.
    const WEIGHT_ARM_BOW: f64 = 0.5;
    const WEIGHT_ARM_WIDTHS: [f64; 2] = [0.6, 0.3];
    const WEIGHT_RADIUS: f64 = 0.6;
    const WEIGHT_PROUD: f64 = 0.13;
    let role = Role::SelectorArm(id);
    let y = [-HALF_ARM, HALF_ARM];
    let concerns = |bar: &ArmBar| bar.ramps.contains(&id) || bar.hooks.iter().any(|hook| hook.0 == id);
    let rows = site.bars.iter().zip(&site.rows).filter(|(bar, _)| concerns(bar)).map(|(_, &row)| row);
    let length = site.depth(rows.max().unwrap_or(0)) + BELOW_LAST_BAR;
    let blade = [(0.0, 0.0), (BREADTHS[0], -SHOULDER), (BREADTHS[1], -length), (0.0, -length)];
    let tail = [(-TAIL_BACK, 0.0), (TAIL_FRONT, 0.0), (BREADTHS[2], BEAKS), (0.0, BEAKS)];
    let pieces = vec![
        Form::outline(blade.map(DVec2::from), y).of(Metal::Brass),
        Form::outline(tail.map(DVec2::from), y).of(Metal::Brass),
        Form::block([BEAK_ROOT, drums::GATE[0] - BEAK_CLEARANCE], y, [BEAKS - drums::BEAK, BEAKS]).of(Metal::DarkSteel),
        boss(DVec2::ZERO, BOSS_RADIUS, y, BOSS_PROUD).of(Metal::Brass),
        curved_arm(DVec2::ZERO, WEIGHT, WEIGHT_ARM_BOW, WEIGHT_ARM_WIDTHS, y).of(Metal::Brass),
        boss(WEIGHT, WEIGHT_RADIUS, y, WEIGHT_PROUD).of(Metal::Bronze),
    ];
    let arm = builder.model.add(role, site.origin + DVec3::X * site.arms[id], pieces).lying(DVec3::X, DVec3::Z);
    arm.moved(JointAxis::Turn, -SWING, &Travel::of(role).during(TickPhase::First))
}

fn bar(builder: &mut GeometryBuilder, site: &ArmSite, code: &ArmBar, row: usize) -> JointId {
    const SPRING_LENGTH: f64 = 0.3;
    const SPRING_RADIUS: f64 = 1.5 * HALF_BAR;
    let reach = site.reach();
    let ends = site.ends(code);
    let section = [-HALF_BAR, HALF_BAR];
    let mut pieces = vec![Form::block(ends, section, section).of(Metal::Steel).pierced()];
    pieces.extend(code.hooks.iter().map(|&(arm, must_slide)| hook(site.arms[arm], reach, must_slide)));
    pieces.extend(code.ramps.iter().map(|&arm| ramp(site.arms[arm], reach, site.fall(row))));
    let falling =
        Travel::most(code.ramps.iter().map(|&arm| Travel::of(Role::SelectorArm(arm)))).during(TickPhase::First);
    let (role, member, movement) = match code.kind {
        BarKind::Feeler(feeler) => (Role::FeelerBar(feeler), None, sliding(feeler)),
        BarKind::Needle(chain, hole) => (Role::Needle(chain, hole), Some(Member::Slide), needle_movement(chain, hole)),
        BarKind::Choice(ref arms) => (Role::SelectorArm(arms.start), Some(Member::Slide), falling),
        BarKind::Stop(arm) => (Role::SelectorArm(arm), Some(Member::Slide), falling),
        BarKind::Sector(sector) => {
            pieces.extend(drums::fork(site, sector, dvec3(0.0, -site.depth(row), -reach)));
            let role = Role::ReducingSector(sector);
            (role, Some(Member::Slide), Travel::of(role).during(TickPhase::First))
        }
    };
    // A spring slides a feeler's bar, and brings back one that an arm has slid.
    if !matches!(code.kind, BarKind::Needle(..)) {
        pieces.extend(Form::coil(DVec3::X * ends[0], DVec3::X * (ends[0] + SPRING_LENGTH), SPRING_RADIUS));
    }
    builder.model.unit = Subassembly::Arms;
    let body = builder.model.add(role, site.origin + dvec3(0.0, -site.depth(row), -reach), pieces);
    body.member = member;
    body.moved(JointAxis::Slide, SLIDE, &movement)
}

/// Asks for the rod of a feeler's bar, or of a needle's.
fn join_bar(
    builder: &mut GeometryBuilder,
    site: &ArmSite,
    levers: &LeverFrame,
    code: &ArmBar,
    [bar, homing]: [JointId; 2],
) {
    /// How far a feeler's rod and a needle's run on in line with the bar.
    const FEELER_LEAD: f64 = 1.6;
    const NEEDLE_LEAD: f64 = 3.0;
    let at = builder.model.bodies[bar.body].at;
    let [left, right] = site.ends(code).map(|x| at + DVec3::X * x);
    match code.kind {
        BarKind::Feeler(index) => {
            let homed = builder.model.push(homing, Fit::Bearing, bar).resting([bar]);
            homed.through([0.0, 1.0], [1.0, 0.0]).needs((!code.ramps.is_empty()).then_some(bar));
            if let Some(feeling) = feeler(builder, levers, index, &sliding(index)) {
                let port = builder.rod(bar, Gauge::Light, left + DVec3::X * ROD_INSET, &[DVec3::X * -FEELER_LEAD]);
                let run = builder.join(port, feeling.port);
                run.with = feeling.touches;
                run.holds = feeling.holds;
            }
        }
        BarKind::Needle(chain, hole) => {
            let needle = needle_port(builder, chain, hole);
            let port = builder.rod(bar, Gauge::Light, right - DVec3::X * ROD_INSET, &[DVec3::X * NEEDLE_LEAD]);
            builder.join(needle, port);
        }
        _ => {}
    }
    builder.model.unit = Subassembly::Arms;
}
