//! Numbered PNGs. Each carries a mark of the film that it belongs to, so that a run can resume.

use std::io::{BufRead, Seek};
use std::path::{Path, PathBuf};

use image::RgbaImage;

use super::Encoder;
use crate::film::output::picture_file::{KEYWORD, save_png};
use crate::input::Problem;
use crate::platform::{AtomicFile, WriteError, files};

pub struct Pngs {
    folder: PathBuf,
    mark: String,
    is_clear: bool,
    /// Frames of another film, which would be spliced with this one if they stayed.
    older: Vec<PathBuf>,
}

fn open_png(path: &Path) -> Option<png::Reader<impl BufRead + Seek + use<>>> {
    png::Decoder::new(files::open(path).ok()?).read_info().ok()
}

fn mark_of(reader: &png::Reader<impl BufRead + Seek>) -> Option<&str> {
    let texts = &reader.info().uncompressed_latin1_text;
    texts.iter().find(|chunk| chunk.keyword == KEYWORD).map(|chunk| chunk.text.as_str())
}

fn is_named_as_a_frame(path: &Path) -> bool {
    let number = || path.file_name()?.to_str()?.strip_prefix("frame-")?.strip_suffix(".png");
    number().is_some_and(|number| number.len() >= 5 && number.bytes().all(|digit| digit.is_ascii_digit()))
}

impl Pngs {
    /// Refuses a folder in which a frame's name is taken by a picture that is not ours.
    pub fn open(folder: &Path, mark: String, is_clear: bool) -> Result<Self, WriteError> {
        let entries = files::list(folder).map_err(|error| WriteError::new(folder, error))?;
        let mut older = Vec::new();
        for path in entries.into_iter().filter(|path| is_named_as_a_frame(path)) {
            match open_png(&path).as_ref().map(mark_of) {
                Some(Some(theirs)) if theirs != mark => older.push(path),
                Some(None) => {
                    let cause = format!("{} was made or changed by another program", path.display());
                    return Err(WriteError::new(folder, cause).hint("move it away, or record to another folder"));
                }
                _ => {}
            }
        }
        Ok(Self { folder: folder.to_owned(), mark, is_clear, older })
    }

    pub fn older_frames(&self) -> usize {
        self.older.len()
    }

    fn path(&self, number: u64) -> PathBuf {
        self.folder.join(format!("frame-{number:05}.png"))
    }

    /// Whether this very frame has been written, whole.
    pub fn has(&self, number: u64) -> bool {
        open_png(&self.path(number)).is_some_and(|mut png| mark_of(&png) == Some(&self.mark) && png.finish().is_ok())
    }

    /// Another share of this film may have replaced one meanwhile, so each is looked at again.
    fn remove_older(&mut self) -> Result<(), WriteError> {
        let is_older =
            |path: &PathBuf| open_png(path).is_some_and(|png| mark_of(&png).is_some_and(|mark| mark != self.mark));
        std::mem::take(&mut self.older).into_iter().filter(is_older).try_for_each(|path| files::remove(&path))
    }
}

impl Encoder for Pngs {
    /// The older film stays until there is a good frame of the new.
    fn add(&mut self, number: u64, frame: &RgbaImage) -> Result<(), Problem> {
        self.remove_older()?;
        save_png(AtomicFile::new(&self.path(number))?, frame, self.is_clear, Some(&self.mark))
    }

    fn finish(mut self: Box<Self>) -> Result<(), Problem> {
        Ok(self.remove_older()?)
    }
}
