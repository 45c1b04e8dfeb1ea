//! Wüthrich (2016), chapter 2, and Albrecht (2003).

use serde_json::{Value, json};

use crate::support::*;

const DISCOUNTING: &str = "stochastic-discounting";
const INSURER: &str = "insurer-value-interest-rates";

fn computed(inputs: Value, parts: &[&str]) -> actuarium::Report {
    run(DISCOUNTING, with(json!({ "paths": null }), inputs), parts)
}

#[test]
fn the_market_of_one_period() {
    let report = computed(json!({}), &["states"]);
    all_near(
        &[&report.row("states", 1.0)[1..], &report.row("states", 2.0)[1..3]].concat(),
        &[0.35, 0.7, 0.5, 0.35 / 0.95, 0.6, 1.2],
        1e-12,
    );
    all_near(
        &all(&report, &["claim_price", "one_period_bond", "one_period_rate"]),
        &[1.3, 0.95, 0.05 / 0.95],
        1e-12,
    );
    for (price, payoffs, reason) in
        [(2.1, [3.0, 1.0], "arbitrage"), (2.0, [4.0, 1.0], "incomplete"), (1.9, [4.0, 1.0], "arbitrage")]
    {
        let assets = json!([{ "price": price, "payoffs": payoffs }, { "price": 1, "payoffs": [2, 0.5] }]);
        assert!(
            computed(json!({ "market": { "assets": assets } }), &[]).reason("claim_price").contains(reason),
            "{price}"
        );
    }
}

#[test]
fn bond_prices() {
    let prices = |inputs| {
        let report = computed(inputs, &["maturities"]);
        [1.0, 2.0, 5.0, 10.0, 30.0].map(|years| report.row("maturities", years)[3])
    };
    all_near(&prices(json!({})), &[0.98019867, 0.96158915, 0.91141029, 0.84016763, 0.62129533], 5e-9);
    all_near(
        &prices(json!({ "market_price_of_risk": 0 })),
        &[0.98019867, 0.96082018, 0.90545132, 0.8219457, 0.56494507],
        5e-9,
    );
    close(prices(json!({ "volatility": 0 }))[4], libm::exp(-0.6), 1e-13);
    // A random walk's ten rates add to 10·r + 45·b, with the variance 285·g².
    let walk = json!({ "market_price_of_risk": 0, "persistence": 1 });
    close(prices(walk.clone())[3], libm::exp(-0.2 - 45.0 * 0.003 + 285.0 * 0.008 * 0.008 / 2.0), 1e-13);
    assert!(computed(walk, &[]).warnings().contains("does not revert"));
    all_close(
        &all(&computed(json!({}), &[]), &["real_world_mean", "risk_neutral_mean"]),
        &[0.02, 0.003 / 0.19],
        1e-12,
    );
}

#[test]
fn deflators_and_risk_neutral_paths_give_the_formulas_prices() {
    let report = run(DISCOUNTING, json!({ "paths": 40_000 }), &["maturities", "reserves", "martingales"]);
    for figure in ["deflated_value", "risk_neutral_value"] {
        report.covers(figure, report.get("value"), report.figures[figure].quantity.accuracy.error());
    }
    all_near(&report.row("maturities", 10.0)[4..], &[0.84016763; 2], 0.005);
    let reserve = report.row("reserves", 8.0);
    all_close(&reserve[5..], &[reserve[4]; 2], 0.008);
    for series in report.chart("martingales").unwrap().series() {
        assert!(
            series.band.len() > 20
                && series.band.iter().all(|(_, low, high)| ((low + high) / 2.0 - 1.0).abs() <= high - low)
        );
    }
}

#[test]
fn an_average_of_wild_deflators_is_withheld() {
    let report = figures(DISCOUNTING, json!({ "market_price_of_risk": 30, "spot_rate": 0.1, "paths": 100 }));
    assert!(report.reason("deflated_value").contains("scattered") && report.get("risk_neutral_value") > 0.0);
    let exploding = json!({ "market_price_of_risk": -50, "volatility": 0.05 });
    assert_eq!(refusal(DISCOUNTING, exploding).path.unwrap(), "market_price_of_risk");
}

#[test]
fn albrechts_companies() {
    for (inputs, expected) in [
        (json!({}), [6.0625, 5.5, 5.36384]),
        (json!({ "combined_ratio": 1.02 }), [1.5125, 1.86, 1.72384]),
        (json!({ "combined_ratio": 1.02, "extra_return": 0.03 }), [2.0, 2.25, 2.11384]),
        (
            json!({ "combined_ratio": 1.1, "growth": 0, "premiums": 3, "reserves": { "amount": 8 } }),
            [1.08333, 1.56, 1.28767],
        ),
    ] {
        all_near(
            &all(&figures(INSURER, inputs), &["value", "floating_value_after", "value_after"]),
            &expected,
            5e-6,
        );
    }
}

#[test]
fn albrechts_bonds() {
    let report = run(INSURER, json!({}), &["by_bond_term"]);
    all_near(
        &[2.0, 3.0, 4.0, 5.0].map(|term| report.row("by_bond_term", term)[1]),
        &[-0.065, -0.0919, -0.1155, -0.1362],
        5e-5,
    );
    for (ratio, premiums, expected) in [
        (0.4, 4, [2.8, 0.41, -0.01]),
        (1.0, 4, [4.0, 0.5, -0.018]),
        (1.0, 2, [2.0, 0.5, -0.009]),
        (2.0, 2, [3.0, 0.83, -0.022]),
        (3.0, 2, [4.0, 1.25, -0.042]),
    ] {
        let report = figures(
            INSURER,
            json!({ "premiums": premiums, "reserves": { "kind": "matched", "reserve_ratio": ratio } }),
        );
        all_near(&all(&report, &["reserves", "bond_term"]), &expected[..2], 5e-3);
        near(report.get("bond_effect"), expected[2], 5e-4);
    }
    assert!(report.reason("offsetting_term").contains("only add"));
    let weak = |term: f64| {
        figures(
            INSURER,
            json!({ "growth": 0, "reserves": { "amount": 8, "bond_term": term }, "risk_premium": 0.01, "combined_ratio": 1.0 }),
        )
    };
    let offset = weak(weak(0.0).get("offsetting_term"));
    near(offset.get("change"), 0.0, 1e-12);
    assert!(offset.get("bond_term") > 0.1);
}

/// Rows 1, 2, 8, 12, 18 and 22 of Table 1, with its misprints at 6% corrected.
#[test]
fn albrechts_break_even_ratios() {
    for (growth, premiums, reserves, extra, ratios, changes) in [
        (0.0, 4, 1, 0.0, [0.98, 0.97], [0.167, 0.2]),
        (0.0, 4, 1, 0.03, [0.988, 0.9775], [0.069, 0.1]),
        (0.05, 4, 4, 0.03, [1.001, 0.975], [-0.001, 0.028]),
        (0.1, 4, 4, 0.0, [1.037, 1.012], [-0.037, -0.009]),
        (0.05, 2, 1, 0.03, [0.987, 0.9665], [0.03, 0.059]),
        (0.1, 2, 4, 0.0, [1.073, 1.023], [-0.037, -0.009]),
    ] {
        for (place, premium) in [0.04, 0.06].into_iter().enumerate() {
            let inputs = json!({
                "growth": growth, "interest_rate": growth + 0.03, "premiums": premiums, "extra_return": extra, "risk_premium": premium,
                "combined_ratio": 1, "reserves": { "amount": reserves, "bond_term": 0 }
            });
            all_near(
                &all(&figures(INSURER, inputs), &["break_even_ratio", "change"]),
                &[ratios[place], changes[place]],
                0.0011,
            );
        }
    }
}

#[test]
fn slopes_are_those_of_small_moves() {
    for (cause, link) in [("real", 0.0), ("real", 1.5), ("inflation", 0.5)] {
        let small = |changes| {
            figures(
                INSURER,
                with(json!({ "cause": cause, "pricing_link": link, "rate_move": 1e-8 }), changes),
            )
        };
        let report = small(json!({}));
        close((report.get("floating_value_after") - report.get("value")) / 1e-8, report.get("slope"), 1e-5);
        if cause == "real" {
            near(small(json!({ "combined_ratio": report.get("break_even_ratio") })).get("slope"), 0.0, 1e-10);
        }
    }
    all_close(
        &all(&figures(INSURER, json!({ "cause": "inflation" })), &["slope", "naive_slope"]),
        &[-0.35 / 0.04, 2.25 / 0.04],
        1e-12,
    );
    let fund = json!({ "reserves": { "amount": 0 }, "combined_ratio": 1, "tax_rate": 0, "extra_return": 0.04, "rate_move": 0.07 });
    all_close(&all(&figures(INSURER, fund), &["value", "value_after"]), &[1.0; 2], 1e-12);
    assert!(figures(INSURER, json!({ "rate_move": -0.04 })).reason("value_after").contains("growth"));
    assert_eq!(refusal(INSURER, json!({ "growth": 0.09 })).path.unwrap(), "growth");
}
