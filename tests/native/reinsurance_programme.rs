//! The default's values come from a bivariate transform in NumPy at spans of 0.1 and 0.05, and the
//! prices of single layers agree with GEMAct 1.3.0.

use actuarium::Report;
use actuarium::report::{Accuracy, Cell, Plot};
use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "reinsurance-programme";

fn computed(inputs: Value) -> Report {
    figures(MODEL, with(json!({ "paths": null }), inputs))
}

fn alone(changes: Value) -> Value {
    with(json!({ "quota_share": null, "stop_loss": null, "layers": [] }), changes)
}

fn layer(limit: f64, retention: f64, deductible: f64, rates: &[f64]) -> Value {
    json!({
        "limit": limit, "retention": retention, "annual_deductible": deductible,
        "reinstatements": { "kind": "limited", "rates": rates }, "pricing": { "loading": 0 },
    })
}

fn every_claim(amount: f64) -> Value {
    json!({ "family": "discrete", "points": [{ "amount": amount, "probability": 1 }] })
}

#[test]
fn the_default_programme() {
    let report = run(MODEL, json!({ "paths": null }), &["stages", "capital"]);
    for (total, mean, deviation, var, tvar) in [
        ("gross", 38.59717, 22.4830, 119.75, 134.478),
        // Independent parts would give a deviation of 12.133.
        ("before_stop_loss", 26.89316, 12.6339, 65.7, 71.770),
        ("net", 26.2552, 11.2737, 45.7, 51.770),
        ("net_cost", 26.7985, 11.7702, 48.6515, 54.297),
    ] {
        for (ending, expected) in [("mean", mean), ("sd", deviation), ("tvar", tvar)] {
            close(report.get(&format!("{total}_{ending}")), expected, 2e-4);
        }
        near(report.get(&format!("{total}_var")), var, 0.1);
    }
    for (figure, expected, tolerance) in [
        ("quota_share_recovery", 7.719434, 1e-6),
        ("layer_1_recovery", 2.382044, 1e-6),
        ("layer_2_recovery", 1.602535, 1e-6),
        ("layer_1_premium", 2.434304, 1e-6),
        ("layer_2_premium", 2.003168, 1e-6),
        ("layer_1_rate_on_line", 0.24343, 1e-5),
        ("layer_2_rate_on_line", 0.10016, 2e-5),
        ("stop_loss_recovery", 0.63794, 2e-4),
        ("programme_cost", 1.9362, 2e-4),
        ("cost_of_capital", 0.0327, 2e-3),
    ] {
        close(report.get(figure), expected, tolerance);
    }
    for (figure, expected) in [("gross_capital", 81.15), ("net_capital", 21.85), ("capital_relief", 59.30)] {
        near(report.get(figure), expected, 0.1);
    }
    close(report.cell("stages", "10 xs 10", 1).number().unwrap(), 0.8 * 38.59717 - 2.382044, 1e-6);
    let Plot::Bars(bars) = &report.chart("capital").unwrap().plot else { panic!() };
    assert_eq!((bars.len(), bars[6].to), (7, report.get("net_capital")));
}

#[test]
fn single_layers_have_the_prices_of_a_peer() {
    for (terms, recovery, reinstated, premium) in [
        (layer(10.0, 10.0, 2.0, &[]), 2.102090, 0.0, 2.102090),
        (layer(10.0, 10.0, 2.0, &[0.0]), 2.361207, 0.0, 2.361207),
        (layer(10.0, 10.0, 2.0, &[1.0]), 2.361207, 0.2102090, 1.951073),
        (layer(10.0, 10.0, 2.0, &[1.0, 0.5]), 2.382044, 0.2231649, 1.947443),
        (layer(20.0, 20.0, 0.0, &[1.0]), 1.601457, 0.0774799, 1.486298),
    ] {
        let report = computed(json!({ "layers": [terms], "stop_loss": null }));
        report.covers("layer_1_recovery", recovery, 1e-6);
        close(report.get("layer_1_premium"), premium, 1e-5);
        close(report.get("layer_1_reinstatement_premium"), premium * reinstated, 1e-5);
        close(report.get("layer_1_premium") + report.get("layer_1_reinstatement_premium"), recovery, 1e-5);
    }
}

#[test]
fn a_tower_of_total_losses_has_poisson_prices() {
    let layers = [layer(100.0, 100.0, 0.0, &[1.0]), layer(100.0, 200.0, 0.0, &[])];
    let inputs = json!({ "count": { "mean": 1 }, "severity": every_claim(300.0), "max_payment": null, "layers": layers });
    let report = run(MODEL, alone(with(inputs, json!({ "paths": 20_000 }))), &["covers"]);
    near(report.get("layer_1_recovery"), 89.6362, 5e-5);
    near(report.get("layer_2_recovery"), 63.2121, 5e-5);
    near(report.get("layer_1_premium"), 54.9201, 5e-5);
    close(report.cell("covers", "100 xs 100", 7).number().unwrap(), 1.0 - exp(-1.0), 1e-9);
    close(report.cell("covers", "100 xs 100", 8).number().unwrap(), 1.0 - 2.0 * exp(-1.0), 1e-9);
    // Four claims come once in 53 years, and five once in 273. Of four, the layers pay 300.
    assert_eq!(report.get("net_var"), 900.0);
    near(report.get("net_cost_var"), 954.9201, 1e-3);
}

#[test]
fn layers_without_annual_terms_have_limited_means_and_add_up() {
    // The limited mean of 0.8 times a Pareto claim.
    let limited = |amount: f64| 0.8 * 4.0 * (1.0 - libm::pow(6.0 / (6.0 + amount / 0.8), 1.5));
    let plain = |limit: u32, retention: u32| json!({ "limit": limit, "retention": retention });
    let [two, one] = [json!([plain(20, 20), plain(10, 10)]), json!([plain(30, 10)])]
        .map(|layers| computed(json!({ "layers": layers })));
    close(two.get("layer_2_recovery"), 3.185635, 1e-6);
    close(one.get("layer_1_recovery"), 10.0 * (limited(40.0) - limited(10.0)), 1e-9);
    for figure in ["net_mean", "net_sd", "net_var", "net_tvar", "programme_cost"] {
        close(two.get(figure), one.get(figure), 1e-7);
    }
}

#[test]
fn a_quota_share_alone_scales_every_figure() {
    let report = computed(alone(json!({ "quota_share": { "ceded_share": 0.3 } })));
    for ending in ["mean", "sd", "var", "tvar", "capital"] {
        close(report.get(&format!("net_{ending}")), 0.7 * report.get(&format!("gross_{ending}")), 1e-12);
    }
}

#[test]
fn a_stop_loss_alone_matches_the_aggregate_loss() {
    let report = computed(alone(json!({ "stop_loss": { "limit": 20, "retention": 75 } })));
    let terms = json!({
        "severity": { "family": "pareto", "shape": 2.5, "scale": 6 }, "max_payment": 50, "level": 0.995,
        "annual_deductible": { "kind": "fixed", "amount": 75 }, "annual_max_payment": 20,
    });
    let aggregate = figures("aggregate-loss", terms);
    report.covers("stop_loss_recovery", aggregate.get("annual_premium"), 1e-6);
    report.covers("net_var", aggregate.get("var") - 20.0, 1e-3);
    report.covers("net_tvar", aggregate.get("tvar") - 20.0, 1e-3);
}

/// A year with n claims of 25 leaves 15n, and what the layer does not pay of 10n.
#[test]
fn claims_of_one_size_give_a_function_of_the_count() {
    let terms = with(
        layer(10.0, 10.0, 3.0, &[1.0]),
        json!({ "placed": 0.6, "pricing": { "kind": "quoted", "premium": 5 } }),
    );
    let stop_loss = json!({ "limit": 30, "retention": 50, "pricing": { "kind": "deviation", "share": 0.2 } });
    let inputs = json!({ "count": { "mean": 2 }, "severity": every_claim(25.0), "layers": [terms], "stop_loss": stop_loss });
    let report = computed(alone(inputs));
    let before = |claims: f64| 25.0 * claims - 0.6 * (10.0 * claims - 3.0).clamp(0.0, 20.0);
    let recovery = |claims: f64| (before(claims) - 50.0).clamp(0.0, 30.0);
    let cost = |claims: f64| before(claims) - recovery(claims) + 0.3 * (10.0 * claims - 3.0).clamp(0.0, 10.0);
    let mean = |amount: &dyn Fn(f64) -> f64| -> f64 {
        let chance = |claims: f64| exp(claims * libm::log(2.0) - 2.0 - libm::lgamma(claims + 1.0));
        (0..60).map(f64::from).map(|claims| chance(claims) * amount(claims)).sum()
    };
    let deviation = |amount: &dyn Fn(f64) -> f64| {
        (mean(&|claims| amount(claims) * amount(claims)) - mean(amount) * mean(amount)).sqrt()
    };
    report.covers("net_cost_mean", mean(&cost), 1e-9);
    report.covers("net_cost_sd", deviation(&cost), 1e-9);
    report.covers("stop_loss_premium", mean(&recovery) + 0.2 * deviation(&recovery), 1e-9);
    // Up to six claims have a chance of 99.55%.
    report.covers("net_cost_var", cost(6.0), 1e-9);
    report.covers(
        "net_cost_tvar",
        cost(6.0) + mean(&|claims| (cost(claims) - cost(6.0)).max(0.0)) / 0.005,
        1e-9,
    );
}

#[test]
fn a_loading_on_the_deviation_follows_the_law_of_the_recovery() {
    let terms =
        with(layer(10.0, 10.0, 10.0, &[]), json!({ "pricing": { "kind": "deviation", "share": 0.5 } }));
    let report =
        computed(alone(json!({ "count": { "mean": 1 }, "severity": every_claim(30.0), "layers": [terms] })));
    // It pays 10 if there are two claims or more.
    let chance = 1.0 - 2.0 * exp(-1.0);
    close(report.get("layer_1_premium"), 10.0 * chance + 5.0 * (chance * (1.0 - chance)).sqrt(), 1e-8);
}

/// A second annual term that changes nothing leaves the net to the simulation.
#[test]
fn the_simulation_agrees_with_the_transform() {
    let first = with(layer(10.0, 10.0, 2.0, &[1.0, 0.5]), json!({ "pricing": {} }));
    let second = json!({ "limit": 20, "retention": 20, "annual_deductible": 1e-9 });
    let inputs = json!({ "layers": [first, second], "paths": 200_000 });
    let report = run(MODEL, inputs.clone(), &["cost_against_relief"]);
    assert!(matches!(report.figures["capital_relief"].quantity.accuracy, Accuracy::Sampling { .. }));
    for (figure, expected) in [
        ("net_cost_tvar", 54.297),
        ("net_sd", 11.2737),
        ("stop_loss_recovery", 0.63794),
        ("capital_relief", 59.30),
    ] {
        near(report.get(figure), expected, 2.0 * report.figures[figure].quantity.accuracy.error());
    }
    near(report.get("net_mean") + report.get("ceded_mean"), report.get("gross_mean"), 1e-9);
    assert_eq!(report.charts[0].series().len(), 3);

    let unsimulated = computed(with(inputs, json!({ "paths": null })));
    assert!(unsimulated.reason("net_var").contains("needs the simulation"));
    close(unsimulated.get("layer_1_premium"), 2.434304, 1e-6);
}

/// Under a quota share alone, every simulated year cedes the same share of its gross.
#[test]
fn the_ceded_total_is_the_gross_less_the_net() {
    let report = figures(MODEL, alone(json!({ "quota_share": {} })));
    for (figure, gross) in [("ceded_sd", 22.4830), ("ceded_var", 119.75), ("ceded_tvar", 134.478)] {
        near(report.get(figure), 0.2 * gross, 2.0 * report.figures[figure].quantity.accuracy.error());
    }
}

#[test]
fn heavy_tails_leave_the_layers_finite() {
    let unlimited = |shape: f64| computed(json!({ "max_payment": null, "severity": { "shape": shape } }));
    let (no_mean, no_variance) = (unlimited(1.0), unlimited(1.8));
    for figure in ["gross_mean", "net_mean", "net_tvar", "net_sd"] {
        assert_eq!(no_mean.get(figure), INFINITE, "{figure}");
    }
    assert!(no_mean.reason("capital_relief").contains("infinite") && no_mean.get("net_var").is_finite());
    close(no_mean.get("layer_2_recovery"), 10.0 * 4.8 * libm::log(44.8 / 24.8), 1e-9);
    assert!(no_variance.get("net_sd") == INFINITE && no_variance.get("net_tvar").is_finite());
}

/// No grid holds this tail. An annual limit that is never reached must leave the variance of a plain layer.
#[test]
fn the_deviation_takes_in_the_tail_beyond_the_grid() {
    let deviation = |layer: Value| computed(alone(json!({ "max_payment": null, "layers": [layer] })));
    let plain = deviation(json!({ "limit": 10, "retention": 10 })).get("net_sd");
    deviation(layer(10.0, 10.0, 0.0, &[0.0; 9])).covers("net_sd", plain, 1e-5);
}

#[test]
fn the_burning_cost_applies_the_annual_terms_to_each_year() {
    let losses =
        [("2020-12-31", 18), ("2021-01-01", 40), ("2021-06-01", 30), ("2021-12-31", 15), ("2023-03-01", 11)];
    let values: Vec<Value> =
        losses.iter().map(|(date, loss)| json!({ "date": date, "loss": loss })).collect();
    let inputs = alone(
        json!({ "layers": [layer(10.0, 10.0, 2.0, &[1.0])], "history": { "losses": { "values": values } } }),
    );
    close(computed(inputs).get("layer_1_burning_cost"), (6.0 + 20.0) / 4.0, 1e-12);
}

#[test]
fn the_tower_shows_gaps_and_overlaps_are_refused() {
    let layers = json!([{ "limit": 5, "retention": 30, "placed": 0.5 }, { "limit": 10, "retention": 10 }]);
    let report = run(MODEL, json!({ "layers": layers, "paths": null }), &["tower"]);
    let Plot::Tower(storeys) = &report.charts[0].plot else { panic!() };
    let found: Vec<(f64, f64)> = storeys.iter().map(|storey| (storey.to, storey.share)).collect();
    assert_eq!(found, [(10.0, 0.0), (20.0, 1.0), (30.0, 0.0), (35.0, 0.5), (40.0, 0.0)]);

    let error = refusal(
        MODEL,
        json!({ "layers": [{ "limit": 10, "retention": 10 }, { "limit": 5, "retention": 19 }] }),
    );
    assert_eq!(error.path.as_deref(), Some("layers.1.retention"));
    let idle = computed(json!({ "layers": [{ "limit": 10, "retention": 40 }] }));
    assert!(idle.warnings().contains("No claim reaches the layer 10 xs 40"));
}

/// Every claim passes the retention of 10, so a year of n claims leaves 10n unless the layer is used up.
#[test]
fn years_that_end_exactly_on_a_stop_loss_are_counted_on_the_right_side() {
    let tower = [
        json!([layer(90.0, 10.0, 0.0, &[1.0; 4])]),
        json!([layer(40.0, 10.0, 0.0, &[1.0; 4]), layer(50.0, 50.0, 0.0, &[1.0; 4])]),
    ];
    let at_most =
        |claims: usize| exp(-2.0) * [1.0, 2.0, 2.0, 4.0 / 3.0, 2.0 / 3.0][..=claims].iter().sum::<f64>();
    for (layers, paths) in [(&tower[0], Value::Null), (&tower[0], json!(40_000)), (&tower[1], json!(40_000))]
    {
        let inputs = alone(json!({
            "count": { "mean": 2 }, "severity": { "family": "single-pareto", "shape": 1.5, "minimum": 10 },
            "max_payment": 100, "layers": layers, "stop_loss": { "limit": 20, "retention": 30 }, "paths": paths,
        }));
        let report = run(MODEL, inputs, &["covers"]);
        for (column, truth) in [(7, 1.0 - at_most(3)), (8, 1.0 - at_most(4))] {
            let Cell::Quantity(found) = report.cell("covers", "Stop loss 20 xs 30", column) else { panic!() };
            near(found.value.number().unwrap(), truth, 3.0 * found.accuracy.error());
            assert!(paths.is_null() || found.accuracy.error() < 0.005);
        }
    }
}

#[test]
fn a_simulated_tail_stops_exactly_at_a_limit() {
    let ceded = figures(MODEL, alone(json!({ "layers": [layer(10.0, 10.0, 0.0, &[1.0])] })));
    assert_eq!([ceded.get("ceded_var"), ceded.get("ceded_tvar")], [20.0, 20.0]);

    let layers = [layer(10.0, 10.0, 0.0, &[1.0]), layer(20.0, 20.0, 0.0, &[1.0])];
    let net = figures(MODEL, json!({ "layers": layers, "stop_loss": { "limit": 200, "retention": 40.1 } }));
    close(net.get("net_var"), 40.1, 1e-11);
    near(net.get("net_tvar"), 40.1, 1e-3);
}

#[test]
fn the_chance_that_a_stop_loss_pays_does_not_depend_on_its_limit() {
    let [narrow, wide] = [1e3, 1e12].map(|limit| {
        let layers = [layer(10.0, 10.0, 0.0, &[1.0]), layer(20.0, 20.0, 0.0, &[1.0])];
        let inputs =
            json!({ "layers": layers, "stop_loss": { "limit": limit, "retention": 45 }, "paths": 5000 });
        run(MODEL, inputs, &["covers"]).tables[0].rows.last().unwrap()[7].clone()
    });
    assert_eq!(narrow, wide);
}

/// The value is from a separate simulation in NumPy.
#[test]
fn a_coarse_grid_gives_way_to_the_simulation() {
    let severity = json!({ "family": "pareto", "shape": 1.1, "scale": 6 });
    let report = figures(MODEL, json!({ "max_payment": null, "severity": severity }));
    near(report.get("stop_loss_recovery"), 12.88, 0.1);
}

#[test]
fn a_quota_share_that_pays_more_than_it_costs_is_flagged() {
    assert!(computed(json!({ "count": { "mean": 20 } })).warnings().contains("gross premium"));
    assert_eq!(computed(json!({})).warnings(), "");
}

#[test]
fn a_layer_moves_with_the_kept_claims_and_independence_understates_the_risk() {
    let report = run(MODEL, json!({ "paths": null }), &["dependence"]);
    near(report.get("layer_1_correlation"), 0.526, 5e-4);
    let [deviations, recoveries] = [1, 2].map(|place| column(report.table("dependence").unwrap(), place));
    close(deviations[0], 12.6339, 2e-4);
    close(deviations[1], 12.133, 2e-4);
    close(recoveries[1], 0.5691, 2e-4);
}

#[test]
fn a_chosen_span_sets_the_grid_or_is_refused() {
    let error_of = |report: &Report| report.figures["net_cost_tvar"].quantity.accuracy.error();
    let [fine, coarse] = [0.1, 0.5].map(|span| computed(json!({ "span": span })));
    for report in [&fine, &coarse] {
        report.covers("net_cost_tvar", 54.297, 1e-3);
    }
    assert!(error_of(&fine) < error_of(&coarse) / 5.0);
    for (span, words) in [(0.001, "2.5 million"), (5.0, "at most")] {
        let error = refusal(MODEL, json!({ "span": span }));
        assert!(error.path.as_deref() == Some("span") && error.message.contains(words), "{error}");
    }
}

/// Layers of 12.5 xs 12.5 and 25 xs 25 on whole claims are the default's on four fifths of each.
#[test]
fn layers_before_the_quota_share_leave_what_smaller_ones_after_it_do() {
    let first = with(layer(12.5, 12.5, 2.5, &[1.0, 0.5]), json!({ "pricing": { "loading": 0.25 } }));
    let inputs = json!({
        "quota_share": { "after_layers": true }, "layers": [first, { "limit": 25, "retention": 25 }],
        "paths": 20_000,
    });
    let report = run(MODEL, inputs, &["stages"]);
    for (figure, expected) in [
        ("before_stop_loss_sd", 12.6339),
        ("net_cost_mean", 26.7985),
        ("net_cost_tvar", 54.297),
        ("programme_cost", 1.9362),
        ("ceded_mean", 38.59717 - 26.2552),
        ("layer_1_premium", 2.434304 / 0.8),
        ("quota_share_recovery", 0.25 * 26.89316),
    ] {
        close(report.get(figure), expected, 2e-4);
    }
    close(report.cell("stages", "25 xs 25", 4).number().unwrap(), 71.770 / 0.8, 2e-4);
    close(report.cell("stages", "Quota share", 4).number().unwrap(), 71.770, 2e-4);
    close(report.get("ceded_sd"), figures(MODEL, json!({ "paths": 20_000 })).get("ceded_sd"), 1e-9);
}
