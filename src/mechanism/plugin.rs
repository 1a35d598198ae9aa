//! The mechanism in somebody else's Bevy app.

use std::sync::Arc;

use bevy::app::prelude::*;
use bevy::ecs::prelude::*;
use bevy::math::Vec3;
use bevy::transform::components::Transform;

use super::calculating::wheels::{Axis, Gear};
use super::engine::Engine;
use super::event::{Event, Outcome};
use super::inspect::Inspect;
use super::parts::Part;
use super::snapshot::Snapshot;
use crate::deck::Deck;
use crate::geometry::{BodyId, Model};
use crate::plan::Machine;
use crate::plan::dimensions::INCH;

/// Turns an engine in `Update`, and keeps entities in the app's own world in step with its parts.
///
/// Query [`Axis`] with `Name` and `Children`, and [`Gear`], to see the wheels. To draw the whole machine,
/// ask for [`with_poses`](Self::with_poses). [`MechanismControl`] pauses it.
pub struct MechanismPlugin {
    machine: Machine,
    deck: Arc<Deck>,
    ticks_an_update: u32,
    has_poses: bool,
}

impl MechanismPlugin {
    /// An engine that turns one tick in each update.
    pub fn new(machine: Machine, deck: Deck) -> Self {
        Self { machine, deck: Arc::new(deck), ticks_an_update: 1, has_poses: false }
    }

    /// Turns this many ticks in each update instead.
    pub fn ticks_an_update(self, ticks_an_update: u32) -> Self {
        Self { ticks_an_update, ..self }
    }

    /// Also spawns an [`EnginePart`] for every rigid part. A column of 50 figures has about 250, so ask
    /// for no more columns than you need.
    pub fn with_poses(self) -> Self {
        Self { has_poses: true, ..self }
    }
}

/// The plugin's systems. Those that run after it in `Update` see this update's ticks.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MechanismSystems;

/// The host's hand on the crank.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MechanismControl {
    /// While this is set, no part moves.
    pub paused: bool,
    /// How many ticks are turned in each update.
    pub ticks_an_update: u32,
}

/// A rigid part. It has a `Name`, such as `wheel of V3, cage 0`, and a `Transform` in metres with y upward.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnginePart {
    /// The lowest corner of the box round it, in its own frame.
    pub low: Vec3,
    /// The highest corner.
    pub high: Vec3,
}

/// Text that the printer has put on its paper.
#[derive(Message, Clone, Debug, PartialEq, Eq)]
pub struct Printed(pub String);

/// The bell has been struck once.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub struct BellRang;

/// What has happened at the plotter.
#[derive(Message, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Plotted {
    /// A straight line, on paper that runs from −1 to 1 each way.
    Line {
        /// Where the pen was.
        from: [f64; 2],
        /// Where it is now.
        to: [f64; 2],
    },
    /// The attendant has put in a fresh sheet.
    NewPaper,
    /// He has put in a pen of this colour, as the deck names it.
    NewInk(String),
}

/// Sent once, when the run is over.
#[derive(Message, Clone, Debug, PartialEq, Eq)]
pub struct Stopped(pub Outcome);

#[derive(Resource)]
struct Hosted(Engine);

/// The host's entity for each part of one kind, with what it was last told.
#[derive(Resource)]
struct Mirrored<C: Part>(Vec<(Entity, C)>);

/// The host's entities for the bodies that can move, each with its body and cage.
#[derive(Resource)]
struct Posed {
    model: Model,
    moving: Vec<(Entity, BodyId, usize)>,
}

impl Plugin for MechanismPlugin {
    fn build(&self, app: &mut App) {
        let engine = Engine::new(&self.machine, self.deck.clone());
        spawn_axes(app.world_mut(), &engine);
        if self.has_poses {
            spawn_bodies(app.world_mut(), &self.machine, &engine.snapshot());
        }
        app.insert_resource(MechanismControl { paused: false, ticks_an_update: self.ticks_an_update });
        app.insert_resource(Hosted(engine));
        app.add_message::<Printed>().add_message::<BellRang>().add_message::<Plotted>().add_message::<Stopped>();
        let follow = (mirror::<Axis>, mirror::<Gear>, pose.run_if(resource_exists::<Posed>), announce_the_end);
        app.add_systems(Update, (turn, follow.run_if(resource_changed::<Hosted>)).chain().in_set(MechanismSystems));
    }
}

fn spawn_axes(world: &mut World, engine: &Engine) {
    let mut axes = Vec::new();
    let mut gears = Vec::new();
    for (stack, &axis) in engine.plan().floor.stacks.iter().zip(engine.all::<Axis>()) {
        let parent = world.spawn((axis, Name::new(stack.name.clone()))).id();
        let own = &engine.all::<Gear>()[gears.len()..][..stack.cages.len()];
        gears.extend(world.spawn_batch(own.iter().map(|&gear| (gear, ChildOf(parent)))).zip(own.iter().copied()));
        axes.push((parent, axis));
    }
    world.insert_resource(Mirrored(axes));
    world.insert_resource(Mirrored(gears));
}

fn transform(model: &Model, now: &Snapshot, body: BodyId, cage: usize) -> Transform {
    let place = model.bodies.place_at(body, cage, now);
    let (_, rotation, inches) = place.to_scale_rotation_translation();
    Transform::from_translation((inches * INCH).as_vec3()).with_rotation(rotation.as_quat())
}

fn spawn_bodies(world: &mut World, machine: &Machine, now: &Snapshot) {
    let model = Model::of(&machine.plan);
    let mut moving = Vec::new();
    for body in model.bodies.iter() {
        let (low, high) = model.shapes[body.shape].bounds;
        let part = EnginePart { low: (low * INCH).as_vec3(), high: (high * INCH).as_vec3() };
        for cage in body.copies().filter(|&cage| !body.is_out(cage, machine)) {
            let name = Name::new(body.name(&machine.plan, cage));
            let entity = world.spawn((part, name, transform(&model, now, body.id, cage))).id();
            if !body.joints.is_empty() || body.parent.is_some() {
                moving.push((entity, body.id, cage));
            }
        }
    }
    world.insert_resource(Posed { model, moving });
}

fn turn(
    mut hosted: ResMut<Hosted>,
    control: Res<MechanismControl>,
    (mut paper, mut bell, mut plotter): (MessageWriter<Printed>, MessageWriter<BellRang>, MessageWriter<Plotted>),
) {
    for _ in 0..control.ticks_an_update {
        if control.paused || hosted.0.outcome().is_some() {
            break;
        }
        hosted.0.tick();
        for event in hosted.0.events() {
            match event {
                Event::Printed(text) => _ = paper.write(Printed(text.clone())),
                Event::Bell => _ = bell.write(BellRang),
                &Event::Drawn { from, to } => _ = plotter.write(Plotted::Line { from, to }),
                Event::NewPaper => _ = plotter.write(Plotted::NewPaper),
                Event::NewInk(colour) => _ = plotter.write(Plotted::NewInk(colour.to_string())),
                _ => {}
            }
        }
    }
}

/// The host may have despawned parts that it has no use for.
fn mirror<C: Part>(hosted: Res<Hosted>, mut mirrored: ResMut<Mirrored<C>>, mut shown: Query<&mut C>) {
    for ((entity, told), &part) in
        mirrored.0.iter_mut().zip(hosted.0.all::<C>()).filter(|(last, part)| last.1 != **part)
    {
        *told = part;
        if let Ok(mut shown) = shown.get_mut(*entity) {
            *shown = part;
        }
    }
}

fn pose(hosted: Res<Hosted>, posed: Res<Posed>, mut transforms: Query<&mut Transform, With<EnginePart>>) {
    let now = hosted.0.snapshot();
    for &(entity, body, cage) in &posed.moving {
        if let Ok(mut shown) = transforms.get_mut(entity) {
            shown.set_if_neq(transform(&posed.model, &now, body, cage));
        }
    }
}

fn announce_the_end(hosted: Res<Hosted>, mut told: Local<bool>, mut stopped: MessageWriter<Stopped>) {
    if let Some(outcome) = hosted.0.outcome().filter(|_| !*told) {
        stopped.write(Stopped(outcome.clone()));
        *told = true;
    }
}
