//! Taking what is typed or pasted as it was meant.

use std::sync::atomic::{AtomicU64, Ordering};

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use egui::emath::Numeric;
use egui::{DragValue, Event, ImeEvent};

use super::layout::{FreeArea, Region};
use crate::input::Source;

/// Each one that is made is new. egui keeps what can be undone by a field's id, so a field takes its document's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DocumentId(u64);

impl Default for DocumentId {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, mend_line_endings.in_set(Region::Keyboard));
}

fn mend_line_endings(mut free: ResMut<FreeArea>) {
    free.context().input_mut(|input| {
        for event in &mut input.events {
            if let Event::Paste(text) | Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) = event {
                *text = Source::new("", text).text;
            }
        }
    });
}

pub fn number_field<N: Numeric>(value: &mut N) -> DragValue<'_> {
    DragValue::new(value).custom_parser(|text| read_number(text, N::INTEGRAL))
}

/// A comma is a decimal point, unless there is one of those too, or it parts the thousands of a whole number.
pub fn read_number(text: &str, is_whole: bool) -> Option<f64> {
    let text = text.trim_end_matches(char::is_alphabetic).replace(char::is_whitespace, "").replace('−', "-");
    let is_in_thousands =
        text.split(',').skip(1).all(|group| group.split('.').next().is_some_and(|own| own.len() == 3));
    let comma = if is_in_thousands && (is_whole || text.contains('.')) { "" } else { "." };
    text.replace(',', comma).parse().ok()
}
