//! Fitting parts. Whatever is fitted here can be taken out by a fault, drawn, and saved in a snapshot.

use std::any::{Any, TypeId};
use std::ops::Range;

use bevy::ecs::component::Mutable;
use bevy::ecs::prelude::*;
use bevy::platform::collections::HashMap;

use super::parts::Part;
use crate::plan::{JointAxis, Machine, Role};

/// A copy of all the parts of one kind, or of one resource.
pub trait Saved: Any + Send + Sync {
    fn restore(&self, world: &mut World);
    fn is_like(&self, other: &dyn Saved) -> bool;
    fn is_parts(&self) -> bool;
    fn bytes(&self) -> usize;
    fn part(&self, row: usize) -> &dyn AnyPart;
}

pub trait AnyPart {
    fn travel(&self, joint_axis: JointAxis) -> f64;
    fn state(&self) -> Option<&'static str>;
    fn is_out(&self) -> bool;
}

impl<C: Part> AnyPart for C {
    fn travel(&self, joint_axis: JointAxis) -> f64 {
        Part::travel(self, joint_axis)
    }

    fn state(&self) -> Option<&'static str> {
        Part::state(self)
    }

    fn is_out(&self) -> bool {
        Part::is_out(self)
    }
}

impl<C: Part> Saved for Vec<C> {
    fn restore(&self, world: &mut World) {
        change(world, |parts| parts.copy_from_slice(self));
    }

    fn is_like(&self, other: &dyn Saved) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn is_parts(&self) -> bool {
        true
    }

    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }

    fn part(&self, row: usize) -> &dyn AnyPart {
        &self[row]
    }
}

pub struct SavedResource<R>(pub R);

impl<R: Resource + Clone + PartialEq> Saved for SavedResource<R> {
    fn restore(&self, world: &mut World) {
        world.insert_resource(self.0.clone());
    }

    fn is_like(&self, other: &dyn Saved) -> bool {
        (other as &dyn Any).downcast_ref().is_some_and(|other: &Self| other.0 == self.0)
    }

    fn is_parts(&self) -> bool {
        false
    }

    /// With an allowance for its lists.
    fn bytes(&self) -> usize {
        size_of::<R>() + 512
    }

    fn part(&self, _: usize) -> &dyn AnyPart {
        unreachable!("no role is played by a resource")
    }
}

#[derive(Resource)]
struct PartQuery<C: Component>(QueryState<&'static C>);

/// The parts of one kind, from outside a system.
pub fn parts<C: Part>(world: &World) -> &[C] {
    let query = world.resource::<PartQuery<C>>().0.query_manual(world);
    query.contiguous_iter_inner().expect("parts are kept in tables").next().unwrap_or_default()
}

pub fn change<C: Component<Mutability = Mutable>>(world: &mut World, change: impl FnOnce(&mut [C])) {
    let mut query = world.query::<&mut C>();
    let mut table = query.contiguous_iter_mut(world).expect("parts are kept in tables").next();
    change(table.as_deref_mut().unwrap_or_default());
}

/// Where the parts that play one role are.
#[derive(Clone, Debug)]
pub struct Mounting {
    pub role: Role,
    pub kind: usize,
    pub rows: Range<usize>,
    /// The cage of the first, unless there is one part for all cages.
    pub lowest: Option<usize>,
}

struct Kind {
    id: TypeId,
    save: fn(&World) -> Box<dyn Saved>,
}

/// Every kind of part and state that an engine has, and the role of every part.
#[derive(Default)]
pub struct Register {
    kinds: Vec<Kind>,
    mountings: HashMap<Role, Vec<Mounting>>,
    /// As they were fitted.
    roles: Vec<Role>,
}

impl Register {
    pub fn save(&self, world: &World) -> Vec<Box<dyn Saved>> {
        self.kinds.iter().map(|kind| (kind.save)(world)).collect()
    }

    /// The kind and the row of each component of a part. What never moves has none.
    pub fn find(&self, role: Role, cage: usize) -> impl Iterator<Item = (usize, usize)> {
        self.mountings.get(&role).into_iter().flatten().map(move |mounting| {
            let row = mounting.rows.start + mounting.lowest.map_or(0, |lowest| cage - lowest);
            assert!(mounting.rows.contains(&row), "{:?} has no cage {cage}", mounting.role);
            (mounting.kind, row)
        })
    }

    /// The first component of each role, in the order of fitting.
    pub fn in_order(&self) -> impl Iterator<Item = &Mounting> {
        self.roles.iter().map(|role| &self.mountings[role][0])
    }

    /// The places of a role's parts among those of their kind.
    pub fn rows(&self, role: Role) -> Range<usize> {
        self.mountings[&role][0].rows.clone()
    }
}

type FinishKind = fn(&mut World, &[Entity]);

/// Lets [`parts`] find a kind, once all of it has been fitted.
fn keep_query<C: Part>(world: &mut World, entities: &[Entity]) {
    let in_order = world.query_filtered::<Entity, With<C>>().iter(world).eq(entities.iter().copied());
    let query = PartQuery::<C>(world.query());
    world.insert_resource(query);
    assert!(in_order && parts::<C>(world).len() == entities.len(), "the parts of a kind must share a table");
}

pub struct Workbench<'a> {
    pub machine: &'a Machine,
    pub world: World,
    register: Register,
    /// For each kind: its entities so far, and what is to be done once they are all there.
    fitted: Vec<(Vec<Entity>, FinishKind)>,
}

impl<'a> Workbench<'a> {
    pub fn new(machine: &'a Machine) -> Self {
        Self { machine, world: World::new(), register: Register::default(), fitted: Vec::new() }
    }

    /// Makes room for a kind of part, of which this engine may have none.
    pub fn kind<C: Part>(&mut self) -> usize {
        if let Some(known) = self.register.kinds.iter().position(|kind| kind.id == TypeId::of::<C>()) {
            return known;
        }
        let save = |world: &World| Box::new(parts::<C>(world).to_vec()) as Box<dyn Saved>;
        self.register.kinds.push(Kind { id: TypeId::of::<C>(), save });
        self.fitted.push((Vec::new(), keep_query::<C>));
        self.fitted.len() - 1
    }

    /// State that is not a part's own, such as a list of the parts in motion.
    pub fn keep<R: Resource + Clone + PartialEq>(&mut self, state: R) {
        self.world.insert_resource(state);
        let save = |world: &World| Box::new(SavedResource(world.resource::<R>().clone())) as Box<dyn Saved>;
        self.register.kinds.push(Kind { id: TypeId::of::<R>(), save });
        self.fitted.push((Vec::new(), |_, _| {}));
    }

    fn mount<C: Part>(&mut self, role: Role, lowest: Option<usize>, entities: &[Entity]) {
        let kind = self.kind::<C>();
        let all = &mut self.fitted[kind].0;
        let rows = all.len()..all.len() + entities.len();
        all.extend(entities);
        let mountings = self.register.mountings.entry(role).or_default();
        if mountings.is_empty() {
            self.register.roles.push(role);
        }
        mountings.push(Mounting { role, kind, rows, lowest });
    }

    fn as_supplied<C: Part>(&self, role: Role, cage: usize, mut part: C) -> C {
        if self.machine.missing.is_idle(role, cage) {
            part.take_out();
        }
        part
    }

    pub fn fit<C: Part>(&mut self, role: Role, part: C) -> Entity {
        self.fit_with(role, part, ())
    }

    pub fn fit_with<C: Part>(&mut self, role: Role, part: C, also: impl Bundle) -> Entity {
        let entity = self.world.spawn((self.as_supplied(role, 0, part), also)).id();
        self.mount::<C>(role, None, &[entity]);
        entity
    }

    /// One part at rest for each of some roles.
    pub fn fit_each<C: Part + Default>(&mut self, roles: impl IntoIterator<Item = Role>) {
        self.kind::<C>();
        for role in roles {
            self.fit(role, C::default());
        }
    }

    /// One part at rest in each cage.
    pub fn fit_in_cages<C: Part + Default>(&mut self, role: Role, cages: Range<usize>) -> Vec<Entity> {
        self.fit_in_cages_with::<C, ()>(role, cages, ())
    }

    pub fn fit_in_cages_with<C: Part + Default, B>(&mut self, role: Role, cages: Range<usize>, also: B) -> Vec<Entity>
    where
        B: Bundle<Effect: bevy::ecs::bundle::NoBundleEffect> + Clone,
    {
        let each = cages.clone().map(|cage| (self.as_supplied(role, cage, C::default()), also.clone()));
        let entities: Vec<Entity> = self.world.spawn_batch(each.collect::<Vec<_>>()).collect();
        self.mount::<C>(role, Some(cages.start), &entities);
        entities
    }

    /// Registers a second component that came with the parts just fitted.
    pub fn also_has<C: Part>(&mut self, role: Role, lowest: usize, entities: &[Entity]) {
        self.mount::<C>(role, Some(lowest), entities);
    }

    pub fn finish(mut self) -> (World, Register) {
        for (entities, finish) in &self.fitted {
            finish(&mut self.world, entities);
        }
        (self.world, self.register)
    }
}
