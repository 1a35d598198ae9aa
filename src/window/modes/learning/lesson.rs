//! Where the learner has come to, and the picture of it.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::film::frames::StepView;
use crate::film::script::{Script, TimedShot};
use crate::window::layout::Region;
use crate::window::picture::{CurrentFrame, PictureFormat, PictureResponse};
use crate::window::schedule::{Busy, FrameTime, Mode, Step};
use crate::window::settings::Settings;
use crate::window::steering::Takeover;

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
    pub camera: Takeover,
    /// The name and the explanation of the part that was clicked.
    pub asked: Option<(String, Vec<String>)>,
    /// What the picture was last drawn of.
    drawn: Option<(StepView, Takeover)>,
}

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
}

pub fn begin(world: &mut World, script: Script) {
    let (view, camera) = Default::default();
    let mut lesson =
        Lesson { script, view, is_turning: false, has_run: false, guess: None, camera, asked: None, drawn: None };
    lesson.go_to(0, None);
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

    fn go_to(&mut self, step: usize, frame: Option<&CurrentFrame>) {
        let step = step.min(self.script.shots.len() - 1);
        let leaving = frame.and_then(|frame| frame.drawings.first()).map(|drawing| (drawing.lens.eye, 0.0));
        self.has_run = self.script.shots[step].ticks() == 0.0;
        self.view = StepView { step, running: self.has_run.into(), leaving, word: None };
        self.is_turning = false;
        self.guess = None;
        self.camera = Takeover::default();
        self.asked = None;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Learn>();
    let update = (obey.in_set(Step::Respond), advance.in_set(Step::Advance), draw.in_set(Step::Draw));
    app.add_systems(Update, update.run_if(in_state(Mode::Learning)));
    app.add_systems(EguiPrimaryContextPass, point.in_set(Region::Pointer).run_if(in_state(Mode::Learning)));
    app.add_systems(OnExit(Mode::Learning), |mut commands: Commands| commands.remove_resource::<Lesson>());
}

fn obey(mut requests: MessageReader<Learn>, mut lesson: ResMut<Lesson>, frame: Res<CurrentFrame>) {
    for &request in requests.read() {
        match request {
            Learn::GoTo(step) => lesson.go_to(step, Some(&frame)),
            Learn::Guess(choice) => {
                let next = lesson.view.step + 1;
                lesson.go_to(next, Some(&frame));
                lesson.guess = Some(choice);
                lesson.is_turning = true;
            }
            Learn::Turn => {
                lesson.view.running = lesson.view.running.fract();
                lesson.is_turning = true;
            }
            Learn::Pause => lesson.is_turning = false,
            Learn::Hold(running) => {
                lesson.view.running = running.clamp(0.0, 1.0);
                lesson.is_turning = false;
            }
        }
    }
}

fn advance(mut lesson: ResMut<Lesson>, time: Res<FrameTime>, mut settings: ResMut<Settings>, mut busy: ResMut<Busy>) {
    busy.0 |= lesson.is_turning || lesson.view.leaving.is_some();
    if let Some((from, part)) = lesson.view.leaving {
        lesson.view.leaving = Some((from, part + time.seconds / FLIGHT_SECONDS)).filter(|flight| flight.1 < 1.0);
    } else if lesson.is_turning {
        lesson.view.running = (lesson.view.running + time.seconds / lesson.step().moving()).min(1.0);
        lesson.is_turning = lesson.view.running < 1.0;
    }
    lesson.has_run |= lesson.view.running == 1.0;
    if lesson.has_run && lesson.is_at_last_step() && !settings.lessons_done.contains(&lesson.script.title) {
        settings.lessons_done.push(lesson.script.title.clone());
    }
}

fn draw(mut lesson: ResMut<Lesson>, format: Res<PictureFormat>, time: Res<FrameTime>, mut frame: ResMut<CurrentFrame>) {
    let (view, camera) = (lesson.view, lesson.camera);
    if lesson.drawn.replace((view, camera)) != Some((view, camera)) || format.is_changed() {
        // A step of a few ticks is for seeing the teeth, however few frames there are.
        let fps = if lesson.is_turning && lesson.step().ticks() > 25.0 {
            time.usual_seconds.recip().round() as u32
        } else {
            60
        };
        frame.0 = lesson.script.step(view, format.at(fps), camera.0);
    }
}

fn point(response: Res<PictureResponse>, frame: Res<CurrentFrame>, mut lesson: ResMut<Lesson>) {
    lesson.camera = lesson.camera.steered(&response, frame.drawings.first().map(|drawing| drawing.lens));
    let Some(pixel) = response.clicked_pixel() else { return };
    let Lesson { script: Script { shots, runs, .. }, view, asked, .. } = &mut *lesson;
    let take = &shots[view.step];
    let under = take.engines.iter().zip(&frame.drawings).find(|(_, drawing)| drawing.lens.viewport.contains(pixel));
    *asked = under.and_then(|(turn, drawing)| {
        let run = &mut runs[turn.run];
        let pair = run.timeline.pair(take.time_when_run(turn, view.running));
        let hit = run.pick(&pair, &drawing.lens, pixel)?;
        Some((run.stage.name_at(&pair.after, hit), run.stage.explanation_at(&pair.after, hit)))
    });
}
