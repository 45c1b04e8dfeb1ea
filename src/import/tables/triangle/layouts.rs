//! Where a triangle's amounts stand: a row for each origin, or a row for each amount.

use std::collections::{BTreeMap, HashSet};

use super::periods::{self, FIRST_YEAR};
use crate::import::body::{Body, HEAD_ROWS, guess_heading};
use crate::import::cells::{date_order, read_date};
use crate::import::roles::{Kind, Role, assign, choose_column};
use crate::import::sheet::{Cell, Row, Sheet, numbers_in};
use crate::import::{Choice, Fault, Inquiry, selection};

/// A cell that holds an amount.
pub struct Entry<'a> {
    pub row: &'a Row,
    pub column: usize,
    pub origin: String,
    pub development: Development,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Development {
    /// Lags or months since the origin.
    Age(u32),
    /// The month of valuation, counted from the year 0.
    Valued(u32),
}

fn long_roles() -> [Role; 3] {
    let origins =
        ["accident year", "accident", "ay", "uy", "uwy", "underwriting", "origin year", "year", "cohort"];
    let lags = [
        "dev",
        "lag",
        "development lag",
        "delay",
        "age",
        "months",
        "dy",
        "valuation",
        "calendar",
        "evaluation",
    ];
    let amounts =
        ["value", "values", "paid", "incurred", "claims", "loss", "losses", "cumulative", "incremental"];
    [
        Role::new("origin", "Origin", &origins, Kind::Label),
        Role::new("development", "Development", &lags, Kind::Label),
        Role::new("amount", "Amount", &amounts, Kind::Number),
    ]
}

pub fn entries<'a>(sheet: &'a Sheet, inquiry: &mut Inquiry) -> Result<(Body<'a>, Vec<Entry<'a>>), Fault> {
    let head = &sheet.rows[..sheet.rows.len().min(HEAD_ROWS)];
    let by_words = guess_heading(sheet, &long_roles());
    // A heading of lags stands above the numbers, or is the first row of them.
    let first_numbers = head.iter().position(|row| row.filled().filter(|cell| cell.is_numeric()).count() > 1);
    let above = &head[..first_numbers.map_or(head.len(), |index| index + 1)];
    let by_lags = above.iter().rposition(|row| lag_columns(row).is_some());
    let is_long = looks_long(sheet, by_lags, by_words);
    let options = [("wide", "Wide triangle"), ("long", "Long list")];
    let is_long = inquiry.choose(Choice::new("layout", "Layout", &options, usize::from(is_long)))? == 1;
    let mut body = Body::find(sheet, if is_long { by_words } else { by_lags.or(by_words) }, inquiry)?;
    let entries = if is_long { long(&mut body, inquiry)? } else { wide(&mut body, inquiry)? };
    if entries.is_empty() {
        return Err("There are no amounts.".to_owned());
    }
    Ok((body, entries))
}

/// A long table has rows of one length, and two columns whose values repeat.
fn looks_long(sheet: &Sheet, by_lags: Option<usize>, by_words: Option<usize>) -> bool {
    if by_lags.is_some_and(|index| !sheet.rows[index].cell(0).is_numeric()) {
        return false;
    }
    let rows: Vec<&Row> = sheet.rows.iter().skip(by_words.map_or(0, |index| index + 1)).take(5000).collect();
    let repeats = |column: usize| {
        let filled: Vec<_> =
            rows.iter().map(|row| row.cell(column).text()).filter(|text| !text.is_empty()).collect();
        10 * filled.len() >= 8 * rows.len()
            && 3 * filled.iter().collect::<HashSet<_>>().len() <= 2 * filled.len()
    };
    let width = rows.first().map_or(0, |row| row.cells.len());
    width >= 3
        && (width == 3 || by_words.is_some())
        && (0..width).filter(|column| repeats(*column)).count() >= 2
}

/// The columns that are headed `0, 1, 2`, `12m, 24m`, `Dev 1, Dev 2` or by calendar years, in even steps.
fn lag_columns(heading: &Row) -> Option<Vec<(usize, Development)>> {
    let mut by_wording: BTreeMap<String, Vec<(usize, u32)>> = BTreeMap::new();
    for (column, cell) in heading.cells.iter().enumerate() {
        let text = cell.text().to_lowercase();
        let text = text.trim_end_matches('+');
        if let [number] | [number, 0] = numbers_in(text)[..] {
            let wording = text.chars().filter(|c| c.is_alphabetic() && *c != 's').collect();
            by_wording.entry(wording).or_default().push((column, number));
        }
    }
    let lags = by_wording.into_values().max_by_key(Vec::len).filter(|lags| lags.len() > 1)?;
    let mut numbers: Vec<u32> = lags.iter().map(|(_, number)| *number).collect();
    numbers.sort_unstable();
    let step = numbers[1] - numbers[0];
    let is_even = [1, 3, 6, 12].contains(&step) && numbers.windows(2).all(|pair| pair[1] - pair[0] == step);
    let is_plausible = numbers[0] <= 2 * step || (step == 1 && (FIRST_YEAR..2200).contains(&numbers[0]));
    (is_even && is_plausible)
        .then(|| lags.into_iter().map(|(column, number)| (column, periods::of_number(number))).collect())
}

fn wide<'a>(body: &mut Body<'a>, inquiry: &mut Inquiry) -> Result<Vec<Entry<'a>>, Fault> {
    let headed = headed_lags(body)?;
    let [origin_role, ..] = long_roles();
    let is_lag = |column: &usize| headed.iter().flatten().any(|(lag, _)| lag == column);
    let others: Vec<usize> = body.columns().into_iter().filter(|column| !is_lag(column)).collect();
    let named = others.iter().find(|column| origin_role.likeness(&body.title(**column)) > 0);
    let guess = named.or(others.first().filter(|column| headed.is_some() || holds_origins(body, **column)));
    let origins = choose_column(body, &origin_role, guess.copied(), None, inquiry)?;
    let lags = headed.unwrap_or_else(|| {
        let first = origins.map_or(others.first().copied().unwrap_or(0), |column| column + 1);
        (first..body.width).zip((0..).map(Development::Age)).collect()
    });
    let mut used: Vec<usize> = lags.iter().map(|(column, _)| *column).chain(origins).collect();
    used.extend(selection::narrow(body, origins.as_slice(), &used, inquiry)?);
    body.remark_unused(&used, inquiry);
    match origins {
        Some(column) => leave_out_strays(body, column, inquiry),
        None => inquiry.remark("There is no column of origins, so the rows were numbered from 1."),
    }
    body.leave_out(inquiry, "no amounts", |row| {
        lags.iter().all(|(column, _)| row.cell(*column).is_missing())
    });
    let labels = match origins {
        Some(column) => labels(body, column, inquiry)?,
        None => (1..=body.rows.len()).map(|number| number.to_string()).collect(),
    };
    let mut entries = Vec::new();
    for (&row, origin) in body.rows.iter().zip(labels) {
        let filled = lags.iter().filter(|(column, _)| !row.cell(*column).is_missing());
        entries.extend(filled.map(|&(column, development)| Entry {
            row,
            column,
            origin: origin.clone(),
            development,
        }));
    }
    Ok(entries)
}

/// The lags that the heading gives, if it is a heading of lags.
fn headed_lags(body: &Body) -> Result<Option<Vec<(usize, Development)>>, Fault> {
    let Some(heading) = body.heading else { return Ok(None) };
    let Some(mut lags) = lag_columns(heading) else {
        if heading.filled().filter(|cell| cell.is_numeric()).count() > 1 {
            return Err(format!("Row {}: the development periods must rise in even steps.", heading.number));
        }
        return Ok(None);
    };
    // R writes no heading over its row names.
    if lags[0].0 == 0 && body.width == heading.cells.len() + 1 && holds_origins(body, 0) {
        lags.iter_mut().for_each(|(column, _)| *column += 1);
    } else {
        body.check_lengths()?;
    }
    check_neighbours(body, heading, &lags)?;
    Ok(Some(lags))
}

/// A column that carries the staircase on is a lag with a spoiled heading, and not a premium or a total.
fn check_neighbours(body: &Body, heading: &Row, lags: &[(usize, Development)]) -> Result<(), Fault> {
    let height = |column: usize| body.cells(column).filter(|cell| cell.is_numeric()).count();
    let (first, last) = (lags[0].0, lags[lags.len() - 1].0);
    let before = first.checked_sub(1).filter(|column| *column > 0 && height(*column) > height(first));
    let after = Some(last + 1).filter(|column| (1..height(last)).contains(&height(*column)));
    let is_spoiled =
        |column: &usize| !heading.cell(*column).is_words() || !numbers_in(&body.title(*column)).is_empty();
    match before.filter(|column| !holds_origins(body, *column)).into_iter().chain(after).find(is_spoiled) {
        Some(column) => Err(body.must_be(heading, column, "a development period, written like the others")),
        None => Ok(()),
    }
}

/// Whether it holds names, or numbers that count up in some order.
fn holds_origins(body: &Body, column: usize) -> bool {
    let numbers: Option<Vec<u32>> = body.cells(column).map(|cell| cell.text().parse().ok()).collect();
    let Some(mut numbers) = numbers else { return body.cells(column).all(|cell| !cell.is_numeric()) };
    numbers.sort_unstable();
    numbers.windows(2).all(|pair| pair[1] - pair[0] == 1)
        || numbers.iter().all(|year| (FIRST_YEAR..2100).contains(year))
}

/// Rows such as "Factor" or "Selected" under the origins.
fn leave_out_strays(body: &mut Body, column: usize, inquiry: &mut Inquiry) {
    let is_dated = |row: &Row| !numbers_in(&row.cell(column).text()).is_empty();
    if let Some(last) = body.rows.iter().rfind(|row| is_dated(row)).map(|row| row.number)
        && is_dated(body.rows[0])
    {
        body.leave_out(inquiry, "not an origin", |row| row.number > last && row.cell(column).is_words());
    }
}

/// Each row's label, with dates written year first.
fn labels(body: &Body, column: usize, inquiry: &mut Inquiry) -> Result<Vec<String>, Fault> {
    let order = date_order(body, &[column], inquiry)?;
    let label = |row: &&Row| match row.cell(column) {
        cell if cell.is_missing() => Err(body.fault(row, column, "there is no value.")),
        cell if cell.is_numeric() => Ok(cell.text().trim_end_matches(".0").to_owned()),
        cell => Ok(read_date(&cell.text(), order).unwrap_or_else(|| Cell::text(cell).into_owned())),
    };
    body.rows.iter().map(label).collect()
}

fn long<'a>(body: &mut Body<'a>, inquiry: &mut Inquiry) -> Result<Vec<Entry<'a>>, Fault> {
    body.check_lengths()?;
    let mut used: Vec<usize> = assign(body, &long_roles(), inquiry)?.into_iter().flatten().collect();
    let (origins, lags, column) = (used[0], used[1], used[2]);
    used.extend(selection::narrow(body, &[origins, lags], &used, inquiry)?);
    body.remark_unused(&used, inquiry);
    body.leave_out(inquiry, "no amount", |row| row.cell(column).is_missing());
    let (origins, developments) = (labels(body, origins, inquiry)?, labels(body, lags, inquiry)?);
    let entry = |((&row, origin), development): ((&&'a Row, String), String)| {
        let development = periods::of_label(&development)
            .ok_or_else(|| body.must_be(row, lags, "a lag, a year or a date"))?;
        Ok(Entry { row, column, origin, development })
    };
    body.rows.iter().zip(origins).zip(developments).map(entry).collect()
}
