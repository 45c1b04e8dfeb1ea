//! The simulated figures of one account, each refused where its interval would mislead.

use super::paths::Endings;
use super::study::Business;
use crate::math::exp;
use crate::report::{Answer, Refusal};
use crate::risk::arrivals::Arrivals;
use crate::risk::severity::Weight;
use crate::stats::{Moments, check_cases};

/// The level of the final surplus's low quantile.
pub const LOW_LEVEL: f64 = 0.005;

#[derive(Clone, Copy)]
pub struct Results<'a> {
    pub business: &'a Business,
    pub endings: &'a Endings,
    pub arrivals: &'a Arrivals,
    pub claim_count: &'a Moments,
}

/// For values that cannot be negative, as an end of the interval otherwise could.
fn positive_mean(values: &Moments) -> Answer {
    Ok(values.mean()?.map(|mean| mean.max(0.0)))
}

const FEW_RUINS: &str = "too few paths are ruined";

impl Results<'_> {
    pub fn ruin_probability(self) -> Answer {
        Ok(self.endings.ruined.estimate())
    }

    pub fn mean_surplus(self) -> Answer {
        self.check_surplus(2)?;
        self.endings.surplus.mean()
    }

    pub fn surplus_deviation(self) -> Answer {
        self.check_surplus(4)?;
        self.endings.surplus.deviation()
    }

    pub fn surplus_quantile(self, level: f64) -> Answer {
        let quantile = self.endings.surplus_spread.quantile(level)?;
        Ok(quantile.map(|surplus| surplus.min(self.business.account.barrier)))
    }

    pub fn mean_ruin_time(self) -> Answer {
        check_cases(self.endings.ruin_time.count(), FEW_RUINS)?;
        positive_mean(&self.endings.ruin_time)
    }

    pub fn mean_deficit(self) -> Answer {
        self.check_claims(2, f64::INFINITY)?;
        check_cases(self.endings.deficit.count(), FEW_RUINS)?;
        positive_mean(&self.endings.deficit)
    }

    pub fn median_deficit(self) -> Answer {
        self.endings.deficit_spread.quantile(0.5).map_err(|_| Refusal::because(FEW_RUINS))
    }

    pub fn mean_dividends(self) -> Answer {
        if self.business.account.barrier.is_infinite() {
            return Ok(0.0.into());
        }
        check_cases(self.endings.paying.hits as f64, "too few paths reach the barrier")?;
        positive_mean(&self.endings.dividends)
    }

    pub fn mean_count(self) -> Answer {
        self.claims_drawn().and_then(|_| self.claim_count.mean())
    }

    pub fn count_deviation(self) -> Answer {
        self.claims_drawn().and_then(|_| self.claim_count.deviation())
    }

    /// By all the paths between them.
    fn claims_drawn(self) -> Result<f64, Refusal> {
        let drawn = self.claim_count.count() * self.claim_count.mean()?.value;
        check_cases(drawn, "too few paths have a claim").map(|()| drawn)
    }

    fn check_surplus(self, order: u32) -> Result<(), Refusal> {
        let (account, ruined) = (&self.business.account, self.endings.ruined);
        if !account.stops_at_ruin {
            return self.check_claims(order, f64::INFINITY);
        }
        check_cases((ruined.trials - ruined.hits) as f64, "too few paths survive")?;
        // However large a claim is, it can take only what there is.
        let takings = account.capital + account.premium * self.arrivals.expected().total();
        self.check_claims(order, account.barrier.min(takings * exp(account.force * self.arrivals.horizon)))
    }

    /// Claims, cut off at `cap`, need a moment of this order, and the paths must meet most of their variance.
    fn check_claims(self, order: u32, cap: f64) -> Result<(), Refusal> {
        let claims = &self.business.claims;
        if cap.is_infinite() && claims.moment(order).is_infinite() {
            let moment = if claims.moment(2).is_infinite() { "variance" } else { "fourth moment" };
            return Err(Refusal(format!("the claims have no finite {moment}, so no interval would hold")));
        }
        let largest = claims.upper_quantile(1.0 / self.claims_drawn()?);
        let square_up_to = |limit| claims.integral(Weight::power(1), 0.0, limit);
        if largest < cap && square_up_to(largest) < square_up_to(cap) / 2.0 {
            return Err(Refusal::because("most of the variance lies in claims too rare for these paths"));
        }
        Ok(())
    }
}
