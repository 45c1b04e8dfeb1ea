//! What the chunks so far add up to.

use serde::{Deserialize, Serialize};

use crate::report::{Answer, Axis, Chart, Estimate, ReportBuilder, Series, Style, Unit, format};
use crate::stats::Summary;

/// The estimate is noted each time the paths have grown by this factor.
const GROWTH: f64 = 1.2;
/// Chance alone puts a simulation this many half-intervals from the truth once in a million runs.
const DISAGREEMENT: f64 = 2.5;

#[derive(Serialize, Deserialize)]
pub struct Tally<S> {
    pub summary: S,
    pub paths: u32,
    history: Vec<Stage>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Stage {
    paths: u32,
    value: f64,
    interval: (f64, f64),
}

impl Stage {
    fn disagrees_with(&self, computed: Estimate) -> bool {
        let margin = (self.value - self.interval.0).max(self.interval.1 - self.value);
        let allowed = DISAGREEMENT * margin + computed.error() + 1e-6 * self.value.abs();
        (self.value - computed.value).abs() > allowed
    }
}

impl<S: Summary> Tally<S> {
    pub(super) fn new(summary: S, paths: u32) -> Self {
        Self { summary, paths, history: Vec::new() }
    }

    pub(super) fn merge(&mut self, later: Self, estimate: impl Fn(&S) -> Answer) {
        let noted = self.history.last().map_or(0, |stage| stage.paths);
        if f64::from(self.paths) >= GROWTH * f64::from(noted) {
            self.note(estimate(&self.summary));
        }
        self.summary.merge(later.summary);
        self.paths += later.paths;
    }

    pub(super) fn note(&mut self, estimate: Answer) {
        if let Ok(found) = estimate {
            self.history.push(Stage { paths: self.paths, value: found.value, interval: found.interval() });
        }
    }

    /// `120,000 paths`.
    pub fn describe(&self) -> String {
        format!("{} paths", format::count(self.paths))
    }

    /// The estimate and its interval against the paths, beside the computed value if there is one.
    pub fn convergence(&self, y: Axis, computed: Option<Estimate>) -> Chart {
        let stages = || self.history.iter().map(|stage| (f64::from(stage.paths), stage));
        let simulated = Series::new("Simulated", stages().map(|(paths, stage)| (paths, stage.value)));
        let band = stages().map(|(paths, stage)| (paths, stage.interval.0, stage.interval.1));
        let level = computed.and_then(Estimate::drawable);
        let computed =
            Series::new("Computed", stages().map(|(paths, _)| (paths, level))).styled(Style::Dashed);
        let x = Axis::new("Paths", Unit::Number).log();
        Chart::of_series("How the simulation settles", x, y, [simulated.with_band(band), computed])
    }

    /// Says how the simulation stands to the computed figure of this name, and draws the two.
    pub fn check_against(&self, figure: &str, y: Axis, report: &mut ReportBuilder) {
        let computed = report.estimate(figure);
        let latest = self.history.last().filter(|stage| stage.paths == self.paths);
        if computed.zip(latest).is_some_and(|(computed, last)| last.disagrees_with(computed)) {
            report.warn(
                "The simulation lies well outside its interval from the computed value. It has probably \
                 met too few of the rare outcomes that matter here, so run more paths.",
            );
        }
        report.chart("convergence", || self.convergence(y, computed));
    }
}
