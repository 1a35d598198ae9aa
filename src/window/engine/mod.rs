//! The engine that is being explored, and its time.
//!
//! | Module | Job |
//! |---|---|
//! | `breakpoints` | Reasons for a running engine to pause |
//! | `faults` | Altering the engine |
//! | `next_movement` | Looking ahead for the tick in which a part next begins to move |
//! | `notation` | Keeping the Timing panel's chart on the cycles that the picture is in |
//! | `play_button` | What Play does when something has been typed that is not on the engine |
//! | `playback` | The engine's time in the window |
//! | `run` | The engine that is being explored, and putting another in its place |
//! | `sound` | What is heard as the engine plays |

pub mod breakpoints;
pub mod faults;
pub mod next_movement;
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
        next_movement::plugin,
    ));
}
