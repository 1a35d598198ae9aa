//! Laying out the floor: axes, carriages, bridges and the store.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use super::bridges;
use super::error::PlanError;
use crate::deck::Size;
use crate::index::TiVec;
use crate::plan::dimensions::{CageSize, HIGH, PITCH, WHEEL_TEETH, pitch_radius, polar};
use crate::plan::file::{Alloy, AxisFile, Hand, Level, PlanFile, Site, StoreFile};
use crate::plan::floor::{CarriagePlan, Contact, Floor, Ring, Sense, Stack, StackKind, Store};
use crate::plan::{CarriageId, ColumnId, StackId};

pub fn lay_out(file: &PlanFile, size: Size) -> Result<Floor, PlanError> {
    let cage = file.cage.map_or_else(CageSize::default, |pitch| CageSize { pitch });
    PlanError::check("a cage's height", cage.pitch, 1.3..=6.0).map_err(|error| error.under("cage"))?;
    let mut floor = Floor { cage, ..Floor::default() };
    for axis in &file.axes {
        let stack = floor.axis(axis, size.figures).map_err(|error| error.within("axes", &axis.name))?;
        floor.stacks.push(stack);
    }
    floor.fit_carriages(&file.axes)?;
    bridges::build(&mut floor, &file.bridges)?;
    if let Some(store) = &file.store {
        floor.build_store(store, size).map_err(|error| error.under("store"))?;
    }
    Ok(floor)
}

impl Floor {
    fn axis(&self, axis: &AxisFile, figures: usize) -> Result<Stack, PlanError> {
        if self.find(&axis.name).is_some() || axis.name == "store" {
            return Err(PlanError::new(format!("the name `{}` is taken", axis.name)));
        }
        let at = match &axis.site {
            Site::At(x, z) => DVec2::new(*x, *z),
            Site::From(other, bearing, distance) => {
                self.stacks[self.named(other)?].at + polar(bearing.to_radians(), *distance)
            }
        };
        PlanError::check_spot((at.x, at.y))?;
        let facing = axis.facing.unwrap_or(90.0).to_radians();
        let figures = axis.figures.unwrap_or(figures);
        PlanError::check("an axis's figures", figures, 1..=50)?;
        PlanError::check("a wheel's teeth", axis.teeth.unwrap_or(WHEEL_TEETH), 20..=250)?;
        for bearing in axis.facing.iter().chain(&axis.carriage) {
            PlanError::check("a bearing", *bearing, -360.0..=360.0)?;
        }
        let level = if axis.level == Level::High { HIGH } else { 0.0 };
        Ok(Stack {
            name: axis.name.clone(),
            about: axis.about.clone(),
            kind: if axis.teeth.is_some() { StackKind::Central } else { StackKind::Axis },
            at,
            teeth: axis.teeth.unwrap_or(WHEEL_TEETH),
            hand: if axis.hand == Hand::Clockwise { Sense::On } else { Sense::Back },
            cages: 0..figures + usize::from(axis.sign),
            sign: axis.sign,
            rings: vec![Ring { level, phase: 0.0, toward: None }],
            facing,
            metal: axis.metal,
        })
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

    /// The racks pass behind the central wheels, and the columns stand in a row before them.
    fn build_store(&mut self, file: &StoreFile, size: Size) -> Result<(), PlanError> {
        PlanError::check("the store's spacing", file.spacing, 12..=60)?;
        PlanError::check("a pinion's teeth", file.pinion, 12..=60)?;
        PlanError::check("the distance of the first column", file.first, 1.0..=500.0)?;
        let central_id = self.named(&file.racks_on)?;
        let central = self.stacks[central_id].clone();
        if central.kind != StackKind::Central || central.rings[0].level != 0.0 {
            return Err(PlanError::new("the racks need a low axis of plain wheels to mesh with"));
        }
        let touch = central.at - DVec2::Y * pitch_radius(central.teeth);
        let tooth = touch.x + (0.5 - central.toothing(0).teeth_to(touch)).rem_euclid(1.0) * PITCH;
        let racks = self.stacks.push_and_get_key(Stack {
            name: "racks".into(),
            about: "One rack for each cage carries figures between the store and the mill.".into(),
            kind: StackKind::Racks,
            at: touch,
            hand: central.hand.reversed(),
            rings: vec![Ring { level: 0.0, phase: tooth, toward: None }],
            ..central.clone()
        });

        let mut columns = TiVec::new();
        let mut x = touch.x;
        for column in 0..size.columns {
            x = touch.x + file.first + (column * usize::from(file.spacing)) as f64 * PITCH;
            let pinion_at = DVec2::new(x, touch.y + pitch_radius(file.pinion));
            let past = (0.5 - (tooth - x) / PITCH).rem_euclid(1.0);
            let on_rack = -FRAC_PI_2 - past * crate::plan::dimensions::tooth_angle(file.pinion);
            let wheels = Stack {
                name: format!("V{column}"),
                about: "A column of the store keeps one number, units at the bottom.".into(),
                kind: StackKind::Column(ColumnId(column)),
                at: pinion_at + DVec2::Y * (pitch_radius(file.pinion) + pitch_radius(WHEEL_TEETH)),
                teeth: WHEEL_TEETH,
                rings: vec![Ring { level: HIGH, phase: 0.0, toward: None }],
                facing: FRAC_PI_2,
                metal: Alloy::Brass,
                ..central.clone()
            };
            let id = self.stacks.push_and_get_key(wheels);
            columns.push((id, bridges::to_racks(self, racks, id, pinion_at, file.pinion, on_rack)));
        }
        let rings = [(central_id, 0), (racks, 0)];
        let fixed = Contact { rings, cages: central.cages.clone(), rise: 0, height: 0 };
        let overhang = 12.0 * PITCH;
        self.store = Some(Store { racks, span: touch.x - overhang..x + overhang, fixed, columns });
        Ok(())
    }
}
