//! Wüthrich (2003). Its data are printed to two decimals, so the tight values are a separate program's on those.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "tweedie-reserving";

fn fixed(power: f64) -> Value {
    json!({ "power": { "kind": "fixed", "value": power } })
}

fn triangle(rows: &[&[f64]]) -> Value {
    let rows = (0..)
        .zip(rows)
        .map(|(origin, amounts): (u32, _)| json!({ "origin": origin.to_string(), "amounts": amounts }));
    json!({ "payments": { "triangle": { "values": rows.collect::<Value>() } } })
}

/// The reserve, and its whole, estimation and process errors.
fn method(report: &Report, name: &str) -> [f64; 4] {
    [1, 2, 4, 5].map(|place| report.cell("methods", name, place).number().unwrap())
}

#[test]
fn one_of_macks_sigmas_can_be_set_alone() {
    let report = run(MODEL, json!({ "mack_sigmas": [{ "lag": 9, "sigma": 0.5 }] }), &["methods"]);
    near(method(&report, "Mack")[1], 277_211.0, 1.0);
}

#[test]
fn the_five_models_have_their_recomputed_and_printed_values() {
    let sigmas = json!([{ "lag": 8, "sigma": 3 }, { "lag": 9, "sigma": 0.5 }]);
    let report = run(MODEL, json!({ "mack_sigmas": sigmas }), &["methods"]);
    for (name, recomputed, printed, tolerance) in [
        ("Tweedie", [1_450_221.0, 271_790.0, 180_031.0, 203_614.0], [1_451_299.0, 271_503.0], 4e-3),
        (
            "Over-dispersed Poisson",
            [1_460_283.0, 317_330.0, 216_951.0, 231_582.0],
            [1_461_360.0, 317_208.0],
            4e-3,
        ),
        ("Gamma", [1_385_671.0, 343_577.0, 272_741.0, 208_944.0], [1_386_034.0, 336_842.0], 0.03),
        ("Mack", [1_460_283.0, 287_125.0, 177_829.0, 225_428.0], [1_461_360.0, 286_752.0], 4e-3),
    ] {
        let found = method(&report, name);
        all_near(&found, &recomputed, 1.0);
        close(found[0], printed[0], 1e-3);
        close(found[1], printed[1], tolerance);
    }
    let dispersions = ["Tweedie", "Over-dispersed Poisson", "Gamma"]
        .map(|name| report.cell("methods", name, 6).number().unwrap());
    all_near(&dispersions, &[29_377.0, 36_726.0, 30_568.0], 1.0);
    let lognormal = method(&report, "Lognormal factors");
    close(lognormal[0], 1_472_204.0, 5e-6);
    // The paper's formula for its 271,252 is not printed. This is NumPy's, from four million draws of the predictive law.
    near(lognormal[1], 267_315.0, 190.0);
}

#[test]
fn the_power_the_years_and_the_likelihoods_dispersion() {
    let report = run(MODEL, json!({}), &["by_origin", "iterations", "cash_flows"]);
    near(report.get("power"), 1.1742, 5e-5);
    let years =
        [0.0, 326.0, 21_422.0, 40_564.0, 89_123.0, 138_232.0, 204_159.0, 359_928.0, 596_467.0, 1_450_221.0];
    all_near(&column(report.table("by_origin").unwrap(), 1), &years, 1.0);
    near(column(report.table("iterations").unwrap(), 2)[0], 1_430_187.0, 1.0);
    close(column(report.table("cash_flows").unwrap(), 1).iter().sum(), report.get("reserve"), 1e-12);
    assert!(report.warnings().contains("20 times"));

    let sharp = figures(MODEL, json!({ "dispersion": "likelihood" }));
    near(sharp.get("dispersion"), 1482.0, 0.5);
    near(sharp.get("prediction_error"), 61_038.0, 1.0);
    assert_eq!(sharp.get("reserve"), report.get("reserve"));
}

/// England and Verrall (1999) print these for Taylor and Ashe's triangle, the first from Pearson's residuals.
#[test]
fn a_power_of_one_is_the_chain_ladder() {
    let inputs = json!({ "payments": { "triangle": { "sample": "genins" } }, "dispersion": "pearson" });
    let report = figures(MODEL, with(inputs, fixed(1.0)));
    near(report.get("dispersion"), 52_601.0, 1.0);
    near(report.get("reserve"), 18_680_856.0, 1.0);
    close(report.get("prediction_error"), 2_945_661.0, 1e-5);
}

#[test]
fn without_counts_the_power_is_that_of_a_separate_program() {
    let report = figures(MODEL, json!({ "payments": { "triangle": { "sample": "genins" } } }));
    near(report.get("power"), 1.10695, 1e-4);
}

#[test]
fn the_bootstrap_meets_the_formula() {
    let report = figures(MODEL, json!({ "paths": 4000 }));
    close(report.get("bootstrap_mean"), 1_450_221.0, 0.01);
    close(report.get("bootstrap_error"), 271_790.0, 0.04);
}

#[test]
fn zeros_leave_the_fit_and_negative_payments_get_a_reason() {
    let settled =
        triangle(&[&[100.0, 150.0, 150.0, 150.0], &[110.0, 170.0, 170.0], &[120.0, 175.0], &[130.0]]);
    close(figures(MODEL, with(settled.clone(), fixed(1.0))).get("reserve"), 65.0, 1e-10);
    assert!(figures(MODEL, with(settled, fixed(2.0))).reason("reserve").contains("is zero"));
    let falling = figures(MODEL, json!({ "payments": { "triangle": { "sample": "raa" } } }));
    assert!(falling.reason("reserve").contains("origin 1982 at lag 6 is negative"));
}

#[test]
fn faulty_cells_are_named() {
    let cell = |origin: &str, lag: u32, payment: u32, count: Value| json!({ "origin": origin, "lag": lag, "payment": payment, "count": count });
    let first = cell("a", 0, 10, json!(2));
    for (second, path) in [
        (cell("a", 0, 5, json!(1)), ".1.lag"),
        (cell("a", 1, 5, json!(0)), ".1.count"),
        (cell("a", 1, 5, Value::Null), ".1.count"),
        (cell("a", 2, 5, json!(1)), ""),
    ] {
        let error = refusal(MODEL, json!({ "payments": { "cells": { "rows": [first, second] } } }));
        assert_eq!(error.path, Some(format!("payments.cells.rows{path}")));
    }
}

#[test]
fn thin_data_earn_their_warnings() {
    let with_rows = |rows: Value, paths: Option<u32>| {
        let rows: Value = rows
            .as_array()
            .unwrap()
            .iter()
            .zip(1..)
            .map(|(amounts, origin)| json!({ "origin": format!("{origin}"), "amounts": amounts }))
            .collect();
        figures(
            MODEL,
            json!({ "payments": { "triangle": { "values": rows } }, "power": { "kind": "fixed", "value": 1.7 }, "paths": paths }),
        )
    };
    let wild = with_rows(json!([[1, 90, 91], [100, 102], [50]]), Some(2000));
    assert!(
        wild.warnings().contains("1 degree of freedom") && wild.reason("bootstrap_mean").contains("runaway")
    );
    assert!(
        with_rows(json!([[50, 90, 100, 104], [0, null, 222], [60, 95], [70]]), None)
            .reason("reserve")
            .contains("holes hide")
    );
}
