//! Looking ahead for the tick in which a part next begins to move.

use std::sync::Arc;

use bevy::prelude::*;

use super::playback::{Playback, Transport};
use super::run::{CurrentRun, RunChanged};
use crate::geometry::Model;
use crate::journal::seeking::timeline::{SnapshotPair, Timeline};
use crate::platform::clock::Deadline;
use crate::view::pose::Poser;
use crate::view::stage::Hit;
use crate::window::schedule::{BUDGET, Busy, Step};
use crate::window::ui::notice::Notice;

/// A deck may never end, so the search does.
const PATIENCE: u64 = 500_000;
/// A part that moves for longer than this, as the crank does, is simply followed to the next tick.
const LONGEST_MOVEMENT: u64 = 200;

#[derive(Message)]
pub struct GoToNextMovement(pub Hit);

struct MovementSearch {
    part: Hit,
    start: u64,
    /// The last tick that has been looked at.
    reached: u64,
    /// Whether the movement that it was making at the start is over.
    has_rested: bool,
}

enum SearchOutcome {
    At(u64),
    Never,
    NotYet,
}

#[derive(Resource, Default)]
struct PendingSearch(Option<MovementSearch>);

pub(super) fn plugin(app: &mut App) {
    app.add_message::<GoToNextMovement>().init_resource::<PendingSearch>();
    app.add_systems(Update, (hear, search).chain().in_set(Step::Prepare));
}

fn hear(
    mut requests: MessageReader<GoToNextMovement>,
    (mut transport, mut changes): (MessageReader<Transport>, MessageReader<RunChanged>),
    playback: Res<Playback>,
    mut pending: ResMut<PendingSearch>,
) {
    if transport.read().count() + changes.read().count() > 0 {
        pending.0 = None;
    }
    for &GoToNextMovement(part) in requests.read() {
        let start = playback.destination();
        pending.0 = Some(MovementSearch { part, start, reached: start.saturating_sub(1), has_rested: start == 0 });
    }
}

fn search(
    mut pending: ResMut<PendingSearch>,
    mut run: ResMut<CurrentRun>,
    mut transport: MessageWriter<Transport>,
    mut notice: ResMut<Notice>,
    mut busy: ResMut<Busy>,
) {
    let Some(search) = &mut pending.0 else { return };
    busy.0 = true;
    let model = run.stage.model.clone();
    match run.timeline.and_back(|timeline| search.go_on(timeline, &model)) {
        SearchOutcome::NotYet => return,
        SearchOutcome::At(tick) => _ = transport.write(Transport::Seek(tick)),
        SearchOutcome::Never => {
            notice.tell_for_now(format!("It does not move again, as far as tick {}.", search.reached))
        }
    }
    pending.0 = None;
}

impl MovementSearch {
    fn go_on(&mut self, timeline: &mut Timeline, model: &Model) -> SearchOutcome {
        let deadline = Deadline::after(BUDGET);
        timeline.seek(self.reached);
        let mut before = Arc::new(timeline.engine().snapshot());
        while self.reached < self.start.saturating_add(PATIENCE) && timeline.step() {
            let pair = SnapshotPair { before, after: Arc::new(timeline.engine().snapshot()), part: 1.0 };
            let poser = Poser { plan: timeline.plan(), pair: &pair, stopping: true };
            let moves = poser.moves(model, self.part.body, self.part.cage);
            self.reached = timeline.tick();
            if moves && self.has_rested {
                return SearchOutcome::At(self.reached);
            }
            self.has_rested |= !moves;
            if !self.has_rested && self.reached > self.start + LONGEST_MOVEMENT {
                break;
            }
            if deadline.has_passed() {
                return SearchOutcome::NotYet;
            }
            before = pair.after;
        }
        let is_still_moving = !self.has_rested && self.reached > self.start;
        if is_still_moving { SearchOutcome::At(self.start + 1) } else { SearchOutcome::Never }
    }
}
