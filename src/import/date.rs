//! Dates as points on a time axis.

/// `1998`, `1998-06` or `1998-06-30` as a year and its fraction, with months of equal length.
pub fn calendar_year(text: &str) -> Option<f64> {
    let parts: Option<Vec<u32>> = text.trim().split('-').map(|part| part.parse().ok()).collect();
    let (year, month, day) = match parts?[..] {
        [year] => (year, 1, 1),
        [year, month] => (year, month, 1),
        [year, month, day] => (year, month, day),
        _ => return None,
    };
    let days = days_in(year, month)?;
    if !(1000..=9999).contains(&year) || !(1..=days).contains(&day) {
        return None;
    }
    let months = f64::from(month - 1) + f64::from(day - 1) / f64::from(days);
    Some(f64::from(year) + months / 12.0)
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
    use super::calendar_year;

    #[test]
    fn only_real_dates_are_read() {
        assert_eq!(calendar_year("1998"), Some(1998.0));
        assert_eq!(calendar_year(" 1998-07 "), Some(1998.5));
        assert_eq!(calendar_year("1998-04-16"), Some(1998.0 + 3.5 / 12.0));
        for text in ["1998-13", "1900-02-29", "98", "30/06/1998", ""] {
            assert_eq!(calendar_year(text), None, "{text}");
        }
    }
}
