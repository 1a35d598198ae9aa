//! Bytes to text: marks, detection, and the encoding that the user names.

use std::fmt;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, DecoderResult, EUC_JP, EUC_KR, GBK, REPLACEMENT, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Problem;

/// The detector has made up its mind long before it has read this many bytes.
const SAMPLE: usize = 1 << 20;
/// Windows' numbers for its code pages, and other names that the Encoding Standard lacks.
const OTHER_NAMES: [(&str, &str); 8] = [
    ("latin-1", "latin1"),
    ("cp932", "shift_jis"),
    ("shiftjis", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("euckr", "euc-kr"),
    ("cp950", "big5"),
    ("utf16", "utf-16"),
];

/// How a file's letters are stored, named as on the web: `windows-1251`, `gbk`, `shift_jis`, `euc-kr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// Windows-1252, which includes Latin-1.
    pub(crate) const WESTERN: Self = Self(WINDOWS_1252);
}

impl FromStr for Encoding {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        let lower = name.trim().to_lowercase();
        let label = OTHER_NAMES.iter().find(|other| other.0 == lower).map_or(lower.as_str(), |other| other.1);
        let find = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes());
        let found = find(label).or_else(|| find(&label.replace('_', "-"))).filter(|found| *found != REPLACEMENT);
        found.map(Self).ok_or_else(|| {
            Problem::usage(format!(
                "`{name}` is not an encoding: try utf-8, latin1, windows-1251, gbk, shift_jis or euc-kr"
            ))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.0.name())
    }
}

/// What is known of a file's encoding beforehand. A byte-order mark overrules it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Decoding {
    #[default]
    Detect,
    As(Encoding),
    /// For a file that the user did not name, and which may be someone else's.
    Utf8Or(Encoding),
}

pub struct Decoded {
    pub text: String,
    /// The encoding that was used, if nothing but the look of the bytes spoke for it.
    pub guess: Option<Encoding>,
}

/// The text before the first bytes that mean nothing in this encoding.
pub struct Undecodable {
    pub before: String,
    pub encoding: Encoding,
}

pub fn decode(bytes: &[u8], decoding: Decoding) -> Result<Decoded, Undecodable> {
    let certain = |text: String| Ok(Decoded { text, guess: None });
    match (encoding_rs::Encoding::for_bom(bytes), decoding) {
        (Some((marked, _)), _) => return certain(marked.decode(bytes).0.into_owned()),
        (None, Decoding::As(encoding)) => return strictly(bytes, encoding).and_then(certain),
        (None, _) => {}
    }
    match (unmarked_utf16(bytes), str::from_utf8(bytes), decoding) {
        (Some(wide), ..) => certain(wide.decode(bytes).0.into_owned()),
        (_, Ok(text), _) => certain(text.to_owned()),
        (_, _, Decoding::Utf8Or(encoding)) => strictly(bytes, encoding).and_then(certain),
        _ => {
            let guess = guess(bytes);
            let text = if guess == Encoding::WESTERN {
                western_among_utf8(bytes)
            } else {
                guess.0.decode_without_bom_handling(bytes).0.into_owned()
            };
            Ok(Decoded { text, guess: Some(guess) })
        }
    }
}

fn strictly(bytes: &[u8], encoding: Encoding) -> Result<String, Undecodable> {
    let mut decoder = encoding.0.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(Undecodable { before: text, encoding }),
    }
}

/// UTF-16 without its mark gives itself away: most characters of a deck have a zero high byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let pairs = bytes.chunks_exact(2).take(256);
    let mostly_zero = |at: usize| 2 * pairs.clone().filter(|p| p[at] == 0).count() > pairs.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

/// Files that were pasted together mix the two, so each stretch is judged alone.
fn western_among_utf8(bytes: &[u8]) -> String {
    let stretches = bytes.utf8_chunks().flat_map(|chunk| {
        let western = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        [chunk.valid().into(), western]
    });
    stretches.collect()
}

/// The detector knows prose, and a deck may have only a sign or two. So those are heard first.
fn guess(bytes: &[u8]) -> Encoding {
    let mut sample = Vec::new();
    for line in bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii()) {
        sample.extend(line.iter().chain(b"\n").take(SAMPLE.saturating_sub(sample.len())));
    }
    if is_mostly_utf8(&sample) || has_only_western_signs(&sample) || has_operation_sign(&sample, WINDOWS_1252) {
        return Encoding::WESTERN;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let candidates = [detected, GBK, SHIFT_JIS, EUC_KR, EUC_JP, BIG5];
    Encoding(candidates.into_iter().find(|candidate| has_operation_sign(&sample, candidate)).unwrap_or(detected))
}

/// Chinese and Korean bytes make a letter of UTF-8 by chance about one time in seven.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    letters >= strays
}

fn has_only_western_signs(bytes: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let is_sign = |run: &str| run.chars().count() <= 1 && run.chars().all(|c| "×÷±£€°½¼¾²³·´‘’“”–—…\u{a0}".contains(c));
    text.split(|c: char| c.is_ascii()).all(is_sign)
}

/// Whether some line is a × or ÷ card when it is read in this encoding.
fn has_operation_sign(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> bool {
    let text = encoding.decode_without_bom_handling(bytes).0;
    let mut remarks = text.lines().filter_map(|line| line.strip_prefix(['×', '÷']));
    remarks.any(|remark| remark.chars().next().is_none_or(|next| next.is_whitespace() || next == '.'))
}
