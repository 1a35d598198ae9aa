//! The words and signs of a line, however they were typed.

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::deck::Operation;
use crate::deck::number::{Decimal, MINUS_SIGNS};
use crate::deck::parse::{PRIMES, is_gap};
use crate::deck::program::statement::Relation;
use crate::input::{Problem, printable};

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const GREATEST_POWER_OF_TEN: u32 = 200;
const QUOTATION_MARKS: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const FRACTIONS: [(char, u8, u8); 7] =
    [('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅙', 1, 6), ('⅛', 1, 8)];
/// What TeX needs, and we do not.
const TEX_SPACING: [&str; 7] = ["\\left", "\\right", "\\\\", "\\,", "\\ ", "{}", "$"];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(BigRational),
    Column {
        column: u32,
        index: Option<u32>,
    },
    /// In lower case.
    Word(String),
    Quoted(String),
    Sign(Operation),
    Caret,
    Raised(u32),
    Open(char),
    Close(char),
    Arrow,
    BackArrow,
    Compare(Relation),
    Dot,
    Colon,
    Ellipsis,
    /// What parts the cells of a spreadsheet.
    Cell,
    Comma,
    Semicolon,
    Other,
}

pub const EQUALS: Token = Token::Compare(Relation::Equal);
pub const MINUS: Token = Token::Sign(Operation::Subtract);

/// Longer spellings come before those that they begin with.
const SPELLINGS: [(&str, Token); 28] = [
    ("\\rightarrow", Token::Arrow),
    ("\\times", Token::Sign(Operation::Multiply)),
    ("\\cdot", Token::Sign(Operation::Multiply)),
    ("\\div", Token::Sign(Operation::Divide)),
    ("\\to", Token::Arrow),
    ("--->", Token::Arrow),
    ("-->", Token::Arrow),
    ("==>", Token::Arrow),
    ("->", Token::Arrow),
    ("=>", Token::Arrow),
    ("<--", Token::BackArrow),
    ("<-", Token::BackArrow),
    (":=", Token::BackArrow),
    ("==", EQUALS),
    ("!=", Token::Compare(Relation::Unequal)),
    ("<>", Token::Compare(Relation::Unequal)),
    ("/=", Token::Compare(Relation::Unequal)),
    ("<=", Token::Compare(Relation::AtMost)),
    ("=<", Token::Compare(Relation::AtMost)),
    (">=", Token::Compare(Relation::AtLeast)),
    ("**", Token::Caret),
    ("...", Token::Ellipsis),
    ("..", Token::Ellipsis),
    ("=", EQUALS),
    ("<", Token::Compare(Relation::Less)),
    (">", Token::Compare(Relation::Greater)),
    ("-", MINUS),
    ("+", Token::Sign(Operation::Add)),
];

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    /// Where it stands in the line.
    pub span: Range<usize>,
}

fn plain(letter: char) -> char {
    let shifted = |by: u32| char::from_u32(u32::from(letter) - by).unwrap_or(letter);
    match letter {
        '₀'..='₉' => shifted(0x2050),
        '—' | '―' | '➖' => '-',
        _ if MINUS_SIGNS.contains(&letter) => '-',
        _ if PRIMES.contains(&letter) => '\'',
        '！'..='～' => shifted(0xfee0),
        '\u{fe0f}' | '\u{ad}' | '⎧' | '⎨' | '⎩' | '⎪' => ' ',
        _ => letter,
    }
}

fn sign(letter: char) -> Token {
    match letter {
        '*' | '×' | '⋅' | '·' | '∙' | '∗' | '✕' | '✖' | '⨯' => Token::Sign(Operation::Multiply),
        '/' | '÷' | '∕' | '⁄' | '➗' => Token::Sign(Operation::Divide),
        '^' => Token::Caret,
        '(' | '[' | '{' => Token::Open(letter),
        ')' | ']' | '}' => Token::Close(letter),
        // Word makes the private letters of `<--` and `-->`.
        '←' | '⟵' | '⇐' | '⟸' | '⬅' | '⭠' | '🡨' | '≔' | '\u{f0df}' | '\u{f0e7}' => Token::BackArrow,
        '→' | '↦' | '↠' | '↣' | '⇒' | '⇛' | '⇢' | '⇨' | '⇾' | '⟶' | '⟹' | '⟼' | '⭢' | '⮕' | '🡪' | '🠖' => {
            Token::Arrow
        }
        '➔' | '➙' | '➛'..='➯' | '\u{f0e0}' | '\u{f0e8}' => Token::Arrow,
        '≠' => Token::Compare(Relation::Unequal),
        '≤' | '⩽' | '≦' => Token::Compare(Relation::AtMost),
        '≥' | '⩾' | '≧' => Token::Compare(Relation::AtLeast),
        '.' => Token::Dot,
        ':' => Token::Colon,
        '…' | '⋯' => Token::Ellipsis,
        '\t' | '|' | '&' => Token::Cell,
        ',' => Token::Comma,
        ';' => Token::Semicolon,
        _ => match FRACTIONS.iter().find(|fraction| fraction.0 == letter) {
            Some(&(_, above, below)) => Token::Number(BigRational::new(above.into(), below.into())),
            None => Token::Other,
        },
    }
}

/// A count too great to hold is as good as the greatest.
fn count(text: &str, digit: impl Fn(char) -> Option<u32>) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|letter| digit(letter).is_some());
    let digits = text.chars().map_while(&digit);
    Some((digits.reduce(|count, digit| count.saturating_mul(10).saturating_add(digit))?, rest))
}

fn figures(text: &str) -> Option<(u32, &str)> {
    count(text, |letter| letter.to_digit(10))
}

fn raised_figures(text: &str) -> Option<(u32, &str)> {
    count(text, |letter| SUPERSCRIPTS.iter().position(|raised| *raised == letter).map(|digit| digit as u32))
}

/// `12` or `{12}`.
fn tex_figures(text: &str) -> Option<(u32, &str)> {
    let Some(braced) = text.strip_prefix('{') else { return figures(text) };
    let (number, rest) = figures(braced)?;
    Some((number, rest.strip_prefix('}')?))
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphabetic() || letter.is_ascii_digit() || matches!(letter, '_' | '\'')
}

/// `V2`, `¹V2`, `1V2` or `^1V_2`, whatever follows it.
fn bare_column(text: &str) -> Option<(Token, &str)> {
    let index = raised_figures(text).or_else(|| figures(text)).or_else(|| tex_figures(text.strip_prefix('^')?));
    let letter = index.map_or(text, |index| index.1).strip_prefix(['V', 'v'])?;
    let (column, rest) = tex_figures(letter.strip_prefix('_').unwrap_or(letter))?;
    Some((Token::Column { column, index: index.map(|index| index.0) }, rest))
}

/// Whether it begins with an `x` that joins two columns.
fn is_times(text: &str) -> bool {
    text.strip_prefix(['x', 'X']).and_then(bare_column).is_some()
}

fn column(text: &str) -> Option<(Token, &str)> {
    bare_column(text).filter(|(_, rest)| !rest.starts_with(is_in_word) || is_times(rest))
}

fn number(text: &str) -> Option<(Token, &str)> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let after_whole = text.trim_start_matches(is_digit);
    let fraction = after_whole.strip_prefix('.').filter(|fraction| fraction.starts_with(is_digit));
    let rest = fraction.map_or(after_whole, |fraction| fraction.trim_start_matches(is_digit));
    let value = Decimal::parse(&text[..text.len() - rest.len()])?.exact();
    let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
        let (power, rest) = figures(signed.strip_prefix(['+', '-']).unwrap_or(signed))?;
        Some((power, signed.starts_with('-'), rest))
    });
    Some(match exponent {
        None => (Token::Number(value), rest),
        Some((power, _, rest)) if power > GREATEST_POWER_OF_TEN => (Token::Other, rest),
        Some((power, true, rest)) => (Token::Number(value / BigInt::from(10).pow(power)), rest),
        Some((power, false, rest)) => (Token::Number(value * BigInt::from(10).pow(power)), rest),
    })
}

fn word(text: &str) -> Option<(Token, &str)> {
    let rest = match text.chars().next()? {
        _ if is_times(text) => &text[1..],
        root @ '√' => &text[root.len_utf8()..],
        first if first.is_alphabetic() => text.trim_start_matches(is_in_word),
        _ => return None,
    };
    Some((Token::Word(text[..text.len() - rest.len()].to_lowercase()), rest))
}

/// A name as the table knows it.
pub fn name_of(text: &str) -> Option<String> {
    match word(&text.chars().map(plain).collect::<String>())? {
        (Token::Word(name), "") => Some(name),
        _ => None,
    }
}

/// The tokens of a line, and the remark that ends it.
pub fn split(line: &str) -> (Vec<Lexeme>, &str) {
    let mut text = String::new();
    // For each byte of `text`, where its letter stands in the line.
    let mut offsets = Vec::new();
    for (offset, letter) in line.char_indices() {
        text.push(plain(letter));
        offsets.resize(text.len(), offset);
    }
    offsets.push(line.len());
    let offset_of = |rest: &str| offsets[text.len() - rest.len()];

    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut rest = text.as_str();
    let mut is_comparing = false;
    loop {
        rest = rest.trim_start_matches(|letter| letter != '\t' && is_gap(letter));
        let mut letters = rest.chars();
        let Some(first) = letters.next() else { return (lexemes, "") };
        let after_first = letters.as_str();
        if let Some(remark) = rest.strip_prefix('#') {
            return (lexemes, line[offset_of(remark)..].trim_matches(|own| is_gap(own) || "#,;|".contains(own)));
        }
        // A spreadsheet marks text with an apostrophe.
        let begins_cell = lexemes.last().is_none_or(|last| last.token == Token::Cell);
        let is_arrow = rest.starts_with("\\rightarrow");
        let spacing = TEX_SPACING.iter().find_map(|spacing| rest.strip_prefix(spacing)).filter(|_| !is_arrow);
        if let Some(after) = spacing.or(rest.strip_prefix('\'').filter(|_| begins_cell)) {
            rest = after;
            continue;
        }
        let quoted = || {
            let closers = if first == '\'' { &['\''][..] } else { &QUOTATION_MARKS };
            let (inside, after) = after_first.split_once(closers).filter(|_| closers.contains(&first))?;
            Some((Token::Quoted(line[offset_of(after_first)..offset_of(&after_first[inside.len()..])].into()), after))
        };
        let spelled = || {
            let (spelling, token) = SPELLINGS.iter().find(|spelling| rest.starts_with(spelling.0))?;
            Some(match *spelling {
                "<-" | "<--" if is_comparing => (Token::Compare(Relation::Less), after_first),
                "=>" if is_comparing => (Token::Compare(Relation::AtLeast), &rest[2..]),
                _ => (token.clone(), &rest[spelling.len()..]),
            })
        };
        let raised = || raised_figures(rest).map(|(power, after)| (Token::Raised(power), after));
        let found = column(rest).or_else(|| number(rest)).or_else(|| word(rest)).or_else(raised);
        let (token, after) = found.or_else(quoted).or_else(spelled).unwrap_or_else(|| (sign(first), after_first));
        match &token {
            Token::Word(word) if word == "if" => is_comparing = true,
            Token::Compare(_) => is_comparing = false,
            _ => {}
        }
        lexemes.push(Lexeme { token, span: offset_of(rest)..offset_of(after) });
        rest = after;
    }
}

/// A place among the tokens of a line.
pub struct TokenReader<'a> {
    pub line: &'a str,
    pub lexemes: Vec<Lexeme>,
    pub at: usize,
}

impl TokenReader<'_> {
    pub fn ahead(&self, by: usize) -> Option<&Token> {
        self.lexemes.get(self.at + by).map(|lexeme| &lexeme.token)
    }

    pub fn peek(&self) -> Option<&Token> {
        self.ahead(0)
    }

    pub fn is_at(&self, token: &Token) -> bool {
        self.peek() == Some(token)
    }

    pub fn is_at_separator(&self) -> bool {
        matches!(self.peek(), None | Some(Token::Cell | Token::Comma | Token::Semicolon))
    }

    /// Whether the next token follows the last with no gap.
    pub fn is_joined(&self) -> bool {
        let last = self.at.checked_sub(1).map(|last| self.lexemes[last].span.end);
        self.lexemes.get(self.at).is_some_and(|next| Some(next.span.start) == last)
    }

    pub fn take(&mut self, token: &Token) -> bool {
        let is_there = self.is_at(token);
        self.at += usize::from(is_there);
        is_there
    }

    /// Takes the first of these phrases that comes next.
    pub fn take_words(&mut self, phrases: &[&str]) -> bool {
        let is_word = |(by, wanted): (usize, &str)| match self.ahead(by) {
            Some(Token::Word(word)) => word == wanted,
            Some(Token::Number(number)) => number.to_string() == wanted,
            _ => false,
        };
        let found = phrases.iter().find(|phrase| phrase.split(' ').enumerate().all(is_word));
        self.at += found.map_or(0, |phrase| phrase.split(' ').count());
        found.is_some()
    }

    pub fn take_whole_number(&mut self) -> Option<usize> {
        let Some(Token::Number(number)) = self.peek() else { return None };
        let whole = number.is_integer().then(|| number.to_integer().try_into().unwrap_or(usize::MAX))?;
        self.at += 1;
        Some(whole)
    }

    /// Goes back to where it was, if `read` finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    pub fn would_find<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> bool {
        let start = self.at;
        let found = read(self);
        self.at = start;
        found.is_some()
    }

    /// The text from a token up to here.
    pub fn text_from(&self, start: usize) -> String {
        const LONGEST: usize = 80;
        match &self.lexemes[start..self.at] {
            [] => String::new(),
            all => printable(&self.line[all[0].span.start..all[all.len() - 1].span.end], LONGEST),
        }
    }

    /// Says that something else should come next.
    pub fn lacks(&self, what: &str) -> Problem {
        match self.lexemes.get(self.at).filter(|next| next.token != Token::Cell) {
            Some(next) => {
                let found = printable(&self.line[next.span.clone()], 40);
                Problem::new(format!("there is `{found}` where {what} should be"))
            }
            None => Problem::new(format!("{what} is missing")),
        }
    }
}
