//! From a file to a clip, by Symphonia or else by ffmpeg.

use std::path::Path;

use super::decoding;
use super::samples::{Clip, Unreadable};
use crate::film::written::scene_paths::read_whole;
use crate::input::Problem;

const LARGEST_MEGABYTES: u64 = 1024;

impl Clip {
    pub fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display();
        let bytes = read_whole(path, "sound", LARGEST_MEGABYTES)?;
        let decoded = match decoding::decode(bytes) {
            #[cfg(not(target_family = "wasm"))]
            Err(Unreadable::Unknown) => Self::through_ffmpeg(path),
            decoded => decoded,
        };
        match decoded {
            Ok((clip, _)) if clip.seconds() < 0.01 => Err(Problem::new(format!("{name} has no sound in it"))),
            Ok((clip, how)) => {
                let advice = "what can be read is used; listen to it, or save it again from the original";
                let damage = how.map(|how| Problem::new(format!("{name} is damaged: {how}")).hint(advice));
                Ok(Self { damage, ..clip })
            }
            Err(Unreadable::TooLong) => Err(Problem::new(format!("{name} is longer than the limit of an hour"))),
            Err(Unreadable::Unknown) => Err(Problem::new(format!("{name} is not sound that can be read"))
                .hint("use WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis; Opus and others are read if ffmpeg is installed")),
        }
    }

    #[cfg(not(target_family = "wasm"))]
    fn through_ffmpeg(path: &Path) -> super::samples::DecodedClip {
        use super::samples::LONGEST_SECONDS;

        const RATE: u32 = 48_000;
        let sound = crate::film::output::encoders::ffmpeg::decode_sound(path, RATE, LONGEST_SECONDS + 1);
        let sound = sound.ok_or(Unreadable::Unknown)?;
        let samples = sound.bytes.chunks_exact(2).map(|pair| i16::from_le_bytes([pair[0], pair[1]])).collect();
        let clip = Self { samples, ..Self::silent(RATE, 2) };
        if clip.seconds() > LONGEST_SECONDS as f64 {
            return Err(Unreadable::TooLong);
        }
        Ok((clip, sound.complaint.map(|said| format!("ffmpeg says `{said}`"))))
    }
}
