//! Every name by which some of the metal can be asked for.

use std::collections::BTreeMap;

use crate::geometry::{BodyId, Model};
use crate::plan::{Member, Plan};
use crate::view::filter::Portion;

/// A body, or some pieces of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedPart {
    pub body: BodyId,
    pub portion: Portion,
}

pub struct PartNames {
    parts: BTreeMap<String, Vec<NamedPart>>,
    assemblies: BTreeMap<String, Vec<NamedPart>>,
}

impl PartNames {
    pub fn of(plan: &Plan, model: &Model) -> Self {
        let mut names = Self { parts: BTreeMap::new(), assemblies: BTreeMap::new() };
        for body in model.bodies.iter() {
            let part = |portion| NamedPart { body: body.id, portion };
            names.parts.entry(body.noun(plan)).or_default().push(part(Portion::Whole));
            // A wheel's figure is on its dial, if it has one, so a scene that shows the wheel shows both.
            if body.member == Some(Member::Dial) {
                names.parts.entry(body.role.noun(plan)).or_default().push(part(Portion::Whole));
            }
            let mut features: Vec<_> =
                model.shapes[body.shape].pieces.iter().filter_map(|piece| piece.feature).collect();
            features.sort_unstable();
            features.dedup();
            for feature in features {
                names.parts.entry(body.noun_of(plan, feature)).or_default().push(part(Portion::Feature(feature)));
            }
            for assembly in body.assemblies(plan) {
                names.assemblies.entry(assembly.name(plan).into()).or_default().push(part(Portion::Whole));
            }
        }
        names
    }

    pub fn part(&self, name: &str) -> &[NamedPart] {
        self.parts.get(name).map_or(&[], Vec::as_slice)
    }

    /// The parts of that name, or else all that is in the assembly.
    pub fn part_or_assembly(&self, name: &str) -> &[NamedPart] {
        self.parts.get(name).or(self.assemblies.get(name)).map_or(&[], Vec::as_slice)
    }

    pub fn of_parts(&self) -> impl Iterator<Item = &str> {
        self.parts.keys().map(String::as_str)
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.of_parts().chain(self.assemblies.keys().map(String::as_str))
    }

    /// The names of parts that have every one of these words in them, the likeliest first.
    pub fn search(&self, words: &str) -> Vec<&str> {
        let words = words.trim().to_lowercase();
        let has_all = |name: &&str| words.split_whitespace().all(|word| name.to_lowercase().contains(word));
        let mut found: Vec<&str> = self.of_parts().filter(has_all).collect();
        found.sort_by_key(|name| (name.contains(" for "), !name.to_lowercase().starts_with(&words), name.len()));
        found
    }
}
