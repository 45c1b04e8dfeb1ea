//! Both sources give only figures. The values are from separate programs, by finite differences and by quadrature.

use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const POOL: &str = "mortgage-backed-security";
const SAVINGS: &str = "savings-account-value";

fn flat(changes: Value) -> Value {
    with(json!({ "rates": { "kind": "forwards", "short": 0.05 } }), changes)
}

#[test]
fn the_pool_has_its_values_and_its_frontier() {
    for (inputs, values, price, frontier) in [
        (json!({}), [1.089473, 1.0], 1.0402, [0.0295, 0.0365, 0.0411]),
        (flat(json!({})), [1.0, 0.973648], 0.99, [0.0366, 0.0384, 0.0415]),
    ] {
        let report = run(POOL, inputs, &["schedule"]);
        all_near(&all(&report, &["plain_value", "optimal_value"]), &values, 1e-5);
        near(report.get("price"), price, 5e-4);
        near(report.get("payment"), 0.09476276, 1e-8);
        all_near(&[0.0, 5.0, 10.0].map(|year| report.row("schedule", year)[4]), &frontier, 5e-4);
    }
}

/// From a trinomial tree of 24,000 steps.
#[test]
fn a_cost_of_refinancing_lowers_the_threshold_and_raises_the_price() {
    let report = figures(POOL, flat(json!({ "refinancing_cost": 0.02 })));
    near(report.get("optimal_value"), 0.98183, 1e-5);
    all_near(&all(&report, &["price", "threshold"]), &[0.9922, 0.0339], 5e-4);
    let dear = figures(POOL, flat(json!({ "refinancing_cost": 0.02, "coupon": 0.1 })));
    dear.covers("optimal_value", 1.02, 0.0);
}

#[test]
fn with_no_refinancing_the_cash_flows_are_certain() {
    figures(POOL, json!({ "refinancing_rate": 0 })).covers("price", 1.080288, 5e-7);
    let curve = json!({ "kind": "yields", "curve": { "kind": "points", "points": [{ "maturity": 2, "rate": 0.01 }, { "maturity": 7, "rate": 0.06 }] } });
    for reversion in [0.0, 0.5] {
        let report = figures(
            POOL,
            json!({ "refinancing_rate": 0, "speed": 0, "rates": curve, "mean_reversion": reversion, "coupon": 0 }),
        );
        report.covers("price", report.get("plain_value"), 0.0);
        report.covers("average_life", 7.5, 1e-9);
    }
}

#[test]
fn steady_rates_at_the_coupon_leave_everything_at_par() {
    let report = figures(POOL, flat(json!({ "rate_volatility": 0 })));
    all_near(&all(&report, &["price", "plain_value", "optimal_value"]), &[1.0; 3], 1e-5);
}

/// With no prepayment, a spread of 1% is a curve of 6%.
#[test]
fn the_spread_and_the_duration_have_their_closed_forms() {
    let annuity = |rate: f64| (1.0 - exp(-15.0 * rate)) / rate;
    let report = figures(
        POOL,
        flat(
            json!({ "refinancing_rate": 0, "speed": 0, "mean_reversion": 0, "market_price": annuity(0.06) / annuity(0.05) }),
        ),
    );
    report.covers("spread", 0.01, 0.0);
    report.covers("duration", 20.0 - 15.0 / (exp(0.75) - 1.0), 0.0);
}

#[test]
fn the_effective_duration_does_not_fade_with_mean_reversion() {
    let report = run(
        POOL,
        flat(json!({ "refinancing_rate": 0, "speed": 0, "mean_reversion": 0.5 })),
        &["parallel_shift"],
    );
    let [low, middle, high] = [0.0475, 0.05, 0.0525].map(|rate| (1.0 - exp(-15.0 * rate)) / rate);
    let expected =
        [(low - high) / (0.005 * middle), (low + high - 2.0 * middle) / (0.0025 * 0.0025 * middle)];
    for place in [1, 2] {
        all_close(&column(report.table("parallel_shift").unwrap(), place), &expected, 1e-4);
    }
}

#[test]
fn the_best_prepayment_is_worst_for_the_investor_and_a_low_coupon_gains_from_the_rest() {
    let report = figures(POOL, flat(json!({ "coupon": 0.02 })));
    assert!(
        report.get("optimal_value") <= report.get("plain_value")
            && report.get("plain_value") < report.get("price")
    );
}

#[test]
fn a_quick_savings_rate_leaves_a_perpetuity_and_the_extra_duration_has_its_sign() {
    near(figures(SAVINGS, json!({ "rate_speed": 1000 })).get("duration"), 20.0, 0.005);
    let extra = |share: f64| {
        figures(SAVINGS, json!({ "outflow": 5, "margin": share * 0.58 * 0.098 / 5.0 })).get("extra_duration")
    };
    assert!(extra(0.999) < 0.0 && extra(1.001) > 0.0);
}

/// The source prints η as 0.43, which its coefficient does not give.
#[test]
fn a_history_that_follows_the_printed_equations_has_the_printed_speeds() {
    let market = |month: u32| 0.045 + 0.02 * libm::sin(f64::from(month) / 7.0);
    let (mut savings, mut balance) = (0.04, 0.5);
    let row = |month: u32| {
        let long = 0.055 + 0.015 * libm::sin(f64::from(month) / 16.0);
        let row = json!({ "savings_rate": savings, "market_rate": market(month), "long_yield": long, "balance": balance });
        let lag = savings - 0.2 * market(month) - 0.8 * long;
        savings += -0.00084 + 0.072 * (market(month + 1) - market(month)) - 0.066 * lag;
        balance = 0.0021 + 0.996 * balance + 0.039 * lag;
        row
    };
    let report = run(
        SAVINGS,
        json!({ "history": { "months": (0..120).map(row).collect::<Vec<_>>() } }),
        &["estimates"],
    );
    all_near(&column(report.table("estimates").unwrap(), 1)[..4], &[0.792, 0.048, 0.468, 0.2], 1e-5);
}

#[test]
fn deposits_have_their_value_duration_and_hedge() {
    for (rate, margin, expected) in [
        (0.05, 0.01, [20.0, 14.49792, -28.99585, 17.75734]),
        (0.05, 0.002, [4.0, -9.3116, 3.72464, 4.48862]),
        (0.08, 0.02, [25.0, 8.4349, -21.08725, 23.2317]),
    ] {
        let report = figures(SAVINGS, json!({ "rate": rate, "margin": margin }));
        all_near(&all(&report, &["value", "duration", "long_bonds", "shocked_value"]), &expected, 1e-5);
    }
    let report = figures(SAVINGS, json!({ "deposits": 0.58, "rate_volatility": 0.01 }));
    all_close(
        &all(&report, &["lowest_time", "balance_change", "neutral_margin", "covariance_effect"]),
        &[3.7747, -0.004541, 0.0029107, -0.00059415],
        1e-4,
    );
}

/// From SciPy's solution of the equations of motion, with slopes from five points.
#[test]
fn run_off_and_a_partial_pass_through_have_their_values() {
    for (inputs, expected) in [
        (json!({ "pass_through": 0.6 }), [20.0, -20.2752086, 23.3265355, 0.01870322]),
        (json!({ "run_off": 0.1 }), [6.6666667, -8.6932791, 7.260843, 0.02196734]),
        (json!({ "pass_through": 0.6, "run_off": 0.1 }), [6.6666667, -41.0515648, 9.2218978, 0.05816617]),
    ] {
        let names = ["value", "duration", "shocked_value", "neutral_margin"];
        all_close(&all(&figures(SAVINGS, inputs), &names), &expected, 1e-6);
    }
    let nearly_all = figures(SAVINGS, json!({ "pass_through": 0.97 }));
    all_near(&all(&nearly_all, &["lowest_time", "balance_change"]), &[4.6511, -0.8434], 1e-4);
    let little = figures(SAVINGS, json!({ "pass_through": 0.6 }));
    near(little.get("balance_change"), -6.178161, 1e-6);
    assert!(little.reason("lowest_time").contains("never turns back"));
}

/// From the same.
#[test]
fn a_floor_takes_the_margin_when_rates_fall() {
    let low = json!({ "rate": 0.02, "margin": 0.015, "shock": -0.015, "run_off": 0.1 });
    let [floored, free] =
        [true, false].map(|floor| figures(SAVINGS, with(low.clone(), json!({ "floor": floor }))));
    near(floored.get("shocked_value"), 4.441966, 1e-6);
    near(free.get("shocked_value"), 12.721056, 1e-6);
    assert!(floored.warnings().is_empty() && free.warnings().contains("below zero"));
    assert_eq!(refusal(SAVINGS, json!({ "floor": true, "rate": 0.005 })).path.unwrap(), "margin");
}

#[test]
fn equal_speeds_no_margin_and_a_longer_short_asset_are_handled() {
    let equal = figures(SAVINGS, json!({ "rate_speed": 0.5, "balance_speed": 0.5, "deposits": 0.58 }));
    all_close(
        &all(&equal, &["lowest_time", "balance_change"]),
        &[2.0, -0.43 * 0.01 * 2.0 * exp(-1.0)],
        1e-13,
    );
    let bare = figures(SAVINGS, json!({ "margin": 0 }));
    assert!(bare.reason("duration").contains("no margin"));
    close(bare.get("long_bonds"), 10.0 / 0.84, 1e-13);
    let report = figures(SAVINGS, json!({ "short_duration": 1 }));
    near(10.0 * report.get("long_bonds") + report.get("short_assets"), -289.9585, 1e-4);
}

/// The estimates are statsmodels'.
#[test]
fn the_speeds_are_estimated_from_a_history() {
    let report = run(SAVINGS, json!({ "history": {} }), &["estimates"]);
    let table = report.table("estimates").unwrap();
    let (found, errors) = (column(table, 1), [0, 1, 2].map(|row| table.rows[row][2].number().unwrap()));
    all_close(&found, &[0.789_420_6, 0.041_460_97, 0.442_090_5, 0.202_904_7, 0.578_834_5], 1e-5);
    all_close(&errors, &[0.024_561_88, 0.008_366_56, 0.004_735_88], 1e-5);
    close(report.get("duration"), 14.5, 0.02);
}

#[test]
fn a_history_is_monthly_and_its_own_balance_sets_the_outflow() {
    let scenario = actuarium::Scenario::new(SAVINGS).with_inputs(json!({ "history": {} }));
    let months =
        actuarium::complete(&scenario).unwrap().inputs["history"]["months"].as_array().unwrap().clone();
    let changed = |change: &dyn Fn(usize, &Value) -> Value| {
        let rows = months.iter().enumerate().map(|(row, month)| with(month.clone(), change(row, month)));
        json!({ "history": { "months": rows.collect::<Vec<_>>() } })
    };
    let smaller = changed(&|_, month| json!({ "balance": month["balance"].as_f64().unwrap() / 10.0 }));
    close(
        figures(SAVINGS, smaller).get("duration"),
        figures(SAVINGS, json!({ "history": {} })).get("duration"),
        1e-5,
    );
    let dated = |step: usize| {
        changed(
            &|row, _| json!({ "date": format!("{}-{:02}-28", 1990 + row * step / 12, row * step % 12 + 1) }),
        )
    };
    assert!(figures(SAVINGS, dated(1)).number("duration").is_some());
    assert_eq!(refusal(SAVINGS, dated(3)).path.unwrap(), "history.months.1.date");
}
