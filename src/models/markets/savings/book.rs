//! The value of deposits to the bank, for each unit deposited.

use super::Inputs;
use crate::math::{exp, expm1_ratio, ln1p};
use crate::report::Refusal;

#[derive(Clone, Copy)]
pub struct Book {
    pub rate: f64,
    pub margin: f64,
    pub rate_speed: f64,
    pub balance_speed: f64,
    /// As a share of the book itself.
    pub outflow: f64,
    /// The long bond's and the short asset's.
    pub durations: [f64; 2],
}

impl Book {
    /// The share of the balance that is gone at its lowest, after a lasting change in rates.
    pub fn largest_loss(self, shock: f64) -> Result<f64, Refusal> {
        Some(shock * self.drain(self.lowest_time()))
            .filter(|share| *share <= 1.0)
            .ok_or_else(|| Refusal::because("more than the whole balance would leave"))
    }

    pub fn of(inputs: &Inputs) -> Self {
        let Inputs { rate, margin, rate_speed, balance_speed, .. } = *inputs;
        let durations = [inputs.long_duration, inputs.short_duration];
        Self {
            rate,
            margin,
            rate_speed,
            balance_speed,
            outflow: inputs.outflow / inputs.balance_share,
            durations,
        }
    }

    pub fn value(self) -> f64 {
        self.margin / self.rate
    }

    /// The present value of [`Self::drain`] at a rate.
    fn drained(self, rate: f64) -> f64 {
        self.outflow / ((rate + self.balance_speed) * (rate + self.rate_speed))
    }

    /// The slope of the value in the rate: from discounting, from the savings rate's lag, and from outflows.
    pub fn slopes(self) -> [f64; 3] {
        [
            -self.value() / self.rate,
            1.0 / (self.rate + self.rate_speed),
            -self.margin * self.drained(self.rate),
        ]
    }

    pub fn slope(self) -> f64 {
        self.slopes().iter().sum()
    }

    pub fn duration(self) -> Option<f64> {
        (self.margin > 0.0).then(|| -self.slope() / self.value())
    }

    pub fn neutral_margin(self) -> f64 {
        1.0 / ((self.rate + self.rate_speed) * (1.0 / (self.rate * self.rate) + self.drained(self.rate)))
    }

    /// The rest of the deposits go into the short asset.
    pub fn long_bonds(self) -> f64 {
        (self.slope() - self.durations[1]) / (self.durations[0] - self.durations[1])
    }

    /// The share of the book that has left after some years, for each unit of a lasting rise.
    pub fn drain(self, time: f64) -> f64 {
        let (slower, gap) =
            (self.rate_speed.min(self.balance_speed), (self.rate_speed - self.balance_speed).abs());
        self.outflow * time * exp(-slower * time) * expm1_ratio(-gap * time)
    }

    pub fn lowest_time(self) -> f64 {
        match self.rate_speed / self.balance_speed - 1.0 {
            0.0 => 1.0 / self.balance_speed,
            excess => ln1p(excess) / (excess * self.balance_speed),
        }
    }

    pub fn shocked_value(self, shock: f64) -> f64 {
        let on_balance = |rate: f64| 1.0 / rate - shock * self.drained(rate);
        self.margin * on_balance(self.rate + shock) + shock * on_balance(self.rate + shock + self.rate_speed)
    }

    /// What noise in the savings rate adds, as the margin is widest just when savers leave.
    pub fn covariance(self, volatility: f64) -> f64 {
        let Self { rate, rate_speed, balance_speed, .. } = self;
        -self.outflow * volatility * volatility
            / (rate * (rate + 2.0 * rate_speed) * (rate + rate_speed + balance_speed))
    }
}
