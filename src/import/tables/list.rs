//! Any list of flat rows: losses, points of a curve, policies.

use serde_json::{Map, Value};

use super::{check_count, roles_of};
use crate::import::body::{Body, guess_heading};
use crate::import::cells::{Notation, date_order, read_date};
use crate::import::roles::assign;
use crate::import::sheet::{Cell, Row, Sheet, words_of};
use crate::import::spelled_date::Order;
use crate::import::{Choice, Fault, Inquiry, Target, selection};
use crate::math::grid::significant;
use crate::scenario::check::MAX_LABEL;
use crate::scenario::field::{Content, Field, Number, Shape};
use crate::scenario::fill::json_number;

/// Each is a suffix of a term, and how many make a year.
const TERM_UNITS: [(&str, f64); 10] = [
    ("years", 1.0),
    ("year", 1.0),
    ("yrs", 1.0),
    ("yr", 1.0),
    ("y", 1.0),
    ("months", 12.0),
    ("month", 12.0),
    ("mo", 12.0),
    ("m", 12.0),
    ("w", 52.0),
];

pub fn read(sheet: &Sheet, target: &Target, inquiry: &mut Inquiry) -> Result<Vec<Value>, Fault> {
    let (fields, roles) = (target.item().columns(), roles_of(target.item()));
    let upright = stood_up(sheet, target, inquiry)?;
    let sheet = upright.as_ref().unwrap_or(sheet);
    let mut body = Body::find(sheet, guess_heading(sheet, &roles), inquiry)?;
    body.check_lengths()?;
    let columns = assign(&body, &roles, inquiry)?;
    let placed: Vec<(&Field, usize)> =
        fields.iter().zip(&columns).filter_map(|(field, column)| Some((field, (*column)?))).collect();
    let mut used: Vec<usize> = placed.iter().map(|(_, column)| *column).collect();
    let term = placed.iter().find(|(field, _)| field.content == Some(Content::Term));
    used.extend(selection::narrow(&mut body, term.map(|(_, column)| *column).as_slice(), &used, inquiry)?);
    body.remark_unused(&used, inquiry);
    let required = placed.iter().filter(|(field, _)| field.default.is_none());
    settle_blanks(&mut body, &required.map(|(_, column)| *column).collect::<Vec<_>>(), inquiry)?;
    check_count(body.rows.len(), target.list)?;
    placed.iter().for_each(|(field, column)| remark_default(&body, field, *column, inquiry));

    let reader = Reader::new(&body, &placed, inquiry)?;
    let mut rows =
        body.rows.iter().map(|row| reader.row(row, fields, &columns)).collect::<Result<Vec<_>, _>>()?;
    if let Some((field, _)) = term {
        let years = |row: &Value| row[&field.name].as_f64().unwrap_or_default();
        rows.sort_by(|one, other| years(one).total_cmp(&years(other)));
    }
    Ok(rows)
}

/// Says so if blanks in a column will be read as a number.
fn remark_default(body: &Body, field: &Field, column: usize, inquiry: &mut Inquiry) {
    let (Shape::Number(range), Some(default)) =
        (&field.shape, field.default.as_ref().and_then(Value::as_f64))
    else {
        return;
    };
    if let Some(row) = body.rows.iter().find(|row| row.cell(column).is_missing()) {
        let default = crate::report::format::brief(default, range.unit);
        inquiry.remark(body.fault(
            row,
            column,
            &format!("there is no value. Blanks there were read as {default}."),
        ));
    }
}

/// A lone row of numbers as a column, for a list of single values.
fn stood_up(sheet: &Sheet, target: &Target, inquiry: &mut Inquiry) -> Result<Option<Sheet>, Fault> {
    let [row] = &sheet.rows[..] else { return Ok(None) };
    if target.item().columns().len() > 1 || row.cells.len() < 3 || !row.filled().all(Cell::is_numeric) {
        return Ok(None);
    }
    inquiry.remark("The one row of numbers was read as a column.");
    let mut column = Sheet::separated_by(sheet.separator);
    row.cells.iter().zip(1..).try_for_each(|(cell, number)| column.push(number, vec![cell.clone()]))?;
    Ok(Some(column))
}

/// A row without a value that it needs is a fault, unless the user has such rows left out.
pub fn settle_blanks(body: &mut Body, required: &[usize], inquiry: &mut Inquiry) -> Result<(), Fault> {
    let blank_in = |row: &Row| required.iter().copied().find(|column| row.cell(*column).is_missing());
    let Some((row, column)) = body.rows.iter().find_map(|row| Some((*row, blank_in(row)?))) else {
        return Ok(());
    };
    let question = body.fault(row, column, "there is no value. Should such rows be left out?");
    let options = [("refuse", "Are a fault"), ("skip", "Are left out")];
    if inquiry.choose(Choice::new("blanks", "Rows with a blank", &options, 0).open(Some(question)))? == 0 {
        return Err(body.fault(row, column, "there is no value."));
    }
    body.leave_out(inquiry, "a value is missing", |row| blank_in(row).is_some());
    if body.rows.is_empty() { Err("No row has all its values.".to_owned()) } else { Ok(()) }
}

struct Reader<'a> {
    body: &'a Body<'a>,
    notation: Notation,
    rate_shift: i32,
    order: Order,
}

impl<'a> Reader<'a> {
    fn new(body: &'a Body, placed: &[(&Field, usize)], inquiry: &mut Inquiry) -> Result<Self, Fault> {
        let (mut numbers, mut rates, mut dates) = (Vec::new(), Vec::new(), Vec::new());
        for &(field, column) in placed {
            match &field.shape {
                Shape::Number(range) => {
                    numbers.push(column);
                    rates.extend(range.unit.is_per_cent().then_some((column, range)));
                }
                _ => dates.extend((field.content == Some(Content::Date)).then_some(column)),
            }
        }
        let notation = Notation::of(body, &numbers, inquiry)?;
        let rate_shift = notation.rate_shift(body, &rates, inquiry)?;
        Ok(Self { body, notation, rate_shift, order: date_order(body, &dates, inquiry)? })
    }

    fn row(&self, row: &Row, fields: &[Field], columns: &[Option<usize>]) -> Result<Value, Fault> {
        let value = |field: &Field, column: Option<usize>| match column {
            Some(column) if !row.cell(column).is_missing() => self.value(row, column, field),
            _ => Ok(field.default.clone().unwrap_or_default()),
        };
        if let ([field], [column]) = (fields, columns)
            && field.name.is_empty()
        {
            return value(field, *column);
        }
        let member =
            |(field, column): (&Field, &Option<usize>)| Ok((field.name.clone(), value(field, *column)?));
        fields.iter().zip(columns).map(member).collect::<Result<Map<_, _>, _>>().map(Value::Object)
    }

    fn value(&self, row: &Row, column: usize, field: &Field) -> Result<Value, Fault> {
        let must_be = |allowed: &str| self.body.must_be(row, column, allowed);
        let cell = row.cell(column);
        match (&field.shape, field.content) {
            (Shape::Number(range), Some(Content::Term)) => {
                self.term(row, column, range).map(json_number).ok_or_else(|| must_be(&range.range_on_page()))
            }
            (Shape::Number(range), Some(Content::PerThousand)) => {
                let readings =
                    self.notation.read(cell, 0).map(|value| [value, significant(1000.0 * value, 15)]);
                let value = readings.into_iter().flatten().find(|value| range.allows(*value));
                value.map(json_number).ok_or_else(|| {
                    must_be(&format!("{} per 1,000, or have a per cent sign", range.range_on_page()))
                })
            }
            (Shape::Number(range), _) => {
                let shift = if range.unit.is_per_cent() { self.rate_shift } else { 0 };
                Ok(self
                    .notation
                    .within(self.body, row, column, range, shift)?
                    .map_or(Value::Null, json_number))
            }
            (_, Some(Content::Date)) => read_date(&cell.text(), self.order)
                .map(Value::from)
                .ok_or_else(|| must_be("a date, written like the others")),
            (Shape::Choice(options), _) => {
                let words = words_of(&cell.text());
                let named = options
                    .iter()
                    .find(|option| [&option.name, &option.title].map(|name| words_of(name)).contains(&words));
                let names: Vec<&str> = options.iter().map(|option| option.name.as_str()).collect();
                named
                    .map(|option| option.name.clone().into())
                    .ok_or_else(|| must_be(&format!("one of {}", names.join(", "))))
            }
            _ if cell.is_failed_formula() => Err(must_be("a name, and not a failed formula")),
            _ if cell.text().chars().count() > MAX_LABEL => {
                Err(must_be(&format!("at most {MAX_LABEL} characters")))
            }
            _ => Ok(cell.text().into()),
        }
    }

    /// In years, from `10`, `10Y` or `6 Mo`, or from a column that is headed in months.
    fn term(&self, row: &Row, column: usize, range: &Number) -> Option<f64> {
        let cell = row.cell(column);
        let text = cell.text().to_lowercase();
        let suffixed = TERM_UNITS.iter().find_map(|(unit, a_year)| Some((text.strip_suffix(unit)?, *a_year)));
        let years = match suffixed {
            Some((number, a_year)) => self.notation.read(&Cell::of_text(number), 0)? / a_year,
            None if self.body.title(column).to_lowercase().contains("month") => {
                self.notation.read(cell, 0)? / 12.0
            }
            None => self.notation.read(cell, 0)?,
        };
        range.allows(years).then_some(years)
    }
}
