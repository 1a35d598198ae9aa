//! The cast frame of the row of arms: standards down to the floor, and the rails between them.
//!
//! ```text
//!           ━┓ the plungers' rail     a standard, seen from the left
//!   ┏◎━━━━◎━━┫ head, for the sectors' shaft and the drums
//!   ┃       ━┫ the latches' rail
//!   ┣━━━━◎━━━┫ waist, for the arms' shaft and the bail
//!   ┣╸      ╺┫ combs, for the forks and the arms
//!   ┣━▪      ┃ a rail for each row of bars
//!   ┗━━━━━━━━┛ foot
//! ```

use glam::DVec3;

use super::bails::homing_heights;
use super::code::BarKind;
use super::drums;
use super::site::{ArmSite, BAIL_DEPTH, BEAKS, DRUMS_FORWARD, shaft_radius};
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::code_bars::HALF_BAR;
use crate::geometry::rigid::member::Subassembly;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::solids::piece::Piece;
use crate::plan::Role;

const HALF_STANDARD: f64 = 0.25;
/// The most between the slotted rails that steady the arms and the forks.
const COMBS_APART: f64 = 9.5;

pub fn add(builder: &mut GeometryBuilder, site: &ArmSite, floor: f64) {
    const RAIL: f64 = 0.14;
    /// How far the casting reaches beyond the drums' axis and the sectors', round their bearings.
    const ROUND_BEARING: f64 = 0.6;
    /// From the arms' back edges to the front upright and the front combs.
    const FRONT_UPRIGHT: f64 = 0.2;
    /// A standard's ties: the height of the lowest, and how far the next reaches under the bail and over the pivot.
    const FOOT_HEIGHT: f64 = 2.0;
    const UNDER_BAIL: f64 = 0.5;
    const OVER_PIVOT: f64 = 0.8;
    /// From the middle of the bars to the back of the rails that they slide on.
    const BAR_RAIL_BACK: f64 = 0.4;
    /// How far the arms' combs stop short of the front, and the forks' reach before the sectors' axis.
    const ARM_COMB_SHORT: f64 = 0.4;
    const FORK_COMB_REACH: f64 = 0.2;
    /// The latches' rail: from the beaks down to its two faces, and how far it reaches behind the drums' axis.
    const LATCH_RAIL: [f64; 2] = [1.1, 0.8];
    const LATCH_RAIL_BACK: f64 = 0.2;
    const PLUNGER_RAIL_THICKNESS: f64 = 0.3;
    const PLUNGER_RAIL_BACK: f64 = 0.4;
    /// In a longer bay the bail has guides of its own, which stop so far short of the arms.
    const LONGEST_BAIL: f64 = 32.0;
    const BEHIND_ARMS: f64 = 0.4;
    const LEDGE_LENGTH: f64 = 1.6;
    /// From the middle of the bars back to a ledge's two edges.
    const LEDGE_EDGES: [f64; 2] = [0.9, 0.2];
    let length = [0.0, site.length()];
    let reach = site.reach();
    let drums = site.drum_axis();
    let sectors = site.sector_axis();
    let top = drums.y + site.drum_radius + drums::PLUNGER;
    let bottom = floor - site.origin.y;
    let back = sectors.z - ROUND_BEARING;
    let front = DRUMS_FORWARD + ROUND_BEARING;
    let mut forms = Vec::new();
    for x in site.bearings().into_iter().map(|x| [x - HALF_STANDARD, x + HALF_STANDARD]) {
        let is_standard = site.standards.iter().any(|own| (x[0]..x[1]).contains(own));
        forms.push(Form::block(x, [bottom, sectors.y + ROUND_BEARING], [back, -reach - HALF_BAR]));
        if is_standard {
            forms.push(Form::block(x, [bottom, top], [FRONT_UPRIGHT, front]));
            let foot = [bottom, bottom + FOOT_HEIGHT];
            let waist = [-BAIL_DEPTH - UNDER_BAIL, OVER_PIVOT];
            let head = [drums.y - ROUND_BEARING, drums.y + ROUND_BEARING];
            for y in [foot, waist, head] {
                forms.push(Form::block(x, y, [back, front]));
            }
        } else if site.longest_bay() > LONGEST_BAIL {
            forms.push(Form::block(x, [-BAIL_DEPTH - UNDER_BAIL, UNDER_BAIL - BAIL_DEPTH], [back, -BEHIND_ARMS]));
        }
    }
    for row in (0..site.row_count()).map(|row| -site.depth(row)) {
        forms.push(Form::block(length, [row - RAIL, row + RAIL], [-reach - BAR_RAIL_BACK, -reach - HALF_BAR]));
    }
    for y in comb_heights(site) {
        forms.push(Form::block(length, [y - RAIL, y + RAIL], [FRONT_UPRIGHT, front - ARM_COMB_SHORT]));
        forms.push(Form::block(length, [y - RAIL, y + RAIL], [back, sectors.z + FORK_COMB_REACH]));
    }
    forms.push(Form::block(
        length,
        [BEAKS - LATCH_RAIL[0], BEAKS - LATCH_RAIL[1]],
        [DRUMS_FORWARD - LATCH_RAIL_BACK, front],
    ));
    forms.push(Form::block(length, [top - PLUNGER_RAIL_THICKNESS, top], [DRUMS_FORWARD - PLUNGER_RAIL_BACK, front]));
    // The homing bail slides on two ledges.
    for y in homing_heights(builder, site) {
        forms.push(Form::block(
            [length[1], length[1] + LEDGE_LENGTH],
            [y - RAIL, y + RAIL],
            [-reach - LEDGE_EDGES[0], -reach - LEDGE_EDGES[1]],
        ));
    }
    let mut pieces: Vec<Piece> = forms.into_iter().map(|form| form.of(Metal::CastIron).pierced()).collect();
    pieces.push(Form::rod(DVec3::ZERO, DVec3::X * length[1], shaft_radius(site.longest_bay())).of(Metal::Steel));
    builder.model.unit = Subassembly::Arms;
    builder.model.add(Role::Stand, site.origin, pieces).pierced();
}

/// From over the bail to the last row. One is just over the needles' bars, so that none stands before those.
fn comb_heights(site: &ArmSite) -> Vec<f64> {
    const OVER: f64 = 1.0;
    let highest = OVER - BAIL_DEPTH;
    let of_needles = site.bars.iter().zip(&site.rows).filter(|(bar, _)| matches!(bar.kind, BarKind::Needle(..)));
    let over_needles = of_needles.map(|(_, &row)| OVER - site.depth(row)).reduce(f64::max).unwrap_or(highest);
    let bays = ((highest - over_needles) / COMBS_APART).ceil();
    let above = (0..bays as u32).map(|comb| highest + (over_needles - highest) * f64::from(comb) / bays);
    let below = (0..).map(|comb| over_needles - COMBS_APART * f64::from(comb));
    above.chain(below.take_while(|&y| y > -site.depth(site.row_count()))).collect()
}
