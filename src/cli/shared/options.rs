//! The flags that several subcommands share.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::deck::{Deck, DeckOptions, Setting};
use crate::input::{AssetKind, Decoding, Encoding, Problem, Source};
use crate::journal::job::{Job, Work};
use crate::plan::{CarriageKind, Fault, MachineOptions};

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Machine")]
pub struct MachineFlags {
    /// A built-in machine or a plan file
    #[arg(long, value_name = "NAME|FILE")]
    pub machine: Option<PathBuf>,
    /// Figures in a column, 4 to 50
    #[arg(long, value_name = "N")]
    figures: Option<usize>,
    /// Columns in the store, 1 to 1000
    #[arg(long, value_name = "N")]
    columns: Option<usize>,
    /// How carries are made
    #[arg(long)]
    carriage: Option<CarriageKind>,
    /// Take a part out: warning:N, wire:N, lever:NAME, stud:VERTICAL:STUD, stuck:AXIS, locks, rod:ORDER, cam:NAME and others
    #[arg(long)]
    fault: Vec<Fault>,
    /// Give each mesh a random error of up to P of a tooth
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    play: Option<f64>,
    /// Choose the errors that --play makes
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl MachineFlags {
    #[cfg(feature = "viewer")]
    pub fn has_faults(&self) -> bool {
        !self.fault.is_empty()
    }

    /// `options`, with whatever the flags say instead.
    pub fn over(&self, options: MachineOptions) -> MachineOptions {
        MachineOptions {
            plan: self.machine.clone().unwrap_or(options.plan),
            figures: self.figures.or(options.figures),
            columns: self.columns.or(options.columns),
            carriage: self.carriage.or(options.carriage),
            faults: if self.fault.is_empty() { options.faults } else { self.fault.clone() },
            play: self.play.unwrap_or(options.play),
            seed: self.seed.unwrap_or(options.seed),
            held_plan: options.held_plan.filter(|_| self.machine.is_none()),
        }
    }
}

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Deck")]
pub struct DeckFlags {
    /// Replace the value on a column's first number card, with a decimal or a fraction. A table's names serve too
    #[arg(long, value_name = "V3=5")]
    set: Vec<Setting>,
    /// Look here for library cards before the built-in ones
    #[arg(long, value_name = "DIR")]
    library: Vec<PathBuf>,
    /// Drop comment cards before counting jumps
    #[arg(long)]
    no_comment_cards: bool,
    /// Read files in this encoding, such as windows-1251, gbk, shift_jis or euc-kr
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl DeckFlags {
    pub fn over(&self, mut options: DeckOptions) -> Result<DeckOptions, Problem> {
        if let Some(missing) = self.library.iter().find(|folder| !folder.is_dir()) {
            return Err(Problem::new(format!("cannot read the library {}: it is not a folder", missing.display())));
        }
        options.set.extend(self.set.iter().cloned());
        options.library.splice(0..0, self.library.iter().cloned());
        options.comment_cards &= !self.no_comment_cards;
        options.encoding = self.encoding.or(options.encoding);
        Ok(options)
    }

    pub fn decoding(&self) -> Decoding {
        self.encoding.map_or(Decoding::Detect, Decoding::As)
    }
}

/// A file, a built-in, or standard input for `-`.
pub fn source(name: &Path, decoding: Decoding) -> Result<Source, Problem> {
    if name == Path::new("-") {
        return Source::read_from("<stdin>", std::io::stdin(), decoding).map(Deck::recognised);
    }
    Source::find_as(name, AssetKind::Decks, decoding).map(Deck::recognised)
}

/// A file that exists goes by its ending and contents, and a built-in by the first kind that has it.
pub fn identify(name: &Path, kinds: &[AssetKind], decoding: Decoding) -> Result<(AssetKind, Source), Problem> {
    let built_in = kinds.iter().find_map(|&kind| Some((kind, kind.get(name.to_str()?)?)));
    if let Some(found) = built_in.filter(|_| !name.is_file()) {
        return Ok(found);
    }
    if !name.exists() && name != Path::new("-") {
        let names = kinds.iter().flat_map(|kind| kind.names());
        return Err(Problem::new(format!("`{}` is neither a file nor built in", name.display()))
            .hint(crate::input::nearest(&name.to_string_lossy(), names)));
    }
    let source = source(name, decoding)?;
    let kind = Some(source.kind()).filter(|kind| kinds.contains(kind)).unwrap_or(AssetKind::Scenes);
    Ok((kind, source))
}

/// All that says what is to be run, but for the deck's name.
#[derive(Clone, Default, clap::Args)]
pub struct JobFlags {
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub cards: DeckFlags,
}

pub fn job(deck: &Path, JobFlags { machine, cards }: &JobFlags) -> Result<Job, Problem> {
    let work = Work::Deck(source(deck, cards.decoding())?, cards.over(DeckOptions::default())?);
    Ok(Job::new(machine.over(MachineOptions::default()), work))
}

/// `A..B`, where either end may be left out.
pub fn range(text: &str) -> Result<Range<u64>, &'static str> {
    let end = |text: &str, unsaid| if text.is_empty() { Some(unsaid) } else { text.parse().ok() };
    let range = text.split_once("..").and_then(|(from, to)| Some(end(from, 0)?..end(to, u64::MAX)?));
    range.filter(|range| !range.is_empty()).ok_or("write a first number and a later one, such as 0..300")
}

/// Arguments that may follow a list of values. Clap would take `run --set V3=5 note-g` as two
/// settings, so each value of `--set` and `--fault` is given its own flag first.
pub fn with_lists_spread(arguments: impl Iterator<Item = std::ffi::OsString>) -> Vec<std::ffi::OsString> {
    let mut spread: Vec<std::ffi::OsString> = Vec::new();
    for argument in arguments {
        let text = argument.to_str().unwrap_or_default();
        let flag = match &spread[..] {
            [.., flag, _]
                if flag == "--set" && text.contains('=') && !text.starts_with('-') && !Path::new(text).exists() =>
            {
                Some(flag.clone())
            }
            [.., flag, _] if flag == "--fault" && text.parse::<Fault>().is_ok() => Some(flag.clone()),
            _ => None,
        };
        spread.extend(flag.into_iter().chain([argument]));
    }
    spread
}
