//! Section 6.4.1 of Čížek and Komorád (2005), with more digits from a separate program.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "implied-trinomial-tree";

/// The node of this level and place, from the top.
fn node(report: &Report, level: usize, place: usize) -> Vec<f64> {
    report.table("nodes").unwrap().rows[level * level + place]
        .iter()
        .map(|cell| cell.number().unwrap_or(f64::NAN))
        .collect()
}

fn flat(changes: Value) -> Value {
    with(json!({ "smile": { "kind": "linear", "skew": 0 }, "strike": 100 }), changes)
}

#[test]
fn the_example_has_its_chances_and_state_prices() {
    let report = run(MODEL, json!({}), &["nodes"]);
    for (level, place, expected) in [
        (0, 0, [0.98712, 0.5227, 0.07674, 0.095077]),
        (1, 0, [4.235964, 0.516952, 0.070024, 0.093697]),
        (2, 1, [8.866769, 0.514965, 0.067704, 0.093215]),
    ] {
        all_near(&node(&report, level, place)[4..], &expected, 1e-6);
    }
    let state_prices = &column(report.table("nodes").unwrap(), 2)[1..9];
    all_near(
        state_prices,
        &[0.466696, 0.357643, 0.068518, 0.21541, 0.339015, 0.189978, 0.047027, 0.005763],
        1e-6,
    );
    assert_eq!(all(&report, &["overridden_nodes", "repricing_error"]), [0.0, 0.0]);
    let by_formula = run(MODEL, json!({ "quoting": "black-scholes" }), &["nodes"]);
    all_near(&node(&by_formula, 0, 0)[4..], &[1.520912, 0.558219, 0.118238, 0.103199], 1e-6);
}

#[test]
fn the_steep_smile_overrides_the_outer_nodes_of_the_second_year() {
    let report = run(MODEL, json!({ "smile": { "kind": "linear", "skew": 0.05 } }), &["nodes"]);
    let marked: Vec<usize> = report
        .table("nodes")
        .unwrap()
        .marks
        .iter()
        .flat_map(|marks| &marks.cells)
        .map(|cell| cell.0)
        .step_by(3)
        .collect();
    assert_eq!(marked, [4, 8]);
    assert!(report.get("repricing_error") > 0.0);
}

#[test]
fn every_grid_keeps_the_bond_and_the_forward() {
    let smile = json!({ "kind": "linear", "skew": 0.05, "yearly_rise": 0.01 });
    for changes in [
        json!({}),
        json!({ "follows_terms": true }),
        json!({ "follows_skew": true }),
        json!({ "grid_volatility": 0.02 }),
    ] {
        let report = run(MODEL, with(json!({ "steps": 6, "smile": smile }), changes), &["nodes"]);
        let last: Vec<Vec<f64>> = (0..13).map(|place| node(&report, 6, place)).collect();
        close(last.iter().map(|node| node[2]).sum(), libm::pow(1.12, -3.0), 1e-9);
        close(last.iter().map(|node| node[1] * node[2]).sum(), 100.0 * libm::pow(1.04, -3.0), 1e-9);
    }
}

/// The American value is QuantLib's.
#[test]
fn a_flat_smile_gives_the_tree_of_constant_volatility() {
    let report = run(MODEL, flat(json!({})), &["nodes"]);
    let (jump, growth) = (libm::exp(0.11 * 0.5_f64.sqrt()), (1.12_f64 / 1.04).sqrt());
    let half = (growth - 1.0 / jump) / (jump - 1.0 / jump);
    for place in 0..5 {
        all_near(&node(&report, 2, place)[5..7], &[half * half, (1.0 - half) * (1.0 - half)], 1e-10);
    }
    let put =
        flat(json!({ "steps": 100, "side": "put", "american": true, "rate": 0.04, "dividend_yield": 0.02 }));
    near(figures(MODEL, put).get("price"), 5.33494, 0.01);
}

/// With the barrier on a row, against the formula for a down-and-out call.
#[test]
fn a_knock_out_call_tends_to_its_formula() {
    let barrier = 100.0 * libm::exp(-3.0 * 0.11 * 0.06_f64.sqrt());
    let report = |changes: Value| figures(MODEL, flat(with(json!({ "steps": 100 }), changes)));
    let mirrored = report(json!({ "spot": barrier * barrier / 100.0 })).get("black_scholes_price");
    let power = 2.0 * libm::log(1.12 / 1.04) / (0.11 * 0.11) - 1.0;
    let own = report(json!({ "barrier": barrier * (1.0 + 1e-9) }));
    close(
        own.get("price"),
        own.get("black_scholes_price") - libm::pow(barrier / 100.0, power) * mirrored,
        3e-3,
    );
}

#[test]
fn quotes_are_repriced_and_a_falling_variance_is_called_an_arbitrage() {
    let inputs = json!({ "steps": 40, "strike": 100, "smile": { "kind": "quotes" }, "rate": 0.04, "dividend_yield": 0.02, "quoting": "black-scholes", "grid_volatility": 0.13 });
    let report = figures(MODEL, inputs);
    close(report.get("price"), report.get("black_scholes_price"), 1e-4);
    let rows = json!([{ "term": 1, "strike": 100, "volatility": 0.2 }, { "term": 3, "strike": 100, "volatility": 0.1 }]);
    assert!(
        figures(MODEL, json!({ "smile": { "kind": "quotes", "rows": rows } }))
            .warnings()
            .contains("arbitrage")
    );
}

#[test]
fn the_grid_follows_the_smile_and_one_too_narrow_gives_no_price() {
    let high = json!({ "steps": 30, "smile": { "kind": "linear", "level": 0.2, "skew": 0 }, "strike": 100 });
    let report = figures(MODEL, high.clone());
    close(report.get("price"), report.get("black_scholes_price"), 5e-3);
    assert!(
        figures(MODEL, with(high, json!({ "grid_volatility": 0.11 }))).reason("price").contains("overridden")
    );
}

#[test]
fn quotes_that_no_parabola_follows_are_warned_of() {
    let quote = |(strike, volatility)| json!({ "term": 3, "strike": strike, "volatility": volatility });
    let rows = [(60, 0.16), (80, 0.15), (90, 0.135), (100, 0.11), (110, 0.095), (120, 0.095), (150, 0.11)]
        .map(quote);
    let inputs = json!({ "smile": { "kind": "quotes", "rows": rows } });
    assert!(figures(MODEL, inputs.clone()).warnings().contains("Smoothing moves"));
    assert_eq!(refusal(MODEL, with(inputs, json!({ "spot": 5000 }))).path.unwrap(), "spot");
}
