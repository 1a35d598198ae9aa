//! A plan that has been read, checked and laid out.

use std::collections::BTreeMap;

use super::ArmId;
use super::barrels::{BarrelPlan, Vertical};
use super::dimensions::CAGE_FOR_DIALS;
use super::file::{
    Attribution, Call, CarriageKind, Frame, FrameStyle, Furniture, IndexStyle, LeverFile, PlanFile, PlannedView,
    Timing, ViewFile,
};
use super::floor::Floor;
use super::laying_out::error::PlanError;
use super::laying_out::stacks::lay_out;
use super::laying_out::{clusters, direct, fitter};
use super::linkage::Linkage;
use super::working::WorkingPlan;
use super::{BarrelId, LeverId, Role, StackId, StudRowId, VerticalId};
use crate::deck::Size;
use crate::index::TiVec;
use crate::input::{Problem, Source};

const FIGURES: std::ops::RangeInclusive<usize> = 4..=50;
pub(crate) const MOST_COLUMNS: usize = 1000;

/// What a user may ask for in place of the plan's own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sizing {
    pub figures: Option<usize>,
    pub columns: Option<usize>,
    pub carriage: Option<CarriageKind>,
}

/// The parts that cards, the printer and `--verify` reach by name.
#[derive(Clone, Debug)]
pub(crate) struct MillAxes {
    pub ingress: [StackId; 2],
    pub egress: [StackId; 2],
    pub printer: StackId,
    pub column_counter: StackId,
    pub run_up: LeverId,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub name: String,
    pub about: String,
    /// The file that it was read from.
    pub text: String,
    pub size: Size,
    pub carriage: CarriageKind,
    pub timing: Timing,
    pub floor: Floor,
    /// The stacks that stand together, outside the store.
    pub clusters: Vec<Vec<StackId>>,
    pub levers: TiVec<LeverId, LeverFile>,
    pub barrels: TiVec<BarrelId, BarrelPlan>,
    pub linkage: Linkage,
    pub furniture: Furniture,
    pub frame: Frame,
    /// On a machine with a direct drive: how many of its first verticals are cut on its cams.
    pub direct_verticals: Option<usize>,
    /// Present on a machine that reads cards.
    pub mill: Option<MillAxes>,
    /// On a Difference Engine: the table's axis, then each order of differences.
    pub differences: Vec<StackId>,
    /// Of two that name one part, the first counts.
    pub origins: Vec<Attribution>,
    pub views: BTreeMap<PlannedView, ViewFile>,
    pub workings: Vec<WorkingPlan>,
}

impl Plan {
    pub fn read(source: &Source, options: Sizing) -> Result<Self, Problem> {
        let asked = [("figures", options.figures, FIGURES), ("columns", options.columns, 1..=MOST_COLUMNS)];
        for (what, count, range) in asked {
            if let Some(count) = count.filter(|count| !range.contains(count)) {
                return Err(Problem::usage(format!("a machine cannot have {count} {what}")).hint(format!(
                    "give {} to {}",
                    range.start(),
                    range.end()
                )));
            }
        }
        let plan = Self::build(PlanFile::read_merged(source)?, &source.text, options);
        plan.and_then(|plan| plan.check_origins().map(|()| plan)).map_err(|error| error.locate(source))
    }

    fn build(file: PlanFile, text: &str, options: Sizing) -> Result<Self, PlanError> {
        let lacks = |field: &str| PlanError::new(format!("the plan needs `{field}`, or a plan to be `like`"));
        let figures = options.figures.or(file.figures).ok_or_else(|| lacks("figures"))?;
        PlanError::check("the figures", figures, FIGURES).map_err(|error| error.under("figures"))?;
        let timing = file.timing.ok_or_else(|| lacks("timing"))?;
        check_timing(timing).map_err(|error| error.under("timing"))?;
        let lists = [("axes", file.axes.len(), 1), ("barrels", file.barrels.len(), 1)];
        let optional = [("bridges", file.bridges.len(), 0), ("levers", file.levers.len(), 0)];
        for (field, count, fewest) in lists.into_iter().chain(optional) {
            PlanError::check(&format!("the number of {field}"), count, fewest..=200).map_err(|f| f.under(field))?;
        }
        let furniture = file.furniture.clone().unwrap_or_default();
        let Furniture { readers, printer, plotter, bell, levers, arms, pillars } = &furniture;
        for &spot in [readers, printer, plotter, bell, levers, arms].into_iter().flatten().chain(pillars) {
            PlanError::check_spot(spot).map_err(|error| error.under("furniture"))?;
        }

        let columns = if file.store.is_some() { options.columns.unwrap_or(MOST_COLUMNS) } else { 0 };
        let size = Size { figures, columns };
        let floor = lay_out(&file, size)?;
        let (barrels, linkage) = fitter::fit(&file, &floor)?;
        let axes = || file.axes.iter().map(|axis| &axis.name);
        let differences = file.differences.iter().flatten().map(|name| PlanError::find("axis", name, axes()));
        let differences = differences.collect::<Result<_, _>>().map_err(|f| f.under("differences"))?;
        let cranked = file.calls.contains_key(&Call::Crank);
        let mill = (!cranked).then(|| find_mill(&file, &floor, figures)).transpose();
        let frame = file.frame.unwrap_or_default();
        PlanError::check("`plates`", frame.plates, 1..=10).map_err(|error| error.under("frame"))?;
        if frame.index == IndexStyle::Dial && (frame.style != FrameStyle::Plinth || floor.cage.pitch < CAGE_FOR_DIALS) {
            let why = format!("`index: Dial` needs `style: Plinth`, and a `cage` of at least {CAGE_FOR_DIALS} inches");
            return Err(PlanError::new(why).under("frame"));
        }
        let direct_verticals = direct::fixed_verticals(&file, &barrels, &linkage, &floor)?;
        if direct_verticals.is_some() == (frame.style == FrameStyle::Hall) {
            let error =
                PlanError::new("a `direct` barrel and a frame of the style `Underframe` or `Plinth` go together");
            return Err(error.under(if file.frame.is_some() { "frame" } else { "direct" }));
        }
        file.views.values().try_for_each(check_view).map_err(|error| error.under("views"))?;
        let mut origins = file.origins;
        for attribution in &mut origins {
            let members = |name: &String| file.groups.get(name).cloned().unwrap_or_else(|| vec![name.clone()]);
            attribution.parts = attribution.parts.iter().flat_map(members).collect();
        }
        Ok(Self {
            origins,
            views: file.views,
            workings: WorkingPlan::all_of(&file.barrels, &floor)?,
            frame,
            direct_verticals,
            carriage: options.carriage.or(file.carriage).ok_or_else(|| lacks("carriage"))?,
            mill: mill.map_err(|error| error.under("calls"))?,
            name: file.name,
            about: file.about,
            text: text.to_owned(),
            levers: file.levers.into(),
            size,
            timing,
            clusters: clusters::of(&floor),
            floor,
            barrels,
            linkage,
            furniture,
            differences,
        })
    }

    pub fn vertical(&self, place: VerticalId) -> &Vertical {
        &self.barrels[place.barrel].verticals[place.vertical]
    }

    pub fn places(&self) -> impl Iterator<Item = VerticalId> + '_ {
        self.barrels
            .iter_enumerated()
            .flat_map(|(barrel, whole)| (0..whole.verticals.len()).map(move |vertical| VerticalId { barrel, vertical }))
    }

    /// Whether its cams push its bars, with no bank between.
    pub fn is_direct(&self) -> bool {
        self.direct_verticals.is_some()
    }

    /// The stack that a part belongs with.
    pub fn stack_of(&self, role: Role) -> Option<StackId> {
        use Role::*;
        match role {
            Gear(id) | Spindle(id) | Fingers(id) | Lock(id) | Index(id) | Pawl(id) | NamePlate(id) => Some(id),
            Carriage(carriage, _) => Some(self.floor.carriages[carriage].axis),
            Spiral(spiral, _) => Some(self.floor.bridges[self.floor.spirals[spiral].bridge].pinions[0]),
            _ => None,
        }
    }

    /// The axes that have type wheels.
    pub fn printed(&self) -> Vec<StackId> {
        let mut axes = self.linkage.printed.clone();
        if let Some(mill) = &self.mill
            && !axes.contains(&mill.printer)
        {
            axes.push(mill.printer);
        }
        axes
    }

    /// On a direct drive: the arms that choose a vertical after the fixed ones.
    pub fn choosing_arms(&self) -> Vec<ArmId> {
        let last = &self.barrels[BarrelId(0)].verticals[self.direct_verticals.unwrap_or(1) - 1];
        crate::index::each(&last.arms).filter(|&arm| self.linkage.arms[arm].leads_to != "done").collect()
    }

    /// The same, with some studs taken out of their barrels.
    pub fn without_studs(&self, studs: &[(VerticalId, StudRowId)]) -> Self {
        let mut plan = self.clone();
        for (place, row) in studs {
            plan.barrels[place.barrel].verticals[place.vertical].studs.retain(|stud| stud != row);
        }
        plan
    }

    pub fn lever(&self, name: &str) -> Option<LeverId> {
        self.levers.position(|lever| lever.name == name)
    }

    pub fn seconds(&self, ticks: u64) -> f64 {
        (ticks as f64 * self.timing.unit_seconds * 1000.0).round() / 1000.0
    }
}

fn check_view(view: &ViewFile) -> Result<(), PlanError> {
    PlanError::check("a view's `bearing`", view.bearing, -360.0..=360.0)?;
    PlanError::check("a view's `tilt`", view.tilt, -89.0..=89.0)
}

fn check_timing(timing: Timing) -> Result<(), PlanError> {
    PlanError::check("the unit of time", timing.unit_seconds, 0.001..=60.0)?;
    PlanError::check("`order`", timing.order, 1..=20)?;
    PlanError::check("`gear`", timing.gear, 2..=20)?;
    PlanError::check("`carriage`", timing.carriage, 5..=20)?;
    PlanError::check("`lock`", timing.lock, 3..=20)
}

fn find_mill(file: &PlanFile, floor: &Floor, figures: usize) -> Result<MillAxes, PlanError> {
    if file.store.is_none() || file.calls.len() < Call::Crank as usize {
        return Err(PlanError::new("a plan needs a call for `Crank`, or a store and a call for every kind of card"));
    }
    let axis = |name: &str, cages: usize| {
        let found = floor.find(name).filter(|&axis| floor.stacks[axis].figures() == cages);
        found
            .ok_or_else(|| PlanError::new(format!("to read cards, the plan needs an axis `{name}` of {cages} figures")))
    };
    Ok(MillAxes {
        ingress: [axis("ingress", figures)?, axis("ingress'", figures)?],
        egress: [axis("egress", figures)?, axis("egress'", figures)?],
        printer: axis("printer", figures)?,
        column_counter: axis("column counter", 3)?,
        run_up: PlanError::find("lever", "run-up", file.levers.iter().map(|lever| &lever.name))?,
    })
}
