//! A lesson's words and controls.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Button, FontId, Key, Label, RichText, ScrollArea, Sense, Slider, Ui};

use super::lesson::{Learn, Lesson};
use super::retyping::{RowTask, TypedRow};
use crate::film::written::passage::Passage;
use crate::film::written::scene::Word;
use crate::input::{AssetKind, Source};
use crate::view::overlay::opaque;
use crate::window::documents::loading::{Cue, Loading};
use crate::window::presentation::{PictureOnly, Presentation};
use crate::window::schedule::Mode;
use crate::window::ui::crank;
use crate::window::ui::keys::PressedKeys;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::steering::CameraOverride;
use crate::window::ui::theme::{
    CHOSEN, GOLD, IVORY, aside, button, clicked_along, colour, explain, heading, with_scroll_bar,
};

const WIDTH: f32 = 372.0;
const TEXT: f32 = 18.0;
const SMALL_TEXT: f32 = 16.0;
const CHOICE_HEIGHT: f32 = 38.0;
/// Turns of the little crank for the motion of a whole step.
const TURNS: f64 = 2.0;
/// A second tap within so many seconds is taken for part of the first.
const DOUBLE_TAP: f64 = 0.45;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TypedRow>();
    let is_wanted = in_state(Mode::Learning).and_then(not(resource_exists::<PictureOnly>));
    app.add_systems(EguiPrimaryContextPass, show_page.in_set(Region::Side).run_if(is_wanted));
}

/// What the large button does.
enum MainButton {
    Ask(&'static str, Learn),
    /// A question waits for its answer.
    Choose,
    /// A row waits to be typed.
    RunTheRow,
    NextLesson(Source),
    Home,
}

fn way_on(lesson: &Lesson, presentation: Presentation) -> MainButton {
    if lesson.is_turning {
        MainButton::Ask("Pause", Learn::Pause)
    } else if !lesson.has_run {
        MainButton::Ask("Turn the crank", Learn::Turn)
    } else if lesson.step().shot.ask.is_some() {
        MainButton::Choose
    } else if RowTask::of(lesson).is_some() {
        MainButton::RunTheRow
    } else if lesson.script.row_and_wanted(lesson.view.step).is_some_and(|[found, wanted]| found != wanted) {
        MainButton::Ask("Try again", Learn::GoTo(lesson.view.step - 1))
    } else if !lesson.is_at_last_step() {
        MainButton::Ask("Next", Learn::GoTo(lesson.view.step + 1))
    } else if presentation == Presentation::Embedded {
        MainButton::Ask("Start again", Learn::GoTo(0))
    } else {
        let mut later = AssetKind::Lessons.sources().skip_while(|source| source.title() != lesson.script.title);
        later.nth(1).map_or(MainButton::Home, MainButton::NextLesson)
    }
}

fn show_page(
    mut free: ResMut<FreeArea>,
    keys: Res<PressedKeys>,
    (mut lesson, mut typed): (ResMut<Lesson>, ResMut<TypedRow>),
    mut learn: MessageWriter<Learn>,
    mut loading: ResMut<Loading>,
    mut mode: ResMut<NextState<Mode>>,
    presentation: Res<Presentation>,
) {
    let way = way_on(&lesson, *presentation);
    let step = lesson.view.step;
    let mut goes_on = keys.iter().any(|key| matches!(key, Key::Space | Key::Enter | Key::ArrowRight));
    let mut goes_back = keys.contains(&Key::ArrowLeft);
    let is_cramped = free.is_cramped;
    free.fixed_side(WIDTH, 0.52, |ui| {
        let counted = format!("Step {} of {}", step + 1, lesson.script.shots.len());
        if is_cramped {
            ui.spacing_mut().interact_size.y = 18.0;
            egui::Sides::new().shrink_left().truncate().show(
                ui,
                |ui| heading(ui, &lesson.script.title),
                |ui| aside(ui, counted),
            );
        } else {
            heading(ui, &lesson.script.title);
            aside(ui, counted);
        }
        let question = lesson.step().shot.ask.clone().filter(|_| matches!(way, MainButton::Choose));
        // In little room the choices take the crank's place, so that none is below the edge.
        let pinned = question.as_ref().filter(|_| is_cramped).map(|question| &question.choices[..]);
        let controls = 54.0 + pinned.map_or(52.0, |choices| height_of_choices(ui, choices));
        let height = (ui.available_height() - controls).max(20.0);
        let words = ScrollArea::vertical().id_salt(step).max_height(height).min_scrolled_height(height);
        let mut guess = None;
        with_scroll_bar(ui, words.auto_shrink(false), |ui| {
            let ask = |ui: &mut Ui, lesson: &Lesson| {
                if let Some(question) = question.as_ref().filter(|_| !is_cramped) {
                    guess = show_choices(ui, &question.choices, 1);
                }
                if let Some(task) = RowTask::of(lesson) {
                    goes_on |= task.show(ui, &mut typed);
                }
            };
            show_words(ui, &mut lesson, is_cramped, ask);
        });
        if let Some(choices) = pinned {
            guess = show_choices(ui, choices, choices_in_a_row(ui, choices));
        } else {
            learn.write_batch(show_time(ui, &lesson));
        }
        learn.write_batch(guess.filter(|_| is_a_new_tap(ui)).map(Learn::Guess));
        ui.horizontal(|ui| {
            goes_back |= ui
                .add_enabled(step > 0, Button::new("Back").min_size([70.0, 40.0].into()))
                .on_hover_text("←")
                .clicked();
            let text = match &way {
                MainButton::Ask(text, _) => (*text).into(),
                MainButton::Choose => "Choose an answer".into(),
                MainButton::RunTheRow => "Run my row".into(),
                MainButton::NextLesson(next) => format!("Next lesson: {}", next.title()),
                MainButton::Home => "More to see".into(),
            };
            let large =
                Button::new(RichText::new(text).size(16.0)).fill(CHOSEN).min_size([ui.available_width(), 40.0].into());
            let large = ui.add_enabled(!matches!(way, MainButton::Choose), large.truncate()).on_hover_text("Space");
            goes_on |= large.clicked() && is_a_new_tap(ui);
        });
    });
    learn.write_batch(step.checked_sub(1).filter(|_| goes_back).map(Learn::GoTo));
    match way {
        MainButton::Ask(_, request) if goes_on => _ = learn.write(request),
        MainButton::NextLesson(next) if goes_on => loading.begin(next, Cue::Start),
        MainButton::Home if goes_on => mode.set(Mode::Home),
        MainButton::RunTheRow if goes_on => {
            if let Some(task) = RowTask::of(&lesson)
                && let Ok(row) = task.checked(&typed.text)
            {
                task.run(row, &mut loading);
            }
        }
        MainButton::Choose => {
            let choices = lesson.step().shot.ask.as_ref().map_or(0, |question| question.choices.len());
            let digits = keys.iter().filter_map(|key| key.name().parse::<usize>().ok()?.checked_sub(1));
            learn.write_batch(digits.filter(|choice| *choice < choices).take(1).map(Learn::Guess));
        }
        _ => {}
    }
}

/// To be asked when a control has been pressed that leads on. A key's press is always new.
fn is_a_new_tap(ui: &Ui) -> bool {
    let (now, is_pointer) = ui.input(|input| (input.time, input.pointer.any_released()));
    let last = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or("lesson's last tap".into(), f64::MIN), now));
    !is_pointer || now - last > DOUBLE_TAP
}

/// `ask` shows whatever the step asks of the learner.
fn show_words(ui: &mut Ui, lesson: &mut Lesson, is_cramped: bool, ask: impl FnOnce(&mut Ui, &Lesson)) {
    let step = lesson.step();
    let words = &lesson.script.words;
    let mut tapped = lesson.tapped;
    let size = if is_cramped { SMALL_TEXT } else { TEXT };
    let mut pointed = show_passage(ui, &step.caption, words, size, &mut tapped);
    if lesson.has_run {
        if let Some(verdict) = lesson.verdict() {
            ui.add_space(size - 12.0);
            ui.label(RichText::new(verdict).size(size).color(GOLD));
        }
        pointed = show_passage(ui, &step.then, words, size, &mut tapped).or(pointed);
        ask(ui, lesson);
    }
    // What has just been added may be below the edge.
    let news = (lesson.view.step, lesson.has_run, lesson.asked.as_ref().map(|asked| asked.0.clone()));
    let earlier =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or("lesson's news".into(), news.clone()), news.clone()));
    if earlier.0 == news.0 && earlier != news {
        ui.scroll_to_cursor(news.2.is_some().then_some(egui::Align::Center));
    }
    ui.add_space(12.0);
    match &lesson.asked {
        Some((name, paragraphs)) => explain(ui, name, paragraphs),
        None if lesson.view.step == 0 => aside(
            ui,
            if is_cramped {
                "Tap a coloured word to light its part, or any part to ask about it. Drag to look round."
            } else {
                "Point at a coloured word to light its part. Click any part to ask about it, or drag to look round."
            },
        ),
        None => {}
    }
    if lesson.camera.0.is_some() && button(ui, "Give the camera back", "Let the lesson choose the view again") {
        lesson.camera = CameraOverride::default();
    }
    lesson.tapped = tapped;
    lesson.view.word = pointed.or(tapped);
}

/// As many as have room side by side.
fn choices_in_a_row(ui: &Ui, choices: &[String]) -> usize {
    let width =
        |choice: &String| ui.painter().layout_no_wrap(choice.clone(), FontId::proportional(TEXT), IVORY).size().x;
    let widest = choices.iter().map(width).fold(0.0, f32::max) + 2.0 * ui.spacing().button_padding.x;
    let gap = ui.spacing().item_spacing.x;
    (((ui.available_width() + gap) / (widest + gap)) as usize).clamp(1, choices.len())
}

fn height_of_choices(ui: &Ui, choices: &[String]) -> f32 {
    let rows = choices.len().div_ceil(choices_in_a_row(ui, choices));
    rows as f32 * (CHOICE_HEIGHT + ui.spacing().item_spacing.y) - ui.spacing().item_spacing.y
}

/// Returns the one that is chosen.
fn show_choices(ui: &mut Ui, choices: &[String], in_a_row: usize) -> Option<usize> {
    let gap = ui.spacing().item_spacing.x;
    let width = (ui.available_width() + gap) / in_a_row as f32 - gap - 0.5;
    let mut chosen = None;
    for first in (0..choices.len()).step_by(in_a_row) {
        ui.horizontal(|ui| {
            for (index, choice) in choices.iter().enumerate().skip(first).take(in_a_row) {
                let button = Button::new(RichText::new(choice).size(TEXT)).min_size([width, CHOICE_HEIGHT].into());
                if ui.add(button).clicked() {
                    chosen = Some(index);
                }
            }
        });
    }
    chosen
}

/// Returns the word that is pointed at.
fn show_passage(
    ui: &mut Ui,
    passage: &Passage,
    words: &[Word],
    size: f32,
    tapped: &mut Option<usize>,
) -> Option<usize> {
    if passage.is_empty() {
        return None;
    }
    let mut pointed = None;
    ui.add_space(size - 12.0);
    ui.spacing_mut().interact_size.y = 18.0;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for phrase in &passage.0 {
            let text = RichText::new(&phrase.text).size(size).line_height(Some(1.4 * size));
            let Some(word) = phrase.word else {
                ui.label(text.color(IVORY));
                continue;
            };
            let label =
                Label::new(text.color(colour(opaque(words[word].colour.colour()))).underline()).sense(Sense::click());
            let response = ui.add(label);
            if response.clicked() && ui.input(|input| input.has_touch_screen()) {
                *tapped = Some(word).filter(|word| *tapped != Some(*word));
            }
            pointed = pointed.or((response.hovered() || response.has_focus()).then_some(word));
        }
    });
    pointed
}

/// The crank, and a slider for time.
fn show_time(ui: &mut Ui, lesson: &Lesson) -> Option<Learn> {
    let row = ui.allocate_ui_with_layout(
        [ui.available_width(), 52.0].into(),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            ui.set_min_height(52.0);
            ui.spacing_mut().interact_size.y = 32.0;
            let mut running = lesson.view.running;
            if lesson.step().ticks() == 0.0 {
                return None;
            }
            let turned = crank::show(ui, 50.0, running * TURNS).map(|turns| Learn::Crank(running + turns / TURNS));
            ui.spacing_mut().slider_width = ui.available_width() - 120.0;
            let slider = ui.add(Slider::new(&mut running, 0.0..=1.0).show_value(false).text("time"));
            let held = clicked_along(ui, &slider).or(slider.changed().then_some(running));
            let again = ui.add_enabled(lesson.has_run, Button::new("Again")).clicked();
            turned.or(held.map(Learn::Hold)).or(again.then_some(Learn::Turn))
        },
    );
    row.inner
}
