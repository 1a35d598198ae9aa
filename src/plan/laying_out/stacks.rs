//! Laying out the floor: its axes, with their carriages and counters, and then all that joins them.

use super::error::PlanError;
use super::{bridges, store};
use crate::deck::Size;
use crate::plan::dimensions::{
    CAGE, CAGE_FOR_TWO, CageSize, MOST_WHEEL_TEETH, UPPER, WHEEL_TEETH, pitch_radius, polar,
};
use crate::plan::file::{Alloy, AxisFile, Hand, Level, PlanFile};
use crate::plan::floor::{CarriagePlan, Counter, Floor, Ring, Sense, Stack, StackKind, WheelSet};
use crate::plan::{CarriageId, StackId};

/// The most that a cage can be made lower, as a part of what it needs, before its parts are too thin.
const LEAST_SQUASH: f64 = 1.3 / CAGE;
/// A counter's sector has these round its whole circle, and so two sets of its own.
const COUNTER_TEETH: u8 = 20;

pub fn lay_out(file: &PlanFile, size: Size) -> Result<Floor, PlanError> {
    let needed = if file.axes.iter().any(|axis| axis.two_sets) { CAGE_FOR_TWO } else { CAGE };
    let cage = CageSize { pitch: file.cage.unwrap_or(needed), needed };
    let lowest = (10.0 * LEAST_SQUASH * needed - 1e-9).ceil() / 10.0;
    PlanError::check("a cage's height", cage.pitch, lowest..=6.0).map_err(|error| error.under("cage"))?;
    let mut floor = Floor { cage, ..Floor::default() };
    let within = |axis: &AxisFile, error: PlanError| error.within("axes", &axis.name);
    for axis in &file.axes {
        floor.add_axis(axis, size.figures).map_err(|error| within(axis, error))?;
    }
    for (id, axis) in file.axes.iter().enumerate() {
        floor.add_upper_set(StackId(id), axis).map_err(|error| within(axis, error))?;
    }
    floor.fit_carriages(&file.axes)?;
    let (to_racks, between_axes): (Vec<_>, Vec<_>) =
        file.bridges.iter().partition(|bridge| file.store.is_some() && store::is_to_racks(&floor, bridge));
    bridges::set_phases(&mut floor, &between_axes)?;
    for (id, axis) in file.axes.iter().enumerate() {
        floor.add_counters(StackId(id), axis).map_err(|error| within(axis, error))?;
    }
    bridges::build(&mut floor, &between_axes)?;
    if let Some(file) = &file.store {
        store::add_racks(&mut floor, file).map_err(|error| error.under("store"))?;
        bridges::build(&mut floor, &to_racks)?;
        store::add_columns(&mut floor, file, size.columns);
    }
    Ok(floor)
}

fn check_wheels(axis: &AxisFile) -> Result<(), PlanError> {
    PlanError::check("a wheel's teeth", axis.teeth.unwrap_or(WHEEL_TEETH), 20..=250)?;
    if let Some(teeth) = axis.wheel {
        PlanError::check("a figure wheel's teeth", teeth, WHEEL_TEETH..=MOST_WHEEL_TEETH)?;
    }
    let is_plain = axis.teeth.is_some();
    let why = if axis.wheel.is_some_and(|teeth| teeth % 10 != 0) {
        "a figure wheel's teeth must be a multiple of ten"
    } else if is_plain && (axis.wheel.is_some() || axis.two_sets || !axis.counters.is_empty()) {
        "`wheel`, `two_sets` and `counters` are for figure wheels, and `teeth` makes these plain"
    } else if !is_plain && axis.endless {
        "only plain wheels can be `endless`, so give their `teeth`"
    } else if axis.two_sets && (axis.level == Level::Low || axis.carriage.is_some() || !axis.counters.is_empty()) {
        "an axis with `two_sets` is `High`, and has no carriage and no counters"
    } else {
        return Ok(());
    };
    Err(PlanError::new(why))
}

impl Floor {
    fn add_stack(&mut self, stack: Stack) -> Result<StackId, PlanError> {
        if self.find(&stack.name).is_some() || stack.name == "store" {
            return Err(PlanError::new(format!("the name `{}` is taken", stack.name)));
        }
        Ok(self.stacks.push_and_get_key(stack))
    }

    fn add_axis(&mut self, axis: &AxisFile, figures: usize) -> Result<StackId, PlanError> {
        let at = self.site(&axis.site)?;
        let figures = axis.figures.unwrap_or(figures);
        PlanError::check("an axis's figures", figures, 1..=50)?;
        check_wheels(axis)?;
        for bearing in axis.facing.iter().chain(&axis.carriage) {
            PlanError::check("a bearing", *bearing, -360.0..=360.0)?;
        }
        let level = if axis.level == Level::High { self.cage.high() } else { 0.0 };
        self.add_stack(Stack {
            name: axis.name.clone(),
            about: axis.about.clone(),
            kind: if axis.teeth.is_some() { StackKind::Central } else { StackKind::Axis },
            at,
            teeth: axis.teeth.or(axis.wheel).unwrap_or(WHEEL_TEETH),
            hand: if axis.hand == Hand::Clockwise { Sense::On } else { Sense::Back },
            cages: 0..figures + usize::from(axis.spare) + usize::from(axis.sign),
            sign: axis.sign,
            has_spare: axis.spare,
            is_endless: axis.endless,
            set: WheelSet::Only,
            rings: vec![Ring { level, phase: 0.0, toward: None }],
            facing: axis.facing.unwrap_or(90.0).to_radians(),
            metal: axis.metal,
        })
    }

    fn add_upper_set(&mut self, lower: StackId, axis: &AxisFile) -> Result<(), PlanError> {
        if !axis.two_sets {
            return Ok(());
        }
        let upper = self.add_stack(Stack {
            name: format!("upper {}", axis.name),
            set: WheelSet::Upper { lower },
            rings: vec![Ring { level: UPPER, phase: 0.0, toward: None }],
            ..self.stacks[lower].clone()
        })?;
        self.stacks[lower].set = WheelSet::Lower { upper };
        Ok(())
    }

    /// Each gives its teeth in ticks of its own, so that any of them can work together.
    fn add_counters(&mut self, onto: StackId, axis: &AxisFile) -> Result<(), PlanError> {
        let wheel = self.stacks[onto].clone();
        let mut wait = 0;
        for counter in &axis.counters {
            PlanError::check("a bearing", counter.bearing, -360.0..=360.0)?;
            PlanError::check("a counter's teeth", counter.teeth, 1..=9)?;
            PlanError::check("the teeth of all an axis's counters", wait + counter.teeth, 1..=9)?;
            let distance = pitch_radius(wheel.teeth) + pitch_radius(COUNTER_TEETH);
            let at = wheel.at + polar(counter.bearing.to_radians(), distance);
            let phase = wheel.toothing(0).mate(at, COUNTER_TEETH).phase;
            self.add_stack(Stack {
                name: counter.name.clone(),
                about: format!("This one adds {} to {}.", counter.teeth, wheel.name),
                kind: StackKind::Counter(Counter { onto, wait, teeth: counter.teeth }),
                at,
                teeth: COUNTER_TEETH,
                cages: 0..1,
                sign: false,
                has_spare: false,
                rings: vec![Ring { phase, ..wheel.rings[0] }],
                metal: Alloy::GunMetal,
                ..wheel.clone()
            })?;
            wait += counter.teeth;
        }
        Ok(())
    }

    fn fit_carriages(&mut self, axes: &[AxisFile]) -> Result<(), PlanError> {
        let fitted = axes.iter().enumerate().filter_map(|(id, axis)| Some((StackId(id), axis, axis.carriage?)));
        for (id, axis, bearing) in fitted.clone() {
            if axis.sign || axis.teeth.is_some() {
                let error = PlanError::new("a carriage needs figure wheels with no sign wheel above them");
                return Err(error.within("axes", &axis.name));
            }
            self.carriages.push(CarriagePlan { axis: id, bearing: bearing.to_radians(), onto: None });
        }
        for (index, (_, axis, _)) in fitted.enumerate() {
            let carriage = CarriageId(index);
            let Some(onto) = &axis.carries_onto else { continue };
            let within = |error: PlanError| error.within("axes", &axis.name);
            let onto = self.carriage_of(self.named(onto).map_err(within)?);
            let taken = self.carriages.iter().any(|carriage| carriage.onto == onto);
            if taken || onto <= Some(carriage) {
                return Err(within(PlanError::new(
                    "`carries_onto` must name a later axis, with a carriage that no other carries onto",
                )));
            }
            self.carriages[carriage].onto = onto;
        }
        Ok(())
    }
}
