//! Assembling the barrels: names in the plan become studs, feelers and turns.

use std::collections::BTreeMap;

use glam::DVec2;

use super::error::PlanError;
use super::file::{BridgeKind, Call, FeelerFile, PlanFile, TurnFile, VerticalFile};
use super::floor::{BridgeId, Floor, Sense, StackId};

/// The label that sends every barrel back to rest, and lets the next card be read.
const DONE: &str = "done";
const MOST_TURNS: usize = 64;

/// What one stud puts in gear for a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stud {
    Give(StackId),
    /// The column that the variable card has chosen gives off.
    GiveColumn,
    /// The card's holes let an axis run out to the punched figures.
    Read(StackId),
    /// A bridge rises to a height.
    Gear(BridgeId, u8),
    GearColumn,
    /// As `GearColumn`, if the card has the hole for retaining.
    Retain,
    Carry(usize, Sense),
    /// A pawl moves one wheel by one tooth.
    Pawl {
        axis: StackId,
        cage: usize,
        sense: Sense,
    },
    Lever(usize, bool),
    Print(StackId),
    Ring,
}

/// Something that a barrel can feel before it turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feeler {
    Up(usize),
    RunUp(usize),
    Minus(StackId),
    Unlike(StackId, StackId),
    Zero(StackId),
    Notch { axis: StackId, cage: usize, figure: u8 },
}

/// A vertical of a barrel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VerticalId {
    pub barrel: usize,
    pub vertical: usize,
}

/// Where the barrels go if each feeler is as stated; nowhere means back to rest.
#[derive(Clone, Debug)]
pub struct Turn {
    pub feelers: Vec<(Feeler, bool)>,
    pub to: Option<VerticalId>,
}

#[derive(Clone, Debug)]
pub struct Vertical {
    pub label: String,
    pub does: String,
    /// The rows of the barrel that have a stud here.
    pub studs: Vec<usize>,
    /// The first that applies is taken, and the last always applies.
    pub turns: Vec<Turn>,
}

/// A ring of stud holes round a barrel, with the lever that they press.
#[derive(Clone, Debug)]
pub struct StudRow {
    pub name: String,
    pub stud: Stud,
}

#[derive(Clone, Debug)]
pub struct BarrelPlan {
    pub name: String,
    pub at: DVec2,
    pub cams: bool,
    pub rows: Vec<StudRow>,
    pub verticals: Vec<Vertical>,
}

pub type Calls = BTreeMap<Call, Vec<Turn>>;

pub fn assemble(file: &PlanFile, floor: &Floor) -> Result<(Vec<BarrelPlan>, Calls), PlanError> {
    let mut fitter = Fitter { file, floor, places: BTreeMap::new() };
    for (barrel, written) in file.barrels.iter().enumerate() {
        let within = |error: PlanError| error.within("barrels", &written.name);
        PlanError::check("a barrel's verticals", written.verticals.len(), 1..=200).map_err(within)?;
        PlanError::check_spot(written.at).map_err(within)?;
        for (vertical, row) in written.verticals.iter().enumerate() {
            let twice = fitter.places.insert(&row.at, VerticalId { barrel, vertical }).is_some();
            if twice || row.at.is_empty() || row.at == DONE || file.choices.contains_key(&row.at) {
                let error = PlanError::new(format!("the label `{}` is empty or taken", row.at));
                return Err(within(error.within("verticals", &row.at)));
            }
        }
    }
    for (name, turns) in &file.choices {
        fitter.turns(turns, 0).map_err(|error| error.within("choices", name))?;
    }
    let mut barrels = Vec::new();
    for written in &file.barrels {
        let (name, at) = (written.name.clone(), written.at.into());
        let mut barrel = BarrelPlan { name, at, cams: written.cams, rows: Vec::new(), verticals: Vec::new() };
        for (index, vertical) in written.verticals.iter().enumerate() {
            let next = written.verticals.get(index + 1).map_or(DONE, |next| &next.at);
            let within = |error: PlanError| error.defined_as(&vertical.at).within("barrels", &written.name);
            let vertical = fitter.vertical(vertical, next, &mut barrel.rows).map_err(within)?;
            barrel.verticals.push(vertical);
        }
        barrels.push(barrel);
    }
    let call =
        |(call, label): (&Call, &String)| Ok((*call, fitter.reach(label, 0).map_err(|error| error.under("calls"))?));
    Ok((barrels, file.calls.iter().map(call).collect::<Result<_, PlanError>>()?))
}

struct Fitter<'a> {
    file: &'a PlanFile,
    floor: &'a Floor,
    places: BTreeMap<&'a str, VerticalId>,
}

impl Fitter<'_> {
    fn vertical(&self, file: &VerticalFile, next: &str, rows: &mut Vec<StudRow>) -> Result<Vertical, PlanError> {
        let lists = [
            ("give", &file.give),
            ("read", &file.read),
            ("gear", &file.gear),
            ("half", &file.half),
            ("add", &file.add),
            ("subtract", &file.subtract),
            ("up", &file.up),
            ("down", &file.down),
            ("minus", &file.minus),
            ("raise", &file.raise),
            ("drop", &file.drop),
            ("print", &file.print),
        ];
        let mut wanted = Vec::new();
        for (verb, names) in lists {
            for name in names {
                wanted.push(StudRow { name: format!("{verb} {name}"), stud: self.stud(verb, name)? });
            }
        }
        wanted.extend(file.retain.then(|| StudRow { name: "retain".into(), stud: Stud::Retain }));
        wanted.extend(file.ring.then(|| StudRow { name: "ring".into(), stud: Stud::Ring }));
        let mut studs = Vec::new();
        for row in wanted {
            let known = rows.iter().position(|other| other.name == row.name);
            if known.is_some_and(|known| studs.contains(&known)) {
                return Err(PlanError::new(format!("the stud `{}` is there twice", row.name)));
            }
            studs.push(known.unwrap_or(rows.len()));
            rows.extend(known.is_none().then_some(row));
        }
        let turns = if file.then.is_empty() { self.reach(next, 0)? } else { self.turns(&file.then, 0)? };
        Ok(Vertical { label: file.at.clone(), does: file.does.clone(), studs, turns })
    }

    fn stud(&self, verb: &str, name: &str) -> Result<Stud, PlanError> {
        let pawl = |axis, cage, sense| Stud::Pawl { axis, cage, sense };
        Ok(match verb {
            "give" if name == "store" => Stud::GiveColumn,
            "gear" if name == "store" => Stud::GearColumn,
            "give" => Stud::Give(match self.bridge(name).map(|id| &self.floor.bridges[id]) {
                Ok(bridge) if bridge.kind == BridgeKind::Sector => bridge.pinions[0],
                _ => self.axis(name)?,
            }),
            "read" => Stud::Read(self.axis(name)?),
            "gear" => self.bridge(name).map(|id| Stud::Gear(id, self.floor.bridges[id].full_height()))?,
            "half" => Stud::Gear(self.bridge(name)?, 1),
            "add" => Stud::Carry(self.carriage(name)?, Sense::On),
            "subtract" => Stud::Carry(self.carriage(name)?, Sense::Back),
            "up" => pawl(self.axis(name)?, 0, Sense::On),
            "down" => pawl(self.axis(name)?, 0, Sense::Back),
            "minus" => self.signed(name).map(|id| pawl(id, self.floor.stacks[id].figures(), Sense::On))?,
            "print" => Stud::Print(self.axis(name)?),
            _ => Stud::Lever(self.lever(name)?, verb == "raise"),
        })
    }

    /// The plan's own axes come first on the floor, in the order in which they are written.
    fn axis(&self, name: &str) -> Result<StackId, PlanError> {
        PlanError::find("axis", name, self.file.axes.iter().map(|axis| &axis.name))
    }

    fn bridge(&self, name: &str) -> Result<BridgeId, PlanError> {
        PlanError::find("bridge", name, self.file.bridges.iter().map(|bridge| &bridge.name))
    }

    fn lever(&self, name: &str) -> Result<usize, PlanError> {
        PlanError::find("lever", name, self.file.levers.iter().map(|lever| &lever.name))
    }

    fn carriage(&self, name: &str) -> Result<usize, PlanError> {
        let carriage = self.floor.carriage_of(self.axis(name)?);
        carriage.ok_or_else(|| PlanError::new(format!("`{name}` has no carriage")).about(name))
    }

    fn signed(&self, name: &str) -> Result<StackId, PlanError> {
        let axis = self.axis(name).map(|id| self.floor.stacks[id].sign.then_some(id))?;
        axis.ok_or_else(|| PlanError::new(format!("`{name}` has no sign wheel")).about(name))
    }

    fn feeler(&self, file: &FeelerFile) -> Result<(Feeler, bool), PlanError> {
        let notch = |axis: StackId, cage: usize, figure: u8| {
            PlanError::check("a notch", figure, 0..=9).map(|()| Feeler::Notch { axis, cage, figure })
        };
        let feeler = match file {
            FeelerFile::Not(inner) => return self.feeler(inner).map(|(feeler, so)| (feeler, !so)),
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
        };
        Ok((feeler, true))
    }

    /// The turns that lead to a label. A choice takes no cycle: its turns are copied in.
    fn reach(&self, label: &str, depth: usize) -> Result<Vec<Turn>, PlanError> {
        let to = self.places.get(label).copied();
        match self.file.choices.get(label) {
            _ if to.is_some() || label == DONE => Ok(vec![Turn { feelers: Vec::new(), to }]),
            Some(_) if depth > 8 => Err(PlanError::new(format!("the choice `{label}` leads back to itself"))),
            Some(turns) => self.turns(turns, depth + 1),
            None => {
                let choices = self.file.choices.keys().map(String::as_str);
                Err(PlanError::unknown("vertical", label, self.places.keys().copied().chain(choices)))
            }
        }
    }

    fn turns(&self, files: &[TurnFile], depth: usize) -> Result<Vec<Turn>, PlanError> {
        if !matches!(files.last(), Some(TurnFile::Go(_))) {
            return Err(PlanError::new("the last turn must be a `Go`, for when no feeler applies"));
        }
        let mut turns = Vec::new();
        for file in files {
            let (feelers, label) = match file {
                TurnFile::If(feelers, label) => (&feelers[..], label),
                TurnFile::Go(label) => (&[][..], label),
            };
            let feelers: Vec<_> = feelers.iter().map(|f| self.feeler(f)).collect::<Result<_, _>>()?;
            for turn in self.reach(label, depth)? {
                turns.push(Turn { feelers: [feelers.clone(), turn.feelers].concat(), to: turn.to });
            }
            PlanError::check("the turns from one vertical", turns.len(), 1..=MOST_TURNS)?;
        }
        Ok(turns)
    }
}
