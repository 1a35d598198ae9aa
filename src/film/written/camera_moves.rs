//! How a scene says where its camera stands, and how it moves.

use serde::{Deserialize, Serialize};

use crate::input::ron_file::usual;
use crate::view::camera::CameraPose;
use crate::view::ease;
use crate::view::viewpoints::Cages;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Move {
    #[default]
    Hold,
    /// Through so many degrees, centred on the viewpoint.
    Orbit(f64),
    /// To this multiple of the starting distance.
    Dolly(f64),
    OrbitAndDolly(f64, f64),
    Follow,
}

impl Move {
    /// In degrees.
    pub fn orbit(self) -> f64 {
        if let Self::Orbit(degrees) | Self::OrbitAndDolly(degrees, _) = self { degrees } else { 0.0 }
    }

    pub fn dolly(self) -> f64 {
        if let Self::Dolly(factor) | Self::OrbitAndDolly(_, factor) = self { factor } else { 1.0 }
    }
}

/// How a move gathers and loses speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Easing {
    /// Slower at each end, but never still.
    #[default]
    Gentle,
    Even,
    /// From rest.
    In,
    /// To rest.
    Out,
    InOut,
}

impl Easing {
    /// How much of the move has been made, so far through its shot. Both are from 0 to 1.
    pub fn at(self, progress: f64) -> f64 {
        match self {
            Self::Gentle => progress.midpoint(ease(progress)),
            Self::Even => progress,
            Self::In => 2.0 * ease(progress / 2.0),
            Self::Out => 2.0 * ease(progress.midpoint(1.0)) - 1.0,
            Self::InOut => ease(progress),
        }
    }
}

/// One place for the camera: a shot's own, or one of those in its `path`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CameraStop {
    #[serde(default, skip_serializing_if = "usual")]
    pub view: Option<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub cages: Option<Cages>,
    #[serde(default, skip_serializing_if = "usual")]
    pub frame: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub eye: Option<CameraPose>,
    #[serde(default, skip_serializing_if = "usual")]
    pub turn: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub tilt: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub zoom: Option<f64>,
}

impl CameraStop {
    /// Whether it says what to look at.
    pub fn has_subject(&self) -> bool {
        self.view.is_some() || self.eye.is_some() || !self.frame.is_empty()
    }
}
