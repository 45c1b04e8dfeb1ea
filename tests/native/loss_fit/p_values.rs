use actuarium::report::Accuracy;

use super::*;

#[test]
fn the_bootstrap_refits_every_sample() {
    let report = fit(json!({ "families": only(&["lognormal"]), "paths": 10_000 }));
    for (cell, expected) in p_values(&report, "Lognormal").into_iter().zip([0.032, 0.003, 0.079, 0.032]) {
        near(cell.number().unwrap(), expected, 0.006);
    }
    assert!(report.summary.ends_with("the A² test rejects it at 5%."));
    // The log of the quantile is μ + zσ, whose standard error is σ·√((1 + z²/2)/n).
    let width = 2.0 * 1.96 * 1.415305 * ((1.0 + 2.575829 * 2.575829 / 2.0) / 616.0_f64).sqrt();
    close(libm::log(report.get("quantile_high") / report.get("quantile_low")), width, 0.04);
}

#[test]
fn the_verdict_waits_for_the_interval() {
    let summary = |significance: f64, paths: u32| {
        fit(json!({ "families": only(&["lognormal"]), "paths": paths, "significance": significance })).summary
    };
    assert!(summary(0.005, 500).contains("does not reject it at 0.5%"));
    assert!(summary(0.032, 100).contains("needs more samples"));
}

/// NumPy gave 0.772 from 40,000 samples.
#[test]
fn samples_meet_the_same_deductibles_and_limits() {
    let losses = [1200, 3400, 560, 15800, 7300, 2100, 25000, 950, 5200, 12500, 800, 1500, 10000, 2600, 4100];
    let claim = |(index, loss): (usize, u32)| {
        let (deductible, limit) = ([0, 500, 250][index % 3], [10_000, 25_000][index / 3 % 2]);
        json!({ "loss": loss, "deductible": deductible, "limit": limit })
    };
    let claims: Vec<Value> = losses.into_iter().enumerate().map(claim).collect();
    let report =
        fit(json!({ "losses": { "claims": claims }, "families": only(&["exponential"]), "paths": 20_000 }));
    close(number(&report, "tests", "Exponential", 1), 0.15455473, 1e-7);
    near(p_values(&report, "Exponential")[0].number().unwrap(), 0.772, 0.011);
}

/// Losses that do follow the family have p-values that are uniform, with a mean of ½ ± 0.29/√60.
#[test]
fn a_true_family_has_uniform_p_values() {
    let p_value = |seed: u64| {
        let losses: Vec<f64> = exponential_draws(seed, 40).map(|draw| (1.0 + draw).sqrt()).collect();
        let data = json!({ "losses": { "values": losses }, "threshold": 1, "families": only(&["weibull"]) });
        fit(with(data, json!({ "estimator": "anderson-darling", "paths": 100, "seed": seed }))).get("p_value")
    };
    near((0..60).map(p_value).sum::<f64>() / 60.0, 0.5, 0.11);
}

/// The p-values are SciPy's `kstest` and `cramervonmises`.
#[test]
fn a_given_law_is_tested_as_it_stands() {
    let given = json!({ "family": "lognormal", "mu": -1.3, "sigma": 1.4 });
    let report =
        fit(json!({ "families": only(&[]), "given_severity": given, "paths": 3000, "half_sample": true }));
    for (index, expected) in [(0, 0.29161), (2, 0.64239)] {
        near(p_values(&report, "Given law")[index].number().unwrap(), expected, 0.027);
        near(number(&report, "half_sample", "Given law", index + 1), expected, 0.003);
    }
    assert!(report.offers.is_empty());
}

/// Of 400 true laws, 40 should be rejected at 10%, give or take three standard deviations of 6.
#[test]
fn the_half_sample_test_holds_its_level() {
    let is_rejected = |seed: &u64| {
        let losses: Vec<f64> = exponential_draws(*seed, 200).collect();
        let data = json!({ "losses": { "values": losses }, "families": only(&["gamma"]), "seed": seed });
        figures(MODEL, inputs(with(data, json!({ "half_sample": true })))).get("half_sample_p_value") < 0.1
    };
    let rejected = (0..400).filter(is_rejected).count();
    assert!((22..=58).contains(&rejected), "{rejected}");
    let poor = fit(json!({ "families": only(&["exponential"]), "half_sample": true }));
    assert!(matches!(
        poor.figures["half_sample_p_value"].quantity.accuracy,
        Accuracy::Bracket { low: 0.0, .. }
    ));
    assert!(poor.summary.contains("rejects it"));
    let capped = fit(json!({ "limit": 5, "half_sample": true }));
    assert!(capped.reason("half_sample_p_value").contains("limits"));
}

#[test]
fn an_infinite_a_squared_has_no_p_value() {
    let report =
        fit(json!({ "losses": totals(), "threshold": 1, "families": only(&["pareto"]), "paths": 100 }));
    assert!(p_values(&report, "Pareto")[3].reason().unwrap().contains("equals the threshold"));
    assert_eq!(report.figures["p_value"].label, "p-value of W²");
    let limit = fit(json!({ "losses": totals(), "families": only(&["burr"]), "paths": 100 }));
    assert!(p_values(&limit, "Burr at its limit")[3].reason().unwrap().contains("starts at the smallest"));
    assert!(limit.summary.ends_with("the W² test rejects it at 5%."));
}

#[test]
fn too_heavy_a_bootstrap_is_refused_and_the_fits_stand() {
    let losses: Vec<f64> = exponential_draws(1, 28_001).collect();
    let report = figures(MODEL, inputs(json!({ "losses": { "values": losses }, "paths": 20_000 })));
    assert!(report.warnings().contains("at most 28,000 losses") && !report.figures.contains_key("p_value"));
    close(report.get("exponential_mean"), losses.iter().sum::<f64>() / 28_001.0, 1e-10);
}
