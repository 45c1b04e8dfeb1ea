//! Losses as they were observed: above a deductible, and up to a limit.

use std::cell::OnceCell;

use super::empirical::Empirical;
use crate::math::{ln, powi};
use crate::report::Refusal;

const LEAST_LOSSES: usize = 5;
/// Losses whose logarithms have a smaller standard deviation are as good as equal.
const LEAST_SPREAD: f64 = 1e-5;

/// All three are measured from the ground up. The loss lies between the other two.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub loss: f64,
    /// A smaller loss would not have been seen.
    pub deductible: f64,
    /// A loss that reaches this is only known to be at least as large. It may be infinite.
    pub limit: f64,
}

impl Claim {
    pub fn is_censored(&self) -> bool {
        self.loss >= self.limit
    }
}

/// An amount with its logarithm, which every pass over the data needs.
#[derive(Clone, Copy, Debug)]
pub struct Amount {
    pub value: f64,
    pub ln: f64,
}

impl From<f64> for Amount {
    fn from(value: f64) -> Self {
        Self { value, ln: ln(value) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Weighted {
    pub amount: Amount,
    pub weight: f64,
}

/// Where the uncensored losses lie on a logarithmic scale. A search is laid out around this, so
/// that it takes the same steps in any currency.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub centre: f64,
    pub spread: f64,
    pub least: f64,
    pub most: f64,
}

pub struct Observations {
    /// In rising order of loss, the censored after their equals.
    pub claims: Vec<Claim>,
    /// The distinct amounts in rising order, each with how often it occurs.
    pub(super) exact: Vec<Weighted>,
    pub(super) censored: Vec<Weighted>,
    /// Those above zero.
    pub(super) deductibles: Vec<Weighted>,
    /// The lowest deductible.
    pub threshold: f64,
    pub(super) frame: Frame,
    empirical: OnceCell<Empirical>,
}

/// The distinct values among rising ones, with their counts.
fn tallied(rising: &mut dyn Iterator<Item = f64>) -> Vec<Weighted> {
    let mut points: Vec<Weighted> = Vec::new();
    for value in rising {
        match points.last_mut() {
            Some(last) if last.amount.value == value => last.weight += 1.0,
            _ => points.push(Weighted { amount: value.into(), weight: 1.0 }),
        }
    }
    points
}

pub(super) fn total(points: &[Weighted], term: impl Fn(Amount) -> f64) -> f64 {
    points.iter().map(|point| point.weight * term(point.amount)).sum()
}

pub(super) fn rising_deductibles(claims: &[Claim]) -> Vec<f64> {
    let mut deductibles: Vec<f64> = claims.iter().map(|claim| claim.deductible).collect();
    deductibles.sort_by(f64::total_cmp);
    deductibles
}

impl Observations {
    /// Every loss must be above zero.
    pub fn new(mut claims: Vec<Claim>) -> Result<Self, Refusal> {
        // Positive floats are in the order of their bits.
        claims.sort_unstable_by_key(|claim| claim.loss.to_bits() << 1 | u64::from(claim.is_censored()));
        let losses = |censored: bool| {
            tallied(
                &mut claims.iter().filter(|claim| claim.is_censored() == censored).map(|claim| claim.loss),
            )
        };
        let (exact, censored) = (losses(false), losses(true));
        let deductibles = rising_deductibles(&claims);
        Ok(Self {
            frame: Frame::of(&exact)?,
            threshold: deductibles[0],
            deductibles: tallied(&mut deductibles.into_iter().filter(|deductible| *deductible > 0.0)),
            empirical: OnceCell::new(),
            claims,
            exact,
            censored,
        })
    }

    pub fn count(&self) -> f64 {
        self.claims.len() as f64
    }

    pub fn censored_count(&self) -> f64 {
        total(&self.censored, |_| 1.0)
    }

    /// The uncensored amount that occurs most often, and how often.
    pub fn largest_tie(&self) -> (f64, f64) {
        let commonest = self.exact.iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        commonest.map_or((0.0, 0.0), |point| (point.amount.value, point.weight))
    }

    /// Whether no claim is truncated or censored.
    pub fn is_complete(&self) -> bool {
        self.deductibles.is_empty() && self.censored.is_empty()
    }

    pub fn has_one_deductible(&self) -> bool {
        self.deductibles.last().is_none_or(|highest| highest.amount.value == self.threshold)
    }

    pub fn empirical(&self) -> &Empirical {
        self.empirical.get_or_init(|| Empirical::of(&self.claims))
    }

    /// The excesses of the losses that are strictly above an amount.
    pub fn excesses_over(&self, amount: f64) -> Vec<Claim> {
        let excess = |claim: &Claim| Claim {
            loss: claim.loss - amount,
            deductible: (claim.deductible - amount).max(0.0),
            limit: claim.limit - amount,
        };
        self.claims[self.claims.partition_point(|claim| claim.loss <= amount)..].iter().map(excess).collect()
    }

    /// The uncensored losses above an amount, and how far along a `scale` all the claims were
    /// watched beyond it. Their ratio is the best constant hazard on that scale.
    pub(super) fn events_and_exposure(&self, from: Amount, scale: fn(Amount) -> f64) -> (f64, f64) {
        let sums = [&self.exact, &self.censored, &self.deductibles].map(|points| {
            let above = &points[points.partition_point(|point| point.amount.value <= from.value)..];
            (total(above, |_| 1.0), total(above, |amount| scale(amount) - scale(from)))
        });
        let [(events, exact), (_, censored), (_, unwatched)] = sums;
        (events, exact + censored - unwatched)
    }
}

impl Frame {
    fn of(exact: &[Weighted]) -> Result<Self, Refusal> {
        let count = total(exact, |_| 1.0);
        if count < LEAST_LOSSES as f64 {
            return Err(Refusal(format!("a fit needs {LEAST_LOSSES} losses whose size is known")));
        }
        let centre = total(exact, |amount| amount.ln) / count;
        let spread = (total(exact, |amount| powi(amount.ln - centre, 2)) / count).sqrt();
        if spread < LEAST_SPREAD {
            return Err(Refusal::because("the losses are all but equal"));
        }
        Ok(Self { centre, spread, least: exact[0].amount.ln, most: exact[exact.len() - 1].amount.ln })
    }
}
