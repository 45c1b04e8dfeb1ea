//! Coefficients, tests and regimes.

use super::data::Data;
use super::diagnostics::{LAGS, Test, changing_variance, normality, reset, serial_correlation};
use super::equations::{Equation, INCOME, RATE, Role};
use super::fuzzy::Fuzzy;
use crate::report::Unit::{Number, Probability};
use crate::report::{Cell, Refusal, Table, borrowed};

type General = Result<Equation, Refusal>;

/// The end of each one's label, and whether it is after the change.
fn regimes(data: &Data) -> &'static [(&'static str, bool)] {
    if data.change.is_some() { &[(", before", false), (", after", true)] } else { &[("", false)] }
}

pub fn elasticities(data: &Data, equation: &Equation, general: &General) -> Table {
    let mut table = Table::by("Long-run effects", "Of").with_columns(
        Number,
        ["By partial adjustment", "Its standard error", "By error correction", "Its error"],
    );
    for (label, driver) in [("Income", INCOME), ("Rate", RATE)] {
        for (when, is_after) in regimes(data) {
            let found =
                [Ok(equation), borrowed(general)].map(|equation| equation?.long_run(driver, *is_after));
            let cells = found.iter().flat_map(|found| {
                [borrowed(found).map(|found| found.0), borrowed(found).map(|found| found.1)]
            });
            table.row_for(format!("{label}{when}"), cells.map(|found| Number.of(found)));
        }
    }
    table
}

pub fn coefficients(title: &str, equation: &Equation) -> Table {
    let mut table = Table::by(title, "Term")
        .with_columns(Number, ["Coefficient", "Standard error", "t-ratio", "Newey-West error"]);
    for (place, (label, value)) in equation.labels.iter().zip(&equation.fit.coefficients).enumerate() {
        let (own, fit) = (equation.fit.only(place), &equation.fit);
        table.row_for(
            label.as_str(),
            [
                Some(*value),
                Some(fit.standard_error(&own)),
                Some(value / fit.standard_error(&own)),
                (!equation.is_impulse(place)).then(|| fit.robust_error(&own, LAGS)),
            ],
        );
    }
    table
}

/// The gap is last quarter's money less its long-run level. Seasons and dummies stay as they are.
pub fn adjustment_form(data: &Data, equation: &Equation) -> Table {
    let mut table = Table::by("Partial adjustment, as a change in money", "Term")
        .with_columns(Number, regimes(data).iter().map(|(when, _)| format!("Coefficient{when}")));
    let mut add = |label: &str, value: &dyn Fn(bool) -> f64| {
        table.row_for(label, regimes(data).iter().map(|(_, is_after)| value(*is_after)));
    };
    add("Last gap from the long run", &|is_after| -equation.speed(is_after));
    add("Change in income", &|is_after| equation.coefficient(INCOME, is_after));
    add("Change in the rate", &|is_after| equation.coefficient(RATE, is_after));
    if let Some(place) = equation.place_of(Role::Inflation) {
        add("Change in inflation", &|_| equation.fit.coefficients[place]);
    }
    table
}

pub fn diagnostics(equation: &Equation, general: &General) -> Table {
    let columns = [
        ("Test", Number),
        ("Partial adjustment", Number),
        ("p-value", Probability),
        ("Error correction", Number),
        ("Its p-value", Probability),
    ];
    let mut table = Table::new("Tests of the errors", columns);
    let mut add = |label: &str, test: fn(&Equation) -> Test| {
        let found = [test(equation), borrowed(general).and_then(test)];
        let cells = |found: &Test| {
            [
                Number.of(borrowed(found).map(|found| found.0)),
                Probability.of(borrowed(found).map(|found| found.1)),
            ]
        };
        table.row_for(label, found.iter().flat_map(cells));
    };
    add("Serial correlation, LM(4) F", serial_correlation);
    add("Curvature, RESET(1) F", reset);
    add("Normality, Jarque-Bera", normality);
    add("Changing variance, ARCH(4)", changing_variance);
    table
}

pub fn clusters(fuzzy: &Fuzzy) -> Table {
    let mut table = Table::by("The centres of the fuzzy clusters, in the equation's logarithms", "Driver")
        .with_columns(Number, ["Cluster", "Of the driver", "Of real money", "Objective"]);
    for (label, clusters) in ["Income", "Rate"].into_iter().zip(&fuzzy.clusters) {
        for (number, centre) in (1..).map(f64::from).zip(&clusters.centres) {
            let found = [centre[0], centre[1], clusters.objective]
                .map(|value| Cell::from(Number.of(fuzzy.settled(value))));
            table.row_for(label, [number.into()].into_iter().chain(found));
        }
    }
    table
}

pub fn rules(fuzzy: &Fuzzy) -> Table {
    let mut table = Table::by("The regimes", "Regime")
        .with_columns(Number, ["Income cluster", "Rate cluster", "Quarters", "Constant", "Income", "Rate"]);
    for (number, rule) in (1..).map(f64::from).zip(&fuzzy.rules) {
        let counts =
            [rule.clusters[0] + 1, rule.clusters[1] + 1, rule.members].map(|count| Cell::from(count as f64));
        table.row_for(
            number,
            counts
                .into_iter()
                .chain([0, 1, 2].map(|place| Number.of(borrowed(&rule.line).map(|line| line[place])).into())),
        );
    }
    table
}
