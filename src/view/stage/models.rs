//! The models of the machines that have lately been shown. One takes some tenths of a second to build, and a new
//! deck is usually mounted on a machine that has just been seen.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::mesh_cache::MeshCache;
use crate::geometry::Model;
use crate::plan::Plan;
use crate::platform::slices;

/// As many as the built-in lessons and films use.
const MACHINES_KEPT: usize = 10;
/// Meshes take far more room, so only the latest machines keep theirs.
const MACHINES_WITH_MESHES: usize = 2;
/// More are not handed on to a new stage, or a kiosk would gather those of every view that it had ever shown.
const MOST_MESH_BYTES: usize = 32 << 20;

struct KeptMachine {
    plan: Arc<Plan>,
    model: Arc<Model>,
    meshes: Option<Arc<MeshCache>>,
}

/// The latest first.
fn kept() -> MutexGuard<'static, Vec<KeptMachine>> {
    static KEPT: Mutex<Vec<KeptMachine>> = Mutex::new(Vec::new());
    KEPT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn are_alike(one: &Plan, other: &Plan) -> bool {
    (&one.text, one.size, one.carriage) == (&other.text, other.size, other.carriage)
}

fn find(plan: &Plan) -> Option<Arc<Model>> {
    kept().iter().find(|known| are_alike(&known.plan, plan)).map(|known| known.model.clone())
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
    let machine = match kept.iter().position(|known| are_alike(&known.plan, &plan)) {
        Some(place) => kept.remove(place),
        None => KeptMachine { plan, model, meshes: None },
    };
    let model = machine.model.clone();
    kept.insert(0, machine);
    kept.truncate(MACHINES_KEPT);
    model
}

/// Those that other stages have made, if the model is one that is kept.
pub(super) fn meshes_of(model: &Arc<Model>) -> Arc<MeshCache> {
    let afresh = || Arc::new(MeshCache::new(model));
    let mut kept = kept();
    let Some(machine) = kept.iter_mut().find(|known| Arc::ptr_eq(&known.model, model)) else { return afresh() };
    machine.meshes.take_if(|meshes| meshes.bytes() > MOST_MESH_BYTES);
    let meshes = machine.meshes.get_or_insert_with(afresh).clone();
    for older in kept.iter_mut().skip(MACHINES_WITH_MESHES) {
        older.meshes = None;
    }
    meshes
}

/// For timing.
pub fn forget_all() {
    kept().clear();
}

pub(super) fn model_of(plan: &Arc<Plan>) -> Arc<Model> {
    slices::finish(build(plan.clone()))
}
