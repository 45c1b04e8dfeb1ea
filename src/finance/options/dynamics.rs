//! Bates's model: Heston's variance with Merton's jumps. Each of those, and Black and Scholes's, is a case of it.

use super::{Expiry, Heston, Strip};
use crate::math::complex::{self, Complex};
use crate::math::{exp, expm1};

/// They come at a Poisson rate, and their logarithms are normal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Jumps {
    pub rate: f64,
    pub mean: f64,
    pub deviation: f64,
}

impl Jumps {
    /// The drift that makes up for them.
    pub fn compensation(self) -> f64 {
        -self.rate * expm1(self.mean + self.deviation * self.deviation / 2.0)
    }

    /// For one year.
    fn ln_moment(self, z: Complex) -> Complex {
        if self.rate == 0.0 {
            return Complex::ZERO;
        }
        let one = z * self.mean + z * z * (self.deviation * self.deviation / 2.0);
        self.rate * complex::exp_minus_one(one) + z * self.compensation()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Dynamics {
    pub variance: Heston,
    pub jumps: Jumps,
}

impl From<Heston> for Dynamics {
    fn from(variance: Heston) -> Self {
        Self { variance, jumps: Jumps::default() }
    }
}

impl Dynamics {
    /// ln E[e^(zX)], where X is the logarithm of the price over its forward.
    pub fn ln_moment(self, z: Complex, term: f64) -> Complex {
        self.variance.ln_moment(z, term) + term * self.jumps.ln_moment(z)
    }

    /// For strikes up to a factor of e^`reach` from the forward.
    pub fn strip(self, expiry: Expiry, reach: f64) -> Strip {
        // The jumps' factor can fall and rise again, but never above 1.
        let moment = |z: Complex| {
            let smooth = self.variance.ln_moment(z, expiry.term);
            (complex::exp(smooth + expiry.term * self.jumps.ln_moment(z)), exp(smooth.re))
        };
        Strip::new(expiry, &moment, reach)
    }
}
