//! The source's data are not printed. Values are NumPy's and statsmodels', on the synthetic market.

use actuarium::report::Cell;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "stock-return-prediction";

#[test]
fn the_yield_has_its_scores() {
    let report = run(MODEL, json!({ "bandwidth": 3 }), &["horizons"]);
    all_near(&report.row("horizons", 1.0)[1..5], &[0.059485, 0.032599, 0.070702, -0.013611], 1e-6);
    all_near(&report.row("horizons", 4.0)[1..5], &[0.13715, 0.069807, 0.164156, 0.071703], 1e-6);
    all_near(&all(&report, &["cases", "slope_ratio"]), &[76.0, 2.97341542], 1e-7);
    assert!(figures(MODEL, json!({})).get("validated_r_squared") >= 0.071703 - 1e-6);
}

/// The additive value solves the backfitting equations directly.
#[test]
fn two_predictors_have_their_scores() {
    for (shape, expected) in [("local", 0.048821602), ("additive", 0.057182897)] {
        let report = figures(
            MODEL,
            json!({ "shape": shape, "bandwidth": 4, "data": { "kind": "sample", "inflation": true } }),
        );
        report.covers("validated_r_squared", expected, 1e-9);
    }
}

#[test]
fn a_response_that_is_a_line_scores_one_and_is_forecast() {
    let predictor = |year: u32| f64::from(year * year % 17);
    let rows: Vec<Value> = (1..=40).rev().map(|year| json!({ "year": year, "response": 2.0 + 3.0 * predictor(year - 1), "predictor_1": predictor(year) })).collect();
    let report = figures(
        MODEL,
        json!({ "horizon": 1, "data": { "kind": "general", "rows": rows }, "scored_from": 20 }),
    );
    all_near(
        &all(&report, &["validated_r_squared", "forward_r_squared", "forecast"]),
        &[1.0, 1.0, 2.0 + 3.0 * predictor(40)],
        1e-9,
    );
    let mut gapped = rows;
    gapped.remove(5);
    assert_eq!(
        refusal(MODEL, json!({ "data": { "kind": "general", "rows": gapped } })).path.unwrap(),
        "data.rows.4.year"
    );
}

#[test]
fn a_bandwidth_that_strands_a_year_is_refused_and_the_search_has_26_models() {
    assert_eq!(refusal(MODEL, json!({ "bandwidth": 0.2 })).path.unwrap(), "bandwidth");
    let report =
        run(MODEL, json!({ "search": true, "bandwidth": 100, "data": { "kind": "market" } }), &["ranking"]);
    let scores = column(report.table("ranking").unwrap(), 4);
    assert!(scores.len() == 26 && scores.is_sorted_by(|one, other| one >= other));
}

/// From statsmodels' residuals and leverages, as e/(1 − h).
#[test]
fn the_widest_bandwidth_is_the_linear_fit_and_a_later_window_has_its_own_score() {
    let linear = json!({ "shape": "linear", "horizon": 1, "scored_from": 41 });
    near(figures(MODEL, linear).get("validated_r_squared"), 0.070_978_278_234, 1e-10);
    near(
        figures(MODEL, json!({ "bandwidth": 100, "horizon": 1 })).get("validated_r_squared"),
        0.032599,
        1e-4,
    );
}

#[test]
fn each_model_of_the_ranking_scores_as_it_does_alone() {
    let data = json!({ "kind": "market", "last_return": true });
    let report = run(MODEL, json!({ "search": true, "bandwidth": 6, "data": data }), &["ranking"]);
    let ranked = report.table("ranking").unwrap().rows.iter();
    let is_own = |row: &&Vec<Cell>| row[..2] == ["Dividend yield + Last return".into(), "Local".into()];
    assert_eq!(ranked.clone().find(is_own).unwrap()[4].number(), report.number("validated_r_squared"));
    assert_eq!(
        ranked.filter_map(|row| row[4].number()).reduce(f64::max),
        report.number("best_validated_r_squared")
    );
}
