//! The bar along the top.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Align, DragValue, Layout, PopupCloseBehavior, Slider, Ui};

use super::dialogs::{AskForFile, DialogPurpose};
use super::keys::HelpIsOpen;
use super::layout::{Region, Room};
use super::opening::Intent;
use super::orbit_camera::{CameraControl, Look};
use super::picture::PictureFormat;
use super::run::CurrentRun;
use super::schedule::{Mode, Tab};
use super::selection::Shown;
use super::theme::{button, section};
use crate::input::AssetKind;
use crate::view::Quality;
use crate::view::filter::{Rest, ViewFilter};
use crate::view::stage::Stage;
use crate::view::viewpoints::VIEWPOINTS;

const TABS: [(Tab, &str, &str); 9] = [
    (Tab::Part, "Part", "What the part you clicked is, and why it moves"),
    (Tab::Cards, "Cards", "The three chains, the deck's text, and breakpoints"),
    (Tab::Numbers, "Numbers", "What the mill and the store show"),
    (Tab::Barrel, "Barrel", "The row of studs that is giving the orders"),
    (Tab::Table, "Table", "Lovelace's table, filling in as the engine runs"),
    (Tab::Paper, "Paper", "What has been printed and plotted"),
    (Tab::Edit, "Edit", "Write or change a deck"),
    (Tab::Machine, "Machine", "Another engine, faults, play and the load"),
    (Tab::Film, "Film", "Save a picture, or make a film of your own"),
];

pub(super) fn plugin(app: &mut App) {
    let bars = (show_menus.run_if(in_state(Mode::Exploring)), show_way_back.run_if(not(in_state(Mode::Exploring))));
    app.add_systems(EguiPrimaryContextPass, bars.in_set(Region::TopBar));
}

fn help_button(ui: &mut Ui, help: &mut HelpIsOpen) {
    help.0 ^= button(ui, "Help", "The keys and the mouse (H)");
}

fn show_way_back(mut room: ResMut<Room>, mut help: ResMut<HelpIsOpen>, mut mode: ResMut<NextState<Mode>>) {
    room.top_bar(|ui| {
        ui.horizontal_wrapped(|ui| {
            if button(ui, "← Back to the engine", "Esc") {
                mode.set(Mode::Exploring);
            }
            help_button(ui, &mut help);
        });
    });
}

fn show_menus(
    mut room: ResMut<Room>,
    run: Res<CurrentRun>,
    (mut open, mut look): (OpenMenu, LookMenu),
    mut shown: ResMut<Shown>,
    mut help: ResMut<HelpIsOpen>,
    mut mode: ResMut<NextState<Mode>>,
    (tab, mut next_tab): (Res<State<Tab>>, ResMut<NextState<Tab>>),
) {
    room.top_bar(|ui| {
        ui.horizontal_wrapped(|ui| {
            ui.menu_button("Open", |ui| open.show(ui));
            ui.menu_button("Look at", |ui| look.show(ui, &run.stage));
            let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            MenuButton::new("See inside").config(stays_open).ui(ui, |ui| {
                let mut wanted = shown.clone();
                see_inside(ui, &mut wanted, &run.stage);
                shown.set_if_neq(wanted);
            });
            if button(ui, "Carry theatre", "Watch one sum on both carriages (C)") {
                mode.set(Mode::Theatre);
            }
            help_button(ui, &mut help);
            show_tabs(ui, *tab.get(), &mut next_tab);
        });
    });
}

fn show_tabs(ui: &mut Ui, open: Tab, next: &mut NextState<Tab>) {
    let mut show = |ui: &mut Ui, (tab, name, tip): (Tab, &str, &str)| {
        if ui.selectable_label(open == tab, name).on_hover_text(tip).clicked() {
            next.set(if open == tab { Tab::Closed } else { tab });
        }
    };
    if ui.available_size_before_wrap().x > 640.0 {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| TABS.into_iter().rev().for_each(|tab| show(ui, tab)));
    } else {
        TABS.into_iter().for_each(|tab| show(ui, tab));
    }
}

#[derive(SystemParam)]
struct OpenMenu<'w> {
    ask: MessageWriter<'w, AskForFile>,
    intents: MessageWriter<'w, Intent>,
}

impl OpenMenu<'_> {
    fn show(&mut self, ui: &mut Ui) {
        if button(ui, "A file…", "A deck, a scene or a plan. You can also drop one on the window (Ctrl+O)") {
            self.ask.write(AskForFile(DialogPurpose::Open));
        }
        ui.horizontal_top(|ui| {
            for (kind, heading) in [(AssetKind::Decks, "Decks"), (AssetKind::Scenes, "Guided scenes")] {
                ui.vertical(|ui| {
                    section(ui, heading);
                    for source in kind.names().into_iter().filter_map(|name| kind.get(name)) {
                        if button(ui, &source.name, &source.about()) {
                            self.intents.write(Intent::BuiltIn(kind, source));
                        }
                    }
                });
            }
        });
    }
}

#[derive(SystemParam)]
struct LookMenu<'w> {
    look: MessageWriter<'w, Look>,
    control: ResMut<'w, CameraControl>,
    format: ResMut<'w, PictureFormat>,
}

impl LookMenu<'_> {
    fn show(&mut self, ui: &mut Ui, stage: &Stage) {
        for (index, name) in
            VIEWPOINTS.into_iter().enumerate().filter(|(_, name)| stage.viewpoint(name, None).is_some())
        {
            let key = if index < 9 { (index + 1).to_string() } else { String::new() };
            if ui.add(egui::Button::new(name).shortcut_text(key)).clicked() {
                self.look.write(Look::At(name.into()));
            }
        }
        ui.separator();
        ui.checkbox(&mut self.control.following, "Follow the action").on_hover_text("F");
        ui.checkbox(&mut self.control.walking, "Walk through")
            .on_hover_text("W A S D to walk, Q and E to sink and rise; drag to look round");
        ui.separator();
        let mut format = *self.format;
        ui.radio_value(&mut format.quality, Quality::Draft, "Draft picture").on_hover_text("Quick on any computer");
        ui.radio_value(&mut format.quality, Quality::Fine, "Fine picture")
            .on_hover_text("Shadows, finer teeth, and smooth edges even while moving");
        self.format.set_if_neq(format);
    }
}

fn see_inside(ui: &mut Ui, filter: &mut ViewFilter, stage: &Stage) {
    ui.set_max_width(330.0);
    ui.checkbox(&mut filter.tint, "Colour what is carrying a number or a carry").on_hover_text("T");
    ui.checkbox(&mut filter.visitor, "Stand a visitor beside it, for scale");
    section(ui, "Show only");
    ui.horizontal_wrapped(|ui| {
        let assemblies = stage.assemblies();
        for name in ["store", "racks", "mill", "carriage", "barrels", "readers", "drive", "control", "selectors"]
            .into_iter()
            .filter(|name| assemblies.contains(name))
        {
            let chosen = filter.isolate.iter().position(|shown| shown == name);
            match (ui.selectable_label(chosen.is_some(), name).clicked(), chosen) {
                (true, Some(index)) => drop(filter.isolate.remove(index)),
                (true, None) => filter.isolate.push(name.into()),
                _ => {}
            }
        }
    });
    ui.horizontal(|ui| {
        ui.label("with the rest");
        ui.radio_value(&mut filter.rest, Rest::Hidden, "hidden");
        ui.radio_value(&mut filter.rest, Rest::Ghost, "as a ghost");
    });
    ui.checkbox(&mut filter.linkage, "Bring the rods and cams that work it");
    ui.horizontal(|ui| {
        let (mut cutting, (mut first, mut last)) = (filter.cut.is_some(), filter.cut.unwrap_or((0, 3)));
        ui.checkbox(&mut cutting, "Cut down to cages");
        cutting |= ui.add(DragValue::new(&mut first).range(0..=last)).changed();
        ui.label("to");
        cutting |= ui.add(DragValue::new(&mut last).range(first..=stage.plan.size.figures)).changed();
        filter.cut = cutting.then_some((first, last));
    });
    ui.add(Slider::new(&mut filter.explode, 0.0..=1.0).show_value(false).text("Pull apart"));
    if button(ui, "Put it all back", "Show the whole engine, assembled") {
        *filter = ViewFilter { tint: filter.tint, visitor: filter.visitor, ..ViewFilter::default() };
    }
}
