//! Numbers as people read them, with no more digits than they have.

use super::{Accuracy, Cell, Column, Estimate, Quantity, Unit, Value};
use crate::math::grid::{decimal, significant};
use crate::math::log10;

/// The most significant digits that a result shows.
const RESULT_DIGITS: usize = 6;
/// The digits of a number inside a sentence or a label.
const PROSE_DIGITS: usize = 4;
/// A smaller probability reads better as a power of ten than as a per cent.
const LEAST_PER_CENT: f64 = 1e-4;
const SUFFIXES: [(i32, &str); 4] = [(12, "tn"), (9, "bn"), (6, "m"), (3, "k")];

/// A number for a sentence or a label: `535,244`, `1.44m`, `36.32%`.
pub fn brief(value: f64, unit: Unit) -> String {
    let is_whole_amount = unit == Unit::Money && (1e3..1e6).contains(&value.abs());
    // A level of 99.999% must not become 100%. Nearer than this, the gap is the dust of arithmetic.
    let is_level = unit.is_per_cent() && (1e-9..1e-3).contains(&(1.0 - value));
    let digits = if is_whole_amount {
        exponent(value) as usize + 1
    } else if is_level {
        (1 - exponent(1.0 - value)) as usize
    } else {
        PROSE_DIGITS
    };
    written(value, unit, Digits { count: digits, keep_zeros: false, first_suffix: 6 })
}

/// A number read off a chart, whose points carry no error of their own.
pub fn sketched(value: f64, unit: Unit) -> String {
    brief(significant(value, PROSE_DIGITS), unit)
}

/// An estimate in a sentence. One that is known only roughly is given as a range.
pub(crate) fn estimate(estimate: Estimate, unit: Unit) -> String {
    if estimate.drawable().is_some() {
        return brief(estimate.significant_value(), unit);
    }
    let [low, high] = <[f64; 2]>::from(estimate.interval()).map(|end| significant(end, 2));
    let is_simulated = matches!(estimate.accuracy, Accuracy::Sampling { .. });
    if low == 0.0 || (low < 0.0 && !is_simulated) {
        return format!("below {}", upper_bound(high, unit));
    }
    // Both ends are written in the same way.
    let unit = if unit == Unit::Probability && high >= LEAST_PER_CENT { Unit::Fraction } else { unit };
    format!("about {} to {}", brief(low, unit), brief(high, unit))
}

pub fn money(value: f64) -> String {
    brief(value, Unit::Money)
}

pub fn percent(value: f64) -> String {
    brief(value, Unit::Fraction)
}

/// `1 year`, `2.5 years`.
pub(crate) fn years(count: f64) -> String {
    format!("{} {}", brief(count, Unit::Number), if count == 1.0 { "year" } else { "years" })
}

/// `1 loss`, `1,200 losses`.
pub(crate) fn counted(number: u32, one: &str, many: &str) -> String {
    format!("{} {}", count(number), if number == 1 { one } else { many })
}

/// `1,200,000`.
pub fn count(count: u32) -> String {
    grouped(&count.to_string())
}

/// `3 of 26 models`.
pub fn out_of(done: u32, all: u32, noun: &str) -> String {
    format!("{} of {} {noun}", count(done), count(all))
}

/// `about 40 s left`, from the time that a `share` of some work has taken.
pub fn time_left(seconds: f64, share: f64) -> String {
    let left = seconds * (1.0 - share) / share;
    if left < 90.0 {
        format!("about {:.0} s left", left.ceil())
    } else {
        format!("about {:.0} min left", left / 60.0)
    }
}

/// A number with no stated error, for a table or a read-out.
pub fn number(value: f64, unit: Unit) -> String {
    rounded(value, unit, RESULT_DIGITS)
}

/// An input, with all the digits that anyone would type.
pub fn given(value: f64, unit: Unit) -> String {
    written(value, unit, Digits { count: 13, keep_zeros: false, first_suffix: i32::MAX })
}

/// `capital_for_target` as `Capital for target`.
pub fn name_in_words(name: &str) -> String {
    let words = name.replace(['_', '.'], " ");
    words.chars().take(1).flat_map(char::to_uppercase).chain(words.chars().skip(1)).collect()
}

/// An axis label, with just enough digits to tell it from one `step` away: `250k`, `10⁻⁶`.
pub fn tick(value: f64, step: f64, unit: Unit) -> String {
    let count = (exponent(value) - exponent(step) + 2).clamp(1, 15) as usize;
    let first_suffix = if count <= 4 { 3 } else { 6 };
    written(value, unit, Digits { count, keep_zeros: false, first_suffix })
}

/// The value of a quantity, to the digits that its error leaves.
pub fn quantity(quantity: &Quantity) -> String {
    let value = match quantity.value {
        Value::Number(value) => value,
        Value::Infinite => return "infinite".to_owned(),
        Value::Unavailable => return "not available".to_owned(),
    };
    let error = quantity.accuracy.error();
    if error == 0.0 {
        return number(value, quantity.unit);
    }
    if let Accuracy::Sampling { low, high, .. } = quantity.accuracy {
        let saw_none = value == 0.0 && low == 0.0;
        return if saw_none {
            format!("below {}", upper_bound(high, quantity.unit))
        } else {
            sampled(value, quantity)
        };
    }
    if value.abs() <= error * (1.0 + 1e-9) {
        return format!("below {}", upper_bound(value.abs() + error, quantity.unit));
    }
    // The last digit shown is worth at least the error.
    let digits = exponent(value) - log10(error).ceil() as i32 + 1;
    let count = digits.clamp(1, RESULT_DIGITS as i32) as usize;
    written(value, quantity.unit, Digits { count, keep_zeros: true, first_suffix: 6 })
}

/// A simulated value or an end of its interval, down to the leading digit of the standard error.
fn sampled(value: f64, quantity: &Quantity) -> String {
    let digits = exponent(value) - exponent(quantity.accuracy.error() / 2.0) + 1;
    let count = digits.clamp(1, RESULT_DIGITS as i32) as usize;
    let digits = Digits { count, keep_zeros: true, first_suffix: 6 };
    // A probability's interval is written in the same way as its value.
    match quantity.unit {
        Unit::Probability if quantity.value.number() >= Some(LEAST_PER_CENT) => {
            written(value, Unit::Fraction, digits)
        }
        Unit::Probability if value == 0.0 => "0".to_owned(),
        Unit::Probability if value < 0.01 => scientific(value, digits),
        unit => written(value, unit, digits),
    }
}

/// A few words on how accurate a quantity is, or the reason that it has no value.
pub fn accuracy(quantity: &Quantity) -> String {
    let unit = quantity.unit;
    match quantity.accuracy {
        Accuracy::ClosedForm => "closed form".to_owned(),
        Accuracy::Approximation => "approximation".to_owned(),
        Accuracy::Numerical { error: 0.0 } => "numerical, exact".to_owned(),
        Accuracy::Numerical { error } => {
            // The error of a probability is in per cent whenever its value is.
            let is_per_cent = unit == Unit::Probability && quantity.value.number() >= Some(LEAST_PER_CENT);
            format!("numerical, ± {}", upper_bound(error, if is_per_cent { Unit::Fraction } else { unit }))
        }
        Accuracy::Bracket { low, high } => {
            format!("between {} and {}", number(low, unit), number(high, unit))
        }
        Accuracy::Sampling { low, high, .. } if low == high => "simulated".to_owned(),
        Accuracy::Sampling { low, high, .. } => {
            format!("simulated, 95%: {} to {}", sampled(low, quantity), sampled(high, quantity))
        }
        Accuracy::None => quantity.reason.clone().unwrap_or_default(),
    }
}

pub fn cell(cell: &Cell, column: &Column) -> String {
    match cell {
        Cell::Number(value) => match column.decimals {
            Some(decimals) => fixed(*value, column.unit, decimals.into()),
            None => number(*value, column.unit),
        },
        Cell::Text(text) => text.clone(),
        Cell::Quantity(value) => quantity(value),
        Cell::Empty => String::new(),
    }
}

/// In full, to so many decimal places: `3,901,463`, `1.0177`, `98.3%`.
fn fixed(value: f64, unit: Unit, decimals: usize) -> String {
    let (size, suffix) = if unit.is_per_cent() { (100.0 * value.abs(), "%") } else { (value.abs(), "") };
    // A float has no more digits than this.
    if size >= decimal(1.0, 15 - decimals as i32) {
        return number(value, unit);
    }
    let digits = format!("{size:.decimals$}");
    let is_negative = value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
    format!("{}{}{suffix}", if is_negative { "−" } else { "" }, grouped(&digits))
}

/// One significant digit, rounded up.
fn upper_bound(value: f64, unit: Unit) -> String {
    let power = exponent(value.max(1e-300));
    let digit = (value / decimal(1.0, power) - 1e-9).ceil().max(1.0);
    written(decimal(digit, power), unit, Digits { count: 1, keep_zeros: false, first_suffix: 6 })
}

/// Trailing zeros stay unless the value is exactly that short.
fn rounded(value: f64, unit: Unit, count: usize) -> String {
    let keep_zeros = (significant(value, count) - value).abs() > 1e-12 * value.abs();
    written(value, unit, Digits { count, keep_zeros, first_suffix: 6 })
}

#[derive(Clone, Copy)]
struct Digits {
    count: usize,
    keep_zeros: bool,
    /// The least power of ten that is written as a suffix.
    first_suffix: i32,
}

fn exponent(value: f64) -> i32 {
    let text = format!("{value:e}");
    text.split_once('e').and_then(|(_, power)| power.parse().ok()).unwrap_or(0)
}

fn written(value: f64, unit: Unit, digits: Digits) -> String {
    if !value.is_finite() {
        return "infinite".to_owned();
    }
    let sign = if value < 0.0 { "−" } else { "" };
    let size = significant(value.abs(), digits.count);
    let body = match unit {
        Unit::CalendarYear => significant(value.abs(), 6).to_string(),
        Unit::Probability if size > 0.0 && size < LEAST_PER_CENT => scientific(size, digits),
        Unit::Probability | Unit::Fraction => format!("{}%", magnitude(size * 100.0, digits)),
        _ => magnitude(size, digits),
    };
    format!("{sign}{body}")
}

fn magnitude(size: f64, digits: Digits) -> String {
    let size = significant(size, digits.count);
    let power = exponent(size);
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(-4..15).contains(&power) {
        return scientific(size, digits);
    }
    let applies = |(from, _): &&(i32, &str)| power >= *from && *from >= digits.first_suffix;
    let (shift, suffix) = SUFFIXES.iter().find(applies).copied().unwrap_or((0, ""));
    let decimals = (digits.count as i32 - 1 - (power - shift)).max(0) as usize;
    let text = format!("{:.decimals$}", size / decimal(1.0, shift));
    format!("{}{suffix}", grouped(trimmed(&text, digits)))
}

fn scientific(size: f64, digits: Digits) -> String {
    let text = format!("{size:.*e}", digits.count - 1);
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    let power: String = power.chars().map(superscript).collect();
    match trimmed(mantissa, digits) {
        "1" => format!("10{power}"),
        mantissa => format!("{mantissa}×10{power}"),
    }
}

fn superscript(character: char) -> char {
    let digit = character.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    digit.unwrap_or('⁻')
}

fn trimmed(text: &str, digits: Digits) -> &str {
    if digits.keep_zeros || !text.contains('.') {
        return text;
    }
    text.trim_end_matches('0').trim_end_matches('.')
}

/// Puts commas between the thousands of an unsigned decimal.
pub fn grouped(text: &str) -> String {
    let whole_digits = text.find('.').unwrap_or(text.len());
    let mut result = String::new();
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index < whole_digits && (whole_digits - index).is_multiple_of(3) {
            result.push(',');
        }
        result.push(character);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        assert_eq!(number(535244.346, Unit::Money), "535,244");
        assert_eq!(number(4423554277.0, Unit::Money), "4.42355bn");
        assert_eq!(number(999999.7, Unit::Money), "1.00000m");
        assert_eq!(number(1700.0, Unit::Money), "1,700");
        assert_eq!(number(-0.25, Unit::Fraction), "−25%");
        assert_eq!(number(1.496724515e-11, Unit::Probability), "1.49672×10⁻¹¹");
        assert_eq!(number(1998.5, Unit::CalendarYear), "1998.5");
        assert_eq!(money(535244.346), "535,244");
    }

    #[test]
    fn a_high_level_is_not_rounded_to_certainty() {
        let levels = [0.995, 0.9995, 0.99999, 0.999999, 1.0 - 1e-15, 1.0].map(percent);
        assert_eq!(levels, ["99.5%", "99.95%", "99.999%", "99.9999%", "100%", "100%"]);
    }

    #[test]
    fn fixed_places_line_up() {
        assert_eq!(fixed(3901463.4, Unit::Money, 0), "3,901,463");
        assert_eq!(fixed(-1.5, Unit::Number, 4), "−1.5000");
        assert_eq!(fixed(-0.004, Unit::Money, 2), "0.00");
        assert_eq!(fixed(0.98258, Unit::Fraction, 1), "98.3%");
        assert_eq!(fixed(2e20, Unit::Money, 0), "2×10²⁰");
    }

    #[test]
    fn ticks_are_short_and_distinct() {
        assert_eq!(tick(2.5e6, 5e5, Unit::Money), "2.5m");
        assert_eq!(tick(250e3, 5e4, Unit::Money), "250k");
        assert_eq!(tick(1e-6, 1e-6, Unit::Probability), "10⁻⁶");
        assert_eq!(tick(1000020.0, 20.0, Unit::Money), "1.00002m");
    }

    #[test]
    fn an_error_takes_digits_away() {
        let shown = |value, error| quantity(&Unit::Money.of(Estimate::numerical(value, error)));
        assert_eq!(shown(756583.2, 0.4), "756,583");
        assert_eq!(shown(756583.2, 25.0), "756,600");
        assert_eq!(shown(2.00004, 0.0007), "2.000");
        assert_eq!(shown(3e-13, 2e-11), "below 3×10⁻¹¹");
    }

    #[test]
    fn a_simulated_value_ends_at_its_standard_error() {
        let share = Unit::Probability.of(Estimate::simulated(0.066213, 0.00079, (0.064688, 0.067771)));
        assert_eq!([quantity(&share), accuracy(&share)], ["6.62%", "simulated, 95%: 6.47% to 6.78%"]);
        assert_eq!(
            quantity(&Unit::Probability.of(Estimate::simulated(0.0, 0.0, (0.0, 3.8e-5)))),
            "below 4×10⁻⁵"
        );
        let rare = Unit::Probability.of(Estimate::simulated(1.5e-4, 8.7e-5, (3.1e-5, 4.4e-4)));
        assert_eq!(accuracy(&rare), "simulated, 95%: 0.003% to 0.04%");
        assert_eq!(estimate(Estimate::simulated(-2.0, 0.5, (-3.0, -1.0)), Unit::Money), "about −3 to −1");
    }
}
