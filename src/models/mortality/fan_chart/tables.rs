use super::COVERAGE;
use super::study::{Fit, Study, cohort_quantile};
use crate::life::projection::RandomWalk;
use crate::models::mortality::fans::scores;
use crate::report::Unit::{CalendarYear, Number, Probability};
use crate::report::{Cell, Refusal, Table};

pub fn death_probabilities(study: &Study) -> Table {
    let outlook = &study.outlook;
    let labels = ["Median", "5%, known", "95%, known", "5%, uncertain", "95%, uncertain"];
    let mut table = Table::by("Probability of death q, with known and with uncertain parameters", "Age")
        .with_columns(Probability, labels);
    let variants = [false, true].map(|is_uncertain| study.variant(is_uncertain));
    let ends = variants.each_ref().map(|forecast| scores(&forecast.walk, COVERAGE));
    for age in outlook.age..outlook.age + outlook.horizon {
        let at = |variant: usize, score: f64| cohort_quantile(&variants[variant], outlook.age, age, score);
        let bounds = [0, 1].map(|variant| ends[variant].map(|score| at(variant, score)));
        table.row(
            [f64::from(age), at(0, 0.0)].into_iter().chain(bounds.into_iter().flatten()).map(Cell::from),
        );
    }
    table
}

pub fn parameters(study: &Study) -> Table {
    let forecast = &study.outlook.forecast;
    let RandomWalk { last_year, last, drift, covariance, changes, .. } = forecast.walk;
    let mut table = Table::new("The random walk", [("Parameter", Number), ("Value", Number)]);
    let [[level_variance, both], [_, slope_variance]] = covariance;
    let rows = [
        (format!("Level A₁ in {last_year}"), last[0]),
        (format!("Slope A₂ in {last_year}"), last[1]),
        ("Drift of the level μ₁".into(), drift[0]),
        ("Drift of the slope μ₂".into(), drift[1]),
        ("Variance of the level V₁₁".into(), level_variance),
        ("Variance of the slope V₂₂".into(), slope_variance),
        ("Covariance V₁₂".into(), both),
        ("Yearly changes n".into(), changes),
    ];
    for (name, value) in rows {
        table.row([name.into(), value.into()]);
    }
    let spread = (level_variance * slope_variance).sqrt();
    let correlation =
        if spread > 1e-20 { Ok(both / spread) } else { Err(Refusal::because("a factor has no shocks")) };
    table.row(["Correlation of the shocks".into(), Number.of(correlation).into()]);
    table
}

pub fn factors(fit: &Fit) -> Table {
    let columns = [("Year", CalendarYear), ("Level A₁", Number), ("Slope A₂", Number)];
    let mut table = Table::new("The factors by year", columns);
    for (&year, &[level, slope]) in fit.experience.years.iter().zip(&fit.factors) {
        table.row([f64::from(year), level, slope].map(Cell::from));
    }
    table
}
