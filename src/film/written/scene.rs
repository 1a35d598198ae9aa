//! A scene as it is written in RON.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::camera_moves::{CameraStop, Easing, Move};
use super::caption_style::CaptionStyle;
use super::engine_spec::EngineSpec;
use super::moments::Moment;
use crate::input::ron_file::{self, usual};
use crate::input::{Problem, Source};
use crate::view::camera::CameraPose;
use crate::view::filter::{Colour, OriginView, Rest, ViewFilter};
use crate::view::optics::Optics;
use crate::view::stage::selected::PartAddress;
use crate::view::viewpoints::Cages;

pub const VERSION: u32 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    pub version: u32,
    #[serde(default, skip_serializing_if = "usual")]
    pub title: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub about: String,
    /// The first paragraph of a lesson's web page.
    #[serde(default, skip_serializing_if = "usual")]
    pub opening: String,
    /// Whether the window takes it a step at a time, at the learner's own pace.
    #[serde(default, skip_serializing_if = "usual")]
    pub lesson: bool,
    #[serde(default)]
    pub engine: EngineSpec,
    /// A second engine, like the first but for what it says.
    #[serde(default, skip_serializing_if = "usual")]
    pub beside: Option<EngineSpec>,
    #[serde(default, skip_serializing_if = "usual")]
    pub words: Vec<Word>,
    /// A sound file, to be heard from the start of the film.
    #[serde(default, skip_serializing_if = "usual")]
    pub music: Option<PathBuf>,
    /// A font file, for the author's own words.
    #[serde(default, skip_serializing_if = "usual")]
    pub font: Option<PathBuf>,
    #[serde(default, skip_serializing_if = "usual")]
    pub captions: CaptionStyle,
    pub shots: Vec<Shot>,
}

/// A word that stands for some parts. Wherever a shot uses it, it and they are of one colour.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Word {
    pub word: String,
    pub colour: Hue,
    pub parts: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub cages: Option<Cages>,
    /// Whether its parts keep their colour in every shot after the first that uses it.
    #[serde(default, skip_serializing_if = "usual")]
    pub keep: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hue {
    Blue,
    Pink,
    Green,
    Orange,
    Violet,
    Yellow,
}

impl Hue {
    /// Light enough to be read on black.
    pub fn colour(self) -> Colour {
        match self {
            Self::Blue => [86, 180, 233],
            Self::Pink => [240, 120, 190],
            Self::Green => [40, 210, 130],
            Self::Orange => [255, 106, 30],
            Self::Violet => [170, 130, 255],
            Self::Yellow => [244, 236, 70],
        }
    }
}

/// Something to predict. The scene does not hold the answer: it is read from the engine at the end of the next shot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub reading: String,
    pub choices: Vec<String>,
}

/// A row of a table for the learner to type afresh. The next shot's engine has a right one among its `rows`, and the
/// learner's is judged by a reading at that shot's end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Retyping {
    pub row: String,
    pub reading: String,
    pub wanted: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Entrance {
    #[default]
    Cut,
    Fade,
    Glide,
    Dissolve,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Show {
    #[default]
    Both,
    First,
    Second,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum LabelSide {
    Left,
    #[default]
    Right,
}

impl LabelSide {
    pub fn sign(self) -> f64 {
        if self == Self::Left { -1.0 } else { 1.0 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Pointer")]
pub struct PartLabel {
    pub part: String,
    #[serde(default)]
    pub cage: usize,
    pub text: String,
    /// Shown live, after the text.
    #[serde(default, skip_serializing_if = "usual")]
    pub reading: Option<String>,
    #[serde(default)]
    pub side: LabelSide,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Lens")]
pub struct ShotLens {
    /// The part that is sharp. Without one it is whatever the camera is aimed at.
    #[serde(default, skip_serializing_if = "usual")]
    pub focus: Option<String>,
    /// The part that the focus goes over to, in the middle of the shot.
    #[serde(default, skip_serializing_if = "usual")]
    pub pull: Option<String>,
    /// The f-number. Without one, all is sharp.
    #[serde(default, skip_serializing_if = "usual")]
    pub aperture: Option<f64>,
    #[serde(default, skip_serializing_if = "usual")]
    pub millimetres: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shot {
    /// Without it, the shot is as long as its voice, or else as its words and its motion need.
    #[serde(default, skip_serializing_if = "usual")]
    pub seconds: Option<f64>,
    /// For how many seconds the engine moves, if the shot's own length is not given.
    #[serde(default, skip_serializing_if = "usual")]
    pub moving: Option<f64>,
    #[serde(default, skip_serializing_if = "usual")]
    pub enter: Entrance,
    /// For how many seconds it glides in.
    #[serde(default, skip_serializing_if = "usual")]
    pub glide: Option<f64>,
    #[serde(default, skip_serializing_if = "usual")]
    pub show: Show,
    /// From here on, a fresh engine that is like the scene's but for what this says.
    #[serde(default, skip_serializing_if = "usual")]
    pub engine: Option<EngineSpec>,
    #[serde(default, skip_serializing_if = "usual")]
    pub beside: Option<EngineSpec>,
    /// Whether the camera and what is shown stay as in the last shot, where this one is silent.
    #[serde(default, skip_serializing_if = "usual")]
    pub same: bool,

    #[serde(default, skip_serializing_if = "usual")]
    pub view: Option<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub cages: Option<Cages>,
    /// Parts that are to fill the picture, seen from where `view` is.
    #[serde(default, skip_serializing_if = "usual")]
    pub frame: Vec<String>,
    /// An exact camera, in place of a view.
    #[serde(default, skip_serializing_if = "usual")]
    pub eye: Option<CameraPose>,
    #[serde(default, skip_serializing_if = "usual")]
    pub turn: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub tilt: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub zoom: Option<f64>,
    #[serde(default, skip_serializing_if = "usual")]
    pub camera: Move,
    /// Cameras to pass through, in place of one.
    #[serde(default, skip_serializing_if = "usual")]
    pub path: Vec<CameraStop>,
    #[serde(default, skip_serializing_if = "usual")]
    pub easing: Easing,
    #[serde(default, skip_serializing_if = "usual")]
    pub lens: ShotLens,
    /// In stops.
    #[serde(default, skip_serializing_if = "usual")]
    pub exposure: Option<f64>,
    /// Parts or assemblies that are lit, while the rest is dimmed.
    #[serde(default, skip_serializing_if = "usual")]
    pub spotlight: Vec<String>,

    #[serde(default, skip_serializing_if = "usual")]
    pub isolate: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub rest: Rest,
    #[serde(default, skip_serializing_if = "usual")]
    pub hide: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub linkage: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub visitor: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub cut: Option<Cages>,
    #[serde(default, skip_serializing_if = "usual")]
    pub explode: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub tint: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub origins: Option<OriginView>,
    /// Whether only the axes at work are solid, with their values over them.
    #[serde(default, skip_serializing_if = "usual")]
    pub follow: bool,
    /// Axes that stay solid meanwhile.
    #[serde(default, skip_serializing_if = "usual")]
    pub solid: Vec<String>,
    /// A part that is lit, with whatever is working it.
    #[serde(default, skip_serializing_if = "usual")]
    pub select: Option<PartAddress>,

    #[serde(default, skip_serializing_if = "usual")]
    pub from: Vec<Moment>,
    #[serde(default, skip_serializing_if = "usual")]
    pub to: Vec<Moment>,
    /// The part of the way from `from` to `to` that is played, so that several shots can share one tick.
    #[serde(default, skip_serializing_if = "usual")]
    pub part: Option<(f64, f64)>,
    /// Seconds for which the engine stands still at the start and at the end.
    #[serde(default, skip_serializing_if = "usual")]
    pub pause: (f64, f64),
    /// The engine's speeds at even steps through its motion. Only their ratios count.
    #[serde(default, skip_serializing_if = "usual")]
    pub speeds: Vec<f64>,

    #[serde(default, skip_serializing_if = "usual")]
    pub title: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub caption: String,
    /// What is said once the engine has done what the shot shows.
    #[serde(default, skip_serializing_if = "usual")]
    pub then: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub captions: CaptionStyle,
    /// A sound file, to be heard from the start of the shot.
    #[serde(default, skip_serializing_if = "usual")]
    pub voice: Option<PathBuf>,
    #[serde(default, skip_serializing_if = "usual")]
    pub ask: Option<Question>,
    #[serde(default, skip_serializing_if = "usual")]
    pub retype: Option<Retyping>,
    #[serde(default, skip_serializing_if = "usual")]
    pub labels: Vec<PartLabel>,
    #[serde(default, skip_serializing_if = "usual")]
    pub readouts: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub chart: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub table: bool,
    /// Whether a multiplication or division is written out as on paper.
    #[serde(default, skip_serializing_if = "usual")]
    pub working: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub formula: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub picture: Option<PathBuf>,
    /// The part of the frame that any of those five takes.
    #[serde(default, skip_serializing_if = "usual")]
    pub panel: Option<f64>,
}

impl Shot {
    /// The fields by which it asks for something beside the engine.
    pub fn panels(&self) -> impl Iterator<Item = &'static str> {
        let fields = [
            ("chart", self.chart),
            ("table", self.table),
            ("working", self.working),
            ("formula", !self.formula.is_empty()),
            ("picture", self.picture.is_some()),
        ];
        fields.into_iter().filter(|(_, is_asked)| *is_asked).map(|(field, _)| field)
    }

    pub fn has_panel(&self) -> bool {
        self.panels().next().is_some()
    }

    pub fn filter(&self) -> ViewFilter {
        let Self { rest, linkage, visitor, cut, explode, tint, origins, .. } = *self;
        let isolate = self.isolate.clone();
        let hide = self.hide.clone();
        ViewFilter { isolate, hide, rest, linkage, visitor, cut, explode, tint, origins, ..ViewFilter::default() }
    }

    /// What its own fields say of the camera.
    pub fn own_stop(&self) -> CameraStop {
        let Self { cages, eye, turn, tilt, zoom, .. } = *self;
        CameraStop { view: self.view.clone(), frame: self.frame.clone(), cages, eye, turn, tilt, zoom }
    }

    /// Where the camera stands, or each place that it passes. In a path, a camera that names no subject has the last one's.
    pub fn stops(&self) -> Vec<CameraStop> {
        let mut stops = if self.path.is_empty() { vec![self.own_stop()] } else { self.path.clone() };
        for index in 1..stops.len() {
            if !stops[index].has_subject() {
                let CameraStop { cages, turn, tilt, zoom, .. } = stops[index];
                let last = &stops[index - 1];
                stops[index] = CameraStop { cages: cages.or(last.cages), turn, tilt, zoom, ..last.clone() };
            }
        }
        stops
    }

    /// Whether the camera is left to find the busy cages.
    pub fn finds_the_work(&self) -> bool {
        self.follow && self.path.is_empty() && !self.own_stop().has_subject()
    }

    pub fn glides(&self) -> bool {
        self.enter == Entrance::Glide || self.glide.is_some()
    }

    /// Its lens, before that is focused.
    pub fn optics(&self) -> Optics {
        let usual = Optics::default();
        Optics {
            millimetres: self.lens.millimetres.unwrap_or(usual.millimetres),
            aperture: self.lens.aperture.unwrap_or(usual.aperture),
            exposure: self.exposure.unwrap_or(usual.exposure),
            ..usual
        }
    }

    /// For `same: true`: takes the camera and what is shown from the shot before, where this one gives none.
    /// A `turn` or `tilt` of 0 counts as not given. `explode`, `tint`, `origins`, `follow`, `select` and `spotlight` are effects of one shot, and are never taken.
    pub fn following(mut self, last: &Self) -> Self {
        if self.view.is_none() && self.eye.is_none() && self.path.is_empty() {
            let stop = last.stops().pop().unwrap_or_default();
            self.view = stop.view;
            self.eye = stop.eye;
            inherit(&mut self.frame, &stop.frame);
            inherit(&mut self.cages, &stop.cages);
            inherit(&mut self.zoom, &stop.zoom);
            inherit(&mut self.turn, &stop.turn);
            inherit(&mut self.tilt, &stop.tilt);
            inherit(&mut self.lens.focus, if last.lens.pull.is_some() { &last.lens.pull } else { &last.lens.focus });
        }
        inherit(&mut self.lens.aperture, &last.lens.aperture);
        inherit(&mut self.lens.millimetres, &last.lens.millimetres);
        inherit(&mut self.exposure, &last.exposure);
        if self.isolate.is_empty() {
            self.isolate.clone_from(&last.isolate);
            self.rest = last.rest;
            self.linkage = last.linkage;
            inherit(&mut self.hide, &last.hide);
        }
        inherit(&mut self.cut, &last.cut);
        self
    }
}

fn inherit<T: Clone + Default + PartialEq>(field: &mut T, earlier: &T) {
    if usual(field) {
        field.clone_from(earlier);
    }
}

impl Scene {
    pub fn read(source: &Source) -> Result<Self, Problem> {
        ron_file::parse(source, VERSION, |scene: &Self| scene.version)
    }

    pub fn of(shots: Vec<Shot>) -> Self {
        Self {
            version: VERSION,
            title: String::new(),
            about: String::new(),
            opening: String::new(),
            lesson: false,
            engine: EngineSpec::default(),
            beside: None,
            words: Vec::new(),
            music: None,
            font: None,
            captions: CaptionStyle::default(),
            shots,
        }
    }

    pub fn write(&self) -> Result<String, Problem> {
        let style = ron::ser::PrettyConfig::new().depth_limit(2).escape_strings(false);
        ron_file::options()
            .to_string_pretty(self, style)
            .map_err(|error| Problem::new(format!("cannot write the scene: {error}")))
    }
}
