//! Gerber (1994) prints no values. These are recomputed in SciPy, or are closed forms.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "aggregate-tail-bound";

fn poisson(mean: f64) -> Value {
    json!({ "count": { "family": "poisson", "mean": mean } })
}

fn negative_binomial(size: f64) -> Value {
    json!({ "count": { "family": "negative-binomial", "size": size, "probability": 0.25 } })
}

fn table(probabilities: &[f64]) -> Value {
    let rows = probabilities
        .iter()
        .enumerate()
        .map(|(claims, chance)| json!({ "claims": claims, "probability": chance }));
    json!({ "count": { "family": "table", "counts": rows.collect::<Vec<_>>() } })
}

fn exponential(inputs: Value) -> Value {
    with(inputs, json!({ "severity": { "family": "exponential", "mean": 1 } }))
}

fn continuation(inputs: Value) -> f64 {
    figures(MODEL, inputs).get("continuation_probability")
}

#[test]
fn four_counts_with_gamma_claims() {
    let shape_one = json!({ "severity": { "family": "gamma", "shape": 1, "scale": 1 } });
    let cases = [
        (with(negative_binomial(1.0), shape_one), [0.75, 0.25, 0.08208499862, 0.06156374897]),
        (json!({}), [0.75, 0.2679491924, 0.04573199885, 0.01821079715]),
        (poisson(1.0), [0.4180232931, 0.7069055825, 1.286907986e-3, 4.980055442e-5]),
        (poisson(10.0), [0.9995459801, 4.540714553e-4, 0.9958765324, 0.4655359005]),
    ];
    for (inputs, expected) in cases {
        let report = figures(MODEL, inputs);
        for (name, value) in
            ["continuation_probability", "exponent", "bound", "tail_probability"].into_iter().zip(expected)
        {
            close(report.get(name), value, 1e-8);
        }
        close(report.get("ratio"), expected[2] / expected[3], 1e-8);
    }
}

#[test]
fn a_geometric_count_gives_lundbergs_inequality() {
    let report = figures(MODEL, negative_binomial(1.0));
    close(report.get("bound"), libm::exp(-10.0 * report.get("exponent")), 1e-13);
    let report = figures(MODEL, exponential(negative_binomial(1.0)));
    close(report.get("tail_probability"), 0.75 * report.get("bound"), 1e-10);
    close(report.get("var_bound"), 4.0 * libm::log(100.0), 1e-12);
    report.covers("var", 4.0 * libm::log(75.0), 0.0);
}

#[test]
fn the_greatest_chance_of_another_claim_for_each_count() {
    close(continuation(negative_binomial(3.0)), 1.0 - 3.0 * 0.75 / 63.0, 1e-13);
    close(
        continuation(json!({ "count": { "family": "binomial", "trials": 3, "probability": 0.5 } })),
        4.0 / 7.0,
        1e-13,
    );
    close(
        continuation(json!({ "count": { "family": "binomial", "trials": 2, "probability": 1e-9 } })),
        1e-9 / (2.0 - 1e-9),
        1e-12,
    );
    close(
        continuation(
            json!({ "count": { "family": "hypergeometric", "draws": 2, "marked": 2, "population": 4 } }),
        ),
        0.2,
        1e-13,
    );
    // The chance after two claims is the greatest here, and that after none does not count.
    close(continuation(table(&[0.0, 0.6, 0.1, 0.3])), 0.75, 1e-13);
}

#[test]
fn the_probability_of_no_claim_only_scales_the_bound() {
    let modified = json!({ "count": { "family": "poisson", "mean": 1, "zero_probability": 0.9 } });
    let factor = 0.1 / (1.0 - libm::exp(-1.0));
    let report = figures(MODEL, modified);
    close(report.get("bound"), factor * 1.286907986e-3, 1e-8);
    close(report.get("tail_probability"), factor * 4.980055442e-5, 1e-8);
    close(figures(MODEL, json!({ "threshold": 0.1 })).get("bound"), 0.5, 1e-13);
}

/// For a Poisson count and exponential claims with mean 1, it is exp(−(√x − √λ)²).
#[test]
fn chernoffs_bound_stays_useful_for_a_large_portfolio() {
    let report = figures(MODEL, with(exponential(poisson(10_000.0)), json!({ "threshold": 10_609 })));
    close(report.get("chernoff_bound"), libm::exp(-9.0), 1e-9);
    close(report.get("chernoff_var_bound"), libm::pow(100.0 + libm::log(100.0).sqrt(), 2.0), 1e-10);
    assert!(report.reason("bound").contains("φ is 1"));
    assert_eq!(figures(MODEL, poisson(20.0)).get("chernoff_bound"), 1.0);
}

#[test]
fn both_bounds_lie_above_the_exact_tail_and_quantiles() {
    let severities = [
        json!({}),
        json!({ "severity": { "family": "exponential-mixture" } }),
        json!({ "severity": { "family": "weibull", "shape": 1.5 } }),
        json!({ "severity": { "family": "discrete" } }),
        json!({ "severity": { "family": "pareto" }, "max_payment": 5 }),
    ];
    for count in [json!({}), poisson(2.0), table(&[0.2, 0.5, 0.1, 0.2])] {
        for severity in &severities {
            let report = run(MODEL, with(count.clone(), severity.clone()), &["tail", "quantiles"]);
            let [exact, bounds @ ..] = report.chart("tail").unwrap().series() else { panic!() };
            let quantiles = [1, 2, 3].map(|index| column(report.table("quantiles").unwrap(), index));
            for (bound, ceilings) in [&bounds[0], &bounds[1]].into_iter().zip(&quantiles[1..]) {
                assert!(
                    bound
                        .points
                        .iter()
                        .zip(&exact.points)
                        .all(|(bound, exact)| bound.1.map(|it| it * 1.001) >= exact.1)
                );
                assert!(
                    ceilings.iter().zip(&quantiles[0]).all(|(bound, exact)| bound * (1.0 + 1e-9) >= *exact)
                );
            }
        }
    }
}

#[test]
fn a_total_that_equals_the_threshold_counts() {
    let inputs = json!({ "severity": { "family": "discrete" }, "threshold": 6 });
    figures(MODEL, with(table(&[0.5, 0.25, 0.25]), inputs)).covers("tail_probability", 0.25 * 0.04, 0.0);
}

#[test]
fn where_there_is_no_bound_it_says_why() {
    for family in ["lognormal", "pareto", "burr", "weibull"] {
        let report = figures(MODEL, json!({ "severity": { "family": family } }));
        assert!(
            report.reason("bound").contains("heavy tail")
                && report.reason("chernoff_bound").contains("heavy tail")
        );
        assert!(report.get("tail_probability") > 0.0);
    }
    let waring = figures(MODEL, json!({ "count": { "family": "waring" } }));
    assert!(
        waring.reason("bound").contains("count has a heavy tail")
            && waring.reason("chernoff_bound").contains("too heavy")
    );
    assert!(figures(MODEL, table(&[0.5, 0.0, 0.5])).reason("bound").contains("all but certain"));
    assert!(figures(MODEL, table(&[0.5, 0.5])).reason("bound").contains("never a second"));
    assert_eq!(refusal(MODEL, table(&[1.0])).path.unwrap(), "count");
    assert_eq!(refusal(MODEL, table(&[0.5, 0.4])).path.unwrap(), "count.counts");
}

#[test]
fn a_table_of_counts_serves_the_aggregate_loss_too() {
    let binomial = json!({ "count": { "family": "binomial", "trials": 2, "probability": 0.5 } });
    let expected = figures("aggregate-loss", binomial).get("var");
    for method in ["fft", "direct", "panjer", "hesselager"] {
        let report = figures("aggregate-loss", with(table(&[0.25, 0.5, 0.25]), json!({ "method": method })));
        close(report.get("var"), expected, 1e-5);
        assert_eq!(report.warnings().contains("no recurrence"), method == "hesselager");
    }
}

/// The values are sums of gamma tails, by SciPy.
#[test]
fn the_exact_tail_of_a_large_portfolio() {
    for (threshold, truth) in [(100_000, 0.4996566), (101_162, 0.0013793)] {
        let report = figures(MODEL, with(poisson(1e5), json!({ "threshold": threshold, "level": 0.9 })));
        report.covers("tail_probability", truth, 1e-7);
        close(report.get("tail_probability"), truth, 0.05);
        report.covers("var", 100_497.0, 1.0);
    }
}

/// The value is from a transform in NumPy.
#[test]
fn the_exact_curve_reaches_the_tail_of_many_claims() {
    let claims = json!({ "severity": { "family": "lognormal" }, "max_payment": 20, "threshold": 980 });
    let report = run(MODEL, with(poisson(500.0), claims), &["tail"]);
    let point = report.charts[0].series()[0].points.iter().find(|point| point.0 == 980.0).unwrap();
    close(point.1.unwrap(), 0.00429, 0.02);
}
