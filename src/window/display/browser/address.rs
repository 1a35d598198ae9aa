//! Keeping the page's address as a link to what it shows, so that Back, Forward and reloading work.

use std::time::Duration;

use bevy::prelude::*;

use crate::platform::page;
use crate::window::chrome::guide::Invitation;
use crate::window::display::stay_awake;
use crate::window::documents::loading::Loading;
use crate::window::documents::opening::{Intent, Pending};
use crate::window::engine::run::RunChanged;
use crate::window::link::arrival::Arrival;
use crate::window::link::place::Link;
use crate::window::link::sharing::PresentPlace;
use crate::window::modes::learning::lesson::Lesson;
use crate::window::modes::screening::Screening;
use crate::window::modes::theatre::race::Race;
use crate::window::presentation::Presentation;
use crate::window::schedule::{Busy, Mode, Step, Tab};
use crate::window::ui::notice::Notice;

/// Browsers allow only so many changes a minute, so while things move the camera and the tick wait this long.
const LONGEST_LAG: Duration = Duration::from_secs(2);

/// What makes a new entry in the history. The camera and the tick only change the present one.
#[derive(Clone, PartialEq)]
struct HistoryKey {
    mode: Mode,
    jobs: usize,
    scene: Option<(String, usize)>,
}

#[derive(Resource)]
struct PageAddress {
    /// As it was last read or written.
    fragment: String,
    /// None while the page is on its way to what the address says.
    landmark: Option<HistoryKey>,
    jobs: usize,
    /// Whether the run or the theatre's sum has changed since it was written, and when that was.
    is_stale: bool,
    written: Duration,
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(PageAddress {
        fragment: page::fragment(),
        landmark: None,
        jobs: 0,
        is_stale: false,
        written: Duration::ZERO,
    });
    app.add_systems(Update, follow.before(Step::Save));
    app.add_systems(
        Last,
        (count_jobs, write.run_if(is_settled)).chain().after(stay_awake).run_if(resource_equals(Presentation::Whole)),
    );
}

fn follow(
    mut address: ResMut<PageAddress>,
    presentation: Res<Presentation>,
    mut intents: MessageWriter<Intent>,
    mut notice: ResMut<Notice>,
) {
    let fragment = page::fragment();
    if fragment == address.fragment {
        return;
    }
    match fragment.parse::<Link>() {
        Ok(link) if link.presentation != *presentation => page::reload(),
        Ok(link) => {
            notice.clear();
            intents.write(Intent::GoTo(link.place));
        }
        Err(problem) => notice.complain(problem),
    }
    address.fragment = fragment;
    address.landmark = None;
}

fn count_jobs(
    mut changes: MessageReader<RunChanged>,
    race: Option<Res<Race>>,
    mut last_sum: Local<String>,
    mut address: ResMut<PageAddress>,
) {
    for change in changes.read() {
        address.jobs += usize::from(change.is_new_job());
        address.is_stale = true;
    }
    if let Some(race) = race.filter(|race| race.sum != *last_sum) {
        last_sum.clone_from(&race.sum);
        address.is_stale = true;
    }
}

fn is_settled(arrival: Res<Arrival>, loading: Res<Loading>, pending: Res<Pending>, next: Res<NextState<Mode>>) -> bool {
    !arrival.is_under_way() && !loading.is_busy() && !pending.is_waiting() && matches!(*next, NextState::Unchanged)
}

fn write(
    mut address: ResMut<PageAddress>,
    place: PresentPlace,
    (mode, tab, mut last_tab): (Res<State<Mode>>, Res<State<Tab>>, Local<Tab>),
    (lesson, film): (Option<Res<Lesson>>, Option<Res<Screening>>),
    (busy, invitation, time): (Res<Busy>, Res<Invitation>, Res<Time<Real>>),
) {
    let film = film.filter(|_| *mode == Mode::Screening).map(|film| (film.source.name.clone(), 0));
    let scene = lesson.map(|lesson| (lesson.script.source.name.clone(), lesson.view.step)).or(film);
    let landmark = HistoryKey { mode: *mode.get(), jobs: address.jobs, scene };
    let is_new_place = address.landmark.as_ref().is_some_and(|last| *last != landmark);
    let is_news =
        is_new_place || *last_tab != *tab.get() || address.is_stale || time.elapsed() > address.written + LONGEST_LAG;
    address.landmark = Some(landmark);
    *last_tab = *tab.get();
    if invitation.0 || (busy.0 && !is_news) || page::fragment() != address.fragment {
        return;
    }
    address.is_stale = false;
    address.written = time.elapsed();
    // What is too large for a link has no address.
    let fragment = place.fragment().unwrap_or("#".into());
    if fragment != address.fragment {
        page::set_fragment(&fragment, is_new_place);
        address.fragment = page::fragment();
    }
}
