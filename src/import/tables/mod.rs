//! From sheets to the rows of an input, by what the input holds.

mod life_table;
mod list;
mod mortality;
mod triangle;

use serde_json::Value;

use super::body::guess_heading;
use super::limits::too_many;
use super::roles::Role;
use super::sheet::Sheet;
use super::{Choice, Fault, Inquiry, Target};
use crate::scenario::field::{Content, Field, Number, Shape};
use crate::scenario::limits::MAX_BYTES;

pub fn read(sheets: &[Sheet], target: &Target, inquiry: &mut Inquiry) -> Result<Vec<Value>, Fault> {
    let item = target.item();
    let rows = match (target.list.content, sheets) {
        (Some(Content::Mortality), _) => mortality::read(sheets, item, inquiry)?,
        (Some(Content::Triangle), [sheet]) => triangle::read(sheet, item, inquiry)?,
        (Some(Content::LifeTable), [sheet]) => life_table::read(sheet, item, inquiry)?,
        (_, [sheet]) => list::read(sheet, target, inquiry)?,
        _ => return Err("This table is read from one file at a time.".to_owned()),
    };
    check_count(rows.len(), target.list)?;
    check_size(&rows)?;
    Ok(rows)
}

fn check_count(rows: usize, list: &Field) -> Result<(), Fault> {
    match list.shape {
        Shape::List { most, .. } if rows > most => Err(too_many(most, "rows")),
        Shape::List { least, .. } if rows < least => {
            Err(format!("At least {least} rows are needed, and there are {rows}."))
        }
        _ => Ok(()),
    }
}

/// The rows must fit in a scenario, with room to spare for its other inputs.
fn check_size(rows: &[Value]) -> Result<(), Fault> {
    let bytes = serde_json::to_vec(rows).map_or(0, |json| json.len());
    if bytes > MAX_BYTES / 10 * 9 {
        return Err(format!(
            "The rows would take a scenario past its limit of {} MB.",
            MAX_BYTES / 1_000_000
        ));
    }
    Ok(())
}

/// The target whose columns the heading names best.
pub fn choose_target<'a>(
    mut targets: Vec<Target<'a>>,
    sheet: &Sheet,
    inquiry: &mut Inquiry,
) -> Result<Target<'a>, Fault> {
    if targets.len() == 1 {
        return Ok(targets.remove(0));
    }
    let merits: Vec<i32> = targets.iter().map(|target| merit(target, sheet)).collect();
    let best = merits.iter().position(|merit| merits.iter().all(|other| other <= merit)).unwrap_or(0);
    let options = targets.iter().map(|target| (target.name.to_owned(), target.title.to_owned())).collect();
    let chosen = inquiry.choose(Choice::among("table", "Read as", options, best))?;
    Ok(targets.swap_remove(chosen))
}

/// The columns that the heading names, less those that are needed and not named.
fn merit(target: &Target, sheet: &Sheet) -> i32 {
    let roles = roles_of(target.item());
    let heading = guess_heading(sheet, &roles).map_or(&[][..], |index| &sheet.rows[index].cells);
    let merit = |role: &Role| match heading.iter().any(|cell| role.likeness(&cell.text()) > 0) {
        true => 1,
        false => -i32::from(role.is_required),
    };
    roles.iter().map(merit).sum()
}

fn roles_of(item: &Field) -> Vec<Role> {
    item.columns().iter().map(Role::of).collect()
}

/// The range of a column that the input's [`Content`] promises, or of the numbers in its list.
fn range_of<'a>(item: &'a Field, name: &str) -> &'a Number {
    let column = item.columns().iter().find(|column| column.name == name);
    let shape = column.map(|column| match &column.shape {
        Shape::List { item, .. } => &item.shape,
        shape => shape,
    });
    match shape {
        Some(Shape::Number(number)) => number,
        _ => panic!("the input's content promises the numbers {name}"),
    }
}
