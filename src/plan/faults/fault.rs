//! Parts taken out on purpose.

use std::fmt;
use std::str::FromStr;

use super::control_fault::{ControlFault, ControlKind};
use crate::input::Problem;
use crate::plan::{CarriagePart, NamedPiece, Plan, Role};

/// A part that is missing or stuck, written as on the command line: `warning:3`, `wire:tail:2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The warning lever of a cage is out: of the named axis's carriage, or of every one.
    Warning(Option<String>, usize),
    /// The movable wire of a cage is out.
    Wire(Option<String>, usize),
    /// The named lever is never up.
    Lever(String),
    /// A stud is out: its vertical's label, and its own name, such as `gear tail`.
    Stud(String, String),
    /// The locks of the named axis or column never withdraw.
    Stuck(String),
    /// Every lock is out.
    Locks,
    /// A part of the control gear is out, named as on the command line: `rod:add tail`, `cam:lift`.
    Control(String),
    /// Any moving part is out, by the name that the window gives it: `fixed wire of tail, cage 1`.
    Part(String),
}

impl Fault {
    /// The fault that takes a part out, if it comes out by itself.
    pub(crate) fn of(role: Role, cage: usize, plan: &Plan) -> Option<Self> {
        if role.has_a_fault_that_only_idles(plan) {
            return Some(Self::Part(NamedPiece { member: None, role, cage: None }.name(plan)));
        }
        Self::idling(role, cage, plan)
    }

    /// The shortest fault by which a part does nothing.
    pub(crate) fn idling(role: Role, cage: usize, plan: &Plan) -> Option<Self> {
        let axis = || plan.stack_of(role).map(|axis| plan.floor.stacks[axis].name.clone());
        match role {
            Role::Carriage(_, CarriagePart::Warning) => Some(Self::Warning(axis(), cage)),
            Role::Carriage(_, CarriagePart::MovableWire) => Some(Self::Wire(axis(), cage)),
            Role::Lever(lever) => Some(Self::Lever(plan.levers[lever].name.clone())),
            Role::ReducingSector(sector) if plan.linkage.is_one_of_two(sector) => Some(Self::Part(role.noun(plan))),
            _ => ControlFault::of(role, cage, plan).map(|fault| Self::Control(fault.to_string())).or_else(|| {
                let cage = (role.cages(plan).len() > 1 && !matches!(role, Role::Lock(_))).then_some(cage);
                let name = NamedPiece { member: None, role, cage }.name(plan);
                NamedPiece::find(&name, plan).is_ok().then_some(Self::Part(name))
            }),
        }
    }
}

impl FromStr for Fault {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let parts: Vec<&str> = text.split(':').map(str::trim).collect();
        let in_cage = |kind: &str, axis: Option<&str>, cage: &str| {
            let make = if kind == "wire" { Self::Wire } else { Self::Warning };
            Some(make(axis.map(Into::into), cage.parse().ok()?))
        };
        let fault = match parts[..] {
            [kind @ ("warning" | "wire"), cage] => in_cage(kind, None, cage),
            [kind @ ("warning" | "wire"), axis, cage] => in_cage(kind, Some(axis), cage),
            ["lever", name] => Some(Self::Lever(name.into())),
            // A vertical's label may have a colon of its own.
            ["stud", _, _, ..] => {
                let parts = text.split_once(':').and_then(|(_, rest)| rest.rsplit_once(':'));
                parts.map(|(vertical, name)| Self::Stud(vertical.trim().into(), name.trim().into()))
            }
            ["stuck", axis] => Some(Self::Stuck(axis.into())),
            ["locks"] => Some(Self::Locks),
            ["part", _, ..] => text.split_once(':').map(|(_, name)| Self::Part(plain_name(name))),
            [kind, _, ..] if ControlKind::named(kind).is_some() => Some(Self::Control(text.trim().into())),
            _ => None,
        };
        fault.ok_or_else(|| {
            Problem::usage(format!(
                "`{text}` is not a fault: write part:NAME, warning:N, wire:N, lever:NAME, stud:VERTICAL:STUD, stuck:AXIS, locks, {}",
                ControlKind::ALL.map(ControlKind::form).join(", ")
            ))
        })
    }
}

/// A name as it may be typed, with straight quotes and any spaces, in the form that the window shows.
fn plain_name(typed: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    let curled: String = typed.chars().map(|own| if own == '"' { quotes.next().unwrap_or(own) } else { own }).collect();
    curled.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let of = |axis: &Option<String>| axis.as_ref().map(|axis| format!("{axis}:")).unwrap_or_default();
        match self {
            Self::Warning(axis, cage) => write!(out, "warning:{}{cage}", of(axis)),
            Self::Wire(axis, cage) => write!(out, "wire:{}{cage}", of(axis)),
            Self::Lever(name) => write!(out, "lever:{name}"),
            Self::Stud(vertical, name) => write!(out, "stud:{vertical}:{name}"),
            Self::Stuck(axis) => write!(out, "stuck:{axis}"),
            Self::Locks => write!(out, "locks"),
            Self::Control(name) => write!(out, "{name}"),
            Self::Part(name) => write!(out, "part:{name}"),
        }
    }
}
