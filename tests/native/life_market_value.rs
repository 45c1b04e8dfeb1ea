//! Aase and Persson (2003), with Bühlmann's comment.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "life-market-value";

/// Their Table 1: pure endowments and then term assurances, at 40, 60 and 80.
const PREMIUMS: [[f64; 6]; 12] = [
    [52.26, 42.36, 9.9, 3.09, 16.0, 62.25],
    [52.02, 42.16, 9.85, 3.06, 15.82, 61.53],
    [51.39, 41.65, 9.73, 3.04, 15.72, 61.19],
    [50.38, 40.84, 9.54, 3.02, 15.63, 61.02],
    [50.01, 40.53, 9.47, 2.99, 15.49, 60.49],
    [48.94, 39.67, 9.27, 2.95, 15.25, 59.67],
    [49.87, 40.42, 9.45, 2.98, 15.41, 60.17],
    [51.58, 41.81, 9.77, 3.03, 15.7, 61.05],
    [53.16, 43.08, 10.07, 3.09, 15.98, 61.95],
    [52.86, 42.84, 10.01, 3.08, 15.96, 61.93],
    [52.56, 42.6, 9.96, 3.09, 15.97, 62.05],
    [53.46, 43.33, 10.13, 3.12, 16.15, 62.63],
];

fn ten_years(kind: &str) -> Value {
    json!({ "kind": kind, "term": 10, if kind == "term" { "death_benefit" } else { "maturity_benefit" }: 100 })
}

fn points(points: &[(f64, f64)]) -> Value {
    json!({ "kind": "points", "points": points.iter().map(|(maturity, rate)| json!({ "maturity": maturity, "rate": rate })).collect::<Value>() })
}

fn buhlmann(curve: Value) -> Value {
    json!({
        "contract": { "kind": "endowment", "term": 5, "death_benefit": 50_000, "maturity_benefit": 50_000 },
        "age": 50, "life_table": { "sample": "ekm95-male" }, "technical_rate": 0.025, "yearly_premiums": true, "curve": curve
    })
}

#[test]
fn the_norwegian_premiums() {
    close(figures(MODEL, json!({})).get("market_premium"), 52.26385, 1e-7);
    let term = figures(MODEL, json!({ "contract": ten_years("term"), "yearly_premiums": true }));
    all_close(&all(&term, &["market_value", "premium_annuity"]), &[3.05745, 7.618327], 2e-6);
    let [pure, term] = ["pure-endowment", "term"]
        .map(|kind| run(MODEL, json!({ "contract": ten_years(kind) }), &["past_premiums", "changes"]));
    for age in 0..3 {
        // The rates are rounded to a basis point, which is 0.05% of a premium, and the premiums to a cent.
        all_close(
            &column(pure.table("past_premiums").unwrap(), 1 + age),
            &PREMIUMS.map(|row| row[age]),
            1e-3,
        );
        all_close(
            &column(term.table("past_premiums").unwrap(), 1 + age),
            &PREMIUMS.map(|row| row[3 + age]),
            0.0125,
        );
    }
    all_near(&pure.row("changes", 60.0)[1..4], &[0.0047, 0.016, 0.0344], 1e-3);
    all_close(&pure.row("changes", 40.0)[1..], &pure.row("changes", 80.0)[1..], 1e-10);
}

#[test]
fn buhlmanns_policy() {
    let on = |curve| {
        all(&figures(MODEL, buhlmann(curve)), &["technical_premium", "market_premium", "market_reserve"])
    };
    let flat = |rate: f64| on(json!({ "kind": "flat", "rate": rate }));
    all_near(&flat(0.04), &[9375.208, 8972.35, -1848.748], 1e-3);
    all_near(&on(points(&[(1.0, 0.01), (5.0, 0.02)]))[1..], &[9424.25, 235.944], 1e-3);
    all_near(&[flat(0.04414)[2], flat(0.02509)[2]], &[-2325.45, -11.67], 0.07);
    assert_eq!(flat(0.025)[2], 0.0);
}

#[test]
fn later_reserves_and_the_bonds_follow_from_the_curve() {
    let report =
        run(MODEL, buhlmann(points(&[(1.0, 0.01), (5.0, 0.02)])), &["cash_flows", "reserves_by_duration"]);
    near(column(report.table("cash_flows").unwrap(), 6).iter().sum(), 235.944, 1e-3);
    let forward_price = libm::pow(1.0175, 4.0) / libm::pow(1.02, 5.0);
    near(report.row("reserves_by_duration", 4.0)[2], 50_000.0 * forward_price - 9375.208, 1e-3);
    // A single payment's modified duration is its term over one plus the rate.
    figures(MODEL, json!({})).covers("duration", 10.0 / 1.0623, 0.0);
}

#[test]
fn a_benefit_at_death_has_the_textbook_value() {
    let whole_life = |rate: f64| {
        let contract = json!({ "kind": "whole-life", "death_benefit": 1 });
        let inputs = json!({ "contract": contract, "age": 65, "life_table": { "makeham": { "constant": 0.00022, "level": 2.7e-6, "growth": 1.124 } } });
        figures(MODEL, with(inputs, json!({ "paid_at_death": true, "curve": { "rate": rate } })))
            .get("market_value")
    };
    all_close(&[whole_life(0.05), whole_life(0.0)], &[0.36351975, 1.0], 1e-7);
}

/// A random walk with changes of ±a about its drift, over half a year each, has the variance 2·(2a²).
#[test]
fn own_curves_have_their_volatility() {
    let rows = [("2021-01", 0.03), ("2020-01", 0.03), ("2020-07", 0.04)]
        .map(|(date, rate)| json!({ "date": date, "maturity": 5, "rate": rate }));
    let report = figures(MODEL, json!({ "history": { "kind": "own", "rows": rows } }));
    close(report.get("premium_volatility"), 2.0 * 10.0 * libm::log(1.04 / 1.03), 1e-12);
    let repeated = json!({ "history": { "kind": "own", "rows": [rows[0], rows[0]] } });
    assert_eq!(refusal(MODEL, repeated).path.unwrap(), "history.rows.1.maturity");
}

/// With one point u, the price is e^(−ωt)·(1 + (P·e^(ωu) − 1)·H(t, u)/H(u, u)), where H = αu − e^(−αt)·sinh(αu).
#[test]
fn smith_wilson_reaches_the_ultimate_rate_and_says_what_rests_on_it() {
    let inputs = json!({ "curve": points(&[(5.0, 0.01)]), "extrapolation": {} });
    let report = run(MODEL, inputs, &["cash_flows"]);
    let kernel = |time: f64| 0.5 - libm::exp(-0.1 * time) * libm::sinh(0.5);
    let expected =
        libm::pow(1.033, -10.0) * (1.0 + (libm::pow(1.033 / 1.01, 5.0) - 1.0) * kernel(10.0) / kernel(5.0));
    close(report.row("cash_flows", 10.0)[4], expected, 1e-12);
    // Only P moves with the market, and it has a duration of 5/1.01.
    let moving = libm::pow(1.033, -5.0) * libm::pow(1.01, -5.0) * kernel(10.0) / kernel(5.0);
    report.covers("duration", 5.0 / 1.01 * moving / expected, 0.0);
    assert!(report.warnings().starts_with("100% of the benefits"));
    let ln_price = |place: usize| {
        let point = &report.offers[0].value["points"][place];
        -point["maturity"].as_f64().unwrap() * libm::log1p(point["rate"].as_f64().unwrap())
    };
    near(libm::expm1(ln_price(150) - ln_price(151)), 0.033, 1e-6);
    assert_eq!(refusal(MODEL, json!({ "extrapolation": {} })).path.unwrap(), "extrapolation");
}
