//! What Play does when something has been typed that is not on the engine: it mounts that first.

use bevy::prelude::*;

use super::playback::{Playback, Transport};
use crate::window::documents::deck_text::MountText;
use crate::window::documents::mounting::TypedWork;
use crate::window::schedule::Step;

#[derive(Message)]
pub struct PlayPressed;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlayPressed>().add_systems(Update, hear.in_set(Step::Open));
}

fn hear(
    mut presses: MessageReader<PlayPressed>,
    typed: TypedWork,
    playback: Res<Playback>,
    mut mount: MessageWriter<MountText>,
    mut transport: MessageWriter<Transport>,
) {
    for PlayPressed in presses.read() {
        if !playback.is_playing() && typed.is_ahead() {
            mount.write(MountText { is_for_play: true, ..default() });
        } else {
            transport.write(Transport::PlayOrPause);
        }
    }
}
