//! Mata's example, recomputed by quadrature for continuous losses.

use actuarium::Report;
use actuarium::report::Plot;
use libm::{exp, expm1, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "dependent-xl-layers";

fn at_retention(dependence: &str, retention: f64) -> Value {
    json!({
        "dependence": dependence,
        "first_layer": { "retention": retention }, "second_layer": { "retention": retention + 10.0 },
    })
}

fn case(dependence: &str, retention: f64) -> Report {
    figures(MODEL, at_retention(dependence, retention))
}

#[test]
fn the_three_kinds_of_dependence() {
    for (dependence, correlation, both, ratio, deviation) in [
        ("independent", 0.018944, 0.00111288, 1.97423, 1.77145),
        ("bivariate-pareto", 0.206197, 0.00496602, 8.80964, 1.91796),
        // The paper prints 0.761.
        ("same-risk", 0.779423, 0.01550356, 27.50309, 2.30940),
    ] {
        let report = case(dependence, 20.0);
        near(report.get("first_mean"), 0.2430556, 5e-8);
        near(report.get("second_mean"), 0.1125, 1e-12);
        near(report.get("correlation"), correlation, 5e-7);
        near(report.get("both_hit_probability"), both, 5e-9);
        near(report.get("dependence_ratio"), ratio, 5e-6);
        near(report.get("sd"), deviation, 5e-6);
    }
}

#[test]
fn the_ratio_keeps_its_digits_at_high_retentions() {
    for (retention, independent, pareto) in
        [(0.0, 1.58198, 1.58198), (100.0, 1.99934, 216.867), (1000.0, 2.0, 132652.0)]
    {
        close(case("independent", retention).get("dependence_ratio"), independent, 5e-6);
        close(case("bivariate-pareto", retention).get("dependence_ratio"), pareto, 5e-6);
        let first_hit = -expm1(-pow(1.0 + retention / 10.0, -3.0));
        close(case("same-risk", retention).get("dependence_ratio"), 1.0 / first_hit, 1e-10);
    }
}

#[test]
fn independent_losses_reach_the_limit_of_each_count() {
    // 1 + 1/(a + b), with a + b = rq for the negative binomial and nq/(1 − q) for the binomial, is
    // 1 + Var N/(E N)².
    for (count, limit) in [
        (json!({ "family": "poisson", "mean": 4 }), 1.25),
        (json!({ "family": "negative-binomial", "size": 2, "probability": 0.2 }), 1.0 + 1.0 / 1.6),
        (json!({ "family": "binomial", "trials": 5, "probability": 0.2 }), 1.0 + 1.0 / 1.25),
    ] {
        let remote = |totals: Value| {
            figures(MODEL, with(with(at_retention("independent", 1e6), totals), json!({ "count": count })))
        };
        let both = remote(json!({ "first_total": 10, "second_total": 3 }));
        for figure in ["limiting_ratio", "dependence_ratio", "threshold_ratio", "point_ratio"] {
            close(both.get(figure), limit, 1e-5);
        }
        close(remote(json!({})).get("point_ratio"), 1.0, 1e-6);
    }
}

#[test]
fn the_ratio_of_one_point_does_not_tend_to_one() {
    near(case("bivariate-pareto", 100.0).get("point_ratio"), 0.9110, 1e-4);
    near(case("bivariate-pareto", 1e4).get("point_ratio"), 0.9372, 1e-4);
    assert_eq!(case("same-risk", 100.0).get("point_ratio"), 0.0);
}

#[test]
fn adjoining_layers_of_one_risk_add_up_and_unlimited_ones_need_their_moments() {
    for (limit, level) in
        [(Some(10.0), 0.995), (None, 0.995), (None, 0.999), (Some(77.77), 0.999), (Some(5e3), 0.9999)]
    {
        let report = figures(
            MODEL,
            json!({ "dependence": "same-risk", "second_layer": { "limit": limit }, "level": level }),
        );
        let max_payment = limit.map(|limit| 10.0 + limit);
        let single = json!({
            "count": { "mean": 1 }, "severity": { "family": "pareto", "shape": 3, "scale": 10 }, "level": level,
            "deductible": { "kind": "fixed", "amount": 20 }, "max_payment": max_payment,
        });
        let single = figures("aggregate-loss", single);
        report.covers("var", single.get("var"), 1e-3);
        report.covers("tvar", single.get("tvar"), 1e-3);
        close(report.get("sd"), single.get("sd"), 1e-9);
    }
    let heavy = figures(MODEL, json!({ "severity": { "shape": 2 }, "first_layer": { "limit": null } }));
    assert!(heavy.reason("correlation").contains("infinite variance") && heavy.get("sd") == INFINITE);
}

/// Whole bivariate Pareto losses have E XY = β₁β₂/((α − 1)(α − 2)).
#[test]
fn unlimited_layers_from_the_ground_up_have_the_moments_of_the_law() {
    let whole = json!({ "retention": 0, "limit": null });
    let inputs = json!({ "dependence": "bivariate-pareto", "first_layer": whole, "second_layer": whole, "second_severity": {} });
    let report = figures(MODEL, inputs);
    report.covers("covariance", 100.0, 0.0);
    close(report.get("correlation"), 0.5, 1e-4);
}

/// Every event exhausts both layers, so each total is ten times the count.
#[test]
fn total_losses_give_functions_of_the_count() {
    let severity = json!({ "family": "discrete", "points": [{ "amount": 50, "probability": 1 }] });
    let inputs = json!({ "severity": severity, "annual_terms": {}, "span": 2, "threshold": 10 });
    let report = run(MODEL, inputs, &["annual_terms", "joint_law"]);
    let none = exp(-1.0);
    close(report.get("threshold_ratio"), 1.0 / (1.0 - 2.0 * none), 1e-9);
    // Four events reach 99.5% with one count, and six with two.
    report.covers("var", 80.0, 0.0);
    report.covers("independent_var", 60.0, 0.0);

    // One, two and more events pay 8 + 10, 18 + 10 and 20 + 10.
    let chances = [(18.0, none), (28.0, none / 2.0), (30.0, 1.0 - 2.5 * none)];
    let [mean, square] =
        [1.0, 2.0].map(|power| chances.iter().map(|(paid, chance)| pow(*paid, power) * chance).sum::<f64>());
    let cell = |row: &str, column| report.cell("annual_terms", row, column).number().unwrap();
    close(cell("They are", 2), (square - mean * mean).sqrt(), 1e-6);
    close(cell("Independent", 1), mean, 1e-6);
    assert!(cell("Independent", 2) < 0.8 * cell("They are", 2));
    let Plot::HeatMap(heat) = &report.charts[0].plot else { panic!() };
    close(heat.values[10][10].unwrap(), none / 2.0, 1e-12);
    assert_eq!(heat.values[5][10], None);
}

#[test]
fn inputs_that_cannot_work_are_named() {
    let path = |inputs: Value| refusal(MODEL, inputs).path.unwrap();
    assert_eq!(path(json!({ "count": { "family": "waring" } })), "count");
    assert_eq!(path(json!({ "annual_terms": {}, "span": 0.01 })), "span");
    assert!(figures(MODEL, json!({ "threshold": 50 })).reason("threshold_ratio").contains("20 spans"));
}

#[test]
fn a_span_that_blurs_a_layer_is_flagged_and_refused_for_annual_terms() {
    assert!(figures(MODEL, json!({ "span": 20 })).warnings().contains("at most 2.5"));
    assert_eq!(refusal(MODEL, json!({ "span": 20, "annual_terms": {} })).path.as_deref(), Some("span"));
}

/// The value is from a separate simulation in NumPy.
#[test]
fn layers_with_no_limit_have_a_sharp_var() {
    let report =
        figures(MODEL, json!({ "first_layer": { "limit": null }, "second_layer": { "limit": null } }));
    report.covers("var", 40.0, 0.2);
    assert!(report.figures["var"].quantity.accuracy.error() < 2.0);
}
