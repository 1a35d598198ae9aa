//! A plan together with what the user has asked of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::faults::missing::Missing;
use super::plan::Sizing;
use super::{CarriageKind, Fault, Plan};
use crate::deck::Size;
use crate::input::{AssetKind, Problem, Problems, Source};
use crate::platform::files;

/// Which machine to build, and how.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MachineOptions {
    /// A plan file, or the name of a built-in plan.
    pub plan: PathBuf,
    /// Figures in a column, 4 to 50; the plan's own number if `None`.
    pub figures: Option<usize>,
    /// Columns in the store, 1 to 1,000; 1,000 if `None`.
    pub columns: Option<usize>,
    /// The carriage; the plan's own if `None`.
    pub carriage: Option<CarriageKind>,
    /// Parts to take out.
    pub faults: Vec<Fault>,
    /// The greatest error of one mesh, in teeth, from 0 to just under a half.
    pub play: f64,
    /// Chooses the errors that play makes.
    pub seed: u64,
    /// A plan that is not to be looked for on the disk. It counts only while `plan` is its name.
    pub(crate) held_plan: Option<Arc<Source>>,
}

impl Default for MachineOptions {
    fn default() -> Self {
        Self {
            plan: "analytical".into(),
            figures: None,
            columns: None,
            carriage: None,
            faults: Vec::new(),
            play: 0.0,
            seed: 0,
            held_plan: None,
        }
    }
}

impl MachineOptions {
    /// Uses this plan, whatever files there may be of its name.
    pub(crate) fn hold_plan(&mut self, plan: Source) {
        self.plan = plan.name.clone().into();
        self.held_plan = Some(Arc::new(plan));
    }

    pub(crate) fn held_plan(&self) -> Option<&Source> {
        self.held_plan.as_deref().filter(|held| Path::new(&held.name) == self.plan)
    }

    pub(crate) fn plan_file(&self) -> Option<&Path> {
        (self.held_plan().is_none() && files::is_file(&self.plan)).then_some(&self.plan)
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.plan_file().is_none() && AssetKind::Plans.get(&self.plan.to_string_lossy()).is_some()
    }

    pub(crate) fn sizing(&self) -> Sizing {
        Sizing { figures: self.figures, columns: self.columns, carriage: self.carriage }
    }
}

/// The checked design of one engine. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) plan: Arc<Plan>,
    pub(crate) missing: Missing,
    pub(crate) options: MachineOptions,
}

impl Machine {
    /// Reads the plan, lays out its floor and assembles its barrels.
    pub fn new(options: &MachineOptions) -> Result<Self, Problems> {
        let source = match options.held_plan() {
            Some(held) => held.clone(),
            None => Source::find(&options.plan, AssetKind::Plans)?,
        };
        let plan = Plan::read(&source, options.sizing())?;
        Self::on(Arc::new(plan), options)
    }

    /// As `new`, on a plan that has been laid out already.
    pub(crate) fn on(plan: Arc<Plan>, options: &MachineOptions) -> Result<Self, Problems> {
        if !(0.0..0.5).contains(&options.play) {
            return Err(Problem::usage(format!("a play of {} teeth is not possible", options.play))
                .hint("give 0 or more, and less than 0.5, at which teeth would meet tip to tip")
                .into());
        }
        let missing = Missing::of(&options.faults, &plan)?;
        Ok(Self { plan, missing, options: options.clone() })
    }

    /// The parts that are out, one fault for each.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        self.missing.faults(&self.plan)
    }

    /// Whether it has all its parts, and no play.
    pub(crate) fn is_sound(&self) -> bool {
        self.options.faults.is_empty() && self.options.play == 0.0
    }

    /// The size that a deck must be prepared for.
    pub fn size(&self) -> Size {
        self.plan.size
    }
}
