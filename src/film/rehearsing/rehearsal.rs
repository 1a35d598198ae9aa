//! Going through a scene shot by shot with real engines, to make a script of it.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::script::{EngineInShot, Script, StagedRun, TimedShot};
use super::{captions, name_lookup, named_files, omissions};
use crate::deck::program::replacing::row_in;
use crate::film::audio::clip::Clip;
use crate::film::written::camera_moves::Move;
use crate::film::written::caption_style::CaptionStyle;
use crate::film::written::engine_spec::EngineSpec;
use crate::film::written::moments::Moment;
use crate::film::written::passage::{Passage, word_for};
use crate::film::written::scene::{Entrance, Retyping, Scene, Shot, Show};
use crate::film::written::timing::{self, ShotProblem};
use crate::input::ron_file::{self, quoted};
use crate::input::{AssetKind, Problem, Problems, Source, nearest};
use crate::journal::job::Job;
use crate::plan::Plan;
use crate::platform::clock::Deadline;
use crate::platform::slices::{pause, sliced};
use crate::platform::threads::Task;
use crate::view::filter::Rest;
use crate::view::overlay::NamedFont;
use crate::view::stage::models;

const MOST_SHOTS: usize = 1000;
const MOST_ENGINES: usize = 16;
const CHOICES: std::ops::RangeInclusive<usize> = 2..=5;

/// Applies whatever overrides the scene.
type Amend<'a> = &'a (dyn Fn(Job) -> Result<Job, Problem> + Sync);
pub type SharedAmend = Arc<dyn Fn(Job) -> Result<Job, Problem> + Send + Sync>;

struct Rehearsal<'a> {
    script: Script,
    amend: Amend<'a>,
    /// In version 1, brackets are only text.
    has_words: bool,
    /// Gives a job its engine and its metal.
    stage: fn(Job) -> Result<StagedRun, Problems>,
    font: Option<NamedFont>,
    captions: CaptionStyle,
    /// The scene's own engine as it is written, which later ones are like.
    pattern: Option<Job>,
    /// The engines of the present shot, by their places among the runs.
    present: Vec<usize>,
    /// Whether the machine may not be the one that the scene was written for.
    lenient: bool,
    /// The shots to come, each with its place in the scene, and the one before them.
    waiting: VecDeque<(usize, Shot)>,
    last: Shot,
    problems: Vec<Problem>,
}

impl Script {
    /// `amend` applies whatever overrides the scene.
    pub fn read(source: &Source, amend: impl Fn(Job) -> Result<Job, Problem> + Sync) -> Result<Self, Problems> {
        Rehearsal::of_scene(source, &amend)?.finish()
    }

    /// The same, without holding the window.
    pub fn read_meanwhile(source: Source, amend: SharedAmend) -> Task<Result<Self, Problems>> {
        Task::start(sliced(Self::read_in_slices(source, amend)))
    }

    pub async fn read_in_slices(source: Source, amend: SharedAmend) -> Result<Self, Problems> {
        /// Of rehearsing, between two chances to give way.
        const SLICE: Duration = Duration::from_millis(4);
        for plan in plans_of(&source, &*amend) {
            models::build(plan).await;
        }
        let mut rehearsal = Rehearsal::of_scene(&source, &*amend)?;
        while !rehearsal.waiting.is_empty() {
            pause().await;
            rehearsal.go_on(Deadline::after(SLICE));
        }
        rehearsal.finish()
    }

    /// A built-in lesson that shows nothing but parts of the axes, without the time that it takes to build the rest.
    pub fn of_wheels_alone(source: &Source, amend: Amend) -> Option<Self> {
        AssetKind::Lessons.get(&source.name).filter(|built_in| built_in.text == source.text)?;
        let shots = Scene::read(source).ok()?.shots;
        let is_bare = |shot: &Shot| {
            let shows_more = shot.rest != Rest::Hidden || shot.linkage || shot.visitor || shot.follow;
            // An assembly's name has no `of`, and it may have parts under the bed.
            let are_parts = shot.isolate.iter().all(|name| name.contains(" of "));
            !shows_more && are_parts && (shot.same || !shot.isolate.is_empty())
        };
        if !shots.iter().all(is_bare) {
            return None;
        }
        let rehearsal = Rehearsal::of_scene_on(source, amend, StagedRun::of_wheels_alone).ok()?;
        // With a flag laid over it, a part that is missing would not be noticed.
        if rehearsal.lenient { None } else { rehearsal.finish().ok() }
    }

    /// The scene's first job, if any of its machines must search for its routes.
    pub fn first_job_if_slow(source: &Source, amend: Amend) -> Option<Job> {
        let is_slow = plans_of(source, amend).any(|plan| !models::is_quick(&plan));
        let first = jobs_of(source)?.swap_remove(0);
        amend(first).ok().filter(|_| is_slow)
    }

    /// A short film of any job.
    pub fn of_job(job: Job) -> Result<Self, Problems> {
        let run = StagedRun::new(job)?;
        let title = run.timeline.engine().deck().title().replace('{', "{{").replace('}', "}}");
        let title = title.replace('[', "[[").replace(']', "]]");
        let shot = |view: &str, seconds, camera, to| Shot {
            view: Some(view.into()),
            seconds: Some(seconds),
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
        Self::rehearse(run, shots, &Source::new("the usual scene", ""))
    }

    /// Shots that were not written for this engine in particular.
    pub fn rehearse(run: StagedRun, shots: Vec<Shot>, source: &Source) -> Result<Self, Problems> {
        let pattern = Some(run.job.clone());
        let script = Self { runs: vec![run], ..Self::of(source.clone()) };
        Rehearsal { pattern, present: vec![0], lenient: true, ..Rehearsal::new(script, shots, &Ok)? }.finish()
    }
}

/// Of the machines that a scene will ask for. Whatever is wrong with it is left for the rehearsal to say.
fn plans_of<'a>(source: &Source, amend: Amend<'a>) -> impl Iterator<Item = Arc<Plan>> + use<'a> {
    let jobs = jobs_of(source).unwrap_or_default().into_iter().take(MOST_ENGINES);
    jobs.filter_map(|job| Some(amend(job).ok()?.mount_for_view().ok()?.machine.plan))
}

fn jobs_of(source: &Source) -> Option<Vec<Job>> {
    let scene = Scene::read(source).ok()?;
    let pattern = scene.engine.job(None, source).ok()?;
    let mut jobs = vec![pattern.clone()];
    if let Some(beside) = &scene.beside {
        jobs.push(beside.job(Some(&pattern), source).ok()?);
    }
    for shot in scene.shots.iter().filter(|shot| shot.engine.is_some() || shot.beside.is_some()).take(MOST_ENGINES) {
        let first = shot.engine.clone().unwrap_or_default().job(Some(&pattern), source).ok()?;
        if let Some(beside) = &shot.beside {
            jobs.push(beside.job(Some(&first), source).ok()?);
        }
        jobs.push(first);
    }
    Some(jobs)
}

impl<'a> Rehearsal<'a> {
    fn new(script: Script, shots: Vec<Shot>, amend: Amend<'a>) -> Result<Self, Problem> {
        if !(1..=MOST_SHOTS).contains(&shots.len()) {
            return Err(ron_file::blame(
                &script.source,
                &["shots"],
                Problem::new("a scene needs from 1 to 1,000 shots"),
            ));
        }
        let waiting = shots.into_iter().enumerate().collect();
        Ok(Self {
            script,
            amend,
            has_words: true,
            stage: StagedRun::new,
            font: None,
            captions: CaptionStyle::default(),
            pattern: None,
            present: Vec::new(),
            lenient: false,
            waiting,
            last: Shot::default(),
            problems: Vec::new(),
        })
    }

    fn of_scene(source: &Source, amend: Amend<'a>) -> Result<Self, Problems> {
        Self::of_scene_on(source, amend, StagedRun::new)
    }

    fn of_scene_on(
        source: &Source,
        amend: Amend<'a>,
        stage: fn(Job) -> Result<StagedRun, Problems>,
    ) -> Result<Self, Problems> {
        let Scene { version, title, lesson, engine, beside, words, music, font, captions, shots, .. } =
            Scene::read(source)?;
        let script = Script { title, is_lesson: lesson, words, ..Script::of(source.clone()) };
        let mut rehearsal = Self { has_words: version > 1, stage, captions, ..Self::new(script, shots, amend)? };
        timing::check_captions(captions)
            .map_err(|(word, problem)| ron_file::blame(source, &["captions", &word], problem))?;
        if let Some(file) = font {
            let blame = |problem| ron_file::blame(source, &["font", &quoted(&file.to_string_lossy())], problem);
            rehearsal.font = Some(named_files::font(source, &file).map_err(blame)?);
        }
        if let Some(file) = music {
            let blame = |problem| ron_file::blame(source, &["music", &quoted(&file.to_string_lossy())], problem);
            match named_files::sound(source, &file) {
                Ok(music) => rehearsal.script.music = Some(music),
                Err(problem) => rehearsal.problems.push(blame(problem)),
            }
        }
        rehearsal.engage(&engine, beside.as_ref(), |field, problem| ron_file::blame(source, &[field], problem))?;
        Ok(rehearsal)
    }

    /// Starts the engines for the shots to come. `blame` places a problem at a field.
    fn engage(
        &mut self,
        engine: &EngineSpec,
        beside: Option<&EngineSpec>,
        blame: impl Fn(&str, Problem) -> Problem,
    ) -> Result<(), Problems> {
        let first = engine.job(self.pattern.as_ref(), &self.script.source)?;
        let second = beside
            .map(|beside| beside.job(Some(&first), &self.script.source).map(|job| (job, beside, "beside")))
            .transpose()?;
        self.pattern.get_or_insert_with(|| first.clone());
        self.present.clear();
        for (written, spec, field) in [(first, engine, "engine")].into_iter().chain(second) {
            if self.script.runs.len() == MOST_ENGINES {
                return Err(
                    blame(field, Problem::new(format!("a scene can have at most {MOST_ENGINES} engines"))).into()
                );
            }
            let job = (self.amend)(written.clone())?;
            self.lenient |= job != written;
            let place = |problem: Problem| {
                if problem.place().is_some() || self.lenient { problem } else { blame(field, problem) }
            };
            let run = (self.stage)(job).map_err(|problems| Problems(problems.0.into_iter().map(place).collect()))?;
            self.present.push(self.script.runs.len());
            self.script.runs.push(StagedRun { label: spec.label.clone(), ..run });
        }
        Ok(())
    }

    /// Goes through shots until the deadline, or until none is left.
    fn go_on(&mut self, deadline: Deadline) {
        while !deadline.has_passed()
            && let Some((index, shot)) = self.waiting.pop_front()
        {
            if deadline != Deadline::NEVER && self.scout(&shot, deadline) {
                self.waiting.push_front((index, shot));
            } else if let Err(problems) = self.add(index, shot) {
                // The shots after it would be looking from the wrong place.
                self.problems.extend(problems.0);
                self.waiting.clear();
            }
        }
    }

    /// Plays ahead for a shot that leaps a long way, so that the leap is quick. Returns whether there was any to play.
    fn scout(&mut self, shot: &Shot, deadline: Deadline) -> bool {
        let distance: u64 = shot.from.iter().chain(&shot.to).map(Moment::distance).sum();
        self.present.iter().filter(|_| shot.engine.is_none()).any(|&run| {
            let timeline = &mut self.script.runs[run].timeline;
            timeline.end().is_none() && timeline.furthest() < timeline.tick() + distance && timeline.scout(deadline)
        })
    }

    /// An error is a problem after which the scene cannot go on.
    fn add(&mut self, index: usize, shot: Shot) -> Result<(), Problems> {
        let source = self.script.source.clone();
        let blame = |word: &str, problem| ron_file::blame_item(&source, "shots", index, word, problem);
        let mut shot = if shot.same { shot.following(&self.last) } else { shot };
        shot.captions = shot.captions.or(self.captions);
        let last = std::mem::replace(&mut self.last, shot.clone());
        if shot.engine.is_some() || shot.beside.is_some() {
            self.engage(&shot.engine.clone().unwrap_or_default(), shot.beside.as_ref(), blame)?;
        }
        if shot.ask.is_some() && self.waiting.is_empty() {
            let problem = Problem::new("a question needs a shot after it, in which the engine settles it");
            self.problems.push(blame("ask", problem));
        }
        if shot.retype.is_some() && (self.waiting.is_empty() || shot.ask.is_some()) {
            let problem = Problem::new("a shot with `retype` needs another after it, and cannot also `ask`");
            self.problems.push(blame("retype", problem));
        }
        match self.take(shot) {
            Ok(mut timed) => {
                let unsettled = |problem| ron_file::blame_item(&source, "shots", index - 1, "choices", problem);
                let answer =
                    self.settle(&last, &timed.engines[0]).map_err(|problem| self.problems.push(unsettled(problem)));
                timed.answer = answer.ok().flatten();
                match self.judge_the_row(&last, &timed) {
                    Ok(found) => timed.found = found,
                    Err(problem) => {
                        self.problems.push(ron_file::blame_item(&source, "shots", index - 1, "retype", problem))
                    }
                }
                self.script.shots.push(timed);
            }
            Err((word, problem)) if problem.cause().contains("never happens") => {
                return Err(blame(&word, problem).into());
            }
            Err((word, problem)) => {
                self.problems.push(blame(&word, problem));
                self.last.ask = None;
                self.last.retype = None;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Script, Problems> {
        self.go_on(Deadline::NEVER);
        self.problems.extend(self.unknown_parts());
        let mut script = self.script;
        script.warnings.extend(script.source.guess_warning(|_| true));
        for warning in script.runs.iter().flat_map(|run| run.timeline.mounted.deck.warnings()) {
            if !script.warnings.contains(warning) {
                script.warnings.push(warning.clone());
            }
        }
        if self.problems.is_empty() {
            let omissions = omissions::of(&mut script);
            script.warnings.extend(omissions);
        }
        Problems::or(self.problems, script)
    }

    /// Of the parts that the words stand for, those that none of the engines has.
    fn unknown_parts(&self) -> Vec<Problem> {
        let Script { words, runs, .. } = &self.script;
        let is_known = |name: &str| runs.iter().any(|run| !run.stage.names().part_or_assembly(name).is_empty());
        let unknown = |name: &String| {
            let problem = Problem::new(format!("there is no part or assembly `{name}`"));
            ron_file::blame(
                &self.script.source,
                &["words", &quoted(name)],
                problem.hint(nearest(name, runs[0].stage.names().all())),
            )
        };
        words.iter().flat_map(|word| &word.parts).filter(|name| !self.lenient && !is_known(name)).map(unknown).collect()
    }

    /// Which choice the engine bears out, if the last shot asked a question.
    fn settle(&mut self, last: &Shot, in_shot: &EngineInShot) -> Result<Option<usize>, Problem> {
        let Some(question) = &last.ask else { return Ok(None) };
        if !CHOICES.contains(&question.choices.len()) {
            return Err(Problem::new("a question needs from 2 to 5 choices"));
        }
        let found = captions::reading(&question.reading, &self.script.runs[in_shot.run].timeline, in_shot.start)?;
        match question.choices.iter().position(|choice| choice.replace('-', "−") == found) {
            None if !self.lenient => {
                Err(Problem::new(format!("the engine's answer is `{found}`, which is not among the choices")))
            }
            answer => Ok(answer),
        }
    }

    /// What the engine has made of a row, if the last shot had one typed.
    fn judge_the_row(&self, last: &Shot, timed: &TimedShot) -> Result<Option<String>, Problem> {
        let Some(Retyping { row, reading, wanted }) = &last.retype else { return Ok(None) };
        let mut rows = timed.shot.engine.iter().flat_map(|engine| &engine.rows);
        if !rows.any(|own| row_in(own, row).is_some()) {
            return Err(Problem::new(format!("the next shot does not give row {row} as it should be"))
                .hint(format!("write `engine: (rows: [\"{row}. …\"])` there")));
        }
        let in_shot = &timed.engines[0];
        let found = captions::reading(reading, &self.script.runs[in_shot.run].timeline, in_shot.start)?;
        if found != wanted.replace('-', "−") && !self.lenient {
            return Err(Problem::new(format!("the next shot's own row gives `{found}`, which is not what is wanted")));
        }
        Ok(Some(found))
    }

    fn take(&mut self, shot: Shot) -> Result<TimedShot, ShotProblem> {
        timing::check_numbers(&shot)?;
        let Script { runs, source, .. } = &mut self.script;
        let cast = |&run: &usize| name_lookup::cast(runs, run, &shot, source, self.lenient);
        let mut engines = self.present.iter().map(cast).collect::<Result<Vec<_>, _>>()?;
        let (title, _) = self.fill("title", Passage::plain(&shot.title), &engines)?;
        let (caption, predicted) = self.fill("caption", self.parse("caption", &shot.caption)?, &engines)?;
        let (then, _) = self.fill("then", self.parse("then", &shot.then)?, &engines)?;

        let voice = shot.voice.as_deref().map(|file| named_files::sound(&self.script.source, file));
        let Script { runs, words, shots, .. } = &mut self.script;
        for in_shot in &engines {
            runs[in_shot.run].timeline.seek(in_shot.end);
        }
        let mut places = [Show::First, Show::Second].into_iter();
        engines.retain(|_| [places.next(), Some(Show::Both)].contains(&Some(shot.show)));
        if engines.is_empty() {
            return Err((
                "show".into(),
                Problem::new("there is no second engine to show").hint("describe one with `beside`"),
            ));
        }
        let labelled = shot.labels.iter().filter_map(|label| word_for(&label.text, words));
        let mut used: Vec<usize> = caption.words().chain(then.words()).chain(labelled).collect();
        let earlier = shots.last().into_iter().flat_map(|last| &last.words);
        used.extend(earlier.filter(|&&word| words[word].keep));
        used.sort_unstable();
        used.dedup();
        for in_shot in &mut engines {
            in_shot.painted = used
                .iter()
                .flat_map(|&word| name_lookup::paint(&runs[in_shot.run].stage, word, &words[word]))
                .collect();
        }

        let title = title.text();
        let letters = |text: &str| text.chars().count();
        let voice = voice.transpose().map_err(|problem| ("voice".into(), problem))?;
        let letters = [letters(&title) + letters(&caption.text()), letters(&then.text())];
        let (seconds, pause) = timing::length(&shot, letters, voice.as_ref().map(Clip::seconds))?;
        let start = self.script.seconds();
        let predicted = predicted.filter(|_| self.has_words);
        Ok(TimedShot {
            start,
            seconds,
            natural: seconds,
            pause,
            shot,
            font: self.font,
            title,
            caption,
            then,
            voice,
            predicted,
            answer: None,
            found: None,
            words: used,
            engines,
        })
    }

    fn parse(&self, field: &str, text: &str) -> Result<Passage, ShotProblem> {
        if self.has_words {
            Passage::parse(text, &self.script.words).map_err(|problem| (field.to_owned(), problem))
        } else {
            Ok(Passage::plain(text))
        }
    }

    /// Puts in the readings. Returns too the name of any that was different when the shot began.
    fn fill(
        &mut self,
        field: &str,
        mut passage: Passage,
        engines: &[EngineInShot],
    ) -> Result<(Passage, Option<String>), ShotProblem> {
        let mut changing = None;
        let mut read = |whole: &str| {
            let beside = whole.strip_prefix("beside ").zip(engines.get(1));
            let (name, in_shot) = beside.unwrap_or((whole, &engines[0]));
            let (tick, name) =
                name.strip_suffix(" before").map_or((in_shot.end, name), |name| (in_shot.start.tick, name));
            let timeline = &mut self.script.runs[in_shot.run].timeline;
            let [first, last] = [in_shot.start.tick, tick].map(|tick| {
                timeline.seek(tick);
                captions::reading(name, timeline, in_shot.start)
            });
            if first != last {
                changing = Some(whole.to_owned());
            }
            last
        };
        for phrase in &mut passage.0 {
            phrase.text = captions::fill(&phrase.text, &mut read).map_err(|problem| (field.to_owned(), problem))?;
        }
        Ok((passage, changing))
    }
}
