//! The source's series are not printed. Values are statsmodels', on the US data.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "money-demand";

fn computed(changes: Value, parts: &[&str]) -> Report {
    run(MODEL, with(json!({ "paths": null }), changes), parts)
}

#[test]
fn both_windows_have_their_equations() {
    let cases = [
        (
            json!({}),
            [0.0247655, 0.9622697, 0.0067281, -0.0099468],
            [202.0, 0.990923, 0.178321, -0.26363],
            [16.4033, 18.4292],
        ),
        (
            json!({ "last_year": 1973 }),
            [-0.4439986, 0.8396583, 0.0905532, -0.0230665],
            [59.0, 0.987331, 0.564752, -0.143858],
            [0.66699, 1.38737],
        ),
    ];
    for (window, coefficients, expected, tests) in cases {
        let report = computed(window, &["coefficients", "diagnostics"]);
        all_near(&column(report.table("coefficients").unwrap(), 1), &coefficients, 1e-7);
        all_near(
            &all(&report, &["quarters", "r_squared", "income_elasticity", "rate_elasticity"]),
            &expected,
            1e-6,
        );
        all_close(&[0, 2].map(|row| column(report.table("diagnostics").unwrap(), 1)[row]), &tests, 1e-5);
    }
}

#[test]
fn the_errors_and_tests_agree_with_statsmodels() {
    let report = computed(json!({}), &["coefficients", "diagnostics", "elasticities", "cusum"]);
    all_near(
        &column(report.table("coefficients").unwrap(), 2),
        &[0.0209738, 0.01280247, 0.00390073, 0.00151273],
        1e-8,
    );
    all_near(
        &column(report.table("coefficients").unwrap(), 4),
        &[0.02413591, 0.02033683, 0.00548474, 0.00226329],
        1e-8,
    );
    let tests = [(1, 1), (1, 2), (3, 1), (3, 2)]
        .map(|(row, place)| column(report.table("diagnostics").unwrap(), place)[row]);
    all_close(&tests, &[4.8635404, 0.028586878, 46.29071, 2.1425632e-9], 1e-6);
    near(column(report.table("elasticities").unwrap(), 2)[0], 0.0642412117, 1e-9);
    all_near(&column(report.table("elasticities").unwrap(), 3), &[0.13277518, -0.06476259], 1e-8);
    near(report.get("money_unit_root"), -2.579903, 1e-6);
    let [stable, actual] = report.chart("cusum").unwrap().series() else { panic!() };
    near(stable.band[0].2 - stable.points[0].1.unwrap(), 0.12943787, 1e-8);
    near(actual.points[100].1.unwrap(), 0.284574526, 1e-7);
}

#[test]
fn a_change_of_regime_has_its_elasticities_and_perrons_test() {
    let report = computed(json!({ "change": {} }), &["elasticities"]);
    near(report.cell("elasticities", "Income, before", 1).number().unwrap(), 0.862686515, 1e-8);
    all_near(
        &all(&report, &["income_elasticity", "rate_elasticity", "money_unit_root"]),
        &[-0.857473974, -0.38991966, -3.178400887],
        1e-7,
    );
    assert_eq!(refusal(MODEL, json!({ "change": { "year": 1950 } })).path.unwrap(), "change.year");
}

/// MacKinnon's 5% values for 200 quarters, and Perron's for a break halfway.
#[test]
fn the_simulated_critical_values_are_the_published_ones() {
    let critical = |changes: Value, series: &str| {
        let report = run(MODEL, with(json!({ "paths": 20_000, "lags": 0 }), changes), &["unit_roots"]);
        report.cell("unit_roots", series, 5).number().unwrap()
    };
    all_near(&[critical(json!({}), "Real money"), critical(json!({}), "Rate")], &[-3.433, -2.876], 0.04);
    near(critical(json!({ "change": { "year": 1984 } }), "Real money"), -4.24, 0.08);
}

#[test]
fn the_clusters_have_their_centres_and_one_cluster_is_least_squares() {
    let report = computed(json!({}), &["clusters", "memberships"]);
    let table = report.table("clusters").unwrap();
    all_near(&[2, 3, 4].map(|place| column(table, place)[0]), &[8.373666, 1.649695, 10.473666], 1e-6);
    all_near(&[2, 3].map(|place| column(table, place)[1]), &[9.20551, 1.906303], 1e-6);
    near(
        report.chart("memberships").unwrap().series().iter().map(|regime| regime.points[50].1.unwrap()).sum(),
        1.0,
        1e-12,
    );
    all_near(
        &computed(json!({ "clusters": 1 }), &["rules"]).row("rules", 1.0)[3..],
        &[203.0, -0.32546298, 0.24632158, -0.04574916],
        1e-8,
    );
}

#[test]
fn an_impulse_does_not_move_the_long_run_level() {
    let dummies = json!([{ "kind": "impulse", "year": 2008, "quarter": 4 }]);
    let report = computed(json!({ "dummies": dummies }), &["long_run"]);
    assert!(report.chart("long_run").unwrap().series()[1].points.iter().all(|point| point.1.unwrap() < 3.0));
}

#[test]
fn a_change_of_speed_and_engle_and_grangers_test_agree_with_statsmodels() {
    let change = json!({ "speed": true, "rate": false, "constant": false });
    let report = computed(json!({ "change": change }), &["elasticities", "cointegration"]);
    let found = all(&report, &["adjustment_speed", "income_elasticity", "rate_elasticity"]);
    all_near(&found, &[0.054_586_293_5, -0.076_405_623_4, -0.191_557_060_7], 1e-8);
    near(report.cell("elasticities", "Income, after", 2).number().unwrap(), 0.112_419_851_4, 1e-8);
    let test =
        [1, 2, 3, 4].map(|place| report.cell("cointegration", "Engle-Granger", place).number().unwrap());
    all_near(&test, &[-2.144_613_58, -4.366_010_14, -3.783_314_64, -3.483_034_98], 1e-8);
}

#[test]
fn johansens_test_agrees_with_statsmodels_and_needs_enough_quarters() {
    let report = computed(json!({}), &["relations"]);
    let table = report.table("relations").unwrap();
    all_close(&column(table, 1), &[0.041_559_873_787, 0.022_155_581_624, 0.002_014_304_027], 1e-8);
    all_close(&column(table, 2), &[13.373_844_613, 4.884_207_697, 0.403_267_093], 1e-8);
    let short = computed(json!({ "last_year": 1966, "lags": 5 }), &["relations"]);
    assert!(short.cell("relations", "None", 2).number().is_none());
}

/// Quarters from 1990 whose money follows the coefficients of its lag, income and the rate, with others from 1998 Q3.
fn following(before: [f64; 3], after: [f64; 3]) -> Value {
    let mut money = 0.0;
    let row = |place: u32| {
        let wave = |pace: f64| libm::sin(pace * f64::from(place * place));
        let (income, rate) = (0.02 * f64::from(place) + 0.05 * wave(0.7), 2.5 + 0.4 * wave(0.3));
        let [lag, by_income, by_rate] = if place < 34 { before } else { after };
        money = lag * money + by_income * income + by_rate * rate + 1e-7 * wave(1.1);
        let [money, income, rate] = [money, income, rate].map(libm::exp);
        json!({ "year": 1990 + place / 4, "quarter": place % 4 + 1, "money": money, "income": income, "rate": rate / 100.0 })
    };
    json!({ "kind": "own", "rows": (0..51).map(row).collect::<Vec<_>>() })
}

#[test]
fn the_printed_coefficients_give_the_printed_elasticities() {
    let effects =
        |inputs: Value| column(computed(inputs, &["elasticities"]).table("elasticities").unwrap(), 1);
    let steady = [0.531, 0.47, -0.127];
    all_near(&effects(json!({ "series": following(steady, steady) })), &[1.002, -0.271], 5e-4);
    let series = following([0.697, 0.281, -0.133], [0.697 - 0.322, 0.281 + 0.288, -0.133]);
    let change = json!({ "year": 1998, "quarter": 3, "speed": true, "rate": false, "constant": false });
    all_near(&effects(json!({ "series": series, "change": change })), &[0.927, 0.91, -0.439, -0.213], 5e-4);
}

#[test]
fn the_error_correction_form_has_the_same_residuals() {
    let report = computed(json!({}), &["adjustment_form", "residuals", "long_run", "income_trend", "rate"]);
    let at = |chart: &str, series: usize, quarter: usize| {
        report.chart(chart).unwrap().series()[series].points[quarter].1.unwrap()
    };
    let terms = column(report.table("adjustment_form").unwrap(), 1);
    for quarter in [1, 90, 201] {
        let change = |chart: &str| at(chart, 0, quarter) - at(chart, 0, quarter - 1);
        let gap = at("long_run", 0, quarter - 1) - at("long_run", 1, quarter - 1);
        let rate = libm::log(at("rate", 0, quarter) / at("rate", 0, quarter - 1));
        let fitted = terms[0] * gap + terms[1] * change("income_trend") + terms[2] * rate;
        near(change("long_run") - fitted, at("residuals", 0, quarter), 1e-10);
    }
}
