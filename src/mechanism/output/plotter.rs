//! The curve plotter. It is an edge, like the printer: here a number becomes a distance.

use bevy::ecs::prelude::*;

use crate::deck::holes::code;
use crate::mechanism::calculating::wheels::{self, Gear};
use crate::mechanism::chassis::Chassis;
use crate::mechanism::control::reader::Needles;
use crate::mechanism::event::Event;
use crate::mechanism::parts::{Part, Parts};
use crate::mechanism::status::Status;
use crate::mechanism::workbench::Workbench;
use crate::plan::{JointAxis, OutputPart, Role};

/// The number that stands for the paper's edge.
const EDGE: f64 = 1e25;

pub fn fit(bench: &mut Workbench) {
    for (part, parked) in [(OutputPart::Gantry, -0.9), (OutputPart::Pen, 0.9)] {
        bench.fit(Role::Output(part), PenSlide { stop: 0.0, at: None, parked, is_out: false });
    }
}

/// Carries the pen across the paper, or up it. The paper runs from −1 to 1.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct PenSlide {
    /// Where it will go when it is next let run.
    stop: f64,
    /// Where it is, once it has left its corner for this sheet.
    at: Option<f64>,
    parked: f64,
    is_out: bool,
}

impl Part for PenSlide {
    fn travel(&self, _: JointAxis) -> f64 {
        self.at.unwrap_or(self.parked).clamp(-1.0, 1.0)
    }

    fn is_out(&self) -> bool {
        self.is_out
    }

    fn take_out(&mut self) {
        self.is_out = true;
    }
}

pub fn plot(
    chassis: Res<Chassis>,
    mut status: ResMut<Status>,
    mut needles: Needles,
    mut gears: Parts<Gear>,
    mut slides: Parts<PenSlide>,
) {
    let Some((card, mill)) = needles.freshly_felt().zip(chassis.plan.mill.as_ref()) else { return };
    let gears = gears.all();
    let slides = slides.all();
    // The attendant pushes the pen aside to change the paper.
    if status.events.contains(&Event::NewPaper) {
        for slide in slides.iter_mut() {
            slide.at = None;
        }
    }
    for (slide, hole) in [code::PLOT_X, code::PLOT_Y].into_iter().enumerate().filter(|(_, hole)| card.orders(*hole)) {
        let number =
            wheels::read(&chassis.plan.floor.stacks[mill.printer], |cage| gears[chassis.gear(mill.printer, cage)]);
        slides[slide].stop = (number.to_string().parse::<f64>().expect("figures are a number") / EDGE).clamp(-1e4, 1e4);
        status.events.push(Event::Aimed { across: hole == code::PLOT_X, number });
    }
    if (card.orders(code::DRAW) || card.orders(code::MOVE)) && !slides.iter().any(|slide| slide.is_out) {
        let to = [slides[0].stop, slides[1].stop];
        let from = [0, 1].map(|slide| slides[slide].at.unwrap_or(to[slide]));
        for slide in slides {
            slide.at = Some(slide.stop);
        }
        status.events.push(if card.orders(code::MOVE) { Event::PenMoved } else { Event::Drawn { from, to } });
    }
}
