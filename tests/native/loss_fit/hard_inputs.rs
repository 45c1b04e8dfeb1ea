use super::*;

#[test]
fn the_unit_changes_no_shape_or_statistic() {
    let losses = [1200.0, 3400.0, 560.0, 15800.0, 7300.0, 2100.0, 48000.0, 950.0, 5200.0, 12500.0];
    let in_unit = |unit: f64, estimator: &str| {
        fit(json!({ "losses": { "values": losses.map(|loss| loss * unit) }, "estimator": estimator }))
    };
    for unit in [1e-12, 1.0, 1000.0, 1e10] {
        let expected = [("gamma_shape", 0.716165), ("gamma_scale", 13_545.762 * unit)];
        check(&in_unit(unit, "maximum-likelihood"), &expected, 1e-6);
    }
    for estimator in ["maximum-likelihood", "anderson-darling", "cramer-von-mises", "moments"] {
        let [small, large] = [1e-9, 1e9].map(|unit| in_unit(unit, estimator));
        for figure in ["lognormal_sigma", "pareto_shape", "weibull_shape", "gamma_shape", "statistic"] {
            close(small.get(figure), large.get(figure), 1e-7);
        }
    }
}

#[test]
fn a_burr_with_no_best_fit_says_so() {
    let report = fit(json!({ "losses": { "values": [1, 1, 1.1, 1.2, 1.5, 2, 3, 5, 12, 40] } }));
    check(&report, &[("burr_limit_shape", 0.974841), ("burr_limit_minimum", 1.0), ("mean", INFINITE)], 1e-6);
    assert!(report.reason("burr_power").contains("no best fit"));
    let warning = "The Burr has no best fit: it keeps improving as it turns into the single-parameter Pareto \
                   (shape α 0.9748, minimum 1)";
    assert!(report.warnings().contains(warning));
    assert!(report.offers.iter().all(|offer| !offer.name.starts_with("burr")));
}

#[test]
fn light_tails_run_to_the_simpler_families() {
    let losses = json!({ "values": (1..=30).collect::<Vec<u32>>() });
    for estimator in ["maximum-likelihood", "anderson-darling"] {
        let report = fit(json!({ "losses": losses, "estimator": estimator }));
        assert_eq!(report.get("pareto_limit_mean"), report.get("exponential_mean"));
        assert_eq!(report.get("exponential_mixture_limit_mean"), report.get("exponential_mean"));
        assert_eq!(report.get("burr_limit_shape"), report.get("weibull_shape"));
        assert!(report.summary.contains("the Weibull") && report.offers.len() == 4);
    }
    let alone = fit(json!({ "losses": losses, "families": only(&["pareto"]) }));
    assert_eq!(alone.offers[0].value, json!({ "family": "exponential", "mean": 15.5 }));
}

#[test]
fn zeros_are_left_out_and_counted() {
    let report = fit(json!({ "losses": { "values": [0, 1, 2, 0, 3, 4, 10] } }));
    check(&report, &[("loss_count", 5.0), ("left_out_count", 2.0), ("exponential_mean", 4.0)], 1e-12);
    assert!(report.warnings().contains("2 losses of zero are left out."));
}

#[test]
fn a_family_that_runs_off_leaves_the_others_standing() {
    let report = fit(json!({ "losses": totals(), "threshold": 1 }));
    assert!(report.reason("gamma_shape").contains("shape falls towards zero"));
    assert!(report.warnings().contains("The gamma has no best fit") && report.number("mean").is_some());
    let alone =
        fit(json!({ "losses": totals(), "threshold": 1, "families": only(&["gamma"]), "paths": 100 }));
    assert!(alone.reason("mean").contains("no family") && alone.offers.is_empty());
}

#[test]
fn contradictions_name_their_input() {
    let claims = |faulty: Value| {
        let sound = (1..=5).map(|loss| json!({ "loss": loss }));
        json!({ "losses": { "claims": sound.chain([faulty]).collect::<Vec<_>>() } })
    };
    let cases = [
        (json!({ "losses": { "values": [0, 0, 1, 2, 3] } }), "losses", "needs 5 losses"),
        (json!({ "losses": { "values": [7, 7, 7, 7, 7] } }), "losses", "all but equal"),
        (json!({ "losses": { "values": [1, 2, -3, 4, 5] } }), "losses.values.2", "from 0"),
        (json!({ "losses": { "values": [1, 2, 1e-300, 4, 5] } }), "losses.values.2", "at least 1e-12"),
        (claims(json!({ "loss": 3, "deductible": 5 })), "losses.claims.5.loss", "gives payments"),
        (claims(json!({ "loss": 6, "deductible": 5, "limit": 4 })), "losses.claims.5.limit", "above the"),
        (json!({ "threshold": 2, "limit": 2 }), "limit", "above the reporting threshold"),
        (json!({ "threshold": 1000 }), "losses", "needs 5 losses"),
        (json!({ "families": only(&[]) }), "families", "at least one"),
        (json!({ "estimator": "moments", "limit": 5 }), "estimator", "Moments cannot"),
        (
            json!({ "estimator": "anderson-darling", "losses": totals(), "threshold": 1 }),
            "estimator",
            "infinite",
        ),
        (json!({ "given_severity": { "family": "discrete" } }), "given_severity", "fitted family"),
    ];
    for (changes, path, words) in cases {
        let error = refusal(MODEL, inputs(changes));
        assert!(error.path.as_deref() == Some(path) && error.message.contains(words), "{error}");
    }
}
