//! Values from Taylor (1994), and from NumPy and statsmodels where it prints none.

use actuarium::report::Table;
use serde_json::{Value, json};

use crate::support::{Reading, all_near, close, column, figures, near, refusal, run, whole_report};

const MODEL: &str = "mortgage-insurance";

fn numbers(table: &Table, column: usize) -> Vec<f64> {
    table.rows.iter().filter_map(|row| row[column].number()).collect()
}

#[test]
fn the_synthetic_book_has_its_claims_and_cost() {
    let report = figures(MODEL, json!({}));
    close(report.get("claims"), 205.87, 1e-3);
    close(report.get("cost"), 5_039_257.0, 1e-3);
    close(report.get("stressed_claims"), 1208.5, 1e-3);
    assert_eq!(report.warnings(), "");
}

#[test]
fn the_two_older_methods_give_the_printed_tables() {
    let report = run(MODEL, json!({}), &["separation", "factors"]);
    let separation = report.table("separation").unwrap();
    all_near(&numbers(separation, 1), &[366.0, 167.0, 195.0, 350.0, 196.0, 48.0, 29.0], 0.5);
    all_near(&numbers(separation, 3), &[0.0, 0.06, 0.2, 0.22, 0.14, 0.11, 0.03, 0.03, 0.02, 0.0, 0.2], 0.005);
    let factors = |year, last| {
        (2..=last).map(|place| report.cell("factors", year, place).number().unwrap()).collect::<Vec<_>>()
    };
    all_near(&factors("1984", 6), &[2.86, 2.5, 1.38, 1.04, 1.0], 0.005);
    all_near(&factors("1985", 5), &[7.12, 1.44, 1.07, 1.03], 0.005);
}

#[test]
fn the_refitted_curve_is_statsmodels() {
    let report = run(MODEL, json!({}), &["coefficients"]);
    all_near(&column(&report.tables[0], 1), &[-7.3132, -0.9822, 4.3746, -3.4904, -5.392], 5e-5);
    all_near(&column(&report.tables[0], 2), &[0.30744, 0.28552, 0.86443, 0.64771, 0.6983], 5e-5);
    near(report.get("deviance"), 201.15, 0.005);
    assert_eq!(report.get("freedom"), 51.0);
    near(figures(MODEL, json!({ "unlogged": true, "trend": true })).get("deviance"), 167.7802, 5e-4);
}

/// One scale stands for the mix of loan to value and area, which the paper does not print.
#[test]
fn the_loans_of_1985_have_the_papers_fitted_claims() {
    let mut scenario = actuarium::presets(MODEL).unwrap().swap_remove(2).scenario;
    scenario.inputs["book"][0]["loan_to_value"] = json!(libm::pow(0.326, 1.0 / 8.413));
    let claims = column(whole_report(&scenario).table("projection").unwrap(), 1);
    all_near(&claims[..6], &[0.3, 16.2, 86.6, 56.7, 7.6, 3.8], 0.15);
}

#[test]
fn affordability_follows_from_the_residual_income() {
    let incomes =
        [9.569, 9.089, 10.473, 10.397, 8.572, 10.846, 13.21, 10.735, 8.246, 8.066, 8.841, 6.362, 8.781];
    let rows: Value = (1978..)
        .zip(incomes)
        .map(|(year, income)| json!({ "year": year, "residual_income": income }))
        .collect();
    let report = run(MODEL, json!({ "indices": { "values": rows } }), &["indices"]);
    let index: Vec<f64> =
        report.charts[0].series()[0].points.iter().filter_map(|(_, value)| *value).collect();
    all_near(&index, &[100.0, 104.8, 111.9, 101.7, 104.1, 128.9, 128.3, 101.7, 87.4, 90.6, 81.5, 81.2], 0.05);
    assert!(report.reason("deviance").contains("indices do not cover"));
}

#[test]
fn a_history_made_by_the_curve_gives_the_curve_back() {
    let prices = [100.0, 103.0, 115.0, 117.0, 135.0, 138.0, 160.0_f64];
    let incomes = [100.0, 92.0, 104.0, 99.0, 90.0, 97.0, 101.0];
    let mut rows = Vec::new();
    for (advance, age) in (0..4).flat_map(|advance| (0..7 - advance).map(move |age| (advance, age))) {
        let growth = if age == 0 {
            1.0
        } else {
            prices[advance + age] / (prices[advance] * prices[advance + 1]).sqrt()
        };
        let income = if age == 0 { 1.0 } else { incomes[advance + age - 1] / incomes[advance] };
        for (ratio, area, factor) in [(0.8, 1, 1.0), (0.9, 1, 1.0), (0.9, 3, 2.404), (0.9, 4, 0.0)] {
            let years = age as f64;
            let by_age = 0.002624 * libm::pow(years + 0.5, 4.505) * libm::exp(-0.8536 * years);
            let rate = by_age
                * libm::pow(ratio, 8.413)
                * libm::pow(income, -2.158)
                * libm::pow(growth, -5.658)
                * factor;
            rows.push(json!({ "advance_year": 2000 + advance, "development_year": age, "loans": 1e9,
                              "claims": (1e9 * rate).round(), "loan_to_value": ratio, "area": area }));
        }
    }
    let indices: Value = (0..7)
        .map(|year| json!({ "year": 2000 + year, "prices": prices[year], "affordability": incomes[year] }))
        .collect();
    let inputs = json!({ "history": { "values": rows }, "indices": { "values": indices }, "use_fit": true });
    close(figures(MODEL, inputs.clone()).get("cost"), figures(MODEL, json!({})).get("cost"), 1e-5);
    let book = json!([{ "advance_year": 2025, "loans": 1, "mean_loan": 1, "loan_to_value": 0.9, "area": 2 }]);
    assert_eq!(
        refusal(MODEL, crate::support::with(inputs, json!({ "book": book }))).path.unwrap(),
        "book.0.area"
    );
}

#[test]
fn claims_stop_at_the_number_of_loans() {
    let report = figures(MODEL, json!({ "price_growth": -0.2 }));
    close(report.get("claims"), 10_000.0, 1e-12);
    assert!(report.warnings().contains("more claims than there are loans"));
}

/// By statsmodels' covariance, scaled by the deviance, and the cost's exact gradient.
#[test]
fn a_fitted_cost_has_its_standard_error() {
    close(figures(MODEL, json!({ "use_fit": true })).get("stressed_cost_error"), 3_717_827.0, 1e-4);
}
