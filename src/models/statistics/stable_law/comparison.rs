//! Every estimator beside the normal law and Student's, and the tail index alone.

use std::f64::consts::TAU;

use super::estimators::{Found, by_quantiles, refine};
use super::inputs::{Estimator, Form, Inputs};
use super::law::{Law, Tabled, distances};
use super::likelihood::Density;
use super::{Data, measured};
use crate::math::fitting::least_squares;
use crate::math::special::{ln_beta, ln_normal_cdf, normal_density, normal_upper_quantile};
use crate::math::student::{student_tail, student_upper_quantile};
use crate::math::{exp, ln, ln1p, powi};
use crate::report::Unit::Number;
use crate::report::{
    Answer, Axis, Cell, Chart, Estimate, Refusal, ReportBuilder, Series, Style, Table, borrowed,
};
use crate::stats::sample::{deviation, mean, quantile};
use crate::stats::student::{FREEDOM_PRECISION, StudentFit};

/// The share of the values that counts as one tail.
const TAIL: f64 = 0.05;

/// The log-likelihood, the two distances, the value at risk and the shortfall.
type Merits = [Answer; 5];

pub fn add(inputs: &Inputs, report: &mut ReportBuilder, data: &Data, found: Found) {
    let (rising, tail) = (&data.rising[..], 1.0 - inputs.level);
    report.figure(
        "log_likelihood",
        "Log-likelihood",
        Number.of(tabled(Density::Tabled.ln_likelihood(rising, found[0]), rising)),
    );
    report.figure("normal_log_likelihood", "The normal law's", Number.of(&normal(rising, tail)[0]));
    if data.is_like_prices {
        report.warn("Each value is close to the one before it. If these are prices, say so.");
    }
    report.explain("Near an index of 2, the estimates from the tails alone come out far too high, even for a truly stable law.");
    report.chart("hill", || hill_chart(rising, found[0]));
    let all = std::cell::LazyCell::new(|| {
        let start = by_quantiles(rising);
        Estimator::ALL.map(|estimator| {
            if estimator == data.estimator { Ok(found) } else { refine(estimator, rising, start.clone()?) }
        })
    });
    report.table("estimates", || estimates(inputs.form, rising, &all));
    report.table("fits", || fits(rising, tail, &all));
    report.table("tail_indices", || tail_indices(rising));
}

/// A sum over the values, from the law's table.
fn tabled(sum: f64, rising: &[f64]) -> Estimate {
    Estimate::numerical(sum, 1e-5 * rising.len() as f64 + 0.01)
}

fn estimates(form: Form, rising: &[f64], all: &[Result<Found, Refusal>; 6]) -> Table {
    let mut table = Table::by("The estimates", "Method")
        .with_columns(Number, ["Index α", "Skewness β", "Scale σ", "Location μ"]);
    let parameters = |law: Law| [law.shape.index, law.shape.skewness, law.scale, law.location(form)];
    for (estimator, found) in Estimator::ALL.into_iter().zip(all) {
        let parameter = |place: usize| {
            Number
                .of(borrowed(found)
                    .and_then(|found| measured(*found, |law| Ok(parameters(law)[place].into()))))
        };
        table.row_for(estimator.name(), [0, 1, 2, 3].map(parameter));
        if estimator == Estimator::Likelihood {
            let errors = borrowed(found).and_then(|found| Density::Tabled.standard_errors(rising, found[0]));
            let error = |place: usize| {
                Cell::from(Number.of(
                    borrowed(&errors).map(|errors| Estimate::numerical(errors[place], 0.005 * errors[place])),
                ))
            };
            table.row_for(
                "Its standard errors",
                [error(0), error(1), error(2), if form == Form::S0 { error(3) } else { Cell::Empty }],
            );
        }
    }
    table
}

fn stable(rising: &[f64], tail: f64, found: Found) -> Merits {
    let table = Tabled::new(found[0], rising);
    let [squared, largest] = distances(rising, |value| table.ln_chances(value))
        .map(|distance| Ok(Estimate::numerical(distance, 0.005 * distance)));
    let loss = measured(found, |law| Ok(law.quantile(tail)?.map(|value| -value)));
    [
        Ok(tabled(rising.iter().map(|value| table.ln_density(*value)).sum(), rising)),
        squared,
        largest,
        loss,
        measured(found, |law| law.shortfall(tail)),
    ]
}

fn normal(rising: &[f64], tail: f64) -> Merits {
    let (count, centre, score) = (rising.len() as f64, mean(rising), normal_upper_quantile(tail));
    let spread = deviation(rising) * (1.0 - 1.0 / count).sqrt();
    let [squared, largest] =
        distances(rising, |value| [1.0, -1.0].map(|sign| ln_normal_cdf(sign * (value - centre) / spread)));
    let likelihood = -count / 2.0 * (1.0 + ln(TAU * spread * spread));
    [likelihood, squared, largest, spread * score - centre, spread * normal_density(score) / tail - centre]
        .map(|value| Ok(value.into()))
}

fn student(rising: &[f64], tail: f64) -> Result<Merits, Refusal> {
    let fit = StudentFit::new(&[rising])?;
    let (freedom, centre, scale) = (fit.freedom, fit.locations[0], fit.scales[0]);
    let ln_density = |score: f64| {
        -ln(freedom) / 2.0
            - ln_beta(freedom / 2.0, 0.5)
            - (freedom + 1.0) / 2.0 * ln1p(score * score / freedom)
    };
    let [squared, largest] = distances(rising, |value| {
        [-1.0, 1.0].map(|sign| ln(student_tail(freedom, sign * (value - centre) / scale).max(1e-300)))
    });
    let score = student_upper_quantile(freedom, tail);
    let beyond = exp(ln_density(score)) * (freedom + powi(score, 2)) / ((freedom - 1.0) * tail);
    let likelihood =
        tabled(rising.iter().map(|value| ln_density((value - centre) / scale) - ln(scale)).sum(), rising);
    let searched = |value: f64| Ok(Estimate::numerical(value, 10.0 * FREEDOM_PRECISION * value.abs()));
    Ok([
        Ok(likelihood),
        searched(squared),
        searched(largest),
        searched(scale * score - centre),
        searched(scale * beyond - centre),
    ])
}

fn fits(rising: &[f64], tail: f64, all: &[Result<Found, Refusal>; 6]) -> Table {
    let mut table = Table::by("How well each fits", "Law").with_columns(
        Number,
        ["Log-likelihood", "Anderson-Darling", "Kolmogorov", "Value at risk", "TVaR", "AIC"],
    );
    let mut add = |label: &str, parameters: f64, merits: Result<Merits, Refusal>| {
        let merit = |place: usize| borrowed(&merits).and_then(|merits| merits[place].clone());
        let criterion =
            merit(0).map(|likelihood| likelihood.map(|likelihood| 2.0 * (parameters - likelihood)));
        table.row_for(label, (0..5).map(merit).chain([criterion]).map(|found| Number.of(found)));
    };
    for (estimator, found) in Estimator::ALL.into_iter().zip(all) {
        add(estimator.name(), 4.0, borrowed(found).map(|found| stable(rising, tail, *found)));
    }
    add("Normal", 2.0, Ok(normal(rising, tail)));
    add("Student", 3.0, student(rising, tail));
    table
}

/// The logarithms of the distances from the median on one side, largest first.
fn ln_extremes(rising: &[f64], sign: f64) -> Vec<f64> {
    let median = quantile(rising, 0.5);
    let mut extremes: Vec<f64> =
        rising.iter().map(|value| sign * (value - median)).filter(|gap| *gap > 0.0).map(ln).collect();
    extremes.sort_by(|one, other| other.total_cmp(one));
    extremes
}

fn hill(extremes: &[f64], count: usize) -> Option<f64> {
    let edge = extremes.get(count)?;
    Some(1.0 / (mean(&extremes[..count]) - edge)).filter(|index| index.is_finite())
}

fn hill_chart(rising: &[f64], law: Law) -> Chart {
    let counts: Vec<f64> =
        (3..rising.len() / 4).step_by(rising.len().div_ceil(600)).map(|count| count as f64).collect();
    let line = |(label, sign): (&str, f64)| {
        let extremes = ln_extremes(rising, sign);
        Series::graph(label, &counts, |count| hill(&extremes, count as usize))
    };
    let fitted = Series::graph("The fitted index", &counts, |_| law.shape.index).styled(Style::Dashed);
    let series = [("Lower tail", -1.0), ("Upper tail", 1.0)].map(line).into_iter().chain([fitted]);
    Chart::of_series(
        "Hill's estimate",
        Axis::new("Values in the tail", Number).whole(),
        Axis::new("Tail index", Number).within(0.0, 8.0),
        series,
    )
}

fn tail_indices(rising: &[f64]) -> Table {
    let count = ((TAIL * rising.len() as f64) as usize).max(5);
    let mut table = Table::by(format!("The tail index from the {count} furthest values"), "Tail")
        .with_columns(Number, ["Hill", "Log-log regression"]);
    for (label, sign) in [("Lower", -1.0), ("Upper", 1.0)] {
        let (extremes, ranks) =
            (ln_extremes(rising, sign), (1..=count).map(|rank| ln(rank as f64)).collect::<Vec<f64>>());
        let line = extremes
            .get(..count)
            .and_then(|furthest| least_squares(&[vec![1.0; count], furthest.to_vec()], &ranks));
        table.row_for(label, [hill(&extremes, count), line.map(|line| -line[1])]);
    }
    table
}
