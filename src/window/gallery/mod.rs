//! The window in a museum.
//!
//! | Module | Job |
//! |---|---|
//! | `kiosk` | Films until a visitor comes, and a reset when they have gone |
//! | `visits` | A kiosk with no display and a clock that can leap, and visitors for it |

pub mod kiosk;
#[cfg(not(target_family = "wasm"))]
pub mod visits;
