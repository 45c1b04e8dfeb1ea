//! Printed values are from Tables 1 to 3 of Dickson (1994).

use actuarium::Report;
use libm::{log, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ruin-discrete-time";
const CAPITALS: [f64; 7] = [0.0, 2.0, 4.0, 10.0, 20.0, 40.0, 80.0];

fn mimicking(changes: Value) -> Value {
    json!({ "claims": with(json!({ "kind": "continuous" }), changes) })
}

fn pareto() -> Value {
    with(
        mimicking(json!({ "severity": { "family": "pareto", "shape": 2, "scale": 1 } })),
        json!({ "target": 0.5 }),
    )
}

fn table(capital: f64) -> Value {
    json!({ "claims": { "kind": "table" }, "capital": capital })
}

fn geometric(capital: f64) -> Value {
    json!({ "claims": { "kind": "geometric", "probability": 0.15, "ratio": 0.8 }, "capital": capital })
}

#[track_caller]
fn check_column(report: &Report, index: usize, printed: [f64; 7]) {
    let table = report.table("by_capital").unwrap();
    let (capitals, found) = (column(table, 0), column(table, index));
    for (capital, printed) in CAPITALS.into_iter().zip(printed) {
        let row = capitals.iter().position(|at| (at - capital).abs() < 1e-9).unwrap();
        near(found[row], printed, 5e-5);
    }
}

#[test]
fn exponential_claims_give_the_printed_tables() {
    let report = run(MODEL, json!({}), &["by_capital"]);
    check_column(&report, 1, [0.9091, 0.7580, 0.6319, 0.3663, 0.1476, 0.0240, 0.0006]);
    check_column(&report, 2, [0.9091, 0.7567, 0.6299, 0.3632, 0.1451, 0.0232, 0.0006]);
    check_column(&report, 5, [1.0, 0.9992, 0.9983, 0.9959, 0.9917, 0.9836, 0.9674]);
    check_column(&report, 6, [0.9091, 0.7576, 0.6314, 0.3655, 0.1470, 0.0238, 0.0006]);
    check_column(&report, 9, [0.9091, 0.7566, 0.6297, 0.3631, 0.1450, 0.0231, 0.0006]);
    near(report.get("ruin_probability"), 0.3647494471, 1e-10);
    report.covers("ruin_probability", 0.3647494471, 5e-11);

    let table = report.table("by_capital").unwrap();
    for (extrapolated, exact) in column(table, 8).into_iter().zip(column(table, 1)) {
        near(extrapolated, exact, 2e-6);
    }
}

#[test]
fn pareto_claims_give_the_printed_table() {
    let report = run(MODEL, pareto(), &["by_capital"]);
    for exact in [1, 8] {
        check_column(&report, exact, [0.9091, 0.8102, 0.7498, 0.6271, 0.4981, 0.3479, 0.2040]);
    }
    check_column(&report, 2, [0.9091, 0.8097, 0.7491, 0.6264, 0.4974, 0.3473, 0.2036]);
    check_column(&report, 6, [0.9091, 0.8101, 0.7496, 0.6269, 0.4980, 0.3477, 0.2039]);
    near(report.get("ruin_probability"), 0.6267450663, 1e-10);
    assert_eq!(report.get("mean_deficit"), INFINITE);
    assert!(report.reason("adjustment_coefficient").contains("heavy tail"));
}

/// Exponential claims on the steps have T(k) = pαᵏ, with α = e^(−1/β) and p = (1 − α)/(1 + θ).
#[test]
fn long_grids_keep_the_digits_of_a_tiny_probability() {
    for (steps, capital, loading) in [(10_000.0, 8.0, 0.1), (100.0, 400.0, 1.0), (2.0, 30.0, 0.1)] {
        let inputs = mimicking(json!({ "steps": steps, "loading": loading }));
        let report = figures(MODEL, with(inputs, json!({ "capital": capital, "target": 0.9 })));
        let ratio = libm::exp(-1.0 / steps);
        let decay = ratio / (1.0 - (1.0 - ratio) / (1.0 + loading));
        let exact = pow(decay, steps * capital) / (1.0 + loading);
        close(report.get("ruin_probability"), exact, 1e-7);
        report.covers("ruin_probability", exact, 1e-10 * exact);
        report.covers("adjustment_coefficient", -steps * log(decay), 1e-11);
        close(report.get("adjustment_coefficient"), -steps * log(decay), 1e-5);
        report.covers("mean_deficit", ratio / (1.0 - ratio) / steps, 1e-11);
        close(report.get("mean_deficit"), ratio / (1.0 - ratio) / steps, 1e-6);
    }
}

#[test]
fn a_table_gives_the_recomputed_values_under_both_rules() {
    for (capital, exact) in [(0.0, 0.6), (1.0, 0.428571), (2.0, 0.265306), (3.0, 0.137026), (2.5, 0.137026)] {
        near(figures(MODEL, table(capital)).get("ruin_probability"), exact, 5e-7);
    }
    let below =
        |capital| figures(MODEL, with(table(capital), json!({ "ruin_rule": "below-zero", "target": 0.2 })));
    near(below(2.0).get("ruin_probability"), 0.137026, 5e-7);
    assert_eq!(below(2.0).get("capital_for_target"), 2.0);
    assert_eq!(figures(MODEL, with(table(0.0), json!({ "target": 0.2 }))).get("capital_for_target"), 3.0);
    // From one step, the deficit is 0 or 1 in the ratio T(1) : T(2).
    close(figures(MODEL, table(1.0)).get("mean_deficit"), 1.0 / 3.0, 1e-12);
    close(below(0.0).get("mean_deficit"), 4.0 / 3.0, 1e-12);
    // 0.3 + 0.2z + 0.1z² = 1.
    close(below(0.0).get("adjustment_coefficient"), log(8.0_f64.sqrt() - 1.0), 1e-12);
}

#[test]
fn from_zero_the_surplus_and_the_deficit_share_a_law() {
    let report = run(MODEL, table(0.0), &["from_zero", "by_deficit"]);
    let at = |row: &str, deficit: usize| report.cell("from_zero", row, deficit + 1).number().unwrap();
    for (row, deficit, chance) in
        [("0", 0, 0.1), ("1", 1, 0.1), ("2", 1, 0.0), ("1", 5, 0.2), ("Any surplus", 1, 0.2)]
    {
        near(at(row, deficit), chance, 1e-14);
    }
    for (found, exact) in column(report.table("by_deficit").unwrap(), 1).into_iter().zip([0.3, 0.5, 0.6, 0.6])
    {
        close(found, exact, 1e-12);
    }
}

#[test]
fn geometric_claims_follow_their_formulas() {
    let report = run(MODEL, geometric(10.0), &["by_capital", "by_deficit", "ruining_claim"]);
    let exact = |capital: f64| 0.75 * pow(0.8 / 0.85, capital);
    close(report.get("ruin_probability"), exact(10.0), 1e-13);
    close(report.get("adjustment_coefficient"), log(0.85 / 0.8), 1e-13);
    close(report.get("mean_deficit"), 4.0, 1e-13);
    assert_eq!(report.get("capital_for_target"), 83.0);
    let by_capital = report.table("by_capital").unwrap();
    for (capital, found) in column(by_capital, 0).into_iter().zip(column(by_capital, 1)) {
        close(found, exact(capital), 1e-11);
    }
    let by_deficit = report.table("by_deficit").unwrap();
    for (deficit, found) in column(by_deficit, 0).into_iter().zip(column(by_deficit, 1)) {
        close(found, (1.0 - pow(0.8, deficit + 1.0)) * exact(10.0), 1e-11);
    }
    for &(size, chance) in &report.charts[0].series()[0].points {
        close(chance.unwrap(), size * 0.04 * pow(0.8, size - 1.0), 1e-11);
    }
}

#[test]
fn the_geometric_coefficient_tends_to_the_continuous_one() {
    let report = run(MODEL, json!({}), &["adjustment_by_steps"]);
    let [_, geometric, limit] = report.charts[0].series() else { panic!() };
    for &(steps, found) in &geometric.points {
        close(found.unwrap(), steps * log((1.1 * steps - 1.0) / (1.1 * (steps - 1.0))), 1e-11);
    }
    close(limit.points[0].1.unwrap(), 0.1 / 1.1, 1e-12);
}

#[test]
fn a_horizon_counts_the_paths_and_tends_to_ultimate_ruin() {
    let within = |capital, periods| figures(MODEL, with(table(capital), json!({ "periods": periods })));
    // From 1: a first claim of 2 or 3; or none and then 3; or 1 and then 2 or 3.
    close(within(1.0, 2).get("finite_ruin_probability"), 0.2 + 0.7 * 0.1 + 0.1 * 0.2, 1e-13);
    close(within(0.0, 1).get("finite_ruin_probability"), 0.3, 1e-13);
    near(within(3.0, 500).get("finite_ruin_probability"), 0.137026, 5e-7);
    let too_long = figures(MODEL, json!({ "periods": 10_000 }));
    assert!(too_long.reason("finite_ruin_probability").contains("multiplications"));
}

#[test]
fn claims_within_the_premium_never_ruin() {
    let points = json!([{ "amount": 0, "probability": 0.5 }, { "amount": 1, "probability": 0.5 }]);
    let report = figures(MODEL, json!({ "claims": { "kind": "table", "points": points }, "capital": 1 }));
    report.covers("ruin_probability", 0.0, 0.0);
    assert!(report.reason("mean_deficit").contains("impossible"));
    assert!(report.reason("adjustment_coefficient").contains("never exceed"));
}

#[test]
fn bad_inputs_name_their_field() {
    let points = |points: Value| json!({ "claims": { "kind": "table", "points": points } });
    let cases = [
        (points(json!([{ "amount": 1, "probability": 1 }])), "claims.points"),
        (points(json!([{ "amount": 1, "probability": 0.4 }])), "claims.points"),
        (
            json!({ "claims": { "kind": "geometric", "probability": 0.2, "ratio": 0.8 } }),
            "claims.probability",
        ),
        (mimicking(json!({ "severity": { "family": "pareto", "shape": 1 } })), "claims.severity"),
        (json!({ "capital": 10_001 }), "capital"),
    ];
    for (inputs, path) in cases {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

/// Claims of 1, 2 and 3 are equally likely, and leave a start from zero at 0, −1 and −2.
#[test]
fn a_claim_that_leaves_nothing_does_not_ruin_below_zero() {
    let report = run(MODEL, with(table(0.0), json!({ "ruin_rule": "below-zero" })), &["ruining_claim"]);
    for (size, share) in [(1.0, 0.0), (2.0, 1.0 / 3.0), (3.0, 2.0 / 3.0)] {
        let point = report.charts[0].series()[0].points.iter().find(|point| point.0 == size).unwrap();
        near(point.1.unwrap(), share, 1e-12);
    }
}

#[test]
fn the_deficits_shown_reach_the_rare_claim_that_drives_ruin() {
    let points = [(0, 0.7), (1, 0.2), (2, 0.0999), (30, 0.0001)];
    let points = points.map(|(amount, probability)| json!({ "amount": amount, "probability": probability }));
    let report =
        run(MODEL, json!({ "capital": 5, "claims": { "kind": "table", "points": points } }), &["by_deficit"]);
    assert!(*column(&report.tables[0], 2).last().unwrap() > 0.8);
}
