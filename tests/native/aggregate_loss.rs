//! Expected values are from the direct sum of convolutions in extended precision, and from series.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

fn total(inputs: Value) -> Report {
    figures("aggregate-loss", inputs)
}

fn discrete(points: &[(f64, f64)]) -> Value {
    let point = |(amount, probability): &(f64, f64)| json!({ "amount": amount, "probability": probability });
    json!({ "family": "discrete", "points": points.iter().map(point).collect::<Vec<_>>() })
}

fn small_claims(count: Value, method: &str) -> Value {
    json!({ "count": count, "severity": discrete(&[(1.0, 0.5), (2.0, 0.3), (3.0, 0.2)]), "method": method })
}

fn poisson(mean: f64) -> Value {
    json!({ "family": "poisson", "mean": mean })
}

fn cumulative(inputs: &Value, amount: f64) -> f64 {
    1.0 - total(with(inputs.clone(), json!({ "retention": amount }))).get("exceedance_probability")
}

#[test]
fn every_count_by_every_method() {
    let counts = [
        poisson(4.0),
        json!({ "family": "negative-binomial", "size": 2, "probability": 1.0 / 3.0 }),
        json!({ "family": "binomial", "trials": 10, "probability": 0.4 }),
        json!({ "family": "hypergeometric", "draws": 10, "marked": 10, "population": 40 }),
        json!({ "family": "beta-binomial", "trials": 10, "alpha": 2, "beta": 3.5 }),
        json!({ "family": "waring", "alpha": 6, "beta": 4 }),
        json!({ "family": "generalised-waring", "alpha": 3, "beta": 5, "size": 4 }),
    ];
    // F(0), F(5), F(10), F(20), VaR and TVaR.
    let rows = [
        [0.0183156389, 0.4026998470, 0.8404104258, 0.9983370262, 17.0, 18.96658073],
        [0.1111111111, 0.5111659808, 0.7800687679, 0.9646361564, 27.0, 31.88532669],
        [0.0060466176, 0.3585420288, 0.8808083578, 0.9999520680, 15.0, 15.91190200],
        [0.0354446314, 0.7181061982, 0.9894883711, 0.9999999576, 11.0, 11.67763515],
        [0.0804597701, 0.4855532729, 0.8317327051, 0.9991143008, 17.0, 18.56804657],
        [0.4, 0.8018461538, 0.9212606212, 0.9803633762, 27.0, 40.07231015],
        [0.2121212121, 0.6740166084, 0.8667416289, 0.9700548657, 30.0, 41.32614170],
    ];
    for (index, (count, row)) in counts.into_iter().zip(rows).enumerate() {
        for method in ["fft", "panjer", "hesselager", "direct"] {
            println!("{count} by {method}");
            let inputs = small_claims(count.clone(), method);
            for (amount, expected) in [0.0, 5.0, 10.0, 20.0].into_iter().zip(row) {
                near(cumulative(&inputs, amount), expected, 1e-8);
            }
            let report = total(inputs);
            assert_eq!(report.get("var"), row[4]);
            close(report.get("tvar"), row[5], 1e-8);
            // Otherwise the transform would have answered for it.
            assert_eq!(
                report.warnings().is_empty(),
                method != "panjer" || index < 3,
                "{}",
                report.warnings()
            );
        }
    }
}

#[test]
fn panjer_survives_a_start_that_underflows() {
    for method in ["fft", "panjer"] {
        let inputs = small_claims(poisson(1000.0), method);
        let report = total(inputs.clone());
        assert_eq!((report.get("var"), report.warnings()), (1839.0, String::new()));
        close(report.get("tvar"), 1860.108080, 1e-8);
        near(cumulative(&inputs, 1700.0), 0.5060363633, 1e-8);
        for (mean, var) in [(740.0, 1222.0), (744.0, 1229.0), (1000.0, 1630.0)] {
            let severity = discrete(&[(1.0, 0.5), (2.0, 0.5)]);
            let report = total(
                json!({ "count": poisson(mean), "severity": severity, "level": 0.995, "method": method }),
            );
            assert_eq!((report.get("var"), report.warnings()), (var, String::new()));
        }
    }
}

#[test]
fn an_unstable_recursion_says_so_and_the_transform_answers() {
    let uniform: Vec<_> = (0..150).map(|amount| (f64::from(amount), 1.0 / 150.0)).collect();
    let count = json!({ "family": "hypergeometric", "draws": 50, "marked": 50, "population": 200 });
    let inputs = json!({ "count": count, "severity": discrete(&uniform), "method": "hesselager" });
    let report = total(inputs.clone());
    assert!(report.warnings().contains("unstable"));
    close(report.get("mean"), 931.25, 1e-12);
    assert_eq!(report.get("var"), 1554.0);
    close(report.get("tvar"), 1653.100689, 1e-8);
    near(cumulative(&inputs, 1000.0), 0.6220608778, 1e-8);
}

#[test]
fn the_four_rules_on_a_fixed_lattice() {
    let rules = [
        ("down", 0.6776865400, 37.0),
        ("up", 0.4248835423, 45.0),
        ("rounding", 0.5471730011, 41.0),
        ("mean-preserving", 0.5470771014, 41.0),
    ];
    for (rule, at_twenty, var) in rules {
        let inputs = json!({ "grid": { "kind": "fixed", "span": 0.5, "rule": rule } });
        near(cumulative(&inputs, 20.0), at_twenty, 1e-8);
        assert_eq!(total(inputs).get("var"), var);
    }
}

#[test]
fn the_automatic_grid_gives_the_continuous_model_within_its_stated_error() {
    for (retention, cumulative) in [(20, 0.5344640995), (40, 0.9877866634)] {
        let report = total(json!({ "retention": retention }));
        report.covers("exceedance_probability", 1.0 - cumulative, 1e-10);
        near(report.get("exceedance_probability"), 1.0 - cumulative, 1e-6);
    }
}

/// A geometric number of exponential claims is zero or exponential.
#[test]
fn stated_errors_hold_from_rare_claims_to_thousands() {
    for probability in [0.9, 0.5, 0.01, 1e-4] {
        for level in [0.95, 0.999, 0.999999] {
            let count = json!({ "family": "negative-binomial", "size": 1, "probability": probability });
            let (severity, scale) = (json!({ "family": "exponential", "mean": 3 }), 3.0 / probability);
            let report =
                total(json!({ "count": count, "severity": severity, "level": level, "retention": scale }));
            let var = scale * libm::log((1.0 - probability) / (1.0 - level));
            report.covers("var", var, 0.0);
            report.covers("tvar", var + scale, 0.0);
            report.covers("stop_loss_premium", (1.0 - probability) * scale * libm::exp(-1.0), 0.0);
            close(report.get("var"), var, 1e-4);
        }
    }
}

#[test]
fn a_single_gamma_claim_has_the_gamma_quantile() {
    for (shape, level, expected) in [(0.4, 0.01, 7.415394e-6), (400.0, 0.995, 453.39309)] {
        let count = json!({ "family": "binomial", "trials": 1, "probability": 1 });
        let severity = json!({ "family": "gamma", "shape": shape, "scale": 1 });
        close(
            total(json!({ "count": count, "severity": severity, "level": level })).get("var"),
            expected,
            1e-6,
        );
    }
}

#[test]
fn a_grid_that_is_too_short_is_widened() {
    let grid = json!({ "kind": "fixed", "span": 1, "points": 128 });
    let severity = discrete(&[(1.0, 0.5), (2.0, 0.5)]);
    let inputs = json!({ "count": poisson(100.0), "severity": severity, "level": 0.995, "grid": grid });
    let report = run("aggregate-loss", inputs, &["distribution"]);
    assert_eq!((report.get("mean"), report.get("var")), (150.0, 192.0));
    assert!(report.warnings().contains("widened"));
    assert!(column(report.table("distribution").unwrap(), 1).iter().all(|mass| *mass >= 0.0));
    let error = refusal("aggregate-loss", json!({ "grid": { "kind": "fixed", "span": 1e-9 } }));
    assert_eq!(error.path.as_deref(), Some("grid.span"));
}

#[test]
fn a_quantile_inside_a_point_mass() {
    let count = with(poisson(2.0), json!({ "zero_probability": 0.4 }));
    for (level, var) in [(0.1, 0.0), (0.4, 0.0), (0.5, 1.0), (0.9, 3.0)] {
        let report = total(json!({ "count": count, "severity": discrete(&[(1.0, 1.0)]), "level": level }));
        assert_eq!(report.get("var"), var, "at {level}");
    }
}

#[test]
fn layers_with_and_without_a_reinstatement() {
    for (attachment, annual_limit, recovery) in [(100, 200, 89.6362), (200, 100, 63.2121)] {
        let report = total(json!({
            "count": poisson(1.0), "severity": discrete(&[(300.0, 1.0)]),
            "deductible": { "kind": "fixed", "amount": attachment }, "max_payment": 100,
            "annual_max_payment": annual_limit,
        }));
        near(report.get("annual_premium"), recovery, 5e-5);
    }
}

/// With one claim for certain, terms on the year are terms on that claim.
#[test]
fn an_annual_deductible_prices_like_one_on_a_claim() {
    let base = json!({
        "count": { "family": "binomial", "trials": 1, "probability": 1 },
        "severity": { "family": "lognormal", "mu": 12.6645, "sigma": 1.3981 },
    });
    let kinds = [
        ("franchise", 721068.725678),
        ("limited-proportional", 666254.666377),
        ("disappearing", 789168.980866),
    ];
    for (kind, expected) in kinds {
        let report = total(with(base.clone(), json!({ "annual_deductible": { "kind": kind } })));
        report.covers("annual_premium", expected, 1e-6);
        close(report.get("annual_premium"), expected, 1e-5);
    }
}

/// Two sizes of claim arrive as two Poisson counts, so the total can be enumerated.
fn exceedance_of_two_sizes(sizes: [f64; 2], mean_of_each: f64, amount: f64) -> f64 {
    let poisson = |n: f64| libm::exp(n * libm::log(mean_of_each) - mean_of_each - libm::lgamma(n + 1.0));
    let counts = (0..150).flat_map(|first| (0..150).map(move |second| (f64::from(first), f64::from(second))));
    let beyond =
        counts.filter(|(first, second)| first * sizes[0] + second * sizes[1] > amount * (1.0 + 1e-12));
    beyond.map(|(first, second)| poisson(first) * poisson(second)).sum()
}

#[test]
fn point_masses_off_the_grid_stay_within_the_stated_error() {
    let sizes = [1198.4700001, 1628.53];
    let severity = json!({ "family": "empirical", "losses": { "values": sizes } });
    for (mean, retention) in
        [(100.0, 141103.36), (100.0, 50.0 * (sizes[0] + sizes[1])), (0.4, sizes[0]), (0.4, sizes[1])]
    {
        let report = total(json!({ "count": poisson(mean), "severity": severity, "retention": retention }));
        report.covers("exceedance_probability", exceedance_of_two_sizes(sizes, mean / 2.0, retention), 1e-12);
    }
}

/// The expected values are from enumerating the three Danish losses above 100.
#[test]
fn the_point_mass_at_a_cap_on_observed_losses_stays_sharp() {
    let report = total(json!({
        "count": poisson(197.0), "severity": { "family": "empirical" }, "retention": 50,
        "deductible": { "kind": "fixed", "amount": 100 }, "max_payment": 50,
        "annual_deductible": { "kind": "franchise", "amount": 50 },
    }));
    near(report.get("exceedance_probability"), 0.03107, 5e-6);
    near(report.get("annual_premium"), 10.06, 5e-3);
}

#[test]
fn the_kink_at_a_franchise_stays_within_the_stated_error() {
    let report = total(json!({
        "count": poisson(1.0), "severity": { "family": "exponential", "mean": 1 },
        "deductible": { "kind": "franchise", "amount": 1 }, "retention": 1,
    }));
    report.covers("exceedance_probability", 1.0 - libm::exp(-libm::exp(-1.0)), 0.0);
}

#[test]
fn a_waring_count_has_moments_only_below_beta() {
    let report = total(small_claims(json!({ "family": "waring", "alpha": 6, "beta": 1.5 }), "fft"));
    close(report.get("mean"), 12.0 * 1.7, 1e-12);
    assert_eq!(report.get("sd"), INFINITE);
}

#[test]
fn ruin_with_an_uncertain_claim_rate() {
    for (capital, expected) in [(0, 0.9), (10, 0.4068126017), (50, 0.0730807839)] {
        let ruin = json!({ "alpha": 18, "beta": 2, "capital": capital });
        let report =
            total(json!({ "severity": { "family": "exponential", "mean": 1 }, "uncertain_ruin": ruin }));
        report.covers("ruin_probability", expected, 1e-10);
        close(report.get("ruin_probability"), expected, 1e-5);
    }
}
