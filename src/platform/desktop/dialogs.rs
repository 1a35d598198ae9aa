//! Asking for a file's name.

use std::path::PathBuf;

use egui_file_dialog::{DialogState, FileDialog};

pub struct NameDialog(FileDialog);

pub enum Answer {
    NotYet,
    Cancelled,
    Chosen(PathBuf),
}

impl NameDialog {
    /// With a name to offer, it is for saving; otherwise for opening.
    pub fn new(title: &str, offered: Option<&str>) -> Self {
        let dialog = FileDialog::new().title(title).default_file_name(offered.unwrap_or_default());
        let mut dialog = dialog.default_size([720.0, 400.0]).anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        match offered {
            Some(_) => dialog.save_file(),
            None => dialog.pick_file(),
        }
        Self(dialog)
    }

    pub fn show(&mut self, context: &egui::Context) -> Answer {
        let is_open = *self.0.update(context).state() == DialogState::Open;
        // Left to itself, the dialog would take Esc only as leaving its name field, and pass it on to what is beneath.
        let is_escaped = context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
        match self.0.take_picked() {
            Some(path) => Answer::Chosen(path),
            None if is_open && !is_escaped => Answer::NotYet,
            None => Answer::Cancelled,
        }
    }
}
