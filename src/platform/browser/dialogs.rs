//! Asking for a file. The browser names a download itself, and files that it opens arrive as dropped ones do.

use std::path::PathBuf;

use super::page;

pub struct NameDialog(Option<PathBuf>);

pub enum Answer {
    #[expect(dead_code, reason = "the page waits while the browser's dialog is open")]
    NotYet,
    Cancelled,
    Chosen(PathBuf),
}

impl NameDialog {
    /// With a name to offer, it is for saving; otherwise for opening.
    pub fn new(_title: &str, offered: Option<&str>) -> Self {
        if offered.is_none() {
            page::element("files").click();
        }
        Self(offered.map(Into::into))
    }

    pub fn show(&mut self, _: &egui::Context) -> Answer {
        self.0.take().map_or(Answer::Cancelled, Answer::Chosen)
    }
}
