//! The analyses that can be asked for, and what each starts from.

use actuarium::internal::extras::{Analysis, Span};
use actuarium::internal::form::significant;
use actuarium::internal::study::{Dial, USUAL_CHANGE, USUAL_POINTS};
use actuarium::report::Unit;
use leptos::prelude::*;

use crate::state::Workspace;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Sweep,
    Tornado,
    GoalSeek,
}

impl Kind {
    pub fn of(analysis: &Analysis) -> Self {
        match analysis {
            Analysis::Sweep { .. } => Self::Sweep,
            Analysis::Tornado { .. } => Self::Tornado,
            Analysis::GoalSeek { .. } => Self::GoalSeek,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sweep => "Sweep",
            Self::Tornado => "Tornado",
            Self::GoalSeek => "Goal seek",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Questions(pub Workspace);

impl Questions {
    /// Something about the analysis. Once that has no such thing, it keeps its last value.
    pub fn watch<T>(self, first: T, read: impl Fn(&Analysis) -> Option<T> + Send + Sync + 'static) -> Memo<T>
    where
        T: Clone + PartialEq + Send + Sync + 'static,
    {
        let analysis = self.0.inquiry.analysis;
        Memo::new(move |last| {
            analysis.read().as_ref().and_then(&read).unwrap_or_else(|| last.unwrap_or(&first).clone())
        })
    }

    pub fn change(self, change: impl FnOnce(&mut Analysis)) {
        self.0.inquiry.analysis.write().iter_mut().next().map(change);
    }

    pub fn dials(self) -> Vec<Dial> {
        Dial::all(&self.0.form.read_value(), &self.0.draft.inputs.read())
    }

    pub fn dial(self, path: &str) -> Option<Dial> {
        Dial::find(&self.0.form.read_value(), &self.0.draft.inputs.read(), path).ok()
    }

    pub fn input_unit(self, path: &str) -> Unit {
        self.dial(path).map_or(Unit::Number, |dial| dial.number.unit)
    }

    /// Names and labels, the headlines first.
    pub fn figures(self) -> Vec<(String, String)> {
        let Some(report) = &*self.0.results.report.read() else { return Vec::new() };
        let mut figures: Vec<_> =
            report.figures.iter().map(|(name, figure)| (name.clone(), figure.label.clone())).collect();
        figures.sort_by_key(|(name, _)| !report.headlines.contains(name));
        figures
    }

    /// Its value, rounded, and its unit.
    pub fn figure(self, name: &str) -> (f64, Unit) {
        let report = self.0.results.report.read();
        let Some(figure) = report.as_ref().and_then(|report| report.figures.get(name)) else {
            return (0.0, Unit::Number);
        };
        let value = figure.quantity.value.number().filter(|value| value.is_finite());
        (value.map_or(0.0, |value| significant(value, 1)), figure.quantity.unit)
    }

    /// The usual spans across these inputs.
    pub fn spans(self, inputs: &[String]) -> Vec<Span> {
        let dials: Vec<Dial> = inputs.iter().filter_map(|path| self.dial(path)).collect();
        dials.iter().map(|dial| dial.usual_span(USUAL_POINTS[dials.len() - 1], dials.len() > 1)).collect()
    }

    /// Opens on a sweep of the first headline that depends on the first input.
    pub fn begin(self) {
        let across = self.spans(self.first_input().as_slice());
        let headlines = self.0.results.report.read().as_ref().map(|report| report.headlines.clone());
        let sweep = |figure| Analysis::Sweep { figure, across: across.clone() };
        self.0.inquiry.suggest(headlines.into_iter().flatten().map(sweep).collect());
    }

    /// It keeps the figure and the input.
    pub fn turn_to(self, kind: Kind) {
        let Some(present) = self.0.inquiry.analysis.get() else { return };
        let figure = present.figure().to_owned();
        let kept = present.inputs().into_iter().find(|path| self.dial(path).is_some());
        let input = kept.map(str::to_owned).or_else(|| self.first_input()).unwrap_or_default();
        self.0.inquiry.analysis.set(Some(match kind {
            Kind::Sweep => Analysis::Sweep { figure, across: self.spans(&[input]) },
            Kind::Tornado => Analysis::Tornado { figure, change: USUAL_CHANGE },
            Kind::GoalSeek => {
                Analysis::GoalSeek { target: self.figure(&figure).0, figure, input, between: None }
            }
        }));
    }

    /// One that is not folded away, nor a parameter of another, if there is such.
    fn first_input(self) -> Option<String> {
        let form = self.0.form.read_value();
        let is_folded = |path: &str| {
            form.columns().iter().any(|field| path.starts_with(&field.name) && field.group.is_some())
        };
        let rank = |dial: &Dial| (dial.number.is_technical, is_folded(&dial.path), dial.path.contains('.'));
        self.dials().into_iter().min_by_key(rank).map(|dial| dial.path)
    }
}
