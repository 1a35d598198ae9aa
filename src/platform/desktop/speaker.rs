//! Sound from the computer's own speaker.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// Seconds between being given a sound and playing it, so that the next can follow without a gap.
const LEAD: f32 = 0.04;
/// Seconds of sound that may be waiting. What would be later is dropped.
const LATEST: f32 = 0.6;

type Waiting = Mutex<VecDeque<f32>>;

/// It opens the device when there is first something to play, and is silent if there is none.
#[derive(Default)]
pub struct Speaker(Option<Arc<Waiting>>);

impl Speaker {
    /// Plays these after those that it was given last.
    pub fn play(&mut self, samples: &[f32], rate: u32) {
        let waiting = self.0.get_or_insert_with(|| {
            let waiting = Arc::default();
            let source = Arc::downgrade(&waiting);
            std::thread::spawn(move || play_from(source, rate));
            waiting
        });
        let mut waiting = waiting.lock().unwrap_or_else(PoisonError::into_inner);
        if waiting.is_empty() {
            waiting.resize((LEAD * rate as f32) as usize, 0.0);
        }
        if (waiting.len() as f32) < LATEST * rate as f32 {
            waiting.extend(samples);
        }
    }
}

/// Fills `block` with what is waiting, and then with silence. `None` once the speaker has gone.
fn fill(block: &mut [f32], waiting: &Weak<Waiting>) -> Option<()> {
    let waiting = waiting.upgrade()?;
    let mut waiting = waiting.lock().ok()?;
    block.fill_with(|| waiting.pop_front().unwrap_or(0.0));
    Some(())
}

/// Through ALSA, which also leads to PipeWire and PulseAudio. The crates for it all link to its library, which
/// would then be needed to build and to start; this looks for it only now.
#[cfg(not(any(windows, target_os = "macos")))]
fn play_from(waiting: Weak<Waiting>, rate: u32) -> Option<()> {
    use std::ffi::{c_char, c_int, c_long, c_uint, c_ulong, c_void};

    type Pcm = *mut c_void;
    const PLAYBACK: c_int = 0;
    const SIXTEEN_BITS: c_int = if cfg!(target_endian = "little") { 2 } else { 3 };
    const INTERLEAVED: c_int = 3;
    const MICROSECONDS_AHEAD: c_uint = 80_000;
    extern "C" fn say_nothing() {}

    // SAFETY: each type is as <alsa/pcm.h> and <alsa/error.h> declare it, and a handler may ignore its arguments.
    // The library is never unloaded, since it keeps the handler.
    unsafe {
        let alsa = Box::leak(Box::new(libloading::Library::new("libasound.so.2").ok()?));
        let on_error = alsa.get::<unsafe extern "C" fn(extern "C" fn()) -> c_int>(b"snd_lib_error_set_handler").ok()?;
        let open =
            alsa.get::<unsafe extern "C" fn(*mut Pcm, *const c_char, c_int, c_int) -> c_int>(b"snd_pcm_open").ok()?;
        let set = alsa
            .get::<unsafe extern "C" fn(Pcm, c_int, c_int, c_uint, c_uint, c_int, c_uint) -> c_int>(
                b"snd_pcm_set_params",
            )
            .ok()?;
        let write = alsa.get::<unsafe extern "C" fn(Pcm, *const i16, c_ulong) -> c_long>(b"snd_pcm_writei").ok()?;
        let recover = alsa.get::<unsafe extern "C" fn(Pcm, c_int, c_int) -> c_int>(b"snd_pcm_recover").ok()?;
        let close = alsa.get::<unsafe extern "C" fn(Pcm) -> c_int>(b"snd_pcm_close").ok()?;
        on_error(say_nothing);
        let mut pcm = std::ptr::null_mut();
        if open(&mut pcm, c"default".as_ptr(), PLAYBACK, 0) < 0 {
            return None;
        }
        let mut block = [0.0; 480];
        let mut is_sound = set(pcm, SIXTEEN_BITS, INTERLEAVED, 1, rate, 1, MICROSECONDS_AHEAD) >= 0;
        while is_sound && fill(&mut block, &waiting).is_some() {
            let samples = block.map(|sample| (sample * f32::from(i16::MAX)) as i16);
            let written = write(pcm, samples.as_ptr(), samples.len() as c_ulong);
            is_sound = written >= 0 || recover(pcm, written as c_int, 1) >= 0;
            // A device that takes all that it is given at once must not have a whole core.
            std::thread::sleep(std::time::Duration::from_millis(4));
        }
        (close(pcm) >= 0).then_some(())
    }
}

#[cfg(any(windows, target_os = "macos"))]
fn play_from(waiting: Weak<Waiting>, rate: u32) -> Option<()> {
    let wanted =
        tinyaudio::OutputDeviceParameters { channels_count: 1, sample_rate: rate as usize, channel_sample_count: 2400 };
    let source = waiting.clone();
    let _device = tinyaudio::run_output_device(wanted, move |block| _ = fill(block, &source)).ok()?;
    while waiting.strong_count() > 0 {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    Some(())
}
