//! A lesson's words and controls.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Button, Key, Label, RichText, ScrollArea, Sense, Slider, Ui};

use super::lesson::{Learn, Lesson};
use crate::film::passage::Passage;
use crate::film::scene::Word;
use crate::input::{AssetKind, Source};
use crate::view::overlay::opaque;
use crate::window::crank;
use crate::window::keys::PressedKeys;
use crate::window::layout::{Region, Room};
use crate::window::loading::Loading;
use crate::window::schedule::Mode;
use crate::window::steering::Takeover;
use crate::window::theme::{CHOSEN, GOLD, IVORY, aside, button, clicked_along, colour, explain, heading};

const WIDTH: f32 = 372.0;
const TEXT: f32 = 18.0;
/// Turns of the little crank for the motion of a whole step.
const TURNS: f64 = 2.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show_page.in_set(Region::Side).run_if(in_state(Mode::Learning)));
}

/// What the large button does.
enum WayOn {
    Ask(&'static str, Learn),
    /// A question waits for its answer.
    Choose,
    NextLesson(Source),
    Home,
}

fn way_on(lesson: &Lesson) -> WayOn {
    match () {
        _ if lesson.is_turning => WayOn::Ask("Pause", Learn::Pause),
        _ if !lesson.has_run => WayOn::Ask("Turn the crank", Learn::Turn),
        _ if lesson.step().shot.ask.is_some() => WayOn::Choose,
        _ if !lesson.is_at_last_step() => WayOn::Ask("Next", Learn::GoTo(lesson.view.step + 1)),
        _ => {
            let mut later = AssetKind::Lessons.sources().skip_while(|source| source.title() != lesson.script.title);
            later.nth(1).map_or(WayOn::Home, WayOn::NextLesson)
        }
    }
}

fn show_page(
    mut room: ResMut<Room>,
    keys: Res<PressedKeys>,
    mut lesson: ResMut<Lesson>,
    mut learn: MessageWriter<Learn>,
    mut loading: ResMut<Loading>,
    mut mode: ResMut<NextState<Mode>>,
) {
    let (way, step) = (way_on(&lesson), lesson.view.step);
    let mut goes_on = keys.iter().any(|key| matches!(key, Key::Space | Key::Enter | Key::ArrowRight));
    let mut goes_back = keys.contains(&Key::ArrowLeft);
    room.fixed_side(WIDTH, |ui| {
        heading(ui, &lesson.script.title);
        aside(ui, format!("Step {} of {}", step + 1, lesson.script.shots.len()));
        let height = ui.available_height() - 112.0;
        ScrollArea::vertical().id_salt(step).max_height(height).min_scrolled_height(height).auto_shrink(false).show(
            ui,
            |ui| {
                learn.write_batch(show_words(ui, &mut lesson));
            },
        );
        learn.write_batch(show_time(ui, &lesson));
        ui.horizontal(|ui| {
            goes_back |= ui
                .add_enabled(step > 0, Button::new("Back").min_size([70.0, 40.0].into()))
                .on_hover_text("←")
                .clicked();
            let text = match &way {
                WayOn::Ask(text, _) => (*text).into(),
                WayOn::Choose => "Choose an answer".into(),
                WayOn::NextLesson(next) => format!("Next lesson: {}", next.title()),
                WayOn::Home => "More to see".into(),
            };
            let large =
                Button::new(RichText::new(text).size(16.0)).fill(CHOSEN).min_size([ui.available_width(), 40.0].into());
            goes_on |= ui.add_enabled(!matches!(way, WayOn::Choose), large.truncate()).on_hover_text("Space").clicked();
        });
    });
    learn.write_batch(step.checked_sub(1).filter(|_| goes_back).map(Learn::GoTo));
    match way {
        WayOn::Ask(_, request) if goes_on => _ = learn.write(request),
        WayOn::NextLesson(next) if goes_on => loading.begin(next),
        WayOn::Home if goes_on => mode.set(Mode::Home),
        _ => {}
    }
}

fn show_words(ui: &mut Ui, lesson: &mut Lesson) -> Option<Learn> {
    let (step, words) = (lesson.step(), &lesson.script.words);
    let mut pointed = show_passage(ui, &step.caption, words);
    let mut guess = None;
    if lesson.has_run {
        show_verdict(ui, lesson);
        pointed = show_passage(ui, &step.then, words).or(pointed);
        for (index, choice) in step.shot.ask.iter().flat_map(|question| &question.choices).enumerate() {
            let chosen =
                ui.add_sized([ui.available_width(), 38.0], Button::new(RichText::new(choice).size(TEXT))).clicked();
            guess = guess.or(chosen.then_some(Learn::Guess(index)));
        }
    }
    ui.add_space(12.0);
    match &lesson.asked {
        Some((name, paragraphs)) => explain(ui, name, paragraphs),
        None if lesson.view.step == 0 => aside(
            ui,
            "Point at a coloured word to light its part. Click any part to ask about it, or drag to look round.",
        ),
        None => {}
    }
    if lesson.camera.0.is_some() && button(ui, "Give the camera back", "Let the lesson choose the view again") {
        lesson.camera = Takeover::default();
    }
    lesson.view.word = pointed;
    guess
}

/// Returns the word that is pointed at.
fn show_passage(ui: &mut Ui, passage: &Passage, words: &[Word]) -> Option<usize> {
    if passage.is_empty() {
        return None;
    }
    let mut pointed = None;
    ui.add_space(10.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for phrase in &passage.0 {
            let text = RichText::new(&phrase.text).size(TEXT).line_height(Some(1.4 * TEXT));
            let Some(word) = phrase.word else {
                ui.label(text.color(IVORY));
                continue;
            };
            let label =
                Label::new(text.color(colour(opaque(words[word].colour.colour()))).underline()).sense(Sense::click());
            let response = ui.add(label);
            pointed = pointed.or((response.hovered() || response.has_focus()).then_some(word));
        }
    });
    pointed
}

fn show_verdict(ui: &mut Ui, lesson: &Lesson) {
    let question = lesson.view.step.checked_sub(1).and_then(|last| lesson.script.shots[last].shot.ask.as_ref());
    let (Some(question), Some(guess), Some(answer)) = (question, lesson.guess, lesson.step().answer) else { return };
    let verdict = match (&question.choices[guess], &question.choices[answer]) {
        (said, _) if guess == answer => format!("You said {said}, and the engine agrees."),
        (said, found) => format!("You said {said}. The engine says {found}."),
    };
    ui.add_space(10.0);
    ui.label(RichText::new(verdict).size(TEXT).color(GOLD));
}

/// The crank, and a slider for time.
fn show_time(ui: &mut Ui, lesson: &Lesson) -> Option<Learn> {
    let row = ui.allocate_ui_with_layout(
        [ui.available_width(), 52.0].into(),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            ui.set_min_height(52.0);
            let mut running = lesson.view.running;
            if lesson.step().ticks() == 0.0 {
                return None;
            }
            let turned = crank::show(ui, 50.0, running * TURNS).map(|turns| Learn::Hold(running + turns / TURNS));
            ui.spacing_mut().slider_width = ui.available_width() - 120.0;
            let slider = ui.add(Slider::new(&mut running, 0.0..=1.0).show_value(false).text("time"));
            let held = clicked_along(ui, &slider).or(slider.changed().then_some(running));
            let again = ui.add_enabled(lesson.has_run, Button::new("Again")).clicked();
            turned.or(held.map(Learn::Hold)).or(again.then_some(Learn::Turn))
        },
    );
    row.inner
}
