//! Fan, Griffin, Maller, Szimayer and Wang (2017), whose unit of time is a hundredth of a year.

use actuarium::Report;
use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "largest-claim-reinsurance";
const TREATIES: [&str; 2] = ["largest_claim", "excess_of_loss"];

fn laws() -> [Value; 3] {
    [
        json!({ "family": "single-pareto", "shape": 2, "minimum": 1 }),
        json!({ "family": "gamma", "shape": 2, "scale": 1 }),
        json!({ "family": "inverse-gaussian", "mean": 2, "shape": 1.5 }),
    ]
}

fn exponential() -> Value {
    json!({ "family": "exponential", "mean": 2 })
}

/// The number in a column of a treaty's table, at this capital and a horizon of one year.
fn tabulated(report: &Report, treaty: &str, capital: f64, column: usize) -> f64 {
    let rows = &report.table(treaty).unwrap().rows;
    let row = rows.iter().find(|row| row[0].number() == Some(capital) && row[1].number() == Some(1.0));
    row.unwrap()[column].number().unwrap()
}

#[test]
fn matched_retentions_are_those_of_tables_4_to_6() {
    for (severity, expected) in
        laws().into_iter().zip([[5.64, 12.62, 17.84], [4.49, 6.10, 6.79], [6.89, 11.27, 13.39]])
    {
        let report =
            run(MODEL, json!({ "severity": severity, "horizon": 10, "paths": 100 }), &["retentions"]);
        let retentions = column(report.table("retentions").unwrap(), 1);
        retentions.into_iter().zip(expected).for_each(|(found, expected)| near(found, expected, 0.005));
        close(report.get("excess_of_loss_recoveries"), report.get("largest_claim_recoveries"), 1e-10);
    }
}

#[test]
fn ruin_and_dividends_are_those_of_the_paper() {
    let at_ten = [[0.43, 0.14, 0.20], [0.43, 0.25, 0.32], [0.51, 0.24, 0.33]];
    let at_thirty = [[0.14, 0.02, 0.01], [0.08, 0.04, 0.03], [0.16, 0.05, 0.04]];
    let times = [
        [[19.06, 37.03], [15.88, 21.36]],
        [[22.22, 34.91], [20.02, 24.34]],
        [[18.63, 35.88], [15.99, 21.11]],
    ];
    let (no_effect, shares) = ([0.08, 0.13, 0.15], [[0.245, 0.189], [0.190, 0.104], [0.285, 0.183]]);
    for (law, severity) in laws().into_iter().enumerate() {
        let report = run(MODEL, json!({ "severity": severity, "paths": 100_000 }), &TREATIES);
        near(report.get("gross_ruin_probability"), at_ten[law][0], 0.01);
        near(report.get("excess_of_loss_no_effect"), no_effect[law], 0.01);
        for (place, treaty) in TREATIES.into_iter().enumerate() {
            let figure = |name: &str| report.get(&format!("{treaty}_{name}"));
            near(figure("ruin_probability"), at_ten[law][place + 1], 0.01);
            near(tabulated(&report, treaty, 30.0, 2), at_thirty[law][0], 0.01);
            near(tabulated(&report, treaty, 30.0, 3), at_thirty[law][place + 1], 0.01);
            close(100.0 * figure("time_without"), times[law][place][0], 0.02);
            close(100.0 * figure("time_with"), times[law][place][1], 0.02);
            near(figure("dividend_share"), shares[law][place], 0.005);
        }
        assert!(tabulated(&report, TREATIES[1], 30.0, 3) < tabulated(&report, TREATIES[0], 30.0, 3));
        assert!(report.warnings().contains("No reinsurance premium"));
    }
}

/// With exponential claims of rate δ, E e^(−ρτ) = (1 − R/δ)·e^(−Ru), where cR² + (λ + ρ − cδ)R − ρδ = 0.
#[test]
fn a_long_horizon_has_the_closed_forms_of_exponential_claims() {
    let inputs = json!({
        "severity": exponential(), "loading": 0.5, "capital": 4, "claim_rate": 10, "horizon": 30,
        "discount_rate": 0.5, "dividend": 1, "paths": 10_000,
    });
    let report = figures(MODEL, inputs);
    report.covers("gross_ruin_probability", exp(-0.5 * 0.5 * 4.0 / 1.5) / 1.5, 3e-3);
    let root = (4.5 + (4.5 * 4.5 + 4.0 * 30.0 * 0.25_f64).sqrt()) / 60.0;
    report.covers("gross_value", (1.0 - (1.0 - 2.0 * root) * exp(-4.0 * root)) / 0.5, 5e-3);
    close(report.get("beyond_horizon"), exp(-15.0), 1e-12);
}

#[test]
fn free_cover_never_brings_ruin_forward_and_an_endless_retention_is_no_cover() {
    let inputs = json!({ "retention": { "kind": "amount", "amount": 1e15 }, "cover": { "kind": "ecomor" }, "paths": 3000 });
    let report = run(MODEL, inputs, &["by_horizon"]);
    let [gross, ecomor, excess] = report.charts[0].series() else { panic!("there are three arrangements") };
    assert_eq!(gross.points, excess.points);
    assert!(ecomor.points.iter().zip(&gross.points).all(|(with, without)| with.1 <= without.1));
    assert_eq!(report.get("excess_of_loss_no_effect"), report.get("gross_ruin_probability"));
    assert_eq!(report.get("excess_of_loss_closing_surplus"), report.get("gross_closing_surplus"));
    close(report.get("excess_of_loss_risk_ratio"), 1.0, 1e-12);
}

/// With no ruin and no discounting, a cover adds its expected recoveries to the closing surplus.
#[test]
fn simulated_recoveries_are_the_expected_ones() {
    for cover in [json!({ "claims": 4 }), json!({ "kind": "ecomor", "claims": 2 })] {
        let inputs = json!({ "severity": exponential(), "claim_rate": 5, "capital": 1000, "discount_rate": 0, "cover": cover });
        let report = figures(MODEL, inputs);
        for treaty in TREATIES {
            report.covers(
                &format!("{treaty}_closing_surplus"),
                1001.0 + report.get("largest_claim_recoveries"),
                0.02,
            );
            assert_eq!(report.reason(&format!("{treaty}_time_with")), "there are no ruined paths");
        }
    }
    // Above any one of many exponential claims, each larger one exceeds it by the mean.
    let many =
        figures(MODEL, json!({ "severity": exponential(), "cover": { "kind": "ecomor" }, "paths": 100 }));
    close(many.get("largest_claim_recoveries"), 6.0, 1e-10);
}

#[test]
fn a_charged_excess_of_loss_agrees_with_the_ruin_solver_and_can_do_harm() {
    let steps = |top: f64| json!({ "family": "discrete", "points": [{ "amount": 1, "probability": 0.8 }, { "amount": top, "probability": 0.2 }] });
    let inputs = json!({ "severity": steps(6.0), "retention": { "kind": "amount", "amount": 4 }, "reinsurer_loading": 1 });
    let report = figures(MODEL, inputs);
    // The income is 220 − 2 × 40, on kept claims of 160.
    let kept =
        json!({ "severity": steps(4.0), "loading": -0.125, "claim_rate": 100, "horizon": 1, "paths": null });
    report.covers(
        "excess_of_loss_ruin_probability",
        figures("ruin-finite-time", kept).get("ruin_probability"),
        3e-3,
    );
    assert!(report.get("excess_of_loss_dividend_share") < 0.0 && report.warnings().is_empty());
}

/// The scatter between seeds is the independent measure of a standard error.
#[test]
fn the_errors_of_ratios_match_their_scatter() {
    let reports: Vec<Report> = (0..40)
        .map(|seed| figures(MODEL, json!({ "seed": seed, "paths": 1000, "claim_rate": 30, "capital": 4 })))
        .collect();
    for figure in ["largest_claim_dividend_share", "excess_of_loss_risk_ratio"] {
        let average = |of: &dyn Fn(&Report) -> f64| reports.iter().map(of).sum::<f64>() / 40.0;
        let mean = average(&|report| report.get(figure));
        let scatter = average(&|report| (report.get(figure) - mean) * (report.get(figure) - mean)).sqrt();
        close(average(&|report| report.figures[figure].quantity.accuracy.error()) / 1.96, scatter, 0.3);
    }
}

#[test]
fn contradictions_name_their_field() {
    for (inputs, path) in [
        (json!({ "severity": { "shape": 1 } }), "severity"),
        (json!({ "horizon": 1000, "claim_rate": 1000 }), "horizon"),
        (json!({ "reinsurer_loading": 10, "cover": { "claims": 50 } }), "reinsurer_loading"),
    ] {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

/// The other models of ruin take these two laws as well.
#[test]
fn the_ruin_solvers_agree_with_the_simulation_and_their_own_bracket() {
    for severity in [laws()[0].clone(), laws()[2].clone()] {
        let within =
            json!({ "severity": severity, "loading": 0.1, "claim_rate": 100, "horizon": 1, "paths": null });
        let computed = figures("ruin-finite-time", within).get("ruin_probability");
        figures(MODEL, json!({ "severity": severity })).covers("gross_ruin_probability", computed, 3e-3);
        for capital in [0.7, 1.3, 10.0] {
            let report = run("ruin", json!({ "severity": severity, "capital": capital }), &["methods"]);
            let actuarium::report::Cell::Quantity(bracket) = report.cell("methods", "Panjer bracket", 1)
            else {
                panic!()
            };
            report.covers("ruin_probability", bracket.value.number().unwrap(), bracket.accuracy.error());
        }
    }
    // M ends at e^0.75 = 2.117, below the line 1 + (1 + θ)·0.375 from a loading of 1.98.
    let at_loading = |loading: f64| figures("ruin", json!({ "severity": laws()[2], "loading": loading }));
    assert!(at_loading(1.9).get("adjustment_coefficient") < 0.1875);
    assert!(at_loading(2.0).reason("adjustment_coefficient").contains("end before"));
}
