//! The metals, and what is engraved on them, as glTF's standard materials.

use std::collections::HashMap;

use image::{ExtendedColorType, ImageEncoder};
use serde_json::json;

use super::document::Document;
use crate::view::rendering::atlas::{self, Layer};

/// In the order of `Metal`: its name, its colour in linear light, and how metallic and how rough it is.
const METALS: [(&str, [f64; 3], f64, f64); 11] = [
    ("brass", [0.8, 0.58, 0.25], 1.0, 0.36),
    ("gun metal", [0.6, 0.4, 0.19], 1.0, 0.42),
    ("steel", [0.56, 0.56, 0.55], 1.0, 0.3),
    ("dark steel", [0.12, 0.115, 0.115], 1.0, 0.3),
    ("painted iron", [0.1, 0.097, 0.088], 0.0, 0.5),
    ("mahogany", [0.2, 0.075, 0.032], 0.0, 0.4),
    ("pasteboard", [0.66, 0.53, 0.33], 0.0, 0.9),
    ("paper", [0.9, 0.86, 0.77], 0.0, 0.9),
    ("ink", [0.008, 0.008, 0.012], 0.0, 0.9),
    ("silvering", [0.86, 0.84, 0.78], 0.6, 0.5),
    ("paint", [0.6, 0.59, 0.56], 0.0, 0.8),
];

#[derive(Default)]
pub struct Materials {
    /// By metal and layer, as a vertex gives them.
    made: HashMap<[u8; 2], usize>,
    textures: HashMap<u8, usize>,
}

impl Materials {
    pub fn get(&mut self, document: &mut Document, [metal, layer]: [u8; 2]) -> usize {
        *self.made.entry([metal, layer]).or_insert_with(|| {
            let (name, [red, green, blue], metallic, rough) = METALS[usize::from(metal)];
            let mut surface = json!({"baseColorFactor": [red, green, blue, 1.0], "metallicFactor": metallic, "roughnessFactor": rough});
            let marking = Layer::ALL[usize::from(layer)];
            if marking == Layer::Plain {
                return document.add("materials", json!({"name": name, "pbrMetallicRoughness": surface}));
            }
            surface["baseColorTexture"] = json!({"index": self.textures.entry(layer).or_insert_with(|| texture(document, marking))});
            document.add("materials", json!({"name": format!("{name}, {}", name_of(marking)), "pbrMetallicRoughness": surface}))
        })
    }
}

fn name_of(layer: Layer) -> String {
    match layer {
        Layer::Rising | Layer::Falling => format!("numerals {layer:?}"),
        _ => format!("{layer:?}"),
    }
    .to_lowercase()
}

fn texture(document: &mut Document, layer: Layer) -> usize {
    let pixels: Vec<u8> = atlas::paint(layer).iter().map(|black| u8::MAX - black).collect();
    let mut png: Vec<u8> = Vec::new();
    image::codecs::png::PngEncoder::new(&mut png)
        .write_image(&pixels, atlas::WIDTH as u32, atlas::HEIGHT as u32, ExtendedColorType::L8)
        .expect("the pixels fill the picture, and memory takes any bytes");
    let view = document.view(&png, None);
    let image = document.add("images", json!({"name": name_of(layer), "mimeType": "image/png", "bufferView": view}));
    document.add("textures", json!({"source": image}))
}
