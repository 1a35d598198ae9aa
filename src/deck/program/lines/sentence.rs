//! Reading one line: its label, and then its statements by the word that each begins with.

use super::advice;
use super::formula::{begins_operand, formula, is_at_times, mention};
use super::sum_line::{self, HOW_TO_WRITE, RowSetting};
use super::tokens::{self, EQUALS, Lexeme, MINUS, Token, TokenReader};
use crate::deck::Operation;
use crate::deck::program::statement::{
    BlockStart, Condition, Deed, ForEach, Instruction, PrintItem, Repetition, Statement,
};
use crate::input::Problem;

const PLACES: [&str; 3] = ["set decimal places to", "decimal places", "places"];
const DEEDS: [&str; 5] = ["print", "clear", "if", "stop", "bell"];
const HOW_TO_TEST: &str = "write `if V10 > 0 go to 13`, with one of = ≠ < ≤ > ≥";
const ROWS: [&str; 6] = ["operations", "operation", "ops", "op", "rows", "row"];
const SMALL_NUMBERS: &str = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
    sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

#[derive(Default)]
pub struct Sentences {
    pub label: Option<String>,
    pub statements: Vec<Statement>,
    pub remark: String,
}

pub fn read(line: &str, has_clearing_cell: bool) -> Result<Sentences, Problem> {
    let (lexemes, remark) = tokens::split(line);
    let read = sentences(line, lexemes.clone(), remark, has_clearing_cell);
    let read = read.map_err(|problem| advice::for_line(line, &lexemes, problem))?;
    // Her statements of results have such products, but only in a cell or a remark.
    let said =
        lexemes.iter().take_while(|own| read.remark.is_empty() || !line[own.span.start..].starts_with(&read.remark));
    advice::refuse_split_number(line, &lexemes[..said.count()])?;
    Ok(read)
}

fn sentences(line: &str, lexemes: Vec<Lexeme>, remark: &str, has_clearing_cell: bool) -> Result<Sentences, Problem> {
    let mut tokens = TokenReader { line, lexemes: with_cells(lexemes), at: 0 };
    let has_cells = tokens.lexemes.iter().any(|own| own.token == Token::Cell);
    let mut read = Sentences { remark: remark.into(), ..Sentences::default() };
    let mut nature = None;
    if !tokens.would_find(repetition) && !tokens.would_find(places_last) {
        read.label = label(&mut tokens)?;
        nature = nature_of_operation(&mut tokens, read.label.is_some());
    }
    join_cells(&mut tokens);
    let setting = RowSetting { nature, has_cells, has_clearing_cell };
    while tokens.peek().is_some() {
        let start = tokens.at;
        let is_later_cell = !read.statements.is_empty() && tokens.lexemes[start - 1].token == Token::Cell;
        let found = statement(&mut tokens, setting, &mut read.remark).and_then(|own| ended(&mut tokens).map(|()| own));
        match found {
            Ok(_) if matches!(read.statements.last(), Some(Statement::Do(Instruction { condition: Some(_), .. }))) => {
                return Err(Problem::new("it is not clear how much of the line the test governs")
                    .hint("end the line with `then`, put what is governed below it, and write `end` after that"));
            }
            Ok(statement) => read.statements.push(statement),
            Err(_) if is_later_cell && !tokens.lexemes[start..].iter().any(|own| own.token == EQUALS) => {
                tokens.at = tokens.lexemes.len();
                read.remark = tokens.text_from(start);
            }
            Err(problem) => return Err(problem),
        }
    }
    if read.statements.is_empty() && read.label.is_some() {
        read.statements.push(Deed::Nothing.into());
    }
    Ok(read)
}

fn ended(tokens: &mut TokenReader) -> Result<(), Problem> {
    _ = tokens.take(&Token::Dot);
    if !tokens.is_at_separator() {
        return Err(tokens.lacks("the end of the line").hint(HOW_TO_WRITE));
    }
    while tokens.peek().is_some() && tokens.is_at_separator() {
        tokens.at += 1;
    }
    Ok(())
}

/// Makes cells of the commas or semicolons of a saved spreadsheet, and drops those that are empty.
fn with_cells(mut lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let is_mark = |own: &Lexeme| matches!(own.token, Token::Comma | Token::Semicolon);
    let is_joint = |own: &Lexeme| matches!(own.token, Token::Arrow | Token::BackArrow | EQUALS);
    let is_keyword = |own: &Lexeme| matches!(&own.token, Token::Word(word) if DEEDS.contains(&word.as_str()));
    let is_beside_joint = |pair: &[Lexeme]| pair.iter().any(is_mark) && pair.iter().any(is_joint);
    let is_saved = match &lexemes[..] {
        all if all.iter().any(|own| own.token == Token::Cell) => false,
        [first, ..] if is_mark(first) => true,
        [first, second, ..] if is_keyword(first) && is_mark(second) => true,
        [Lexeme { token: Token::Number(_) | Token::Sign(_), .. }, second, ..] if is_mark(second) => true,
        all => !all.iter().any(|own| is_joint(own) || is_keyword(own)) || all.windows(2).any(is_beside_joint),
    };
    // Where semicolons part the cells, a comma is a decimal point, and must not be taken for another.
    let has_semicolons = lexemes.iter().any(|own| own.token == Token::Semicolon);
    let parting = if has_semicolons { Token::Semicolon } else { Token::Comma };
    for lexeme in lexemes.iter_mut().filter(|own| is_saved && own.token == parting) {
        lexeme.token = Token::Cell;
    }
    lexemes.dedup_by(|later, earlier| later.token == Token::Cell && earlier.token == Token::Cell);
    while lexemes.pop_if(|last| last.token == Token::Cell || is_mark(last)).is_some() {}
    let first = lexemes.iter().position(|own| own.token != Token::Cell).unwrap_or(0);
    lexemes.split_off(first)
}

/// A sign, an arrow or `=` joins the cells on each side of it. So does a minus, unless it begins a number.
fn join_cells(tokens: &mut TokenReader) {
    let all = tokens.lexemes.split_off(tokens.at);
    let token = |at: usize| all.get(at).map(|own| &own.token);
    let is_joint = |at: usize| matches!(token(at), Some(Token::Arrow | Token::BackArrow | Token::Compare(_)));
    let is_sign = |at: usize| matches!(token(at), Some(Token::Sign(_)));
    let is_lone_times = |at: usize| {
        let is_between_cells = at > 1 && token(at - 1) == Some(&Token::Cell) && token(at + 1) == Some(&Token::Cell);
        let is_column = |at: usize| matches!(token(at), Some(Token::Column { .. }));
        is_between_cells && token(at) == Some(&Token::Word("x".into())) && is_column(at - 2) && is_column(at + 2)
    };
    for (at, lexeme) in all.iter().enumerate() {
        let follows = at == 0 || is_joint(at - 1) || is_sign(at - 1) || is_lone_times(at - 1);
        let is_before_lone_sign = is_sign(at + 1) && token(at + 2) == Some(&Token::Cell);
        let leads = is_joint(at + 1) || is_before_lone_sign || is_lone_times(at + 1);
        if lexeme.token != Token::Cell || !(follows || leads) {
            tokens.lexemes.push(lexeme.clone());
        }
    }
}

/// Whether a sign comes next, and then two columns with the same sign between them. If so, says whether that can only
/// be her nature of the operation.
fn doubled_sign(tokens: &TokenReader) -> Option<bool> {
    let [sign, first, again, second] = [0, 1, 2, 3].map(|by| tokens.ahead(by));
    let (Some(Token::Column { index, .. }), Some(Token::Column { .. })) = (first, second) else { return None };
    let is_sign = matches!(sign, Some(Token::Sign(_))) || is_at_times(tokens);
    let is_whole = !matches!(tokens.ahead(4), Some(Token::Sign(_)));
    (is_sign && sign == again && is_whole).then(|| index.is_some() || tokens.ahead(4) != Some(&Token::Arrow))
}

fn label(tokens: &mut TokenReader) -> Result<Option<String>, Problem> {
    if let (Some(Token::Word(word)), Some(Token::Colon)) = (tokens.peek().cloned(), tokens.ahead(1))
        && !["places", "print", "clear"].contains(&word.as_str())
    {
        tokens.at += 2;
        return Ok(Some(word));
    }
    let start = tokens.at;
    tokens.take_words(&ROWS);
    let Some(number) = tokens.take_whole_number() else {
        tokens.at = start;
        return Ok(None);
    };
    let is_marked = [Token::Dot, Token::Colon, Token::Close(')')].iter().any(|mark| tokens.take(mark));
    let is_label = match (tokens.peek(), doubled_sign(tokens)) {
        _ if is_marked => true,
        (Some(Token::Cell), _) => {
            let is_operand_then_arrow = tokens.ahead(4) == Some(&Token::Arrow)
                || (tokens.ahead(4), tokens.ahead(5)) == (Some(&Token::Cell), Some(&Token::Arrow));
            let is_first_operand = matches!(tokens.ahead(1), Some(Token::Sign(_))) && is_operand_then_arrow;
            tokens.ahead(1) != Some(&Token::Arrow) && !is_first_operand
        }
        (_, Some(true)) => true,
        (Some(Token::Open('(' | '[')), _) if tokens.is_joined() => false,
        (_, Some(false)) | (Some(Token::Open('(' | '[')), _) => {
            return Err(Problem::new(format!("{number} may be the row's number, or a part of its formula"))
                .hint(format!("write `{number}.` for the row's number, or write the line as V3 = …")));
        }
        (next, None) => begins_operand(next) && !tokens.is_joined() && !is_at_times(tokens),
    };
    if !is_label {
        tokens.at = start;
    }
    Ok(is_label.then(|| number.to_string()))
}

fn nature_of_operation(tokens: &mut TokenReader, has_label: bool) -> Option<Operation> {
    tokens.attempt(|tokens| {
        tokens.take(&Token::Cell);
        let is_alone = tokens.ahead(1) == Some(&Token::Cell);
        let is_doubled = doubled_sign(tokens).is_some_and(|is_sure| is_sure || has_label);
        let is_before_column = matches!(tokens.ahead(2), Some(Token::Column { .. }));
        let nature = match tokens.peek()? {
            Token::Word(word) if word == "x" && (is_doubled || (is_alone && is_before_column && has_label)) => {
                Operation::Multiply
            }
            &Token::Sign(sign @ (Operation::Multiply | Operation::Divide)) => sign,
            &Token::Sign(sign) if is_alone || is_doubled => sign,
            _ => return None,
        };
        tokens.at += 1;
        Some(nature)
    })
}

fn statement(tokens: &mut TokenReader, setting: RowSetting, remark: &mut String) -> Result<Statement, Problem> {
    if let Some(repetition) = tokens.attempt(repetition) {
        return Ok(Statement::Repeat(repetition));
    }
    if let Some(places) = tokens.attempt(places_last) {
        return Ok(Statement::Places(places));
    }
    if tokens.take_words(&PLACES) {
        _ = [EQUALS, Token::Colon, Token::Cell].iter().any(|mark| tokens.take(mark));
        let places = tokens.take_whole_number().ok_or_else(|| tokens.lacks("a whole number").hint("write `places 10`"));
        return places.map(Statement::Places);
    }
    if takes_keyword(tokens, &["repeat"]) {
        return Err(Problem::new("it does not say which rows to repeat")
            .hint("write `repeat 13 to 23 4 times` after those rows, or put them between `for k = 1 to 5` and `end`"));
    }
    if takes_keyword(tokens, &["for"]) {
        return for_each(tokens).map(|each| Statement::Begin(BlockStart::For(each)));
    }
    if takes_keyword(tokens, &["while"]) {
        let condition = condition(tokens)?;
        tokens.take_words(&["do"]);
        return Ok(Statement::Begin(BlockStart::While(condition)));
    }
    if takes_keyword(tokens, &["else", "otherwise"]) {
        return Ok(Statement::Else);
    }
    let is_next = |tokens: &mut TokenReader| {
        let is_keyword = takes_keyword(tokens, &["next"]) && !tokens.take_words(&["column"]);
        mention(tokens).ok()?;
        (is_keyword && tokens.peek().is_none()).then_some(())
    };
    if takes_keyword(tokens, &["end for", "end if", "end while", "end"]) || tokens.attempt(is_next).is_some() {
        return Ok(Statement::End);
    }
    if !takes_keyword(tokens, &["if"]) {
        return deed(tokens, setting, remark).map(Statement::from);
    }
    let condition = condition(tokens)?;
    let has_then = tokens.take_words(&["then"]);
    tokens.take(&Token::Cell);
    let deed = match (tokens.peek(), tokens.ahead(1)) {
        (None, _) if has_then => return Ok(Statement::Begin(BlockStart::If(condition))),
        (None, _) => return Err(Problem::new("the test does not say what is to be done").hint(HOW_TO_TEST)),
        (Some(Token::Number(_)), None) if has_then => row_label(tokens).map_or(Deed::Nothing, Deed::GoTo),
        _ => deed(tokens, setting, remark)?,
    };
    Ok(Statement::Do(Instruction { condition: Some(condition), deed }))
}

/// Any of these words may also be a name.
fn takes_keyword(tokens: &mut TokenReader, phrases: &[&str]) -> bool {
    let is_name = |tokens: &TokenReader| match tokens.peek() {
        Some(&EQUALS | Token::BackArrow | Token::Arrow) => true,
        Some(Token::Sign(sign)) => *sign != Operation::Subtract,
        _ => false,
    };
    let found = tokens.attempt(|tokens| (tokens.take_words(phrases) && !is_name(tokens)).then_some(())).is_some();
    if found && tokens.ahead(1).is_some() {
        _ = tokens.take(&Token::Cell) || tokens.take(&Token::Colon);
    }
    found
}

fn deed(tokens: &mut TokenReader, setting: RowSetting, remark: &mut String) -> Result<Deed, Problem> {
    if takes_keyword(tokens, &["go back to", "go on to", "go to", "goto", "jump to"]) {
        tokens.take_words(&ROWS);
        let target = row_label(tokens).ok_or_else(|| tokens.lacks("a row's number").hint("write `go to 13`"))?;
        return Ok(Deed::GoTo(target));
    }
    if takes_keyword(tokens, &["print"]) {
        return print_items(tokens).map(Deed::Print);
    }
    if takes_keyword(tokens, &["clear"]) {
        let mut columns = sum_line::cleared(tokens)?;
        while tokens.is_at(&Token::Cell) {
            columns.extend(sum_line::cleared(tokens)?);
        }
        return Ok(Deed::Clear(columns));
    }
    if takes_keyword(tokens, &["ring the bell", "bell"]) {
        return Ok(Deed::Bell);
    }
    if takes_keyword(tokens, &["stop", "halt"]) {
        return Ok(Deed::Stop(quoted(tokens).unwrap_or_default()));
    }
    // Her changes may have run on to a line of their own.
    let is_indexed = matches!(tokens.peek(), Some(Token::Column { index: Some(_), .. }));
    let lone_change =
        |tokens: &mut TokenReader| sum_line::change(tokens).filter(|_| is_indexed && tokens.is_at_separator());
    if let Some((column, is_emptied)) = tokens.attempt(lone_change) {
        return Ok(if is_emptied { Deed::Clear(vec![column]) } else { Deed::Nothing });
    }
    takes_keyword(tokens, &["let"]);
    let (assignment, statement) = sum_line::read(tokens, setting)?;
    if remark.is_empty() {
        *remark = statement;
    }
    Ok(Deed::Assign(assignment))
}

fn quoted(tokens: &mut TokenReader) -> Option<String> {
    let Token::Quoted(text) = tokens.peek()?.clone() else { return None };
    tokens.at += 1;
    Some(text)
}

fn print_items(tokens: &mut TokenReader) -> Result<Vec<PrintItem>, Problem> {
    let mut items = Vec::new();
    while !matches!(tokens.peek(), None | Some(Token::Semicolon)) {
        let item =
            quoted(tokens).map_or_else(|| formula(tokens).map(PrintItem::Value), |text| Ok(PrintItem::Text(text)))?;
        let is_beside_text = matches!(item, PrintItem::Text(_)) || matches!(tokens.peek(), Some(Token::Quoted(_)));
        items.push(item);
        let is_parted = tokens.take(&Token::Comma) || tokens.take(&Token::Cell) || tokens.take_words(&["and"]);
        if tokens.is_at(&Token::Dot) {
            break;
        }
        if !is_parted
            && !is_beside_text
            && !matches!(tokens.peek(), None | Some(Token::Column { .. } | Token::Semicolon))
        {
            return Err(tokens.lacks("a comma").hint("write print x, y; and put words in quotation marks"));
        }
    }
    Ok(items)
}

fn condition(tokens: &mut TokenReader) -> Result<Condition, Problem> {
    let is_bracketed = tokens.would_find(|tokens| {
        let is_open = tokens.take(&Token::Open('(')) && formula(tokens).is_ok();
        (is_open && matches!(tokens.peek(), Some(Token::Compare(_)))).then_some(())
    });
    tokens.at += usize::from(is_bracketed);
    let left = formula(tokens)?;
    let Some(&Token::Compare(relation)) = tokens.peek() else {
        return Err(tokens.lacks("a comparison").hint(HOW_TO_TEST));
    };
    tokens.at += 1;
    let right = formula(tokens)?;
    if is_bracketed && !tokens.take(&Token::Close(')')) {
        return Err(tokens.lacks("a `)`").hint(HOW_TO_TEST));
    }
    if tokens.take_words(&["and", "or"]) {
        return Err(Problem::new("a test has only one comparison")
            .hint("for `or`, write an `if` for each; for `and`, put one `if … then … end` inside another"));
    }
    _ = [Token::Comma, Token::Colon, Token::Cell].iter().any(|mark| tokens.take(mark));
    Ok(Condition { left, relation, right })
}

fn for_each(tokens: &mut TokenReader) -> Result<ForEach, Problem> {
    const HOW: &str = "write `for k = 1 to 9`, then its rows, and then `end`";
    let letter =
        mention(tokens)?.filter(|own| own.name().is_some()).ok_or_else(|| tokens.lacks("a letter").hint(HOW))?;
    if !tokens.take(&EQUALS) && !tokens.take_words(&["from"]) {
        return Err(tokens.lacks("`=`").hint(HOW));
    }
    let from = formula(tokens)?;
    let is_downward = tokens.take_words(&["down to", "downto"]);
    if !is_downward && !tokens.take_words(&["to"]) {
        return Err(tokens.lacks("`to`").hint(HOW));
    }
    Ok(ForEach { letter, from, to: formula(tokens)?, is_downward })
}

/// `10 places`.
fn places_last(tokens: &mut TokenReader) -> Option<usize> {
    tokens.take_whole_number().filter(|_| tokens.take_words(&PLACES) && tokens.peek().is_none())
}

/// In figures, or in words up to ninety-nine.
fn row_number(tokens: &mut TokenReader) -> Option<usize> {
    let among =
        |tokens: &mut TokenReader, words: &str| words.split_whitespace().position(|word| tokens.take_words(&[word]));
    if let Some(number) = tokens.take_whole_number().or_else(|| Some(among(tokens, SMALL_NUMBERS)? + 1)) {
        return Some(number);
    }
    let tens = among(tokens, TENS)? + 2;
    let units = tokens.attempt(|tokens| {
        tokens.take(&MINUS);
        among(tokens, SMALL_NUMBERS).filter(|units| *units < 9)
    });
    Some(10 * tens + units.map_or(0, |units| units + 1))
}

fn row_label(tokens: &mut TokenReader) -> Option<String> {
    if let Token::Word(word) = tokens.peek()?.clone() {
        tokens.at += 1;
        return Some(word);
    }
    tokens.take_whole_number().map(|number| number.to_string())
}

/// `repeat 13 to 23`, `13 to 23 again`, or her own sentence.
fn repetition(tokens: &mut TokenReader) -> Option<Repetition> {
    let is_hers = tokens.take_words(&["here follows a repetition of"]);
    let is_asked = is_hers || tokens.take_words(&["repeat"]);
    tokens.take_words(&ROWS);
    let label = |tokens: &mut TokenReader| row_number(tokens).map(|own| own.to_string()).or_else(|| row_label(tokens));
    let first = label(tokens)?;
    let has_last = tokens.take_words(&["to"]) || tokens.take(&MINUS) || tokens.take(&Token::Ellipsis);
    let last = if has_last { label(tokens)? } else { first.clone() };
    let times = tokens.attempt(|tokens| {
        _ = tokens.take(&Token::Comma) || tokens.take(&Token::Cell);
        let in_a_word = ["once", "twice", "thrice"].iter().position(|word| tokens.take_words(&[word]));
        in_a_word
            .map(|at| at + 1)
            .or_else(|| row_number(tokens).filter(|_| tokens.take_words(&["more times", "times"])))
    });
    let is_again = tokens.take_words(&["again"]) && has_last;
    ((is_asked || is_again) && (tokens.is_at_separator() || tokens.is_at(&Token::Dot))).then(|| Repetition {
        first,
        last,
        times: times.unwrap_or(1),
        is_hers,
    })
}
