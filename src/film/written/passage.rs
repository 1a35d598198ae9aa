//! A caption, with the words in it that stand for parts.

use super::scene::Word;
use crate::input::{Problem, nearest};

#[derive(Clone, Debug, PartialEq)]
pub struct Phrase {
    pub text: String,
    /// By its place among the scene's words.
    pub word: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Passage(pub Vec<Phrase>);

/// The word that a text is, in either case, and singular or plural.
pub fn word_for(text: &str, words: &[Word]) -> Option<usize> {
    let text = text.to_lowercase();
    let place = |text: &str| words.iter().position(|known| known.word.to_lowercase() == text);
    place(&text).or_else(|| place(text.strip_suffix('s')?))
}

impl Passage {
    pub fn plain(text: &str) -> Self {
        Self(vec![Phrase { text: text.into(), word: None }])
    }

    /// Reads `[word]` and `[what is written|word]`. `[[` and `]]` stand for brackets.
    pub fn parse(text: &str, words: &[Word]) -> Result<Self, Problem> {
        let mut phrases = Vec::new();
        let mut rest = text;
        let plain = |text: &str| Phrase { text: text.replace("]]", "]"), word: None };
        while let Some((before, after)) = rest.split_once('[') {
            phrases.push(plain(before));
            let (phrase, after) = match (after.strip_prefix('['), after.split_once(']')) {
                (Some(after), _) => (plain("["), after),
                (None, Some((inside, after))) => {
                    let (written, name) = inside.split_once('|').unwrap_or((inside, inside));
                    let word = word_for(name, words).ok_or_else(|| {
                        let advice = match words {
                            [] => "list it there, or write `[[` for a bracket".into(),
                            _ => nearest(name, words.iter().map(|known| &known.word)),
                        };
                        Problem::new(format!("`{name}` is not among the scene's `words`")).hint(advice)
                    })?;
                    (Phrase { text: written.into(), word: Some(word) }, after)
                }
                (None, None) => return Err(Problem::new("a `[` is never closed").hint("write `[[` for a bracket")),
            };
            phrases.push(phrase);
            rest = after;
        }
        phrases.push(plain(rest));
        Ok(Self(phrases))
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|phrase| phrase.text.as_str()).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|phrase| phrase.text.trim().is_empty())
    }

    pub fn words(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|phrase| phrase.word)
    }

    /// Shares the phrases out among lines, which hold its text but for white space.
    pub fn broken_as(&self, lines: Vec<String>) -> Vec<Self> {
        let each = self.0.iter().flat_map(|phrase| phrase.text.chars().map(|letter| (letter, phrase.word)));
        let mut words = each.filter(|(letter, _)| !letter.is_whitespace()).map(|(_, word)| word);
        let mut passage = |line: String| {
            let mut phrases: Vec<Phrase> = Vec::new();
            for letter in line.chars() {
                let word = if letter.is_whitespace() {
                    phrases.last().and_then(|last| last.word)
                } else {
                    words.next().flatten()
                };
                match phrases.last_mut().filter(|last| last.word == word) {
                    Some(last) => last.text.push(letter),
                    None => phrases.push(Phrase { text: letter.into(), word }),
                }
            }
            Self(phrases)
        };
        lines.into_iter().map(&mut passage).collect()
    }
}
