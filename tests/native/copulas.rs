//! The three models that share the copulas. Values are from SciPy, NumPy and Schmidt (2005).

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::{Reading, all, all_close, all_near, close, column, figures, near, refusal, run};

const FIT: &str = "copula-fit";
const TAILS: &str = "tail-dependence";
const PORTFOLIO: &str = "portfolio-var-copula";

fn explore(copula: Value, kendall_tau: Option<f64>) -> Value {
    json!({ "task": { "kind": "explore", "copula": copula, "kendall_tau": kendall_tau } })
}

fn own(pairs: impl Iterator<Item = (f64, f64)>) -> Value {
    json!({ "kind": "own", "rows": pairs.map(|(first, second)| json!({ "first": first, "second": second })).collect::<Value>() })
}

fn number(report: &Report, table: &str, row: &str, place: usize) -> f64 {
    report.cell(table, row, place).number().unwrap()
}

#[test]
fn each_family_has_its_fit_to_the_two_indices() {
    let report = run(FIT, json!({}), &["families"]);
    near(report.get("sample_tau"), 0.511951, 1e-6);
    for (family, parameter, likelihood) in [
        ("Gumbel", 2.00207, 687.036),
        ("Galambos", 1.28509, 684.831),
        ("Gaussian", 0.72144, 678.612),
        ("Gumbel II", 1.0, 651.811),
        ("Frank", 5.97153, 617.428),
        ("Clayton", 1.31427, 495.314),
        ("Ali-Mikhail-Haq", 0.99394, 477.408),
        ("Farlie-Gumbel-Morgenstern", 1.0, 323.09),
        ("Student's t", 0.7226906, 705.1515),
    ] {
        all_close(
            &[1, 3].map(|place| number(&report, "families", family, place)),
            &[parameter, likelihood],
            1e-5,
        );
    }
    close(report.get("freedom"), 6.43906, 1e-4);
    assert!(report.cell("families", "Gumbel II", 2).reason().unwrap().contains("edge"));
    // The spread of the estimate over 2,000 of NumPy's resamples of the days.
    close(number(&report, "families", "Frank", 2), 0.225, 0.05);
}

#[test]
fn kendalls_tau_goes_both_ways() {
    let tau = |family: &str, theta: f64| {
        figures(FIT, explore(json!({ "family": family, "theta": theta }), None)).get("kendall_tau")
    };
    all_near(
        &[2.73, -2.563, 3.409, 11.462].map(|theta| tau("frank", theta)),
        &[0.283232, -0.267926, 0.341871, 0.701099],
        5e-7,
    );
    close(tau("ali-mikhail-haq", 1.0), 1.0 / 3.0, 1e-12);
    close(tau("gumbel-ii", 1.0), 4.0 * std::f64::consts::PI / 27_f64.sqrt() - 2.0, 1e-11);
    close(figures(FIT, explore(json!({ "family": "clayton" }), Some(0.6))).get("parameter"), 3.0, 1e-12);
    assert!(refusal(FIT, explore(json!({ "family": "fgm" }), Some(0.6))).message.contains("0.222"));
}

#[test]
fn maxima_and_shocks_have_scipys_fits() {
    let fit = |part: Value| {
        run(FIT, json!({ "task": { "kind": "fit", "part": part } }), &["families", "conditional"])
    };
    let of_maxima = |fitted: bool| {
        number(&fit(json!({ "kind": "maxima", "fitted_margins": fitted })), "families", "Gumbel", 1)
    };
    all_close(&[of_maxima(false), of_maxima(true)], &[1.64244, 1.68297], 1e-4);
    let report = fit(json!({ "kind": "conditional" }));
    all_near(&all(&report, &["first_reaction", "first_memory"]), &[0.033569, 0.95197], 1e-4);
    let cell = |place| number(&report, "conditional", "DAX large loss, CAC large loss", place);
    all_close(&[cell(1), cell(2)], &[158.0, 6.0194], 1e-3);
    assert_eq!(column(report.table("conditional").unwrap(), 1).iter().sum::<f64>(), 1848.0);
}

#[test]
fn negative_dependence_leaves_the_positive_families_at_their_edge() {
    let pairs = (1..200)
        .map(|day| (f64::from(2 * day), (f64::from(day) * 0.618_034).fract() * 300.0 - f64::from(day)));
    let report = run(FIT, json!({ "task": { "kind": "fit", "data": own(pairs) } }), &["families"]);
    assert!(report.get("sample_tau") < -0.3 && number(&report, "families", "Clayton", 1) < 0.0);
    assert_eq!(
        [number(&report, "families", "Gumbel", 1), number(&report, "families", "Gumbel II", 1)],
        [1.0, 0.0]
    );
}

fn limits(copula: Value) -> Vec<f64> {
    all(
        &figures(TAILS, json!({ "source": { "kind": "copula", "copula": copula }, "paths": null })),
        &["upper", "lower"],
    )
}

#[test]
fn the_limits_are_schmidts() {
    let student = |(freedom, correlation): (f64, f64)| {
        limits(json!({ "family": "student", "freedom": freedom, "correlation": correlation }))[0]
    };
    all_near(
        &[(1.5, 0.0), (2.0, 0.0), (3.0, 0.0), (4.0, 0.5)].map(student),
        &[0.229573, 0.18169, 0.116117, 0.25317],
        5e-7,
    );
    for (family, expected) in [
        ("bb1", [0.412599, 0.793701]),
        ("bb4", [0.629961, 0.854345]),
        ("bb7", [0.585786, 0.629961]),
        ("bb8", [0.0, 0.0]),
    ] {
        all_near(&limits(json!({ "family": family })), &expected, 5e-7);
    }
    let gaussian = json!({ "kind": "copula", "copula": { "family": "gaussian" }, "tail_probability": 1e-6 });
    close(
        figures(TAILS, json!({ "source": gaussian, "paths": null })).get("upper_at_level"),
        0.03820026552,
        1e-8,
    );
}

#[test]
fn the_estimates_count_the_corners() {
    let found = |data: Value, size: u32| {
        figures(
            TAILS,
            json!({ "source": { "kind": "data", "data": data, "tail_size": size }, "paths": null }),
        )
    };
    let names = ["upper", "lower", "upper_from_either"];
    all_near(&all(&found(json!({ "kind": "indices" }), 50), &names), &[0.5, 0.32, 0.5], 1e-12);
    let report = found(json!({ "kind": "indices" }), 100);
    all_near(&all(&report, &names), &[0.55, 0.43, 0.55], 1e-12);
    all_close(
        &all(&report, &["tail_index", "elliptical", "upper_plateau"]),
        &[4.130834, 0.40189701, 0.5379143],
        1e-6,
    );
    assert_eq!(
        all(&found(own((1..50).map(|day| (f64::from(2 * day), f64::from(day * day)))), 7), &names),
        [1.0; 3]
    );
}

/// Between independent risks the count in a corner is hypergeometric.
#[test]
fn the_study_finds_the_exact_bias_and_spread_under_independence() {
    let source = json!({ "kind": "copula", "copula": { "family": "gumbel", "theta": 1 }, "sample_length": 100, "tail_size": 20 });
    let report = figures(TAILS, json!({ "source": source, "paths": 4000 }));
    report.covers("bias", 0.2, 0.0);
    report.covers("root_mean_squared_error", (0.04_f64 + 20.0 * 0.2 * 0.8 * 80.0 / 99.0 / 400.0).sqrt(), 0.0);
}

#[test]
fn the_portfolio_has_its_value_at_risk_under_each_law() {
    let report = run(PORTFOLIO, json!({ "paths": null }), &["by_tail", "parameters"]);
    all_close(&column(&report.tables[0], 1), &[2.54318, 2.08979, 1.51274], 5e-6);
    all_close(&column(&report.tables[0], 2), &[2.2564, 1.89246, 1.57944], 5e-6);
    all_close(&column(&report.tables[0], 3), &[2.47074, 1.896067, 1.485579], 1e-5);
    all_close(&column(&report.tables[0], 4), &[2.51274, 1.91208, 1.49024], 1e-4);
    all_close(
        &column(&report.tables[1], 3)[..8],
        &[-0.07847, 0.75388, 4.1945, -0.04915, 0.91796, 6.5257, 0.72342, 6.232],
        2e-3,
    );
}

/// The t copula's values are SciPy's, by Euler's rule on the fitted law.
#[test]
fn the_portfolio_has_its_expected_shortfall() {
    let shortfall = |second_weight: f64| {
        let inputs =
            json!({ "first_weight": second_weight.abs(), "second_weight": second_weight, "paths": null });
        let report = run(PORTFOLIO, inputs, &["shortfall"]);
        [2, 4].map(|place| column(&report.tables[0], place)[0])
    };
    // At 1% the normal shortfall lies 0.338866 standard deviations beyond the value at risk.
    let deviation = (2.2564 - 1.57944) / (2.326348 - 1.644854);
    all_close(&shortfall(0.5), &[2.2564 + 0.338866 * deviation, 3.33696], 1e-4);
    close(shortfall(-1.0)[1], 2.67909, 1e-4);
}

#[test]
fn the_samples_scatter_as_a_quantile_should() {
    let report = run(PORTFOLIO, json!({ "tail_probability": 0.05, "other_probabilities": [] }), &["study"]);
    let cell = |place| number(&report, "study", "5%", place);
    // A sample quantile has the variance p(1 − p)/(n·f²). The portfolio's standard deviation follows from two normal quantiles.
    let deviation = (2.2564 - 1.57944) / (2.326348 - 1.644854);
    let error = (0.05_f64 * 0.95 / 1859.0).sqrt() * deviation / 0.103136;
    close(cell(2), error, 0.2);
    near(cell(1), 1.57944, 0.3 * error);
    near(cell(5), 1.49024, 0.3 * cell(6));
}

#[test]
fn a_lump_of_ties_is_no_dependence_and_leaves_no_estimate_at_its_edge() {
    let even = |day: u32, step: f64| (f64::from(day) * step).fract();
    let zeros = own((1..=1000)
        .map(|day| ((even(day, 0.754_877_666) - 0.7).max(0.0), (even(day, 0.569_840_291) - 0.7).max(0.0))));
    let report = figures(FIT, json!({ "task": { "kind": "fit", "data": zeros } }));
    assert!(report.get("kendall_tau").abs() < 0.06 && report.warnings().contains("broken at random"));
    let capped = own((1..=1000).map(|day| (even(day, 0.618_034).min(0.92), even(day, 0.618_034))));
    let upper = |size: u32| {
        figures(
            TAILS,
            json!({ "source": { "kind": "data", "data": capped, "tail_size": size }, "paths": null }),
        )
    };
    assert!(upper(50).reason("upper").contains("equal values"));
    assert_eq!([upper(100).get("upper"), upper(50).get("upper_plateau")], [1.0; 2]);
}

#[test]
fn skewed_losses_fail_the_backtest() {
    let skewed = |day: u32, step: f64| libm::pow(-libm::log((f64::from(day) * step).fract()), 2.0);
    let data = own((1..=1000).map(|day| (skewed(day, 0.754_877_666), skewed(day, 0.569_840_291))));
    assert!(figures(PORTFOLIO, json!({ "data": data, "paths": null })).warnings().contains("symmetric"));
    assert_eq!(figures(PORTFOLIO, json!({ "paths": null })).warnings(), "");
}
