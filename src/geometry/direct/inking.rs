//! The rollers that spread the ink and lay it on the type. Each is in gear with the last, and the first is on the
//! printer's shaft. They are set out as `line_shaft` sets out its wheels, from the type wheels' axle.
//!
//! ```text
//!    ▙▟ duct
//!     ◯ the shaft's roller
//!   ╭───╮
//!   │   │ drum      ✱ type
//!   ╰───╯ ◯  ○  ∘
//! ```

use glam::{DVec2, DVec3};

use super::line_shaft::{add_across, mesh_across, turning_through};
use crate::geometry::kit::fittings::collar;
use crate::geometry::kit::gearing::idler_between;
use crate::geometry::kit::wheels::Wheel;
use crate::geometry::solids::form::{Form, Heights, Metal};
use crate::geometry::solids::piece::Piece;
use crate::geometry::{JointId, ModelBuilder};
use crate::plan::dimensions::{Toothing, polar};
use crate::plan::{JointAxis, OutputPart, Role};

/// Of a wheel's pitch radius, which is its roller's too, for each tooth.
const RADIUS_A_TOOTH: f64 = 0.1;
/// From the type backward: each roller's teeth, and its bearing from the one before, in degrees.
const ROLLERS: [(u8, f64); 3] = [(10, 248.0), (16, 196.0), (24, 156.0)];
/// With these, the drum goes a whole number of spokes in each turn of the crank.
const DRUM_TEETH: [u8; 5] = [24, 36, 48, 72, 144];
/// From the middle of a cheek: to the ends of the rollers within it, and to the two faces of the wheels outside it.
const SHORT_OF_CHEEK: f64 = 0.9;
const WHEEL_FACES: [f64; 2] = [0.75, 1.45];
pub const JOURNAL_OVERHANG: f64 = 0.9;

pub struct InkingTrain {
    /// From the printer's shaft to the type.
    rollers: Vec<Toothing>,
    /// The x of the two cheeks.
    cheeks: [f64; 2],
}

fn wheel_of(teeth: u8) -> Wheel {
    Wheel::new(teeth, RADIUS_A_TOOTH * f64::from(teeth))
}

fn radius(roller: &Toothing) -> f64 {
    wheel_of(roller.teeth).radius
}

impl InkingTrain {
    /// The drum is as large as it must be to reach the `shaft`, and keeps above the `table`.
    pub fn new(shaft: DVec2, type_radius: f64, table: f64, cheeks: [f64; 2]) -> Self {
        let mut places = Vec::new();
        let mut last = (DVec2::ZERO, type_radius);
        for (teeth, bearing) in ROLLERS {
            let own = wheel_of(teeth).radius;
            last = (last.0 + polar(bearing.to_radians(), last.1 + own), own);
            places.push((last.0, teeth));
        }
        let (drum, [lower, upper]) = idler_between([shaft, last.0], last.1, DRUM_TEETH.map(wheel_of));
        places.push((if lower.y - drum.radius > table { lower } else { upper }, drum.teeth));
        let mut rollers = vec![Toothing { at: shaft, teeth: ROLLERS[2].0, phase: 0.0 }];
        for (at, teeth) in places.into_iter().rev() {
            rollers.push(rollers[rollers.len() - 1].mate(at, teeth));
        }
        Self { rollers, cheeks }
    }

    /// The z of its back, and the y of its top.
    pub fn reach(&self) -> DVec2 {
        let back = self.rollers.iter().map(|roller| roller.at.x - radius(roller)).fold(0.0, f64::min);
        let top = self.rollers.iter().map(|roller| roller.at.y + radius(roller)).fold(0.0, f64::max);
        DVec2::new(back, top)
    }

    /// A roller and its wheel, without their arbor. Soft rollers and hard ones come by turns.
    pub fn roller(&self, index: usize) -> Vec<Piece> {
        /// How far it keeps within its pitch circle.
        const FILM_OF_INK: f64 = 0.02;
        const FEWEST_TEETH_ON_SPOKES: u8 = 24;
        /// The flange at each end: its part of the roller's radius, and its thickness.
        const FLANGE_SIZE: f64 = 0.8;
        const FLANGE_THICKNESS: f64 = 0.36;
        let Toothing { teeth, phase, .. } = self.rollers[index];
        let wheel = wheel_of(teeth).tooth_at(phase);
        let ends = [self.cheeks[0] + SHORT_OF_CHEEK, self.cheeks[1] - SHORT_OF_CHEEK];
        let metal = if index.is_multiple_of(2) { Metal::Ebony } else { Metal::Bronze };
        let mut pieces = vec![Form::round(DVec2::ZERO, wheel.radius - FILM_OF_INK, ends).of(metal)];
        for y in [[ends[0] - FLANGE_THICKNESS, ends[0]], [ends[1], ends[1] + FLANGE_THICKNESS]] {
            pieces.push(collar(DVec2::ZERO, FLANGE_SIZE * wheel.radius, y).of(Metal::Brass));
        }
        let faces = WHEEL_FACES.map(|face| self.cheeks[1] + face);
        if teeth < FEWEST_TEETH_ON_SPOKES {
            pieces.push(wheel.solid(faces, Metal::Brass));
        } else {
            pieces.extend(wheel.spoked(faces, Metal::Brass));
        }
        pieces
    }

    /// All but the first, which is on the `shaft`. `axle` is the z and the y of the type wheels' axle.
    pub fn add(&self, model: &mut ModelBuilder, shaft: JointId, axle: DVec2) {
        const ARBOR_RADIUS: f64 = 0.36;
        const BEYOND_WHEEL: f64 = 0.14;
        let movement = turning_through(&[OutputPart::LineShaft, OutputPart::Inker]);
        let ends = [self.cheeks[0] - JOURNAL_OVERHANG, self.cheeks[1] + WHEEL_FACES[1] + BEYOND_WHEEL];
        let mut driver = shaft;
        for (index, roller) in self.rollers.iter().enumerate().skip(1) {
            let mut pieces = self.roller(index);
            pieces.push(Form::round(DVec2::ZERO, ARBOR_RADIUS, ends).of(Metal::Steel));
            let role = Role::Output(OutputPart::Inker);
            let own = add_across(model, role, 0.0, axle + roller.at, pieces).joint_id(JointAxis::Turn);
            mesh_across(model, driver, own, radius(roller), &movement);
            driver = own;
        }
    }

    /// In each cheek, a web that runs from the `roof` through every bearing to the `table`; and the duct, which
    /// hangs from the roof over the first roller. They are in the printer's frame, with its cheeks `half` from the middle.
    pub fn frame(&self, half: f64, [table, roof]: Heights) -> Vec<Piece> {
        const WEB_WIDTH: f64 = 1.7;
        const HALF_WEB: f64 = 0.3;
        /// Each length of the web is so much thinner than the last, so that no two faces coincide.
        const STAGGER: f64 = 0.004;
        const BOSS_RADIUS: f64 = 1.0;
        const HALF_BOSS: f64 = 0.52;
        /// The duct: half its width at the roof and at its lip, and the gap under that.
        const HALF_DUCT: [f64; 2] = [2.4, 0.5];
        const LIP_GAP: f64 = 0.05;
        let first = self.rollers[0].at;
        let last = self.rollers[self.rollers.len() - 1].at;
        let inset = WEB_WIDTH / 3.0;
        let mut line = vec![first.with_y(roof - inset)];
        line.extend(self.rollers.iter().map(|roller| roller.at));
        line.push(last.with_y(table + inset));
        let mut pieces = Vec::new();
        for x in [-half, half] {
            for (index, ends) in line.windows(2).enumerate() {
                let half_web = HALF_WEB - STAGGER * index as f64;
                let web = Form::arm(ends[0], ends[1], [WEB_WIDTH; 2], [x - half_web, x + half_web]);
                pieces.push(web.of(Metal::Bronze));
            }
            for roller in &self.rollers {
                pieces.push(Form::round(roller.at, BOSS_RADIUS, [x - HALF_BOSS, x + HALF_BOSS]).of(Metal::Bronze));
            }
        }
        let lip = first.y + radius(&self.rollers[0]) + LIP_GAP;
        let edges = [(HALF_DUCT[0], roof), (HALF_DUCT[1], lip)];
        let corners = edges.into_iter().flat_map(|(out, y)| [-out, out].map(|z| DVec2::new(first.x + z, y)));
        pieces.push(Form::outline(corners, [-half, half]).of(Metal::Brass));
        pieces.into_iter().map(|piece| piece.standing(DVec3::Z)).collect()
    }
}
