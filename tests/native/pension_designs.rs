//! Devolder and de Valeriola (2017), and Donnelly (2017).

use actuarium::report::Cell;
use serde_json::{Value, json};

use crate::support::*;

const GUARANTEE: &str = "dc-minimum-guarantee";
const SHARING: &str = "risk-sharing-pension";

fn computed(inputs: Value, parts: &[&str]) -> actuarium::Report {
    run(GUARANTEE, with(json!({ "paths": null }), inputs), parts)
}

#[test]
fn the_two_guarantees_have_their_prices() {
    for (correlation, expected, printed) in [
        (-1.0, [0.00430456, 0.01073984], [0.0044, 0.0108]),
        (-0.5, [0.0076013, 0.00984616], [0.0077, 0.0099]),
        (0.0, [0.01110945, 0.00895882], [0.0112, 0.009]),
        (0.5, [0.01467469, 0.00808012], [0.0148, 0.0082]),
        (1.0, [0.01822456, 0.00721284], [0.0183, 0.0073]),
    ] {
        let prices = all(
            &computed(json!({ "correlation": correlation }), &[]),
            &["horizontal_price", "vertical_price"],
        );
        all_near(&prices, &expected, 1e-8);
        all_near(&prices, &printed, 1.5e-4);
    }
    let report = computed(json!({}), &[]);
    let names = [
        "horizontal_liability",
        "vertical_liability",
        "horizontal_value",
        "vertical_value",
        "vertical_log_variance",
    ];
    all_close(&all(&report, &names), &[1.412939, 1.414647, 0.8360145, 0.8309052, 0.00241709], 2e-6);
    close(report.get("horizontal_mean_log"), report.get("vertical_mean_log"), 1e-13);
}

#[test]
fn the_cheaper_guarantee_is_that_of_table_4() {
    let letters = |row: &Vec<Cell>| {
        row[1..]
            .iter()
            .map(|cell| if *cell == Cell::Text("Horizontal".into()) { 'H' } else { 'V' })
            .collect::<String>()
    };
    let found: Vec<String> = computed(json!({}), &["cheaper"]).tables[0].rows.iter().map(letters).collect();
    assert_eq!(found, ["HHVVV", "HHHHH", "VVVVV", "HHVVV", "HHVVV", "VVVVV", "HHVVV", "HHVVV"]);
}

#[test]
fn the_ledger_and_the_legal_rate() {
    for (rate, expected) in [(0.035, [2.086, 2.096]), (0.02, [2.071, 2.066])] {
        let ledger = json!([{ "contribution": 1, "rate": 0.025 }, { "contribution": 1, "rate": rate }]);
        all_near(
            &computed(json!({ "ledger": ledger }), &["ledger"]).row("ledger", 2.0)[3..],
            &expected,
            5e-4,
        );
    }
    let legal = |late: f64| {
        computed(json!({ "monthly_yields": ([vec![0.2], vec![0.03; 12], vec![late; 12]].concat()) }), &[])
            .get("legal_rate")
    };
    all_close(&[0.05, 0.0, 0.2].map(legal), &[0.026, 0.0175, 0.0375], 1e-12);
    assert_eq!(refusal(GUARANTEE, json!({ "stock_share": 0.3 })).path.unwrap(), "bond_share");
}

#[test]
fn the_simulation_meets_the_formulas_where_the_limits_never_or_always_bind() {
    let covers = |report: &actuarium::Report, figure: &str, truth: f64| {
        report.covers(figure, truth, report.figures[figure].quantity.accuracy.error())
    };
    let free =
        figures(GUARANTEE, json!({ "floor": -0.2, "cap": 0.2, "correlation": -0.5, "paths": 100_000 }));
    covers(&free, "limited_vertical_price", 0.00984616);
    covers(&free, "limited_vertical_liability", 1.414647);
    let pinned = figures(GUARANTEE, json!({ "floor": 0.02, "cap": 0.02 }));
    covers(&pinned, "limited_vertical_price", pinned.get("limited_horizontal_price"));
}

#[test]
fn vasiceks_bond_holds_with_little_mean_reversion() {
    for (speed, price) in [(0.0, 0.6270891), (2e-8, 0.627089), (1e-7, 0.6270887)] {
        let inputs = json!({ "term": 20, "short_rate": 0.03, "long_run_rate": 0.05, "rate_volatility": 0.01, "mean_reversion": speed });
        near(computed(inputs, &[]).get("bond_price"), price, 5e-8);
    }
    let certain = computed(
        json!({ "rate_volatility": 0, "stock_share": 0, "yield_share": 1, "last_short_rate": 0.1 }),
        &[],
    );
    close(certain.get("horizontal_price"), certain.get("horizontal_value") - 1.0, 1e-12);
}

/// The printed measures count a generation 0 whose return is zero.
fn with_generation_zero(table: &actuarium::report::Table, first: usize) -> [f64; 3] {
    let [lows, medians, highs] = [0, 1, 2].map(|place| column(table, first + place));
    let highest = |values: &[f64]| 100.0 * values.iter().copied().fold(0.0, f64::max);
    let lowest = |values: &[f64]| 100.0 * values.iter().copied().fold(0.0, f64::min);
    let widths: Vec<f64> = highs.iter().zip(&lows).map(|(high, low)| high - low).collect();
    [highest(&widths), highest(&highs) - lowest(&lows), highest(&medians) - lowest(&medians)]
}

#[test]
fn donnellys_table_2() {
    for (target, investing, crediting, printed, recomputed) in [
        (1.0, 0.2, 0.2, [9.4, 10.3, 3.8], [1.7, 10.1, 1.2]),
        // This row is printed as 15.7, but is the first year's range: β times that of DC below, over 1.04.
        (1.0, 0.2, 0.4, [15.92, 15.92, 3.7], [8.7, 15.8, 0.6]),
        (1.0, 0.4, 0.2, [9.7, 10.5, 3.8], [1.9, 10.3, 1.2]),
        (1.2, 0.2, 0.2, [9.5, 12.1, 4.4], [1.9, 12.1, 4.5]),
        // So is this one's 14.9, with 76% in stocks.
        (1.2, 0.2, 0.4, [15.13, 19.4, 8.9], [7.6, 19.4, 8.9]),
        (1.2, 0.4, 0.2, [9.5, 12.2, 4.6], [2.3, 12.3, 4.6]),
    ] {
        let inputs = json!({ "target_funding": target, "investment_adjustment": investing, "crediting_adjustment": crediting, "paths": 40_000 });
        let report = run(SHARING, inputs, &["credited_by_generation"]);
        let measures = |prefix: &str| {
            ["instability", "quantile_inequity", "median_inequity"]
                .map(|name| 100.0 * report.get(&format!("{prefix}{name}")))
        };
        all_near(&with_generation_zero(&report.tables[0], 1), &printed, 0.25);
        // The paper's 40.7 for DC carries the error of its 5,000 paths. The widest range is the first year's, which has a formula.
        let first_year = 80.0 * (libm::exp(0.0375 + 0.15 * 1.644854) - libm::exp(0.0375 - 0.15 * 1.644854));
        all_near(&with_generation_zero(&report.tables[0], 4), &[first_year, first_year, 3.3], 0.6);
        all_near(&measures(""), &recomputed, 0.25);
        all_near(&measures("dc_"), &[34.8, 41.3, 0.1], 0.6);
    }
}

#[test]
fn a_plan_that_never_cuts_runs_dry() {
    for (investing, chance) in [(0.0, 0.63), (0.2, 0.67), (0.4, 0.69)] {
        let inputs = json!({ "membership": "simple", "crediting_adjustment": 0, "investment_adjustment": investing, "paths": 10_000 });
        let report = run(SHARING, inputs, &["devastation"]);
        near(report.get("empty_probability"), chance, 0.015);
        all_near(
            &[8, 14].map(|place| report.charts[0].series()[1].points[place].1.unwrap()),
            &[0.39, 0.17],
            0.015,
        );
    }
}

/// Of the six orders of three independent returns, four have a run of one fall and one has a run of two.
#[test]
fn falls_in_individual_dc_follow_the_orders_of_its_returns() {
    let report = run(SHARING, json!({ "generations": 3, "paths": 20_000 }), &["yearly_disappointment"]);
    all_near(
        &[0, 1].map(|place| report.charts[0].series()[1].points[place].1.unwrap()),
        &[4.0 / 6.0, 1.0 / 6.0],
        0.01,
    );
}

#[test]
fn no_money_is_made_or_lost() {
    let ledger = run(SHARING, json!({ "paths": null }), &["ledger"]);
    let total = |place| column(&ledger.tables[0], place).iter().sum::<f64>();
    close(total(7) + ledger.get("path_assets_left"), 820.0 + total(5) + total(6), 1e-12);
    assert_eq!(total(6) + 820.0, 1600.0);
    let steady = run(SHARING, json!({ "stock_volatility": 0, "paths": null }), &["ledger"]);
    all_close(&column(&steady.tables[0], 7), &column(&steady.tables[0], 9), 1e-10);
    near(steady.row("ledger", 39.0)[4], 1.0, 1e-10);
    assert_eq!(refusal(SHARING, json!({ "returns": [0.1] })).path.unwrap(), "returns");
}

/// A separate simulation of 4,000 paths gave 41%.
#[test]
fn a_shrinking_plan_often_fails_its_last_generation() {
    let report = figures(SHARING, json!({}));
    near(report.get("halved_probability"), 0.41, 0.03);
    assert!(report.warnings().contains("far less"));
    let wiped =
        json!({ "target_funding": 2, "initial_funding": 0.5, "crediting_adjustment": 1, "paths": 100 });
    assert!(figures(SHARING, wiped).reason("instability").contains("cut to nothing"));
}

#[test]
fn from_the_floor_the_vertical_guarantee_is_never_the_cheaper() {
    let report = figures(GUARANTEE, json!({ "rate_volatility": 0.006 }));
    assert!(report.get("limited_vertical_price") > report.get("limited_horizontal_price"));
    assert!(report.summary.ends_with("With them, the horizontal one is the cheaper."));
}
