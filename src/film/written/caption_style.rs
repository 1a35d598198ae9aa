//! How large a scene's captions are, and where they stand.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::input::ron_file::usual;

pub const CAPTION_SIZES: RangeInclusive<f64> = 0.5..=3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum CaptionPlace {
    #[default]
    Bottom,
    Top,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Captions")]
pub struct CaptionStyle {
    /// As a multiple of the usual.
    #[serde(default, skip_serializing_if = "usual")]
    pub size: Option<f64>,
    #[serde(default, skip_serializing_if = "usual")]
    pub place: Option<CaptionPlace>,
    /// Whether an upright film keeps its words clear of a phone's own buttons. It does, unless told not to.
    #[serde(default, skip_serializing_if = "usual")]
    pub phone: Option<bool>,
}

impl CaptionStyle {
    /// A shot's, with the scene's wherever it is silent.
    pub fn or(self, scene: Self) -> Self {
        Self { size: self.size.or(scene.size), place: self.place.or(scene.place), phone: self.phone.or(scene.phone) }
    }
}
