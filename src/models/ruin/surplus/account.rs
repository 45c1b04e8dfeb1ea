//! The insurer's account along one path. It is kept in present values, in which interest vanishes
//! and the barrier sinks, so every step is exact however long it is.

use crate::math::exp;
use crate::risk::arrivals::{Spell, accumulate};
use crate::risk::schedule::Schedule;

#[derive(Clone)]
pub struct Account {
    pub capital: f64,
    /// For each expected claim, after the reinsurer's. It is positive, so only a claim can bring ruin.
    pub premium: f64,
    /// What is kept of a claim, if there is reinsurance.
    pub kept: Option<Schedule>,
    /// The force of interest.
    pub force: f64,
    /// Infinite if no dividends are paid.
    pub barrier: f64,
    pub stops_at_ruin: bool,
}

/// One path's claims, and the dates on which to look at the surplus. The last date ends the path.
#[derive(Clone, Copy)]
pub struct Events<'a> {
    pub times: &'a [f64],
    pub amounts: &'a [f64],
    pub dates: &'a [f64],
    /// The intensity that the premium follows.
    pub priced: &'a [Spell],
}

pub enum Step {
    Claim { time: f64, before: f64, after: f64 },
    Date { index: usize, surplus: f64 },
}

#[derive(Clone, Copy)]
pub struct Ruin {
    pub time: f64,
    pub deficit: f64,
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub ruin: Option<Ruin>,
    pub surplus: f64,
    /// Their present value, up to any ruin that stops the path.
    pub dividends: f64,
}

impl Outcome {
    /// Infinite for a path that survives.
    pub fn time_of_ruin(&self) -> f64 {
        self.ruin.map_or(f64::INFINITY, |ruin| ruin.time)
    }
}

/// The present value of the expected claims up to each claim and each date. It is kept from path
/// to path only to save allocating it.
#[derive(Default)]
pub struct Exposures {
    at_claims: Vec<f64>,
    at_dates: Vec<f64>,
}

/// Present values.
struct Balance {
    surplus: f64,
    dividends: f64,
    exposure: f64,
}

impl Account {
    /// Whether the surplus is more than the capital plus premiums less claims.
    pub fn has_interest_or_dividends(&self) -> bool {
        self.force > 0.0 || self.barrier.is_finite()
    }

    /// Tests for ruin at every claim, and tells `watch` of each step.
    pub fn follow(&self, events: Events, exposures: &mut Exposures, mut watch: impl FnMut(Step)) -> Outcome {
        accumulate(events.priced, self.force, events.times, &mut exposures.at_claims);
        accumulate(events.priced, self.force, events.dates, &mut exposures.at_dates);
        let mut balance = Balance { surplus: self.capital, dividends: 0.0, exposure: 0.0 };
        let (mut ruin, mut surplus, mut next) = (None, self.capital, 0);
        let mut is_open = true;
        for (index, &date) in events.dates.iter().enumerate() {
            while is_open && let Some(&time) = events.times.get(next).filter(|time| **time <= date) {
                let growth = self.earn(&mut balance, time, exposures.at_claims[next]);
                let before = balance.surplus * growth;
                let paid = self.paid_on(events.amounts[next]);
                balance.surplus -= if self.force == 0.0 { paid } else { paid / growth };
                if before < paid && ruin.is_none() {
                    ruin = Some(Ruin { time, deficit: paid - before });
                    is_open = !self.stops_at_ruin;
                }
                watch(Step::Claim { time, before, after: if is_open { before - paid } else { 0.0 } });
                next += 1;
            }
            surplus = if is_open { self.close(&mut balance, date, exposures.at_dates[index]) } else { 0.0 };
            watch(Step::Date { index, surplus });
        }
        Outcome { ruin, surplus, dividends: balance.dividends }
    }

    #[inline]
    fn paid_on(&self, claim: f64) -> f64 {
        self.kept.as_ref().map_or(claim, |kept| kept.payment(claim))
    }

    /// Takes in the premium up to `time` and pays the dividends. Returns what 1 has grown to by then.
    #[inline]
    fn earn(&self, balance: &mut Balance, time: f64, exposure: f64) -> f64 {
        balance.surplus += self.premium * (exposure - balance.exposure).max(0.0);
        balance.exposure = exposure;
        let growth = if self.force == 0.0 { 1.0 } else { exp(self.force * time) };
        // Between claims a surplus that reaches the barrier stays on it.
        if balance.surplus * growth > self.barrier {
            balance.dividends += balance.surplus - self.barrier / growth;
            balance.surplus = self.barrier / growth;
        }
        growth
    }

    /// The surplus on a date.
    fn close(&self, balance: &mut Balance, date: f64, exposure: f64) -> f64 {
        let growth = self.earn(balance, date, exposure);
        (balance.surplus * growth).min(self.barrier)
    }
}
