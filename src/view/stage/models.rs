//! The models of the machines that have lately been shown. One takes some tenths of a second to build, and a new
//! deck is usually mounted on a machine that has just been seen.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::geometry::Model;
use crate::plan::Plan;
use crate::platform::slices;

/// As many as the built-in lessons and films use.
const MACHINES_KEPT: usize = 10;

/// The latest first.
fn kept() -> MutexGuard<'static, Vec<(Arc<Plan>, Arc<Model>)>> {
    static KEPT: Mutex<Vec<(Arc<Plan>, Arc<Model>)>> = Mutex::new(Vec::new());
    KEPT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn are_alike(one: &Plan, other: &Plan) -> bool {
    (&one.text, one.size, one.carriage) == (&other.text, other.size, other.carriage)
}

fn find(plan: &Plan) -> Option<Arc<Model>> {
    kept().iter().find(|known| are_alike(&known.0, plan)).map(|known| known.1.clone())
}

/// Whether a stage for it can be made at once.
pub fn is_built(plan: &Plan) -> bool {
    find(plan).is_some()
}

/// Whether it can be had without searching for routes.
pub fn is_quick(plan: &Plan) -> bool {
    is_built(plan) || Model::has_stored_routes(plan)
}

/// Builds it, unless it has been kept.
pub async fn build(plan: Arc<Plan>) -> Arc<Model> {
    let model = match find(&plan) {
        Some(model) => model,
        None => Model::in_slices(&plan).await.into(),
    };
    let mut kept = kept();
    kept.retain(|known| !are_alike(&known.0, &plan));
    kept.insert(0, (plan, model.clone()));
    kept.truncate(MACHINES_KEPT);
    model
}

/// For timing.
pub fn forget_all() {
    kept().clear();
}

pub(super) fn model_of(plan: &Arc<Plan>) -> Arc<Model> {
    slices::finish(build(plan.clone()))
}
