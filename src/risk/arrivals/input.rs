//! An arrival process as a scenario gives it.

use std::f64::consts::LN_2;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::{Arrivals, Criterion, History, Intensity, Kind, Pattern};
use crate::report::format::brief;
use crate::report::{Refusal, Unit};
use crate::risk::count::check_expected_claims;
use crate::risk::severity::{Form, SeverityInput};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, input, number};

/// A path is held in memory, so even a very busy one must stay below this many claims.
const MOST_CLAIMS: f64 = 5e6;
const LEAST_CLAIMS: f64 = 1e-9;

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "process", rename_all = "kebab-case")]
pub enum ArrivalsInput {
    /// # Poisson
    Poisson {
        /// # Intensity λ(t)
        #[schemars(transform = intensity())]
        intensity: IntensityInput,
    },
    /// # Mixed Poisson
    /// Each path multiplies the intensity by one gamma factor with mean 1.
    MixedPoisson {
        /// # Intensity λ(t)
        #[schemars(transform = intensity())]
        intensity: IntensityInput,
        /// # Shape of the factor k
        /// Its variance is 1/k.
        #[schemars(transform = factor_shape())]
        shape: f64,
        /// # The premium follows
        #[schemars(transform = input(json!("expected")))]
        premium_basis: PremiumBasis,
    },
    /// # Cox, with good and bad years
    /// Each year multiplies the intensity by a new gamma factor with mean 1.
    YearlyFactors {
        /// # Intensity λ(t)
        #[schemars(transform = intensity())]
        intensity: IntensityInput,
        /// # Shape of the factor k
        /// Its variance is 1/k.
        #[schemars(transform = factor_shape())]
        shape: f64,
        /// # The premium follows
        #[schemars(transform = input(json!("expected")))]
        premium_basis: PremiumBasis,
    },
    /// # Cox, with shot noise
    /// Claims come in clusters: the intensity leaps at each shot and then fades.
    ShotNoise {
        /// # Intensity λ(t)
        #[schemars(transform = intensity())]
        intensity: IntensityInput,
        /// # Shots a year
        #[schemars(transform = number(2.0).between(0.1, 365.0).log_slider(0.2, 50.0))]
        shot_rate: f64,
        /// # Half-life of a shot
        #[schemars(transform = number(0.1).unit(Unit::Years).between(0.002, 50.0).log_slider(0.01, 5.0))]
        half_life: f64,
        /// # The premium follows
        #[schemars(transform = input(json!("expected")))]
        premium_basis: PremiumBasis,
    },
    /// # Renewal
    /// The waits between claims are independent, and all follow one law.
    Renewal {
        /// # Wait between claims, in years
        #[schemars(transform = input(json!({ "family": "lognormal", "mu": -3.91, "sigma": 0.9051 })))]
        waits: SeverityInput,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PremiumBasis {
    /// # The expected intensity
    Expected,
    /// # The drawn intensity
    /// As if the insurer always knew the true rate.
    Drawn,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "form", rename_all = "kebab-case")]
pub enum IntensityInput {
    /// # Constant
    Constant {
        /// # Claims a year
        #[schemars(transform = claim_rate(56.0))]
        rate: f64,
    },
    /// # Trend, a + bt
    Linear {
        /// # Claims a year at the start, a
        #[schemars(transform = claim_rate(13.97))]
        rate: f64,
        /// # Yearly change b
        #[schemars(transform = number(7.57).between(-1e6, 1e6).slider(-10.0, 30.0))]
        slope: f64,
    },
    /// # Seasonal, a + b cos 2π(t − p)
    Seasonal {
        /// # Claims a year on average, a
        #[schemars(transform = claim_rate(35.32))]
        rate: f64,
        /// # Amplitude b
        #[schemars(transform = number(10.0).between(0.0, 1e6).slider(0.0, 50.0))]
        amplitude: f64,
        /// # Time of the peak p
        #[schemars(transform = number(0.0).unit(Unit::Years).between(0.0, 1.0).slider(0.0, 1.0))]
        peak: f64,
    },
    /// # Half-yearly, a + b cos 4π(t − p)
    HalfYearly {
        /// # Claims a year on average, a
        #[schemars(transform = claim_rate(35.332))]
        rate: f64,
        /// # Amplitude b
        #[schemars(transform = number(0.112).between(0.0, 1e6).slider(0.0, 50.0))]
        amplitude: f64,
        /// # Time of the first peak p
        #[schemars(transform = number(0.41).unit(Unit::Years).between(0.0, 0.5).slider(0.0, 0.5))]
        peak: f64,
    },
    /// # Fitted to the dated losses
    /// Time zero is the first day of their period, unless the results say otherwise.
    Fitted {
        /// # Pattern
        #[schemars(transform = input(json!("linear")))]
        pattern: Pattern,
        /// # Fitted by
        #[schemars(transform = input(json!("maximum-likelihood")))]
        criterion: Criterion,
    },
}

fn intensity() -> Attributes {
    input(json!({ "form": "linear" }))
}

fn factor_shape() -> Attributes {
    number(10.0).between(0.05, 1e4).log_slider(0.5, 200.0)
}

fn claim_rate(default: f64) -> Attributes {
    number(default).between(0.0, 1e6).log_slider(0.1, 1000.0)
}

impl IntensityInput {
    pub fn resolve(self, horizon: f64, history: Option<&History>) -> Result<Intensity, Error> {
        self.resolve_from(0.0, horizon, history)
    }

    /// For a contract that starts when the dated losses end. Only a fitted intensity is moved.
    pub fn resolve_after(self, horizon: f64, history: Option<&History>) -> Result<Intensity, Error> {
        self.resolve_from(history.map_or(0.0, |history| history.span), horizon, history)
    }

    fn resolve_from(self, start: f64, horizon: f64, history: Option<&History>) -> Result<Intensity, Error> {
        let (intensity, culprit) = match self {
            Self::Constant { rate } => (Intensity::linear(rate, 0.0), "rate"),
            Self::Linear { rate, slope } => (Intensity::linear(rate, slope), "slope"),
            Self::Seasonal { rate, amplitude, peak } => {
                (Intensity::seasonal(rate, amplitude, peak), "amplitude")
            }
            Self::HalfYearly { rate, amplitude, peak } => {
                (Intensity::half_yearly(rate, amplitude, peak), "amplitude")
            }
            Self::Fitted { pattern, criterion } => {
                let history = history.ok_or_else(|| Error::input("", "There are no dated losses to fit."))?;
                let unfit =
                    |Refusal(reason)| Error::input("pattern", format!("There is no fit, as {reason}."));
                (history.fit(pattern, criterion).map_err(unfit)?.seen_from(start), "pattern")
            }
        };
        if intensity.turns_negative(horizon) {
            let lowest = brief(intensity.range(horizon).0, Unit::Number);
            let message =
                format!("The intensity falls to {lowest} within the horizon, and must not be negative.");
            return Err(Error::input(culprit, message));
        }
        if intensity.integral(horizon) < LEAST_CLAIMS {
            return Err(Error::input("", "At this intensity no claim ever arrives."));
        }
        Ok(intensity)
    }
}

impl ArrivalsInput {
    /// The process, for the input at the path `at`.
    pub fn process(&self, at: &str, horizon: f64, history: Option<&History>) -> Result<Arrivals, Error> {
        let arrivals = self.unlimited(horizon, history).map_err(|error| error.inside(at))?;
        check_expected_claims(arrivals.usual_count(), at)?;
        if arrivals.busiest_count() > MOST_CLAIMS {
            let limit = brief(MOST_CLAIMS, Unit::Number);
            let message =
                format!("The intensity varies so much that a path could pass the limit of {limit} claims.");
            return Err(Error::input(at, message));
        }
        Ok(arrivals)
    }

    pub fn premium_basis(&self) -> PremiumBasis {
        match *self {
            Self::MixedPoisson { premium_basis, .. }
            | Self::YearlyFactors { premium_basis, .. }
            | Self::ShotNoise { premium_basis, .. } => premium_basis,
            Self::Poisson { .. } | Self::Renewal { .. } => PremiumBasis::Expected,
        }
    }

    fn unlimited(&self, horizon: f64, history: Option<&History>) -> Result<Arrivals, Error> {
        let (intensity, kind) = match *self {
            Self::Poisson { intensity } => (intensity, Kind::Poisson),
            Self::MixedPoisson { intensity, shape, .. } => (intensity, Kind::Mixed { shape }),
            Self::YearlyFactors { intensity, shape, .. } => (intensity, Kind::Yearly { shape }),
            Self::ShotNoise { intensity, shot_rate, half_life, .. } => {
                (intensity, Kind::ShotNoise { shots: shot_rate, decay: LN_2 / half_life })
            }
            Self::Renewal { ref waits } => return renewal(waits, horizon),
        };
        let intensity = intensity.resolve(horizon, history).map_err(|error| error.inside("intensity"))?;
        Ok(Arrivals { intensity, kind, horizon })
    }
}

fn renewal(waits: &SeverityInput, horizon: f64) -> Result<Arrivals, Error> {
    let waits = waits.law("waits")?;
    let rate = 1.0 / waits.mean();
    if rate == 0.0 {
        return Err(Error::input("waits", "The mean wait is infinite, so there is no rate of claims."));
    }
    if !rate.is_finite() || rate * horizon < LEAST_CLAIMS {
        return Err(Error::input("waits", "The mean wait is out of all proportion to the horizon."));
    }
    // Exponential waits make a Poisson process, for which more can be computed.
    let is_poisson = matches!(waits.form(), Form::Exponentials([_]));
    let kind = if is_poisson { Kind::Poisson } else { Kind::Renewal { waits } };
    Ok(Arrivals { intensity: Intensity::linear(rate, 0.0), kind, horizon })
}
