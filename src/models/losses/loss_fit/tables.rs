use super::observed::Observed;
use super::study::{Candidate, Study};
use crate::math::exp;
use crate::math::grid::significant;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::money;
use crate::report::{Cell, Quantity, Table};
use crate::risk::fit::{Estimator, Fit, Measure, Statistic, Tail};

const OBSERVED: &str = "Observed";

pub fn fits(study: &Study, observed: &Observed) -> Table {
    let numbers = ["Law", "Log-likelihood", "AIC", "BIC"].map(|label| (label.to_owned(), Number));
    let amounts = [study.mean_label(), "Standard deviation".to_owned(), study.quantile_label()];
    let columns = numbers.into_iter().chain(amounts.map(|label| (label, Money)));
    let mut table = Table::new(format!("The fits, best first by {}", study.criterion()), columns);
    for candidate in &study.candidates {
        let [aic, bic] = study.information_criteria(candidate);
        let numbers = [study.log_likelihood(candidate), aic, bic].map(|number| Number.of(number).into());
        let amounts = [Study::mean, Study::standard_deviation, Study::quantile]
            .map(|measure| Money.of(candidate.fit.estimate(&|law| measure(study, law))).into());
        table.row([candidate.title().into()].into_iter().chain(numbers).chain(amounts));
    }
    let mean = observed.whole().and_then(|observed| observed.limited_mean(f64::INFINITY));
    let quantile = observed.whole().and_then(|observed| observed.quantile(study.tail));
    let deviation = observed.whole().and_then(Observed::standard_deviation);
    let amounts = [mean, deviation, quantile].map(|amount| Money.of(amount).into());
    table.row([OBSERVED.into(), Cell::Empty, Cell::Empty, Cell::Empty].into_iter().chain(amounts));
    table
}

/// A row for each law, and a column for each statistic.
pub fn by_statistic(title: &str, study: &Study, cells: &dyn Fn(&Candidate) -> [Quantity; 4]) -> Table {
    let mut table = Table::by(title, "Law").with_columns(Number, Statistic::ALL.map(Statistic::symbol));
    for candidate in &study.candidates {
        table.row_for(candidate.title(), cells(candidate));
    }
    table
}

pub fn tests(study: &Study) -> Table {
    let distances =
        |candidate: &Candidate| Statistic::ALL.map(|own| Number.of(study.distance(candidate, own)));
    by_statistic("Tests of fit", study, &distances)
}

pub fn parameters(study: &Study, tail: Option<&Tail>) -> Table {
    let has_errors = study.estimator == Estimator::Likelihood || tail.is_some();
    let error = has_errors.then_some("Standard error");
    let labels = ["Parameter", "Estimate"].into_iter().chain(error).chain(["In the source's form"]);
    let mut table = Table::new("Parameters", labels.map(|label| (label, Number)));
    let mut add = |title: String, fit: &Fit, is_likelihood: bool| {
        let parameters = fit.law.parameters();
        for (index, parameter) in parameters.iter().enumerate() {
            let error = || parameter.unit.of(fit.standard_error(&|law| Ok(law.parameters()[index].value)));
            let error = has_errors.then(|| if is_likelihood { error().into() } else { Cell::Empty });
            let form = fit.law.input().filter(|_| index + 1 == parameters.len());
            let form = form.and_then(|input| input.textbook_form()).into();
            let start = [
                format!("{title}: {}", parameter.label).into(),
                parameter.unit.of(fit.parameter(index)).into(),
            ];
            table.row(start.into_iter().chain(error).chain([form]));
        }
    };
    for candidate in study.candidates.iter().filter(|candidate| candidate.family.is_some()) {
        add(candidate.title(), &candidate.fit, study.estimator == Estimator::Likelihood);
    }
    if let Some(tail) = tail {
        add(format!("Tail above {}", money(tail.threshold)), &tail.fit, true);
    }
    table
}

pub fn at_retention(study: &Study, observed: &Observed, retention: Option<f64>) -> Table {
    let usual = || significant(observed.quantile(0.1).unwrap_or(observed.range().1), 2);
    let (retention, threshold) = (retention.unwrap_or_else(usual), study.data.threshold);
    let columns = [
        ("Law", Number),
        ("Chance of exceeding it", Probability),
        ("Limited mean", Money),
        ("Mean excess", Money),
    ];
    let mut table =
        Table::new(format!("At a retention of {}{}", money(retention), study.for_losses()), columns);
    // Every loss that counts passes a retention below the threshold.
    let (reached, shortfall) = (retention.max(threshold), (threshold - retention).max(0.0));
    let measures: [Measure; 3] = [
        &|law| Ok(exp(law.ln_survival_given(reached, threshold))),
        &|law| Ok(threshold - shortfall + law.layers().mean(threshold, reached)?),
        &|law| Ok(shortfall + law.layers().mean(reached, f64::INFINITY)?),
    ];
    let units = [Probability, Money, Money];
    for candidate in &study.candidates {
        let cells =
            measures.iter().zip(units).map(|(measure, unit)| unit.of(candidate.fit.estimate(measure)));
        table.row_for(candidate.title(), cells);
    }
    let seen = [Observed::survival, Observed::limited_mean, Observed::mean_excess].into_iter().zip(units);
    let cells = seen.map(|(measure, unit)| unit.of(observed.whole().and_then(|own| measure(own, retention))));
    table.row_for(OBSERVED, cells);
    table
}
