//! Picking one table out of several that share a file, such as one sex or one line of business.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::body::Body;
use super::sheet::{Row, column_letter, shorten, words_of};
use super::{Choice, Fault, Inquiry, choice_name};

const MOST_GROUPS: usize = 400;

fn name_of(body: &Body, column: usize) -> String {
    let title = Some(body.title(column)).filter(|title| !words_of(title).is_empty());
    choice_name("only", &title.unwrap_or_else(|| column_letter(column)))
}

fn value_of(row: &Row, column: usize) -> String {
    row.cell(column).text().to_lowercase()
}

/// The column's distinct values, unless they are too many to be groups.
fn groups(body: &Body, column: usize) -> Option<IndexSet<String>> {
    let mut groups = IndexSet::new();
    for row in &body.rows {
        groups.insert(value_of(row, column));
        if groups.len() > MOST_GROUPS {
            return None;
        }
    }
    Some(groups)
}

/// Keeps the rows that the user has asked for. Then, while rows share their `keys` and another
/// column tells them apart, it asks which to keep. Returns the columns that were used.
pub fn narrow(
    body: &mut Body,
    keys: &[usize],
    used: &[usize],
    inquiry: &mut Inquiry,
) -> Result<Vec<usize>, Fault> {
    let mut applied = Vec::new();
    loop {
        let is_asked =
            |column: &usize| !applied.contains(column) && inquiry.is_corrected(&name_of(body, *column));
        let Some(column) = (0..body.width).find(is_asked).or_else(|| grouping(body, keys, used)) else {
            return Ok(applied);
        };
        keep_one_group(body, column, inquiry)?;
        applied.push(column);
    }
}

/// The unused column with the fewest values that tells rows with the same keys apart.
fn grouping(body: &Body, keys: &[usize], used: &[usize]) -> Option<usize> {
    let distinct = |extra: Option<usize>| {
        let key =
            |row: &&Row| keys.iter().chain(&extra).map(|column| value_of(row, *column)).collect::<Vec<_>>();
        body.rows.iter().map(key).collect::<HashSet<_>>().len()
    };
    let by_keys = Some(keys).filter(|keys| !keys.is_empty()).map(|_| distinct(None))?;
    // A row that was entered twice is a fault, and no second table.
    if 4 * by_keys > 3 * body.rows.len() {
        return None;
    }
    let unused = body.columns().into_iter().filter(|column| !used.contains(column));
    let mut candidates: Vec<_> =
        unused.filter_map(|column| Some((groups(body, column)?.len(), column))).collect();
    candidates.retain(|(groups, _)| (2..=body.rows.len() / 2).contains(groups));
    candidates.sort_unstable();
    candidates.into_iter().take(5).map(|(_, column)| column).find(|column| distinct(Some(*column)) > by_keys)
}

fn keep_one_group(body: &mut Body, column: usize, inquiry: &mut Inquiry) -> Result<(), Fault> {
    let name = body.column_name(column);
    let groups =
        groups(body, column).ok_or_else(|| format!("Column {name} has too many values to pick from."))?;
    let options = groups.iter().map(|group| (group.clone(), shorten(group))).collect();
    let question = format!("There is a table for each value of column {name}. Which is meant?");
    let choice = Choice::among(&name_of(body, column), &format!("Rows by column {name}"), options, 0);
    let kept = &groups[inquiry.choose(choice.open(Some(question)))?];
    let before = body.rows.len();
    body.rows.retain(|row| value_of(row, column) == *kept);
    inquiry.remark(format!(
        "The {} of {before} rows with “{}” in column {name} were read.",
        body.rows.len(),
        shorten(kept)
    ));
    Ok(())
}
