//! When claims arrive: Poisson, Cox and renewal processes, and their fit to dated losses.
//!
//! Time is in years from the start.

mod fit;
mod generator;
mod history;
mod input;
mod intensity;
mod notes;
mod spell;
mod waits;

pub use fit::{Criterion, Pattern};
pub use generator::{Arrived, Generator};
pub use history::{History, HistoryInput};
pub use input::{ArrivalsInput, IntensityInput, PremiumBasis};
pub use intensity::Intensity;
pub use spell::{Algorithm, Spell, accumulate};
pub use waits::WaitFit;

use super::severity::{Claims, Weight};
use crate::math::special::gamma_upper_quantile;

/// A process up to a horizon.
#[derive(Clone)]
pub struct Arrivals {
    /// The expected intensity, which is nowhere negative. For a renewal process it is the long-run rate.
    pub intensity: Intensity,
    pub kind: Kind,
    pub horizon: f64,
}

/// Every kind but the last multiplies the intensity by a factor whose mean is 1 at all times.
#[derive(Clone)]
pub enum Kind {
    Poisson,
    /// One gamma factor for the whole path.
    Mixed {
        shape: f64,
    },
    /// A new gamma factor each year.
    Yearly {
        shape: f64,
    },
    /// A factor that leaps at each shot by an exponential amount, and decays between them.
    ShotNoise {
        shots: f64,
        decay: f64,
    },
    /// Independent waits with a finite mean, of which the first starts at time zero.
    Renewal {
        waits: Claims,
    },
}

impl Arrivals {
    /// The expected intensity over the whole horizon.
    pub fn expected(&self) -> Spell {
        Spell::new(self.intensity, 0.0, self.horizon)
    }

    /// Whether the expected number of claims is the integral of the intensity.
    pub fn follows_intensity(&self) -> bool {
        !matches!(self.kind, Kind::Renewal { .. })
    }

    /// The expected number of claims, or for a renewal process at least half of it.
    fn usual_count(&self) -> f64 {
        match &self.kind {
            // Erickson's bound. The mean wait would not do, as it can rest on waits far past the horizon.
            Kind::Renewal { waits } => self.horizon / waits.integral(Weight::power(0), 0.0, self.horizon),
            _ => self.expected().total(),
        }
    }

    /// Roughly the number of claims that one path in a million is expected to pass.
    fn busiest_count(&self) -> f64 {
        // Of a gamma law with about the variance of the path's average factor.
        let shape = match self.kind {
            Kind::Poisson | Kind::Renewal { .. } => return self.usual_count(),
            Kind::Mixed { shape } => shape,
            Kind::Yearly { shape } => shape * (self.horizon / 2.0).max(1.0),
            Kind::ShotNoise { shots, decay } => shots * (self.horizon / 2.0).max(1.0 / decay),
        };
        self.usual_count() * gamma_upper_quantile(shape, 1e-6) / shape
    }
}
