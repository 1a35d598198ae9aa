//! Following the number: only the axes at work are solid, cut to the cages in use, with their values over them.

use glam::{DVec2, DVec3};

use super::camera::{Area, Lens};
use super::filter::ViewFilter;
use super::overlay::{DIM, GOLD, IVORY, Lettering, Overlay, TAG, Typeface};
use super::stage::{Hit, Stage};
use super::viewpoints::Viewpoint;
use crate::geometry::raised;
use crate::geometry::solids::footprint::{bounds, box_corners};
use crate::journal::explaining::at_work::AtWork;
use crate::journal::ledger::raised_figures;
use crate::journal::seeking::timeline::Timeline;
use crate::journal::value::Value;
use crate::mechanism::Inspect;
use crate::plan::dimensions::tip_radius;
use crate::plan::floor::{StackKind, WheelSet};
use crate::plan::{Plan, StackId};

/// While it plays, an axis stays solid for this long after its work, so that nothing blinks.
pub const LINGER_SECONDS: f64 = 3.0;
const LONGEST_VALUE: usize = 11;

#[derive(Clone, Default, PartialEq)]
pub struct FollowedAxes {
    /// None while the whole engine is shown.
    pub stacks: Vec<StackId>,
    pub top: usize,
    /// Those that are solid because they are being looked at.
    solid: Vec<StackId>,
}

/// What each axis at work shows.
#[derive(Clone, Default, PartialEq)]
pub struct ValueTags(pub Vec<ValueTag>);

#[derive(Clone, PartialEq)]
pub struct ValueTag {
    pub stack: StackId,
    name: String,
    value: String,
}

impl ViewFilter {
    /// The number is not followed while something is isolated, or the engine is pulled apart.
    pub fn allows_following(&self) -> bool {
        self.isolate.is_empty() && self.explode == 0.0
    }
}

impl From<AtWork> for FollowedAxes {
    fn from(AtWork { stacks, top }: AtWork) -> Self {
        Self { stacks, top, solid: Vec::new() }
    }
}

impl FollowedAxes {
    /// A part that is selected stays in sight, as do the stacks that are `looked_at`.
    pub fn of(work: AtWork, looked_at: &[StackId], selected: Option<Hit>, stage: &Stage) -> Self {
        let mut axes = Self { solid: looked_at.into(), ..work.into() };
        if let Some(hit) = selected
            && let Some(stack) = stage.model.bodies[hit.body].stack(&stage.plan)
        {
            axes.solid.push(stack);
            axes.top = axes.top.max(hit.cage);
        }
        axes
    }

    /// From where the busy cages are best seen, with those of the stacks that are `also` to be in the picture.
    pub fn viewpoint(&self, plan: &Plan, also: &[StackId]) -> Option<Viewpoint> {
        if self.stacks.is_empty() {
            return None;
        }
        let stacks = self.stacks.iter().chain(also).map(|&stack| &plan.floor.stacks[stack]);
        let height = (self.top.min(plan.size.figures) + 1) as f64 * plan.floor.cage.pitch;
        let corners = stacks.filter(|stack| stack.kind != StackKind::Racks).flat_map(|stack| {
            let radius = tip_radius(stack.teeth) + 1.5;
            // The names need room overhead.
            [raised(stack.at - radius, -1.0), raised(stack.at + radius, 1.3 * height + 3.0)]
        });
        let (low, high) = bounds(corners);
        let tilt = if height > 40.0 { 8.0 } else { 24.0 };
        // Two or three axes are seen from where they stand side by side, as far as that is still from in front.
        let at_work = self.stacks.iter().map(|&stack| &plan.floor.stacks[stack]);
        let axes: Vec<DVec2> = at_work.filter(|stack| stack.has_figures()).map(|stack| stack.at).collect();
        let spans = axes.iter().flat_map(|one| axes.iter().map(move |other| *one - *other)).filter(|span| span.x > 0.0);
        let widest = spans.max_by(|a, b| a.length().total_cmp(&b.length())).filter(|_| axes.len() <= 3);
        let bearing = widest.map_or(88.0, |span| (span.to_angle().to_degrees() + 90.0).clamp(50.0, 130.0));
        (low.x < high.x).then(|| Viewpoint { subject: box_corners((low, high)).into(), bearing, tilt })
    }

    /// What has been asked for, with the idle axes as ghosts.
    pub fn over(&self, shown: &ViewFilter) -> ViewFilter {
        if self.stacks.is_empty() {
            return shown.clone();
        }
        let at_work = Some([&self.stacks[..], &self.solid].concat());
        ViewFilter { at_work, cut: shown.cut.or(Some((0, self.top))), ..shown.clone() }
    }
}

/// A long number keeps its two ends, or has its noughts counted.
fn brief(value: &Value) -> String {
    const MOST_BEFORE_NOUGHTS: usize = 5;
    let whole = value.whole().replace('-', "−");
    let leading = whole.trim_end_matches('0');
    if whole.len() > LONGEST_VALUE && leading.chars().count() <= MOST_BEFORE_NOUGHTS {
        return format!("{leading}×10{}", raised_figures(whole.len() - leading.len()));
    }
    let letters: Vec<char> = value.in_brief().0.chars().collect();
    match letters.len() {
        ..=LONGEST_VALUE => letters.iter().collect(),
        count => letters[..LONGEST_VALUE - 4].iter().chain(&['…']).chain(&letters[count - 3..]).collect(),
    }
}

impl ValueTags {
    /// Of two sets of wheels on one axis, an empty one has no tag if the other has.
    pub fn of(timeline: &Timeline, stacks: &[StackId]) -> Self {
        let floor = &timeline.plan().floor;
        let is_empty = |stack: StackId| timeline.engine().read(stack).is_zero();
        let is_spare = |stack: StackId| match floor.stacks[stack].set {
            WheelSet::Only => false,
            WheelSet::Lower { upper } => stacks.contains(&upper) && is_empty(stack) && !is_empty(upper),
            WheelSet::Upper { lower } => stacks.contains(&lower) && is_empty(stack),
        };
        let axes = stacks.iter().filter(|&&stack| floor.stacks[stack].has_figures() && !is_spare(stack));
        Self(
            axes.map(|&stack| ValueTag {
                stack,
                name: timeline.full_name(stack),
                value: brief(&timeline.value(stack)),
            })
            .collect(),
        )
    }

    /// Writes each axis's name and value over it. One that would cover another goes higher, or aside.
    pub fn draw(
        &self,
        overlay: &mut Overlay,
        plan: &Plan,
        lens: &Lens,
        cut: Option<(usize, usize)>,
        pixels_a_point: f64,
    ) {
        let unit = (lens.viewport.size.y / 600.0).max(pixels_a_point) * if self.0.len() > 10 { 0.8 } else { 1.0 };
        let name = Lettering { face: Typeface::Sans, size: 13.0 * unit, ink: GOLD };
        let figures = Lettering { face: Typeface::Mono, size: 14.0 * unit, ink: IVORY };
        // Every label has room for the longest value, so that none moves as the figures change.
        let size = DVec2::new(figures.width(&"0".repeat(LONGEST_VALUE)) + 8.0 * unit, 36.0 * unit);
        let mut placed: Vec<Area> = Vec::new();
        let mut boxes = Overlay::default();
        for ValueTag { stack, name: title, value } in &self.0 {
            let stack = &plan.floor.stacks[*stack];
            let cages = stack.cages.end.min(cut.map_or(usize::MAX, |cut| cut.1 + 1));
            let top = lens.project(DVec3::new(stack.at.x, cages as f64 * plan.floor.cage.pitch, stack.at.y));
            let Some(top) = top.filter(|top| lens.viewport.contains(*top)) else { continue };
            let at = |(aside, rise): (f64, f64)| Area {
                corner: top - DVec2::new((0.5 - aside) * (size.x + 2.0), (rise + 1.3) * (size.y + 2.0)),
                size,
            };
            let is_free = |area: &Area| {
                area.corner.min_element() >= 0.0
                    && lens.viewport.contains(area.end())
                    && placed.iter().all(|other| (other.corner - area.corner).abs().cmpge(size).any())
            };
            let spots =
                (-8..=8).flat_map(|aside| (-12..=12).map(move |rise| (f64::from(aside) / 2.0, f64::from(rise) / 2.0)));
            // Below its top, a label would hide the wheels.
            let cost = |(aside, rise): &(f64, f64)| 1.5 * aside.abs() + if *rise < 0.0 { 6.0 - rise } else { *rise };
            let free = spots.filter(|spot| is_free(&at(*spot)));
            let Some(area) = free.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(at) else { continue };
            placed.push(area);
            overlay.line([top, area.middle()], 1.2 * unit, DIM);
            boxes.fill(area, TAG);
            boxes.text(area.middle() - DVec2::Y * 8.0 * unit, 0.5, name.fitting(title, size.x), title);
            boxes.text(area.middle() + DVec2::Y * 8.0 * unit, 0.5, figures, value);
        }
        overlay.0.extend(boxes.0);
    }
}
