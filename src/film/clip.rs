//! A voice or a piece of music, read from a file.

use std::io::{Cursor, Read};
use std::path::Path;

use symphonia::core::errors::Error;
use symphonia::core::formats::TrackType;
use symphonia::core::io::MediaSourceStream;

use crate::input::Problem;
use crate::platform::files;

const LONGEST_SECONDS: u64 = 3600;
const LARGEST_FILE: u64 = 1 << 30;

pub struct Clip {
    rate: u32,
    /// One or two, interleaved.
    pub channels: usize,
    samples: Vec<i16>,
}

enum Unreadable {
    TooLong,
    Unknown,
}

impl Clip {
    pub fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display();
        if !files::is_file(path) {
            return Err(
                Problem::new(format!("there is no sound file {name}")).hint("it is looked for beside the scene")
            );
        }
        if files::length(path).is_some_and(|length| length > LARGEST_FILE) {
            return Err(Problem::new(format!("{name} is larger than the limit of 1 GB")));
        }
        let mut bytes = Vec::new();
        let read = files::open(path).and_then(|mut file| file.read_to_end(&mut bytes));
        read.map_err(|error| Problem::new(format!("cannot read {name}: {error}")))?;
        let decoded = match Self::decode(bytes) {
            #[cfg(not(target_family = "wasm"))]
            Err(Unreadable::Unknown) => Self::through_ffmpeg(path),
            decoded => decoded,
        };
        match decoded {
            Ok(clip) if clip.seconds() < 0.01 => Err(Problem::new(format!("{name} has no sound in it"))),
            Ok(clip) => Ok(clip),
            Err(Unreadable::TooLong) => Err(Problem::new(format!("{name} is longer than the limit of an hour"))),
            Err(Unreadable::Unknown) => Err(Problem::new(format!("{name} is not sound that can be read"))
                .hint("use WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis; Opus and others are read if ffmpeg is installed")),
        }
    }

    fn decode(bytes: Vec<u8>) -> Result<Self, Unreadable> {
        let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
        let probed =
            symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default());
        let mut file = probed.or(Err(Unreadable::Unknown))?;
        let track = file.default_track(TrackType::Audio).ok_or(Unreadable::Unknown)?.clone();
        let about = track.codec_params.as_ref().and_then(|about| about.audio()).ok_or(Unreadable::Unknown)?;
        let decoder = symphonia::default::get_codecs().make_audio_decoder(about, &Default::default());
        let mut decoder = decoder.or(Err(Unreadable::Unknown))?;
        let (mut clip, mut all) = (Self { rate: 0, channels: 1, samples: Vec::new() }, Vec::<i16>::new());
        // A recording that was cut off is heard as far as it goes.
        while let Ok(Some(packet)) = file.next_packet() {
            let decoded = match (packet.track_id == track.id).then(|| decoder.decode(&packet)) {
                Some(Ok(decoded)) => decoded,
                None | Some(Err(Error::DecodeError(_))) => continue,
                Some(Err(_)) => return Err(Unreadable::Unknown),
            };
            let (rate, channels) = (decoded.spec().rate(), decoded.spec().channels().count());
            // More channels have to be mixed down by someone who knows which is which.
            if rate == 0
                || !(1..=2).contains(&channels)
                || (clip.rate > 0 && (rate, channels) != (clip.rate, clip.channels))
            {
                return Err(Unreadable::Unknown);
            }
            clip.rate = rate;
            clip.channels = channels;
            decoded.copy_to_vec_interleaved(&mut all);
            clip.samples.extend(&all);
            if clip.seconds() > LONGEST_SECONDS as f64 {
                return Err(Unreadable::TooLong);
            }
        }
        if clip.rate > 0 { Ok(clip) } else { Err(Unreadable::Unknown) }
    }

    #[cfg(not(target_family = "wasm"))]
    fn through_ffmpeg(path: &Path) -> Result<Self, Unreadable> {
        const RATE: u32 = 48_000;
        let bytes =
            super::encoders::ffmpeg::decode_sound(path, RATE, LONGEST_SECONDS + 1).ok_or(Unreadable::Unknown)?;
        let samples = bytes.chunks_exact(2).map(|pair| i16::from_le_bytes([pair[0], pair[1]])).collect();
        Some(Self { rate: RATE, channels: 2, samples })
            .filter(|clip| clip.seconds() <= LONGEST_SECONDS as f64)
            .ok_or(Unreadable::TooLong)
    }

    pub fn seconds(&self) -> f64 {
        (self.samples.len() / self.channels) as f64 / f64::from(self.rate)
    }

    /// Left and right, from −1 to 1, on a Catmull-Rom curve through the samples. Outside the clip it is silent.
    pub fn at(&self, seconds: f64) -> [f32; 2] {
        let place = seconds * f64::from(self.rate);
        let (whole, part) = (place.floor() as i64, (place - place.floor()) as f32);
        [0, self.channels - 1].map(|channel| {
            let sample =
                |index: i64| self.samples.get(usize::try_from(index).ok()?.checked_mul(self.channels)? + channel);
            let [a, b, c, d] = [-1, 0, 1, 2].map(|step| sample(whole + step).map_or(0.0, |&sample| f32::from(sample)));
            let curve = c - a + part * (2.0 * a - 5.0 * b + 4.0 * c - d + part * (3.0 * (b - c) + d - a));
            (b + 0.5 * part * curve) / 32_768.0
        })
    }
}
