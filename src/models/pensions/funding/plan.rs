//! The fund and the contribution under each method, as shares of the liability.

use std::collections::VecDeque;

use super::Inputs;
use crate::math::{dot, powi};
use crate::report::Refusal;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Amortisation,
    Spreading,
    Modified,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Amortisation, Self::Spreading, Self::Modified];

    pub fn label(self) -> &'static str {
        ["Amortisation", "Spreading", "Modified spreading"][self as usize]
    }

    /// How its figures' names start.
    pub fn name(self) -> &'static str {
        ["amortisation", "spreading", "modified"][self as usize]
    }
}

/// At the start of a year.
#[derive(Clone, Copy)]
pub struct Position {
    pub funding: f64,
    /// As a share of the normal cost.
    pub contribution: f64,
}

pub struct Plan {
    /// The normal cost, and the two discounts, of the assumed return and of the liability's rate.
    cost: f64,
    discount: f64,
    liability_discount: f64,
    /// The share of a loss that is left to amortise after 0, 1, … years, and each year's payment on it.
    unamortised: Vec<f64>,
    instalment: f64,
    /// K, K₁ and K₂.
    pub kept: f64,
    factors: [f64; 2],
    /// The balance of the first deficit in each year that it is paid, and the payment.
    first_deficit: Vec<f64>,
    first_payment: f64,
}

/// The losses since the start that are not yet paid off.
#[derive(Default)]
struct Losses {
    unpaid: f64,
    /// Latest first.
    recent: VecDeque<f64>,
    /// The sum of the unpaid amounts of all the years so far.
    cumulated: f64,
}

fn annuity_due(years: u32, discount: f64) -> f64 {
    (0..years).map(|year| powi(discount, year)).sum()
}

impl Plan {
    /// The normal `cost` is a share of the liability.
    pub fn new(inputs: &Inputs, cost: f64, assumed_return: f64) -> Self {
        let discount = 1.0 / (1.0 + assumed_return);
        let left = |years: u32| {
            (0..years).map(move |paid| annuity_due(years - paid, discount) / annuity_due(years, discount))
        };
        let kept = 1.0 - 1.0 / annuity_due(inputs.spread_period, discount);
        Self {
            cost,
            discount,
            liability_discount: 1.0 / (1.0 + inputs.liability_rate),
            unamortised: left(inputs.amortisation_period).collect(),
            instalment: 1.0 / annuity_due(inputs.amortisation_period, discount),
            kept,
            factors: [inputs.first_factor.unwrap_or(kept), inputs.second_factor],
            first_deficit: left(inputs.deficit_period).map(|share| share * inputs.initial_deficit).collect(),
            first_payment: inputs.initial_deficit / annuity_due(inputs.deficit_period, discount),
        }
    }

    pub fn check(&self, method: Method) -> Result<(), Refusal> {
        if method == Method::Modified && self.factors.iter().any(|factor| *factor >= self.discount) {
            return Err(Refusal::because(
                "K₁ and K₂ must be below the discount factor of the assumed return",
            ));
        }
        Ok(())
    }

    /// The year's payment on the losses.
    fn payment(&self, method: Method, losses: &Losses) -> f64 {
        let [first, second] = self.factors.map(|factor| factor / self.discount);
        match method {
            Method::Amortisation => self.instalment * losses.recent.iter().sum::<f64>(),
            Method::Spreading => (1.0 - self.kept) * losses.unpaid,
            Method::Modified => {
                (1.0 - self.discount * first * second) * losses.unpaid
                    + self.discount * (1.0 - first) * (1.0 - second) * losses.cumulated
            }
        }
    }

    fn add_loss(&self, method: Method, losses: &mut Losses, paid: f64, loss: f64) {
        if method == Method::Amortisation {
            // This method never looks at the deficit, so carrying that forward would let rounding grow with interest.
            losses.recent.truncate(self.unamortised.len() - 1);
            losses.recent.push_front(loss);
            losses.unpaid = dot(losses.recent.make_contiguous(), &self.unamortised);
        } else {
            losses.unpaid = (losses.unpaid - paid) / self.discount + loss;
            losses.cumulated += losses.unpaid;
        }
    }

    fn contribution(&self, payments: f64) -> f64 {
        1.0 + (self.discount - self.liability_discount + payments) / self.cost
    }

    /// Now, and after each of the `returns`.
    pub fn path(&self, method: Method, returns: &[f64]) -> Vec<Position> {
        let (mut losses, mut path) = (Losses::default(), Vec::with_capacity(returns.len() + 1));
        for year in 0..=returns.len() {
            let (balance, due) =
                self.first_deficit.get(year).map_or((0.0, 0.0), |balance| (*balance, self.first_payment));
            let (paid, deficit) = (self.payment(method, &losses), balance + losses.unpaid);
            path.push(Position { funding: 1.0 - deficit, contribution: self.contribution(due + paid) });
            if let Some(earned) = returns.get(year) {
                let invested = self.discount - deficit + due + paid;
                self.add_loss(method, &mut losses, paid, (1.0 / self.discount - 1.0 - earned) * invested);
            }
        }
        path
    }

    /// What is paid in each year on a loss of 1, if there are no more.
    pub fn payments_on_a_loss(&self, method: Method, years: usize) -> Vec<f64> {
        let mut losses = Losses::default();
        self.add_loss(method, &mut losses, 0.0, 1.0);
        let pay = |_| {
            let paid = self.payment(method, &losses);
            self.add_loss(method, &mut losses, paid, 0.0);
            paid
        };
        (0..years).map(pay).collect()
    }

    /// Where a steady return leads, if it leads anywhere.
    pub fn limit(&self, method: Method, earned: f64) -> Result<Position, Refusal> {
        self.check(method)?;
        let (growth, excess) = (1.0 + earned, 1.0 + earned - 1.0 / self.discount);
        let (is_stable, deficit, paid) = match method {
            Method::Amortisation => {
                // With a gain this is the paper's condition. With a loss the weights fall, and by the
                // Eneström-Kakeya theorem every root then lies inside the unit circle.
                let feedback =
                    excess * self.unamortised.iter().map(|left| left - self.instalment).sum::<f64>();
                let loss = -excess * self.discount / (1.0 - feedback);
                (
                    feedback < 1.0,
                    loss * self.unamortised.iter().sum::<f64>(),
                    loss * self.instalment * self.unamortised.len() as f64,
                )
            }
            Method::Spreading => {
                let deficit = -excess * self.discount / (1.0 - growth * self.kept);
                (growth * self.kept < 1.0, deficit, (1.0 - self.kept) * deficit)
            }
            Method::Modified => {
                // The roots of z² − sum·z + product must lie inside the unit circle.
                let [first, second] = self.factors;
                let (sum, product) = (
                    growth * (first + second - self.discount) + 1.0,
                    growth * first * second / self.discount,
                );
                (product < 1.0 && sum.abs() < 1.0 + product, 0.0, 1.0 / growth - self.discount)
            }
        };
        let position = Position { funding: 1.0 - deficit, contribution: self.contribution(paid) };
        is_stable.then_some(position).ok_or_else(|| Refusal::because("the fund never settles"))
    }

    /// Dufresne's long-run standard deviations under spreading with this K, for independent returns.
    pub fn spreading_deviations(&self, kept: f64, earned: f64, deviation: f64) -> Result<Position, Refusal> {
        let growth = 1.0 + earned;
        let persistence = (growth * growth + deviation * deviation) * kept * kept;
        let funding = deviation * (self.discount - kept) / (1.0 - growth * kept) / (1.0 - persistence).sqrt();
        let found = Position { funding, contribution: (1.0 - kept) * funding / self.cost };
        (persistence < 1.0).then_some(found).ok_or_else(|| Refusal::because("the variance grows without end"))
    }

    pub fn kept_over(&self, period: u32) -> f64 {
        1.0 - 1.0 / annuity_due(period, self.discount)
    }
}
