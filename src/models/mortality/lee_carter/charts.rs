use super::study::{Study, factors};
use crate::models::mortality::diagnostics::{age_axis, year_axis};
use crate::models::mortality::fans::{FactorChart, bands, edges};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::percent;
use crate::report::{Axis, Chart, Series, Style};

/// Rates are drawn for at most so many ages, among them the one that was asked for.
const MOST_AGES: usize = 4;

fn rate_axis() -> Axis {
    Axis::new("Central death rate m", Fraction).log()
}

/// The inner bands, and the one that was asked for.
fn coverages(study: &Study) -> Vec<f64> {
    let level = study.inputs.level;
    [0.5, 0.8].into_iter().filter(|inner| *inner < level - 0.01).chain([level]).collect()
}

fn median<'a>(study: &'a Study, age: u32) -> impl Iterator<Item = (f64, Option<f64>)> + 'a {
    let point = move |year| (f64::from(year), Some(study.projected_rate(age, year, 0.0)));
    study.future().into_iter().skip(1).map(point)
}

fn observed<'a>(study: &'a Study, age: u32, last_year: u32) -> impl Iterator<Item = (f64, Option<f64>)> + 'a {
    let years = study.experience.years[0]..=last_year.min(*study.data.years.end());
    years.map(move |year| (f64::from(year), study.data.rate(year, age)))
}

/// Years after the fit are drawn too, so that a shorter fit is a backtest.
pub fn projection(study: &Study) -> Chart {
    let (experience, age, last_year) = (&study.experience, study.outlook.age, study.outlook.last_year());
    let fitted = |year| {
        experience.place_of(year).map(|place| study.fit.rate((age - experience.ages[0]) as usize, place))
    };
    let past = experience.span().map(|year| (f64::from(year), fitted(year)));
    let mut series = vec![Series::new("Fitted, then the median", past.chain(median(study, age)))];
    let quantile = |year, score| study.projected_rate(age, year, score);
    series.extend(bands(study.walk(), &coverages(study), &study.future(), &quantile));
    series.push(Series::new("Observed", observed(study, age, last_year)).styled(Style::Points));
    Chart::of_series(format!("The death rate at {age}"), year_axis(), rate_axis(), series)
}

pub fn index(study: &Study) -> Chart {
    let Study { experience, outlook, fit, .. } = study;
    let (past, coverages) = (&factors(fit), &coverages(study));
    let chart = FactorChart { experience, past, walk: study.walk(), horizon: outlook.horizon, coverages };
    chart.draw(0, "The index of mortality", "Index k")
}

pub fn rates_by_year(study: &Study) -> Chart {
    let (fitted, last_fitted_year) = (&study.experience.ages, study.experience.last_year());
    let step = fitted.len().div_ceil(5 * MOST_AGES) * 5;
    let on_step = |age: &u32| (age.abs_diff(study.outlook.age) as usize).is_multiple_of(step);
    let line = |age: u32| {
        let quantile = |year, score| study.projected_rate(age, year, score);
        Series::new(format!("Age {age}"), observed(study, age, last_fitted_year).chain(median(study, age)))
            .with_band(edges(study.walk(), study.inputs.level, &study.future(), &quantile))
    };
    let title = format!("Observed rates, then their medians and {} intervals", percent(study.inputs.level));
    let mut ages: Vec<u32> = fitted.iter().copied().filter(on_step).collect();
    // A log axis reaches only a little below the first series, so the lowest comes first.
    let last_rate = |age: &u32| study.projected_rate(*age, last_fitted_year, 0.0);
    ages.sort_by(|a, b| last_rate(a).total_cmp(&last_rate(b)));
    Chart::of_series(title, year_axis(), rate_axis(), ages.into_iter().map(line))
}

fn by_age(study: &Study, label: String, value: &dyn Fn(usize, u32) -> f64) -> Series {
    Series::new(
        label,
        study.experience.ages.iter().enumerate().map(|(row, &age)| (f64::from(age), value(row, age))),
    )
}

pub fn rates_by_age(study: &Study) -> Chart {
    let (experience, year) = (&study.experience, study.outlook.last_year());
    let quantile = |age, score| study.projected_rate(age, year, score);
    let projected = by_age(study, format!("Projected for {year}"), &|_, age| quantile(age, 0.0))
        .with_band(edges(study.walk(), study.inputs.level, &experience.ages, &quantile));
    let observed = |place: usize| {
        by_age(study, format!("Observed in {}", experience.years[place]), &|row, _| {
            experience.rate(row, place)
        })
        .styled(Style::Points)
    };
    let series = [projected, observed(experience.years.len() - 1), observed(0)];
    Chart::of_series("Death rates by age", age_axis(), rate_axis(), series)
}

pub fn levels(study: &Study) -> Chart {
    let series = by_age(study, "Level a".into(), &|row, _| study.fit.levels[row]);
    Chart::of_series("The average log rate at each age", age_axis(), Axis::new("Level a", Number), [series])
}

pub fn sensitivities(study: &Study) -> Chart {
    let series = by_age(study, "Sensitivity b".into(), &|row, _| study.fit.sensitivities[row]);
    Chart::of_series(
        "How strongly each age follows the index",
        age_axis(),
        Axis::new("Sensitivity b", Number),
        [series],
    )
}
