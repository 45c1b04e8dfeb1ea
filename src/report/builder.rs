//! The report that a model writes into.

use super::{Answer, Chart, Estimate, Figure, Note, NoteKind, Offer, Quantity, Report, Series, Table};
use crate::scenario::field::Editor;

/// Among the wanted parts, this stands for the first chart, whatever its name. It is for the page alone.
pub const FIRST_CHART: &str = "*first";

/// Collects a model's results. Charts and tables are given as closures, which run only if the
/// caller asked for that part.
pub struct ReportBuilder<'a> {
    report: Report,
    wanted_parts: Option<&'a [String]>,
    /// How many headlines, figures, charts and tables were there at the start.
    inherited: [usize; 4],
}

impl<'a> ReportBuilder<'a> {
    /// `wanted_parts` names the charts and tables to compute; `None` means all of them.
    pub fn new(wanted_parts: Option<&'a [String]>) -> Self {
        Self::adding_to(Report::default(), wanted_parts)
    }

    pub fn adding_to(report: Report, wanted_parts: Option<&'a [String]>) -> Self {
        let inherited =
            [report.headlines.len(), report.figures.len(), report.charts.len(), report.tables.len()];
        Self { report, wanted_parts, inherited }
    }

    /// A figure that is already in the report, if it is a finite number.
    pub fn estimate(&self, figure: &str) -> Option<Estimate> {
        debug_assert!(self.report.figures.contains_key(figure), "no figure is named {figure}");
        self.report.figures.get(figure)?.quantity.answer().ok().filter(|found| found.value.is_finite())
    }

    /// What a figure's method gave, if the report has that figure.
    pub fn answer(&self, figure: &str) -> Option<Answer> {
        Some(self.report.figures.get(figure)?.quantity.answer())
    }

    pub fn summary(&mut self, sentence: impl Into<String>) {
        self.report.summary = sentence.into();
    }

    pub fn figure(&mut self, name: &str, label: impl Into<String>, quantity: Quantity) {
        let earlier = self.report.figures.get(name).map(|figure| &figure.quantity);
        debug_assert!(earlier.is_none_or(|earlier| *earlier == quantity), "two figures are named {name}");
        self.report.figures.insert(name.to_owned(), Figure { label: label.into(), quantity });
    }

    /// A figure that is shown large.
    pub fn headline(&mut self, name: &str, label: impl Into<String>, quantity: Quantity) {
        self.headline_if(true, name, label, quantity);
    }

    /// A figure that is shown large only in some cases.
    pub fn headline_if(&mut self, is_large: bool, name: &str, label: impl Into<String>, quantity: Quantity) {
        self.report.headlines.extend(is_large.then(|| name.to_owned()));
        self.figure(name, label, quantity);
    }

    /// Adds the chart, unless it is `None` or has nothing to show.
    pub fn chart<C: Into<Option<Chart>>>(&mut self, name: &str, build: impl FnOnce() -> C) {
        let is_first = self.report.charts.len() == self.inherited[2];
        if (self.wants(name) || (is_first && self.wants(FIRST_CHART)))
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

    /// Adds series to a chart, if that is in the report.
    pub fn overlay<S: IntoIterator<Item = Series>>(&mut self, name: &str, build: impl FnOnce(&Chart) -> S) {
        if let Some(chart) = self.report.charts.iter_mut().find(|chart| chart.name == name) {
            chart.add(build(chart));
        }
    }

    /// Changes a table, if that is in the report.
    pub fn amend(&mut self, name: &str, change: impl FnOnce(&mut Table)) {
        if let Some(table) = self.report.tables.iter_mut().find(|table| table.name == name) {
            change(table);
        }
    }

    /// Offers a `value` to every model that has an input of its `kind`.
    pub fn offer(&mut self, name: &str, label: impl Into<String>, kind: Editor, value: serde_json::Value) {
        let (name, kind) = (name.to_owned(), kind.name().to_owned());
        self.report.offers.push(Offer { name, label: label.into(), kind, value });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.note(NoteKind::Warning, text.into());
    }

    pub fn explain(&mut self, text: impl Into<String>) {
        self.note(NoteKind::Method, text.into());
    }

    /// The engine credits every sample that an input names, so this is for any other data.
    pub fn credit<'text>(&mut self, credits: impl IntoIterator<Item = &'text str>) {
        for text in credits {
            self.note(NoteKind::Credit, text.to_owned());
        }
    }

    pub fn finish(self) -> Report {
        self.report
    }

    pub fn finish_with_additions_first(self) -> Report {
        let (mut report, [headlines, figures, charts, tables]) = (self.report, self.inherited);
        let mut added = report.figures.split_off(figures);
        added.append(&mut report.figures);
        report.headlines.rotate_left(headlines);
        report.charts.rotate_left(charts);
        report.tables.rotate_left(tables);
        Report { figures: added, ..report }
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
