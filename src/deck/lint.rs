//! Warnings: what is legal, but probably a mistake.

use super::card::{Action, Card, Landing, Operation};
use super::number::{Decimal, MINUS_SIGNS};
use super::parse::{COMMENT_MARKS, PRIMES, Written, is_comment, is_gap, parse};
use crate::input::{Problem, Source};

pub const MOST_WARNINGS: usize = 100;

const HOW_TO_COMMENT: &str = "begin a comment with a space, `.` or `#`";
const HOW_TO_OPERATE: &str = "a deck has no rows or equations: write the program as a table, in a file ending .table; \
    or write V3 = V1 × V2 as the cards `×`, `L1`, `L2` and `S3`, one to a line; begin a comment with `.`";
const HOW_IN_THE_WINDOW: &str = "a deck has no rows or equations: choose New ▸ Table to write those; \
    or write V3 = V1 × V2 as the cards `×`, `L1`, `L2` and `S3`, one to a line; begin a comment with `.`";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// A doubt about one line, which was read as `written` followed by `remark`.
pub fn card(line: &str, written: &Written, remark: &str) -> Option<Problem> {
    match written {
        Written::Ready(Action::Comment) => indented(line).or_else(|| indented_row(line)),
        _ => prose(line, written, remark)
            .or_else(|| operand(line, written, remark))
            .or_else(|| row_or_equation(line, written, remark)),
    }
}

/// Better advice for a line that is no card, if it seems to be a row of a table or an equation.
pub fn advise(line: &str, problem: Problem) -> Problem {
    let words: String = unmarked_words(line).collect();
    let is_equation = words.contains('=') && !line.starts_with(['N', 'n']);
    if is_equation || columns_named(&words) >= 2 {
        problem.hint(HOW_TO_OPERATE).in_the_window(HOW_IN_THE_WINDOW)
    } else {
        problem
    }
}

/// Doubts about the deck as a whole.
pub fn deck(sources: &[Source], cards: &[Card]) -> Vec<Problem> {
    let is_card_sign = |c: char| "×÷±\u{a0}".contains(c) || PRIMES.contains(&c) || MINUS_SIGNS.contains(&c);
    let has_words = |line: &str| !is_comment(line) && !line.chars().all(|c| c.is_ascii() || is_card_sign(c));
    let mut warnings: Vec<Problem> = sources.iter().filter_map(|source| source.guess_warning(has_words)).collect();
    if cards.iter().all(|card| card.action == Action::Comment) {
        let hint = if sources[0].text.lines().any(|line| indented(line).is_some()) {
            "its cards are indented, and so are comments: take the indentation away"
        } else {
            "a card begins in the first column of its line"
        };
        warnings.push(Problem::new("the deck has no cards for the engine").hint(hint).at(&sources[0].name, 1, ""));
    }
    warnings
}

/// The halt after which the engine can come to no card, by any jump.
pub fn final_halt(cards: &[Card]) -> Option<usize> {
    let mut reached = vec![false; cards.len()];
    let mut ahead = vec![0];
    while let Some(card) = ahead.pop() {
        if card >= cards.len() || reached[card] {
            continue;
        }
        reached[card] = true;
        match cards[card].action {
            Action::Halt(_) => {}
            Action::Jump { on_run_up, to } => {
                if on_run_up {
                    ahead.push(card + 1);
                }
                ahead.extend(if let Landing::Card(landing) = to { Some(landing as usize) } else { None });
            }
            _ => ahead.push(card + 1),
        }
    }
    let last = reached.iter().rposition(|reached| *reached)?;
    (last..cards.len()).find(|&card| matches!(cards[card].action, Action::Halt(_)))
}

/// The words of a remark, up to any mark that says that the rest is a comment.
fn unmarked_words(remark: &str) -> impl Iterator<Item = &str> + Clone {
    let words = remark.split(is_gap).filter(|word| !word.is_empty());
    words.take_while(|word| !word.starts_with(COMMENT_MARKS) || Decimal::parse(word).is_some())
}

fn indented(line: &str) -> Option<Problem> {
    let text = line.trim();
    let (written, remark) = (is_comment(line) && !is_comment(text)).then(|| parse(text).ok()).flatten()?;
    let is_address = matches!(written, Written::Include(_)) && text.starts_with('@') && text.contains(' ');
    let is_whole = unmarked_words(remark).next().is_none() && !is_address;
    is_whole.then(|| {
        Problem::new("this card is indented, so it is a comment and is not obeyed")
            .hint("take the indentation away; or, if it is meant as a comment, begin it with `.`")
    })
}

/// A comment from another language, a ruled line or a sentence, whose first letter happens to be a card.
fn prose(line: &str, written: &Written, remark: &str) -> Option<Problem> {
    let word = line.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let begins_other_word =
        |own: &str| remark.starts_with(char::is_alphabetic) && !word.is_empty() && !word.eq_ignore_ascii_case(own);
    let is_ruled = remark.starts_with(['/', '*', '-', '+', '=', '<', '>', '!', '_', '~'])
        && !remark.chars().nth(1).is_some_and(char::is_numeric);
    let (is_prose, kind) = match written {
        Written::Ready(Action::Operation(operation)) => {
            let kind = match operation {
                Operation::Add => "an addition",
                Operation::Subtract => "a subtraction",
                Operation::Multiply => "a multiplication",
                Operation::Divide => "a division",
            };
            (is_ruled || begins_other_word(""), kind)
        }
        Written::Step { places: None, .. } => (is_ruled, "a stepping"),
        Written::Ready(Action::Print) => (begins_other_word("print"), "a print"),
        Written::Ready(Action::Bell) => (begins_other_word("bell"), "a bell"),
        Written::Ready(Action::Halt(_)) => (begins_other_word("halt"), "a halt"),
        _ => return None,
    };
    is_prose
        .then(|| Problem::new(format!("this line is read as {kind} card, by its first character")).hint(HOW_TO_COMMENT))
}

/// How often `V` is followed by a figure, which may be a subscript: `V1`, `¹V₁`, `V_1`.
fn columns_named(text: &str) -> usize {
    let is_column = |(at, _): &(usize, &str)| {
        let is_in_word = text[..*at].ends_with(|letter: char| letter.is_ascii_alphabetic() && letter != 'x');
        !is_in_word && text[at + 1..].trim_start_matches(['_', '{']).starts_with(char::is_numeric)
    };
    text.match_indices(['V', 'v']).filter(is_column).count()
}

fn row_or_equation(line: &str, written: &Written, remark: &str) -> Option<Problem> {
    let words = unmarked_words(remark).collect::<Vec<_>>().join(" ");
    let card = line[..line.len() - remark.len()].trim();
    let is_operation = matches!(written, Written::Ready(Action::Operation(_)));
    let is_one_letter = card.len() == 1 && card.starts_with(char::is_alphabetic);
    let is_row = columns_named(&words) >= 2 && (is_operation || words.contains('='));
    let is_equation = is_one_letter && words.starts_with('=');
    (is_row || is_equation).then(|| {
        Problem::new(format!("this looks like a row of a table or an equation, but the card is just `{card}`"))
            .hint(HOW_TO_OPERATE)
            .in_the_window(HOW_IN_THE_WINDOW)
    })
}

/// Equations make good comments, so only Lovelace's own notation is doubted there.
fn indented_row(line: &str) -> Option<Problem> {
    let words: String = unmarked_words(line).collect();
    let has_prose = words.chars().any(|letter| letter.is_ascii_alphabetic() && !"Vx".contains(letter));
    let has_superscripts = words.contains(|letter| SUPERSCRIPTS.contains(letter));
    (has_superscripts && !has_prose && columns_named(&words) >= 2).then(|| {
        Problem::new("this looks like a row of a table, but it is indented, and so is a comment")
            .hint(HOW_TO_OPERATE)
            .in_the_window(HOW_IN_THE_WINDOW)
    })
}

/// A number, a column, another card, or a mark that belongs in one.
fn is_operand(word: &str) -> bool {
    let word = word.trim_matches([',', ';']);
    let bare = Decimal::sign(word).1.trim_end_matches(PRIMES);
    let figures = bare.strip_prefix(['V', 'v', 'L', 'Z', 'S', 'N', 'e', 'E']).unwrap_or(bare);
    let is_number = figures.contains(char::is_numeric) && figures.chars().all(|c| c.is_numeric() || ".,".contains(c));
    is_number
        || ["?", "\"", "″", "”"].contains(&word)
        || (!word.is_empty() && word.chars().all(|c| PRIMES.contains(&c)))
}

fn operand(line: &str, written: &Written, remark: &str) -> Option<Problem> {
    let words = unmarked_words(remark);
    let is_sign = |word: &str| ["+", "-", "*", "/", "×", "÷", "=", ","].contains(&word);
    let all_operands = words.clone().any(is_operand) && words.clone().all(|word| is_operand(word) || is_sign(word));
    let card = line[..line.len() - remark.len()].trim();
    let why = match written {
        Written::Ready(Action::Halt(_)) => return None,
        _ if !all_operands => return None,
        Written::Ready(Action::Print) => "`P` takes no column: it prints the number that last moved".into(),
        Written::Ready(Action::Operation(_)) => {
            format!("`{card}` takes no column: the loads after it give the operands")
        }
        _ => format!("the card is just `{card}`"),
    };
    let taken = words.collect::<Vec<_>>().join(" ");
    Some(
        Problem::new(format!("`{taken}` is only a remark, since {why}"))
            .hint("if it is meant as one, put ` . ` before it"),
    )
}
