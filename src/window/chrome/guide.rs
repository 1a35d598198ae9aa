//! What floats over the picture: the invitation, the help sheet, and the key to the colours.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Align2, Grid, Key, RichText, Ui, vec2};

use crate::input::AssetKind;
use crate::mechanism::Inspect;
use crate::view::chart::legend;
use crate::view::overlay::{Overlay, PANEL};
use crate::window::documents::opening::Intent;
use crate::window::engine::playback::{Now, Transport};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{Mode, Step, Tab};
use crate::window::ui::keys::HelpIsOpen;
use crate::window::ui::layout::Region;
use crate::window::ui::overlay_painting::paint;
use crate::window::ui::picture::PictureResponse;
use crate::window::ui::theme::{GOLD, aside, button, card, command, heading};
use crate::window::viewing::orbit_camera::CameraRequest;
use crate::window::viewing::selection::Shown;

/// Whether a newcomer is still being asked what to try.
#[derive(Resource, PartialEq)]
pub struct Invitation(pub bool);

pub(super) fn plugin(app: &mut App) {
    let cards = (
        show_invitation.run_if(resource_equals(Invitation(true))),
        show_legend.run_if(in_state(Mode::Exploring)),
        show_help.run_if(|help: Res<HelpIsOpen>| help.0),
    );
    app.add_systems(EguiPrimaryContextPass, cards.chain().in_set(Region::Floating));
    app.add_systems(Update, withdraw_invitation.in_set(Step::Follow));
}

/// It goes as soon as the user has done anything but look round.
fn withdraw_invitation(
    (mode, tab): (Res<State<Mode>>, Res<State<Tab>>),
    (mut transport, mut changes, mut looks): (
        MessageReader<Transport>,
        MessageReader<RunChanged>,
        MessageReader<CameraRequest>,
    ),
    picture: Option<Res<PictureResponse>>,
    mut invitation: ResMut<Invitation>,
) {
    let flights = looks.read().filter(|look| !matches!(look, CameraRequest::Steered(_))).count();
    let has_asked = transport.read().count() + changes.read().count() + flights > 0;
    if has_asked || *mode != Mode::Exploring || *tab != Tab::Closed || picture.is_some_and(|picture| picture.clicked())
    {
        invitation.0 = false;
    }
}

fn show_invitation(
    picture: Res<PictureResponse>,
    run: Res<CurrentRun>,
    mut mode: ResMut<NextState<Mode>>,
    mut intents: MessageWriter<Intent>,
    mut tab: ResMut<NextState<Tab>>,
    mut transport: MessageWriter<Transport>,
) {
    let wide = |ui: &mut Ui, text: &str, about: &str| {
        ui.add_space(4.0);
        let response = ui.add_sized([ui.available_width(), 30.0], egui::Button::new(RichText::new(text).size(15.0)));
        aside(ui, about);
        response.clicked()
    };
    // On a phone it would hide the engine, so it is cut short and stands below.
    let is_small = picture.rect.width() < 600.0 || picture.rect.height() < 380.0;
    let wide =
        |ui: &mut Ui, text: &str, about: &str| if is_small { ui.button(text).clicked() } else { wide(ui, text, about) };
    let (at, pivot, width) = if is_small {
        (picture.rect.left_bottom() + vec2(12.0, -8.0), Align2::LEFT_BOTTOM, 340.0)
    } else {
        (picture.rect.left_top() + vec2(18.0, 18.0), Align2::LEFT_TOP, 270.0)
    };
    card(&picture.ctx, "welcome", at, pivot, width, |ui| {
        let is_analytical = run.stage.plan.mill.is_some();
        heading(ui, if is_analytical { "The Analytical Engine" } else { "The Difference Engine" });
        ui.label("Charles Babbage designed a computer of brass wheels. This one works: every sum is done by the wheels that you see.");
        let layout =
            if is_small { egui::Layout::left_to_right(egui::Align::Min).with_main_wrap(true) } else { *ui.layout() };
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 0.0), layout, |ui| {
            if wide(ui, "Start the lessons", "From one wheel up. Home lists them all.") {
                intents.write_batch(
                    AssetKind::Lessons.sources().next().map(|first| Intent::BuiltIn(AssetKind::Lessons, first)),
                );
            }
            if wide(ui, "Watch a carry", "His cleverest idea, in half a minute.") {
                mode.set(Mode::Theatre);
            }
            if wide(ui, "Take the guided tour", "A minute's walk round the engine.") {
                intents.write_batch(AssetKind::Scenes.get("tour").map(|tour| Intent::BuiltIn(AssetKind::Scenes, tour)));
            }
            let work = if is_analytical { run.timeline.engine().deck().title() } else { "It tabulates x² + x + 41." };
            if wide(ui, "Run it", work) {
                tab.set(if is_analytical { Tab::Table } else { Tab::Paper });
                transport.write(Transport::PlayThrough);
            }
        });
    });
}

fn show_help(picture: Res<PictureResponse>, mut help: ResMut<HelpIsOpen>) {
    let keys = |keys: &[Key]| keys.iter().map(|key| command(&picture.ctx, *key)).collect::<Vec<_>>().join(", ");
    let rows = [
        ("Space", "Run or pause"),
        ("← →", "Step back or on, by the unit chosen below"),
        (", .", "Step back or on by one tick"),
        ("− +", "Slower or faster"),
        ("Home, End", "The start, or the furthest tick reached"),
        ("1 to 9", "Fly to a viewpoint"),
        ("N, F", "Follow the number; have the camera follow the action"),
        ("T, M", "Colour the moving parts; mute"),
        ("F11, Alt+Enter", "Fill the screen"),
        ("C, L", "The carry theatre; lessons, films and decks"),
        ("Tab", "Go from control to control; Space presses one"),
        ("Esc", "Close whatever is on top"),
        if cfg!(target_family = "wasm") {
            (&keys(&[Key::O, Key::S]), "Open a file; save the deck or the scene")
        } else {
            (&keys(&[Key::O, Key::S, Key::Q]), "Open a file; save the deck or the scene; quit")
        },
        (&keys(&[Key::F]), "Find a part by name"),
        (&keys(&[Key::Enter]), "Mount the deck that you are editing"),
        ("Drag", "Go round the engine"),
        ("Right-drag, Shift+drag", "Slide the view, as two fingers do"),
        ("Scroll, pinch", "Zoom toward the pointer"),
        ("Click, double-click", "Inspect a part; fly to it"),
        ("W A S D Q E", "Walk, once it is switched on under Look at"),
    ];
    card(&picture.ctx, "help", picture.rect.center(), Align2::CENTER_CENTER, 560.0, |ui| {
        heading(ui, "Keys and mouse");
        let keys_width = (0.4 * ui.available_width()).min(170.0);
        ui.spacing_mut().interact_size.y = 18.0;
        Grid::new("keys").num_columns(2).min_col_width(keys_width).spacing([14.0, 3.0]).show(ui, |ui| {
            for (keys, does) in rows {
                ui.add(egui::Label::new(RichText::new(keys).color(GOLD)).wrap());
                ui.add(egui::Label::new(does).wrap());
                ui.end_row();
            }
        });
        help.0 = !button(ui, "Close", "Esc");
    });
}

fn show_legend(picture: Res<PictureResponse>, now: Res<Now>, shown: Res<Shown>) {
    if shown.tint && now.after.status().tick > 0 && now.after.status().outcome.is_none() {
        let mut overlay = Overlay::default();
        let area = crate::view::camera::Area::new(10.0, -32.0, 340.0, 24.0);
        overlay.fill(area, [PANEL[0], PANEL[1], PANEL[2], 255]);
        legend(&mut overlay, area.inset(8.0), 12.0);
        paint(&picture.ctx.layer_painter(egui::LayerId::background()), &overlay, picture.rect.left_bottom(), 1.0);
    }
}
