//! Wüthrich (2016), chapter 3.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "life-valuation-portfolio";
const TABLES: [&str; 4] = ["reserves", "loadings", "put_prices", "holdings"];

fn flat_market() -> Value {
    json!({ "kind": "forward", "curve": { "rate": 0.05 }, "index_growth": 0.05 })
}

#[test]
fn the_equity_example() {
    let report = run(MODEL, json!({}), &TABLES);
    near(report.get("premium"), 21_666.84, 0.005);
    near(report.get("guarantee_premium"), 42.0, 0.5);
    all_near(&report.row("put_prices", 0.0)[1..], &[0.053, 0.069, 0.08, 0.088, 0.093], 5e-4);
    all_near(
        &[&report.row("put_prices", 3.0)[4..], &report.row("put_prices", 4.0)[5..]].concat(),
        &[0.249, 0.267, 0.14],
        5e-4,
    );
    let reserves = report.table("reserves").unwrap();
    all_near(
        &column(reserves, 2),
        &[21_666_836.0, 47_955_555.0, 53_901_549.0, 60_984_233.0, 95_503_796.0],
        1.0,
    );
    all_close(
        &column(reserves, 2),
        &[21_666_637.0, 47_950_684.0, 53_894_823.0, 60_982_365.0, 95_499_737.0],
        2e-4,
    );
    all_close(&column(reserves, 1), &[0.0, 26_370_714.0, 32_423_186.0, 39_619_061.0, 74_244_766.0], 3e-4);
    all_close(
        &column(report.table("loadings").unwrap(), 4),
        &[167_885.0, 162_340.0, 115_180.0, 68_723.0, 27_818.0],
        1e-3,
    );
}

#[test]
fn the_wage_example() {
    let report = run(
        MODEL,
        json!({ "contract": { "guaranteed_rate": 0.015, "volatility": 0.01 }, "market": { "index": "wages" } }),
        &TABLES,
    );
    near(report.get("premium"), 21_625.0, 0.5);
    let expected = [21_624_505.0, 40_263_282.0, 61_216_489.0, 83_065_794.0, 105_073_964.0];
    all_close(&column(report.table("reserves").unwrap(), 2), &expected, 3e-5);
    let loadings = column(report.table("loadings").unwrap(), 4);
    all_close(&loadings[..4], &[157_404.0, 145_186.0, 95_278.0, 46_890.0], 1e-4);
    near(loadings[4], 0.00147, 5e-6);
    all_close(&report.row("put_prices", 0.0)[1..], &[1.16e-4, 8.26e-6, 8.42e-7, 7.36e-8, 4.74e-9], 0.04);
}

#[test]
fn the_holdings_are_worth_nothing_and_the_protected_ones_the_loading() {
    let report = run(MODEL, json!({ "lives": { "alive": [1000, 900, 700, 650] } }), &TABLES);
    let holdings = report.table("holdings").unwrap();
    let worth = |units: usize| {
        column(holdings, units)
            .iter()
            .zip(column(holdings, 2))
            .map(|(units, price)| units * price)
            .sum::<f64>()
    };
    all_near(&[worth(1), worth(5)], &[0.0, report.get("mortality_loading")], 1e-6);
    all_close(
        &[1, 5].map(|place| report.cell("holdings", "Index", place).number().unwrap()),
        &[1e8; 2],
        1e-14,
    );
    close(report.cell("holdings", "Put due in year 2", 1).number().unwrap(), 200e5, 1e-14);
    assert_eq!(figures(MODEL, json!({ "prudent_multiple": 1 })).get("mortality_loading"), 0.0);
}

/// The put of Black and Scholes with S = K = 100, r = 5% and σ = 20% for a year is 5.5735.
#[test]
fn a_flat_curve_gives_black_and_scholes() {
    let contract = json!({ "guaranteed_rate": 0, "volatility": 0.2, "maturity_guarantee": true });
    let market =
        json!({ "kind": "own", "levels": [50], "yields": [{ "year": 0, "maturity": 1, "rate": 0.05 }] });
    let inputs = json!({ "contract": contract, "sum_insured": 100, "market": market, "lives": { "alive": [10, 9] }, "technical_rate": libm::expm1(0.05) });
    all_near(
        &all(&figures(MODEL, inputs), &["guarantee_premium", "premium", "technical_premium"]),
        &[5.5735, 105.5735, 105.5735],
        5e-5,
    );
    let certain = json!({ "contract": { "guaranteed_rate": 0.1, "volatility": 0 }, "market": flat_market() });
    close(run(MODEL, certain, &TABLES).row("put_prices", 0.0)[1], 1.1 / 1.05 - 1.0, 1e-12);
}

#[test]
fn an_annuity_is_bonds_and_fears_long_lives() {
    let lives = json!({ "kind": "table", "age": 65, "term": 100, "life_table": { "sample": "sult" } });
    let report = run(
        MODEL,
        json!({ "contract": { "kind": "annuity" }, "sum_insured": 1, "lives": lives, "market": flat_market() }),
        &TABLES,
    );
    close(report.get("premium"), 12.54979, 1e-7);
    let first = report.row("loadings", 1.0);
    assert!(first[2] < first[1] && first[3] < 0.0 && first[4] > 0.0);
    assert_eq!(refusal(MODEL, json!({ "lives": { "alive": [10, 9, 9.5] } })).path.unwrap(), "lives.alive.2");
}
