//! How a scene describes a machine and its work.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::scene_paths;
use crate::deck::program::replacing::with_row;
use crate::deck::{Deck, DeckOptions, Gathered, library_beside};
use crate::exact::TableSpec;
use crate::input::ron_file::{self, quoted, usual};
use crate::input::{AssetKind, Problem, Source};
use crate::journal::by_hand::{ByHand, HandHole, HandTurn};
use crate::journal::job::{Job, Work};
use crate::plan::{CarriageKind, MachineOptions};
use crate::platform::files;

const MOST_BY_HAND: usize = 200;
/// In bytes. A whole scene may have only a little more.
const MOST_CARDS: usize = 900_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default, rename = "Casting")]
pub struct EngineSpec {
    #[serde(skip_serializing_if = "usual")]
    pub label: String,
    #[serde(skip_serializing_if = "usual")]
    pub machine: Option<PathBuf>,
    /// The machine's plan itself.
    #[serde(skip_serializing_if = "usual")]
    pub plan: Option<String>,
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
    /// A table's text itself.
    #[serde(skip_serializing_if = "usual")]
    pub table: Option<String>,
    /// Each takes the place of the table's row that has its number.
    #[serde(skip_serializing_if = "usual")]
    pub rows: Vec<String>,
    #[serde(skip_serializing_if = "usual")]
    pub set: Vec<String>,
    #[serde(skip_serializing_if = "usual")]
    pub library: Vec<PathBuf>,
    #[serde(skip_serializing_if = "usual")]
    pub comment_cards: Option<bool>,
    #[serde(skip_serializing_if = "usual")]
    pub tabulate: Option<TableSpec>,
    /// Places that are punched or pasted over by hand, and wheels that are turned.
    #[serde(skip_serializing_if = "usual")]
    pub holes: Vec<String>,
    #[serde(skip_serializing_if = "usual")]
    pub turns: Vec<String>,
}

impl EngineSpec {
    /// The job that it describes, filled in from `like`. Files are looked for beside the scene first.
    pub fn job(&self, like: Option<&Job>, scene: &Source) -> Result<Job, Problem> {
        let blame = |field: &str, name: &str, problem| ron_file::blame(scene, &[field, &quoted(name)], problem);
        let plan = if self.tabulate.is_some() { "difference-2" } else { "analytical" };
        let base = like.map_or(MachineOptions { plan: plan.into(), ..Default::default() }, |job| job.machine.clone());
        let faults = self.faults.as_ref().map(|faults| {
            faults
                .iter()
                .map(|fault| fault.parse().map_err(|problem| blame("faults", fault, problem)))
                .collect::<Result<_, _>>()
        });
        let mut machine = MachineOptions {
            figures: self.figures.or(base.figures),
            columns: self.columns.or(base.columns),
            carriage: self.carriage.or(base.carriage),
            faults: faults.transpose()?.unwrap_or(base.faults),
            play: self.play.unwrap_or(base.play),
            seed: self.seed.unwrap_or(base.seed),
            ..base
        };
        self.choose_plan(&mut machine, scene)?;
        let fresh = |source| Work::Deck(source, DeckOptions::default());
        let find = |deck: &Path| {
            let found = built_in_for_link(scene, deck, AssetKind::Decks)
                .map_or_else(|| Source::find(&scene_paths::beside(scene, deck)?, AssetKind::Decks), Ok);
            found.map(Deck::recognised).map_err(|problem| blame("deck", &deck.to_string_lossy(), problem))
        };
        let texts: Vec<&String> = self.cards.iter().chain(&self.table).collect();
        let mut work = match (&self.deck, &texts[..], &self.tabulate, like) {
            (Some(deck), [], None, _) => fresh(find(deck)?),
            (None, [text], None, _) => {
                let path = scene.path.as_ref().map(|path| path.with_extension("cards"));
                let is_table = self.table.is_some();
                let name = format!("the {} of {}", if is_table { "table" } else { "cards" }, scene.name);
                fresh(Source { path, is_linked: scene.is_linked, is_table, ..Source::new(&name, text) })
            }
            (None, [], Some(request), _) => Work::Polynomial(request.clone()),
            (None, [], None, Some(job)) => job.work.clone(),
            (None, [], None, None) => fresh(find(Path::new("note-g"))?),
            _ => {
                return Err(ron_file::blame(
                    scene,
                    &["engine"],
                    Problem::new("give only one of `deck`, `cards`, `table` and `tabulate`"),
                ));
            }
        };
        if let Work::Deck(source, options) = &mut work {
            if self.rows.len() > MOST_BY_HAND {
                return Err(ron_file::blame(
                    scene,
                    &["rows"],
                    Problem::new(format!("there can be at most {MOST_BY_HAND} `rows`")),
                ));
            }
            for row in &self.rows {
                *source = with_row(source, row).map_err(|problem| blame("rows", row, problem))?;
            }
            for setting in &self.set {
                options.set.push(setting.parse().map_err(|problem| blame("set", setting, problem))?);
            }
            for folder in &self.library {
                let found = scene_paths::beside(scene, folder);
                options.library.push(found.map_err(|problem| blame("library", &folder.to_string_lossy(), problem))?);
            }
            options.comment_cards = self.comment_cards.unwrap_or(options.comment_cards);
        }
        Ok(Job { machine, work, by_hand: self.by_hand(like, scene)? })
    }

    /// What was done to another engine is done to this one too, unless it has work of its own.
    fn by_hand(&self, like: Option<&Job>, scene: &Source) -> Result<ByHand, Problem> {
        fn read<T: FromStr<Err = Problem>>(field: &str, texts: &[String], scene: &Source) -> Result<Vec<T>, Problem> {
            if texts.len() > MOST_BY_HAND {
                let problem = Problem::new(format!("there can be at most {MOST_BY_HAND} `{field}`"));
                return Err(ron_file::blame(scene, &[field], problem));
            }
            let blame = |text: &String, problem| ron_file::blame(scene, &[field, &quoted(text)], problem);
            texts.iter().map(|text| text.parse().map_err(|problem| blame(text, problem))).collect()
        }
        let has_own_work =
            self.deck.is_some() || self.cards.is_some() || self.table.is_some() || self.tabulate.is_some();
        let mut by_hand = like.filter(|_| !has_own_work).map(|job| job.by_hand.clone()).unwrap_or_default();
        by_hand.holes.extend(read::<HandHole>("holes", &self.holes, scene)?);
        by_hand.turns.extend(read::<HandTurn>("turns", &self.turns, scene)?);
        Ok(by_hand)
    }

    /// The same engine, with the text of each file that it names in place of the name.
    pub fn standing_alone(mut self, scene: &Source) -> Result<Self, Problem> {
        let job = self.job(None, scene)?;
        if let Some(file) = job.machine.plan_file() {
            self.plan = Some(Source::read(file)?.text);
            self.machine = None;
        }
        if let Work::Deck(source, options) = job.work
            && (self.cards.is_some() || source.path.is_some())
        {
            let too_large = || Problem::new(format!("{} is too large to be kept in a scene", source.name));
            let text = Gathered::from(source.clone(), &options)?.flattened(0, MOST_CARDS).ok_or_else(too_large)?;
            self.hold_text(text, source.is_table);
            self.deck = None;
            self.library.clear();
        }
        Ok(self)
    }

    fn hold_text(&mut self, text: String, is_table: bool) {
        *(if is_table { &mut self.table } else { &mut self.cards }) = Some(text);
    }

    fn choose_plan(&self, machine: &mut MachineOptions, scene: &Source) -> Result<(), Problem> {
        match (&self.machine, &self.plan) {
            (Some(_), Some(_)) => {
                return Err(ron_file::blame(
                    scene,
                    &["machine"],
                    Problem::new("give only one of `machine` and `plan`"),
                ));
            }
            (None, Some(text)) => machine.hold_plan(Source::new(&format!("the plan of {}", scene.name), text)),
            (Some(name), None) => match built_in_for_link(scene, name, AssetKind::Plans) {
                Some(plan) => machine.hold_plan(plan),
                None => {
                    let blame =
                        |problem| ron_file::blame(scene, &["machine", &quoted(&name.to_string_lossy())], problem);
                    machine.plan = scene_paths::beside(scene, name).map_err(blame)?;
                }
            },
            (None, None) => {}
        }
        Ok(())
    }

    /// The other way: a description that gives this job. Its paths lead from the `folder` in which the scene is
    /// to be saved, so that they can be moved together; with none, they are absolute.
    pub fn of(job: &Job, folder: Option<&Path>) -> Self {
        let folder = folder.and_then(files::true_path);
        let found = |path: &Path| {
            let whole = files::true_path(path)?;
            let relative = folder.as_ref().and_then(|folder| pathdiff::diff_paths(&whole, folder));
            let path = relative.map_or(whole, |path| if path.as_os_str().is_empty() { ".".into() } else { path });
            Some(scene_paths::portable(&path))
        };
        let anywhere = |path: &Path| found(path).filter(|_| files::is_file(path)).unwrap_or(path.into());
        let MachineOptions { plan, figures, columns, carriage, faults, play, seed, .. } = job.machine.clone();
        let own_plan = job.machine.held_plan().filter(|_| !job.machine.is_built_in());
        let mut spec = Self {
            machine: own_plan.is_none().then(|| job.machine.plan_file().map_or(plan, anywhere)),
            plan: own_plan.map(|plan| plan.text.clone()),
            figures,
            columns,
            carriage,
            faults: Some(faults.iter().map(ToString::to_string).collect()).filter(|_| !faults.is_empty()),
            play: Some(play).filter(|play| *play > 0.0),
            seed: Some(seed).filter(|seed| *seed > 0),
            holes: job.by_hand.holes.iter().map(ToString::to_string).collect(),
            turns: job.by_hand.turns.iter().map(ToString::to_string).collect(),
            ..Self::default()
        };
        match &job.work {
            Work::Polynomial(request) => spec.tabulate = Some(request.clone()),
            Work::Deck(source, options) => {
                let saved =
                    source.path.as_deref().map_or(AssetKind::Decks.get(&source.name), |path| Source::read(path).ok());
                match saved.filter(|saved| saved.text == source.text) {
                    Some(_) => spec.deck = Some(source.path.as_deref().map_or(source.name.clone().into(), anywhere)),
                    None => spec.hold_text(source.text.clone(), source.is_table),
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

/// In a scene that came in a link, a name means the built-in, even if there is a file of that name.
fn built_in_for_link(scene: &Source, name: &Path, kind: AssetKind) -> Option<Source> {
    kind.get(name.to_str()?).filter(|_| scene.is_linked)
}
