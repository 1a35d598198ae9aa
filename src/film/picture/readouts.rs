//! The box of live values in the corner of a frame, under its engine's label.

use glam::DVec2;

use super::layout::READOUT;
use crate::film::rehearsing::script::TimedShot;
use crate::view::camera::Area;
use crate::view::overlay::{DIM, GOLD, IVORY, Lettering, Overlay, PANEL, Typeface};

/// In units, round the box and within it.
const PAD: f64 = 12.0;

pub struct Readouts<'a> {
    pub area: Area,
    label: &'a str,
    /// Each name, and its value.
    readings: Vec<(&'a str, String)>,
    heading: Lettering,
    name: Lettering,
    value: Lettering,
    names_width: f64,
    unit: f64,
}

impl<'a> Readouts<'a> {
    /// In the corner of `room`. With nothing to say there is no box.
    pub fn new(
        timed: &TimedShot,
        label: &'a str,
        readings: Vec<(&'a str, String)>,
        room: Area,
        unit: f64,
    ) -> Option<Self> {
        let rows = readings.len() + usize::from(!label.is_empty());
        if rows == 0 {
            return None;
        }
        let name = Lettering { face: timed.face(Typeface::Sans), size: 19.0 * unit, ink: DIM };
        let value = Lettering { face: Typeface::Mono, size: 21.0 * unit, ink: IVORY };
        let heading = Lettering { face: timed.face(Typeface::Serif), size: 24.0 * unit, ink: GOLD };
        let pad = PAD * unit;
        let names_width = readings.iter().map(|(text, _)| name.width(text) + pad).fold(0.0, f64::max);
        let values = readings.iter().map(|(_, text)| value.width(text).max(value.width("000"))).fold(0.0, f64::max);
        let width = (names_width + values).max(heading.width(label)).min(room.size.x - 4.0 * pad);
        let size = DVec2::new(width + 2.0 * pad, rows as f64 * (READOUT * unit) + pad);
        let area = Area { corner: room.corner + pad, size };
        Some(Self { area, label, readings, heading, name, value, names_width, unit })
    }

    pub fn draw(&self, overlay: &mut Overlay) {
        let pad = PAD * self.unit;
        let row = READOUT * self.unit;
        let width = self.area.size.x - 2.0 * pad;
        overlay.fill(self.area, PANEL);
        let mut at = self.area.corner + DVec2::new(pad, (pad + row) / 2.0);
        if !self.label.is_empty() {
            overlay.text(at, 0.0, self.heading.fitting(self.label, width), self.label);
            at.y += row;
        }
        for (name, reading) in &self.readings {
            overlay.text(at, 0.0, self.name, name);
            overlay.text(at + DVec2::X * width, 1.0, self.value.fitting(reading, width - self.names_width), reading);
            at.y += row;
        }
    }
}
