//! A report for a terminal.

use crate::report::{Cell, Report, Table, format};

pub fn report_text(title: &str, report: &Report) -> String {
    let figures = report.figures.values().map(|figure| {
        let quantity = &figure.quantity;
        vec![figure.label.clone(), format::quantity(quantity), printable(&format::accuracy(quantity))]
    });
    let mut blocks = vec![printable(title), printable(&report.summary)];
    blocks.push(aligned(&figures.collect::<Vec<_>>(), &[false, true, false]));
    blocks.extend(report.tables.iter().map(table_text));
    blocks.extend(
        report.notes.iter().map(|note| format!("{}: {}", note.kind.heading(), printable(&note.text))),
    );
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

fn table_text(table: &Table) -> String {
    let written = |row: &Vec<Cell>| {
        let cells = row.iter().zip(&table.columns);
        cells.map(|(cell, column)| printable(&format::cell(cell, column))).collect()
    };
    let mut rows: Vec<Vec<String>> = table.rows.iter().map(written).collect();
    let mut footnotes = mark_cells(table, &mut rows);
    footnotes.extend(table.reasons().into_iter().map(|reason| format!("Not available: {reason}.")));
    rows.insert(0, table.columns.iter().map(|column| printable(&column.label)).collect());
    let is_numeric: Vec<bool> = (0..table.columns.len()).map(|column| table.is_numeric(column)).collect();
    let mut lines = vec![printable(&table.title), aligned(&rows, &is_numeric)];
    lines.extend(footnotes.iter().map(|footnote| printable(footnote)));
    lines.join("\n")
}

/// Puts a sign before each cell that is marked or switched on, and returns what the signs mean.
fn mark_cells(table: &Table, rows: &mut [Vec<String>]) -> Vec<String> {
    let mut footnotes = Vec::new();
    for (sign, marks) in [('*', table.marks.clone()), ('#', table.switched_on())] {
        let Some(marks) = marks else { continue };
        marks.cells.iter().for_each(|&(row, column)| rows[row][column].insert(0, sign));
        footnotes.push(format!("{sign} {}", marks.meaning));
    }
    footnotes
}

/// A title or a name from a link could otherwise send commands to the terminal.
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
