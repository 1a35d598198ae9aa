//! The two carriages, drawn side by side.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use glam::{DVec2, DVec3};

use super::race::{Lane, Race, RaceView};
use crate::film::picture::callouts::{self, Callout};
use crate::film::picture::contents::FrameContents;
use crate::film::written::scene::LabelSide;
use crate::geometry::BodyId;
use crate::journal::explaining::chart::Mark;
use crate::journal::seeking::timeline::SnapshotPair;
use crate::mechanism::Inspect;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageId, CarriagePart, Role};
use crate::view::camera::{Area, CameraPose, Lens};
use crate::view::ease;
use crate::view::filter::{Portion, ViewFilter};
use crate::view::overlay::{GOLD, IVORY, Lettering, TAG, Typeface};
use crate::view::pacing::Pacing;
use crate::view::stage::DrawRequest;
use crate::window::schedule::{Mode, Step};
use crate::window::ui::layout::Region;
use crate::window::ui::picture::{CurrentFrame, PictureFormat, PictureResponse};

/// In points. With this the smallest lettering is 11 points high.
const LEAST_UNIT: f64 = 0.74;
const IN_THE_WAY: [&str; 7] = [
    "lock of tail",
    "fingers of tail",
    "shaft of tail",
    "carriage post of tail",
    "working bar for movable wire of tail",
    "fork for carry sector of tail",
    "spindle for carry sector of tail",
];

pub(super) fn plugin(app: &mut App) {
    let has_changed = resource_exists_and_changed::<RaceView>.or_eager(resource_changed::<PictureFormat>);
    app.add_systems(Update, draw.in_set(Step::Draw).run_if(in_state(Mode::Theatre)).run_if(has_changed));
    app.add_systems(EguiPrimaryContextPass, steer.in_set(Region::Pointer).run_if(in_state(Mode::Theatre)));
}

fn steer(response: Res<PictureResponse>, frame: Res<CurrentFrame>, mut race: ResMut<Race>, mut view: ResMut<RaceView>) {
    let camera = view.camera.steered(&response, frame.drawings.first());
    let chosen = response.clicked_pixel().map_or(view.chosen, |pixel| {
        let lane = frame.drawings.iter().position(|drawing| drawing.lens.viewport.contains(pixel))?;
        let pair = race.lanes[lane].at(view.time);
        Some((lane, race.lanes[lane].run.pick(&pair, &frame.drawings[lane].lens, pixel)?))
    });
    view.set_if_neq(RaceView { camera, chosen, ..*view });
}

/// How many cages the close view has climbed, to keep up with carries that come one after another.
fn climbed(lane: &Lane, time: f64) -> f64 {
    let lowest = |tick: usize| {
        let ticks = lane.chart.ticks.iter().take(tick + 1);
        ticks
            .filter_map(|cages| cages.iter().position(|mark| *mark == Some(Mark::Carried)))
            .max()
            .map_or(0, |cage| cage.max(1) - 1) as f64
    };
    let tick = time as usize;
    let part = ease(2.0 * time.fract() - 1.0);
    lowest(tick) + (lowest(tick + 1) - lowest(tick)) * part
}

/// Labels for the parts that the present stroke concerns, in the cage `low` and the one above.
fn callouts(lane: &Lane, pair: &SnapshotPair, lens: &Lens, low: usize) -> Vec<Callout> {
    use LabelSide::{Left, Right};
    let stage = &lane.run.stage;
    let plan = &lane.run.stage.plan;
    let nouns: &[(&str, usize, LabelSide)] = match pair.after.status().stroke {
        Stroke::Free => {
            &[("warning lever", 0, Left), ("movable wire", 1, Right), ("feeler", 1, Left), ("spiral arm", 1, Right)]
        }
        Stroke::Lift => &[
            ("warning lever", 0, Left),
            ("fixed wire", 0, Right),
            ("movable wire", 1, Right),
            ("carry sector", 1, Left),
        ],
        Stroke::Carry => &[("carry sector", 1, Left), ("spiral arm", 1, Right)],
        _ => &[("wheel", 0, Left), ("warning lever", 0, Right), ("movable wire", 1, Right), ("spiral arm", 1, Right)],
    };
    let axis = &plan.floor.stacks[plan.floor.carriages[CarriageId(0)].axis].name;
    let callout = |&(noun, cage, side): &(&str, usize, LabelSide)| {
        let (part, copy) = stage.named(&format!("{noun} of {axis}"), low + cage)?;
        Some(Callout {
            face: Typeface::Sans,
            at: lens.project(stage.handle(pair, part, copy, lens.eye, side.sign()))?,
            part: stage.pixels_of(pair, (part, copy), lens),
            side,
            text: noun.into(),
            ink: IVORY,
        })
    };
    nouns.iter().filter_map(callout).collect()
}

/// The body that a cell of the chart stands for.
fn charted(lane: &Lane, tick: usize, cage: usize) -> Option<(BodyId, usize)> {
    let role = match lane.chart.ticks.get(tick)?.get(cage)? {
        Some(Mark::Warned) => Role::Carriage(CarriageId(0), CarriagePart::Warning),
        Some(Mark::InLine) => Role::Carriage(CarriageId(0), CarriagePart::MovableWire),
        Some(Mark::Carried) => Role::Carriage(CarriageId(0), CarriagePart::Sector),
        Some(Mark::Turning) | None => Role::Gear(lane.run.stage.plan.floor.carriages[CarriageId(0)].axis),
    };
    Some((lane.run.stage.find(role, cage)?, cage))
}

fn draw(mut race: ResMut<Race>, view: Res<RaceView>, format: Res<PictureFormat>, mut frame: ResMut<CurrentFrame>) {
    let size = format.size();
    let cages = Some((0, race.top));
    let half = (size.x / 2.0).floor();
    let unit = (size.y / 560.0).min(size.x / 520.0).max(LEAST_UNIT * format.pixels_a_point);
    let viewports = [Area::new(0.0, 0.0, half, size.y), Area::new(half, 0.0, size.x - half, size.y)];
    frame.0 = FrameContents::default();
    for (index, (lane, viewport)) in race.lanes.iter_mut().zip(viewports).enumerate() {
        let subject = Area::new(viewport.corner.x, 66.0 * unit, half, size.y - 72.0 * unit);
        let rise = if view.is_wide { 0.0 } else { climbed(lane, view.time) };
        let viewpoint = if view.is_wide {
            lane.run.stage.viewpoint("carriage", cages)
        } else {
            lane.run.stage.viewpoint("wires", None)
        };
        let Some(viewpoint) = viewpoint else { continue };
        let framed = viewpoint.eye(subject.size).moved(DVec3::Y * rise * lane.run.stage.model.cage_size.pitch);
        let eye = view.camera.0.unwrap_or(CameraPose {
            distance: 1.12 * framed.distance,
            bearing: framed.bearing - 16.0,
            ..framed
        });
        let lens = Lens { eye, viewport, subject, optics: default() };
        let hide = IN_THE_WAY.map(String::from).into();
        let mut filter = ViewFilter { isolate: vec!["carriage".into()], hide, cut: cages, tint: true, ..default() };
        let hovered = view.hovered.filter(|hovered| hovered.0 == index);
        if let Some((body, cage)) = hovered.and_then(|(_, tick, cage)| charted(lane, tick, cage)) {
            filter.light(body, cage, Portion::Whole);
        }
        if let Some((_, hit)) = view.chosen.filter(|chosen| chosen.0 == index) {
            filter.light(hit.body, hit.cage, hit.portion());
        }
        let pair = &lane.at(view.time);
        let timeline = &lane.run.timeline;
        let quality = format.quality;
        frame.drawings.push(lane.run.stage.draw(&DrawRequest {
            timeline,
            pair,
            lens,
            filter: &filter,
            quality,
            pacing: Pacing::Stopping,
            smear: None,
        }));

        let labels = callouts::place(subject, 0.62 * unit, callouts(lane, pair, &lens, rise.round() as usize), None);
        callouts::draw(&mut frame.overlay, 0.62 * unit, &labels);
        frame.overlay.fill(Area::new(viewport.corner.x, 0.0, viewport.size.x, 64.0 * unit), TAG);
        let count = if view.time >= lane.length() {
            format!("done in {} ticks", lane.length())
        } else {
            format!("tick {}", view.time.ceil())
        };
        let plan = &lane.run.stage.plan;
        let shows = format!("{} · {count}", pair.after.read(plan.floor.carriages[CarriageId(0)].axis));
        let line = |y: f64| DVec2::new(viewport.middle().x, y * unit);
        frame.overlay.text(
            line(22.0),
            0.5,
            Lettering { face: Typeface::Serif, size: 20.0 * unit, ink: GOLD },
            lane.name,
        );
        let figures = Lettering { face: Typeface::Mono, size: 16.0 * unit, ink: IVORY };
        frame.overlay.text(line(49.0), 0.5, figures.fitting(&shows, half - 10.0), &shows);
    }
}
