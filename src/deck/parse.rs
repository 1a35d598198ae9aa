//! One line of a deck, read by itself.

use num_rational::BigRational;
use num_traits::Zero;

use super::number::{Decimal, MINUS_SIGNS};
use super::{Action, Address, Operation, Pen, Picture, Request};
use crate::input::{Problem, nearest, printable};

/// The apostrophe, and whatever keyboards and word processors put in its place.
pub const PRIMES: [char; 19] =
    ['\'', '`', '’', '‘', '‛', '′', '‵', '´', 'ʹ', 'ʼ', 'ʻ', 'ʽ', 'ˈ', 'ˊ', 'ˋ', '΄', 'ꞌ', '＇', '｀'];
/// What begins a comment, or a remark after a card.
pub const COMMENT_MARKS: [char; 2] = ['.', '#'];
const FRACTION_BARS: [char; 3] = ['/', '÷', '⁄'];

/// A card as written. All but `Ready` need something from the attendant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written<'a> {
    Ready(Action),
    Number { column: u16, value: Decimal<'a> },
    Fraction { column: u16, value: BigRational },
    Step { up: bool, places: Option<usize> },
    Jump { on_run_up: bool, by: i64 },
    Open { block: Block, on_run_up: bool },
    Otherwise,
    Close(Block),
    Places { relative: bool, by: i64 },
    PointPicture,
    Include(&'a str),
    Library(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Cycle,
    Skip,
}

/// White space, and the characters of no width that come with text from a web page.
pub fn is_gap(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub fn is_comment(line: &str) -> bool {
    line.chars().next().is_none_or(|first| first.is_whitespace() || COMMENT_MARKS.contains(&first))
}

fn skip_gap(text: &str) -> &str {
    text.trim_start_matches(is_gap)
}

fn ends_word(letter: char) -> bool {
    is_gap(letter) || COMMENT_MARKS.contains(&letter)
}

/// Reads a part that a card may do without. After a gap it must be a word by itself, since a remark
/// may begin with the same letter: `S3 '` is primed, and `S3 'the rest'` is not.
fn optional<'a, T>(text: &'a str, read: impl Fn(&'a str) -> Option<(T, &'a str)>) -> Option<(T, &'a str)> {
    read(text).or_else(|| read(skip_gap(text)).filter(|(_, rest)| rest.chars().next().is_none_or(ends_word)))
}

/// Whether one of `marks` comes next, and what follows.
fn marked<'a>(text: &'a str, marks: &[char]) -> (bool, &'a str) {
    optional(text, |text| Some((true, text.strip_prefix(marks)?))).unwrap_or((false, text))
}

fn letter(text: &str) -> Option<(char, &str)> {
    let mut letters = text.chars();
    Some((letters.next().filter(|first| !is_gap(*first))?.to_ascii_uppercase(), letters.as_str()))
}

/// Reads a card, and returns it with the text that follows its required part.
pub fn parse(line: &str) -> Result<(Written<'_>, &str), Problem> {
    let mut chars = line.chars();
    let first = chars.next().unwrap_or(' ');
    let rest = chars.as_str();
    let ready = |action| Ok((Written::Ready(action), rest));
    match first.to_ascii_uppercase() {
        _ if is_comment(line) => ready(Action::Comment),
        '+' => ready(Action::Operation(Operation::Add)),
        c if MINUS_SIGNS.contains(&c) => ready(Action::Operation(Operation::Subtract)),
        '*' | '×' | 'X' => ready(Action::Operation(Operation::Multiply)),
        '/' | '÷' => ready(Action::Operation(Operation::Divide)),
        'N' => number(rest),
        letter @ ('L' | 'Z' | 'S') => variable(letter, rest),
        'K' => match marked(rest, &['+']) {
            (true, rest) => Ok((Written::Ready(Action::NextColumn), rest)),
            (false, _) => column(rest).map(|(at, rest)| (Written::Ready(Action::SetCounter(at)), rest)),
        },
        '<' | '>' => {
            let places = optional(rest, |text| count(text.strip_prefix('+').unwrap_or(text)));
            let (places, rest) = places.map_or((None, rest), |(places, rest)| (Some(places), rest));
            Ok((Written::Step { up: first == '<', places }, rest))
        }
        'C' => jump(rest),
        '(' | '{' => {
            let block = if first == '(' { Block::Cycle } else { Block::Skip };
            let (on_run_up, rest) = marked(rest, &['?']);
            Ok((Written::Open { block, on_run_up }, rest))
        }
        ')' => Ok((Written::Close(Block::Cycle), rest)),
        '}' => Ok(match marked(rest, &['{']) {
            (true, rest) => (Written::Otherwise, rest),
            (false, _) => (Written::Close(Block::Skip), rest),
        }),
        'P' => ready(Action::Print),
        'B' => ready(Action::Bell),
        'H' => ready(Action::Halt(words(rest, "alt").unwrap_or(rest).trim().into())),
        'D' => plot(rest),
        'T' => match optional(rest, letter) {
            Some((flag @ ('0' | '1'), rest)) => {
                Ok((Written::Ready(Action::Request(Request::Trace(flag == '1'))), rest))
            }
            _ => Err(Problem::new("a trace card must say on or off").hint("write `T1` or `T0`")),
        },
        '@' => named(rest).map(|path| (Written::Include(path), "")),
        'A' => request(rest),
        '%' => Err(Problem::new("the mill has no operation `%`")
            .hint("divide with `/`; the remainder is on the main egress axis")),
        c if !c.is_ascii() => Err(Problem::new(format!("no card begins with `{first}`"))
            .hint("if it was typed as × or ÷, save the file as UTF-8 or give --encoding; a comment begins with a space, `.` or `#`").in_the_window("× and ÷ can be typed as * and /; a comment begins with a space, `.` or `#`")),
        _ => Err(Problem::new(format!("no card begins with `{first}`"))
            .hint("begin a comment with a space, `.` or `#`; docs/cards.md lists every card").in_the_window("begin a comment with a space, `.` or `#`; Workshop ▸ Edit has a reference to the cards")),
    }
}

/// The digits that begin `text`. A count too large to hold is as good as the largest.
fn count(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let largest = u32::MAX as usize;
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(largest).min(largest), rest))
}

fn column(text: &str) -> Result<(u16, &str), Problem> {
    match count(skip_gap(text)) {
        Some((column, rest)) if column < 1000 => Ok((column as u16, rest)),
        Some(_) => {
            Err(Problem::new("the column is past the end of the store").hint("the largest store has columns 0 to 999"))
        }
        None => Err(Problem::new("the card names no column")
            .hint("put the column's number after the letter, as in `L12` or `N12 -345`")),
    }
}

fn number(text: &str) -> Result<(Written<'_>, &str), Problem> {
    let (column, rest) = column(text)?;
    let rest = skip_gap(rest);
    // A gap may follow the sign, but any other ends the number.
    let figures = Decimal::sign(rest).1;
    let remark = figures.trim_start_matches(|letter| !is_gap(letter) && letter != '#');
    let written = &rest[..rest.len() - remark.len()];
    match Decimal::parse(written) {
        Some(value) => Ok((Written::Number { column, value }, remark)),
        None if written.contains(FRACTION_BARS) => {
            Ok((Written::Fraction { column, value: fraction(written)? }, remark))
        }
        None => Err(not_a_number(written)),
    }
}

/// A decimal, or one divided by another.
pub fn fraction(text: &str) -> Result<BigRational, Problem> {
    const LONGEST: usize = 10_000;
    if text.len() > LONGEST {
        return Err(Problem::new("the value is longer than the limit of 10,000 characters").hint("use fewer figures"));
    }
    let decimal = |part: &str| match Decimal::parse(part.trim()) {
        Some(written) => Ok(written.exact()),
        None if part.trim().is_empty() => Err(Problem::new("a number is missing").hint("write 5, 0.25 or -1/30")),
        None => Err(not_a_number(part.trim())),
    };
    let (above, below) = text.split_once(FRACTION_BARS).unwrap_or((text, "1"));
    let above = decimal(above)?;
    let below = decimal(below)?;
    if below.is_zero() {
        return Err(Problem::new(format!("`{text}` divides by 0")).hint("write 5, 0.25 or -1/30"));
    }
    Ok(above / below)
}

fn not_a_number(written: &str) -> Problem {
    let shown = printable(written, 60);
    if written.is_empty() {
        Problem::new("the number card has no number").hint("write it after a space: `N12 -345`")
    } else if Decimal::parse(&written.replace(',', "")).is_some() {
        Problem::new(format!("`{shown}` has a comma in it"))
            .hint("write a decimal point as `.`, and nothing between the thousands")
    } else {
        Problem::new(format!("`{shown}` is not a number"))
            .hint("write a sign, figures and at most one point, and a space before any remark")
    }
}

fn variable(letter: char, text: &str) -> Result<(Written<'_>, &str), Problem> {
    let counter = optional(text, |text| Some(marked(text.strip_prefix(['K', 'k'])?, &PRIMES)));
    let (address, (primed, rest)) = match counter {
        Some(after) => (Address::Counter, after),
        None => column(text).map(|(column, rest)| (Address::Column(column), marked(rest, &PRIMES)))?,
    };
    let action = match letter {
        'S' => Action::Store { address, primed },
        _ => Action::Load { address, retain: letter == 'L', primed },
    };
    Ok((Written::Ready(action), rest))
}

fn jump(text: &str) -> Result<(Written<'_>, &str), Problem> {
    let read = || {
        let (direction, text) = letter(skip_gap(text)).filter(|(direction, _)| matches!(direction, 'F' | 'B'))?;
        // `CF13` goes forward 3, but in `CF 13` the 1 is no condition.
        let (on_run_up, text) = match skip_gap(text).strip_prefix(['+', '?']) {
            Some(rest) => (skip_gap(text).starts_with('?'), rest),
            None => optional(text, |text| Some((false, text.strip_prefix('1')?)))?,
        };
        let (cards, rest) = count(skip_gap(text))?;
        let by = if direction == 'F' { cards as i64 } else { -(cards as i64) };
        Some((Written::Jump { on_run_up, by }, rest))
    };
    read().ok_or_else(|| {
        Problem::new("a jump needs a direction, a condition and a count")
            .hint("write `CF+3` to go forward always, or `CB?12` to go back on a run-up")
    })
}

fn plot(text: &str) -> Result<(Written<'_>, &str), Problem> {
    let (kind, mut rest) = optional(text, letter).unwrap_or((' ', text));
    let pen = match kind {
        'X' => Pen::X,
        'Y' => Pen::Y,
        '+' => Pen::Draw,
        c if MINUS_SIGNS.contains(&c) => Pen::Move,
        'P' => Pen::NewPaper,
        'C' => {
            let named = skip_gap(rest);
            let (colour, remark) = named.split_once(is_gap).unwrap_or((named, ""));
            if colour.is_empty() {
                return Err(Problem::new("the pen has no colour").hint("write `DC red`"));
            }
            rest = remark;
            Pen::Colour(colour.into())
        }
        _ => {
            return Err(Problem::new("the plotter has no such card").hint("its cards are DX, DY, D+, D-, DP and DC"));
        }
    };
    Ok((Written::Ready(Action::Plot(pen)), rest))
}

/// What follows `phrase` at the start of `text`, whatever its case and spacing.
fn words<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    phrase.split(' ').try_fold(text, |text, word| {
        let (found, rest) = skip_gap(text).split_at_checked(word.len())?;
        let whole = !rest.starts_with(char::is_alphabetic);
        (whole && found.eq_ignore_ascii_case(word)).then_some(rest)
    })
}

fn named(text: &str) -> Result<&str, Problem> {
    match text.trim() {
        "" => Err(Problem::new("the card does not say what to include")
            .hint("write `A include cards FILE` or `A include from library cards for sqrt`")),
        name => Ok(name),
    }
}

fn request(text: &str) -> Result<(Written<'_>, &str), Problem> {
    type ParseRequest = fn(&str) -> Result<Written<'_>, Problem>;
    fn ready(request: Request) -> Result<Written<'static>, Problem> {
        Ok(Written::Ready(Action::Request(request)))
    }
    fn after_one_space(text: &str) -> Box<str> {
        text.strip_prefix(char::is_whitespace).unwrap_or(text).into()
    }
    const PLACES: &str = "set decimal places to";
    const REQUESTS: [(&str, ParseRequest); 9] = [
        ("include cards", |rest| named(rest).map(Written::Include)),
        ("include from library cards for", |rest| {
            named(rest.split_whitespace().next().unwrap_or_default()).map(Written::Library)
        }),
        ("write numbers as", |rest| ready(Request::Picture(Picture(after_one_space(rest))))),
        ("write numbers with decimal point", |_| Ok(Written::PointPicture)),
        ("write annotation", |rest| ready(Request::Annotation(after_one_space(rest)))),
        ("write new line", |_| ready(Request::NewLine)),
        ("write in rows", |_| ready(Request::InRows(true))),
        ("write in columns", |_| ready(Request::InRows(false))),
        ("write timing", |_| ready(Request::Timing)),
    ];
    if let Some(rest) = words(text, PLACES) {
        return places(rest);
    }
    match REQUESTS.iter().find_map(|(phrase, read)| words(text, phrase).map(read)) {
        Some(written) => Ok((written?, "")),
        None => {
            let phrases = REQUESTS.iter().map(|request| request.0).chain([PLACES]).map(|phrase| format!("A {phrase}"));
            Err(Problem::new("the attendant does not know this request").hint(nearest(&format!("A{text}"), phrases)))
        }
    }
}

fn places(text: &str) -> Result<(Written<'_>, &str), Problem> {
    let (negative, figures) = Decimal::sign(skip_gap(text));
    match count(figures) {
        Some((by, rest)) => {
            let by = if negative == Some(true) { -(by as i64) } else { by as i64 };
            Ok((Written::Places { relative: negative.is_some(), by }, rest))
        }
        None => Err(Problem::new("the card does not say how many decimal places")
            .hint("write `A set decimal places to 20`, or `+5` or `-5` to change them")),
    }
}
