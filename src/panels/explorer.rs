//! Everything that the window shows, and how it changes from frame to frame.

use std::time::{Duration, Instant};

use egui::{Panel, ScrollArea, TextureId, Ui};
use glam::DVec2;

use super::clock::Clock;
use super::editor::Editor;
use super::files::Files;
use super::rig::Rig;
use super::studio::{Screening, Studio};
use super::theatre::Theatre;
use super::workshop::Workshop;
use super::{causes, theme};
use crate::film::projector::Format;
use crate::film::script::{Player, Script};
use crate::input::Problems;
use crate::journal::departure::Departure;
use crate::journal::job::{Job, Work};
use crate::journal::timeline::Glimpse;
use crate::plan::bodies::{Pose, Role};
use crate::view::Quality;
use crate::view::camera::{Area, Eye, Lens};
use crate::view::sight::Sight;
use crate::view::sketch::Sketch;
use crate::view::stage::{Drawing, Hit, Request};

/// How long the engine may run in one frame, so that the window never freezes.
const BUDGET: Duration = Duration::from_millis(25);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Part,
    Cards,
    Numbers,
    Barrel,
    Table,
    Paper,
    Deck,
    Machine,
    Film,
}

pub enum Mode {
    Engine,
    Theatre(Box<Theatre>),
    Screening(Box<Screening>),
}

pub struct Explorer {
    pub player: Player,
    pub glimpse: Glimpse,
    pub clock: Clock,
    pub rig: Rig,
    pub sight: Sight,
    pub quality: Quality,
    pub mode: Mode,
    pub tab: Option<Tab>,
    pub selection: Option<Hit>,
    pub departure: Option<Departure>,
    pub editor: Editor,
    pub workshop: Workshop,
    pub studio: Studio,
    pub files: Files,
    /// News, or what went wrong.
    pub notice: Option<Result<String, Problems>>,
    pub welcome: bool,
    pub help: bool,
    /// The size of the picture, and what is written over it.
    pub pixels: [u32; 2],
    pub sketch: Sketch,
    pub longest_side: u32,
    /// What the picture was last drawn from.
    drawn: String,
    changes: u64,
    themed: bool,
    frame_seconds: f64,
}

impl Explorer {
    pub fn new(mut player: Player) -> Self {
        Self {
            glimpse: player.timeline.glimpse(0.0),
            clock: Clock::default(),
            rig: Rig::looking_at("engine"),
            sight: Sight { tint: true, ..Sight::default() },
            quality: Quality::Draft,
            mode: Mode::Engine,
            tab: None,
            selection: None,
            departure: Departure::look_for(&player.timeline.mounted),
            editor: Editor::of(&player.job),
            workshop: Workshop::of(&player.job),
            studio: Studio::default(),
            files: Files::default(),
            notice: None,
            welcome: false,
            help: false,
            pixels: [1280, 590],
            sketch: Sketch::default(),
            longest_side: 8192,
            drawn: String::new(),
            changes: 0,
            themed: false,
            frame_seconds: 1.0 / 60.0,
            player,
        }
    }

    pub fn welcoming(self) -> Self {
        Self { welcome: true, ..self }
    }

    /// Plays a scene. Its first engine is the one to explore afterwards.
    pub fn showing(script: Script) -> Self {
        let first = &script.players[0];
        let explorer = Self::new(Player::of(first.timeline.mounted.clone(), first.job.clone()));
        Self { mode: Mode::Screening(Box::new(Screening::of(script))), ..explorer }
    }

    pub fn report(&mut self, news: Result<String, Problems>) {
        self.notice = Some(news);
    }

    /// Starts a new job. A faulty one is reported, and leaves the running engine as it was.
    pub fn mount(&mut self, job: Job) -> bool {
        let player = match Player::new(job) {
            Ok(player) => player,
            Err(problems) => {
                self.report(Err(problems));
                return false;
            }
        };
        let (old, new) = (&self.player.stage.plan, &player.stage.plan);
        if (&old.name, old.size, old.carriage) != (&new.name, new.size, new.carriage) {
            (self.selection, self.sight.cut) = (None, None);
            self.sight.isolate.clear();
            self.rig.visit("engine");
        }
        self.clock = self.clock.rewound();
        (self.workshop, self.mode, self.notice, self.welcome) = (Workshop::of(&player.job), Mode::Engine, None, false);
        self.player = player;
        self.restarted();
        true
    }

    /// The engine has been replaced, or its past has been changed.
    pub fn restarted(&mut self) {
        self.departure = Departure::look_for(&self.player.timeline.mounted);
        self.touched();
    }

    pub fn touched(&mut self) {
        self.changes += 1;
        self.glimpse = self.player.timeline.glimpse(self.clock.time);
    }

    pub fn job_name(&self) -> String {
        match &self.player.job.work {
            Work::Deck(source, _) => {
                std::path::Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy().into()
            }
            Work::Polynomial(request) => request.title().into(),
        }
    }

    pub fn title(&self) -> String {
        let state = match &self.mode {
            Mode::Theatre(theatre) => theatre.title(),
            Mode::Screening(_) => "playing a scene".into(),
            Mode::Engine if self.clock.is_busy() => format!("{} · running", self.job_name()),
            Mode::Engine => format!("{} · paused at tick {}", self.job_name(), self.glimpse.after.shaft.tick),
        };
        let stage = &self.player.stage;
        let part =
            self.selection.map(|hit| format!(" · {}", stage.bodies.bodies[hit.body].name(&stage.plan, hit.cage)));
        let trouble = if matches!(self.notice, Some(Err(_))) { " · not loaded" } else { "" };
        format!("babbage · {state}{}{trouble}", part.unwrap_or_default())
    }

    pub fn size(&self) -> DVec2 {
        self.pixels.map(f64::from).into()
    }

    pub fn lens(&self) -> Lens {
        let viewport = Area { corner: DVec2::ZERO, size: self.size() };
        Lens { eye: self.rig.eye, viewport, subject: viewport }
    }

    /// Lets time pass. Returns whether anything is still moving or being worked out.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let (seconds, deadline) = (seconds.min(0.5), Instant::now() + BUDGET);
        // Smoothed, so that one slow frame does not change how the engine is shown.
        self.frame_seconds += 0.2 * (seconds.max(1.0 / 240.0) - self.frame_seconds);
        self.watch_files();
        match &mut self.mode {
            Mode::Theatre(theatre) => return theatre.advance(seconds),
            Mode::Screening(screening) => return screening.advance(seconds),
            Mode::Engine => {}
        }
        let was_stopped = self.glimpse.after.shaft.outcome.is_some();
        let scouting = self.clock.advance(&mut self.player.timeline, seconds, deadline);
        self.glimpse = self.player.timeline.glimpse(self.clock.time);
        if let Some(news) = self.clock.news.take() {
            self.report(Ok(news));
        }
        if !was_stopped && self.glimpse.after.shaft.outcome.is_some() {
            self.show_the_end();
        }
        if let Some(departure) = &mut self.departure {
            departure.search_until(Instant::now() + BUDGET / 2);
        }
        let size = self.size();
        let flying = self.rig.advance(&self.player.stage, &self.glimpse.after, size, seconds);
        scouting || flying || self.clock.is_busy() || matches!(self.departure, Some(Departure::Looking(_)))
    }

    /// Flies to the parts that bind, or opens the paper.
    fn show_the_end(&mut self) {
        let stage = &self.player.stage;
        let binding = self.glimpse.after.shaft.binding.first();
        match binding.and_then(|at| Some((stage.find(Role::Gear(at.stack), at.cage)?, at))) {
            Some((body, at)) => {
                let (point, whole) = (stage.middle(body, at.cage, Pose::REST), &stage.plan.floor.stacks[at.stack]);
                let bearing = if stage.plan.is_in_store(at.stack) || stage.plan.mill.is_none() {
                    80.0
                } else {
                    whole.at.to_angle().to_degrees()
                };
                self.rig.fly_to(Eye { target: point.into(), bearing, tilt: 30.0, distance: 24.0 });
                self.sight.cut = Some((0, at.cage));
                (self.selection, self.tab) = (Some(Hit { body, cage: at.cage, point }), Some(Tab::Part));
            }
            None => self.tab = self.tab.or(Some(Tab::Paper)),
        }
    }

    /// What to draw, unless the picture is as it was.
    pub fn redraw(&mut self) -> Option<Vec<Drawing>> {
        let live = matches!(&self.mode, Mode::Screening(screening) if screening.playing);
        let fps = if live { self.frame_seconds.recip().round() as u32 } else { 30 };
        let format = Format { size: self.pixels, fps, quality: self.quality };
        let pacing = self.clock.pacing(&self.player.timeline, self.frame_seconds);
        self.sight.lit = causes::lit(self);
        let state = match &self.mode {
            Mode::Engine => format!("{:?}", (self.rig.eye, self.clock.time, pacing, &self.sight, self.changes)),
            Mode::Theatre(theatre) => theatre.state(),
            Mode::Screening(screening) => screening.state(),
        };
        let state = format!("{format:?} {state}");
        if state == self.drawn {
            return None;
        }
        self.drawn = state;
        let lens = self.lens();
        let frame = match &mut self.mode {
            Mode::Theatre(theatre) => theatre.frame(format),
            Mode::Screening(screening) => screening.frame(format),
            Mode::Engine => {
                let Player { timeline, stage, .. } = &mut self.player;
                let request = Request {
                    timeline,
                    glimpse: &self.glimpse,
                    lens,
                    sight: &self.sight,
                    quality: self.quality,
                    pacing,
                };
                crate::film::projector::Frame { drawings: vec![stage.draw(&request)], sketch: Sketch::default() }
            }
        };
        self.sketch = frame.sketch;
        Some(frame.drawings)
    }

    pub fn show(&mut self, ui: &mut Ui, picture: TextureId) {
        if !std::mem::replace(&mut self.themed, true) {
            theme::apply(ui.ctx());
            return ui.ctx().request_repaint();
        }
        self.hear_keys(ui.ctx());
        let bar = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::vec2(10.0, 6.0));
        Panel::top("menus").frame(bar).show_inside(ui, |ui| self.menus(ui));
        Panel::bottom("transport").frame(bar).resizable(false).show_inside(ui, |ui| match &mut self.mode {
            Mode::Engine => self.transport(ui),
            Mode::Theatre(theatre) => theatre.transport(ui),
            Mode::Screening(screening) => screening.transport(ui),
        });
        match (&mut self.mode, self.tab) {
            (Mode::Engine, Some(tab)) => {
                Panel::right("panel")
                    .frame(bar)
                    .default_size(372.0)
                    .size_range(300.0..=700.0)
                    .show_inside(ui, |ui| self.panel(ui, tab));
            }
            (Mode::Theatre(theatre), _) => drop(
                Panel::right("theatre")
                    .frame(bar)
                    .exact_size(372.0)
                    .resizable(false)
                    .show_inside(ui, |ui| theatre.panel(ui)),
            ),
            _ => {}
        }
        let view = egui::CentralPanel::no_frame().show_inside(ui, |ui| self.scene(ui, picture)).response.rect;
        self.guide(ui.ctx(), view);
        self.dialogs(ui.ctx());
    }

    fn panel(&mut self, ui: &mut Ui, tab: Tab) {
        let scrolling = |ui: &mut Ui, contents: &mut dyn FnMut(&mut Ui)| {
            ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, contents);
        };
        match tab {
            Tab::Part => scrolling(ui, &mut |ui| self.inspector(ui)),
            Tab::Numbers => scrolling(ui, &mut |ui| self.numbers(ui)),
            Tab::Barrel => scrolling(ui, &mut |ui| self.barrel(ui)),
            Tab::Paper => scrolling(ui, &mut |ui| self.paper(ui)),
            Tab::Machine => scrolling(ui, &mut |ui| self.machine(ui)),
            Tab::Film => scrolling(ui, &mut |ui| self.film(ui)),
            Tab::Cards => self.cards(ui),
            Tab::Table => self.table(ui),
            Tab::Deck => self.deck(ui),
        }
    }
}
