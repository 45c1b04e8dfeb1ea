//! The series, the fits and their stability.

use std::cell::LazyCell;

use super::Inputs;
use super::data::Data;
use super::diagnostics::{breaks, cusum_margin, recursive};
use super::equations::{Equation, INCOME, LAG, RATE, level_terms, seasons};
use super::fuzzy::Fuzzy;
use crate::report::Unit::{self, CalendarYear, Fraction, Number};
use crate::report::{Axis, Chart, ReportBuilder, Series, Style};
use crate::stats::SCORE;
use crate::stats::regression::Regression;

const MONEY: &str = "Logarithm of real money";

fn chart(
    data: &Data,
    title: &str,
    (label, unit): (&str, Unit),
    series: impl IntoIterator<Item = Series>,
) -> Chart {
    let chart =
        Chart::of_series(title, Axis::new("Year", CalendarYear).whole(), Axis::new(label, unit), series);
    chart.rule("Change", data.change.map(|change| data.time(change)))
}

/// The first quarter serves only as a lag.
fn line<Y: Into<Option<f64>>>(data: &Data, label: impl Into<String>, height: impl Fn(usize) -> Y) -> Series {
    Series::new(label, (1..data.count()).map(|quarter| (data.time(quarter), height(quarter))))
}

pub fn long_run(data: &Data, equation: &Equation) -> Chart {
    let wanted = |quarter: usize| {
        let is_after = data.change.is_some_and(|change| quarter >= change);
        let without_lag =
            equation.fit.fitted[quarter - 1] - equation.coefficient(LAG, is_after) * data.money[quarter - 1];
        equation
            .settling_speed(is_after)
            .ok()
            .map(|speed| (without_lag - equation.passing(quarter - 1)) / speed)
    };
    let series = [
        line(data, "Actual", |quarter| data.money[quarter]),
        line(data, "Where it is heading", wanted).styled(Style::Dashed),
    ];
    chart(data, "Real money, and its long-run level", (MONEY, Number), series)
}

pub fn fits(data: &Data, equation: &Equation, fuzzy: &Fuzzy) -> Chart {
    let series = [
        line(data, "Actual", |quarter| data.money[quarter]),
        line(data, "Partial adjustment", |quarter| equation.fit.fitted[quarter - 1]).styled(Style::Dashed),
        line(data, "Fuzzy regimes", |quarter| fuzzy.fitted(data, quarter)),
    ];
    chart(data, "The two fits", (MONEY, Number), series)
}

pub fn residuals(data: &Data, equation: &Equation, fuzzy: &Fuzzy) -> Chart {
    let series = [
        line(data, "Partial adjustment", |quarter| equation.fit.residuals[quarter - 1]),
        line(data, "Fuzzy regimes", |quarter| Some(data.money[quarter] - fuzzy.fitted(data, quarter)?)),
    ];
    chart(data, "What each fit leaves", ("Residual", Fraction), series)
}

pub fn memberships(data: &Data, fuzzy: &Fuzzy) -> Chart {
    let fitted = fuzzy.rules.iter().enumerate().filter(|(_, rule)| rule.line.is_ok());
    let series = fitted.map(|(place, _)| {
        line(data, format!("Regime {}", place + 1), |quarter| Some(fuzzy.weights(quarter)?[place]))
    });
    chart(data, "How much each quarter follows each regime", ("Weight", Fraction), series.take(8))
}

pub fn add_series(inputs: &Inputs, report: &mut ReportBuilder, data: &Data) {
    let trends = [vec![vec![1.0; data.count()]], data.trends()].concat();
    for (name, label, values) in [
        ("money_trend", "real money", &data.money),
        ("income_trend", "income", &data.income),
        ("price_trend", "prices", &data.prices),
    ] {
        report.chart(name, || {
            let trend =
                Regression::new(&trends, values).ok().filter(|_| crate::risk::series::varies(values))?;
            let series = [
                line(data, "Actual", |quarter| values[quarter]),
                line(data, "Trend", |quarter| trend.fitted[quarter]).styled(Style::Dashed),
            ];
            Some(chart(data, &format!("The trend of {label}"), ("Logarithm", Number), series))
        });
    }
    let rate = |quarter: usize| if inputs.log_rate { crate::math::exp(data.rate[quarter]) } else { data.rate[quarter] } / 100.0;
    report.chart("rate", || chart(data, "The interest rate", ("Rate", Fraction), [line(data, "Rate", rate)]));
}

/// These look for a break, so their equation has no dated terms.
pub fn add_stability(inputs: &Inputs, report: &mut ReportBuilder, data: &Data) {
    let terms = [level_terms(inputs, data, 0, None), seasons(inputs, data)].concat();
    let Ok(plain) = Equation::partial_adjustment(terms, data) else { return };
    let (growing, size) = (LazyCell::new(|| recursive(&plain)), plain.columns.len());
    report.chart("cusum", || {
        let (count, margin) = (plain.fit.freedom(), cusum_margin(plain.fit.freedom()));
        let expected = |last: usize| (last + 1 - size) as f64 / count;
        let band = growing
            .iter()
            .map(|(last, _)| (data.time(last + 1), expected(*last) - margin, expected(*last) + margin));
        let series = [
            Series::new(
                "If stable, 95%",
                growing.iter().map(|(last, _)| (data.time(last + 1), expected(*last))),
            )
            .with_band(band)
            .styled(Style::Dashed),
            Series::new(
                "Actual",
                growing.iter().map(|(last, fit)| (data.time(last + 1), fit.squares() / plain.fit.squares())),
            ),
        ];
        chart(data, "The CUSUM of squares", ("Share of all squared errors", Fraction), series)
    });
    report.chart("recursive", || {
        let coefficient = |(label, place): (&str, usize)| {
            let later = || {
                growing
                    .iter()
                    .filter(|(last, _)| *last >= plain.target.len() / 4)
                    .map(|(last, fit)| (data.time(last + 1), fit))
            };
            let band = later().map(|(time, fit)| {
                (time, fit.coefficients[place], SCORE * fit.standard_error(&fit.only(place)))
            });
            Series::new(label, later().map(|(time, fit)| (time, fit.coefficients[place])))
                .with_band(band.map(|(time, value, margin)| (time, value - margin, value + margin)))
        };
        let series = [
            coefficient(("Income", INCOME)),
            coefficient(("Rate", RATE)),
            coefficient(("Last quarter's money", LAG)).hidden(true),
        ];
        chart(data, "The coefficients, from the data up to each date", ("Coefficient", Number), series)
    });
    report.chart("breaks", || {
        let found = breaks(&plain);
        let (row, highest) = found.iter().copied().max_by(|one, other| one.1.total_cmp(&other.1))?;
        let series =
            Series::new("Chow's F", found.iter().map(|(row, statistic)| (data.time(row + 1), *statistic)));
        Some(chart(data, "Where a break is likeliest", ("Chow's F", Number), [series]).mark(
            &data.name(row + 1),
            data.time(row + 1),
            highest,
        ))
    });
}
