//! A picture of each step, and what it shows in words.

use image::codecs::jpeg::JpegEncoder;

use crate::film::picture::frames::{FrameFormat, StepView};
use crate::film::rehearsing::captions;
use crate::film::rehearsing::script::Script;
use crate::input::Problem;
use crate::view::rendering::offscreen::Offscreen;

const JPEG_QUALITY: u8 = 82;
/// The width of a still on a phone, in points. Its labels must be read there.
const NARROWEST: f64 = 400.0;

pub struct StepStill {
    /// Of its file.
    pub name: String,
    pub size: [u32; 2],
    pub jpeg: Vec<u8>,
    pub description: String,
}

impl StepStill {
    /// It shows the step at its end.
    pub fn of(
        script: &mut Script,
        step: usize,
        format: FrameFormat,
        offscreen: &mut Offscreen,
    ) -> Result<Self, Problem> {
        let pixels_a_point = f64::from(format.size[0]) / NARROWEST;
        let view = StepView { step, running: 1.0, pixels_a_point: 0.8 * pixels_a_point, ..StepView::default() };
        let picture = script.step(view, format, None).still(offscreen, format.quality, format.samples)?;
        let mut jpeg = Vec::new();
        let encoded = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY).encode_image(&picture);
        encoded.map_err(|error| Problem::new(format!("a still cannot be made into a JPEG: {error}")))?;
        Ok(Self { name: format!("{}.jpg", step + 1), size: format.size, jpeg, description: describe(script, step) })
    }
}

/// For one who cannot see it: what it is of, and what is written on it.
pub(super) fn describe(script: &mut Script, step: usize) -> String {
    let timed = &script.shots[step];
    let shot = &timed.shot;
    let subject = shot.view.as_deref().filter(|view| *view != "engine");
    let mut sentences = vec![subject.map_or("The engine.".into(), |view| format!("A view of the engine: {view}."))];
    let mut labels: Vec<&str> = shot.labels.iter().map(|label| &*label.text).filter(|text| !text.is_empty()).collect();
    labels.dedup();
    if !labels.is_empty() {
        sentences.push(format!("Labels: {}.", labels.join(", ")));
    }
    let in_shot = &timed.engines[0];
    let timeline = &mut script.runs[in_shot.run].timeline;
    timeline.seek(in_shot.end);
    for (name, shown) in shot.readouts.iter().map(|text| captions::readout(text)) {
        if let Ok(reading) = captions::reading(name, timeline, in_shot.start) {
            sentences.push(format!("{shown}: {reading}."));
        }
    }
    sentences.join(" ")
}
