//! Punched text: a deck as rows of `.` and `O`. docs/holes.md gives the format.

use super::code::{self, Hole, ROWS};
use super::punched::Punched;
use crate::deck::{Chain, Origin};
use crate::input::{Problem, Source, printable};

pub const HEADER: &str = "babbage holes 1";

/// Some text, and where it stands in the file.
pub type PlacedText<'a> = (Origin, &'a str);

pub fn is_punched(source: &Source) -> bool {
    source.name.to_lowercase().ends_with(".holes") || source.text.starts_with("babbage holes")
}

/// One card's rows.
pub fn rows(holes: &[Hole], files: u8) -> String {
    let width = usize::from(files) + 1;
    let mut rows = (".".repeat(files.into()) + "\n").repeat(ROWS.into()).into_bytes();
    for hole in holes {
        rows[usize::from(hole.row) * width + usize::from(hole.file)] = b'O';
    }
    rows.into_iter().map(char::from).collect()
}

/// The cards of a file, and for each its line and what is on its back, under its label.
pub fn read(source: &Source, figures: usize) -> Result<(Punched, Vec<PlacedText<'_>>), Problem> {
    let mut reader = HolesReader { source, punched: Punched::new(figures), written: Vec::new(), chains: Vec::new() };
    let mut offset = 0;
    let mut draft = CardDraft::default();
    check_header(source)?;
    for (line, text) in (1..).zip(source.text.split_terminator('\n').chain([""])) {
        let origin = Origin { source: 0, line, offset };
        offset += text.len() as u32 + 1;
        let refuse = |cause: &str, hint: &str| Err(source.blame(line as usize, Problem::new(cause).hint(hint)));
        match text.trim_start() {
            text if line == 1 || text.starts_with('#') => {}
            "" => reader.lace(std::mem::take(&mut draft))?,
            text if text.starts_with('[') => {
                reader.lace(std::mem::take(&mut draft))?;
                reader.begin_chain(text.trim_end()).map_err(|problem| source.blame(line as usize, problem))?;
            }
            text if text.starts_with('>') && draft.back.is_some() => {
                return refuse("a card has room for one line on its back", "give the attendant a card for each line");
            }
            text if text.starts_with('>') => {
                draft.back = Some((origin, text[1..].strip_prefix(' ').unwrap_or(&text[1..])));
            }
            _ if draft.rows.len() == usize::from(ROWS) => {
                return refuse("the card has more than 10 rows", "leave an empty line after each card");
            }
            text => match text.trim_end().chars().find(|mark| !['.', 'O'].contains(mark)) {
                Some(mark) if mark.is_whitespace() => {
                    return refuse(
                        "a row has only `.` and `O`, with no gaps",
                        "put a note on a line of its own, after `#`",
                    );
                }
                Some(mark) => {
                    let cause = format!("`{}` is neither a hole nor a blank", printable(&mark.to_string(), 8));
                    return refuse(&cause, "write a capital O for a hole and `.` for none; `#` begins a comment");
                }
                None => draft.rows.push((origin, text.trim_end())),
            },
        }
    }
    Ok((reader.punched, reader.written))
}

fn check_header(source: &Source) -> Result<(), Problem> {
    let first = source.text.lines().next().unwrap_or_default().trim();
    let problem = match first.strip_prefix("babbage holes ") {
        _ if first == HEADER => return Ok(()),
        Some(version) => Problem::new(format!("these holes are of version {}", printable(version, 20)))
            .hint("this program reads version 1"),
        None => Problem::new(format!("punched text must begin with the line `{HEADER}`"))
            .hint("`babbage punch DECK` writes such a file")
            .in_the_window("add that line at the top"),
    };
    Err(source.blame(1, problem))
}

#[derive(Default)]
struct CardDraft<'a> {
    rows: Vec<PlacedText<'a>>,
    back: Option<PlacedText<'a>>,
}

struct HolesReader<'a> {
    source: &'a Source,
    punched: Punched,
    written: Vec<PlacedText<'a>>,
    /// Those that have been begun. Cards go to the last.
    chains: Vec<Chain>,
}

impl<'a> HolesReader<'a> {
    fn begin_chain(&mut self, heading: &str) -> Result<(), Problem> {
        match Chain::ALL.into_iter().find(|chain| heading == format!("[{}]", chain.name())) {
            None => Err(Problem::new("there is no such chain").hint("write [operation], [variable] or [number]")),
            Some(chain) if self.chains.contains(&chain) => {
                Err(Problem::new(format!("the {} chain has a heading already", chain.name()))
                    .hint("put all of a chain's cards under one heading"))
            }
            Some(chain) => {
                self.chains.push(chain);
                Ok(())
            }
        }
    }

    fn lace(&mut self, CardDraft { rows, back }: CardDraft<'a>) -> Result<(), Problem> {
        let refuse = |at: Origin, cause: String, hint: &str| {
            Err(self.source.blame(at.line as usize, Problem::new(cause).hint(hint)))
        };
        let (origin, width) = match (rows.first(), back) {
            (Some(&(origin, row)), _) => (origin, row.len()),
            (None, Some((at, _))) => {
                return refuse(at, "this is on the back of no card".into(), "put it next to the card's rows");
            }
            (None, None) => return Ok(()),
        };
        let Some(&chain) = self.chains.last() else {
            return refuse(
                origin,
                "the card is in no chain".into(),
                "put [operation], [variable] or [number] above it",
            );
        };
        if rows.len() < usize::from(ROWS) {
            return refuse(
                origin,
                format!("the card has only {} of its 10 rows", rows.len()),
                "a blank row is all `.`",
            );
        }
        // A number card may be of any width: its units are in its last file.
        let files = usize::from(code::files(chain, self.punched.figures));
        let fixed = usize::from(code::COLUMN.end);
        let wanted = if chain == Chain::Number { width.max(fixed + 1) } else { files };
        if let Some((at, row)) = rows.iter().find(|row| row.1.len() != wanted) {
            let cause = format!("the row has {} places, and this {} card needs {wanted}", row.len(), chain.name());
            let is_of_another_chain = rows.iter().all(|row| row.1.len() == width);
            let hint = if is_of_another_chain {
                "is its chain's heading missing?"
            } else {
                "to make a hole, put `O` in place of a `.`"
            };
            return refuse(*at, cause, hint);
        }
        let mut holes = Vec::new();
        for (row, &(at, text)) in (0..).zip(&rows) {
            for (file, _) in text.match_indices('O') {
                match if file < fixed { Some(file) } else { (file + files).checked_sub(width).filter(|&f| f >= fixed) }
                {
                    Some(file) => holes.push(code::at(file as u8, row)),
                    None if row == 0 => {}
                    None => {
                        let cause = format!("the number is longer than a column of {} figures", self.punched.figures);
                        return refuse(at, cause, "use a machine with more figures");
                    }
                }
            }
        }
        self.punched.lace(chain, self.written.len() as u32, &holes);
        self.written.push((origin, back.map_or("", |back| back.1)));
        Ok(())
    }
}
