//! How the window is shared out among bars, panels and the picture.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Panel, ScrollArea, Ui};

use super::theme;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Mode, Tab};

const SIDE_WIDTH: f32 = 372.0;
/// In a window that is smaller than this either way, the bars are cut short and the controls are made for fingers.
const ROOMY: egui::Vec2 = egui::vec2(790.0, 490.0);
/// The part of an upright window that a sheet takes.
const SHEET: f32 = 0.5;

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
pub struct FreeArea {
    left: Option<Ui>,
    pub is_cramped: bool,
    /// Whether panels are sheets below the picture.
    pub is_upright: bool,
    /// Whether it is known to be worked with fingers, whatever its size.
    pub is_touched: bool,
}

impl FreeArea {
    /// Gives the whole of the window to a new pass.
    pub fn begin(&mut self, context: &egui::Context) {
        // The fonts arrive in the next pass, so nothing may be laid out in this one.
        if !context.fonts(theme::is_loaded) {
            theme::apply(context);
            return context.request_repaint();
        }
        let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
        let size = context.viewport_rect().size();
        self.is_cramped = size.x < ROOMY.x || size.y < ROOMY.y;
        self.is_upright = size.x < size.y.max(600.0);
        theme::space_controls(context, self.is_cramped || self.is_touched);
        self.left = Some(Ui::new(context.clone(), "window".into(), whole));
    }

    pub fn ui(&mut self) -> &mut Ui {
        self.left.as_mut().expect("regions run only during a pass")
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

    /// `share` is the part of an upright window that it takes instead.
    pub fn fixed_side(&mut self, width: f32, share: f32, contents: impl FnOnce(&mut Ui)) {
        let left = self.ui().available_size();
        let panel = if self.is_upright {
            Panel::bottom("fixed sheet").exact_size((share * left.y).min(430.0))
        } else {
            Panel::right("fixed side").exact_size(width.min(0.5 * left.x))
        };
        self.bar(panel.resizable(false), contents);
    }
}

/// The panel of the open tab.
#[derive(SystemParam)]
pub struct SidePanel<'w> {
    free: ResMut<'w, FreeArea>,
    presentation: Res<'w, Presentation>,
    tab: Res<'w, State<Tab>>,
    next_tab: ResMut<'w, NextState<Tab>>,
}

impl SidePanel<'_> {
    /// Whether its user can have files.
    pub fn has_files(&self) -> bool {
        *self.presentation == Presentation::Whole
    }

    pub fn show(&mut self, contents: impl FnOnce(&mut Ui)) {
        self.show_as(Panel::right("panel").default_size(SIDE_WIDTH).size_range(300.0..=700.0), SHEET, contents);
    }

    /// For a panel of several columns. Each usual width is remembered by itself.
    pub fn show_wide(&mut self, usual: f32, contents: impl FnOnce(&mut Ui)) {
        let widest = self.free.ui().available_width() - 200.0;
        let panel = Panel::right(egui::Id::new(("wide panel", usual.to_bits())));
        self.show_as(panel.default_size(usual).size_range(420.0..=widest.max(420.0)), 0.75, contents);
    }

    fn show_as(&mut self, side: Panel, share: f32, contents: impl FnOnce(&mut Ui)) {
        let height = self.free.ui().available_height();
        let sheet = Panel::bottom(egui::Id::new(("sheet", share.to_bits())));
        let panel = if self.free.is_upright {
            sheet.default_size(share * height).size_range(0.25 * height..=0.85 * height)
        } else {
            side
        };
        let has_tabs = !self.free.is_cramped && *self.presentation != Presentation::Embedded;
        let mut is_closed = false;
        self.free.bar(panel, |ui| {
            // Otherwise it would shrink to its contents, and stay so for the next tab.
            ui.take_available_width();
            if !has_tabs {
                let row = egui::Layout::right_to_left(egui::Align::Min);
                is_closed = ui
                    .allocate_ui_with_layout(egui::vec2(ui.available_width(), 0.0), row, |ui| ui.small_button("Close"))
                    .inner
                    .clicked();
            }
            contents(ui);
        });
        if is_closed {
            self.next_tab.set(Tab::Closed);
        }
    }

    pub fn scroll(&mut self, contents: impl FnOnce(&mut Ui)) {
        let area = ScrollArea::vertical().id_salt(*self.tab.get()).auto_shrink(false);
        self.show(|ui| _ = area.show(ui, contents));
    }
}

pub(super) fn plugin(app: &mut App) {
    use Region::*;
    let regions = (Keyboard, Shortcuts, TopBar, BottomBar, Side, Picture, Pointer, Floating, Dialogs);
    app.init_resource::<FreeArea>();
    app.configure_sets(EguiPrimaryContextPass, regions.chain().run_if(|free: Res<FreeArea>| free.left.is_some()));
    app.add_systems(EguiPrimaryContextPass, (|mut free: ResMut<FreeArea>| free.left = None).after(Dialogs));
}

/// Has a system fill the side panel while a tab is open.
pub fn add_panel<M>(app: &mut App, tab: Tab, show: impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, M>) {
    app.add_systems(
        EguiPrimaryContextPass,
        show.in_set(Region::Side).run_if(in_state(tab)).run_if(in_state(Mode::Exploring)),
    );
}
