//! The meshes of one model, each made when it is first wanted. A new deck is usually mounted on the machine that is
//! in view, so stages share them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::batches::MeshKey;
use crate::geometry::Model;
use crate::view::mesh::Mesh;

/// The meshes of so many of the latest models outlive their stages.
const MODELS_KEPT: usize = 2;

pub struct MeshCache {
    model: Arc<Model>,
    made: Mutex<HashMap<MeshKey, Arc<Mesh>>>,
}

impl MeshCache {
    pub fn of(model: &Arc<Model>) -> Arc<Self> {
        static LATEST: Mutex<Vec<Arc<MeshCache>>> = Mutex::new(Vec::new());
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let cache = match latest.iter().position(|known| Arc::ptr_eq(&known.model, model)) {
            Some(place) => latest.remove(place),
            None => Arc::new(Self { model: model.clone(), made: Mutex::default() }),
        };
        latest.insert(0, cache.clone());
        latest.truncate(MODELS_KEPT);
        cache
    }

    pub fn get(&self, key: MeshKey) -> Arc<Mesh> {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry(key).or_insert_with(|| key.make(&self.model).into()).clone()
    }
}
