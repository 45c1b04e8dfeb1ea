//! Printed values are from Tables 16.1 to 16.3 of Furrer, Michna and Weron (2005). Exact values within the
//! horizon were recomputed with a separate program.

use std::f64::consts::PI;

use actuarium::Report;
use actuarium::report::Accuracy;
use libm::{atan, erfc, exp, pow, sin, tan, tgamma};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ruin-stable-diffusion";
/// The capital, the premium and the claim rate of each row.
const ROWS: [[f64; 3]; 6] = [
    [25.0, 50.0, 2.0],
    [25.0, 60.0, 2.0],
    [30.0, 60.0, 2.0],
    [35.0, 60.0, 2.0],
    [40.0, 60.0, 2.0],
    [40.0, 70.0, 3.0],
];

fn claims(figures: Value) -> Value {
    json!({ "claims": with(json!({ "kind": "figures" }), figures) })
}

fn computed(inputs: Value, parts: &[&str]) -> Report {
    run(MODEL, with(inputs, json!({ "paths": null })), parts)
}

fn row([capital, premium, rate]: [f64; 3], index: f64) -> Report {
    let portfolio = json!({ "capital": capital, "annual_premium": premium, "claim_rate": rate });
    computed(with(claims(json!({ "tail_index": index })), portfolio), &["methods"])
}

#[test]
fn the_brownian_table_is_reproduced() {
    let within = [0.080842, 0.0067379, 0.0024787, 9.1185e-4, 3.3544e-4, 0.065282];
    let ever = [0.082085, 0.0067379, 0.0024787, 9.1188e-4, 3.3546e-4, 0.069483];
    for (index, inputs) in ROWS.into_iter().enumerate() {
        let report = row(inputs, 2.0);
        for prefix in ["", "brownian_"] {
            close(report.get(&format!("{prefix}ruin_probability")), within[index], 2e-4);
            close(report.get(&format!("{prefix}ultimate_ruin_probability")), ever[index], 2e-4);
        }
    }
    let poisson = computed(json!({ "variance": "poisson" }), &[]);
    near(poisson.get("brownian_ruin_probability"), 0.57472, 5e-6);
    near(poisson.get("brownian_ultimate_ruin_probability"), 0.60653, 5e-6);
    assert!(poisson.warnings().is_empty() && row(ROWS[0], 2.0).warnings().contains("Poisson"));
}

#[test]
fn the_stable_tables_are_reproduced_beside_their_exact_values() {
    let tables = [
        (
            1.5,
            [0.090273, 0.037381, 0.036168, 0.035020, 0.033932, 0.11424],
            [0.39735, 0.23231, 0.21461, 0.20046, 0.18880, 0.44372],
            [0.257138, 0.166487, 0.147800, 0.132991, 0.120906, 0.257998],
        ),
        (
            1.0334,
            [0.45896, 0.25002, 0.24440, 0.23903, 0.23389, 0.61235],
            [0.94780, 0.90076, 0.90022, 0.89976, 0.89935, 0.96404],
            [0.125916, 0.121058, 0.116285, 0.112241, 0.108733, 0.125430],
        ),
    ];
    for (tail_index, printed, ever, exact) in tables {
        for (index, inputs) in ROWS.into_iter().enumerate() {
            let report = row(inputs, tail_index);
            close(report.cell("methods", "Large-capital formula", 1).number().unwrap(), printed[index], 2e-4);
            close(report.get("ultimate_ruin_probability"), ever[index], 2e-4);
            near(report.get("ruin_probability"), exact[index], 5e-7);
            assert!((report.get("lower_bound")..report.get("upper_bound")).contains(&exact[index]));
        }
    }
    let first = row(ROWS[0], 1.5);
    near(first.get("lower_bound"), 0.07776, 5e-6);
    near(first.get("upper_bound"), 0.7809, 5e-5);
}

#[test]
fn an_index_of_one_and_a_half_has_a_closed_form() {
    let rate = 10.0 * 0.5_f64.sqrt() / pow(10.0, 1.5);
    for capital in [1e-12, 25.0, 1e4_f64] {
        let report = computed(json!({ "capital": capital }), &[]);
        let exact = exp(rate * rate * capital) * erfc(rate * capital.sqrt());
        report.covers("ultimate_ruin_probability", exact, 0.0);
        close(report.get("ultimate_ruin_probability"), exact, 1e-8);
    }
    near(computed(json!({}), &[]).get("ultimate_ruin_probability"), 0.39736262, 5e-9);
    near(computed(json!({ "capital": 1e-12 }), &[]).get("ruin_probability"), 1.0, 1e-6);
}

#[test]
fn both_one_sided_laws_tend_to_the_brownian_one() {
    for (skewness, premium) in [(1, 50), (-1, 50), (1, 40), (1, 38), (-1, 38)] {
        let inputs = claims(json!({ "tail_index": 2.0 - 1e-9, "skewness": skewness }));
        let report = computed(with(inputs, json!({ "annual_premium": premium })), &[]);
        report.covers("ruin_probability", report.get("brownian_ruin_probability"), 3e-9);
        close(report.get("ruin_probability"), report.get("brownian_ruin_probability"), 1e-6);
        report.covers("ultimate_ruin_probability", report.get("brownian_ultimate_ruin_probability"), 3e-9);
    }
}

#[test]
fn the_large_capital_formulas_are_the_printed_ones_and_are_approached() {
    let report = computed(claims(json!({ "skewness": 0.3 })), &["by_capital"]);
    let slope = 0.3 * tan(0.75 * PI);
    let constant = tgamma(2.5) / PI * (1.0 + slope * slope).sqrt() * sin(0.75 * PI + atan(slope));
    let printed = constant * pow(10.0, 1.5) / (1.5 * 0.5 * 10.0 * 5.0);
    close(column(report.table("by_capital").unwrap(), 5)[1], printed, 1e-12);
    assert!(report.reason("ruin_probability").contains("skewness"));

    let far = computed(json!({ "capital": 1e8 }), &["by_capital"]);
    let [within, by_formula, ever, ever_by_formula] =
        [1, 2, 4, 5].map(|at| column(far.table("by_capital").unwrap(), at)[1]);
    close(within, by_formula, 1e-5);
    close(ever, ever_by_formula, 1e-6);

    let light = computed(claims(json!({ "skewness": -1 })), &["methods"]);
    close(light.get("ultimate_ruin_probability"), exp(-0.05 * 25.0), 1e-12);
    assert!(light.cell("methods", "Large-capital formula", 1).reason().unwrap().contains("not heavy"));
}

#[test]
fn a_law_sets_the_scale_and_gives_the_exact_answers() {
    for (capital, stable, exact) in
        [(25.0, 0.790835, 0.697747), (1e3, 0.336869, 0.323475), (1e5, 0.0399002, 0.0398668)]
    {
        let report = computed(json!({ "claims": { "kind": "law" }, "capital": capital }), &[]);
        near(report.get("stable_scale"), 18.4527, 5e-5);
        close(report.get("ultimate_ruin_probability"), stable, 2e-6);
        report.covers("exact_ultimate_ruin_probability", exact, 2e-6 * exact);
        assert!(report.reason("brownian_ruin_probability").contains("infinite"));
    }
    near(
        computed(claims(json!({ "tail_constant": pow(10.0, 1.5) })), &[]).get("stable_scale"),
        18.4527,
        5e-5,
    );

    let gamma = json!({ "kind": "law", "severity": { "family": "gamma", "shape": 4, "scale": 5 } });
    let report = computed(json!({ "claims": gamma }), &[]);
    report.covers("exact_ruin_probability", 0.513550, 5e-7);
    report.covers("exact_ultimate_ruin_probability", 0.552877, 5e-7);
    close(report.get("ruin_probability"), 0.080842, 2e-4);
}

#[test]
fn the_simulation_agrees_with_the_inversions_and_the_bounds() {
    for (index, skewness, premium) in
        [(1.5, 1, 50), (1.0334, 1, 50), (1.3, -1, 50), (1.2, 1, 30), (2.0, 0, 50)]
    {
        let inputs = claims(json!({ "tail_index": index, "skewness": skewness }));
        let report = figures(MODEL, with(inputs, json!({ "annual_premium": premium })));
        let simulated = &report.figures["simulated_ruin_probability"].quantity;
        let Accuracy::Sampling { standard_error, .. } = simulated.accuracy else { panic!() };
        near(report.get("simulated_ruin_probability"), report.get("ruin_probability"), 3.0 * standard_error);
    }
    let report = figures(MODEL, claims(json!({ "skewness": 0 })));
    assert!(
        (report.get("lower_bound")..report.get("upper_bound"))
            .contains(&report.get("simulated_ruin_probability"))
    );
}

#[test]
fn the_density_adds_up_to_the_brownian_probability() {
    let report = computed(json!({}), &["time_of_ruin"]);
    let points = &report.charts[0].series()[0].points;
    let panels = points.windows(2).filter(|pair| pair[1].0 <= 10.0);
    let area: f64 =
        panels.map(|pair| (pair[1].0 - pair[0].0) * (pair[0].1.unwrap() + pair[1].1.unwrap()) / 2.0).sum();
    close(area, 0.080842, 2e-3);
}

#[test]
fn each_capital_meets_its_target() {
    let report = computed(json!({ "target": 0.257138 }), &[]);
    near(report.get("capital_for_target"), 25.0, 1e-3);
    let report = computed(json!({ "target": 0.39736262 }), &["capitals"]);
    close(report.cell("capitals", "Stable", 2).number().unwrap(), 25.0, 1e-6);
    close(report.cell("capitals", "Brownian", 2).number().unwrap(), -10.0 * libm::log(0.39736262), 1e-12);
}

/// With almost no noise, a drift of −2.5 takes the capital just as the horizon ends.
#[test]
fn a_nearly_certain_time_of_ruin_is_not_blurred() {
    for (capital, exact) in [(24.9, 1.0), (25.1, 0.0)] {
        let inputs =
            with(claims(json!({ "spread": 1e-6 })), json!({ "annual_premium": 37.5, "capital": capital }));
        let report = computed(inputs, &[]);
        report.covers("ruin_probability", exact, 1e-6);
        assert_eq!(report.get("ultimate_ruin_probability"), 1.0);
    }
}

#[test]
fn bad_inputs_name_their_field() {
    let pareto = |shape: f64| json!({ "claims": { "kind": "law", "severity": { "family": "pareto", "shape": shape } } });
    let cases = [
        (pareto(1.0), "claims.severity"),
        (pareto(2.0), "claims.severity"),
        (claims(json!({ "tail_index": 2, "tail_constant": 1 })), "claims.tail_constant"),
        (claims(json!({ "tail_index": 1 })), "claims.tail_index"),
    ];
    for (inputs, path) in cases {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

#[test]
fn with_a_law_of_claims_the_summary_gives_their_own_ruin_too() {
    let severity = json!({ "family": "single-pareto", "shape": 1.5, "minimum": 5 });
    let report = computed(json!({ "claims": { "kind": "law", "severity": severity } }), &[]);
    assert_eq!(report.get("tail_index"), 1.5);
    assert!(report.summary.contains("stable limit") && report.summary.contains("these claims themselves"));
}

#[test]
fn a_large_capital_formula_above_one_is_not_shown() {
    let report = computed(claims(json!({ "tail_index": 1.0334 })), &["by_capital"]);
    assert!(
        report.tables[0]
            .rows
            .iter()
            .all(|row| row[5].reason().is_some_and(|reason| reason.contains("too small")))
    );
}

/// 100,000 paths in NumPy give the first value of each pair, to 0.0014. The second is from a further program.
#[test]
fn testing_only_on_dates_misses_some_ruins() {
    for (index, references, exact) in [(1.5, [0.2493, 0.252], 0.257138), (1.0334, [0.1204, 0.119], 0.125916)]
    {
        let dated = |dates: u32, paths: u32| {
            let inputs =
                with(claims(json!({ "tail_index": index })), json!({ "dates": dates, "paths": paths }));
            figures(MODEL, inputs)
        };
        let often = dated(200, 30_000);
        references.into_iter().for_each(|value| often.covers("dated_ruin_probability", value, 0.003));
        let once = dated(1, 30_000);
        once.covers("dated_ruin_probability", once.get("lower_bound"), 0.001);
        assert!(dated(40, 30_000).get("dated_ruin_probability") < exact - 0.01);
    }
}
