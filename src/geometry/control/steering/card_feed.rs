//! What moves the cards on: one bar, with a finger under a pin of each prism's lantern.
//!
//! ```text
//!        ∘ ∘ lantern     seen from the left
//!   ┏━━━━∘ ∘
//!   ┃ finger, on its stem
//!  ─╂─ guide
//!   ▆ bar, which rises
//! ```

use std::f64::consts::FRAC_1_SQRT_2;

use glam::dvec3;

use crate::deck::Chain;
use crate::geometry::bank_work::LineId;
use crate::geometry::builder::GeometryBuilder;
use crate::geometry::control::halving_lever::halving_lever;
use crate::geometry::devices::readers::{CHEEKS, LANTERN, LANTERN_OUT, LANTERN_PIN, PRISM_HEIGHT, TAIL, reader_at};
use crate::geometry::rigid::push::Fit;
use crate::geometry::solids::form::{Form, Metal};
use crate::geometry::timing::Beat;
use crate::geometry::{JointId, TimedTravel};
use crate::plan::{JointAxis, Member, Role};

/// From the prisms' axes back to the bar.
const FEED_BACK: f64 = 1.2;

pub fn add(builder: &mut GeometryBuilder, at_work: LineId) -> JointId {
    const HALF_BAR: f64 = 0.2;
    const STEM_RADIUS: f64 = 0.11;
    /// From the middle of a lantern's pins out to its stem.
    const STEM_ASIDE: f64 = 0.02;
    /// How far the bar runs on beyond the first stem, and the last.
    const OVERHANG: [f64; 2] = [0.5, 0.3];
    const HALF_FINGER: f64 = 0.08;
    const FINGER_THICKNESS: f64 = 0.12;
    /// The two faces of a stem's guide, and how far it reaches beyond the stem's middle.
    const GUIDE_HEIGHTS: [f64; 2] = [4.4, 4.6];
    const GUIDE_MARGIN: f64 = 0.25;
    let rise = 2.0 * LANTERN * FRAC_1_SQRT_2;
    let readers = Chain::ALL.map(|chain| reader_at(builder, chain));
    let at = readers[0].0 + dvec3(0.0, TAIL, -FEED_BACK);
    let stems =
        readers.map(|(reader, half)| reader.x + half + LANTERN_OUT[0].midpoint(LANTERN_OUT[1]) + STEM_ASIDE - at.x);
    let finger = PRISM_HEIGHT - rise / 2.0 - LANTERN_PIN - at.y;
    let mut pieces = vec![
        Form::block([stems[0] - OVERHANG[0], stems[2] + OVERHANG[1]], [-HALF_BAR, HALF_BAR], [-HALF_BAR, HALF_BAR])
            .of(Metal::DarkSteel),
    ];
    for (x, (reader, half)) in stems.into_iter().zip(readers) {
        pieces.push(Form::round((x, 0.0), STEM_RADIUS, [0.0, finger]).of(Metal::Steel));
        pieces.push(
            Form::block(
                [x - HALF_FINGER, x + HALF_FINGER],
                [finger - FINGER_THICKNESS, finger],
                [0.0, FEED_BACK - rise / 2.0 + LANTERN_PIN],
            )
            .of(Metal::DarkSteel),
        );
        let guide = Form::block(
            [half + CHEEKS, x + at.x - reader.x + GUIDE_MARGIN],
            GUIDE_HEIGHTS,
            [-FEED_BACK - GUIDE_MARGIN, 0.0],
        );
        builder.model.add(Role::Stand, reader, vec![guide.of(Metal::Bronze).pierced()]).pierced();
    }
    let feeding = Beat::Feed.repeated(builder.plan);
    let is_at_rest = builder.bank.lines[at_work].movement.travel.clone().inverted();
    let feeding = TimedTravel { travel: feeding.travel.and(is_at_rest), ..feeding };
    let bar = builder.model.add(Role::Prism(Chain::Operation), at, pieces).called(Member::Bail).moved(
        JointAxis::Lift,
        rise,
        &feeding,
    );
    for chain in Chain::ALL {
        let prism = builder.model.bodies.joint_id(Role::Prism(chain), 0, JointAxis::Turn);
        builder.model.push(bar, Fit::Bearing, prism.expect("a reader that is worked has a prism"));
    }
    for port in halving_lever(builder, bar, at + dvec3(stems[0].midpoint(stems[1]), -HALF_BAR, 0.0), 1) {
        builder.cam_job(at_work, Beat::Feed, &[], port).is_inverted = true;
    }
    bar
}
