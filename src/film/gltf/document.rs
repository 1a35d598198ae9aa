//! The lists of a glTF file, and the bytes that they point into.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value, json};

/// What a view of the bytes is for, by OpenGL's numbers.
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;

#[derive(Default)]
pub struct Document {
    lists: BTreeMap<&'static str, Vec<Value>>,
    bytes: Vec<u8>,
    /// Accessors by their contents, since parts in gear move at the same times and by the same angles.
    known: HashMap<(usize, Option<u32>, blake3::Hash), usize>,
}

impl Document {
    /// Returns its place in the list.
    pub fn add(&mut self, list: &'static str, item: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(item);
        list.len() - 1
    }

    pub fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view = json!({"buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len()});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    pub fn indices(&mut self, indices: &[u32]) -> usize {
        let view = self.view(&indices.iter().flat_map(|index| index.to_le_bytes()).collect::<Vec<_>>(), Some(INDICES));
        self.add(
            "accessors",
            json!({"bufferView": view, "componentType": UNSIGNED_INT, "count": indices.len(), "type": "SCALAR"}),
        )
    }

    pub fn attribute<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        self.accessor(values, Some(VERTICES))
    }

    pub fn keys<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        self.accessor(values, None)
    }

    fn accessor<const N: usize>(&mut self, values: &[[f32; N]], target: Option<u32>) -> usize {
        let bytes: Vec<u8> = values.as_flattened().iter().flat_map(|part| part.to_le_bytes()).collect();
        let key = (N, target, blake3::hash(&bytes));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let view = self.view(&bytes, target);
        let kind = ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1];
        let mut accessor = json!({"bufferView": view, "componentType": FLOAT, "count": values.len(), "type": kind});
        // Times and positions must say their bounds.
        if N == 1 || (N == 3 && target.is_some()) {
            let bound = |choose: fn(f32, f32) -> f32| -> Value {
                (0..N).map(|axis| values.iter().map(|value| value[axis]).reduce(choose)).collect()
            };
            accessor["min"] = bound(f32::min);
            accessor["max"] = bound(f32::max);
        }
        let index = self.add("accessors", accessor);
        self.known.insert(key, index);
        index
    }

    /// The binary form: a header, a chunk of JSON, and a chunk of bytes.
    pub fn into_glb(self) -> Vec<u8> {
        let generator = concat!("babbage ", env!("CARGO_PKG_VERSION"));
        let mut whole = json!({"asset": {"version": "2.0", "generator": generator}, "scene": 0});
        whole["buffers"] = json!([{"byteLength": self.bytes.len()}]);
        for (name, list) in self.lists {
            whole[name] = list.into();
        }
        let mut text = whole.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let number = |number: usize| (number as u32).to_le_bytes();
        let length = number(28 + text.len() + self.bytes.len());
        [
            b"glTF",
            &number(2)[..],
            &length,
            &number(text.len()),
            b"JSON",
            &text,
            &number(self.bytes.len()),
            b"BIN\0",
            &self.bytes,
        ]
        .concat()
    }
}
