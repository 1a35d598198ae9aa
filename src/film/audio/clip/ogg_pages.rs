//! Checking an Ogg file's pages. Symphonia skips a damaged one, and says nothing.

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

const MARK: &[u8] = b"OggS";
/// Its last byte counts the segments, whose lengths follow.
const HEADER: usize = 27;
const CHECKSUM: std::ops::Range<usize> = 22..26;

/// Where the first damaged page begins. What follows the last page may be a tag, and any other kind of file has none.
pub fn first_damage(file: &[u8]) -> Option<usize> {
    let mut start = 0;
    while file[start..].starts_with(MARK) {
        match sound_page(&file[start..]) {
            Some(length) => start += length,
            None => return Some(start),
        }
    }
    let has_more_pages = start > 0 && file[start..].windows(MARK.len()).any(|bytes| bytes == MARK);
    has_more_pages.then_some(start)
}

/// The length of the page that these bytes begin with, if it is whole and its checksum is right.
fn sound_page(bytes: &[u8]) -> Option<usize> {
    let segments = usize::from(*bytes.get(HEADER - 1)?);
    let contents: usize = bytes.get(HEADER..HEADER + segments)?.iter().copied().map(usize::from).sum();
    let page = bytes.get(..HEADER + segments + contents)?;
    let mut checksum = Crc32::new(0);
    checksum.process_buf_bytes(&page[..CHECKSUM.start]);
    checksum.process_buf_bytes(&[0; 4]);
    checksum.process_buf_bytes(&page[CHECKSUM.end..]);
    (checksum.crc().to_le_bytes() == page[CHECKSUM]).then_some(page.len())
}
