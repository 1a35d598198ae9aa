use std::sync::{Arc, LazyLock};

use super::audit::{Report, audit};
use super::rigid::member::Subassembly;
use super::rigid::travel::SparsePose;
use super::solids::form::Form;
use super::solids::solid::{Solid, solids};
use super::{Body, Model, Pose, clockwise};
use crate::input::AssetKind;
use crate::plan::dimensions::{self, tooth_angle};
use crate::plan::{
    BarrelId, CarriageId, CarriageKind, CarriagePart, JointAxis, Machine, MachineOptions, Missing, Plan, Role,
};

fn options(plan: &str, figures: Option<usize>, carriage: Option<CarriageKind>) -> MachineOptions {
    MachineOptions { plan: plan.into(), figures, carriage, columns: Some(11), ..Default::default() }
}

#[test]
fn every_built_in_plan_passes_the_audit_with_every_moving_part_reached() {
    let adder = ["tests/formats/0.1/plans/adder.ron"];
    for name in AssetKind::Plans.names().into_iter().chain(adder) {
        for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
            // `small` is `analytical` at another size.
            for figures in [None, Some(4), Some(5), Some(23)].into_iter().take(if name == "small" { 1 } else { 4 }) {
                let plan = Machine::new(&options(name, figures, Some(carriage))).unwrap().plan;
                let report = audit(&plan, &Model::of(&plan), &Default::default());
                assert_eq!((report.faults, report.unreached), (vec![], vec![]), "{name}, {carriage:?}, {figures:?}");
                assert!((report.meshes > 20 || adder == [name]) && report.clearances > 5 && report.moving_parts > 300);
            }
        }
    }
}

static SMALL: LazyLock<(Arc<Plan>, Model)> = LazyLock::new(|| {
    let plan = Machine::new(&options("small", None, None)).unwrap().plan;
    (plan.clone(), Model::of(&plan))
});

fn unreached_without(fault: &str) -> Vec<String> {
    let (plan, model) = &*SMALL;
    audit(plan, model, &Missing::of(&[fault.parse().unwrap()], plan).unwrap()).unreached
}

#[test]
fn with_a_part_out_the_audit_names_what_lies_beyond_it_and_no_more() {
    let beyond = unreached_without("rod:gear egress");
    for name in ["catch “gear egress”", "lifter of egress", "bell crank for lifter of egress", "egress pinions, cage 7"]
    {
        assert!(beyond.iter().any(|named| named == name), "{name}: {beyond:?}");
    }
    // The lever comes before the rod, and the wheels still have their fingers.
    assert!(
        beyond
            .iter()
            .all(|name| name.contains("egress") && !name.starts_with("lever") && !name.starts_with("wheel of")),
        "{beyond:?}"
    );
    let keys: Vec<String> =
        unreached_without("selector:units:3").into_iter().filter(|name| name.starts_with("key of")).collect();
    assert_eq!(keys, ["key of V3"]);
    assert!(unreached_without("cam:lift").contains(&"fixed wire of tail, cage 4".to_owned()));
    let stopped = unreached_without("clutch:cycle");
    let is_stopped = |name: &str| stopped.iter().any(|named| named == name);
    assert!(["gear cam", "addition barrel", "wheel of V10, cage 11", "key of V3"].into_iter().all(is_stopped));
    assert!(!is_stopped("main shaft"));
}

/// The audit of `small` after the bodies of some name have been tampered with.
fn tampered_with(name: &str, tamper: impl Fn(&mut Body)) -> Report {
    let (plan, mut model) = SMALL.clone();
    model.bodies.iter_mut().filter(|body| body.noun(&plan) == name).for_each(tamper);
    audit(&plan, &model, &Default::default())
}

#[test]
fn a_push_counts_only_if_the_solids_touch() {
    let report = tampered_with("follower for gear cam", |body| body.at.x -= 0.1);
    // Parts that touch may be a hundredth of an inch apart already.
    let inches = |fault: &str| fault.split(' ').find_map(|word| word.parse::<f64>().ok()).unwrap();
    assert!(report.faults.len() == 1 && report.faults[0].starts_with("gear cam misses follower for gear cam by"));
    assert!((inches(&report.faults[0]) - 0.1).abs() < 0.015, "{:?}", report.faults);
    assert!(report.unreached.contains(&"lifter of tail".to_owned()) && report.idle.is_empty());
    let report = tampered_with("lever “add tail”", |body| body.at.x -= 0.2);
    assert!(
        report
            .faults
            .iter()
            .any(|fault| fault.ends_with("into lever “add tail”") && (inches(fault) - 0.2).abs() < 0.015),
        "{:?}",
        report.faults
    );
}

#[test]
fn the_audit_names_a_clash_under_the_bed() {
    let report = tampered_with("rod “add tail”", |body| body.at.y += 0.25);
    assert!(
        report.faults.iter().any(|fault| fault.contains("rod “add tail”") && fault.ends_with("but overlap")),
        "{:?}",
        report.faults
    );
}

#[test]
fn no_upright_stands_close_before_a_name_plate() {
    for name in AssetKind::Plans.names() {
        let plan = Machine::new(&options(name, Some(5), None)).unwrap().plan;
        let model = Model::of(&plan);
        for plate in model.bodies.iter().filter(|body| matches!(body.role, Role::NamePlate(_))) {
            let (low, high) = model.shapes[plate.shape].bounds;
            let before =
                Solid::of(&Form::block([low.x, high.x], [0.35, high.y], [0.1, 1.5]), plate.place(0, Pose::REST));
            for body in model.bodies.iter().filter(|body| {
                body.cages.is_none() && body.unit != Subassembly::Frame && !matches!(body.role, Role::NamePlate(_))
            }) {
                let crosses = solids(&model, body, body.place(0, Pose::REST))
                    .any(|solid| solid.at_least(&before) < 0.0 && solid.gap(&before) < 0.0);
                assert!(!crosses, "{name}: {} crosses the {}", body.name(&plan, 0), plate.name(&plan, 0));
            }
        }
    }
}

#[test]
fn the_spiral_arms_strike_a_sector_on_the_side_that_turns_it_their_way() {
    let plan = Machine::new(&options("small", None, Some(CarriageKind::Sequential))).unwrap().plan;
    let model = Model::of(&plan);
    let part = |part| Role::Carriage(CarriageId(0), part);
    let sector = model.bodies.find(part(CarriagePart::Sector), 3).unwrap();
    for way in [1.0, -1.0] {
        // In a borrow the subtracting catch has sunk the shaft.
        let strikes = |passed: f64, turned: f64| {
            let mut now = SparsePose::default();
            now.set(part(CarriagePart::Arm), 0, JointAxis::Turn, way * passed);
            now.set(part(CarriagePart::Sector), 3, JointAxis::Lift, 1.0);
            now.set(part(CarriagePart::Sector), 3, JointAxis::Turn, way * turned);
            let subtracting = plan.linkage.orders.position(|order| order.name == "subtract tail").unwrap();
            now.set(Role::Catch(subtracting), 0, JointAxis::Slide, f64::from(way < 0.0));
            let tail: Vec<Solid> = solids(&model, sector, model.bodies.place_at(sector.id, 3, &now)).collect();
            let arms = model.bodies.of_role(part(CarriagePart::Arm)).filter(|arms| arms.cages.is_some());
            let mut arms = arms.flat_map(|arms| solids(&model, arms, model.bodies.place_at(arms.id, 3, &now)));
            arms.any(|arm| tail.iter().any(|tail| arm.gap(tail) < 0.01))
        };
        // The third arm comes to the tail as the third cage is passed, and follows it round, not the other way.
        assert!(strikes(2.8, 0.0) && strikes(3.3, 1.0), "{way}");
        assert!(!strikes(1.0, 0.0) && !strikes(3.3, -1.0) && !strikes(-3.0, 0.0), "{way}");
    }
}

/// The audit of `small` after the gears of one stack have been tampered with.
fn tampered(stack: &str, tamper: impl Fn(&mut Body)) -> String {
    let (plan, mut model) = SMALL.clone();
    let role = Role::Gear(plan.floor.find(stack).unwrap());
    model.bodies.iter_mut().filter(|body| body.role == role && body.member.is_none()).for_each(tamper);
    audit(&plan, &model, &Default::default()).faults.join("\n")
}

#[test]
fn the_audit_names_an_axis_that_is_turned_by_half_a_tooth() {
    for (stack, neighbour) in [("tail", "tail pinions"), ("V7", "V7 pinions"), ("twin head", "crossing shaft")] {
        let faults = tampered(stack, |body| body.attitude = clockwise(tooth_angle(30) / 2.0));
        assert!(faults.contains(&format!("{neighbour} and {stack} are 0.50 of a tooth from tooth in gap")), "{faults}");
    }
    assert!(tampered("racks", |body| body.at.x += dimensions::PITCH / 2.0).contains("central and racks are 0.50"));
}

#[test]
fn the_audit_names_a_barrel_that_is_out_of_mesh_with_its_pinion() {
    let (plan, mut model) = SMALL.clone();
    let pinion = model.bodies.iter_mut().find(|body| body.role == Role::BarrelPinion(BarrelId(1))).unwrap();
    pinion.attitude = clockwise(tooth_angle(12) / 2.0);
    assert_eq!(
        audit(&plan, &model, &Default::default()).faults,
        ["the addition barrel and its pinion are 0.50 of a tooth from tooth in gap"]
    );
}

#[test]
fn the_audit_names_an_axis_that_is_moved() {
    assert!(tampered("V3", |body| body.at.z += 0.157).contains("V3 pinions and V3 stand +0.157 inches"));
    assert!(tampered("egress", |body| body.at.y += 0.25).contains("overlap in height by only"));
    assert!(tampered("egress", |body| body.at.y -= 0.2).contains("still in gear when the pinion has sunk"));
    assert!(
        tampered("V3", |body| body.at.x += 1.2)
            .contains("wheel of V3, cage 0 and wheel of V4, cage 0 are not in gear, but overlap")
    );
}
