//! MP4, WebM and QuickTime, through ffmpeg.

use std::ffi::OsString;
use std::path::Path;

use image::RgbaImage;

use super::Encoder;
use crate::film::output::frame_rate::FrameRate;
use crate::input::{Problem, printable};
use crate::platform::process::{Finished, Process};
use crate::platform::{AtomicFile, WriteError, in_words};

/// H.264 encoders for builds that leave libx264 out. Some are listed where there is no hardware for them.
const OTHER_H264: [&str; 7] =
    ["libopenh264", "h264_videotoolbox", "h264_mf", "h264_nvenc", "h264_amf", "h264_qsv", "h264_v4l2m2m"];
/// They have no setting for constant quality, so they are given enough bits for fine teeth.
const BITS_A_PIXEL: f64 = 0.25;
/// What ffmpeg says of a file that it could not finish. Some versions still exit with 0.
const UNFINISHED: [&str; 5] =
    ["No space left", "quota exceeded", "File too large", "Error writing trailer", "Error closing file"];
const OTHERWISE: &str = "a .gif or a folder of PNGs, which need no other program";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Mp4,
    WebM,
    /// ProRes, for editors.
    Mov {
        has_alpha: bool,
    },
}

impl Container {
    /// From ffmpeg 7.1 the encoder takes its colour tags from the frames, and no longer from its own flags.
    /// Our pixels have sRGB's curve, which is IEC 61966-2-1. Apple's players would show them pale as BT.709.
    fn colour(self) -> String {
        const TAGS: &str = "colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";
        let pixels = match self {
            Self::Mp4 | Self::WebM => "yuv420p",
            Self::Mov { has_alpha: false } => "yuv422p10le",
            Self::Mov { has_alpha: true } => "yuva444p10le",
        };
        format!("-vf scale=out_color_matrix=bt709:out_range=tv,format={pixels},setparams={TAGS}")
    }
}

/// The arguments with which this computer's ffmpeg can make a video.
pub struct Recipe {
    input: String,
    colour: String,
    picture: String,
    sound_encoder: &'static str,
    container: &'static str,
}

fn words(text: &str) -> impl Iterator<Item = OsString> {
    text.split(' ').map(OsString::from)
}

/// With its protocol spelt out, no name can be taken for an option or an address.
fn file(path: &Path) -> OsString {
    OsString::from_iter(["file:".as_ref(), path.as_os_str()])
}

fn run(arguments: impl IntoIterator<Item = OsString>, input: &[u8]) -> std::io::Result<Finished> {
    let mut ffmpeg = Process::start("ffmpeg", arguments)?;
    // If it stops reading, its status says why.
    let _ = ffmpeg.feed(input);
    ffmpeg.finish()
}

pub struct DecodedSound {
    /// Little-endian 16-bit stereo.
    pub bytes: Vec<u8>,
    /// What ffmpeg said of the first part that it could not decode.
    pub complaint: Option<String>,
}

/// Any sound that ffmpeg can read, for no longer than `seconds`.
pub fn decode_sound(path: &Path, rate: u32, seconds: u64) -> Option<DecodedSound> {
    // `-ac 2` would share one channel's power between two, and make it 3 dB quieter.
    const STEREO: &str = "aformat=channel_layouts=mono|stereo,pan=stereo|FL=FL+FC|FR=FR+FC";
    const DAMAGE: [&str; 6] = ["error", "invalid data", "crc", "corrupt", "truncat", "premature"];

    // A playlist could otherwise name an address.
    let input = words("-v error -protocol_whitelist file -i").chain([file(path)]);
    let output = format!("-vn -t {seconds} -af {STEREO} -ar {rate} -f s16le -");
    let read = run(input.chain(words(&output)), &[]).ok().filter(|read| read.status.success())?;
    let tells_of_damage = |line: &&str| DAMAGE.iter().any(|word| line.to_lowercase().contains(word));
    let without_source = |line: &str| printable(line.rsplit("] ").next().unwrap_or(line), 120);
    let complaint = read.errors.lines().find(tells_of_damage).map(without_source);
    Some(DecodedSound { bytes: read.output, complaint })
}

impl Recipe {
    /// Refuses now what ffmpeg would refuse later.
    pub fn find(container: Container, [width, height]: [u32; 2], fps: FrameRate, sound: bool) -> Result<Self, Problem> {
        if !width.is_multiple_of(2) || !height.is_multiple_of(2) {
            return Err(Problem::new(format!("a video cannot be {width}x{height}: both sides must be even"))
                .hint(format!("try --size {}x{}", width.next_multiple_of(2), height.next_multiple_of(2))));
        }
        let listed = run(words("-hide_banner -encoders"), &[]).map_err(|error| {
            Problem::new(format!("cannot run ffmpeg: {}", in_words(&error)))
                .hint(format!("install it (`apt install ffmpeg`, `brew install ffmpeg`), or record to {OTHERWISE}"))
        })?;
        let listed = String::from_utf8_lossy(&listed.output);
        let has = |encoder: &str| listed.split_whitespace().any(|word| word == encoder);
        let lacks = |what: &str| {
            let has_webm = container == Container::Mp4 && has("libvpx-vp9");
            let webm = if has_webm { "a .webm, which it can make, or to " } else { "" };
            Problem::new(format!("this ffmpeg has no {what} encoder that works"))
                .hint(format!("record to {webm}{OTHERWISE}; or install a fuller build, for MP4 and WebM"))
        };
        let input =
            format!("-v error -xerror -y -f rawvideo -pix_fmt rgba -s {width}x{height} -framerate {fps} -i pipe:0");
        let colour = container.colour();
        let picture = match container {
            Container::Mov { has_alpha } if has("prores_ks") => {
                format!("prores_ks -profile:v {}", if has_alpha { "4444" } else { "hq" })
            }
            Container::Mov { .. } => return Err(lacks("prores_ks")),
            Container::WebM if has("libvpx-vp9") => {
                "libvpx-vp9 -deadline realtime -cpu-used 7 -row-mt 1 -crf 28 -b:v 0".into()
            }
            Container::WebM => return Err(lacks("libvpx-vp9")),
            Container::Mp4 if has("libx264") => "libx264 -preset veryfast -crf 19".into(),
            Container::Mp4 => {
                let rate = (f64::from(width * height) * fps.per_second() * BITS_A_PIXEL).max(200_000.0) as u64;
                let frame = vec![0; 4 * (width * height) as usize];
                let works = |picture: &String| {
                    let trial = format!("{input} {colour} -c:v {picture} -f null -");
                    run(words(&trial), &frame).is_ok_and(|trial| trial.status.success())
                };
                let mut others =
                    OTHER_H264.into_iter().filter(|name| has(name)).map(|name| format!("{name} -b:v {rate}"));
                others.find(works).ok_or_else(|| lacks("H.264"))?
            }
        };
        let (sound_encoder, container) = match container {
            Container::Mp4 => ("aac", "-movflags +faststart -f mp4"),
            Container::Mov { .. } => ("pcm_s16le", "-movflags +faststart+write_colr -f mov"),
            Container::WebM => ("libopus", "-f webm"),
        };
        if sound && !has(sound_encoder) {
            return Err(lacks(sound_encoder));
        }
        Ok(Self { input, colour, picture, sound_encoder, container })
    }
}

pub struct Ffmpeg {
    process: Process,
    film: AtomicFile,
    frames: usize,
}

impl Ffmpeg {
    /// `comment` goes into the film's tags.
    pub fn start(recipe: &Recipe, film: AtomicFile, sound: Option<&Path>, comment: &str) -> Result<Self, Problem> {
        let mut arguments: Vec<OsString> = words(&recipe.input).collect();
        if let Some(sound) = sound {
            arguments.extend(words("-f wav -i").chain([file(sound)]));
            arguments.extend(words(&format!("-c:a {} -b:a 160k", recipe.sound_encoder)));
        }
        arguments.extend(["-metadata".into(), format!("comment={comment}").into()]);
        arguments.extend(words(&format!("{} -c:v {} {}", recipe.colour, recipe.picture, recipe.container)));
        arguments.push(file(film.path()));
        let process =
            Process::start("ffmpeg", arguments).map_err(|error| film.error(format!("cannot run ffmpeg: {error}")))?;
        Ok(Self { process, film, frames: 0 })
    }

    /// Libraries and drivers write all manner of things to standard error, so it only explains a failure.
    fn failure(&self, finished: &Finished, what: &str) -> WriteError {
        let lines: Vec<&str> = finished.errors.lines().filter(|line| !line.trim().is_empty()).collect();
        let said = unfinished(finished).map_or_else(|| lines[lines.len().saturating_sub(3)..].join("; "), Into::into);
        self.film.error(format!("ffmpeg {what}{}{said}", if said.is_empty() { "" } else { ": " }))
    }

    fn wait(&mut self) -> Result<Finished, WriteError> {
        let finished = self.process.finish().map_err(|error| self.film.error(error))?;
        match (finished.status.success(), unfinished(&finished)) {
            (true, None) => Ok(finished),
            (true, Some(_)) => Err(self.failure(&finished, "failed")),
            (false, _) => Err(self.failure(&finished, &format!("failed ({})", finished.status))),
        }
    }

    /// Reads the film back, without decoding it, and counts its frames.
    fn is_whole(&self) -> bool {
        let arguments =
            words("-v error -xerror -i").chain([file(self.film.path())]).chain(words("-c copy -f framecrc -"));
        let frames =
            |read: &Finished| read.output.split(|byte| *byte == b'\n').filter(|line| line.starts_with(b"0,")).count();
        run(arguments, &[]).is_ok_and(|read| read.status.success() && frames(&read) == self.frames)
    }
}

fn unfinished(finished: &Finished) -> Option<&str> {
    finished.errors.lines().find(|line| UNFINISHED.iter().any(|words| line.contains(words)))
}

impl Encoder for Ffmpeg {
    fn add(&mut self, _: u64, frame: &RgbaImage) -> Result<(), Problem> {
        if self.process.feed(frame).is_err() {
            let finished = self.wait()?;
            return Err(self.failure(&finished, "stopped before the last frame").into());
        }
        self.frames += 1;
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<(), Problem> {
        let finished = self.wait()?;
        if self.film.is_regular() && !self.is_whole() {
            return Err(self.failure(&finished, "left the film cut short").hint("is the disk full?").into());
        }
        Ok(self.film.finish()?)
    }
}
