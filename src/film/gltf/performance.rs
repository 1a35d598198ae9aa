//! Playing a script frame by frame into a model: its engines, and its cameras.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec2, DVec3};
use serde_json::json;

use super::engine_model::{self, EngineModel, Workshop};
use super::node::{Channels, ModelNode};
use crate::film::frames::Sight;
use crate::film::script::Script;
use crate::input::Problem;
use crate::journal::in_thousands;

pub const LONGEST_SECONDS: f64 = 600.0;
const MOST_PARTS: usize = 60_000;
/// Each takes about 20 bytes.
const MOST_KEYS: usize = 40_000_000;
const PICTURE: DVec2 = DVec2::new(1280.0, 720.0);
/// Inches between engines that are shown side by side.
const AISLE: f64 = 60.0;
const SMALLER: &str = "keep less of it with --isolate mill or --cut 0..5, or build it smaller with --machine small, --figures or --columns";

fn check_size(script: &mut Script) -> Result<(), Problem> {
    if script.seconds() > LONGEST_SECONDS {
        return Err(Problem::new(format!(
            "it lasts {:.0} seconds, and the limit for a model is {LONGEST_SECONDS}",
            script.seconds()
        ))
        .hint("speed it up with --duration 60"));
    }
    let mut parts = BTreeSet::new();
    for (take, turn) in script.shots.iter().flat_map(|take| take.engines.iter().map(move |turn| (take, turn))) {
        let run = &mut script.runs[turn.run];
        run.stage.prepare(&run.timeline, &take.shot.filter());
        parts.extend(engine_model::shown(run).map(|part| (turn.run, part)));
        if parts.len() > MOST_PARTS {
            let [count, most] = [parts.len(), MOST_PARTS].map(|count| in_thousands(&count.to_string()));
            return Err(Problem::new(format!("it has {count} parts or more, and the limit for a model is {most}"))
                .hint(SMALLER));
        }
    }
    if parts.is_empty() { Err(Problem::usage("nothing is left of the engine to export")) } else { Ok(()) }
}

/// Where a run stands: on the floor, and past the end of the first if it is ever the second of two.
fn standing(script: &Script, run: usize) -> DAffine3 {
    let first = script.shots.iter().find(|take| take.engines.get(1).is_some_and(|second| second.run == run));
    let bounds = |run: usize| script.runs[run].stage.bodies.bounds(|_| true);
    let along = first.map_or(0.0, |take| bounds(take.engines[0].run).1.x - bounds(run).0.x + AISLE);
    DAffine3::from_translation(DVec3::new(along, -script.runs[run].stage.bodies.ground, 0.0))
}

fn camera(workshop: &mut Workshop, sight: &Sight, number: usize) -> ModelNode {
    let yfov = 2.0 * (PICTURE.y / 2.0 / sight.lens.focal_length()).atan();
    let lens = json!({"yfov": yfov, "aspectRatio": PICTURE.x / PICTURE.y, "znear": 0.01, "zfar": 1000.0});
    let name = ["camera", "second camera"][number];
    let camera = workshop.document.add("cameras", json!({"name": name, "type": "perspective", "perspective": lens}));
    ModelNode::new(json!({"name": name, "camera": camera}))
}

/// The bytes of a `.glb` file, with a pose for every frame and for the very end.
pub fn export(script: &mut Script, fps: u32) -> Result<Vec<u8>, Problem> {
    check_size(script)?;
    let frames = script.frames(fps) as u32;
    let times: Vec<f64> =
        (0..frames).map(|frame| f64::from(frame) / f64::from(fps)).chain([script.seconds()]).collect();
    let places: Vec<DAffine3> = (0..script.runs.len()).map(|run| standing(script, run)).collect();
    let (mut workshop, mut cameras) = (Workshop::default(), Vec::new());
    let mut engines: BTreeMap<usize, (EngineModel, Vec<u32>)> = BTreeMap::new();
    for (frame, &seconds) in (0..).zip(&times) {
        for (number, sight) in script.sights(seconds, PICTURE, fps).iter().enumerate() {
            let (model, seen_in) = engines.entry(sight.run).or_default();
            model.pose(&mut workshop, &mut script.runs[sight.run], frame, sight);
            seen_in.push(frame);
            if cameras.len() == number {
                cameras.push(camera(&mut workshop, sight, number));
            }
            let eye = sight.lens.eye;
            cameras[number].put(
                frame,
                places[sight.run] * DAffine3::look_at_rh(eye.position(), eye.target.into(), DVec3::Y).inverse(),
            );
        }
        if frame % 256 == 0 && engines.values().map(|(model, _)| model.keys()).sum::<usize>() > MOST_KEYS {
            return Err(Problem::new("its animation passes the limit of 40 million keys")
                .hint(format!("lower --fps, or {SMALLER}")));
        }
    }

    let (mut document, mut channels) = (workshop.document, Channels::new());
    let times: Vec<f32> = times.into_iter().map(|seconds| seconds as f32).collect();
    let mut roots = Vec::new();
    for (run, (model, seen_in)) in engines {
        let name = Some(script.runs[run].label.as_str()).filter(|label| !label.is_empty()).unwrap_or("engine");
        let mut root =
            ModelNode::new(json!({"name": name, "children": model.write(&mut document, &times, &mut channels)}));
        for frame in 0..=frames {
            if seen_in.binary_search(&frame).is_ok() { root.put(frame, places[run]) } else { root.hide(frame) }
        }
        roots.push(root.write(&mut document, &times, &mut channels));
    }
    roots.extend(cameras.into_iter().map(|camera| camera.write(&mut document, &times, &mut channels)));
    document.add("scenes", json!({"name": script.source.short_name(), "nodes": roots}));
    if !channels.is_empty() {
        let (channels, samplers): (Vec<_>, Vec<_>) = channels.into_iter().unzip();
        document
            .add("animations", json!({"name": script.source.short_name(), "channels": channels, "samplers": samplers}));
    }
    Ok(document.into_glb())
}
