//! The total of a random number of claims.

mod approximation;
mod blur;
mod budget;
mod density;
mod discretise;
mod distribution;
mod grids;
mod joint;
mod lattice;
mod methods;
mod recursions;
mod sampling;
mod shares;

pub use approximation::Approximation;
pub use budget::Budget;
pub use discretise::{Rule, common_span, masses};
pub use distribution::Distribution;
pub use grids::{KnownTails, MAX_POINTS};
pub use joint::{JOINT_NOISE, companion_means, joint_masses, joint_panjer, margin_masses};
pub use lattice::Lattice;
pub use methods::{Method, damped_spectrum};
pub use sampling::TotalSampler;

use super::count::{Count, Cumulants, Tilted};
use super::severity::{self, Claims, Form};
use crate::math::complex::Complex;
use crate::math::{expm1, ln1p, powi};
use crate::report::{Answer, Estimate, Refusal};

/// Claims of one law, independent of each other and of their number.
#[derive(Clone)]
pub struct Part {
    pub count: Count,
    pub claims: Claims,
}

/// The sum of independent parts.
pub struct Total {
    parts: Vec<Part>,
    pub cumulants: Cumulants,
    known_tails: Option<KnownTails>,
}

/// Value at risk and tail value at risk, with the distribution that they were read from.
pub struct TailRisk {
    pub var: Answer,
    pub tvar: Answer,
    pub distribution: Result<Distribution, Refusal>,
}

impl Part {
    fn cumulants(&self) -> Cumulants {
        let count = self.count.cumulants();
        let [mean, second, third] = [1, 2, 3].map(|order| self.claims.moment(order));
        let variance = self.claims.variance();
        let central = third - 3.0 * mean * second + 2.0 * powi(mean, 3);
        let total_variance = count.mean * variance + count.variance * mean * mean;
        let total_third =
            count.mean * central + 3.0 * count.variance * mean * variance + count.third * powi(mean, 3);
        let if_both_finite = |a: f64, b: f64, value: f64| {
            if a.is_finite() && b.is_finite() { value } else { f64::INFINITY }
        };
        Cumulants {
            mean: count.mean * mean,
            variance: if_both_finite(count.variance, second, total_variance),
            third: if_both_finite(count.third, third, total_third),
        }
    }

    fn largest_claim(&self) -> f64 {
        match self.claims.form() {
            Form::Capped(cap) => cap,
            Form::Points(points) => points[points.len() - 1].amount,
            _ => f64::INFINITY,
        }
    }

    /// The greatest total that can occur.
    fn largest(&self) -> f64 {
        self.count.law.largest().map_or(f64::INFINITY, |count| count as f64 * self.largest_claim())
    }
}

impl Total {
    pub fn new(mut parts: Vec<Part>) -> Self {
        // A part that never costs anything would only bring in zero times infinity.
        parts.retain(|part| part.count.cumulants().mean > 0.0 && part.claims.survival(0.0) > 1e-250);
        let mut cumulants = Cumulants::default();
        for part in parts.iter().map(Part::cumulants) {
            cumulants.mean += part.mean;
            cumulants.variance += part.variance;
            cumulants.third += part.third;
        }
        Self { parts, cumulants, known_tails: None }
    }

    pub fn of(count: Count, claims: Claims) -> Self {
        Self::new(vec![Part { count, claims }])
    }

    pub fn standard_deviation(&self) -> Estimate {
        // Only the claims' own variance comes from a subtraction.
        let subtracted = self.parts.iter().map(|part| match part.claims.form() {
            Form::Points(_) => 0.0,
            _ => part.count.cumulants().mean * part.claims.moment(2),
        });
        severity::standard_deviation(self.cumulants.variance, subtracted.sum())
    }

    pub fn skewness(&self) -> Answer {
        let Cumulants { variance, third, .. } = self.cumulants;
        if variance.is_infinite() {
            return Err(Refusal::because("the variance is infinite"));
        }
        if variance == 0.0 || self.standard_deviation().error() > 0.0 {
            return Err(Refusal::because("the total hardly varies"));
        }
        let skewness = |third: f64| third / variance / variance.sqrt();
        let cubes = self.parts.iter().map(|part| part.count.cumulants().mean * part.claims.moment(3));
        let rounding = 1e-14 * cubes.sum::<f64>();
        if third.abs() >= 1e7 * rounding {
            return Ok(skewness(third).into());
        }
        Ok(Estimate::numerical(third, rounding).map(skewness))
    }

    /// The generating function of the counts, where each claim is weighted by 1 + excess(claims).
    fn generating(&self, excess: impl Fn(&Claims) -> f64) -> Result<f64, Refusal> {
        let mut product = 1.0;
        for part in &self.parts {
            let mut argument = [Complex::from(excess(&part.claims))];
            part.count.generate(&mut argument)?;
            product *= argument[0].re.clamp(0.0, 1.0);
        }
        Ok(product)
    }

    /// P(S = 0).
    pub fn zero_probability(&self) -> Result<f64, Refusal> {
        self.generating(|claims| -claims.survival(0.0))
    }

    /// P(S > 0), which keeps its digits when it is tiny.
    pub fn any_loss_probability(&self) -> Result<f64, Refusal> {
        let found = 1.0 - self.zero_probability()?;
        let ln_zero = |part: &Part| {
            let plain = part.count.law.ln_generating(-part.claims.survival(0.0))?;
            Some(ln1p(part.count.weight * expm1(plain)))
        };
        let precise: Option<f64> = self.parts.iter().map(ln_zero).sum();
        Ok(precise.filter(|_| found < 1e-3).map_or(found, |ln_zero| -expm1(ln_zero)))
    }

    /// The total under the weights e^(tilt·S), for a positive tilt.
    pub fn tilted(&self, tilt: f64) -> Result<Tilted, Refusal> {
        let mut sum = Tilted::default();
        for part in &self.parts {
            let claim = part.claims.generating(tilt)?;
            let count = part.count.tilted(claim.excess)?;
            sum.ln_total += count.ln_total;
            sum.mean += count.mean * (claim.slope / (1.0 + claim.excess));
        }
        if !(sum.ln_total / tilt + sum.mean).is_finite() {
            return Err(Refusal::because("the exponential moment is too large to compute"));
        }
        Ok(sum)
    }

    /// Value at risk and tail value at risk to about six digits.
    pub fn tail_risk(&self, level: f64, method: Method) -> TailRisk {
        let distribution = self.up_to_level(&[level], 3e-6, method);
        if self.zero_probability().is_ok_and(|zero| lattice::reaches(zero, level)) {
            let tvar = Ok((self.cumulants.mean / (1.0 - level)).into());
            return TailRisk { var: Ok(0.0.into()), tvar, distribution };
        }
        TailRisk::read(distribution, level)
    }

    /// A figure at one amount. It comes from the `known` distribution if that is accurate there.
    pub fn read_at(
        &self,
        amount: f64,
        known: Option<&Distribution>,
        figure: impl Fn(&Distribution) -> Answer,
    ) -> Answer {
        match known.filter(|known| known.is_accurate_at(amount)) {
            Some(known) => figure(known),
            None => figure(&self.up_to_amount(amount)?),
        }
    }

    /// A distribution good enough to draw, out to the amount that is exceeded with probability
    /// `tail` in the years that have a loss.
    pub fn sketch(&self, tail: f64) -> Option<Distribution> {
        let some_loss = 1.0 - self.zero_probability().ok()?;
        let levels = [0.1, tail].map(|tail| 1.0 - (tail * some_loss).max(1e-8));
        self.up_to_level(&levels, 3e-4, Method::Fft).ok()
    }
}

impl TailRisk {
    pub fn read(distribution: Result<Distribution, Refusal>, level: f64) -> Self {
        let known = distribution.as_ref().map_err(Clone::clone);
        let var = known.clone().and_then(|known| known.quantile(level));
        let tvar = known.and_then(|known| known.tvar(level));
        Self { var, tvar, distribution }
    }
}
