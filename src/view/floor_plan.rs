//! A small plan from above, which shows where the number goes.

use glam::DVec2;

use super::camera::Area;
use super::overlay::{DIM, GOLD, Lettering, Overlay, OverlayShape, Rgba, TAG, Typeface, opaque};
use crate::journal::explaining::chart::Mark;
use crate::plan::dimensions::pitch_radius;
use crate::plan::floor::{Stack, StackKind};
use crate::plan::{Plan, StackId};

/// Of the plan, in its own units.
pub const SIZE: DVec2 = DVec2::new(300.0, 124.0);
const MARGIN: f64 = 9.0;
/// Of a long store, it shows this many columns and any others that are at work.
const COLUMNS: usize = 32;
const IDLE: Rgba = [72, 69, 66, 255];

pub struct AxisOnPlan {
    pub stack: StackId,
    pub at: DVec2,
    pub radius: f64,
    pub ink: Rgba,
}

/// The mill is to scale, and the store is folded to fit.
pub struct FloorPlan<'a> {
    plan: &'a Plan,
    area: Area,
    /// Pixels to each of its units.
    unit: f64,
    pub axes: Vec<AxisOnPlan>,
}

impl<'a> FloorPlan<'a> {
    pub fn new(plan: &'a Plan, at_work: &[StackId], corner: DVec2, unit: f64) -> Self {
        const ROUND_THE_MILL: f64 = 1.6;
        const MILL_S_SHARE: f64 = 0.56;
        let area = Area { corner, size: SIZE * unit };
        let room = area.inset(MARGIN * unit);
        let in_mill = |(_, stack): &(StackId, &Stack)| matches!(stack.kind, StackKind::Axis | StackKind::Central);
        let mill = || plan.floor.stacks.iter_enumerated().filter(in_mill);
        let low = mill().map(|(_, stack)| stack.at).fold(DVec2::MAX, DVec2::min) - ROUND_THE_MILL;
        let high = mill().map(|(_, stack)| stack.at).fold(DVec2::MIN, DVec2::max) + ROUND_THE_MILL;
        let share = if plan.floor.store.is_some() { MILL_S_SHARE } else { 1.0 };
        let scale = (room.size * DVec2::new(share, 1.0) / (high - low)).min_element();
        let origin = DVec2::new(room.corner.x, room.middle().y) - DVec2::new(low.x, low.midpoint(high).y) * scale;
        let mut places: Vec<_> = mill().map(|(id, stack)| (id, origin + stack.at * scale)).collect();

        let columns = plan.floor.columns().iter().map(|column| column.0).enumerate();
        let shown = columns.filter(|(number, id)| *number < COLUMNS || at_work.contains(id));
        let columns: Vec<StackId> = shown.map(|(_, id)| id).take(2 * COLUMNS).collect();
        let left = origin.x + high.x * scale + 10.0 * unit;
        let step = (room.end().x - left) / 2.0 / columns.len().div_ceil(2).max(8) as f64;
        for (index, column) in columns.into_iter().enumerate() {
            let aside = if index % 2 == 0 { -6.0 } else { 6.0 };
            places.push((column, DVec2::new(left + step * index as f64, room.middle().y + aside * unit)));
        }

        let on_plan = |(stack, at): (StackId, DVec2)| {
            let largest = match plan.floor.stacks[stack].kind {
                StackKind::Central => f64::MAX,
                _ if plan.floor.is_in_store(stack) => 3.4 * unit,
                _ => 9.0 * unit,
            };
            let radius = (pitch_radius(plan.floor.stacks[stack].teeth) * scale).min(largest);
            AxisOnPlan { stack, at, radius, ink: if at_work.contains(&stack) { GOLD } else { IDLE } }
        };
        Self { plan, area, unit, axes: places.into_iter().map(on_plan).collect() }
    }

    /// Each step is an arrow, from a stack that drives to one that it drives.
    pub fn draw(&self, overlay: &mut Overlay, steps: &[[StackId; 2]]) {
        const ROOM_FOR_A_WORD: f64 = 10.0;
        const SIDES: u32 = 48;
        let Self { plan, area, unit, .. } = *self;
        let style = Lettering { face: Typeface::Sans, size: 11.0 * unit, ink: DIM };
        overlay.fill(area, TAG);
        overlay.text(area.corner + DVec2::new(7.0, 11.0) * unit, 0.0, style, "from above");
        if plan.floor.store.is_some() {
            overlay.text(DVec2::new(area.end().x - 55.0 * unit, area.middle().y + 21.0 * unit), 0.5, style, "store");
        }
        for &AxisOnPlan { stack, at, radius, ink } in &self.axes {
            if plan.floor.stacks[stack].kind != StackKind::Central {
                overlay.0.push(OverlayShape::Dot { at, radius, ink });
                continue;
            }
            let bearing = |side: u32| std::f64::consts::TAU * f64::from(side) / f64::from(SIDES);
            let rim: Vec<DVec2> = (0..=SIDES).map(|side| at + radius * DVec2::from_angle(bearing(side))).collect();
            overlay.line(rim, 1.5 * unit, ink);
            if radius > ROOM_FOR_A_WORD * unit {
                overlay.text(at - DVec2::Y * 8.0 * unit, 0.5, style, "mill");
            }
        }
        let ends = steps.iter().filter_map(|[from, to]| self.place_of(*from).zip(self.place_of(*to)));
        for (from, to) in ends.filter(|(from, to)| from != to) {
            let ink = opaque(Mark::Turning.colour());
            let along = (to - from).normalize() * unit;
            let tip = to - 2.0 * along;
            let barb = |side: f64| tip - 5.4 * along + 3.6 * side * along.perp();
            overlay.line([from, tip], 1.8 * unit, ink);
            overlay.line([barb(1.0), tip, barb(-1.0)], 1.8 * unit, ink);
        }
    }

    /// The racks are not drawn, so their place is the central wheels'.
    fn place_of(&self, stack: StackId) -> Option<DVec2> {
        let racks = self.plan.floor.store.as_ref().filter(|store| store.racks == stack);
        let hub = racks.and_then(|store| store.fixed.rings.iter().map(|ring| ring.0).find(|&end| end != stack));
        self.axes.iter().find(|axis| axis.stack == hub.unwrap_or(stack)).map(|axis| axis.at)
    }
}
