//! Expected values are from the closed forms, the exact series for gamma claims, and transforms on
//! 2¹⁷ points that agree with the R package actuar.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806, "sigma": 1.1052 })
}

fn gamma() -> Value {
    json!({ "family": "gamma", "shape": 0.9185, "scale": 1.0 / 5.687e-9 })
}

fn group(severity: Value) -> Value {
    json!({ "policies": 500, "claim_probability": 0.05, "severity": severity })
}

fn individual(groups: &[Value]) -> Value {
    json!({ "portfolio": { "kind": "individual", "groups": groups } })
}

fn collective(count: Value, severity: Value) -> Value {
    json!({ "portfolio": { "kind": "collective", "count": count, "severity": severity } })
}

fn poisson(mean: f64) -> Value {
    json!({ "family": "poisson", "mean": mean })
}

fn portfolios() -> [Value; 5] {
    [
        individual(&[group(lognormal())]),
        individual(&[group(gamma())]),
        collective(poisson(34.2), lognormal()),
        collective(poisson(34.2), gamma()),
        collective(json!({ "family": "negative-binomial", "size": 11.4, "probability": 0.25 }), gamma()),
    ]
}

fn priced(inputs: Value) -> Report {
    run("premiums", inputs, &["principles", "implied"])
}

const NORMAL: usize = 3;
const GAMMA: usize = 5;

fn approximate(report: &Report, principle: &str, law: usize) -> f64 {
    report.cell("principles", principle, law).number().unwrap()
}

#[test]
fn five_portfolios_under_every_principle() {
    let rows = [
        ("pure_premium", 1e-9, [4.423554277, 4.037717602, 6.051422250, 5.523597679, 5.523597679]),
        ("loaded_premium", 1e-9, [5.308265132, 4.845261122, 7.261706700, 6.628317215, 6.628317215]),
        ("variance_premium", 1e-9, [4.685149625, 4.170668701, 6.414638446, 5.709935329, 5.977568060]),
        ("sd_premium", 1e-9, [5.232249751, 4.614239717, 7.004333835, 6.206125425, 6.588926713]),
        ("quantile_premium", 1e-5, [9.369230, 7.076117356, 11.722516, 9.065239801, 11.45554943]),
        ("tvar_premium", 1e-5, [10.919005, 7.615090506, 13.383994, 9.679651914, 12.60209767]),
    ];
    let normal = [8.186168272, 6.720099595, 10.48502993, 8.699191623, 10.48024955];
    let translated = [9.578608747, 7.081717416, 11.89551917, 9.070479883, 11.46269848];
    let skewness = [1.261176812, 0.434805158, 1.068320445, 0.375946601, 0.647018916];
    for (index, report) in portfolios().map(priced).iter().enumerate() {
        for (name, tolerance, billions) in rows {
            close(report.get(name), billions[index] * 1e9, tolerance);
        }
        close(approximate(report, "Quantile", NORMAL), normal[index] * 1e9, 1e-9);
        close(approximate(report, "Quantile", GAMMA), translated[index] * 1e9, 1e-9);
        near(report.get("skewness"), skewness[index], 1e-9);
    }
}

#[test]
fn the_printed_variances() {
    let [lognormal, gamma, ..] = portfolios().map(|inputs| figures("premiums", inputs).get("sd"));
    near(lognormal * lognormal, 2.6160e18, 5e13);
    near(gamma * gamma, 1.3295e18, 5e13);
}

#[test]
fn quantiles_at_other_levels_lie_within_their_stated_error() {
    let rows = [
        (0.05, [7.340461, 6.067199907, 9.470959, 7.906246218, 9.376552735]),
        (0.1, [6.484988, 5.561300861, 8.497584, 7.321046638, 8.362791064]),
    ];
    let uncertainties = [1e3, 1.0, 1e3, 1.0, 1.0];
    for (tail, billions) in rows {
        for (index, inputs) in portfolios().into_iter().enumerate() {
            let report = figures("premiums", with(inputs, json!({ "tail_probability": tail })));
            close(report.get("quantile_premium"), billions[index] * 1e9, 1e-5);
            report.covers("quantile_premium", billions[index] * 1e9, uncertainties[index]);
        }
    }
}

#[test]
fn the_exponential_premium_exists_only_for_light_tails() {
    let [a, b, c, d, e] = portfolios().map(priced);
    for heavy in [a, c] {
        assert!(heavy.reason("exponential_premium").contains("heavy tail"));
        assert_eq!(heavy.cell("principles", "Exponential", NORMAL).number(), None);
    }
    close(d.get("esscher_premium"), 8.004856364e9, 1e-9);
    let rows = [
        (b, [4.836085361e9, 4.702473100e9, 4.839755143e9]),
        (d, [6.647862579e9, 6.455285928e9, 6.653359061e9]),
        (e, [9.975214948e9, 7.793449582e9, 10.10613537e9]),
    ];
    for (report, [exact, normal, translated]) in rows {
        close(report.get("exponential_premium"), exact, 1e-9);
        close(approximate(&report, "Exponential", NORMAL), normal, 1e-9);
        close(approximate(&report, "Exponential", GAMMA), translated, 1e-9);
    }
}

#[test]
fn risk_aversion_between_zero_and_its_limit() {
    let [.., negative_binomial] = portfolios();
    let at = |aversion: f64| {
        figures("premiums", with(negative_binomial.clone(), json!({ "risk_aversion": aversion })))
    };
    close(at(1e-25).get("exponential_premium"), 5.523597679e9, 1e-9);
    assert!(at(1.5291e-9).get("exponential_premium") > 9.975214948e9);
    assert!(!at(1.5293e-9).reason("exponential_premium").is_empty());
    let capped = figures("premiums", json!({ "max_payment": 1e9 }));
    assert!(capped.get("exponential_premium") > capped.get("pure_premium"));
}

#[test]
fn two_groups() {
    let report = priced(individual(&[
        json!({ "policies": 1000, "claim_probability": 0.02, "severity": { "family": "gamma", "shape": 2, "scale": 500 } }),
        json!({ "policies": 200, "claim_probability": 0.1, "severity": { "family": "lognormal", "mu": 7, "sigma": 1 } }),
    ]));
    close(report.get("pure_premium"), 56160.84829, 1e-9);
    close(report.get("sd"), 200784175.7_f64.sqrt(), 1e-9);
    close(report.get("quantile_premium"), 96855.29, 1e-5);
    close(report.get("tvar_premium"), 107523.31, 1e-5);
    close(approximate(&report, "Quantile", NORMAL), 89124.80986, 1e-9);
    close(approximate(&report, "Quantile", GAMMA), 97333.56751, 1e-9);
}

#[test]
fn identities_between_the_models() {
    let twice = figures("premiums", individual(&[group(gamma()), group(gamma())]));
    close(twice.get("variance_premium"), 2.0 * 4.170668701e9, 1e-9);
    close(twice.get("exponential_premium"), 2.0 * 4.836085361e9, 1e-9);
    assert!(twice.get("sd_premium") < 1.95 * 4.614239717e9);

    let binomial = collective(json!({ "family": "binomial", "trials": 500, "probability": 0.05 }), gamma());
    let binomial = figures("premiums", with(binomial, json!({ "sd_weight": 2.3263478740408408 })));
    close(binomial.get("quantile_premium"), 7.076117356e9, 1e-5);
    close(binomial.get("sd_premium"), 6.720099595e9, 1e-9);

    let (mean_claim, deviation) = (0.9185 / 5.687e-9, binomial.get("sd"));
    let variance = deviation * deviation + 500.0 * 0.05 * 0.05 * mean_claim * mean_claim;
    close(figures("premiums", collective(poisson(25.0), gamma())).get("sd"), variance.sqrt(), 1e-9);
}

#[test]
fn an_infinite_variance_leaves_the_mean_and_the_quantile() {
    let pareto = json!({ "family": "pareto", "shape": 1.5, "scale": 10 });
    let report = priced(individual(&[json!({ "policies": 1, "claim_probability": 1, "severity": pareto })]));
    close(report.get("pure_premium"), 20.0, 1e-9);
    close(report.get("quantile_premium"), 10.0 * (libm::pow(100.0, 1.0 / 1.5) - 1.0), 1e-5);
    assert!(report.reason("sd_premium").contains("variance"));
    assert!(report.cell("principles", "Quantile", NORMAL).reason().is_some());
}

#[test]
fn a_quantile_inside_the_atom_at_zero_is_flagged() {
    let report = figures("premiums", collective(poisson(0.005), gamma()));
    assert_eq!(report.get("quantile_premium"), 0.0);
    assert!(report.warnings().contains("below the pure premium"));
}

/// The expected values are from enumerating the seven Danish losses above 50.
#[test]
fn the_shortfall_of_a_quantile_on_a_point_mass_never_exceeds_its_level() {
    let cover = json!({ "deductible": { "kind": "fixed", "amount": 50 }, "max_payment": 10 });
    let report =
        figures("premiums", with(collective(poisson(197.0), json!({ "family": "empirical" })), cover));
    report.covers("premium", 27.410636, 1e-6);
    report.covers("shortfall_probability", 0.00732, 5e-6);
    assert!(report.get("shortfall_probability") <= 0.01);
}

#[test]
fn a_market_premium_gives_back_the_parameters() {
    let implied = |net: f64, parameter: &str| {
        let market = json!({ "market_premium": (net + 1e8) / 0.8, "expenses": 1e8, "commission": 0.2 });
        let report = priced(with(collective(poisson(34.2), gamma()), market));
        close(report.get("gross_premium"), (9.065239801e9 + 1e8) / 0.8, 1e-5);
        report.cell("implied", parameter, 1).number().unwrap()
    };
    close(implied(6.628317215e9, "Safety loading θ"), 0.2, 1e-7);
    close(implied(5.709935329e9, "Weight of the variance a"), 1e-10, 1e-7);
    close(implied(6.206125425e9, "Weight of the standard deviation b"), 0.5, 1e-7);
    close(implied(6.647862579e9, "Risk aversion c, exponential principle"), 1e-9, 1e-7);
    close(implied(7.906246218e9, "Tail probability ε, quantile principle"), 0.05, 1e-5);
}
