//! What every simulation promises: the same digits however the work is shared, and honest intervals.

use actuarium::report::Accuracy;
use actuarium::{ErrorKind, Options, Report, Scenario};
use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const SEEDS: u32 = 400;

fn on_workers(scenario: &Scenario, workers: u32) -> Result<Report, actuarium::Error> {
    let mut options = Options::default();
    options.workers = Some(workers);
    actuarium::run(scenario, &options)
}

#[test]
fn the_digits_do_not_depend_on_the_workers() {
    let mut simulations = 0;
    for model in models_under_test() {
        // Another input may switch a simulation on.
        let presets = actuarium::presets(&model.id).unwrap().into_iter().map(|preset| preset.scenario);
        let with_paths = presets.filter(|scenario| scenario.inputs["paths"].is_number());
        let mut runs = with_paths.map(|scenario| (on_workers(&scenario, 1).unwrap(), scenario));
        if let Some((alone, mut scenario)) = runs.find(|(alone, _)| is_simulated(alone)) {
            assert_eq!(on_workers(&scenario, 2).unwrap(), alone, "{}", model.id);
            assert_eq!(on_workers(&scenario, 5).unwrap(), alone, "{}", model.id);
            actuarium::set(&mut scenario, "seed", json!(2)).unwrap();
            assert_ne!(on_workers(&scenario, 2).unwrap().figures, alone.figures, "{}", model.id);
            simulations += 1;
        }
    }
    assert!(simulations >= 3 || models_under_test() != actuarium::models());
}

#[test]
fn a_search_finds_the_same_on_any_number_of_workers() {
    let inputs = json!({ "search": true, "bandwidth": 5, "data": { "kind": "market" } });
    let scenario = Scenario::new("stock-return-prediction").with_inputs(inputs);
    assert_eq!(on_workers(&scenario, 5).unwrap(), on_workers(&scenario, 1).unwrap());
}

#[test]
fn the_number_of_workers_has_a_range() {
    for workers in [0, 65] {
        let error = on_workers(&Scenario::new("ruin"), workers).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Malformed);
        assert!(error.message.contains("workers must be from 1 to 64"));
    }
}

/// Of 400 honest intervals 380 should cover, give or take three standard deviations of 4.4.
#[track_caller]
fn check_coverage(model: &str, inputs: &Value, exact: &[(&str, f64)]) {
    let reports: Vec<Report> =
        (1..=SEEDS).map(|seed| figures(model, with(inputs.clone(), json!({ "seed": seed })))).collect();
    for (figure, exact) in exact {
        let covers = |report: &&Report| match report.figures[*figure].quantity.accuracy {
            Accuracy::Sampling { low, high, .. } => (low..=high).contains(exact),
            other => panic!("{figure} is {other:?}"),
        };
        let covered = reports.iter().filter(covers).count();
        println!("{model}, {figure}: {covered} of {SEEDS}");
        assert!((367..=393).contains(&covered), "{figure}: {covered} of {SEEDS}");
    }
}

#[test]
fn intervals_for_ruin_cover_95_times_in_100() {
    let claims = json!({ "severity": { "family": "exponential", "mean": 1 }, "loading": 0.1, "capital": 10 });
    let inputs = with(claims.clone(), json!({ "claim_rate": 1, "horizon": 10, "paths": 12_000 }));
    for sampling in ["plain", "importance"] {
        let inputs = with(inputs.clone(), json!({ "sampling": sampling }));
        check_coverage("ruin-finite-time", &inputs, &[("simulated_ruin_probability", 0.03190302)]);
    }
    let ultimate = exp(-10.0 / 11.0) / 1.1;
    check_coverage(
        "ruin",
        &with(claims, json!({ "paths": 2000 })),
        &[("simulated_ruin_probability", ultimate)],
    );
}

/// Five certain exponential claims add up to half a chi-square with ten degrees of freedom.
#[test]
fn intervals_for_premiums_cover_95_times_in_100() {
    let group =
        json!({ "policies": 5, "claim_probability": 1, "severity": { "family": "exponential", "mean": 1 } });
    let portfolio = json!({ "kind": "individual", "groups": [group] });
    let quantile = 18.307038 / 2.0;
    let tvar = 5.0 + libm::pow(quantile, 5.0) * exp(-quantile) / 24.0 / 0.05;
    let exact = [
        ("simulated_pure_premium", 5.0),
        ("simulated_quantile_premium", quantile),
        ("simulated_tvar_premium", tvar),
    ];
    check_coverage(
        "premiums",
        &json!({ "portfolio": portfolio, "tail_probability": 0.05, "paths": 12_000 }),
        &exact,
    );
}

#[test]
fn the_checks_agree_on_every_preset() {
    let checks = [
        ("ruin", "ruin_probability", "simulated_ruin_probability"),
        ("ruin-finite-time", "ruin_probability", "simulated_ruin_probability"),
        ("premiums", "quantile_premium", "simulated_quantile_premium"),
    ];
    for (model, computed, simulated) in checks {
        for preset in actuarium::presets(model).unwrap() {
            println!("{model}: {}", preset.title);
            let report = figures(model, with(preset.scenario.inputs, json!({ "paths": 20_000 })));
            let margin = report.figures[simulated].quantity.accuracy.error();
            near(report.get(simulated), report.get(computed), 2.0 * margin);
        }
    }
}

#[test]
fn a_mean_with_no_standard_error_is_refused() {
    let portfolio = json!({ "kind": "collective", "severity": { "family": "pareto", "shape": 1.5 } });
    let report = figures("premiums", json!({ "portfolio": portfolio, "paths": 1000 }));
    assert!(report.reason("simulated_tvar_premium").contains("variance is infinite"));
    let portfolio = json!({ "kind": "collective", "count": { "family": "poisson", "mean": 1e-5 } });
    let report = figures("premiums", json!({ "portfolio": portfolio, "paths": 1000 }));
    assert!(report.reason("simulated_pure_premium").contains("too few"));
}
