//! Values from Lindskog and McNeil (2003), from NumPy, and by hand.

use actuarium::Report;
use actuarium::report::Plot;
use serde_json::{Value, json};

use crate::support::{Reading, all, all_close, all_near, close, column, figures, near, refusal, run, with};

const LOSSES: &str = "common-shock-losses";
const CREDIT: &str = "common-shock-credit";

fn computed(changes: Value, parts: &[&str]) -> Report {
    run(LOSSES, with(json!({ "paths": null }), changes), parts)
}

#[test]
fn the_counts_have_their_variances_and_tails() {
    for (linkage, variance, loss_variance, tails) in [
        ("independent", 85.0, 195.0_f64, [0.0513441, 0.00472127]),
        ("comonotonic", 95.0, 205.0, [0.0608094, 0.00689162]),
    ] {
        for ((threshold, tail), separate) in [70, 80].into_iter().zip(tails).zip([0.021515, 0.000608456]) {
            let report = computed(json!({ "linkage": linkage, "count_threshold": threshold }), &[]);
            all_close(
                &all(&report, &["count_mean", "count_variance", "loss_deviation"]),
                &[55.0, variance, loss_variance.sqrt()],
                1e-12,
            );
            all_close(&all(&report, &["count_exceedance", "count_ratio"]), &[tail, tail / separate], 5e-6);
        }
    }
}

#[test]
fn every_case_has_its_quantiles() {
    let report = computed(json!({}), &["quantiles"]);
    all_close(
        &all(&report, &["fitted_index", "fitted_scale", "fitted_shape"]),
        &[64.3333, 166.0, 20.9839],
        5e-6,
    );
    let row = |name: &str, from: usize| {
        [0, 1, 2].map(|place| report.cell("quantiles", name, from + place).number().unwrap())
    };
    for (name, exact, fitted) in [
        ("Separate lines", [71.67, 90.42, 95.93], Some([71.929, 91.454, 96.876])),
        ("Independent hits, independent claims", [73.2, 93.19, 98.92], Some([73.448, 94.042, 99.651])),
        ("Hits together, independent claims", [73.67, 94.06, 99.86], Some([73.931, 94.851, 100.512])),
        // NumPy's, from the copula's mass on a fine grid of both claims.
        ("Hits together, Gaussian copula", [75.7148, 99.8724, 107.0057], None),
        ("Hits together, Gumbel copula", [76.1799, 102.2511, 110.3455], None),
    ] {
        all_near(&row(name, 1), &exact, 0.01);
        fitted.iter().for_each(|fitted| all_near(&row(name, 4), fitted, 6e-4));
    }
}

/// Two exponential claims that always come together are one gamma claim. Lognormal ones under a Gaussian copula have a known product.
#[test]
fn the_sum_of_two_claims_has_its_closed_forms() {
    let both = json!({ "events": [{ "event": "a", "rate": 2 }], "hits": [{ "event": "a", "line": "x", "chance": 1 }, { "event": "a", "line": "y", "chance": 1 }] });
    let paired = computed(with(both.clone(), json!({ "severity": { "family": "exponential" } })), &[]);
    let single = json!({ "hits": [{ "event": "a", "line": "x", "chance": 1 }], "severity": { "family": "gamma", "shape": 2 } });
    let single = computed(with(both.clone(), single), &[]);
    for name in ["value_at_risk", "tail_value_at_risk"] {
        paired.covers(name, single.get(name), single.figures[name].quantity.accuracy.error());
    }
    let own = json!([{ "line": "y", "severity": { "family": "lognormal", "mu": 1, "sigma": 0.5 } }]);
    let tied = computed(
        with(
            both,
            json!({ "severity": { "family": "lognormal" }, "own_severities": own, "copula": "gaussian" }),
        ),
        &[],
    );
    let product = libm::exp(1.0 + 1.25 / 2.0 + 0.5 * 0.5_f64.sqrt());
    tied.covers("loss_deviation", (10.0 * (libm::exp(2.0) + libm::exp(2.5) + 2.0 * product)).sqrt(), 0.0);
}

#[test]
fn the_simulation_agrees_under_each_copula() {
    for (copula, linkage) in [("gaussian", "independent"), ("gumbel", "comonotonic")] {
        let report = figures(
            LOSSES,
            json!({ "copula": copula, "linkage": linkage, "kendall_tau": 0.8, "level": 0.95, "paths": 40_000 }),
        );
        for name in ["value_at_risk", "tail_value_at_risk"] {
            let simulated = format!("simulated_{name}");
            report.covers(
                &simulated,
                report.get(name),
                report.figures[&simulated].quantity.accuracy.error() / 2.0,
            );
        }
    }
}

/// France has 5 claims a year and Germany 6, of which they share 3.
#[test]
fn fatal_shocks_give_the_joint_counts_and_the_quiet_spells() {
    let spells = json!([{ "line": "France", "years": 0.5 }, { "line": "Germany", "years": 0.2 }]);
    let report = computed(
        json!({ "quiet_spells": spells, "horizon": 0.5 }),
        &["fatal_shocks", "joint_counts", "count_correlations"],
    );
    all_close(&column(report.table("fatal_shocks").unwrap(), 1), &[2.0, 3.0, 3.0], 1e-14);
    close(report.get("quiet_chance"), libm::exp(-1.0 - 0.6 - 1.5), 1e-14);
    close(report.cell("count_correlations", "France", 2).number().unwrap(), 3.0 / 30_f64.sqrt(), 1e-14);
    let Plot::HeatMap(heat) = &report.charts[0].plot else { panic!() };
    close(heat.values[1][1].unwrap(), libm::exp(-4.0) * (1.5 + 1.5), 1e-13);
}

#[test]
fn a_misspelt_event_is_named() {
    let error = refusal(LOSSES, json!({ "hits": [{ "event": "Wets", "line": "France", "chance": 0.5 }] }));
    assert!(error.path.unwrap() == "hits.0.event" && error.message.contains("West"));
}

#[test]
fn both_credit_examples_have_their_exact_quantiles() {
    let by_share = [
        (0.0, [1308.0, 1333.0, 35.355]),
        (0.2, [1773.0, 2188.0, 265.645]),
        (0.6, [2112.0, 2615.0, 457.385]),
        (1.0, [2339.0, 2930.0, 589.776]),
    ];
    let by_frequency = [
        (1.0, [2801.0, 4077.0, 792.958]),
        (2.0, [2376.0, 2984.0, 561.263]),
        (4.0, [1994.0, 2405.0, 397.66]),
        (8.0, [1760.0, 2025.0, 282.297]),
    ];
    for (name, cases) in [("share", by_share), ("frequency", by_frequency)] {
        for (place, expected) in cases {
            let report = figures(
                CREDIT,
                json!({ "portfolio": { "kind": format!("by-{name}"), name: place }, "paths": null }),
            );
            all_near(&all(&report, &["quantile_95", "quantile", "deviation"]), &expected, 5e-4);
            close(report.get("mean"), 1250.0, 1e-13);
        }
    }
}

#[test]
fn distinct_firms_have_their_law_and_the_simulation_agrees_with_both_counts() {
    let report = |counting: &str| {
        figures(CREDIT, json!({ "portfolio": { "kind": "by-frequency" }, "counting": counting }))
    };
    let firms = report("firms");
    all_near(&all(&firms, &["mean", "quantile_95", "quantile"]), &[1239.44, 2773.0, 3993.0], 0.005);
    for report in [firms, report("events")] {
        report.covers("simulated_quantile", report.get("quantile"), 0.0);
        report.covers("simulated_shortfall", report.get("shortfall"), 0.0);
    }
}

/// A shock that takes every firm leaves all or none, beside the firms' own defaults.
#[test]
fn one_fatal_shock_has_its_closed_form() {
    let cell = json!({ "sector": "Industry", "firms": 10, "own_rate": 0, "sector_chance": 1, "global_chance": 0, "default_rate": 0.4, "exposure": 3 });
    let report = figures(
        CREDIT,
        json!({ "portfolio": { "kind": "chances", "cells": [cell] }, "counting": "firms", "level": 0.5, "paths": null }),
    );
    let chance = 1.0 - libm::exp(-0.5);
    let expected = [0.0, 10.0, 20.0 * chance, 30.0 * (chance * (1.0 - chance)).sqrt()];
    all_near(&all(&report, &["quantile", "quantile_95", "shortfall", "loss_deviation"]), &expected, 1e-9);
    assert!(report.warnings().contains("not the intended"));
}

#[test]
fn shares_by_cause_are_solved_for_their_chances() {
    let report = run(CREDIT, json!({ "portfolio": { "kind": "shares" }, "paths": null }), &["by_group"]);
    near(report.cell("by_group", "Industry, B", 7).number().unwrap(), 0.3 * 0.02 / 0.2, 1e-15);
    close(report.get("mean"), 48.0, 1e-13);
    assert_eq!(
        refusal(CREDIT, json!({ "portfolio": { "kind": "shares", "global_rate": 0.001 } })).path.unwrap(),
        "portfolio.cells.0.global_share"
    );
}

/// With one event in a thousand years, the level picks a quantile of one sum. That is SciPy's, by quadrature.
#[test]
fn a_sum_is_right_just_above_its_least_value_and_for_tables() {
    let hits =
        json!([{ "event": "a", "line": "x", "chance": 1 }, { "event": "a", "line": "y", "chance": 1 }]);
    let rare =
        json!({ "events": [{ "event": "a", "rate": 0.001 }], "hits": hits, "horizon": 1, "level": 0.999_02 });
    let pareto = json!({ "severity": { "family": "single-pareto", "shape": 2.5, "minimum": 100 } });
    computed(with(rare.clone(), pareto), &[]).covers("value_at_risk", 208.7203, 0.0);
    near(
        computed(with(rare, json!({ "severity": { "family": "discrete" }, "level": 0.9994 })), &[])
            .get("value_at_risk"),
        3.0,
        1e-9,
    );
}
