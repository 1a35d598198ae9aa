//! The window, driven by its labels with no display.

mod filming;
mod gallery;
mod hearing;
mod keeping;
mod keyboard;
mod leftovers;
mod legibility;
mod links;
mod newcomers;
mod panels;
mod phones;
mod sameness;
mod tables;
mod typing;

use std::time::Duration;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use bevy_egui::EguiPrimaryContextPass;
use egui::Key;
use egui::accesskit::Role as Widget;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::{self, InitialView};
use super::documents::deck_text::DeckText;
use super::documents::opening::Intent;
use super::engine::breakpoints::Breakpoints;
use super::engine::playback::{Now, PlaybackOptions, Transport};
use super::engine::run::{Building, CurrentRun, Mount};
use super::link::place::Link;
use super::presentation::Presentation;
use super::schedule::{Busy, Mode, Tab};
use super::ui::dialogs::{DialogPurpose, FileChosen, OpenDialog};
use super::ui::layout::FreeArea;
use super::ui::picture::{CurrentFrame, PictureResponse};
use super::viewing::orbit_camera::OrbitCamera;
use super::viewing::selection::{Selection, Shown};
use crate::film::rehearsing::script::{Script, StagedRun};
use crate::film::written::moments::{Moment, Phase};
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::mechanism::Inspect;
use crate::plan::Role;
use crate::platform::storage::Storage;
use crate::view::stage::Hit;
use crate::{DeckOptions, MachineOptions};

/// With the folder in which it keeps things, if that is its own.
struct Window(Harness<'static, App>, Option<tempfile::TempDir>);

/// The message itself lasts only a frame or two.
#[derive(Resource)]
struct HasQuit;

impl Window {
    fn on(deck: &str) -> Self {
        Self::on_machine("small", deck)
    }

    fn on_machine(plan: &str, deck: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut window = Self::keeping_in(folder.path(), plan, deck);
        window.1 = Some(folder);
        window
    }

    fn keeping_in(folder: &std::path::Path, plan: &str, deck: &str) -> Self {
        let machine = MachineOptions { plan: plan.into(), ..Default::default() };
        let work = Work::Deck(AssetKind::Decks.get(deck).unwrap(), DeckOptions::default());
        let first = InitialView::Welcome(StagedRun::new(Job::new(machine, work)).unwrap());
        Self::opened(first, Presentation::Whole, Storage::in_folder(folder), [1280.0, 900.0])
    }

    fn on_link(link: &str, size: [f32; 2]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let link = link.parse::<Link>().unwrap();
        let storage = Storage::in_folder(folder.path());
        let first = InitialView::of(link.place, Ok).unwrap();
        Self(Self::opened(first, link.presentation, storage, size).0, Some(folder))
    }

    fn opened(first: InitialView, presentation: Presentation, storage: Storage, size: [f32; 2]) -> Self {
        let mut app = App::new();
        app.add_plugins((TimePlugin, StatesPlugin));
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(250)));
        app::build(&mut app, first, presentation, storage);
        app.add_systems(
            Last,
            (|mut commands: Commands| commands.insert_resource(HasQuit)).run_if(on_message::<AppExit>),
        );
        let frame = |ui: &mut egui::Ui, app: &mut App| {
            app.update();
            app.world_mut().resource_mut::<FreeArea>().begin(ui.ctx());
            app.world_mut().run_schedule(EguiPrimaryContextPass);
        };
        let mut window = Self(Harness::builder().with_size(size).build_ui_state(frame, app), None);
        // A kiosk is never still.
        if presentation != Presentation::Kiosk {
            window.settle();
        }
        window
    }

    fn get<T: Resource<Mutability = Mutable>>(&mut self) -> &mut T {
        self.0.state_mut().world_mut().resource_mut::<T>().into_inner()
    }

    fn insert(&mut self, resource: impl Resource) {
        self.0.state_mut().insert_resource(resource);
    }

    fn send(&mut self, message: impl Message) -> &mut Self {
        self.0.state_mut().world_mut().write_message(message);
        self.settle()
    }

    /// Lets time pass until nothing moves.
    fn settle(&mut self) -> &mut Self {
        self.0.run_steps(8);
        assert!((0..20_000).any(|_| {
            self.0.state_mut().update();
            // A machine is built on another thread, however many frames that takes.
            while self.get::<Building>().is_busy() {
                std::thread::sleep(Duration::from_millis(20));
                self.0.state_mut().update();
            }
            !self.get::<Busy>().0
        }));
        self.0.run_steps(3);
        self
    }

    fn click(&mut self, label: &str) -> &mut Self {
        self.0.get_by_label(label).click();
        self.settle()
    }

    /// Opens or closes one of the workshop's panels.
    fn workshop(&mut self, panel: &str) -> &mut Self {
        self.click("Workshop").click(panel)
    }

    fn press(&mut self, key: Key) -> &mut Self {
        self.0.key_press(key);
        self.settle()
    }

    fn command(&mut self, key: Key) -> &mut Self {
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, key);
        self.settle()
    }

    fn has(&self, label: &str) -> bool {
        self.0.query_all_by_label(label).next().is_some()
    }

    fn has_quit(&self) -> bool {
        self.0.state().world().contains_resource::<HasQuit>()
    }

    fn tab(&self) -> Tab {
        *self.0.state().world().resource::<State<Tab>>().get()
    }

    /// Clicks a pixel of the picture.
    fn click_at(&mut self, pixel: glam::DVec2) -> &mut Self {
        let pos = self.get::<PictureResponse>().rect.min + egui::vec2(pixel.x as f32, pixel.y as f32);
        self.0.event(egui::Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.0.event(egui::Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: default(),
            });
        }
        self.settle()
    }

    fn type_into(&mut self, widget: Widget, index: usize, text: &str) -> &mut Self {
        self.0.query_all_by_role(widget).nth(index).unwrap().focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(text.into()));
        self.settle()
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn tick(&mut self) -> u64 {
        self.get::<Now>().after.status().tick
    }

    fn mode(&mut self) -> Mode {
        *self.0.state().world().resource::<State<Mode>>().get()
    }

    fn go_to(&mut self, moments: &[Moment]) -> &mut Self {
        let timeline = &mut self.get::<CurrentRun>().timeline;
        for moment in moments.iter() {
            moment.reach(timeline).unwrap();
        }
        let tick = timeline.tick();
        self.send(Transport::Seek(tick))
    }

    fn choose(&mut self, name: &str, cage: usize) -> &mut Self {
        let stage = &self.get::<CurrentRun>().stage;
        let is_it = |body: &crate::geometry::Body| body.role.noun(&stage.plan) == name && body.copies().contains(&cage);
        let body = stage.model.bodies.iter().find(|body| is_it(body)).unwrap().id;
        self.get::<Selection>().0 = Some(Hit { body, cage, piece: None, point: Default::default() });
        self.get::<NextState<Tab>>().set(Tab::Part);
        self.settle()
    }

    fn paper(&mut self) -> String {
        self.get::<CurrentRun>().timeline.log().paper(usize::MAX)
    }

    fn finish(&mut self) -> String {
        self.go_to(&[Moment::End]).paper()
    }
}
