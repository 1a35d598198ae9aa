//! Playing a script frame by frame into a model: its engines, and its cameras.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec2, DVec3};
use serde_json::json;

use super::engine_model::{self, EngineModel, GltfWriter};
use super::node::{Channels, ModelNode};
use crate::film::output::frame_rate::FrameRate;
use crate::film::rehearsing::script::Script;
use crate::input::Problem;
use crate::journal::in_thousands;
use crate::view::optics::Optics;

pub const LONGEST_SECONDS: f64 = 600.0;
const MOST_PARTS: usize = 60_000;
/// Each takes about 20 bytes.
const MOST_KEYS: usize = 40_000_000;
/// How many frames are looked at to estimate the keys.
const SAMPLES: usize = 64;
const PICTURE: DVec2 = DVec2::new(1280.0, 720.0);
/// Inches between engines that are shown side by side.
const AISLE: f64 = 60.0;
const SMALLER: &str = "keep less of it with --isolate mill or --cut 0..5, or build it smaller with --machine small, --figures or --columns";

/// Returns how many parts are shown.
fn check_size(script: &mut Script) -> Result<usize, Problem> {
    if script.seconds() > LONGEST_SECONDS {
        return Err(Problem::new(format!(
            "it lasts {:.0} seconds, and the limit for a model is {LONGEST_SECONDS}",
            script.seconds()
        ))
        .hint("speed it up with --duration 60"));
    }
    let mut parts = BTreeSet::new();
    for (timed, in_shot) in
        script.shots.iter().flat_map(|timed| timed.engines.iter().map(move |in_shot| (timed, in_shot)))
    {
        let run = &mut script.runs[in_shot.run];
        run.stage.prepare(&run.timeline, &timed.shot.filter());
        parts.extend(engine_model::shown(run).map(|part| (in_shot.run, part)));
        if parts.len() > MOST_PARTS {
            let [count, most] = [parts.len(), MOST_PARTS].map(|count| in_thousands(&count.to_string()));
            return Err(Problem::new(format!("it has {count} parts or more, and the limit for a model is {most}"))
                .hint(SMALLER));
        }
    }
    if parts.is_empty() { Err(Problem::usage("nothing is left of the engine to export")) } else { Ok(parts.len()) }
}

/// About how many keys the animation will have, from those that are added in a sample of its frames.
fn estimate_keys(script: &mut Script, fps: FrameRate) -> usize {
    let stride = script.frames(fps) as usize / SAMPLES;
    let mut writer = GltfWriter::default();
    let mut engines: BTreeMap<usize, EngineModel> = BTreeMap::new();
    let mut keys_after = |frame: usize| {
        for instant in script.instants(fps.seconds_at(frame as u64), PICTURE, fps) {
            let model = engines.entry(instant.run).or_default();
            model.pose(&mut writer, &mut script.runs[instant.run], frame as u32, &instant);
        }
        engines.values().map(EngineModel::keys).sum::<usize>()
    };
    // The engine's cycles are regular, so the samples must not be.
    let mut chance = fastrand::Rng::with_seed(0);
    let mut added = 0;
    for sample in 0..SAMPLES {
        let leap = sample * stride + chance.usize(..stride - 2);
        // The leap there moves everything, and so leaves the keys of the next frame untypical.
        keys_after(leap);
        let before = keys_after(leap + 1);
        added += keys_after(leap + 2) - before;
    }
    added * stride
}

fn too_many_keys(keys: usize) -> Problem {
    let cause =
        format!("its animation would need about {} million keys, and the limit is 40 million", keys / 1_000_000);
    Problem::new(cause).hint(format!("lower --fps, or {SMALLER}"))
}

/// Where a run stands: on the floor, and past the end of the first if it is ever the second of two.
fn standing(script: &Script, run: usize) -> DAffine3 {
    let first = script.shots.iter().find(|timed| timed.engines.get(1).is_some_and(|second| second.run == run));
    let bounds = |run: usize| script.runs[run].stage.model.bounds(|_| true);
    let along = first.map_or(0.0, |timed| bounds(timed.engines[0].run).1.x - bounds(run).0.x + AISLE);
    DAffine3::from_translation(DVec3::new(along, -script.runs[run].stage.model.ground, 0.0))
}

/// glTF cannot animate a camera's angle of view, so there is one for each lens that the scene uses. All go the same way.
fn cameras_for(writer: &mut GltfWriter, script: &Script, number: usize) -> Vec<ModelNode> {
    let mut lenses: Vec<Optics> = Vec::new();
    for optics in script.shots.iter().map(|timed| timed.shot.optics()) {
        if lenses.iter().all(|known| known.millimetres != optics.millimetres) {
            lenses.push(optics);
        }
    }
    let camera = |(index, optics): (usize, &Optics)| {
        let yfov = 2.0 * optics.half_view().atan();
        let lens = json!({"yfov": yfov, "aspectRatio": PICTURE.x / PICTURE.y, "znear": 0.01, "zfar": 1000.0});
        let name = ["camera", "second camera"][number];
        let name = if index == 0 { name.into() } else { format!("{name}, {} mm", optics.millimetres) };
        let camera = writer.document.add("cameras", json!({"name": name, "type": "perspective", "perspective": lens}));
        ModelNode::new(json!({"name": name, "camera": camera}))
    };
    lenses.iter().enumerate().map(camera).collect()
}

/// The bytes of a `.glb` file, with a pose for every frame and for the very end.
pub fn export(script: &mut Script, fps: FrameRate) -> Result<Vec<u8>, Problem> {
    let parts = check_size(script)?;
    let frames = script.frames(fps) as u32;
    // A part has at most three keys in a frame. So this is only for films of hundreds of frames, which can be sampled.
    if 3 * parts * frames as usize > MOST_KEYS {
        let keys = estimate_keys(script, fps);
        if keys > MOST_KEYS {
            return Err(too_many_keys(keys));
        }
    }
    let times: Vec<f64> = (0..frames).map(|frame| fps.seconds_at(frame.into())).chain([script.seconds()]).collect();
    let places: Vec<DAffine3> = (0..script.runs.len()).map(|run| standing(script, run)).collect();
    let mut writer = GltfWriter::default();
    let mut cameras = Vec::new();
    let mut engines: BTreeMap<usize, (EngineModel, Vec<u32>)> = BTreeMap::new();
    for (frame, &seconds) in (0..).zip(&times) {
        for (number, instant) in script.instants(seconds, PICTURE, fps).iter().enumerate() {
            let (model, seen_in) = engines.entry(instant.run).or_default();
            model.pose(&mut writer, &mut script.runs[instant.run], frame, instant);
            seen_in.push(frame);
            if cameras.len() == number {
                cameras.push(cameras_for(&mut writer, script, number));
            }
            let eye = instant.lens.eye;
            let place =
                places[instant.run] * DAffine3::look_at_rh(eye.position(), eye.target.into(), DVec3::Y).inverse();
            for camera in &mut cameras[number] {
                camera.put(frame, place);
            }
        }
        // An estimate that was a little low is let pass, rather than waste the work.
        if frame % 256 == 0 {
            let keys: usize = engines.values().map(|(model, _)| model.keys()).sum();
            if keys > MOST_KEYS + MOST_KEYS / 2 {
                return Err(too_many_keys(keys * times.len() / (frame as usize + 1)));
            }
        }
    }

    let mut document = writer.document;
    let mut channels = Channels::new();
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
    // An animation ends with its last key, which must be at the end though all has come to rest before.
    cameras[0][0].hold_until(frames);
    roots.extend(cameras.into_iter().flatten().map(|camera| camera.write(&mut document, &times, &mut channels)));
    document.add("scenes", json!({"name": script.source.short_name(), "nodes": roots}));
    if !channels.is_empty() {
        let (channels, samplers): (Vec<_>, Vec<_>) = channels.into_iter().unzip();
        document
            .add("animations", json!({"name": script.source.short_name(), "channels": channels, "samplers": samplers}));
    }
    Ok(document.into_glb())
}
