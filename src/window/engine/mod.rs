//! The engine that is being explored, and its time.
//!
//! | Module | Job |
//! |---|---|
//! | `breakpoints` | Reasons for a running engine to pause |
//! | `faults` | Altering the engine |
//! | `notation` | Keeping the Timing panel's chart on the cycles that the picture is in |
//! | `play_button` | What Play does when the editor's text is not the deck on the engine |
//! | `playback` | The engine's time in the window |
//! | `run` | The engine that is being explored, and putting another in its place |
//! | `sound` | What is heard as the engine plays |

pub mod breakpoints;
pub mod faults;
pub mod notation;
pub mod play_button;
pub mod playback;
pub mod run;
pub mod sound;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        sound::plugin,
        run::plugin,
        playback::plugin,
        faults::plugin,
        play_button::plugin,
        notation::plugin,
    ));
}
