//! The starting values that a Difference Engine's attendant works out by hand, and how he reads the table.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::accuracy::{GivenNumbers, size_of_error};
use super::curve::Curve;
use super::differences::{AddingOrder, CrankTurn, rows, weights_in_row};
use super::notation;
use super::powers::{places_needed, round_off, ten_to, written};
use super::stretches::{FittedCurve, MOST_ROWS, WantedRows};
use super::table_spec::TableSpec;
use crate::deck::Number;
use crate::input::Problem;

const MOST_VALUES: usize = 1_000_000;
const MOST_PLACES: usize = 100;
/// For a function, unless others are asked for.
const USUAL_PLACES: usize = 7;
/// A note names no more settings than this.
const MOST_NAMED: usize = 12;
const ROUND_TO: &str = "tick “round to” under Workshop ▸ Machine, and give the places";
/// With so many places to spare, half are rounded off first, so that 0.29549999… is printed as the tie that it is.
const AMPLE_GUARD: usize = 8;

#[derive(Clone, Debug)]
pub struct Tabulation {
    /// For the table column and then each difference, with a negative as its complement.
    pub wheels: Vec<Number>,
    /// The same values as people write them.
    pub starting_values: Vec<String>,
    /// Whether the table goes below zero, so that a 9 on its top wheel means a complement.
    pub complements: bool,
    pub count: usize,
    /// Decimal places on the wheels.
    pub places: usize,
    pub rounding: Option<Rounding>,
    /// For a function that is no polynomial, each time that the wheels are set, the first included.
    pub stretches: Vec<Stretch>,
    given: GivenNumbers,
    order: AddingOrder,
    /// Whether any starting values make the engine print this table.
    is_within_reach: bool,
    /// The forward differences of the table that the starting values give, in units of the last wheel.
    differences: Vec<BigInt>,
    figures: usize,
    from: BigRational,
    step: BigRational,
}

/// Rows that come of one setting of the wheels.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub first_row: usize,
    /// What the columns are set to, just before the crank is turned for that row.
    pub wheels: Vec<Number>,
    pub starting_values: Vec<String>,
    /// At its first row, in units of the last wheel.
    differences: Vec<BigInt>,
}

/// A table that is printed to so many places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounding {
    pub places: usize,
    /// Whether the wheels hold the differences whole.
    pub is_exact: bool,
    pub spoiled: Option<Spoiled>,
}

/// The rows, from 0, that are not printed as the true value rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spoiled {
    pub first_row: usize,
    pub worst_row: usize,
    /// How far the worst row is from the true value.
    pub worst_error: BigRational,
}

/// A table in exact fractions.
struct TrueTable {
    differences: Vec<BigRational>,
    starting_values: Vec<BigRational>,
}

fn scaled(values: &[BigRational], by: &BigInt) -> Vec<BigInt> {
    values.iter().map(|value| (value * by).round().to_integer()).collect()
}

fn common_denominator(values: &[BigRational]) -> BigInt {
    values.iter().fold(BigInt::one(), |common, value| common.lcm(value.denom()))
}

/// The least and the greatest of some values, and of 0.
#[derive(Default)]
struct Extent {
    lowest: BigInt,
    highest: BigInt,
}

impl Extent {
    fn take_in(&mut self, value: BigInt) {
        if value < self.lowest {
            self.lowest = value;
        } else if value > self.highest {
            self.highest = value;
        }
    }

    /// `tenth` is what a 1 on the top wheel is worth. Complements take up that wheel's 9.
    fn fits(&self, tenth: &BigInt) -> bool {
        self.highest < tenth * if self.lowest.is_zero() { 10 } else { 9 } && -&self.lowest <= *tenth
    }

    /// The range of the first `count` rows, or the first row that does not fit.
    fn of(differences: Vec<BigInt>, count: usize, tenth: &BigInt) -> Result<Self, usize> {
        let mut range = Self::default();
        for (row, value) in rows(differences).take(count).enumerate() {
            range.take_in(value);
            if !range.fits(tenth) {
                return Err(row);
            }
        }
        Ok(range)
    }
}

impl Tabulation {
    pub fn new(spec: &TableSpec, turn: &CrankTurn, figures: usize) -> Result<Self, Problem> {
        let columns = turn.printed.len();
        let curve = spec.curve()?;
        let differences =
            if curve.is_some() { vec![BigRational::zero(); columns] } else { spec.forward_differences(columns)? };
        if !(1..=MOST_VALUES).contains(&spec.count) {
            return Err(Problem::usage("the count must be from 1 to 1,000,000"));
        }
        let solved = AddingOrder::of(turn).and_then(|order| Some((order.starting_values(&differences)?, order)));
        let is_within_reach = solved.is_some();
        let (starting_values, order) = solved.unwrap_or_else(|| (differences.clone(), AddingOrder::textbook(columns)));
        let exact = TrueTable { differences, starting_values };
        let mut table = Self {
            wheels: Vec::new(),
            starting_values: Vec::new(),
            complements: false,
            count: spec.count,
            places: 0,
            rounding: None,
            stretches: Vec::new(),
            given: GivenNumbers::of(spec, columns),
            order,
            is_within_reach,
            differences: Vec::new(),
            figures,
            from: notation::number(&spec.from)?,
            step: notation::number(&spec.step)?,
        };
        match (curve, spec.places) {
            (Some(curve), places) => table.set_by_stretches(&curve, spec, places.unwrap_or(USUAL_PLACES), columns)?,
            (None, None) => table.set_exactly(&exact)?,
            (None, Some(printed)) => table.set_to_every_figure(&exact, printed)?,
        }
        Ok(table)
    }

    fn set_by_stretches(
        &mut self,
        curve: &Curve,
        spec: &TableSpec,
        printed: usize,
        columns: usize,
    ) -> Result<(), Problem> {
        let Self { count, figures, .. } = *self;
        if count > MOST_ROWS || printed > MOST_PLACES {
            return Err(Problem::usage("a table of a function has at most 100,000 rows and 100 places")
                .hint("make a long table in parts"));
        }
        let title = spec.title();
        let is_in_degrees = spec.degrees;
        let wanted = WantedRows {
            curve,
            title,
            is_in_degrees,
            from: &self.from,
            step: &self.step,
            count,
            printed,
            figures,
            columns,
        };
        let FittedCurve { places, complements, stretches } = wanted.fit()?;
        self.places = places;
        self.complements = complements;
        self.rounding = Some(Rounding { places: printed, is_exact: false, spoiled: None });
        let stretches = stretches.into_iter().map(|(first_row, differences)| self.stretch(first_row, differences));
        self.stretches = stretches.collect::<Option<_>>().ok_or_else(|| {
            Problem::usage("no starting values make this plan's additions give this table")
                .hint("have it add each column to the one before, once in a turn")
        })?;
        self.wheels.clone_from(&self.stretches[0].wheels);
        self.starting_values.clone_from(&self.stretches[0].starting_values);
        Ok(())
    }

    fn stretch(&self, first_row: usize, differences: Vec<BigInt>) -> Option<Stretch> {
        let mut set = differences.clone();
        // An engine that adds before it prints is set a row early, so that it makes the first row itself.
        if first_row > 0 && !self.order.prints_first_row {
            for order in (1..set.len()).rev() {
                set[order - 1] = &set[order - 1] - &set[order];
            }
        }
        let fractions: Vec<BigRational> = set.iter().cloned().map(BigRational::from).collect();
        let columns = scaled(&self.order.starting_values(&fractions)?, &BigInt::one());
        let limit = ten_to(self.figures);
        (self.is_within_reach && self.order.differences_from(&columns) == set).then(|| Stretch {
            first_row,
            wheels: columns.iter().map(|value| Number::of_integer(&value.mod_floor(&limit))).collect(),
            starting_values: columns.iter().map(|value| Number::of_integer(value).decimal(self.places)).collect(),
            differences,
        })
    }

    /// The stretch that a row is in, if the table has any.
    pub fn stretch_at(&self, row: usize) -> Option<&Stretch> {
        self.stretches[..self.stretches.partition_point(|stretch| stretch.first_row <= row)].last()
    }

    /// The stretch for which the wheels are set afresh just before a row, if they are.
    pub fn fresh_stretch_at(&self, row: usize) -> Option<&Stretch> {
        self.stretch_at(row).filter(|stretch| stretch.first_row == row && row > 0)
    }

    /// Sets the wheels to so many places, or gives the first row that would not fit.
    fn set(&mut self, exact: &TrueTable, places: usize) -> Result<(), usize> {
        let columns = scaled(&exact.starting_values, &ten_to(places));
        self.differences = self.order.differences_from(&columns);
        let range = Extent::of(self.differences.clone(), self.count, &ten_to(self.figures - 1))?;
        let limit = ten_to(self.figures);
        self.wheels = columns.iter().map(|value| Number::of_integer(&value.mod_floor(&limit))).collect();
        self.starting_values = columns.iter().map(|value| Number::of_integer(value).decimal(places)).collect();
        self.complements = range.lowest.is_negative();
        self.places = places;
        Ok(())
    }

    /// The range of the true values, in units of their common denominator, if their whole parts fit.
    fn true_range(&self, exact: &[BigRational], count: usize) -> Result<Extent, Problem> {
        let unit = common_denominator(exact);
        let columns = scaled(exact, &unit);
        Extent::of(columns.clone(), count, &(ten_to(self.figures - 1) * &unit)).map_err(|row| {
            let value = written(&BigRational::new(rows(columns).nth(row).unwrap_or_default(), unit));
            Problem::usage(format!("at x = {} the value is {value}, which is too great", self.x(row))).hint(format!(
                "a column has {} figures, and negative values need one of them; the first {row} values fit",
                self.figures
            ))
        })
    }

    fn set_exactly(&mut self, exact: &TrueTable) -> Result<(), Problem> {
        let places = places_needed(&common_denominator(&exact.starting_values)).ok_or_else(|| {
            Problem::usage("the values are not decimals that end, so the wheels cannot hold them exactly")
                .hint("say how many places to print, as with --places 8")
                .in_the_window(ROUND_TO)
        })?;
        let Err(row) = self.set(exact, places) else { return Ok(()) };
        self.true_range(&exact.differences, row + 1)?;
        let x = self.x(row);
        let figures = self.figures;
        Err(Problem::usage(format!(
            "the values need {places} decimal places, and at x = {x} that is more places than a column has room for"
        ))
        .hint(format!("a column has {figures} figures; say how many places to print, as with --places 8"))
        .in_the_window(format!("a column has {figures} figures; {ROUND_TO}")))
    }

    fn set_to_every_figure(&mut self, exact: &TrueTable, printed: usize) -> Result<(), Problem> {
        let range = self.true_range(&exact.differences, self.count)?;
        let tenth = ten_to(self.figures - 1) * common_denominator(&exact.differences);
        let has_room = |places: &usize| {
            Extent { lowest: &range.lowest * ten_to(*places), highest: &range.highest * ten_to(*places) }.fits(&tenth)
        };
        let most = (0..=MOST_PLACES).take_while(has_room).last().unwrap_or(0);
        if printed > most {
            return Err(Problem::usage(format!("{printed} places are more than a column has room for"))
                .hint(format!("a column has {} figures, which leaves these values {most} places", self.figures)));
        }
        // What is cut off may take a value just over the top, or just below zero, and so cost a figure.
        let set =
            self.set(exact, most).or_else(|row| if most > printed { self.set(exact, most - 1) } else { Err(row) });
        set.map_err(|row| {
            Problem::usage(format!("by x = {}, what is cut off the differences has outgrown the column", self.x(row)))
                .hint(format!("the first {row} values fit; make a long table in parts, with --from"))
                .in_the_window(format!(
                    "the first {row} values fit; make a long table in parts, changing “From x =” each time"
                ))
        })?;
        let is_exact = ten_to(self.places).is_multiple_of(&common_denominator(&exact.starting_values));
        let spoiled = if is_exact { None } else { self.find_spoiled(&exact.differences, printed) };
        self.rounding = Some(Rounding { places: printed, is_exact, spoiled });
        Ok(())
    }

    fn find_spoiled(&self, exact: &[BigRational], printed: usize) -> Option<Spoiled> {
        // A true value is counted in so many parts of the last printed place.
        let parts = common_denominator(exact);
        let truths = rows(scaled(exact, &(&parts * ten_to(printed))));
        let shown = rows(self.differences.clone()).map(self.rounder(printed));
        let compared = truths.zip(shown).take(self.count).enumerate();
        let wrong = compared.filter(|(_, (truth, shown))| *shown != round_off(truth, &parts));
        let mut errors = wrong.map(|(row, (truth, shown))| (row, (shown * &parts - truth).abs()));
        let first = errors.next()?;
        let first_row = first.0;
        let (worst_row, worst) = errors.fold(first, |worst, next| if next.1 > worst.1 { next } else { worst });
        Some(Spoiled { first_row, worst_row, worst_error: BigRational::new(worst, parts * ten_to(printed)) })
    }

    fn rounder(&self, printed: usize) -> impl Fn(BigInt) -> BigInt {
        let guard = self.places - printed;
        let is_exact = self.rounding.as_ref().is_some_and(|rounding| rounding.is_exact);
        let first = if guard >= AMPLE_GUARD && !is_exact && self.stretches.is_empty() { guard / 2 } else { 0 };
        let units = [ten_to(first), ten_to(guard - first)];
        move |value| units.iter().fold(value, |value, unit| round_off(&value, unit))
    }

    pub fn x(&self, row: usize) -> String {
        written(&(&self.from + &self.step * BigInt::from(row)))
    }

    pub fn is_negative(&self, wheels: &Number) -> bool {
        self.complements && wheels.figure(self.figures - 1) == 9
    }

    /// The negative number that the wheels of the table, or of one order of differences, stand for, if they do.
    #[cfg(feature = "viewer")]
    pub fn negative_in(&self, order: usize, wheels: &Number) -> Option<Number> {
        // A difference can fall below 0 only if it, or one that is added to it, began there.
        let may_be_negative =
            !self.stretches.is_empty() || self.starting_values[order..].iter().any(|value| value.starts_with('-'));
        let is_negative = match order {
            0 => self.is_negative(wheels),
            _ => may_be_negative && wheels.figure(self.figures - 1) >= 5,
        };
        is_negative.then(|| Number::of_integer(&(wheels.to_integer() - ten_to(self.figures))))
    }

    /// What the table column's wheels mean.
    pub fn value(&self, wheels: &Number) -> String {
        let complement = if self.is_negative(wheels) { ten_to(self.figures) } else { BigInt::ZERO };
        let value = wheels.to_integer() - complement;
        match self.rounding {
            Some(Rounding { places, .. }) => Number::of_integer(&self.rounder(places)(value)).with_point(places),
            None => Number::of_integer(&value).decimal(self.places),
        }
    }

    /// Whether the engine prints before it adds. If not, the attendant takes the first row.
    pub fn prints_first_row(&self) -> bool {
        self.order.prints_first_row
    }

    /// What the table's wheels must show in a row, if they are added truly.
    pub fn wheels_in_row(&self, row: usize) -> Number {
        let (first, differences) =
            self.stretch_at(row).map_or((0, &self.differences), |own| (own.first_row, &own.differences));
        let terms = differences.iter().zip(weights_in_row(row - first)).map(|(difference, weight)| difference * weight);
        Number::of_integer(&terms.sum::<BigInt>().mod_floor(&ten_to(self.figures)))
    }

    pub fn spoiled(&self) -> Option<&Spoiled> {
        self.rounding.as_ref()?.spoiled.as_ref()
    }

    /// How far the table can be trusted, in sentences without their capitals and stops.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.note_on_wheels());
        if let Some(error) = &self.given.last_row_error {
            notes.push(format!(
                "if the given numbers are rounded, their error grows from row to row: by x = {} it may be {}",
                self.x(self.count - 1),
                size_of_error(error)
            ));
        }
        if self.given.may_have_thousands {
            notes.push(
                "the list is read as separate numbers; if some of its marks are for thousands, remove them".into(),
            );
        }
        if !self.is_within_reach {
            notes.push("no starting values make this plan's additions give this table".into());
        }
        notes
    }

    fn note_on_stretches(&self) -> String {
        let named: Vec<String> =
            self.stretches.iter().take(MOST_NAMED).map(|stretch| self.x(stretch.first_row)).collect();
        let more = if self.stretches.len() > MOST_NAMED { " and so on" } else { "" };
        let times = match self.stretches.len() {
            1 => "once".into(),
            count => format!("{count} times"),
        };
        format!("for these {} rows the wheels are set {times}: at x = {}{more}", self.count, named.join(", "))
    }

    fn note_on_wheels(&self) -> Option<String> {
        if !self.stretches.is_empty() {
            return Some(self.note_on_stretches());
        }
        let rounding = self.rounding.as_ref()?;
        let cut = format!("the differences are cut off at {} places", self.places);
        let Some(spoiled) = &rounding.spoiled else {
            return Some(match (rounding.is_exact, &self.given.last_row_error) {
                (true, None) => "the wheels hold the differences exactly, so they spoil no row".into(),
                (true, Some(_)) => "the wheels hold the differences of the given numbers exactly".into(),
                (false, None) => format!("{cut}, which spoils none of these {} rows", self.count),
                (false, Some(_)) => format!("{cut}, which adds no error to that of the given numbers"),
            });
        };
        let in_last_places = &spoiled.worst_error * ten_to(rounding.places);
        let what = if in_last_places.to_integer() < 10.into() { "the last place" } else { "the table" };
        Some(format!(
            "{cut}, which spoils {what} from row {}, at x = {}; the worst error is {}, at x = {}",
            spoiled.first_row + 1,
            self.x(spoiled.first_row),
            size_of_error(&spoiled.worst_error),
            self.x(spoiled.worst_row)
        ))
    }
}
