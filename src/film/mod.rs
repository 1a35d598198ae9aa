//! Scenes, and making films of them. docs/filming.md is the reference. The site can play them, but not record them.
//!
//! | Module | Job |
//! |---|---|
//! | `audio` | A film's sound |
//! | `essay` | The lessons as web pages |
//! | `gltf` | A script as a model that moves, in glTF 2.0 |
//! | `output` | Films and pictures as files |
//! | `picture` | From a script and a time to one frame |
//! | `rehearsing` | From a scene to a script, by going through it with real engines |
//! | `written` | A scene as its author writes it |

pub mod audio;
#[cfg(not(target_family = "wasm"))]
pub mod essay;
#[cfg(not(target_family = "wasm"))]
pub mod gltf;
pub mod output;
pub mod picture;
pub mod rehearsing;
#[cfg(test)]
mod tests;
pub mod written;
