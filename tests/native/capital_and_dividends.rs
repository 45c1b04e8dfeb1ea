//! Miśta and Otto (2005), sections 20.6 and 20.7. Values with more digits than theirs are recomputed in SciPy.

use actuarium::report::Plot;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "capital-and-dividends";

fn paying(rate: f64) -> Value {
    json!({ "goal": { "kind": "least-premium", "dividend_rate": rate } })
}

fn charging(loading: f64) -> Value {
    json!({ "goal": { "kind": "greatest-dividend", "loading": loading } })
}

fn reinsurer(terms: Value) -> Value {
    json!({ "portfolio": { "kind": "claims", "reinsurer": terms } })
}

fn flexible(inputs: Value) -> Value {
    with(inputs, json!({ "dividend": "flexible" }))
}

#[test]
fn table_20_2() {
    let cases = [
        (json!({}), [(184.2, 416.6, 4.17), (185.2, 416.3, 4.16)]),
        (paying(0.052), [(179.5, 408.2, 4.25), (180.5, 407.9, 4.25)]),
        (json!({ "target": 0.025 }), [(150.1, 463.3, 4.65), (156.3, 461.7, 4.63)]),
        (reinsurer(json!({ "loading": 0.5 })), [(126.1, 406.2, 4.13), (127.1, 406.0, 4.13)]),
        (reinsurer(json!({ "variance_loading": 0.0025 })), [(139.7, 409.0, 4.13), (140.5, 408.8, 4.13)]),
        (reinsurer(Value::Null), [(500.0, 442.9, 4.25), (500.0, 442.7, 4.25)]),
    ];
    for (inputs, printed) in cases {
        for (method, (retention, capital, loading)) in
            ["beekman-bowers", "de-vylder"].into_iter().zip(printed)
        {
            let report = figures(MODEL, with(inputs.clone(), json!({ "method": method })));
            near(report.number("retention").unwrap_or(500.0), retention, 0.1);
            near(report.get("capital"), capital, 0.1);
            near(100.0 * report.get("loading"), loading, 0.01);
        }
    }
}

/// The third row is printed as 157.0, 447.5, 3.67%, 44.4%, 4.94%, which is short of the optimum.
#[test]
fn table_20_3() {
    let (safer, alone) = (json!({ "target": 0.025 }), reinsurer(Value::Null));
    let cases = [
        (json!({}), 0.05, [189.3, 406.0, 3.35, 41.7, 5.02]),
        (json!({}), 0.0854, [143.6, 305.2, 4.16, 48.6, 8.14]),
        (safer.clone(), 0.05, [166.5, 450.5, 3.67, 44.6, 4.93]),
        (safer, 0.0896, [122.9, 329.7, 4.63, 52.3, 8.29]),
        (alone.clone(), 0.05, [500.0, 429.8, 3.45, 42.0, 4.70]),
        (alone, 0.0809, [500.0, 340.0, 4.25, 48.2, 7.15]),
    ];
    for (inputs, rate, [retention, capital, loading, share, deviation]) in cases {
        let report = figures(MODEL, flexible(with(inputs, paying(rate))));
        near(report.number("retention").unwrap_or(500.0), retention, 0.2);
        near(report.get("capital"), capital, 0.2);
        near(100.0 * report.get("loading"), loading, 0.01);
        near(100.0 * report.get("profit_share"), share, 0.1);
        near(100.0 * report.get("dividend_sd"), deviation, 0.01);
        close(report.get("dividend"), rate * report.get("capital"), 1e-10);
    }
}

#[test]
fn the_premiums_in_full() {
    let cases = [
        (json!({}), 1041.478257),
        (json!({ "method": "beekman-bowers" }), 1041.510059),
        (flexible(json!({})), 1033.358302),
        (flexible(json!({ "target": 0.025 })), 1036.525349),
    ];
    for (inputs, premium) in cases {
        close(figures(MODEL, inputs).get("premium"), premium, 1e-9);
    }
}

#[test]
fn the_two_closed_forms_from_claims_or_from_moments() {
    let sd = 5508.278204_f64.sqrt();
    let moments =
        json!({ "kind": "moments", "mean": 999.8364199, "sd": sd, "skewness": 318480.7323 / (sd * sd * sd) });
    for portfolio in [reinsurer(Value::Null), json!({ "portfolio": moments })] {
        let by =
            |method: &str| figures(MODEL, with(portfolio.clone(), json!({ "method": method, "risk": {} })));
        let (diffusion, simplified) = (by("diffusion"), by("simplified-de-vylder"));
        close(diffusion.get("capital"), 406.2182515, 1e-9);
        close(diffusion.get("premium"), 1040.458245, 1e-9);
        close(diffusion.get("dividend"), diffusion.get("safety_margin"), 1e-12);
        close(simplified.get("capital"), 444.6817092, 1e-9);
        close(simplified.get("premium"), 1042.381418, 1e-9);
        near(by("beekman-bowers").get("capital"), 442.9, 0.1);

        let share = (1040.458245 - 999.8364199) * 100.0 / 5508.278204;
        close(diffusion.get("risk_premium"), 10.0 + share, 1e-8);
        close(diffusion.get("risk_marginal_premium"), 10.0 + share / 2.0, 1e-8);
    }
}

/// Version C of Table 20.3, and variant 2 of Table 20.2.
#[test]
fn the_dividend_that_a_premium_affords() {
    let loading_of = |inputs: &Value| charging(figures(MODEL, inputs.clone()).get("loading"));
    for (inputs, rate) in
        [(json!({}), 0.0854), (json!({ "target": 0.025 }), 0.0896), (reinsurer(Value::Null), 0.0809)]
    {
        let same_premium = with(inputs.clone(), loading_of(&inputs));
        close(figures(MODEL, same_premium.clone()).get("dividend_rate"), 0.05, 1e-9);
        near(figures(MODEL, flexible(same_premium)).get("dividend_rate"), rate, 1e-4);
    }
    near(figures(MODEL, loading_of(&reinsurer(Value::Null))).get("dividend_rate"), 0.052, 1e-3);
}

#[test]
fn no_point_of_a_chart_beats_the_optimum() {
    for inputs in [json!({}), flexible(json!({}))] {
        let report =
            run(MODEL, inputs, &["premium_by_capital", "premium_by_retention", "retention_and_capital"]);
        for name in ["premium_by_capital", "premium_by_retention"] {
            let premiums =
                report.chart(name).unwrap().series()[0].points.iter().map(|point| point.1.unwrap());
            close(premiums.fold(f64::INFINITY, f64::min), report.get("premium"), 1e-11);
        }
        let Plot::HeatMap(heat) = &report.chart("retention_and_capital").unwrap().plot else { panic!() };
        assert!(
            heat.values.iter().flatten().all(|loading| loading.unwrap() >= report.get("loading") - 1e-12)
        );
    }
}

/// By a tilted FFT of the ladder heights on 60,000 points.
#[test]
fn the_true_probability_of_ruin_checks_the_design() {
    let report = figures(MODEL, json!({}));
    report.covers("ruin_probability", 0.0503336, 5e-7);
    assert_eq!(report.warnings(), "");
    assert!(
        figures(MODEL, json!({ "method": "diffusion", "target": 0.001 }))
            .warnings()
            .contains("approximation is poor")
    );
}

/// 400,000 paths in NumPy found 3.91%, with a standard error of 0.03%.
#[test]
fn simulated_years_match_another_simulation_and_the_expected_growth() {
    let inputs = with(reinsurer(Value::Null), json!({ "paths": 10_000 }));
    figures(MODEL, inputs.clone()).covers("simulated_ruin_probability", 0.0391, 0.001);
    let report = run(MODEL, flexible(inputs), &["surplus"]);
    let (_, median) = *report.chart("surplus").unwrap().series()[0].points.last().unwrap();
    close(median.unwrap(), report.get("capital") + 100.0 * report.get("safety_margin"), 0.02);
}

#[test]
fn corners_are_answered_or_refused_plainly() {
    assert_eq!(refusal(MODEL, flexible(json!({ "method": "beekman-bowers" }))).path.unwrap(), "method");
    assert!(figures(MODEL, charging(50.0)).reason("dividend_rate").contains("no limit"));
    let dear = figures(MODEL, reinsurer(json!({ "loading": 50 })));
    assert_eq!((dear.get("retention"), dear.get("reinsurance_premium")), (500.0, 0.0));
    let unlimited = json!({ "portfolio": { "kind": "claims", "max_payment": null, "reinsurer": null } });
    assert!(figures(MODEL, unlimited).reason("premium").contains("third moment"));
    let even = json!({ "portfolio": { "kind": "moments", "skewness": 0.01 }, "method": "beekman-bowers" });
    assert!(figures(MODEL, even).reason("premium").contains("skewness of at least"));
}

/// With exponential claims and no capital, ruin has probability 1/(1 + θ).
#[test]
fn rare_claims_are_cheapest_with_no_capital() {
    let portfolio = json!({ "kind": "claims", "claim_rate": 0.001, "severity": { "family": "exponential" }, "max_payment": null, "reinsurer": null });
    let report = figures(MODEL, with(paying(0.5), json!({ "portfolio": portfolio })));
    assert_eq!(report.get("capital"), 0.0);
    close(report.get("loading"), 19.0, 1e-6);
}

/// The values are the lowest true dips of De Vylder's formula, from a separate search in SciPy.
#[test]
fn a_search_does_not_run_to_where_the_approximation_breaks_down() {
    let unlimited = |more: Value| with(json!({ "kind": "claims", "max_payment": null }), more);
    for (inputs, loading, capital) in [
        (json!({ "target": 0.1, "portfolio": unlimited(json!({})) }), 0.03854, 370.9),
        (json!({ "portfolio": unlimited(json!({ "claim_rate": 10 })) }), 0.3696, 31.7),
    ] {
        let report = figures(MODEL, inputs);
        close(report.get("loading"), loading, 3e-4);
        close(report.get("capital"), capital, 3e-3);
    }
}

/// A recursion on the law of a year's claims gives this design a ruin probability of 1.1e-5.
#[test]
fn a_flexible_dividend_that_misses_its_target_says_so() {
    let report = figures(
        MODEL,
        flexible(json!({ "target": 1e-6, "portfolio": { "kind": "claims", "reinsurer": null } })),
    );
    assert!(
        report.warnings().contains("approximation is poor") && report.summary.contains("far from the target")
    );
    assert_eq!(figures(MODEL, flexible(json!({}))).warnings(), "");
}

#[test]
fn a_risk_cannot_vary_more_than_its_portfolio() {
    assert!(
        figures(MODEL, json!({ "risk": { "variance": 1e6 } })).reason("risk_premium").contains("variance")
    );
}

#[test]
fn a_design_that_is_all_but_sure_to_be_ruined_is_not_offered() {
    let portfolio = |limit: f64| json!({ "kind": "claims", "max_payment": limit });
    let report = run(MODEL, json!({ "target": 0.1, "portfolio": portfolio(1e6) }), &["designs"]);
    assert!(report.cell("designs", "Fixed, no reinsurance", 1).reason().unwrap().contains("too skewed"));
    // With no reinsurance De Vylder asks a capital of only 85, and ruin is then 51%.
    near(
        figures(MODEL, json!({ "target": 0.25, "portfolio": portfolio(1.6e5) })).get("ruin_probability"),
        0.25,
        0.05,
    );
    // Here the premium has no dip to fall back on.
    let unsafe_design = figures(MODEL, json!({ "target": 0.3, "portfolio": portfolio(1e5) }));
    assert!(unsafe_design.summary.contains("far from the target"));
}
