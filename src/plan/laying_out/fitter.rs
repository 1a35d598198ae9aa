//! Fitting the control gear: names in the plan become studs, rods, feelers and selector arms.

use std::collections::BTreeMap;
use std::ops::Range;

use super::error::PlanError;
use super::stud_verb::StudVerb;
use crate::index::{TiVec, find_or_push};
use crate::plan::barrels::{BarrelPlan, Feeler, Stud, StudRow, Vertical};
use crate::plan::file::{BarrelFile, BridgeKind, FeelerFile, PlanFile, TurnFile, VerticalFile};
use crate::plan::floor::{Bridge, Floor, Sense, StackKind};
use crate::plan::linkage::{ArmPlan, Linkage, Order, SectorPlan};
use crate::plan::{ArmId, BarrelId, BridgeId, CarriageId, LeverId, SectorId, SpiralId, StackId, VerticalId};

/// The label that sends every barrel back to rest, and lets the next card be read.
const DONE: &str = "done";
const MOST_TURNS: usize = 64;

pub fn fit(file: &PlanFile, floor: &Floor) -> Result<(TiVec<BarrelId, BarrelPlan>, Linkage), PlanError> {
    let mut fitter = Fitter {
        file,
        floor,
        places: BTreeMap::new(),
        choices: BTreeMap::new(),
        barrels: TiVec::new(),
        linkage: Linkage::default(),
    };
    for barrel in &file.barrels {
        fitter.blank_barrel(barrel)?;
    }
    // A choice's arms are numbered before any are made, since one choice may lead to another.
    let mut first = 0;
    for (name, turns) in &file.choices {
        fitter.choices.insert(name, ArmId(first)..ArmId(first + turns.len()));
        first += turns.len();
    }
    for (name, turns) in &file.choices {
        fitter.arms(name, None, turns).map_err(|error| error.within("choices", name))?;
    }
    for (barrel, written) in file.barrels.iter().enumerate() {
        for (index, vertical) in written.verticals.iter().enumerate() {
            let next = written.verticals.get(index + 1).map_or(DONE, |next| &next.at);
            let within = |error: PlanError| error.defined_as(&vertical.at).within("barrels", &written.name);
            let id = VerticalId { barrel: BarrelId(barrel), vertical: index };
            fitter.vertical(id, vertical, next).map_err(within)?;
        }
    }
    for (&call, label) in &file.calls {
        let arms = fitter.arms(&format!("{call:?}"), None, &[TurnFile::Go(label.clone())]);
        fitter.linkage.join_call(call, arms.map_err(|error| error.under("calls"))?);
    }
    fitter.comparing_arms();
    fitter.linkage.add_second_sectors();
    fitter.linkage.join_outputs(floor);
    Ok((fitter.barrels, fitter.linkage))
}

struct Fitter<'a> {
    file: &'a PlanFile,
    floor: &'a Floor,
    places: BTreeMap<&'a str, VerticalId>,
    choices: BTreeMap<&'a str, Range<ArmId>>,
    barrels: TiVec<BarrelId, BarrelPlan>,
    linkage: Linkage,
}

impl<'a> Fitter<'a> {
    fn blank_barrel(&mut self, written: &'a BarrelFile) -> Result<(), PlanError> {
        let barrel = self.barrels.next_key();
        let within = |error: PlanError| error.within("barrels", &written.name);
        PlanError::check("a barrel's verticals", written.verticals.len(), 1..=200).map_err(within)?;
        PlanError::check_spot(written.at).map_err(within)?;
        let mut verticals = Vec::new();
        for (vertical, row) in written.verticals.iter().enumerate() {
            let twice = self.places.insert(&row.at, VerticalId { barrel, vertical }).is_some();
            if twice || row.at.is_empty() || row.at == DONE || self.file.choices.contains_key(&row.at) {
                let error = PlanError::new(format!("the label `{}` is empty or taken", row.at));
                return Err(within(error.within("verticals", &row.at)));
            }
            verticals.push(Vertical {
                label: row.at.clone(),
                does: row.does.clone(),
                studs: Vec::new(),
                arms: Range::default(),
            });
        }
        let name = written.name.clone();
        let at = written.at.into();
        let BarrelFile { cams, on_the_bed, .. } = *written;
        let blank = BarrelPlan { name, at, cams, on_the_bed, rows: TiVec::new(), verticals };
        self.linkage.sectors.extend(blank.sectors().map(|teeth| SectorPlan { barrel, teeth, is_second: false }));
        self.barrels.push(blank);
        Ok(())
    }

    fn vertical(&mut self, id: VerticalId, file: &VerticalFile, next: &str) -> Result<(), PlanError> {
        let mut wanted = Vec::new();
        for verb in StudVerb::ALL {
            let members = |name| self.file.groups.get(name).map_or(std::slice::from_ref(name), Vec::as_slice);
            for name in verb.objects(file).iter().flat_map(members) {
                wanted.push(Order { name: format!("{} {name}", verb.word()), stud: self.stud(verb, name)? });
            }
        }
        if file.retain {
            wanted.push(Order { name: "retain".into(), stud: Stud::Retain });
        }
        if file.ring {
            wanted.push(Order { name: "ring".into(), stud: Stud::Ring });
        }
        let mut studs = Vec::new();
        for order in wanted {
            let name = order.name.clone();
            let order = find_or_push(&mut self.linkage.orders, order);
            let row = find_or_push(&mut self.barrels[id.barrel].rows, StudRow { name, order });
            if studs.contains(&row) {
                let name = &self.barrels[id.barrel].rows[row].name;
                return Err(PlanError::new(format!("the stud `{name}` is there twice")));
            }
            studs.push(row);
        }
        let onward = [TurnFile::Go(next.into())];
        let arms = self.arms(&file.at, Some(id), if file.then.is_empty() { &onward } else { &file.then })?;
        let vertical = &mut self.barrels[id.barrel].verticals[id.vertical];
        vertical.studs = studs;
        vertical.arms = arms;
        Ok(())
    }

    fn stud(&self, verb: StudVerb, name: &str) -> Result<Stud, PlanError> {
        let pawl = |axis, cage, sense| Stud::Pawl { axis, cage, sense };
        Ok(match verb {
            StudVerb::Give if name == "store" => Stud::GiveColumn,
            StudVerb::Gear if name == "store" => Stud::GearColumn,
            StudVerb::Give => {
                let is_named = |bridge: &&Bridge| bridge.name == name && bridge.kind == BridgeKind::Sector;
                match self.floor.bridges.iter().find(is_named) {
                    Some(sectors) => Stud::Give(sectors.pinions[0]),
                    None => Stud::Give(self.with_fingers(name)?),
                }
            }
            StudVerb::Read => Stud::Read(self.axis(name)?),
            StudVerb::Gear => self.bridge(name).map(|(bridge, height)| Stud::Gear(bridge, height))?,
            StudVerb::Half => Stud::Gear(self.bridge(name)?.0, 1),
            StudVerb::Count => Stud::Give(self.stack("counter", name, |kind| matches!(kind, StackKind::Counter(_)))?),
            StudVerb::Turn => Stud::TurnSpiral(self.spiral(name)?),
            StudVerb::Release => Stud::ReleaseSpiral(self.spiral(name)?),
            StudVerb::Add => Stud::Carry(self.carriage(name)?, Sense::On),
            StudVerb::Subtract => Stud::Carry(self.carriage(name)?, Sense::Back),
            StudVerb::Up => pawl(self.axis(name)?, 0, Sense::On),
            StudVerb::Down => pawl(self.axis(name)?, 0, Sense::Back),
            StudVerb::Minus => self.signed(name).map(|id| pawl(id, self.floor.stacks[id].figures(), Sense::On))?,
            StudVerb::Print => Stud::Print(self.axis(name)?),
            StudVerb::Raise => Stud::Lever(self.lever(name)?, true),
            StudVerb::Drop => Stud::Lever(self.lever(name)?, false),
        })
    }

    fn stack(&self, noun: &str, name: &str, is_its_kind: fn(StackKind) -> bool) -> Result<StackId, PlanError> {
        let mut stacks = self.floor.stacks.iter_enumerated().filter(|(_, stack)| is_its_kind(stack.kind));
        let names = stacks.clone().map(|(_, stack)| &stack.name);
        let found = stacks.find(|(_, stack)| stack.name == name);
        found.map(|(id, _)| id).ok_or_else(|| PlanError::unknown(noun, name, names))
    }

    fn axis(&self, name: &str) -> Result<StackId, PlanError> {
        self.stack("axis", name, |kind| matches!(kind, StackKind::Axis | StackKind::Central))
    }

    fn with_fingers(&self, name: &str) -> Result<StackId, PlanError> {
        let axis = self.axis(name).map(|id| (!self.floor.stacks[id].is_endless).then_some(id))?;
        axis.ok_or_else(|| PlanError::new(format!("`{name}` is endless, and has no fingers")).about(name))
    }

    /// A bridge of the plan's own, and the height that has this name.
    fn bridge(&self, name: &str) -> Result<(BridgeId, u8), PlanError> {
        let mut heights = Vec::new();
        for (id, bridge) in self.floor.bridges.iter_enumerated().take(self.file.bridges.len()) {
            match &bridge.second {
                Some(second) => heights.extend([(&bridge.name, (id, 1)), (&second.name, (id, 2))]),
                None => heights.push((&bridge.name, (id, bridge.full_height()))),
            }
        }
        let found: usize = PlanError::find("bridge", name, heights.iter().map(|height| height.0))?;
        Ok(heights[found].1)
    }

    fn spiral(&self, name: &str) -> Result<SpiralId, PlanError> {
        let spiral = self.floor.bridges[self.bridge(name)?.0].spiral;
        spiral.ok_or_else(|| PlanError::new(format!("`{name}` has no spiral")).about(name))
    }

    fn lever(&self, name: &str) -> Result<LeverId, PlanError> {
        PlanError::find("lever", name, self.file.levers.iter().map(|lever| &lever.name))
    }

    fn carriage(&self, name: &str) -> Result<CarriageId, PlanError> {
        let carriage = self.floor.carriage_of(self.axis(name)?);
        carriage.ok_or_else(|| PlanError::new(format!("`{name}` has no carriage")).about(name))
    }

    fn signed(&self, name: &str) -> Result<StackId, PlanError> {
        let axis = self.axis(name).map(|id| self.floor.stacks[id].sign.then_some(id))?;
        axis.ok_or_else(|| PlanError::new(format!("`{name}` has no sign wheel")).about(name))
    }

    /// The feeler, and whether its answer must be yes.
    fn feeler(&self, file: &FeelerFile) -> Result<(Feeler, bool), PlanError> {
        let notch = |axis: StackId, cage: usize, figure: u8| {
            PlanError::check("a notch", figure, 0..=9).map(|()| Feeler::Notch { axis, cage, figure })
        };
        let feeler = match file {
            FeelerFile::Not(inner) => return self.feeler(inner).map(|(feeler, must_slide)| (feeler, !must_slide)),
            FeelerFile::Up(lever) => Feeler::Up(self.lever(lever)?),
            FeelerFile::RunUp(axis) => Feeler::RunUp(self.carriage(axis)?),
            FeelerFile::Minus(axis) => Feeler::Minus(self.signed(axis)?),
            FeelerFile::Unlike(one, other) => Feeler::Unlike(self.signed(one)?, self.signed(other)?),
            FeelerFile::Zero(axis) => Feeler::Zero(self.axis(axis)?),
            FeelerFile::Units(axis, figure) => notch(self.axis(axis)?, 0, *figure)?,
            FeelerFile::Top(axis, figure) => {
                let axis = self.axis(axis)?;
                notch(axis, self.floor.stacks[axis].figures() - 1, *figure)?
            }
            FeelerFile::Shows(axis, cage, figure) => {
                let axis = self.axis(axis)?;
                notch(axis, self.floor.stacks[axis].cage_numbered(*cage)?, *figure)?
            }
            FeelerFile::Turned(bridge) => Feeler::Turned(self.spiral(bridge)?),
        };
        Ok((feeler, true))
    }

    /// How many ways some turns can end, through any choices that they lead to.
    fn count_ways(&self, turns: &[TurnFile], depth: usize) -> Result<usize, PlanError> {
        if !matches!(turns.last(), Some(TurnFile::Go(_))) {
            return Err(PlanError::new("the last turn must be a `Go`, for when no feeler applies"));
        }
        turns.iter().try_fold(0, |ways, turn| {
            let (TurnFile::If(_, label) | TurnFile::Go(label)) = turn;
            let more = match self.file.choices.get(label) {
                _ if self.places.contains_key(label.as_str()) || label == DONE => 1,
                Some(_) if depth > 8 => {
                    return Err(PlanError::new(format!("the choice `{label}` leads back to itself")));
                }
                Some(turns) => self.count_ways(turns, depth + 1)?,
                None => {
                    let labels = self.places.keys().chain(self.choices.keys());
                    return Err(PlanError::unknown("vertical", label, labels));
                }
            };
            PlanError::check("the turns from one vertical", ways + more, 1..=MOST_TURNS).map(|()| ways + more)
        })
    }

    /// An arm for each turn. They are let go by the vertical `from`, or else while every barrel is at rest.
    fn arms(&mut self, owner: &str, from: Option<VerticalId>, turns: &[TurnFile]) -> Result<Range<ArmId>, PlanError> {
        self.count_ways(turns, 0)?;
        let first = self.linkage.arms.next_key();
        for (number, turn) in (1..).zip(turns) {
            let (feelers, label) = match turn {
                TurnFile::If(feelers, label) => (&feelers[..], label),
                TurnFile::Go(label) => (&[][..], label),
            };
            let mut notches = Vec::new();
            for feeler in feelers {
                let (feeler, must_slide) = self.feeler(feeler)?;
                let bar = find_or_push(&mut self.linkage.feelers, feeler);
                notches.push((bar, must_slide));
            }
            let to = self.places.get(label.as_str()).copied();
            let lets_go = self.choices.get(label.as_str()).filter(|_| label != DONE).cloned().unwrap_or_default();
            let owner = owner.into();
            let leads_to = label.clone();
            let lugs = self.lugs(from, to);
            self.linkage.arms.push(ArmPlan { owner, number, leads_to, notches, lugs, lets_go, slides: None });
        }
        Ok(first..self.linkage.arms.next_key())
    }

    /// For each `Unlike`, a bar for each sign, and an arm for each way in which the two can differ.
    fn comparing_arms(&mut self) {
        let first = self.linkage.arms.next_key();
        for (bar, feeler) in self.linkage.feelers.clone().into_iter_enumerated() {
            let Feeler::Unlike(one, other) = feeler else { continue };
            let signs = [one, other].map(|axis| find_or_push(&mut self.linkage.feelers, Feeler::Sign(axis)));
            let names = [one, other].map(|axis| &self.floor.stacks[axis].name);
            for (number, is_first_minus) in [(1, true), (2, false)] {
                self.linkage.arms.push(ArmPlan {
                    owner: format!("unlike {} {}", names[0], names[1]),
                    number,
                    leads_to: format!("{} minus", names[number - 1]),
                    notches: vec![(signs[0], is_first_minus), (signs[1], !is_first_minus)],
                    lugs: Vec::new(),
                    lets_go: Range::default(),
                    slides: Some(bar),
                });
            }
        }
        self.linkage.comparing = first..self.linkage.arms.next_key();
    }

    /// The sectors that take the barrels from one vertical to another. A barrel that is left goes on round to its blank.
    fn lugs(&self, from: Option<VerticalId>, to: Option<VerticalId>) -> Vec<SectorId> {
        let is_needed = |sector: &SectorPlan| {
            let place =
                |id: Option<VerticalId>| id.filter(|id| id.barrel == sector.barrel).map_or(0, |id| id.vertical + 1);
            let places = self.barrels[sector.barrel].places();
            let places_onward = (places + place(to) - place(from)) % places;
            // A barrel's sectors have 1, 2, 4… teeth, so each is one binary digit of the turn.
            places_onward & usize::from(sector.teeth) != 0
        };
        let sectors = &self.linkage.sectors;
        sectors.keys().filter(|&sector| is_needed(&sectors[sector])).collect()
    }
}
