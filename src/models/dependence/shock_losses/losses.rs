//! The total loss, as exactly as the lines and their copula allow.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::inputs::Inputs;
use super::shocks::{Shocks, place_among};
use crate::math::roots::solve_positive;
use crate::math::special::beta_regularised;
use crate::math::{ln, ln1p, powi};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::{Budget, Distribution, Part, Total};
use crate::risk::copula::Shared;
use crate::risk::count::Law;
use crate::risk::severity::{Claims, PairSum};
use crate::scenario::Error;

/// Each pair of claim sizes that an event can hit needs a table of its sum.
const MOST_SUMS: usize = 10;
/// Nearer to 3, the generalised F law spends its whole shape on the third moment, and its quantiles are far out.
const LEAST_INDEX: f64 = 3.5;

type Sum = Result<Rc<PairSum>, Refusal>;

/// The lines' claim sizes, under one copula.
pub struct Sizes {
    pub laws: Vec<Claims>,
    /// The place of each line's law.
    pub kinds: Vec<usize>,
    pub copula: Shared,
    sums: RefCell<BTreeMap<(usize, usize), Sum>>,
}

/// A distribution, and how far the tabulated sums may have moved its amounts.
pub struct Exact {
    distribution: Distribution,
    error: f64,
}

impl Exact {
    fn widened(&self, found: Answer) -> Answer {
        found.map(|found| {
            if self.error > 0.0 {
                Estimate::numerical(found.value, found.error() + self.error * found.value)
            } else {
                found
            }
        })
    }

    pub fn quantile(&self, level: f64) -> Answer {
        self.widened(self.distribution.quantile(level))
    }

    pub fn tail_mean(&self, level: f64) -> Answer {
        self.widened(self.distribution.tvar(level))
    }
}

impl Sizes {
    pub fn new(inputs: &Inputs, shocks: &Shocks) -> Result<Self, Error> {
        let (mut laws, mut kinds) = (vec![inputs.severity.law("severity")?], vec![0; shocks.lines.len()]);
        for (row, own) in inputs.own_severities.iter().enumerate() {
            let at = format!("own_severities.{row}.line");
            if std::mem::replace(
                &mut kinds[place_among(&shocks.lines, &own.line, "line", at.clone())?],
                laws.len(),
            ) != 0
            {
                return Err(Error::input(&at, "This line has its own claim size already."));
            }
            laws.push(own.severity.law(&format!("own_severities.{row}.severity"))?);
        }
        Ok(Self { laws, kinds, copula: inputs.copula.with(inputs.kendall_tau), sums: RefCell::default() })
    }

    pub fn under(&self, copula: Shared) -> Self {
        let sums = if copula == self.copula { self.sums.clone() } else { RefCell::default() };
        Self { laws: self.laws.clone(), kinds: self.kinds.clone(), copula, sums }
    }

    pub fn of(&self, line: usize) -> &Claims {
        &self.laws[self.kinds[line]]
    }

    fn sum(&self, shocks: &Shocks, one: usize, other: usize) -> Sum {
        let key = |one: usize, other: usize| {
            (self.kinds[one].min(self.kinds[other]), self.kinds[one].max(self.kinds[other]))
        };
        let shared = shocks.pairs().filter(|(one, other)| shocks.rate_of_all(&[*one, *other]) > 0.0);
        if shared.map(|(one, other)| key(one, other)).collect::<BTreeSet<_>>().len() > MOST_SUMS {
            return Err(Refusal(format!(
                "events hit more than {MOST_SUMS} different pairs of claim sizes, whose total is only simulated"
            )));
        }
        let tabulate = || PairSum::new([self.of(one), self.of(other)], self.copula).map(Rc::new);
        self.sums.borrow_mut().entry(key(one, other)).or_insert_with(tabulate).clone()
    }

    /// The expected product of the claims of these lines, which may repeat, were they independent.
    fn product(&self, lines: &[usize]) -> f64 {
        let firsts = lines.iter().enumerate().filter(|(place, line)| !lines[..*place].contains(line));
        firsts
            .map(|(_, line)| {
                self.of(*line).moment(lines.iter().filter(|other| *other == line).count() as u32)
            })
            .product()
    }

    pub fn covariance(&self, shocks: &Shocks, one: usize, other: usize) -> Answer {
        let (events, squares) = (
            shocks.horizon * shocks.rate_of_all(&[one, other]),
            self.of(one).moment(2) + self.of(other).moment(2),
        );
        match self.copula {
            _ if events == 0.0 => Ok(0.0.into()),
            copula if one == other || copula == Shared::Independent => {
                Ok((events * self.product(&[one, other])).into())
            }
            _ if squares.is_infinite() => Err(Refusal::because("a claim size has no finite variance")),
            _ => self.sum(shocks, one, other).map(|sum| {
                Estimate::numerical(
                    events * (sum.claims.moment(2) - squares) / 2.0,
                    events * sum.error * sum.claims.moment(2),
                )
            }),
        }
    }

    /// The mean of the total, for an order of 1, or the part of a higher cumulant that is the lines' own.
    pub fn own_cumulant(&self, shocks: &Shocks, order: u32) -> f64 {
        let rates = shocks.places().map(|line| (line, shocks.horizon * shocks.rate_of_all(&[line])));
        rates
            .filter(|(_, claims)| *claims > 0.0)
            .map(|(line, claims)| claims * self.of(line).moment(order))
            .sum()
    }

    pub fn variance(&self, shocks: &Shocks) -> Answer {
        let own = self.own_cumulant(shocks, 2);
        let mut pairs = shocks.pairs().filter(|_| own.is_finite());
        pairs.try_fold(Estimate::exact(own), |sum, (one, other)| {
            Ok(sum.combine(self.covariance(shocks, one, other)?, |sum, part| sum + 2.0 * part))
        })
    }

    fn third_cumulant(&self, shocks: &Shocks) -> Result<f64, Refusal> {
        if self.copula != Shared::Independent {
            return Ok(self.total(shocks)?.0.cumulants.third);
        }
        let triples = shocks.places().flat_map(|one| {
            shocks.places().flat_map(move |other| shocks.places().map(move |third| [one, other, third]))
        });
        let part = |lines: [usize; 3]| {
            Some(shocks.rate_of_all(&lines))
                .filter(|rate| *rate > 0.0)
                .map(|rate| rate * self.product(&lines))
        };
        Ok(shocks.horizon * triples.filter_map(part).sum::<f64>())
    }

    /// One independent part for each law, and for each pair of laws that are hit together.
    fn total(&self, shocks: &Shocks) -> Result<(Total, f64), Refusal> {
        if shocks.events.iter().any(|event| event.chances.iter().filter(|chance| **chance > 0.0).count() > 2)
        {
            return Err(Refusal::because("an event can hit three lines, whose total is only simulated"));
        }
        let (mut parts, mut error) = (BTreeMap::new(), 0.0);
        for (one, other) in shocks.places().flat_map(|one| (0..=one).map(move |other| (one, other))) {
            let events = shocks.horizon * shocks.rate_of_just(&[one, other]);
            if events > 0.0 {
                let sum = (one != other).then(|| self.sum(shocks, one, other)).transpose()?;
                error = sum.iter().map(|sum| sum.error).fold(error, f64::max);
                let claims = sum.map_or_else(|| self.of(one).clone(), |sum| sum.claims.clone());
                parts
                    .entry((self.kinds[one], (one != other).then_some(self.kinds[other])))
                    .or_insert((0.0, claims))
                    .0 += events;
            }
        }
        let parts =
            parts.into_values().map(|(mean, claims)| Part { count: Law::Poisson { mean }.into(), claims });
        Ok((Total::new(parts.collect()), error))
    }

    /// Accurate at each of the rising levels.
    pub fn exact(&self, shocks: &Shocks, levels: &[f64], budget: Budget) -> Result<Exact, Refusal> {
        let (total, error) = self.total(shocks)?;
        let tolerance = if matches!(budget, Budget::Chart) { 1e-3 } else { 5e-5 };
        Ok(Exact { distribution: total.quantiles_within(levels, tolerance, budget)?, error })
    }

    pub fn moment_fit(&self, shocks: &Shocks) -> Result<GeneralisedF, Refusal> {
        if self.own_cumulant(shocks, 3).is_infinite() {
            return Err(Refusal::because("the claims have no finite third moment"));
        }
        GeneralisedF::with(
            self.own_cumulant(shocks, 1),
            self.variance(shocks)?.value,
            self.third_cumulant(shocks)?,
        )
    }
}

/// The scale, times the odds of a beta variable with the parameters `shape` and `index`.
#[derive(Clone, Copy)]
pub struct GeneralisedF {
    pub index: f64,
    pub scale: f64,
    pub shape: f64,
}

impl GeneralisedF {
    /// The ratios of successive moments give three linear equations. This is their solution, in cumulants.
    fn with(mean: f64, variance: f64, third: f64) -> Result<Self, Refusal> {
        let (spread, skew) = (variance / (mean * mean), third / powi(mean, 3));
        let index = (3.0 * skew + 2.0 * spread - 4.0 * spread * spread) / (skew - 2.0 * spread * spread);
        let scale = spread * (index - 2.0) - 1.0;
        if !(index > LEAST_INDEX && index < 1e7 && scale > 0.0) {
            return Err(Refusal::because("no sound generalised F law has these three moments"));
        }
        Ok(Self { index, scale: mean * scale, shape: (index - 1.0) / scale })
    }

    pub fn quantile(self, level: f64) -> Answer {
        let below =
            |odds: f64| beta_regularised(self.shape, self.index, ln(odds) - ln1p(odds), -ln1p(odds)) - level;
        Ok(Estimate::approximation(
            self.scale * solve_positive(below, self.shape / self.index).unwrap_or(0.0),
        ))
    }
}
