//! What the page's scripts do for the program. Each is described in assets/web/host.js.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    #[wasm_bindgen(js_name = giveWay)]
    pub async fn give_way();

    #[wasm_bindgen(js_name = fetchWholeFonts)]
    pub fn fetch_whole_fonts();

    #[wasm_bindgen(js_name = fetchThumbnails)]
    pub fn fetch_thumbnails();

    #[wasm_bindgen(js_name = setTyping)]
    pub fn set_typing(is_typing: bool);

    #[wasm_bindgen(js_name = setAreas)]
    pub fn set_areas(picture: &[f32], fields: &[f32]);

    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str);

    #[wasm_bindgen(js_name = shareLink)]
    pub fn share_link(link: &str, warning: Option<String>);

    #[wasm_bindgen(js_name = runningSpeaker)]
    pub fn running_speaker() -> Option<web_sys::AudioContext>;

    #[wasm_bindgen(js_name = tellLessonPage)]
    pub fn tell_lesson_page(json: &str);
}
