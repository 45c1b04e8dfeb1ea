//! The two layers over a year. At high retentions the chances are tiny, so none is found by subtracting.

use super::pair::Pair;
use crate::math::{exp, expm1, ln1p};
use crate::report::{Answer, Estimate, Refusal, format};
use crate::risk::compound::Total;
use crate::risk::count::{Count, Law};

/// The most spans that a threshold or an exact total may be.
const MOST_SPANS: f64 = 20.0;
const MOST_WORK: f64 = 8e6;
const LEAST_PROBABILITY: f64 = 1e-140;

#[derive(Clone)]
pub struct Year {
    /// Poisson, negative binomial or binomial.
    pub count: Count,
    pub pair: Pair,
}

/// The chance of something for both layers, and for each.
pub struct Chances {
    pub both: f64,
    pub each: [f64; 2],
}

impl Chances {
    pub fn ratio(&self) -> Result<f64, Refusal> {
        if self.each.iter().any(|chance| *chance < LEAST_PROBABILITY) {
            return Err(Refusal::because("it all but never happens to one of the layers"));
        }
        Ok(self.both / self.each[0] / self.each[1])
    }
}

impl Year {
    pub fn total(&self, side: usize) -> Total {
        Total::of(self.count.clone(), self.pair.sides[side].claims())
    }

    pub fn moved_to(&self, retention: f64) -> Self {
        Self { count: self.count.clone(), pair: self.pair.moved_to(retention) }
    }

    /// E N·E XY + (Var N − E N)·E X·E Y, for the parts X and Y of one event.
    pub fn covariance(&self) -> Answer {
        if [0, 1].into_iter().any(|side| self.total(side).cumulants.variance.is_infinite()) {
            return Err(Refusal::because("an unlimited layer has an infinite variance"));
        }
        let (count, means) =
            (self.count.cumulants(), self.pair.sides.each_ref().map(|side| side.claims().mean()));
        let by_count = (count.variance - count.mean) * means[0] * means[1];
        Ok(self.pair.product_mean().map(|product| count.mean * product + by_count))
    }

    pub fn correlation(&self) -> Answer {
        let covariance = self.covariance()?;
        let [first, second] = [0, 1].map(|side| self.total(side).standard_deviation());
        if first.error() + second.error() > 0.0 || !(first.value * second.value).is_normal() {
            return Err(Refusal::because("the total of one layer hardly varies"));
        }
        Ok(covariance.map(|covariance| (covariance / first.value / second.value).clamp(-1.0, 1.0)))
    }

    /// The standard deviation of the sum, given the covariance.
    pub fn deviation(&self, covariance: Answer) -> Answer {
        let apart = self.total(0).cumulants.variance + self.total(1).cumulants.variance;
        if apart.is_infinite() {
            return Ok(Estimate::exact(apart));
        }
        Ok(covariance?.map(|covariance| (apart + 2.0 * covariance).max(0.0).sqrt()))
    }

    /// What the dependence ratio tends to at high retentions, if the losses are independent.
    pub fn limiting_ratio(&self) -> f64 {
        let count = self.count.cumulants();
        1.0 + count.variance / (count.mean * count.mean)
    }

    /// That a layer is hit at all. With G(q) the chance of no hit at a rate q, both are hit with
    /// probability (1 − G₁)(1 − G₂) + G₁G₂(G₁₂/G₁G₂ − 1), and each family has a formula for the last bracket.
    pub fn hits(&self) -> Chances {
        let [first, second] = self.pair.sides.each_ref().map(|side| side.hit_probability());
        let (together, law) = (self.pair.both(first, second), &self.count.law);
        let ln_none = |rate: f64| law.ln_generating(-rate).expect("these counts have a formula");
        let by_power = |exponent: f64, odds: f64| {
            let joint =
                odds * (together + odds * first * second) / ((1.0 + odds * first) * (1.0 + odds * second));
            exponent * ln1p(-joint.min(1.0))
        };
        let ln_ratio = match *law {
            Law::NegativeBinomial { size, odds } => by_power(-size, odds),
            Law::Binomial { trials, probability } => by_power(f64::from(trials), -probability),
            _ => law.cumulants().mean * together,
        };
        let (ln_neither, each) =
            (ln_none(first) + ln_none(second), [first, second].map(|rate| -expm1(ln_none(rate))));
        let surplus = match ln_ratio {
            ..1.0 if ln_neither.is_finite() => exp(ln_neither) * expm1(ln_ratio),
            _ => exp(ln_none((first + second - together).min(1.0))) - exp(ln_neither),
        };
        let weighted = |chance: f64| (self.count.weight * chance).clamp(0.0, 1.0);
        Chances { both: weighted(each[0] * each[1] + surplus), each: each.map(weighted) }
    }

    /// That a layer's total on the lattice is above a threshold.
    pub fn exceeding(&self, span: f64, threshold: f64) -> Result<Chances, Refusal> {
        let last = spans_in(threshold + 1e-9 * span, span, f64::floor)? + 1;
        Ok(chances_at(&self.capped_law(span, [last; 2])?, [last; 2]))
    }

    /// That the totals on the lattice are the points nearest to these amounts.
    pub fn exactly(&self, span: f64, [first, second]: [f64; 2]) -> Result<Chances, Refusal> {
        let point = [spans_in(first, span, f64::round)?, spans_in(second, span, f64::round)?];
        Ok(chances_at(&self.capped_law(span, point.map(|point| point + 1))?, point))
    }

    /// The joint law of the totals, each stopped at its `last` point, as a sum of positive terms
    /// over the number of events that hit a layer.
    fn capped_law(&self, span: f64, last: [usize; 2]) -> Result<Vec<Vec<f64>>, Refusal> {
        let mut hit = self.pair.masses(span, last);
        hit[0][0] = 0.0;
        let rate = hit.iter().flatten().sum::<f64>().min(1.0);
        let mut after = vec![vec![0.0; last[0] + 1]; last[1] + 1];
        after[0][0] = 1.0;
        if rate < LEAST_PROBABILITY {
            return Ok(after);
        }
        hit.iter_mut().flatten().for_each(|mass| *mass /= rate);
        let cells = ((last[0] + 1) * (last[1] + 1)) as f64;
        let mut law = vec![vec![0.0; last[0] + 1]; last[1] + 1];
        for chance in
            self.hit_counts(rate, last[0] + last[1], (MOST_WORK / (cells * cells).max(1e3)) as usize)?
        {
            law.iter_mut()
                .flatten()
                .zip(after.iter().flatten())
                .for_each(|(sum, mass)| *sum += chance * mass);
            after = one_more(&after, &hit);
        }
        Ok(law)
    }

    /// The probabilities of the number of events that hit, until they no longer matter. However unlikely,
    /// so many are `needed` to cross the table.
    fn hit_counts(&self, rate: f64, needed: usize, most: usize) -> Result<Vec<f64>, Refusal> {
        let law = match self.count.law {
            Law::NegativeBinomial { size, odds } => Law::NegativeBinomial { size, odds: odds * rate },
            Law::Binomial { trials, probability } => {
                Law::Binomial { trials, probability: probability * rate }
            }
            ref poisson => Law::Poisson { mean: poisson.cumulants().mean * rate },
        };
        let mut chances = law.probabilities(most);
        if chances.iter().sum::<f64>() < 1.0 - 1e-10 {
            return Err(Refusal::because("too many events hit the layers for this sum; try a wider span"));
        }
        if let Some((a, b)) = law.panjer_class() {
            for count in chances.len()..needed + 4 {
                chances.push(chances[count - 1] * (a + b / count as f64).max(0.0));
            }
        }
        Count { law, weight: self.count.weight }.modify(&mut chances);
        Ok(chances)
    }
}

fn spans_in(amount: f64, span: f64, round: fn(f64) -> f64) -> Result<usize, Refusal> {
    let spans = round(amount / span);
    if spans > MOST_SPANS {
        return Err(Refusal(format!("{} is more than {MOST_SPANS} spans", format::money(amount))));
    }
    Ok(spans as usize)
}

/// The law after one more hit, which stops at the edges of the table.
fn one_more(before: &[Vec<f64>], hit: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let (right, top) = (before[0].len() - 1, before.len() - 1);
    let mut after = vec![vec![0.0; right + 1]; top + 1];
    for (up, row) in before.iter().enumerate() {
        for (across, mass) in row.iter().enumerate().filter(|(_, mass)| **mass > 0.0) {
            for (rise, steps) in hit.iter().enumerate() {
                let target = &mut after[(up + rise).min(top)];
                steps
                    .iter()
                    .enumerate()
                    .for_each(|(run, chance)| target[(across + run).min(right)] += mass * chance);
            }
        }
    }
    after
}

fn chances_at(law: &[Vec<f64>], [across, up]: [usize; 2]) -> Chances {
    Chances { both: law[up][across], each: [law.iter().map(|row| row[across]).sum(), law[up].iter().sum()] }
}
