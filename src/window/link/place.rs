//! What a link leads to.

use crate::deck::DeckOptions;
use crate::input::{AssetKind, Source};
use crate::journal::job::{Job, Work};
use crate::plan::MachineOptions;
use crate::window::documents::deck_text::DeckText;
use crate::window::documents::loading::Cue;
use crate::window::presentation::Presentation;
use crate::window::viewing::run_view::RunView;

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

/// A run and a view of it: all that a link, a shot or recovered work says of the engine.
#[derive(Clone, Debug, PartialEq)]
pub struct EngineView {
    pub job: Job,
    /// The text of a plan that is not built in.
    pub plan: Option<String>,
    pub view: RunView,
}

impl EngineView {
    /// At its start, as the window first shows it.
    pub fn of(job: Job) -> Self {
        Self { job, plan: None, view: RunView::default() }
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
        Self::of(Job::new(MachineOptions::default(), Work::Deck(deck, DeckOptions::default())))
    }
}

impl Place {
    /// Whether going there puts another deck in the editor.
    pub fn replaces(&self, text: &DeckText, present: &Job) -> bool {
        let is_other = |job: &Job| match (&job.work, &present.work) {
            (Work::Deck(new, _), Work::Deck(old, _)) if new.text == old.text && new.is_table == old.is_table => false,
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
