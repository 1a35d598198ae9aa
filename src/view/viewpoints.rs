//! Named places to look from, worked out for any plan and any shape of picture.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use indexmap::IndexSet;

use super::camera::{CameraPose, Lens};
use super::filter::in_cage;
use super::optics::Optics;
use super::stage::{NamedPart, Stage};
use crate::geometry::audit::where_pushed;
use crate::geometry::control::barrels::open_side;
use crate::geometry::frame::plinth::CABINET_TOP;
use crate::geometry::heights::{self, BED};
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::footprint::{Bounds, bounds, box_corners};
use crate::geometry::{Body, raised};
use crate::plan::dimensions::{CAGE, pitch_radius, polar};
use crate::plan::file::{FrameStyle, ViewFile};
use crate::plan::floor::StackKind;
use crate::plan::{Assembly, BarrelId, CarriageId, ColumnId, Member, OutputPart, Plan, Role, StackId};

/// Besides these, the name of any assembly is a viewpoint, and so is that of any part that is pushed.
pub const VIEWPOINTS: [&str; 14] = [
    "engine",
    "store",
    "column",
    "racks",
    "mill",
    "carriage",
    "cage",
    "barrel",
    "readers",
    "printer",
    "plotter",
    "drive",
    "control",
    "selectors",
];
/// Half the height of the view of a part.
const CLOSE: f64 = 2.0;

/// The lowest and the highest of a run of cages.
pub type Cages = (usize, usize);

#[derive(Clone, PartialEq)]
pub struct Viewpoint {
    /// The corners of a box round each of its assemblies.
    pub subject: Vec<DVec3>,
    pub bearing: f64,
    pub tilt: f64,
}

impl Viewpoint {
    pub fn eye(&self, size: DVec2) -> CameraPose {
        self.eye_with(&[], size, Optics::default())
    }

    /// It has the corners of the `visitor` in the picture too.
    pub fn eye_with(&self, visitor: &[DVec3], size: DVec2, optics: Optics) -> CameraPose {
        /// If it would have to draw back further than this, it centres the two together.
        const FURTHEST_BACK: f64 = 1.1;
        let framing = |subject: &[DVec3]| CameraPose::framing(subject, self.bearing, self.tilt, size, optics);
        let alone = framing(&self.subject);
        let drawn_back = alone.taking_in(visitor, size, optics);
        let is_near_enough = drawn_back.distance <= FURTHEST_BACK * alone.distance;
        if is_near_enough { drawn_back } else { framing(&[&self.subject, visitor].concat()) }
    }
}

/// The column that stands for them all: the first Bernoulli number's, or a Difference Engine's table.
fn sample_column(plan: &Plan) -> &str {
    let columns = plan.floor.columns();
    &plan.floor.stacks[columns.get(ColumnId(21)).or(columns.last()).map_or(StackId(0), |column| column.0)].name
}

impl Stage {
    /// Every name that can be isolated, in the order in which they are built.
    pub fn assemblies(&self) -> Vec<&str> {
        let assemblies = self.model.bodies.iter().flat_map(|body| body.assemblies(&self.plan));
        let names: IndexSet<&str> = assemblies.map(|assembly| assembly.name(&self.plan)).collect();
        names.into_iter().collect()
    }

    /// The names of the viewpoints that this machine has, other than its assemblies and parts.
    pub fn viewpoints(&self) -> impl Iterator<Item = &str> {
        VIEWPOINTS.into_iter().chain(["wires"]).filter(|name| self.viewpoint(name, None).is_some())
    }

    /// `cages` narrows or widens it to that run of cages.
    pub fn viewpoint(&self, name: &str, cages: Option<Cages>) -> Option<Viewpoint> {
        let usual = self.usual_viewpoint(name, cages)?;
        Some(match self.plan.views.iter().find(|(view, _)| view.name() == name) {
            Some((_, &ViewFile { bearing, tilt })) => Viewpoint { bearing, tilt, ..usual },
            None => usual,
        })
    }

    fn usual_viewpoint(&self, name: &str, cages: Option<Cages>) -> Option<Viewpoint> {
        let plan = &*self.plan;
        let name = match name {
            "column" => sample_column(plan),
            "barrel" => {
                &plan
                    .barrels
                    .iter()
                    .find(|barrel| barrel.name == "multiplication")
                    .unwrap_or(&plan.barrels[BarrelId(0)])
                    .name
            }
            name => name,
        };
        let stack_named = |name: &str| plan.floor.find(name).map(|stack| &plan.floor.stacks[stack]);
        let low = Some((0, 5));
        if let Some(viewpoint) = self.of_direct_drive(name) {
            return Some(viewpoint);
        }
        let (assembly, usual, bearing, tilt) = match name {
            "engine" => ("", None, if plan.mill.is_some() { 114.0 } else { 98.0 }, 6.0),
            "store" | "mill" if plan.floor.store.is_none() => ("mill", low, 96.0, 12.0),
            "store" => (name, None, 112.0, 8.0),
            "mill" => (name, Some((0, 7)), 68.0, 14.0),
            "racks" if plan.floor.store.is_none() => return self.finger_wheel(115.0, -30.0),
            "racks" => return self.racks(cages.unwrap_or((0, 1))),
            "carriage" | "cage" => {
                let carriage = plan.floor.carriages.first()?;
                let side = crate::geometry::devices::carriage::CarriageAxes::of(plan, CarriageId(0)).side;
                let round = if plan.mill.is_some() { 58.0 } else { 20.0 };
                let bearing = carriage.bearing.to_degrees() + side * round;
                if name == "cage" {
                    ("carriage", Some((1, 1)), bearing, 24.0)
                } else {
                    (name, Some((0, 3)), bearing, 14.0)
                }
            }
            "wires" => return self.wires(cages.unwrap_or((0, 1))),
            "barrels" => (name, None, 94.0, 6.0),
            "drive" => (name, None, 62.0, 8.0),
            "control" => {
                return self.round(|body| body.unit == Subassembly::Bank && body.role != Role::Stand, 100.0, 4.0);
            }
            "arms" => return self.round(|body| body.unit == Subassembly::Arms && body.role != Role::Stand, 78.0, 4.0),
            "selectors" => return self.selectors(),
            "readers" => {
                return self.round(
                    |body| matches!(body.role, Role::ReaderStand(_) | Role::Needle(..)) && body.member.is_none(),
                    102.0,
                    16.0,
                );
            }
            "operation" | "variable" | "number" => return self.prism(name),
            "printer" | "press" => ("press", None, 98.0, 14.0),
            "plotter" => (name, None, 96.0, 52.0),
            _ => match stack_named(name) {
                Some(stack) if stack.has_figures() => (name, low, stack.facing.to_degrees(), 8.0),
                Some(stack) => (name, low, stack.at.to_angle().to_degrees(), 20.0),
                None if plan.barrels.iter().any(|barrel| barrel.name == name) => return self.barrel(name),
                None if self.assemblies().contains(&name) => (name, None, 84.0, 10.0),
                None => return self.part(name, cages.map_or(0, |cages| cages.0)),
            },
        };
        // The counters belong to the mill, but stand apart from it.
        let apart = |body: &Body| {
            assembly == "mill"
                && body.stack(plan).is_some_and(|stack| plan.floor.stacks[stack].cages.end < plan.size.figures - 1)
        };
        // A small engine is framed by its works, and the corners of its base may go.
        let is_left_out = |body: &Body| {
            body.role == Role::Visitor
                || (plan.size.figures < 10 && plan.mill.is_none() && matches!(body.role, Role::Base | Role::Pier))
        };
        let wanted = |body: &&Body| {
            (assembly.is_empty() && !is_left_out(body)) || (body.is_in_assembly(plan, assembly) && !apart(body))
        };
        let in_cages = |body: &Body, cages: Option<Cages>| {
            let all = body.copies();
            let shown = match (cages, &body.cages) {
                (Some(cages), Some(_)) => body.copies_within(cages),
                (Some((0, _)), None) if matches!(body.role, Role::NamePlate(_)) && assembly != "carriage" => all,
                (Some(_), None) if body.stack(plan).is_some() => return None,
                _ => all,
            };
            let is_crossing =
                cages.is_some() && self.model.shapes[body.shape].bounds.0.y < -5.0 && body.cages.is_some();
            (!shown.is_empty() && !is_crossing).then(|| <[DVec3; 2]>::from(self.model.bounds_of(body, shown)))
        };
        let has_any =
            |cages: &Cages| self.model.bodies.iter().filter(wanted).any(|body| in_cages(body, Some(*cages)).is_some());
        let cages = cages.or(usual.filter(has_any));
        let mut boxes: BTreeMap<_, Bounds> = BTreeMap::new();
        for (body, [low, high]) in
            self.model.bodies.iter().filter(wanted).filter_map(|body| Some((body, in_cages(body, cages)?)))
        {
            // The mill is round, so its axes are boxed one by one.
            let boxed_with = match body.assemblies(plan)[..] {
                [Assembly::Mill, axis, ..] => axis,
                ref widest_first => widest_first[0],
            };
            let grown = boxes.entry((boxed_with.name(plan), body.role == Role::Base)).or_insert((low, high));
            *grown = bounds([grown.0, grown.1, low, high]);
        }
        let subject: Vec<DVec3> = boxes.into_values().flat_map(box_corners).collect();
        // A long store is seen down its length, so that its near end is still large.
        let (low, high) = bounds(subject.iter().copied());
        let size = high - low;
        let bearing = if size.x > 4.0 * size.y && size.x > 300.0 {
            90.0 + (size.x / size.y / 5.0).atan().to_degrees().min(69.0)
        } else {
            bearing
        };
        (size.x > 0.0).then_some(Viewpoint { subject, bearing, tilt })
    }

    /// The views that differ on a direct drive. Under a plinth its works are seen from behind, where the cabinet is open.
    fn of_direct_drive(&self, name: &str) -> Option<Viewpoint> {
        let plan = &*self.plan;
        let is_on_plinth = plan.frame.style == FrameStyle::Plinth;
        let side = if is_on_plinth { -1.0 } else { 1.0 };
        let is_barrel = name == "barrels" || name == plan.barrels[BarrelId(0)].name;
        let is_under_the_bed = |body: &Body| self.model.bounds_of(body, 0..1).1.y < BED;
        match name {
            _ if !plan.is_direct() => None,
            "engine" if is_on_plinth => {
                let cabinet_top = heights::under_works(plan) + CABINET_TOP - 0.01;
                let is_shown =
                    |body: &&Body| body.role != Role::Visitor && self.model.bounds_of(body, 0..1).0.y > cabinet_top;
                let is_piece =
                    |body: &&Body| matches!(body.role, Role::Base | Role::TopPlate | Role::Crank | Role::MainShaft);
                let shown = self.model.bodies.iter().filter(is_piece).filter(is_shown);
                let subject = shown.flat_map(|body| box_corners(self.model.bounds_of(body, 0..1))).collect();
                Some(Viewpoint { subject, bearing: 107.0, tilt: 9.0 })
            }
            "engine" => self.round(|body| body.role != Role::Visitor, 72.0, 6.0),
            _ if is_barrel || name == "drive" => {
                let is_seen =
                    |body: &Body| body.unit == Subassembly::Drive && (!is_on_plinth || is_under_the_bed(body));
                self.round(is_seen, side * 78.0, 8.0)
            }
            "control" => {
                self.round(|body| body.unit == Subassembly::Bank && body.role != Role::Stand, side * 84.0, 2.0)
            }
            "arms" => self.round(|body| body.unit == Subassembly::Arms && body.role != Role::Stand, side * 70.0, 8.0),
            "racks" => self.finger_wheel(-80.0, 10.0),
            "printer" | "press" => {
                let is_press = |body: &Body| matches!(body.role, Role::Output(OutputPart::Sheet | OutputPart::TypeBar));
                self.round(|body| is_press(body) && body.member.is_none(), 98.0, 10.0)
            }
            _ => None,
        }
    }

    fn round(&self, is_wanted: impl Fn(&Body) -> bool, bearing: f64, tilt: f64) -> Option<Viewpoint> {
        let (low, high) = self.model.bounds(is_wanted);
        (low.x < high.x).then(|| Viewpoint { subject: box_corners((low, high)).into(), bearing, tilt })
    }

    /// The visitor's corners, if a viewpoint is to keep her whole: the engine's does, and any that would show some of her.
    pub fn visitor_in(&self, name: &str, viewpoint: &Viewpoint) -> Vec<DVec3> {
        const WIDE: DVec2 = DVec2::new(16.0, 9.0);
        let corners = box_corners(self.model.bounds(|body| body.role == Role::Visitor));
        let sides = Lens::filling(viewpoint.eye(WIDE), WIDE).sides();
        let is_seen = sides.iter().all(|side| corners.iter().any(|corner| side.dot(corner.extend(1.0)) > 0.0));
        if name == "engine" || is_seen { corners.into() } else { Vec::new() }
    }

    /// The corners of the parts of a name, as far as they are in these cages. The name may end with a cage of its own.
    pub fn corners_of(&self, name: &str, cages: Option<Cages>) -> Vec<DVec3> {
        if let Some((part, copy)) = in_cage(name).and_then(|(name, cage)| self.named(name, cage)) {
            return box_corners(self.model.bounds_of(&self.model.bodies[part.body], copy..copy + 1)).into();
        }
        let corners = |part: &NamedPart| {
            let body = &self.model.bodies[part.body];
            let copies = cages.map_or(body.copies(), |cages| body.copies_within(cages));
            let whole = (!copies.is_empty()).then(|| self.model.bounds_of(body, copies))?;
            let through = cages.filter(|_| body.cages.is_none() && body.stack(&self.plan).is_some());
            Some(box_corners(through.map_or(whole, |cages| self.within(whole, cages))))
        };
        self.names().part_or_assembly(name).iter().filter_map(corners).flatten().collect()
    }

    /// Of a shaft or a bar that passes through these cages, what is in them. Anything else is left whole.
    fn within(&self, (low, high): Bounds, (first, last): Cages) -> Bounds {
        let cage = &self.plan.floor.cage;
        let bottom = cage.floor_of(first).max(low.y);
        let top = cage.floor_of(last.saturating_add(1)).min(high.y);
        let passes_through = bottom < top && high.y - low.y > cage.pitch;
        if passes_through { (low.with_y(bottom), high.with_y(top)) } else { (low, high) }
    }

    /// The part of that name in a cage, and which of its body's copies that is.
    pub fn named(&self, name: &str, cage: usize) -> Option<(NamedPart, usize)> {
        self.names().part(name).iter().find_map(|&part| Some((part, self.model.bodies[part.body].copy_numbered(cage)?)))
    }

    /// The first carriage from the side, with only the near half of its wheels.
    fn wires(&self, (first, last): Cages) -> Option<Viewpoint> {
        let carriage = self.plan.floor.carriages.first()?;
        let floor = &self.plan.floor;
        let stack = &floor.stacks[carriage.axis];
        let side = crate::geometry::devices::carriage::CarriageAxes::of(&self.plan, CarriageId(0)).side;
        let last = last.min(stack.cages.end - 1);
        let heights = [(first, 0.2), (last, CAGE)]
            .map(|(cage, above)| floor.cage.floor_of(cage) + above * floor.cage.squash() + floor.level(carriage.axis));
        let ends = [-1.9, 2.5].map(|beyond| stack.at + polar(carriage.bearing, pitch_radius(stack.teeth) + beyond));
        let subject = ends.into_iter().flat_map(|at| heights.map(|y| raised(at, y))).collect();
        let bearing = carriage.bearing.to_degrees() + side * 76.0;
        (first <= last).then_some(Viewpoint { subject, bearing, tilt: 16.0 })
    }

    /// Where a part is pushed.
    fn part(&self, name: &str, cage: usize) -> Option<Viewpoint> {
        let body = &self.model.bodies[self.named(name, cage)?.0.body];
        let at = where_pushed(&self.plan, &self.model, body.id, body.copy_numbered(cage)?)?;
        // Cams are stacked close, and the arms hang close before their bars.
        let (bearing, tilt) = match (body.role, body.member) {
            (Role::Cam(_), Some(Member::Follower)) => (90.0, 2.0),
            (Role::SelectorArm(_), None) => (68.0, 8.0),
            _ => (90.0, 14.0),
        };
        Some(Viewpoint { subject: box_corners((at - CLOSE, at + CLOSE)).into(), bearing, tilt })
    }

    /// The levels at which it has most levers, from the side on which its studs meet them.
    fn barrel(&self, name: &str) -> Option<Viewpoint> {
        let barrel = self.plan.barrels.position(|barrel| barrel.name == name)?;
        let levers = self
            .model
            .bodies
            .iter()
            .filter(|body| matches!(body.role, Role::StudLever { barrel: own, .. } if own == barrel))
            .filter(|body| body.member.is_none());
        let heights: Vec<f64> = levers.map(|lever| lever.at.y).collect();
        let crowd = |y: &&f64| heights.iter().filter(|other| (*other - **y).abs() < 3.5).count();
        let (low, high) = self.model.bounds_of(self.model.bodies.find(Role::Barrel(barrel), 0)?, 0..1);
        let y = *heights.iter().max_by_key(crowd).unwrap_or(&low.midpoint(high).y);
        let barrel = &self.plan.barrels[barrel];
        let (beside, bearing) = if barrel.on_the_bed { (-7.0, 108.0 * open_side(barrel)) } else { (1.5, 93.0) };
        let (low, high) = bounds([low, high, low + DVec3::X * beside, high + DVec3::X * beside]);
        let subject = box_corners((low.with_y(y - 3.5), high.with_y(y + 3.5))).into();
        Some(Viewpoint { subject, bearing, tilt: 20.0 })
    }

    /// From under the front of the store, a little way along it: keys, and the bars that they rest on.
    fn selectors(&self) -> Option<Viewpoint> {
        let last = self.plan.floor.columns().len().checked_sub(1)?.min(22);
        let is_near = |body: &Body| matches!(body.role, Role::Key(ColumnId(column)) if (last.saturating_sub(1)..=last).contains(&column));
        self.round(is_near, 68.0, 5.0)
    }

    /// The card that is being read, and the one that has just been.
    fn prism(&self, chain: &str) -> Option<Viewpoint> {
        let (low, high) = self
            .model
            .bounds(|body| matches!(body.role, Role::Prism(own) | Role::Needle(own, _) if own.name() == chain && body.member.is_none()));
        (low.x < high.x).then(|| Viewpoint {
            subject: box_corners((low - DVec3::Y * 1.2, high)).into(),
            bearing: 100.0,
            tilt: 22.0,
        })
    }

    /// The lowest of the wheels that turn the axes' fingers, and what drives it.
    fn finger_wheel(&self, bearing: f64, tilt: f64) -> Option<Viewpoint> {
        let is_turned = |body: &&Body| matches!(body.role, Role::Fingers(_)) && body.member == Some(Member::Wheel);
        let wheel = self.model.bodies.iter().filter(is_turned).min_by(|a, b| a.at.y.total_cmp(&b.at.y))?;
        Some(Viewpoint { subject: box_corners((wheel.at - CLOSE, wheel.at + CLOSE)).into(), bearing, tilt })
    }

    /// From behind the store, where racks, pinions and columns can be seen together. A second row would be in the way, so
    /// it then looks between the wheels from in front.
    fn racks(&self, (first, last): Cages) -> Option<Viewpoint> {
        let has_second_row = self.plan.floor.rows().len() > 1;
        let (bearing, tilt) = if has_second_row { (98.0, 16.0) } else { (-62.0, 42.0) };
        let is_near = |kind| matches!(kind, StackKind::Column(ColumnId(2..=4)));
        let near = |body: &&Body| matches!(body.role, Role::Gear(stack) if is_near(self.plan.floor.stacks[stack].kind));
        let each = self.model.bodies.iter().filter(near).filter(|body| body.copies().start == 0);
        let (low, high) =
            bounds(each.flat_map(|body| <[DVec3; 2]>::from(self.model.bounds_of(body, first..last.saturating_add(1)))));
        (low.x < high.x).then_some(Viewpoint {
            subject: box_corners((low - DVec3::Z * 2.5, high)).into(),
            bearing,
            tilt,
        })
    }
}
