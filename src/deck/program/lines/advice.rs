//! What to write instead, for the habits of other languages and of print.

use super::tokens::{EQUALS, Lexeme, Token};
use crate::deck::Operation;
use crate::input::Problem;

const WORDS: [(&str, &str); 5] = [
    ("mod", REMAINDER),
    ("step", "a `for` counts by ones; for other steps, use `while`"),
    ("until", "write `while` with the opposite test, or `if … go to`"),
    ("input", "write the number in the table, as in n = 7; it can be changed for each run"),
    ("is", "write x = 5"),
];
const MARKS: [(&str, &str); 6] = [
    ("//", "÷ drops the remainder in a table with no `places`; a remark follows `#`"),
    ("%", REMAINDER),
    ("!", "multiply in a cycle: `for k = 1 to n`, then f = f × k, then `end`"),
    ("⁻", "write 1 ÷ x"),
    ("+=", "write x = x + 2"),
    ("-=", "write x = x − 2"),
];
const REMAINDER: &str = "the remainder of a ÷ b is a − a ÷ b × b, in a table with no `places`";

/// Better advice for a line that cannot be read, if there is any.
pub fn for_line(line: &str, lexemes: &[Lexeme], problem: Problem) -> Problem {
    let said = lexemes.last().map_or("", |last| &line[..last.span.end]);
    let has_word = |wanted: &str| lexemes.iter().any(|own| matches!(&own.token, Token::Word(word) if word == wanted));
    let has_text = lexemes.iter().any(|own| matches!(own.token, Token::Quoted(_)));
    let by_mark = MARKS.iter().find(|mark| said.replace("!=", "").contains(mark.0) && !has_text);
    let tokens: Vec<&Token> = lexemes.iter().map(|own| &own.token).collect();
    match (by_mark.or(WORDS.iter().find(|word| has_word(word.0))), &tokens[..]) {
        (Some(found), _) => problem.hint(found.1),
        (_, [Token::Word(_) | Token::Column { .. }, Token::Colon, Token::Number(_)]) => problem.hint("write n = 7"),
        (_, [_, Token::Comma, _, sign, _, Token::Comma, ..]) if **sign == EQUALS => {
            problem.hint("a row has one result; to exchange two numbers, keep one under a third name")
        }
        _ => problem,
    }
}

/// Refuses two numbers that may be one: `3·14`, and `1,000` in a list.
pub fn refuse_split_number(line: &str, lexemes: &[Lexeme]) -> Result<(), Problem> {
    let text = |at: usize| lexemes.get(at).map_or("", |own| &line[own.span.clone()]);
    let is_print = lexemes.iter().take(3).any(|own| own.token == Token::Word("print".into()));
    for (at, three) in lexemes.windows(3).enumerate() {
        let is_tight = three[0].span.end == three[1].span.start && three[1].span.end == three[2].span.start;
        let are_numbers = [0, 2].iter().all(|&side| matches!(three[side].token, Token::Number(_)));
        let is_in_a_chain = text(at + 3) == "·" || at.checked_sub(1).is_some_and(|before| text(before) == "·");
        let is_raised_point =
            three[1].token == Token::Sign(Operation::Multiply) && text(at + 1) == "·" && !is_in_a_chain;
        if is_tight && are_numbers && (is_raised_point || (is_print && text(at + 1) == ",")) {
            let written = &line[three[0].span.start..three[2].span.end];
            return Err(Problem::new(format!("`{written}` may be one number or two")).hint(
                "write a decimal point as `.`, with nothing between the thousands; and put a space between two numbers",
            ));
        }
    }
    Ok(())
}
