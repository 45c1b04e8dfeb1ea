use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use actuarium::internal::form::Field;
use actuarium::report::{Cell, NoteKind, Table};
use actuarium::{Error, ModelInfo, Options, Report, Scenario};
use serde_json::Value;

pub const INFINITE: f64 = f64::INFINITY;

/// The catalogue, or those of its models that `ACTUARIUM_MODELS` lists.
pub fn models_under_test() -> Vec<ModelInfo> {
    let Ok(chosen) = std::env::var("ACTUARIUM_MODELS") else { return actuarium::models() };
    let model = |id| actuarium::models().into_iter().find(|model| model.id == id).expect("no such model");
    chosen.split(',').map(model).collect()
}

pub fn form_of(model: &str) -> Field {
    Field::from_schema(&actuarium::schema(model).unwrap())
}

#[track_caller]
pub fn run(model: &str, inputs: Value, parts: &[&str]) -> Report {
    actuarium::run(&Scenario::new(model).with_inputs(inputs), &Options::with_parts(parts)).unwrap()
}

/// Several tests need the whole report of every preset, and share one run of it.
pub fn whole_report(scenario: &Scenario) -> Report {
    static REPORTS: Mutex<BTreeMap<String, Arc<OnceLock<Report>>>> = Mutex::new(BTreeMap::new());
    let key = actuarium::complete(scenario).unwrap().to_json();
    let place = REPORTS.lock().unwrap().entry(key).or_default().clone();
    place.get_or_init(|| actuarium::run(scenario, &Options::default()).unwrap()).clone()
}

pub fn is_simulated(report: &Report) -> bool {
    report.notes.iter().any(|note| note.text.starts_with("Simulated results rest on"))
}

#[track_caller]
pub fn figures(model: &str, inputs: Value) -> Report {
    run(model, inputs, &[])
}

#[track_caller]
pub fn refusal(model: &str, inputs: Value) -> Error {
    actuarium::run(&Scenario::new(model).with_inputs(inputs), &Options::with_parts(&[])).unwrap_err()
}

/// `base` with the members of `changes` put in.
pub fn with(mut base: Value, changes: Value) -> Value {
    base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    base
}

#[track_caller]
pub fn close(actual: f64, expected: f64, relative: f64) {
    let agrees = actual == expected || (actual / expected - 1.0).abs() <= relative;
    assert!(agrees, "{actual:e} is not {expected:e} within a relative {relative:e}");
}

#[track_caller]
pub fn near(actual: f64, expected: f64, absolute: f64) {
    assert!((actual - expected).abs() <= absolute, "{actual:e} is not {expected:e} within {absolute:e}");
}

#[track_caller]
pub fn all_close(actual: &[f64], expected: &[f64], relative: f64) {
    assert_eq!(actual.len(), expected.len());
    for (actual, expected) in actual.iter().zip(expected) {
        close(*actual, *expected, relative);
    }
}

#[track_caller]
pub fn all_near(actual: &[f64], expected: &[f64], absolute: f64) {
    assert_eq!(actual.len(), expected.len());
    for (actual, expected) in actual.iter().zip(expected) {
        near(*actual, *expected, absolute);
    }
}

pub trait Reading {
    fn get(&self, figure: &str) -> f64;
    fn reason(&self, figure: &str) -> &str;
    fn warnings(&self) -> String;
    /// The cell in the row that starts with `row`.
    fn cell(&self, table: &str, row: &str, column: usize) -> &Cell;
    /// The row that starts with this number. A cell that has none is NaN.
    fn row(&self, table: &str, first: f64) -> Vec<f64>;
    /// Checks that the figure's own statement of its error is honest.
    fn covers(&self, figure: &str, truth: f64, uncertainty_of_truth: f64);
}

impl Reading for Report {
    #[track_caller]
    fn get(&self, figure: &str) -> f64 {
        let Some(value) = self.number(figure) else { panic!("{figure} is {:?}", self.figures.get(figure)) };
        value
    }

    #[track_caller]
    fn reason(&self, figure: &str) -> &str {
        assert_eq!(self.number(figure), None, "{figure}");
        self.figures[figure].quantity.reason.as_deref().unwrap()
    }

    fn warnings(&self) -> String {
        let warnings = self.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        warnings.map(|note| note.text.as_str()).collect()
    }

    #[track_caller]
    fn cell(&self, table: &str, row: &str, column: usize) -> &Cell {
        let rows = &self.table(table).unwrap().rows;
        &rows.iter().find(|cells| cells[0] == Cell::Text(row.to_owned())).unwrap()[column]
    }

    #[track_caller]
    fn row(&self, table: &str, first: f64) -> Vec<f64> {
        let row = self.table(table).unwrap().rows.iter().find(|cells| cells[0].number() == Some(first));
        row.unwrap().iter().map(|cell| cell.number().unwrap_or(f64::NAN)).collect()
    }

    #[track_caller]
    fn covers(&self, figure: &str, truth: f64, uncertainty_of_truth: f64) {
        near(self.get(figure), truth, self.figures[figure].quantity.accuracy.error() + uncertainty_of_truth);
    }
}

pub fn column(table: &Table, index: usize) -> Vec<f64> {
    table.rows.iter().map(|row| row[index].number().unwrap()).collect()
}

#[track_caller]
pub fn all(report: &Report, figures: &[&str]) -> Vec<f64> {
    figures.iter().map(|figure| report.get(figure)).collect()
}
