//! Keeping keys and clicks in their order when frames are slow.
//!
//! bevy_egui reads a frame's input by kind: the modifiers and the pointer as they end up, then the
//! buttons, then the keys. At six frames a second a quick Ctrl+S would type an "s", and a click would
//! land wherever the pointer went next. So whatever would be read out of turn waits for the next frame.

use std::collections::VecDeque;

use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};

/// Pixels that a hand may shake during a click. Waiting on less would slow a double-click into two.
const TREMOR: f32 = 3.0;

#[derive(Resource, Default)]
pub struct Typeahead {
    waiting: VecDeque<WindowEvent>,
    pointer: Vec2,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Typeahead>().add_systems(PreUpdate, deal.before(InputSystems));
}

impl Typeahead {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Takes as much as can be read in one frame without changing its meaning.
    fn next_frame(&mut self) -> Vec<WindowEvent> {
        let mut typed = false;
        let mut clicked = None::<Vec2>;
        let in_turn = |event: &&WindowEvent| match event {
            WindowEvent::KeyboardInput(key) if is_modifier(&key.logical_key) => !typed && clicked.is_none(),
            WindowEvent::KeyboardInput(key) => {
                typed |= key.state.is_pressed();
                true
            }
            WindowEvent::MouseButtonInput(_) => {
                clicked = clicked.or(Some(self.pointer));
                !typed
            }
            WindowEvent::CursorMoved(moved) => {
                let near = clicked.is_none_or(|at| at.distance(moved.position) <= TREMOR);
                self.pointer = if near { moved.position } else { self.pointer };
                near
            }
            _ => true,
        };
        let count = self.waiting.iter().take_while(in_turn).count();
        self.waiting.drain(..count).collect()
    }
}

fn is_modifier(key: &Key) -> bool {
    matches!(key, Key::Shift | Key::Control | Key::Alt | Key::Super | Key::Meta)
}

/// Bevy writes each event twice: among its own kind, and in one ordered stream. This refills the first from the second.
fn deal(
    mut typeahead: ResMut<Typeahead>,
    mut stream: MessageReader<WindowEvent>,
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut buttons: ResMut<Messages<MouseButtonInput>>,
    mut moves: ResMut<Messages<CursorMoved>>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    typeahead.waiting.extend(stream.read().cloned());
    keys.clear();
    buttons.clear();
    moves.clear();
    for event in typeahead.next_frame() {
        match event {
            WindowEvent::KeyboardInput(key) => _ = keys.write(key),
            WindowEvent::MouseButtonInput(button) => _ = buttons.write(button),
            WindowEvent::CursorMoved(moved) => _ = moves.write(moved),
            _ => {}
        }
    }
    if !typeahead.is_empty() {
        redraw.write(RequestRedraw);
    }
}

#[cfg(test)]
mod tests {
    use bevy::input::ButtonState::{self, Pressed, Released};

    use super::*;

    fn key(logical_key: Key, state: ButtonState) -> WindowEvent {
        let key_code = KeyCode::KeyS;
        let window = Entity::PLACEHOLDER;
        KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window }.into()
    }

    fn button(state: ButtonState) -> WindowEvent {
        MouseButtonInput { button: MouseButton::Left, state, window: Entity::PLACEHOLDER }.into()
    }

    fn to(x: f32) -> WindowEvent {
        CursorMoved { window: Entity::PLACEHOLDER, position: Vec2::X * x, delta: None }.into()
    }

    /// How many of the events each frame gets.
    fn frames<const N: usize>(events: [WindowEvent; N]) -> Vec<usize> {
        let mut typeahead = Typeahead { waiting: events.into(), ..default() };
        std::iter::repeat_with(|| typeahead.next_frame().len()).take_while(|count| *count > 0).collect()
    }

    #[test]
    fn only_what_would_be_read_out_of_turn_waits() {
        let ctrl = |state| key(Key::Control, state);
        let s = |state| key(Key::Character("s".into()), state);
        assert_eq!(frames([ctrl(Pressed), s(Pressed), s(Released), ctrl(Released), s(Pressed)]), [3, 2]);
        assert_eq!(frames([to(50.0), button(Pressed), button(Released), to(90.0), to(200.0)]), [3, 2]);
        assert_eq!(frames([s(Pressed), button(Pressed), s(Pressed)]), [1, 2]);
        assert_eq!(frames([to(50.0), button(Pressed), to(52.0), button(Released), button(Pressed)]), [5]);
        assert_eq!(frames([s(Pressed), to(50.0), s(Pressed), to(200.0)]), [4]);
    }
}
