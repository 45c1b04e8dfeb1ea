//! What a layer pays on average, and its premium.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Band, Layer, Programme};
use crate::report::{Answer, Estimate, Refusal, borrowed};
use crate::risk::compound::{Distribution, Total};
use crate::scenario::attributes::{fraction, money};

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Pricing {
    /// # Loading on the mean
    Loading {
        /// # Loading θ
        #[schemars(transform = fraction(0.25).between(0.0, 100.0).slider(0.0, 2.0))]
        loading: f64,
    },
    /// # Loading on the standard deviation
    /// The premiums exceed the expected recovery by this share of its standard deviation.
    Deviation {
        /// # Share of the standard deviation
        #[schemars(transform = fraction(0.15).between(0.0, 10.0).slider(0.0, 1.0))]
        share: f64,
    },
    /// # A quoted premium
    Quoted {
        /// # Premium for the whole cover
        #[schemars(transform = money(2.0))]
        premium: f64,
    },
}

/// What a cover pays in a year, were it placed in full.
#[derive(Clone)]
pub struct Recoveries {
    pub mean: Answer,
    pub deviation: Answer,
    /// The expected reinstatement premiums, as a multiple of the initial premium.
    pub reinstated: Answer,
    /// The chance that it pays anything.
    pub attachment: Answer,
    /// The chance that it pays its annual limit, if it has one.
    pub exhaustion: Option<Answer>,
}

impl Recoveries {
    pub fn refused(refusal: &Refusal) -> Self {
        let none = || Err(refusal.clone());
        let (mean, deviation, attachment) = (none(), none(), none());
        Self { mean, deviation, reinstated: Ok(0.0.into()), attachment, exhaustion: Some(none()) }
    }

    /// The initial premium P, from P·(1 + E R) = the loaded recovery, where P·R is paid to reinstate.
    pub fn premium(&self, pricing: Pricing) -> Answer {
        if let Pricing::Quoted { premium } = pricing {
            return Ok(premium.into());
        }
        let loaded = self.mean.clone()?.join(self.margin(pricing)?, |mean, margin| mean + margin);
        Ok(loaded.join(self.reinstated.clone()?, |loaded, reinstated| loaded / (1.0 + reinstated)))
    }

    /// How far the expected premiums exceed the expected recovery.
    pub fn margin(&self, pricing: Pricing) -> Answer {
        match pricing {
            Pricing::Loading { loading } => Ok(self.mean.clone()?.map(|mean| loading * mean)),
            Pricing::Deviation { share } => match self.deviation.clone()? {
                deviation if deviation.value.is_finite() => Ok(deviation.map(|deviation| share * deviation)),
                _ => Err(Refusal::because("the recovery has an infinite variance")),
            },
            Pricing::Quoted { premium } => {
                let margin = |mean: f64, reinstated: f64| premium * (1.0 + reinstated) - mean;
                Ok(self.mean.clone()?.join(self.reinstated.clone()?, margin))
            }
        }
    }
}

/// The year's losses to a layer, before its annual terms.
pub struct LayerRisk {
    pub total: Total,
    /// The greatest amount at which the terms change, and a distribution that reaches it.
    reach: f64,
    known: Result<Distribution, Refusal>,
}

impl LayerRisk {
    pub fn new(programme: &Programme, layer: &Layer) -> Self {
        let total = Total::of(programme.count.clone(), programme.claims_in(layer.band));
        let annual = layer.annual_band();
        let reach = if annual.limit.is_finite() { annual.top() } else { annual.retention };
        // Without annual terms every figure has a formula.
        let known =
            if reach > 0.0 { total.up_to_limit(reach) } else { Err(Refusal::because("it is not needed")) };
        Self { total, reach, known }
    }

    pub fn recoveries(&self, layer: &Layer) -> Recoveries {
        let annual = layer.annual_band();
        let exhaustion = || self.read(annual.top(), &|found| found.at_least(annual.top()));
        let attachment = match annual.retention {
            0.0 => self.total.any_loss_probability().map(Estimate::from),
            deductible => self.read(deductible, &|found| found.exceedance(deductible)),
        };
        Recoveries {
            mean: self.mean_in(annual),
            deviation: self.deviation_in(annual),
            reinstated: self.reinstated(layer),
            attachment,
            exhaustion: annual.limit.is_finite().then(exhaustion),
        }
    }

    fn read(&self, amount: f64, figure: &dyn Fn(&Distribution) -> Answer) -> Answer {
        // Far below its reach a grid is too coarse.
        if amount < self.reach / 32.0 {
            figure(&self.total.up_to_limit(amount)?)
        } else {
            figure(borrowed(&self.known)?)
        }
    }

    fn limited_mean(&self, amount: f64) -> Answer {
        match amount {
            0.0 => Ok(0.0.into()),
            f64::INFINITY => Ok(self.total.cumulants.mean.into()),
            _ => self.read(amount, &|found| found.limited_mean(amount)),
        }
    }

    fn limited_square(&self, amount: f64) -> Answer {
        let cumulants = self.total.cumulants;
        match amount {
            0.0 => Ok(0.0.into()),
            f64::INFINITY => Ok((cumulants.variance + cumulants.mean * cumulants.mean).into()),
            _ => self.read(amount, &|found| found.limited_square(amount)),
        }
    }

    fn mean_in(&self, band: Band) -> Answer {
        let (top, bottom) = (self.limited_mean(band.top())?, self.limited_mean(band.retention)?);
        Ok(difference(top, bottom))
    }

    /// With C the part of S between d and t, E C² = E min(S, t)² − E min(S, d)² − 2d·E C.
    fn deviation_in(&self, band: Band) -> Answer {
        if band.retention == 0.0 && band.limit.is_infinite() {
            return Ok(self.total.standard_deviation());
        }
        let squares = difference(self.limited_square(band.top())?, self.limited_square(band.retention)?);
        let subtracted = self.mean_in(band)?.map(|mean| mean * (2.0 * band.retention + mean));
        Ok(difference(squares, subtracted).map(|variance| variance.max(0.0).sqrt()))
    }

    fn reinstated(&self, layer: &Layer) -> Answer {
        let mut sum = Estimate::exact(0.0);
        for (band, rate) in layer.reinstated_bands().filter(|(_, rate)| *rate > 0.0) {
            sum = sum.combine(self.mean_in(band)?, |sum, mean| sum + rate * mean / band.limit);
        }
        Ok(sum)
    }
}

/// Of two amounts, the first known to be the larger.
fn difference(larger: Estimate, smaller: Estimate) -> Estimate {
    let found = larger.combine(smaller, |larger, smaller| larger - smaller);
    Estimate { value: found.value.max(0.0), ..found }
}
