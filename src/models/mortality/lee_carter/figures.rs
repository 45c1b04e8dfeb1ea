use super::inputs::Method;
use super::study::Study;
use crate::life::projection::lee_carter::variance_share;
use crate::models::mortality::fans::scores;
use crate::models::mortality::outlook::{check_reach, warn_of_short_reach};
use crate::report::ReportBuilder;
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::format::{brief, percent};

/// Halves of the period whose drifts lie this many standard errors apart do not share a trend.
const BREAK_SCORE: f64 = 2.0;

pub fn add(report: &mut ReportBuilder, study: &Study) {
    let (outlook, experience) = (&study.outlook, &study.experience);
    let (age, year, found) = (outlook.age, outlook.last_year(), |value| outlook.forecast.estimate(value));
    let rate = |score| study.projected_rate(age, year, score);
    let [low, high] = scores(study.walk(), study.inputs.level).map(rate);
    let (level, reach) = (percent(study.inputs.level), check_reach(experience.last_age()));
    report.summary(format!(
        "If the trend continues, the modelled death rate at {age} goes from {} in {} to {} in {year}, with a \
         {level} interval of {} to {}.",
        percent(study.projected_rate(age, experience.last_year(), 0.0)),
        experience.last_year(),
        percent(rate(0.0)),
        percent(low),
        percent(high),
    ));

    report.headline(
        "projected_rate",
        format!("Death rate at {age} in {year}"),
        Fraction.of(found(rate(0.0))),
    );
    let expectancy = reach.clone().map(|()| found(outlook.period_lifetime(outlook.horizon).expectancy));
    report.headline(
        "life_expectancy",
        format!("Period life expectancy at {age} in {year}"),
        Years.of(expectancy),
    );
    add_fit(report, study);
    report.figure(
        "projected_rate_low",
        format!("Low end of the rate's {level} interval"),
        Fraction.of(found(low)),
    );
    report.figure(
        "projected_rate_high",
        format!("High end of the rate's {level} interval"),
        Fraction.of(found(high)),
    );
    let probability = found(outlook.forecast.probability_quantile(age, outlook.horizon, 0.0));
    report.figure(
        "death_probability",
        format!("Probability of death q at {age} in {year}"),
        Probability.of(probability),
    );
    outlook.add_figures(report, &reach);
    if let Some(ratio) = study.later_deaths_ratio() {
        let label = format!("Deaths after {}, as a share of those projected", experience.last_year());
        report.figure("later_deaths_ratio", label, Fraction.of(found(ratio)));
    }
}

fn add_fit(report: &mut ReportBuilder, study: &Study) {
    let (experience, walk) = (&study.experience, study.walk());
    let (found, fitted) =
        (|value| Number.of(study.outlook.forecast.estimate(value)), |age, year| study.fit.rate(age, year));
    report.headline("drift", "Yearly drift of k", found(walk.drift[0]));
    report.headline("variance_share", "Variance explained by k", Fraction.of(variance_share(experience)));
    report.headline("deviance", "Poisson deviance", found(experience.deviance(&fitted)));
    let freedom = (experience.ages.len() - 1) * (experience.years.len() - 2);
    report.figure("degrees_of_freedom", "Degrees of freedom of the deviance", Number.of(freedom as f64));
    report.figure("log_likelihood", "Poisson log-likelihood", found(experience.log_likelihood(&fitted)));
    report.figure(
        "volatility",
        "Standard deviation s of the yearly shock to k",
        found(walk.covariance[0][0].sqrt()),
    );
}

pub fn add_warnings(report: &mut ReportBuilder, study: &Study) {
    let (inputs, experience, sensitivities) = (study.inputs, &study.experience, &study.fit.sensitivities);
    if study.outlook.age != inputs.age {
        report.warn(format!(
            "Age {} is not among the fitted ages, so age {} is shown.",
            inputs.age, study.outlook.age
        ));
    }
    warn_of_short_reach(report, experience.last_age());
    if study.worsening_ages() > 0 {
        let (worsening, ages) = (study.worsening_ages(), sensitivities.len());
        report.warn(format!("At {worsening} of the {ages} fitted ages the trend is upward, and the projection carries that on."));
    }
    if inputs.method == Method::DeathsMatched && sensitivities.iter().any(|sensitivity| *sensitivity < 0.0) {
        report.warn(
            "Since b changes sign, two values of k match each year's deaths. The fit takes the one at which \
             deaths rise with k.",
        );
    }
    warn_of_broken_trend(report, study);
}

fn warn_of_broken_trend(report: &mut ReportBuilder, study: &Study) {
    let (years, index) = (&study.experience.years, &study.fit.index);
    let (middle, last) = (years.len() / 2, years.len() - 1);
    let half = |from: usize, to: usize| {
        let span = f64::from(years[to] - years[from]);
        ((index[to] - index[from]) / span, study.walk().covariance[0][0] / span)
    };
    let ((early, early_variance), (late, late_variance)) = (half(0, middle), half(middle, last));
    // The floor keeps rounding from counting, where k is a straight line.
    if (early - late).abs() > BREAK_SCORE * (early_variance + late_variance).sqrt() + 1e-6 {
        report.warn(format!(
            "The drift of k is {} a year up to {} and {} after it, so the projection depends heavily on the \
             years that are fitted.",
            brief(early, Number),
            years[middle],
            brief(late, Number),
        ));
    }
}
