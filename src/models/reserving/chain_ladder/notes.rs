//! What the reader must know about the data and the choices before trusting the figures.

use super::Inputs;
use super::study::Study;
use crate::math::grid::significant;
use crate::report::format::{brief, money, percent};
use crate::report::{Refusal, ReportBuilder, Unit};

/// Beyond this relative error of a factor, Mack's linearisation loses a visible part of the error.
const LARGE_ERROR: f64 = 0.2;

/// `1 hole`, `2 holes`.
fn counted(count: usize, noun: &str) -> String {
    crate::report::format::counted(count as u32, noun, &format!("{noun}s"))
}

pub fn summary(inputs: &Inputs, study: &Study) -> String {
    let origins = || study.triangle.origins();
    let reserve = match study.reserve(origins()) {
        Ok(reserve) => reserve,
        Err(Refusal(reason)) => return format!("There is no reserve, because {reason}."),
    };
    let opening = format!("The chain ladder expects {} more in claims{}", money(reserve), choices(study));
    let (Ok(error), Ok(one_year)) = (study.mack_error(origins()), study.one_year_error(origins())) else {
        return format!("{opening}.");
    };
    let needed = &study.developments[study.triangle.first_needed_step()..];
    let rule = match needed.iter().any(|step| step.is_extrapolated) {
        true => format!(" (last variance by {})", inputs.last_variance.name()),
        false => String::new(),
    };
    format!(
        "{opening}; Mack's standard error is {}, and the one-year error {}{rule}.",
        money(error),
        money(one_year)
    )
}

/// The departures from the plain method, as a clause.
fn choices(study: &Study) -> String {
    let counting: usize = study.developments.iter().map(|step| step.links.len()).sum();
    let (excluded, selected) =
        (study.links().len() - counting, study.selection.factors.iter().flatten().count());
    let choices = [
        (excluded > 0).then(|| format!("{} excluded", counted(excluded, "link ratio"))),
        (selected > 0).then(|| format!("{} selected", counted(selected, "factor"))),
        study.tail().and_then(Result::ok).map(|tail| format!("a tail of {}", brief(tail, Unit::Number))),
    ];
    let choices: Vec<String> = choices.into_iter().flatten().collect();
    if choices.is_empty() { String::new() } else { format!(" with {}", choices.join(" and ")) }
}

pub fn add(inputs: &Inputs, study: &Study, report: &mut ReportBuilder) {
    let checks = [falls, zeros, holes, empty_origins, diagonal, selections, linearisation];
    checks.into_iter().filter_map(|check| check(study)).for_each(|warning| report.warn(warning));
    let steps = study.developments.iter().enumerate();
    let extrapolated = steps.filter(|(_, step)| step.is_extrapolated && step.variance.is_ok());
    let lags: Vec<String> = extrapolated.map(|(step, _)| step.to_string()).collect();
    if !lags.is_empty() {
        let (lags, rule) = (lags.join(", "), inputs.last_variance.name());
        report.explain(format!(
            "There are too few link ratios for a variance from lag {lags}. It comes from {rule}."
        ));
    }
    if study.tail().is_some() {
        let source =
            if inputs.tail_uncertainty.is_some() { "as given" } else { "read off the other factors" };
        report.warn(format!(
            "The whole tail is taken to be paid, and known, in the {} after the last lag. A slower tail \
             would be discounted more and hold capital for longer. Its uncertainty is {source}.",
            study.period.noun()
        ));
    }
}

fn falls(study: &Study) -> Option<String> {
    let links = study.links();
    let falling = links.iter().filter(|(_, link)| link.to < link.from).count();
    let text = "Most amounts fall from one lag to the next. If they are increments, accumulate them first.";
    (2 * falling > links.len()).then(|| text.to_owned())
}

fn zeros(study: &Study) -> Option<String> {
    let links = study.links();
    let from_zero = links.iter().filter(|(_, link)| link.from == 0.0 && link.to != 0.0);
    let counting = from_zero.clone().filter(|(step, link)| study.selection.counts(*step, link)).count();
    match (counting, from_zero.count()) {
        (0, 0) => None,
        (0, count) => Some(format!("The factors leave out {} from zero.", counted(count, "link ratio"))),
        (count, _) => Some(format!(
            "A zero counts as an amount, so the factors include {} from zero. Leave a cell empty if it is not known.",
            counted(count, "link ratio")
        )),
    }
}

fn holes(study: &Study) -> Option<String> {
    let holes = Some(study.triangle.holes()).filter(|holes| *holes > 0)?;
    Some(format!(
        "The triangle has {}. The link ratios into and out of a hole are left out, and the errors assume \
         that they were like the others.",
        counted(holes, "hole")
    ))
}

fn empty_origins(study: &Study) -> Option<String> {
    let triangle = &study.triangle;
    let is_empty = |origin: &usize| {
        triangle.latest(*origin) == 0.0 && triangle.latest_lag(*origin) < study.factors.len()
    };
    let newest = triangle.origins().rfind(is_empty)?;
    let others = match triangle.origins().filter(is_empty).count() - 1 {
        0 => String::new(),
        count => format!(" and {}", counted(count, "other")),
    };
    Some(format!(
        "The chain ladder gives no reserve and no error where the latest amount is zero: origin {}{others}. \
         Bornhuetter-Ferguson does give a reserve.",
        triangle.name(newest)
    ))
}

fn diagonal(study: &Study) -> Option<String> {
    let noun = study.period.noun();
    match study.triangle.stride() {
        Err(_) => Some(
            "The latest amounts do not lie on one diagonal. Payments and the one-year view take each as \
             today's amount."
                .to_owned(),
        ),
        Ok(stride) if stride > study.period.per_year() => Some(format!(
            "Origins are {stride} lags apart, and a lag is set to one {noun}. If that is wrong, so are the \
             discounting, the one-year error and the risk margin."
        )),
        Ok(_) => None,
    }
}

fn selections(study: &Study) -> Option<String> {
    let steps = study.developments.iter().zip(&study.selection.factors);
    let selected: Vec<_> = steps.filter(|(_, own)| own.is_some()).map(|(step, _)| step).collect();
    let unfounded = match selected.iter().any(|step| step.weight <= 0.0) {
        true => " Where there is no average, it is taken as certain.",
        false => "",
    };
    let text = "The errors take a selected factor to be as uncertain as the average that it replaces.";
    (!selected.is_empty()).then(|| format!("{text}{unfounded}"))
}

fn linearisation(study: &Study) -> Option<String> {
    study.mack_error(study.triangle.origins()).ok()?;
    let relative_error = |step: usize| {
        let (spread, factor) = (study.spreads[step].as_ref().ok()?, study.factors[step].as_ref().ok()?);
        Some((step, spread.factor_variance.sqrt() / factor)).filter(|_| *factor > 0.0)
    };
    let errors = (study.triangle.first_needed_step()..study.factors.len()).filter_map(relative_error);
    let (step, error) =
        errors.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, error)| *error > LARGE_ERROR)?;
    let exact = match study.bayesian_error(study.triangle.origins()) {
        Ok(exact) => format!(" The Bayesian error needs no such assumption, and is {}.", money(exact)),
        Err(_) => String::new(),
    };
    Some(format!(
        "The factor from lag {step} has a standard error of {} of its size. Mack's error and the one-year \
         error assume that this is small, and so come out low.{exact}",
        percent(significant(error, 2))
    ))
}
