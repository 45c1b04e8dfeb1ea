//! Upper bounds on the tail of a total that need only generating functions.

use super::compound::Total;
use super::count::{Count, Law, Tilted};
use super::severity::Claims;

use crate::math::{exp, expm1, ln, ln1p, roots};
use crate::report::Refusal;

/// A bound is never reported below this, so that underflow cannot make it false.
const LEAST_BOUND: f64 = 1e-280;
/// Smaller odds of stopping put the exponent out of the search's reach.
const LEAST_ODDS: f64 = 1e-150;

/// P(S ≥ x) ≤ P(N > 0)·min(1, e^(−Rx)/φ), where R is the exponent.
#[derive(Clone, Copy)]
pub struct WillmotLin {
    some_claim: f64,
    /// −ln φ.
    ln_factor: f64,
    pub exponent: f64,
    /// Whether it solves φ·M(R) = 1.
    pub is_root: bool,
}

impl WillmotLin {
    pub fn new(count: &Count, claims: &Claims) -> Result<Self, Refusal> {
        let odds = usable_odds(&count.law)?;
        let guess = (ln1p(odds) / claims.mean()).min(claims.tilt_limit() / 2.0);
        if claims.tilt_limit() == 0.0 {
            return Err(Refusal::because("the claims have a heavy tail, so no exponential moment"));
        }
        // φ·M(R) = 1. Where M overflows first, the search ends at a smaller R, whose bound is true too.
        let gap = |tilt: f64| claims.generating(tilt).map_or(f64::INFINITY, |at| ln(at.excess / odds));
        let exponent = roots::solve_positive(gap, guess);
        let exponent = exponent.ok_or_else(|| Refusal::because("the exponent is too small to find"))?;
        let some_claim = (-expm1(count.law.ln_zero_probability()) * count.weight).min(1.0);
        Ok(Self { some_claim, ln_factor: ln1p(odds), exponent, is_root: gap(exponent).abs() < 1e-6 })
    }

    pub fn at(&self, amount: f64) -> f64 {
        (self.some_claim * exp((self.ln_factor - self.exponent * amount).min(0.0))).max(LEAST_BOUND)
    }

    /// Up to this amount the bound says only that a loss needs a claim.
    pub fn empty_below(&self) -> f64 {
        self.ln_factor / self.exponent
    }

    /// An amount that is exceeded with probability at most `tail`.
    pub fn upper_quantile(&self, tail: f64) -> f64 {
        if tail >= self.some_claim {
            0.0
        } else {
            (ln(self.some_claim / tail) + self.ln_factor) / self.exponent
        }
    }
}

fn usable_odds(law: &Law) -> Result<f64, Refusal> {
    match law.stopping_odds() {
        _ if matches!(law, Law::Waring { .. }) => {
            Err(Refusal::because("the count has a heavy tail, so φ is 1"))
        }
        ..LEAST_ODDS => {
            Err(Refusal::because("at some number of claims another is all but certain, so φ is 1"))
        }
        f64::INFINITY => Err(Refusal::because("there is never a second claim, so φ is 0")),
        odds => Ok(odds),
    }
}

/// Chernoff's bound: P(S ≥ x) ≤ E[e^(tS)]·e^(−tx) for every positive tilt t.
pub struct Chernoff<'a> {
    total: &'a Total,
    guess: f64,
}

impl<'a> Chernoff<'a> {
    pub fn new(total: &'a Total) -> Result<Self, Refusal> {
        let spread = total.cumulants.mean + total.cumulants.variance.sqrt();
        let guess = if spread.is_normal() { 1.0 / spread } else { 1.0 };
        total.tilted(1e-60 * guess)?;
        Ok(Self { total, guess })
    }

    pub fn at(&self, amount: f64) -> f64 {
        self.best_tilt(amount).map_or(1.0, |(tilt, law)| bound_at(tilt, &law, amount))
    }

    /// For drawing up to `reach`: the least bound over a grid of tilts, which is never below the best.
    pub fn curve(&self, reach: f64) -> impl Fn(f64) -> f64 + use<> {
        // The tilts crowd towards the highest, which may lie near a pole.
        let spaced =
            |highest: f64| (1..=60).map(|step| f64::from(step) / 60.0).map(move |x| highest * x * (2.0 - x));
        let tilts = self.best_tilt(reach).into_iter().flat_map(|(highest, _)| spaced(highest));
        let laws: Vec<(f64, Tilted)> =
            tilts.filter_map(|tilt| Some((tilt, self.total.tilted(tilt).ok()?))).collect();
        move |amount| laws.iter().map(|(tilt, law)| bound_at(*tilt, law, amount)).fold(1.0, f64::min)
    }

    /// An amount that is exceeded with probability at most `tail`.
    pub fn upper_quantile(&self, tail: f64) -> Result<f64, Refusal> {
        let found = self.search(&|tilt, law| tilt * law.mean - law.ln_total + ln(tail));
        let (tilt, law) =
            found.ok_or_else(|| Refusal::because("the exponential moment is too large to compute"))?;
        Ok((law.ln_total - ln(tail)) / tilt)
    }

    /// The best tilt moves the mean to the amount, so there is none up to the mean.
    fn best_tilt(&self, amount: f64) -> Option<(f64, Tilted)> {
        (amount > self.total.cumulants.mean).then(|| self.search(&|_, law| ln(law.mean / amount)))?
    }

    /// The tilt at which a rising `gap` is zero, or else the highest that can be computed.
    fn search(&self, gap: &dyn Fn(f64, &Tilted) -> f64) -> Option<(f64, Tilted)> {
        let mut highest_below = None;
        let trial = |tilt: f64| {
            let Ok(law) = self.total.tilted(tilt) else { return f64::INFINITY };
            let gap = gap(tilt, &law);
            if gap <= 0.0 && highest_below.is_none_or(|(highest, _)| tilt > highest) {
                highest_below = Some((tilt, law));
            }
            gap
        };
        roots::solve_positive(trial, self.guess);
        highest_below
    }
}

fn bound_at(tilt: f64, law: &Tilted, amount: f64) -> f64 {
    exp(law.ln_total - tilt * amount).clamp(LEAST_BOUND, 1.0)
}
