//! The far tail on its own: the largest loss of a block, and the losses above a threshold.

mod charts;
mod inputs;
mod peaks;
mod study;

pub use inputs::Inputs;
use serde_json::{Value, json};

use self::peaks::{Measure, above};
use self::study::{Data, Study};
use crate::math::grid::including;
use crate::math::ln;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money, percent, sketched};
use crate::report::{Cell, Estimate, Refusal, ReportBuilder, Table, Unit, borrowed};
use crate::risk::extremes::Extreme;
use crate::risk::series::persistence;
use crate::scenario::Error;
use crate::scenario::field::Editor;
use crate::stats::sample::{mean, quantile};
use crate::stats::unit_root::UnitRoot;

const FEW_EXCESSES: usize = 30;
/// A tail that holds more of the losses than this is hardly a tail.
const WIDE_TAIL: f64 = 0.25;

/// On a short series the test has little power, so it counts only where values follow each other this closely.
const PERSISTENT: f64 = 0.6;

type BlockMeasure<'a> = &'a dyn Fn(Extreme) -> f64;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "extreme-value-tails",
        area: "losses",
        title: "Extreme values",
        question: "How large is the worst loss of a period, or a loss far beyond my data, judging from the tail alone?",
        keywords: "EVT GEV GPD generalised Pareto peaks over threshold POT block maxima return level period Fréchet Gumbel \
                   Weibull mean excess VaR expected shortfall tail index",
        neighbours: &["loss-fit", "pareto-robust-fit", "tail-dependence", "stable-distribution"],
    };
    const CORRECTS: &str = "(2.5) and (2.7)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        self.add_peaks(&study, report);
        self.add_blocks(&study, report);
        report.summary(self.summary(&study));
        report.chart("tail", || charts::tail(self, &study));
        report.chart("return_levels", || charts::return_levels(self, &study));
        report.chart("maxima", || charts::maxima(&study));
        report.table("quantiles", || self.quantiles(&study));
        if let Some(data) = &study.data {
            self.check(data, report);
            add_diagnostics(&study, data, report);
        }
        offer(&study, report);
        Ok(())
    }
}

impl Inputs {
    fn add_peaks(&self, study: &Study, report: &mut ReportBuilder) {
        let (level, fit) =
            (format::number(self.level, Probability), study.data.as_ref().map(|data| &data.peaks));
        let measures: [(&str, String, Unit, Measure); 4] = [
            ("value_at_risk", format!("Value at risk, {level}"), Money, &|peaks| {
                peaks.value_at_risk(self.level)
            }),
            ("shortfall", format!("TVaR {level}"), Money, &|peaks| peaks.shortfall(self.level)),
            ("shape", "Shape ξ of the peaks".to_owned(), Number, &|peaks| Ok(peaks.excess.shape)),
            ("scale", "Scale β of the peaks".to_owned(), Money, &|peaks| Ok(peaks.excess.scale)),
        ];
        for (name, label, unit, measure) in measures {
            let is_large = name != "scale" && (name != "shape" || fit.is_some());
            let found = match fit {
                Some(fit) => borrowed(fit).and_then(|fit| fit.estimate(measure)),
                None => study.peaks.clone().and_then(measure).map(Estimate::exact),
            };
            report.headline_if(is_large, name, &label, unit.of(found));
            if let Some(fit) = fit {
                let error = borrowed(fit).and_then(|fit| fit.standard_error(measure));
                report.figure(&format!("{name}_error"), format!("{label}: standard error"), unit.of(error));
            }
        }
    }

    fn return_level(&self, law: Extreme) -> f64 {
        law.quantile(1.0 - 1.0 / self.return_period)
    }

    fn add_blocks(&self, study: &Study, report: &mut ReportBuilder) {
        let fit = study.data.as_ref().map(|data| &data.blocks);
        let measures: [(&str, String, Unit, BlockMeasure); 4] = [
            (
                "return_level",
                format!("Once in {} blocks", brief(self.return_period, Number)),
                Money,
                &|law| self.return_level(law),
            ),
            ("block_shape", "Shape ξ of the maxima".to_owned(), Number, &|law| law.shape),
            ("block_location", "Location μ of the maxima".to_owned(), Money, &|law| law.location),
            ("block_scale", "Scale σ of the maxima".to_owned(), Money, &|law| law.scale),
        ];
        for (place, (name, label, unit, measure)) in measures.into_iter().enumerate() {
            let found = match fit {
                Some(fit) => borrowed(fit).and_then(|fit| fit.estimate(measure)),
                None => study.maximum.clone().map(measure).map(Estimate::exact),
            };
            report.headline_if(place < 2, name, &label, unit.of(found));
            if let Some(fit) = fit {
                let error = borrowed(fit)
                    .and_then(|fit| fit.standard_error(measure))
                    .map(|error| Estimate::numerical(error, 1e-3 * error));
                report.figure(&format!("{name}_error"), format!("{label}: standard error"), unit.of(error));
            }
        }
    }

    fn summary(&self, study: &Study) -> String {
        let of_peaks = match study.peaks.clone().and_then(|peaks| peaks.value_at_risk(self.level)) {
            Ok(amount) => format!(
                "One loss in {} exceeds {}.",
                sketched(1.0 / (1.0 - self.level), Number),
                sketched(amount, Money)
            ),
            Err(Refusal(reason)) => format!("There is no value at risk, because {reason}."),
        };
        let Ok(law) = study.maximum else { return of_peaks };
        let error = study
            .data
            .as_ref()
            .and_then(|data| data.blocks.as_ref().ok()?.standard_error(&|law| law.shape).ok());
        let kind = match law.shape {
            0.0 => "Gumbel's type, with an exponential tail",
            0.0.. => "Fréchet's type, with a heavy tail",
            _ => "Weibull's type, with an upper end",
        };
        let doubt = if error.is_some_and(|error| law.shape.abs() < 2.0 * error) {
            ", though Gumbel's would fit too"
        } else {
            ""
        };
        format!("{of_peaks} The block maxima are of {kind}{doubt}.")
    }

    fn check(&self, data: &Data, report: &mut ReportBuilder) {
        let excesses = above(&data.rising, data.threshold).len();
        if data.peaks.is_ok() && excesses < FEW_EXCESSES {
            report.warn(format!("Only {excesses} losses exceed the threshold, so the fit is rough and its standard errors too small."));
        }
        let share = excesses as f64 / data.rising.len() as f64;
        if share > WIDE_TAIL {
            report.warn(format!(
                "{} of the losses exceed the threshold. The law holds only far out, so try a higher one.",
                percent((100.0 * share).round() / 100.0)
            ));
        }
        if data.blocks.is_ok() && self.return_period > 10.0 * data.maxima.len() as f64 {
            report.warn(format!(
                "The return period is far beyond the {} blocks of the data.",
                data.maxima.len()
            ));
        }
        if data.peaks.is_ok() && 10.0 * (1.0 - self.level) * (data.rising.len() as f64) < 1.0 {
            report.warn(format!(
                "The level is far beyond what {} losses can show.",
                format::count(data.rising.len() as u32)
            ));
        }
        warn_of_ties(above(&data.rising, data.threshold), report);
        let test = UnitRoot::test(&data.in_order);
        if data.in_order.is_sorted() || data.in_order.iter().rev().is_sorted() {
            report.warn("The losses are in order of size, not of time, so their blocks mean nothing. Use the peaks alone.");
        } else if test.as_ref().is_ok_and(|test| test.statistic > test.critical)
            && persistence(&data.in_order) > PERSISTENT
        {
            report.warn("The series may wander like a random walk, as prices do. Both methods need losses from one steady law.");
        }
        report.figure(
            "unit_root_statistic",
            "Dickey-Fuller statistic",
            Number.of(borrowed(&test).map(|test| test.statistic)),
        );
        let critical = test.map(|test| Estimate::approximation(test.critical));
        report.figure("unit_root_critical", "A steady series has one below", Number.of(critical));
    }

    fn quantiles(&self, study: &Study) -> Table {
        let columns = ["Observed", "From the peaks", "From the maxima", "TVaR, from the peaks"];
        let mut table =
            Table::new("Quantiles of one loss", [("Level", Probability)]).with_columns(Money, columns);
        let rising = study.data.as_ref().map(|data| &data.rising);
        let ends = [self.level.min(0.95), self.level.max(0.9999)];
        for level in including(ends.to_vec(), [0.95, 0.975, 0.99, 0.995, 0.999, 0.9999, self.level]) {
            let observed = rising
                .filter(|rising| (1.0 - level) * rising.len() as f64 >= 1.0)
                .map(|rising| quantile(rising, level));
            let fitted = [
                study.peaks.clone().and_then(|peaks| peaks.value_at_risk(level)),
                study.maximum.clone().map(|law| law.exceeded(-f64::from(self.block_length) * ln(level))),
                study.peaks.clone().and_then(|peaks| peaks.shortfall(level)),
            ];
            table.row_for(
                level,
                [Cell::from(observed)].into_iter().chain(fitted.map(|found| Money.of(found).into())),
            );
        }
        table
    }
}

fn warn_of_ties(large: &[f64], report: &mut ReportBuilder) {
    let runs: Vec<usize> = large.chunk_by(|one, other| one == other).map(<[f64]>::len).collect();
    if let Some(at_top @ 3..) = runs.last() {
        report.warn(format!("{at_top} losses share the largest value. If that is a policy limit, both fits understate the tail."));
    } else if runs.first().is_some_and(|least| *least > 2 && 10 * least > large.len()) {
        report.warn("Many losses just above the threshold are equal. If they are rounded, put the threshold halfway between two values.");
    }
}

fn add_diagnostics(study: &Study, data: &Data, report: &mut ReportBuilder) {
    let large = above(&data.rising, data.threshold);
    report.figure("threshold", "Threshold", Money.of(data.threshold));
    report.figure("exceedances", "Losses above it", Number.of(large.len() as f64));
    if !large.is_empty() {
        report.figure("mean_excess", "Their mean excess", Money.of(mean(large) - data.threshold));
    }
    report.figure(
        "log_likelihood",
        "Log-likelihood of the peaks",
        Number.of(borrowed(&data.peaks).map(|fit| fit.ln_likelihood())),
    );
    report.figure("blocks", "Blocks", Number.of(data.maxima.len() as f64));
    report.figure(
        "block_log_likelihood",
        "Log-likelihood of the maxima",
        Number.of(borrowed(&data.blocks).map(|fit| fit.ln_likelihood)),
    );
    report.chart("mean_excess", || charts::mean_excess(data));
    report.chart("shape_by_threshold", || charts::shapes(data));
    report.chart("peak_quantiles", || {
        let excess = study.peaks.clone().ok()?.excess;
        Some(charts::quantile_plot("How well the peaks fit", large, &|level| excess.exceeded(1.0 - level)))
    });
    report.chart("block_quantiles", || {
        let law = study.maximum.clone().ok()?;
        Some(charts::quantile_plot("How well the maxima fit", &data.maxima, &|level| law.quantile(level)))
    });
}

fn offer(study: &Study, report: &mut ReportBuilder) {
    let Ok(peaks) = study.peaks else { return };
    let severity = peaks.severity().rounded(8);
    if severity.is_allowed() {
        let label = format!("The part of a loss above {}", money(peaks.excess.location));
        report.offer("excess", label, Editor::Severity, json!(severity));
    }
}
