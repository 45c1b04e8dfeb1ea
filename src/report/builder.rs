//! The report that a model writes into.

use super::{Chart, Figure, Note, NoteKind, Quantity, Report, Table};

/// Collects a model's results. Charts and tables are given as closures, which run only if the
/// caller asked for that part.
pub struct ReportBuilder<'a> {
    report: Report,
    wanted_parts: Option<&'a [String]>,
}

impl<'a> ReportBuilder<'a> {
    /// `wanted_parts` names the charts and tables to compute; `None` means all of them.
    pub fn new(wanted_parts: Option<&'a [String]>) -> Self {
        Self { report: Report::default(), wanted_parts }
    }

    pub fn summary(&mut self, sentence: impl Into<String>) {
        self.report.summary = sentence.into();
    }

    pub fn figure(&mut self, name: &str, label: impl Into<String>, quantity: Quantity) {
        self.report.figures.insert(name.to_owned(), Figure { label: label.into(), quantity });
    }

    /// A figure that is shown large.
    pub fn headline(&mut self, name: &str, label: impl Into<String>, quantity: Quantity) {
        self.report.headlines.push(name.to_owned());
        self.figure(name, label, quantity);
    }

    /// Adds the chart, unless it is `None` or has nothing to show.
    pub fn chart<C: Into<Option<Chart>>>(&mut self, name: &str, build: impl FnOnce() -> C) {
        if self.wants(name)
            && let Some(chart) = build().into().filter(|chart| !chart.is_empty())
        {
            self.report.charts.push(Chart { name: name.to_owned(), ..chart });
        }
    }

    /// Adds the table, unless it is `None` or has no rows.
    pub fn table<T: Into<Option<Table>>>(&mut self, name: &str, build: impl FnOnce() -> T) {
        if self.wants(name)
            && let Some(table) = build().into().filter(|table| !table.rows.is_empty())
        {
            self.report.tables.push(Table { name: name.to_owned(), ..table });
        }
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.note(NoteKind::Warning, text.into());
    }

    pub fn explain(&mut self, text: impl Into<String>) {
        self.note(NoteKind::Method, text.into());
    }

    pub fn credit(&mut self, credits: impl IntoIterator<Item = &'static str>) {
        for text in credits {
            self.note(NoteKind::Credit, text.to_owned());
        }
    }

    pub fn finish(self) -> Report {
        self.report
    }

    fn note(&mut self, kind: NoteKind, text: String) {
        let note = Note { kind, text };
        if !self.report.notes.contains(&note) {
            self.report.notes.push(note);
        }
    }

    fn wants(&self, name: &str) -> bool {
        self.wanted_parts.is_none_or(|parts| parts.iter().any(|part| part == name))
    }
}
