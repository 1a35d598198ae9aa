//! The racks, and the columns along them.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use glam::DVec2;

use super::error::PlanError;
use super::pinions::{Gearing, PinionPlace, Span};
use crate::index::TiVec;
use crate::plan::ColumnId;
use crate::plan::dimensions::{HIGH, PITCH, WHEEL_TEETH, pitch_radius};
use crate::plan::file::{Alloy, BridgeFile, BridgeKind, StoreFile};
use crate::plan::floor::{Contact, Floor, Ring, Stack, StackKind, Store};

const NAME: &str = "racks";
/// How far the racks reach beyond the wheels that drive them, and beyond the last column.
const OVERHANG: f64 = 12.0 * PITCH;
/// Where there are two rows, they take turns by so many columns.
pub const COLUMNS_A_BAY: usize = 10;
/// Behind the racks: how far a column stands to the right of one in front, so that its key can pass that one's, and how
/// far its pinions stand to the right of it, so that the rod of their lifter can pass its shaft.
const STAGGER: f64 = 0.7;
const PINIONS_ASIDE: f64 = 1.4;
/// With smaller ones the locks behind the racks have no room, and with larger the lifters in front have none.
const PINION_FOR_TWO_ROWS: RangeInclusive<u8> = 16..=20;

pub fn is_to_racks(floor: &Floor, bridge: &BridgeFile) -> bool {
    bridge.from == NAME && floor.find(NAME).is_none()
}

/// Racks with one toothed edge pass behind the wheels that drive them, and those with two pass in front.
pub fn add_racks(floor: &mut Floor, file: &StoreFile) -> Result<(), PlanError> {
    PlanError::check("the store's spacing", file.spacing, 12..=60)?;
    PlanError::check("a pinion's teeth", file.pinion, 12..=60)?;
    PlanError::check("the distance of the first column", file.first, 1.0..=500.0)?;
    if let Some(width) = file.width {
        PlanError::check("the racks' width", width, 1.2..=6.0)?;
    }
    if file.both_sides {
        PlanError::check("the racks' `width`, with columns on both sides,", file.width.unwrap_or_default(), 2.4..=6.0)?;
        PlanError::check("a pinion's teeth, with columns on both sides,", file.pinion, PINION_FOR_TWO_ROWS)?;
    }
    let driver = floor.named(&file.racks_on)?;
    let wheels = floor.stacks[driver].clone();
    if wheels.kind != StackKind::Central || wheels.rings[0].level != 0.0 || wheels.is_endless {
        return Err(PlanError::new("the racks need a low axis of plain wheels to mesh with, which is not endless"));
    }
    let is_behind = file.width.is_some();
    let onward = if is_behind { 1.0 } else { -1.0 };
    let touch = wheels.at + DVec2::Y * onward * pitch_radius(wheels.teeth);
    let tooth = touch.x - onward * (0.5 - wheels.toothing(0).teeth_to(touch)).rem_euclid(1.0) * PITCH;
    let racks = floor.stacks.push_and_get_key(Stack {
        name: NAME.into(),
        about: "One rack for each cage carries figures between the store and the mill.".into(),
        kind: StackKind::Racks,
        at: touch + DVec2::Y * file.width.unwrap_or_default(),
        hand: if is_behind { wheels.hand } else { wheels.hand.reversed() },
        rings: vec![Ring { level: 0.0, phase: tooth, toward: None }; 1 + usize::from(is_behind)],
        ..wheels.clone()
    });
    let rings = [(driver, 0), (racks, usize::from(is_behind))];
    let fixed = Contact { rings, cages: wheels.cages, rise: 0, heights: 0..=0, is_behind };
    let span = touch.x - OVERHANG..touch.x + OVERHANG;
    floor.store = Some(Store { racks, span, width: file.width, fixed, columns: TiVec::new() });
    Ok(())
}

/// Where they stand, for a place on the racks' front edge.
fn column_and_pinion(file: &StoreFile, place: DVec2, is_behind: bool) -> [DVec2; 2] {
    let radius = pitch_radius(file.pinion);
    let apart = radius + pitch_radius(WHEEL_TEETH);
    if !is_behind {
        let pinion = place + DVec2::Y * radius;
        return [pinion + DVec2::Y * apart, pinion];
    }
    let pinion = place + DVec2::new(STAGGER + PINIONS_ASIDE, -file.width.unwrap_or_default() - radius);
    [pinion - DVec2::new(PINIONS_ASIDE, (apart.powi(2) - PINIONS_ASIDE.powi(2)).sqrt()), pinion]
}

pub fn add_columns(floor: &mut Floor, file: &StoreFile, count: usize) {
    let mut store = floor.store.clone().expect("the racks come first");
    let racks = floor.stacks[store.racks].clone();
    for column in 0..count {
        let bay = column / COLUMNS_A_BAY;
        let is_behind = file.both_sides && bay % 2 == 1;
        let place = if file.both_sides { bay / 2 * COLUMNS_A_BAY + column % COLUMNS_A_BAY } else { column };
        let x = racks.at.x + file.first + (place * usize::from(file.spacing)) as f64 * PITCH;
        let [at, pinion] = column_and_pinion(file, DVec2::new(x, racks.at.y), is_behind);
        let pinion = PinionPlace { at: pinion, teeth: file.pinion };
        let name = format!("V{column}");
        let wheels = floor.stacks.push_and_get_key(Stack {
            name: name.clone(),
            about: "A column of the store keeps one number, units at the bottom.".into(),
            kind: StackKind::Column(ColumnId(column)),
            at,
            teeth: WHEEL_TEETH,
            hand: if is_behind { racks.hand } else { racks.hand.reversed() },
            rings: vec![Ring { level: HIGH, phase: 0.0, toward: None }],
            facing: if is_behind { -FRAC_PI_2 } else { FRAC_PI_2 },
            metal: Alloy::Brass,
            ..racks.clone()
        });
        let ends = [store.racks, wheels];
        let gearing = Gearing { name, kind: BridgeKind::Level, ends, cages: racks.cages.clone(), rises: vec![0] };
        let span = Span { gearings: vec![gearing], pinions: vec![pinion], closing: None };
        store.columns.push((wheels, span.add_to(floor).expect("one level pinion always fits its cage")));
        store.span.end = store.span.end.max(pinion.at.x + OVERHANG);
    }
    floor.store = Some(store);
}
