//! Finding a part by its name.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui::{TextEdit, Ui};

use crate::view::camera::CameraPose;
use crate::view::filter::{Rest, ViewFilter};
use crate::view::stage::selected::hit_on_copy;
use crate::window::engine::playback::Now;
use crate::window::engine::run::CurrentRun;
use crate::window::schedule::{Mode, Step, Tab};
use crate::window::ui::theme::{aside, command, is_submitted};
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::selection::{FindPart, Selection};

const MOST_LISTED: usize = 12;

#[derive(Resource, Default)]
struct Search {
    words: String,
    wants_focus: bool,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Search>().add_systems(Update, begin.in_set(Step::Respond).run_if(on_message::<FindPart>));
}

fn begin(mut search: ResMut<Search>, mut mode: ResMut<NextState<Mode>>, mut tab: ResMut<NextState<Tab>>) {
    search.wants_focus = true;
    mode.set(Mode::Exploring);
    tab.set(Tab::Part);
}

#[derive(SystemParam)]
pub struct Finder<'w> {
    search: ResMut<'w, Search>,
    pub look: MessageWriter<'w, CameraRequest>,
}

impl Finder<'_> {
    /// A part that is chosen is selected and flown to, and all else is made a ghost, since it may be deep inside.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        run: &CurrentRun,
        now: &Now,
        selection: &mut Selection,
        filter: &mut ViewFilter,
    ) {
        let hint = format!("Find a part by name ({})", command(ui.ctx(), egui::Key::F));
        let field = ui.add(
            TextEdit::singleline(&mut self.search.words).hint_text(hint).char_limit(80).desired_width(f32::INFINITY),
        );
        if self.search.wants_focus {
            self.search.wants_focus = false;
            field.request_focus();
        }
        if self.search.words.trim().is_empty() {
            return;
        }
        let stage = &run.stage;
        let found = run.stage.names().search(&self.search.words, &stage.model);
        let clicked = found.iter().take(MOST_LISTED).filter(|part| ui.link(&part.name).clicked()).last();
        match found.len() {
            0 => aside(ui, "No part has that in its name."),
            count if count > MOST_LISTED => {
                aside(ui, format!("And {} more. Add a word to narrow them.", count - MOST_LISTED))
            }
            _ => {}
        }
        let Some(chosen) = clicked.or(found.first().filter(|_| is_submitted(&field))) else { return };
        let hit = hit_on_copy(stage, now, chosen.part, chosen.copy);
        let body = &stage.model.bodies[hit.body];
        let plan = &stage.plan;
        let (low, high) = stage.model.bounds_of(body, hit.cage..hit.cage + 1);
        let distance = (2.5 * low.distance(high)).clamp(14.0, 90.0);
        let whole = body.stack(plan).map(|stack| plan.floor.stacks[stack].name.clone());
        *filter = ViewFilter {
            isolate: vec![whole.unwrap_or(body.noun(plan))],
            rest: Rest::Ghost,
            cut: None,
            ..filter.clone()
        };
        self.look.write(CameraRequest::From(CameraPose {
            target: hit.point.into(),
            bearing: 70.0,
            tilt: 22.0,
            distance,
        }));
        selection.0 = Some(hit);
        self.search.words.clear();
    }
}
