//! News, or what went wrong.

use bevy::prelude::*;

use crate::input::Problems;

/// What caused a notice may take so many frames to be heard everywhere.
const FRAMES_OF_GRACE: u8 = 3;

#[derive(Resource, Default)]
pub struct Notice {
    pub news: Option<Result<String, Problems>>,
    /// For one that goes when the user moves on: the frames until it may.
    grace: Option<u8>,
}

impl Notice {
    /// It stays until it is dismissed.
    pub fn tell(&mut self, news: impl Into<String>) {
        *self = Self { news: Some(Ok(news.into())), grace: None };
    }

    pub fn tell_for_now(&mut self, news: impl Into<String>) {
        *self = Self { news: Some(Ok(news.into())), grace: Some(FRAMES_OF_GRACE) };
    }

    pub fn complain(&mut self, problems: impl Into<Problems>) {
        *self = Self { news: Some(Err(problems.into().for_the_window())), grace: Some(FRAMES_OF_GRACE) };
    }

    pub fn report(&mut self, news: Result<String, impl Into<Problems>>) {
        match news {
            Ok(news) => self.tell(news),
            Err(problems) => self.complain(problems),
        }
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn is_fresh(&self) -> bool {
        self.grace.is_some_and(|frames| frames > 0)
    }

    pub fn pass_a_frame(&mut self, has_moved_on: bool) {
        match self.grace {
            Some(0) if has_moved_on => self.clear(),
            grace => self.grace = grace.map(|frames| frames.saturating_sub(1)),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>();
}
