//! Miśta and Otto (2005), sections 20.2 and 20.3. Values with more digits than theirs are recomputed in SciPy.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "risk-capital-premium";

fn typed(lines: Value) -> Value {
    json!({ "portfolio": { "kind": "cumulants", "lines": lines } })
}

fn by_claims(lines: Value) -> Value {
    json!({ "portfolio": { "kind": "claims", "lines": lines } })
}

fn column_of(report: &Report, table: &str, index: usize) -> Vec<f64> {
    column(report.table(table).unwrap(), index)
}

#[test]
fn variant_six_of_table_20_1() {
    let cumulants = json!([{ "mean": 999.8364199, "variance": 5508.278204, "third": 318480.7323, "fourth": 80516129.56 }]);
    for portfolio in [typed(cumulants), by_claims(json!([{}]))] {
        for (method, capital, loading) in
            [("normal-power", 446.5823094, 0.0447), ("cornish-fisher", 475.0599492, 0.0475)]
        {
            let report = figures(MODEL, with(portfolio.clone(), json!({ "method": method })));
            close(report.get("capital"), capital, 1e-9);
            near(report.get("loading"), loading, 5e-5);
            close(report.get("loss_share"), 0.3107497821, 1e-9);
        }
    }
}

#[test]
fn the_coefficients_of_the_premium() {
    let margin = |third: f64, fourth: f64| {
        figures(MODEL, typed(json!([{ "mean": 1, "variance": 1, "third": third, "fourth": fourth }])))
            .get("premium")
            - 1.0
    };
    near(margin(0.0, 0.0), 0.5, 1e-12);
    near(margin(0.0, 1.0) - 0.5, 0.02537260, 1e-8);
    near((margin(1.0, 0.0) - margin(-1.0, 0.0)) / 2.0, 0.13056954, 1e-8);
    near(0.5 - (margin(1.0, 0.0) + margin(-1.0, 0.0)) / 2.0, 0.04771902, 1e-8);
}

#[test]
fn three_lines_by_each_method() {
    let cases = [
        (
            "normal",
            1037.080992,
            370.8099244,
            [604.045199, 306.067799, 108.427498],
            [608.090398, 312.135598, 116.854997],
        ),
        (
            "normal-power",
            1044.582806,
            445.8280596,
            [602.550879, 305.037055, 110.952562],
            [608.232838, 313.559992, 122.789976],
        ),
        (
            "cornish-fisher",
            1047.438244,
            474.3824383,
            [602.002246, 303.834860, 111.275671],
            [608.618712, 313.759558, 125.059974],
        ),
    ];
    for (method, premium, capital, marginal, basic) in cases {
        let report = run(MODEL, json!({ "method": method }), &["lines", "loading_by_line"]);
        close(report.get("premium"), premium, 1e-8);
        close(report.get("capital"), capital, 1e-8);
        near(report.get("diversification_gain"), premium - marginal.iter().sum::<f64>(), 3e-6);
        for line in 0..3 {
            close(column_of(&report, "lines", 2)[line], marginal[line], 1e-8);
            close(column_of(&report, "lines", 3)[line], basic[line], 1e-8);
        }
        close(column_of(&report, "lines", 3)[..3].iter().sum(), premium, 1e-8);
        close(column_of(&report, "lines", 5)[..3].iter().sum(), capital, 1e-8);
        close(column_of(&report, "lines", 6)[..3].iter().sum(), 1.0, 1e-12);
    }
}

#[test]
fn the_return_moves_the_capital_and_not_the_premium() {
    let [base, doubled] = [0.1, 0.2].map(|rate| figures(MODEL, json!({ "excess_return": rate })));
    close(doubled.get("premium"), base.get("premium"), 1e-13);
    close(doubled.get("capital"), base.get("capital") / 2.0, 1e-13);
}

#[test]
fn under_the_normal_the_marginal_loading_is_half_the_basic_one() {
    let report = run(MODEL, json!({ "method": "normal" }), &["lines"]);
    let [mean, marginal, basic] = [1, 2, 3].map(|index| column_of(&report, "lines", index));
    (0..3).for_each(|line| close(marginal[line] - mean[line], (basic[line] - mean[line]) / 2.0, 1e-12));
}

#[test]
fn with_no_capital_at_risk_the_premium_is_the_quantile() {
    let report = figures(MODEL, json!({ "method": "normal", "tolerance": { "kind": "share", "share": 0 } }));
    close(report.get("premium"), 1000.0 + 2.053748910631823 * 5500.0_f64.sqrt(), 1e-13);
}

#[test]
fn the_shapley_value_is_the_average_over_all_orders() {
    let variances = [1200.0_f64, 1800.0, 2500.0];
    let mut expected = [0.0; 3];
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let mut before = 0.0_f64;
        for line in order {
            expected[line] += 0.5 * ((before + variances[line]).sqrt() - before.sqrt()) / 6.0;
            before += variances[line];
        }
    }
    let found = column_of(&run(MODEL, json!({}), &["shapley"]), "shapley", 3);
    (0..3).for_each(|line| close(found[line], expected[line], 1e-12));
}

#[test]
fn the_shapley_value_nears_the_share_by_variance_and_has_a_limit() {
    let report = |count: u32| {
        let lines: Vec<Value> =
            (0..count).map(|line| json!({ "mean": 1, "variance": 1 + line % 2 })).collect();
        run(MODEL, typed(json!(lines)), &["shapley"])
    };
    let gap = |report: Report| {
        (column_of(&report, "shapley", 3)[0] / column_of(&report, "shapley", 2)[0] - 1.0).abs()
    };
    assert!(gap(report(16)) < gap(report(2)) / 2.0);
    assert!(report(17).cell("shapley", "Line 1", 3).reason().unwrap().contains("at most 16"));
}

/// The true quantile is 168.9476 above the mean, by NumPy's FFT at spans of 1/64 and 1/128.
#[test]
fn the_exact_quantile_shows_up_the_expansion() {
    let report = figures(MODEL, by_claims(json!([{}])));
    report.covers("exact_capital", 168.9476 / 0.4107497821, 1e-3);
    assert!(report.warnings().contains("15% above"), "{}", report.warnings());
}

#[test]
fn an_infinite_moment_rules_out_only_the_methods_that_need_it() {
    let unlimited = by_claims(json!([{ "max_payment": null }]));
    let report = figures(MODEL, unlimited.clone());
    assert!(report.reason("premium").contains("third moment"));
    assert!(report.get("exact_premium") > 1000.0);
    close(
        figures(MODEL, with(unlimited, json!({ "method": "normal" }))).get("premium"),
        1000.0 + 0.5 * 6000.0_f64.sqrt(),
        1e-12,
    );
}

#[test]
fn a_broken_expansion_is_flagged_or_refused() {
    let shaped = |third: f64, fourth: f64| {
        typed(json!([{ "mean": 1, "variance": 1, "third": third, "fourth": fourth }]))
    };
    assert!(figures(MODEL, shaped(1.0, 20.0)).warnings().contains("does not rise"));
    assert!(figures(MODEL, shaped(10.0, 100.0)).reason("capital").contains("below the mean"));
    assert_eq!(refusal(MODEL, shaped(3.0, 0.0)).path.unwrap(), "portfolio.lines.0.fourth");
    assert_eq!(figures(MODEL, json!({})).warnings(), "");
}

#[test]
fn a_negative_share_at_risk_names_the_substitution_rate() {
    let error = refusal(MODEL, json!({ "tolerance": { "kind": "market", "substitution_rate": 0.4 } }));
    assert_eq!(error.path.unwrap(), "tolerance.substitution_rate");
}

/// With so many light claims, Cornish-Fisher is right to five digits.
#[test]
fn a_large_portfolio_has_an_honest_exact_capital_or_none() {
    let portfolio = |lines: usize, rate: u32| {
        let line =
            json!({ "claim_rate": rate, "severity": { "family": "exponential" }, "max_payment": null });
        figures(MODEL, by_claims(json!(vec![line; lines])))
    };
    let large = portfolio(2, 10_000);
    large.covers("exact_capital", large.get("capital"), 0.01);
    assert!(portfolio(10, 100_000).reason("exact_capital").contains("too coarse"));
}

/// With deviations of 3 and 4 and a correlation of a half, the variance is 37, of which 15 and 22 are the lines'.
#[test]
fn correlated_lines_share_by_their_covariances() {
    let lines = typed(json!([{ "mean": 10, "variance": 9 }, { "mean": 20, "variance": 16 }]));
    let inputs =
        |correlations| with(lines.clone(), json!({ "method": "normal", "correlations": correlations }));
    let pair = json!({ "common": 0, "pairs": [{ "first": 2, "second": 1, "correlation": 0.5 }] });
    let (report, deviation) = (run(MODEL, inputs(pair), &["lines", "shapley"]), 37.0_f64.sqrt());
    close(report.get("premium"), 30.0 + deviation / 2.0, 1e-12);
    close(column_of(&report, "lines", 3)[0], 10.0 + 15.0 / deviation / 2.0, 1e-12);
    close(column_of(&report, "lines", 2)[0], 10.0 + 21.0 / deviation / 4.0, 1e-12);
    close(column_of(&report, "shapley", 1)[0], (deviation - 4.0) / 2.0, 1e-12);
    close(column_of(&report, "shapley", 3)[0], (3.0 + deviation - 4.0) / 4.0, 1e-12);
    close(figures(MODEL, inputs(json!({ "common": 1 }))).get("premium"), 30.0 + 7.0 / 2.0, 1e-12);
}

#[test]
fn impossible_correlations_are_refused() {
    let pair = |first: u32, second: u32| json!({ "pairs": [{ "first": first, "second": second, "correlation": 0 }] });
    for (correlations, path) in [
        (json!({ "common": -0.6 }), "common"),
        (pair(1, 4), "pairs.0.second"),
        (pair(2, 2), "pairs.0.second"),
    ] {
        let error = refusal(MODEL, json!({ "correlations": correlations }));
        assert_eq!(error.path, Some(format!("correlations.{path}")));
    }
}

/// The expected values sum over both Poisson counts.
#[test]
fn each_line_has_its_mean_in_the_worst_years() {
    let line = |rate: f64, amount: f64| json!({ "claim_rate": rate, "severity": { "family": "discrete", "points": [{ "amount": amount, "probability": 1 }] } });
    let report = run(MODEL, by_claims(json!([line(4.0, 1.0), line(0.5, 5.0)])), &["tail_shares"]);
    let poisson =
        |mean: f64, count: f64| libm::exp(count * libm::log(mean) - mean - libm::lgamma(count + 1.0));
    let years: Vec<[f64; 3]> = (0..1600)
        .map(|index| (f64::from(index / 40), f64::from(index % 40)))
        .map(|(small, large)| [small + 5.0 * large, small, poisson(4.0, small) * poisson(0.5, large)])
        .collect();
    let (mut left, mut first) = (0.02_f64, 0.0);
    for total in (0..200).rev().map(f64::from) {
        let alike = || years.iter().filter(|year| year[0] == total);
        let chance: f64 = alike().map(|year| year[2]).sum();
        first += (left / chance).min(1.0) * alike().map(|year| year[1] * year[2]).sum::<f64>() / 0.02;
        left = (left - chance).max(0.0);
    }
    let shares = column_of(&report, "tail_shares", 1);
    close(shares[0], first, 1e-8);
    close(shares[0] + shares[1], shares[2], 1e-8);

    let alike = json!([{ "claim_rate": 30 }, { "claim_rate": 90 }]);
    let shares = column_of(&run(MODEL, by_claims(alike), &["tail_shares"]), "tail_shares", 1);
    close(shares[0], shares[2] / 4.0, 1e-5);
}
