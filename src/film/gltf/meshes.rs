//! Meshes in metres, each written once however many parts have it.

use std::collections::{BTreeMap, HashMap};

use glam::{DAffine3, DVec3, Vec3};
use serde_json::json;

use super::document::Document;
use super::materials::Materials;
use super::node::METRES;
use crate::geometry::{Body, Label, Model};
use crate::view::mesh::{Detail, Mesh, Vertex, teeth};
use crate::view::paperwork;
use crate::view::rendering::atlas::Layer;
use crate::view::stage::MeshKey;

/// A mesh, its place in a larger one, and what is added to its place in its layer.
pub type Patch = (MeshKey, DAffine3, [f32; 2]);

/// The faces that are of one material.
#[derive(Default)]
struct Primitive {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    indices: Vec<u32>,
}

#[derive(Default)]
pub struct MeshLibrary {
    materials: Materials,
    /// By their JSON, which names the same accessors if they are alike.
    written: HashMap<String, usize>,
    indices: HashMap<Vec<u32>, usize>,
}

pub fn lettering(labels: &[Label]) -> Vec<Patch> {
    labels.iter().flat_map(paperwork::letters).collect()
}

/// A body with its lettering, and the teeth of a long rack.
pub fn of_body(model: &Model, body: &Body) -> Vec<Patch> {
    let runs = model.shapes[body.shape].pieces.first().into_iter().flat_map(|piece| teeth::rack_runs(&piece.form));
    let runs =
        runs.map(|along| (MeshKey::RackRun(Detail::Toothed), DAffine3::from_translation(DVec3::X * along), [0.0; 2]));
    let whole = (MeshKey::Shape(body.shape, Detail::Full), DAffine3::IDENTITY, [0.0; 2]);
    [whole].into_iter().chain(runs).chain(lettering(&body.labels)).collect()
}

impl MeshLibrary {
    /// `None` if it has no faces.
    pub fn add(&mut self, document: &mut Document, model: &Model, name: &str, patches: &[Patch]) -> Option<usize> {
        let mut primitives = BTreeMap::new();
        let mut made = HashMap::new();
        for &(key, place, marking) in patches {
            gather(&mut primitives, made.entry(key).or_insert_with(|| key.make(model)), place, marking);
        }
        let write = |(finish, primitive): ([u8; 2], Primitive)| {
            let mut attributes = json!({"POSITION": document.attribute(&primitive.positions), "NORMAL": document.attribute(&primitive.normals)});
            if finish[1] != Layer::Plain as u8 {
                attributes["TEXCOORD_0"] = document.attribute(&primitive.uvs).into();
            }
            let indices =
                *self.indices.entry(primitive.indices).or_insert_with_key(|indices| document.indices(indices));
            json!({"attributes": attributes, "indices": indices, "material": self.materials.get(document, finish)})
        };
        let primitives: serde_json::Value =
            Some(primitives).filter(|model| !model.is_empty())?.into_iter().map(write).collect();
        let known = self.written.entry(primitives.to_string());
        Some(*known.or_insert_with(|| document.add("meshes", json!({"name": name, "primitives": primitives}))))
    }
}

/// Where two pieces overlap with faces in one plane, each shades the other, and a path tracer draws a black patch.
/// So each piece's faces are sunk by a depth of its own, in inches.
fn sunk(vertex: &Vertex) -> f64 {
    const DEEPEST: f64 = 0.002;
    DEEPEST * f64::from(vertex.finish[3]) / f64::from(u8::MAX)
}

fn gather(primitives: &mut BTreeMap<[u8; 2], Primitive>, mesh: &Mesh, place: DAffine3, marking: [f32; 2]) {
    // A vertex is of one material, so it has one new number.
    let mut numbers = vec![None; mesh.vertices.len()];
    for &index in &mesh.indices {
        let vertex = &mesh.vertices[index as usize];
        let primitive = primitives.entry([vertex.finish[0], vertex.finish[1]]).or_default();
        let number = *numbers[index as usize].get_or_insert_with(|| {
            let normal = DVec3::from([0, 1, 2].map(|axis| f64::from(vertex.normal[axis])));
            let normal = (place.matrix3.inverse().transpose() * normal).normalize_or(DVec3::Y);
            let at = place.transform_point3(Vec3::from(vertex.at).into()) - normal * sunk(vertex);
            primitive.positions.push((at * METRES).as_vec3().into());
            primitive.normals.push(normal.as_vec3().into());
            primitive.uvs.push([0, 1].map(|axis| vertex.uv[axis] + marking[axis]));
            primitive.positions.len() as u32 - 1
        });
        primitive.indices.push(number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::solids::form::{Form, Metal};
    use crate::view::mesh::Mesher;

    #[test]
    fn overlapping_pieces_have_no_face_in_one_plane() {
        let plate = Form::block([0.0, 9.0], [0.6, 0.8], [0.0, 2.0]).of(Metal::Bronze);
        let rim = Form::block([0.0, 9.0], [0.4, 0.9], [1.7, 2.0]).of(Metal::Bronze);
        let mut primitives = BTreeMap::new();
        gather(&mut primitives, &Mesher::of(&[plate, rim], Detail::Full), DAffine3::IDENTITY, [0.0; 2]);
        let corners = primitives.values().flat_map(|primitive| primitive.positions.iter().zip(&primitive.normals));
        let in_front = corners.filter(|(_, normal)| normal[2] > 0.999);
        let mut inches: Vec<f64> = in_front.map(|(at, _)| f64::from(at[2]) / METRES).collect();
        inches.dedup();
        assert_eq!(inches.len(), 2, "{inches:?}");
        assert!(inches.iter().all(|front| (front - 2.0).abs() < 0.0021), "{inches:?}");
    }
}
