//! Making a job of what has been typed, and carrying over to it what was done to the last one.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::deck_text::{self, DeckText, Diagnostics, MountText};
use super::forms::{MachineForm, TypedData};
use crate::deck::{CardId, Deck, DeckOptions, Setting, Size};
use crate::film::rehearsing::script::StagedRun;
use crate::input::Problem;
use crate::journal::by_hand::{ByHand, HandHole};
use crate::journal::job::{Job, Work};
use crate::plan::MOST_COLUMNS;
use crate::window::engine::run::{CurrentRun, Mount};
use crate::window::link::arrival::Arrival;
use crate::window::schedule::{Mode, Step, Tab};
use crate::window::ui::notice::Notice;

/// All that can be typed for the engine, in whichever panel.
#[derive(SystemParam)]
pub struct TypedWork<'w> {
    text: Res<'w, DeckText>,
    form: Res<'w, MachineForm>,
    data: Res<'w, TypedData>,
    run: Res<'w, CurrentRun>,
    tab: Res<'w, State<Tab>>,
    arrival: Res<'w, Arrival>,
}

impl TypedWork<'_> {
    /// Whether Play has something to mount.
    pub fn is_ahead(&self) -> bool {
        self.has_new_text() || self.data.is_ahead() || self.form.set_on(self.run.job.clone()) != self.run.job
    }

    /// On a Difference Engine the editor's deck only waits, unless it is in sight.
    fn has_new_text(&self) -> bool {
        let is_meant = self.run.stage.plan.mill.is_some() || *self.tab == Tab::Edit;
        is_meant && self.text.is_ahead_of(&self.run.job)
    }

    fn mount(&self, request: &MountText) -> Result<Mount, Problem> {
        // The engine on which the window opened is only a lesson's.
        if let Some(own) = self.arrival.awaiting() {
            return Ok(self.text.job(&own.job).into());
        }
        let has_text = !request.is_for_play || self.has_new_text();
        let job = if has_text { self.text.job(&self.run.job) } else { self.run.job.clone() };
        if has_text && self.run.stage.plan.mill.is_none() {
            let news = "A Difference Engine reads no cards, so this is the Analytical Engine.";
            return Ok(Mount { news: Some(news.into()), ..job.into() });
        }
        if has_text && !self.text.has_been_mounted {
            return Ok(job.into());
        }
        if !request.is_for_play {
            return Ok(revision(&self.run, job));
        }
        let mount = revision(&self.run, self.form.set_on(job));
        Ok(Mount { job: self.data.set_on(mount.job)?, ..mount })
    }
}

/// A changed form of the present job. Data and holes are kept where their cards are unchanged, and it says what is not kept.
pub fn revision(run: &StagedRun, mut job: Job) -> Mount {
    let before = &run.job.by_hand;
    let figures = run.stage.plan.size.figures;
    let is_same_size = job.machine.figures.is_none_or(|own| own == figures);
    job.by_hand = ByHand::default();
    let decks = as_written(&run.job, figures).zip(as_written(&job, job.machine.figures.unwrap_or(figures)));
    if let (Some((old, new)), Work::Deck(_, old_options), Work::Deck(_, options)) =
        (decks, &run.job.work, &mut job.work)
    {
        if options.set.is_empty() {
            let kept = old_options.set.iter().filter(|own| data_card(&old, own) == data_card(&new, own));
            options.set = kept.cloned().collect();
        }
        let moved = |own: &HandHole| Some(HandHole { card: same_card(&old, own.card, &new)?, ..*own });
        job.by_hand.holes = before.holes.iter().filter(|_| is_same_size).filter_map(moved).collect();
    }
    let losses = [
        (!before.turns.is_empty(), "The wheels that you turned by hand are not turned in this run."),
        (
            job.by_hand.holes.len() < before.holes.len(),
            "A card that you punched by hand has changed, and has lost those holes.",
        ),
    ];
    let losses: Vec<&str> = losses.into_iter().filter(|loss| loss.0).map(|loss| loss.1).collect();
    Mount { news: (!losses.is_empty()).then(|| losses.join(" ")), ..job.into() }
}

/// With no data set on it, and no holes.
fn as_written(job: &Job, figures: usize) -> Option<Deck> {
    let Work::Deck(source, options) = &job.work else { return None };
    let options = DeckOptions { set: Vec::new(), ..options.clone() };
    Deck::prepare(source.clone(), Size { figures, columns: MOST_COLUMNS }, &options).ok()
}

/// As it is written, with the name of its column.
fn data_card<'a>(deck: &'a Deck, setting: &Setting) -> Option<(&'a str, Option<&'a str>)> {
    let card = deck.card_set_by(setting)?;
    Some((deck.text(card), deck.name_of(deck.cards[card].action.column()?.into())))
}

/// Where a card has gone, if it is before or after all that was changed, or none like it has come or gone.
fn same_card(old: &Deck, card: CardId, new: &Deck) -> Option<CardId> {
    let [old, new] = [old, new].map(|deck| deck.cards.keys().map(|card| deck.text(card)).collect::<Vec<_>>());
    let CardId(at) = card;
    if new.starts_with(&old[..=at]) {
        return Some(card);
    }
    if new.ends_with(&old[at..]) {
        return Some(CardId(new.len() - (old.len() - at)));
    }
    let [were, are] = [&old, &new].map(|all| (0..all.len()).filter(|&own| all[own] == old[at]).collect::<Vec<_>>());
    let nth = were.iter().position(|&own| own == at).filter(|_| were.len() == are.len())?;
    Some(CardId(are[nth]))
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, mount.in_set(Step::Prepare).after(deck_text::check));
}

fn mount(
    mut requests: MessageReader<MountText>,
    (typed, findings): (TypedWork, Res<Diagnostics>),
    mut mounts: MessageWriter<Mount>,
    mut notice: ResMut<Notice>,
    mut mode: ResMut<NextState<Mode>>,
    mut tab: ResMut<NextState<Tab>>,
) {
    let Some(request) = requests.read().last() else { return };
    match typed.mount(request) {
        Ok(mount) => {
            let news: Vec<&str> = request.news.into_iter().chain(mount.news.as_deref()).collect();
            let news = (!news.is_empty()).then(|| news.join(" "));
            mounts.write(Mount { news, plays: request.is_for_play, ..mount });
        }
        Err(problem) => notice.complain(problem),
    }
    let has_text = !request.is_for_play || typed.has_new_text();
    if findings.are_errors && has_text && typed.arrival.awaiting().is_none() {
        mode.set(Mode::Exploring);
        tab.set(Tab::Edit);
    }
}
