//! A plain sentence for what the engine is doing in one tick.

use crate::mechanism::snapshot::Snapshot;
use crate::mechanism::{CageState, Inspect};
use crate::plan::barrels::Stud;
use crate::plan::drive::Stroke;
use crate::plan::{CarriageKind, Plan, Sense};

fn count(number: usize, one: &str, many: &str) -> String {
    if number == 1 { format!("one {one}") } else { format!("{number} {many}") }
}

/// What this cycle is for.
pub fn purpose<'a>(plan: &'a Plan, now: &Snapshot) -> Option<&'a str> {
    now.vertical().filter(|_| !now.is_between_cycles()).map(|place| plan.vertical(place).does.as_str())
}

pub fn sentence(plan: &Plan, now: &Snapshot) -> String {
    if let Some(outcome) = now.status().outcome.as_ref().filter(|outcome| !outcome.is_done()) {
        return format!("The engine has stopped: {outcome}.");
    }
    let cages = || now.orders().carriages.iter().flat_map(|&(carriage, _)| now.cages(carriage));
    let so = |test: fn(&CageState) -> bool| cages().filter(test).count();
    let warned = so(|cage| cage.warned);
    let in_gear = so(|cage| cage.sector.in_gear);
    let subtracting = now.orders().carriages.first().is_some_and(|&(_, sense)| sense == Sense::Back);
    let (notch, passing, carry) = if subtracting { (0, "0 to 9", "borrow") } else { (9, "9 to 0", "carry") };
    let anticipating = plan.carriage == CarriageKind::Anticipating;
    match now.status().stroke {
        _ if now.status().tick == 0 => "The engine stands ready.".into(),
        _ if now.status().outcome.is_some() => "The last card has been read.".into(),
        Stroke::Advance if now.is_held() => "The chains wind on to the card that the jump leads to.".into(),
        Stroke::Advance => "All is locked, and ready for the next cycle.".into(),
        _ if now.vertical().is_none() => "This card needs no barrel, so the mill rests.".into(),
        Stroke::Order => "The barrel presses a row of studs against the levers.".into(),
        Stroke::Gear if now.orders().caught.iter().any(|(_, stud)| matches!(stud, Stud::Gear(..))) => {
            "Pinions rise into gear.".into()
        }
        Stroke::Gear => "No pinions are wanted in this cycle.".into(),
        Stroke::Unlock => "The locks withdraw from the wheels that are to move.".into(),
        Stroke::Turn(finger) if now.trains().count_moving() == 0 => {
            format!("The fingers pass {finger}, and have met no wheel yet.")
        }
        Stroke::Turn(_) if warned > 0 => {
            format!(
                "The wheels turn. Passing from {passing} has set {}.",
                count(warned, "warning lever", "warning levers")
            )
        }
        Stroke::Turn(_) => {
            "Every wheel that a finger has met turns one tooth, and so does all that is in gear with it.".into()
        }
        Stroke::Free if anticipating => match so(|cage| cage.in_line) {
            0 => format!("No wheel shows {notch}, so no movable wire falls into line."),
            wires => format!(
                "Wherever a wheel shows {notch} a wire falls into line: {} in all.",
                count(wires, "wire", "wires")
            ),
        },
        Stroke::Free => "The pinions sink, leaving each wheel free to be carried.".into(),
        Stroke::Lift | Stroke::Carry if warned == 0 => format!("No lever is set, so there is nothing to {carry}."),
        Stroke::Lift if anticipating => {
            format!("One lift passes up the wires, and puts {} in gear.", count(in_gear, "sector", "sectors"))
        }
        Stroke::Lift => format!(
            "Each warning lifts the sector just above it: {} in gear.",
            count(in_gear, "sector is", "sectors are")
        ),
        Stroke::Carry if anticipating && in_gear > 1 => {
            format!("All {in_gear} sectors move their wheels in this one tick.")
        }
        Stroke::Carry if anticipating => format!("The {carry} is made."),
        Stroke::Carry => sweep(now, passing),
        Stroke::Lower => "The wires and sectors sink.".into(),
        Stroke::Reset => "The warning levers are put back.".into(),
        Stroke::Lock => "The locks enter, and hold every wheel true.".into(),
        Stroke::Ungear => "Everything goes out of gear.".into(),
        Stroke::Dwell => "The cams dwell.".into(),
    }
}

fn sweep(now: &Snapshot, passing: &str) -> String {
    let carriage = now.orders().carriages[0].0;
    let cage = now.cages_swept(carriage);
    match now.cages(carriage).get(cage) {
        Some(parts) if parts.sector.advanced.is_some() && parts.warned => {
            format!("The arm moves the wheel of cage {cage}. It passes from {passing}, and warns in its turn.")
        }
        Some(parts) if parts.sector.advanced.is_some() => format!("The arm moves the wheel of cage {cage}."),
        Some(_) => format!("The arm of cage {cage} finds nothing to move."),
        None => "The arms have passed the top cage.".into(),
    }
}
