//! What is read off the fits: means, the tail, charts and offers.

use libm::{log, pow};

use super::*;

#[test]
fn limited_means_and_mean_excesses_add_up_to_the_mean() {
    for (retention, excess, limited) in [(1.0, 2.985917, 0.405851), (5.0, 7.417110, 0.659147)] {
        let report = fit(json!({ "retention": retention }));
        close(number(&report, "at_retention", "Observed", 2), limited, 1e-5);
        close(number(&report, "at_retention", "Observed", 3), excess, 1e-6);
        close(number(&report, "at_retention", "Pareto", 3), (0.531548 + retention) / 0.624637, 1e-5);
    }
    for changes in [json!({}), json!({ "threshold": 0.1 }), json!({ "threshold": 0.1, "retention": 0.04 })] {
        let report = fit(changes);
        let [means, layers] = ["fits", "at_retention"].map(|name| report.table(name).unwrap());
        let [chance, limited, excess] = [1, 2, 3].map(|index| column(layers, index));
        for (row, mean) in column(means, 4).into_iter().enumerate() {
            close(limited[row] + chance[row] * excess[row], mean, 1e-8);
        }
    }
}

#[test]
fn special_cases_of_a_family_agree_with_it() {
    let tested = |law: Value| {
        let report = fit(json!({ "families": only(&[]), "given_severity": law }));
        ["given_log_likelihood", "statistic", "mean", "quantile"].map(|figure| report.get(figure))
    };
    let exponential = json!({ "family": "exponential", "mean": 2 });
    let pairs = [
        (json!({ "family": "burr", "shape": 3, "power": 1, "scale": 2 }), json!({ "family": "pareto" })),
        (json!({ "family": "weibull", "shape": 1, "scale": 2 }), exponential.clone()),
        (json!({ "family": "gamma", "shape": 1, "scale": 2 }), exponential),
    ];
    for (general, special) in pairs {
        tested(general)
            .into_iter()
            .zip(tested(special))
            .for_each(|(found, expected)| close(found, expected, 1e-9));
    }
}

#[test]
fn the_printed_lognormal_does_not_suit_the_public_data() {
    let printed = json!({ "family": "lognormal", "mu": 12.6645 - log(1e6), "sigma": 1.3981 });
    near(number(&fit(json!({ "given_severity": printed })), "tests", "Given law", 4), 3.725, 5e-4);
}

#[test]
fn standard_errors_of_the_pareto() {
    let report = fit(json!({}));
    near(number(&report, "parameters", "Pareto: shape α", 2), 0.163, 5e-4);
    near(number(&report, "parameters", "Pareto: scale", 2), 0.0788, 5e-5);
}

#[test]
fn the_tail_of_the_danish_totals() {
    let report = fit(json!({ "losses": totals(), "tail_threshold": 10, "families": only(&["lognormal"]) }));
    let expected = [
        ("tail_count", 109.0),
        ("tail_shape", 0.496986),
        ("tail_scale", 6.97547),
        ("tail_log_likelihood", -374.893),
        ("tail_quantile", 40.1730),
        ("hill_index", 1.614372),
    ];
    check(&report, &expected, 1e-5);
    assert!(fit(json!({ "tail_threshold": 30 })).reason("tail_shape").contains("fewer than 10"));
}

#[test]
fn the_charts_show_the_losses_and_the_laws() {
    let values = json!({ "values": (1..=40).map(|rank| pow(1.1, f64::from(rank))).collect::<Vec<_>>() });
    let changes = json!({ "losses": values, "families": only(&["exponential"]), "threshold": 1 });
    let report = run(MODEL, inputs(changes), &["density", "survival", "qq", "probability_gap", "hill"]);
    let points = |chart: usize, series: usize| -> Vec<(f64, f64)> {
        report.charts[chart].series()[series].points.iter().map(|(x, y)| (*x, y.unwrap())).collect()
    };
    let mean = report.get("exponential_mean");
    let above = |amount: f64| libm::exp((1.0 - amount) / mean);
    close(points(0, 0).windows(2).map(|bin| bin[0].1 * log(bin[1].0 / bin[0].0)).sum(), 1.0, 1e-12);
    points(0, 1).into_iter().for_each(|(x, density)| close(density, x * above(x) / mean, 1e-10));
    points(1, 1).into_iter().for_each(|(x, chance)| close(chance, above(x), 1e-10));
    for rank in 0..40 {
        let (loss, midway) = (points(1, 0)[rank].0, (39.5 - rank as f64) / 40.0);
        close(points(1, 0)[rank].1, midway + 0.5 / 40.0, 1e-12);
        close(above(points(2, 1)[rank].1), midway, 1e-10);
        near(points(3, 1)[rank].1, midway - above(loss), 1e-12);
    }
    // The logarithms are evenly spaced, so k of them exceed the next by (k + 1)/2 spaces on average.
    points(4, 0).into_iter().for_each(|(count, index)| close(index, 2.0 / (count + 1.0) / log(1.1), 1e-10));
}

#[test]
fn other_models_take_every_offer() {
    let report = fit(json!({}));
    let names: Vec<&str> = report.offers.iter().map(|offer| offer.name.as_str()).collect();
    assert_eq!(
        names,
        ["lognormal", "burr", "pareto", "exponential_mixture", "weibull", "gamma", "exponential"]
    );
    for (offer, mean) in report.offers.iter().zip(column(report.table("fits").unwrap(), 4)) {
        assert_eq!(offer.kind, "severity");
        close(figures("ruin", json!({ "severity": offer.value })).get("mean_claim"), mean, 1e-6);
    }
    let presets = actuarium::presets(MODEL).unwrap().into_iter().skip(3);
    let others = presets.map(|preset| figures(MODEL, with(preset.scenario.inputs, json!({ "paths": null }))));
    for offer in others.chain([report]).flat_map(|report| report.offers) {
        let portfolio = json!({ "kind": "collective", "severity": offer.value });
        figures("premiums", json!({ "portfolio": portfolio }));
        for model in ["deductibles", "ruin"] {
            figures(model, json!({ "severity": offer.value }));
        }
    }
}

#[test]
fn an_infinite_mean_excess_keeps_its_place_in_the_legend() {
    let losses = json!({ "values": [1, 1, 1.1, 1.2, 1.5, 2, 3, 5, 12, 40] });
    let report = actuarium::run(
        &actuarium::Scenario::new(MODEL).with_inputs(inputs(json!({ "losses": losses }))),
        &actuarium::Options::default(),
    );
    let report = report.unwrap();
    crate::catalogue::check_report(&report);
    let chart = report.charts.iter().find(|chart| chart.name == "mean_excess").unwrap();
    assert_eq!(chart.series()[1].label, "Burr at its limit (infinite)");
}
