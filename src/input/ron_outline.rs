//! Where things stand in RON text, which its parser does not tell.

use std::ops::Range;

/// One of the things between a pair of brackets.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its name, if it is a field.
    pub name: Option<Range<usize>>,
    /// Without the comments round it.
    pub value: Range<usize>,
    /// Just after its comma, if it has one.
    pub comma: Option<usize>,
}

impl Item {
    pub fn start(&self) -> usize {
        self.name.as_ref().unwrap_or(&self.value).start
    }

    pub fn end(&self) -> usize {
        self.comma.unwrap_or(self.value.end)
    }
}

/// A pair of brackets, and what is in them.
pub struct Outline {
    /// Just after the one that opens.
    pub open: usize,
    pub items: Vec<Item>,
}

/// How long the comment is that `text` begins with.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut depth = 1;
    let mut at = text.starts_with("/*").then_some(2)?;
    while depth > 0 && at < text.len() {
        let change = match &text.as_bytes()[at..] {
            [b'/', b'*', ..] => 1,
            [b'*', b'/', ..] => -1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(at)
}

/// How long the string is that `text` begins with.
fn string(text: &str) -> Option<usize> {
    if let Some(fenced) = text.strip_prefix('r') {
        let fence = &fenced[..fenced.find(|letter| letter != '#')?];
        let inside = fenced[fence.len()..].strip_prefix('"')?;
        return Some(inside.find(&format!("\"{fence}"))? + 2 * fence.len() + 3);
    }
    let mut letters = text.strip_prefix('"')?.char_indices();
    loop {
        match letters.next()? {
            (at, '"') => return Some(at + 2),
            (_, '\\') => _ = letters.next(),
            _ => {}
        }
    }
}

/// Strings, words and single signs, from an offset onward.
fn tokens(text: &str, mut at: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        loop {
            at = text.len() - text[at..].trim_start().len();
            let Some(length) = comment(&text[at..]) else { break };
            at += length;
        }
        let rest = &text[at..];
        let word = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        let length = string(rest).unwrap_or(word.max(rest.chars().next()?.len_utf8()));
        at += length;
        Some(at - length..at)
    })
}

impl Outline {
    /// Of a whole file, past any `#![enable(…)]`.
    pub fn of_file(text: &str) -> Option<Self> {
        let mut at = 0;
        while &text[tokens(text, at).next()?] == "#" {
            at = tokens(text, at).find(|token| &text[token.clone()] == "]")?.end;
        }
        Self::of(text, at..text.len())
    }

    /// Of the first brackets in a value.
    pub fn of(text: &str, value: Range<usize>) -> Option<Self> {
        let mut tokens = tokens(&text[..value.end], value.start);
        let open = tokens.find(|token| ["(", "["].contains(&&text[token.clone()]))?.end;
        let mut items = Vec::new();
        let mut depth = 0;
        let mut name = None;
        let mut value = None::<Range<usize>>;
        for token in tokens {
            match (&text[token.clone()], depth) {
                (":", 0) => name = value.take(),
                (sign @ ("," | ")" | "]"), 0) => {
                    let comma = (sign == ",").then_some(token.end);
                    items.extend(value.take().map(|value| Item { name: name.take(), value, comma }));
                    if comma.is_none() {
                        return Some(Self { open, items });
                    }
                }
                (sign, _) => {
                    depth += i32::from(["(", "[", "{"].contains(&sign)) - i32::from([")", "]", "}"].contains(&sign));
                    value = Some(value.map_or(token.start, |value| value.start)..token.end);
                }
            }
        }
        None
    }

    pub fn field(&self, text: &str, name: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.name.clone().is_some_and(|own| text[own] == *name))
    }

    /// Of the list that is one of a file's fields.
    pub fn of_list(text: &str, field: &str) -> Option<Self> {
        Self::of(text, Self::of_file(text)?.field(text, field)?.value.clone())
    }
}
