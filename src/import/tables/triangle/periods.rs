//! A triangle's two clocks: the order of its origins, and the lag of each amount.

use std::cmp::Reverse;

use super::layouts::{Development, Entry};
use super::{Origin, too_many_lags};
use crate::import::body::Body;
use crate::import::sheet::{numbers_in, shorten};
use crate::import::{Fault, Inquiry};

/// A number from this on is a calendar year.
pub const FIRST_YEAR: u32 = 1900;
const LAST_YEAR: u32 = 9999;

pub fn of_number(number: u32) -> Development {
    if (FIRST_YEAR..=LAST_YEAR).contains(&number) {
        Development::Valued(12 * number)
    } else {
        Development::Age(number)
    }
}

pub fn of_label(label: &str) -> Option<Development> {
    match numbers_in(label)[..] {
        [number] if !label.starts_with('-') => Some(of_number(number)),
        _ => month_of(label).map(Development::Valued),
    }
}

/// The month of `2019`, `2019-06`, `2019-06-30` or `Q2 2019`, counted from the year 0.
fn month_of(label: &str) -> Option<u32> {
    let months_a_step = if label.contains(['Q', 'q']) { 3 } else { 1 };
    let (year, step) = match year_first(label)[..] {
        [year] => (year, 1),
        [year, step @ 1..=12] | [year, step @ 1..=12, _] => (year, step),
        _ => return None,
    };
    (FIRST_YEAR..=LAST_YEAR).contains(&year).then(|| 12 * year + (step - 1) * months_a_step)
}

fn year_first(label: &str) -> Vec<u32> {
    let mut numbers = numbers_in(label);
    numbers.sort_by_key(|number| *number < FIRST_YEAR);
    numbers
}

/// Turns dates of valuation into months since the origin.
pub fn count_from_origin(body: &Body, entries: &mut [Entry]) -> Result<(), Fault> {
    let is_valued = |entry: &Entry| matches!(entry.development, Development::Valued(_));
    if let Some(odd) = entries.iter().find(|entry| is_valued(entry) != is_valued(&entries[0])) {
        return Err(format!("Row {}: lags and dates of valuation cannot be mixed.", odd.row.number));
    }
    for entry in entries {
        let Development::Valued(month) = entry.development else { continue };
        let origin = shorten(&entry.origin);
        let fault = |what: String| body.fault(entry.row, entry.column, &what);
        let start = month_of(&entry.origin).ok_or_else(|| {
            fault(format!("development is by date, so origin {origin} must be a year or a date. Origins run down the rows."))
        })?;
        let age = month
            .checked_sub(start)
            .ok_or_else(|| fault(format!("this amount is from before origin {origin}.")))?;
        entry.development = Development::Age(age);
    }
    Ok(())
}

/// Each entry's lag from zero, whether the file counts from 0, from 1 or in months.
pub fn lags(entries: &[Entry], most: usize, inquiry: &mut Inquiry) -> Result<Vec<usize>, Fault> {
    let age = |entry: &Entry| match entry.development {
        Development::Age(age) | Development::Valued(age) => age as usize,
    };
    let first = entries.iter().map(age).min().unwrap_or(0);
    let step = entries.iter().fold(0, |step, entry| common_divisor(step, age(entry) - first)).max(1);
    let lags: Vec<usize> = entries.iter().map(|entry| (age(entry) - first) / step).collect();
    if lags.iter().any(|lag| *lag >= most) {
        return Err(too_many_lags(most));
    }
    if step != 1 && step != 12 {
        inquiry.remark(format!(
            "Development is in steps of {step}. If those are months, set the length of a period to match."
        ));
    }
    Ok(lags)
}

fn common_divisor(one: usize, other: usize) -> usize {
    if other == 0 { one } else { common_divisor(other, one % other) }
}

/// Oldest first: by their labels, or by their lengths where the labels do not tell, as in 98, 99, 00.
pub fn put_in_order(origins: &mut [Origin]) {
    let is_year = |origin: &Origin| month_of(&origin.label).is_some();
    let are_years = origins.iter().all(is_year);
    origins.sort_by_cached_key(|origin| year_first(&origin.label));
    let mut lengths: Vec<usize> = origins.iter().map(|origin| origin.amounts.len()).collect();
    lengths.sort_unstable();
    let is_staircase = lengths.windows(2).all(|pair| pair[1] == pair[0] + 1);
    let are_numbered = origins.iter().all(|origin| !numbers_in(&origin.label).is_empty());
    if !are_numbered || (is_staircase && !are_years) {
        origins.sort_by_key(|origin| Reverse(origin.amounts.len()));
    }
}
