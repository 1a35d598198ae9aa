//! The attendant's preparation: inclusions copied in, numbers scaled, blocks made into jumps.

use std::collections::{BTreeMap, HashSet};

use num_bigint::BigInt;

use super::gather::Gathered;
use super::lint::{self, MOST_WARNINGS};
use super::number::fitting;
use super::parse::{Block, Written, parse};
use super::{Action, Card, DeckOptions, Landing, Number, Origin, Picture, Request, Setting, Size};
use crate::input::{Problem, Problems};

const DEEPEST_NESTING: usize = 1000;
/// A file with more faulty cards than this is not a deck at all.
const MOST_PROBLEMS: usize = 10_000;

pub struct Prepared {
    pub cards: Vec<Card>,
    pub warnings: Vec<Problem>,
}

/// The window's advice for a store that is too short.
pub fn whole_store(columns: usize) -> String {
    format!(
        "this store ends at V{}; for the whole store, choose the machine again under Workshop ▸ Machine",
        columns - 1
    )
}

pub fn prepare(gathered: &Gathered, size: Size, options: &DeckOptions) -> Result<Prepared, Problems> {
    let mut attendant = Attendant {
        gathered,
        size,
        comment_cards: options.comment_cards,
        settings: options.set.iter().filter_map(|setting| Some((setting.column()?, setting))).collect(),
        cards: Vec::new(),
        places: None,
        open: Vec::new(),
        problems: Vec::new(),
        refusals: Vec::new(),
        warnings: Vec::new(),
        blamed: HashSet::new(),
        doubted: HashSet::new(),
    };
    match attendant.copy(0) {
        Ok(()) => attendant.finish(),
        Err(limit) => {
            Err(Problems([limit].into_iter().chain(attendant.problems.into_iter().map(|found| found.1)).collect()))
        }
    }
}

struct OpenBlock {
    block: Block,
    on_run_up: bool,
    origin: Origin,
    /// Where a cycle goes back to, or the jump that a skip has still to aim.
    card: usize,
    has_otherwise: bool,
}

struct Attendant<'a> {
    gathered: &'a Gathered,
    size: Size,
    comment_cards: bool,
    /// Those whose column has had no number card yet. The last for a column counts.
    settings: BTreeMap<u16, &'a Setting>,
    cards: Vec<Card>,
    places: Option<usize>,
    open: Vec<OpenBlock>,
    /// Each with the place of its card in the deck.
    problems: Vec<(usize, Problem)>,
    warnings: Vec<(usize, Problem)>,
    /// Settings that cannot be punched.
    refusals: Vec<Problem>,
    /// A card is reported once, however often its file is included.
    blamed: HashSet<(u32, u32)>,
    doubted: HashSet<(u32, u32)>,
}

impl Attendant<'_> {
    fn copy(&mut self, source: usize) -> Result<(), Problem> {
        let mut offset = 0;
        for (line, text) in (1..).zip(self.gathered.sources[source].text.split_terminator('\n')) {
            let origin = Origin { source: source as u32, line, offset };
            offset += text.len() as u32 + 1;
            match self.gathered.inclusions.get(&(source, line as usize)) {
                Some(Ok(included)) => {
                    self.push(Action::Comment, origin);
                    self.copy(*included)?;
                    self.push(Action::Comment, origin);
                }
                Some(Err(problem)) => self.refuse(origin, problem.clone()),
                None => match self.read(text, origin) {
                    Ok(action) => self.push(action, origin),
                    Err(problem) => self.refuse(origin, problem),
                },
            }
            if self.problems.len() >= MOST_PROBLEMS {
                let problem =
                    Problem::new("10,000 cards are faulty, so the rest were not read").hint("is this file a deck?");
                return Err(problem.at(&self.gathered.sources[source].name, line as usize, text));
            }
            if self.open.len() > DEEPEST_NESTING {
                let problem = Problem::new("blocks are nested deeper than the limit of 1,000")
                    .hint("close each `(` with `)` and each `{` with `}`");
                return Err(problem.at(&self.gathered.sources[source].name, line as usize, text));
            }
        }
        Ok(())
    }

    fn push(&mut self, action: Action, origin: Origin) {
        if self.comment_cards || action != Action::Comment {
            self.cards.push(Card { action, origin });
        }
    }

    fn read(&mut self, text: &str, origin: Origin) -> Result<Action, Problem> {
        let (written, remark) = parse(text).map_err(|problem| lint::advise(text, problem))?;
        let doubt = (self.warnings.len() <= MOST_WARNINGS).then(|| lint::card(text, &written, remark)).flatten();
        let action = self.punch(written, origin)?;
        let line = (origin.source, origin.line);
        if let Some(doubt) = doubt
            && !self.doubted.contains(&line)
        {
            self.doubted.insert(line);
            self.warnings.push((self.cards.len(), self.place(origin, doubt)));
        }
        Ok(action)
    }

    /// A faulty line keeps its place, so that jumps over it land where they were meant to.
    fn refuse(&mut self, origin: Origin, problem: Problem) {
        self.blame(self.cards.len(), origin, problem);
        self.cards.push(Card { action: Action::Comment, origin });
    }

    fn blame(&mut self, card: usize, origin: Origin, problem: Problem) {
        if self.blamed.insert((origin.source, origin.line)) {
            self.problems.push((card, self.place(origin, problem)));
        }
    }

    /// A fault in reading an included file has a line of its own already.
    fn place(&self, origin: Origin, problem: Problem) -> Problem {
        if problem.place().is_some() {
            return problem;
        }
        let source = &self.gathered.sources[origin.source as usize];
        let text = source.text[origin.offset as usize..].lines().next().unwrap_or_default();
        problem.at(&source.name, origin.line as usize, text)
    }

    fn places(&self) -> Result<usize, Problem> {
        self.places.ok_or_else(|| {
            Problem::new("the card needs decimal places, and none have been set")
                .hint("put `A set decimal places to 10` before it")
        })
    }

    fn punch(&mut self, written: Written, origin: Origin) -> Result<Action, Problem> {
        let Size { figures, columns } = self.size;
        let action = match written {
            Written::Ready(action) => action,
            Written::Number { column, value } => {
                let places = value.fraction.map(|_| self.places()).transpose()?;
                self.number_card(column, value.scaled(places.unwrap_or(0)), places)?
            }
            Written::Fraction { column, value } => {
                let places = self.places()?;
                let scaled = (value * BigInt::from(10).pow(places as u32)).round();
                self.number_card(column, Number::of_integer(scaled.numer()), Some(places))?
            }
            Written::Step { up, places } => match places.map_or_else(|| self.places(), Ok)? {
                places if places > 2 * figures => {
                    return Err(Problem::new("the step is longer than the two axes together")
                        .hint(format!("step by {} places at most", 2 * figures)));
                }
                places if up => Action::StepUp(places as u8),
                places => Action::StepDown(places as u8),
            },
            Written::Jump { on_run_up, by } => {
                let to = u32::try_from(self.cards.len() as i64 + 1 + by);
                Action::Jump { on_run_up, to: to.map_or(Landing::OffTheChain, Landing::Card) }
            }
            Written::Places { relative, by } => self.set_places(relative, by)?,
            Written::PointPicture => Action::Request(Request::Picture(Picture::with_point(self.places()?))),
            Written::Open { block, on_run_up } => self.open(block, on_run_up, origin),
            Written::Otherwise => self.otherwise(origin)?,
            Written::Close(block) => self.close(block, origin)?,
            Written::Include(_) | Written::Library(_) => unreachable!("inclusions are gathered"),
        };
        match action.column() {
            Some(column) if usize::from(column) >= columns => {
                Err(Problem::new(format!("column {column} is past the end of the store"))
                    .hint(format!("this store ends at V{}; ask for more with --columns", columns - 1))
                    .in_the_window(whole_store(columns)))
            }
            _ => Ok(action),
        }
    }

    /// `places` is how far the point has been moved, if it has.
    fn number_card(&mut self, column: u16, written: Number, places: Option<usize>) -> Result<Action, Problem> {
        let figures = self.size.figures;
        let value = match self.settings.remove(&column) {
            Some(setting) => setting.punch(places, figures).unwrap_or_else(|refusal| {
                self.refusals.push(refusal);
                Number::default()
            }),
            None => fitting(written, figures)?,
        };
        Ok(Action::Number { column, value, places: places.map(|places| places as u8) })
    }

    fn set_places(&mut self, relative: bool, by: i64) -> Result<Action, Problem> {
        let places = by + if relative { self.places()? as i64 } else { 0 };
        let figures = self.size.figures as i64;
        // Even a refused setting is remembered, so that the cards after it are judged fairly.
        self.places = Some(places.clamp(0, figures) as usize);
        if !(0..=figures).contains(&places) {
            return Err(Problem::new(format!("a column cannot hold {places} decimal places"))
                .hint(format!("this machine allows 0 to {figures}; --figures sets its size"))
                .in_the_window(format!(
                    "this machine allows 0 to {figures}; Figures, under Workshop ▸ Machine, sets its size"
                )));
        }
        Ok(Action::Comment)
    }

    fn open(&mut self, block: Block, on_run_up: bool, origin: Origin) -> Action {
        // A marker stays as a comment card: before a forward jump, after a backward one.
        if block == Block::Skip {
            self.push(Action::Comment, origin);
        }
        let card = self.cards.len();
        self.open.push(OpenBlock { block, on_run_up, origin, card, has_otherwise: false });
        match block {
            Block::Cycle => Action::Comment,
            Block::Skip => Action::Jump { on_run_up, to: Landing::OffTheChain },
        }
    }

    fn otherwise(&mut self, origin: Origin) -> Result<Action, Problem> {
        let Some(open) = self.open.pop_if(|open| open.block == Block::Skip && !open.has_otherwise) else {
            return Err(Problem::new("`}{` has no `{?` to follow")
                .hint("write `{?`, the first part, `}{`, the second part, and `}`"));
        };
        self.push(Action::Comment, origin);
        let card = self.cards.len();
        self.aim(open.card, card + 1);
        self.open.push(OpenBlock { card, has_otherwise: true, ..open });
        Ok(Action::Jump { on_run_up: false, to: Landing::OffTheChain })
    }

    fn close(&mut self, block: Block, origin: Origin) -> Result<Action, Problem> {
        let Some(open) = self.open.pop_if(|open| open.block == block) else {
            let (opener, closer) = brackets(block);
            let hint = match self.open.last() {
                Some(open) => format!("first close the block that line {} opens", open.origin.line),
                None => format!("begin the block with `{opener}` or `{opener}?`"),
            };
            return Err(Problem::new(format!("`{closer}` has no `{opener}` to close")).hint(hint));
        };
        match block {
            Block::Cycle => {
                let to = Landing::Card(open.card as u32);
                self.push(Action::Jump { on_run_up: open.on_run_up, to }, origin);
            }
            Block::Skip => self.aim(open.card, self.cards.len()),
        }
        Ok(Action::Comment)
    }

    fn aim(&mut self, jump: usize, landing: usize) {
        if let Action::Jump { to, .. } = &mut self.cards[jump].action {
            *to = Landing::Card(landing as u32);
        }
    }

    fn finish(mut self) -> Result<Prepared, Problems> {
        for open in std::mem::take(&mut self.open) {
            let (opener, closer) = brackets(open.block);
            let problem = Problem::new(format!("this `{opener}` is never closed"));
            self.blame(open.card, open.origin, problem.hint(format!("end the block with a `{closer}` card")));
        }
        let unused = self.settings.iter().map(|(column, setting)| {
            setting
                .refusal("the deck has no number card for that column")
                .hint(format!("add one, such as `N{column} 0`"))
        });
        self.refusals.extend(unused);
        let end = self.cards.len() as u32;
        for card in &mut self.cards {
            if let Action::Jump { to, .. } = &mut card.action
                && matches!(*to, Landing::Card(landing) if landing > end)
            {
                *to = Landing::OffTheChain;
            }
        }
        self.excuse_notes();
        let problems = self.problems.into_iter().map(|found| found.1).chain(self.refusals).collect();
        let mut warnings = lint::deck(&self.gathered.sources, &self.cards);
        warnings.extend(self.warnings.into_iter().map(|found| found.1));
        if let Some(last) = warnings.get_mut(MOST_WARNINGS) {
            *last = last.clone().hint("there are too many warnings, so the rest are not shown");
        }
        warnings.truncate(MOST_WARNINGS + 1);
        Problems::or(problems, Prepared { cards: self.cards, warnings })
    }

    /// People write notes below the last halt. The engine never comes to them, so one warning serves.
    fn excuse_notes(&mut self) {
        let Some(halt) = (!self.problems.is_empty()).then(|| lint::final_halt(&self.cards)).flatten() else { return };
        let notes = self.problems.extract_if(.., |found| found.0 > halt);
        if let Some((card, first)) = notes.min_by_key(|found| found.0) {
            self.warnings.retain(|found| found.0 <= halt);
            let cause = format!("{}, but no jump can reach it after the last halt", first.cause());
            self.warnings.push((card, first.because(cause).hint("if it is a note, begin each line with `.` or `#`")));
        }
    }
}

fn brackets(block: Block) -> (char, char) {
    match block {
        Block::Cycle => ('(', ')'),
        Block::Skip => ('{', '}'),
    }
}
