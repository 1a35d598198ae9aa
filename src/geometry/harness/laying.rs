//! Laying every run that has been asked for through the harness, and giving it its pivots and guides.

use glam::{DVec3, Vec3Swizzles};

use super::grillage::{GUIDE_WALL, Grillage};
use super::risers;
use super::tiers::{CornerRoom, Crossing, HarnessPin, TierMap, TierPath, TierPaths};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::heights::{HARNESS_TOP, TIER, harness_floor};
use crate::geometry::kit::brackets::BearingWanted;
use crate::geometry::routing::queue::why_not;
use crate::geometry::routing::room::RunId;
use crate::geometry::routing::run::{Bend, Port, Run};
use crate::geometry::routing::stored::{Findings, SearchKey};
use crate::geometry::{BodyId, raised};
use crate::index::TiVec;
use crate::plan::Member;
use crate::platform::slices::pause;

/// A mitre wheel's tips, in pitch radii, and how far its boss and a bearing reach beyond it.
const MITRE_TIPS: f64 = 1.2;
const MITRE_BACK: f64 = 0.42;

/// Returns how many runs found no way through so many tiers.
pub async fn lay_all(builder: &mut GeometryBuilder<'_>, tiers: u32) -> usize {
    let GeometryBuilder { plan, model, runs: queue, bearings, wells, .. } = builder;
    queue.room.survey(model);
    let mut runs = queue.take_waiting();
    let harps = risers::raise(model, &mut queue.room, &mut runs, tiers);
    let (runs, shut_in): (Vec<Run>, Vec<Run>) =
        runs.into_iter().partition(|run| run.ports.iter().all(|port| port.heading().y != 0.0));
    for run in &shut_in {
        let why = why_not(plan, model, run, None);
        model.left_out.push(why);
    }
    let crossings: TiVec<RunId, Crossing> = runs.iter().map(crossing).collect();
    let mut map = TierMap::new(tiers, &crossings);
    for &well in wells.iter() {
        map.keep_clear(well);
    }
    let mut grillage = Grillage::hang(model, &mut queue.room, &mut map, tiers);
    for harp in &harps {
        harp.build_ladder(model, &mut queue.room, &mut grillage, tiers);
    }

    let ends = runs.iter().flat_map(|run| run.ports.each_ref().map(Port::end));
    let key = SearchKey::of(model.bodies.len(), ends.chain([DVec3::Y * harness_floor(tiers)]));
    let paths: TierPaths = match queue.routes.crossings.get(key) {
        Some(stored) => stored.iter().zip(&crossings).map(|(path, crossing)| crossing.path_from(path)).collect(),
        None => map.route_all(&crossings).await,
    };
    if let Some(all) = paths.iter().map(|path| path.as_ref().map(TierPath::to_store)).collect() {
        queue.routes.crossings = Findings::new(key, all);
    }
    let mut failures = 0;
    for (run, path) in runs.iter().zip(paths) {
        pause().await;
        let Some(path) = path else {
            let why = why_not(plan, model, run, None);
            model.left_out.push(why);
            failures += 1;
            continue;
        };
        let first = model.bodies.len();
        queue.lay(model, run, &whole_path(run, &path), None);
        for body in (first..model.bodies.len()).map(BodyId) {
            grillage.carry(model, body);
            let body = &model.bodies[body];
            let is_on_a_shaft = run.ports.iter().any(|port| port.has_pivots && port.is_at_a_corner(body.at));
            if body.member == Some(Member::BellCrank) && body.at.y > HARNESS_TOP && !is_on_a_shaft {
                bearings.push(BearingWanted::pivot(body, model.shapes[body.shape].bounds.1.y));
            }
        }
    }
    grillage.build(model);
    failures
}

fn crossing(run: &Run) -> Crossing {
    /// More points than any path has.
    const FAR: usize = 100;
    let gauge = run.gauge();
    let first = run.ports[0].lead.len() - 1;
    let last = FAR - run.ports[1].lead.len();
    // At the first corner the level rod goes out, and at the last it comes in.
    let room = |point: usize| {
        let bend: Bend = run.corner(point, FAR);
        let stroke = run.rate(first, FAR).abs() * run.movement.most;
        let (reach, body) = match run.is_turned() {
            true => (gauge.mitre() + MITRE_BACK, MITRE_TIPS * gauge.mitre()),
            false => (bend.arms[usize::from(point == last)] + stroke / 2.0 + gauge.neck(), gauge.cheek()),
        };
        match bend.reverses && point == last {
            true => CornerRoom { inward: body, outward: reach },
            false => CornerRoom { inward: reach, outward: body },
        }
    };
    Crossing {
        pins: run
            .ports
            .each_ref()
            .map(|port| HarnessPin { at: port.end().xz(), is_from_above: port.heading().y < 0.0 }),
        half_rod: gauge.cheek().max(gauge.radius() + GUIDE_WALL),
        half_corner: if run.is_turned() { MITRE_TIPS * gauge.mitre() } else { gauge.cheek() },
        end_corners: [room(first), room(last)],
        other_corners: room(first + 1),
    }
}

/// Every point of a run, from the pusher to the pushed.
fn whole_path(run: &Run, TierPath { points, tiers }: &TierPath) -> Vec<DVec3> {
    let [from, to] = run.ports.each_ref().map(|port| &port.lead[..port.lead.len() - 1]);
    let mut path = from.to_vec();
    for (ends, &tier) in points.windows(2).zip(tiers) {
        path.extend(ends.iter().map(|&end| raised(end, harness_floor(tier) - TIER / 2.0)));
    }
    path.extend(to.iter().rev());
    path
}
