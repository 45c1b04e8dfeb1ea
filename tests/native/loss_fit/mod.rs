//! Expected values are from R's fitdistrplus, or from SciPy's simplex search on the textbook formulas.

mod estimators;
mod hard_inputs;
mod incomplete;
mod p_values;
mod results;

use actuarium::Report;
use actuarium::report::Cell;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "loss-fit";
const FAMILIES: [&str; 7] =
    ["lognormal", "pareto", "burr", "weibull", "gamma", "exponential", "exponential_mixture"];

/// Maximum likelihood with no bootstrap, unless the `changes` say otherwise.
fn inputs(changes: Value) -> Value {
    with(json!({ "estimator": "maximum-likelihood", "paths": null }), changes)
}

#[track_caller]
fn fit(changes: Value) -> Report {
    run(MODEL, inputs(changes), &["fits", "tests", "parameters", "at_retention", "half_sample"])
}

fn only(chosen: &[&str]) -> Value {
    FAMILIES.into_iter().map(|family| (family, chosen.contains(&family))).collect()
}

fn profits() -> Vec<f64> {
    let rows = include_str!("../../../src/samples/data/danish-fire-profits.csv").lines().skip(1);
    rows.map(|row| row.split_once(',').unwrap().1.parse().unwrap()).collect()
}

fn totals() -> Value {
    json!({ "sample": "danish-fire" })
}

fn exponential_draws(seed: u64, count: usize) -> impl Iterator<Item = f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(move |_| -libm::log(1.0 - random.random::<f64>()))
}

#[track_caller]
fn number(report: &Report, table: &str, row: &str, column: usize) -> f64 {
    report.cell(table, row, column).number().unwrap()
}

#[track_caller]
fn check(report: &Report, expected: &[(&str, f64)], relative: f64) {
    for (figure, value) in expected {
        println!("{figure}");
        close(report.get(figure), *value, relative);
    }
}

#[track_caller]
fn check_distances(report: &Report, row: &str, expected: [f64; 4], relative: f64) {
    for (index, value) in expected.into_iter().enumerate() {
        close(number(report, "tests", row, index + 1), value, relative);
    }
}

/// The p-values of D, V, W² and A².
fn p_values<'a>(report: &'a Report, row: &str) -> [&'a Cell; 4] {
    [2, 4, 6, 8].map(|column| report.cell("tests", row, column))
}
