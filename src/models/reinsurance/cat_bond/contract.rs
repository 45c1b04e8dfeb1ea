//! What the bond pays, for each unit of par.

use super::Inputs;
use super::inputs::{Bond, Frequency};
use super::perils::{Erosion, Layer};
use crate::math::grid::{including, linear};
use crate::math::{exp, expm1_ratio, ln1p, quadrature};
use crate::report::Estimate;
use crate::scenario::Error;

#[derive(Clone, Copy)]
pub struct Contract {
    pub layer: Layer,
    pub term: f64,
    pub coupon_rate: f64,
    pub at_risk: f64,
    redemption: f64,
    /// In years. `None` for continuous coupons.
    period: Option<f64>,
    force: f64,
}

/// The present values from which every price is made.
#[derive(Clone, Copy)]
pub struct Legs {
    /// Of one at maturity.
    pub principal: Estimate,
    /// Of a coupon of one a year.
    pub annuity: Estimate,
}

impl Contract {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        if inputs.exhaustion.is_some_and(|top| top <= inputs.threshold) {
            return Err(Error::input("exhaustion", "The exhaustion point must lie above the threshold."));
        }
        Ok(Self {
            layer: Layer { threshold: inputs.threshold, exhaustion: inputs.exhaustion },
            term: inputs.term,
            coupon_rate: inputs.coupon_rate,
            at_risk: inputs.principal_at_risk,
            redemption: inputs.redemption,
            period: match inputs.coupon_frequency {
                Frequency::Continuous => None,
                Frequency::Quarterly => Some(0.25),
                Frequency::HalfYearly => Some(0.5),
                Frequency::Yearly => Some(1.0),
            },
            force: ln1p(inputs.interest_rate),
        })
    }

    pub fn with_term(self, term: f64) -> Self {
        Self { term, ..self }
    }

    fn discount(&self, time: f64) -> f64 {
        exp(-self.force * time)
    }

    /// Each coupon's date and the years that it pays for. They count back from maturity.
    fn coupons(&self, period: f64) -> impl Iterator<Item = (f64, f64)> {
        let dates = (0..).map(move |earlier| self.term - f64::from(earlier) * period);
        dates.take_while(|date| *date > 1e-9).map(move |date| (date, date.min(period)))
    }

    /// The legs of the payments from `time` onwards, were they certain.
    pub fn riskless_from(&self, time: f64) -> Legs {
        let left = self.term - time;
        let annuity = match self.period {
            None => self.discount(time) * left * expm1_ratio(-self.force * left),
            Some(period) => {
                let remaining = self.coupons(period).filter(|(date, _)| *date >= time);
                remaining.map(|(date, years)| years * self.discount(date)).sum()
            }
        };
        Legs { principal: self.discount(self.term).into(), annuity: annuity.into() }
    }

    /// `fineness` multiplies the panels of the integral for continuous coupons.
    fn annuity(&self, erosion: &Erosion, fineness: usize) -> f64 {
        let paid = |(date, years): (f64, f64)| years * self.discount(date) * (1.0 - erosion.at(date));
        if let Some(period) = self.period {
            return self.coupons(period).map(paid).sum();
        }
        let panels = fineness * (4.0 * self.term + erosion.events_by(self.term).sqrt()).ceil() as usize;
        // A low threshold may be reached within the first panel.
        let early = [0.04, 0.2].map(|share| share * self.term / panels as f64);
        let edges = including(linear(0.0, self.term, panels), early);
        edges.windows(2).flat_map(|panel| quadrature::nodes(panel[0], panel[1])).map(paid).sum()
    }

    fn principal(&self, eroded: f64) -> f64 {
        self.discount(self.term) * (1.0 - self.at_risk * eroded)
    }

    /// `at_maturity` is the erosion at the end of the term.
    pub fn legs(&self, erosion: &Erosion, at_maturity: Estimate) -> Legs {
        let [coarse, fine] = [1, 2].map(|fineness| self.annuity(erosion, fineness));
        let error = (fine - coarse).abs() + erosion.error * self.riskless_from(0.0).annuity.value;
        Legs {
            principal: at_maturity.map(|eroded| self.principal(eroded)),
            annuity: Estimate::numerical(fine, error),
        }
    }

    pub fn rough_price(&self, bond: Bond, erosion: &Erosion) -> f64 {
        let annuity = if matches!(bond, Bond::ZeroCoupon) { 0.0 } else { self.annuity(erosion, 1) };
        self.price(
            bond,
            Legs { principal: self.principal(erosion.at(self.term)).into(), annuity: annuity.into() },
        )
        .value
    }

    pub fn price(&self, bond: Bond, Legs { principal, annuity }: Legs) -> Estimate {
        let coupons = annuity.map(|annuity| self.coupon_rate * annuity);
        match bond {
            Bond::ZeroCoupon => principal.map(|principal| self.redemption * principal),
            Bond::CouponsOnly => coupons,
            Bond::CouponBearing => principal.combine(coupons, |principal, coupons| principal + coupons),
        }
    }
}
