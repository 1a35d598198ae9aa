use super::{Fault, Machine, MachineOptions, Plan};
use crate::input::{AssetKind, Problem, Source};

/// Each slip is the right text, what is put in its place, and some words of the refusal.
fn assert_refused_at_their_lines(plan: &str, slips: &[(&str, &str, &str)]) {
    let sound = AssetKind::Plans.get(plan).unwrap().text;
    for (right, wrong, cause) in slips {
        let line = sound[..sound.find(right).unwrap()].matches('\n').count() + 1;
        let problem = refusal(&sound.replacen(right, wrong, 1));
        assert!(
            problem.cause().contains(cause) && problem.place() == Some(("mine.ron", line)),
            "{}, not line {line}",
            problem.brief()
        );
    }
}

fn refusal(text: &str) -> Problem {
    Plan::read(&Source::new("mine.ron", text), Default::default()).unwrap_err()
}

#[test]
fn a_faulty_plan_is_refused_at_its_line() {
    let slips = [
        (r#"gear: ["ingress", "feeder tail"]"#, r#"gear: ["ingress", "feedr tail"]"#, "no bridge `feedr tail`"),
        (r#"Go("lower divisor")"#, r#"Go("lower")"#, "no vertical `lower`"),
        (r#"to: "egress", pinions: [16]"#, r#"to: "egress", pinions: [12]"#, "inches apart"),
        (r#"to: "second", pinions: [16]"#, r#"to: "second", pinions: []"#, "number of pinions"),
        ("    figures: 50,", "    figures: 51,", "from 4 to 50"),
        ("lock: 3)", "lock: 0)", "`lock` must be"),
        ("    version: 2,", "    version: 3,", "format version 3"),
        ("kind: Cross", "kind: Across", "`Across` has no meaning"),
        ("site: At(0, 0)", "site: At(NaN, 0)", "a place on the floor"),
        (r#"figure: ["tally"],"#, r#"figure: ["tallly"],"#, "no axis `tallly`"),
        (r#"next_figure: ["lower divisor"]"#, r#"next_figure: ["lowered*"]"#, "no vertical on this barrel called"),
    ];
    assert_refused_at_their_lines("analytical", &slips);
}

#[test]
fn a_faulty_frame_is_refused_at_its_line() {
    let slips = [
        ("cage: 1.3", "cage: 0.9", "from 1.3 to 6"),
        ("plates: 8", "plates: 0", "from 1 to 10"),
        ("style: Underframe", "style: Hall", "go together"),
        ("index: Bracket", "index: Dial", "needs `style: Plinth`"),
        ("style: Underframe", "style: Trestle", "`Trestle` has no meaning"),
    ];
    assert_refused_at_their_lines("difference-2", &slips);
}

#[test]
fn a_faulty_mill_of_tables_is_refused_at_its_line() {
    let slips = [
        (r#"from: "tally", to: "upper tally""#, r#"from: "tally", to: "upper guess""#, "no axis `upper guess`"),
        ("wheel: 50", "wheel: 55", "a multiple of ten"),
        (r#"parts: ["central"]"#, r#"parts: ["centre"]"#, "no assembly or kind of part `centre`"),
        (r#"count: ["count 2"]"#, r#"count: ["count 7"]"#, "`count 7`"),
    ];
    assert_refused_at_their_lines("plan-25", &slips);
    let problem = refusal(r#"(version: 2, name: "mine", like: "plan-25", without: ["T10"])"#);
    assert!(problem.cause().contains("no axis `T10`"), "{}", problem.brief());
}

#[test]
fn a_plan_of_version_1_is_told_which_field_needs_version_2() {
    let problem = refusal(r#"(version: 1, name: "mine", like: "small", cage: 2.0)"#);
    assert_eq!(problem.cause(), "`cage` needs `version: 2`");
}

#[test]
fn a_barrel_that_cannot_be_cut_as_cams_is_not_made_direct() {
    let sound = AssetKind::Plans.get("difference-2").unwrap().text;
    let slips = [
        ("whole_sweep: true", "whole_sweep: false", "needs `whole_sweep: true`"),
        (r#"Crank: "odd to even""#, r#"Crank: "restore odd""#, "at its first vertical"),
        (r#"(at: "restore odd","#, r#"(at: "restore odd", ring: true,"#, "cannot ring, read or set a lever"),
        (r#"(at: "at zero","#, r#"(at: "at zero", give: ["table"],"#, "can only ring and set levers at `at zero`"),
        (r#"If([Zero("table")], "at zero")"#, r#"If([Zero("table")], "restore odd")"#, "cannot go back into it"),
    ];
    for (right, wrong, cause) in slips {
        let problem = refusal(&sound.replacen(right, wrong, 1));
        assert!(problem.cause().contains(cause) && problem.place().is_some(), "{}", problem.brief());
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
