//! A report for a terminal.

use crate::report::{Cell, NoteKind, Report, Table, format};

pub fn report_text(title: &str, report: &Report) -> String {
    let figures = report.figures.values().map(|figure| {
        let quantity = &figure.quantity;
        vec![figure.label.clone(), format::quantity(quantity), format::accuracy(quantity)]
    });
    let mut blocks = vec![printable(title), report.summary.clone()];
    blocks.push(aligned(&figures.collect::<Vec<_>>(), &[false, true, false]));
    blocks.extend(report.tables.iter().map(table_text));
    blocks.extend(report.notes.iter().map(|note| match note.kind {
        NoteKind::Warning => format!("Warning: {}", note.text),
        NoteKind::Method => format!("Method: {}", note.text),
        NoteKind::Credit => format!("Data: {}", note.text),
    }));
    blocks.join("\n\n") + "\n"
}

fn table_text(table: &Table) -> String {
    let written = |row: &Vec<Cell>| {
        let cells = row.iter().zip(&table.columns);
        cells.map(|(cell, column)| printable(&format::cell(cell, column.unit))).collect()
    };
    let mut rows: Vec<Vec<String>> = vec![table.columns.iter().map(|column| column.label.clone()).collect()];
    rows.extend(table.rows.iter().map(written));
    let is_numeric: Vec<bool> = (0..table.columns.len()).map(|column| table.is_numeric(column)).collect();
    let reasons = table.reasons().into_iter().map(|reason| format!("\nNot available: {reason}."));
    format!("{}\n{}{}", table.title, aligned(&rows, &is_numeric), reasons.collect::<String>())
}

/// A title from a link could otherwise send commands to the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn aligned(rows: &[Vec<String>], to_the_right: &[bool]) -> String {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..to_the_right.len()).map(widest).collect();
    let padded = |(column, text): (usize, &String)| {
        let width = widths[column];
        if to_the_right[column] { format!("  {text:>width$}") } else { format!("  {text:width$}") }
    };
    let line =
        |row: &Vec<String>| row.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned();
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
