//! The page round the picture: its elements and its address.

use wasm_bindgen::prelude::*;
use web_sys::{Document, HtmlCanvasElement, HtmlElement, Window};

const NEWS: &str = "babbage-news";
/// Events that come to the window, and so would not wake the canvas.
const WAKING: [&str; 2] = ["popstate", NEWS];

pub fn window() -> Window {
    web_sys::window().expect("the program runs in a page")
}

fn document() -> Document {
    window().document().expect("a page has a document")
}

pub fn element(id: &str) -> HtmlElement {
    document().get_element_by_id(id).expect("it is in index.html").unchecked_into()
}

pub fn canvas() -> HtmlCanvasElement {
    element("engine").unchecked_into()
}

/// It is never taken for markup. The same words are not written twice, or a screen reader would say them again.
pub fn write(id: &str, text: &str) {
    if element(id).text_content().as_deref() != Some(text) {
        element(id).set_text_content(Some(text));
    }
}

pub fn set_title(title: &str) {
    document().set_title(title);
}

/// The style sheet then takes the still away.
pub fn say_ready() {
    _ = element("page").dataset().set("state", "ready");
}

/// The style sheet shows the message for that state. Later failures follow from the first, which stays.
pub fn fail(state: &str, detail: &str) {
    if element("page").dataset().get("state").is_some_and(|state| ["loading", "ready"].contains(&state.as_str())) {
        _ = element("page").dataset().set("state", state);
        write("detail", detail);
    }
}

/// The style sheet then shows what belongs with that mode.
pub fn say_mode(mode: &str) {
    _ = element("page").dataset().set("mode", mode);
}

/// Whether it is in a frame of a lesson's page.
pub fn is_figure() -> bool {
    element("page").dataset().get("figure").is_some()
}

pub fn reload() {
    _ = window().location().reload();
}

pub fn own_name() -> String {
    element("page").dataset().get("tab").unwrap_or_default()
}

/// The names of the site's tabs that were open when this one began.
pub fn open_tabs() -> Vec<String> {
    element("page").dataset().get("openTabs").unwrap_or_default().split(' ').map(Into::into).collect()
}

/// With its `#`, if there is any.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// `is_new_place` gives Back something to return to.
pub fn set_fragment(fragment: &str, is_new_place: bool) {
    let Ok(history) = window().history() else { return };
    // Browsers refuse changes that come too quickly, and the next will do as well.
    _ = if is_new_place {
        history.push_state_with_url(&JsValue::NULL, "", Some(fragment))
    } else {
        history.replace_state_with_url(&JsValue::NULL, "", Some(fragment))
    };
}

/// Asks for a frame.
pub fn wake() {
    _ = web_sys::Event::new(NEWS).and_then(|event| window().dispatch_event(&event));
}

pub fn on_any_news(wake: impl Fn() + 'static) {
    let wake = Closure::<dyn Fn()>::new(wake).into_js_value();
    for event in WAKING {
        _ = window().add_event_listener_with_callback(event, wake.unchecked_ref());
    }
}
