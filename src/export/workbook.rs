//! One XLSX workbook with a scenario's inputs, figures and tables.
//!
//! Text is only ever written as a string, which a spreadsheet does not run.

use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};
use serde::{Deserialize, Serialize};

use super::{data_tables, figures_table, inputs_table};
use crate::report::{Cell, NoteKind, Report, Table, Unit, format};
use crate::scenario::Scenario;
use crate::scenario::field::Field;

const LONGEST_SHEET_NAME: usize = 31;
const WIDEST_COLUMN: usize = 70;
/// A table's title and headings stand above this row.
const FIRST_ROW: u32 = 2;

/// All that a workbook is made from.
#[derive(Serialize, Deserialize)]
pub struct Dossier {
    pub model_title: String,
    pub version: String,
    pub form: Field,
    pub scenario: Scenario,
    pub report: Report,
    /// Warnings that are not the model's own.
    pub caveats: Vec<String>,
}

pub fn workbook(dossier: &Dossier) -> Result<Vec<u8>, String> {
    let Dossier { form, scenario, report, .. } = dossier;
    let opening = [about(dossier), inputs_table(form, &scenario.inputs), figures_table(report)];
    let data = data_tables(form, &scenario.inputs);
    let write = || {
        let mut workbook = Workbook::new();
        let mut names = Vec::new();
        for table in opening.iter().chain(&report.tables).chain(&data) {
            names.push(sheet_name(table, &names));
            write_table(workbook.add_worksheet().set_name(&names[names.len() - 1])?, table)?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(|error| format!("The workbook could not be made: {error}"))
}

fn about(Dossier { model_title, version, scenario, report, caveats, .. }: &Dossier) -> Table {
    let mut table = Table::new("About", [("Item", Unit::Number), ("Text", Unit::Number)]);
    let mut row = |item: &str, text: &str| table.row([item.into(), text.into()]);
    scenario.title.iter().for_each(|title| row("Title", title));
    scenario.note.iter().for_each(|note| row("Note", note));
    caveats.iter().for_each(|caveat| row(NoteKind::Warning.heading(), caveat));
    row("Model", model_title);
    row("Summary", &report.summary);
    report.notes.iter().for_each(|note| row(note.kind.heading(), &note.text));
    row(
        "Digits",
        "Cells hold every digit that was computed. The accuracy of a figure says how many to believe.",
    );
    row("Made with", version);
    table
}

/// From the part's name, as titles are too long and may hold signs that a sheet's name may not.
fn sheet_name(table: &Table, taken: &[String]) -> String {
    let words = if table.name.is_empty() { table.title.clone() } else { format::name_in_words(&table.name) };
    let numbered = |count: usize| {
        let suffix = if count == 1 { String::new() } else { format!(" {count}") };
        words.chars().take(LONGEST_SHEET_NAME - suffix.len()).chain(suffix.chars()).collect::<String>()
    };
    // Excel keeps the name "History" for itself.
    let is_free = |name: &String| !taken.contains(name) && name != "History";
    (1..).map(numbered).find(is_free).unwrap_or_default()
}

fn write_table(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    sheet.write_string_with_format(0, 0, &table.title, &bold.clone().set_font_size(13))?;
    sheet.set_freeze_panes(FIRST_ROW, 0)?;
    for (index, column) in table.columns.iter().enumerate() {
        let align = if table.is_numeric(index) { FormatAlign::Right } else { FormatAlign::Left };
        let heading = bold.clone().set_align(align).set_text_wrap();
        sheet.write_string_with_format(FIRST_ROW - 1, index as u16, &column.label, &heading)?;
        sheet.set_column_width(index as u16, width(table, index) as f64)?;
        for (row, cells) in table.rows.iter().enumerate() {
            write_cell(
                sheet,
                (FIRST_ROW + row as u32, index as u16),
                &cells[index],
                column.unit,
                Format::new(),
            )?;
        }
    }
    mark_cells(sheet, table)
}

fn write_cell(
    sheet: &mut Worksheet,
    at: (u32, u16),
    cell: &Cell,
    unit: Unit,
    look: Format,
) -> Result<(), XlsxError> {
    let unit = if let Cell::Quantity(quantity) = cell { quantity.unit } else { unit };
    let Some(value) = cell.number().filter(|value| value.is_finite()) else {
        let look = look.set_text_wrap().set_align(FormatAlign::Top);
        return sheet.write_string_with_format(at.0, at.1, super::csv::words(cell), &look).map(drop);
    };
    let look = match value.abs() {
        1e-4.. if unit.is_per_cent() => look.set_num_format("0.00##%"),
        1e4..1e15 if unit != Unit::CalendarYear => look.set_num_format("#,##0"),
        _ => look,
    };
    sheet.write_number_with_format(at.0, at.1, value, &look).map(drop)
}

/// Shades the marked cells and strikes out the ones that are switched, and says what each means.
fn mark_cells(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    let shaded = Format::new().set_background_color(Color::RGB(0xe9f0f9));
    let looks = [(shaded, "Shaded"), (Format::new().set_font_strikethrough(), "Struck-out")];
    let mut foot = FIRST_ROW + table.rows.len() as u32;
    for ((look, name), marks) in looks.into_iter().zip([table.marks.clone(), table.switched_on()]) {
        let Some(marks) = marks else { continue };
        for (row, column) in marks.cells {
            let at = (FIRST_ROW + row as u32, column as u16);
            write_cell(sheet, at, &table.rows[row][column], table.columns[column].unit, look.clone())?;
        }
        foot += 1;
        sheet.write_string(foot, 0, format!("{name} cells are {}.", marks.meaning))?;
    }
    Ok(())
}

fn width(table: &Table, column: usize) -> usize {
    let texts = table.rows.iter().filter_map(|row| match &row[column] {
        Cell::Text(text) => Some(text.chars().count() + 2),
        _ => None,
    });
    texts.max().unwrap_or(0).clamp(16, WIDEST_COLUMN)
}
