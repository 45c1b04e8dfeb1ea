//! The three examples of Hipp and Vogt (2003). It prints the switches for exponential claims and one
//! retention for Pareto claims; the other values were recomputed with a separate program.

use actuarium::report::Accuracy;
use libm::{exp, log};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "xl-retention-dynamic";

fn shifted() -> Value {
    json!({ "shift": 1, "reinsurer_loading": 2.5 })
}

fn pareto() -> Value {
    json!({ "severity": { "family": "pareto", "shape": 2, "scale": 1 } })
}

fn at(inputs: Value, capital: f64) -> actuarium::Report {
    figures(MODEL, with(inputs, json!({ "capital": capital })))
}

#[test]
fn the_examples_give_their_recomputed_values() {
    let rows = [
        (json!({}), 0.376, [0.47816, 0.21318, 0.09434, 0.00817], 0.650737, 0.815426),
        (shifted(), 2.622, [0.65953, 0.52483, 0.39003, 0.16146], 4.286507, 0.292257),
        (pareto(), 0.934, [0.46698, 0.23785, 0.12327, 0.01716], 0.807417, 0.657192),
    ];
    for (inputs, start, probabilities, limit, coefficient) in rows {
        let report = run(MODEL, with(inputs, json!({ "chart_capital": 10 })), &["by_capital"]);
        close(report.get("cover_starts_at"), start, 3e-3);
        near(report.get("limiting_retention"), limit, 5e-7);
        near(report.get("adjustment_coefficient"), coefficient, 5e-7);
        let table = report.table("by_capital").unwrap();
        let [found, fixed, gross] = [3, 4, 5].map(|index| column(table, index));
        for (row, expected) in [0, 3, 4, 6].into_iter().zip(probabilities) {
            close(found[row], expected, 3e-3);
        }
        assert!((0..found.len()).all(|row| found[row] < fixed[row].min(gross[row])));
    }
}

/// From the trapezium rule on a grid eight times as fine.
#[test]
fn the_stated_errors_hold() {
    for (inputs, capital, fine) in
        [(json!({}), 0.0, 0.478_165_0), (shifted(), 1.0, 0.524_829_4), (pareto(), 2.0, 0.123_269_9)]
    {
        at(inputs, capital).covers("ruin_probability", fine, 1e-7);
    }
}

#[test]
fn the_retention_passes_through_its_three_kinds() {
    assert_eq!(at(json!({}), 0.3).get("retention"), INFINITE);
    let report = at(json!({}), 0.6);
    assert_eq!(report.get("retention"), 0.6);
    close(report.get("reinsurance_premium"), 1.7 * exp(-0.6), 1e-12);
    close(report.get("lowest_retention"), log(1.7 / 1.5), 1e-12);
    close(report.get("gross_ruin_probability"), exp(-0.2) / 1.5, 1e-12);
    near(report.get("cover_starts_at"), 0.376, 1e-3);
    // Cover starts once the slope with none, e^(−s/3)/1.5, has fallen to 1/ρ.
    report.covers("cover_starts_at", 3.0 * log(1.7 / 1.5), 0.0);
    // The paper has 0.797. This is from N′ = g − N with g = N/(1.5 − 1.7e^(−s)), solved until ρg = g(0).
    report.covers("whole_capital_until", 0.798_107_6, 1e-7);
    close(at(shifted(), 2.0).get("whole_capital_until"), 5.512, 3e-3);

    let report = at(pareto(), 5.0);
    near(report.get("retention"), 0.8077, 1e-3);
    assert!(report.reason("whole_capital_until").contains("never"));
    close(at(pareto(), 0.935).get("retention"), 0.727, 3e-3);
    assert!(at(json!({}), 0.376).warnings().contains("switch"));
}

#[test]
fn a_change_of_currency_changes_no_probability() {
    let scaled = json!({ "severity": { "family": "exponential", "mean": 1e6 }, "claim_rate": 30 });
    let (plain, scaled) = (at(json!({}), 2.0), at(scaled, 2e6));
    close(scaled.get("ruin_probability"), plain.get("ruin_probability"), 1e-9);
    close(scaled.get("retention"), 1e6 * plain.get("retention"), 1e-9);
    close(scaled.get("annual_premium"), 45e6, 1e-12);
}

#[test]
fn a_far_capital_keeps_its_digits_and_meets_its_target() {
    let (nearer, further) = (at(json!({}), 6.0), at(json!({}), 206.0));
    close(further.get("ruin_probability") / nearer.get("ruin_probability"), exp(-200.0 * 0.815426), 1e-3);
    near(further.get("retention"), 0.650737, 5e-7);
    near(figures(MODEL, json!({ "target": 0.09434 })).get("capital_for_target"), 2.0, 1e-3);
}

/// Cover changes ψ by e⁻⁷⁰ here, and its retention must still be found.
#[test]
fn dear_cover_leaves_the_formula_with_none() {
    let report = at(json!({ "loading": 0.01, "reinsurer_loading": 1 }), 400.0);
    report.covers("ruin_probability", exp(-400.0 / 101.0) / 1.01, 0.0);
    report.covers("retention", 101.0 * log(2.0), 0.0);
}

#[test]
fn simulated_paths_agree() {
    let lumpy = json!({ "severity": { "family": "discrete" }, "capital": 1.5 });
    for inputs in [json!({ "capital": 0.5 }), with(shifted(), json!({ "capital": 3 })), pareto(), lumpy] {
        let report = figures(MODEL, with(inputs, json!({ "paths": 60_000 })));
        let simulated = &report.figures["simulated_ruin_probability"].quantity;
        let Accuracy::Sampling { standard_error, .. } = simulated.accuracy else { panic!() };
        near(report.get("simulated_ruin_probability"), report.get("ruin_probability"), 3.0 * standard_error);
    }
}

#[test]
fn the_best_fixed_retention_is_that_of_the_ruin_model() {
    let report = at(json!({}), 2.0);
    let with_retention = |retention: f64| {
        let treaty = json!({ "kind": "excess-of-loss", "retention": retention, "loading": 0.7 });
        let severity = json!({ "family": "exponential", "mean": 1 });
        let inputs = json!({ "severity": severity, "loading": 0.5, "capital": 2, "reinsurance": treaty });
        figures("ruin", inputs).get("ruin_probability")
    };
    let (best, least) = (report.get("fixed_retention"), report.get("fixed_ruin_probability"));
    close(with_retention(best), least, 1e-6);
    assert!(with_retention(0.97 * best) > least && with_retention(1.03 * best) > least);
    assert_eq!(at(json!({}), 0.0).get("fixed_retention"), INFINITE);
}

#[test]
fn loadings_that_leave_no_choice_are_explained() {
    let cheap = figures(MODEL, json!({ "reinsurer_loading": 0.5 }));
    assert_eq!([cheap.get("retention"), cheap.get("ruin_probability")], [0.0, 0.0]);
    assert!(cheap.summary.contains("removes ruin"));
    let underpriced = figures(MODEL, json!({ "loading": 0 }));
    assert_eq!(underpriced.get("ruin_probability"), 1.0);
    assert!(underpriced.reason("retention").contains("certain"));
    let dear = figures(MODEL, json!({ "loading": 0.001, "reinsurer_loading": 5 }));
    assert!(dear.reason("ruin_probability").contains("200 mean claims"));
    let infinite = refusal(MODEL, json!({ "severity": { "family": "pareto", "shape": 1 } }));
    assert_eq!(infinite.path.as_deref(), Some("severity"));
}

/// The values are from a separate solver in NumPy, run to 400 times the limiting retention.
#[test]
fn cover_that_starts_far_out_is_still_found() {
    let severity = json!({ "family": "pareto", "shape": 1.5, "scale": 1 });
    let report = at(json!({ "severity": severity, "loading": 0.01, "reinsurer_loading": 0.015 }), 200.0);
    report.covers("ruin_probability", 0.2811, 1e-4);
    near(report.get("cover_starts_at"), 111.0, 1.0);
}

#[test]
fn a_chosen_step_sets_the_digits_or_is_refused() {
    let [fine, coarse] = [0.001, 0.05].map(|step| at(json!({ "step": step }), 0.0));
    let error_of = |report: &actuarium::Report| report.figures["ruin_probability"].quantity.accuracy.error();
    for report in [&fine, &coarse] {
        report.covers("ruin_probability", 0.478_165_0, 1e-7);
    }
    assert!(error_of(&fine) < error_of(&coarse) / 100.0);
    near(fine.get("whole_capital_until"), 0.798, 5e-4);
    for step in [1e-4, 0.1] {
        assert_eq!(refusal(MODEL, json!({ "step": step })).path.as_deref(), Some("step"));
    }
}
