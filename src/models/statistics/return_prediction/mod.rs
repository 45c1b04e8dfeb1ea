//! Whether anything predicts stock returns, by an R² that is validated out of sample.

mod data;
mod inputs;
mod ranking;
mod smoothing;
mod study;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::data::History;
use self::inputs::Shape;
use self::ranking::Ranking;
use self::study::{HORIZONS, Study, Trial};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::format::{percent, years};
use crate::report::{Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::simulation::Job;
use crate::stats::regression::Regression;

const MOST_ADDITIVE_YEARS: usize = 160;
const FLATTERED: &str = "A model that is chosen by its validated score is flattered by that score.";

impl Model for Inputs {
    const INFO: Info = Info {
        id: "stock-return-prediction",
        area: "statistics",
        title: "Predicting stock returns",
        question: "Does the dividend yield, or anything else, predict returns out of sample, and over what horizon?",
        keywords: "validated R-squared cross-validation forecast equity premium dividend yield local linear kernel \
                   nonparametric additive regression overfitting",
        neighbours: &["growth-optimal-portfolio", "money-demand", "mortality-backtest"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = self.study()?;
        let history = &study.history;
        let own = study
            .trial(&history.chosen, self.horizon as usize, history.start(&history.chosen), self.shape)
            .map_err(|refusal| {
                refusal.blame(
                    if self.bandwidth.is_some() { "bandwidth" } else { "horizon" },
                    "No model can be fitted",
                )
            })?;
        study.add_scores(report, &own);
        study.add_forecast(report, &own);
        let horizons = std::cell::LazyCell::new(|| study.by_horizon());
        report.chart("fits", || views::fits(history, &own));
        report.chart("by_horizon", || views::horizon_chart(&horizons));
        report.chart("by_bandwidth", || views::bandwidths(&own));
        report.chart("surface", || views::surface(history, &own));
        report.chart("slices", || views::slices(history, &own));
        report.chart("by_year", || views::by_year(history, &own));
        report.table("horizons", || views::horizon_table(&horizons));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let job = |study: Study| Job::of_search(Ranking::new(study, self.horizon as usize), 0);
        self.search.then(|| self.study().map(job)).transpose()
    }
}

impl Inputs {
    fn study(&self) -> Result<Study, Error> {
        let history = History::new(&self.data)?;
        self.check_size(&history)?;
        Ok(Study::new(self, history))
    }

    fn check_size(&self, history: &History) -> Result<(), Error> {
        let count = history.predictors[0].values.len();
        if self.search && count > MOST_ADDITIVE_YEARS {
            return Err(Error::input("search", format!("It takes at most {MOST_ADDITIVE_YEARS} years.")));
        }
        if self.shape == Shape::Additive && count > MOST_ADDITIVE_YEARS {
            return Err(Error::input(
                "shape",
                format!("An additive model takes at most {MOST_ADDITIVE_YEARS} years."),
            ));
        }
        let (first, last) = (history.first_year + 1, history.first_year + count as u32 - self.horizon);
        if self.scored_from.unwrap_or(0).max(first) + 9 > self.scored_until.unwrap_or(last).min(last) {
            let at = if self.scored_from.is_some() { "scored_from" } else { "scored_until" };
            return Err(Error::input(
                at,
                format!("At least ten years must be scored, of {first} to {last}."),
            ));
        }
        Ok(())
    }
}

impl Study {
    fn add_scores(&self, report: &mut ReportBuilder, own: &Trial) {
        let (Trial { cases, scored, validated, .. }, chosen) = (own, &self.history.chosen);
        report.headline(
            "validated_r_squared",
            "Validated R²",
            Fraction.of(own.smoother.known(Some(*validated))),
        );
        report.headline("r_squared", "Classical R²", Fraction.of(own.classical()));
        report.headline_if(self.shape != Shape::Linear, "bandwidth", "Bandwidth", own.bandwidth());
        let linear = |horizon: usize| {
            Some((
                horizon,
                self.trial(chosen, horizon, self.history.start(chosen), Shape::Linear).ok()?.validated,
            ))
        };
        let best = (1..=HORIZONS)
            .filter_map(linear)
            .filter(|(_, score)| *score > 0.0)
            .max_by(|one, other| one.1.total_cmp(&other.1));
        let best = best
            .map(|(horizon, _)| horizon as f64)
            .ok_or_else(|| Refusal::because("it beats the mean at no horizon"));
        report.headline("best_horizon", "Best horizon of the linear model", Years.of(best));
        // The first third of the years only teach.
        let later: Vec<usize> = scored
            .iter()
            .copied()
            .filter(|case| *case >= cases.responses.len() / 3 + cases.horizon)
            .collect();
        let forward = own.smoother.score(cases, &later, |case, other| other + cases.horizon <= case);
        report.figure(
            "forward_r_squared",
            "R² when only the past is known",
            Fraction.of(own.smoother.known(forward)),
        );
        report.figure("cases", "Cases", Number.of(cases.responses.len() as f64));
        report.summary(match validated {
            ..=0.0 => format!("Over {}, the model predicts worse than the plain mean once its own years are left out.", years(cases.horizon as f64)),
            _ => format!("Over {}, the model's squared error is {} below the plain mean's once its own years are left out.", years(cases.horizon as f64), percent(*validated)),
        });
        if own.tried.len() > 1 {
            report.explain(FLATTERED);
        }
    }

    fn add_forecast(&self, report: &mut ReportBuilder, own: &Trial) {
        let (cases, history) = (&own.cases, &self.history);
        let standard = |(place, (centre, spread)): (&usize, &(f64, f64))| {
            history.predictors[*place].values.last().map(|value| (value - centre) / spread)
        };
        let latest: Vec<f64> = history.chosen.iter().zip(&cases.scales).filter_map(standard).collect();
        let kind = if history.unit == Fraction { "Forecast excess log return" } else { "Forecast total" };
        let forecast = own.smoother.fit(cases).and_then(|fit| fit.at(&latest));
        report.headline(
            "forecast",
            format!("{kind} over the next {}", years(cases.horizon as f64)),
            history.unit.of(own.smoother.known(forecast)),
        );
        if latest.iter().zip(&cases.columns).any(|(at, column)| {
            column.iter().all(|value| value < at) || column.iter().all(|value| value > at)
        }) {
            report.warn("The latest predictors lie outside all those that were fitted, so the forecast is an extrapolation.");
        }
        let columns: Vec<Vec<f64>> =
            cases.columns.iter().cloned().chain([vec![1.0; cases.responses.len()]]).collect();
        let ratio = Regression::new(&columns, &cases.responses).and_then(|fit| {
            match fit.robust_error(&fit.only(0), cases.horizon) {
                error if error > 1e-9 * fit.coefficients[0].abs() => Ok(fit.coefficients[0] / error),
                _ => Err(Refusal::because("the fit is exact")),
            }
        });
        report.figure("slope_ratio", "Newey-West t-ratio of the first linear slope", Number.of(ratio));
    }
}
