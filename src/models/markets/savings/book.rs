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
    pub pass_through: f64,
    pub has_floor: bool,
    pub run_off: f64,
    /// As a share of the book itself.
    pub outflow: f64,
    /// The long bond's and the short asset's.
    pub durations: [f64; 2],
}

impl Book {
    pub fn of(inputs: &Inputs) -> Self {
        let Inputs { rate, margin, rate_speed, balance_speed, pass_through, run_off, .. } = *inputs;
        Self {
            rate,
            margin,
            rate_speed,
            balance_speed,
            pass_through,
            has_floor: inputs.floor,
            run_off,
            outflow: inputs.outflow / inputs.balance_share,
            durations: [inputs.long_duration, inputs.short_duration],
        }
    }

    pub fn savings_rate(self) -> f64 {
        self.rate - self.margin
    }

    pub fn is_below_floor(self) -> bool {
        self.has_floor && self.savings_rate() < 0.0
    }

    /// The same book, passing on no more of a change than its floor allows.
    pub fn facing(self, shock: f64) -> Self {
        match self.has_floor && shock < 0.0 {
            true => Self { pass_through: self.pass_through.min(self.savings_rate() / -shock), ..self },
            false => self,
        }
    }

    /// Run-off shrinks every later margin just as discounting does.
    pub fn discount_rate(self) -> f64 {
        self.rate + self.run_off
    }

    pub fn value(self) -> f64 {
        self.margin / self.discount_rate()
    }

    /// The present value at a rate of the savings rate's lag, for each unit of a lasting rise.
    fn lagged(self, rate: f64) -> f64 {
        (1.0 - self.pass_through) / rate + self.pass_through / (rate + self.rate_speed)
    }

    /// The present value of [`Self::drain`] at a rate.
    fn drained(self, rate: f64) -> f64 {
        self.outflow * self.lagged(rate) / (rate + self.balance_speed)
    }

    /// The slope of the value in the rate: from discounting, from the savings rate's lag, and from outflows.
    pub fn slopes(self) -> [f64; 3] {
        let rate = self.discount_rate();
        [-self.value() / rate, self.lagged(rate), -self.margin * self.drained(rate)]
    }

    pub fn slope(self) -> f64 {
        self.slopes().iter().sum()
    }

    pub fn duration(self) -> Option<f64> {
        (self.margin > 0.0).then(|| -self.slope() / self.value())
    }

    pub fn neutral_margin(self) -> f64 {
        let rate = self.discount_rate();
        self.lagged(rate) / (1.0 / (rate * rate) + self.drained(rate))
    }

    /// The rest of the deposits go into the short asset.
    pub fn long_bonds(self) -> f64 {
        (self.slope() - self.durations[1]) / (self.durations[0] - self.durations[1])
    }

    /// The share of the book that has left after some years, for each unit of a lasting rise.
    pub fn drain(self, time: f64) -> f64 {
        let (slower, gap) =
            (self.rate_speed.min(self.balance_speed), (self.rate_speed - self.balance_speed).abs());
        let passing = time * exp(-slower * time) * expm1_ratio(-gap * time);
        let lasting = time * expm1_ratio(-self.balance_speed * time);
        self.outflow * (self.pass_through * passing + (1.0 - self.pass_through) * lasting)
    }

    /// When the balance turns back. It never does if too little of the change is passed on.
    pub fn lowest_time(self) -> Option<f64> {
        let room = self.balance_speed - (1.0 - self.pass_through) * self.rate_speed;
        let time = match self.rate_speed - self.balance_speed {
            0.0 => 1.0 / room,
            gap => ln1p(gap / room) / gap,
        };
        (room > 0.0 && self.pass_through > 1e-9).then_some(time)
    }

    /// The share of the balance that is gone at its lowest, after a lasting change in rates.
    pub fn largest_loss(self, shock: f64) -> Result<f64, Refusal> {
        let book = self.facing(shock);
        let in_the_end = book.outflow * (1.0 - book.pass_through) / book.balance_speed;
        Some(shock * book.lowest_time().map_or(in_the_end, |time| book.drain(time)))
            .filter(|share| *share <= 1.0)
            .ok_or_else(|| Refusal::because("more than the whole balance would leave"))
    }

    pub fn shocked_value(self, shock: f64) -> f64 {
        let book = self.facing(shock);
        let on_balance = |rate: f64| 1.0 / rate - shock * book.drained(rate);
        let (rate, passed) = (book.discount_rate() + shock, book.pass_through * shock);
        (book.margin + (shock - passed)) * on_balance(rate) + passed * on_balance(rate + book.rate_speed)
    }

    /// What noise in the savings rate adds, as the margin is widest just when savers leave.
    pub fn covariance(self, volatility: f64) -> f64 {
        let (Self { rate_speed, balance_speed, .. }, rate) = (self, self.discount_rate());
        -self.outflow * volatility * volatility
            / (rate * (rate + 2.0 * rate_speed) * (rate + rate_speed + balance_speed))
    }
}
