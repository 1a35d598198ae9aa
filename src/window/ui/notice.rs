//! News, or what went wrong.

use bevy::prelude::*;

use crate::input::Problems;

#[derive(Resource, Default, Deref, DerefMut)]
pub struct Notice(pub Option<Result<String, Problems>>);

impl Notice {
    pub fn tell(&mut self, news: impl Into<String>) {
        self.0 = Some(Ok(news.into()));
    }

    pub fn complain(&mut self, problems: impl Into<Problems>) {
        self.0 = Some(Err(problems.into()));
    }

    pub fn report(&mut self, news: Result<String, impl Into<Problems>>) {
        self.0 = Some(news.map_err(Into::into));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notice>();
}
