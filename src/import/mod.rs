//! What people type, paste and save, read into values.
//!
//! A file becomes a [`sheet`] of cells. Its [`body`] is the table without titles and totals, whose
//! columns get [`roles`], and whose [`cells`] become numbers and dates. Every guess on the way is a
//! [`Choice`] that the user can correct.

mod body;
mod cells;
mod date;
mod delimited;
mod grid;
mod inquiry;
mod limits;
mod number;
pub mod protocol;
mod roles;
mod selection;
mod sheet;
mod spelled_date;
mod tables;
mod target;
mod text;
mod workbook;

use serde_json::Value;

pub(crate) use self::date::Date;
pub use self::date::calendar_year;
pub use self::grid::grid_of;
pub use self::inquiry::{Choice, Corrections, Doubt, choice_name};
use self::inquiry::{Fault, Inquiry};
pub use self::limits::{MOST_FILE_BYTES, file_too_large};
pub use self::number::{Reading, read_number, write_number};
use self::sheet::Sheet;
pub use self::sheet::column_letter;
pub use self::target::{Target, targets};
pub use self::text::decode_text;
use crate::scenario::field::Field;

/// A file, or pasted text.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// How some files were read. A doubt among the choices may be the cause of a fault.
pub struct Import<'a> {
    pub choices: Vec<Choice>,
    /// What was left out or changed.
    pub remarks: Vec<String>,
    /// Whether the files hold only a part, such as deaths without exposures.
    pub wants_more: bool,
    pub outcome: Result<(Target<'a>, Vec<Value>), String>,
}

/// Reads the rows of a table that is the `input`, or lies inside it. `current` is its value now.
pub fn import<'a>(
    sources: &[Source],
    input: &'a Field,
    current: &Value,
    corrections: &Corrections,
) -> Import<'a> {
    let mut inquiry = Inquiry::new(corrections);
    let outcome = read(sources, targets(input, current), &mut inquiry);
    Import { choices: inquiry.choices, remarks: inquiry.remarks, wants_more: inquiry.wants_more, outcome }
}

fn read<'a>(
    sources: &[Source],
    targets: Vec<Target<'a>>,
    inquiry: &mut Inquiry,
) -> Result<(Target<'a>, Vec<Value>), Fault> {
    if targets.is_empty() || sources.is_empty() {
        return Err("There is no table here to import.".to_owned());
    }
    let takes_one_column = targets.iter().any(Target::takes_one_column);
    let mut sheets = Vec::new();
    for source in sources {
        let sheet = open(*source, takes_one_column, inquiry);
        sheets.push(sheet.map_err(|fault| in_file(fault, source.name, sources.len()))?);
    }
    let target = tables::choose_target(targets, &sheets[0], inquiry)?;
    let rows = tables::read(&sheets, &target, inquiry)?;
    Ok((target, rows))
}

fn open(source: Source, takes_one_column: bool, inquiry: &mut Inquiry) -> Result<Sheet, Fault> {
    if source.bytes.len() > MOST_FILE_BYTES {
        return Err(file_too_large());
    }
    let mut sheet = if workbook::is_workbook(source.bytes) {
        workbook::read(source.bytes, inquiry)?
    } else {
        delimited::read(&text::decode(source.bytes, inquiry)?, takes_one_column, inquiry)?
    };
    if sheet.rows.is_empty() {
        return Err("There is nothing in it.".to_owned());
    }
    sheet.file = source.name.to_owned();
    Ok(sheet)
}

/// Among several files, a fault says which.
fn in_file(fault: Fault, name: &str, files: usize) -> Fault {
    if files > 1 { format!("{name}: {fault}") } else { fault }
}
