//! Seal's formulas, for claims on a lattice. They share nothing with the renewal equation.
//!
//! With S the total of the claims and c the premium, a surplus that starts at zero survives to t
//! with probability E(ct − Sₜ)₊/(ct). One that starts at u is ruined if it ends below zero, or if it
//! comes up through zero for a last time, at one of the moments when u + ct is on the lattice.

use super::Process;
use crate::math::complex::{self, Complex};
use crate::math::exp;
use crate::math::extrapolate::to_zero_step;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::{Rule, common_span, damped_spectrum};
use crate::risk::severity::Form;

/// The work grows with the square of the points.
const MOST_POINTS: f64 = 4000.0;
const MOST_OWN_POINTS: f64 = 2000.0;
/// Claims are damped by e to minus this across the padded lattice.
const TILT: f64 = 24.0;

impl Process {
    pub fn by_seal(&self, capital: f64, horizon: f64) -> Answer {
        let found = match self.seal_on_own_lattice(capital, horizon) {
            Some(exact) => exact,
            None => self.seal_on_nested_lattices(capital, horizon)?,
        };
        if found.drawable().is_none() {
            return Err(Refusal::because("ψ is too small here to stand out from its errors"));
        }
        Ok(found)
    }

    /// If the claims are multiples of a span that is not too fine.
    pub(super) fn seal_on_own_lattice(&self, capital: f64, horizon: f64) -> Option<Estimate> {
        let Form::Points(points) = self.claims.form() else { return None };
        let span = common_span(&points.iter().map(|point| point.amount).collect::<Vec<_>>())?;
        let fits = (capital + self.premium * horizon) / span <= MOST_OWN_POINTS;
        fits.then(|| {
            Estimate::numerical(self.seal(Rule::Rounding, span, capital, horizon), rounding(horizon))
        })
    }

    fn seal_on_nested_lattices(&self, capital: f64, horizon: f64) -> Answer {
        let widest = 4.0 * (capital + self.premium * horizon) / MOST_POINTS;
        // With the capital on every lattice, the error falls smoothly.
        let widest = if capital >= widest { capital / (capital / widest).floor() } else { widest };
        if widest > 4.0 * self.claims.mean().min(10.0 * self.claims.typical())
            || widest > self.premium * horizon
        {
            return Err(Refusal::because("the capital and the premiums need too many lattice points"));
        }
        let on_lattice = |share: f64| self.seal(Rule::MeanPreserving, share * widest, capital, horizon);
        let values = [0.25, 0.5, 1.0].map(on_lattice);
        let (value, error) = to_zero_step(values);
        let correction = (value - values[0]).abs();
        Ok(Estimate::numerical(value.clamp(0.0, 1.0), error.max(3.0 * correction) + rounding(horizon)))
    }

    fn seal(&self, rule: Rule, span: f64, capital: f64, horizon: f64) -> f64 {
        // From here on, money is in spans.
        let (start, premium) = (capital / span, self.premium / span);
        let end = start + premium * horizon;
        let (first, last) = (start as usize + 1, end as usize);
        let lattice = Lattice::new(&rule.tails(&*self.claims, span, (last + 1).next_power_of_two().max(16)));

        let at_most = |z: Complex| (1.0 - z).inv();
        let solvent = lattice.along(at_most, last, horizon, 0.0, 1)[0];
        let crossings = last + 1 - first;
        let at_zero = lattice.along(
            |_| Complex::ONE,
            first,
            (first as f64 - start) / premium,
            1.0 / premium,
            crossings,
        );
        // The time left after the last crossing earns this, and after each earlier one a span more.
        let left = end - last as f64;
        let shortfall = |z: Complex| (z * at_most(z) + left) * at_most(z);
        let surplus = lattice.along(shortfall, 0, left / premium, 1.0 / premium, crossings);
        let survival =
            |k: usize| if k == 0 { lattice.no_claim(left / premium) } else { surplus[k] / (left + k as f64) };
        let recovered: f64 = at_zero.iter().rev().enumerate().map(|(k, chance)| chance * survival(k)).sum();
        (1.0 - solvent + recovered).clamp(0.0, 1.0)
    }
}

fn rounding(horizon: f64) -> f64 {
    1e-8 + 1e-12 * horizon
}

/// The claims' generating function, less one, on half a circle inside the unit one.
struct Lattice {
    excesses: Vec<Complex>,
    some_claim: f64,
}

impl Lattice {
    fn new(tails: &[f64]) -> Self {
        Self { excesses: damped_spectrum(tails, TILT), some_claim: tails[0] }
    }

    fn no_claim(&self, time: f64) -> f64 {
        exp(-self.some_claim * time)
    }

    /// For k below `count`, the coefficient of z^(point + k) in weight(z)·E z^S at `time` + k·`step`.
    fn along(
        &self,
        weight: impl Fn(Complex) -> Complex,
        point: usize,
        time: f64,
        step: f64,
        count: usize,
    ) -> Vec<f64> {
        let last = self.excesses.len() - 1;
        let (mut terms, mut ratios) = (Vec::new(), Vec::new());
        for (index, excess) in self.excesses.iter().enumerate() {
            let ln_z = -Complex::new(TILT / 2.0, std::f64::consts::PI * index as f64) / last as f64;
            let share = if index == 0 || index == last { 0.5 } else { 1.0 } / last as f64;
            terms
                .push(weight(complex::exp(ln_z)) * complex::exp(excess * time - ln_z * point as f64) * share);
            ratios.push(complex::exp(excess * step - ln_z));
        }
        let next = |_| {
            // Terms that have died away are dropped before they turn subnormal, which is slow.
            while terms.pop_if(|term| term.l1_norm() < 1e-30).is_some() {}
            let sum = terms.iter().map(|term| term.re).sum::<f64>();
            terms.iter_mut().zip(&ratios).for_each(|(term, ratio)| *term *= ratio);
            sum
        };
        (0..count).map(next).collect()
    }
}
