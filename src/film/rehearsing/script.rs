//! A scene that has been checked against a real run, with every event and name found.

use glam::{DVec2, DVec3};

use super::captions::ShotStart;
use super::followed::WorkInShot;
use super::lit_parts::LitParts;
use super::panel::ShotPanel;
use crate::deck::program::replacing::row_in;
use crate::film::audio::clip::Clip;
use crate::film::output::frame_rate::FrameRate;
use crate::film::picture::swerves::Swerves;
use crate::film::written::passage::Passage;
use crate::film::written::scene::{Shot, Word};
use crate::film::written::timing;
use crate::geometry::BodyId;
use crate::input::ron_file::blame_item;
use crate::input::{Problem, Problems, Source};
use crate::journal::job::{Job, MountedJob, Work};
use crate::journal::seeking::timeline::{SnapshotPair, Timeline};
use crate::journal::working::WorkingReader;
use crate::view::camera::Lens;
use crate::view::filter::Paint;
use crate::view::overlay::{NamedFont, Typeface};
use crate::view::stage::{Hit, NamedPart, Stage};
use crate::view::viewpoints::Viewpoint;

/// An engine with its stage.
pub struct StagedRun {
    pub job: Job,
    pub timeline: Timeline,
    pub stage: Stage,
    pub label: String,
    pub working: WorkingReader,
}

impl StagedRun {
    pub fn new(job: Job) -> Result<Self, Problems> {
        Ok(Self::of(job.mount_for_view()?, job))
    }

    /// For a window that is about to open, and will build whatever its stage lacks.
    pub async fn at_once(job: Job) -> Result<Self, Problems> {
        let mounted = job.mount_for_view()?;
        Ok(Self::on(Stage::at_once(&mounted.machine.plan).await, mounted, job))
    }

    /// For a window that opens on something else, and may never show it.
    pub fn of_wheels_alone(job: Job) -> Result<Self, Problems> {
        let mounted = job.mount_for_view()?;
        Ok(Self::on(Stage::of_wheels_alone(&mounted.machine.plan), mounted, job))
    }

    pub fn of(mounted: MountedJob, job: Job) -> Self {
        Self::on(Stage::new(&mounted.machine.plan), mounted, job)
    }

    /// The same job from its start, on as much of the machine.
    pub fn afresh(&self) -> Self {
        Self::on(self.stage.afresh(), self.timeline.mounted.clone(), self.job.clone())
    }

    fn on(stage: Stage, mounted: MountedJob, job: Job) -> Self {
        Self { stage, timeline: Timeline::new(mounted), job, label: String::new(), working: WorkingReader::default() }
    }

    /// The first solid under a pixel.
    pub fn pick(&self, pair: &SnapshotPair, lens: &Lens, pixel: DVec2) -> Option<Hit> {
        self.stage.pick(pair, lens.eye.position(), lens.ray(pixel))
    }
}

/// The colour that one of the scene's words lays on a body.
pub struct WordPaint {
    pub word: usize,
    pub body: BodyId,
    pub paint: Paint,
}

/// What one engine does in one shot.
pub struct EngineInShot {
    pub run: usize,
    pub labelled: bool,
    pub start: ShotStart,
    pub end: u64,
    /// One for each of the shot's stops.
    pub viewpoints: Vec<Viewpoint>,
    /// The corners of the visitor, if the camera is to keep her whole.
    pub visitor: Vec<DVec3>,
    pub lit: LitParts,
    /// The height of its floor.
    pub ground: f64,
    pub panel: Option<ShotPanel>,
    /// For each of the shot's labels, the part that it leads to, and which copy of it.
    pub pointed: Vec<Option<(NamedPart, usize)>>,
    pub painted: Vec<WordPaint>,
    pub track: Vec<DVec3>,
    pub selected: Option<Hit>,
    pub followed: Option<WorkInShot>,
}

impl EngineInShot {
    /// The tick after which its operation is looked for. A shot that moves is about what is to come.
    pub fn since(&self) -> u64 {
        if self.end > self.start.tick { self.start.tick } else { 0 }
    }
}

pub struct TimedShot {
    pub shot: Shot,
    pub font: Option<NamedFont>,
    pub start: f64,
    pub seconds: f64,
    /// Its seconds and its pauses before the film was stretched.
    pub natural: f64,
    pub pause: (f64, f64),
    pub title: String,
    pub caption: Passage,
    pub then: Passage,
    pub voice: Option<Clip>,
    /// The scene's words whose parts are coloured.
    pub words: Vec<usize>,
    /// A reading in the caption that the picture has yet to reach when the shot begins.
    pub predicted: Option<String>,
    /// Which of the last shot's choices the engine has borne out.
    pub answer: Option<usize>,
    /// The reading by which the row that was typed in the last shot is judged.
    pub found: Option<String>,
    pub engines: Vec<EngineInShot>,
}

impl TimedShot {
    /// For the author's own words.
    pub fn face(&self, usual: Typeface) -> Typeface {
        self.font.map_or(usual, Typeface::Named)
    }
}

/// A row that a lesson asks to have typed.
pub struct RetypedRows<'a> {
    pub label: &'a str,
    pub table: &'a Source,
    /// As the table has it, and as the next step does.
    pub printed: &'a str,
    pub model: &'a str,
}

pub struct Script {
    pub source: Source,
    pub title: String,
    pub is_lesson: bool,
    pub words: Vec<Word>,
    pub runs: Vec<StagedRun>,
    pub shots: Vec<TimedShot>,
    pub music: Option<Clip>,
    /// About the scene and its decks.
    pub warnings: Vec<Problem>,
    pub swerves: Swerves,
}

impl Script {
    /// With nothing in it yet.
    pub(super) fn of(source: Source) -> Self {
        Self {
            source,
            title: String::new(),
            is_lesson: false,
            words: Vec::new(),
            runs: Vec::new(),
            shots: Vec::new(),
            music: None,
            warnings: Vec::new(),
            swerves: Swerves::default(),
        }
    }

    pub fn seconds(&self) -> f64 {
        self.shots.last().map_or(0.0, |timed| timed.start + timed.seconds)
    }

    /// What has come of the row that was typed in the step before, and what should have.
    pub fn row_and_wanted(&self, step: usize) -> Option<[String; 2]> {
        let retyping = self.shots[step.checked_sub(1)?].shot.retype.as_ref()?;
        Some([self.shots[step].found.clone()?, retyping.wanted.replace('-', "−")])
    }

    /// How the answer that was given in the step before compares with the engine's.
    pub fn verdict(&self, step: usize, guess: Option<usize>) -> Option<String> {
        if let Some([found, wanted]) = self.row_and_wanted(step) {
            let comparison = if found == wanted { "as it should".into() } else { format!("and should give {wanted}") };
            return Some(format!("With that row the engine gives {found}, {comparison}.").replace("….", "…"));
        }
        let question = self.shots[step.checked_sub(1)?].shot.ask.as_ref()?;
        Some(match [guess?, self.shots[step].answer?].map(|choice| &question.choices[choice]) {
            [said, found] if said == found => format!("You said {said}, and the engine agrees."),
            [said, found] => format!("You said {said}. The engine says {found}."),
        })
    }

    /// If that step asks for a row to be typed.
    pub fn rows_to_retype(&self, step: usize) -> Option<RetypedRows<'_>> {
        let timed = self.shots.get(step)?;
        let label = &timed.shot.retype.as_ref()?.row;
        let Work::Deck(table, _) = &self.runs[timed.engines[0].run].job.work else { return None };
        let next_rows = &self.shots.get(step + 1)?.shot.engine.as_ref()?.rows;
        let model = next_rows.iter().find_map(|row| row_in(row, label))?;
        Some(RetypedRows { label, table, printed: row_in(&table.text, label).unwrap_or_default(), model })
    }

    pub fn frames(&self, fps: FrameRate) -> u64 {
        ((self.seconds() * fps.per_second()).round() as u64).max(1)
    }

    /// Speeds the whole film up or slows it down. The voices keep their pace, so each must still fit its shot.
    pub fn stretch_to(&mut self, seconds: f64) -> Result<(), Problems> {
        let factor = seconds / self.seconds();
        let mut problems = Vec::new();
        for (index, timed) in self.shots.iter_mut().enumerate() {
            timed.start *= factor;
            timed.seconds *= factor;
            let misfit =
                timed.voice.as_ref().and_then(|voice| timing::check_voice(voice.seconds(), timed.seconds).err());
            let blame = |problem: Problem| {
                blame_item(&self.source, "shots", index, "voice", problem.hint("give a longer --duration"))
            };
            problems.extend(misfit.map(blame));
        }
        Problems::or(problems, ())
    }
}
