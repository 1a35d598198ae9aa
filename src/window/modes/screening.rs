//! Playing a scene in the window.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::{Key, Slider};

use crate::film::rehearsing::script::Script;
use crate::window::documents::loading::Cue;
use crate::window::documents::opening::Intent;
use crate::window::engine::sound::Sound;
use crate::window::presentation::{Presentation, ReducedMotion};
use crate::window::schedule::{Busy, FrameTime, Mode, Step};
use crate::window::ui::keys::PressedKeys;
use crate::window::ui::layout::{FreeArea, Region};
use crate::window::ui::picture::{CurrentFrame, PictureFormat, PictureResponse};
use crate::window::ui::steering::CameraOverride;
use crate::window::ui::theme::{aside, button, clicked_along, play_button};

pub fn begin(world: &mut World, script: Script, cue: Cue) {
    // In someone else's page it waits to be asked, as a video would.
    let waits = match world.resource::<Presentation>() {
        Presentation::Whole => world.resource::<ReducedMotion>().0,
        Presentation::Embedded => true,
        Presentation::Kiosk => false,
    };
    world.insert_resource(match cue {
        Cue::Seconds(seconds) => Playhead { seconds: seconds.min(script.seconds()), ..default() },
        _ => Playhead { playing: !waits, ..default() },
    });
    world.insert_resource(Screening { script, is_draft: false });
    world.resource_mut::<NextState<Mode>>().into_inner().set_if_neq(Mode::Screening);
}

#[derive(Resource, Deref, DerefMut)]
pub struct Screening {
    #[deref]
    pub script: Script,
    /// Whether it is the Film panel's scene, which is kept while the user explores.
    pub is_draft: bool,
}

#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct Playhead {
    pub seconds: f64,
    pub playing: bool,
    pub camera: CameraOverride,
}

impl Playhead {
    fn after(self, key: Key, script: &Script) -> Self {
        let shot = script.shot_at(self.seconds);
        match key {
            Key::Space if self.seconds >= script.seconds() => Self { seconds: 0.0, playing: true, ..self },
            Key::Space => Self { playing: !self.playing, ..self },
            Key::ArrowLeft => Self { seconds: script.shots[shot.saturating_sub(1)].start, ..self },
            Key::ArrowRight => {
                Self { seconds: script.shots.get(shot + 1).map_or(script.seconds(), |next| next.start), ..self }
            }
            _ => self,
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_changed =
        resource_changed::<Playhead>.or_eager(resource_changed::<PictureFormat>).or_eager(state_changed::<Mode>);
    let update = (advance.in_set(Step::Advance), draw.in_set(Step::Draw).run_if(has_changed));
    app.init_resource::<Playhead>().add_systems(Update, update.run_if(in_state(Mode::Screening)));
    let input = (show_transport.in_set(Region::BottomBar), steer.in_set(Region::Pointer));
    app.add_systems(EguiPrimaryContextPass, input.run_if(in_state(Mode::Screening)));
    app.add_systems(OnExit(Mode::Screening), put_away);
}

fn put_away(mut commands: Commands, screening: Res<Screening>, next: Res<State<Mode>>) {
    if !screening.is_draft && *next != Mode::Screening {
        commands.remove_resource::<Screening>();
    }
}

fn advance(
    mut script: ResMut<Screening>,
    time: Res<FrameTime>,
    mut playhead: ResMut<Playhead>,
    mut sound: ResMut<Sound>,
    mut busy: ResMut<Busy>,
) {
    if playhead.playing {
        let from = playhead.seconds;
        playhead.seconds = (from + time.seconds).min(script.seconds());
        sound.hear_film(&mut script, from, playhead.seconds);
        playhead.playing = playhead.seconds < script.seconds();
        busy.0 = true;
    }
}

fn draw(
    mut script: ResMut<Screening>,
    playhead: Res<Playhead>,
    format: Res<PictureFormat>,
    time: Res<FrameTime>,
    mut frame: ResMut<CurrentFrame>,
) {
    let fps = if playhead.playing { time.usual_seconds.recip().round() as u32 } else { 30 };
    frame.0 = script.frame(playhead.seconds, format.at(fps), playhead.camera.0);
}

fn steer(response: Res<PictureResponse>, frame: Res<CurrentFrame>, mut playhead: ResMut<Playhead>) {
    let camera = playhead.camera.steered(&response, frame.drawings.first());
    playhead.set_if_neq(Playhead { camera, ..*playhead });
}

fn show_transport(
    mut free: ResMut<FreeArea>,
    keys: Res<PressedKeys>,
    script: Res<Screening>,
    mut playhead: ResMut<Playhead>,
    presentation: Res<Presentation>,
    mut intents: MessageWriter<Intent>,
) {
    let mut wanted = *playhead;
    let mut keys = keys.to_vec();
    let is_cramped = free.is_cramped;
    free.bottom_bar(|ui| {
        ui.horizontal(|ui| {
            if play_button(ui, wanted.playing) {
                keys.push(Key::Space);
            }
            if !is_cramped {
                if button(ui, "Last shot", "←") {
                    keys.push(Key::ArrowLeft);
                }
                if button(ui, "Next shot", "→") {
                    keys.push(Key::ArrowRight);
                }
            }
            let may_edit = *presentation == Presentation::Whole && !script.is_draft && !is_cramped;
            if may_edit && button(ui, "Edit this scene", "Open it in the Film panel") {
                intents.write(Intent::Edit(script.source.clone()));
            }
            if wanted.camera.0.is_some() && button(ui, "Give the camera back", "Let the scene choose the view again") {
                wanted.camera = CameraOverride::default();
            } else if wanted.camera.0.is_none() && !is_cramped {
                aside(ui, "Drag the picture to take the camera.");
            }
            ui.spacing_mut().slider_width = ui.available_width() - 8.0;
            let slider = ui.add(Slider::new(&mut wanted.seconds, 0.0..=script.seconds()).show_value(false));
            wanted.seconds = clicked_along(ui, &slider).map_or(wanted.seconds, |along| along * script.seconds());
        });
    });
    playhead.set_if_neq(keys.into_iter().fold(wanted, |playhead, key| playhead.after(key, &script)));
}
