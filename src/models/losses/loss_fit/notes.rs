//! The summary, and what the reader should know of the data and the fits.

use super::losses::Adjusted;
use super::observed::Observed;
use super::study::Study;
use crate::report::Unit::Money;
use crate::report::format::counted;
use crate::report::format::{self, count, money, percent};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::fit::{Estimator, Limit};

/// A step of the observed distribution that rests on fewer claims can throw all the rest.
const LEAST_AT_RISK: usize = 5;
/// A tie of so many times √n losses accounts for half the critical value of D.
const LARGEST_TIE: f64 = 0.9;
const LARGEST_MEAN_RATIO: f64 = 1.25;

pub fn level(study: &Study) -> String {
    format::percent(1.0 - study.tail)
}

/// `verdict` is a clause on the test of fit, if there is one.
pub fn summary(study: &Study, verdict: Option<String>) -> String {
    let Ok(best) = study.best() else { return "No family has a best fit to these losses.".to_owned() };
    let law = best.described();
    let families = study.candidates.iter().filter(|candidate| candidate.family.is_some()).count();
    let opening = match families {
        0 | 1 => format!("The {law} has"),
        _ => format!("By {}, the best of {families} fits is the {law}, with", study.criterion()),
    };
    let stated = |noun: String, answer: Answer| match answer {
        Ok(found) if found.value.is_infinite() => format!("an infinite {noun}"),
        Ok(found) => format!("a {noun} of {}", format::estimate(found, Money)),
        Err(_) => format!("a {noun} that cannot be computed"),
    };
    let mean = stated("mean".to_owned(), study.of_best(Study::mean));
    let quantile = stated(format!("quantile at {}", level(study)), study.of_best(Study::quantile));
    let verdict = verdict.map(|clause| format!("; {clause}")).unwrap_or_default();
    format!("{opening} {mean} and {quantile}{}{verdict}.", study.for_losses())
}

/// A simulated p-value decides only once its whole interval lies to one side of the level.
pub fn verdict(test: &str, p_value: Estimate, significance: f64) -> String {
    let ((low, high), level) = (p_value.interval(), percent(significance));
    if high < significance {
        format!("the {test} rejects it at {level}")
    } else if low >= significance {
        format!("the {test} does not reject it at {level}")
    } else {
        format!("the {test} needs more samples to decide at {level}")
    }
}

pub fn on_adjustments(adjusted: Adjusted, report: &mut ReportBuilder) {
    let left_out = [
        (adjusted.zeros, "of zero"),
        (adjusted.below_threshold, "below the reporting threshold"),
        (adjusted.outside_cover, "with no cover between the threshold and the limit"),
    ];
    for (number, which) in left_out.into_iter().filter(|(number, _)| *number > 0) {
        let verb = if number == 1 { "is" } else { "are" };
        report.warn(format!("{} {which} {verb} left out.", counted(number, "loss", "losses")));
    }
    if adjusted.above_limit > 0 {
        let losses =
            counted(adjusted.above_limit, "loss above its limit counts", "losses above their limits count");
        report.warn(format!("{losses} only as having reached the limit."));
    }
}

pub fn on_data(study: &Study, report: &mut ReportBuilder) {
    let (data, empirical) = (&study.data, study.data.empirical());
    if data.threshold > 0.0 {
        report.explain(format!(
            "The parameters describe losses from the ground up, but below {} they are an extrapolation. \
             Means, quantiles and charts are for the losses that reach that amount. In another model, such a law \
             needs the number of all losses, seen or not.",
            money(data.threshold)
        ));
    }
    if empirical.count < data.count() {
        report.warn(format!(
            "The deductibles split the claims into groups that do not overlap. The likelihood uses them all, \
             but the distances and charts use only the {} from {}.",
            count(empirical.count as u32),
            money(empirical.start)
        ));
    }
    if let Some(at_risk) = empirical.thinnest.filter(|at_risk| *at_risk < LEAST_AT_RISK) {
        report.warn(format!(
            "Few claims have low deductibles, so a step of the observed distribution rests on only {at_risk}. \
             The distances and charts are unreliable, and a higher reporting threshold would steady them."
        ));
    }
    let (amount, tied) = data.largest_tie();
    if tied >= 5.0 && tied > LARGEST_TIE * data.count().sqrt() {
        report.warn(format!(
            "{} losses are exactly {}. The tests take amounts to be continuous, and may reject a law for \
             such ties alone. If that amount is a limit, enter it as one.",
            count(tied as u32),
            money(amount)
        ));
    }
}

pub fn on_fits(study: &Study, report: &mut ReportBuilder) {
    for candidate in &study.candidates {
        let (Some(family), Some(limit)) = (candidate.family, candidate.fit.limit) else { continue };
        let is_cut_off = limit == Limit::SinglePareto && study.data.threshold == 0.0;
        let advice =
            if is_cut_off { " If smaller losses went unrecorded, set a reporting threshold." } else { "" };
        report.warn(format!(
            "The {} has no best fit: it keeps improving as it turns into the {}, which is shown in its \
             place.{advice}",
            family.noun(),
            candidate.described()
        ));
    }
    for (family, Refusal(reason)) in &study.failures {
        let lack = if study.estimator == Estimator::Moments { "fit by moments" } else { "best fit" };
        report.warn(format!("The {} has no {lack}: {reason}.", family.noun()));
    }
    if study.estimator != Estimator::Likelihood {
        report.explain(
            "The log-likelihood, AIC and BIC are those of the laws shown. Compare families by them, and read \
             standard errors, under maximum likelihood.",
        );
    }
}

/// A law can follow the body of the losses closely, and still misprice them through its tail.
pub fn on_mean(study: &Study, observed: &Observed, report: &mut ReportBuilder) {
    let seen = observed.whole().and_then(|observed| observed.limited_mean(f64::INFINITY));
    let (Ok(fitted), Ok(seen)) = (study.of_best(Study::mean), seen) else { return };
    if (fitted.value / seen).max(seen / fitted.value) > LARGEST_MEAN_RATIO {
        let side = if fitted.value > seen { "above" } else { "below" };
        report.warn(format!(
            "The fitted mean is far {side} the losses' own, {}. It depends on the tail, where there are few \
             losses to go by, so compare the limited means before pricing with it.",
            money(seen)
        ));
    }
}
