//! The meshes of one model, each made when it is first wanted.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::batches::MeshKey;
use crate::geometry::Model;
use crate::view::mesh::Mesh;

pub struct MeshCache {
    model: Arc<Model>,
    made: Mutex<HashMap<MeshKey, Arc<Mesh>>>,
}

impl MeshCache {
    pub fn new(model: &Arc<Model>) -> Self {
        Self { model: model.clone(), made: Mutex::default() }
    }

    pub fn bytes(&self) -> usize {
        let made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        made.values().map(|mesh| size_of_val(&mesh.vertices[..]) + size_of_val(&mesh.indices[..])).sum()
    }

    pub fn get(&self, key: MeshKey) -> Arc<Mesh> {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry(key).or_insert_with(|| key.make(&self.model).into()).clone()
    }
}
