//! The source prints no numbers. These are NumPy's, on the synthetic smiles.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "implied-volatility-factors";

#[test]
fn the_sample_has_its_eigenvalues() {
    let report = run(MODEL, json!({ "basis": "fourier" }), &["variances"]);
    let table = report.table("variances").unwrap();
    all_close(&column(table, 2), &[54.46456, 2.208811, 0.622308, 51.76888, 1.669106, 0.552399], 1e-5);
    all_close(&column(table, 4), &[54.41413, 1.648374, 0.531357, 51.75168, 1.234485, 0.481721], 1e-5);
    all_close(&column(table, 5), &[54.40526, 1.635738, 0.55224, 51.7417, 1.200041, 0.525317], 1e-5);
    all_close(&all(&report, &["first_share", "common_criterion"]), &[0.94672, 30.3863], 1e-5);
    close(figures(MODEL, json!({ "basis": "fourier", "group": 2 })).get("first_share"), 0.95487, 1e-5);
}

#[test]
fn as_many_factors_as_functions_rebuild_every_smile() {
    for basis in ["fourier", "splines"] {
        let report = figures(MODEL, json!({ "basis": basis, "basis_size": 5, "factors": 5 }));
        all_near(&all(&report, &["explained", "reconstruction_error"]), &[1.0, 0.0], 1e-10);
    }
}

/// Each day's smile is 20% plus a level and a slope, which are ±1% and ±10% in turn.
fn straight(groups: &[&str]) -> Vec<Value> {
    let point = |group: &str, day: u32, step: u32| {
        let (moneyness, [level, slope]) =
            (0.9 + 0.02 * f64::from(step), [day % 2, day / 2 % 2].map(|bit| 2.0 * f64::from(bit) - 1.0));
        json!({ "group": group, "day": day.to_string(), "moneyness": moneyness, "volatility": 0.2 + 0.01 * level + 0.1 * slope * (moneyness - 1.0) })
    };
    groups
        .iter()
        .flat_map(|group| (0..12).flat_map(move |day| (0..=10).map(move |step| point(group, day, step))))
        .collect()
}

#[test]
fn splines_find_a_level_and_a_slope_whatever_the_penalty() {
    let inputs = json!({ "smiles": { "kind": "volatilities", "rows": straight(&["A"]) }, "basis": "splines", "basis_size": 6, "factors": 2, "penalty": 1e-4 });
    let report = run(MODEL, inputs, &["variances"]);
    all_close(
        &column(report.table("variances").unwrap(), 4),
        &[20.0 * 12.0 / 11.0, 1e4 * 0.002 / 3.0 * 12.0 / 11.0],
        1e-8,
    );
    assert!(report.reason("common_criterion").contains("one group"));
}

#[test]
fn two_equal_groups_share_their_factors_and_prices_give_their_volatilities() {
    let own = |kind: &str| {
        actuarium::complete(
            &actuarium::Scenario::new(MODEL).with_inputs(json!({ "smiles": { "kind": kind } })),
        )
        .unwrap()
        .inputs
    };
    let rows = own("volatilities")["smiles"]["rows"].as_array().unwrap().clone();
    let twice: Vec<Value> = rows
        .iter()
        .flat_map(|row| ["A", "B"].map(|group| with(row.clone(), json!({ "group": group }))))
        .collect();
    let report = figures(MODEL, json!({ "smiles": { "kind": "volatilities", "rows": twice } }));
    near(report.get("common_criterion"), 0.0, 1e-6);
    close(figures(MODEL, own("prices")).get("total_variance"), report.get("total_variance"), 2e-3);
}

#[test]
fn a_maturity_lies_between_the_two_nearest() {
    let quote = |day: u32, term: f64, strike: f64| {
        let spread = (0.2 + if term > 0.3 { 0.04 * f64::from(day % 2) } else { 0.0 }) * term.sqrt();
        let chance = |shift: f64| {
            libm::erfc(-(libm::log(100.0 / strike) / spread + shift * spread) / 2_f64.sqrt()) / 2.0
        };
        json!({ "day": day.to_string(), "term": term, "strike": strike, "forward": 100, "price": 100.0 * chance(0.5) - strike * chance(-0.5) })
    };
    let mut rows: Vec<Value> = (0..6)
        .flat_map(|day| {
            [0.1, 0.5].into_iter().flat_map(move |term| {
                [90.0, 95.0, 100.0, 105.0, 110.0].map(|strike| quote(day, term, strike))
            })
        })
        .collect();
    rows.push(json!({ "day": "0", "term": 0.1, "strike": 92, "forward": 100, "price": 7 }));
    let report = figures(
        MODEL,
        json!({ "smiles": { "kind": "prices", "maturities": [0.2], "rows": rows }, "basis": "fourier", "basis_size": 3, "factors": 1 }),
    );
    close(report.get("total_variance"), 0.2 * 0.005 * 0.005 * 6.0 / 5.0, 1e-8);
    assert!(report.warnings().contains("arbitrage: 1 option"));
}

#[test]
fn the_range_is_the_quotes_own_unless_one_is_chosen() {
    let shifted =
        |row: Value| with(row.clone(), json!({ "moneyness": row["moneyness"].as_f64().unwrap() + 0.3 }));
    let rows: Vec<Value> = straight(&["A"]).into_iter().map(shifted).collect();
    let inputs = json!({ "smiles": { "kind": "volatilities", "rows": rows }, "basis_size": 4, "factors": 2 });
    let ends = |inputs: Value| all(&figures(MODEL, inputs), &["lowest_moneyness", "highest_moneyness"]);
    all_near(&ends(inputs.clone()), &[1.2, 1.4], 1e-12);
    all_near(
        &ends(with(inputs.clone(), json!({ "range": { "lowest": 1.24, "highest": 1.4 } }))),
        &[1.24, 1.4],
        1e-12,
    );
    assert_eq!(refusal(MODEL, with(inputs, json!({ "range": {} }))).path.unwrap(), "range");
}
