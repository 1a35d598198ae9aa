//! Where the learner has come to, and the picture of it.

use std::collections::HashSet;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::film::picture::frames::StepView;
use crate::film::rehearsing::script::{Script, TimedShot};
use crate::window::documents::loading::Cue;
use crate::window::documents::settings::Settings;
use crate::window::engine::sound::Sound;
use crate::window::presentation::ReducedMotion;
use crate::window::schedule::{Busy, FrameTime, Mode, Step};
use crate::window::ui::layout::Region;
use crate::window::ui::picture::{CurrentFrame, PictureFormat, PictureResponse};
use crate::window::ui::steering::CameraOverride;

const FLIGHT_SECONDS: f64 = 1.2;

#[derive(Resource)]
pub struct Lesson {
    pub script: Script,
    pub view: StepView,
    pub is_turning: bool,
    /// Whether the engine has been to the end of this step.
    pub has_run: bool,
    /// What the learner answered to the last step's question.
    pub guess: Option<usize>,
    pub camera: CameraOverride,
    /// The word that stays lit, since a finger cannot hover.
    pub tapped: Option<usize>,
    /// The name and the explanation of the part that was clicked.
    pub asked: Option<(String, Vec<String>)>,
    /// What the picture was last drawn of.
    drawn: Option<(StepView, CameraOverride)>,
}

/// The steps whose questions have been answered, by the lesson's title. It outlasts a `Lesson`.
#[derive(Resource, Default)]
struct Answered(HashSet<(String, usize)>);

/// What the learner asks of a lesson.
#[derive(Message, Clone, Copy)]
pub enum Learn {
    GoTo(usize),
    /// Answers the question, and has the engine settle it.
    Guess(usize),
    /// Lets the engine make the step's motion, from the start if it has made it already.
    Turn,
    Pause,
    /// Holds it so far through its motion, from 0 to 1.
    Hold(f64),
    /// Turns it there by hand.
    Crank(f64),
}

pub fn begin(world: &mut World, script: Script, cue: Cue) {
    let mut lesson = Lesson {
        script,
        view: default(),
        is_turning: false,
        has_run: false,
        guess: None,
        camera: default(),
        tapped: default(),
        asked: None,
        drawn: None,
    };
    lesson.go_to(if let Cue::Step(step) = cue { step } else { 0 }, None);
    world.insert_resource(lesson);
    world.resource_mut::<NextState<Mode>>().into_inner().set_if_neq(Mode::Learning);
}

impl Lesson {
    pub fn step(&self) -> &TimedShot {
        &self.script.shots[self.view.step]
    }

    pub fn is_at_last_step(&self) -> bool {
        self.view.step + 1 == self.script.shots.len()
    }

    pub fn title(&self) -> String {
        format!("{} · step {} of {}", self.script.title, self.view.step + 1, self.script.shots.len())
    }

    /// How the learner's answer to the last step's question compares with the engine's.
    pub fn verdict(&self) -> Option<String> {
        self.script.verdict(self.view.step, self.guess)
    }

    /// Has the engine go on to a part of its motion, and be heard.
    fn run_to(&mut self, running: f64, sound: &mut Sound) {
        let Script { shots, runs, .. } = &mut self.script;
        let timed = &shots[self.view.step];
        for turn in &timed.engines {
            let [from, to] = [self.view.running, running].map(|running| timed.time_when_run(turn, running));
            sound.hear_between(&mut runs[turn.run].timeline, from, to);
        }
        self.view.running = running;
    }

    fn go_to(&mut self, step: usize, frame: Option<&CurrentFrame>) {
        let step = step.min(self.script.shots.len() - 1);
        let leaving = frame.and_then(|frame| frame.drawings.first()).map(|drawing| (drawing.lens.eye, 0.0));
        self.has_run = self.script.shots[step].ticks() == 0.0;
        self.view = StepView { step, running: self.has_run.into(), leaving, ..default() };
        self.tapped = None;
        self.is_turning = false;
        self.guess = None;
        self.camera = CameraOverride::default();
        self.asked = None;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Learn>().init_resource::<Answered>();
    let update =
        (obey.in_set(Step::Respond), (advance, tick_when_done).chain().in_set(Step::Advance), draw.in_set(Step::Draw));
    app.add_systems(Update, update.run_if(in_state(Mode::Learning)));
    app.add_systems(EguiPrimaryContextPass, point.in_set(Region::Pointer).run_if(in_state(Mode::Learning)));
    app.add_systems(OnExit(Mode::Learning), |mut commands: Commands| commands.remove_resource::<Lesson>());
}

fn obey(
    mut requests: MessageReader<Learn>,
    mut lesson: ResMut<Lesson>,
    frame: Res<CurrentFrame>,
    is_reduced: Res<ReducedMotion>,
    mut answered: ResMut<Answered>,
    mut sound: ResMut<Sound>,
) {
    let leaving = Some(&*frame).filter(|_| !**is_reduced);
    for &request in requests.read() {
        match request {
            Learn::GoTo(step) => lesson.go_to(step, leaving),
            Learn::Guess(choice) => {
                answered.0.insert((lesson.script.title.clone(), lesson.view.step));
                let next = lesson.view.step + 1;
                lesson.go_to(next, leaving);
                lesson.guess = Some(choice);
                lesson.is_turning = true;
            }
            Learn::Turn => {
                lesson.view.running = lesson.view.running.fract();
                lesson.is_turning = true;
            }
            Learn::Pause => lesson.is_turning = false,
            Learn::Crank(running) => {
                lesson.run_to(running.clamp(0.0, 1.0), &mut sound);
                lesson.is_turning = false;
            }
            Learn::Hold(running) => {
                lesson.view.running = running.clamp(0.0, 1.0);
                lesson.is_turning = false;
            }
        }
    }
}

fn advance(mut lesson: ResMut<Lesson>, time: Res<FrameTime>, mut sound: ResMut<Sound>, mut busy: ResMut<Busy>) {
    busy.0 |= lesson.is_turning || lesson.view.leaving.is_some();
    if let Some((from, part)) = lesson.view.leaving {
        lesson.view.leaving = Some((from, part + time.seconds / FLIGHT_SECONDS)).filter(|flight| flight.1 < 1.0);
    } else if lesson.is_turning {
        let running = (lesson.view.running + time.seconds / lesson.step().moving()).min(1.0);
        lesson.run_to(running, &mut sound);
        lesson.is_turning = lesson.view.running < 1.0;
    }
    lesson.has_run |= lesson.view.running == 1.0;
}

fn tick_when_done(lesson: Res<Lesson>, answered: Res<Answered>, mut settings: ResMut<Settings>) {
    let Script { title, shots, .. } = &lesson.script;
    if !lesson.has_run || !lesson.is_at_last_step() || settings.lessons_done.contains(title) {
        return;
    }
    let mut questions = (0..shots.len()).filter(|&step| shots[step].shot.ask.is_some());
    if questions.all(|step| answered.0.contains(&(title.clone(), step))) {
        settings.lessons_done.push(title.clone());
    }
}

fn draw(mut lesson: ResMut<Lesson>, format: Res<PictureFormat>, time: Res<FrameTime>, mut frame: ResMut<CurrentFrame>) {
    let view = lesson.view;
    let camera = lesson.camera;
    if lesson.drawn != Some((view, camera)) || format.is_changed() {
        lesson.drawn = Some((view, camera));
        // A step of a few ticks is for seeing the teeth, however few frames there are.
        let fps = if lesson.is_turning && lesson.step().ticks() > 25.0 {
            time.usual_seconds.recip().round() as u32
        } else {
            60
        };
        frame.0 =
            lesson.script.step(StepView { pixels_a_point: format.pixels_a_point, ..view }, format.at(fps), camera.0);
    }
}

fn point(response: Res<PictureResponse>, frame: Res<CurrentFrame>, mut lesson: ResMut<Lesson>) {
    lesson.camera = lesson.camera.steered(&response, frame.drawings.first());
    let Some(pixel) = response.clicked_pixel() else { return };
    let Lesson { script: Script { shots, runs, .. }, view, asked, .. } = &mut *lesson;
    let timed = &shots[view.step];
    let under = timed.engines.iter().zip(&frame.drawings).find(|(_, drawing)| drawing.lens.viewport.contains(pixel));
    *asked = under.and_then(|(turn, drawing)| {
        let run = &mut runs[turn.run];
        let pair = run.timeline.pair(timed.time_when_run(turn, view.running));
        let hit = run.pick(&pair, &drawing.lens, pixel)?;
        Some((run.stage.name_at(&pair.after, hit), run.stage.explanation_at(&pair.after, hit)))
    });
}
