//! The source prints no parameters. These values were recomputed on the Danish data with NumPy and SciPy,
//! and the Poisson deviances agree with R's gnm.

use actuarium::Report;
use serde_json::{Value, json};

use crate::mortality_data::{at, rows};
use crate::support::*;

const MODEL: &str = "lee-carter";
const METHODS: [&str; 3] = ["svd", "deaths-matched", "poisson"];

fn computed(inputs: Value) -> Report {
    let parts = ["age_parameters", "index_by_year", "death_probabilities", "entropy_by_year"];
    run(MODEL, with(json!({ "paths": null }), inputs), &parts)
}

#[test]
fn three_methods_on_danish_males() {
    let expected = [
        [-3.776319, 0.03715560, 5.704900, -12.48756, -0.4787490, 0.8215704, 1779.978, 0.01009146],
        [-3.774919, 0.03715560, 5.742963, -13.25270, -0.4998858, 0.9491275, 1753.121, 0.009669271],
        [-3.773791, 0.03688748, 5.692020, -12.94852, -0.4905405, 0.8363323, 1734.840, 0.009918779],
    ];
    let compared = run(MODEL, json!({ "paths": null }), &["methods"]);
    for (row, (method, expected)) in METHODS.into_iter().zip(expected).enumerate() {
        let report = computed(json!({ "method": method }));
        let parameters = [
            ("age_parameters", 65, 1),
            ("age_parameters", 65, 2),
            ("index_by_year", 1974, 1),
            ("index_by_year", 2012, 1),
        ];
        let parameters = parameters.map(|(table, row, column)| at(&report, table, row, column));
        let results = ["drift", "volatility", "deviance", "projected_rate"].map(|name| report.get(name));
        parameters
            .into_iter()
            .chain(results)
            .zip(expected)
            .for_each(|(found, expected)| close(found, expected, 5e-7));
        close(report.get("variance_share"), 0.9261512, 1e-7);
        for place in 1..=4 {
            close(column(compared.table("methods").unwrap(), place)[row], expected[3 + place], 5e-7);
        }
    }
}

#[test]
fn the_index_falls_faster_after_1995() {
    let report = computed(json!({ "method": "poisson" }));
    let index = |year| at(&report, "index_by_year", year, 1);
    near((index(1974) - index(1995)) / 21.0, 0.125, 5e-4);
    near((index(1995) - index(2012)) / 17.0, 0.942, 5e-4);
}

#[test]
fn the_interval_and_the_likelihood() {
    let report = computed(json!({}));
    close(report.get("projected_rate_low"), 0.007568697, 2e-7);
    close(report.get("projected_rate_high"), 0.01299856, 5e-7);
    near(report.get("deviance"), 1734.8397, 5e-5);
    near(report.get("log_likelihood"), -6515.9742, 5e-5);
    assert_eq!(report.get("degrees_of_freedom"), f64::from(35 * 39 - (35 + 35 + 39 - 2)));
    report.covers("drift", -0.4905404905881645, 0.0);
    let rate: f64 = 0.009918779;
    let reed_merrell = 1.0 - libm::exp(-rate - 0.008 * rate * rate);
    close(report.get("death_probability"), reed_merrell, 1e-7);
    close(at(&report, "death_probabilities", 65, 20), reed_merrell, 1e-7);
    assert!(report.warnings().contains("depends heavily on the years"));
}

#[test]
fn error_in_the_drift_and_a_start_from_observed_rates() {
    let report = computed(json!({ "drift_uncertainty": true }));
    near(report.get("projected_rate_low"), 0.00710185, 5e-9);
    near(report.get("projected_rate_high"), 0.01385303, 5e-9);
    computed(json!({ "start_from_observed": true })).covers("projected_rate", 0.01010261388773448, 0.0);
}

#[test]
fn life_expectancies_and_the_annuity() {
    let report = computed(json!({}));
    report.covers("starting_life_expectancy", 17.34727943420653, 0.0);
    report.covers("life_expectancy", 19.099279743895433, 0.0);
    report.covers("cohort_life_expectancy", 18.363367185622582, 0.0);
    report.covers("annuity_value", 13.031550717859925, 0.0);
}

#[test]
fn simulated_lifetimes_agree_with_a_million_other_paths() {
    for (is_uncertain, expectancy, annuity) in [(false, 19.437, 13.6317), (true, 19.665, 13.7491)] {
        let report = figures(MODEL, json!({ "drift_uncertainty": is_uncertain }));
        report.covers("prudent_life_expectancy", expectancy, 0.005);
        report.covers("prudent_annuity_value", annuity, 0.003);
    }
}

/// Every b is positive, so a period life expectancy falls with k and has exact quantiles.
#[test]
fn the_simulated_fan_meets_the_exact_one() {
    let report = run(MODEL, json!({}), &["life_expectancy_fan"]);
    let bands = report.chart("life_expectancy_fan").unwrap().series();
    let &(year, low, high) =
        bands.iter().find(|band| band.label == "5% to 95%").unwrap().band.last().unwrap();
    assert_eq!(year, 2032.0);
    // Three standard errors of these quantiles.
    near(low, 18.019448, 0.04);
    near(high, 20.114365, 0.04);
}

#[test]
fn cells_with_no_deaths_stop_only_the_least_squares() {
    let all_ages = json!({ "first_age": 0, "last_age": 98 });
    let report = computed(all_ages.clone());
    near(report.get("deviance"), 5017.0237, 5e-5);
    near(report.get("drift"), -1.931608, 5e-7);
    assert!(report.reason("variance_share").contains("age 6 in 2008, age 10 in 2010"));
    for method in &METHODS[..2] {
        let error = refusal(MODEL, with(all_ages.clone(), json!({ "method": method })));
        assert_eq!(error.path.as_deref(), Some("method"));
        assert!(error.message.contains("age 6 in 2008, age 10 in 2010"));
    }
    let error = refusal(MODEL, with(all_ages, json!({ "last_year": 2010, "start_from_observed": true })));
    assert!(
        error.to_string().starts_with("start_from_observed") && error.message.contains("(age 10 in 2010)")
    );
}

#[test]
fn a_small_table_with_an_empty_cell() {
    let deaths = [[3.0, 2.0, 0.0, 1.0], [12.0, 10.0, 9.0, 7.0], [40.0, 37.0, 31.0, 28.0]];
    let data = rows(2000..=2003, 0..=2, |year, age| (deaths[age as usize][year as usize - 2000], 1000.0));
    let report = figures(MODEL, json!({ "mortality": { "values": data } }));
    near(report.get("deviance"), 1.83257, 5e-6);
    assert!(report.reason("life_expectancy").contains("must reach age 60") && report.offers.is_empty());
    assert!(report.warnings().contains("so age 2 is shown"));
}

#[test]
fn every_method_recovers_exact_parameters_and_the_bounds_swap_where_b_is_negative() {
    let (levels, sensitivities) = ([-4.5, -4.0, -3.7, -3.0], [0.5, 0.4, -0.1, 0.2]);
    let index = [1.0, 0.7, -0.1, -0.4, -1.2];
    let data = rows(2001..=2005, 64..=67, |year, age| {
        let (age, year) = (age as usize - 64, year as usize - 2001);
        (1e4 * libm::exp(levels[age] + sensitivities[age] * index[year]), 1e4)
    });
    for method in METHODS {
        let report =
            computed(json!({ "mortality": { "values": data }, "method": method, "age": 66, "horizon": 4 }));
        let found = [("age_parameters", 1), ("age_parameters", 2), ("index_by_year", 1)];
        for ((table, place), expected) in found.into_iter().zip([&levels[..], &sensitivities, &index]) {
            let found = column(report.table(table).unwrap(), place);
            found.iter().zip(expected).for_each(|(found, expected)| near(*found, *expected, 1e-9));
        }
        // The changes of k are −0.55 ± 0.25.
        let margin = 1.959964 * 0.1 * 0.25 * (4.0_f64 / 3.0).sqrt() * 2.0;
        close(report.get("projected_rate_low"), libm::exp(-3.7 + 0.34 - margin), 1e-7);
        close(report.get("projected_rate_high"), libm::exp(-3.7 + 0.34 + margin), 1e-7);
        assert!(report.warnings().contains("At 1 of the 4 fitted ages the trend is upward"));
    }
}

#[test]
fn of_two_roots_the_rising_one_matches_the_deaths() {
    let females = json!({ "mortality": { "sample": "denmark-female" }, "first_age": 57, "last_age": 90, "last_year": 1993 });
    let reports = METHODS.map(|method| computed(with(females.clone(), json!({ "method": method }))));
    reports[1].covers("drift", -0.07841679460931437, 0.0);
    assert!(reports[1].warnings().contains("two values of k"));
    assert!(reports[..2].iter().all(|other| other.get("deviance") > reports[2].get("deviance")));
}

#[test]
fn data_with_no_single_trend_are_refused() {
    let message = |rate: &dyn Fn(f64, u32) -> f64| {
        let data = rows(2001..=2005, 64..=66, |year, age| (1e4 * rate(f64::from(year - 2000), age), 1e4));
        refusal(MODEL, json!({ "mortality": { "values": data }, "method": "svd" })).message
    };
    assert!(message(&|_, _| 0.01).contains("no trend"));
    assert!(message(&|time, age| 0.01 * libm::exp(0.1 * time * (f64::from(age) - 65.0))).contains("cancel"));
}

#[test]
fn years_left_out_and_years_after_the_fit() {
    let report = computed(json!({ "excluded_years": [1995, 1996] }));
    report.covers("drift", -0.49048605732030176, 0.0);
    report.covers("volatility", 0.8081647385878826, 0.0);
    assert!(!report.figures.contains_key("later_deaths_ratio"));
    computed(json!({ "last_year": 1993 })).covers("later_deaths_ratio", 0.8305738305388491, 0.0);
}

#[test]
fn entropy_and_divergence() {
    let report = computed(json!({ "reference_population": { "sample": "denmark-female" } }));
    near(report.get("entropy"), 0.400874, 5e-7);
    near(report.chart("entropy_by_year").unwrap().series()[0].points[0].1.unwrap(), 0.507369, 5e-7);
    close(report.get("divergence"), 0.05558278643107472, 1e-10);
}
