//! Example 5.2 of Wüthrich (2016). The values for several years follow from it by arithmetic.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ulae-reserve";

fn growing(changes: Value) -> Value {
    with(json!({ "claims": { "kind": "growing", "growth": 0.1 } }), changes)
}

#[test]
fn one_accident_year_has_the_printed_costs_and_reserves() {
    let report = run(MODEL, json!({ "claims": { "kind": "growing", "years": 1 } }), &["by_lag"]);
    let expected =
        [[60.0, 15.0, 10.0, 10.0, 5.0], [360.0, 215.0, 210.0, 210.0, 105.0], [100.0, 40.0, 25.0, 15.0, 5.0]];
    for (place, expected) in (4..).zip(expected) {
        all_close(&column(&report.tables[0], place), &expected, 1e-12);
    }
    close(report.get("reserve"), 40.0, 1e-12);
    assert!(report.reason("corrected_reserve").contains("every lag"));
}

#[test]
fn level_and_growing_years() {
    let names = ["claims_reserve", "unreported", "reserve", "correction_factor", "corrected_reserve"];
    for (inputs, expected) in [
        (json!({}), [1600.0, 100.0, 85.0, 1.0, 85.0]),
        (growing(json!({})), [2163.37, 146.41, 115.489, 1.072335, 107.6986]),
    ] {
        let report = figures(MODEL, inputs);
        all_close(&names.map(|name| report.get(name)), &expected, 1e-6);
    }
}

#[test]
fn the_extreme_shares_and_equal_patterns() {
    close(figures(MODEL, growing(json!({ "registration_share": 0 }))).get("reserve"), 216.337, 1e-9);
    close(figures(MODEL, growing(json!({ "registration_share": 1 }))).get("reserve"), 14.641, 1e-9);
    let alike = figures(MODEL, growing(json!({ "reporting_pattern": [0.3, 0.2, 0.2, 0.2, 0.1] })));
    close(alike.get("corrected_reserve"), 216.337, 1e-9);
}

#[test]
fn a_triangle_gives_the_chain_ladders_reserve_and_a_pattern_that_adds_up() {
    let report = run(MODEL, json!({ "claims": { "kind": "triangle" } }), &["by_lag"]);
    near(report.get("claims_reserve"), 18_680_856.0, 1.0);
    close(column(&report.tables[0], 2).iter().sum(), 1.0, 1e-12);
    close(column(&report.tables[0], 2)[0], 1.0 / 14.4466, 1e-5);
}

#[test]
fn accounts_give_the_ratio_and_kittels() {
    let years = json!([{ "expenses": 30, "paid": 200, "incurred": 400 }, { "expenses": 10, "paid": 200, "incurred": 200 }]);
    let report = figures(MODEL, json!({ "ratio": { "kind": "accounts", "years": years } }));
    close(report.get("reserve"), 85.0, 1e-12);
    close(report.get("kittel_reserve"), 0.08 * (100.0 + 750.0), 1e-12);
}

/// Five equal years spend 40, 25, 15 and 5 in the next four.
#[test]
fn costs_are_inflated_and_discounted_to_the_middle_of_each_year() {
    let report = figures(MODEL, json!({ "cost_inflation": 0.21 }));
    close(report.get("present_value"), 1.1 * (40.0 + 1.21 * (25.0 + 1.21 * (15.0 + 1.21 * 5.0))), 1e-12);
    close(
        figures(MODEL, json!({ "cost_inflation": 0.04, "discount_rate": 0.04 })).get("present_value"),
        85.0,
        1e-12,
    );
}

#[test]
fn bad_patterns_are_refused_or_flagged() {
    assert_eq!(
        refusal(MODEL, json!({ "reporting_pattern": [0.9] })).path.as_deref(),
        Some("reporting_pattern")
    );
    assert!(figures(MODEL, json!({ "reporting_pattern": [0.1, 0.9] })).warnings().contains("By lag 0"));
}

/// The accounts are what a true ratio of 10% gives, when the latest year is twice the others.
#[test]
fn a_pooled_ratio_is_corrected_over_all_its_years() {
    let years = [(100, 1000), (100, 1000), (160, 1300)]
        .map(|(expenses, paid)| json!({ "expenses": expenses, "paid": paid }));
    let claims = json!({ "kind": "ultimates", "ultimates": [1000, 1000, 1000, 1000, 1000, 1000, 2000] });
    let report = figures(MODEL, json!({ "ratio": { "kind": "accounts", "years": years }, "claims": claims }));
    close(report.get("corrected_reserve"), 0.1 * 200.0 + 0.05 * 2100.0, 1e-12);
}
