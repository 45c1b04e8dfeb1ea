//! A life table, given as rates or as survivors, or as the Society of Actuaries exports it.

use serde_json::{Value, json};

use super::list::settle_blanks;
use super::{range_of, roles_of};
use crate::import::body::{Body, guess_heading};
use crate::import::cells::Notation;
use crate::import::roles::assign;
use crate::import::sheet::{Cell, Row, Sheet, words_of};
use crate::import::{Choice, Fault, Inquiry, selection};
use crate::scenario::field::{Field, Number};
use crate::scenario::fill::json_number;

const SURVIVORS: [&str; 4] = ["lx", "l", "survivors", "lives"];
/// A table that stops before this age is more likely a part of one.
const LEAST_CLOSING_AGE: u32 = 95;

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Rate,
    PerCent,
    PerMille,
    Survival,
    Survivors,
}

const MEASURES: [(Measure, (&str, &str)); 5] = [
    (Measure::Rate, ("qx", "Rates of death, qx")),
    (Measure::PerCent, ("per-cent", "Rates in per cent")),
    (Measure::PerMille, ("per-mille", "Rates per 1,000")),
    (Measure::Survival, ("px", "Rates of survival, px")),
    (Measure::Survivors, ("lx", "Survivors, lx")),
];

struct Entry<'a> {
    row: &'a Row,
    age: u32,
    value: f64,
    improvement: f64,
}

pub fn read(sheet: &Sheet, item: &Field, inquiry: &mut Inquiry) -> Result<Vec<Value>, Fault> {
    let exported = from_society_export(sheet, inquiry)?;
    let sheet = exported.as_ref().unwrap_or(sheet);
    let mut roles = roles_of(item);
    let rate = roles.remove(1).also_known_as(&SURVIVORS).also_known_as(&["px", "1000qx"]);
    roles.insert(1, rate);
    let mut body = Body::find(sheet, guess_heading(sheet, &roles), inquiry)?;
    body.check_lengths()?;
    let columns = assign(&body, &roles, inquiry)?;
    let mut used: Vec<usize> = columns.iter().flatten().copied().collect();
    let (ages, values) = (used[0], used[1]);
    let notation = Notation::of(&body, &used[1..], inquiry)?;
    used.extend(selection::narrow(&mut body, &[ages], &used, inquiry)?);
    body.remark_unused(&used, inquiry);
    settle_blanks(&mut body, &[ages, values], inquiry)?;

    let any_amount = Number { maximum: 1e15, ..range_of(item, "qx").clone() };
    let mut entries = Vec::new();
    for &row in &body.rows {
        let age = read_age(&body, row, ages, range_of(item, "age"))?;
        let value = notation.within(&body, row, values, &any_amount, 0)?.unwrap_or_default();
        let improvement =
            columns[2].map(|column| notation.within(&body, row, column, range_of(item, "improvement"), 0));
        entries.push(Entry {
            row,
            age,
            value,
            improvement: improvement.transpose()?.flatten().unwrap_or(0.0),
        });
    }
    entries.sort_by_key(|entry| entry.age);
    check_ages(&body, &entries, ages)?;
    let measure = choose_measure(&body.title(values), &entries, values, inquiry)?;
    let mut rates = rates_of(&body, &entries, values, measure, notation)?;
    close(&mut rates, entries[0].age, range_of(item, "age"), inquiry)?;
    let row = |(index, rate): (usize, &f64)| {
        let improvement = json_number(entries.get(index).map_or(0.0, |entry| entry.improvement));
        json!({ "age": entries[0].age + index as u32, "qx": json_number(*rate), "improvement": improvement })
    };
    Ok(rates.iter().enumerate().map(row).collect())
}

/// The open group `110+` is read as its first age.
pub fn read_age(body: &Body, row: &Row, column: usize, range: &Number) -> Result<u32, Fault> {
    let age = row.cell(column).text().trim_end_matches(['+', ' ']).replace(',', ".").parse().ok();
    let age = age
        .filter(|age| range.allows(*age))
        .ok_or_else(|| body.must_be(row, column, &range.range_on_page()))?;
    Ok(age as u32)
}

fn check_ages(body: &Body, entries: &[Entry], column: usize) -> Result<(), Fault> {
    let Some([before, entry]) = entries.windows(2).find(|pair| pair[1].age != pair[0].age + 1) else {
        return Ok(());
    };
    let what = match entry.age == before.age {
        true => format!("age {} is in row {} too.", entry.age, before.row.number),
        false => format!("age {} follows {}, and every age between is needed.", entry.age, before.age),
    };
    Err(body.fault(entry.row, column, &what))
}

fn choose_measure(
    heading: &str,
    entries: &[Entry],
    column: usize,
    inquiry: &mut Inquiry,
) -> Result<Measure, Fault> {
    let words = words_of(heading);
    let says = |names: &[&str]| {
        names.iter().any(|name| words.replace(' ', "") == *name || words.split(' ').any(|word| word == *name))
    };
    let only_falls = entries.len() > 1 && entries.windows(2).all(|pair| pair[1].value <= pair[0].value);
    let is_large = 2 * entries.iter().filter(|entry| entry.value > 1.0).count() > entries.len();
    // A workbook keeps 5% as 0.05, whatever its heading says.
    let is_text = entries.iter().all(|entry| matches!(entry.row.cell(column), Cell::Text(_)));
    let (guess, is_sure) = match () {
        () if says(&SURVIVORS) => (Measure::Survivors, true),
        () if says(&["px"]) => (Measure::Survival, true),
        () if heading.contains('%') || says(&["percent", "cent", "pct"]) => {
            (Measure::PerCent, is_text || entries.iter().any(|entry| entry.value > 1.0))
        }
        () if heading.contains('‰') || says(&["1000", "1000qx", "000", "mille"]) => {
            (Measure::PerMille, true)
        }
        () if says(&["qx", "q"]) && !is_large => (Measure::Rate, true),
        () if only_falls && entries[0].value >= 1.0 && !says(&["ex"]) => (Measure::Survivors, true),
        () if is_large => (Measure::PerMille, false),
        () => (Measure::Rate, !only_falls && !says(&["mx", "mu", "mux"])),
    };
    let guess = MEASURES.iter().position(|(measure, _)| *measure == guess).unwrap_or(0);
    let choice = Choice::new("measure", "The values are", &MEASURES.map(|(_, option)| option), guess);
    let question = (!is_sure).then(|| "The values are not plainly qx or lx. What are they?".to_owned());
    Ok(MEASURES[inquiry.choose(choice.open(question))?].0)
}

fn rates_of(
    body: &Body,
    entries: &[Entry],
    column: usize,
    measure: Measure,
    notation: Notation,
) -> Result<Vec<f64>, Fault> {
    let mut rates = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let next = entries.get(index + 1);
        let rate = match (measure, next) {
            (Measure::Rate, _) => entry.value,
            (Measure::PerCent, _) => notation.read(entry.row.cell(column), -2).unwrap_or_default(),
            (Measure::PerMille, _) => notation.read(entry.row.cell(column), -3).unwrap_or_default(),
            (Measure::Survival, _) => 1.0 - entry.value,
            (Measure::Survivors, Some(next)) if next.value > entry.value => {
                return Err(body.must_be(next.row, column, "no more than the survivors of the age before"));
            }
            (Measure::Survivors, Some(_)) if entry.value == 0.0 => continue,
            (Measure::Survivors, Some(next)) => (entry.value - next.value) / entry.value,
            (Measure::Survivors, None) => continue,
        };
        if !(0.0..=1.0).contains(&rate) {
            return Err(body.must_be(entry.row, column, "a probability"));
        }
        rates.push(rate);
    }
    if rates.is_empty() { Err("Survivors are needed at two ages or more.".to_owned()) } else { Ok(rates) }
}

/// A table must end with a rate of 1.
fn close(rates: &mut Vec<f64>, first_age: u32, ages: &Number, inquiry: &mut Inquiry) -> Result<(), Fault> {
    if rates.last() == Some(&1.0) {
        return Ok(());
    }
    let age = first_age + rates.len() as u32;
    let question = format!("The table stops with lives left at age {age}. Do they all die within that year?");
    let options = [("yes", "With a rate of 1"), ("no", "Not at all")];
    let choice = Choice::new("close", "Close the table", &options, 0)
        .open((age < LEAST_CLOSING_AGE).then_some(question));
    if inquiry.choose(choice)? == 1 || !ages.allows(f64::from(age)) {
        return Err(format!("The table must close with a rate of 1, and has lives left at age {age}."));
    }
    inquiry.remark(format!("The table was closed with a rate of 1 at age {age}."));
    rates.push(1.0);
    Ok(())
}

/// The export has lines of description, and then one or more tables that each start with `Row\Column`.
/// A select table has a column for each duration, and its ultimate table has one.
fn from_society_export(sheet: &Sheet, inquiry: &mut Inquiry) -> Result<Option<Sheet>, Fault> {
    let says = |row: &Row, words: &str| words_of(&row.cell(0).text()) == words;
    let starts: Vec<usize> =
        (0..sheet.rows.len()).filter(|index| says(&sheet.rows[*index], "row column")).collect();
    if starts.is_empty() {
        return Ok(None);
    }
    if let Some(row) = sheet.rows.iter().find(|row| says(row, "scaling factor") && row.cell(1).text() != "0")
    {
        return Err(format!(
            "Row {}: the rates have a scaling factor, and only unscaled ones are read.",
            row.number
        ));
    }
    let by_age: Vec<usize> =
        starts.iter().copied().filter(|start| sheet.rows[*start].cells.len() == 2).collect();
    let option = |start: &usize| {
        (sheet.rows[*start].number.to_string(), format!("From row {}", sheet.rows[*start].number))
    };
    let start = match by_age[..] {
        [] => {
            return Err("The file has only tables by age and duration or year. One by age alone is needed."
                .to_owned());
        }
        [start] => start,
        _ => {
            let choice = Choice::among("heading", "Table", by_age.iter().map(option).collect(), 0);
            by_age[inquiry
                .choose(choice.open(Some("The file has several tables. Which is meant?".to_owned())))?]
        }
    };
    let mut table = Sheet::separated_by(sheet.separator);
    table.push(sheet.rows[start].number, vec![Cell::of_text("Age"), Cell::of_text("qx")])?;
    for row in
        sheet.rows[start + 1..].iter().take_while(|row| !words_of(&row.cell(0).text()).starts_with("table"))
    {
        table.push(row.number, row.cells.clone())?;
    }
    let others = if starts.len() > by_age.len() { ", and not its select rates" } else { "" };
    inquiry.remark(format!(
        "This Society of Actuaries export was read from row {}{others}.",
        sheet.rows[start].number
    ));
    Ok(Some(table))
}
