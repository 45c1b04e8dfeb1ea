//! The receiver swaptions that add up to a call on a coupon bond (Pelsser, 2003).
//!
//! Each is struck at the swap rate on the curve where the call is at the money. In one factor they
//! are then all exercised together, and their swaps pay the bond's own amounts.

use crate::report::Refusal;

#[derive(Clone, Copy)]
pub struct Swaption {
    /// The fixed rate for one period.
    pub rate: f64,
    pub notional: f64,
}

/// A swaption for each tenor, of one period, two periods and so on.
pub struct SwaptionBasket(pub Vec<Swaption>);

impl SwaptionBasket {
    /// For `amounts` due at the end of each period, where the bond is worth `strike` when 1 due
    /// on those dates has the `critical_prices`.
    pub fn new(amounts: &[f64], critical_prices: &[f64], strike: f64) -> Result<Self, Refusal> {
        let mut annuity = 0.0;
        let at_par = |price: &f64| {
            annuity += price;
            Swaption { rate: (1.0 - price) / annuity, notional: 0.0 }
        };
        let mut swaptions: Vec<Swaption> = critical_prices.iter().map(at_par).collect();
        let mut longer_coupons = 0.0;
        for (swaption, amount) in swaptions.iter_mut().zip(amounts).rev() {
            swaption.notional = (amount - longer_coupons) / (1.0 + swaption.rate);
            longer_coupons += swaption.notional * swaption.rate;
        }
        let notionals: f64 = swaptions.iter().map(|swaption| swaption.notional).sum();
        if (notionals / strike - 1.0).abs() < 1e-7 {
            return Ok(Self(swaptions));
        }
        Err(Refusal::because("no swap rates put the guarantee at the money"))
    }

    /// At expiry, from the price of 1 due at the end of each period.
    pub fn payoff(&self, prices: impl Iterator<Item = f64>) -> f64 {
        let mut annuity = 0.0;
        let exercised = |(swaption, price): (&Swaption, f64)| {
            annuity += price;
            swaption.notional * (swaption.rate * annuity + price - 1.0).max(0.0)
        };
        self.0.iter().zip(prices).map(exercised).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{dot, exp};

    #[test]
    fn the_basket_pays_the_call_on_every_curve_of_one_factor() {
        let prices = |rate: f64| [1.0, 1.7, 2.2, 2.5].map(|sensitivity| exp(-rate * sensitivity));
        // Rising amounts need short swaptions, and a negative critical rate gives negative strikes.
        for (amounts, critical) in [([1.0, 0.9, 0.6, 0.1], 0.07), ([1.0, 1.2, 1.4, 0.3], -0.02)] {
            let strike = dot(&amounts, &prices(critical));
            let basket = SwaptionBasket::new(&amounts, &prices(critical), strike).unwrap();
            for rate in [-0.1, -0.021, 0.0, 0.069, 0.071, 0.3] {
                let call = (dot(&amounts, &prices(rate)) - strike).max(0.0);
                assert!((basket.payoff(prices(rate).into_iter()) - call).abs() < 1e-13);
            }
        }
    }
}
