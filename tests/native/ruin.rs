//! Tables are those of Burnecki, Miśta and Weron (2005). Heavy tails are from 32-digit Laplace
//! inversion, and the other light tails agree with the R package actuar.

use actuarium::Report;
use actuarium::report::{Accuracy, Cell};
use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::*;

fn book(severity: &Value, loading: f64, capital: f64) -> Value {
    json!({ "severity": severity, "loading": loading, "capital": capital })
}

fn probability(severity: &Value, loading: f64, capital: f64) -> f64 {
    figures("ruin", book(severity, loading, capital)).get("ruin_probability")
}

fn methods(inputs: Value) -> Report {
    run("ruin", inputs, &["methods"])
}

fn by(report: &Report, method: &str) -> f64 {
    report.cell("methods", method, 1).number().unwrap()
}

fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806 - log(1e9), "sigma": 1.1052 })
}

fn pareto(shape: f64, scale: f64) -> Value {
    json!({ "family": "pareto", "shape": shape, "scale": scale })
}

fn weibull() -> Value {
    json!({ "family": "weibull", "shape": 0.5, "scale": 1 })
}

const CAPITALS: [f64; 6] = [0.0, 1.0, 5.0, 10.0, 20.0, 50.0];

#[test]
fn the_printed_tables_of_approximations() {
    let rows = [
        ("Reference", [0.769231, 0.587919, 0.359660, 0.194858, 0.057197, 0.001447]),
        ("Cramér-Lundberg", [0.663843, 0.587260, 0.359660, 0.194858, 0.057197, 0.001447]),
        ("Exponential", [0.747418, 0.656048, 0.389424, 0.202900, 0.055081, 0.001102]),
        ("Lundberg", [0.504967, 0.495882, 0.382790, 0.224942, 0.058739, 0.000513]),
        ("Beekman-Bowers", [0.769231, 0.624902, 0.352177, 0.186582, 0.056260, 0.001810]),
        ("Rényi", [0.769231, 0.667738, 0.379145, 0.186876, 0.045400, 0.000651]),
        ("De Vylder", [0.668881, 0.591446, 0.361560, 0.195439, 0.057105, 0.001424]),
        // The first is misprinted as 0.683946.
        ("Gamma De Vylder", [0.683964, 0.595457, 0.359879, 0.194589, 0.057150, 0.001450]),
        ("Heavy traffic", [1.0, 0.831983, 0.398633, 0.158908, 0.025252, 0.000101]),
        ("Light traffic", [0.769231, 0.303545, 0.072163, 0.011988, 0.000331, 0.0]),
        // Recomputed with the corrected formula.
        ("Heavy-light traffic", [0.769231, 0.619578, 0.357908, 0.187529, 0.054041, 0.002093]),
    ];
    for (index, capital) in CAPITALS.into_iter().enumerate() {
        let report = methods(json!({ "capital": capital }));
        for (method, values) in rows {
            println!("{method} at {capital}");
            near(by(&report, method), values[index], 5e-7);
        }
    }
}

/// As printed, the heavy part is taken at u rather than u/(1 + θ).
#[test]
fn the_printed_heavy_light_table_follows_from_its_two_parts() {
    let printed = [0.769231, 0.598231, 0.302136, 0.137806, 0.034061, 0.001652];
    let share = 0.3 / 1.3;
    for (capital, expected) in CAPITALS.into_iter().zip(printed) {
        let light = by(&methods(json!({ "capital": share * capital })), "Light traffic");
        let heavy = by(&methods(json!({ "capital": capital })), "Heavy traffic");
        near(share * light + heavy / (1.3 * 1.3), expected, 5e-7);
    }
}

#[test]
fn the_printed_tables_for_exponential_and_gamma_claims() {
    let exponential = json!({ "family": "exponential", "mean": 1.0 / 6.3789 });
    let gamma = json!({ "family": "gamma", "shape": 0.9185, "scale": 1.0 / 6.1662 });
    let rows = [
        (exponential, [0.769231, 0.176503, 0.040499, 0.009293, 0.002132, 0.000489]),
        (gamma, [0.769231, 0.174729, 0.039857, 0.009092, 0.002074, 0.000473]),
    ];
    for (severity, values) in rows {
        for (capital, expected) in (0..).zip(values) {
            let report = methods(book(&severity, 0.3, f64::from(capital)));
            near(by(&report, "Reference"), expected, 5e-7);
            near(by(&report, "Closed form"), expected, 5e-7);
        }
    }
}

#[test]
fn light_tails_far_out() {
    let report = figures("ruin", json!({ "capital": 200 }));
    close(report.get("adjustment_coefficient"), 0.1225772338, 1e-9);
    close(report.get("capital_for_target"), 39.88185, 2e-7);
    close(report.get("ruin_probability"), 1.496724515e-11, 1e-8);
    close(figures("ruin", json!({ "capital": 1000 })).get("ruin_probability"), 3.867665289e-54, 1e-8);
    assert!(report.get("two_moment_bound") > report.get("three_moment_bound"));
    assert!(report.get("three_moment_bound") > 0.1225772338);

    let gamma = json!({ "family": "gamma", "shape": 3, "scale": 1.0 / 3.0 });
    for (capital, expected) in [(1.0, 0.6649363226), (10.0, 0.06543593936), (50.0, 2.182832348e-6)] {
        let report = figures("ruin", book(&gamma, 0.2, capital));
        close(report.get("ruin_probability"), expected, 1e-5);
        report.covers("ruin_probability", expected, 1e-9 * expected);
    }
}

fn check_heavy_tail(severity: &Value, loading: f64, points: &[(f64, f64)], capital_for_target: f64) {
    for &(capital, expected) in points {
        let report = figures("ruin", book(severity, loading, capital));
        close(report.get("ruin_probability"), expected, 1e-4);
        report.covers("ruin_probability", expected, 1e-6 * expected);
        close(report.get("capital_for_target"), capital_for_target, 1e-4);
        assert!(report.reason("adjustment_coefficient").contains("heavy tail"));
    }
    let solved = figures("ruin", book(severity, 0.9, capital_for_target));
    close(solved.get("loading_for_target"), loading, 1e-4);
}

#[test]
fn lognormal_claims() {
    let points = [
        (1.0, 0.31752098),
        (5.0, 0.028127244),
        (10.0, 2.6968321e-3),
        (20.0, 1.2594565e-4),
        (50.0, 1.9914632e-6),
        (200.0, 1.7065950e-9),
    ];
    check_heavy_tail(&lognormal(), 0.3, &points, 8.547512);
}

#[test]
fn pareto_claims() {
    let points = [
        (1.0, 0.32864577),
        (5.0, 0.031560209),
        (10.0, 4.1129478e-3),
        (20.0, 4.7947887e-4),
        (50.0, 4.2832435e-5),
        (1000.0, 2.8827878e-8),
    ];
    check_heavy_tail(&pareto(3.4081, 0.44767), 0.3, &points, 9.414219);
    let points = [(10.0, 0.62712795), (100.0, 0.16485914), (1000.0, 0.011344337), (10000.0, 1.0166614e-3)];
    check_heavy_tail(&pareto(2.0, 1.0), 0.1, &points, 2133.765);
}

#[test]
fn weibull_claims() {
    let points = [(10.0, 0.58968612), (100.0, 0.061354240), (500.0, 4.4120783e-6), (1000.0, 4.98522e-11)];
    check_heavy_tail(&weibull(), 0.2, &points, 204.0889);
}

#[test]
fn burr_claims_that_barely_have_a_mean() {
    let burr = json!({ "family": "burr", "shape": 0.4801, "power": 2.1524, "scale": pow(3.9495e16, 1.0 / 2.1524) / 1e9 });
    for (capital, expected) in [(1.0, 0.74692641), (50.0, 0.72147889), (1000.0, 0.70094773)] {
        let report = methods(book(&burr, 0.3, capital));
        close(report.get("ruin_probability"), expected, 1e-4);
        assert!(report.reason("capital_for_target").contains("beyond any practical range"));
        assert!(report.cell("methods", "Rényi", 1).reason().unwrap().contains("second moment"));
    }
}

#[test]
fn the_inversion_and_the_bracket_confirm_the_reference() {
    for (severity, expected) in [(lognormal(), 2.6968321e-3), (pareto(3.4081, 0.44767), 4.1129478e-3)] {
        let report = methods(book(&severity, 0.3, 10.0));
        close(by(&report, "Laplace inversion"), expected, 1e-6);
        let Cell::Quantity(bracket) = report.cell("methods", "Panjer bracket", 1) else { panic!() };
        let Accuracy::Bracket { low, high } = bracket.accuracy else { panic!() };
        assert!(low < expected && expected < high && high < 1.02 * low);
    }
}

#[test]
fn the_danish_fire_losses() {
    let sample = json!({ "family": "empirical", "losses": { "sample": "danish-fire" } });
    for (capital, expected) in
        [(10.0, 0.583905), (100.0, 0.210549), (500.0, 6.40431e-3), (1000.0, 7.17893e-5)]
    {
        let report = figures("ruin", book(&sample, 0.2, capital));
        close(report.get("ruin_probability"), expected, 1e-4);
        near(report.get("adjustment_coefficient"), 0.00897284, 5e-9);
    }
}

#[test]
fn six_approximations_are_exact_for_exponential_claims() {
    let report = methods(book(&json!({ "family": "exponential", "mean": 1 }), 0.3, 5.0));
    for method in
        ["Cramér-Lundberg", "Beekman-Bowers", "Rényi", "De Vylder", "Gamma De Vylder", "Heavy-light traffic"]
    {
        close(by(&report, method), exp(-1.5 / 1.3) / 1.3, 1e-7);
    }
}

#[test]
fn the_unit_of_money_changes_nothing() {
    close(probability(&pareto(3.4081, 0.44767e9), 0.3, 1e10), 4.1129478e-3, 1e-4);
    close(probability(&pareto(3.4081, 0.44767e-6), 0.3, 1e-5), 4.1129478e-3, 1e-4);
}

/// ∫ψ du = E[X²]/(2θ E[X]), here by Simpson's rule.
#[test]
fn the_area_under_the_curve() {
    let gamma = json!({ "family": "gamma", "shape": 2, "scale": 0.5 });
    let weight = |step: u32| if step == 0 { 1.0 } else { f64::from(2 + 2 * (step % 2)) };
    let sum: f64 = (0..120).map(|step| weight(step) * probability(&gamma, 1.0, f64::from(step) / 6.0)).sum();
    close(sum / 18.0, 1.5 / 2.0, 1e-4);
}

#[test]
fn the_subexponential_limit_is_reached_slowly() {
    let cases =
        [(lognormal(), 0.3, 10.0, 0.285), (lognormal(), 0.3, 200.0, 0.944), (weibull(), 0.2, 500.0, 0.005)];
    for (severity, loading, capital, ratio) in cases {
        let report = methods(book(&severity, loading, capital));
        near(by(&report, "Subexponential") / by(&report, "Reference"), ratio, 5e-4);
    }
}

#[test]
fn certain_ruin_is_an_answer_with_its_reason() {
    for (inputs, reason) in
        [(json!({ "loading": 0 }), "does not exceed"), (book(&pareto(1.0, 1.0), 0.3, 9.0), "infinite")]
    {
        let report = figures("ruin", inputs);
        assert_eq!(report.get("ruin_probability"), 1.0);
        assert!(report.summary.contains(reason) && report.reason("capital_for_target").contains(reason));
    }
}

#[test]
fn reinsurance_changes_the_claims_and_the_loading() {
    let base = book(&json!({ "family": "exponential", "mean": 1 }), 0.3, 5.0);
    let reinsured = |treaty| figures("ruin", with(base.clone(), json!({ "reinsurance": treaty })));
    // Half of each claim is kept, for a premium of 1.3 − 0.5 × 1.4: a loading of 20%.
    let shared = reinsured(json!({ "kind": "quota-share", "retained_share": 0.5, "loading": 0.4 }));
    close(shared.get("ruin_probability"), exp(-0.2 / 1.2 * 5.0 / 0.5) / 1.2, 1e-6);

    // With claims capped at 2, M(R) − 1 = R(1 − e^(−2(1 − R)))/(1 − R) must equal R times the premium.
    let capped = reinsured(json!({ "kind": "excess-of-loss", "retention": 2, "loading": 0.4 }));
    let gap = 1.0 - capped.get("adjustment_coefficient");
    close((1.0 - exp(-2.0 * gap)) / gap, 1.3 - 1.4 * exp(-2.0), 1e-9);
    assert!(capped.get("ruin_probability") < capped.get("lundberg_bound"));
}
