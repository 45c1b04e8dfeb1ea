//! Dates as files spell them: `30/06/1998`, `6/30/98`, `30.6.1998`, `30-Jun-98`, `June 30th, 1998`.

use super::Date;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// Two-digit years from this one on are in the 1900s.
pub const CENTURY_PIVOT: u32 = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    DayFirst,
    MonthFirst,
}

pub fn could_be_date(text: &str) -> bool {
    text.len() >= 6 && [Order::DayFirst, Order::MonthFirst].iter().any(|order| read(text, *order).is_some())
}

/// The `order` matters only where day and month are both numbers, and the year comes last.
pub fn read(text: &str, order: Order) -> Option<Date> {
    let parts = parts_of(text)?;
    let parts: Vec<&str> = parts.iter().map(String::as_str).collect();
    let (year, month, day) = match parts[..] {
        [year, month, day] if is_full_year(year) => (year, month, day),
        [month, day, year] if month_named(month).is_some() => (year, month, day),
        [day, month, year] if month_named(month).is_some() || order == Order::DayFirst => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|end| day.strip_suffix(end)).unwrap_or(day);
    Date::new(year_of(year)?, month_named(month).or_else(|| short_number(month))?, short_number(day)?)
}

/// `19980630`. Only a column that is known to hold dates is read like this.
pub fn read_compact(text: &str) -> Option<Date> {
    let number: u32 = text.parse().ok().filter(|_| text.len() == 8)?;
    Date::new(number / 10_000, number / 100 % 100, number % 100)
}

/// `Jun 1998`, `06/1998` or `1998-06`, as its year and month.
pub fn read_month(text: &str) -> Option<(u32, u32)> {
    let parts = parts_of(text)?;
    let (year, month) = match &parts[..] {
        [year, month] if is_full_year(year) => (year, month),
        [month, year] if is_full_year(year) || month_named(month).is_some() => (year, month),
        _ => return None,
    };
    let month = month_named(month).or_else(|| short_number(month)).filter(|month| (1..=12).contains(month));
    Some((year_of(year)?, month?))
}

pub fn has_short_year(text: &str) -> bool {
    parts_of(text).is_some_and(|parts| parts.len() > 1 && !parts.iter().any(|part| is_full_year(part)))
}

/// In lower case, without any time of day.
fn parts_of(text: &str) -> Option<Vec<String>> {
    if text.len() > 48 {
        return None;
    }
    let date = match text.split_once(':') {
        Some((before, _)) => before.rsplit_once([' ', 'T'])?.0,
        None => text,
    };
    let parts = date.split(['-', '/', '.', ',', ' ', '\u{a0}']).filter(|part| !part.is_empty());
    Some(parts.map(str::to_lowercase).collect())
}

fn is_full_year(part: &str) -> bool {
    part.len() == 4 && part.bytes().all(|byte| byte.is_ascii_digit())
}

fn short_number(part: &str) -> Option<u32> {
    part.parse().ok().filter(|_| part.len() <= 2)
}

fn year_of(part: &str) -> Option<u32> {
    match (part.len(), part.parse().ok()?) {
        (4, year) => Some(year),
        (2, year) => Some(year + if year < CENTURY_PIVOT { 2000 } else { 1900 }),
        _ => None,
    }
}

fn month_named(part: &str) -> Option<u32> {
    let index = MONTHS.iter().position(|month| part.len() >= 3 && month.starts_with(part))?;
    Some(index as u32 + 1)
}
