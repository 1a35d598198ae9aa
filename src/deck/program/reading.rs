//! A whole table, with its title and headings.

use std::borrow::Cow;

use super::lines::sentence::{self, Sentences};
use super::lines::tokens::{self, EQUALS, Token};
use super::statement::{Statement, TableEntry};
use crate::input::{Problem, Problems, Source, printable};

pub(super) const MOST_LINES: usize = 20_000;
/// In characters.
const LONGEST_LINE: usize = 5_000;
const MOST_BYTES: usize = 2 << 20;
pub(super) const MOST_PROBLEMS: usize = 100;
const MOST_TITLE_LINES: usize = 5;
/// A heading begins with one of these.
const HEADING_WORDS: &str = "acted column columns cycle data first formula label line n name nature no number op \
    operand operation operations receiving result results row rows statement step value variable variables working";
pub(super) const WORDS_FOR_PLACES: [&str; 6] = ["places", "decimals", "decimal", "precision", "dp", "digits"];
const KEYWORDS: [&str; 6] = ["places", "print", "clear", "repeat", "goto", "if"];

pub(super) struct ReadTable {
    pub title: String,
    pub places: usize,
    pub entries: Vec<TableEntry>,
}

pub(super) fn read(source: &Source) -> Result<ReadTable, Problems> {
    if source.text.len() > MOST_BYTES || source.text.lines().nth(MOST_LINES).is_some() {
        let problem = Problem::new("the table passes the limits of 20,000 lines and 2 MB");
        return Err(source
            .blame(1, problem.hint("do again with `go to`, `repeat` or `for`, instead of copying"))
            .into());
    }
    let mut reader = TableReader::default();
    let mut problems = Vec::new();
    for (line, text) in (1..).zip(source.text.lines()) {
        problems.extend(reader.take(line, text).err().map(|problem| problem.at(&source.name, line, text)));
        if problems.len() == MOST_PROBLEMS {
            problems
                .push(Problem::new("100 lines are faulty, so the rest were not read").hint("is this file a table?"));
            break;
        }
    }
    let TableReader { title, places, entries, .. } = reader;
    Problems::or(problems, ReadTable { title, places: places.unwrap_or(0), entries })
}

#[derive(Default)]
struct TableReader {
    title: String,
    title_lines: usize,
    places: Option<usize>,
    entries: Vec<TableEntry>,
    has_clearing_cell: bool,
}

impl TableReader {
    fn take(&mut self, line: usize, text: &str) -> Result<(), Problem> {
        if text.chars().nth(LONGEST_LINE).is_some() {
            return Err(Problem::new("the line is longer than the limit of 5,000 characters")
                .hint("give a part of it a name, on a line of its own"));
        }
        let text = unquoted(text);
        let is_rule = text.chars().all(|letter| letter.is_whitespace() || "-–—─=_|:+*`,;.…".contains(letter));
        if is_rule || text.starts_with(". ") || text.starts_with("//") || text.starts_with("sep=") {
            return Ok(());
        }
        let problem = match sentence::read(&text, self.has_clearing_cell) {
            Ok(sentences) => return self.keep(line, sentences),
            Err(problem) => problem,
        };
        let words = LineOfWords::of(&text);
        if words.is_card() {
            return Err(Problem::new("this looks like a card, and a table has rows")
                .hint("write N1 6 as V1 = 6; or, if the file is a deck, end its name with .ae")
                .in_the_window("write N1 6 as V1 = 6; or, if this is a deck, choose Read it as cards"));
        }
        if let Some(keyword) = words.misspelt_keyword() {
            return Err(problem.hint(format!("did you mean `{keyword}`?")));
        }
        if words.asks_for_places() {
            return Err(Problem::new("this seems to ask for decimal places, in words that a table does not know")
                .hint("write `places 10`; or, if it is a title, put `#` before it"));
        }
        if words.is_heading() {
            self.has_clearing_cell |= words.has_clearing_cell();
        } else if words.is_title() && self.is_at_the_top() && self.title_lines < MOST_TITLE_LINES {
            self.title_lines += 1;
            self.offer_title(&text);
        } else {
            return Err(problem);
        }
        Ok(())
    }

    fn is_at_the_top(&self) -> bool {
        self.entries.is_empty()
    }

    fn offer_title(&mut self, text: &str) {
        if self.title.is_empty() && self.is_at_the_top() {
            self.title =
                printable(text.trim_matches(|letter: char| letter.is_whitespace() || ",;|".contains(letter)), 200);
        }
    }

    fn keep(&mut self, line: usize, Sentences { mut label, statements, remark }: Sentences) -> Result<(), Problem> {
        if statements.is_empty() {
            self.offer_title(&remark);
        }
        for statement in statements {
            match (&statement, self.places) {
                (Statement::Places(places), Some(earlier)) if *places != earlier => {
                    return Err(Problem::new(format!("the table has {earlier} places already"))
                        .hint("give `places` once; it serves for every column"));
                }
                (Statement::Places(places), _) => self.places = Some(*places),
                _ => {}
            }
            self.entries.push(TableEntry { line, label: label.take(), statement, remark: remark.clone() });
        }
        Ok(())
    }
}

/// A spreadsheet puts quotation marks round a cell that has a comma in it. Those that follow `print` are the user's.
fn unquoted(text: &str) -> Cow<'_, str> {
    let Some((before, _)) = text.split_once('"') else { return text.into() };
    let lower = before.to_lowercase();
    if ["#", "print", "stop", "halt"].iter().any(|word| lower.contains(word)) {
        return text.into();
    }
    let outside: String = text.split('"').step_by(2).collect();
    let delimiter = [b'\t', b';'].into_iter().find(|&mark| outside.contains(char::from(mark))).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(text.as_bytes());
    match reader.records().next() {
        Some(Ok(cells)) => cells.iter().collect::<Vec<_>>().join("\t").into(),
        _ => text.into(),
    }
}

/// A line that is no statement.
struct LineOfWords(Vec<Token>);

impl LineOfWords {
    fn of(text: &str) -> Self {
        Self(tokens::split(text).0.into_iter().map(|lexeme| lexeme.token).filter(|own| *own != Token::Other).collect())
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|token| if let Token::Word(word) = token { Some(word.as_str()) } else { None })
    }

    fn has_joint(&self) -> bool {
        self.0.iter().any(|token| matches!(token, &EQUALS | Token::Arrow | Token::BackArrow))
    }

    fn is_card(&self) -> bool {
        let ([Token::Word(word)] | [Token::Word(word), Token::Number(_) | Token::Sign(_), ..]) = &self.0[..] else {
            return false;
        };
        let column = word.strip_prefix(['n', 'l', 'z', 's']).map(|rest| rest.trim_end_matches('\''));
        column.is_some_and(|column| column.parse::<u16>().is_ok()) && !self.has_joint()
    }

    fn misspelt_keyword(&self) -> Option<&'static str> {
        let [Token::Word(word), _] = &self.0[..] else { return None };
        let is_near = |keyword: &&str| {
            keyword.len() > 3 && (1..=keyword.len() / 3).contains(&strsim::osa_distance(word, keyword))
        };
        KEYWORDS.into_iter().find(is_near)
    }

    /// Such as `Use 4 decimal places`, which must not pass for a title.
    fn asks_for_places(&self) -> bool {
        const MOST_WORDS: usize = 5;
        self.0.len() <= MOST_WORDS
            && self.words().skip_while(|&word| word == "places").any(|word| WORDS_FOR_PLACES.contains(&word))
    }

    fn is_heading(&self) -> bool {
        let is_known = |word: &str| HEADING_WORDS.split_whitespace().any(|known| known == word);
        let first = self.0.iter().find(|token| !matches!(token, Token::Cell | Token::Comma | Token::Semicolon));
        let has_sum = self.0.iter().any(|token| matches!(token, Token::Sign(_)));
        let known = self.words().filter(|word| is_known(word) && word.len() > 1).count();
        let is_all_known = known == self.0.len();
        matches!(first, Some(Token::Word(word)) if is_known(word))
            && !self.has_joint()
            && !has_sum
            && (known > 1 || is_all_known)
    }

    fn has_clearing_cell(&self) -> bool {
        self.words().any(|word| ["left", "clear", "cleared"].contains(&word))
    }

    /// It begins with a word, and either has nothing of a row in it or is plainly a sentence.
    fn is_title(&self) -> bool {
        let is_word = |token: &Token| matches!(token, Token::Word(_));
        let is_sentence = self.0.windows(3).any(|three| three.iter().all(is_word));
        let has_column = self.0.iter().any(|token| matches!(token, Token::Column { .. }));
        let has_sum = self.0.iter().any(|token| matches!(token, Token::Sign(_)));
        let begins_with_words = self.0.len() > 1 && self.0[..2].iter().all(is_word);
        let is_keyword = self
            .words()
            .next()
            .is_some_and(|word| KEYWORDS.contains(&word) || ["for", "let", "while", "input"].contains(&word));
        let is_short_sum = has_sum && self.0.len() <= 3;
        let is_datum = match &self.0[..] {
            [Token::Word(_), Token::Colon, Token::Number(_)] => true,
            [Token::Word(_), Token::Word(word), Token::Number(_)] => word == "is",
            _ => false,
        };
        match self.words().next() {
            None => false,
            Some(_) if is_datum => false,
            Some(_) if is_keyword => is_sentence && !self.has_joint() && !has_column,
            Some(_) if self.has_joint() => begins_with_words,
            Some(_) => is_sentence || !(has_column || is_short_sum),
        }
    }
}
