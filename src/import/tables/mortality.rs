//! Deaths and exposures by year and age: one table, or the two files of the Human Mortality Database.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::life_table::read_age;
use super::list::settle_blanks;
use super::{range_of, roles_of};
use crate::import::body::{Body, guess_heading};
use crate::import::cells::Notation;
use crate::import::roles::{Role, assign};
use crate::import::sheet::{Cell, Sheet, words_of};
use crate::import::{Choice, Fault, Inquiry, in_file, selection};
use crate::scenario::field::Field;
use crate::scenario::fill::json_number;

const MEASURES: [&str; 2] = ["deaths", "exposure"];
const SEXES: [(&str, &str); 3] = [("female", "Female"), ("male", "Male"), ("total", "Both sexes")];

/// The deaths and the exposure at each year and age, each with the number of its row.
type Cells = BTreeMap<(u32, u32), Measures>;
type Measures = [Option<(f64, usize)>; 2];

/// The columns of the year and the age, and of any of the measures.
struct Layout {
    keys: [usize; 2],
    measures: [Option<usize>; 2],
}

pub fn read(sheets: &[Sheet], item: &Field, inquiry: &mut Inquiry) -> Result<Vec<Value>, Fault> {
    let mut cells = Cells::new();
    for sheet in sheets {
        add_sheet(&mut cells, sheet, item, sheets.len() > 1, inquiry)
            .map_err(|fault| in_file(fault, &sheet.file, sheets.len()))?;
    }
    for (measure, name) in ["deaths", "exposures"].iter().enumerate() {
        if cells.values().all(|cell| cell[measure].is_none()) {
            inquiry.wants_more = true;
            return Err(format!("The {name} are missing. Add the file that has them."));
        }
    }
    let row = |(&(year, age), &[deaths, exposure]): (&(u32, u32), &Measures)| {
        Some(
            json!({ "year": year, "age": age, "deaths": json_number(deaths?.0), "exposure": json_number(exposure?.0) }),
        )
    };
    let rows: Vec<Value> = cells.iter().filter_map(row).collect();
    if let Some(((year, age), _)) = cells.iter().find(|(_, cell)| cell.contains(&None)) {
        let count = cells.len() - rows.len();
        inquiry.remark(format!(
            "{count} of the cells lack deaths or exposure and were left out, first age {age} in {year}."
        ));
    }
    Ok(rows)
}

fn add_sheet(
    cells: &mut Cells,
    sheet: &Sheet,
    item: &Field,
    is_one_of_several: bool,
    inquiry: &mut Inquiry,
) -> Result<(), Fault> {
    let mut roles = roles_of(item);
    let mut body = Body::find(sheet, guess_heading(sheet, &roles), inquiry)?;
    body.check_lengths()?;
    let layout = match by_sex(&body, sheet, &roles, inquiry)? {
        Some(layout) => layout,
        None => {
            roles[2..].iter_mut().for_each(|role| role.is_required = !is_one_of_several);
            by_roles(&mut body, &roles, inquiry)?
        }
    };
    let [years, ages] = layout.keys;
    let notation = Notation::of(&body, &layout.measures.into_iter().flatten().collect::<Vec<_>>(), inquiry)?;
    if let Some(open) = body.cells(ages).find(|cell| cell.text().ends_with('+')) {
        inquiry.remark(format!("The open age group {} was read as a single age.", open.text()));
    }
    for row in &body.rows {
        let year = notation.within(&body, row, years, range_of(item, "year"), 0)?;
        let year = year.ok_or_else(|| body.fault(row, years, "there is no value."))? as u32;
        let age = read_age(&body, row, ages, range_of(item, "age"))?;
        let cell = cells.entry((year, age)).or_default();
        for (measure, column) in layout.measures.iter().enumerate() {
            let Some(column) = *column else { continue };
            if let Some((_, earlier)) = cell[measure] {
                return Err(body.fault(
                    row,
                    column,
                    &format!("age {age} in {year} was given already, in row {earlier}."),
                ));
            }
            let value = notation.within(&body, row, column, range_of(item, MEASURES[measure]), 0)?;
            cell[measure] = value.map(|value| (value, row.number));
        }
    }
    Ok(())
}

fn by_roles(body: &mut Body, roles: &[Role], inquiry: &mut Inquiry) -> Result<Layout, Fault> {
    let columns = assign(body, roles, inquiry)?;
    let mut used: Vec<usize> = columns.iter().flatten().copied().collect();
    let (keys, required) = ([used[0], used[1]], used.clone());
    used.extend(selection::narrow(body, &keys, &used, inquiry)?);
    body.remark_unused(&used, inquiry);
    settle_blanks(body, &required, inquiry)?;
    Ok(Layout { keys, measures: [columns[2], columns[3]] })
}

/// The database's files have a column for each sex, and say in their title what those hold.
fn by_sex(
    body: &Body,
    sheet: &Sheet,
    roles: &[Role],
    inquiry: &mut Inquiry,
) -> Result<Option<Layout>, Fault> {
    let column = |is_it: &dyn Fn(&str) -> bool| (0..body.width).find(|column| is_it(&body.title(*column)));
    let sexes = SEXES.map(|(sex, _)| column(&|title| words_of(title) == sex));
    let keys = [0, 1].map(|role| column(&|title| roles[role].is_named_by(title)));
    let ([Some(female), Some(male), Some(total)], [Some(years), Some(ages)]) = (sexes, keys) else {
        return Ok(None);
    };
    let above =
        sheet.rows.iter().take_while(|row| body.heading.is_some_and(|heading| row.number < heading.number));
    let title: Vec<_> = above.flat_map(|row| row.filled().map(Cell::text)).collect();
    let measure = measure_in(&title.join(" ")).or_else(|| measure_in(&sheet.file)).flatten();
    let measure = measure
        .ok_or("This file must be Deaths_1x1.txt or Exposures_1x1.txt, by period and with its title.")?;
    let question = Some("The file has both sexes. Which is meant?".to_owned());
    let sex = inquiry.choose(Choice::new("only.sex", "Sex", &SEXES, 2).open(question))?;
    let mut measures = [None; 2];
    measures[measure] = Some([female, male, total][sex]);
    Ok(Some(Layout { keys: [years, ages], measures }))
}

/// `None` if the title does not say, and `Some(None)` for the database's other files.
fn measure_in(title: &str) -> Option<Option<usize>> {
    let title = words_of(title);
    if title.split(' ').any(|word| ["rates", "mx", "cohort", "lexis", "size", "expectancy"].contains(&word)) {
        return Some(None);
    }
    ["death", "exposure"].iter().position(|word| title.contains(word)).map(Some)
}
