//! A Pareto index that a few outliers cannot drag.

mod charts;
mod estimators;
mod inputs;
mod sample;
mod simulation;
mod subsets;

pub use inputs::Inputs;
use serde_json::{Value, json};

use self::estimators::Estimator;
use self::sample::{Misfit, Sample};
use self::simulation::Bootstrap;
use crate::math::special::gamma_upper_quantile;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{counted, money, sketched};
use crate::report::{Answer, Cell, Estimate, Refusal, ReportBuilder, Table, value_of};
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;
use crate::scenario::field::Editor;
use crate::simulation::Job;
use crate::stats::ranks::average_ranks;

const TESTS: [&str; 3] = ["Kolmogorov-Smirnov", "Cramér-von Mises", "Anderson-Darling"];

impl Model for Inputs {
    const INFO: Info = Info {
        id: "pareto-robust-fit",
        area: "losses",
        title: "Robust Pareto fit",
        question: "What is the tail index of these large losses, and how much does it rest on a few of them?",
        keywords: "single-parameter Pareto alpha tail index outliers trimmed mean generalised median quantile estimator breakdown \
                   grouped data goodness of fit Hill Brazauskas Serfling",
        neighbours: &["extreme-value-tails", "loss-fit", "reinsurance-programme"],
    };
    const REPRODUCES: &str = "Tables 4.1 to 4.4";
    const CORRECTS: &str = "Six generalised medians";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (clean, robust) = (Sample::new(self)?, Estimator::new(&self.estimator)?);
        let sample = clean.with_outliers(self.outliers, self.outlier_factor);
        let all = self.estimates(&sample, &robust);
        let chosen = [&robust, &Estimator::Likelihood]
            .map(|wanted| all.iter().find(|row| row.estimator.as_ref() == Some(wanted)));
        let fits: Vec<(String, f64)> = chosen
            .iter()
            .flatten()
            .filter_map(|row| Some((row.name.clone(), value_of(&row.index)?)))
            .collect();
        add_figures(&sample, &robust, &all, report);
        add_grouping(&clean, report);
        self.warn(&sample, &robust, &fits, report);
        report.chart("tail", || charts::tail(&sample, &fits));
        report.chart("outliers", || charts::outliers(self, &clean, &robust));
        report.chart("trade_off", || charts::trade_off(sample.logs.len(), &robust));
        report.chart("density", || charts::density(&sample, &fits));
        report.chart("pareto_quantiles", || charts::pareto_quantiles(&sample, &fits));
        report.chart("exponential_quantiles", || charts::exponential_quantiles(&sample));
        report.table("estimators", || table(&sample, &all));
        for (name, row) in
            ["robust", "likelihood"].into_iter().zip(chosen).filter(|_| clean.coarse_index().is_none())
        {
            row.iter().for_each(|row| row.offer(name, sample.threshold, report));
        }
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let clean = Sample::new(self)?;
        let sample = clean.with_outliers(self.outliers, self.outlier_factor);
        // Where there is no estimate, or the groups are too wide to test, the report says why.
        let bootstrap = Bootstrap::new(&sample, Estimator::new(&self.estimator)?)
            .ok()
            .filter(|_| clean.coarse_index().is_none());
        bootstrap.map(|bootstrap| Job::new(bootstrap, self.paths, self.seed)).transpose()
    }
}

struct Row {
    name: String,
    /// `None` for an index that was given.
    estimator: Option<Estimator>,
    index: Answer,
}

impl Row {
    fn offer(&self, name: &str, minimum: f64, report: &mut ReportBuilder) {
        let severity =
            value_of(&self.index).map(|shape| SeverityInput::SinglePareto { shape, minimum }.rounded(6));
        if let Some(severity) = severity.filter(SeverityInput::is_allowed) {
            report.offer(
                name,
                format!("Pareto above {}: {}", money(minimum), self.name.to_lowercase()),
                Editor::Severity,
                json!(severity),
            );
        }
    }
}

impl Inputs {
    fn estimates(&self, sample: &Sample, robust: &Estimator) -> Vec<Row> {
        let mut estimators = Estimator::usual(sample.logs.len());
        if estimators.iter().all(|(_, estimator)| estimator != robust) {
            estimators.push((robust.name(), robust.clone()));
        }
        let estimated = estimators.into_iter().map(|(name, estimator)| Row {
            name,
            index: estimator.index(&sample.logs),
            estimator: Some(estimator),
        });
        estimated
            .chain(self.other_index.map(|index| Row {
                name: "The other index".to_owned(),
                estimator: None,
                index: Ok(index.into()),
            }))
            .collect()
    }

    fn warn(&self, sample: &Sample, robust: &Estimator, fits: &[(String, f64)], report: &mut ReportBuilder) {
        if robust.breakdown() * (sample.logs.len() as f64) < 1.0 - 1e-9 {
            report.warn(
                "With so few losses, this estimator rests on the very largest, and is not robust at all.",
            );
        }
        if self.outlier_factor > 1.0 {
            report
                .warn("The experiment has changed the largest losses. Every result is for the changed ones.");
        }
        if fits.iter().any(|(_, index)| *index <= 1.0) {
            report.warn(
                "An index of 1 or less means an infinite mean, so only cover with a limit can be priced.",
            );
        }
        if sample.logs[0] == 0.0 {
            report.warn("Some losses equal the threshold, which Pareto's law rules out. If they are rounded, give the unit.");
        }
        if sample.left_out > 0 {
            report.explain(format!(
                "Left out, as too small: {}.",
                counted(sample.left_out as u32, "loss", "losses")
            ));
        }
    }
}

fn add_figures(sample: &Sample, robust: &Estimator, all: &[Row], report: &mut ReportBuilder) {
    let (count, total) = (sample.logs.len() as f64, sample.logs.iter().sum::<f64>());
    let index = all
        .iter()
        .find(|row| row.estimator.as_ref() == Some(robust))
        .map_or_else(|| robust.index(&sample.logs), |row| row.index.clone());
    let indices =
        || all.iter().filter(|row| row.estimator.is_some()).filter_map(|row| row.index.clone().ok());
    let by_value = |one: &Estimate, other: &Estimate| one.value.total_cmp(&other.value);
    let [lower, upper] = [0.975, 0.025].map(|tail| gamma_upper_quantile(count, tail) / total);
    report.headline("robust_index", "Robust index α", Number.of(&index));
    report.headline("likelihood_index", "By maximum likelihood", Number.of(count / total));
    report.headline(
        "lowest_index",
        "Lowest of all estimators",
        Number.of(indices().min_by(by_value).unwrap_or((count / total).into())),
    );
    report.headline(
        "highest_index",
        "Highest",
        Number.of(indices().max_by(by_value).unwrap_or((count / total).into())),
    );
    let error =
        index.clone().map(|index| Estimate::approximation(index.value * (robust.variance() / count).sqrt()));
    report.figure("robust_error", "Standard error of the robust index", Number.of(error));
    report.figure("likelihood_lower", "By maximum likelihood, from", Number.of(lower));
    report.figure("likelihood_upper", "By maximum likelihood, to", Number.of(upper));
    report.figure("threshold", "Threshold σ", Money.of(sample.threshold));
    report.figure("losses", "Losses", Number.of(count));
    let [plain, lower, upper] = [count / total, lower, upper].map(|index| sketched(index, Number));
    let of_robust = match index {
        Ok(index) => format!("The robust estimate is {}", sketched(index.value, Number)),
        Err(Refusal(reason)) => format!("There is no robust estimate, because {reason}"),
    };
    report.summary(format!("Maximum likelihood gives an index of {plain}, with a 95% interval from {lower} to {upper}. {of_robust}."));
}

fn add_grouping(sample: &Sample, report: &mut ReportBuilder) {
    let Some(index) = sample.grouped_index else { return };
    let is_coarse = sample.coarse_index().is_some();
    report.headline_if(is_coarse, "grouped_index", "From the groups' counts alone", Number.of(index));
    if is_coarse {
        report.summary(format!("The groups' counts give an index of {}.", sketched(index, Number)));
        report.warn("The groups are too wide to spread their losses evenly. Every other estimate is biased, and the fit is not tested.");
        Row { name: "From the groups".to_owned(), estimator: None, index: Ok(index.into()) }.offer(
            "grouped",
            sample.threshold,
            report,
        );
    }
}

fn table(sample: &Sample, all: &[Row]) -> Table {
    let misfit = Misfit::new(&sample.logs);
    let statistics: Vec<Option<[f64; 3]>> =
        all.iter().map(|row| misfit.at(value_of(&row.index)?).ok()).collect();
    let ranks = [0, 1, 2].map(|test| {
        average_ranks(
            &statistics
                .iter()
                .map(|found| found.map_or(f64::INFINITY, |found| found[test]))
                .collect::<Vec<_>>(),
        )
    });
    let table = Table::by("Every estimator", "Estimator").with_columns(Number, ["Index α"]);
    let table = table.with_columns(Number, TESTS.iter().flat_map(|test| [*test, "Rank"]));
    let mut table = table
        .with_columns(Fraction, ["Outliers withstood, in a large sample"])
        .with_columns(Number, ["Relative variance"]);
    for (place, row) in all.iter().enumerate() {
        let fit = (0..TESTS.len()).flat_map(|test| {
            [statistics[place].map(|found| found[test]), statistics[place].map(|_| ranks[test][place])]
        });
        let traits =
            [Estimator::breakdown, Estimator::variance].map(|property| row.estimator.as_ref().map(property));
        table.row_for(
            row.name.as_str(),
            [Number.of(&row.index).into()].into_iter().chain(fit.chain(traits).map(Cell::from)),
        );
    }
    table
}
