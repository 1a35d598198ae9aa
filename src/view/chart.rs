//! Drawing the carry chart.

use glam::DVec2;

use super::camera::Area;
use super::filter::Colour;
use super::overlay::{DIM, IVORY, Lettering, Overlay, Typeface, opaque};
use crate::journal::explaining::chart::{Chart, Mark};

/// Where the cells of a chart fall.
pub struct Grid {
    area: Area,
    cells: DVec2,
    size: f64,
}

impl Grid {
    /// One grid for charts that are to be compared. `size` is that of the lettering.
    pub fn new(area: Area, charts: &[&Chart], size: f64) -> Self {
        let ticks = charts.iter().map(|chart| chart.ticks.len()).max().unwrap_or(0).max(1);
        let cages = charts.iter().map(|chart| chart.cages_used()).max().unwrap_or(0).max(4);
        let area = Area::new(
            area.corner.x + 2.0 * size,
            area.corner.y + 1.6 * size,
            area.size.x - 2.0 * size,
            area.size.y - 3.2 * size,
        );
        Self { area, cells: DVec2::new(ticks as f64, cages as f64), size }
    }

    fn cell(&self, tick: f64, cage: usize) -> Area {
        let size = self.area.size / self.cells;
        Area { corner: self.area.corner + size * DVec2::new(tick, self.cells.y - 1.0 - cage as f64), size }
    }

    /// The tick of the cycle and the cage at a point.
    pub fn at(&self, point: DVec2) -> Option<(usize, usize)> {
        let cell = (point - self.area.corner) / self.area.size * self.cells;
        self.area.contains(point).then_some((cell.x as usize, (self.cells.y - cell.y) as usize))
    }

    /// What lies after `now`, in ticks from the chart's start, is drawn faintly.
    pub fn draw(&self, overlay: &mut Overlay, chart: &Chart, title: &str, now: f64) {
        let small = Lettering { face: Typeface::Sans, size: 0.85 * self.size, ink: DIM };
        let top = self.area.corner - DVec2::Y * 0.9 * self.size;
        let heading = Lettering { size: self.size, ink: IVORY, ..small };
        overlay.text(top - DVec2::X * 2.0 * self.size, 0.0, small, "cage");
        overlay.text(
            top + DVec2::X * self.area.size.x / 2.0,
            0.5,
            heading.fitting(title, self.area.size.x - 3.0 * self.size),
            title,
        );
        let gap = (self.cell(0.0, 0).size.min_element() * 0.08).min(1.5);
        for (tick, cages) in chart.ticks.iter().enumerate() {
            for (cage, mark) in cages.iter().enumerate().take(self.cells.y as usize) {
                let alpha = if (tick as f64) < now || mark.is_none() { 255 } else { 64 };
                let mut fill = |area, [red, green, blue]: Colour| overlay.fill(area, [red, green, blue, alpha]);
                let mut cell = self.cell(tick as f64, cage).inset(gap);
                if chart.warned_by_carry.contains(&(tick, cage)) {
                    cell.size.y /= 2.0;
                    fill(cell, Mark::Warned.colour());
                    cell.corner.y += cell.size.y;
                }
                fill(cell, mark.map_or([46, 46, 52], Mark::colour));
            }
        }
        let every =
            |room: f64| [1, 2, 5, 10, 20].into_iter().find(|step| *step as f64 * room > 1.3 * self.size).unwrap_or(50);
        for cage in (0..self.cells.y as usize).step_by(every(self.cell(0.0, 0).size.y)) {
            overlay.text(
                DVec2::new(self.area.corner.x - 0.4 * self.size, self.cell(0.0, cage).middle().y),
                1.0,
                small,
                &cage.to_string(),
            );
        }
        let under = self.area.end().y + 0.8 * self.size;
        overlay.text(DVec2::new(self.area.corner.x - 2.0 * self.size, under), 0.0, small, "tick");
        let step = every(self.cell(0.0, 0).size.x / 1.6).max(5);
        for tick in (step..=self.cells.x as usize).step_by(step) {
            overlay.text(DVec2::new(self.cell(tick as f64 - 1.0, 0).middle().x, under), 0.5, small, &tick.to_string());
        }
        let x = self.cell(now.clamp(0.0, chart.ticks.len() as f64), 0).corner.x;
        overlay.line([DVec2::new(x, self.area.corner.y), DVec2::new(x, self.area.end().y)], 0.12 * self.size, IVORY);
    }
}

/// What the colours mean, along one line.
pub fn legend(overlay: &mut Overlay, area: Area, size: f64) {
    let all = Mark::ALL.map(Mark::name).join("MMM");
    let style = Lettering { face: Typeface::Sans, size, ink: DIM }.fitting(&format!("MM{all}"), area.size.x);
    let mut at = DVec2::new(area.corner.x, area.middle().y);
    for mark in Mark::ALL {
        overlay
            .fill(Area::new(at.x, at.y - 0.4 * style.size, 0.8 * style.size, 0.8 * style.size), opaque(mark.colour()));
        overlay.text(at + DVec2::X * 1.2 * style.size, 0.0, style, mark.name());
        at.x += style.width(mark.name()) + 2.4 * style.size;
    }
}
