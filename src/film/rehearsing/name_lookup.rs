//! What one engine does in one shot: finding the shot's names in it, and its events in its run.

use glam::DVec3;

use super::captions::{self, ShotStart};
use super::followed::WorkInShot;
use super::lit_parts::LitParts;
use super::panel::ShotPanel;
use super::script::{EngineInShot, StagedRun, WordPaint};
use super::unknown_names::{unknown, unknown_among};
use crate::film::written::camera_moves::{CameraStop, Move};
use crate::film::written::moments::Moment;
use crate::film::written::scene::{Shot, Word};
use crate::film::written::timing::ShotProblem;
use crate::input::ron_file::quoted;
use crate::input::{Problem, Source, nearest};
use crate::journal::seeking::timeline::Timeline;
use crate::view::filter::{Paint, Portion, in_cage};
use crate::view::stage::{NamedPart, Stage};
use crate::view::viewpoints::{Cages, Viewpoint};

/// How many places a following camera's track passes through.
const TRACK: usize = 48;

/// `lenient` lets a name lapse if its part is not on the machine that the user asked for.
pub fn cast(
    runs: &mut [StagedRun],
    run: usize,
    shot: &Shot,
    scene: &Source,
    lenient: bool,
) -> Result<EngineInShot, ShotProblem> {
    let StagedRun { timeline, stage, label, .. } = &mut runs[run];
    let is_whole =
        |name: &String| stage.names().part_or_assembly(name).iter().any(|part| part.portion == Portion::Whole);
    let is_single = |name: &str| in_cage(name).is_some_and(|(part, cage)| stage.named(part, cage).is_some());
    if let Some(name) = shot
        .isolate
        .iter()
        .chain(shot.hide.iter().filter(|name| !lenient && !is_single(name)))
        .find(|name| !is_whole(name))
    {
        return Err(unknown("assembly", name, stage.assemblies()));
    }
    let stops = shot.stops();
    let viewpoints = stops.iter().map(|stop| viewpoint(stage, stop, shot.cut, lenient));
    let viewpoints = viewpoints.collect::<Result<Vec<_>, _>>()?;
    let mut pointed = Vec::new();
    for label in &shot.labels {
        let found = stage.named(&label.part, label.cage);
        if found.is_none() && !lenient {
            let noun = format!("part in cage {} called", label.cage);
            return Err(unknown(&noun, &label.part, stage.names().of_parts()));
        }
        pointed.push(found);
    }
    let asked = shot.ask.iter().map(|question| &question.reading);
    for readout in shot.readouts.iter().chain(asked).chain(shot.labels.iter().flat_map(|label| &label.reading)) {
        let name = captions::readout(readout).0;
        captions::reading(name, timeline, ShotStart::default()).map_err(|problem| (quoted(readout), problem))?;
    }

    let reach = |timeline: &mut Timeline, moments: &[Moment]| {
        moments.iter().try_for_each(|moment| moment.reach(timeline).map_err(|problem| (moment.word(), problem)))
    };
    reach(timeline, &shot.from)?;
    let start = ShotStart::of(timeline);
    reach(timeline, &shot.to)?;
    let end = timeline.tick();
    let panel = ShotPanel::of(shot, scene, timeline, [start.tick, end], lenient)?;
    let viewpoint = &viewpoints[0];
    let middle = viewpoint.subject.iter().sum::<DVec3>() / viewpoint.subject.len() as f64;
    let lit = LitParts::of(stage, timeline, shot, stops[0].eye.map_or(middle, |eye| eye.target.into()), lenient)?;
    let mut visitor = Vec::new();
    if shot.visitor && shot.eye.is_none() && shot.path.is_empty() && !shot.finds_the_work() {
        let view = if shot.frame.is_empty() { shot.view.as_deref().unwrap_or("engine") } else { "" };
        visitor = stage.visitor_in(view, viewpoint);
    }
    let mut last = middle;
    let track = (0..=TRACK).filter(|_| shot.camera == Move::Follow).map(|step| {
        let time = start.tick as f64 + (end as f64 - start.tick as f64) * step as f64 / TRACK as f64;
        last = stage.action(&timeline.pair(time.round()).after).unwrap_or(last);
        last
    });
    let track = track.collect();
    let mut selected = None;
    if let Some(address) = &shot.select {
        selected = address.find(stage, &timeline.pair(start.tick as f64));
        if selected.is_none() && !lenient {
            let noun = format!("part in cage {} called", address.cage);
            return Err(unknown(&noun, &address.part, stage.names().of_parts()));
        }
    }
    let floor = &stage.plan.floor;
    if let Some(name) = shot.solid.iter().find(|name| !lenient && floor.find(name).is_none()) {
        return Err(unknown("axis", name, floor.stacks.iter().map(|stack| &stack.name)));
    }
    let solid = shot.solid.iter().filter_map(|name| floor.find(name)).collect();
    let follows = shot.follow && shot.filter().allows_following();
    let followed = follows.then(|| WorkInShot::of(timeline, [start.tick, end], solid));
    let labelled = !label.is_empty();
    let ground = stage.model.ground;
    Ok(EngineInShot {
        track,
        selected,
        followed,
        run,
        labelled,
        start,
        end,
        viewpoints,
        visitor,
        lit,
        ground,
        panel,
        pointed,
        painted: Vec::new(),
    })
}

fn viewpoint(stage: &Stage, stop: &CameraStop, cut: Option<Cages>, lenient: bool) -> Result<Viewpoint, ShotProblem> {
    let view = stop.view.as_deref().unwrap_or("engine");
    let viewpoint = stage.viewpoint(view, stop.cages).ok_or_else(|| match stage.viewpoint(view, None) {
        Some(_) => ("cages".into(), Problem::new(format!("`{view}` has nothing in those cages"))),
        None => unknown_viewpoint(stage, view),
    })?;
    let cages = uncut(stop.cages, cut);
    let corners = |name: &String| {
        let found = stage.corners_of(name, cages);
        // What is wholly cut away still has a place to look at.
        let found = if found.is_empty() { stage.corners_of(name, stop.cages) } else { found };
        if found.is_empty() && !lenient {
            return Err(unknown("part to frame called", name, stage.names().all()));
        }
        Ok(found)
    };
    let subject = stop.frame.iter().map(corners).collect::<Result<Vec<_>, _>>()?.concat();
    Ok(if subject.is_empty() { viewpoint } else { Viewpoint { subject, ..viewpoint } })
}

/// Of the cages that are asked for, those that a cut leaves.
fn uncut(cages: Option<Cages>, cut: Option<Cages>) -> Option<Cages> {
    let both = cages.zip(cut).map(|(cages, cut)| (cages.0.max(cut.0), cages.1.min(cut.1)));
    both.filter(|(first, last)| first <= last).or(cages).or(cut)
}

fn unknown_viewpoint(stage: &Stage, view: &str) -> ShotProblem {
    let others = stage.viewpoints().chain(stage.assemblies()).filter(|name| *name != view);
    let viewpoints: Vec<&str> = stage.viewpoints().collect();
    let listed = format!("it may be {}, or an assembly that `babbage parts` lists", viewpoints.join(", "));
    unknown_among("viewpoint", view, &nearest(view, others), &listed)
}

/// The colour of the scene's word number `index`, on whichever of its parts this engine has.
pub fn paint(stage: &Stage, index: usize, word: &Word) -> Vec<WordPaint> {
    let (first, last) = word.cages.unwrap_or((0, usize::MAX));
    let painted = |&NamedPart { body, portion }: &NamedPart| {
        let number = stage.model.bodies[body].first_number();
        let copies = first.saturating_sub(number)..=last.checked_sub(number)?;
        Some(WordPaint { word: index, body, paint: Paint { portion, copies, colour: word.colour.colour() } })
    };
    word.parts.iter().flat_map(|name| stage.names().part_or_assembly(name)).filter_map(painted).collect()
}
