//! What both models of mortality do with a user's table, and the life tables that they offer.

use std::ops::RangeInclusive;

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODELS: [&str; 2] = ["lee-carter", "mortality-fan-chart"];

/// `cell` gives the deaths and the exposure of a year and an age.
pub fn rows(
    years: RangeInclusive<u32>,
    ages: RangeInclusive<u32>,
    cell: impl Fn(u32, u32) -> (f64, f64),
) -> Vec<Value> {
    let row = |(year, age)| {
        let (deaths, exposure) = cell(year, age);
        json!({ "year": year, "age": age, "deaths": deaths, "exposure": exposure })
    };
    years.flat_map(|year| ages.clone().map(move |age| (year, age))).map(row).collect()
}

/// The number in the row that starts with this age or year.
#[track_caller]
pub fn at(report: &Report, table: &str, row: u32, column: usize) -> f64 {
    let rows = &report.table(table).unwrap().rows;
    rows.iter().find(|cells| cells[0].number() == Some(f64::from(row))).unwrap()[column].number().unwrap()
}

/// Gompertz rates that fall by about 1% a year. Nobody is left above 104, or above 102 in 1990.
fn national(years: RangeInclusive<u32>, ages: RangeInclusive<u32>) -> Vec<Value> {
    rows(years, ages, |year, age| {
        let exposure =
            if age > 104 || (age > 102 && year == 1990) { 0.0 } else { 1e3 * f64::from(111 - age) };
        let log_rate =
            0.095 * f64::from(age) - 10.0 - 0.01 * (f64::from(year) - 2000.0) + 0.01 * f64::from(year % 3);
        (exposure * libm::exp(log_rate), exposure)
    })
}

fn on(data: &[Value], changes: Value) -> Value {
    with(json!({ "mortality": { "values": data }, "paths": 100 }), changes)
}

fn says(report: &Report, words: &str) -> bool {
    report.notes.iter().any(|note| note.text.contains(words))
}

#[test]
fn a_long_table_with_empty_top_ages_works_with_the_defaults_in_any_order() {
    let mut data = national(1921..=2020, 0..=110);
    let fitted = ["ages 55 to 89 in the years 1961 to 2020", "ages 60 to 89 in the years 2000 to 2020"];
    for (model, fitted) in MODELS.into_iter().zip(fitted) {
        let report = figures(model, on(&data, json!({})));
        assert!(says(&report, fitted) && report.warnings().is_empty(), "{:?}", report.notes);
        data.reverse();
        assert_eq!(figures(model, on(&data, json!({}))).figures, report.figures);
    }
}

#[test]
fn ranges_clip_to_the_data_and_say_so() {
    for model in MODELS {
        let report = figures(model, on(&national(1985..=1995, 62..=80), json!({ "first_year": 1900 })));
        assert!(report.warnings().contains("ages are clipped to 62 to 80"));
        assert!(report.warnings().contains("years are clipped to 1985 to 1995"));
        let report = figures(model, on(&national(1985..=1995, 0..=110), json!({ "last_age": 110 })));
        assert!(
            report.warnings().contains("stops at age 102, because age 103 has too little exposure in 1990")
        );
    }
}

#[test]
fn an_open_age_group_is_pointed_out() {
    let mut data = national(1985..=1995, 60..=85);
    data.iter_mut().filter(|row| row["age"] == 85).for_each(|row| row["exposure"] = json!(1e5));
    assert!(figures(MODELS[0], on(&data, json!({}))).warnings().contains("85 and over"));
}

#[test]
fn a_fault_in_the_data_names_its_cell() {
    type Damage = fn(&mut Vec<Value>);
    let cases: [(Damage, &str); 6] = [
        (
            |data| data[12]["exposure"] = json!(0),
            "mortality.values.12.exposure: Age 62 in 2002 has no exposure",
        ),
        (
            |data| data[12]["exposure"] = json!(1),
            "mortality.values.12.exposure: Age 62 in 2002 has far more deaths",
        ),
        (|data| data.push(data[3].clone()), "mortality.values.60.age: An earlier row has age 63 in 2001"),
        (|data| _ = data.remove(12), "mortality.values: There is no row for age 62 in 2002"),
        (|data| data.truncate(20), "mortality.values: The data must cover at least"),
        (
            |data| data.iter_mut().for_each(|row| row["deaths"] = json!(1e5)),
            "mortality.values: There are more deaths",
        ),
    ];
    for (damage, message) in cases {
        let mut data = national(2001..=2006, 60..=69);
        damage(&mut data);
        for model in MODELS {
            let error = refusal(model, on(&data, json!({}))).to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }
}

#[test]
fn every_preset_offers_tables_that_value_the_default_guarantee() {
    for model in MODELS {
        for preset in actuarium::presets(model).unwrap() {
            let report = figures(model, with(preset.scenario.inputs, json!({ "paths": 100 })));
            assert_eq!(report.offers.len(), 2);
            for offer in report.offers {
                assert_eq!(offer.kind, "life-table");
                let valued = figures("gao", json!({ "life_table": offer.value }));
                assert!(
                    valued.get("value") > 0.0 && (0.8..1.0).contains(&valued.get("survival_to_retirement"))
                );
            }
        }
    }
}

#[test]
fn the_offered_tables_carry_the_projection() {
    // From NumPy: the cohort's life expectancy and its annuity at 3%.
    let expected = [(18.363367186, 13.031550718), (19.326868315, 13.486495067)];
    for (model, (expectancy, annuity)) in MODELS.into_iter().zip(expected) {
        let offers = figures(model, json!({ "paths": 100 })).offers;
        let terms = json!({ "curve": { "rate": 0.03 }, "certain_years": 0 });
        let cohort = figures("gao", with(terms, json!({ "life_table": offers[0].value })));
        close(cohort.get("life_expectancy"), expectancy, 1e-8);
        close(cohort.get("forward_annuity_price"), annuity, 1e-8);
        let improved = figures("gao", json!({ "life_table": offers[1].value, "retirement_year": 2013 }));
        close(improved.get("life_expectancy"), expectancy, 1e-7);
    }
    let period = &figures(MODELS[0], json!({ "paths": null })).offers[1];
    close(figures("gao", json!({ "life_table": period.value })).get("life_expectancy"), 19.099279744, 1e-8);
}

/// Of 100 lives, 70, 40, 10 and none are left after each year.
#[test]
fn the_last_year_of_a_life_table_counts() {
    let table: Vec<Value> =
        (65..).zip([0.3, 3.0 / 7.0, 0.75, 1.0]).map(|(age, qx)| json!({ "age": age, "qx": qx })).collect();
    let price = |rate: f64, payments: &str| {
        let terms = json!({ "term": 0, "certain_years": 0, "payments": payments, "curve": { "rate": rate } });
        figures("gao", with(terms, json!({ "life_table": { "custom": { "rows": table } } })))
            .get("forward_annuity_price")
    };
    near(price(0.0, "yearly-in-advance"), 2.2, 1e-14);
    near(price(0.05, "monthly-in-advance"), 1.649771, 5e-7);
}
