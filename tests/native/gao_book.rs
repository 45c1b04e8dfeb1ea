//! A book of guarantees, against its policies one by one and against SciPy's integral of each payoff.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const PARTS: [&str; 4] = ["book_by_policy", "book_by_term", "book_by_guarantee", "stresses"];

fn valued(book: &Value, changes: Value) -> Report {
    run("gao", with(json!({ "book": book }), changes), &PARTS)
}

fn total(report: &Report, table: &str, place: usize) -> f64 {
    column(report.table(table).unwrap(), place).iter().sum()
}

#[test]
fn a_mixed_book_agrees_with_integration() {
    let book = json!([
        { "fund": 25000 },
        { "fund": 80000, "age": 42, "retirement_age": 60, "guaranteed_price": 11, "certain_years": 10, "take_up": 0.75, "lapse_rate": 0.02 },
        { "fund": 12000, "age": 65, "pension_per_thousand": 111, "certain_years": 0, "mortality_multiplier": 0.8 },
        { "fund": 40000, "age": 63, "term": 7, "guaranteed_price": 8, "take_up": 0.5, "mortality_multiplier": 1.2 },
        { "policy": "A-5", "fund": 5000, "lapse_rate": 0.1 },
    ]);
    let report = valued(&book, json!({ "curve": { "rate": 0.07 } }));
    let expected =
        [2425.90438136348, 1280.1645789251245, 1570.996859605505, 881.4669567491585, 169.17211110511477];
    for (name, value) in ["Row 1", "Row 2", "Row 3", "Row 4", "A-5"].into_iter().zip(expected) {
        close(report.cell("book_by_policy", name, 6).number().unwrap(), value, 1e-9);
    }
    close(report.get("value"), 6327.704887748382, 1e-9);
    close(report.get("value_share"), 6327.704887748382 / 162_000.0, 1e-9);
    close(
        report.cell("stresses", "Lower rates and lighter mortality", 1).number().unwrap(),
        18527.01045258514,
        1e-9,
    );
    assert_eq!(column(report.table("book_by_term").unwrap(), 0), [0.0, 7.0, 10.0, 18.0]);
    for table in ["book_by_term", "book_by_guarantee"] {
        assert_eq!((total(&report, table, 1), total(&report, table, 2)), (5.0, 162_000.0));
        close(total(&report, table, 4), 6327.704887748382, 1e-9);
    }
}

#[test]
fn a_book_is_the_sum_of_its_policies_run_alone() {
    let book = json!([
        { "fund": 300, "term": 3 },
        { "fund": 700, "term": 25, "retirement_age": 60, "guaranteed_price": 12, "lapse_rate": 0.03 },
        { "fund": 50, "certain_years": 15, "mortality_multiplier": 1.4, "take_up": 0.6 },
    ]);
    let settings = [
        json!({ "payments": "monthly-in-advance", "escalation": 0.02, "expense_charge": 0.02, "take_up": 0.8 }),
        json!({ "mortality_volatility": 0.2, "equity": { "kind": "terminal", "correlation": 0.5 }, "lapse_rate": 0.01 }),
        json!({ "guaranteed_rate": 0.07, "curve": { "rate": 0.06 } }),
        json!({ "life_table": { "sample": "iam2012-male" }, "retirement_year": 2040 }),
    ];
    for shared in settings {
        let alone = |row: &Value| {
            let mut inputs = with(shared.clone(), row.clone());
            if row["guaranteed_price"].is_number() {
                inputs["guaranteed_rate"] = Value::Null;
            }
            if shared["retirement_year"].is_number() {
                inputs["retirement_year"] = json!(2030 + row["term"].as_u64().unwrap_or(10));
            }
            figures("gao", inputs)
        };
        let singles: Vec<Report> = book.as_array().unwrap().iter().map(alone).collect();
        let report = valued(&book, shared.clone());
        for figure in ["value", "intrinsic_value", "time_value"] {
            close(report.get(figure), singles.iter().map(|single| single.get(figure)).sum(), 1e-11);
        }
        let error = |report: &Report| report.figures["value"].quantity.accuracy.error();
        close(error(&report), singles.iter().map(error).sum(), 1e-4);
    }
}

#[test]
fn a_hundred_thousand_policies_share_their_contracts() {
    let policy = |term: u32, fund: u32| json!({ "fund": fund, "term": term });
    let many: Value = (0..100_000).map(|row| policy(row % 40, 100)).collect();
    let merged: Value = (0..40).map(|term| policy(term, 250_000)).collect();
    // One by one, these would be a hundred times the limit on work.
    let value = |book| figures("gao", json!({ "book": book, "mortality_volatility": 0.1 })).get("value");
    close(value(many), value(merged), 1e-11);
}

#[test]
fn many_guarantees_are_banded_and_too_many_are_refused() {
    let book: Value =
        (0..200).map(|row| json!({ "fund": 1, "guaranteed_price": 8.0 + f64::from(row) / 100.0 })).collect();
    assert_eq!(valued(&book, json!({})).cell("book_by_guarantee", "9 to under 10", 1).number(), Some(100.0));
    let error =
        refusal("gao", json!({ "book": book, "payments": "monthly-in-arrear", "mortality_volatility": 0.1 }));
    assert!(error.to_string().starts_with("book: The policies have 200 different"), "{error}");
}

#[test]
fn stresses_that_would_take_too_long_are_left_out_with_a_note() {
    let book: Value =
        (0..70).map(|row| json!({ "fund": 1, "guaranteed_price": 8.0 + f64::from(row) / 100.0 })).collect();
    let report = valued(&book, json!({ "mortality_volatility": 0.1 }));
    assert!(report.table("stresses").is_none());
    assert!(report.notes.iter().any(|note| note.text.contains("the stresses are left out")));
}

#[test]
fn a_fault_names_its_cell() {
    let cases = [
        (json!({ "age": 70 }), "age: Must be from 15 to 65"),
        (json!({ "age": 50, "term": 10, "retirement_age": 65 }), "term: With the age it makes 60"),
        (json!({ "age": 30, "term": 10 }), "term: With the age it makes 40"),
        (json!({ "guaranteed_price": 9, "pension_per_thousand": 111 }), "pension_per_thousand: Give this or"),
        (json!({ "age": 16 }), "age: Too far: the life table runs from age 20"),
        (json!({ "fund": -1 }), "fund: Must be a number from 0"),
    ];
    for (cells, message) in cases {
        let error = refusal("gao", json!({ "book": [{ "fund": 1 }, with(json!({ "fund": 1 }), cells)] }));
        assert!(error.to_string().starts_with(&format!("book.1.{message}")), "{error}");
    }
    assert_eq!(
        refusal("gao", json!({ "book": [{ "fund": 1 }], "paths": 1000 })).path.as_deref(),
        Some("paths")
    );
    assert_eq!(
        figures("gao", json!({ "book": [{ "fund": 0 }] })).reason("value_share"),
        "the funds are zero"
    );
}
