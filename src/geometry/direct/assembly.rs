//! Building a direct drive, in the order in which its parts must find their room.

use glam::{DVec3, dvec3};

use super::bars::{self, BarWanted};
use super::cam_stack::{self, Sleeve};
use super::sequence::Sequence;
use super::site::{DriveSite, WHEEL_FACE};
use super::{bell_gear, crank, main_shaft, printer, racks, top_train, type_spindles};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::feet;
use crate::geometry::kit::brackets::{self, BearingWanted};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::timing::Beat;
use crate::geometry::{Body, Model, TickPhase};
use crate::plan::drive::Camshaft;
use crate::plan::file::FrameStyle;
use crate::plan::{BarrelId, JointAxis, Member, Role};

/// The bell's cams are cut this many times round, so that their wheel is like the other.
const BELL_REPEATS: usize = 3;
/// A rod has a guide at least this often, in its own thicknesses.
const GUIDED_SPAN: f64 = 70.0;

pub async fn add(builder: &mut GeometryBuilder<'_>, site: &DriveSite) {
    /// From the end frame to the type wheels: beside a plinth, and otherwise.
    const PRINTER_APART: f64 = 34.0;
    const PRINTER_BESIDE: f64 = 7.5;
    /// From the top of the works down to the row's sleeve, and from the floor up to the bell's.
    const SLEEVE_TOP: f64 = 1.0;
    const SLEEVE_FOOT: f64 = 0.7;
    /// The rods are routed so far within the left frame, over the floor, right of the cams' post, and before the front.
    const WITHIN_FRAME: f64 = 1.5;
    const OVER_FLOOR: f64 = 0.7;
    const BEYOND_POST: f64 = 15.0;
    const BEFORE_FRONT: f64 = 3.0;
    let plan = builder.plan;
    let row = Sequence::of_row(plan);
    let bell = Sequence::of_bell(plan);
    cam_stack::cage(builder, site);
    // The portion of No. 1 has no printer, so there it stands well apart.
    let (apart, (main, mut feed)) = match plan.frame.style {
        FrameStyle::Plinth => (PRINTER_APART, top_train::add(builder, site)),
        _ => (PRINTER_BESIDE, crank::add(builder, site)),
    };
    for axis in plan.printed() {
        let Some(feed) = feed.take() else {
            builder.leave_out(Role::TypeWheel(axis), "a direct drive has a printer for only one axis");
            continue;
        };
        if let Some(type_row) = type_spindles::add(builder, site, axis, apart) {
            printer::add(builder, site, type_row, feed);
        }
    }
    let mut row_drives = racks::add(builder, site, &row);
    feet::add(builder);
    let bell_work = bell_gear::add(builder, site, &row, &bell);

    let mut row_bars = bars::wanted(builder, &row);
    let mut bell_bars = Vec::new();
    let [bell_wheel, row_wheel] = site.wheels();
    let row_sleeve =
        Sleeve::new(builder, site, Role::Barrel(BarrelId(0)), (&row, 1), [row_wheel, site.top - SLEEVE_TOP], row_wheel);
    let mut bell_sleeve = None;
    if let Some(work) = bell_work {
        row_bars.extend(
            work.at_home
                .into_iter()
                .map(|riser| BarWanted { lifts: row.lifts_at_home(TickPhase::Whole), risers: vec![riser] }),
        );
        bell_bars.push(BarWanted { lifts: bell.lifts_at_home(TickPhase::Pulse), risers: vec![work.lifting] });
        let strike = bell.lifts(plan, |_| true, Beat::Ungear, &[]);
        bell_bars.extend(work.striking.map(|riser| BarWanted { lifts: strike, risers: vec![riser] }));
        let heights = [site.floor + SLEEVE_FOOT, bell_wheel + WHEEL_FACE];
        let sleeve =
            Sleeve::new(builder, site, Role::Camshaft(Camshaft::Cycle), (&bell, BELL_REPEATS), heights, bell_wheel);
        if let Some(fork) = main_shaft::couple(builder, site, main, &row_sleeve, Some(&sleeve)) {
            builder.join(work.dog, fork);
        }
        bell_sleeve = Some(sleeve);
    } else {
        main_shaft::couple(builder, site, main, &row_sleeve, None);
    }

    // A bar lies below the ends of its rods, and one with a long stroke has the most room under the racks.
    let lowest =
        |bar: &BarWanted| bar.risers.iter().map(|riser| riser.port.end().y).fold(site.bar_levels()[0], f64::min);
    let stroke = |bar: &BarWanted| bar.risers[0].port.rate.abs() * bar.lifts.most();
    row_bars.sort_by(|a, b| lowest(b).total_cmp(&lowest(a)).then(stroke(a).total_cmp(&stroke(b))));
    let [top, bottom] = site.bar_levels();
    let pitch = (top - bottom) / (row_bars.len().max(2) - 1) as f64;
    let row_bars = row_bars.into_iter().enumerate().map(|(index, bar)| (true, top - pitch * index as f64, bar));
    let bell_bars = bell_bars.into_iter().enumerate().rev().map(|(index, bar)| (false, site.bell_level(index), bar));
    let all: Vec<(bool, f64, BarWanted)> = row_bars.chain(bell_bars).collect();
    let kept: Vec<_> = all.iter().map(|(_, level, bar)| bars::keep_ways_down(builder, bar, *level)).collect();
    for ((is_for_the_row, level, bar), ways_down) in all.into_iter().zip(kept) {
        for way in ways_down {
            builder.runs.room.give_up(way);
        }
        let Some(drive) = bars::build(builder, site, if is_for_the_row { &row } else { &bell }, bar, level) else {
            continue;
        };
        match &bell_sleeve {
            Some(sleeve) if !is_for_the_row => sleeve.drive(builder, site, &drive),
            _ => row_drives.push(drive),
        }
    }
    for drive in &row_drives {
        row_sleeve.drive(builder, site, drive);
    }

    let limits = (
        dvec3(site.ends[0] + WITHIN_FRAME, site.floor + OVER_FLOOR, site.sides[0]),
        dvec3(site.post.x + BEYOND_POST, site.top, site.sides[1] + BEFORE_FRONT),
    );
    builder.runs.route(plan, &mut builder.model, limits).await;
}

/// Gives a pivot to every bell crank, a bearing to every spindle, and guides to the long rods.
pub async fn add_brackets(builder: &mut GeometryBuilder<'_>) {
    let model = &builder.model;
    let in_runs = model.bodies.iter().filter(|body| matches!(body.unit, Subassembly::Run(_)));
    let in_runs = in_runs.filter(|body| !matches!(body.role, Role::TypeWheel(_)));
    let mut wanted: Vec<BearingWanted> = Vec::new();
    for body in in_runs {
        match body.member {
            Some(Member::BellCrank) => {
                wanted.insert(0, BearingWanted::pivot(body, model.shapes[body.shape].bounds.1.y))
            }
            Some(Member::Rod | Member::Spindle) => wanted.extend(guides(model, body)),
            _ => {}
        }
    }
    wanted.append(&mut builder.bearings);
    brackets::fit(&mut builder.model, &mut builder.runs, wanted).await;
}

fn guides(model: &Model, rod: &Body) -> Vec<BearingWanted> {
    /// How far a guide may be from its place, in stretches.
    const LEEWAY: f64 = 0.3;
    const STRETCHES_A_SPAN: f64 = 1.5;
    let corner = model.shapes[rod.shape].bounds.1;
    let length = corner.y * rod.scale.y;
    let along = rod.attitude * DVec3::Y;
    let span = GUIDED_SPAN * 2.0 * corner.x;
    let least = if rod.joint(JointAxis::Turn).is_some() { 2.0 } else { 1.0 };
    // Each may be a third of a stretch from its place, so the stretches are shorter than the span.
    let stretches = if length > span { (STRETCHES_A_SPAN * length / span).ceil() } else { least };
    let stretch = length / stretches;
    let guide = |guide: u32| {
        let ends = [-LEEWAY, LEEWAY].map(|off| rod.at + along * stretch * (f64::from(guide) + off));
        BearingWanted::guide(rod.id, ends, corner.x)
    };
    (1..stretches as u32).map(guide).collect()
}
