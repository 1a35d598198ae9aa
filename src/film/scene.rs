//! A scene as it is written in RON.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::moments::Moment;
use crate::deck::{DeckOptions, library_beside};
use crate::exact::TableSpec;
use crate::input::ron_file::{self, quoted};
use crate::input::{AssetKind, Problem, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{CarriageKind, MachineOptions};
use crate::platform::files;
use crate::view::camera::CameraPose;
use crate::view::filter::{Rest, ViewFilter};
use crate::view::viewpoints::Cages;

pub const VERSION: u32 = 1;

fn usual<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    pub version: u32,
    #[serde(default, skip_serializing_if = "usual")]
    pub about: String,
    #[serde(default)]
    pub engine: EngineSpec,
    /// A second engine, like the first but for what it says.
    #[serde(default, skip_serializing_if = "usual")]
    pub beside: Option<EngineSpec>,
    pub shots: Vec<Shot>,
}

/// A machine and its work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default, rename = "Casting")]
pub struct EngineSpec {
    #[serde(skip_serializing_if = "usual")]
    pub label: String,
    #[serde(skip_serializing_if = "usual")]
    pub machine: Option<PathBuf>,
    #[serde(skip_serializing_if = "usual")]
    pub figures: Option<usize>,
    #[serde(skip_serializing_if = "usual")]
    pub columns: Option<usize>,
    #[serde(skip_serializing_if = "usual")]
    pub carriage: Option<CarriageKind>,
    #[serde(skip_serializing_if = "usual")]
    pub faults: Option<Vec<String>>,
    #[serde(skip_serializing_if = "usual")]
    pub play: Option<f64>,
    #[serde(skip_serializing_if = "usual")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "usual")]
    pub deck: Option<PathBuf>,
    /// The deck's text itself.
    #[serde(skip_serializing_if = "usual")]
    pub cards: Option<String>,
    #[serde(skip_serializing_if = "usual")]
    pub set: Vec<String>,
    #[serde(skip_serializing_if = "usual")]
    pub library: Vec<PathBuf>,
    #[serde(skip_serializing_if = "usual")]
    pub comment_cards: Option<bool>,
    #[serde(skip_serializing_if = "usual")]
    pub tabulate: Option<TableSpec>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Move {
    #[default]
    Hold,
    /// Through so many degrees, centred on the viewpoint.
    Orbit(f64),
    /// To this multiple of the starting distance.
    Dolly(f64),
    Follow,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Entrance {
    #[default]
    Cut,
    Fade,
    Glide,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Pointer")]
pub struct PartLabel {
    pub part: String,
    #[serde(default)]
    pub cage: usize,
    pub text: String,
    #[serde(default)]
    pub side: LabelSide,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shot {
    pub seconds: f64,
    #[serde(default, skip_serializing_if = "usual")]
    pub enter: Entrance,
    #[serde(default, skip_serializing_if = "usual")]
    pub show: Show,

    #[serde(default, skip_serializing_if = "usual")]
    pub view: Option<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub cages: Option<Cages>,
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

    #[serde(default, skip_serializing_if = "usual")]
    pub isolate: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub rest: Rest,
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
    pub from: Vec<Moment>,
    #[serde(default, skip_serializing_if = "usual")]
    pub to: Vec<Moment>,
    /// The part of the way from `from` to `to` that is played, so that several shots can share one tick.
    #[serde(default, skip_serializing_if = "usual")]
    pub part: Option<(f64, f64)>,
    /// Seconds for which the engine stands still at the start and at the end.
    #[serde(default, skip_serializing_if = "usual")]
    pub pause: (f64, f64),

    #[serde(default, skip_serializing_if = "usual")]
    pub title: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub caption: String,
    #[serde(default, skip_serializing_if = "usual")]
    pub labels: Vec<PartLabel>,
    #[serde(default, skip_serializing_if = "usual")]
    pub readouts: Vec<String>,
    #[serde(default, skip_serializing_if = "usual")]
    pub chart: bool,
    #[serde(default, skip_serializing_if = "usual")]
    pub table: bool,
}

impl Shot {
    pub fn filter(&self) -> ViewFilter {
        let Self { rest, linkage, visitor, cut, explode, tint, .. } = *self;
        ViewFilter { isolate: self.isolate.clone(), rest, linkage, visitor, cut, explode, tint, lit: Vec::new() }
    }
}

impl Scene {
    pub fn read(source: &Source) -> Result<Self, Problem> {
        ron_file::parse(source, VERSION)
    }

    pub fn of(shots: Vec<Shot>) -> Self {
        Self { version: VERSION, about: String::new(), engine: EngineSpec::default(), beside: None, shots }
    }

    pub fn write(&self) -> Result<String, Problem> {
        let style = ron::ser::PrettyConfig::new().depth_limit(2).escape_strings(false);
        ron_file::options()
            .to_string_pretty(self, style)
            .map_err(|error| Problem::new(format!("cannot write the scene: {error}")))
    }
}

impl EngineSpec {
    /// The job that it describes, filled in from `like`. Files are looked for beside the scene first.
    pub fn job(&self, like: Option<&Job>, scene: &Source) -> Result<Job, Problem> {
        let blame = |field: &str, name: &str, problem| ron_file::blame(scene, &[field, &quoted(name)], problem);
        let beside = |path: &Path| {
            scene.folder().map(|folder| folder.join(path)).filter(|path| files::exists(path)).unwrap_or(path.into())
        };
        let plan = if self.tabulate.is_some() { "difference-2" } else { "analytical" };
        let base = like.map_or(MachineOptions { plan: plan.into(), ..Default::default() }, |job| job.machine.clone());
        let faults = self.faults.as_ref().map(|faults| {
            faults
                .iter()
                .map(|fault| fault.parse().map_err(|problem| blame("faults", fault, problem)))
                .collect::<Result<_, _>>()
        });
        let machine = MachineOptions {
            plan: self.machine.as_deref().map_or(base.plan, beside),
            figures: self.figures.or(base.figures),
            columns: self.columns.or(base.columns),
            carriage: self.carriage.or(base.carriage),
            faults: faults.transpose()?.unwrap_or(base.faults),
            play: self.play.unwrap_or(base.play),
            seed: self.seed.unwrap_or(base.seed),
        };
        let fresh = |source| Work::Deck(source, DeckOptions::default());
        let find = |deck: &Path| {
            Source::find(&beside(deck), AssetKind::Decks)
                .map_err(|problem| blame("deck", &deck.to_string_lossy(), problem))
        };
        let mut work = match (&self.deck, &self.cards, &self.tabulate, like) {
            (Some(deck), None, None, _) => fresh(find(deck)?),
            (None, Some(cards), None, _) => {
                let path = scene.path.as_ref().map(|path| path.with_extension("cards"));
                fresh(Source { path, ..Source::new(&format!("the cards of {}", scene.name), cards) })
            }
            (None, None, Some(request), _) => Work::Polynomial(request.clone()),
            (None, None, None, Some(job)) => job.work.clone(),
            (None, None, None, None) => fresh(find(Path::new("note-g"))?),
            _ => {
                return Err(ron_file::blame(
                    scene,
                    &["engine"],
                    Problem::new("give only one of `deck`, `cards` and `tabulate`"),
                ));
            }
        };
        if let Work::Deck(_, options) = &mut work {
            for setting in &self.set {
                options.set.push(setting.parse().map_err(|problem| blame("set", setting, problem))?);
            }
            options.library.extend(self.library.iter().map(|folder| beside(folder)));
            options.comment_cards = self.comment_cards.unwrap_or(options.comment_cards);
        }
        Ok(Job { machine, work })
    }

    /// The other way: a casting that gives this job. Its paths lead from the `folder` in which the scene is
    /// to be saved, so that they can be moved together; with none, they are absolute.
    pub fn of(job: &Job, folder: Option<&Path>) -> Self {
        let folder = folder.and_then(files::true_path);
        let found = |path: &Path| {
            let whole = files::true_path(path)?;
            let relative = folder.as_ref().and_then(|folder| pathdiff::diff_paths(&whole, folder));
            Some(relative.map_or(whole, |path| if path.as_os_str().is_empty() { ".".into() } else { path }))
        };
        let anywhere = |path: &Path| found(path).filter(|_| files::is_file(path)).unwrap_or(path.into());
        let MachineOptions { plan, figures, columns, carriage, faults, play, seed } = job.machine.clone();
        let mut spec = Self {
            machine: Some(anywhere(&plan)),
            figures,
            columns,
            carriage,
            faults: Some(faults.iter().map(ToString::to_string).collect()).filter(|_| !faults.is_empty()),
            play: Some(play).filter(|play| *play > 0.0),
            seed: Some(seed).filter(|seed| *seed > 0),
            ..Self::default()
        };
        match &job.work {
            Work::Polynomial(request) => spec.tabulate = Some(request.clone()),
            Work::Deck(source, options) => {
                let saved =
                    source.path.as_deref().map_or(AssetKind::Decks.get(&source.name), |path| Source::read(path).ok());
                match saved.filter(|saved| saved.text == source.text) {
                    Some(_) => spec.deck = Some(source.path.as_deref().map_or(source.name.clone().into(), anywhere)),
                    None => spec.cards = Some(source.text.clone()),
                }
                spec.set = options.set.iter().map(ToString::to_string).collect();
                let own_library = library_beside(source).filter(|_| spec.cards.is_some());
                spec.library = options.library.iter().chain(&own_library).filter_map(|folder| found(folder)).collect();
                spec.comment_cards = (!options.comment_cards).then_some(false);
            }
        }
        spec
    }
}
