//! Walking round one engine: its picture, and what keys and clicks do there.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::Key;
use glam::DVec2;

use crate::film::picture::contents::FrameContents;
use crate::film::rehearsing::script::StagedRun;
use crate::journal::seeking::timeline::StepUnit;
use crate::view::camera::CameraPose;
use crate::view::papers::working;
use crate::view::stage::{DrawRequest, Hit};
use crate::view::viewpoints::VIEWPOINTS;
use crate::window::documents::settings::Settings;
use crate::window::engine::faults::{ClickRemoves, ToggleFault};
use crate::window::engine::play_button::PlayPressed;
use crate::window::engine::playback::{Now, PlaybackOptions, SPEEDS, Shutter, Transport};
use crate::window::engine::run::CurrentRun;
use crate::window::panels::pasteboard::HeldCard;
use crate::window::schedule::{FrameTime, Mode, Step, Tab};
use crate::window::ui::keys::PressedKeys;
use crate::window::ui::layout::Region;
use crate::window::ui::picture::{CurrentFrame, PictureFormat, PictureResponse};
use crate::window::ui::steering::steered;
use crate::window::viewing::focus::{ClickFocus, FocusPoint};
use crate::window::viewing::following::Followed;
use crate::window::viewing::orbit_camera::{CameraControl, CameraRequest, OrbitCamera};
use crate::window::viewing::paper_beside::{KeptListing, PaperBeside, place_of_paper};
use crate::window::viewing::pointed::PointedColumns;
use crate::window::viewing::selection::{Selection, Shown};

pub(super) fn plugin(app: &mut App) {
    let has_changed = resource_changed::<Now>
        .or_eager(resource_changed::<OrbitCamera>)
        .or_eager(resource_changed::<Shown>)
        .or_eager(resource_changed::<Followed>)
        .or_eager(resource_changed::<PointedColumns>)
        .or_eager(resource_changed::<ClickFocus>)
        .or_eager(resource_changed::<PaperBeside>)
        .or_eager(resource_changed::<PictureFormat>)
        .or_eager(state_changed::<Mode>);
    app.add_systems(Update, draw.in_set(Step::Draw).run_if(in_state(Mode::Exploring)).run_if(has_changed));
    let input = ((time_keys, view_keys).in_set(Region::Shortcuts), (steer, click).in_set(Region::Pointer));
    app.add_systems(EguiPrimaryContextPass, input.run_if(in_state(Mode::Exploring)));
}

fn draw(
    mut run: ResMut<CurrentRun>,
    (now, shutter): (Res<Now>, Res<Shutter>),
    (camera, focus): (Res<OrbitCamera>, Res<ClickFocus>),
    (shown, followed, pointed): (Res<Shown>, Res<Followed>, Res<PointedColumns>),
    (paper, mut listing): (Res<PaperBeside>, ResMut<KeptListing>),
    format: Res<PictureFormat>,
    mut frame: ResMut<CurrentFrame>,
) {
    let lens = focus.applied(camera.lens(*format));
    let mut filter = followed.over(&shown);
    pointed.light(&run, &mut filter);
    let tags = pointed.tags(&run, &followed.tags);
    let sum = paper.sum(&mut run);
    if let Some(sum) = &sum {
        working::light_the_wheel(sum, &run.stage, &mut filter);
    }
    let StagedRun { timeline, stage, .. } = &mut run.0;
    let request = DrawRequest {
        timeline,
        pair: &now,
        lens,
        filter: &filter,
        quality: format.quality,
        pacing: now.pacing,
        smear: Some(&shutter),
    };
    frame.0 = FrameContents { drawings: vec![stage.draw(&request)], ..default() };
    tags.draw(&mut frame.overlay, &stage.plan, &lens, filter.cut, format.pixels_a_point);
    if format.has_paper {
        let (area, unit) = place_of_paper(*format);
        match &sum {
            Some(sum) => working::draw_tied(&mut frame.overlay, area, unit, sum, (stage, &now, &lens)),
            None => paper.draw(&mut frame.overlay, area, unit, &mut run, &mut listing),
        }
    }
}

fn time_keys(
    keys: Res<PressedKeys>,
    run: Res<CurrentRun>,
    mut options: ResMut<PlaybackOptions>,
    mut transport: MessageWriter<Transport>,
    mut play: MessageWriter<PlayPressed>,
) {
    for key in keys.iter() {
        match key {
            Key::Space => _ = play.write(PlayPressed),
            Key::Plus | Key::Equals => options.speed = (options.speed + 1).min(SPEEDS.len() - 1),
            Key::Minus => options.speed = options.speed.saturating_sub(1),
            _ => {}
        }
        transport.write(match key {
            Key::ArrowRight => Transport::StepOn(options.unit),
            Key::ArrowLeft => Transport::StepBack(options.unit),
            Key::Period => Transport::StepOn(StepUnit::Tick),
            Key::Comma => Transport::StepBack(StepUnit::Tick),
            Key::Home => Transport::Seek(0),
            Key::End => Transport::Seek(run.timeline.furthest()),
            _ => continue,
        });
    }
}

fn view_keys(
    keys: Res<PressedKeys>,
    mut selection: ResMut<Selection>,
    (mut shown, mut settings): (ResMut<Shown>, ResMut<Settings>),
    mut camera: ResMut<CameraControl>,
    mut look: MessageWriter<CameraRequest>,
    mut mode: ResMut<NextState<Mode>>,
    mut tab: ResMut<NextState<Tab>>,
) {
    for key in keys.iter() {
        match key {
            Key::Escape if selection.is_some() => selection.0 = None,
            Key::Escape => tab.set(Tab::Closed),
            Key::F => camera.following ^= true,
            Key::T => shown.tint ^= true,
            Key::N => settings.follows_the_number ^= true,
            Key::L => mode.set(Mode::Home),
            Key::C => mode.set(Mode::Theatre),
            _ => {
                let viewpoint =
                    key.name().parse::<usize>().ok().and_then(|digit| VIEWPOINTS.get(digit.checked_sub(1)?));
                look.write_batch(viewpoint.map(|name| CameraRequest::At((*name).into())));
            }
        }
    }
}

fn steer(
    response: Res<PictureResponse>,
    (run, now): (Res<CurrentRun>, Res<Now>),
    (camera, control): (Res<OrbitCamera>, Res<CameraControl>),
    format: Res<PictureFormat>,
    mut look: MessageWriter<CameraRequest>,
) {
    let lens = camera.lens(*format);
    let under = |pixel: DVec2| run.pick(&now, &lens, pixel).map(|hit| hit.point);
    look.write_batch(steered(&response, &lens, control.walking, under).map(CameraRequest::Steered));
}

/// A click on the picture, which may turn out to be the first of two.
struct FirstClick {
    at: egui::Pos2,
    seconds: f64,
    hit: Option<Hit>,
}

#[derive(SystemParam)]
struct ClickHistory<'w, 's> {
    last: Local<'s, Option<FirstClick>>,
    frame: Res<'w, FrameTime>,
}

impl ClickHistory<'_, '_> {
    /// The part that a double click means, if this is one. The first click may have opened a panel and so moved the
    /// picture, and with slow frames the two may be heard far apart, or together.
    fn doubled(&mut self, response: &PictureResponse, hit: Option<Hit>) -> Option<Hit> {
        const NEAR: f32 = 6.0;
        const SECONDS: f64 = 0.3;
        let at = response.interact_pointer_pos()?;
        let seconds = response.ctx.input(|input| input.time);
        let patience = SECONDS + 2.0 * self.frame.usual_seconds;
        match self.last.take().filter(|first| first.at.distance(at) < NEAR && seconds - first.seconds < patience) {
            Some(first) => first.hit,
            None if response.double_clicked() => hit,
            None => {
                *self.last = Some(FirstClick { at, seconds, hit });
                None
            }
        }
    }
}

fn click(
    (response, mut history): (Res<PictureResponse>, ClickHistory),
    (run, now): (Res<CurrentRun>, Res<Now>),
    (camera, format): (Res<OrbitCamera>, Res<PictureFormat>),
    (removes, mut faults): (Res<ClickRemoves>, MessageWriter<ToggleFault>),
    (mut selection, mut focus): (ResMut<Selection>, ResMut<ClickFocus>),
    mut look: MessageWriter<CameraRequest>,
    (mut tab, mut held): (ResMut<NextState<Tab>>, ResMut<HeldCard>),
) {
    let Some(pixel) = response.clicked_pixel() else { return };
    let lens = camera.lens(*format);
    let hit = run.pick(&now, &lens, pixel);
    if focus.is_on {
        focus.point = hit.map(|hit| FocusPoint::of(hit, &run.stage));
        return;
    }
    if let Some(meant) = history.doubled(&response, hit).filter(|_| !removes.0) {
        let distance = (0.45 * camera.distance).clamp(12.0, 36.0);
        look.write(CameraRequest::From(CameraPose { target: meant.point.into(), distance, ..**camera }));
        selection.0 = Some(meant);
        return tab.set(Tab::Part);
    }
    let punched = &run.timeline.engine().deck().punched;
    if let Some(card) = run.stage.pick_card(punched, &now, lens.eye.position(), lens.ray(pixel)) {
        held.0 = Some(card);
        return tab.set(Tab::Cards);
    }
    match hit {
        Some(hit) if removes.0 => _ = faults.write_batch(run.stage.fault_at(&now.after, hit).map(ToggleFault)),
        Some(hit) => {
            selection.0 = Some(hit);
            tab.set(Tab::Part);
        }
        None => selection.0 = None,
    }
}
