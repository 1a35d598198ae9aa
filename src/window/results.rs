//! Saving what a run has made: its table, its paper and its plot.

use bevy::prelude::*;

use super::dialogs::{DialogPurpose, FileChosen};
use super::notice::Notice;
use super::run::CurrentRun;
use super::schedule::Step;
use crate::journal::plot;
use crate::journal::table::Table;
use crate::platform::AtomicFile;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, save.in_set(Step::Save));
}

fn save(mut chosen: MessageReader<FileChosen>, run: Res<CurrentRun>, mut notice: ResMut<Notice>) {
    for FileChosen(purpose, path) in chosen.read() {
        let (timeline, title) = (&run.timeline, run.timeline.engine().deck().title());
        let text = match *purpose {
            DialogPurpose::SaveTable(format) => {
                Table::new(title, timeline.log().past_rows().to_vec(), &timeline.progress().ledger).write_file(format)
            }
            DialogPurpose::SavePaper => timeline.log().paper(usize::MAX),
            DialogPurpose::SavePlot => plot::svg(title, timeline.lines()),
            _ => continue,
        };
        let written = AtomicFile::new(path).and_then(|file| file.write(text.as_bytes()));
        notice.report(written.map(|()| format!("Saved {}.", path.display())));
    }
}
