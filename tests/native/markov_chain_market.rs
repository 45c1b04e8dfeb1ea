//! Norberg (2003) has no example. The values are SciPy's, and closed forms.

use actuarium::Report;
use libm::{exp, expm1};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "markov-chain-market";

fn computed(changes: Value, parts: &[&str]) -> Report {
    run(MODEL, with(json!({ "paths": null }), changes), parts)
}

#[test]
fn the_default_market_has_its_prices_and_its_hedge() {
    let report = run(MODEL, json!({}), &["prices", "states"]);
    all_near(&column(report.table("states").unwrap(), 2), &[0.079701, 0.04853, -0.02932], 1e-6);
    // By symmetry and the balance of state 2, the long run is a quarter, a half and a quarter.
    all_near(&column(report.table("states").unwrap(), 4), &[0.25, 0.5, 0.25], 1e-7);
    all_near(&column(report.table("prices").unwrap(), 1), &[0.84886, 0.812493, 0.770658], 1e-6);
    all_near(&column(report.table("prices").unwrap(), 2), &[0.690311, 0.659766, 0.624922], 1e-6);
    let names =
        ["caplet", "bond_call", "hedge_units", "unhedged_deviation", "hedged_deviation", "plain_policy_risk"];
    all_near(&all(&report, &names), &[0.0137049, 0.0154101, 0.002254, 0.0147993, 0.0043303, 0.0475189], 1e-6);
    all_near(&all(&report, &["stock_call", "policy_premium"]), &[0.08063, 1.00413], 5e-5);
    near(report.get("long_yield"), 0.041627, 1e-6);
    report.covers("simulated_stock_call", 0.08063, 3e-4);
    assert!(
        report.summary.contains("it is complete")
            && computed(json!({ "hedging_bonds": [] }), &[]).summary.contains("incomplete")
    );
}

#[test]
fn as_many_bonds_as_exits_leave_no_risk() {
    let report = computed(json!({ "hedging_bonds": [6, 10], "hedged": "bond-call" }), &[]);
    assert_eq!(all(&report, &["hedged_deviation", "hedged_share"]), [0.0, 1.0]);
}

#[test]
fn the_poisson_market_has_its_sum_and_its_replication() {
    let poisson =
        |changes: Value, parts| computed(with(json!({ "market": { "kind": "poisson" } }), changes), parts);
    let report = poisson(json!({}), &["holdings"]);
    all_near(
        &all(&report, &["poisson_intensity", "poisson_call", "bond"]),
        &[0.6305, 0.077872, exp(-0.2)],
        1e-6,
    );
    report.covers("stock_call", report.get("poisson_call"), 0.0);
    let after_a_jump = exp(-0.1) * poisson(json!({ "strike": 1.2 * exp(0.1) }), &[]).get("poisson_call");
    near(
        report.cell("holdings", "Call on the stock", 2).number().unwrap(),
        (after_a_jump - 0.077872) / expm1(-0.1),
        1e-4,
    );
    assert_eq!(
        refusal(MODEL, json!({ "market": { "kind": "poisson", "jump": 0.1 } })).path.unwrap(),
        "market.jump"
    );
}

#[test]
fn stocks_give_their_intensities_or_name_the_state_with_an_arbitrage() {
    let report = computed(json!({ "market": { "kind": "stocks" } }), &["moves"]);
    let to_third = 0.02 / -expm1(-0.2);
    all_close(
        &column(report.table("moves").unwrap(), 2)[..2],
        &[(-0.07 - to_third * expm1(-0.25)) / expm1(-0.1), to_third],
        1e-12,
    );

    let jumps = [(1, 2, 0.1), (1, 3, -0.1), (2, 1, 0.1), (3, 1, 0.1)]
        .map(|(from, to, jump)| json!({ "from": from, "to": to, "jump": jump }));
    let market = |second: f64| json!({ "market": { "kind": "stocks", "jumps": jumps, "drifts": [{ "state": 1, "drift": 0 }, { "state": 2, "drift": second }, { "state": 3, "drift": 0 }] } });
    let open = computed(market(0.0), &["states"]);
    all_near(&column(open.table("states").unwrap(), 2), &[0.0; 3], 1e-8);
    assert!(open.warnings().contains("do not fix"));
    assert!(refusal(MODEL, market(0.05)).message.starts_with("State 2 allows arbitrage"));
}

/// At one rate of interest, a call on the average that is always exercised is the average of the forwards.
#[test]
fn the_simulation_has_the_asian_call_and_the_policys_risk() {
    let table = json!({ "kind": "table", "age": 80 });
    let report = figures(
        MODEL,
        json!({ "market": { "kind": "poisson" }, "strike": 0.01, "guarantee": 0, "mortality": table }),
    );
    let slack = |name: &str| report.figures[name].quantity.accuracy.error() / 2.0;
    report.covers("asian_call", exp(-0.2) * (expm1(0.2) / 0.2 - 0.01), slack("asian_call"));
    report.covers("policy_risk", report.get("plain_policy_risk"), slack("policy_risk"));
    // A guarantee that always bites is a certain amount, whose risk is that of one coin.
    let (certain, alive) = (
        figures(MODEL, json!({ "market": { "kind": "poisson" }, "guarantee": 2, "paths": 100 })),
        exp(-0.05),
    );
    close(certain.get("policy_risk"), alive * (1.0 - alive) * 4.0 * exp(-0.4), 1e-12);
}

#[test]
fn bonds_too_alike_to_tell_apart_and_moves_too_fast_are_named() {
    assert!(computed(json!({ "hedging_bonds": [40, 42] }), &[]).warnings().contains("count as one"));
    assert!(computed(json!({ "hedging_bonds": [10, 10] }), &[]).warnings().is_empty());
    let market = json!({ "kind": "poisson", "rate": 0.04, "drift": 0.1, "jump": -0.001 });
    assert!(refusal(MODEL, json!({ "market": market })).to_string().contains("50 moves a year"));
}

#[test]
fn the_chain_has_its_transition_probabilities() {
    let report = computed(json!({}), &["transitions"]);
    let table = report.table("transitions").unwrap();
    all_near(&column(table, 1), &[0.2667831785, 0.2483155133, 0.236585795], 1e-10);
    all_near(&column(table, 2), &[0.4966310265, 0.5033689735, 0.4966310265], 1e-10);
}

#[test]
fn the_holdings_with_the_bank_are_worth_the_claim_after_every_move() {
    let report = computed(json!({ "hedging_bonds": [5, 10], "start": 1 }), &["holdings", "prices"]);
    let prices = |place: usize| column(report.table("prices").unwrap(), place);
    for (claim, place) in [("The claim on rates", 3), ("Call on the stock", 5)] {
        let [stock, short, long, bank] =
            [2, 3, 4, 5].map(|place| report.cell("holdings", claim, place).number().unwrap_or(0.0));
        for (state, jump) in [0.0, -0.1, -0.25].into_iter().enumerate() {
            let worth = stock * exp(jump) + short * prices(1)[state] + long * prices(2)[state] + bank;
            if jump == 0.0 || place == 3 {
                near(worth, prices(place)[state], 1e-9);
            } else {
                let moved = computed(json!({ "start": state + 1, "strike": 1.2 / exp(jump) }), &[]);
                near(worth, exp(jump) * moved.get("stock_call"), 5e-5);
            }
        }
    }
    near(report.get("stock_call") - report.get("stock_put"), 1.0 - 1.2 * 0.84886, 1e-6);
}

/// So the discounted stock keeps its price.
#[test]
fn a_call_that_is_always_exercised_is_the_stock_less_a_bond() {
    computed(json!({ "strike": 0.01 }), &[]).covers("stock_call", 1.0 - 0.01 * 0.812493, 1e-8);
}
