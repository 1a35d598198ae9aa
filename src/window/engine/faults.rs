//! Altering the engine: taking parts out, punching cards, turning wheels, and finding what difference it makes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui::Ui;

use super::playback::Transport;
use super::run::{CurrentRun, RunChanged};
use crate::deck::CardId;
use crate::deck::holes::Hole;
use crate::film::rehearsing::script::StagedRun;
use crate::journal::by_hand::{ByHand, HandHole, HandTurn};
use crate::journal::job::MountedJob;
use crate::journal::seeking::divergence::Divergence;
use crate::journal::seeking::timeline::Timeline;
use crate::mechanism::event::GearAt;
use crate::plan::{Fault, Machine, MachineOptions, Sense};
use crate::platform::clock::Deadline;
use crate::window::schedule::{BUDGET, Busy, Mode, Step, Tab};
use crate::window::ui::notice::Notice;
use crate::window::ui::theme::{ALARM, aside, button};

/// Runs again from the start, with or without a part, as far as the present tick.
#[derive(Message)]
pub struct ToggleFault(pub Fault);

/// Runs again likewise, with a place on a card punched or pasted over. The card goes by its place in the deck.
#[derive(Message)]
pub struct Repunch(pub CardId, pub Hole);

#[derive(Message)]
pub struct TurnByHand(pub GearAt, pub Sense);

/// Puts back every part, hole and wheel, and takes up all play.
#[derive(Message)]
pub struct Mend;

/// Whether a click takes a part out, instead of asking about it. It is so only while its switch is in sight.
#[derive(Resource, Default)]
pub struct ClickRemoves(pub bool);

/// The search for the first tick at which the engine differs from a sound one, if it has a fault.
#[derive(Resource, Deref, DerefMut)]
struct Comparison(Option<Divergence>);

pub(super) fn plugin(app: &mut App) {
    let search = Divergence::look_for(&app.world().resource::<CurrentRun>().timeline.mounted);
    app.add_message::<ToggleFault>().add_message::<Repunch>().add_message::<TurnByHand>();
    app.add_message::<Mend>();
    app.init_resource::<ClickRemoves>().insert_resource(Comparison(search));
    app.add_systems(Update, (toggle_faults, repunch, turn_wheels, mend.run_if(on_message::<Mend>)).in_set(Step::Mount));
    app.add_systems(OnExit(Tab::Machine), stop_removing).add_systems(OnExit(Mode::Exploring), stop_removing);
    app.add_systems(Update, restart_comparing.in_set(Step::Respond));
    app.add_systems(Update, compare.in_set(Step::Advance).run_if(in_state(Mode::Exploring)));
}

fn stop_removing(mut removes: ResMut<ClickRemoves>) {
    removes.0 = false;
}

fn toggle_faults(
    mut requests: MessageReader<ToggleFault>,
    mut run: ResMut<CurrentRun>,
    mut notice: ResMut<Notice>,
    mut changed: MessageWriter<RunChanged>,
) {
    for ToggleFault(fault) in requests.read() {
        let mounted = &run.timeline.mounted;
        let mut faults = mounted.machine.faults();
        if faults.extract_if(.., |other| other == fault).count() == 0 {
            faults.push(fault.clone());
        }
        let options = MachineOptions { faults, ..mounted.machine.options.clone() };
        match Machine::on(mounted.machine.plan.clone(), &options) {
            Ok(machine) => {
                run.timeline = Timeline::new(MountedJob { machine, ..mounted.clone() });
                run.job.machine.faults = options.faults;
                changed.write(RunChanged::Parts);
            }
            Err(problems) => notice.complain(problems),
        }
    }
}

fn repunch(mut requests: MessageReader<Repunch>, mut run: ResMut<CurrentRun>, mut changed: MessageWriter<RunChanged>) {
    for &Repunch(card, hole) in requests.read() {
        let holes = &mut run.job.by_hand.holes;
        let place = HandHole { card, hole };
        if holes.extract_if(.., |other| *other == place).count() == 0 {
            holes.push(place);
        }
        let mounted = &run.timeline.mounted;
        run.timeline = Timeline::new(MountedJob { deck: mounted.deck.repunched(card, hole).into(), ..mounted.clone() });
        changed.write(RunChanged::Parts);
    }
}

fn mend(mut run: ResMut<CurrentRun>, mut notice: ResMut<Notice>, mut changed: MessageWriter<RunChanged>) {
    let mut job = run.job.clone();
    job.machine.faults.clear();
    job.machine.play = 0.0;
    job.by_hand = ByHand::default();
    match StagedRun::new(job) {
        Ok(sound) => {
            run.0 = sound;
            changed.write(RunChanged::Parts);
        }
        Err(problems) => notice.complain(problems),
    }
}

fn turn_wheels(
    mut requests: MessageReader<TurnByHand>,
    mut run: ResMut<CurrentRun>,
    mut changed: MessageWriter<RunChanged>,
) {
    for &TurnByHand(wheel, sense) in requests.read() {
        let StagedRun { job, timeline, stage, .. } = &mut run.0;
        timeline.turn_by_hand(wheel, sense);
        job.by_hand.turns = timeline.mounted.turns.iter().map(|&turn| HandTurn::of(turn, &stage.plan)).collect();
        changed.write(RunChanged::Wheel);
    }
}

fn restart_comparing(mut changes: MessageReader<RunChanged>, run: Res<CurrentRun>, mut search: ResMut<Comparison>) {
    if changes.read().filter(|change| **change != RunChanged::Wheel).count() > 0 {
        search.0 = Divergence::look_for(&run.timeline.mounted);
    }
}

fn compare(mut search: ResMut<Comparison>, mut busy: ResMut<Busy>) {
    if let Some(search @ Divergence::Looking(_)) = &mut search.0 {
        search.search_until(Deadline::after(BUDGET / 2));
        busy.0 = true;
    }
}

/// For a panel in which parts can be taken out.
#[derive(SystemParam)]
pub struct FaultControls<'w> {
    search: Res<'w, Comparison>,
    toggles: MessageWriter<'w, ToggleFault>,
    transport: MessageWriter<'w, Transport>,
}

impl FaultControls<'_> {
    pub fn toggle(&mut self, fault: Fault) {
        self.toggles.write(ToggleFault(fault));
    }

    pub fn show_divergence(&mut self, ui: &mut Ui) {
        match self.search.0 {
            None => {}
            Some(Divergence::Looking(_)) => aside(ui, "Comparing it with an engine with no faults…"),
            Some(Divergence::NotWithin(ticks)) => {
                aside(ui, format!("It does just what an engine with no faults does, for all of {ticks} ticks."))
            }
            Some(Divergence::At(tick)) => {
                ui.horizontal_wrapped(|ui| {
                    ui.colored_label(ALARM, format!("It first differs from an engine with no faults at tick {tick}."));
                    if button(ui, "Go there", "Seek to that tick") {
                        self.transport.write(Transport::Seek(tick));
                    }
                });
            }
        }
    }
}
