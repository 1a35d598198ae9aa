use std::sync::{Arc, LazyLock};

use glam::dvec3;

use super::audit::{Report, audit};
use super::build::build;
use super::devices::spirals;
use super::rigid::member::Subassembly;
use super::rigid::travel::SparsePose;
use super::routing::stored::Routes;
use super::solids::form::{Form, Metal};
use super::solids::solid::{Solid, solids};
use super::{Body, Model, Pose, clockwise};
use crate::input::AssetKind;
use crate::mechanism::tests::stride;
use crate::plan::dimensions::{self, tooth_angle};
use crate::plan::{
    BarrelId, CarriageId, CarriageKind, CarriagePart, JointAxis, Machine, MachineOptions, Member, Missing, Plan, Role,
};
use crate::platform::slices::finish;

fn options(plan: &str, figures: Option<usize>, carriage: Option<CarriageKind>) -> MachineOptions {
    MachineOptions { plan: plan.into(), figures, carriage, columns: Some(11), ..Default::default() }
}

#[test]
fn every_built_in_plan_is_reached_carried_and_true() {
    let adder = ["tests/formats/0.1/plans/adder.ron"];
    let mut cases = Vec::new();
    for name in AssetKind::Plans.names().into_iter().chain(adder) {
        for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
            // `tools/audit` tries every size.
            let sizes: &[Option<usize>] = match (name, carriage) {
                ("analytical", CarriageKind::Anticipating) | ("small", _) => &[None],
                ("analytical", _) => &[Some(4), Some(23)],
                ("plan-25", CarriageKind::Anticipating) => &[None],
                ("plan-25", _) => &[Some(4)],
                _ => &[None, Some(4), Some(5), Some(23)],
            };
            cases.extend(sizes.iter().map(|&figures| (name, carriage, figures)));
        }
    }
    for (name, carriage, figures) in cases.into_iter().step_by(stride()) {
        let plan = Machine::new(&options(name, figures, Some(carriage))).unwrap().plan;
        let report = audit(&plan, &Model::of(&plan), &Default::default());
        let lists = [&report.faults, &report.unreached, &report.why_unsupported, &report.why_untrue, &report.too_thin];
        assert_eq!(lists.into_iter().flatten().collect::<Vec<_>>(), [""; 0], "{name}, {carriage:?}, {figures:?}");
        assert!(report.longest_span > 20.0);
        assert!((report.meshes > 20 || adder == [name]) && report.clearances > 5 && report.moving_parts > 300);
    }
}

#[test]
fn a_barrel_of_ninety_verticals_is_built_whole() {
    let plan = Machine::new(&options("tests/field/crowded.ron", None, None)).unwrap().plan;
    let report = audit(&plan, &Model::of(&plan), &Default::default());
    let lists = [report.faults, report.unreached, report.why_unsupported, report.why_untrue];
    assert_eq!(lists.concat(), [""; 0]);
}

static SMALL: LazyLock<(Arc<Plan>, Model)> = LazyLock::new(|| {
    let plan = Machine::new(&options("small", None, None)).unwrap().plan;
    (plan.clone(), Model::of(&plan))
});

static FIRST: LazyLock<(Arc<Plan>, Model)> = LazyLock::new(|| {
    let plan = Machine::new(&options("difference-1", None, None)).unwrap().plan;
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

/// The same of Difference Engine No. 1, which is quicker to audit. Only the first body of the name is changed.
fn one_changed(name: &str, change: impl Fn(&mut Body)) -> Report {
    let (plan, mut model) = FIRST.clone();
    change(model.bodies.iter_mut().find(|body| body.noun(&plan) == name).unwrap());
    audit(&plan, &model, &Default::default())
}

fn has(list: &[String], words: &[&str]) -> bool {
    list.iter().any(|line| words.iter().all(|word| line.contains(word)))
}

#[test]
fn the_audit_catches_a_reversed_crank() {
    let report = one_changed("bell crank for lock of table", |body| body.joints[0].rate *= -1.0);
    assert!(has(&report.why_untrue, &["strays", "bell crank for lock of table"]), "{:?}", report.why_untrue);
    assert!(report.untrue.contains(&"bell crank for lock of table".to_owned()));
    let report = one_changed("crank", |body| body.joints[0].rate *= -1.0);
    assert_eq!(report.why_untrue, ["crank turns the other way from wheel for main shaft"]);
}

#[test]
fn the_audit_catches_a_short_stroke() {
    let report = one_changed("follower for unlock cam", |body| body.joints[0].rate *= 0.6);
    assert!(has(&report.why_untrue, &["follower for unlock cam", "sinks"]), "{:?}", report.why_untrue);
    let report = tampered_with("bail for gear cam", |body| body.joints[0].rate *= 0.6);
    assert!(has(&report.why_untrue, &["bail for gear cam stops 0.18 inches short of catch “gear tail”"]));
    assert!(report.unreached.contains(&"lifter of tail".to_owned()) && report.idle.is_empty());
}

#[test]
fn the_audit_catches_a_buried_pin() {
    let report = tampered_with("lever “add tail”", |body| body.at.x -= 0.2);
    assert!(has(&report.why_untrue, &["addition barrel sinks", "into lever “add tail”"]), "{:?}", report.why_untrue);
    let report = one_changed("clevis for lock of table", |body| body.at.y += 0.08);
    assert!(has(&report.why_untrue, &["strays 0.", "lock of table"]), "{:?}", report.why_untrue);
}

#[test]
fn the_audit_catches_a_buried_joint_that_has_no_pin() {
    // A fork in the groove of its dog.
    let report = one_changed("fork for cycle clutch", |body| body.at.x -= 0.5);
    let buried = "fork for cycle clutch is buried 0.56 inches deep in its joint with cycle clutch";
    assert!(has(&report.why_untrue, &[buried]), "{:?}", report.why_untrue);
    // A rod in the end of a plunger. They are in line, as a shaft is with its wheel.
    let report = one_changed("nose for feeler “up rung”", |body| body.at.y -= 0.4);
    let buried = "rod for feeler “up rung” is buried 0.42 inches deep in its joint with nose";
    assert!(has(&report.why_untrue, &[buried]), "{:?}", report.why_untrue);
}

#[test]
fn the_audit_catches_a_moved_hook() {
    let with_hooks_moved = |by: f64| {
        let (plan, mut model) = FIRST.clone();
        let bar = model.bodies.iter().find(|body| body.noun(&plan) == "feeler “zero table”").unwrap().id;
        let mut pieces = model.shapes[model.bodies[bar].shape].pieces.clone();
        for piece in &mut pieces {
            if piece.metal == Metal::DarkSteel && matches!(piece.form, Form::Prism { .. }) {
                *piece = piece.clone().at((by, 0.0, 0.0));
            }
        }
        model.bodies[bar].shape = model.shapes.intern(pieces);
        audit(&plan, &model, &Default::default()).why_untrue
    };
    let [beside, in_the_way] = [0.2, -0.2].map(with_hooks_moved);
    assert!(has(&beside, &["feeler “zero table” does not hold selector arm", "to “at zero”"]), "{beside:?}");
    assert!(has(&in_the_way, &["feeler “zero table” is buried in selector arm", "to “at zero”"]), "{in_the_way:?}");
}

#[test]
fn the_audit_catches_a_pusher_that_touches_but_does_not_drive() {
    // The lever stands where the wire's stroke ends, so the two meet and neither sinks into the other.
    let report = one_changed("run-up lever of table", |body| body.at.y += std::mem::take(&mut body.joints[0].rate));
    assert_eq!(report.why_untrue, ["fixed wire of table, cage 4 touches, but does not drive, run-up lever of table"]);
}

#[test]
fn the_audit_catches_a_missing_bearing() {
    let report = one_changed("bracket for lock of table", |body| body.at.y -= 500.0);
    assert!(
        has(&report.why_unsupported, &["bell crank for lock of table is carried by nothing"]),
        "{:?}",
        report.why_unsupported
    );
    // Without the plates, every shaft runs the whole height of the mill.
    let (plan, mut model) = SMALL.clone();
    model.bodies.iter_mut().filter(|body| body.role == Role::Plate).for_each(|body| body.at.y -= 500.0);
    let report = audit(&plan, &model, &Default::default());
    assert!(
        has(&report.why_unsupported, &["shaft of tail pinions runs", "between supports"])
            && report.longest_span > 100.0
    );
}

#[test]
fn the_audit_catches_a_rod_like_a_hair() {
    let report = one_changed("rod for lock of table", |body| body.scale *= dvec3(0.3, 1.0, 0.3));
    assert_eq!(report.too_thin, ["rod for lock of table"]);
}

#[test]
fn every_moving_body_has_a_name_that_takes_it_out() {
    let others = [
        ("small", CarriageKind::Sequential),
        ("difference-1", CarriageKind::Anticipating),
        ("difference-2", CarriageKind::Sequential),
    ];
    let others = others.map(|(name, carriage)| Machine::new(&options(name, Some(5), Some(carriage))).unwrap().plan);
    for (plan, model) in others.map(|plan| (plan.clone(), Model::of(&plan))).iter().chain([&*SMALL]) {
        let mut tried = std::collections::HashSet::new();
        for body in model.bodies.iter().filter(|body| !model.bodies.joint_axes(body).is_empty()) {
            let copy = body.copies().end - 1;
            let is_paper = body.role == Role::Output(crate::plan::OutputPart::Sheet);
            if is_paper || !tried.insert((body.member, std::mem::discriminant(&body.role), body.noun(plan).len())) {
                continue;
            }
            let fault = format!("part:{}", body.name(plan, copy));
            let missing = Missing::of(&[fault.parse().unwrap()], plan).unwrap_or_else(|problem| panic!("{problem}"));
            assert!(missing.lacks(plan, body.piece(copy)), "{fault}");
        }
    }
}

#[test]
fn a_stud_comes_out_of_its_barrel_and_nothing_else_changes() {
    let (plan, mut model) = SMALL.clone();
    let studs = Missing::of(&["stud:sum:add tail".parse().unwrap()], &plan).unwrap().studs;
    super::control::barrels::take_out_studs(&mut model, &plan, &studs);
    let rebuilt = Model::of(&plan.without_studs(&studs));
    let pieces = |model: &Model| {
        let barrel = model.bodies.find(Role::Barrel(studs[0].0.barrel), 0).unwrap();
        model.shapes[barrel.shape].pieces.clone()
    };
    assert_eq!(pieces(&model).len() + 1, pieces(&SMALL.1).len());
    assert_eq!(pieces(&model), pieces(&rebuilt));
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
fn a_shelf_is_under_its_tappet_at_just_those_places_at_which_the_mechanism_lifts_it() {
    let options = MachineOptions { columns: Some(32), ..options("plan-25", None, None) };
    let plan = Machine::new(&options).unwrap().plan;
    let model = Model::of(&plan);
    for spiral in plan.floor.spirals.iter() {
        let role = Role::Gear(plan.floor.bridges[spiral.bridge].pinions[0]);
        let members = |member| model.bodies.of_role(role).filter(move |body| body.member == Some(member));
        let tappets = members(Member::Tappet).next().unwrap();
        assert_eq!(members(Member::Shelf).count(), tappets.copies().len());
        for shelf in members(Member::Shelf) {
            let cage = shelf.copies().start;
            let tappet: Vec<Solid> = solids(&model, tappets, tappets.place(cage, Pose::REST)).collect();
            let strikes = |place: &usize| {
                let raised = Pose::turned(spirals::step(spiral) * *place as f64).and(JointAxis::Lift, 0.1);
                let mut blades = solids(&model, shelf, shelf.place(cage, raised));
                blades.any(|blade| tappet.iter().any(|piece| blade.gap(piece) < -0.001))
            };
            let struck: Vec<usize> = (0..=spiral.last_place().into()).filter(strikes).collect();
            assert_eq!(struck, spiral.places_lifting(cage).collect::<Vec<_>>(), "{}", shelf.name(&plan, cage));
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
    let cases = [("tail", "tail pinions"), ("V7", "V7 pinions"), ("twin head", "crossing shaft"), ("racks", "central")];
    for (stack, neighbour) in cases.into_iter().step_by(stride()) {
        let faults = tampered(stack, |body| match stack {
            "racks" => body.at.x += dimensions::PITCH / 2.0,
            _ => body.attitude = clockwise(tooth_angle(30) / 2.0),
        });
        assert!(faults.contains(&format!("{neighbour} and {stack} are 0.50 of a tooth from tooth in gap")), "{faults}");
    }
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
    let cases = [
        ("V3", dvec3(0.0, 0.0, 0.157), "V3 pinions and V3 stand +0.157 inches"),
        ("egress", dvec3(0.0, 0.25, 0.0), "overlap in height by only"),
        ("egress", dvec3(0.0, -0.2, 0.0), "still in gear when the pinion has sunk"),
        ("V3", dvec3(1.2, 0.0, 0.0), "wheel of V3, cage 0 and wheel of V4, cage 0 are not in gear, but overlap"),
    ];
    for (stack, by, fault) in cases.into_iter().step_by(stride()) {
        let faults = tampered(stack, |body| body.at += by);
        assert!(faults.contains(fault), "{faults}");
    }
}

/// The machines whose routes are stored: as the window opens them, as the lessons do, and as the carry theatre does.
fn usual_plans() -> Vec<Arc<Plan>> {
    let plan = |name, figures, columns, carriage| {
        Machine::new(&MachineOptions { columns: Some(columns), ..options(name, figures, carriage) }).unwrap().plan
    };
    let mut plans: Vec<_> = AssetKind::Plans.names().into_iter().map(|name| plan(name, None, 32, None)).collect();
    for carriage in [CarriageKind::Anticipating, CarriageKind::Sequential] {
        plans.push(plan("small", None, 4, Some(carriage)));
        plans.push(plan("analytical", Some(12), 3, Some(carriage)));
    }
    plans.push(plan("plan-25", Some(4), 4, None));
    plans
}

fn searched(plan: &Plan) -> (Model, Routes) {
    finish(build(plan, Routes::default()))
}

#[test]
fn the_stored_routes_are_fresh_and_give_the_same_metal() {
    for plan in usual_plans().into_iter().step_by(stride()) {
        let (fresh, routes) = searched(&plan);
        assert!(Routes::stored_for(&plan) == routes, "run tools/routes, for {}", Routes::file_name(&plan));
        let stored = Model::of(&plan);
        assert_eq!(stored.bodies.len(), fresh.bodies.len());
        for (one, other) in stored.bodies.iter().zip(fresh.bodies.iter()) {
            let [one, other] = [stored.bounds_of(one, one.copies()), fresh.bounds_of(other, other.copies())];
            assert!(one.0.abs_diff_eq(other.0, 1e-4) && one.1.abs_diff_eq(other.1, 1e-4), "{one:?} {other:?}");
        }
    }
}

#[test]
fn the_routes_of_another_machine_are_not_taken() {
    let [one, other] =
        ["difference-1", "difference-2"].map(|name| Machine::new(&options(name, None, None)).unwrap().plan);
    let (_, routes) = finish(build(&one, Routes::stored_for(&other)));
    assert!(routes == Routes::stored_for(&one));
}

#[test]
#[ignore = "it writes assets/routes, for tools/routes"]
fn store_routes() {
    for plan in usual_plans() {
        let text = serde_json::to_string(&searched(&plan).1).unwrap() + "\n";
        std::fs::write(format!("assets/routes/{}", Routes::file_name(&plan)), text).unwrap();
    }
}
