//! The user's decks and settings: opening, saving and recovering them.
//!
//! | Module | Job |
//! |---|---|
//! | `deck_text` | The deck that is being written: checking and saving it |
//! | `forms` | What has been typed or chosen in the Machine and Numbers panels |
//! | `loading` | The scene that is being rehearsed, to be shown next |
//! | `mounting` | Making a job of what has been typed |
//! | `opening` | Opening, reloading and quitting, and never losing unsaved work without asking |
//! | `recovery` | Keeping a copy of unsaved work as it changes |
//! | `results` | Saving what a run has made: its table, its paper and its plot |
//! | `settings` | What the window remembers from one start to the next |

pub mod deck_text;
pub mod forms;
pub mod loading;
pub mod mounting;
pub mod opening;
pub mod recovery;
pub mod results;
pub mod settings;

pub(super) fn plugin(app: &mut bevy::app::App) {
    app.add_plugins((
        deck_text::plugin,
        forms::plugin,
        mounting::plugin,
        opening::plugin,
        loading::plugin,
        results::plugin,
        settings::plugin,
        recovery::plugin,
    ));
}
