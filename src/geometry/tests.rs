use super::audit::audit;
use super::body::clockwise;
use super::{Bodies, Body};
use crate::input::AssetKind;
use crate::plan::dimensions::{self, tooth_angle};
use crate::plan::{CarriageKind, Machine, MachineOptions, Role};

fn options(plan: &str, figures: Option<usize>, carriage: Option<CarriageKind>) -> MachineOptions {
    MachineOptions { plan: plan.into(), figures, carriage, columns: Some(11), ..Default::default() }
}

#[test]
fn every_built_in_plan_passes_the_audit() {
    for name in AssetKind::Plans.names() {
        for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
            for figures in [None, Some(4), Some(5), Some(23)] {
                let plan = Machine::new(&options(name, figures, Some(carriage))).unwrap().plan;
                let report = audit(&plan, &Bodies::of(&plan), &Default::default());
                assert_eq!(report.faults, [""; 0], "{name}, {carriage:?}, {figures:?}");
                assert!(report.meshes > 20 && report.clearances > 5);
            }
        }
    }
}

/// The audit of `small` after the gears of one stack have been tampered with.
fn tampered(stack: &str, tamper: impl Fn(&mut Body)) -> String {
    let plan = Machine::new(&options("small", None, None)).unwrap().plan;
    let (mut all, role) = (Bodies::of(&plan), Role::Gear(plan.floor.find(stack).unwrap()));
    all.bodies.iter_mut().filter(|body| body.role == role).for_each(tamper);
    audit(&plan, &all, &Default::default()).faults.join("\n")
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
    let plan = Machine::new(&options("small", None, None)).unwrap().plan;
    let mut all = Bodies::of(&plan);
    let pinion = all.bodies.iter_mut().find(|body| body.role == Role::BarrelPinion(1)).unwrap();
    pinion.attitude = clockwise(tooth_angle(14) / 2.0);
    assert_eq!(audit(&plan, &all, &Default::default()).faults, ["the addition barrel and its pinion are 0.50 of a tooth from tooth in gap"]);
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
