//! One engine's parts, cards and paper as nodes, posed frame by frame from its wheels.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use serde_json::json;

use super::document::Document;
use super::meshes::{self, MeshLibrary, Patch};
use super::node::{Channels, ModelNode};
use crate::film::picture::instant::EngineInstant;
use crate::film::rehearsing::script::StagedRun;
use crate::geometry::devices::readers::CARD;
use crate::geometry::{Body, BodyId, Label, ShapeId};
use crate::journal::seeking::timeline::SnapshotPair;
use crate::plan::{Assembly, OutputPart, Role};
use crate::view::filter::ViewFilter;
use crate::view::pacing::Pacing;
use crate::view::paperwork;
use crate::view::pose::Poser;
use crate::view::stage::MeshKey;

/// What a node is of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum NodeSubject {
    /// A body, and which copy of it.
    Part(BodyId, usize),
    /// By its place in the deck.
    Card(u32),
    Print(String),
    /// A sheet, and a line on it.
    Plot(usize, usize),
}

/// What is being written, for all the engines together.
#[derive(Default)]
pub struct GltfWriter {
    pub document: Document,
    meshes: MeshLibrary,
}

/// A part that is in view.
struct PosedPart {
    body: BodyId,
    copy: usize,
    node: usize,
    /// Stands for where its joints are at the end of the tick.
    reading: f64,
    is_moving: bool,
}

#[derive(Default)]
pub struct EngineModel {
    /// Each with the name of its group.
    nodes: Vec<(String, ModelNode)>,
    known: BTreeMap<NodeSubject, usize>,
    /// Meshes by shape, and by body if it has lettering.
    shapes: HashMap<(ShapeId, Option<BodyId>), Option<usize>>,
    /// Those that were in the last frame, and what it showed.
    parts: Vec<PosedPart>,
    paperwork: BTreeSet<usize>,
    last: Option<(ViewFilter, SnapshotPair)>,
}

/// The bodies and copies that are shown, once the stage has been prepared.
pub fn shown(run: &StagedRun) -> impl Iterator<Item = (BodyId, usize)> {
    run.stage.model.bodies.iter().flat_map(|body| run.stage.solid_copies(body.id).map(|copy| (body.id, copy)))
}

/// A number for where a part's joints are bound, and whether any moves on the way. Posing costs far more than this.
fn read_joints(run: &StagedRun, body: &Body, copy: usize, pair: &SnapshotPair) -> (f64, bool) {
    let parent = body.parent.map(|parent| &run.stage.model.bodies[parent]);
    let carried = parent.map(|parent| read_joints(run, parent, if parent.cages.is_some() { copy } else { 0 }, pair));
    body.joints.iter().fold(carried.unwrap_or_default(), |(reading, is_moving), joint| {
        let travel = &joint.movement.travel;
        let is_fleeting = joint.movement.tick_phase.is_fleeting();
        let from = if is_fleeting { 0.0 } else { travel.read(copy, &*pair.before) };
        let to = travel.read(copy, pair);
        (reading * std::f64::consts::PI + to, is_moving || from != to)
    })
}

impl EngineModel {
    pub fn keys(&self) -> usize {
        self.nodes.iter().map(|(_, node)| node.keys()).sum()
    }

    /// `make` gives its group, its name and its mesh, if it is new.
    fn node(&mut self, subject: NodeSubject, make: impl FnOnce(&mut Self) -> (String, String, Option<usize>)) -> usize {
        if let Some(&known) = self.known.get(&subject) {
            return known;
        }
        let (group, name, mesh) = make(self);
        let about = mesh.map_or_else(|| json!({"name": name}), |mesh| json!({"name": name, "mesh": mesh}));
        self.nodes.push((group, ModelNode::new(about)));
        self.known.insert(subject, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    fn part(&mut self, writer: &mut GltfWriter, run: &StagedRun, body: &Body, copy: usize) -> usize {
        let plan = &run.stage.plan;
        let all = &run.stage.model;
        self.node(NodeSubject::Part(body.id, copy), |model| {
            let mesh = model.shapes.entry((body.shape, (!body.labels.is_empty()).then_some(body.id)));
            let make = || writer.meshes.add(&mut writer.document, all, &body.noun(plan), &meshes::of_body(all, body));
            let moving = body.assemblies(plan).into_iter().find(|&own| own != Assembly::Frame);
            let moving = moving.unwrap_or(Assembly::Linkage).name(plan);
            let group = if all.bodies.joint_axes(body).is_empty() { "frame" } else { moving };
            // Only the group may be called `frame`, or a search for it would find one pillar.
            let name = Some(body.name(plan, copy)).filter(|name| name != "frame");
            (group.into(), name.unwrap_or_else(|| format!("frame, piece {}", body.id)), *mesh.or_insert_with(make))
        })
    }

    /// Takes one frame.
    pub fn pose(&mut self, writer: &mut GltfWriter, run: &mut StagedRun, frame: u32, instant: &EngineInstant) {
        let EngineInstant { pair, filter, pacing, .. } = instant;
        let last = self.last.replace((filter.clone(), pair.clone()));
        let is_rearranged = last.as_ref().is_none_or(|last| last.0 != *filter);
        let is_same_tick =
            |last: &SnapshotPair| Arc::ptr_eq(&last.before, &pair.before) && Arc::ptr_eq(&last.after, &pair.after);
        let is_new_tick = is_rearranged || !last.is_some_and(|last| is_same_tick(&last.1));
        if is_rearranged {
            run.stage.prepare(&run.timeline, filter);
            self.rearrange(writer, run, frame);
        }
        let poser = Poser { plan: &run.stage.plan, pair, stopping: *pacing == Pacing::Stopping };
        for part in &mut self.parts {
            let mut has_moved = part.is_moving;
            if is_new_tick {
                let (reading, is_moving) = read_joints(run, &run.stage.model.bodies[part.body], part.copy, pair);
                has_moved |= is_moving || reading != part.reading;
                part.reading = reading;
                part.is_moving = is_moving;
            }
            if has_moved {
                self.nodes[part.node].1.put(frame, run.stage.place(&poser, part.body, part.copy));
            }
        }
        let before = std::mem::take(&mut self.paperwork);
        self.pose_paperwork(writer, run, frame, &poser);
        for &node in before.difference(&self.paperwork) {
            self.nodes[node].1.hide(frame);
        }
    }

    fn rearrange(&mut self, writer: &mut GltfWriter, run: &StagedRun, frame: u32) {
        let mut gone: BTreeSet<usize> = self.parts.drain(..).map(|part| part.node).collect();
        for (body, copy) in
            shown(run).filter(|&(body, copy)| !run.stage.model.bodies[body].is_out(copy, &run.timeline.mounted.machine))
        {
            let node = self.part(writer, run, &run.stage.model.bodies[body], copy);
            gone.remove(&node);
            self.parts.push(PosedPart { body, copy, node, reading: 0.0, is_moving: true });
        }
        for node in gone {
            self.nodes[node].1.hide(frame);
        }
    }

    fn pose_paperwork(&mut self, writer: &mut GltfWriter, run: &StagedRun, frame: u32, poser: &Poser) {
        let stage = &run.stage;
        let timeline = &run.timeline;
        let place =
            |role| stage.find(role, 0).filter(|&body| stage.is_solid(body)).map(|body| stage.place(poser, body, 0));
        let mut put = |subject, group: &str, place, make: &dyn Fn() -> (String, Vec<Patch>)| {
            let node = self.node(subject, |_| {
                let (name, patches) = make();
                let mesh = writer.meshes.add(&mut writer.document, &stage.model, &name, &patches);
                (group.into(), name, mesh)
            });
            self.nodes[node].1.put(frame, place);
            self.paperwork.insert(node);
        };
        let punched = &timeline.engine().deck().punched;
        for chain in crate::deck::Chain::ALL.into_iter().filter(|_| stage.plan.mill.is_some()) {
            let cards = place(Role::Prism(chain))
                .map(|prism| paperwork::cards_in_sight(punched, chain, prism.translation, poser));
            for card in cards.into_iter().flatten() {
                let face = card.face * DAffine3::from_scale(DVec3::new(1.0, 1.0, (card.size.y / CARD).max(0.01)));
                put(NodeSubject::Card(card.card.label), "cards", face, &|| {
                    let pieces = paperwork::card_pieces(punched, chain, card.card, DVec2::new(card.size.x, CARD), 2);
                    let name = format!("{} card {}", chain.name(), card.position + 1);
                    (name, pieces.map(|(key, place)| (key, place, [0.0; 2])).collect())
                });
            }
        }
        let lines: Vec<Label> = paperwork::print(timeline);
        if let Some(sheet) = place(Role::Output(OutputPart::Sheet)).filter(|_| !lines.is_empty()) {
            let text = lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n");
            put(NodeSubject::Print(text), "print", sheet, &|| {
                (format!("printed: {}", lines[0].text), meshes::lettering(&lines))
            });
        }
        if let Some(table) = place(Role::Output(OutputPart::Plotter)) {
            for (number, own) in paperwork::plot(timeline) {
                let make =
                    || (format!("plotted line {}", number + 1), vec![(MeshKey::Stroke, DAffine3::IDENTITY, [0.0; 2])]);
                put(NodeSubject::Plot(timeline.progress().plotter.sheet, number), "plot", table * own, &make);
            }
        }
    }

    /// Returns the nodes of its groups.
    pub fn write(self, document: &mut Document, times: &[f32], channels: &mut Channels) -> Vec<usize> {
        let mut groups: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (group, node) in self.nodes {
            groups.entry(group).or_default().push(node.write(document, times, channels));
        }
        groups
            .into_iter()
            .map(|(name, children)| document.add("nodes", json!({"name": name, "children": children})))
            .collect()
    }
}
