//! The one table of colours and roughnesses, for the shaders and for glTF.

use crate::geometry::solids::form::Metal;

#[derive(Clone, Copy, Debug)]
pub struct Material {
    pub name: &'static str,
    /// In linear light.
    pub colour: [f32; 3],
    pub metallic: f32,
    /// GGX's alpha, along the marks of the tool and across them.
    pub roughness: [f32; 2],
    /// The inches that one tile of the grain covers.
    pub tile: f32,
    /// How much the grain's streaks, blotches, speckles and scratches show.
    pub grain: [f32; 4],
    /// The light that it gives out, as a multiple of its colour.
    pub glow: f32,
}

const MACHINED: Material = Material {
    name: "",
    colour: [1.0; 3],
    metallic: 1.0,
    roughness: [0.025, 0.24],
    tile: 5.0,
    grain: [0.28, 0.38, 0.12, 0.6],
    glow: 0.0,
};
const MATT: Material = Material { metallic: 0.0, roughness: [0.7; 2], grain: [0.0, 0.1, 0.12, 0.0], ..MACHINED };

impl Material {
    pub fn of(metal: Metal) -> Self {
        match metal {
            Metal::Brass => Self { name: "brass", colour: [0.7, 0.52, 0.25], ..MACHINED },
            Metal::Bronze => Self { name: "gun metal", colour: [0.42, 0.3, 0.17], roughness: [0.03, 0.25], ..MACHINED },
            Metal::Steel => Self {
                name: "steel",
                colour: [0.46, 0.45, 0.425],
                roughness: [0.03, 0.24],
                grain: [0.28, 0.22, 0.2, 0.6],
                ..MACHINED
            },
            Metal::DarkSteel => {
                Self { name: "dark steel", colour: [0.12, 0.115, 0.12], roughness: [0.08, 0.25], ..MACHINED }
            }
            Metal::CastIron => Self {
                name: "painted iron",
                colour: [0.038, 0.035, 0.023],
                roughness: [0.09; 2],
                tile: 16.0,
                grain: [0.0, 1.0, 1.1, 0.5],
                ..MATT
            },
            Metal::Mahogany => Self {
                name: "mahogany",
                colour: [0.18, 0.07, 0.028],
                roughness: [0.13, 0.18],
                tile: 14.0,
                grain: [0.75, 0.8, 0.15, 0.5],
                ..MATT
            },
            Metal::Pasteboard => {
                Self { name: "pasteboard", colour: [0.6, 0.48, 0.3], grain: [0.05, 0.25, 0.25, 0.0], ..MATT }
            }
            Metal::Paper => Self { name: "paper", colour: [0.88, 0.84, 0.74], ..MATT },
            Metal::Ink => Self { name: "ink", colour: [0.008, 0.008, 0.012], ..MATT },
            Metal::Ebony => Self { name: "ebony", colour: [0.008, 0.007, 0.007], roughness: [0.07, 0.1], ..MATT },
            Metal::Silver => Self {
                name: "silvering",
                colour: [0.76, 0.73, 0.65],
                metallic: 0.65,
                roughness: [0.15, 0.4],
                ..MACHINED
            },
            Metal::Paint => {
                Self { name: "paint", colour: [0.52, 0.49, 0.43], roughness: [0.55; 2], tile: 40.0, ..MATT }
            }
            Metal::Cloth => Self {
                name: "cloth",
                colour: [0.09, 0.018, 0.025],
                roughness: [0.5; 2],
                tile: 20.0,
                grain: [0.0, 0.4, 0.4, 0.0],
                ..MATT
            },
            Metal::Brick => Self {
                name: "painted brick",
                colour: [0.23, 0.26, 0.245],
                tile: 110.0,
                grain: [0.0, 0.14, 0.06, 0.0],
                ..MATT
            },
            Metal::Oak => Self {
                name: "oak",
                colour: [0.13, 0.075, 0.04],
                roughness: [0.13; 2],
                tile: 11.0,
                grain: [0.7, 0.45, 0.1, 0.3],
                ..MATT
            },
            Metal::Glass => Self { name: "window", colour: [0.8, 0.9, 1.0], tile: 300.0, glow: 5.0, ..MATT },
        }
    }

    /// The one roughness that glTF has, whose square is GGX's alpha.
    pub fn even_roughness(self) -> f32 {
        (self.roughness[0] * self.roughness[1]).sqrt().sqrt()
    }
}
