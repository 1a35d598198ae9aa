//! Whose each part is: Babbage's, inferred from what he left, or ours.

use crate::plan::file::{Attribution, Provenance};
use crate::plan::laying_out::error::PlanError;
use crate::plan::{Assembly, Member, Plan, Role};

impl Provenance {
    pub const ALL: [Self; 3] = [Self::His, Self::Inferred, Self::Ours];

    pub fn in_words(self) -> &'static str {
        match self {
            Self::His => "Babbage's",
            Self::Inferred => "Inferred",
            Self::Ours => "Ours",
        }
    }
}

/// It stands for the pinions of every bridge that is not named by itself.
const ANY_PINIONS: &str = "pinions";
/// The kinds of part that stand with an axis or a bridge.
const KINDS: [&str; 19] = [
    ANY_PINIONS,
    "shaft",
    "fingers",
    "lock",
    "index",
    "pawl",
    "name plate",
    "spiral",
    "detent",
    "sector",
    "warning lever",
    "lifting post",
    "movable wire",
    "fixed wire",
    "carry sector",
    "spiral arm",
    "run-up lever",
    "carriage post",
    "carry link",
];

/// The word for all the parts that are like one, wherever they are: `lock`, `warning lever`, `shelf`.
fn kind_of(plan: &Plan, role: Role, member: Option<Member>) -> String {
    if let Some(member) = member {
        return member.noun().into();
    }
    let noun = role.noun(plan);
    noun.split_once(" of ").map_or(&*noun, |(kind, _)| kind).into()
}

impl Plan {
    fn said_of(&self, name: &str) -> Option<&Attribution> {
        self.origins.iter().find(|attribution| attribution.parts.iter().any(|part| part == name))
    }

    /// What is said of the narrowest of a part's assemblies, or of its kind if that is less certain. A part of which
    /// nothing is said counts as ours.
    pub fn attribution(&self, role: Role, member: Option<Member>, widest_first: &[Assembly]) -> Option<&Attribution> {
        let of_assembly = |assembly: &Assembly| match *assembly {
            Assembly::Stack(stack) if self.floor.bridge_of(stack).is_some() => {
                self.said_of(assembly.name(self)).or(self.said_of(ANY_PINIONS))
            }
            Assembly::Stack(stack) => self.said_of(&self.floor.stacks[self.floor.axis_of(stack)].name),
            // It is another name for one axis.
            Assembly::Carriage => None,
            _ => self.said_of(assembly.name(self)),
        };
        let of_place = widest_first.iter().rev().find_map(of_assembly)?;
        let of_kind = self.said_of(&kind_of(self, role, member));
        Some(of_kind.filter(|of_kind| of_kind.origin >= of_place.origin).unwrap_or(of_place))
    }

    /// Refuses a name that no part would answer to.
    pub(in crate::plan) fn check_origins(&self) -> Result<(), PlanError> {
        let assemblies = Assembly::GENERAL.iter().map(|assembly| assembly.name(self));
        let own =
            self.barrels.iter().map(|barrel| &*barrel.name).chain(self.floor.stacks.iter().map(|stack| &*stack.name));
        let known = KINDS.into_iter().chain(Member::ALL.map(Member::noun)).chain(assemblies).chain(own);
        let mut named = self.origins.iter().flat_map(|attribution| &attribution.parts);
        match named.find(|name| !known.clone().any(|known| known == *name)) {
            Some(name) => Err(PlanError::unknown("assembly or kind of part", name, known).under("origins")),
            None => Ok(()),
        }
    }
}
