//! Films and pictures as files.
//!
//! | Module | Job |
//! |---|---|
//! | `contact_sheet` | A whole film on one page |
//! | `encoders` | Frames to files |
//! | `fingerprint` | The mark by which the frames of one film know each other |
//! | `frame_rate` | Frames a second, as an exact fraction: television's 29.97 is 30000/1001 |
//! | `picture_file` | One picture, as a PNG |
//! | `recorder` | Making a film |
//! | `sidecar_files` | The captions and sound that go beside a film |
//! | `subtitles` | A film's words as a file of their own: WebVTT or SubRip |

#[cfg(not(target_family = "wasm"))]
pub mod contact_sheet;
#[cfg(not(target_family = "wasm"))]
pub mod encoders;
#[cfg(not(target_family = "wasm"))]
pub mod fingerprint;
pub mod frame_rate;
pub mod picture_file;
#[cfg(not(target_family = "wasm"))]
pub mod recorder;
#[cfg(not(target_family = "wasm"))]
pub mod sidecar_files;
#[cfg(not(target_family = "wasm"))]
pub mod subtitles;
