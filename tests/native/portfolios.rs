//! The growth optimal portfolio and the equilibrium of investors. Neither source prints a number, so these are SciPy's.

use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const GROWTH: &str = "growth-optimal-portfolio";
const EQUILIBRIUM: &str = "portfolio-insurance-equilibrium";

#[test]
fn each_case_has_its_share_and_its_fair_prices() {
    let cases = [
        (0.01, 10, [0.751849, 0.011236, 1.0, 1.0, 0.247282], 0.247282),
        (0.01, 1000, [0.750019, 0.01125, 1.0, 1.0, 0.248161], 0.248161),
        (0.0, 10, [0.5, 0.004975, 1.0, 1.0, 0.24699], 0.24699),
        (0.05, 10, [1.0, 0.05, 0.740818, 1.0, 0.109276], 0.368458),
        (-0.04, 10, [0.0, 0.0, 1.0, 0.818731, 0.32709], 0.145821),
    ];
    for (drift, steps, expected, call) in cases {
        let inputs = json!({ "market": { "kind": "lognormal", "drift": drift, "step": 10.0 / f64::from(steps) }, "steps": steps, "paths": 4000 });
        let report = figures(GROWTH, inputs.clone());
        all_near(
            &all(&report, &["best_share", "growth", "fair_bond", "fair_stock", "price"]),
            &expected,
            1e-6,
        );
        near(report.get("black_scholes_price"), 0.24817, 1e-6);
        let report = figures(GROWTH, with(inputs, json!({ "claim": "call" })));
        near(report.get("price"), call, 1e-6);
        report.covers(
            "simulated_price",
            call,
            report.figures["simulated_price"].quantity.accuracy.error() / 2.0,
        );
    }
}

#[test]
fn the_fair_reserve_discounts_by_the_funds_ratio() {
    let inputs = json!({ "market": { "kind": "lognormal", "drift": 0.05 }, "paths": null });
    let ratio = (1.0 + exp(-0.03)) / 2.0;
    let report = run(
        GROWTH,
        with(inputs.clone(), json!({ "payments": [{ "step": 2, "units": -0.5 }] })),
        &["reserves"],
    );
    all_close(&report.row("reserves", 0.0)[2..], &[0.5, libm::pow(ratio, 10.0) - 0.5 * ratio * ratio], 1e-12);
    assert!(
        figures(GROWTH, with(inputs, json!({ "final_units": -1 }))).warnings().contains("above the usual")
    );
}

#[test]
fn scenarios_give_kellys_bet_and_refuse_an_arbitrage() {
    let report = run(GROWTH, json!({ "market": { "kind": "scenarios" } }), &["portfolios"]);
    let shares = ["Asset 1", "Asset 2"].map(|asset| report.cell("portfolios", asset, 1).number().unwrap());
    all_near(&[shares[0], shares[1], report.get("growth")], &[1.01222946, -0.14451072, 0.018716789], 1e-7);
    let bet = |loss: f64| json!({ "market": { "kind": "scenarios", "rows": [{ "weight": 0.6, "return_1": 0.5 }, { "weight": 0.4, "return_1": loss }] }, "steps": 1 });
    // The market is complete, so the put has its price by replication.
    let report = figures(GROWTH, bet(-0.5));
    close(report.get("best_share"), 0.4, 1e-12);
    report.covers("simulated_price", 0.25, 2e-3);
    assert!(refusal(GROWTH, bet(0.0)).message.contains("never lose"));
    figures(GROWTH, with(bet(-0.05), json!({ "kelly_fraction": 0.5 }))).covers("best_halving", 0.4, 3e-3);
}

#[test]
fn the_three_investors_have_their_payoffs() {
    let report = run(EQUILIBRIUM, json!({}), &["by_wealth", "investors", "ladder"]);
    let rows = [
        [0.3, 10.922206, 0.0, 0.00339, 0.29661],
        [1.0, 3.448361, 0.0, 0.06053, 0.93947],
        [5.0, 0.940862, 0.000114, 1.556627, 3.44326],
        [10.0, 0.622878, 0.433852, 4.365077, 5.201071],
        [20.0, 0.539318, 7.735789, 6.257304, 6.006907],
    ];
    rows.iter().for_each(|row| all_near(&report.row("by_wealth", row[0])[..5], row, 1e-6));
    all_near(&all(&report, &["price", "mean"]), &[6.611497, 10.15], 1e-6);
    near(report.cell("investors", "Investor 2", 2).number().unwrap(), 7.42146, 1e-5);
    assert_eq!(
        report.summary,
        "Investor 1 insures their portfolio. Investor 2 holds a collar. Investor 3 sells the protection."
    );
    assert!(column(report.table("investors").unwrap(), 5).iter().all(|gain| *gain > 0.0));
    // The ladder's chords lie above a convex payoff, so it costs a little more than the budget.
    let ladder = report.table("ladder").unwrap();
    let cost: f64 = column(ladder, 1).iter().zip(column(ladder, 2)).map(|(price, units)| price * units).sum();
    assert!((1.0..1.05).contains(&(cost / (0.16 * 6.611497))), "{cost}");
}

fn investors(rows: &[(f64, f64, f64)]) -> Value {
    rows.iter().map(|(base, cautiousness, share)| json!({ "base_tolerance": base, "cautiousness": cautiousness, "share": share })).collect()
}

#[test]
fn equal_cautiousness_gives_the_power_and_the_esscher_density() {
    let report = figures(EQUILIBRIUM, json!({ "investors": investors(&[(0.0, 1.0, 0.3), (0.0, 1.0, 0.7)]) }));
    report.covers("price", 19.7 / libm::log(20.0 / 0.3), 0.0);
    report.covers("gains", 0.0, 0.0);
    assert!(report.summary.contains("share linearly"));
    let scenarios = json!({ "kind": "scenarios", "rows": [{ "wealth": 5 }, { "wealth": 15 }] });
    let report = run(
        EQUILIBRIUM,
        json!({ "investors": investors(&[(8.0, 0.0, 0.0), (2.0, 0.0, 1.0)]), "wealth": scenarios }),
        &["by_wealth"],
    );
    report.covers("price", 5.0 + 10.0 / (1.0 + exp(1.0)), 0.0);
    all_near(&report.row("by_wealth", 15.0)[4..], &[0.8, 0.2], 1e-9);
    let equivalent =
        |tolerance: f64| -tolerance * libm::log((exp(-5.0 / tolerance) + exp(-15.0 / tolerance)) / 2.0);
    report.covers("gains", equivalent(10.0) - equivalent(2.0), 0.0);
}

#[test]
fn an_endowment_outside_the_utility_is_named() {
    let error = refusal(EQUILIBRIUM, json!({ "investors": investors(&[(0.0, 1.0, 0.5), (-1.0, 1.0, 0.5)]) }));
    assert_eq!(error.path.unwrap(), "investors.1.base_tolerance");
}

/// With a cautiousness R for all, the price is the median times e^(σ²/2 − σ²/R).
#[test]
fn a_lognormal_total_has_its_price_unless_that_rests_on_its_far_tail() {
    let inputs = |cautiousness: f64| {
        let wealth =
            json!({ "kind": "lognormal", "lowest": 0.001, "median": 8, "volatility": 0.4, "highest": 1000 });
        json!({ "wealth": wealth, "investors": investors(&[(0.0, cautiousness, 0.5); 2]) })
    };
    close(figures(EQUILIBRIUM, inputs(0.2)).get("price"), 8.0 * libm::exp(0.08 - 0.8), 1e-7);
    assert_eq!(refusal(EQUILIBRIUM, inputs(0.04)).path.unwrap(), "wealth.lowest");
}

#[test]
fn slopes_curvatures_and_the_price_density_agree_with_differences_of_the_payoffs() {
    let rows = [1.0, 9.99, 10.0, 10.01, 20.0].map(|wealth| json!({ "wealth": wealth }));
    let report = run(
        EQUILIBRIUM,
        json!({ "wealth": { "kind": "scenarios", "rows": rows } }),
        &["by_wealth", "curvatures"],
    );
    let [low, middle, high] = [9.99, 10.0, 10.01].map(|wealth| report.row("by_wealth", wealth));
    let slope = |place: usize| (high[place] - low[place]) / 0.02;
    let bend = |place: usize| (high[place] - 2.0 * middle[place] + low[place]) / 1e-4;
    let found = report.row("curvatures", 10.0);
    all_close(&middle[5..], &[2, 3, 4].map(slope), 1e-4);
    all_close(&found[3..], &[2, 3, 4].map(|place| bend(place) / slope(place)), 1e-4);
    close(found[1], -middle[1] / slope(1), 1e-4);
    assert!(bend(1) > 0.0);
}

#[test]
fn the_opposite_drift_swaps_stock_and_cash() {
    let market = json!({ "kind": "lognormal", "drift": -0.01 });
    near(figures(GROWTH, json!({ "market": market, "paths": null })).get("best_share"), 1.0 - 0.751849, 1e-6);
}
