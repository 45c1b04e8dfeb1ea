//! Wüthrich (2016), chapter 4, and Devolder and Lebègue (2016).

use serde_json::{Value, json};

use crate::support::*;

const MISMATCH: &str = "margrabe-solvency";
const ITERATED: &str = "iterated-risk-measures";

fn computed(inputs: Value, parts: &[&str]) -> actuarium::Report {
    run(MISMATCH, with(json!({ "paths": null }), inputs), parts)
}

#[test]
fn the_option_and_the_loadings() {
    let option = |volatility: f64| {
        computed(json!({ "mismatch": { "volatility": volatility } }), &[]).get("option_share")
    };
    all_near(&[0.05, 0.1, 0.2, 0.3].map(option), &[0.0199, 0.0399, 0.0797, 0.1192], 5e-5);
    close(option(1e-12), 1e-12 / std::f64::consts::TAU.sqrt(), 1e-12);
    close(option(0.009), libm::erf(0.0045 / std::f64::consts::SQRT_2), 1e-13);
    assert_eq!(option(0.0), 0.0);
    let report = computed(json!({}), &["by_rating"]);
    let names = ["var_loading", "shortfall_loading", "yearly_switch_cost", "final_switch_cost"];
    all_close(&all(&report, &names), &[0.123885, 0.128784, 0.19945, 0.063013], 1e-5);
    for (rating, expected) in [
        ("AAA", [19.0, 41.6, 68.5, 100.5]),
        ("AA", [17.3, 37.6, 61.4, 89.3]),
        ("A", [15.9, 34.4, 55.8, 80.6]),
        ("BBB", [14.3, 30.6, 49.3, 70.6]),
        ("BB", [10.8, 22.8, 36.2, 50.9]),
        ("B", [6.6, 13.7, 21.2, 29.2]),
        ("B−", [4.9, 10.0, 15.4, 21.0]),
    ] {
        all_near(
            &[2, 3, 4, 5].map(|place| 100.0 * report.cell("by_rating", rating, place).number().unwrap()),
            &expected,
            0.1,
        );
    }
    assert!(
        report.summary.contains("fails both")
            && computed(json!({ "funding_ratio": 1.125 }), &[]).summary.contains("passes VaR and fails")
    );
}

#[test]
fn the_printed_hedge() {
    let path = [1.0077, 1.0215, 1.0295, 1.01, 1.0423, 1.0443, 1.0192, 1.0252, 1.0062, 0.9901, 0.9941, 0.9845];
    let report = computed(json!({ "path": path }), &["ledger"]);
    all_near(&report.row("ledger", 0.0)[2..4], &[0.51; 2], 1e-3);
    for (month, holdings, values) in [
        (1.0, [0.573, 0.446], [1.0233, 1.0239]),
        (5.0, [0.865, 0.143], [1.0451, 1.0414]),
        (11.0, [0.344, 0.662], [1.0033, 1.0054]),
    ] {
        let row = report.row("ledger", month);
        all_near(&row[2..4], &holdings, 1.5e-3);
        all_near(&row[4..6], &values, 1e-4);
    }
    assert_eq!(report.row("ledger", 12.0)[2..5], [0.0, 1.0, 1.0]);
}

/// Derman and Kamal's rule: √(π/4) times vega times σ, over the root of the number of dates.
#[test]
fn the_hedging_error_falls_with_the_root_of_the_dates() {
    let error = figures(MISMATCH, json!({ "hedging_dates": 100, "paths": 10_000 })).get("hedging_error");
    close(error, (std::f64::consts::PI / 4.0).sqrt() * 0.3989 * 0.05 / 10.0, 0.05);
}

/// With certain assets the deficit's tail is the liabilities', whose mean there is e^(σ²/2)·Φ(σ + z)/α.
#[test]
fn liabilities_that_move_have_their_own_shortfall() {
    let parts = |assets: f64, liabilities: f64, correlation: f64| {
        computed(
            json!({ "mismatch": { "kind": "parts", "assets": assets, "liabilities": liabilities, "correlation": correlation }, "drift": 0.012 }),
            &[],
        )
    };
    let in_tail = libm::erfc((2.326347874 - 0.2) / std::f64::consts::SQRT_2) / 2.0 / 0.01;
    parts(0.0, 0.2, 0.0).covers("shortfall_loading", libm::exp(0.02 - 0.012) * in_tail - 1.0, 1e-8);
    parts(0.05, 1e-9, 0.3).covers("shortfall_loading", 0.128784, 5e-7);
    close(parts(0.08, 0.06, 0.7).get("volatility"), (0.01_f64 - 1.4 * 0.0048).sqrt(), 1e-12);
}

#[test]
fn iterated_capital_by_schedule() {
    for (term, expected) in [
        (1, [[161.54, 166.83]; 5]),
        (8, [[755.74, 767.8], [331.8, 362.48], [236.2, 261.94], [60.49, 66.42], [227.47, 243.35]]),
        (20, [[970.51, 974.02], [213.88, 225.16], [101.42, 102.97], [-141.87, -134.68], [147.95, 178.46]]),
        (
            45,
            [
                [999.64, 999.73],
                [-102.88, -163.34],
                [-260.67, -346.81],
                [-714.41, -703.61],
                [-217.72, -141.21],
            ],
        ),
    ] {
        let report = run(ITERATED, json!({ "term": term }), &["rules"]);
        for (rule, expected) in
            ["Constant", "Linear", "Square", "Expected", "Static"].into_iter().zip(expected)
        {
            all_near(
                &[1, 2].map(|place| report.cell("rules", rule, place).number().unwrap()),
                &expected,
                0.005,
            );
        }
    }
}

#[test]
fn iterated_identities() {
    let own = figures(ITERATED, json!({ "measure": "tvar", "schedule": "own", "own_levels": [0] }));
    all_near(&all(&own, &["capital", "expected_capital"]), &[-134.68; 2], 0.005);
    assert_eq!(figures(ITERATED, json!({ "stock_share": 0 })).get("capital"), 0.0);
    // Twelve years on, with assets that have kept up with the guarantee, eight are left on a larger sum.
    let grown = libm::exp(0.015 * 12.0);
    near(
        figures(ITERATED, json!({ "elapsed": 12, "assets": 1000.0 * grown })).get("capital") / grown,
        331.8,
        0.005,
    );
    let levels =
        run(ITERATED, json!({ "schedule": "exponential", "threshold": 3, "gap": 0.00495 }), &["levels"]);
    all_close(
        &[0, 1, 2].map(|place| levels.charts[0].series()[0].points[place].1.unwrap()),
        &[0.995, 0.5495, 0.5],
        1e-12,
    );
    assert_eq!(
        refusal(ITERATED, json!({ "schedule": "own", "own_levels": [0.9, 0] })).path.unwrap(),
        "own_levels.1"
    );
}

#[test]
fn plain_var_changes_its_mind_on_the_tree() {
    let report = run(ITERATED, json!({}), &["tree"]);
    let of = |strategy| [1, 2, 3].map(|place| report.cell("tree", strategy, place).number().unwrap());
    assert_eq!([of("X"), of("Y")], [[10.0, 10.0, -5.0], [5.0, 50.0, 5.0]]);
}
