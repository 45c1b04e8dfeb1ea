//! Which units turn inputs into outputs best, by data envelopment or the free disposal hull.

mod bootstrap;
mod hull;
mod inputs;
mod units;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::hull::{Hull, PRECISION, Score};
use self::inputs::{Orientation, Technology};
use self::units::Units;
use crate::models::{Info, Model};
use crate::report::Unit::Number;
use crate::report::format::percent;
use crate::report::{Estimate, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "efficiency-dea-fdh",
        area: "statistics",
        title: "Efficiency benchmarking",
        question: "Which agencies, branches or insurers turn inputs into outputs best, and how far behind are the rest?",
        keywords: "data envelopment analysis DEA free disposal hull FDH productivity frontier peers returns to scale \
                   Farrell linear programming Simar Wilson",
        neighbours: &["default-scoring-svm", "credibility"],
    };
    const REPRODUCES: &str = "Table 12.4, from Table 12.3";
    const CORRECTS: &str = "The targets of section 12.4";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let units = Units::new(self)?;
        let study = Study::new(self, &units)?;
        study.add_figures(report);
        report.chart("frontier", || views::frontier(&study));
        report.chart("isoquant", || views::isoquant(&study));
        report.chart("sorted_scores", || views::sorted_scores(&study));
        report.table("scores", || views::scores(&study));
        report.table("targets", || views::targets(&study));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let (Some(paths), units) = (self.paths, Units::new(self)?) else { return Ok(None) };
        if units.all.len() > bootstrap::MOST_UNITS {
            return Err(Error::input(
                "paths",
                format!("The bootstrap takes at most {} units.", bootstrap::MOST_UNITS),
            ));
        }
        Job::new(bootstrap::Bootstrap::new(self, units), paths, self.seed).map(Some)
    }
}

struct Study<'a> {
    units: &'a Units,
    /// Its members are the efficient units.
    hull: Hull<'a>,
    scores: Vec<Score>,
}

impl<'a> Study<'a> {
    fn new(inputs: &Inputs, units: &'a Units) -> Result<Self, Error> {
        let mut hull = Hull::new(&units.all, inputs.technology, inputs.orientation);
        let score = |(unit, name)| {
            let unsolved = || {
                Error::input(
                    "units",
                    format!(
                        "The programme for “{name}” could not be solved. Its amounts may be too far from the others'."
                    ),
                )
            };
            let found = hull.score(unit).filter(|found| found.value > 0.0).ok_or_else(unsolved)?;
            Ok(if found.is_efficient() { Score { value: 1.0, ..found } } else { found })
        };
        let scores = units.all.iter().zip(&units.names).map(score).collect::<Result<Vec<Score>, Error>>()?;
        hull.members.retain(|place| scores[*place].is_efficient());
        Ok(Self { units, hull, scores })
    }

    fn known(&self, value: f64) -> Estimate {
        match self.hull.technology {
            Technology::FreeDisposal => Estimate::exact(value),
            _ => Estimate::numerical(value, PRECISION * value.abs().max(1.0)),
        }
    }

    /// From 0 to 1, in either orientation.
    fn efficiency(&self, place: usize) -> f64 {
        self.scores[place].value.min(1.0 / self.scores[place].value)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (count, efficient) =
            (self.scores.len(), self.scores.iter().filter(|score| score.is_efficient()).count());
        let mean = self.scores.iter().map(|score| score.value).sum::<f64>() / count as f64;
        let worst = (0..count)
            .min_by(|one, other| self.efficiency(*one).total_cmp(&self.efficiency(*other)))
            .unwrap_or(0);
        let (side, change) = match self.hull.orientation {
            Orientation::Input => {
                ("input", format!("make the same with {} less of every input", percent(1.0 - mean)))
            }
            Orientation::Output => {
                ("output", format!("make {} more of every output with the same inputs", percent(mean - 1.0)))
            }
        };
        report.headline("mean_score", format!("Mean {side} score"), Number.of(self.known(mean)));
        report.headline("efficient", "Efficient units", Number.of(efficient as f64));
        report.headline(
            "worst_score",
            "Score of the least efficient",
            Number.of(self.known(self.scores[worst].value)),
        );
        report.summary(match efficient == count {
            true => format!("All {count} units are efficient."),
            false => {
                format!("The frontier holds {efficient} of {count} units. On average, a unit could {change}.")
            }
        });
        if count < 3 * self.units.labels.iter().map(Vec::len).sum::<usize>() {
            report.warn("There are few units for so many inputs and outputs, so most will look efficient.");
        }
    }
}
