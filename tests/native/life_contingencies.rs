//! The Standard Ultimate Life Table. Its factors agree with the Python package actuarialmath 1.1.

use actuarium::Report;
use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "life-contingencies";

fn annuity(changes: Value) -> Value {
    with(json!({ "kind": "annuity", "amount": 1 }), changes)
}

fn reserves(report: &Report, column: usize) -> [f64; 3] {
    [5.0, 10.0, 19.0].map(|duration| report.row("policy_values", duration)[column])
}

#[test]
fn the_law_and_the_table_give_the_standard_factors() {
    for life_table in [json!({ "makeham": {} }), json!({ "sample": "sult" })] {
        let inputs = json!({ "life_table": life_table, "contract": { "kind": "whole-life" } });
        let report = run(MODEL, inputs, &["by_age", "commutation"]);
        for (age, expected) in [
            (20.0, [100_000.0, 65.4131516, 19.9663938, 0.0492193428, 0.00579838463, 0.612239035]),
            (40.0, [99_338.256_3, 45.7776649, 18.4577566, 0.121059211, 0.0234710499, 0.609204771]),
            (65.0, [94_579.734_4, 22.242084, 13.54979, 0.354771903, 0.154201688, 0.553052217]),
            (80.0, [75_657.159_6, 10.6059321, 8.54840561, 0.592933066, 0.381341423, 0.339515472]),
            (100.0, [6248.1743, 1.92784204, 2.71563293, 0.870684146, 0.764269275, 0.00135572474]),
        ] {
            let (row, columns) = (report.row("by_age", age), report.row("commutation", age));
            all_close(&[1, 4, 5, 6, 7, 8].map(|place| row[place]), &expected, 1e-7);
            all_close(&[columns[2] / columns[1], columns[5] / columns[1]], &expected[2..4], 1e-7);
        }
    }
}

#[test]
fn monthly_annuities_by_each_method() {
    for (age, expected) in [
        (65, [13.0869554, 13.0859515, 13.0834666, 13.0859515, 13.0914567, 13.0869553]),
        (100, [2.2266072, 2.2496599, 2.2179893, 2.2496599, 2.2572996, 2.2265883]),
    ] {
        let report = run(MODEL, json!({ "age": age }), &["annuity_methods", "assurance_methods"]);
        all_close(&column(&report.tables[0], 3), &expected, 1e-7);
        let discount = 12.0 * (1.0 - pow(1.05, -1.0 / 12.0));
        all_near(&column(&report.tables[1], 3), &expected.map(|annuity| 1.0 - discount * annuity), 1e-8);
    }
}

#[test]
fn premiums_and_policy_values() {
    for (inputs, premium, values) in [
        (json!({}), 2934.26576, [16_721.116_3, 38_007.321_1, 92_303.829_5]),
        (
            json!({ "premium_frequency": "monthly", "benefit_frequency": "monthly" }),
            3004.48368,
            [16_732.538, 38_027.247, 92_310.221_7],
        ),
        (json!({ "contract": { "kind": "term" } }), 112.618392, [317.552416, 553.957282, 177.675306]),
        (json!({ "contract": { "kind": "whole-life" } }), 655.871749, [3475.73981, 7764.87453, 17_914.775_7]),
    ] {
        let report = run(MODEL, inputs, &["policy_values"]);
        close(report.get("net_premium"), premium, 1e-7);
        all_close(&reserves(&report, 1), &values, 1e-7);
        assert_eq!(report.row("policy_values", 0.0)[1], 0.0);
    }
}

#[test]
fn the_loss_and_the_expenses() {
    let report = run(
        MODEL,
        json!({ "initial_expense": 500, "yearly_expense": 50, "premium_expense": 0.03 }),
        &["policy_values", "cash_flows"],
    );
    all_close(
        &all(&report, &["loss_deviation", "loss_probability", "gross_premium"]),
        &[5867.6767, 0.02424716, 3116.23362],
        2e-7,
    );
    // The expected cash flows, accumulated for a year, are the gross reserve of those who survive it.
    let [first, second] = [1.0, 2.0].map(|year| report.row("cash_flows", year));
    close((first[2] - first[5]) * 1.05 - first[3], second[1] * report.row("policy_values", 1.0)[2], 1e-10);
}

#[test]
fn a_premium_splits_into_risk_and_saving() {
    let report = run(MODEL, json!({}), &["policy_values", "by_age"]);
    let (now, next, rate) = (report.row("policy_values", 9.0), 38_007.321_1, report.row("by_age", 49.0)[3]);
    all_close(&now[2..], &[1e5 - next, rate * (1e5 - next) / 1.05, next / 1.05 - now[1]], 1e-7);
}

#[test]
fn annuities_of_every_shape() {
    let at_65 =
        |inputs: Value| figures(MODEL, with(json!({ "age": 65, "contract": annuity(json!({})) }), inputs));
    let continuous = at_65(json!({ "benefit_frequency": "continuous" }));
    all_close(&all(&continuous, &["value", "assurance"]), &[13.0452573, 0.36351975], 1e-7);
    let variance = continuous.get("second_moment") - pow(0.36351975, 2.0);
    close(continuous.get("value_deviation"), variance.sqrt() / log(1.05), 1e-6);
    close(at_65(json!({})).get("value_deviation"), 3.5351543, 1e-7);
    close(
        at_65(json!({ "contract": annuity(json!({ "certain_years": 10 })) })).get("value"),
        13.8140955,
        1e-7,
    );
    close(at_65(json!({ "escalation": 0.02 })).get("value"), 16.5403609, 1e-7);
    close(at_65(json!({ "contract": annuity(json!({ "in_arrear": true })) })).get("value"), 12.54979, 1e-7);
    close(
        at_65(json!({ "contract": annuity(json!({ "payment_years": 10, "certain_years": 10 })) }))
            .get("value"),
        8.107821676,
        1e-9,
    );
    close(
        figures(MODEL, json!({ "contract": annuity(json!({ "deferral": 25 })) })).get("value"),
        3.8096199,
        1e-7,
    );
}

#[test]
fn an_increasing_assurance_is_the_ratio_of_its_commutation_columns() {
    let inputs = json!({ "contract": { "kind": "whole-life", "death_benefit": 1 }, "increase": 1 });
    let report = run(MODEL, inputs, &["commutation"]);
    let columns = report.row("commutation", 40.0);
    close(report.get("value"), columns[6] / columns[1], 1e-12);
}

#[test]
fn two_lives() {
    let couple = |age: u32, until: &str| json!({ "age": 65, "contract": { "kind": "whole-life", "death_benefit": 1 }, "second_life": { "age": age, "until": until } });
    let report = run(MODEL, couple(62, "second-death"), &["policy_values"]);
    let names = [
        "joint_annuity",
        "last_survivor_annuity",
        "reversionary_annuity",
        "first_death_assurance",
        "second_death_assurance",
        "net_premium",
    ];
    let premium = 0.24726055 / 15.8075285;
    all_close(
        &all(&report, &names),
        &[12.1283194, 15.8075285, 2.2577384, 0.42246098, 0.24726055, premium],
        1e-7,
    );
    // After 15 years the first is 80, and after 18 the second is.
    let widowed = [report.row("policy_values", 15.0)[2], report.row("policy_values", 18.0)[3]];
    all_close(&widowed, &[0.592933066 - premium * 8.54840561; 2], 1e-7);
    close(figures(MODEL, couple(65, "first-death")).get("premium_annuity"), 11.6830902, 1e-7);
}

/// Thiele's equation by the classical Runge-Kutta method, backwards from the maturity.
#[test]
fn continuous_policy_values_solve_thieles_equation() {
    let report = run(
        MODEL,
        json!({ "premium_frequency": "continuous", "benefit_frequency": "continuous" }),
        &["policy_values"],
    );
    let premium = report.get("net_premium");
    let slope = |time: f64, value: f64| {
        log(1.05) * value + premium - (0.00022 + 2.7e-6 * pow(1.124, 40.0 + time)) * (1e5 - value)
    };
    let (mut value, step) = (1e5, -0.05);
    for place in (0..400).rev() {
        let time = f64::from(place + 1) * 0.05;
        let first = slope(time, value);
        let second = slope(time + step / 2.0, value + step / 2.0 * first);
        let third = slope(time + step / 2.0, value + step / 2.0 * second);
        value += step / 6.0 * (first + 2.0 * second + 2.0 * third + slope(time + step, value + step * third));
        if place % 100 == 0 {
            near(report.row("policy_values", f64::from(place / 20))[1], value, 1e-5);
        }
    }
    // The loss is positive if death comes before the premiums have grown to the benefit.
    let time = log(1.0 + 1e5 * log(1.05) / premium) / log(1.05);
    let hazard = 0.00022 * time + 2.7e-6 * pow(1.124, 40.0) * (pow(1.124, time) - 1.0) / log(1.124);
    close(report.get("loss_probability"), 1.0 - exp(-hazard), 1e-8);
}

#[test]
fn the_last_year_of_a_table_counts_at_any_rate() {
    let rows: Value = [0.3, 3.0 / 7.0, 0.75, 1.0]
        .iter()
        .enumerate()
        .map(|(age, rate)| json!({ "age": age, "qx": rate }))
        .collect();
    let short = |changes| {
        with(
            json!({ "age": 0, "life_table": { "custom": { "rows": rows } }, "contract": { "kind": "whole-life" } }),
            changes,
        )
    };
    let free = run(MODEL, short(json!({ "interest_rate": 0 })), &["annuity_methods"]);
    all_close(
        &all(&free, &["assurance", "annuity_due", "curtate_expectancy", "life_expectancy"]),
        &[1.0, 2.2, 1.2, 1.7],
        1e-12,
    );
    close(
        free.cell("annuity_methods", "Uniform deaths, by α and β", 3).number().unwrap(),
        2.2 - 11.0 / 24.0,
        1e-12,
    );
    assert!(free.warnings().contains("10% are still alive"));
    close(
        figures(MODEL, short(json!({ "benefit_frequency": "monthly" }))).get("annuity_due"),
        1.649771,
        4e-7,
    );
    close(
        figures(MODEL, short(json!({ "interest_rate": -0.5 }))).get("annuity_due"),
        1.0 + 1.4 + 1.6 + 0.8,
        1e-12,
    );
}

#[test]
fn a_rating_is_an_older_life_and_a_multiplier_is_capped() {
    close(figures(MODEL, json!({ "age": 60, "age_rating": 5 })).get("annuity_due"), 13.54979, 1e-7);
    close(figures(MODEL, json!({ "age": 70, "age_rating": -5 })).get("annuity_due"), 13.54979, 1e-7);
    assert_eq!(figures(MODEL, json!({ "age": 100, "mortality_multiplier": 4 })).get("annuity_due"), 1.0);
    let one_year = json!({ "age": 65, "mortality_multiplier": 2, "contract": { "kind": "term", "term": 1, "death_benefit": 1.05 } });
    close(figures(MODEL, one_year).get("value"), 2.0 * 0.005914652, 1e-7);
}

#[test]
fn contradictions_name_their_input() {
    for (inputs, path) in [
        (json!({ "premium_term": 21 }), "premium_term"),
        (json!({ "age": 131 }), "age"),
        (json!({ "age_rating": -41 }), "age_rating"),
        (json!({ "second_life": { "age": 140 } }), "second_life.age"),
        (json!({ "contract": { "kind": "pure-endowment", "term": 100 } }), "contract.term"),
        (
            json!({ "contract": annuity(json!({ "payment_years": 5, "certain_years": 6 })) }),
            "contract.certain_years",
        ),
    ] {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

#[test]
fn a_death_releases_the_payment_that_was_due_in_arrear() {
    let report = run(
        MODEL,
        json!({ "age": 80, "contract": annuity(json!({ "in_arrear": true })) }),
        &["policy_values", "by_age"],
    );
    let (rate, later) = (report.row("by_age", 80.0)[3], report.row("by_age", 81.0)[5]);
    all_close(&report.row("policy_values", 0.0)[2..4], &[-later, -rate * later / 1.05], 1e-12);
}

#[test]
fn every_life_model_warns_of_a_table_that_stops_short() {
    let rows: Value =
        (30..=65).map(|age| json!({ "age": age, "qx": if age < 65 { 0.003 } else { 1.0 } })).collect();
    let short = json!({ "custom": { "rows": rows } });
    for (model, inputs) in [
        (MODEL, json!({ "life_table": short })),
        (MODEL, json!({ "second_life": { "life_table": short, "until": "second-death" } })),
        ("life-market-value", json!({ "life_table": short, "contract": { "kind": "annuity" } })),
        (
            "life-valuation-portfolio",
            json!({ "lives": { "kind": "table", "term": 45, "life_table": short } }),
        ),
        ("life-portfolio-stochastic-interest", json!({ "life_table": short, "term": 36, "paths": null })),
    ] {
        assert!(figures(model, inputs).warnings().contains("reaches 1 at the table's age 65"), "{model}");
    }
    assert_eq!(figures(MODEL, json!({})).warnings(), "");
}
