//! The two carriages, drawn side by side.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use glam::DVec2;

use super::race::{Lane, Race, RaceView};
use crate::film::frames::FrameContents;
use crate::journal::chart::Mark;
use crate::mechanism::Inspect;
use crate::plan::CarriagePart;
use crate::plan::Role;
use crate::view::camera::{Area, Lens};
use crate::view::filter::ViewFilter;
use crate::view::overlay::{GOLD, IVORY, Lettering, Typeface};
use crate::view::pacing::Pacing;
use crate::view::stage::DrawRequest;
use crate::window::layout::Region;
use crate::window::picture::{CurrentFrame, PictureFormat, PictureResponse};
use crate::window::schedule::{Mode, Step};

pub(super) fn plugin(app: &mut App) {
    let has_changed = resource_exists_and_changed::<RaceView>.or_eager(resource_changed::<PictureFormat>);
    app.add_systems(Update, draw.in_set(Step::Draw).run_if(in_state(Mode::Theatre)).run_if(has_changed));
    app.add_systems(EguiPrimaryContextPass, steer.in_set(Region::Pointer).run_if(in_state(Mode::Theatre)));
}

fn steer(response: Res<PictureResponse>, frame: Res<CurrentFrame>, mut view: ResMut<RaceView>) {
    let camera = view.camera.steered(&response, frame.drawings.first().map(|drawing| drawing.lens));
    view.set_if_neq(RaceView { camera, ..*view });
}

/// The body that a cell of the chart stands for.
fn charted(lane: &Lane, tick: usize, cage: usize) -> Option<(usize, usize)> {
    let role = match lane.chart.ticks.get(tick)?.get(cage)? {
        Some(Mark::Warned) => Role::Carriage(0, CarriagePart::Warning),
        Some(Mark::InLine) => Role::Carriage(0, CarriagePart::MovableWire),
        Some(Mark::Carried) => Role::Carriage(0, CarriagePart::Sector),
        Some(Mark::Turning) | None => Role::Gear(lane.run.stage.plan.floor.carriages[0].axis),
    };
    Some((lane.run.stage.find(role, cage)?, cage))
}

fn draw(mut race: ResMut<Race>, view: Res<RaceView>, format: Res<PictureFormat>, mut frame: ResMut<CurrentFrame>) {
    let (size, cages) = (format.size(), Some((0, race.top)));
    let (half, unit) = ((size.x / 2.0).floor(), size.y / 560.0);
    let viewports = [Area::new(0.0, 0.0, half, size.y), Area::new(half, 0.0, size.x - half, size.y)];
    frame.0 = FrameContents::default();
    for (index, (lane, viewport)) in race.lanes.iter_mut().zip(viewports).enumerate() {
        let subject = Area::new(viewport.corner.x, 66.0 * unit, half, size.y - 72.0 * unit);
        let Some(viewpoint) = lane.run.stage.viewpoint("carriage", cages) else { continue };
        let lens = Lens { eye: view.camera.0.unwrap_or(viewpoint.eye(subject.size)), viewport, subject };
        let hovered = view.hovered.filter(|hovered| hovered.0 == index);
        let lit = hovered.and_then(|(_, tick, cage)| charted(lane, tick, cage)).into_iter().collect();
        let filter = &ViewFilter { isolate: vec!["carriage".into()], cut: cages, tint: true, lit, ..default() };
        let pair = &lane.at(view.time);
        let (timeline, quality) = (&lane.run.timeline, format.quality);
        frame.drawings.push(lane.run.stage.draw(&DrawRequest {
            timeline,
            pair,
            lens,
            filter,
            quality,
            pacing: Pacing::Stopping,
        }));

        let count = match view.time >= lane.length() {
            true => format!("done in {} ticks", lane.length()),
            false => format!("tick {}", view.time.ceil()),
        };
        let plan = &lane.run.stage.plan;
        let shows = format!("{} · {count}", pair.after.read(plan.floor.carriages[0].axis));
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
