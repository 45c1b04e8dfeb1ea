//! The trials that have been run, and what each gave for the figure.

use std::collections::BTreeMap;

use super::Dial;
use super::labels::{common_part, differ_in_words};
use crate::report::{
    Accuracy, Answer, Axis, Note, NoteKind, Quantity, Refusal, Report, ReportBuilder, Unit, format,
};
use crate::scenario::{Error, unknown_name};

/// The scenario with some numbers changed: their paths, and the bits of their values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trial(Vec<(String, u64)>);

/// The trials that must be run before a method can go on.
pub struct Wanted(pub Vec<Trial>);

pub struct Finding {
    pub quantity: Quantity,
    label: Option<String>,
    notes: Vec<Note>,
}

pub struct Findings {
    figure: String,
    found: BTreeMap<Trial, Finding>,
}

impl Trial {
    pub(super) fn of(changes: &[(&Dial, f64)]) -> Self {
        let changed = changes.iter().filter(|(dial, value)| dial.value != *value);
        Self(changed.map(|(dial, value)| (dial.path.clone(), value.to_bits())).collect())
    }

    pub(super) fn changes(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().map(|(path, bits)| (path.as_str(), f64::from_bits(*bits)))
    }
}

impl Finding {
    fn refused(reason: String) -> Self {
        Self { quantity: Unit::Number.of(Answer::Err(Refusal(reason))), label: None, notes: Vec::new() }
    }

    /// It may be infinite.
    pub fn number(&self) -> Option<f64> {
        self.quantity.value.number()
    }

    /// The figure's in this run, if it has the figure.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.quantity.accuracy, Accuracy::Sampling { .. })
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().filter(|note| note.kind == NoteKind::Warning).map(|note| note.text.as_str())
    }
}

impl Findings {
    pub fn new(figure: &str) -> Self {
        Self { figure: figure.to_owned(), found: BTreeMap::new() }
    }

    pub fn record(&mut self, trial: Trial, outcome: Result<Report, Error>) -> Result<(), Error> {
        let finding = match outcome.and_then(|report| self.read(report)) {
            Ok(finding) => finding,
            Err(error) if trial.0.is_empty() => return Err(error),
            Err(error) if error.path.as_deref() == Some("figure") => {
                Finding::refused("the model has no such figure for these inputs".to_owned())
            }
            Err(error) => Finding::refused(error.to_string().trim_end_matches('.').to_owned()),
        };
        self.found.insert(trial, finding);
        Ok(())
    }

    fn read(&self, mut report: Report) -> Result<Finding, Error> {
        let Some(figure) = report.figures.swap_remove(&self.figure) else {
            let names: Vec<&str> = report.figures.keys().map(String::as_str).collect();
            return Err(Error::input("figure", unknown_name("figure", &self.figure, &names)));
        };
        Ok(Finding { quantity: figure.quantity, label: Some(figure.label), notes: report.notes })
    }

    pub fn all(&self, trials: impl IntoIterator<Item = Trial>) -> Result<Vec<&Finding>, Wanted> {
        let trials: Vec<Trial> = trials.into_iter().collect();
        let found: Option<Vec<&Finding>> = trials.iter().map(|trial| self.found.get(trial)).collect();
        found.ok_or_else(|| {
            Wanted(trials.into_iter().filter(|trial| !self.found.contains_key(trial)).collect())
        })
    }

    pub fn at(&self, dial: &Dial, value: f64) -> Result<&Finding, Wanted> {
        Ok(self.all([Trial::of(&[(dial, value)])])?[0])
    }

    /// For the scenario itself.
    pub fn base(&self) -> Result<&Finding, Wanted> {
        Ok(self.all([Trial::default()])?[0])
    }

    fn labels(&self) -> Vec<&str> {
        self.found.values().filter_map(Finding::label).collect()
    }

    /// A label such as "Capital for 1%" is wrong once that input moves, so what changes is left out.
    pub fn axis(&self) -> Result<Axis, Wanted> {
        let label = common_part(&self.labels()).unwrap_or_else(|| format::name_in_words(&self.figure));
        Ok(Axis::new(label, self.base()?.quantity.unit))
    }

    /// Two of the figure's labels, if they differ in more than their numbers.
    pub fn two_meanings(&self) -> Option<[&str; 2]> {
        let labels = self.labels();
        let first = *labels.first()?;
        Some([first, labels.into_iter().find(|other| differ_in_words(first, other))?])
    }

    /// Passes on what the model warned of in trials, beyond what it says of the scenario itself.
    pub fn pass_on_warnings(&self, report: &mut ReportBuilder) {
        if let Some([first, other]) = self.two_meanings() {
            report.warn(format!(
                "The figure changes its meaning between runs, as from “{first}” to “{other}”."
            ));
        }
        let known: Vec<&str> = self.base().into_iter().flat_map(Finding::warnings).collect();
        let new: Vec<&str> = self
            .found
            .values()
            .filter_map(|found| found.warnings().find(|text| !known.contains(text)))
            .collect();
        if let Some(example) = new.first() {
            let (count, runs) = (new.len(), self.found.len());
            report.warn(format!("The model gave a warning in {count} of {runs} runs, such as: {example}"));
        }
    }

    pub fn add_sources(&self, report: &mut ReportBuilder) {
        if self.found.values().any(Finding::is_simulated) {
            report.explain(
                "Every run has the same seed. Their sampling errors are therefore related, and do not average out.",
            );
        }
        let notes = self.base().into_iter().flat_map(|base| &base.notes);
        report.credit(notes.filter(|note| note.kind == NoteKind::Credit).map(|note| note.text.as_str()));
    }
}
