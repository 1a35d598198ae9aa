//! Sound through Web Audio.

use super::host;

/// Seconds between being given a sound and playing it, so that the next can follow without a gap.
const LEAD: f64 = 0.06;
/// What would be later than this is dropped.
const LATEST: f64 = 0.6;

/// It is silent if the browser has no sound.
#[derive(Default)]
pub struct Speaker {
    /// When the sound that it has been given will end, by the context's clock.
    end: f64,
}

impl Speaker {
    /// Plays these after those that it was given last.
    pub fn play(&mut self, samples: &[f32], rate: u32) {
        let Some(context) = host::running_speaker() else { return };
        let now = context.current_time();
        let start = if self.end > now { self.end } else { now + LEAD };
        let begin = || {
            let buffer = context.create_buffer(1, samples.len() as u32, rate as f32)?;
            buffer.copy_to_channel(samples, 0)?;
            let source = context.create_buffer_source()?;
            source.set_buffer(Some(&buffer));
            source.connect_with_audio_node(&context.destination())?;
            source.start_with_when(start).map(|()| buffer.duration())
        };
        if start < now + LATEST {
            self.end = start + begin().unwrap_or(0.0);
        }
    }
}
