//! The source prints no parameters. These values were recomputed on the Danish data with NumPy and SciPy,
//! the simulated ones from a million paths.

use actuarium::Report;
use serde_json::{Value, json};

use crate::mortality_data::{at, rows};
use crate::support::*;

const MODEL: &str = "mortality-fan-chart";
const BOUNDS: [&str; 3] = ["death_probability", "death_probability_low", "death_probability_high"];

fn with_few_paths(inputs: Value) -> Report {
    run(
        MODEL,
        with(json!({ "paths": 100 }), inputs),
        &["parameters", "death_probabilities", "certain_fan", "uncertain_fan"],
    )
}

fn logit(probability: f64) -> f64 {
    libm::log(probability / (1.0 - probability))
}

#[test]
fn the_random_walk_of_danish_males() {
    let expected =
        [-11.05583, 0.1050924, -0.06676217, 0.000585545, 0.01191675, 2.182760e-6, -1.587409e-4, 20.0];
    let found = column(with_few_paths(json!({})).table("parameters").unwrap(), 1);
    found.iter().zip(expected).for_each(|(found, expected)| close(*found, expected, 1e-6));
}

#[test]
fn the_exact_bands_and_the_central_path() {
    let expected = [
        (85, [0.0772882, 0.0642011, 0.0927785, 0.0574668, 0.1031978], 0.4937298),
        (100, [0.3011017, 0.2170408, 0.4010436, 0.1594964, 0.4944668], 0.0350738),
    ];
    for (age, bands, survival) in expected {
        for (is_uncertain, fan, low) in [(false, "certain_fan", 1), (true, "uncertain_fan", 3)] {
            let report = with_few_paths(json!({ "target_age": age, "parameter_uncertainty": is_uncertain }));
            for (figure, place) in BOUNDS.into_iter().zip([0, low, low + 1]) {
                near(report.get(figure), bands[place], 5e-8);
                near(at(&report, "death_probabilities", age, place + 1), bands[place], 5e-8);
            }
            near(report.get("central_survival"), survival, 5e-8);
            assert_eq!(report.charts[0].name, fan);
            let (_, from, to) = report.charts[0].series()[9].band[age as usize - 65];
            near(from, bands[low], 5e-8);
            near(to, bands[low + 1], 5e-8);
            near(logit(from) + logit(to), 2.0 * logit(bands[0]), 2e-6);
        }
    }
    let report = with_few_paths(json!({}));
    close(report.get("cohort_life_expectancy"), 19.326868314705543, 1e-10);
    close(report.get("annuity_value"), 13.486495067209935, 1e-10);
}

#[test]
fn simulated_survival_and_lifetimes() {
    let expected = [
        (false, [0.30114, 0.034945, 0.30125, 0.037821], [21.052, 14.2855]),
        (true, [0.30112, 0.034879, 0.30123, 0.043695], [22.993, 15.0326]),
    ];
    for (is_uncertain, chances, [expectancy, annuity]) in expected {
        let report = run(MODEL, json!({ "parameter_uncertainty": is_uncertain }), &["survival"]);
        let names = ["survival_to_90", "survival_to_100", "mean_survival_to_90", "mean_survival_to_100"];
        names.into_iter().zip(chances).for_each(|(name, chance)| report.covers(name, chance, 1e-4));
        report.covers("prudent_life_expectancy", expectancy, 0.02);
        report.covers("prudent_annuity_value", annuity, 0.008);

        let table = report.table("survival").unwrap();
        let spans: Vec<(f64, f64)> = column(table, 0).into_iter().zip(column(table, 1)).collect();
        let medians =
            [((65.0, 70.0), 0.920), ((65.0, 80.0), 0.670), ((85.0, 100.0), 0.0708), ((100.0, 105.0), 0.1108)];
        for (span, median) in medians {
            let row = spans.iter().position(|found| *found == span).unwrap();
            // The last digit, and three standard errors of the widest.
            [2, 3].into_iter().for_each(|variant| near(column(table, variant)[row], median, 0.003));
        }
    }
}

#[test]
fn the_likelihood_fit() {
    let report = with_few_paths(json!({ "method": "poisson" }));
    let found = column(report.table("parameters").unwrap(), 1);
    close(found[0], -11.142015556928135, 1e-8);
    close(found[1], 0.10616185844937238, 1e-8);
    report.covers("deviance", 817.0387890631254, 0.0);
}

#[test]
fn typed_parameters_give_the_fitted_fan_and_no_variance_collapses_it() {
    let typed = with_few_paths(json!({ "parameters": {} }));
    for (figure, expected) in BOUNDS.into_iter().zip([0.0772882, 0.0574668, 0.1031978]) {
        close(typed.get(figure), expected, 2e-5);
    }
    let certain = json!({ "level_variance": 0, "slope_variance": 0, "covariance": 0 });
    let report = with_few_paths(json!({ "parameters": certain, "target_age": 90, "paths": 1000 }));
    assert!(BOUNDS.iter().all(|figure| report.get(figure) == report.get(BOUNDS[0])));
    close(report.get("survival_to_90"), report.get("central_survival"), 1e-12);
    close(report.get("prudent_annuity_value"), report.get("annuity_value"), 1e-12);
}

/// The same deaths at ages ten years higher are the same model with the age centred elsewhere.
#[test]
fn the_origin_of_age_changes_no_probability() {
    let [first, shifted] = [0, 10].map(|shift| {
        let data = rows(2001..=2008, 60 + shift..=75 + shift, |year, age| {
            let (time, age) = (year - 2000, age - shift);
            (f64::from(20 * age - 1000 - 5 * time + time * age % 11), 2e4)
        });
        with_few_paths(
            json!({ "mortality": { "values": data }, "cohort_age": 65 + shift, "target_age": 80 + shift }),
        )
    });
    BOUNDS.into_iter().for_each(|figure| close(shifted.get(figure), first.get(figure), 1e-9));
    assert!(first.get(BOUNDS[1]) < 0.99 * first.get(BOUNDS[0]));
}

#[test]
fn contradictions_name_their_input() {
    let cases = [
        (json!({ "cohort_age": 90 }), "target_age"),
        (json!({ "parameters": { "covariance": -1.7e-4 } }), "parameters.covariance"),
        (json!({ "first_year": 2005, "last_year": 2008 }), "first_year"),
        (json!({ "first_year": 2009 }), "first_year"),
        (json!({ "last_year": 1977 }), "last_year"),
        (json!({ "first_year": 2008, "excluded_years": [2010] }), "excluded_years"),
        (json!({ "first_age": 0 }), "method"),
        (json!({ "first_age": 20, "last_age": 50 }), "last_age"),
    ];
    for (inputs, path) in cases {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
    let old = with_few_paths(json!({ "cohort_age": 95, "target_age": 100 }));
    assert!(old.reason("survival_to_90").contains("reached 90 already"));
}
