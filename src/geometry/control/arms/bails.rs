//! The two bails that put the arms and the feelers' bars back.
//!
//! ```text
//!     │  │  │ rods           seen from above
//!   ══╪══╪══╪════════════▐── homing bail, which pushes the feelers' bars to the left
//!   ━━┷━━┷━━┷━━━━━━━━━━━━    lifting bail, which comes forward
//!         ▮   ▮   ▮ arms
//! ```

use glam::{DVec3, dvec3};

use super::site::{ArmSite, BAIL_DEPTH, SWING};
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::kit::code_bars::{HALF_BAR, SLIDE};
use crate::geometry::rigid::travel::Travel;
use crate::geometry::routing::run::Gauge;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TimedTravel};
use crate::plan::drive::Cam;
use crate::plan::{JointAxis, Member, Role};

/// The heights of the top and the bottom of the feelers' rows.
pub fn homing_heights(builder: &GeometryBuilder, site: &ArmSite) -> [f64; 2] {
    [0, builder.plan.linkage.feelers.len().saturating_sub(1)].map(|row| -site.depth(row))
}

/// One bail lifts the fallen arms. Through rods it works another, which pushes the feelers' bars home.
pub fn add(builder: &mut GeometryBuilder, site: &ArmSite, at_work: LineId, called: &Travel) -> [JointId; 2] {
    const HALF: f64 = 0.2;
    const PORTS: [f64; 3] = [0.9, 1.7, 2.5];
    /// How far the lifting bail's rods run on behind the sectors' axis, and the homing bail's to the right.
    const LIFTING_LEAD: f64 = 2.6;
    const HOMING_LEAD: f64 = 2.6;
    let role = Role::Cam(Cam::Advance);
    let flick = Beat::Flick.movement(builder.plan);
    let on_call = TimedTravel { travel: called.clone(), ..flick.clone() };
    let either = TimedTravel { travel: Travel::most([flick.travel.clone(), called.clone()]), ..flick };
    let fall = (BAIL_DEPTH + HALF) * SWING;
    let at = site.origin + dvec3(0.0, -BAIL_DEPTH, -fall);
    let bar = Form::block([-HALF, site.length() + HALF], [-HALF, HALF], [-2.0 * HALF, 0.0]).of(Metal::DarkSteel);
    let lifting = builder.model.add(role, at, vec![bar]).called(Member::Bail).moved(JointAxis::Draw, fall, &either);
    let behind = DVec3::Z * (site.sector_axis().z - LIFTING_LEAD);
    let [flicked, pressed, onward] =
        PORTS.map(|x| builder.rod(lifting, Gauge::Stout, at + dvec3(x, 0.0, -HALF), &[behind]));
    builder.bank.followed.push((Beat::Flick, flicked));
    let job = builder.cam_job(at_work, Beat::Press, &[], pressed);
    job.movement = on_call;
    job.is_inverted = true;

    let [top, bottom] = homing_heights(builder, site);
    let ends = site.bars.first().map_or(site.length(), |bar| site.ends(bar)[1]).max(site.length());
    let at = site.origin + dvec3(ends + SLIDE, top, -site.reach());
    let upright =
        Form::block([0.0, 2.0 * HALF], [bottom - top - HALF_BAR, HALF], [-2.0 * HALF, HALF]).of(Metal::DarkSteel);
    let homing =
        builder.model.add(role, at, vec![upright]).called(Member::Bail).moved(JointAxis::Slide, -SLIDE, &either);
    let port = builder.rod(homing, Gauge::Stout, at + DVec3::X * HALF, &[DVec3::X * HOMING_LEAD]);
    builder.join(onward, port);
    [lifting, homing]
}
