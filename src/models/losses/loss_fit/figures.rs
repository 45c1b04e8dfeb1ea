//! The figures, and the fitted laws that other models can take.

use serde_json::json;

use super::notes;
use super::study::{Candidate, Study};
use crate::math::exp;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{brief, money};
use crate::report::{Answer, Refusal, ReportBuilder, borrowed};
use crate::risk::fit::{Estimator, Family, Fit, Hill, Law, Observations, Tail};
use crate::scenario::field::Editor;

/// More than any sample settles, and few enough to read in a form.
const OFFERED_DIGITS: usize = 8;

impl Study {
    /// Words to follow "mean" or "quantile", where those leave out the smallest losses.
    pub fn condition(&self) -> String {
        if self.data.threshold > 0.0 {
            format!(" above {}", money(self.data.threshold))
        } else {
            String::new()
        }
    }

    /// The same, to end a sentence or a title.
    pub fn for_losses(&self) -> String {
        if self.data.threshold > 0.0 { format!(", for losses{}", self.condition()) } else { String::new() }
    }

    pub fn mean_label(&self) -> String {
        format!("Mean{}", self.condition())
    }

    pub fn quantile_label(&self) -> String {
        format!("{} quantile{}", notes::level(self), self.condition())
    }

    pub fn of_best(&self, measure: fn(&Self, &Law) -> Result<f64, Refusal>) -> Answer {
        self.best()?.fit.estimate(&|law| measure(self, law))
    }
}

pub fn of_best(study: &Study, report: &mut ReportBuilder) {
    let best = study.best();
    let named =
        |label: &str| best.as_ref().map_or(label.to_owned(), |best| format!("{}: {label}", best.title()));
    let (mean, quantile) = (study.mean_label().to_lowercase(), study.quantile_label());
    report.headline("mean", named(&mean), Money.of(study.of_best(Study::mean)));
    report.headline("quantile", named(&quantile), Money.of(study.of_best(Study::quantile)));
    let statistic = best.clone().map(|best| study.distance(best, study.test()));
    report.headline("statistic", named(&format!("distance {}", study.test().symbol())), Number.of(statistic));
    if study.estimator == Estimator::Likelihood {
        let error = |measure: fn(&Study, &Law) -> Result<f64, Refusal>| {
            Money.of(best.clone().and_then(|best| best.fit.standard_error(&|law| measure(study, law))))
        };
        report.figure("mean_standard_error", "Standard error of the mean", error(Study::mean));
        report.figure("quantile_standard_error", "Standard error of the quantile", error(Study::quantile));
    }
    if study.data.threshold > 0.0 {
        let reaching = |law: &Law| Ok(exp(law.ln_survival_given(study.data.threshold, 0.0)));
        let share = best.clone().and_then(|best| best.fit.estimate(&reaching));
        let label = named(&format!("share of all losses{}", study.condition()));
        report.figure("share_above_threshold", label, Probability.of(share));
    }
}

pub fn of_families(study: &Study, report: &mut ReportBuilder) {
    for candidate in &study.candidates {
        let (key, title) = (candidate.key(), candidate.title());
        if let Some(family) = candidate.family {
            if candidate.fit.limit.is_some() {
                refused(family, &Refusal::because("the family has no best fit"), &study.data, report);
            }
            parameters(&key, &title, &candidate.fit, report);
        }
        log_likelihood(&key, &title, study.log_likelihood(candidate), report);
    }
    for (family, refusal) in &study.failures {
        refused(*family, refusal, &study.data, report);
    }
}

fn parameters(key: &str, title: &str, fit: &Fit, report: &mut ReportBuilder) {
    for (index, parameter) in fit.law.parameters().into_iter().enumerate() {
        let label = format!("{title}: {}", parameter.label);
        report.figure(&format!("{key}_{}", parameter.name), label, parameter.unit.of(fit.parameter(index)));
    }
}

fn log_likelihood(key: &str, title: &str, value: Answer, report: &mut ReportBuilder) {
    report.figure(&format!("{key}_log_likelihood"), format!("{title}: log-likelihood"), Number.of(value));
}

fn refused(family: Family, refusal: &Refusal, data: &Observations, report: &mut ReportBuilder) {
    let (key, title, missing) = (family.key(), family.title(), || Answer::Err(refusal.clone()));
    for parameter in family.example(data).parameters() {
        let label = format!("{title}: {}", parameter.label);
        report.figure(&format!("{key}_{}", parameter.name), label, parameter.unit.of(missing()));
    }
    log_likelihood(key, title, missing(), report);
}

pub fn of_tail(study: &Study, threshold: f64, tail: &Result<Tail, Refusal>, report: &mut ReportBuilder) {
    let title = format!("Tail above {}", money(threshold));
    let of = |measure: &dyn Fn(&Tail) -> Answer| borrowed(tail).and_then(measure);
    let quantile = of(&|tail| tail.fit.estimate(&|law| tail.quantile(law, study.tail)));
    report.figure("tail_quantile", format!("{title}: {} quantile", notes::level(study)), Money.of(quantile));
    report.figure("tail_shape", format!("{title}: shape ξ"), Number.of(of(&|tail| tail.fit.parameter(0))));
    report.figure("tail_scale", format!("{title}: scale"), Money.of(of(&|tail| tail.fit.parameter(1))));
    let likelihood = of(&|tail| tail.fit.estimate(&|law| Ok(law.log_likelihood(&tail.excesses))));
    log_likelihood("tail", &title, likelihood, report);
    let count = study.data.excesses_over(threshold).len() as f64;
    report.figure("tail_count", format!("{title}: losses"), Number.of(count));
    let hill = Hill::above(threshold, &study.data).map(|hill| hill.index);
    report.figure("hill_index", format!("{title}: Hill's index α"), Number.of(hill));
}

pub fn offers(study: &Study, report: &mut ReportBuilder) {
    for candidate in study.distinct().into_iter().filter(|candidate| candidate.family.is_some()) {
        match candidate.fit.law.input().map(|input| input.rounded(OFFERED_DIGITS)) {
            Some(input) if input.is_allowed() => {
                report.offer(&candidate.key(), offer_label(study, candidate), Editor::Severity, json!(input));
            }
            _ => report.explain(format!(
                "The {} is outside what other models take as a size of claim.",
                candidate.described()
            )),
        }
    }
}

fn offer_label(study: &Study, candidate: &Candidate) -> String {
    if study.data.threshold == 0.0 {
        return candidate.title();
    }
    let share = exp(candidate.fit.law.ln_survival_given(study.data.threshold, 0.0));
    format!("{}, from the ground up ({}{})", candidate.title(), brief(share, Probability), study.condition())
}
