//! Changing the machine: its size and carriage, its polynomial, faults and play; and its load.

use std::collections::BTreeMap;

use egui::{DragValue, Grid, Sense, Slider, Stroke, TextEdit, Ui, pos2, vec2};
use glam::Vec3Swizzles;

use super::explorer::Explorer;
use super::theme::{ALARM, GOLD, WELL, aside, button, heading, section};
use crate::exact::TableSpec;
use crate::input::Shelf;
use crate::journal::departure::Departure;
use crate::journal::job::{Job, Mounted, Work};
use crate::journal::timeline::{TORQUES, Timeline};
use crate::plan::barrels::Place;
use crate::plan::bodies::carriage::Part;
use crate::plan::bodies::controls::{FIRST_ROW, ROW, barrel_step};
use crate::plan::bodies::{BED, Role};
use crate::plan::{CarriageKind, Fault, Machine, MachineOptions};
use crate::view::stage::Hit;

/// What has been typed or chosen, and not yet built.
pub struct Workshop {
    options: MachineOptions,
    request: TableSpec,
    pub data: BTreeMap<u16, String>,
    /// Whether a click takes a part out, instead of asking about it.
    pub removing: bool,
}

impl Workshop {
    pub fn of(job: &Job) -> Self {
        let request = if let Work::Polynomial(request) = &job.work { request.clone() } else { TableSpec::default() };
        Self { options: job.machine.clone(), request, data: BTreeMap::new(), removing: false }
    }
}

impl Explorer {
    pub(super) fn faults(&self) -> Vec<Fault> {
        let machine = &self.player.timeline.mounted.machine;
        machine.missing.faults(&machine.plan)
    }

    /// The fault of taking out the part that was clicked, if it is one that comes out.
    pub(super) fn fault_at(&self, hit: Hit) -> Option<Fault> {
        let (plan, now) = (&self.player.stage.plan, &self.glimpse.after);
        let role = self.player.stage.bodies.bodies[hit.body].role;
        let axis = role.stack(plan).map(|stack| plan.floor.stacks[stack].name.clone());
        match role {
            Role::Carriage(_, Part::Warning) => Some(Fault::Warning(axis, hit.cage)),
            Role::Carriage(_, Part::MovableWire) => Some(Fault::Wire(axis, hit.cage)),
            Role::Lever(lever) => Some(Fault::Lever(plan.levers[lever].name.clone())),
            Role::Lock(_) => Some(Fault::Locks),
            Role::Barrel(index) => {
                // By place rather than by piece, so that an empty stud hole can be clicked too.
                let barrel = &plan.barrels[index];
                let turned = now.barrels[index].vertical.map_or(0, |vertical| vertical + 1) as f64;
                let round = turned - (hit.point.xz() - barrel.at).to_angle() / barrel_step(barrel);
                let vertical =
                    (round.round().rem_euclid(barrel.verticals.len() as f64 + 1.0) as usize).checked_sub(1)?;
                let row = ((hit.point.y - BED - FIRST_ROW) / ROW).round() as usize;
                let vertical = plan.vertical(Place { barrel: index, vertical });
                vertical
                    .studs
                    .contains(&row)
                    .then(|| Fault::Stud(vertical.label.clone(), barrel.rows[row].name.clone()))
            }
            _ => None,
        }
    }

    /// Runs again from the start, with or without a part, as far as the present tick.
    pub(super) fn toggle_fault(&mut self, fault: Fault) {
        let mut faults = self.faults();
        if faults.contains(&fault) {
            faults.retain(|other| *other != fault)
        } else {
            faults.push(fault)
        }
        let mounted = &self.player.timeline.mounted;
        let options = MachineOptions { faults: faults.clone(), ..mounted.machine.options.clone() };
        match Machine::on(mounted.machine.plan.clone(), &options) {
            Ok(machine) => self.player.timeline = Timeline::new(Mounted { machine, ..mounted.clone() }),
            Err(problems) => return self.report(Err(problems)),
        }
        (self.player.job.machine.faults, self.workshop.options.faults) = (faults.clone(), faults);
        self.clock.seek(self.clock.time.round() as u64);
        self.clock.time = 0.0;
        self.restarted();
    }

    pub(super) fn departure(&mut self, ui: &mut Ui) {
        match self.departure {
            None => {}
            Some(Departure::Looking(_)) => aside(ui, "Comparing it with a sound engine…"),
            Some(Departure::NotWithin(ticks)) => {
                aside(ui, format!("It does just what a sound engine does, for all of {ticks} ticks."))
            }
            Some(Departure::At(tick)) => {
                ui.horizontal_wrapped(|ui| {
                    ui.colored_label(ALARM, format!("It first departs from a sound engine at tick {tick}."));
                    if button(ui, "Go there", "Seek to that tick") {
                        self.clock.seek(tick);
                    }
                });
            }
        }
    }

    pub(super) fn machine(&mut self, ui: &mut Ui) {
        let plan = self.player.stage.plan.clone();
        heading(ui, "The machine");
        aside(ui, &plan.about);
        ui.horizontal_wrapped(|ui| {
            for name in Shelf::Plans.names() {
                if ui.selectable_label(plan.name == name, name).clicked() {
                    self.change_plan(name.into());
                }
            }
        });
        let Workshop { options, request, .. } = &mut self.workshop;
        Grid::new("machine").show(ui, |ui| {
            for (name, text) in
                [("Polynomial", &mut request.polynomial), ("From x =", &mut request.from), ("Step", &mut request.step)]
            {
                if plan.mill.is_none() {
                    let name = ui.label(name);
                    ui.add_sized([220.0, 20.0], TextEdit::singleline(text)).labelled_by(name.id);
                    ui.end_row();
                }
            }
            let (mut figures, mut carriage) =
                (options.figures.unwrap_or(plan.size.figures), options.carriage.unwrap_or(plan.carriage));
            let mut row = |name: &str, control: &mut dyn FnMut(&mut Ui)| {
                ui.label(name);
                ui.horizontal(control);
                ui.end_row();
            };
            if plan.mill.is_none() {
                row("Values", &mut |ui| drop(ui.add(DragValue::new(&mut request.count).range(1..=100_000))));
            }
            if plan.mill.is_none() {
                row("Places", &mut |ui| {
                    let (mut rounded, mut places) = (request.places.is_some(), request.places.unwrap_or(2));
                    ui.checkbox(&mut rounded, "round to").on_hover_text("Otherwise the wheels must hold every place");
                    rounded |= ui.add(DragValue::new(&mut places).range(0..=50)).changed();
                    request.places = rounded.then_some(places);
                });
            }
            row("Figures", &mut |ui| drop(ui.add(Slider::new(&mut figures, 4..=50))));
            row("Carriage", &mut |ui| {
                [CarriageKind::Anticipating, CarriageKind::Sequential]
                    .into_iter()
                    .for_each(|kind| drop(ui.radio_value(&mut carriage, kind, kind.name())))
            });
            row("Play", &mut |ui| {
                drop(
                    ui.add(Slider::new(&mut options.play, 0.0..=0.49))
                        .on_hover_text("The greatest error of each mesh, in teeth"),
                )
            });
            row("Seed", &mut |ui| drop(ui.add(DragValue::new(&mut options.seed))));
            (options.figures, options.carriage) = (Some(figures), Some(carriage));
        });
        if button(ui, "Build and start again", "Make the machine that is described above") {
            let work =
                if plan.mill.is_none() { Work::Polynomial(request.clone()) } else { self.player.job.work.clone() };
            let job = Job { machine: options.clone(), work };
            self.mount(job);
        }
        if let Some(tabulation) = &self.player.timeline.mounted.tabulation {
            tabulation.accuracy().into_iter().for_each(|accuracy| aside(ui, format!("Here {accuracy}.")));
            section(ui, "Starting values, set by hand");
            for (&axis, value) in self.player.stage.plan.differences.iter().zip(&tabulation.starting_values) {
                ui.monospace(format!("{:<13} {value}", self.player.stage.plan.floor.stacks[axis].name));
            }
        }
        self.fault_list(ui);
        self.load(ui);
    }

    fn fault_list(&mut self, ui: &mut Ui) {
        section(ui, "Faults");
        ui.checkbox(&mut self.workshop.removing, "Click a lever, wire or stud to take it out");
        let faults = self.faults();
        let mut locked = !faults.contains(&Fault::Locks);
        let mut toggled = ui.checkbox(&mut locked, "The locks are in").changed().then_some(Fault::Locks);
        for fault in faults.into_iter().filter(|fault| *fault != Fault::Locks) {
            ui.horizontal(|ui| {
                toggled = button(ui, "Put back", "Mend this fault").then(|| fault.clone()).or(toggled.take());
                ui.label(fault.to_string());
            });
        }
        toggled.into_iter().for_each(|fault| self.toggle_fault(fault));
        self.departure(ui);
    }

    fn load(&mut self, ui: &mut Ui) {
        section(ui, "The load on the main shaft");
        let (load, torques) = (self.glimpse.after.load, self.player.timeline.torques());
        ui.label(format!("{:.1} N·m now, {:.1} at most; {:.0} J of work so far", load.torque, load.peak, load.work));
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), 70.0), Sense::hover());
        let area = response.rect.shrink(3.0);
        painter.rect_filled(response.rect, 3.0, WELL);
        let point = |(age, torque): (usize, &f64)| {
            pos2(
                area.right() - area.width() * age as f32 / TORQUES as f32,
                area.bottom() - area.height() * (torque / load.peak.max(1e-6)) as f32,
            )
        };
        painter.line(torques.iter().rev().enumerate().map(point).collect(), Stroke::new(1.2_f32, GOLD));
        ui.checkbox(&mut self.clock.by_hand, "Turn it at a hand's pace, slowing under load")
            .on_hover_text("This changes the timing only. The weights and friction are estimates");
    }
}
