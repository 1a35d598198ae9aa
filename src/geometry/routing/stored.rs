//! What the searches find for the built-in machines at their usual sizes, kept in `assets/routes` so that they need
//! not be made again. `tools/routes` stores them, and a test checks that they are fresh.

use glam::DVec3;
use include_dir::{Dir, include_dir};
use serde::{Deserialize, Serialize};

use crate::input::AssetKind;
use crate::plan::Plan;

static ROUTES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/routes");
/// A length is kept as a whole number of these parts of an inch.
const PARTS: f64 = 1e6;
/// How far two sums of the same places may differ, as they might on two computers.
const SAME_SUM: i64 = 10_000;

/// A point as it is kept.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredPoint(i64, i64, i64);

impl From<DVec3> for StoredPoint {
    fn from(point: DVec3) -> Self {
        let parts = (point * PARTS).round().as_i64vec3();
        Self(parts.x, parts.y, parts.z)
    }
}

impl From<StoredPoint> for DVec3 {
    fn from(StoredPoint(x, y, z): StoredPoint) -> Self {
        glam::I64Vec3::new(x, y, z).as_dvec3() / PARTS
    }
}

/// A way through the tiers: the axis of its first leg, the lane at which each leg but the last two ends, and their tiers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredCrossing(pub usize, pub Vec<i32>, pub Vec<u32>);

/// A bracket: which of the seats it has, and the corners of its stay from there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredStay(pub usize, pub Vec<StoredPoint>);

/// What tells one search from another: how many bodies there were, and the sum of the places that it had to join.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchKey {
    bodies: usize,
    sum: i64,
}

impl SearchKey {
    pub fn of(bodies: usize, places: impl Iterator<Item = DVec3>) -> Self {
        Self { bodies, sum: (places.map(|place| place.abs().element_sum()).sum::<f64>() * PARTS) as i64 }
    }
}

/// What one search found, for each thing that it was asked.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings<T> {
    key: SearchKey,
    found: Vec<T>,
}

impl<T> Default for Findings<T> {
    fn default() -> Self {
        Self { key: SearchKey::default(), found: Vec::new() }
    }
}

impl<T: PartialEq> PartialEq for Findings<T> {
    fn eq(&self, other: &Self) -> bool {
        self.get(other.key) == Some(&other.found)
    }
}

impl<T> Findings<T> {
    pub fn new(key: SearchKey, found: Vec<T>) -> Self {
        Self { key, found }
    }

    /// There are none if the metal has been changed since they were stored.
    pub fn get(&self, key: SearchKey) -> Option<&[T]> {
        let is_same = self.key.bodies == key.bodies && (self.key.sum - key.sum).abs() < SAME_SUM;
        is_same.then_some(&self.found)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Routes {
    /// How many tiers its harness needed, or 0 if it has none.
    pub tiers: u32,
    pub crossings: Findings<StoredCrossing>,
    /// Of the runs that have no harness.
    pub paths: Findings<Vec<StoredPoint>>,
    pub stays: Findings<Option<StoredStay>>,
}

impl Routes {
    /// They are empty for a user's plan, and for a size that is not stored.
    pub fn stored_for(plan: &Plan) -> Self {
        Self::file_for(plan).and_then(|file| serde_json::from_slice(file).ok()).unwrap_or_default()
    }

    pub fn file_for(plan: &Plan) -> Option<&'static [u8]> {
        let is_built_in = AssetKind::Plans.get(&plan.name).is_some_and(|built_in| *built_in.text == *plan.text);
        ROUTES.get_file(Self::file_name(plan)).filter(|_| is_built_in).map(|file| file.contents())
    }

    pub fn file_name(plan: &Plan) -> String {
        format!("{}-{}-{}-{:?}.json", plan.name, plan.size.figures, plan.size.columns, plan.carriage).to_lowercase()
    }
}
