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
    /// Those that the window tells from their like by more than a cage, such as one needle of a reader.
    in_a_row: BTreeMap<String, BodyId>,
}

/// One copy of a part that a search has found, with its name.
pub struct FoundPart {
    pub name: String,
    pub part: NamedPart,
    pub copy: usize,
}

impl PartNames {
    pub fn of(plan: &Plan, model: &Model) -> Self {
        let mut names = Self { parts: BTreeMap::new(), assemblies: BTreeMap::new(), in_a_row: BTreeMap::new() };
        for body in model.bodies.iter() {
            let part = |portion| NamedPart { body: body.id, portion };
            names.parts.entry(body.noun(plan)).or_default().push(part(Portion::Whole));
            if body.cages.is_none() && body.role.is_in_a_row() {
                names.in_a_row.entry(body.name(plan, 0)).or_insert(body.id);
            }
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

    /// The parts that have every one of these words in their names, the likeliest first. The words may end with a cage.
    pub fn search(&self, words: &str, model: &Model) -> Vec<FoundPart> {
        let whole = words.trim().trim_end_matches('.').to_lowercase();
        if let Some((name, &body)) = self.in_a_row.iter().find(|(name, _)| name.to_lowercase() == whole) {
            let part = NamedPart { body, portion: Portion::Whole };
            return vec![FoundPart { name: name.clone(), part, copy: 0 }];
        }
        let (words, cage) = without_cage(&whole);
        let has_all = |name: &&str| words.split_whitespace().all(|word| name.to_lowercase().contains(word));
        let mut names: Vec<&str> = self.of_parts().filter(has_all).collect();
        names.sort_by_cached_key(|name| unlikeliness(&name.to_lowercase(), words));
        let found = |name: &str| {
            let Some(cage) = cage else {
                // Of the parts that share a noun, one that stands in no cage has it for its whole name.
                let in_a_cage = |part: &&NamedPart| model.bodies[part.body].cages.is_some();
                let part = *self.part(name).iter().min_by_key(in_a_cage)?;
                return Some(FoundPart { name: name.into(), part, copy: model.bodies[part.body].copies().start });
            };
            let in_cage = |part: &NamedPart| Some((*part, model.bodies[part.body].copy_numbered(cage)?));
            let (part, copy) = self.part(name).iter().find_map(in_cage)?;
            Some(FoundPart { name: format!("{name}, cage {cage}"), part, copy })
        };
        names.into_iter().filter_map(found).collect()
    }
}

/// With or without the comma.
fn without_cage(words: &str) -> (&str, Option<usize>) {
    let split = words.rsplit_once("cage").and_then(|(name, cage)| Some((name, cage.trim().parse().ok()?)));
    split.map_or((words, None), |(name, cage)| (name.trim_end_matches([' ', ',']), Some(cage)))
}

/// An axis's name means its wheels before all else, and `v3` is likelier to mean V3 than V30.
fn unlikeliness(name: &str, words: &str) -> ([bool; 4], usize) {
    let is_meant = name == words || name.strip_prefix("wheel of ") == Some(words);
    let has_whole_words = words.split_whitespace().all(|word| name.split_whitespace().any(|own| own == word));
    ([!is_meant, name.contains(" for "), !has_whole_words, !name.starts_with(words)], name.len())
}
