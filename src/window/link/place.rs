//! What a link leads to.

use crate::deck::holes::Hole;
use crate::deck::{CardId, DeckOptions};
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{MachineOptions, Sense};
use crate::view::camera::CameraPose;
use crate::view::filter::ViewFilter;
use crate::window::documents::deck_text::DeckText;
use crate::window::documents::loading::Cue;
use crate::window::engine::playback::REAL_PACE;
use crate::window::presentation::Presentation;
use crate::window::schedule::Tab;

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub presentation: Presentation,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// It says nothing of where.
    Start,
    Home,
    /// With its sum, such as `99+1`.
    Theatre(Option<String>),
    Scene(Source, Cue),
    Engine(Box<EngineView>),
}

/// A part by its name, since the order of the bodies may change from one release to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct PartAddress {
    pub noun: String,
    /// Which of those that have the name.
    pub nth: usize,
    pub cage: usize,
    pub piece: Option<usize>,
}

/// A wheel that was turned by hand.
#[derive(Clone, Debug, PartialEq)]
pub struct HandTurn {
    pub tick: u64,
    pub axis: String,
    pub cage: usize,
    pub sense: Sense,
}

#[derive(Clone, Debug, PartialEq)]
pub struct EngineView {
    pub job: Job,
    /// The text of a plan that is not built in.
    pub plan: Option<String>,
    pub holes: Vec<(CardId, Hole)>,
    pub turns: Vec<HandTurn>,
    /// The greatest there is stands for the end.
    pub tick: u64,
    /// An exact camera, or else the named viewpoint.
    pub eye: Option<CameraPose>,
    pub view: String,
    pub part: Option<PartAddress>,
    pub filter: ViewFilter,
    pub follows_the_number: bool,
    pub speed: usize,
    /// Without one, a part opens its own, and a run that has ended opens its paper.
    pub panel: Option<Tab>,
}

impl EngineView {
    /// At its start, as the window first shows it.
    pub fn of(job: Job) -> Self {
        let view = "engine".into();
        let filter = ViewFilter { tint: true, ..ViewFilter::default() };
        Self {
            job,
            plan: None,
            holes: Vec::new(),
            turns: Vec::new(),
            tick: 0,
            eye: None,
            view,
            part: None,
            filter,
            follows_the_number: true,
            speed: REAL_PACE,
            panel: None,
        }
    }

    /// What the window shows when nothing has been asked for.
    pub fn welcome() -> Self {
        let machine = MachineOptions { plan: "plan-25".into(), ..MachineOptions::default() };
        Self::of(Job { machine, ..Self::default().job })
    }
}

impl Default for EngineView {
    fn default() -> Self {
        let deck = AssetKind::Decks.get("note-g").expect("it is built in");
        Self::of(Job { machine: MachineOptions::default(), work: Work::Deck(deck, DeckOptions::default()) })
    }
}

impl Place {
    /// Whether going there puts another deck in the editor.
    pub fn replaces(&self, text: &DeckText, present: &Job) -> bool {
        let is_other = |job: &Job| match (&job.work, &present.work) {
            (Work::Deck(new, _), Work::Deck(old, _)) if new.text == old.text => false,
            (Work::Deck(..), _) => text.is_ahead_of(job),
            _ => false,
        };
        match self {
            Self::Start => is_other(&EngineView::welcome().job),
            Self::Engine(view) => is_other(&view.job),
            _ => false,
        }
    }
}
