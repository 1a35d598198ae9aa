//! The metals, and what is engraved on them, as glTF's standard materials.

use std::collections::HashMap;

use image::{ExtendedColorType, ImageEncoder};
use serde_json::json;

use super::document::Document;
use crate::geometry::solids::form::Metal;
use crate::view::light::materials::Material;
use crate::view::rendering::atlas::{self, Layer};

#[derive(Default)]
pub struct Materials {
    /// By metal and layer, as a vertex gives them.
    made: HashMap<[u8; 2], usize>,
    textures: HashMap<u8, usize>,
}

impl Materials {
    pub fn get(&mut self, document: &mut Document, [metal, layer]: [u8; 2]) -> usize {
        *self.made.entry([metal, layer]).or_insert_with(|| {
            let material = Material::of(Metal::ALL[usize::from(metal)]);
            let Material { name, colour: [red, green, blue], metallic, .. } = material;
            let rough = material.even_roughness();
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
