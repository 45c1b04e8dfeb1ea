//! The sources print no figures. Holdings and swaptions were recomputed from their formulas. Simulated
//! values are from separate programs that hold every bond and keep an undiscounted bank account.

use actuarium::Report;
use actuarium::report::Accuracy;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "gao-hedging";
const CASH: &str = "Hedge, balance in cash";
const FUND: &str = "Hedge, balance in the fund";
const SCALED: &str = "Hedge, scaled to fit";
const SWAPTIONS: &str = "Swaptions, bought once";
const UNHEDGED: &str = "No hedge";

/// For what is computed, so with the least simulation.
fn today(changes: Value) -> Report {
    run(MODEL, with(json!({ "paths": 100, "rebalances_a_year": 1 }), changes), &["bonds", "swaptions"])
}

fn independent() -> Value {
    json!({ "equity": { "kind": "independent" } })
}

fn table_column(report: &Report, table: &str, index: usize) -> Vec<f64> {
    column(report.table(table).unwrap(), index)
}

/// Four standard errors of the difference, where the expected value has an error of its own.
#[track_caller]
fn agrees(found: &actuarium::report::Quantity, expected: f64, own_error: f64) {
    let Accuracy::Sampling { standard_error, .. } = found.accuracy else { panic!("{found:?}") };
    near(found.value.number().unwrap(), expected, 4.0 * libm::hypot(standard_error, own_error));
}

/// Each row is a strategy, then the mean and the standard deviation of its cost with their errors.
#[track_caller]
fn check_strategies(changes: Value, rows: &[(&str, [f64; 4])]) -> Report {
    let report = run(MODEL, with(json!({ "rebalances_a_year": 4, "paths": 8000 }), changes), &["strategies"]);
    for (strategy, expected) in rows {
        for (column, pair) in [(1, &expected[..2]), (2, &expected[2..])] {
            let actuarium::report::Cell::Quantity(found) = report.cell("strategies", strategy, column) else {
                panic!("{strategy}")
            };
            agrees(found, pair[0], pair[1]);
        }
    }
    report
}

#[test]
fn the_three_legs_and_the_bonds_by_maturity() {
    let at_five = with(independent(), json!({ "curve": { "rate": 0.05 } }));
    let cases = [
        (at_five, [28.77196, 126.16505, -205.50957, 17.62722, 15.35718]),
        (independent(), [3.49706, 59.65441, -128.78939, 13.70104, 12.38966]),
        (json!({}), [3.17939, 56.25219, -121.44425, 12.93798, 11.67742]),
    ];
    for (changes, [fund, long, short, first, tenth]) in cases {
        let report = today(changes);
        near(report.get("price"), fund, 1e-5);
        near(report.get("fund_holding"), fund, 1e-5);
        near(report.get("long_bonds"), long, 1e-5);
        near(report.get("short_bond_units"), short, 1e-5);
        let units = table_column(&report, "bonds", 2);
        for (row, expected) in [(0, short), (1, first), (10, tenth)] {
            near(units[row], expected, 1e-5);
        }
        near(table_column(&report, "bonds", 3).iter().sum(), 0.0, 1e-9);
    }
}

/// Scaling every forward price by 1 + ε is the same as dividing the guaranteed price by it.
#[test]
fn the_long_bonds_are_the_derivative_of_the_price() {
    let terminal = json!({ "kind": "terminal", "correlation": 0.6 });
    let cases = [
        json!({ "equity": terminal, "mortality_volatility": 0.3, "take_up": 0.75 }),
        json!({ "equity": { "kind": "instantaneous" }, "payments": "monthly-in-arrear", "escalation": 0.01 }),
    ];
    for changes in cases {
        let price = |scale: f64| {
            figures("gao", with(changes.clone(), json!({ "guaranteed_price": 9.0 / scale }))).get("value")
        };
        let report = today(changes.clone());
        close(report.get("long_bonds"), (price(1.0 + 1e-5) - price(1.0 - 1e-5)) / 2e-5, 1e-6);
        near(table_column(&report, "bonds", 3).iter().sum(), 0.0, 1e-8);
    }
}

#[test]
fn a_longest_bond_keeps_the_sensitivity_to_rates() {
    let sensitivity = |report: &Report| {
        let bonds = table_column(report, "bonds", 0).into_iter().zip(table_column(report, "bonds", 3));
        bonds.map(|(maturity, value)| value * (1.0 - libm::exp(-0.35 * maturity))).sum::<f64>()
    };
    let [free, limited] = [json!({}), json!({ "longest_bond": 13 })].map(today);
    assert_eq!(table_column(&limited, "bonds", 0), [10.0, 11.0, 12.0, 13.0]);
    close(sensitivity(&limited), sensitivity(&free), 1e-9);
    assert_eq!(refusal(MODEL, json!({ "longest_bond": 10 })).path.unwrap(), "longest_bond");
}

#[test]
fn the_swaptions_and_their_notionals() {
    let report = today(json!({}));
    let [rates, notionals] = [1, 2].map(|index| table_column(&report, "swaptions", index));
    for (found, expected) in [rates[0], rates[9], notionals[0], notionals[9]]
        .into_iter()
        .zip([0.085611, 0.082474, 0.257631, 0.373518])
    {
        near(found, expected, 1e-6);
    }
    near(notionals.iter().sum(), 9.0, 1e-9);
    near(report.get("swaption_price"), 3.49706, 1e-5);
    // The payment due at once needs no swaption.
    let in_advance = today(json!({ "payments": "yearly-in-advance" }));
    near(table_column(&in_advance, "swaptions", 2).iter().sum(), 8.0, 1e-9);
}

/// With next to no volatility the fund earns the forward rates, which is what the basket is sized for.
#[test]
fn swaptions_leave_nothing_when_the_fund_is_certain() {
    let inputs = json!({
        "curve": { "rate": 0.05 }, "rate_volatility": 1e-9, "payments": "monthly-in-advance", "escalation": 0.03,
        "world": { "fund_volatility": 0, "risk_premium": 0 }, "paths": 200,
    });
    let report = run(MODEL, inputs, &["strategies"]);
    for column in [1, 3, 4] {
        close(report.cell("strategies", SWAPTIONS, column).number().unwrap(), report.get("price"), 1e-6);
    }
}

#[test]
fn the_error_at_four_frequencies() {
    let rows =
        [(1, 20_000, [2.62, 3.93, 7.11]), (4, 15_000, [1.38, 2.07, 3.55]), (12, 8000, [0.83, 1.28, 2.15])];
    for (a_year, paths, expected) in rows.into_iter().chain([(52, 10_000, [0.40, 0.60, 0.98])]) {
        let report = figures(MODEL, json!({ "rebalances_a_year": a_year, "paths": paths }));
        for (figure, expected) in ["error_deviation", "error_quantile", "error_cte"].into_iter().zip(expected)
        {
            close(report.get(figure), expected, 0.1);
        }
        agrees(&report.figures["error_mean"].quantity, 0.0, 0.0);
        near(report.get("hedged_cte"), 3.17939 + report.get("error_cte"), 1e-5);
    }
}

#[test]
fn the_default_scenario_with_and_without_a_hedge() {
    let report = run(MODEL, json!({}), &["frequencies", "total_cost", "exceedance", "error_through_time"]);
    near(report.get("error_mean"), 0.0, 0.02);
    close(report.get("unhedged_quantile"), 20.7, 0.1);
    close(report.get("unhedged_cte"), 33.3, 0.1);
    near(report.get("expected_unhedged_cost"), 4.7431, 5e-5);
    agrees(&report.figures["unhedged_mean"].quantity, 4.7431, 0.0);
    assert!(report.warnings().contains("flatters") && !report.warnings().contains("pay for itself"));

    // The error falls as the square root of the frequency.
    let [frequencies, deviations] = [0, 2].map(|index| table_column(&report, "frequencies", index));
    assert_eq!(frequencies, [1.0, 2.0, 4.0, 12.0, 52.0]);
    for (a_year, deviation) in frequencies.into_iter().zip(deviations) {
        close(deviation * a_year.sqrt(), 0.83 * 12.0_f64.sqrt(), 0.15);
    }

    let hedged = &report.chart("total_cost").unwrap().series()[0].points;
    near(hedged.iter().map(|(cost, share)| cost * share.unwrap()).sum(), 3.17939, 0.05);
    for (series, quantile) in report.chart("exceedance").unwrap().series().iter().zip([3.17939 + 1.28, 20.7])
    {
        let (cost, _) = series.points.iter().find(|(_, share)| share.unwrap() < 0.05).unwrap();
        close(*cost, quantile, 0.1);
    }
    let (time, _, high) = *report.chart("error_through_time").unwrap().series()[2].band.last().unwrap();
    assert_eq!(time, 10.0);
    close(high, 1.28, 0.1);
}

#[test]
fn a_wrong_link_does_not_pay_for_itself() {
    let report =
        figures(MODEL, with(independent(), json!({ "world": { "correlation": -0.5 }, "paths": 4000 })));
    close(report.get("error_mean"), 0.93, 0.1);
    close(report.get("error_deviation"), 1.29, 0.1);
    assert!(report.warnings().contains("does not pay for itself"));
}

#[test]
fn every_strategy_with_trading_costs() {
    let rows = [
        (CASH, [4.636, 0.007, 1.636, 0.016]),
        (FUND, [4.941, 0.008, 2.012, 0.024]),
        (SCALED, [4.716, 0.013, 3.290, 0.052]),
        (SWAPTIONS, [4.713, 0.025, 6.110, 0.142]),
        (UNHEDGED, [4.719, 0.036, 8.819, 0.127]),
    ];
    let report = check_strategies(json!({ "trading_cost": 0.002 }), &rows);
    agrees(&report.figures["trading_costs"].quantity, 4.636 - 3.180, 0.005);
}

#[test]
fn a_world_with_every_parameter_its_own() {
    let world = json!({
        "mean_reversion": 0.15, "rate_volatility": 0.02, "fund_volatility": 0.15, "correlation": 0.3,
        "mortality_multiplier": 0.9,
    });
    let rows = [(CASH, [5.919, 0.011, 2.780, 0.020]), (SWAPTIONS, [4.793, 0.031, 7.564, 0.095])];
    let report = check_strategies(json!({ "world": world }), &rows);
    near(report.get("expected_unhedged_cost"), 7.570, 3.0 * 0.052);
}

#[test]
fn a_second_factor_with_and_without_long_bonds() {
    let twisting = json!({ "world": { "second_factor": {} }, "paths": 4000 });
    let rows = [(CASH, [5.014, 0.008, 2.015, 0.017]), (SWAPTIONS, [5.059, 0.037, 9.076, 0.160])];
    let report = check_strategies(twisting.clone(), &rows);
    assert!(!report.warnings().contains("flatters"));
    check_strategies(with(twisting, json!({ "longest_bond": 15 })), &[(CASH, [5.017, 0.015, 3.576, 0.029])]);
}

/// Their variances add: 0.015² + 0.02² = 0.025².
#[test]
fn two_factors_with_one_mean_reversion_are_one_factor() {
    let second = json!({ "volatility": 0.02, "mean_reversion": 0.35 });
    let world = json!({ "rate_volatility": 0.015, "second_factor": second });
    let rows = [(CASH, [3.17939, 0.0, 1.421, 0.013]), (UNHEDGED, [4.7431, 0.0, 8.819, 0.127])];
    check_strategies(json!({ "world": world }), &rows);
}

#[test]
fn uncertain_mortality_is_not_hedged() {
    let inputs =
        json!({ "mortality_volatility": 0.2, "trading_cost": 0.002, "rebalances_a_year": 2, "paths": 3000 });
    let report = check_strategies(inputs, &[(CASH, [4.581, 0.033, 4.631, 0.086])]);
    near(report.get("price"), 3.60975, 1e-5);
}

#[test]
fn no_mean_reversion_meets_its_limit() {
    let at = |speed: f64| {
        let inputs = json!({ "mean_reversion": speed, "rate_volatility": 0.008, "rebalances_a_year": 2 });
        figures(MODEL, with(inputs, json!({ "paths": 2000 })))
    };
    let (none, slight) = (at(0.0), at(1e-9));
    close(slight.get("error_deviation"), none.get("error_deviation"), 1e-6);
    agrees(&none.figures["error_mean"].quantity, 0.0, 0.0);
    agrees(&none.figures["unhedged_mean"].quantity, none.get("expected_unhedged_cost"), 0.0);
}

#[test]
fn with_certain_rates_the_fund_alone_hedges_perfectly() {
    let report = figures(MODEL, json!({ "curve": { "rate": 0.05 }, "rate_volatility": 0, "paths": 500 }));
    near(report.get("hedged_quantile"), 28.77176, 1e-5);
    assert!(report.get("unhedged_quantile") > 60.0);
}

#[test]
fn what_cannot_be_simulated_is_refused_and_the_holdings_stand() {
    let far_out = figures(MODEL, json!({ "curve": { "rate": 0.13 }, "paths": 1000 }));
    for figure in ["error_deviation", "hedged_cte", "unhedged_cte", "unhedged_mean"] {
        assert!(far_out.reason(figure).contains("pays on fewer than"));
    }
    let retiring = today(json!({ "term": 0, "curve": { "rate": 0.05 } }));
    assert!(retiring.reason("error_deviation").contains("retires today"));
    near(retiring.get("long_bonds"), 129.538, 5e-4);
    let wild = today(json!({ "world": { "fund_volatility": 0.6 }, "term": 30 }));
    assert!(wild.reason("unhedged_cte").contains("too rare") && wild.get("long_bonds") > 0.0);
}
