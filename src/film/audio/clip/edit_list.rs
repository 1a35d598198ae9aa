//! Which of an MP4's sound is meant to be heard. Symphonia 0.6 decodes it all: what was trimmed off, and the
//! silence with which an AAC encoder is primed.

use super::samples::{Clip, LONGEST_SECONDS, Unreadable};

/// A stretch of what is heard, in seconds.
struct Edit {
    /// Where it begins in the decoded sound; `None` for a silence.
    from: Option<f64>,
    /// `None` for all the rest.
    length: Option<f64>,
}

/// Any other kind of file is left as it is.
pub fn apply(whole: Clip, file: &[u8], track: u32) -> Result<Clip, Unreadable> {
    let movie = child(file, b"moov");
    let edits = movie.and_then(|movie| edits(movie, track).or_else(|| itunes_gaps(movie, whole.rate)));
    let Some(edits) = edits else { return Ok(whole) };
    let samples = |seconds: f64| ((seconds * f64::from(whole.rate)).round() as usize).saturating_mul(whole.channels);
    let most = samples(LONGEST_SECONDS as f64);
    let mut edited = Clip::silent(whole.rate, whole.channels);
    for edit in edits {
        let rest = edit.from.map(|from| whole.samples.get(samples(from)..).unwrap_or_default());
        let length = edit.length.map(samples);
        match rest {
            Some(rest) => edited.samples.extend(rest.iter().take(length.unwrap_or(usize::MAX))),
            None => edited.samples.extend(std::iter::repeat_n(0, length.unwrap_or(0).min(most + 1))),
        }
        if edited.samples.len() > most {
            return Err(Unreadable::TooLong);
        }
    }
    Ok(edited)
}

/// The track's `elst` box. Its lengths are in the movie's units, and its starts in the track's own.
fn edits(movie: &[u8], track: u32) -> Option<Vec<Edit>> {
    let is_wanted = |contents: &&[u8]| child(contents, b"tkhd").and_then(after_dates) == Some(track);
    let contents = children(movie, b"trak").find(is_wanted)?;
    let units = |header: Option<&[u8]>| header.and_then(after_dates).filter(|units| *units > 0).map(f64::from);
    let movie_units = units(child(movie, b"mvhd"))?;
    let track_units = units(child(child(contents, b"mdia")?, b"mdhd"))?;
    let list = child(child(contents, b"edts")?, b"elst")?;
    let width = if list.first()? == &1 { 8 } else { 4 };
    let edit = |entry: &[u8]| {
        let length = unsigned(&entry[..width]);
        let from = &entry[width..2 * width];
        let is_silence = from[0] >= 0x80;
        Edit {
            from: (!is_silence).then(|| unsigned(from) as f64 / track_units),
            length: (length > 0).then(|| length as f64 / movie_units),
        }
    };
    // Each entry ends with four bytes for its speed, which is always 1 for sound.
    let edits: Vec<Edit> = list.get(8..)?.chunks_exact(2 * width + 4).map(edit).collect();
    (!edits.is_empty()).then_some(edits)
}

/// Apple's encoders give the priming in a tag instead: its second and fourth numbers are the delay and the length.
fn itunes_gaps(movie: &[u8], rate: u32) -> Option<Vec<Edit>> {
    let tags = child(child(child(movie, b"udta")?, b"meta")?.get(4..)?, b"ilst")?;
    let is_wanted = |tag: &&[u8]| child(tag, b"name").is_some_and(|name| name.ends_with(b"iTunSMPB"));
    let text = child(children(tags, b"----").find(is_wanted)?, b"data")?.get(8..)?;
    let numbers: Vec<&str> = str::from_utf8(text).ok()?.split_whitespace().collect();
    let seconds = |place: usize| Some(u64::from_str_radix(numbers.get(place)?, 16).ok()? as f64 / f64::from(rate));
    Some(vec![Edit { from: Some(seconds(1)?), length: seconds(3).filter(|length| *length > 0.0) }])
}

/// In a header, the number after the version and two dates: a track's id, or the units in a second.
fn after_dates(header: &[u8]) -> Option<u32> {
    let start = if header.first()? == &1 { 20 } else { 12 };
    Some(unsigned(header.get(start..start + 4)?) as u32)
}

fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn child<'a>(parent: &'a [u8], name: &'static [u8; 4]) -> Option<&'a [u8]> {
    children(parent, name).next()
}

/// The contents of each box of one name. A box begins with its size and its name.
fn children<'a>(mut rest: &'a [u8], name: &'static [u8; 4]) -> impl Iterator<Item = &'a [u8]> {
    let all = std::iter::from_fn(move || {
        let (size, header) = match unsigned(rest.get(..4)?) {
            0 => (rest.len(), 8),
            1 => (usize::try_from(unsigned(rest.get(8..16)?)).ok()?, 16),
            size => (size as usize, 8),
        };
        let found = (rest.get(4..8)?, rest.get(header..size)?);
        rest = &rest[size..];
        Some(found)
    });
    all.filter(move |(own, _)| own == name).map(|(_, contents)| contents)
}
