use super::{Fault, Machine, MachineOptions, Plan};
use crate::input::{AssetKind, Source};

#[test]
fn a_faulty_plan_is_refused_at_its_line() {
    let sound = AssetKind::Plans.get("analytical").unwrap().text;
    let slips = [
        (r#"gear: ["ingress", "feeder tail"]"#, r#"gear: ["ingress", "feedr tail"]"#, "no bridge `feedr tail`"),
        (r#"Go("lower divisor")"#, r#"Go("lower")"#, "no vertical `lower`"),
        (r#"to: "egress", pinions: [16]"#, r#"to: "egress", pinions: [12]"#, "inches apart"),
        (r#"to: "second", pinions: [16]"#, r#"to: "second", pinions: []"#, "number of pinions"),
        ("    figures: 50,", "    figures: 51,", "from 4 to 50"),
        ("lock: 3)", "lock: 0)", "`lock` must be"),
        ("    version: 1,", "    version: 3,", "format version 3"),
        ("kind: Cross", "kind: Across", "`Across` has no meaning"),
        ("site: At(0, 0)", "site: At(NaN, 0)", "a place on the floor"),
    ];
    for (right, wrong, cause) in slips {
        let line = sound[..sound.find(right).unwrap()].matches('\n').count() + 1;
        let problem =
            Plan::read(&Source::new("mine.ron", &sound.replacen(right, wrong, 1)), Default::default()).unwrap_err();
        assert!(
            problem.cause().contains(cause) && problem.place() == Some(("mine.ron", line)),
            "{}, not line {line}",
            problem.brief()
        );
    }
}

#[test]
fn every_vertical_can_be_reached_and_every_fault_can_be_spelt() {
    for name in AssetKind::Plans.names() {
        let plan =
            Machine::new(&MachineOptions { plan: name.into(), columns: Some(11), ..Default::default() }).unwrap().plan;
        let reached: Vec<&String> = plan.linkage.arms.iter().map(|arm| &arm.leads_to).collect();
        for place in plan.places() {
            let vertical = plan.vertical(place);
            assert!(reached.contains(&&vertical.label) && !vertical.does.is_empty(), "{}", vertical.label);
            let fault =
                Fault::Stud(vertical.label.clone(), plan.barrels[place.barrel].rows[vertical.studs[0]].name.clone());
            assert_eq!(fault.to_string().parse(), Ok(fault));
        }
    }
}
