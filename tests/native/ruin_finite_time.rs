//! `finite-ruin-tables.json` has Tables 15.17 and 15.19 to 15.22 of Burnecki, Miśta and Weron (2005), and
//! exact values in place of their simulated Table 15.18. Exact values are from double Laplace inversion.

use actuarium::Report;
use actuarium::report::Accuracy;
use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ruin-finite-time";
const HORIZONS: [f64; 5] = [1.0, 2.0, 5.0, 10.0, 20.0];

fn computed(inputs: Value, parts: &[&str]) -> Report {
    run(MODEL, with(inputs, json!({ "paths": null })), parts)
}

fn probability(inputs: Value) -> f64 {
    computed(inputs, &[]).get("ruin_probability")
}

fn by(report: &Report, method: &str) -> f64 {
    report.cell("methods", method, 1).number().unwrap()
}

fn published(table: &str) -> Vec<Vec<f64>> {
    let tables: Value = serde_json::from_str(include_str!("../data/finite-ruin-tables.json")).unwrap();
    serde_json::from_value(tables[table].clone()).unwrap()
}

fn exponential() -> Value {
    json!({ "severity": { "family": "exponential", "mean": 1 }, "claim_rate": 1 })
}

fn heavy_tails() -> [Value; 3] {
    [
        json!({ "family": "lognormal", "mu": 18.3806 - log(1e9), "sigma": 1.1052 }),
        json!({ "family": "pareto", "shape": 3.4081, "scale": 0.44767 }),
        json!({ "family": "burr", "shape": 0.4801, "power": 2.1524, "scale": pow(3.9495e16, 1.0 / 2.1524) / 1e9 }),
    ]
}

#[track_caller]
fn within_four_errors(report: &Report, figure: &str, exact: f64) {
    let Accuracy::Sampling { standard_error, .. } = report.figures[figure].quantity.accuracy else {
        panic!()
    };
    near(report.get(figure), exact, 4.0 * standard_error);
}

#[test]
fn exponential_claims_give_the_printed_table() {
    for (horizon, row) in HORIZONS.into_iter().zip(published("exponential")) {
        for (capital, printed) in row.into_iter().enumerate() {
            let severity = json!({ "family": "exponential", "mean": 1.0 / 6.3789 });
            near(
                probability(json!({ "severity": severity, "capital": capital, "horizon": horizon })),
                printed,
                5e-7,
            );
        }
    }
}

#[test]
fn every_method_gives_its_table() {
    let tolerances = [
        ("reference", 2e-5),
        ("de-vylder", 5e-7),
        ("segerdahl", 1e-5),
        ("diffusion", 2e-5),
        ("corrected-diffusion", 2e-5),
    ];
    for (method, tolerance) in tolerances {
        let report = computed(json!({ "table_method": method }), &["by_horizon_and_capital"]);
        for (cells, row) in report.tables[0].rows.iter().zip(published(method)) {
            for (cell, expected) in cells[1..].iter().zip(row) {
                near(cell.number().unwrap(), expected, tolerance);
            }
        }
    }
}

#[test]
fn the_mixture_is_within_its_stated_error() {
    for (horizon, row) in HORIZONS.into_iter().zip(published("reference")) {
        for (capital, exact) in [0, 1, 5, 10, 20, 50].into_iter().zip(row) {
            let report = computed(json!({ "capital": capital, "horizon": horizon }), &[]);
            report.covers("ruin_probability", exact, 5e-7 * exact);
        }
    }
    computed(json!({ "horizon": 1 }), &[]).covers("capital_for_target", 20.93558, 5e-6);
    computed(json!({}), &[]).covers("capital_for_target", 32.14823, 5e-6);
}

#[test]
fn heavy_tails_keep_their_digits() {
    let places = [(0, 1), (1, 1), (5, 1), (5, 5), (20, 10), (50, 1)];
    let exact = [
        [0.7410660, 0.2512850, 9.657450e-3, 0.02567139, 1.134623e-4, 2.549600e-7],
        [0.7414754, 0.2632581, 0.01087436, 0.02847871, 3.819718e-4, 3.418334e-6],
        [0.1751210, 0.09570896, 0.06032453, 0.09364314, 0.07762547, 0.01832503],
    ];
    for (severity, row) in heavy_tails().into_iter().zip(exact) {
        for ((capital, horizon), exact) in places.into_iter().zip(row) {
            let report =
                computed(json!({ "severity": severity, "capital": capital, "horizon": horizon }), &[]);
            close(report.get("ruin_probability"), exact, 1e-3);
            report.covers("ruin_probability", exact, 2e-6 * exact);
        }
    }
}

#[test]
fn approximations_fail_for_a_heavy_tail_and_say_so() {
    let [lognormal, _, burr] = heavy_tails();
    let report = computed(json!({ "severity": lognormal, "capital": 20, "horizon": 10 }), &["methods"]);
    close(by(&report, "De Vylder"), 3.3164e-6, 1e-4);
    close(by(&report, "Diffusion"), 9.102e-10, 1e-4);
    assert!(report.cell("methods", "Segerdahl", 1).reason().unwrap().contains("heavy tail"));
    assert!(report.warnings().contains("heavy tail"));
    let report = computed(json!({ "severity": burr }), &["methods"]);
    assert!(report.cell("methods", "Diffusion", 1).reason().unwrap().contains("second moment"));
}

#[test]
fn any_loading_is_allowed() {
    for (loading, horizon, exact) in [(0.1, 10, 0.03190302), (0.0, 50, 0.29421864), (-0.1, 50, 0.44130999)] {
        let inputs = with(exponential(), json!({ "loading": loading, "horizon": horizon }));
        let report = computed(inputs.clone(), &["methods"]);
        near(report.get("ruin_probability"), exact, 5e-9);
        near(by(&report, "De Vylder"), exact, 5e-9);
        close(by(&report, "Seal's formulas"), exact, 1e-4);
        assert_eq!(report.get("ultimate_ruin_probability") == 1.0, loading <= 0.0);
        // The same law in disguise takes the general method.
        let disguised = json!({ "severity": { "family": "weibull", "shape": 1, "scale": 1 } });
        computed(with(inputs, disguised), &[]).covers("ruin_probability", exact, 5e-9);
    }
}

#[test]
fn time_acts_only_through_the_expected_claims() {
    let at = |rate: f64, horizon: f64| probability(json!({ "claim_rate": rate, "horizon": horizon }));
    close(at(2.0, 40.0), at(80.0, 1.0), 1e-12);
    close(at(34.2, 1000.0), 0.194858, 2e-5);
    // So short a time leaves room for one claim only.
    let survival = 0.0584 * exp(-3.59) + 0.9416 * exp(-75.088);
    close(at(0.001, 0.01), 1e-5 * survival, 1e-4);
}

#[test]
fn the_curves_fall_with_capital_and_rise_with_time() {
    let report = computed(json!({}), &["ruin_curve", "by_horizon", "time_of_ruin"]);
    let points = |chart: &str| -> Vec<(f64, f64)> {
        report.chart(chart).unwrap().series()[0].points.iter().map(|(x, y)| (*x, y.unwrap())).collect()
    };
    assert!(points("ruin_curve").is_sorted_by(|a, b| a.1 > b.1));
    let (cumulative, density) = (points("by_horizon"), points("time_of_ruin"));
    assert!(cumulative.is_sorted_by(|a, b| a.1 < b.1));
    close(cumulative[cumulative.len() - 1].1, 0.192940, 1e-3);
    let area: f64 =
        density.windows(2).map(|pair| (pair[1].0 - pair[0].0) * (pair[0].1 + pair[1].1) / 2.0).sum();
    close(area, 0.192940 - cumulative[0].1, 0.02);
}

/// Claims of 1 against a premium of 1 a year, from no capital. Two years are survived if the first
/// has no claim and the second at most one.
#[test]
fn claims_of_one_size_are_exact() {
    let severity = json!({ "family": "discrete", "points": [{ "amount": 1, "probability": 1 }] });
    let inputs = json!({ "severity": severity, "claim_rate": 1, "loading": 0, "capital": 0, "horizon": 2 });
    let report = figures(MODEL, inputs);
    near(report.get("ruin_probability"), 1.0 - 2.0 * exp(-2.0), 1e-8);
    within_four_errors(&report, "simulated_ruin_probability", 1.0 - 2.0 * exp(-2.0));
    // At year ends it is enough to have had at most one claim, and then at most two.
    within_four_errors(&report, "year_end_ruin_probability", 1.0 - 4.5 * exp(-2.0));
}

/// Seal's formulas work in money and not in time, so they follow every ripple.
#[test]
fn the_ripples_from_claims_of_nearly_one_size_are_in_the_stated_error() {
    let severity = json!({ "family": "gamma", "shape": 226 });
    let inputs =
        json!({ "severity": severity, "capital": 540, "loading": 0, "claim_rate": 15.4, "horizon": 1 });
    let report = computed(inputs, &["methods"]);
    report.covers("ruin_probability", by(&report, "Seal's formulas"), 1e-6);
}

#[test]
fn one_year_end_is_the_tail_of_the_years_claims() {
    let report = figures(MODEL, json!({ "horizon": 1 }));
    let severity = &actuarium::presets(MODEL).unwrap()[0].scenario.inputs["severity"];
    let total =
        json!({ "severity": severity, "count": { "family": "poisson", "mean": 34.2 }, "level": 0.995 });
    let capital = figures("aggregate-loss", total).get("var") - report.get("annual_premium");
    within_four_errors(&report, "year_end_capital", capital);
    assert!(report.get("year_end_ruin_probability") < report.get("ruin_probability"));
}

#[test]
fn importance_sampling_finds_what_plain_paths_miss() {
    let [lognormal, pareto, _] = heavy_tails();
    let laws = [
        (json!({}), 3.05489e-6),
        (json!({ "severity": lognormal }), 2.549600e-7),
        (json!({ "severity": pareto }), 3.418334e-6),
    ];
    for (law, exact) in laws {
        let report = figures(MODEL, with(law, json!({ "capital": 50, "horizon": 1, "paths": 20_000 })));
        within_four_errors(&report, "simulated_ruin_probability", exact);
        assert!(report.figures["simulated_ruin_probability"].quantity.accuracy.error() < 0.15 * exact);
    }
    let plain = figures(MODEL, json!({ "capital": 50, "horizon": 1, "paths": 1000, "sampling": "plain" }));
    assert_eq!(plain.get("simulated_ruin_probability"), 0.0);
    let Accuracy::Sampling { high, .. } = plain.figures["simulated_ruin_probability"].quantity.accuracy
    else {
        panic!()
    };
    close(high, 3.8415 / 1003.8415, 1e-4);
}

/// So narrow a lognormal is ruined by many claims and not by one large one, which the weights do not seek.
#[test]
fn weights_that_rest_on_a_few_paths_are_refused() {
    let severity = json!({ "family": "lognormal", "sigma": 0.325 });
    let inputs =
        json!({ "severity": severity, "capital": 57, "loading": 0, "claim_rate": 2, "paths": 10_000 });
    assert!(figures(MODEL, inputs).reason("simulated_ruin_probability").contains("too few"));
}

#[test]
fn the_capital_for_a_small_target_meets_it() {
    let laws = [json!({ "family": "gamma", "shape": 22.7 }), json!({ "family": "empirical" })];
    for (severity, (rate, loading)) in laws.into_iter().zip([(30, 0.0), (700, -0.05)]) {
        let inputs = json!({ "severity": severity, "claim_rate": rate, "loading": loading, "target": 3e-6 });
        let capital = computed(inputs.clone(), &[]).get("capital_for_target");
        let report = figures(MODEL, with(inputs, json!({ "capital": capital, "paths": 2000 })));
        within_four_errors(&report, "simulated_ruin_probability", 3e-6);
    }
}

#[test]
fn every_light_tail_can_be_tilted() {
    let laws = [
        json!({ "family": "gamma", "shape": 0.5, "scale": 2 }),
        json!({ "family": "weibull", "shape": 2, "scale": 1 }),
        json!({ "family": "discrete" }),
    ];
    for severity in laws {
        let inputs = json!({ "severity": severity, "claim_rate": 5, "capital": 30, "paths": 10_000, "sampling": "importance" });
        let report = figures(MODEL, inputs);
        assert_eq!(report.warnings(), "");
        within_four_errors(&report, "simulated_ruin_probability", report.get("ruin_probability"));
    }
}

#[test]
fn contradictory_inputs_name_their_field() {
    let path = |inputs: Value| refusal(MODEL, inputs).path.unwrap();
    assert_eq!(path(json!({ "severity": { "family": "pareto", "shape": 0.9 } })), "severity");
    assert_eq!(path(json!({ "claim_rate": 1e6, "horizon": 2 })), "claim_rate");
    assert_eq!(path(json!({ "claim_rate": 1e4, "paths": 1e8 })), "paths");
}
