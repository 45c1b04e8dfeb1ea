//! Natolski and Werner (2017) print no example, so the values are a separate program's.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "replicating-portfolio";
const CRITERIA: [&str; 3] = ["cash-flow", "squared", "terminal"];

/// Each list is by scenario and then by date.
fn own(liability: &[&[f64]], instruments: &[&[&[f64]]]) -> Value {
    let rows = |flows: &[&[f64]], more: Value| -> Vec<Value> {
        let cells = flows.iter().enumerate().flat_map(|(scenario, dates)| {
            dates.iter().enumerate().map(move |(date, amount)| (scenario, date, amount))
        });
        cells
            .map(|(scenario, date, amount)| {
                with(
                    json!({ "scenario": scenario.to_string(), "date": date, "amount": amount }),
                    more.clone(),
                )
            })
            .collect()
    };
    let instruments: Vec<Value> = instruments
        .iter()
        .enumerate()
        .flat_map(|(place, flows)| rows(flows, json!({ "instrument": place.to_string() })))
        .collect();
    json!({ "kind": "own", "liability": rows(liability, json!({})), "instruments": instruments })
}

#[test]
fn the_eight_paths() {
    let report = run(MODEL, json!({}), &["holdings", "scores"]);
    let (holdings, scores) = (&report.tables[0], &report.tables[1]);
    all_near(&column(holdings, 1), &[-7.88811, 4.15933, 28.56354, 27.61601, 21.8013], 2e-5);
    all_near(&column(holdings, 2), &[-13.89445, -1.95039, 22.26014, 33.31486, 24.71115], 5e-6);
    all_near(
        &[0, 1, 2].map(|criterion| column(scores, 1 + criterion)[criterion]),
        &[7.395394, 4.763603, 2.402192],
        5e-7,
    );
    all_near(&[column(scores, 4), vec![report.get("liability_value")]].concat(), &[110.5562; 4], 5e-5);
    // The least norm shares the bonds out in proportion to their discount factors.
    let bonds = column(holdings, 3);
    all_close(&[bonds[0] / bonds[1], bonds[1] / bonds[2]], &[1.02; 2], 1e-9);
    assert!(
        report.warnings().is_empty()
            && figures(MODEL, json!({ "criterion": "terminal" }))
                .warnings()
                .contains("2 instruments redundant")
    );
}

#[test]
fn a_liability_made_of_the_instruments_is_recovered_in_any_units() {
    let scenarios = own(
        &[&[5.0, 8.0], &[-1.0, 2.0], &[3.5, 14.0]],
        &[&[&[1e9, 1e9], &[1e9, 1e9], &[1e9, 1e9]], &[&[1e-6, 2e-6], &[-1e-6, 0.0], &[0.5e-6, 4e-6]]],
    );
    let report = run(MODEL, json!({ "scenarios": scenarios, "hold_out": 3 }), &["holdings"]);
    assert_eq!(all(&report, &["mismatch", "held_out_mismatch"]), [0.0; 2]);
    (1..4).for_each(|criterion| all_close(&column(&report.tables[0], criterion), &[2e-9, 3e6], 1e-9));
}

#[test]
fn kinks_and_flat_minima() {
    let mismatch = |liability: &[f64], instrument: &[f64]| {
        figures(MODEL, json!({ "scenarios": own(&[liability], &[&[instrument]]) }))
    };
    mismatch(&[0.0, 1.0], &[1.0, 1.0]).covers("mismatch", 1.0, 1e-12);
    // With one scenario the criterion is the sum of absolute errors, whose best holding is a median.
    let median = mismatch(&[1.0, 2.0, 10.0], &[1.0; 3]);
    all_near(&all(&median, &["mismatch", "portfolio_value"]), &[9.0, 6.0], 1e-8);
    assert!(median.warnings().contains("differ in value"));
    // The first valley is all but flat, and in the second the search starts on a kink that is not the lowest.
    for (report, value) in [
        (mismatch(&[100.0, 200.0], &[1.0, 1.0001]), 200.0 * 2.0001 / 1.0001),
        (mismatch(&[-40.20025, 0.0, 20.05], &[1.0, 1.0, 2.005]), 40.05),
    ] {
        report.covers("portfolio_value", value, 0.0);
        close(report.get("portfolio_value"), value, 1e-6);
    }
}

#[test]
fn the_criteria_agree_where_they_must() {
    let separate = run(
        MODEL,
        json!({ "scenarios": { "kind": "lognormal", "count": 200, "by_date": true } }),
        &["holdings"],
    );
    all_near(&column(&separate.tables[0], 1), &column(&separate.tables[0], 2), 1e-6);
    // A certain payment takes the weighted mean, 2.5, and leaves the standard deviation.
    let weights = json!({ "weights": [{ "scenario": "0", "weight": 3 }, { "scenario": "1", "weight": 1 }] });
    let scenarios = with(own(&[&[1.0], &[7.0]], &[&[&[1.0], &[1.0]]]), weights);
    for criterion in CRITERIA {
        let report = figures(MODEL, json!({ "scenarios": scenarios, "criterion": criterion }));
        all_close(&all(&report, &["portfolio_value", "mismatch"]), &[2.5, 6.75_f64.sqrt()], 1e-12);
    }
}

#[test]
fn an_unknown_scenario_is_named() {
    let scenarios = own(&[&[1.0]], &[&[&[1.0], &[2.0]]]);
    assert_eq!(
        refusal(MODEL, json!({ "scenarios": scenarios })).path.unwrap(),
        "scenarios.instruments.1.scenario"
    );
}

#[test]
fn holding_scenarios_out_leaves_the_liabilitys_value() {
    near(figures(MODEL, json!({ "hold_out": 2 })).get("liability_value"), 110.5562, 5e-5);
}
