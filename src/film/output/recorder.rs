//! Making a film: checking the destination, drawing each frame, and encoding it while the next is drawn.

use std::io::Cursor;
use std::ops::Range;
use std::path::{Path, PathBuf};

use image::RgbaImage;

use super::encoders::Encoder;
use super::encoders::ffmpeg::{Container, Ffmpeg, Recipe};
use super::encoders::gif::{self, Gif};
use super::encoders::pngs::Pngs;
use super::frame_rate::FrameRate;
use super::picture_file::check_size;
use super::sidecar_files::{self, SidecarChecksums, receipt};
use super::subtitles::CaptionFormat;
use crate::film::audio::{sound, sound_track};
use crate::film::picture::frames::FrameFormat;
use crate::film::rehearsing::script::Script;
use crate::input::Problem;
use crate::platform::{AtomicFile, WriteError, files, threads};
use crate::view::light::sampling::Sample;
use crate::view::overlay::Overlay;
use crate::view::overlay::painting::mix_in;
use crate::view::rendering::gpu::Gpu;
use crate::view::rendering::offscreen::Offscreen;
use crate::view::{Backdrop, Quality};

/// In a folder of frames, the receipts for its captions and sound.
const RECEIPTS: &str = ".babbage-receipts";

enum Medium {
    Video(Recipe, AtomicFile),
    Gif(AtomicFile),
    Pngs,
}

/// A place for a film that has been found fit, before anything is drawn.
pub struct Destination {
    path: PathBuf,
    medium: Medium,
    sound: bool,
}

/// What is to be drawn.
pub struct Recording<'a> {
    pub script: &'a mut Script,
    pub gpu: &'a Gpu,
    pub format: FrameFormat,
    pub frames: Range<u64>,
    pub caption_format: CaptionFormat,
    /// Hears how many frames are done of how many to draw, and says whether to go on.
    pub proceed: &'a dyn Fn(u64, u64) -> bool,
}

/// `None` if the recording was stopped; otherwise whatever the user should know besides.
pub type Recorded = Option<Vec<String>>;

impl Destination {
    pub fn new(
        path: &Path,
        size: [u32; 2],
        fps: FrameRate,
        backdrop: Option<Backdrop>,
        sound: bool,
    ) -> Result<Self, Problem> {
        check_size(size)?;
        let is_folder = files::is_folder(path) || path.to_string_lossy().ends_with(std::path::is_separator);
        let video = |container| {
            Ok::<_, Problem>(Medium::Video(Recipe::find(container, size, fps, sound)?, AtomicFile::new(path)?))
        };
        let medium = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            _ if is_folder => {
                files::create_folder(path)?;
                AtomicFile::new(&path.join(RECEIPTS)).map(|_| Medium::Pngs)?
            }
            Some("mov") => video(Container::Mov { has_alpha: backdrop == Some(Backdrop::Transparent) })?,
            _ if backdrop == Some(Backdrop::Transparent) => {
                return Err(Problem::usage("only PNG frames and a .mov can have a transparent background")
                    .hint("end the name with .mov, or with / for a folder of PNGs; or use --background light"));
            }
            Some("mp4") => video(Container::Mp4)?,
            Some("webm") => video(Container::WebM)?,
            Some("gif") if fps.per_second() > gif::FASTEST => {
                return Err(Problem::new("a GIF cannot have more than 50 frames a second"));
            }
            Some("gif") => Medium::Gif(AtomicFile::new(path)?),
            _ => {
                return Err(Problem::usage(format!("cannot tell what kind of film {} is to be", path.display()))
                    .hint("end the name with .mp4, .webm, .mov or .gif, or with / for a folder of PNGs"));
            }
        };
        Ok(Self { path: path.to_owned(), medium, sound })
    }

    pub fn record(self, mut recording: Recording) -> Result<Recorded, Problem> {
        recording.gpu.check_size(recording.format.size)?;
        match self.medium {
            Medium::Gif(film) => {
                let gif = Gif::new(film, recording.format.size, recording.format.fps)?;
                Ok(recording.encode(recording.frames.clone().collect(), Box::new(gif))?.then(Vec::new))
            }
            Medium::Video(recipe, film) => recording.video(&self.path, &recipe, film, self.sound),
            Medium::Pngs => recording.folder(&self.path, self.sound),
        }
    }
}

/// Writes captions or sound, sparing a file of that name that is not ours. Returns a note if it had to.
fn write_companion(older: &SidecarChecksums, usual: &Path, contents: &[u8]) -> Result<Option<String>, Problem> {
    let path = older.place(usual, contents);
    AtomicFile::new(&path)?.write(contents)?;
    let note = format!(
        "{} was made or changed by another program, so it is left alone; this film's is {}",
        usual.display(),
        path.display()
    );
    Ok((path != usual).then_some(note))
}

impl Recording<'_> {
    fn captions(&self, frames: &Range<u64>) -> Vec<u8> {
        let times = [frames.start, frames.end].map(|frame| self.format.fps.seconds_at(frame));
        self.caption_format.write(&self.script.shots, times).into_bytes()
    }

    fn samples(&self, frames: &Range<u64>) -> Range<u64> {
        let sample = |frame: u64| self.format.fps.count_at(frame, sound::RATE);
        sample(frames.start)..sample(frames.end)
    }

    fn video(mut self, path: &Path, recipe: &Recipe, film: AtomicFile, with_sound: bool) -> Result<Recorded, Problem> {
        let captions = self.captions(&self.frames);
        let older = SidecarChecksums::in_file(path);
        let beside = path.with_extension(self.caption_format.extension());
        AtomicFile::new(&older.place(&beside, &captions))?;
        let track = with_sound.then(|| AtomicFile::new(&path.with_extension("part.wav"))).transpose()?;
        if let Some(track) = &track {
            let samples = self.samples(&self.frames);
            let file = track.open()?;
            sound_track::write(self.script, samples, file).map_err(|error| film.error(error))?;
        }
        let ffmpeg = Ffmpeg::start(recipe, film, track.as_ref().map(AtomicFile::path), &receipt(&captions))?;
        if !self.encode(self.frames.clone().collect(), Box::new(ffmpeg))? {
            return Ok(None);
        }
        Ok(Some(write_companion(&older, &beside, &captions)?.into_iter().collect()))
    }

    fn folder(mut self, folder: &Path, with_sound: bool) -> Result<Recorded, Problem> {
        let mark = self.script.fingerprint(self.format, env!("CARGO_PKG_VERSION"));
        let pngs = Pngs::open(folder, mark, self.format.is_transparent())?;
        let replaced = pngs.older_frames();
        let wanted = self.frames.clone().filter(|&frame| !pngs.has(frame)).collect();
        if !self.encode(wanted, Box::new(pngs))? {
            return Ok(None);
        }
        let mut notes = Vec::new();
        if replaced > 0 {
            notes.push(format!("removed {replaced} frames of an older film"));
        }
        // Whichever share has the first frame writes the sound and captions of the whole film.
        if self.frames.contains(&0) {
            notes.extend(self.companions_in(folder, with_sound)?);
        }
        Ok(Some(notes))
    }

    fn companions_in(&mut self, folder: &Path, with_sound: bool) -> Result<Vec<String>, Problem> {
        let whole = 0..self.script.frames(self.format.fps);
        let older = SidecarChecksums::in_file(&folder.join(RECEIPTS));
        let sound_path = folder.join("sound.wav");
        let mut written =
            vec![(folder.join("captions").with_extension(self.caption_format.extension()), self.captions(&whole))];
        if with_sound {
            let samples = self.samples(&whole);
            let mut track = Vec::new();
            sound_track::write(self.script, samples, Cursor::new(&mut track))
                .map_err(|error| WriteError::new(&sound_path, error))?;
            written.push((sound_path, track));
        } else {
            for stale in sidecar_files::names(&sound_path)
                .take_while(|path| files::exists(path))
                .filter(|path| older.cover(path))
            {
                files::remove(&stale)?;
            }
        }
        let notes = written.iter().filter_map(|(path, contents)| write_companion(&older, path, contents).transpose());
        let notes = notes.collect::<Result<_, _>>()?;
        let receipts: String = written.iter().map(|(_, contents)| receipt(contents) + "\n").collect();
        AtomicFile::new(&folder.join(RECEIPTS))?.write(receipts.as_bytes())?;
        Ok(notes)
    }

    /// Returns whether the film was finished.
    fn encode(&mut self, wanted: Vec<u64>, mut encoder: Box<dyn Encoder>) -> Result<bool, Problem> {
        if !wanted.is_empty() && !self.draw_all(&wanted, encoder.as_mut())? {
            return Ok(false);
        }
        encoder.finish().map(|()| true)
    }

    fn draw_all(&mut self, wanted: &[u64], encoder: &mut dyn Encoder) -> Result<bool, Problem> {
        let format = self.format;
        let mut offscreen = Offscreen::new(self.gpu, format.size)?;
        // Where a frame shows the same metal as the last, no picture is sent.
        let draw = |send: &dyn Fn((u64, Option<RgbaImage>, Overlay)) -> bool| {
            let mut last = (Vec::new(), None);
            for (done, &number) in (1..).zip(wanted) {
                let seconds = format.fps.seconds_at(number);
                let frame = self.script.frame(seconds, format, None);
                let mut seen = frame.drawings.clone();
                if format.quality == Quality::Photo {
                    seen.extend(
                        [-0.5, 0.5].into_iter().flat_map(|moment| self.script.exposed(seconds, format, moment)),
                    );
                }
                let seen = (seen, frame.fading.clone());
                let mut picture = match format.quality {
                    _ if seen == last => None,
                    Quality::Photo => {
                        let goes_on = || (self.proceed)(done - 1, wanted.len() as u64);
                        let at =
                            |sample: Sample| goes_on().then(|| self.script.exposed(seconds, format, sample.moment()));
                        let Some(picture) = offscreen.photograph(&frame.drawings, format.samples, at)? else {
                            return Ok(false);
                        };
                        Some(picture)
                    }
                    quality => Some(offscreen.draw(&frame.drawings, quality, 1)?),
                };
                if let Some((picture, fading)) = picture.as_mut().zip(frame.fading) {
                    mix_in(picture, &offscreen.draw(&fading.drawings, format.quality, format.samples)?, fading.share);
                }
                last = seen;
                let is_taken = send((number, picture, frame.overlay));
                if !(self.proceed)(done, wanted.len() as u64) {
                    return Ok(false);
                }
                if !is_taken {
                    break;
                }
            }
            Ok::<_, Problem>(true)
        };
        let mut bare = RgbaImage::default();
        let mut finished = RgbaImage::default();
        let mut written = Overlay::default();
        let (going, encoded) = threads::pipeline(draw, |(number, picture, overlay)| {
            if picture.is_some() || overlay != written {
                if let Some(picture) = picture {
                    bare = picture;
                }
                finished.clone_from(&bare);
                overlay.paint(&mut finished);
                written = overlay;
            }
            encoder.add(number, &finished)
        });
        // A signal may have reached ffmpeg too, and its complaint is then beside the point.
        if going? { encoded.map(|()| true) } else { Ok(false) }
    }
}
