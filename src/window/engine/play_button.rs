//! What Play does when the editor's text is not the deck on the engine: it mounts the text first.

use bevy::prelude::*;

use super::playback::{Playback, Transport};
use super::run::{Building, CurrentRun};
use crate::window::documents::deck_text::{DeckText, MountText};
use crate::window::schedule::{Step, Tab};

#[derive(Message)]
pub struct PlayPressed;

/// Whether a press is waiting to see if the text can be mounted.
#[derive(Resource, Default)]
struct AwaitingMount(bool);

pub(super) fn plugin(app: &mut App) {
    app.add_message::<PlayPressed>().init_resource::<AwaitingMount>();
    app.add_systems(Update, (hear.in_set(Step::Open), play_if_mounted.after(Step::Mount).before(Step::Respond)));
}

fn hear(
    mut presses: MessageReader<PlayPressed>,
    (text, run, playback): (Res<DeckText>, Res<CurrentRun>, Res<Playback>),
    tab: Res<State<Tab>>,
    mut mounting: ResMut<AwaitingMount>,
    mut mount: MessageWriter<MountText>,
    mut transport: MessageWriter<Transport>,
) {
    for PlayPressed in presses.read() {
        let is_meant = run.stage.plan.mill.is_some() || *tab == Tab::Edit;
        if is_meant && !playback.is_playing() && text.is_ahead_of(&run.job) {
            mounting.0 = true;
            mount.write_default();
        } else {
            transport.write(Transport::PlayOrPause);
        }
    }
}

fn play_if_mounted(
    mut mounting: ResMut<AwaitingMount>,
    (text, run): (Res<DeckText>, Res<CurrentRun>),
    building: Res<Building>,
    mut transport: MessageWriter<Transport>,
) {
    if building.is_busy() {
        return;
    }
    let was_mounting = std::mem::take(&mut mounting.0);
    if was_mounting && !text.is_ahead_of(&run.job) {
        transport.write(Transport::PlayFrom(0));
    }
}
