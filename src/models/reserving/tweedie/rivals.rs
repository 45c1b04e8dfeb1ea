//! The same payments under each of the models that are compared.

use std::ops::Range;

use super::fit::{Fit, Variances};
use super::inputs::{Dispersion, Inputs};
use super::payments::Payments;
use super::study::Study;
use crate::math::{exp, expm1, ln};
use crate::report::{Refusal, borrowed};
use crate::risk::reserving::{Development, Mack, Projection, Spread, Triangle, finite};
use crate::scenario::Error;

pub type Outcome = (Result<f64, Refusal>, Result<Variances, Refusal>);

/// It gives the reserve of some origins, and its error.
pub struct Rival<'a> {
    pub name: &'static str,
    pub dispersion: Option<Result<f64, Refusal>>,
    pub outcome: Box<dyn Fn(Range<usize>) -> Outcome + 'a>,
}

pub fn check_sigmas(inputs: &Inputs, triangle: &Triangle) -> Result<(), Error> {
    for (index, selected) in inputs.mack_sigmas.iter().enumerate() {
        let at = format!("mack_sigmas.{index}.lag");
        if selected.lag as usize >= triangle.last_lag() {
            return Err(Error::input(
                &at,
                format!("The last step starts at lag {}.", triangle.last_lag() - 1),
            ));
        }
        if inputs.mack_sigmas[..index].iter().any(|earlier| earlier.lag == selected.lag) {
            return Err(Error::input(&at, "An earlier row has this lag."));
        }
    }
    Ok(())
}

pub fn all<'a>(inputs: &Inputs, study: &'a Study) -> [Rival<'a>; 5] {
    let payments = &study.payments;
    // The two ends have no likelihood of this form.
    let method =
        if inputs.dispersion == Dispersion::Pearson { Dispersion::Pearson } else { Dispersion::Deviance };
    [
        Rival {
            name: "Tweedie",
            dispersion: Some(study.dispersion.clone()),
            outcome: Box::new(|origins| (study.reserve(origins.clone()), study.variances(origins))),
        },
        at_power("Over-dispersed Poisson", payments, 1.0, method),
        at_power("Gamma", payments, 2.0, method),
        mack(inputs, &payments.triangle),
        lognormal(&payments.triangle),
    ]
}

pub fn at_power<'a>(name: &'static str, payments: &'a Payments, power: f64, method: Dispersion) -> Rival<'a> {
    let fit = Fit::new(payments, power);
    let dispersion = borrowed(&fit).and_then(|fit| fit.dispersion(payments, method));
    let own = dispersion.clone();
    let outcome = move |origins: Range<usize>| {
        let reserve = borrowed(&fit).map(|fit| fit.reserve(payments, origins.clone()));
        (reserve, borrowed(&fit).and_then(|fit| Ok(fit.variances(payments, origins, own.clone()?))))
    };
    Rival { name, dispersion: Some(dispersion), outcome: Box::new(outcome) }
}

fn mack<'a>(inputs: &Inputs, triangle: &Triangle) -> Rival<'a> {
    let mut steps = Development::plain(triangle);
    for selected in &inputs.mack_sigmas {
        steps[selected.lag as usize].variance = Ok(selected.sigma * selected.sigma);
    }
    let (projection, spreads) =
        (Projection::plain(triangle), steps.iter().map(Spread::of).collect::<Vec<_>>());
    let outcome = move |origins: Range<usize>| {
        let parts = |projection| Mack { projection, spreads: &spreads }.variances(origins.clone());
        let variances = borrowed(&projection)
            .and_then(parts)
            .map(|(process, estimation)| Variances { process, estimation });
        (borrowed(&projection).map(|projection| projection.reserve(origins)), variances)
    };
    Rival { name: "Mack", dispersion: None, outcome: Box::new(outcome) }
}

/// The logarithms of one step's link ratios.
#[derive(Clone, Copy)]
struct LogStep {
    mean: f64,
    variance: f64,
    links: f64,
}

fn log_steps(triangle: &Triangle) -> Result<Vec<LogStep>, Refusal> {
    let mut steps: Vec<LogStep> = Vec::new();
    for development in Development::plain(triangle) {
        if development.links.is_empty()
            || development.links.iter().any(|link| link.from <= 0.0 || link.to <= 0.0)
        {
            return Err(Refusal::because("it needs link ratios between positive amounts at every lag"));
        }
        let logs: Vec<f64> = development.links.iter().map(|link| ln(link.to / link.from)).collect();
        let (links, mean) = (logs.len() as f64, logs.iter().sum::<f64>() / logs.len() as f64);
        let variance = match (logs.len(), &steps[..]) {
            (2.., _) => logs.iter().map(|log| (log - mean) * (log - mean)).sum::<f64>() / (links - 1.0),
            // Mack's rule.
            (_, [.., earlier, later]) if later.variance < earlier.variance => {
                later.variance * later.variance / earlier.variance
            }
            (_, [.., earlier, _]) => earlier.variance,
            _ => return Err(Refusal::because("there are too few link ratios for a variance")),
        };
        steps.push(LogStep { mean, variance, links });
    }
    Ok(steps)
}

/// Each future factor is lognormal, and origins share the error in the mean of its logarithm.
fn lognormal_outcome(triangle: &Triangle, steps: &[LogStep], origins: Range<usize>) -> (f64, Variances) {
    let onward = |origin: usize, term: &dyn Fn(&LogStep) -> f64| {
        steps[triangle.latest_lag(origin)..].iter().map(term).sum::<f64>()
    };
    let ultimate = |origin: usize| {
        triangle.latest(origin)
            * exp(onward(origin, &|step| step.mean + step.variance * (1.0 + 1.0 / step.links) / 2.0))
    };
    let parts: Vec<(f64, f64)> = origins
        .clone()
        .map(|origin| (ultimate(origin), onward(origin, &|step| step.variance / step.links)))
        .collect();
    let (mut reserve, mut variances) = (0.0, Variances { process: 0.0, estimation: 0.0 });
    for (origin, &(own, shared)) in origins.zip(&parts) {
        reserve += own - triangle.latest(origin);
        variances.process += own * own * exp(shared) * expm1(onward(origin, &|step| step.variance));
        variances.estimation +=
            parts.iter().map(|(other, theirs)| own * other * expm1(shared.min(*theirs))).sum::<f64>();
    }
    (reserve, variances)
}

fn lognormal(triangle: &Triangle) -> Rival<'_> {
    let steps = log_steps(triangle);
    let outcome = move |origins: Range<usize>| {
        let found = borrowed(&steps).map(|steps| lognormal_outcome(triangle, steps, origins));
        let variances = found.clone().and_then(|(_, variances)| finite(variances.total()).map(|_| variances));
        (found.and_then(|(reserve, _)| finite(reserve)), variances)
    };
    Rival { name: "Lognormal factors", dispersion: None, outcome: Box::new(outcome) }
}
