use super::inputs::Method;
use super::study::Study;
use crate::life::projection::CLOSING_AGE;
use crate::math::{exp, expm1};
use crate::models::mortality::fans::scores;
use crate::models::mortality::outlook::check_reach;
use crate::report::Unit::{CalendarYear, Fraction, Number};
use crate::report::format::percent;
use crate::report::{Cell, Estimate, Refusal, Table};

pub fn methods(study: &Study) -> Table {
    let rate = format!("Death rate at {} in {}", study.outlook.age, study.outlook.last_year());
    let columns =
        [("Drift", Number), ("Shock s", Number), ("Poisson deviance", Number), (rate.as_str(), Fraction)];
    let mut table = Table::new("By method of fitting", [("Method", Number)].into_iter().chain(columns));
    for method in Method::ALL {
        let found = results(study, method);
        let cell = |column: usize| columns[column].1.of(found.clone().map(|found| found[column]));
        table.row_for(method.name(), (0..columns.len()).map(cell));
    }
    table
}

fn results(study: &Study, method: Method) -> Result<[Estimate; 4], Refusal> {
    let Study { inputs, experience, .. } = study;
    let fit = if method == inputs.method { &study.fit } else { &method.fit(experience)? };
    let outlook = inputs.outlook(experience, fit, method)?;
    let (forecast, walk) = (&outlook.forecast, &outlook.forecast.walk);
    let values = [
        walk.drift[0],
        walk.covariance[0][0].sqrt(),
        experience.deviance(&|age, year| fit.rate(age, year)),
        exp(forecast.linked_quantile(outlook.age, outlook.horizon, 0.0)),
    ];
    Ok(values.map(|value| forecast.estimate(value)))
}

pub fn age_parameters(study: &Study) -> Table {
    let columns = [
        ("Age", Number),
        ("Level a", Number),
        ("Sensitivity b", Number),
        ("Yearly fall of the rate", Fraction),
    ];
    let mut table = Table::new("Parameters by age", columns);
    for (row, &age) in study.experience.ages.iter().enumerate() {
        let sensitivity = study.fit.sensitivities[row];
        let fall = -expm1(sensitivity * study.walk().drift[0]);
        table.row([f64::from(age), study.fit.levels[row], sensitivity, fall].map(Cell::from));
    }
    table
}

pub fn index_by_year(study: &Study) -> Table {
    let (walk, level) = (study.walk(), study.inputs.level);
    let [low, high] = ["Low", "High"].map(|end| format!("{end} end of {}", percent(level)));
    let columns = [("Year", CalendarYear), ("Index k", Number), (&low, Number), (&high, Number)];
    let mut table = Table::new("The index by year, fitted and then projected", columns);
    for (&year, &index) in study.experience.years.iter().zip(&study.fit.index) {
        table.row([f64::from(year).into(), index.into(), Cell::Empty, Cell::Empty]);
    }
    for ahead in 1..=study.outlook.horizon {
        let median = walk.central(ahead)[0];
        let [low, high] = scores(walk, level).map(|score| median + score * walk.spread([1.0, 0.0], ahead));
        table.row([f64::from(walk.last_year + ahead), median, low, high].map(Cell::from));
    }
    table
}

/// Up to the closing age, unless the fit stops too young for that.
pub fn death_probabilities(study: &Study) -> Table {
    let (forecast, experience) = (&study.outlook.forecast, &study.experience);
    let years = (1..=study.outlook.horizon).map(|ahead| (forecast.walk.last_year + ahead).to_string());
    let columns = ["Age".to_owned()].into_iter().chain(years).map(|label| (label, Number));
    let last_age =
        if check_reach(experience.last_age()).is_ok() { CLOSING_AGE } else { experience.last_age() };
    let closure = if last_age == CLOSING_AGE {
        format!(", extrapolated above {}", experience.last_age())
    } else {
        String::new()
    };
    let mut table = Table::new(format!("Median probability of death q{closure}"), columns);
    for age in experience.ages[0]..=last_age {
        let probability =
            |ahead| if age == CLOSING_AGE { 1.0 } else { forecast.probability_quantile(age, ahead, 0.0) };
        let probabilities = (1..=study.outlook.horizon).map(probability);
        table.row([f64::from(age)].into_iter().chain(probabilities).map(Cell::from));
    }
    table
}
