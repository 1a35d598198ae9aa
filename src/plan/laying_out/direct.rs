//! Checking that a barrel which is to drive its axes directly can be cut as a stack of cams.

use super::error::PlanError;
use crate::index::{self, TiSlice};
use crate::plan::BarrelId;
use crate::plan::barrels::{BarrelPlan, Stud, Vertical};
use crate::plan::file::{Call, PlanFile};
use crate::plan::floor::Floor;
use crate::plan::linkage::Linkage;

/// The most verticals that there is room for round a cam.
const MOST_FIXED: usize = 6;

/// How many verticals follow each other from the crank with no choice. The last of them may choose one of the
/// others, which can only ring the bell and set levers.
pub fn fixed_verticals(
    file: &PlanFile,
    barrels: &TiSlice<BarrelId, BarrelPlan>,
    linkage: &Linkage,
    floor: &Floor,
) -> Result<Option<usize>, PlanError> {
    let Some(written) = file.barrels.iter().find(|barrel| barrel.direct) else { return Ok(None) };
    let refuse = |why: &str| PlanError::new(format!("a `direct` barrel {why}")).within("barrels", &written.name);
    let barrel = &barrels[BarrelId(0)];
    let first = &barrel.verticals[0].label;
    if barrels.len() > 1 || file.store.is_some() || !file.choices.is_empty() {
        return Err(refuse("must be the only one, on a machine with no store and no `choices`"));
    }
    if written.on_the_bed {
        return Err(refuse("stands by the frame, and cannot be `on_the_bed`"));
    }
    if file.calls.len() > 1 || file.calls.get(&Call::Crank) != Some(first) {
        return Err(refuse("must be called only by `Crank`, at its first vertical"));
    }
    if file.timing.is_some_and(|timing| !timing.whole_sweep) {
        return Err(refuse("needs `whole_sweep: true`, so that every row takes as long"));
    }
    if floor.carriages.iter().any(|carriage| carriage.onto.is_some()) {
        return Err(refuse("cannot work a carriage that `carries_onto` another"));
    }
    let leads_to = |vertical: &Vertical| -> Vec<&str> {
        index::each(&vertical.arms).map(|arm| linkage.arms[arm].leads_to.as_str()).collect()
    };
    let follows = |pair: &&[Vertical]| leads_to(&pair[0]) == [pair[1].label.as_str()];
    let fixed = 1 + barrel.verticals.windows(2).take_while(follows).count();
    if fixed > MOST_FIXED {
        return Err(refuse(&format!("can have at most {MOST_FIXED} verticals in its fixed order")));
    }
    if !linkage.comparing.is_empty() {
        return Err(refuse("cannot ask `Unlike`"));
    }
    let (cut, chosen) = barrel.verticals.split_at(fixed);
    let is_for_the_bell = |stud: Stud| matches!(stud, Stud::Ring | Stud::Lever(..));
    let studs = |vertical: &Vertical| -> Vec<Stud> {
        vertical.studs.iter().map(|&row| linkage.orders[barrel.rows[row].order].stud).collect()
    };
    let cannot_be_cut = |stud: Stud| is_for_the_bell(stud) || matches!(stud, Stud::Read(_) | Stud::Retain);
    if let Some(vertical) = cut.iter().find(|vertical| studs(vertical).into_iter().any(cannot_be_cut)) {
        return Err(refuse(&format!("cannot ring, read or set a lever at `{}`, in its fixed order", vertical.label)));
    }
    let is_apart =
        |vertical: &&Vertical| !studs(vertical).into_iter().all(is_for_the_bell) || leads_to(vertical) != ["done"];
    if let Some(vertical) = chosen.iter().find(is_apart) {
        let label = &vertical.label;
        return Err(refuse(&format!("can only ring and set levers at `{label}`, and must then be `done`")));
    }
    let last = leads_to(&cut[fixed - 1]);
    let is_chosen = |label: &&str| chosen.iter().any(|vertical| vertical.label == *label);
    if last.last() != Some(&"done") || !last[..last.len() - 1].iter().all(is_chosen) {
        return Err(refuse("must end its fixed order with `Go(\"done\")`, and cannot go back into it"));
    }
    Ok(Some(fixed))
}
