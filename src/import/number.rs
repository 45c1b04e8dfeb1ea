//! Numbers as people type them: `2.5m`, `1e6`, `5%`, `1 250,5`, `(2,500)`.
//!
//! Suffixes move the decimal point in the text, so `7.3%` is exactly the float that `0.073` is.

use crate::report::{Unit, format};

const SUFFIXES: [(&str, i32); 8] =
    [("%", -2), ("bp", -4), ("k", 3), ("mn", 6), ("m", 6), ("bn", 9), ("b", 9), ("tn", 12)];
const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₹', '₩', '₽'];
const CURRENCY_CODES: &str =
    "usd eur gbp chf jpy cad aud nzd dkk sek nok pln czk huf inr cny zar brl kr. kr zł kč";
const LONGEST: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub value: f64,
    /// A lone comma was taken to separate thousands, but may have been meant as a decimal point.
    pub ambiguous: bool,
}

/// In a field that is shown in per cent, a bare `5` is 5%. In any field, `1/6` is a sixth.
pub fn read_number(text: &str, unit: Unit) -> Option<Reading> {
    if let Some((above, below)) = text.split_once('/') {
        let [above, below] = [above, below].map(|part| part.trim().parse::<u32>().ok().map(f64::from));
        return Some(Reading { value: above? / below.filter(|below| *below > 0.0)?, ambiguous: false });
    }
    read(text, None, if unit.is_per_cent() { -2 } else { 0 })
}

/// With a known decimal mark. A number without a suffix is multiplied by ten to the power `shift`.
pub(super) fn read_marked(text: &str, mark: char, shift: i32) -> Option<f64> {
    // Nearly every cell of a large file is this plain.
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && mark == '.'));
    if is_plain && shift == 0 {
        return text.parse().ok().filter(|value: &f64| value.is_finite());
    }
    read(text, Some(mark), shift).map(|reading| reading.value)
}

pub(super) fn could_be_number(text: &str) -> bool {
    text.len() <= LONGEST && ['.', ','].iter().any(|mark| read_marked(text, *mark, 0).is_some())
}

fn read(text: &str, mark: Option<char>, bare_shift: i32) -> Option<Reading> {
    let text = text.to_lowercase().replace(CURRENCIES, "").replace(['−', '–'], "-");
    let (sign, unsigned) = split_sign(without_code(&text));
    let unsigned = without_code(unsigned);
    let suffixed = SUFFIXES.iter().find_map(|(end, shift)| Some((unsigned.strip_suffix(end)?, *shift)));
    let (body, shift) = suffixed.unwrap_or((unsigned, bare_shift));
    let (mantissa, exponent) = body.trim().split_once('e').unwrap_or((body.trim(), "0"));
    let exponent = exponent.parse::<i32>().ok()?.checked_add(shift)?;
    let (mark, ambiguous) = if mark.is_some() { (mark, false) } else { decimal_mark(mantissa) };
    let value: f64 = format!("{sign}{}e{exponent}", plain_decimal(mantissa, mark)?).parse().ok()?;
    value.is_finite().then_some(Reading { value: value + 0.0, ambiguous })
}

fn without_code(text: &str) -> &str {
    let text = text.trim();
    let stripped = |code: &str| text.strip_prefix(code).or_else(|| text.strip_suffix(code));
    CURRENCY_CODES.split(' ').find_map(stripped).unwrap_or(text).trim()
}

/// The shortest text that [`read_number`] reads back as the same value, without a per cent sign.
pub fn write_number(value: f64, unit: Unit) -> String {
    let scientific = format!("{:e}", value.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let shift = if unit.is_per_cent() && value != 0.0 { 2 } else { 0 };
    let exponent = exponent.parse().unwrap_or(0) + shift;
    let sign = if value < 0.0 { "-" } else { "" };
    if !(-5..15).contains(&exponent) {
        return format!("{sign}{mantissa}e{exponent}");
    }
    let plain = with_point(&mantissa.replace('.', ""), exponent + 1);
    let is_grouped = unit != Unit::CalendarYear && exponent >= 4;
    format!("{sign}{}", if is_grouped { format::grouped(&plain) } else { plain })
}

/// The digits with the decimal point after `whole` of them, padded with zeros.
fn with_point(digits: &str, whole: i32) -> String {
    match usize::try_from(whole) {
        Ok(whole) if whole >= digits.len() => format!("{digits:0<whole$}"),
        Ok(whole) if whole > 0 => format!("{}.{}", &digits[..whole], &digits[whole..]),
        _ => format!("0.{}{digits}", "0".repeat(whole.unsigned_abs() as usize)),
    }
}

fn split_sign(text: &str) -> (&str, &str) {
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-')) {
        Some(rest) => ("-", rest.trim()),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

fn is_spacer(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\'' | '’')
}

/// The digits with a point for the decimal mark.
fn plain_decimal(text: &str, mark: Option<char>) -> Option<String> {
    let (whole, fraction) = mark.and_then(|mark| text.split_once(mark)).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split(|c| is_spacer(c) || c == ',' || c == '.').collect();
    let digits = format!("{}.{fraction}", groups.concat());
    let is_digits = digits.chars().filter(|c| !c.is_ascii_digit()).count() == 1 && digits != ".";
    (is_digits && are_thousands(&groups)).then_some(digits)
}

/// The decimal mark of a number on its own, and whether that took a guess.
fn decimal_mark(text: &str) -> (Option<char>, bool) {
    let Some(mark) = text.chars().rev().find(|c| matches!(c, ',' | '.')) else {
        return (None, false);
    };
    let parts: Vec<&str> = text.split(mark).collect();
    let could_group = parts[0].chars().all(|c| c.is_ascii_digit()) && are_thousands(&parts);
    match parts.len() {
        2 if mark == ',' && could_group => (None, true),
        2 => (Some(mark), false),
        _ => (None, false),
    }
}

/// Inner groups of two are India's lakhs and crores.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, inner @ .., last] = groups else { return true };
    let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0');
    starts_well && last.len() == 3 && inner.iter().all(|group| matches!(group.len(), 2 | 3))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn money(text: &str) -> Option<f64> {
        read_number(text, Unit::Money).map(|reading| reading.value)
    }

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let cases = [
            ("2.5m", 2.5e6),
            ("2,5 M", 2.5e6),
            ("1e6", 1e6),
            ("5%", 0.05),
            ("25bp", 0.0025),
            ("1 250,5", 1250.5),
            ("1,234.50", 1234.5),
            ("1.234,50", 1234.5),
            ("1.234.567", 1234567.0),
            ("12,34,567", 1234567.0),
            ("12\u{a0}000", 12000.0),
            ("1'000.25", 1000.25),
            ("(2,500)", -2500.0),
            ("$ 300", 300.0),
            ("−.5", -0.5),
            ("0,125", 0.125),
            ("1/8", 0.125),
        ];
        for (text, value) in cases {
            assert_eq!(money(text), Some(value), "{text}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        let texts = ["", "-", ".", "#N/A", "1.2.3", "1 2", "--1", "1e", "1e999", "inf", "nan", "5mm"];
        let fractions = ["1/0", "1/", "/6", "1/2/2020"];
        for text in texts.into_iter().chain(fractions) {
            assert_eq!(money(text), None, "{text}");
        }
    }

    #[test]
    fn a_lone_comma_before_three_digits_is_flagged() {
        let read = |text| read_number(text, Unit::Money).unwrap();
        assert_eq!(read("1,234"), Reading { value: 1234.0, ambiguous: true });
        assert_eq!(read("1 001,234"), Reading { value: 1001.234, ambiguous: false });
        assert!(!read("1,234,567").ambiguous);
    }

    #[test]
    fn what_is_written_reads_back_to_the_last_bit() {
        assert_eq!(write_number(0.073, Unit::Fraction), "7.3");
        assert_eq!(write_number(500000.0, Unit::Money), "500,000");
        for value in [0.0, 1.0 / 3.0, -0.07, 2.7e-9, 1234.0, 98765.4321, 1e15, 1.1e-4] {
            for unit in [Unit::Money, Unit::Fraction] {
                assert_eq!(read_number(&write_number(value, unit), unit).unwrap().value, value);
            }
        }
    }
}
