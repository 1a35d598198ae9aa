//! The row of arms. Each hangs from one shaft, and its weight would swing it back among the bars. It falls when no latch
//! or hook holds it, and then slides the bars that have ramps for it. A bail lifts it again.

use glam::{DVec2, DVec3, dvec3};

use super::code::{ArmBar, BarKind};
use super::drums;
use super::site::{ArmSite, BAIL_DEPTH, BEAKS, DRUMS_FORWARD, SWING, shaft_radius};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::barrels::BarrelDrive;
use crate::geometry::control::feelers::{feeler, sliding};
use crate::geometry::control::levers::LeverFrame;
use crate::geometry::devices::readers::{needle_movement, needle_port};
use crate::geometry::kit::code_bars::{HALF_ARM, HALF_BAR, SLIDE, hook, ramp};
use crate::geometry::kit::levers::{boss, curved_arm};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::rigid::push::{Fit, Hold};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TickPhase, TimedTravel};
use crate::index::TiVec;
use crate::plan::drive::Cam;
use crate::plan::{ArmId, BarrelId, JointAxis, Member, Role};

const BOSS_RADIUS: f64 = 0.55;
const HALF_STANDARD: f64 = 0.25;
/// The most between the slotted rails that steady the arms and the forks.
const COMBS_APART: f64 = 9.5;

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
        let [lifting, homing] = bails(builder, &site, at_work, &called);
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
        const RAIL: f64 = 0.14;
        let site = &self.site;
        let length = [0.0, site.length()];
        let reach = site.reach();
        let [drums, sectors] = [site.drum_axis(), site.sector_axis()];
        let top = drums.y + site.drum_radius + drums::PLUNGER;
        let bottom = floor - site.origin.y;
        let back = sectors.z - 0.6;
        let front = DRUMS_FORWARD + 0.6;
        let mut forms = Vec::new();
        for x in site.bearings().into_iter().map(|x| [x - HALF_STANDARD, x + HALF_STANDARD]) {
            let is_standard = site.standards.iter().any(|own| (x[0]..x[1]).contains(own));
            forms.push(Form::block(x, [bottom, sectors.y + 0.6], [back, -reach - HALF_BAR]));
            if is_standard {
                forms.push(Form::block(x, [bottom, top], [0.2, front]));
                for y in [[bottom, bottom + 2.0], [-BAIL_DEPTH - 0.5, 0.8], [drums.y - 0.6, drums.y + 0.6]] {
                    forms.push(Form::block(x, y, [back, front]));
                }
            }
        }
        for row in (0..site.row_count()).map(|row| -site.depth(row)) {
            forms.push(Form::block(length, [row - RAIL, row + RAIL], [-reach - 0.4, -reach - HALF_BAR]));
        }
        for y in comb_heights(site) {
            forms.push(Form::block(length, [y - RAIL, y + RAIL], [0.2, front - 0.4]));
            forms.push(Form::block(length, [y - RAIL, y + RAIL], [back, sectors.z + 0.2]));
        }
        forms.push(Form::block(length, [BEAKS - 1.1, BEAKS - 0.8], [DRUMS_FORWARD - 0.2, front]));
        forms.push(Form::block(length, [top - 0.3, top], [DRUMS_FORWARD - 0.4, front]));
        // The homing bail slides on two ledges.
        for y in homing_heights(builder, site) {
            forms.push(Form::block([length[1], length[1] + 1.6], [y - RAIL, y + RAIL], [-reach - 0.9, -reach - 0.2]));
        }
        let mut pieces: Vec<Piece> = forms.into_iter().map(|form| form.of(Metal::CastIron).pierced()).collect();
        let longest_bay = site.standards.windows(2).map(|ends| ends[1] - ends[0]).fold(0.0, f64::max);
        pieces.push(Form::rod(DVec3::ZERO, DVec3::X * length[1], shaft_radius(longest_bay)).of(Metal::Steel));
        builder.model.unit = Subassembly::Arms;
        builder.model.add(Role::Stand, site.origin, pieces).pierced();
    }
}

/// From over the bail to the last row. One is just over the needles' bars, so that none stands before those.
fn comb_heights(site: &ArmSite) -> Vec<f64> {
    const OVER: f64 = 1.0;
    let highest = OVER - BAIL_DEPTH;
    let of_needles = site.bars.iter().zip(&site.rows).filter(|(bar, _)| matches!(bar.kind, BarKind::Needle(..)));
    let over_needles = of_needles.map(|(_, &row)| OVER - site.depth(row)).reduce(f64::max).unwrap_or(highest);
    let bays = ((highest - over_needles) / COMBS_APART).ceil();
    let above = (0..bays as u32).map(|comb| highest + (over_needles - highest) * f64::from(comb) / bays);
    let below = (0..).map(|comb| over_needles - COMBS_APART * f64::from(comb));
    above.chain(below.take_while(|&y| y > -site.depth(site.row_count()))).collect()
}

/// It is drawn with its own x toward the visitor and its own z up, and its back edge hangs straight.
fn arm(builder: &mut GeometryBuilder, site: &ArmSite, id: ArmId) -> JointId {
    const WEIGHT: DVec2 = DVec2::new(3.0, 0.9);
    /// The breadth of the blade at the pivot and at its end, and of the tail at its top.
    const BREADTHS: [f64; 3] = [0.85, 0.28, 0.25];
    const BELOW_LAST_BAR: f64 = 0.5;
    let role = Role::SelectorArm(id);
    let y = [-HALF_ARM, HALF_ARM];
    let concerns = |bar: &ArmBar| bar.ramps.contains(&id) || bar.hooks.iter().any(|hook| hook.0 == id);
    let rows = site.bars.iter().zip(&site.rows).filter(|(bar, _)| concerns(bar)).map(|(_, &row)| row);
    let length = site.depth(rows.max().unwrap_or(0)) + BELOW_LAST_BAR;
    let blade = [(0.0, 0.0), (BREADTHS[0], -0.6), (BREADTHS[1], -length), (0.0, -length)];
    let tail = [(-0.3, 0.0), (0.4, 0.0), (BREADTHS[2], BEAKS), (0.0, BEAKS)];
    let pieces = vec![
        Form::outline(blade.map(DVec2::from), y).of(Metal::Brass),
        Form::outline(tail.map(DVec2::from), y).of(Metal::Brass),
        Form::block([0.1, drums::GATE[0] - 0.01], y, [BEAKS - drums::BEAK, BEAKS]).of(Metal::DarkSteel),
        boss(DVec2::ZERO, BOSS_RADIUS, y, 0.12).of(Metal::Brass),
        curved_arm(DVec2::ZERO, WEIGHT, 0.5, [0.6, 0.3], y).of(Metal::Brass),
        boss(WEIGHT, 0.6, y, 0.13).of(Metal::Bronze),
    ];
    let arm = builder.model.add(role, site.origin + DVec3::X * site.arms[id], pieces).lying(DVec3::X, DVec3::Z);
    arm.moved(JointAxis::Turn, -SWING, &Travel::of(role).during(TickPhase::First))
}

fn bar(builder: &mut GeometryBuilder, site: &ArmSite, code: &ArmBar, row: usize) -> JointId {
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
        pieces.extend(Form::coil(DVec3::X * ends[0], DVec3::X * (ends[0] + 0.3), 1.5 * HALF_BAR));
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
    let at = builder.model.bodies[bar.body].at;
    let [left, right] = site.ends(code).map(|x| at + DVec3::X * x);
    match code.kind {
        BarKind::Feeler(index) => {
            let homed = builder.model.push(homing, Fit::Bearing, bar).resting([bar]);
            homed.through([0.0, 1.0], [1.0, 0.0]).needs((!code.ramps.is_empty()).then_some(bar));
            if let Some(feeling) = feeler(builder, levers, index, &sliding(index)) {
                let port = builder.rod(bar, Gauge::Light, left + DVec3::X * 0.05, &[DVec3::X * -1.6]);
                let run = builder.join(port, feeling.port);
                run.with = feeling.touches;
                run.holds = feeling.holds;
            }
        }
        BarKind::Needle(chain, hole) => {
            let needle = needle_port(builder, chain, hole);
            let port = builder.rod(bar, Gauge::Light, right - DVec3::X * 0.05, &[DVec3::X * 3.0]);
            builder.join(needle, port);
        }
        _ => {}
    }
    builder.model.unit = Subassembly::Arms;
}

/// The heights of the top and the bottom of the feelers' rows.
fn homing_heights(builder: &GeometryBuilder, site: &ArmSite) -> [f64; 2] {
    [0, builder.plan.linkage.feelers.len().saturating_sub(1)].map(|row| -site.depth(row))
}

/// One bail lifts the fallen arms. Through rods it works another, which pushes the feelers' bars home.
fn bails(builder: &mut GeometryBuilder, site: &ArmSite, at_work: LineId, called: &Travel) -> [JointId; 2] {
    const HALF: f64 = 0.2;
    const PORTS: [f64; 3] = [0.9, 1.7, 2.5];
    let role = Role::Cam(Cam::Advance);
    let flick = Beat::Flick.movement(builder.plan);
    let on_call = TimedTravel { travel: called.clone(), ..flick.clone() };
    let either = TimedTravel { travel: Travel::most([flick.travel.clone(), called.clone()]), ..flick };
    let fall = (BAIL_DEPTH + HALF) * SWING;
    let at = site.origin + dvec3(0.0, -BAIL_DEPTH, -fall);
    let bar = Form::block([-HALF, site.length() + HALF], [-HALF, HALF], [-2.0 * HALF, 0.0]).of(Metal::DarkSteel);
    let lifting = builder.model.add(role, at, vec![bar]).called(Member::Bail).moved(JointAxis::Draw, fall, &either);
    let behind = DVec3::Z * (site.sector_axis().z - 2.6);
    let [flicked, pressed, onward] =
        PORTS.map(|x| builder.rod(lifting, Gauge::Stout, at + dvec3(x, 0.0, -HALF), &[behind]));
    builder.bank.followed.push((Beat::Flick, flicked));
    let job = builder.cam_job(at_work, Beat::Press, &[], pressed);
    job.movement = on_call;
    job.is_inverted = true;

    let [top, bottom] = homing_heights(builder, site);
    let ends = site.bars.first().map_or(site.length(), |bar| site.ends(bar)[1]).max(site.length());
    let at = site.origin + dvec3(ends + SLIDE, top, -site.reach());
    let upright =
        Form::block([0.0, 2.0 * HALF], [bottom - top - HALF_BAR, HALF], [-2.0 * HALF, HALF]).of(Metal::DarkSteel);
    let homing =
        builder.model.add(role, at, vec![upright]).called(Member::Bail).moved(JointAxis::Slide, -SLIDE, &either);
    let port = builder.rod(homing, Gauge::Stout, at + DVec3::X * HALF, &[DVec3::X * 2.6]);
    builder.join(onward, port);
    [lifting, homing]
}
