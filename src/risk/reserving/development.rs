//! What the link ratios of each step say: a factor, and Mack's variance about it.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Triangle;
use crate::math::fitting::least_squares;
use crate::math::{exp, ln};
use crate::report::Refusal;

/// Amounts that agree to this share differ by rounding alone.
pub(super) const ROUNDING: f64 = 1e-13;

/// One origin's amounts at both ends of a step.
#[derive(Clone, Copy)]
pub struct Link {
    pub origin: usize,
    pub from: f64,
    pub to: f64,
}

/// One step.
pub struct Development {
    /// Those that count, in the order of their origins.
    pub links: Vec<Link>,
    /// The sum of the amounts that they start from.
    pub weight: f64,
    pub factor: Result<f64, Refusal>,
    /// Mack's s².
    pub variance: Result<f64, Refusal>,
    /// Whether the variance is left to the [`VarianceRule`].
    pub is_extrapolated: bool,
}

/// How a lag with a single link ratio gets its variance.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum VarianceRule {
    /// # Mack's rule
    /// It falls as the two before it did, and exceeds neither.
    Mack,
    /// # Log-linear
    /// It lies on a line through the logarithms of the others.
    LogLinear,
    /// # Same as the one before
    Previous,
}

impl Link {
    pub fn at(triangle: &Triangle, origin: usize, step: usize) -> Option<Self> {
        triangle.pair(origin, step).map(|(from, to)| Self { origin, from, to })
    }

    /// How far it ends from where the factor would take it.
    pub fn surprise(&self, factor: f64) -> f64 {
        let surprise = self.to - factor * self.from;
        if surprise.abs() <= ROUNDING * self.to.abs() { 0.0 } else { surprise }
    }
}

impl Development {
    /// Every step of the triangle, from the links that `counts` accepts at that step.
    pub fn of(triangle: &Triangle, counts: &dyn Fn(usize, &Link) -> bool, rule: VarianceRule) -> Vec<Self> {
        let estimated = |step: usize| {
            let link = |origin| Link::at(triangle, origin, step);
            let links = triangle.origins().filter_map(link).filter(|link| counts(step, link));
            Self::estimated(triangle, step, links.collect())
        };
        let mut steps: Vec<Self> = (0..triangle.last_lag()).map(estimated).collect();
        for step in 0..steps.len() {
            if steps[step].is_extrapolated {
                steps[step].variance = rule.extrapolate(&steps, step);
            }
        }
        steps
    }

    /// Every step, from all its links.
    pub fn plain(triangle: &Triangle) -> Vec<Self> {
        Self::of(triangle, &|_, _| true, VarianceRule::Mack)
    }

    fn estimated(triangle: &Triangle, step: usize, links: Vec<Link>) -> Self {
        let weight: f64 = links.iter().map(|link| link.from).sum();
        let gross: f64 = links.iter().map(|link| link.from.abs()).sum();
        let factor = if weight.abs() > ROUNDING * gross {
            Ok(links.iter().map(|link| link.to).sum::<f64>() / weight)
        } else {
            let lack = if links.is_empty() { "there is no link ratio" } else { "the amounts sum to zero" };
            Err(Refusal(format!("{lack} at lag {step}, so its factor must be selected")))
        };
        // From zero to zero says nothing about the spread.
        let telling = || links.iter().filter(|link| link.from > 0.0);
        let impossible = links.iter().find(|link| link.from < 0.0 || (link.from == 0.0 && link.to != 0.0));
        let variance = match impossible {
            Some(link) => Err(no_variance(triangle, step, link)),
            None => factor.clone().map(|factor| {
                let square = |link: &Link| link.surprise(factor) * link.surprise(factor) / link.from;
                telling().map(square).sum::<f64>() / (telling().count().max(2) - 1) as f64
            }),
        };
        let is_extrapolated = impossible.is_none() && telling().count() < 2;
        Self { links, weight, factor, variance, is_extrapolated }
    }

    /// Each link's origin and its surprise in standard deviations, if the step has a scatter of its own.
    pub fn residuals(&self) -> Vec<(usize, f64)> {
        let (Ok(factor), Some(variance)) = (&self.factor, self.measured_variance()) else {
            return Vec::new();
        };
        let residual = |link: &Link| (link.origin, link.surprise(*factor) / (variance * link.from).sqrt());
        self.links.iter().filter(|link| link.from > 0.0).map(residual).collect()
    }

    /// The variance, if it was measured on this step's own links and is not zero.
    fn measured_variance(&self) -> Option<f64> {
        self.variance.as_ref().ok().copied().filter(|variance| !self.is_extrapolated && *variance > 0.0)
    }
}

fn no_variance(triangle: &Triangle, step: usize, link: &Link) -> Refusal {
    let start = if link.from == 0.0 { "zero" } else { "a negative amount" };
    Refusal(format!(
        "origin {} moves from {start} at lag {step}, which Mack's model cannot do; exclude that link ratio",
        triangle.name(link.origin)
    ))
}

impl VarianceRule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Mack => "Mack's rule",
            Self::LogLinear => "log-linear extrapolation",
            Self::Previous => "repeating the one before",
        }
    }

    fn extrapolate(self, steps: &[Development], step: usize) -> Result<f64, Refusal> {
        let lacking = |need: &str| {
            Refusal(format!(
                "lag {step} has too few link ratios for a variance, and {} needs {need}",
                self.name()
            ))
        };
        match (self, &steps[..step]) {
            (Self::Mack, [.., second_last, last]) => {
                let (earlier, later) = (second_last.variance.clone()?, last.variance.clone()?);
                Ok(if later < earlier { later * (later / earlier) } else { earlier })
            }
            (Self::Mack, _) => Err(lacking("two lags before it")),
            (Self::Previous, [.., last]) => last.variance.clone(),
            (Self::Previous, _) => Err(lacking("a lag before it")),
            (Self::LogLinear, _) => {
                let measured = || steps.iter().filter(|step| !step.is_extrapolated);
                if measured().count() > 1 && measured().all(|step| step.variance == Ok(0.0)) {
                    return Ok(0.0);
                }
                let variances: Vec<Option<f64>> = steps.iter().map(Development::measured_variance).collect();
                let (level, slope) = log_line(&variances).ok_or_else(|| lacking("two positive variances"))?;
                super::finite(exp(level + slope * step as f64))
            }
        }
    }
}

/// The level at step 0 and the slope of the least-squares line through the logarithms.
pub(super) fn log_line(values: &[Option<f64>]) -> Option<(f64, f64)> {
    let points = values.iter().enumerate().filter_map(|(step, value)| Some((step as f64, ln((*value)?))));
    let (steps, logarithms): (Vec<f64>, Vec<f64>) = points.unzip();
    let line = least_squares(&[vec![1.0; steps.len()], steps], &logarithms)?;
    Some((line[0], line[1]))
}
