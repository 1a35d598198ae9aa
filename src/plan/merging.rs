//! Reading a plan's file by the rules of its version, and laying it over the plan that it is `like`.

use super::file::{AxisFile, BridgeFile, BridgeKind, FeelerFile, PlanFile, TurnFile, VERSION};
use super::laying_out::error::PlanError;
use crate::input::{AssetKind, Problem, Source, ron_file};

impl PlanFile {
    /// The file, laid over any plan that it is `like`.
    pub fn read_merged(source: &Source) -> Result<Self, Problem> {
        let file = ron_file::parse(source, VERSION, |file: &Self| file.version)?;
        if let Some(field) = file.newer_field().filter(|_| file.version == 1) {
            return Err(PlanError::new(format!("`{field}` needs `version: 2`")).under(field).locate(source));
        }
        let Some(like) = &file.like else {
            let needs_a_base = PlanError::new("`without` needs a plan to be `like`").under("without");
            return if file.without.is_empty() { Ok(file) } else { Err(needs_a_base.locate(source)) };
        };
        let unknown = || PlanError::unknown("built-in plan", like, AssetKind::Plans.names().into_iter());
        // A plan of version 1 gives its places on the floor that its base had then.
        let as_it_was = AssetKind::FirstPlans.get(like).filter(|_| file.version == 1);
        let base = as_it_was.or(AssetKind::Plans.get(like)).ok_or_else(|| unknown().under("like").locate(source))?;
        let base = Self::read_merged(&base)?;
        let axes = || base.axes.iter().map(|axis| axis.name.as_str());
        if let Some(name) = file.without.iter().find(|name| axes().all(|axis| axis != *name)) {
            return Err(PlanError::unknown("axis", name, axes()).under("without").locate(source));
        }
        Ok(file.over(base))
    }

    /// The first field that it uses which version 1 does not have.
    fn newer_field(&self) -> Option<&'static str> {
        let any_axis = |uses: fn(&AxisFile) -> bool| self.axes.iter().any(uses);
        let any_bridge = |uses: fn(&BridgeFile) -> bool| self.bridges.iter().any(uses);
        let verticals = || self.barrels.iter().flat_map(|barrel| &barrel.verticals);
        let mut turns = verticals().flat_map(|vertical| &vertical.then).chain(self.choices.values().flatten());
        let fields = [
            ("cage", self.cage.is_some()),
            ("frame", self.frame.is_some()),
            ("direct", self.barrels.iter().any(|barrel| barrel.direct)),
            ("on_the_bed", self.barrels.iter().any(|barrel| barrel.on_the_bed)),
            ("working", self.barrels.iter().any(|barrel| barrel.working.is_some())),
            ("views", !self.views.is_empty()),
            ("without", !self.without.is_empty()),
            ("origins", !self.origins.is_empty()),
            ("groups", !self.groups.is_empty()),
            ("width", self.store.as_ref().is_some_and(|store| store.width.is_some())),
            ("arms", self.furniture.as_ref().is_some_and(|furniture| furniture.arms.is_some())),
            ("wheel", any_axis(|axis| axis.wheel.is_some())),
            ("spare", any_axis(|axis| axis.spare)),
            ("two_sets", any_axis(|axis| axis.two_sets)),
            ("endless", any_axis(|axis| axis.endless)),
            ("counters", any_axis(|axis| !axis.counters.is_empty())),
            ("toward", any_bridge(|bridge| bridge.toward.is_some())),
            ("cages", any_bridge(|bridge| bridge.cages.is_some())),
            ("second", any_bridge(|bridge| bridge.second.is_some())),
            ("spiral", any_bridge(|bridge| bridge.spiral.is_some())),
            ("Ring", any_bridge(|bridge| bridge.kind == BridgeKind::Ring)),
            ("Shows", turns.any(TurnFile::asks_any_cage)),
        ];
        fields.into_iter().find(|(_, is_used)| *is_used).map(|(field, _)| field)
    }

    /// Fills in from `base`. A part replaces the base's part of the same name.
    fn over(self, mut base: Self) -> Self {
        fn merge<T>(mut base: Vec<T>, own: Vec<T>, name: fn(&T) -> &str) -> Vec<T> {
            for part in own {
                match base.iter().position(|other| name(other) == name(&part)) {
                    Some(index) => base[index] = part,
                    None => base.push(part),
                }
            }
            base
        }
        base.axes.retain(|axis| !self.without.contains(&axis.name));
        base.bridges.retain(|bridge| !self.without.contains(&bridge.from) && !self.without.contains(&bridge.to));
        base.groups.extend(self.groups);
        base.views.extend(self.views);
        base.calls.extend(self.calls);
        base.choices.extend(self.choices);
        Self {
            figures: self.figures.or(base.figures),
            carriage: self.carriage.or(base.carriage),
            timing: self.timing.or(base.timing),
            store: self.store.or(base.store),
            furniture: self.furniture.or(base.furniture),
            cage: self.cage.or(base.cage),
            frame: self.frame.or(base.frame),
            differences: self.differences.or(base.differences),
            axes: merge(base.axes, self.axes, |axis| &axis.name),
            bridges: merge(base.bridges, self.bridges, |bridge| &bridge.name),
            levers: merge(base.levers, self.levers, |lever| &lever.name),
            barrels: merge(base.barrels, self.barrels, |barrel| &barrel.name),
            groups: base.groups,
            origins: [self.origins, base.origins].concat(),
            views: base.views,
            calls: base.calls,
            choices: base.choices,
            ..self
        }
    }
}

impl FeelerFile {
    fn asks_any_cage(&self) -> bool {
        match self {
            Self::Not(inner) => inner.asks_any_cage(),
            _ => matches!(self, Self::Shows(..)),
        }
    }
}

impl TurnFile {
    fn asks_any_cage(&self) -> bool {
        matches!(self, Self::If(feelers, _) if feelers.iter().any(FeelerFile::asks_any_cage))
    }
}
