//! Values from `cm` of the R package actuar 3.3-2, from SciPy, and by hand.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::{Reading, all_close, close, column, figures, refusal, run, with};

const MODEL: &str = "credibility";

fn portfolio(changes: Value) -> Report {
    run(MODEL, json!({ "approach": with(json!({ "kind": "portfolio" }), changes) }), &["by_risk"])
}

fn own(rows: &[(&str, f64, f64, f64)]) -> Value {
    let row = |(risk, period, ratio, weight): &(&str, f64, f64, f64)| json!({ "risk": risk, "period": period, "ratio": ratio, "weight": weight });
    json!({ "experience": { "values": rows.iter().map(row).collect::<Value>() } })
}

fn structure(report: &Report) -> [f64; 3] {
    ["collective_mean", "within_variance", "between_variance"].map(|name| report.get(name))
}

#[test]
fn buhlmann_straub_agrees_with_actuar_and_balances() {
    let report = portfolio(json!({}));
    let by_risk = |place| column(&report.tables[0], place);
    all_close(&structure(&report), &[1683.71344, 139_120_025.9, 89_638.726_2], 1e-8);
    all_close(&by_risk(3), &[0.9847404, 0.92763522, 0.89847536, 0.72790921, 0.95879115], 1e-8);
    all_close(&by_risk(4), &[2055.1654, 1523.7063, 1793.4436, 1442.9665, 1603.2854], 1e-7);
    all_close(&by_risk(5), &[37.047157, 81.185322, 96.467451, 160.827234, 61.055338], 1e-7);
    close(
        by_risk(1).iter().zip(by_risk(4)).map(|(weight, premium)| weight * premium).sum(),
        324_668_003.0,
        1e-13,
    );
    close(portfolio(json!({ "collective": "by-volume" })).get("collective_mean"), 1865.40419, 1e-8);
    assert!(report.warnings().contains("rise over time"));
}

#[test]
fn the_other_models_agree_with_actuar() {
    let equal = portfolio(json!({ "model": "buhlmann" }));
    all_close(&structure(&equal), &[1671.01667, 46_040.471_2, 72_310.024_6], 1e-8);
    all_close(&column(&equal.tables[0], 4), &[2044.041, 1518.5877, 1814.2343, 1375.9873, 1602.2329], 1e-7);
    let iterative = portfolio(json!({ "structure": { "kind": "iterative" } }));
    all_close(&structure(&iterative), &[1688.89497, 139_120_025.9, 64_366.507_1], 1e-8);
    all_close(
        &column(&iterative.tables[0], 4),
        &[2053.0626, 1528.6346, 1789.9418, 1467.9773, 1604.8586],
        1e-7,
    );
    let trend = portfolio(json!({ "model": "trend" }));
    all_close(&[trend.get("middle_period"), trend.get("within_variance")], &[6.4748947, 49_870_186.9], 1e-8);
    all_close(&column(&trend.tables[0], 4), &[2456.5192, 1651.0052, 2071.2524, 1596.9871, 1697.8712], 1e-7);
}

#[test]
fn a_negative_variance_is_shown_and_gives_no_credibility() {
    let rows = [
        ("a", 1.0, 1.0, 1.0),
        ("a", 2.0, 5.0, 1.0),
        ("b", 1.0, 4.0, 1.0),
        ("b", 2.0, 3.0, 1.0),
        ("b", 3.0, 99.0, 0.0),
        ("c", 1.0, 7.0, 0.0),
    ];
    let report = portfolio(own(&rows));
    assert_eq!(structure(&report), [3.25, 4.25, -2.0]);
    assert_eq!(column(&report.tables[0], 4), [3.25; 3]);
    assert!(report.warnings().contains("not above zero"));
}

#[test]
fn the_square_root_rule_has_its_textbook_standards() {
    let found = |changes: Value| {
        let report =
            figures(MODEL, json!({ "approach": with(json!({ "kind": "limited-fluctuation" }), changes) }));
        ["full_standard", "credibility", "premium"].map(|name| report.get(name))
    };
    all_close(&found(json!({})), &[1082.21738, 0.6797164, 220.39149], 1e-7);
    all_close(&found(json!({ "severity_variation": 1.5 })), &[3517.20649, 0.3770388, 211.31116], 2e-7);
    close(found(json!({ "probability": 0.95 }))[0], 1536.58353, 1e-8);
}

#[test]
fn every_conjugate_pair_has_its_posterior() {
    let found = |pair: Value, totals: &[u32]| {
        let observations: Value = totals.iter().map(|total| json!({ "total": total })).collect();
        let report = figures(
            MODEL,
            json!({ "approach": { "kind": "bayes", "pair": pair, "observations": observations } }),
        );
        ["premium", "lower", "upper"].map(|name| report.get(name))
    };
    let (counts, claims) = ([5, 3, 0, 1, 1], [100, 950, 450]);
    all_close(&found(json!({ "kind": "poisson" }), &counts), &[1.625, 0.865244, 2.620198], 1e-6);
    all_close(&found(json!({ "kind": "binomial" }), &counts), &[2.0689655, 1.137902, 3.191098], 1e-6);
    all_close(
        &found(json!({ "kind": "negative-binomial" }), &counts),
        &[26.0 / 14.0, 0.8037614, 3.661485],
        1e-6,
    );
    all_close(&found(json!({ "kind": "normal" }), &counts), &[14.0 / 9.0, 0.2489129, 2.862198], 1e-6);
    all_close(&found(json!({ "kind": "gamma" }), &claims), &[416.66667, 191.4319, 888.3005], 1e-6);
    close(found(json!({ "kind": "gamma", "claim_shape": 2 }), &claims)[0], 555.55556, 1e-7);
}

/// Under a gamma prior with the shape and rate 3, the mean and the variance within are 1, and that between is a third.
#[test]
fn buhlmann_with_the_true_structure_is_bayes() {
    let rows: Vec<_> = (1..)
        .zip([5.0, 3.0, 0.0, 1.0, 1.0])
        .map(|(period, count)| ("a", f64::from(period), count, 1.0))
        .collect();
    let given = json!({ "structure": { "kind": "given", "mean": 1, "within": 1, "between": 1.0 / 3.0 } });
    let table = portfolio(with(own(&rows), given)).tables.remove(0);
    all_close(&[column(&table, 4)[0], column(&table, 5)[0]], &[1.625, 0.125_f64.sqrt()], 1e-14);
}

#[test]
fn too_little_or_repeated_experience_is_an_error() {
    let path = |rows: &[(&str, f64, f64, f64)]| {
        refusal(MODEL, json!({ "approach": with(own(rows), json!({ "kind": "portfolio" })) })).path.unwrap()
    };
    assert_eq!(
        path(&[("a", 1.0, 1.0, 1.0), ("b", 1.0, 2.0, 1.0), ("c", 1.0, 2.0, 1.0)]),
        "approach.experience.values"
    );
    assert_eq!(
        path(&[("a", 1.0, 1.0, 1.0), ("b", 1.0, 2.0, 1.0), ("a", 1.0, 2.0, 1.0)]),
        "approach.experience.values.2.period"
    );
}

/// NumPy's, by generalised least squares for each risk, with the variances estimated from the true precisions.
#[test]
fn a_late_joiner_has_its_level_and_slope_blended_at_once() {
    let histories: [(&str, u32, &[f64]); 5] = [
        ("a", 0, &[10.0, 13.0, 13.0, 17.0]),
        ("b", 0, &[20.0, 19.0, 21.0, 19.0]),
        ("c", 0, &[5.0, 10.0, 13.0, 20.0]),
        ("d", 2, &[30.0, 25.0]),
        ("e", 3, &[12.0]),
    ];
    let rows_of = |(risk, start, ratios): (&'static str, u32, &'static [f64])| {
        (start..)
            .zip(ratios)
            .map(move |(quarter, ratio)| (risk, 2024.0 + f64::from(quarter) / 4.0, *ratio, 2.0))
    };
    let rows: Vec<_> = histories.into_iter().flat_map(rows_of).collect();
    let table = portfolio(with(own(&rows), json!({ "model": "trend" }))).tables.remove(0);
    all_close(&column(&table, 4), &[18.4832166, 19.5691062, 23.762082, 22.8682587, 11.1479906], 1e-7);
    all_close(&column(&table, 5), &[1.41436995, 1.41436995, 1.41436995, 2.33690356, 2.97587689], 1e-7);
}
