//! What the page's scripts send: keys and text from a real text field, the clipboard, news, and a lesson page's orders.

use bevy::prelude::*;
use bevy_egui::{EguiInput, EguiPreUpdateSet};
use egui::{Event, Key, Modifiers};
use serde::Deserialize;

use super::figure::FigureOrder;
use crate::platform::given;
use crate::window::display::typeahead::Typeahead;
use crate::window::ui::notice::Notice;

/// As `PageMessage` in assets/web/babbage.d.ts.
#[derive(Deserialize)]
enum PageMessage {
    Text(String),
    Key { name: String, shift: bool, alt: bool, control: bool, meta: bool },
    Paste(String),
    Copy,
    Cut,
    News(String),
    Figure(FigureOrder),
}

pub(super) fn plugin(app: &mut App) {
    // The keys that the canvas has heard came first.
    let receive = receive.run_if(|typeahead: Res<Typeahead>| typeahead.is_empty());
    app.add_systems(PreUpdate, receive.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

fn receive(mut input: Single<&mut EguiInput>, mut notice: ResMut<Notice>, mut orders: MessageWriter<FigureOrder>) {
    for message in given::take_messages().iter().filter_map(|json| serde_json::from_str(json).ok()) {
        match message {
            PageMessage::Text(text) => input.events.push(Event::Text(text)),
            PageMessage::Key { name, shift, alt, control, meta } => {
                let modifiers = Modifiers { shift, alt, ctrl: control, mac_cmd: meta, command: control || meta };
                let Some(key) = Key::from_name(&name) else { continue };
                let stroke = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
                input.events.extend([true, false].map(stroke));
            }
            PageMessage::Paste(text) => input.events.push(Event::Paste(text)),
            PageMessage::Copy => input.events.push(Event::Copy),
            PageMessage::Cut => input.events.push(Event::Cut),
            PageMessage::News(news) => notice.tell(news),
            PageMessage::Figure(order) => _ = orders.write(order),
        }
    }
}
