//! The insurer's choices, and the best of them for a goal.

use super::inputs::{Exposure, Goal};
use crate::math::powi;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::capital::{
    Choice, Design, Dividend, DividendPolicy, FourCumulants, Portfolio, Reinsurer, Retentions, Split, Year,
};
use crate::risk::ruin::{Book, Precision};
use crate::risk::severity::Weight;
use crate::scenario::Error;

/// A true probability of ruin further than this factor from the target counts as missing it.
pub const NOTABLE_FACTOR: f64 = 1.25;

pub struct Business {
    pub gross: FourCumulants,
    /// Unless only the moments are known.
    pub portfolio: Option<Portfolio>,
    reinsurer: Option<Reinsurer>,
}

impl Business {
    pub fn new(exposure: &Exposure) -> Result<Self, Error> {
        Ok(match *exposure {
            Exposure::Claims { ref claims, reinsurer } => {
                let portfolio = claims.checked().map_err(|error| error.inside("portfolio"))?;
                Self { gross: portfolio.cumulants, portfolio: Some(portfolio), reinsurer }
            }
            Exposure::Moments { mean, sd, skewness } => {
                // No method here uses the fourth cumulant.
                let gross =
                    FourCumulants { mean, variance: sd * sd, third: skewness * powi(sd, 3), fourth: 0.0 };
                Self { gross, portfolio: None, reinsurer: None }
            }
        })
    }

    pub fn cover(&self) -> Option<Cover<'_>> {
        Some(Cover { reinsurer: self.reinsurer?, retentions: Retentions::new(self.portfolio.as_ref()?) })
    }
}

/// The reinsurance on offer.
pub struct Cover<'a> {
    pub reinsurer: Reinsurer,
    pub retentions: Retentions<'a>,
}

#[derive(Clone, Copy)]
pub struct Company<'a> {
    pub business: &'a Business,
    pub cover: Option<&'a Cover<'a>>,
    pub policy: DividendPolicy,
}

/// A retention, and the capital and dividend that go with it.
#[derive(Clone, Copy)]
pub struct Plan {
    pub split: Split,
    pub reinsurer_margin: f64,
    pub design: Design,
    pub dividend_rate: f64,
    pub is_cut_short: bool,
}

impl Plan {
    /// The premium less the gross expected claims.
    pub fn margin(&self) -> f64 {
        self.design.income() + self.reinsurer_margin
    }

    /// Whether one claim can take all the capital.
    fn is_exposed(&self) -> bool {
        self.design.capital < self.split.retention
    }
}

impl Company<'_> {
    pub fn loading(&self, margin: f64) -> f64 {
        margin / self.business.gross.mean
    }

    fn reinsurer_margin(&self, split: &Split) -> Result<f64, Refusal> {
        self.cover.map_or(Ok(0.0), |cover| cover.reinsurer.margin(split))
    }

    /// The best plan with this retention. If no capital is needed, the greatest rate is infinite.
    pub fn plan(&self, split: &Split, goal: Goal) -> Result<Plan, Refusal> {
        let reinsurer_margin = self.reinsurer_margin(split)?;
        let year = (split.kept.variance > 0.0).then(|| Year::new(self.policy, &split.kept)).transpose()?;
        let (design, dividend_rate) = match goal {
            Goal::LeastPremium { dividend_rate: rate } => {
                (year.map_or(Ok(Design::default()), |year| year.cheapest(rate))?, rate)
            }
            Goal::GreatestDividend { loading } => {
                let income = loading * self.business.gross.mean - reinsurer_margin;
                if income <= 0.0 {
                    return Err(Refusal::because("the loading does not pay for the reinsurance"));
                }
                let riskless = Design { dividend: income, ..Design::default() };
                let design = year.map_or(Ok(riskless), |year| year.most_rewarding(income))?;
                (design, design.dividend / design.capital)
            }
        };
        let plan = Plan { split: *split, reinsurer_margin, design, dividend_rate, is_cut_short: false };
        if self.cover.is_some() { self.plausible(plan) } else { Ok(plan) }
    }

    /// Ruin is at least G/(L + G), where G is the expected yearly excess of single claims over the capital and
    /// L the safety margin. Under great skewness the approximations ask for no capital at all, and without
    /// this floor a search over the retentions would run to them.
    pub fn plausible(&self, plan: Plan) -> Result<Plan, Refusal> {
        let Some(Portfolio { rate, claims, .. }) =
            self.business.portfolio.as_ref().filter(|_| plan.is_exposed())
        else {
            return Ok(plan);
        };
        let excess = rate * claims.integral(Weight::power(0), plan.design.capital, plan.split.retention);
        if excess / (plan.design.margin + excess) > NOTABLE_FACTOR * self.policy.target {
            return Err(Refusal::because("the claims are too skewed for this approximation"));
        }
        Ok(plan)
    }

    /// With the surplus watched at all times, as the approximations assume.
    pub fn true_ruin(&self, plan: &Plan) -> Answer {
        if self.policy.dividend == Dividend::Flexible {
            return Err(Refusal::because("under a flexible dividend it can only be simulated"));
        }
        let portfolio = self.business.portfolio.as_ref();
        let portfolio = portfolio.ok_or_else(|| Refusal::because("it needs the size of a claim"))?;
        if plan.split.retention == 0.0 {
            return Ok(0.0.into());
        }
        let loading = plan.design.margin / plan.split.kept.mean;
        let book = Book::new(portfolio.part(plan.split.retention).claims, loading)?;
        Ok(book.ruin_probability(plan.design.capital, Precision::Chart))
    }

    /// The true ruin of the plan's twin with a fixed dividend, which rests on the same approximation.
    pub fn ruin_if_fixed(&self, plan: &Plan) -> Answer {
        let policy = DividendPolicy { dividend: Dividend::Fixed, ..self.policy };
        let fixed = Self { policy, cover: None, ..*self };
        fixed.true_ruin(&fixed.plan(&plan.split, Goal::LeastPremium { dividend_rate: plan.dividend_rate })?)
    }

    /// Whether the search has ended where the approximation's cost falls only because it is failing.
    fn has_strayed(&self, plan: &Plan) -> bool {
        let is_unsafe = |ruin: Estimate| ruin.interval().0 > NOTABLE_FACTOR * self.policy.target;
        plan.is_cut_short || (plan.is_exposed() && self.ruin_if_fixed(plan).is_ok_and(is_unsafe))
    }

    pub fn best(&self, goal: Goal) -> Result<Plan, Refusal> {
        let gross = *self.business.gross.finite_to(1)?;
        let cost = |split: &Split| {
            let plan = self.plan(split, goal)?;
            Ok(if matches!(goal, Goal::LeastPremium { .. }) {
                plan.margin()
            } else {
                1.0 / plan.dividend_rate
            })
        };
        let Choice { split, is_cut_short } = match self.cover {
            Some(cover) => cover.retentions.best(&cost)?,
            None => Split::whole(
                gross,
                self.business.portfolio.as_ref().map_or(f64::INFINITY, Portfolio::largest_claim),
            )
            .into(),
        };
        let mut plan = Plan { is_cut_short, ..self.plan(&split, goal)? };
        if let Some(cover) = self.cover.filter(|_| plan.dividend_rate.is_finite() && self.has_strayed(&plan))
            && let Some(split) = cover.retentions.deepest_dip(&cost)
        {
            plan = self.plan(&split, goal)?;
        }
        if plan.dividend_rate.is_infinite() {
            return Err(Refusal::because("this loading needs no capital at all, so the rate has no limit"));
        }
        Ok(plan)
    }

    /// The reinsurer's margin, the dividend and the safety margin with any retention and capital.
    pub fn margins(&self, split: &Split, capital: f64, rate: f64) -> Option<[f64; 3]> {
        let safety = Year::new(self.policy, &split.kept).ok()?.margin_for(capital, rate * capital)?;
        Some([self.reinsurer_margin(split).ok()?, rate * capital, safety])
    }
}
