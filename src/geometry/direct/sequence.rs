//! One turn of a stack of cams, tick by tick, and how far each bar is out at each tick.

use crate::geometry::bank_work::{BankWork, LineId, LineSource};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::timing::Beat;
use crate::geometry::{TickPhase, TimedTravel};
use crate::plan::barrels::Stud;
use crate::plan::drive::{Cam, Camshaft, Lobe, Profiles, Stroke};
use crate::plan::{BarrelId, CarriageKind, CarriagePart, JointAxis, OrderId, Plan, Role};

const BARREL: BarrelId = BarrelId(0);

/// The ticks in one turn of a sleeve of cams.
pub struct Sequence {
    /// The vertical that each belongs to, and the lobe that it stands for.
    ticks: Vec<(usize, Lobe)>,
    /// How many of them have gone by.
    pub position: TimedTravel,
}

/// How far a bar is out after each number of ticks.
#[derive(Clone, Debug, PartialEq)]
pub struct Lifts {
    pub heights: Vec<f64>,
    pub tick_phase: TickPhase,
    /// The cams that push it out and back.
    pub cams: [Cam; 2],
}

/// Whether a vertical has a stud for an order.
pub fn gives(plan: &Plan, vertical: usize, order: OrderId) -> bool {
    let barrel = &plan.barrels[BARREL];
    barrel.verticals[vertical].studs.iter().any(|&row| barrel.rows[row].order == order)
}

/// The orders that move a line.
pub fn orders_of(bank: &BankWork, line: LineId) -> Vec<OrderId> {
    match &bank.lines[line].source {
        LineSource::Studs(order) => vec![*order],
        LineSource::Any(lines) | LineSource::All(lines) => {
            lines.iter().flat_map(|&line| orders_of(bank, line)).collect()
        }
        LineSource::Run(_) => Vec::new(),
    }
}

/// For each place of the barrel, from the blank.
fn by_place(plan: &Plan, value: impl Fn(usize) -> usize) -> Travel {
    let values = (0..plan.barrels[BARREL].verticals.len()).map(|vertical| value(vertical) as f64);
    Travel::at(Role::Barrel(BARREL), 0, JointAxis::Turn).cut([0.0].into_iter().chain(values))
}

/// For each step of a camshaft: how many ticks of its turn have gone by, or 0 when it is home.
fn progress(profiles: &Profiles, shaft: Camshaft) -> Travel {
    let steps = profiles.last(shaft) + 1;
    Travel::at(Role::Camshaft(shaft), 0, JointAxis::Turn).cut((1..=steps).map(|step| step % steps))
}

/// The lobes that a vertical's carriages add to its cycle.
fn carrying(plan: &Plan, profiles: &Profiles, vertical: usize) -> Vec<Lobe> {
    let cages = plan.linkage.orders.iter_enumerated().filter_map(|(order, whole)| match whole.stud {
        Stud::Carry(carriage, _) if gives(plan, vertical, order) => {
            Some(plan.floor.stacks[plan.floor.carriages[carriage].axis].cages.len())
        }
        _ => None,
    });
    let Some(cages) = cages.max() else { return Vec::new() };
    let mut lobes = Vec::new();
    for &lobe in &profiles.lobes[Camshaft::Carriage as usize] {
        lobes.push(lobe);
        if plan.carriage == CarriageKind::Sequential && matches!(lobe, Some((Cam::Carry, _))) {
            lobes.extend(vec![Some((Cam::Sweep, Stroke::Carry)); cages - 1]);
        }
    }
    lobes
}

impl Sequence {
    /// Of a whole row of the table.
    pub fn of_row(plan: &Plan) -> Self {
        let fixed = plan.direct_verticals.expect("only a direct drive has one");
        let profiles = Profiles::cut(plan.timing);
        let cycle = &profiles.lobes[Camshaft::Cycle as usize];
        let (before, after) = cycle.split_at(usize::from(profiles.hand_over) + 1);
        let mut ticks = Vec::new();
        for vertical in 0..fixed {
            let lobes = [before, &carrying(plan, &profiles, vertical), after].concat();
            ticks.extend(lobes.into_iter().map(|lobe| (vertical, lobe)));
        }

        let long = ticks.len() as f64;
        let start = by_place(plan, |vertical| ticks.iter().position(|tick| tick.0 == vertical).unwrap_or(0));
        let in_cycle = progress(&profiles, Camshaft::Cycle);
        let in_cycle = in_cycle.and(by_place(plan, |vertical| usize::from(vertical < fixed) * cycle.len()));
        let is_after = (0..cycle.len()).map(|step| step >= before.len() && step + 1 < cycle.len());
        let is_after = Travel::at(Role::Camshaft(Camshaft::Cycle), 0, JointAxis::Turn).cut(is_after);
        // The last tick of the carriage leaves its camshaft home.
        let is_done = Travel::most([is_after, Travel::of(Role::Cam(Cam::Reset))]).times(long);
        let carried = by_place(plan, |vertical| carrying(plan, &profiles, vertical).len()).and(is_done);
        let in_carriage = Travel::Sum([progress(&profiles, Camshaft::Carriage), Self::sweeps(plan)].into());
        let position = Travel::Sum([start, in_cycle, Travel::most([carried, in_carriage])].into());
        Self { ticks, position: TimedTravel { is_onward: true, ..position.during(TickPhase::Steady).round_in(long) } }
    }

    /// How many cages the spiral arms have passed after the first.
    fn sweeps(plan: &Plan) -> Travel {
        let carriages = plan.floor.carriages.keys().filter(|_| plan.carriage == CarriageKind::Sequential);
        let passed =
            carriages.map(|carriage| Travel::at(Role::Carriage(carriage, CarriagePart::Arm), 0, JointAxis::Turn));
        let either_way = passed.flat_map(|passed| [passed.clone().times(-1.0), passed]);
        Travel::most(either_way).cut((0..=u8::MAX).map(|passed| passed.saturating_sub(1)))
    }

    /// Of the one cycle in which the bell may ring, while the rest stand.
    pub fn of_bell(plan: &Plan) -> Self {
        let profiles = Profiles::cut(plan.timing);
        let ticks: Vec<_> = profiles.lobes[Camshaft::Cycle as usize].iter().map(|&lobe| (0, lobe)).collect();
        let long = ticks.len() as f64;
        let position = progress(&profiles, Camshaft::Cycle).and(Self::is_ringing(plan).times(long));
        Self { ticks, position: TimedTravel { is_onward: true, ..position.during(TickPhase::Steady).round_in(long) } }
    }

    /// Whether a vertical that is not cut on the cams has control.
    pub fn is_ringing(plan: &Plan) -> Travel {
        let chosen = by_place(plan, |vertical| usize::from(Some(vertical) >= plan.direct_verticals));
        chosen.and(Travel::at(Role::Barrel(BARREL), 0, JointAxis::Slide))
    }

    pub fn len(&self) -> usize {
        self.ticks.len()
    }

    /// Of a bar that goes out at a beat of some verticals, and is back at the first of `back`, or else at once.
    pub fn lifts(&self, plan: &Plan, is_wanted: impl Fn(usize) -> bool, beat: Beat, back: &[Beat]) -> Lifts {
        let is = |lobe: Lobe, beat: Beat| match (lobe, beat) {
            (Some((_, stroke)), Beat::Last) => stroke == Stroke::Turn(1),
            (Some((cam, _)), _) => cam == beat.cam(),
            (None, _) => false,
        };
        let repeats = beat.repeat(plan).filter(|_| back.is_empty());
        let mut heights = vec![0.0; self.len()];
        let mut height = 0.0;
        for (tick, &(vertical, lobe)) in self.ticks.iter().enumerate() {
            let is_pushed = is_wanted(vertical) && (is(lobe, beat) || repeats.is_some_and(|beat| is(lobe, beat)));
            height = match lobe {
                Some((_, Stroke::Turn(figure))) if is_pushed && beat == Beat::Rack => f64::from(10 - figure) / 9.0,
                _ if is_pushed => 1.0,
                _ if back.is_empty() || back.iter().any(|&beat| is(lobe, beat)) => 0.0,
                _ => height,
            };
            heights[(tick + 1) % self.len()] = height;
        }
        let tick_phase = if repeats.is_some() { TickPhase::Pulse } else { TickPhase::Whole };
        Lifts { heights, tick_phase, cams: [beat.cam(), back.last().unwrap_or(&beat).cam()] }
    }

    /// Of a bar that is out only when the sleeve has just come home.
    pub fn lifts_at_home(&self, tick_phase: TickPhase) -> Lifts {
        let heights = (0..self.len()).map(|position| f64::from(position == 0)).collect();
        Lifts { heights, tick_phase, cams: [Cam::Advance, Cam::Order] }
    }

    pub fn movement(&self, lifts: &Lifts) -> TimedTravel {
        let most = lifts.most();
        let mut height = self.position.travel.clone().cut(lifts.heights.iter().copied());
        // A sleeve may stand at home for many ticks, and a pulse is made only as it arrives.
        if lifts.tick_phase.is_fleeting() && lifts.heights[0] > 0.0 {
            let arriving = (0..self.len()).map(|position| position + 1 == self.len());
            height = height.and(Travel::Earlier(self.position.travel.clone().cut(arriving).into()));
        }
        height.and(Travel::Fitted(Role::Cam(lifts.cams[0])).times(most)).during(lifts.tick_phase).up_to(most)
    }
}

impl Lifts {
    pub fn most(&self) -> f64 {
        self.heights.iter().copied().fold(0.0, f64::max)
    }

    /// The heights before and after the tick that begins at a position.
    pub fn across(&self, position: usize) -> [f64; 2] {
        [position, position + 1].map(|position| self.heights[position % self.heights.len()])
    }

    /// The height at a part of that tick.
    pub fn within(&self, position: usize, part: f64) -> f64 {
        let [from, to] = self.across(position);
        let made = |[start, end]: [f64; 2]| ((part - start) / (end - start)).clamp(0.0, 1.0);
        match self.tick_phase {
            phase if phase.is_fleeting() => to * (made(phase.forward()) - made(phase.back())),
            phase => from + (to - from) * made(phase.forward()),
        }
    }
}
