//! Dates as points on a time axis.

use std::fmt;

/// A day of the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    year: u32,
    month: u32,
    day: u32,
}

/// `1998`, `1998-06` or `1998-06-30` as a year and its fraction, with months of equal length.
pub fn calendar_year(text: &str) -> Option<f64> {
    let date = match numbers(text)?[..] {
        [year] => Date::new(year, 1, 1),
        [year, month] => Date::new(year, month, 1),
        [year, month, day] => Date::new(year, month, day),
        _ => None,
    };
    date.map(Date::start)
}

fn numbers(text: &str) -> Option<Vec<u32>> {
    text.trim().split('-').map(|part| part.parse().ok()).collect()
}

impl Date {
    pub(super) fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let exists = (1000..=9999).contains(&year) && (1..=days_in(year, month)?).contains(&day);
        exists.then_some(Self { year, month, day })
    }

    /// `1998-06-30` or `1998/06/30`, and any time of day after it, which is dropped. The year must
    /// come first, because `01/02/1998` can be read two ways.
    pub fn read(text: &str) -> Option<Self> {
        let timed = text.trim().split_once([' ', 'T']).filter(|(_, time)| time.contains(':'));
        let [year, month, day] = numbers(&timed.map_or(text, |(date, _)| date).replace('/', "-"))?[..] else {
            return None;
        };
        Self::new(year, month, day)
    }

    pub fn first_of_year(self) -> Self {
        Self { month: 1, day: 1, ..self }
    }

    pub fn last_of_year(self) -> Self {
        Self { month: 12, day: 31, ..self }
    }

    /// When the day starts, as a year and its fraction, with months of equal length.
    pub fn start(self) -> f64 {
        self.after_days(self.day - 1)
    }

    pub fn end(self) -> f64 {
        self.after_days(self.day)
    }

    pub fn days_since(self, earlier: Self) -> u32 {
        self.ordinal() - earlier.ordinal()
    }

    /// The anniversaries of the earlier day that have come.
    pub fn years_since(self, earlier: Self) -> usize {
        let is_short = (self.month, self.day) < (earlier.month, earlier.day);
        (self.year - earlier.year - u32::from(is_short)) as usize
    }

    fn after_days(self, days: u32) -> f64 {
        let length = days_in(self.year, self.month).expect("a date's month exists");
        let months = f64::from(self.month - 1) + f64::from(days) / f64::from(length);
        f64::from(self.year) + months / 12.0
    }

    fn ordinal(self) -> u32 {
        let years = self.year - 1;
        let in_months: u32 = (1..self.month).filter_map(|month| days_in(self.year, month)).sum();
        365 * years + years / 4 - years / 100 + years / 400 + in_months + self.day
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

fn days_in(year: u32, month: u32) -> Option<u32> {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => Some(if is_leap { 29 } else { 28 }),
        4 | 6 | 9 | 11 => Some(30),
        1..=12 => Some(31),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_dates_are_read() {
        assert_eq!(calendar_year("1998"), Some(1998.0));
        assert_eq!(calendar_year(" 1998-07 "), Some(1998.5));
        assert_eq!(calendar_year("1998-04-16"), Some(1998.0 + 3.5 / 12.0));
        for text in ["1998-13", "1900-02-29", "98", "30/06/1998", ""] {
            assert_eq!(calendar_year(text), None, "{text}");
        }
    }

    #[test]
    fn a_day_needs_its_year_first() {
        for text in ["1998-06-30", " 1998/6/30 ", "1998-06-30 00:00:00", "1998-06-30T14:05"] {
            assert_eq!(Date::read(text).unwrap().to_string(), "1998-06-30");
        }
        for text in ["1998-06", "01/02/1998", "10-11-12", "35976", "1998-06-30 5"] {
            assert_eq!(Date::read(text), None, "{text}");
        }
    }

    #[test]
    fn days_are_counted_across_leap_years() {
        let [epoch, later] = ["1970-01-01", "2038-01-19"].map(|text| Date::read(text).unwrap());
        // The day on which 2³¹ seconds of Unix time run out.
        assert_eq!(later.days_since(epoch), (1 << 31) / 86_400);
    }
}
