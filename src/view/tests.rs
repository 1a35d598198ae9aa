use std::collections::{BTreeSet, HashMap, HashSet};

use glam::{DVec2, Vec3, Vec3Swizzles, Vec4};

use super::Quality;
use super::camera::{Area, Lens};
use super::filter::{Rest, ViewFilter};
use super::mesh::teeth;
use super::pacing::Pacing;
use super::pose::Poser;
use super::rendering::atlas::{self, Layer};
use super::stage::{DrawRequest, Drawing};
use super::viewpoints::VIEWPOINTS;
use crate::exact::TableSpec;
use crate::film::rehearsing::script::StagedRun;
use crate::geometry::JointId;
use crate::geometry::audit::GapGauge;
use crate::geometry::rigid::push::Fit;
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::plan::Role;
use crate::plan::dimensions::{CAGE, MODULE, pitch_radius, polar};
use crate::{CarriageKind, DeckOptions, MachineOptions};

fn run(plan: &str, columns: usize) -> StagedRun {
    let work = match plan {
        "analytical" => Work::Deck(AssetKind::Decks.get("note-g").unwrap(), DeckOptions::default()),
        "small" => Work::Deck(AssetKind::Decks.get("carry").unwrap(), DeckOptions::default()),
        _ => Work::Polynomial(Default::default()),
    };
    StagedRun::new(Job::new(MachineOptions { plan: plan.into(), columns: Some(columns), ..Default::default() }, work))
        .unwrap()
}

fn lens(run: &StagedRun, viewpoint: &str, size: DVec2) -> Option<Lens> {
    Some(Lens::filling(run.stage.viewpoint(viewpoint, None)?.eye(size), size))
}

fn draw(run: &mut StagedRun, time: f64, lens: Lens, filter: &ViewFilter) -> Drawing {
    let pair = run.timeline.pair(time);
    run.stage.draw(&DrawRequest {
        timeline: &run.timeline,
        pair: &pair,
        lens,
        filter,
        quality: Quality::Draft,
        pacing: Pacing::Stopping,
        smear: None,
    })
}

#[test]
fn the_numeral_at_each_index_is_the_simulated_figure() {
    let mut run = run("analytical", 32);
    let mut chance = fastrand::Rng::with_seed(7);
    let plan = run.stage.plan.clone();
    let lens = lens(&run, "engine", DVec2::new(2560.0, 1440.0)).unwrap();
    let wheels: usize =
        plan.floor.stacks.iter().filter(|stack| stack.has_figures()).map(|stack| stack.cages.len()).sum();
    for tick in (0..12).map(|_| chance.u64(0..80_000)) {
        let drawing = draw(&mut run, tick as f64, lens, &ViewFilter::default());
        let now = run.timeline.pair(tick as f64).after;
        let mut read = 0;
        for batch in &drawing.solid {
            let engraved = |index: &u32| {
                Layer::ALL[usize::from(batch.mesh.vertices[*index as usize].finish[1])].numeral(0).is_some()
            };
            let rim: Vec<&[u32]> =
                batch.mesh.indices.chunks(3).filter(|corners| corners.iter().all(engraved)).collect();
            for instance in drawing.instances[batch.instances.start as usize..batch.instances.end as usize]
                .iter()
                .filter(|_| !rim.is_empty())
            {
                let placed =
                    |at: [f32; 3]| Vec3::from(instance.rows.map(|row| Vec4::from(row).dot(Vec3::from(at).extend(1.0))));
                let centre = placed([0.0; 3]);
                let id = plan.floor.stacks.position(|stack| stack.at.as_vec2().distance(centre.xz()) < 0.01).unwrap();
                let cage = (f64::from(centre.y) / CAGE + 0.01) as usize;
                // The window of the index, as it is drawn, looks straight in at one point of the rim.
                let window =
                    run.stage.model.bodies[run.stage.find(Role::Index(id), cage).unwrap()].attitude * glam::DVec3::X;
                let across =
                    |vertex: &super::mesh::Vertex| window.as_vec3().xz().angle_to((placed(vertex.at) - centre).xz());
                let edges = rim.iter().flat_map(|corners| {
                    [[0, 1], [1, 2], [2, 0], [1, 0], [2, 1]]
                        .map(|ends| ends.map(|end| &batch.mesh.vertices[corners[end] as usize]))
                });
                let [a, b] = edges
                    .into_iter()
                    .find(|[a, b]| (-1.0..=0.0).contains(&across(a)) && (1e-6..1.0).contains(&across(b)))
                    .unwrap();
                let u = a.uv[0] + (b.uv[0] - a.uv[0]) * across(a) / (across(a) - across(b));
                let cell = u.rem_euclid(1.0) * 10.0;
                let figure = now.tooth(id, cage) % 10;
                let expected = if cage == plan.floor.stacks[id].figures() {
                    ['+', '−'][usize::from(figure % 2)]
                } else {
                    char::from(b'0' + figure)
                };
                assert_eq!(
                    Layer::ALL[usize::from(a.finish[1])].numeral(cell as usize),
                    Some(expected),
                    "{} cage {cage}",
                    plan.floor.stacks[id].name
                );
                assert!((cell.fract() - 0.5).abs() < 0.05);
                read += 1;
            }
        }
        assert_eq!(read, wheels);
    }
}

#[test]
fn each_numeral_is_engraved_inside_its_own_cell() {
    let pixels = atlas::paint(Layer::Rising);
    let inked = |x: usize| (60..450).any(|y| pixels[y * atlas::WIDTH + x] > 128);
    for cell in 0..10 {
        let from = cell * atlas::WIDTH / 10;
        let to = (cell + 1) * atlas::WIDTH / 10 - 1;
        assert!(!inked(from) && !inked(to) && inked(from.midpoint(to)));
    }
}

#[test]
fn involute_teeth_roll_through_each_other_without_touching() {
    for [one, other] in [[30, 14], [30, 16], [14, 14], [200, 16], [30, 36]] {
        let apart = DVec2::X * (pitch_radius(one) + pitch_radius(other));
        let step = |teeth: u8| std::f64::consts::TAU / f64::from(teeth);
        let mut nearest = f64::MAX;
        for (moved, height, side) in (-40..40).flat_map(|moved| {
            (-10..=10).flat_map(move |height| {
                [-1.0, 1.0].map(|side| (f64::from(moved) / 20.0, f64::from(height) * MODULE / 10.0, side))
            })
        }) {
            let point =
                polar(moved * step(one) + side * teeth::half_width(one, height), pitch_radius(one) + height) - apart;
            let from_tooth = ((-point).to_angle() / step(other) + moved).rem_euclid(1.0) - 0.5;
            let height = point.length() - pitch_radius(other);
            let clear = (from_tooth.abs() * step(other) - teeth::half_width(other, height)) * point.length();
            nearest = if height < MODULE { nearest.min(clear) } else { nearest };
        }
        assert!((0.0..0.012).contains(&nearest), "{one} with {other}: {nearest}");
    }
}

#[test]
fn every_viewpoint_frames_its_subject_in_any_shape_of_picture() {
    for (plan, columns) in
        [("analytical", 32), ("analytical", 1000), ("small", 4), ("difference-1", 1), ("difference-2", 1)]
    {
        let run = run(plan, columns);
        for size in [DVec2::new(1280.0, 720.0), DVec2::splat(500.0), DVec2::new(540.0, 960.0)] {
            let lenses: Vec<_> =
                VIEWPOINTS.into_iter().filter_map(|name| Some((name, lens(&run, name, size)?))).collect();
            assert!(lenses.len() >= 8, "{plan}");
            for (name, lens) in lenses {
                let corners = run
                    .stage
                    .viewpoint(name, None)
                    .unwrap()
                    .subject
                    .into_iter()
                    .map(|corner| lens.project(corner).unwrap() / size);
                let (low, high) = corners.fold((DVec2::MAX, DVec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
                assert!(
                    low.min_element() > 0.0 && high.max_element() < 1.0 && (high - low).max_element() > 0.9,
                    "{plan} {name} {size}"
                );
            }
        }
    }
}

#[test]
fn a_plan_may_name_its_parts_after_viewpoints() {
    let text = AssetKind::Plans
        .get("difference-1")
        .unwrap()
        .text
        .replace("\"table\"", "\"column\"")
        .replace("\"cams\"", "\"barrel\"");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let run = run(file.path().to_str().unwrap(), 1);
    assert!(["column", "barrel"].iter().all(|name| run.stage.viewpoint(name, None).is_some()));
}

#[test]
fn the_pointer_finds_the_part_under_it_and_passes_through_what_is_hidden() {
    let mut run = run("small", 32);
    let lens = lens(&run, "column", DVec2::new(1280.0, 720.0)).unwrap();
    let column = run.stage.plan.floor.find("V21").unwrap();
    let mut picked = |filter: ViewFilter| {
        let drawn = draw(&mut run, 0.0, lens, &filter).ghosts.len();
        let stage = &run.stage;
        let pair = run.timeline.pair(0.0);
        let point = stage.middle(stage.find(Role::Gear(column), 3).unwrap(), 3) + glam::DVec3::new(1.2, 0.0, 0.6);
        let hit = stage.pick(&pair, lens.eye.position(), lens.ray(lens.project(point).unwrap()));
        (hit.map(|hit| stage.model.bodies[hit.body].name(&stage.plan, hit.cage)), drawn > 0)
    };
    assert_eq!(picked(ViewFilter::default()), (Some("wheel of V21, cage 3".into()), false));
    assert_eq!(
        picked(ViewFilter { cut: Some((0, 1)), isolate: vec!["V21".into()], ..ViewFilter::default() }),
        (None, false)
    );
    assert_eq!(
        picked(ViewFilter { isolate: vec!["mill".into()], rest: Rest::Ghost, ..ViewFilter::default() }),
        (None, true)
    );
}

#[test]
fn an_error_in_the_adapter_is_reported_and_no_picture_is_given() {
    let mut run = run("small", 4);
    let mut lens = lens(&run, "mill", DVec2::splat(32.0)).unwrap();
    let gpu = super::rendering::gpu::Gpu::open().unwrap();
    let mut screen = super::rendering::offscreen::Offscreen::new(&gpu, [32, 32]).unwrap();
    let sound = draw(&mut run, 0.0, lens, &ViewFilter::default());
    assert!(screen.draw(std::slice::from_ref(&sound), Quality::Draft, 1).is_ok());
    lens.viewport.size *= 1e6;
    for drawing in [Drawing { lens, ..sound.clone() }, sound] {
        let cause = screen.draw(&[drawing], Quality::Draft, 1).unwrap_err().cause().to_lowercase();
        assert!(cause.contains("failed") && cause.contains("viewport"), "{cause}");
    }
}

#[test]
fn a_draft_leaves_out_what_the_bed_hides_and_nothing_that_can_be_seen() {
    let work = Work::Deck(AssetKind::Decks.get("carry").unwrap(), DeckOptions::default());
    let machine = MachineOptions { plan: "plan-25".into(), figures: Some(12), ..Default::default() };
    let mut run = StagedRun::new(Job::new(machine, work)).unwrap();
    let gpu = super::rendering::gpu::Gpu::open().unwrap();
    let mut screen = super::rendering::offscreen::Offscreen::new(&gpu, [320, 320]).unwrap();
    let mut left_out = 0;
    for (viewpoint, tilt) in [("carriage", 14.0), ("mill", 40.0), ("engine", 25.0), ("engine", 70.0), ("control", -9.0)]
    {
        let mut lens = lens(&run, viewpoint, DVec2::splat(320.0)).unwrap();
        lens.eye.tilt = tilt;
        let pair = &run.timeline.pair(0.0);
        let filter = &ViewFilter::default();
        let request = DrawRequest {
            timeline: &run.timeline,
            pair,
            lens,
            filter,
            quality: Quality::Draft,
            pacing: Pacing::Stopping,
            smear: None,
        };
        let drawings = [run.stage.draw(&request), run.stage.draw_all_but(None, &request)];
        left_out += drawings[1].instances.len() - drawings[0].instances.len();
        let [lean, whole] = drawings.map(|drawing| screen.draw(&[drawing], Quality::Draft, 1).unwrap());
        let differing = lean.pixels().zip(whole.pixels()).filter(|(one, other)| one[0].abs_diff(other[0]) > 12).count();
        assert!(differing < 20, "{viewpoint} from {tilt} degrees: {differing} pixels");
    }
    assert!(left_out > 1000, "{left_out}");
}

#[test]
fn a_tile_is_the_same_as_its_part_of_the_whole_picture_shadows_and_all() {
    let mut run = run("small", 4);
    let gpu = super::rendering::gpu::Gpu::open().unwrap();
    let lens = lens(&run, "mill", DVec2::splat(160.0)).unwrap();
    let drawing = draw(&mut run, 0.0, lens, &ViewFilter::default());
    let mut screen = super::rendering::offscreen::Offscreen::new(&gpu, [160, 160]).unwrap();
    let whole = screen.draw(std::slice::from_ref(&drawing), Quality::Fine, 1).unwrap();
    let tile = screen
        .draw(&[Drawing { tile: Some(Area::new(50.0, 70.0, 160.0, 160.0)), ..drawing }], Quality::Fine, 1)
        .unwrap();
    let differing = |[across, down]: [u32; 2]| {
        let shared = tile.enumerate_pixels().filter(|&(x, y, _)| x < 110 && y < 90);
        shared.filter(|&(x, y, pixel)| pixel[0].abs_diff(whole.get_pixel(x + across, y + down)[0]) > 12).count()
    };
    assert!(differing([50, 70]) < 50 && differing([49, 70]) > 500, "{:?}", [[50, 70], [49, 70]].map(differing));
}

/// The parts that move in a real run with none of their pushers touching them, and those that a pusher sinks into.
fn false_moves(machine: MachineOptions, work: Work) -> BTreeSet<String> {
    let mut run = StagedRun::new(Job::new(machine, work)).unwrap();
    let plan = run.stage.plan.clone();
    let all = run.stage.model.clone();
    let surveyor = GapGauge::new(&plan, &all);
    let mut pushers = HashMap::<JointId, Vec<_>>::new();
    for (push, rise) in all.pushes.iter().flat_map(|push| push.rises.clone().map(move |rise| (push, rise))) {
        let pair = [push.by, push.on].map(|joint_id| all.bodies.risen(joint_id, rise));
        pushers.entry(all.bodies.owner(pair[1])).or_default().push((pair, push.fit));
    }
    let driven: Vec<_> = pushers.iter().map(|(id, pushes)| (id, all.bodies.joint(*id), pushes)).collect();
    let mut found = BTreeSet::new();
    let mut tried = HashSet::new();
    while run.timeline.step() && run.timeline.tick() < 1500 {
        let pair = run.timeline.pair(run.timeline.tick() as f64 - 0.5);
        let at = |part: f64| SnapshotPair { part, ..pair.clone() };
        for &(joint_id, joint, pushes) in &driven {
            let [start, end] = joint.movement.tick_phase.forward();
            let travel =
                |part: f64| Poser { plan: &plan, pair: &at(part), stopping: true }.travel(joint, joint_id.cage);
            let from = travel(start);
            let to = travel(end);
            // Going back is the work of springs, weights and the bails that push back.
            let is_pushed = from != to && (joint.movement.period.is_some() || to.abs() > from.abs());
            if !is_pushed || !tried.insert((*joint_id, from.to_bits(), to.to_bits())) {
                continue;
            }
            let gaps = |part: f64| {
                let pair = at(part);
                let surveyor = &surveyor;
                let poser = Poser { plan: &plan, pair: &pair, stopping: true };
                pushes
                    .iter()
                    .map(|(joint_ids, fit)| (surveyor.gap(*joint_ids, &|joint, cage| poser.travel(joint, cage)), *fit))
                    .collect::<Vec<_>>()
            };
            let name = all.bodies[joint_id.body].noun(&plan);
            // A sector of one tooth is in mesh for only a few hundredths of its shaft's turn.
            if !(0..=128).rev().any(|step| gaps(end * f64::from(step) / 128.0).iter().any(|gap| gap.0 < 0.05)) {
                found.insert(format!("nothing touches {name}"));
            }
            if gaps(end).iter().any(|&(gap, fit)| fit == Fit::Bearing && gap < -0.1) {
                found.insert(format!("something sinks into {name}"));
            }
        }
        run.timeline.seek(pair.after.status().tick);
    }
    assert!(tried.len() > 500);
    found
}

#[test]
fn in_a_real_run_whatever_moves_is_touched_by_something_that_pushes_it() {
    let cards = "N1 -999\nN2 12\nK1\nK+\n-\nL1\nLK\nS3\n*\nL2\nZ2\n>1\nS0\nP\nCF+1\nB\nB\n/\nL1\nL0\nS2'\nDX\nDY\nD+";
    for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
        let machine =
            MachineOptions { figures: Some(4), columns: Some(4), carriage: Some(carriage), ..Default::default() };
        assert_eq!(
            false_moves(machine, Work::Deck(Source::new("cards", cards), DeckOptions::default())),
            BTreeSet::new(),
            "{carriage:?}"
        );
    }
    let machine = MachineOptions { plan: "difference-1".into(), ..Default::default() };
    let table = TableSpec { polynomial: "99x^2 - 7".into(), count: 6, ..Default::default() };
    assert_eq!(false_moves(machine, Work::Polynomial(table)), BTreeSet::new());
}

#[test]
fn every_part_has_an_explanation_of_its_own_kind() {
    for name in crate::input::AssetKind::Plans.names() {
        let plan = crate::Machine::new(&MachineOptions { plan: name.into(), columns: Some(4), ..Default::default() })
            .unwrap()
            .plan;
        let mut kinds = HashMap::new();
        for body in super::stage::Stage::new(&plan).model.bodies.iter() {
            let explanation = body.role.explanation(&plan);
            let kind = std::mem::discriminant(&body.role);
            assert!(explanation.split(' ').count() >= 15 && explanation.ends_with('.'), "{explanation}");
            assert_eq!(*kinds.entry(explanation).or_insert(kind), kind, "{:?}", body.role);
        }
    }
}

#[test]
fn a_small_draft_of_the_control_gear_covers_as_much_as_a_large_one() {
    let mut run = run("small", 32);
    let gpu = super::rendering::gpu::Gpu::open().unwrap();
    let filter = ViewFilter { isolate: vec!["catches".into()], ..ViewFilter::default() };
    let [small, large] = [320, 1280].map(|side| {
        let lens = lens(&run, "engine", DVec2::splat(side.into())).unwrap();
        let drawing = Drawing { backdrop: super::Backdrop::Transparent, ..draw(&mut run, 0.0, lens, &filter) };
        let mut screen = super::rendering::offscreen::Offscreen::new(&gpu, [side; 2]).unwrap();
        let picture = screen.draw(&[drawing], Quality::Draft, 1).unwrap();
        picture.pixels().map(|pixel| f64::from(pixel[3])).sum::<f64>() / f64::from(side * side)
    });
    assert!(large > 1.0 && (small / large - 1.0).abs() < 0.2, "{small} against {large}");
}
