//! A kiosk with no display and a clock that can leap, and visitors for it. tools/bench watches its memory.

use std::time::Duration;

use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use bevy_egui::EguiPrimaryContextPass;

use super::kiosk::PATIENCE;
use crate::input::{AssetKind, Problem, Problems};
use crate::plan::Fault;
use crate::platform::storage::Storage;
use crate::view::Quality;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;
use crate::window::app::{self, InitialView};
use crate::window::documents::loading::Loading;
use crate::window::documents::opening::Intent;
use crate::window::engine::faults::ToggleFault;
use crate::window::engine::playback::Transport;
use crate::window::link::arrival::Arrival;
use crate::window::link::place::Place;
use crate::window::modes::learning::lesson::Learn;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Mode, Tab};
use crate::window::ui::layout::FreeArea;
use crate::window::ui::picture::CurrentFrame;

const SCREEN: [u32; 2] = [320, 240];

/// A kiosk that is showing its films.
pub struct Gallery {
    app: App,
    context: egui::Context,
    /// What each visitor sees is drawn once, so that the adapter's memory is counted too.
    screen: Offscreen,
    chance: fastrand::Rng,
}

impl Gallery {
    /// With the Analytical Engine, as `--kiosk` opens.
    pub fn open() -> Result<Self, Problems> {
        let mut app = App::new();
        let storage = Storage::none();
        app.add_plugins((TimePlugin, StatesPlugin));
        app::build(&mut app, InitialView::of(Place::Start, Ok)?, Presentation::Kiosk, storage);
        let screen = Offscreen::new(&Gpu::open()?, SCREEN)?;
        Ok(Self { app, context: default(), screen, chance: fastrand::Rng::with_seed(1871) })
    }

    fn frame(&mut self, after: Duration, events: Vec<egui::Event>) {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, SCREEN.map(|side| side as f32).into()));
        self.app.insert_resource(TimeUpdateStrategy::ManualDuration(after)).update();
        _ = self.context.run_ui(egui::RawInput { screen_rect, events, ..default() }, |ui| {
            self.app.world_mut().resource_mut::<FreeArea>().begin(ui.ctx());
            self.app.world_mut().run_schedule(EguiPrimaryContextPass);
        });
    }

    /// A few frames, and as many more as it takes to get where it is going.
    fn pass(&mut self) -> Mode {
        let is_on_its_way =
            |world: &World| world.resource::<Loading>().is_busy() || world.resource::<Arrival>().is_under_way();
        for _ in 0..2 {
            self.frame(Duration::from_millis(500), Vec::new());
            while is_on_its_way(self.app.world()) {
                self.frame(Duration::ZERO, Vec::new());
            }
        }
        *self.app.world().resource::<State<Mode>>().get()
    }

    fn expect(&mut self, wanted: Mode) -> Result<(), Problem> {
        let mode = self.pass();
        if mode == wanted {
            Ok(())
        } else {
            Err(Problem::new(format!("the kiosk is in {mode:?}, and not in {wanted:?}")))
        }
    }

    /// Someone stops the film, tries one thing of the many, and goes away.
    pub fn visit(&mut self) -> Result<(), Problems> {
        self.expect(Mode::Screening)?;
        let key = |pressed| egui::Event::Key {
            key: egui::Key::A,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: default(),
        };
        self.frame(Duration::ZERO, vec![key(true), key(false)]);
        self.expect(Mode::Home)?;
        let kinds = [
            (AssetKind::Lessons, Mode::Learning),
            (AssetKind::Decks, Mode::Exploring),
            (AssetKind::Scenes, Mode::Screening),
        ];
        let (kind, mode) =
            kinds.get(self.chance.usize(..4)).map_or((None, Mode::Theatre), |&(kind, mode)| (Some(kind), mode));
        let chosen =
            kind.and_then(|kind| Some(Intent::BuiltIn(kind, self.chance.choice(kind.sources().collect::<Vec<_>>())?)));
        self.app.world_mut().write_message(chosen.unwrap_or(Intent::GoTo(Place::Theatre(None))));
        self.expect(mode)?;
        let world = self.app.world_mut();
        if mode == Mode::Learning {
            world.write_message_batch([Learn::GoTo(self.chance.usize(..6)), Learn::Turn]);
        } else if mode == Mode::Exploring {
            world.write_message(ToggleFault(Fault::Locks));
            world.write_message(Transport::PlayFrom(self.chance.u64(..200)));
            world
                .resource_mut::<NextState<Tab>>()
                .set([Tab::Cards, Tab::Table, Tab::Paper, Tab::Machine][self.chance.usize(..4)]);
        }
        self.pass();
        self.screen.draw(&self.app.world().resource::<CurrentFrame>().drawings, Quality::Draft, 1)?;
        self.app.world_mut().resource_mut::<NextState<Mode>>().set(Mode::Home);
        self.frame(2 * PATIENCE, Vec::new());
        self.pass();
        Ok(())
    }
}
