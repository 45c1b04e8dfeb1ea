use super::COVERAGE;
use super::study::{Fit, Study, cohort_quantile, variant_name};
use crate::models::mortality::diagnostics::{age_axis, year_axis};
use crate::models::mortality::fans::{FactorChart, bands, edges};
use crate::report::Unit::Probability;
use crate::report::format::percent;
use crate::report::{Axis, Chart, Series};

const COVERAGES: [f64; 9] = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, COVERAGE];

fn probability_axis() -> Axis {
    Axis::new("Probability of death q", Probability)
}

/// Marks where the ages that were fitted begin and end, if the chart crosses them.
fn with_fitted_ages(mut chart: Chart, study: &Study, (first, last): (u32, u32)) -> Chart {
    let Some(Fit { experience, .. }) = &study.fit else { return chart };
    for (label, age) in
        [("Extrapolated below", experience.ages[0]), ("Extrapolated above", experience.last_age())]
    {
        if first < age && age < last {
            chart = chart.rule(&format!("{label} {age}"), f64::from(age));
        }
    }
    chart
}

pub fn fan(study: &Study, is_uncertain: bool, target_age: u32) -> Chart {
    let (outlook, forecast) = (&study.outlook, study.variant(is_uncertain));
    let last_age = outlook.age + outlook.horizon - 1;
    let ages: Vec<u32> = (outlook.age..=last_age).collect();
    let quantile = |age, score| cohort_quantile(&forecast, outlook.age, age, score);
    let mut series =
        vec![Series::new("Median", ages.iter().map(|&age| (f64::from(age), quantile(age, 0.0))))];
    series.extend(bands(&forecast.walk, &COVERAGES, &ages, &quantile));
    let title = format!("Mortality of people {}, with {}", outlook.cohort_name(), variant_name(is_uncertain));
    let target = (target_age <= last_age).then(|| quantile(target_age, 0.0));
    let chart = Chart::of_series(title, age_axis(), probability_axis(), series);
    with_fitted_ages(
        chart.mark(&format!("Age {target_age}"), f64::from(target_age), target),
        study,
        (outlook.age, last_age),
    )
}

pub fn cohorts(study: &Study) -> Chart {
    let (outlook, forecast) = (&study.outlook, &study.outlook.forecast);
    let years: Vec<u32> = (forecast.first_year()..=outlook.last_year()).collect();
    let line = |age: u32| {
        let quantile = |year: u32, score| cohort_quantile(forecast, age, age + year - years[0], score);
        let median = years.iter().map(|&year| (f64::from(year), quantile(year, 0.0)));
        Series::new(format!("Aged {age} in {}", years[0]), median).with_band(edges(
            &forecast.walk,
            COVERAGE,
            &years,
            &quantile,
        ))
    };
    // The cohort's neighbours are older, unless there is room for younger ones from 60.
    let youngest = outlook.age - 10 * (outlook.age.saturating_sub(60) / 10).min(2);
    let title = format!("Three cohorts and their {} bounds", percent(COVERAGE));
    Chart::of_series(title, year_axis(), probability_axis(), [0, 10, 20].map(|older| line(youngest + older)))
}

pub fn factor(study: &Study, fit: &Fit, factor: usize) -> Chart {
    // A longer fan would dwarf the past.
    let horizon = study.outlook.horizon.min(fit.factors.len() as u32);
    let (experience, walk) = (&fit.experience, &study.outlook.forecast.walk);
    let chart = FactorChart { experience, past: &fit.factors, walk, horizon, coverages: &[0.5, COVERAGE] };
    let (title, symbol) =
        [("The level of logit q, at age zero", "Level A₁"), ("The slope of logit q with age", "Slope A₂")]
            [factor];
    chart.draw(factor, title, symbol)
}
