//! The greatest chance of yet another claim, φ = max P(N > k | N ≥ k) over k ≥ 1.

use super::Law;
use crate::math::{exp, expm1, ln};

impl Law {
    /// The odds (1 − φ)/φ, which keep their digits whether φ is near 0 or near 1. They are infinite
    /// if there is never a second claim. A change to the probability of no claim leaves them alone.
    pub fn stopping_odds(&self) -> f64 {
        match *self {
            // The chance rises with k towards a limit, which a scan would never reach.
            Self::NegativeBinomial { size: ..=1.0, odds } => 1.0 / odds,
            Self::Waring { .. } => 0.0,
            Self::Finite { ref probabilities, .. } => least_odds(probabilities),
            Self::Binomial { trials: 1, .. } | Self::Binomial { probability: 0.0, .. } => f64::INFINITY,
            // These laws are log-concave, so the chance is greatest at k = 1.
            _ => self.panjer_class().map_or(0.0, |class| self.odds_at_one(class)),
        }
    }

    /// p(1)/P(N > 1), where p(n)/p(n − 1) = a + b/n.
    fn odds_at_one(&self, (a, b): (f64, f64)) -> f64 {
        let ln_zero = self.ln_zero_probability();
        let stopping = exp(ln_zero + ln(a + b)) / -expm1(ln_zero);
        if stopping < 0.5 {
            return stopping / (1.0 - stopping);
        }
        // The terms soon halve each time, or better.
        let (mut term, mut sum) = (1.0, 0.0);
        for claims in 2..70 {
            term *= (a + b / f64::from(claims)).max(0.0);
            sum += term;
        }
        1.0 / sum
    }
}

fn least_odds(probabilities: &[f64]) -> f64 {
    let (mut beyond, mut least) = (0.0, f64::INFINITY);
    for probability in probabilities[1..].iter().rev() {
        // A tail that has underflowed has lost its ratios.
        if beyond > 1e-290 {
            least = least.min(probability / beyond);
        }
        beyond += probability;
    }
    least
}
