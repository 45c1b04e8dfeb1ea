//! Miśta and Otto (2005), section 20.4. Values with more digits than theirs are recomputed in SciPy.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "optimal-retention";

fn at(retention: f64) -> Value {
    json!({ "goal": { "kind": "retention", "retention": retention } })
}

#[test]
fn the_gross_claims() {
    let report = figures(MODEL, json!({}));
    for (name, printed, unit) in
        [("mean", 999.8, 0.1), ("sd", 74.2, 0.1), ("skewness", 0.779, 1e-3), ("excess_kurtosis", 2.654, 1e-3)]
    {
        near(report.get(name), printed, unit);
    }
}

#[test]
fn table_20_1() {
    let by_normal_power = [
        (114.5, 386.6, 4.11),
        (114.5, 483.3, 4.11),
        (129.7, 382.3, 4.03),
        (79.8, 373.3, 4.03),
        (95.5, 380.0, 4.05),
        (500.0, 446.6, 4.47),
    ];
    let by_cornish_fisher = [
        (106.5, 385.2, 4.13),
        (106.5, 481.5, 4.13),
        (134.7, 382.1, 4.01),
        (76.3, 372.1, 4.03),
        (90.9, 379.0, 4.06),
        (500.0, 475.1, 4.75),
    ];
    for (method, printed) in [("normal-power", by_normal_power), ("cornish-fisher", by_cornish_fisher)] {
        let report = run(MODEL, json!({ "method": method }), &["variants"]);
        let [retentions, capitals, loadings] =
            [1, 2, 3].map(|index| column(report.table("variants").unwrap(), index));
        for (row, (retention, capital, loading)) in printed.into_iter().enumerate() {
            near(retentions[row], retention, 0.1);
            near(capitals[row], capital, 0.1);
            near(100.0 * loadings[row], loading, 0.01);
        }
    }
}

#[test]
fn the_greatest_return_of_variant_seven() {
    for (method, retention, capital, rate) in
        [("normal-power", 106.0, 372.3, 0.1127), ("cornish-fisher", 99.6, 371.5, 0.1122)]
    {
        let report = figures(
            MODEL,
            json!({ "method": method, "goal": { "kind": "greatest-return", "loading": 0.0447 } }),
        );
        near(report.get("retention"), retention, 0.1);
        near(report.get("capital"), capital, 0.1);
        near(report.get("excess_return"), rate, 1e-4);
        close(report.get("loading"), 0.0447, 1e-12);
        close(report.get("loss_share"), 0.31074978, 1e-8);
    }
}

#[test]
fn the_least_premium_in_full() {
    for (method, premium, retention) in
        [("normal-power", 1040.944425, 114.5113), ("cornish-fisher", 1041.080063, 106.5320)]
    {
        let report = figures(MODEL, json!({ "method": method }));
        close(report.get("premium"), premium, 1e-9);
        near(report.get("retention"), retention, 1e-3);
    }
    let report = figures(MODEL, json!({}));
    close(report.get("saving"), 999.8364199 + 47.50599492 - 1041.080063, 1e-6);
    close(report.get("lowest_near_best"), 72.83427401, 1e-7);
    close(report.get("highest_near_best"), 160.8759329, 1e-7);
}

#[test]
fn a_retention_of_one_hundred() {
    let report = run(MODEL, at(100.0), &["gross_and_net"]);
    let [mean, deviation, skewness, kurtosis] = column(report.table("gross_and_net").unwrap(), 2)[..] else {
        panic!()
    };
    let variance = deviation * deviation;
    close(mean, 998.2034561, 1e-9);
    close(variance, 4911.294419, 1e-9);
    close(skewness * variance * deviation, 117487.2980, 1e-9);
    close(kurtosis * variance * variance, 6716226.263, 1e-9);
    close(report.get("reinsurance_premium"), 4.617882688, 1e-9);
    close(report.get("premium"), 1041.090565, 1e-9);
    close(report.get("capital"), 382.6922623, 1e-9);
}

#[test]
fn a_capital_gives_back_its_retention_or_needs_none() {
    let with_capital =
        |capital: f64| figures(MODEL, json!({ "goal": { "kind": "capital", "capital": capital } }));
    close(with_capital(382.6922623).get("retention"), 100.0, 1e-8);
    let rich = with_capital(600.0);
    assert_eq!((rich.get("retention"), rich.get("reinsurance_premium")), (500.0, 0.0));
    // Far below every claim, each one costs the retention itself.
    close(with_capital(1e-6).get("capital"), 1e-6, 1e-6);
}

/// The true quantiles are 156.9021 and 168.9476 above the means, by NumPy's FFT.
#[test]
fn the_exact_quantile_takes_the_saving_away() {
    let report = figures(MODEL, at(100.0));
    let ceded_margin = 4.617882688 - (999.8364199 - 998.2034561);
    let [with_cover, without] = [156.9021 / 4.107497821 + ceded_margin, 168.9476 / 4.107497821];
    report.covers("exact_loading", with_cover / 999.8364199, 1e-7);
    report.covers("exact_saving", without - with_cover, 1e-4);
    assert!(report.warnings().contains("saves nothing"));
}

#[test]
fn either_end_can_win() {
    let priced =
        |loading: f64| figures(MODEL, json!({ "reinsurer": { "loading": loading, "variance_loading": 0 } }));
    let (dear, free) = (priced(50.0), priced(0.0));
    assert_eq!((dear.get("retention"), dear.get("saving")), (500.0, 0.0));
    assert_eq!((free.get("retention"), free.get("capital"), free.get("loading")), (0.0, 0.0, 0.0));
}

/// With a shape of 2 and a scale of 1, the layer from M to 500 costs 1/(1 + M) − 1/501 a claim.
#[test]
fn a_whole_shape_and_a_thin_layer_keep_their_digits() {
    let terms = json!({ "severity": { "family": "pareto", "shape": 2, "scale": 1 }, "reinsurer": { "loading": 0, "variance_loading": 0 } });
    for retention in [10.0, 499.999] {
        let report = figures(MODEL, with(terms.clone(), at(retention)));
        close(
            report.get("reinsurance_premium"),
            1000.0 * (500.0 - retention) / (501.0 * (1.0 + retention)),
            1e-9,
        );
    }
}

#[test]
fn claims_with_no_limit_need_reinsurance_that_has_a_price() {
    let report = figures(MODEL, json!({ "max_payment": null }));
    assert!((50.0..300.0).contains(&report.get("retention")));
    assert!(report.reason("saving").contains("third moment"));
    let wild = json!({ "max_payment": null, "severity": { "family": "pareto", "shape": 1.5, "scale": 1 } });
    assert!(figures(MODEL, wild).reason("retention").contains("variance"));
}

#[test]
fn a_return_with_no_limit_or_no_meaning_is_refused() {
    let goal = |loading: f64| json!({ "goal": { "kind": "greatest-return", "loading": loading } });
    assert!(figures(MODEL, goal(0.5)).reason("excess_return").contains("no limit"));
    let safe = with(goal(0.05), json!({ "tolerance": { "kind": "share", "share": 0 } }));
    assert!(figures(MODEL, safe).reason("excess_return").contains("none of the capital"));
}

#[test]
fn the_search_stops_where_the_expansion_fails_and_says_so() {
    let report =
        figures(MODEL, json!({ "claim_rate": 2, "tail_probability": 0.04, "reinsurer": { "loading": 50 } }));
    assert!(
        report.warnings().contains("highest retention at which the method holds"),
        "{}",
        report.warnings()
    );
}

#[test]
fn a_retention_that_is_dearer_than_none_is_flagged() {
    let report = figures(MODEL, json!({ "max_payment": null }));
    assert!(report.get("exact_saving") < 0.0 && report.warnings().contains("no reinsurance is cheaper"));
}
