//! A scenario beside the pinned ones: the inputs that differ, and the figures with their differences.

use indexmap::IndexMap;
use serde_json::Value;

use crate::report::{Accuracy, Cell, Estimate, Figure, Quantity, Report, Table, Unit, format};
use crate::scenario::extras::letter;
use crate::scenario::field::Field;
use crate::scenario::listing::Listed;

const PRESENT: &str = "This scenario";

/// A pinned scenario's place among the pins, and its report.
pub type Compared<'a> = (usize, &'a Report);

pub fn changed_inputs(form: &Field, present: &Value, pinned: &[&Value]) -> Table {
    let lists: Vec<Vec<Listed>> = [present].iter().chain(pinned).map(|inputs| form.list(inputs)).collect();
    // Two families may give one name different meanings, so the label is part of the key.
    let mut rows: IndexMap<(&str, &str), Vec<Option<&Listed>>> = IndexMap::new();
    for (column, list) in lists.iter().enumerate() {
        for input in list {
            rows.entry((&input.path, &input.label)).or_insert_with(|| vec![None; lists.len()])[column] =
                Some(input);
        }
    }
    let headings = ["Input".to_owned(), PRESENT.to_owned()].into_iter().chain((0..pinned.len()).map(letter));
    let mut table = Table::new("Inputs that differ", headings.map(|heading| (heading, Unit::Number)));
    for ((_, label), row) in rows {
        let texts: Vec<String> = row.iter().map(|input| text_beside(*input, row[0])).collect();
        let is_added_cell =
            row.iter().any(Option::is_none) && row.iter().flatten().any(|input| input.is_cell);
        if texts.iter().any(|text| *text != texts[0]) && !is_added_cell {
            table.row([label.into()].into_iter().chain(texts.into_iter().map(Cell::from)));
        }
    }
    table.name = "changed_inputs".to_owned();
    table
}

/// Two tables of one length may still differ, and two numbers beyond the digits that are shown.
fn text_beside(input: Option<&Listed>, present: Option<&Listed>) -> String {
    let Some(input) = input else { return "–".to_owned() };
    let is_alike = |present: &Listed| present.text() == input.text() && present.value != input.value;
    match present.is_some_and(is_alike) {
        true if input.field.is_table() => format!("{}, not the same", input.text()),
        true if input.value.is_number() => input.value.to_string(),
        _ => input.text(),
    }
}

pub fn compared_figures(present: &Report, pinned: &[Compared]) -> Table {
    let of_pins = pinned.iter().flat_map(|(pin, _)| [letter(*pin), format!("This less {}", letter(*pin))]);
    let headings = ["Figure".to_owned(), PRESENT.to_owned()].into_iter().chain(of_pins);
    let mut table = Table::new("Figures compared", headings.map(|heading| (heading, Unit::Number)));
    let reports = || [present].into_iter().chain(pinned.iter().map(|(_, report)| *report));
    let mut labels: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for (name, figure) in reports().flat_map(|report| &report.figures) {
        labels.entry(name).or_default().push(&figure.label);
    }
    for (name, mut labels) in labels {
        let quantities: Vec<_> = reports().map(|report| Some(&report.figures.get(name)?.quantity)).collect();
        let cell = |quantity: Option<Quantity>| quantity.map_or(Cell::Empty, Cell::from);
        let of_pin = |other: &Option<&Quantity>| {
            [
                cell(other.cloned()),
                cell(quantities[0].zip(*other).and_then(|(own, other)| difference(own, other))),
            ]
        };
        // A label such as "Capital for 1%" may differ from one scenario to the next.
        if labels.iter().all(|label| *label == labels[0]) {
            labels.truncate(1);
        }
        let own = [labels.join(" / ").into(), cell(quantities[0].cloned())];
        table.row(own.into_iter().chain(quantities[1..].iter().flat_map(of_pin)));
    }
    table.name = "compared_figures".to_owned();
    table
}

/// A line for each pin, such as "A: 7.65% (now +1.2 pts)".
pub fn versus(name: &str, own: &Figure, pinned: &[Compared]) -> Vec<String> {
    let line = |(pin, report): &Compared| {
        let other = report.figures.get(name)?;
        let change =
            difference(&own.quantity, &other.quantity).map(|change| format!(" ({})", signed(&change)));
        let label = if other.label == own.label { String::new() } else { format!(", {}", other.label) };
        Some(format!(
            "{}{label}: {}{}",
            letter(*pin),
            format::quantity(&other.quantity),
            change.unwrap_or_default()
        ))
    };
    pinned.iter().filter_map(line).collect()
}

fn signed(change: &Quantity) -> String {
    let (value, text) = (change.value.number().unwrap_or(0.0), format::quantity(change));
    // A difference of two percentages is in points.
    let text = text.replace('%', " pts");
    match value {
        0.0 => "same".to_owned(),
        _ if value.abs() <= change.accuracy.error() => "same within error".to_owned(),
        _ if value > 0.0 => format!("now +{text}"),
        _ => format!("now {text}"),
    }
}

/// `own` less `other`, if both are finite and in one unit. Their errors add, whatever their correlation.
fn difference(own: &Quantity, other: &Quantity) -> Option<Quantity> {
    let finite = |quantity: &Quantity| quantity.answer().ok().filter(|found| found.value.is_finite());
    let (first, second) = (finite(own)?, finite(other).filter(|_| own.unit == other.unit)?);
    let (value, error) = (first.value - second.value, first.error() + second.error());
    let sampling = |estimate: Estimate| match estimate.accuracy {
        Accuracy::Sampling { standard_error, .. } => standard_error,
        _ => 0.0,
    };
    // A formula has about ten digits, and subtraction may cancel most of them.
    let rounding = 1e-10 * first.value.abs();
    let estimate = match sampling(first) + sampling(second) {
        _ if first == second => Estimate::exact(0.0),
        0.0 if error == 0.0 && value.abs() > 1e6 * rounding => Estimate { value, ..first },
        0.0 => Estimate::numerical(value, error + rounding),
        standard_error => Estimate::simulated(value, standard_error, (value - error, value + error)),
    };
    Some(if own.unit == Unit::CalendarYear { Unit::Years } else { own.unit }.of(estimate))
}
