//! A scene as its author writes it.
//!
//! | Module | Job |
//! |---|---|
//! | `camera_moves` | How a scene says where its camera stands, and how it moves |
//! | `caption_style` | How large a scene's captions are, and where they stand |
//! | `engine_spec` | How a scene describes a machine and its work |
//! | `moments` | Points in a run, named by what happens there |
//! | `passage` | A caption, with the words in it that stand for parts |
//! | `scene` | A scene as it is written in RON |
//! | `scene_paths` | The paths in a scene |
//! | `scene_text` | Changing a scene's text in place |
//! | `timing` | The limits on a shot's numbers, and how long it lasts if it does not say |

pub mod camera_moves;
pub mod caption_style;
pub mod engine_spec;
pub mod moments;
pub mod passage;
pub mod scene;
pub mod scene_paths;
pub mod scene_text;
pub mod timing;
