//! A figure's label may change from run to run.

/// The words that all the labels start and end with, and `…` for the rest. `None` if there are no such words.
pub fn common_part(labels: &[&str]) -> Option<String> {
    let first = *labels.first()?;
    if labels.iter().all(|label| *label == first) {
        return Some(first.to_owned());
    }
    let all: Vec<Vec<&str>> = labels.iter().map(|label| label.split(' ').collect()).collect();
    let (words, shortest) = (&all[0], all.iter().map(Vec::len).min()?);
    let start =
        (1..=shortest).take_while(|count| all.iter().all(|other| other.starts_with(&words[..*count])));
    let start = &words[..start.count()];
    let last = |count: usize| &words[words.len() - count..];
    let end = (1..=shortest - start.len())
        .take_while(|count| all.iter().all(|other| other.ends_with(last(*count))));
    let common = [start, &["…"], last(end.count())].concat();
    (common.len() > 1).then(|| common.join(" "))
}

/// Numbers do not count, nor the plural that follows one.
pub fn differ_in_words(first: &str, second: &str) -> bool {
    fn words(label: &str) -> impl Iterator<Item = &str> {
        let words = label.split(' ').filter(|word| !word.contains(|sign: char| sign.is_ascii_digit()));
        words.map(|word| word.trim_end_matches('s'))
    }
    words(first).ne(words(second))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_changes_is_left_out() {
        assert_eq!(common_part(&["VaR at 99%", "VaR at 99%"]).unwrap(), "VaR at 99%");
        assert_eq!(common_part(&["VaR at 99% a year", "VaR at 90% a year"]).unwrap(), "VaR at … a year");
        assert_eq!(common_part(&["Mean", "Mean above 5"]).unwrap(), "Mean …");
        assert_eq!(common_part(&["Gamma", "Burr"]), None);
        assert!(differ_in_words("Mean", "Mean above 5") && !differ_in_words("In 1 year", "In 2 years"));
    }
}
