//! Formulas as people type and paste them: `3x^7 - 20x^4`, `p(k) = k² + 5k`, `x - x^{3}/3!`, `1.5e-3[x+1]`, `log(sin x)`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::curve::{CheckedCurve, Curve, TableFunction};
use super::polynomial::{HIGHEST_DEGREE, Polynomial, TOO_GREAT};
use super::powers::ten_to;
use crate::deck::MINUS_SIGNS;
use crate::input::Problem;

const LONGEST_TEXT: usize = 1000;
const DEEPEST: usize = 50;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const BRACKETS: [(char, char, &str); 3] =
    [('(', ')', "a `)` is missing"), ('[', ']', "a `]` is missing"), ('{', '}', "a `}` is missing")];
const FRACTIONS: [(char, u8, u8); 7] =
    [('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅙', 1, 6), ('⅛', 1, 8)];
/// What TeX needs, and we do not.
const SPACING: [&str; 5] = ["\\left", "\\right", "\\,", "\\ ", "$"];

/// Longer names come before those that they begin with.
const FUNCTIONS: [(&str, TableFunction); 16] = [
    ("log_{10}", TableFunction::Log),
    ("log_10", TableFunction::Log),
    ("log10", TableFunction::Log),
    ("log₁₀", TableFunction::Log),
    ("log", TableFunction::Log),
    ("lg", TableFunction::Log),
    ("ln", TableFunction::Ln),
    ("exp", TableFunction::Exp),
    ("sqrt", TableFunction::Sqrt),
    ("√", TableFunction::Sqrt),
    ("sine", TableFunction::Sin),
    ("sin", TableFunction::Sin),
    ("cosine", TableFunction::Cos),
    ("cos", TableFunction::Cos),
    ("tangent", TableFunction::Tan),
    ("tan", TableFunction::Tan),
];
const PI: [&str; 3] = ["π", "\\pi", "pi"];
const E_TO_THE: [&str; 2] = ["e^", "e**"];

pub fn curve(text: &str) -> Result<Curve, Problem> {
    if text.chars().nth(LONGEST_TEXT).is_some() {
        return Err(Problem::usage("the formula is longer than the limit of 1,000 characters"));
    }
    let mut parser = FormulaParser { rest: text, depth: 0, variable: None, declared: None };
    parser.formula().map_err(|why| {
        let at = text.chars().count() - parser.rest.chars().count() + 1;
        Problem::usage(format!("cannot read `{text}` at character {at}: {why}")).hint(
            "write a formula in one letter, such as \"3x^2 - 0.5x + 41\" or \"log(x)\", with a point for decimals; \
             the functions are log, ln, exp, sqrt, sin, cos and tan",
        )
    })
}

pub fn polynomial(text: &str) -> Result<Polynomial, Problem> {
    match curve(text)? {
        Curve::Polynomial(polynomial) => Ok(polynomial),
        _ => {
            Err(Problem::usage(format!("`{text}` is not a polynomial")).hint("write one such as \"3x^2 - 0.5x + 41\""))
        }
    }
}

/// Reads a number: a formula with no letter in it.
pub fn number(text: &str) -> Result<BigRational, Problem> {
    let constant = polynomial(text).ok().and_then(|read| read.as_constant());
    constant.ok_or_else(|| Problem::usage(format!("`{text}` is not a number")).hint("write it like 3, -2, 0.25 or 1/6"))
}

struct FormulaParser<'a> {
    rest: &'a str,
    depth: usize,
    variable: Option<char>,
    /// The letter in the brackets of `p(k) =`.
    declared: Option<char>,
}

/// Euler's number, and the mark of a power of ten, is never the variable.
fn is_variable(letter: char) -> bool {
    letter.is_alphabetic() && !matches!(letter, 'e' | 'E' | 'π')
}

impl<'a> FormulaParser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        while let Some(rest) = SPACING.iter().find_map(|word| self.rest.strip_prefix(word)) {
            self.rest = rest.trim_start();
        }
        self.rest.chars().next()
    }

    fn take(&mut self, any: &[char]) -> bool {
        self.peek();
        self.rest.strip_prefix(any).map(|rest| self.rest = rest).is_some()
    }

    fn take_word(&mut self, any: &[&str]) -> bool {
        self.peek();
        any.iter().find_map(|word| self.rest.strip_prefix(word)).map(|rest| self.rest = rest).is_some()
    }

    fn signs(&mut self) -> Option<i32> {
        let mut one = || if self.take(&MINUS_SIGNS) { Some(-1) } else { self.take(&['+']).then_some(1) };
        std::iter::from_fn(&mut one).reduce(|a, b| a * b)
    }

    fn formula(&mut self) -> CheckedCurve {
        self.name();
        let sum = self.sum()?;
        match self.peek() {
            None => Ok(sum),
            Some('=') => Err("only a name, such as `p(x)`, can stand before `=`"),
            Some(_) => Err("this is not understood"),
        }
    }

    /// Passes `y =`, `p(x) =` or `T_n =`.
    fn name(&mut self) {
        self.peek();
        let Some((name, body)) = self.rest.split_once('=') else { return };
        let is_plain = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_()[]{}:'′".contains(c);
        if name.starts_with(char::is_alphabetic) && name.chars().all(is_plain) && !name.contains(SUPERSCRIPTS) {
            let argument = name.split(['(', '[']).nth(1).and_then(|rest| rest.split([')', ']']).next());
            self.declared = argument.and_then(|letter| letter.trim().to_lowercase().parse().ok());
            self.rest = body;
        }
    }

    fn sum(&mut self) -> CheckedCurve {
        let sign = self.signs().unwrap_or(1);
        let mut sum = self.product()?.signed(sign)?;
        while let Some(sign) = self.signs() {
            sum = sum.plus(self.product()?.signed(sign)?)?;
        }
        Ok(sum)
    }

    /// Whether something comes next that may be multiplied by with no sign.
    fn is_at_factor(&mut self) -> bool {
        let begins_factor = |next: char| is_variable(next) || BRACKETS.iter().any(|pair| pair.0 == next);
        self.peek().is_some_and(begins_factor)
            || self.function_ahead().is_some()
            || PI.iter().chain(&E_TO_THE).any(|word| self.rest.starts_with(word))
    }

    /// With what follows its name.
    fn function_ahead(&self) -> Option<(TableFunction, &'a str)> {
        let text = self.rest.strip_prefix('\\').unwrap_or(self.rest);
        FUNCTIONS.iter().find_map(|&(name, function)| {
            let (word, rest) = text.split_at_checked(name.len())?;
            word.eq_ignore_ascii_case(name).then_some((function, rest))
        })
    }

    /// In brackets, or else as in `sin 2x`.
    fn argument(&mut self, is_root: bool) -> CheckedCurve {
        if self
            .rest
            .starts_with(|next: char| next.is_ascii_digit() || next == '_' || (next.is_alphabetic() && next != 'x'))
            && !is_root
        {
            return Err("this is no function that is known");
        }
        if self.peek().is_some_and(|next| BRACKETS.iter().any(|pair| pair.0 == next)) {
            return self.atom();
        }
        let mut argument = self.power()?;
        while self.is_at_factor() && self.function_ahead().is_none() {
            argument = argument.times(self.power()?)?;
        }
        Ok(argument)
    }

    fn product(&mut self) -> CheckedCurve {
        let mut product = self.power()?;
        loop {
            let dividing = self.take(&['/', '÷', '⁄']);
            let marked = dividing || self.take(&['*', '×', '·', '⋅']) || self.take_word(&["\\cdot", "\\times"]);
            if !marked && !self.is_at_factor() {
                return Ok(product);
            }
            let sign = self.signs().unwrap_or(1);
            let factor = self.power()?.signed(sign)?;
            product = if dividing { product.over(factor) } else { product.times(factor) }?;
        }
    }

    fn power(&mut self) -> CheckedCurve {
        let base = self.factorial()?;
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        let power = base.power(exponent.abs().to_usize().ok_or(TOO_GREAT)?)?;
        if exponent.is_negative() { Curve::constant(BigInt::from(1))?.over(power) } else { Ok(power) }
    }

    fn exponent(&mut self) -> Result<Option<BigInt>, &'static str> {
        if self.take_word(&["**", "^"]) {
            let sign = self.signs().unwrap_or(1);
            let whole = self.factorial()?.as_constant().filter(BigRational::is_integer);
            return whole
                .map(|whole| Some(whole.to_integer() * sign))
                .ok_or("a power must be a whole number; write sqrt(x), or exp(x ln(1.05)) for 1.05^x");
        }
        let figures = self.rest.strip_prefix('⁻').unwrap_or(self.rest);
        let digits = figures.chars().map_while(|c| SUPERSCRIPTS.iter().position(|raised| *raised == c));
        let Some(exponent) = digits.map(BigInt::from).reduce(|n, digit| n * 10 + digit) else { return Ok(None) };
        let is_negative = self.rest.starts_with('⁻');
        self.rest = figures.trim_start_matches(SUPERSCRIPTS);
        Ok(Some(if is_negative { -exponent } else { exponent }))
    }

    /// `5!` is 5·4·3·2·1, and `5!!` is 5·3·1.
    fn factorial(&mut self) -> CheckedCurve {
        let atom = self.atom()?;
        let marks = std::iter::from_fn(|| self.take(&['!']).then_some(())).count();
        if marks == 0 {
            return Ok(atom);
        }
        let whole = atom.as_constant().filter(BigRational::is_integer).and_then(|whole| whole.to_usize());
        match whole.ok_or("`!` needs a whole number, 0 or more, before it")? {
            top if top > HIGHEST_DEGREE => Err(TOO_GREAT),
            top => Curve::constant((1..=top).rev().step_by(marks).map(BigInt::from).product::<BigInt>()),
        }
    }

    fn atom(&mut self) -> CheckedCurve {
        self.depth += 1;
        let atom = if self.depth > DEEPEST { Err("the brackets go too deep") } else { self.nested_atom() };
        self.depth -= 1;
        atom
    }

    fn nested_atom(&mut self) -> CheckedCurve {
        if self.take_word(&["\\frac", "\\dfrac", "\\tfrac"]) {
            return self.atom()?.over(self.atom()?);
        }
        if let Some((function, rest)) = self.function_ahead() {
            self.rest = rest;
            return Ok(Curve::Of(function, self.argument(function == TableFunction::Sqrt)?.into()));
        }
        if self.take_word(&E_TO_THE) {
            let sign = self.signs().unwrap_or(1);
            let is_bracketed = self.peek().is_some_and(|next| BRACKETS.iter().any(|pair| pair.0 == next));
            let exponent = self.power()?.signed(sign)?;
            if !is_bracketed && self.peek().is_some_and(is_variable) && self.function_ahead().is_none() {
                return Err("it is not clear where the power ends; write e^(2x)");
            }
            return Ok(Curve::Of(TableFunction::Exp, exponent.into()));
        }
        if self.take_word(&PI) {
            return Ok(Curve::Pi);
        }
        if let Some((_, closer, missing)) = BRACKETS.into_iter().find(|pair| self.take(&[pair.0])) {
            let inner = self.sum()?;
            return if self.take(&[closer]) { Ok(inner) } else { Err(missing) };
        }
        if let Some((_, above, below)) = FRACTIONS.into_iter().find(|fraction| self.take(&[fraction.0])) {
            return Curve::constant(BigRational::new(above.into(), below.into()));
        }
        match self.peek().filter(|next| is_variable(*next)) {
            Some(letter) => self.letter(letter),
            None => self.decimal(),
        }
    }

    fn letter(&mut self, letter: char) -> CheckedCurve {
        let lower = letter.to_lowercase().next().unwrap_or(letter);
        let is_undeclared = lower != 'x' && self.declared.is_some_and(|declared| declared != lower);
        if is_undeclared || *self.variable.get_or_insert(lower) != lower {
            return Err("this is a second letter, or a function that is not known; give a constant as a number");
        }
        self.take(&[letter]);
        Ok(Curve::Polynomial(Polynomial::variable()))
    }

    fn decimal(&mut self) -> CheckedCurve {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let written = &self.rest[..self.rest.len() - after.len()];
        let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
        let digits: BigInt = format!("{whole}{fraction}").parse().map_err(|_| "a number or x should come here")?;
        self.rest = after;
        let scale = BigRational::from(BigInt::from(10)).pow(self.power_of_ten()?);
        Curve::constant(BigRational::new(digits, ten_to(fraction.len())) * scale)
    }

    /// The `e-3` of `1.5e-3`.
    fn power_of_ten(&mut self) -> Result<i32, &'static str> {
        let Some(signed) = self.rest.strip_prefix(['e', 'E']) else { return Ok(0) };
        let figures = signed.strip_prefix(MINUS_SIGNS).or(signed.strip_prefix('+')).unwrap_or(signed);
        let after = figures.trim_start_matches(|c: char| c.is_ascii_digit());
        if after.len() == figures.len() {
            return Ok(0);
        }
        let power = figures[..figures.len() - after.len()].parse().ok().filter(|power| *power <= 600);
        let power: i32 = power.ok_or(TOO_GREAT)?;
        self.rest = after;
        Ok(if signed.starts_with(MINUS_SIGNS) { -power } else { power })
    }
}
