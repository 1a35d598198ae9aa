//! The bar along the top.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{Key, PopupCloseBehavior, Slider, Ui};

use crate::input::AssetKind;
use crate::plan::file::Provenance;
use crate::platform::files;
use crate::platform::settings::hears_dropped_files;
use crate::view::Quality;
use crate::view::filter::{OriginView, Rest, ViewFilter};
use crate::view::stage::Stage;
use crate::view::viewpoints::VIEWPOINTS;
use crate::window::documents::opening::Intent;
use crate::window::documents::settings::Settings;
use crate::window::engine::run::CurrentRun;
use crate::window::engine::sound::Sound;
use crate::window::link::sharing::CopyLink;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Mode, Tab};
use crate::window::ui::dialogs::{AskForFile, DialogPurpose};
use crate::window::ui::keys::HelpIsOpen;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::picture::ChosenQuality;
use crate::window::ui::theme::{button, command, menu, scrolled, section};
use crate::window::ui::typing::number_field;
use crate::window::viewing::focus::ClickFocus;
use crate::window::viewing::orbit_camera::{CameraControl, CameraRequest};
use crate::window::viewing::paper_beside::{PaperBeside, PaperKind};
use crate::window::viewing::selection::Shown;

/// A panel, its name and its tip.
type TabButton = (Tab, &'static str, &'static str);

/// For watching the engine at work.
const TABS: [TabButton; 5] = [
    (Tab::Part, "Part", "Find a part, and learn what it is and why it moves"),
    (Tab::Cards, "Cards", "The three chains, the deck's text, and breakpoints"),
    (Tab::Numbers, "Numbers", "What the mill and the store show"),
    (Tab::Table, "Table", "Lovelace's table, filling in as the engine runs"),
    (Tab::Paper, "Paper", "What has been printed and plotted"),
];
/// For changing it, studying its control, and making things.
const WORKSHOP: [TabButton; 5] = [
    (Tab::Edit, "Edit", "Write or change a deck"),
    (Tab::Machine, "Machine", "Another engine, faults, looseness and the load"),
    (Tab::Barrel, "Barrel", "The row of studs that is giving the orders"),
    (Tab::Timing, "Timing", "A chart of which parts move in each tick"),
    (Tab::Film, "Film", "Save a picture, or make a film of your own"),
];
const WORKSHOP_NAME: &str = "Workshop";
/// In a window that is narrower than this, the panels and the lesser buttons go into menus.
const WHOLE_BAR: f32 = 960.0;
/// In less room than this, even those stand closer together.
const NARROWEST_BAR: f32 = 365.0;

pub(super) fn plugin(app: &mut App) {
    let bars = (show_menus.run_if(in_state(Mode::Exploring)), show_way_back.run_if(not(in_state(Mode::Exploring))));
    app.add_systems(
        EguiPrimaryContextPass,
        bars.in_set(Region::TopBar).run_if(not(resource_equals(Presentation::Embedded))),
    );
}

/// The buttons that every mode has.
#[derive(SystemParam)]
struct CommonButtons<'w> {
    presentation: Res<'w, Presentation>,
    mode: ResMut<'w, NextState<Mode>>,
    help: ResMut<'w, HelpIsOpen>,
    sound: ResMut<'w, Sound>,
    copy: MessageWriter<'w, CopyLink>,
}

impl CommonButtons<'_> {
    fn way_to(&mut self, ui: &mut Ui, mode: Mode, text: &str, tip: &str) {
        if button(ui, text, tip) {
            self.mode.set(mode);
        }
    }

    fn home(&mut self, ui: &mut Ui) {
        self.way_to(ui, Mode::Home, "Home", "Lessons, films and decks (L)");
    }

    fn others(&mut self, ui: &mut Ui) {
        if *self.presentation == Presentation::Whole {
            self.help.0 ^= button(ui, "Help", "The keys and the mouse (H)");
            ui.toggle_value(&mut self.sound.is_muted, "Mute").on_hover_text("M");
            if button(ui, "Copy a link to this", "It opens exactly what you see now") {
                self.copy.write(CopyLink);
            }
        }
    }
}

fn show_way_back(mut free: ResMut<FreeArea>, mut common: CommonButtons) {
    let is_cramped = free.is_cramped && *common.presentation == Presentation::Whole;
    free.top_bar(|ui| {
        ui.horizontal_wrapped(|ui| {
            common.home(ui);
            common.way_to(ui, Mode::Exploring, "← Back to the engine", "Esc");
            if is_cramped { menu(ui, "More", |ui| common.others(ui)) } else { common.others(ui) }
        });
    });
}

fn show_menus(
    mut free: ResMut<FreeArea>,
    run: Res<CurrentRun>,
    (mut open, mut look): (OpenMenu, LookMenu),
    (mut shown, mut settings, mut paper): (ResMut<Shown>, ResMut<Settings>, ResMut<PaperBeside>),
    mut common: CommonButtons,
    (tab, mut next_tab): (Res<State<Tab>>, ResMut<NextState<Tab>>),
) {
    let is_cramped = free.is_cramped;
    let has_files = *common.presentation == Presentation::Whole;
    let workshop: Vec<_> = WORKSHOP.into_iter().filter(|tab| has_files || !tab.0.has_files()).collect();
    let is_folded = is_cramped || free.ui().available_width() < WHOLE_BAR;
    let open_tab = *tab.get();
    free.top_bar(|ui| {
        if ui.available_width() < NARROWEST_BAR {
            ui.spacing_mut().button_padding.x = 5.0;
            ui.spacing_mut().item_spacing.x = 4.0;
        }
        ui.horizontal_wrapped(|ui| {
            common.home(ui);
            if has_files {
                menu(ui, "Open", |ui| open.show(ui, &settings, is_cramped));
            }
            menu(ui, if is_cramped { "Look" } else { "Look at" }, |ui| look.show(ui, &run.stage, &mut settings));
            let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            MenuButton::new(if is_cramped { "Inside" } else { "See inside" }).config(stays_open).ui(ui, |ui| {
                scrolled(ui, |ui| {
                    ui.checkbox(&mut settings.follows_the_number, "Follow the number")
                        .on_hover_text("Only the axes at work are solid, with their values over them (N)");
                    for kind in PaperKind::ALL.into_iter().filter(|_| run.stage.plan.mill.is_some()) {
                        let mut is_shown = paper.0 == Some(kind);
                        if ui.checkbox(&mut is_shown, kind.label()).on_hover_text(kind.about()).changed() {
                            paper.0 = is_shown.then_some(kind);
                        }
                    }
                    let mut wanted = shown.clone();
                    see_inside(ui, &mut wanted, &run.stage);
                    look.look.write_batch(CameraRequest::for_a_change(&shown, &wanted));
                    shown.set_if_neq(wanted);
                });
            });
            if is_folded {
                menu(ui, "Panels", |ui| {
                    show_tabs(ui, &TABS, open_tab, &mut next_tab);
                    section(ui, WORKSHOP_NAME);
                    show_tabs(ui, &workshop, open_tab, &mut next_tab);
                });
                if has_files {
                    menu(ui, "More", |ui| common.others(ui));
                }
                return;
            }
            common.others(ui);
            push_to_the_right(ui, TABS.iter().map(|tab| tab.1).chain([WORKSHOP_NAME]));
            show_tabs(ui, &TABS, open_tab, &mut next_tab);
            let is_in_workshop = workshop.iter().any(|tab| tab.0 == open_tab);
            let heading = egui::Button::new(WORKSHOP_NAME).selected(is_in_workshop);
            MenuButton::from_button(heading).ui(ui, |ui| show_tabs(ui, &workshop, open_tab, &mut next_tab));
        });
    });
}

/// The tabs stand at the right, but are made from left to right, which is the order that Tab takes.
fn push_to_the_right<'a>(ui: &mut Ui, names: impl Iterator<Item = &'a str>) {
    let font = egui::TextStyle::Button.resolve(ui.style());
    let spacing = ui.spacing();
    let round_each = 2.0 * spacing.button_padding.x + spacing.item_spacing.x;
    let width =
        |name: &str| ui.painter().layout_no_wrap(name.into(), font.clone(), egui::Color32::WHITE).size().x + round_each;
    let needed: f32 = names.map(width).sum();
    ui.add_space((ui.available_size_before_wrap().x - needed).max(0.0));
}

fn show_tabs(ui: &mut Ui, tabs: &[TabButton], open: Tab, next: &mut NextState<Tab>) {
    for &(tab, name, tip) in tabs {
        if ui.selectable_label(open == tab, name).on_hover_text(tip).clicked() {
            next.set(if open == tab { Tab::Closed } else { tab });
        }
    }
}

#[derive(SystemParam)]
struct OpenMenu<'w> {
    ask: MessageWriter<'w, AskForFile>,
    intents: MessageWriter<'w, Intent>,
}

impl OpenMenu<'_> {
    fn show(&mut self, ui: &mut Ui, settings: &Settings, is_cramped: bool) {
        let dropping = if hears_dropped_files() { " You can also drop one on the window." } else { "" };
        if button(ui, "A file…", &format!("A deck, a scene or a plan ({}).{dropping}", command(ui.ctx(), Key::O))) {
            self.ask.write(AskForFile(DialogPurpose::Open));
        }
        if !settings.recent.is_empty() {
            section(ui, "Recent files");
        }
        for path in settings.recent.iter().filter(|path| !cfg!(target_family = "wasm") || files::is_file(path)) {
            if button(ui, &path.file_name().unwrap_or_default().to_string_lossy(), &path.to_string_lossy()) {
                self.intents.write(Intent::Open(path.clone()));
            }
        }
        ui.with_layout(if is_cramped { *ui.layout() } else { egui::Layout::left_to_right(egui::Align::Min) }, |ui| {
            for (kind, heading) in
                [(AssetKind::Decks, "Decks"), (AssetKind::Scenes, "Films"), (AssetKind::Lessons, "Lessons")]
            {
                ui.vertical(|ui| {
                    section(ui, heading);
                    for source in kind.sources() {
                        if button(ui, &source.name, &source.about()) {
                            self.intents.write(Intent::BuiltIn(kind, source));
                        }
                    }
                });
            }
        });
    }
}

const QUALITIES: [(Option<Quality>, &str, &str); 4] = [
    (None, "Automatic picture", "As good as this computer can keep up with, and better while nothing moves"),
    (Some(Quality::Draft), "Draft picture", "Quick on any computer, and easy on a battery"),
    (Some(Quality::Fine), "Fine picture", "Shadows, finer teeth, and smooth edges even while moving"),
    (Some(Quality::Photo), "Photograph", "While nothing moves it becomes a photograph, however long that takes"),
];

#[derive(SystemParam)]
struct LookMenu<'w> {
    look: MessageWriter<'w, CameraRequest>,
    control: ResMut<'w, CameraControl>,
    quality: ResMut<'w, ChosenQuality>,
    focus: ResMut<'w, ClickFocus>,
}

impl LookMenu<'_> {
    fn show(&mut self, ui: &mut Ui, stage: &Stage, settings: &mut Settings) {
        for (index, name) in
            VIEWPOINTS.into_iter().enumerate().filter(|(_, name)| stage.viewpoint(name, None).is_some())
        {
            let key = if index < 9 { (index + 1).to_string() } else { String::new() };
            if ui.add(egui::Button::new(name).shortcut_text(key)).clicked() {
                self.look.write(CameraRequest::At(name.into()));
            }
        }
        ui.separator();
        ui.checkbox(&mut self.control.following, "Follow the action").on_hover_text("F");
        ui.checkbox(&mut self.control.walking, "Walk through")
            .on_hover_text("W A S D to walk, Q and E to sink and rise; drag to look round");
        ui.separator();
        let mut is_focusing = self.focus.is_on;
        let explanation = "What is nearer or further is blurred, once the picture has become a photograph";
        if ui.checkbox(&mut is_focusing, "Focus on what is clicked").on_hover_text(explanation).changed() {
            *self.focus = ClickFocus { is_on: is_focusing, point: None };
        }
        let mut chosen = *self.quality;
        for (quality, name, explanation) in QUALITIES {
            ui.radio_value(&mut chosen.0, quality, name).on_hover_text(explanation);
        }
        if self.quality.set_if_neq(chosen) {
            settings.quality = chosen.0;
        }
    }
}

fn see_inside(ui: &mut Ui, filter: &mut ViewFilter, stage: &Stage) {
    ui.set_max_width(330.0);
    ui.checkbox(&mut filter.tint, "Colour what is carrying a number or a carry").on_hover_text("T");
    ui.checkbox(&mut filter.visitor, "Stand a visitor beside it, for scale");
    choose_origins(ui, &mut filter.origins);
    section(ui, "Show only");
    ui.horizontal_wrapped(|ui| {
        let assemblies = stage.assemblies();
        for name in ["store", "racks", "mill", "carriage", "barrels", "readers", "drive", "control", "selectors"]
            .into_iter()
            .filter(|name| assemblies.contains(name))
        {
            let chosen = filter.isolate.iter().position(|shown| shown == name);
            if ui.selectable_label(chosen.is_some(), name).clicked() {
                match chosen {
                    Some(index) => _ = filter.isolate.remove(index),
                    None => filter.isolate.push(name.into()),
                }
            }
        }
    });
    ui.horizontal(|ui| {
        ui.label("with the rest");
        ui.radio_value(&mut filter.rest, Rest::Hidden, "hidden");
        ui.radio_value(&mut filter.rest, Rest::Ghost, "as a ghost");
    });
    ui.checkbox(&mut filter.linkage, "Also show the rods and cams that work it");
    ui.horizontal(|ui| {
        let mut cutting = filter.cut.is_some();
        let (mut first, mut last) = filter.cut.unwrap_or((0, 3));
        ui.checkbox(&mut cutting, "Cut down to cages");
        cutting |= ui.add(number_field(&mut first).range(0..=last)).changed();
        ui.label("to");
        cutting |= ui.add(number_field(&mut last).range(first..=stage.plan.size.figures)).changed();
        filter.cut = cutting.then_some((first, last));
    });
    ui.add(Slider::new(&mut filter.explode, 0.0..=1.0).show_value(false).text("Pull apart"));
    if button(ui, "Put it all back", "Show the whole engine, assembled") {
        *filter = ViewFilter { tint: filter.tint, visitor: filter.visitor, ..ViewFilter::default() };
    }
}

fn choose_origins(ui: &mut Ui, chosen: &mut Option<OriginView>) {
    ui.horizontal_wrapped(|ui| {
        ui.label("What is Babbage's").on_hover_text("Click a part to learn why");
        let views = [
            (OriginView::Tinted, "Tint", "Colour each part by whose it is"),
            (OriginView::Ghosted, "Ghost", "Make a ghost of all that is our own"),
        ];
        for (view, name, tip) in views {
            if ui.selectable_label(*chosen == Some(view), name).on_hover_text(tip).clicked() {
                *chosen = (*chosen != Some(view)).then_some(view);
            }
        }
    });
    let Some(view) = *chosen else { return };
    ui.horizontal_wrapped(|ui| {
        for origin in Provenance::ALL {
            match (view.tint(origin), origin) {
                (Some([red, green, blue]), _) => {
                    ui.colored_label(egui::Color32::from_rgb(red, green, blue), format!("■ {}", origin.in_words()))
                }
                (None, Provenance::Ours) => ui.label("Ours is a ghost."),
                (None, _) => ui.label("His is bare metal."),
            };
        }
    });
}
