//! Tables in which the user may leave whole columns empty.

use crate::scenario::Error;

/// The places of the columns that are filled, and each row's values in them. The columns of the list at the path `at`
/// are named `{stem}_1`, `{stem}_2` and so on.
pub fn filled<const WIDTH: usize>(
    rows: &[[Option<f64>; WIDTH]],
    at: &str,
    stem: &str,
) -> Result<(Vec<usize>, Vec<Vec<f64>>), Error> {
    let used: Vec<usize> =
        (0..WIDTH).filter(|column| rows.iter().any(|row| row[*column].is_some())).collect();
    let values = |(place, row): (usize, &[Option<f64>; WIDTH])| {
        let missing = |column: usize| {
            Error::input(
                &format!("{at}.{place}.{stem}_{}", column + 1),
                "Other rows have a value in this column.",
            )
        };
        used.iter().map(|column| row[*column].ok_or_else(|| missing(*column))).collect()
    };
    let values = rows.iter().enumerate().map(values).collect::<Result<_, Error>>()?;
    Ok((used, values))
}
