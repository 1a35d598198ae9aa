//! Following the number: only the axes at work are solid, cut to the cages in use, with their values over them.

use std::collections::BTreeMap;

use bevy::prelude::*;
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::orbit_camera::{CameraControl, CameraRequest, OrbitCamera, fly};
use super::selection::{Selection, Shown};
use crate::geometry::raised;
use crate::geometry::solids::footprint::{bounds, box_corners};
use crate::journal::explaining::flow::{Flow, top_cage};
use crate::journal::value::Value;
use crate::mechanism::Inspect;
use crate::plan::dimensions::tip_radius;
use crate::plan::floor::StackKind;
use crate::plan::{Plan, StackId};
use crate::view::camera::{Area, Lens};
use crate::view::filter::ViewFilter;
use crate::view::overlay::{DIM, GOLD, IVORY, Lettering, Overlay, TAG, Typeface};
use crate::view::pacing::Pacing;
use crate::view::viewpoints::Viewpoint;
use crate::window::documents::settings::Settings;
use crate::window::engine::playback::{Now, Playback};
use crate::window::engine::run::{CurrentRun, RunChanged};
use crate::window::schedule::{FrameTime, Mode, Step};

/// While it plays, an axis stays solid for this long after its work, so that nothing blinks.
const LINGER_SECONDS: f64 = 3.0;
/// At speed, values are read no oftener than this.
const READING_SECONDS: f64 = 0.5;
const LATEST_ROWS: usize = 8;
const LOWEST_CUT: usize = 3;
const LONGEST_VALUE: usize = 11;

/// What is shown of the work. It changes only when the picture must.
#[derive(Resource, Clone, Default, PartialEq)]
pub struct Followed {
    /// None while the whole engine is shown.
    pub stacks: Vec<StackId>,
    pub top: usize,
    /// Left out at speeds at which they could not be followed.
    pub steps: Vec<[StackId; 2]>,
    values: Vec<(StackId, String)>,
    /// Those that are solid because the user is looking at them.
    wanted: Vec<StackId>,
}

/// When things were last needed, in seconds of playing.
#[derive(Resource, Default)]
struct RecentUse {
    clock: f64,
    stacks: BTreeMap<StackId, f64>,
    top: (usize, f64),
    read: f64,
    looked_at: Vec<StackId>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Followed>().init_resource::<RecentUse>();
    app.add_systems(Update, heed_the_user.in_set(Step::Advance));
    app.add_systems(Update, (follow, aim).chain().in_set(Step::Follow).before(fly).run_if(in_state(Mode::Exploring)));
}

fn heed_the_user(
    mut changes: MessageReader<RunChanged>,
    mut looks: MessageReader<CameraRequest>,
    run: Res<CurrentRun>,
    mut lately: ResMut<RecentUse>,
) {
    if changes.read().filter(|change| change.is_new_job()).count() > 0 {
        *lately = RecentUse::default();
    }
    for look in looks.read() {
        let (CameraRequest::At(name) | CameraRequest::StartAt(name)) = look else { continue };
        let (low, high) = bounds(run.stage.viewpoint(name, None).map(|view| view.subject).unwrap_or_default());
        let stacks = run.stage.plan.floor.stacks.iter_enumerated();
        let within: Vec<StackId> = stacks
            .filter(|(_, stack)| stack.at.max(low.xz()).min(high.xz()) == stack.at && low.x < high.x)
            .map(|(id, _)| id)
            .collect();
        lately.looked_at = if within.len() <= 12 { within } else { Vec::new() };
    }
}

impl RecentUse {
    fn take_in(&mut self, plan: &Plan, now: &Now, flow: &Flow, is_playing: bool) {
        let linger = match now.pacing {
            _ if !is_playing => 0.0,
            Pacing::Lapsing => f64::INFINITY,
            _ => LINGER_SECONDS,
        };
        let clock = self.clock;
        let before = self.stacks.keys().copied().collect::<Vec<_>>();
        // Between cards nothing is at work, and the picture stays as it was.
        if !flow.stacks.is_empty() {
            self.stacks.retain(|_, seen| clock - *seen < linger);
            self.stacks.extend(flow.stacks.iter().map(|&stack| (stack, clock)));
        }
        let stacks: Vec<StackId> = self.stacks.keys().copied().collect();
        let top = (top_cage(plan, &now.after, &stacks) + 1).max(LOWEST_CUT);
        if top >= self.top.0 || (stacks != before && clock - self.top.1 >= linger) {
            self.top = (top, clock);
        }
    }
}

fn follow(
    (run, now, playback): (Res<CurrentRun>, Res<Now>, Res<Playback>),
    (settings, shown, selection): (Res<Settings>, Res<Shown>, Res<Selection>),
    frame: Res<FrameTime>,
    mut lately: ResMut<RecentUse>,
    mut followed: ResMut<Followed>,
) {
    let plan = &*run.stage.plan;
    let status = now.after.status();
    let is_wanted = settings.follows_the_number && shown.isolate.is_empty() && shown.explode == 0.0;
    if !is_wanted || status.tick == 0 || status.outcome.is_some() || run.timeline.end() == Some(status.tick) {
        lately.stacks.clear();
        lately.top = (0, 0.0);
        followed.set_if_neq(Followed::default());
        return;
    }
    let mut flow = Flow::of(plan, &now.after);
    let is_playing = playback.is_playing();
    if is_playing && now.pacing == Pacing::Lapsing {
        // Whole operations pass between frames, so the table says which columns they used.
        let rows = run.timeline.rows().rev().take(LATEST_ROWS);
        flow.stacks.extend(
            rows.flat_map(|row| row.left.keys()).filter_map(|&column| Some(plan.floor.columns().get(column)?.0)),
        );
    }
    lately.clock += if is_playing { frame.seconds } else { 0.0 };
    lately.take_in(plan, &now, &flow, is_playing);
    let stacks: Vec<StackId> = lately.stacks.keys().copied().collect();
    let is_slow = now.pacing == Pacing::Stopping || !is_playing;
    let values = if is_slow || stacks != followed.stacks || lately.clock - lately.read >= READING_SECONDS {
        lately.read = lately.clock;
        let axes = stacks.iter().filter(|&&stack| plan.floor.stacks[stack].has_figures());
        axes.map(|&stack| (stack, brief(&run.timeline.value(stack)))).collect()
    } else {
        followed.values.clone()
    };
    let chosen = selection.and_then(|hit| Some((run.stage.model.bodies[hit.body].stack(plan)?, hit.cage)));
    let wanted = lately.looked_at.iter().copied().chain(chosen.map(|chosen| chosen.0)).collect();
    let top = lately.top.0.max(chosen.map_or(0, |chosen| chosen.1));
    let steps = if now.pacing == Pacing::Lapsing && is_playing { Vec::new() } else { flow.steps };
    followed.set_if_neq(Followed { stacks, top, steps, values, wanted });
}

/// A long number keeps its two ends.
fn brief(value: &Value) -> String {
    let letters: Vec<char> = value.in_brief().0.chars().collect();
    match letters.len() {
        ..=LONGEST_VALUE => letters.iter().collect(),
        count => letters[..LONGEST_VALUE - 4].iter().chain(&['…']).chain(&letters[count - 3..]).collect(),
    }
}

fn aim(followed: Res<Followed>, run: Res<CurrentRun>, camera: Res<OrbitCamera>, mut control: ResMut<CameraControl>) {
    if !followed.is_changed() {
        return;
    }
    let plan = &run.stage.plan;
    let stacks =
        followed.stacks.iter().map(|&stack| &plan.floor.stacks[stack]).filter(|stack| stack.kind != StackKind::Racks);
    let height = (followed.top.min(plan.size.figures) + 1) as f64 * plan.floor.cage.pitch;
    let corners = stacks.flat_map(|stack| {
        let radius = tip_radius(stack.teeth) + 1.5;
        // The names need room overhead.
        [raised(stack.at - radius, -1.0), raised(stack.at + radius, 1.3 * height + 3.0)]
    });
    let (low, high) = bounds(corners);
    let tilt = if height > 40.0 { 8.0 } else { 24.0 };
    // Two or three axes are seen from where they stand side by side, as far as that is still from in front.
    let axes: Vec<DVec2> = followed.values.iter().map(|(stack, _)| plan.floor.stacks[*stack].at).collect();
    let spans = axes.iter().flat_map(|one| axes.iter().map(move |other| *one - *other)).filter(|span| span.x > 0.0);
    let widest = spans.max_by(|a, b| a.length().total_cmp(&b.length())).filter(|_| axes.len() <= 3);
    let bearing = widest.map_or(88.0, |span| (span.to_angle().to_degrees() + 90.0).clamp(50.0, 130.0));
    let work = (low.x < high.x).then(|| Viewpoint { subject: box_corners((low, high)).into(), bearing, tilt });
    control.frame_the_work(work, *camera);
}

impl Followed {
    /// What the user has asked to see, with the idle axes as ghosts.
    pub fn over(&self, shown: &ViewFilter) -> ViewFilter {
        if self.stacks.is_empty() {
            return shown.clone();
        }
        let at_work = Some([&self.stacks[..], &self.wanted].concat());
        ViewFilter { at_work, cut: shown.cut.or(Some((0, self.top))), ..shown.clone() }
    }

    /// Writes each axis's name and value over it. One that would cover another goes higher, or aside.
    pub fn label(
        &self,
        overlay: &mut Overlay,
        plan: &Plan,
        lens: &Lens,
        cut: Option<(usize, usize)>,
        pixels_a_point: f64,
    ) {
        let unit = (lens.viewport.size.y / 600.0).max(pixels_a_point) * if self.values.len() > 10 { 0.8 } else { 1.0 };
        let name = Lettering { face: Typeface::Sans, size: 13.0 * unit, ink: GOLD };
        let figures = Lettering { face: Typeface::Mono, size: 14.0 * unit, ink: IVORY };
        // Every label has room for the longest value, so that none moves as the figures change.
        let size = DVec2::new(figures.width(&"0".repeat(LONGEST_VALUE)) + 8.0 * unit, 36.0 * unit);
        let mut placed: Vec<Area> = Vec::new();
        let mut boxes = Overlay::default();
        for (stack, value) in &self.values {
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
            boxes.text(area.middle() - DVec2::Y * 8.0 * unit, 0.5, name.fitting(&stack.name, size.x), &stack.name);
            boxes.text(area.middle() + DVec2::Y * 8.0 * unit, 0.5, figures, value);
        }
        overlay.0.extend(boxes.0);
    }
}
