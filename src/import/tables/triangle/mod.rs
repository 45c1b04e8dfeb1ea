//! A claims triangle: wide or long, cumulative or incremental, with its rows in any order.

mod amounts;
mod layouts;
mod periods;

use indexmap::IndexMap;
use serde_json::{Value, json};

use self::layouts::Entry;
use super::range_of;
use crate::import::body::Body;
use crate::import::cells::Notation;
use crate::import::limits::too_many;
use crate::import::sheet::{Sheet, shorten};
use crate::import::{Fault, Inquiry};
use crate::scenario::check::MAX_LABEL;
use crate::scenario::field::{Field, Shape};
use crate::scenario::fill::json_number;

/// One origin's amounts from the first lag, up to its latest.
struct Origin {
    label: String,
    amounts: Vec<Option<f64>>,
}

pub fn read(sheet: &Sheet, item: &Field, inquiry: &mut Inquiry) -> Result<Vec<Value>, Fault> {
    let (body, mut entries) = layouts::entries(sheet, inquiry)?;
    let mut columns: Vec<usize> = entries.iter().map(|entry| entry.column).collect();
    columns.sort_unstable();
    columns.dedup();
    let notation = Notation::of(&body, &columns, inquiry)?;
    periods::count_from_origin(&body, &mut entries)?;
    let lags = periods::lags(&entries, most_lags(item), inquiry)?;

    let mut rows: IndexMap<&str, Vec<Option<(f64, usize)>>> = IndexMap::new();
    for (entry, lag) in entries.iter().zip(lags) {
        let amount = notation.within(&body, entry.row, entry.column, range_of(item, "amounts"), 0)?;
        let cells = rows.entry(&entry.origin).or_default();
        cells.resize(cells.len().max(lag + 1), None);
        check_new(&body, entry, cells[lag])?;
        cells[lag] = amount.map(|amount| (amount, entry.row.number));
    }
    let origin = |(label, cells): (&str, Vec<Option<(f64, usize)>>)| Origin {
        label: label.chars().take(MAX_LABEL).collect(),
        amounts: cells.into_iter().map(|cell| cell.map(|(amount, _)| amount)).collect(),
    };
    let mut origins: Vec<Origin> = rows.into_iter().map(origin).collect();
    periods::put_in_order(&mut origins);
    amounts::settle_future(&mut origins, inquiry)?;
    amounts::make_cumulative(&mut origins, sheet, &body, inquiry)?;
    Ok(origins.iter().map(row_of).collect())
}

fn check_new(body: &Body, entry: &Entry, earlier: Option<(f64, usize)>) -> Result<(), Fault> {
    let Some((_, row)) = earlier else { return Ok(()) };
    let what = format!("origin {} has an amount for this lag already, in row {row}.", shorten(&entry.origin));
    Err(body.fault(entry.row, entry.column, &what))
}

fn row_of(origin: &Origin) -> Value {
    let amounts: Vec<Value> =
        origin.amounts.iter().map(|amount| amount.map_or(Value::Null, json_number)).collect();
    json!({ "origin": origin.label, "amounts": amounts })
}

fn most_lags(item: &Field) -> usize {
    let most = |column: &Field| if let Shape::List { most, .. } = column.shape { Some(most) } else { None };
    item.columns().iter().find_map(most).unwrap_or(0)
}

fn too_many_lags(most: usize) -> Fault {
    too_many(most, "development periods")
}
