//! Break-even rates and maturity costs are those of Boyle and Hardy (2003). Values were recomputed
//! from its formulas, and those on PMA92 (C20) agree with QuantLib's Hull-White bond options.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

fn flat(rate: f64, changes: Value) -> Value {
    with(json!({ "curve": { "kind": "flat", "rate": rate } }), changes)
}

fn valued(rate: f64, changes: Value) -> Report {
    figures("gao", flat(rate, changes))
}

#[track_caller]
fn check_value(rate: f64, changes: Value, expected: f64) {
    near(valued(rate, changes).get("value"), expected, 1e-5);
}

fn on(table: &str) -> Value {
    json!({ "life_table": { "sample": table } })
}

#[test]
fn the_published_figures_for_three_tables() {
    let rows = [
        ("a55-male", 14.3, 0.0561, 5e-5, 4.45),
        ("pma80-c10", 16.9, 0.07, 5e-4, 16.53),
        ("pma92-c20", 19.8, 0.082, 5e-4, 29.52),
    ];
    for (table, expectancy, break_even, last_digit, cost) in rows {
        let report = valued(0.05, on(table));
        near(report.get("life_expectancy"), expectancy, 0.05);
        near(report.get("break_even_rate"), break_even, last_digit);
        near(report.get("maturity_cost"), cost, 0.02);
    }
}

#[test]
fn the_published_figures_recomputed_to_more_digits() {
    let rows = [
        ("a55-male", 14.307, 0.056128, 4.4459, 5e-5),
        ("pma80-c10", 16.926, 0.070125, 16.535, 5e-4),
        ("pma92-c20", 19.832, 0.082105, 29.538, 5e-4),
    ];
    for (table, expectancy, break_even, cost, last_digit) in rows {
        let report = valued(0.05, on(table));
        near(report.get("life_expectancy"), expectancy, 5e-4);
        near(report.get("break_even_rate"), break_even, 5e-7);
        near(report.get("maturity_cost"), cost, last_digit);
    }
}

#[test]
fn the_published_break_even_rates_at_111_per_thousand() {
    let inputs = with(on("a55-male"), json!({ "guaranteed_price": 1000.0 / 111.0 }));
    let report = run("gao", inputs.clone(), &["annuities_certain"]);
    let rates = column(report.table("annuities_certain").unwrap(), 1);
    near(rates[1], 0.0570, 1e-4);
    near(rates[2], 0.0772, 1e-4);
    // The same, recomputed to more digits.
    near(rates[1], 0.057017, 5e-7);
    near(rates[2], 0.077252, 5e-7);
    near(
        figures("gao", with(inputs, json!({ "expense_charge": 0.02 }))).get("break_even_rate"),
        0.05889,
        5e-6,
    );
}

#[test]
fn values_by_table_and_rate() {
    let rows = [
        ("a55-male", [18.74522, 4.79830, 0.19310, 0.01414, 0.00001], 0.86915),
        ("pma80-c10", [35.34602, 15.38415, 2.54011, 0.46305, 0.00179], 0.92851),
        ("pma92-c20", [54.66380, 28.77196, 9.70362, 3.49706, 0.06928], 0.97405),
    ];
    for (table, values, survival) in rows {
        for (rate, expected) in [0.03, 0.05, 0.07, 0.08, 0.1].into_iter().zip(values) {
            check_value(rate, on(table), expected);
        }
        near(figures("gao", on(table)).get("survival_to_retirement"), survival, 1e-5);
    }
}

#[test]
fn the_decomposition_by_payment() {
    let report = run("gao", flat(0.05, json!({})), &["payments"]);
    near(report.get("forward_annuity_price"), 11.65844, 1e-5);
    near(report.get("intrinsic_value"), 28.77176, 1e-5);
    let [paid, strikes, parts] = [1, 3, 4].map(|index| column(report.table("payments").unwrap(), index));
    near(strikes[0], 0.86813, 1e-5);
    near(strikes[9], 0.45182, 1e-5);
    close(paid.iter().zip(strikes).map(|(paid, strike)| paid * strike).sum(), 9.0, 1e-9);
    near(parts.iter().sum(), 28.77196, 1e-5);
}

#[test]
fn the_market_parameters() {
    check_value(0.08, json!({ "rate_volatility": 0.015 }), 2.47878);
    check_value(0.08, json!({ "rate_volatility": 0.035 }), 4.54052);
    check_value(0.08, json!({ "mean_reversion": 0.2 }), 5.91347);
    check_value(0.08, json!({ "mean_reversion": 1 }), 1.68661);
    let points = [(1, 0.05), (10, 0.07), (30, 0.08)]
        .map(|(maturity, rate)| json!({ "maturity": maturity, "rate": rate }));
    check_value(0.0, json!({ "curve": { "kind": "points", "points": points } }), 3.10162);
}

#[test]
fn both_links_with_the_fund() {
    let cases = [
        (0.08, "terminal", -1.0, 1.49536),
        (0.08, "terminal", 0.0, 3.49706),
        (0.08, "terminal", 1.0, 6.62246),
        (0.05, "terminal", -1.0, 23.27287),
        (0.05, "terminal", 1.0, 34.54177),
        (0.08, "instantaneous", -0.5, 4.14719),
        (0.08, "instantaneous", 0.0, 3.17939),
        (0.08, "instantaneous", 0.5, 2.36723),
    ];
    for (rate, kind, correlation, expected) in cases {
        check_value(rate, json!({ "equity": { "kind": kind, "correlation": correlation } }), expected);
    }
}

#[test]
fn mortality_risk_the_redesign_and_a_cohort() {
    check_value(0.08, json!({ "mortality_multiplier": 0.8 }), 5.97448);
    check_value(0.08, json!({ "mortality_multiplier": 1.2 }), 1.92572);
    check_value(0.08, json!({ "mortality_volatility": 0.2 }), 3.93311);
    let old_break_even = figures("gao", on("a55-male")).get("break_even_rate");
    let redesigned = valued(0.05, json!({ "guaranteed_rate": old_break_even }));
    near(redesigned.get("strike"), 11.05634, 1e-5);
    near(redesigned.get("value"), 6.22433, 1e-5);
    check_value(0.05, with(on("iam2012-male"), json!({ "retirement_year": 2035 })), 48.16935);
}

/// The expected value is from adaptive quadrature across the payoff's kink.
#[test]
fn mortality_risk_alone_is_drawn_as_it_is_valued() {
    let report = run("gao", json!({ "mortality_volatility": 0.2, "term": 0 }), &["value_by_rate"]);
    report.covers("value", 2.4492, 5e-5);
    close(report.charts[0].markers[0].y.unwrap(), 2.4492, 5e-3);
}

#[test]
fn the_value_scales_with_what_is_converted() {
    check_value(0.08, json!({ "fund": 50 }), 3.49706 / 2.0);
    check_value(0.08, json!({ "take_up": 0.75, "lapse_rate": 0.02 }), 3.49706 * 0.75 * libm::pow(0.98, 10.0));
}

#[test]
fn with_no_volatility_only_the_intrinsic_value_is_left() {
    check_value(0.05, json!({ "rate_volatility": 0 }), 28.77176);
    near(valued(0.05, json!({ "term": 0 })).get("value"), 29.538, 5e-4);
    assert_eq!(valued(0.1, json!({ "rate_volatility": 0 })).get("value"), 0.0);
}

#[test]
fn weak_mean_reversion_meets_its_limit_and_warns() {
    let [none, slight] = [0.0, 1e-9].map(|speed| valued(0.08, json!({ "mean_reversion": speed })));
    close(slight.get("value"), none.get("value"), 1e-7);
    assert!(none.warnings().contains("negative rates"));
}

#[test]
fn the_waterfall_runs_from_the_pricing_basis_to_today() {
    let inputs = flat(0.05, json!({ "pricing_basis": { "rate": 0.07, "fund_growth": 2 } }));
    let report = run("gao", inputs, &["waterfall"]);
    let actuarium::report::Plot::Bars(bars) = &report.charts[0].plot else { panic!() };
    for (bar, end) in bars.iter().zip([0.19310 / 2.0, 4.79830 / 2.0, 28.77196 / 2.0, 28.77196, 28.77196]) {
        near(bar.to, end, 1e-5);
    }
}

#[test]
fn past_yields_are_valued_in_order_of_date() {
    let past = |date: &str, rate: f64| json!({ "date": date, "short_rate": rate, "long_rate": rate });
    let report = run("gao", json!({ "history": [past("2001", 0.05), past("1995-07", 0.08)] }), &["history"]);
    let points = &report.charts[0].series()[0].points;
    assert_eq!((points[0].0, points[1].0), (1995.5, 2001.0));
    near(points[0].1.unwrap(), 3.49706, 1e-5);
    near(points[1].1.unwrap(), 28.77196, 1e-5);
    assert_eq!(refusal("gao", json!({ "history": [past("1/2/03", 0.05)] })).path.unwrap(), "history.0.date");
}

#[test]
fn ones_own_table_is_used_to_its_last_year() {
    let table = |rates: &[f64]| {
        let rows: Vec<_> = (65..).zip(rates).map(|(age, qx)| json!({ "age": age, "qx": qx })).collect();
        json!({ "life_table": { "custom": { "rows": rows } }, "term": 0, "certain_years": 0 })
    };
    // Survivors 100, 70, 40, 10 and 0.
    let closed = table(&[0.3, 3.0 / 7.0, 0.75, 1.0]);
    let price = |rate, payments| {
        valued(rate, with(closed.clone(), json!({ "payments": payments }))).get("forward_annuity_price")
    };
    close(price(0.0, "yearly-in-advance"), 2.2, 1e-12);
    near(price(0.05, "monthly-in-advance"), 1.649771, 5e-7);
    assert_eq!(refusal("gao", table(&[0.3, 0.5])).path.unwrap(), "life_table.custom.rows.1.qx");
}

fn simulated(rate: f64, changes: Value) -> Report {
    valued(rate, with(json!({ "paths": 100_000 }), changes))
}

#[test]
fn the_simulation_finds_the_value_with_each_link_and_with_mortality_risk() {
    let link = |kind, correlation| json!({ "equity": { "kind": kind, "correlation": correlation } });
    let cases = [
        (json!({}), 3.49706),
        (link("terminal", 1.0), 6.62246),
        (link("instantaneous", -0.5), 4.14719),
        (json!({ "mortality_volatility": 0.2 }), 3.93311),
        (json!({ "mortality_multiplier": 0.8, "take_up": 0.5 }), 5.97448 / 2.0),
        (json!({ "mortality_volatility": 0.2, "term": 0 }), 2.4492),
    ];
    for (changes, expected) in cases {
        let report = simulated(0.08, changes);
        // Two half-intervals are about four standard errors.
        let margin = 2.0 * report.figures["simulated_value"].quantity.accuracy.error();
        assert!(margin < 0.025 * expected);
        near(report.get("simulated_value"), expected, margin);
        assert_eq!(report.warnings(), "");
    }
}

#[test]
fn the_simulation_is_certain_only_when_every_path_is_the_same() {
    assert!(simulated(0.12, json!({})).reason("simulated_value").contains("pays on fewer than"));
    let wild = json!({ "mean_reversion": 0, "rate_volatility": 0.06, "paths": 1000 });
    assert!(simulated(0.08, wild).reason("simulated_value").contains("too rare"));
    let still = json!({ "rate_volatility": 0, "paths": 100 });
    assert_eq!(simulated(0.12, still.clone()).get("simulated_value"), 0.0);
    near(simulated(0.05, still).get("simulated_value"), 28.77176, 1e-5);
}
