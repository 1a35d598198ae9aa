//! What the window remembers from one start to the next.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::input::ron_file;
use crate::platform::files;
use crate::platform::storage::Storage;
use crate::view::Quality;
use crate::window::engine::playback::PlaybackOptions;
use crate::window::engine::sound::Sound;
use crate::window::schedule::Step;
use crate::window::ui::picture::ChosenQuality;
use crate::window::viewing::selection::Shown;

const MOST_RECENT: usize = 8;

#[derive(Resource, Deref, DerefMut)]
pub struct UserStorage(pub Storage);

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// If the user has chosen one.
    pub quality: Option<Quality>,
    pub follows_the_number: bool,
    tint: bool,
    visitor: bool,
    by_hand: bool,
    is_muted: bool,
    /// The latest first.
    pub recent: Vec<PathBuf>,
    /// By title.
    pub lessons_done: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            quality: None,
            follows_the_number: true,
            tint: true,
            visitor: false,
            by_hand: false,
            is_muted: false,
            recent: Vec::new(),
            lessons_done: Vec::new(),
        }
    }
}

impl Settings {
    pub fn remember(&mut self, file: &Path) {
        let Some(path) = files::true_path(file).filter(|path| files::is_file(path) && path.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }
}

/// The settings as they were last read or written.
#[derive(Resource)]
struct Stored(Settings);

pub(super) fn plugin(app: &mut App) {
    let world = app.world_mut();
    let stored = world.resource::<UserStorage>().settings().and_then(|text| ron_file::options().from_str(&text).ok());
    let settings: Settings = stored.unwrap_or_default();
    world.resource_mut::<Shown>().tint = settings.tint;
    world.resource_mut::<Shown>().visitor = settings.visitor;
    world.resource_mut::<PlaybackOptions>().by_hand = settings.by_hand;
    world.resource_mut::<Sound>().is_muted = settings.is_muted;
    app.insert_resource(ChosenQuality(settings.quality));
    app.insert_resource(Stored(settings.clone())).insert_resource(settings);
    app.add_systems(Update, store.after(Step::Draw));
}

fn store(
    mut settings: ResMut<Settings>,
    mut stored: ResMut<Stored>,
    kept: Res<UserStorage>,
    shown: Res<Shown>,
    playback: Res<PlaybackOptions>,
    sound: Res<Sound>,
) {
    let by_hand = playback.by_hand;
    let is_muted = sound.is_muted;
    let present = Settings { tint: shown.tint, visitor: shown.visitor, by_hand, is_muted, ..settings.clone() };
    settings.set_if_neq(present);
    if stored.0 != *settings {
        stored.0 = settings.clone();
        let text = ron_file::options().to_string_pretty(&*settings, default()).expect("its paths are all text");
        // Settings that cannot be kept are not worth an interruption.
        _ = kept.keep_settings(&text);
    }
}
