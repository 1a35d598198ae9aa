//! A scene that has been checked against a real run, with every event and name found.

use glam::{DVec2, DVec3};

use super::captions::{self, ShotStart};
use super::moments::Moment;
use super::scene::{Entrance, Move, Scene, Shot, Show};
use crate::geometry::Body;
use crate::input::ron_file::{self, quoted};
use crate::input::{Problem, Problems, Source, nearest};
use crate::journal::chart::Chart;
use crate::journal::job::{Job, MountedJob};
use crate::journal::timeline::{SnapshotPair, Timeline};
use crate::view::camera::Lens;
use crate::view::stage::{Hit, Stage};
use crate::view::viewpoints::{VIEWPOINTS, Viewpoint};

pub const LONGEST_SHOT: f64 = 3600.0;
const MOST_SHOTS: usize = 1000;
/// How many places a following camera's track passes through.
const TRACK: usize = 48;

/// An engine with its stage.
pub struct StagedRun {
    pub job: Job,
    pub timeline: Timeline,
    pub stage: Stage,
    pub label: String,
}

impl StagedRun {
    pub fn new(job: Job) -> Result<Self, Problems> {
        Ok(Self::of(job.mount_for_view()?, job))
    }

    pub fn of(mounted: MountedJob, job: Job) -> Self {
        Self { stage: Stage::new(&mounted.machine.plan), timeline: Timeline::new(mounted), job, label: String::new() }
    }

    /// The first solid under a pixel.
    pub fn pick(&self, pair: &SnapshotPair, lens: &Lens, pixel: DVec2) -> Option<Hit> {
        self.stage.pick(pair, lens.eye.position(), lens.ray(pixel))
    }
}

/// What one engine does in one shot.
pub struct EngineInShot {
    pub run: usize,
    pub labelled: bool,
    pub start: ShotStart,
    pub end: u64,
    pub viewpoint: Viewpoint,
    pub chart: Option<Chart>,
    /// For each of the shot's labels, the body that it leads to.
    pub pointed: Vec<Option<usize>>,
    pub track: Vec<DVec3>,
}

pub struct TimedShot {
    pub shot: Shot,
    pub start: f64,
    pub seconds: f64,
    pub title: String,
    pub caption: String,
    pub engines: Vec<EngineInShot>,
}

pub struct Script {
    pub runs: Vec<StagedRun>,
    pub shots: Vec<TimedShot>,
    /// About the scene and its decks.
    pub warnings: Vec<Problem>,
}

/// A problem, with the word in the shot that is at fault.
type ShotProblem = (String, Problem);

impl Script {
    /// `amend` applies whatever overrides the scene.
    pub fn read(source: &Source, amend: impl Fn(Job) -> Result<Job, Problem>) -> Result<Self, Problems> {
        let scene = Scene::read(source)?;
        let first = scene.engine.job(None, source)?;
        let second = scene
            .beside
            .as_ref()
            .map(|beside| beside.job(Some(&first), source).map(|job| (job, beside, "beside")))
            .transpose()?;
        let (mut runs, mut amended) = (Vec::new(), false);
        for (written, spec, field) in [(first, &scene.engine, "engine")].into_iter().chain(second) {
            let job = amend(written.clone())?;
            amended |= job != written;
            let place = |problem: Problem| {
                if problem.place().is_some() || amended { problem } else { ron_file::blame(source, &[field], problem) }
            };
            let run = StagedRun::new(job).map_err(|problems| Problems(problems.0.into_iter().map(place).collect()))?;
            runs.push(StagedRun { label: spec.label.clone(), ..run });
        }
        Self::rehearse(runs, scene.shots, amended, source)
    }

    /// A short film of any job.
    pub fn of_job(job: Job) -> Result<Self, Problems> {
        let run = StagedRun::new(job)?;
        let title = run.timeline.engine().deck().title().replace('{', "{{").replace('}', "}}");
        let shot = |view: &str, seconds, camera, to| Shot {
            view: Some(view.into()),
            seconds,
            camera,
            to,
            enter: Entrance::Glide,
            ..Shot::default()
        };
        let readouts = vec!["card".into(), "total time".into()];
        let mut shots = vec![
            Shot { caption: title, ..shot("engine", 4.0, Move::Orbit(-14.0), vec![Moment::Cycles(2)]) },
            Shot {
                readouts: readouts.clone(),
                tint: true,
                ..shot("mill", 6.0, Move::Orbit(14.0), vec![Moment::Cycles(4)])
            },
            Shot { readouts, pause: (0.0, 1.5), ..shot("printer", 6.0, Move::Hold, vec![Moment::Ticks(3_000_000)]) },
        ];
        shots.retain(|shot| shot.view.as_ref().is_some_and(|view| run.stage.viewpoint(view, None).is_some()));
        Self::rehearse(vec![run], shots, true, &Source::new("the usual scene", ""))
    }

    /// `lenient` lets a label lapse if its part is not on the machine that the user asked for.
    pub fn rehearse(runs: Vec<StagedRun>, shots: Vec<Shot>, lenient: bool, source: &Source) -> Result<Self, Problems> {
        if !(1..=MOST_SHOTS).contains(&shots.len()) {
            return Err(ron_file::blame(source, &["shots"], Problem::new("a scene needs from 1 to 1,000 shots")).into());
        }
        let mut warnings: Vec<Problem> = source.guess_warning(|_| true).into_iter().collect();
        for warning in runs.iter().flat_map(|run| run.timeline.mounted.deck.warnings()) {
            warnings.extend((!warnings.contains(warning)).then(|| warning.clone()));
        }
        let mut script = Self { runs, shots: Vec::new(), warnings };
        let mut problems = Vec::new();
        for (index, shot) in shots.into_iter().enumerate() {
            match script.take(shot, lenient) {
                Ok(take) => script.shots.push(take),
                Err((word, problem)) => {
                    let stops = problem.cause().contains("never happens");
                    problems.push(ron_file::blame_item(source, "shots", index, &word, problem));
                    // The shots after it would be looking from the wrong place.
                    if stops {
                        break;
                    }
                }
            }
        }
        Problems::or(problems, script)
    }

    pub fn seconds(&self) -> f64 {
        self.shots.last().map_or(0.0, |take| take.start + take.seconds)
    }

    pub fn frames(&self, fps: u32) -> u64 {
        ((self.seconds() * f64::from(fps)).round() as u64).max(1)
    }

    /// Speeds the whole film up or slows it down.
    pub fn stretch_to(&mut self, seconds: f64) {
        let factor = seconds / self.seconds();
        for take in &mut self.shots {
            (take.start, take.seconds) = (take.start * factor, take.seconds * factor);
        }
    }

    fn take(&mut self, shot: Shot, lenient: bool) -> Result<TimedShot, ShotProblem> {
        check_numbers(&shot)?;
        let mut engines =
            (0..self.runs.len()).map(|run| self.turn(run, &shot, lenient)).collect::<Result<Vec<_>, _>>()?;
        let mut fill = |field: &str, text: &str| {
            let read = |name: &str| {
                let (turn, name) = name
                    .strip_prefix("beside ")
                    .filter(|_| engines.len() > 1)
                    .map_or((&engines[0], name), |name| (&engines[1], name));
                let (tick, name) =
                    name.strip_suffix(" before").map_or((turn.end, name), |name| (turn.start.tick, name));
                let timeline = &mut self.runs[turn.run].timeline;
                timeline.seek(tick);
                captions::reading(name, timeline, turn.start)
            };
            captions::fill(text, read).map_err(|problem| (field.to_owned(), problem))
        };
        let (title, caption) = (fill("title", &shot.title)?, fill("caption", &shot.caption)?);
        engines.iter().for_each(|turn| self.runs[turn.run].timeline.seek(turn.end));
        engines.retain(|turn| [[Show::First, Show::Both], [Show::Second, Show::Both]][turn.run].contains(&shot.show));
        if engines.is_empty() {
            return Err((
                "show".into(),
                Problem::new("there is no second engine to show").hint("describe one with `beside`"),
            ));
        }
        Ok(TimedShot { start: self.seconds(), seconds: shot.seconds, shot, title, caption, engines })
    }

    fn turn(&mut self, run: usize, shot: &Shot, lenient: bool) -> Result<EngineInShot, ShotProblem> {
        let StagedRun { timeline, stage, label, .. } = &mut self.runs[run];
        let labelled = !label.is_empty();
        let unknown = |noun: &str, name: &str, hint: String| {
            (quoted(name), Problem::new(format!("there is no {noun} `{name}`")).hint(hint))
        };
        let assemblies = stage.assemblies();
        let is_a_part = |name: &String| stage.bodies.bodies.iter().any(|body| body.describe(&stage.plan).0 == *name);
        if let Some(name) = shot.isolate.iter().find(|name| !assemblies.contains(&name.as_str()) && !is_a_part(name)) {
            return Err(unknown("assembly", name, nearest(name, &assemblies)));
        }
        let view = shot.view.as_deref().unwrap_or("engine");
        let viewpoint = stage.viewpoint(view, shot.cages).ok_or_else(|| match stage.viewpoint(view, None) {
            Some(_) => ("cages".into(), Problem::new(format!("`{view}` has nothing in those cages"))),
            None => unknown(
                "viewpoint",
                view,
                nearest(view, VIEWPOINTS.iter().chain(&assemblies).filter(|name| **name != view)),
            ),
        })?;
        let mut pointed = Vec::new();
        for label in &shot.labels {
            let names = stage.bodies.bodies.iter().map(|body| body.describe(&stage.plan).0);
            let is_it = |(name, body): &(String, &Body)| *name == label.part && body.copy(label.cage).is_some();
            let found = names.clone().zip(&stage.bodies.bodies).find(is_it).map(|(_, body)| body.index);
            if found.is_none() && !lenient {
                return Err(unknown(
                    &format!("part in cage {} called", label.cage),
                    &label.part,
                    nearest(&label.part, names),
                ));
            }
            pointed.push(found);
        }
        for name in &shot.readouts {
            captions::reading(name, timeline, ShotStart::default()).map_err(|problem| (quoted(name), problem))?;
        }

        let reach = |timeline: &mut Timeline, moments: &[Moment]| {
            moments.iter().try_for_each(|moment| moment.reach(timeline).map_err(|problem| (moment.word(), problem)))
        };
        reach(timeline, &shot.from)?;
        let start = ShotStart::of(timeline);
        reach(timeline, &shot.to)?;
        let end = timeline.tick();
        let chart = (shot.chart && !stage.plan.floor.carriages.is_empty()).then(|| {
            timeline.seek(start.tick);
            Chart::of(timeline, 0)
        });
        let mut last = viewpoint.subject.iter().sum::<DVec3>() / viewpoint.subject.len() as f64;
        let track = (0..=TRACK).filter(|_| shot.camera == Move::Follow).map(|step| {
            let time = start.tick as f64 + (end as f64 - start.tick as f64) * step as f64 / TRACK as f64;
            last = stage.action(&timeline.pair(time.round()).after).unwrap_or(last);
            last
        });
        Ok(EngineInShot { track: track.collect(), run, labelled, start, end, viewpoint, chart, pointed })
    }
}

fn check_numbers(shot: &Shot) -> Result<(), ShotProblem> {
    let (moved, swung) = match shot.camera {
        Move::Dolly(factor) => (factor, 0.0),
        Move::Orbit(degrees) => (1.0, degrees),
        _ => (1.0, 0.0),
    };
    let mut limits = vec![
        ("seconds", shot.seconds, 0.01, LONGEST_SHOT),
        ("zoom", shot.zoom.unwrap_or(1.0), 0.05, 20.0),
        ("Dolly", moved, 0.05, 20.0),
        ("Orbit", swung, -3600.0, 3600.0),
        ("turn", shot.turn, -360.0, 360.0),
        ("tilt", shot.tilt, -90.0, 90.0),
        ("explode", shot.explode, 0.0, 1.0),
        ("pause", shot.pause.0, 0.0, shot.seconds),
        ("pause", shot.pause.1, 0.0, shot.seconds - shot.pause.0),
    ];
    limits.extend(
        shot.part.into_iter().flat_map(|(first, last)| [("part", first, 0.0, 1.0), ("part", last, first, 1.0)]),
    );
    let runs = [("cages", shot.cages), ("cut", shot.cut)];
    limits.extend(
        runs.into_iter().filter_map(|(field, run)| run.map(|(first, last)| (field, last as f64, first as f64, 1000.0))),
    );
    let eye = shot.eye.iter().flat_map(|eye| eye.target.into_iter().chain([eye.bearing, eye.tilt, eye.distance]));
    limits.extend(eye.map(|number| ("eye", number, -1e5, 1e5)));
    match limits.into_iter().find(|(_, value, least, most)| !(*least..=*most).contains(value)) {
        Some((field, value, least, most)) => {
            Err((field.into(), Problem::new(format!("`{field}` must be from {least} to {most}, not {value}"))))
        }
        None => Ok(()),
    }
}
