//! The plain count laws.

use super::{Cumulants, Tilted};
use crate::math::complex::{self, Complex};
use crate::math::special::ln_beta;
use crate::math::{exp, expm1, ln, ln1p, powi};
use crate::report::Refusal;

/// Terms of a generating function below e to minus this are dropped.
const NEGLIGIBLE: f64 = 38.0;
/// The longest table of probabilities, and the most terms that one transform may sum.
pub(super) const MAX_TABLE: usize = 3_000_000;
const MAX_TERMS: usize = 150_000_000;

/// p(n + 1)/p(n) = above(n)/below(n + 1), for two polynomials given lowest power first.
#[derive(Clone, Debug)]
pub struct Recurrence {
    pub above: Vec<f64>,
    pub below: Vec<f64>,
}

#[derive(Clone, Debug)]
pub enum Law {
    Poisson {
        mean: f64,
    },
    /// With mean size × odds.
    NegativeBinomial {
        size: f64,
        odds: f64,
    },
    Binomial {
        trials: u32,
        probability: f64,
    },
    /// The hypergeometric or the beta-binomial law, or a table, which has no recurrence.
    Finite {
        probabilities: Vec<f64>,
        recurrence: Option<Recurrence>,
    },
    /// A negative binomial whose chance of one more claim is Beta(α, β). Size 1 is Waring's law.
    Waring {
        alpha: f64,
        beta: f64,
        size: f64,
    },
}

impl Recurrence {
    fn ratio(&self, n: usize) -> f64 {
        let at = |polynomial: &[f64], x: f64| polynomial.iter().rev().fold(0.0, |sum, c| sum * x + c);
        at(&self.above, n as f64) / at(&self.below, n as f64 + 1.0)
    }

    /// ln p(n) from n = `first` on.
    fn ln_probabilities(&self, first: usize, ln_first: f64) -> impl Iterator<Item = f64> {
        let next = |(n, ln_value): &(usize, f64)| Some((n + 1, ln_value + ln(self.ratio(*n))));
        std::iter::successors(Some((first, ln_first)), next).map(|(_, ln_value)| ln_value)
    }

    fn into_finite_law(self, first: usize, last: usize) -> Law {
        let logs: Vec<f64> = self.ln_probabilities(first, 0.0).take(last - first + 1).collect();
        let ln_total = ln_sum(&logs);
        let mut probabilities = vec![0.0; first];
        probabilities.extend(logs.iter().map(|ln_value| exp(ln_value - ln_total)));
        Law::Finite { probabilities, recurrence: Some(self) }
    }
}

/// ln Σ eˣ.
fn ln_sum(logs: &[f64]) -> f64 {
    let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    largest + ln(logs.iter().map(|value| exp(value - largest)).sum())
}

impl Law {
    /// How many `marked` items are among `draws` taken from a `population` without replacement.
    pub fn hypergeometric(draws: u32, marked: u32, population: u32) -> Self {
        let (s, d, total) = (f64::from(draws), f64::from(marked), f64::from(population));
        let recurrence = Recurrence { above: vec![d * s, -d - s, 1.0], below: vec![0.0, total - d - s, 1.0] };
        let fewest = (draws + marked).saturating_sub(population);
        recurrence.into_finite_law(fewest as usize, draws.min(marked) as usize)
    }

    pub fn beta_binomial(trials: u32, alpha: f64, beta: f64) -> Self {
        let m = f64::from(trials);
        let recurrence =
            Recurrence { above: vec![-m * alpha, alpha - m, 1.0], below: vec![0.0, -m - beta, 1.0] };
        recurrence.into_finite_law(0, trials as usize)
    }

    /// The (a, b) of Panjer's class, in which p(n)/p(n − 1) = a + b/n.
    pub fn panjer_class(&self) -> Option<(f64, f64)> {
        match *self {
            Self::Poisson { mean } => Some((0.0, mean)),
            Self::NegativeBinomial { size, odds } => {
                let a = odds / (1.0 + odds);
                Some((a, (size - 1.0) * a))
            }
            Self::Binomial { trials, probability } if probability < 1.0 => {
                let odds = probability / (1.0 - probability);
                Some((-odds, f64::from(trials + 1) * odds))
            }
            _ => None,
        }
    }

    /// `None` for a table, or a count that is certain.
    pub fn recurrence(&self) -> Option<Recurrence> {
        match *self {
            Self::Finite { ref recurrence, .. } => recurrence.clone(),
            Self::Waring { alpha, beta, size: 1.0 } => {
                Some(Recurrence { above: vec![alpha, 1.0], below: vec![alpha + beta, 1.0] })
            }
            Self::Waring { alpha, beta, size } => Some(Recurrence {
                above: vec![alpha * size, alpha + size, 1.0],
                below: vec![0.0, alpha + beta + size - 1.0, 1.0],
            }),
            _ => {
                let (a, b) = self.panjer_class()?;
                Some(Recurrence { above: vec![a + b, a], below: vec![0.0, 1.0] })
            }
        }
    }

    pub fn largest(&self) -> Option<usize> {
        match self {
            Self::Binomial { trials, .. } => Some(*trials as usize),
            Self::Finite { probabilities, .. } => Some(probabilities.len() - 1),
            _ => None,
        }
    }

    pub fn ln_zero_probability(&self) -> f64 {
        match *self {
            Self::Finite { ref probabilities, .. } => ln(probabilities[0]),
            Self::Waring { alpha, beta, size } => ln_beta(alpha, beta + size) - ln_beta(alpha, beta),
            _ => self.ln_generating(-1.0).unwrap_or(0.0),
        }
    }

    /// p(0), p(1), …: at most `limit` of them, and none past where the rest is negligible.
    pub fn probabilities(&self, limit: usize) -> Vec<f64> {
        if let Self::Finite { probabilities, .. } = self {
            return probabilities.iter().copied().take(limit).collect();
        }
        let length = self.largest().map_or(limit, |largest| limit.min(largest + 1));
        let Some(recurrence) = self.recurrence() else {
            return (0..length).map(|n| f64::from(Some(n) == self.largest())).collect();
        };
        let mean = self.cumulants().mean;
        let logs = recurrence.ln_probabilities(0, self.ln_zero_probability());
        let matters = |(n, p): &(usize, f64)| *n as f64 <= mean || p * *n as f64 > 1e-18;
        logs.map(exp).take(length).enumerate().take_while(matters).map(|(_, p)| p).collect()
    }

    /// ln E[(1 + excess)ᴺ], for the laws that have a formula.
    pub fn ln_generating(&self, excess: f64) -> Option<f64> {
        match *self {
            Self::Poisson { mean } => Some(mean * excess),
            Self::NegativeBinomial { size, odds } => Some(-size * ln1p(-odds * excess)),
            Self::Binomial { trials, probability } => Some(f64::from(trials) * ln1p(probability * excess)),
            Self::Finite { .. } | Self::Waring { .. } => None,
        }
    }

    /// Replaces each z − 1, where |z| ≤ 1, by E[zᴺ].
    pub fn generate(&self, arguments: &mut [Complex]) -> Result<(), Refusal> {
        let (exponent, factor) = match *self {
            Self::Poisson { mean } => {
                arguments.iter_mut().for_each(|value| *value = complex::exp(*value * mean));
                return Ok(());
            }
            Self::NegativeBinomial { size, odds } => (-size, -odds),
            Self::Binomial { trials, probability } => (f64::from(trials), probability),
            Self::Finite { .. } | Self::Waring { .. } => return self.sum_series(arguments),
        };
        for value in arguments {
            *value = complex::exp(complex::ln_one_plus(*value * factor) * exponent);
        }
        Ok(())
    }

    /// Horner's rule, on only as many terms as each |z| leaves visible.
    fn sum_series(&self, arguments: &mut [Complex]) -> Result<(), Refusal> {
        let needed = |excess: &Complex| {
            let decay = -ln((excess + 1.0).norm_sqr()) / 2.0;
            (NEGLIGIBLE / decay.max(1e-300)).min(MAX_TABLE as f64) as usize + 1
        };
        let lengths: Vec<usize> = arguments.iter().map(needed).collect();
        let table = self.probabilities(lengths.iter().copied().max().unwrap_or(1));
        let work: u64 = lengths.iter().map(|length| table.len().min(*length) as u64).sum();
        if table.len() > MAX_TABLE || work > MAX_TERMS as u64 {
            return Err(Refusal::because("the count's tail is too long to sum for these claims"));
        }
        for (value, length) in arguments.iter_mut().zip(lengths) {
            let z = *value + 1.0;
            let terms = table[..length.min(table.len())].iter().rev();
            *value = terms.fold(Complex::ZERO, |sum, probability| sum * z + probability);
        }
        Ok(())
    }

    pub fn cumulants(&self) -> Cumulants {
        // In Panjer's class each cumulant is the one before times a simple factor.
        let panjer = |mean: f64, odds: f64| Cumulants {
            mean,
            variance: mean * (1.0 + odds),
            third: mean * (1.0 + odds) * (1.0 + 2.0 * odds),
        };
        match *self {
            Self::Poisson { mean } => panjer(mean, 0.0),
            Self::NegativeBinomial { size, odds } => panjer(size * odds, odds),
            Self::Binomial { trials, probability } => panjer(f64::from(trials) * probability, -probability),
            Self::Finite { ref probabilities, .. } => {
                let about = |centre: f64, order: u32| -> f64 {
                    let terms = probabilities.iter().enumerate();
                    terms.map(|(n, p)| p * powi(n as f64 - centre, order)).sum()
                };
                let mean = about(0.0, 1);
                Cumulants { mean, variance: about(mean, 2), third: about(mean, 3) }
            }
            Self::Waring { alpha, beta, size } => waring_cumulants(alpha, beta, size),
        }
    }

    /// The law under the weights (1 + excess)ⁿ.
    pub fn tilted(&self, excess: f64) -> Result<Tilted, Refusal> {
        let slope = match *self {
            Self::Poisson { mean } => mean,
            Self::NegativeBinomial { size, odds } if odds * excess < 1.0 => {
                size * odds / (1.0 - odds * excess)
            }
            Self::Binomial { trials, probability } => {
                f64::from(trials) * probability / (1.0 + probability * excess)
            }
            Self::Finite { ref probabilities, .. } => return Ok(tilt_table(probabilities, excess)),
            _ => {
                return Err(Refusal::because("the count's tail is too heavy for this exponential moment"));
            }
        };
        let ln_total = self.ln_generating(excess).unwrap_or_default();
        Ok(Tilted { ln_total, mean: slope * (1.0 + excess) })
    }
}

/// Moments of order below β exist.
fn waring_cumulants(alpha: f64, beta: f64, size: f64) -> Cumulants {
    let if_exists = |order: f64, value: f64| if beta > order { value } else { f64::INFINITY };
    let less = beta - 1.0;
    let mean = size * alpha / less;
    let variance = mean * (size + less) * (alpha + less) / (less * (beta - 2.0));
    let third = variance * (2.0 * size + less) * (2.0 * alpha + less) / (less * (beta - 3.0));
    Cumulants { mean: if_exists(1.0, mean), variance: if_exists(2.0, variance), third: if_exists(3.0, third) }
}

fn tilt_table(probabilities: &[f64], excess: f64) -> Tilted {
    let rate = ln1p(excess);
    let outcomes = || probabilities.iter().enumerate().map(|(n, p)| (n as f64, p));
    let logs: Vec<f64> = outcomes().map(|(n, p)| ln(*p) + n * rate).collect();
    let ln_total = if rate * probabilities.len() as f64 <= 1.0 {
        ln1p(outcomes().map(|(n, p)| p * expm1(n * rate)).sum())
    } else {
        ln_sum(&logs)
    };
    let weighted = logs.iter().enumerate().map(|(n, ln_term)| n as f64 * exp(ln_term - ln_total));
    Tilted { ln_total, mean: weighted.sum() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::risk::count::Count;

    #[test]
    fn cumulants_and_generating_functions_match_sums_over_the_probabilities() {
        let laws = [
            Law::Poisson { mean: 4.0 },
            Law::NegativeBinomial { size: 2.5, odds: 1.5 },
            Law::Binomial { trials: 10, probability: 0.4 },
            Law::Binomial { trials: 3, probability: 1.0 },
            Law::hypergeometric(30, 25, 40),
            Law::beta_binomial(10, 2.0, 3.5),
            Law::Waring { alpha: 3.0, beta: 12.0, size: 4.0 },
        ];
        let counts = laws
            .iter()
            .flat_map(|law| [Count::from(law.clone()), Count::zero_modified(law.clone(), 0.3).unwrap()]);
        for count in counts {
            let mut table = count.law.probabilities(100_000);
            count.modify(&mut table);
            let expect = |function: &dyn Fn(f64) -> f64| -> f64 {
                table.iter().enumerate().map(|(n, p)| p * function(n as f64)).sum()
            };
            let Cumulants { mean, variance, third } = count.cumulants();
            assert_close(expect(&|_| 1.0), 1.0, 1e-12);
            assert_close(mean, expect(&|n| n), 1e-11);
            assert_close(variance, expect(&|n| powi(n - mean, 2)), 1e-10);
            assert_close(third, expect(&|n| powi(n - mean, 3)), 1e-8);

            let mut argument = [Complex::new(-0.3, 0.0)];
            count.generate(&mut argument).unwrap();
            assert_close(argument[0].re, expect(&|n| exp(n * ln(0.7))), 1e-12);
            if !matches!(count.law, Law::Waring { .. }) {
                let tilted = count.tilted(0.1).unwrap();
                let total = expect(&|n| exp(n * ln(1.1)));
                assert_close(tilted.ln_total, ln(total), 1e-11);
                assert_close(tilted.mean, expect(&|n| n * exp(n * ln(1.1))) / total, 1e-11);
            }
        }
    }
}
