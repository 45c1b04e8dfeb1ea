//! The inputs, checked against each other and turned into an arrival process and accounts.

use super::Inputs;
use super::account::Account;
use super::inputs::AfterRuin;
use crate::math::ln1p;
use crate::risk::arrivals::{Arrivals, History, PremiumBasis};
use crate::risk::ruin::LEAST_MEAN;
use crate::risk::severity::Claims;
use crate::scenario::Error;

/// About how many dates the fan has.
const DATES: f64 = 96.0;

pub struct Study {
    pub arrivals: Arrivals,
    pub premium_basis: PremiumBasis,
    pub history: Option<History>,
    /// With any reinsurance, interest and dividends.
    pub net: Business,
    /// Without them, if there are any.
    pub gross: Option<Business>,
    /// From zero to the horizon, with the end of every year among them.
    pub dates: Vec<f64>,
}

pub struct Business {
    pub account: Account,
    /// The law of what the insurer pays on a claim.
    pub claims: Claims,
}

impl Study {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let history = inputs.history.as_ref().map(|history| history.history("history")).transpose()?;
        let arrivals = inputs.arrivals.process("arrivals", inputs.horizon, history.as_ref())?;
        let gross = Business::gross(inputs)?;
        let net = gross.net(inputs)?;
        let differs = net.account.kept.is_some() || net.account.has_interest_or_dividends();
        Ok(Self {
            arrivals,
            premium_basis: inputs.arrivals.premium_basis(),
            history,
            net,
            gross: differs.then_some(gross),
            dates: dates(inputs.horizon),
        })
    }

    pub fn horizon(&self) -> f64 {
        self.arrivals.horizon
    }

    /// The law of a claim before reinsurance.
    pub fn claims(&self) -> &Claims {
        &self.gross.as_ref().unwrap_or(&self.net).claims
    }
}

fn dates(horizon: f64) -> Vec<f64> {
    let each_year = (DATES / horizon).round().max(1.0);
    let steps = (0..).map(|step| f64::from(step) / each_year);
    let mut dates: Vec<f64> = steps.take_while(|date| *date < horizon).collect();
    dates.push(horizon);
    dates
}

impl Business {
    fn gross(inputs: &Inputs) -> Result<Self, Error> {
        let claims = inputs.severity.law("severity")?;
        if claims.mean() < LEAST_MEAN {
            return Err(Error::input("severity", "The mean claim is all but zero."));
        }
        let premium = inputs.premium_per_claim.unwrap_or((1.0 + inputs.loading) * claims.mean());
        if premium.is_infinite() {
            let message = "The mean claim is infinite, so no loading gives a premium. Set one here.";
            return Err(Error::input("premium_per_claim", message));
        }
        let account = Account {
            capital: inputs.capital,
            premium,
            kept: None,
            force: 0.0,
            barrier: f64::INFINITY,
            stops_at_ruin: inputs.after_ruin == AfterRuin::Stop,
        };
        Ok(Self { account, claims })
    }

    fn net(&self, inputs: &Inputs) -> Result<Self, Error> {
        let barrier = inputs.dividend_barrier.unwrap_or(f64::INFINITY);
        let account = Account { force: ln1p(inputs.interest_rate), barrier, ..self.account.clone() };
        let Some((kept, loading)) = inputs.reinsurance.terms() else {
            return Ok(Self { account, claims: self.claims.clone() });
        };
        if self.claims.mean().is_infinite() {
            return Err(Error::input(
                "reinsurance",
                "The mean claim is infinite, so reinsurance has no price.",
            ));
        }
        let claims = kept.apply(&self.claims);
        let premium = account.premium - (1.0 + loading) * (self.claims.mean() - claims.mean()).max(0.0);
        // A smaller remainder would be mostly rounding.
        if premium <= 1e-9 * account.premium {
            return Err(Error::input("reinsurance", "The reinsurance costs the whole of the premium."));
        }
        Ok(Self { account: Account { premium, kept: Some(kept), ..account }, claims })
    }
}
