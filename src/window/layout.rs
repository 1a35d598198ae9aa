//! How the window is shared out among bars, panels and the picture.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Panel, ScrollArea, Ui};

use super::schedule::{Mode, Tab};
use super::theme;

const SIDE_WIDTH: f32 = 372.0;

/// `EguiPrimaryContextPass`, in order. Each takes its room from what those before have left.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    Keyboard,
    Shortcuts,
    TopBar,
    BottomBar,
    Side,
    Picture,
    /// What the pointer does in the picture.
    Pointer,
    Floating,
    Dialogs,
}

/// What is left of the window in this pass.
#[derive(Resource, Default)]
pub struct Room(Option<Ui>);

impl Room {
    /// Gives the whole of the window to a new pass.
    pub fn begin(&mut self, context: &egui::Context) {
        // The fonts arrive in the next pass, so nothing may be laid out in this one.
        if !context.fonts(theme::is_loaded) {
            theme::apply(context);
            return context.request_repaint();
        }
        let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
        self.0 = Some(Ui::new(context.clone(), "window".into(), whole));
    }

    pub fn ui(&mut self) -> &mut Ui {
        self.0.as_mut().expect("regions run only during a pass")
    }

    pub fn context(&mut self) -> egui::Context {
        self.ui().ctx().clone()
    }

    fn bar(&mut self, panel: Panel, contents: impl FnOnce(&mut Ui)) {
        let frame = egui::Frame::side_top_panel(self.ui().style()).inner_margin(egui::vec2(10.0, 6.0));
        panel.frame(frame).show_inside(self.ui(), contents);
    }

    pub fn top_bar(&mut self, contents: impl FnOnce(&mut Ui)) {
        self.bar(Panel::top("menus"), contents);
    }

    pub fn bottom_bar(&mut self, contents: impl FnOnce(&mut Ui)) {
        self.bar(Panel::bottom("transport").resizable(false), contents);
    }

    pub fn fixed_side(&mut self, width: f32, contents: impl FnOnce(&mut Ui)) {
        self.bar(Panel::right("fixed side").exact_size(width).resizable(false), contents);
    }
}

/// The panel of the open tab.
#[derive(SystemParam)]
pub struct SidePanel<'w> {
    room: ResMut<'w, Room>,
    tab: Res<'w, State<Tab>>,
}

impl SidePanel<'_> {
    pub fn show(&mut self, contents: impl FnOnce(&mut Ui)) {
        self.room.bar(Panel::right("panel").default_size(SIDE_WIDTH).size_range(300.0..=700.0), contents);
    }

    /// For a panel of two columns.
    pub fn show_wide(&mut self, contents: impl FnOnce(&mut Ui)) {
        let widest = self.room.ui().available_width() - 200.0;
        self.room.bar(Panel::right("wide panel").default_size(640.0).size_range(420.0..=widest.max(420.0)), contents);
    }

    pub fn scroll(&mut self, contents: impl FnOnce(&mut Ui)) {
        let area = ScrollArea::vertical().id_salt(*self.tab.get()).auto_shrink(false);
        self.show(|ui| _ = area.show(ui, contents));
    }
}

pub(super) fn plugin(app: &mut App) {
    use Region::*;
    let regions = (Keyboard, Shortcuts, TopBar, BottomBar, Side, Picture, Pointer, Floating, Dialogs);
    app.init_resource::<Room>();
    app.configure_sets(EguiPrimaryContextPass, regions.chain().run_if(|room: Res<Room>| room.0.is_some()));
    app.add_systems(EguiPrimaryContextPass, (|mut room: ResMut<Room>| room.0 = None).after(Dialogs));
}

/// Has a system fill the side panel while a tab is open.
pub fn add_panel<M>(app: &mut App, tab: Tab, show: impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, M>) {
    app.add_systems(
        EguiPrimaryContextPass,
        show.in_set(Region::Side).run_if(in_state(tab)).run_if(in_state(Mode::Exploring)),
    );
}
