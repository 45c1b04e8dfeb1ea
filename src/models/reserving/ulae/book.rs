//! The accident years, and how their claims are reported and paid.

use super::inputs::{Claims, Inputs};
use crate::math::powi;
use crate::report::Refusal;
use crate::risk::reserving::{Projection, Triangle, shares_by_lag};
use crate::scenario::Error;

#[derive(Clone)]
pub struct Origin {
    pub name: String,
    pub ultimate: f64,
    pub latest_lag: usize,
}

#[derive(Clone)]
pub struct Book {
    /// The oldest first.
    pub origins: Vec<Origin>,
    /// The two patterns, over the same lags.
    pub reporting: Vec<f64>,
    pub payment: Vec<f64>,
    pub triangle: Option<Triangle>,
}

/// Years that each end one lag short of the one before.
fn consecutive(ultimates: Vec<f64>) -> Vec<Origin> {
    let years = ultimates.len();
    let origin = |(index, ultimate)| Origin {
        name: format!("{}", index + 1),
        ultimate,
        latest_lag: years - 1 - index,
    };
    ultimates.into_iter().enumerate().map(origin).collect()
}

pub fn growing(first: f64, growth: f64, years: u32) -> Vec<Origin> {
    consecutive((0..years).map(|year| first * powi(1.0 + growth, year)).collect())
}

fn projected(triangle: &Triangle) -> Result<(Vec<Origin>, Vec<f64>), Refusal> {
    let projection = Projection::plain(triangle)?;
    // Where the latest amounts share a date, an old origin's age runs on past the triangle's last lag.
    let newest = triangle.origins().len() - 1;
    let age = |origin: usize| match triangle.stride() {
        Ok(1) => triangle.latest_lag(newest) + newest - origin,
        _ => triangle.latest_lag(origin),
    };
    let origin = |origin: usize| Origin {
        name: triangle.name(origin).to_owned(),
        ultimate: projection.ultimate(origin..origin + 1),
        latest_lag: age(origin),
    };
    Ok((triangle.origins().map(origin).collect(), Projection::pattern(triangle)?))
}

impl Book {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        const PAYMENTS: &str = "claims.payment_pattern";
        let (origins, mut payment, triangle) = match &inputs.claims {
            Claims::Growing { growth, first, years, payment_pattern } => {
                (growing(*first, *growth, *years), shares_by_lag(payment_pattern, PAYMENTS)?, None)
            }
            Claims::Ultimates { ultimates, payment_pattern } => {
                let origins = consecutive(ultimates.iter().map(|ultimate| ultimate.0).collect());
                (origins, shares_by_lag(payment_pattern, PAYMENTS)?, None)
            }
            Claims::Triangle { triangle } => {
                let triangle = triangle.triangle("claims.triangle")?;
                let blamed = |why: Refusal| why.blame("claims.triangle", "The chain ladder gives no pattern");
                let (origins, payment) = projected(&triangle).map_err(blamed)?;
                (origins, payment, Some(triangle))
            }
        };
        let mut reporting = shares_by_lag(&inputs.reporting_pattern, "reporting_pattern")?;
        let lags = reporting.len().max(payment.len());
        reporting.resize(lags, 0.0);
        payment.resize(lags, 0.0);
        Ok(Self { origins, reporting, payment, triangle })
    }

    /// The share of an origin's costs that falls at each lag.
    pub fn cost_pattern(&self, at_registration: f64) -> Vec<f64> {
        let mixed =
            |(reported, paid): (&f64, &f64)| at_registration * reported + (1.0 - at_registration) * paid;
        self.reporting.iter().zip(&self.payment).map(mixed).collect()
    }

    /// What is still to come, by a pattern, in each future year.
    pub fn flows(&self, pattern: &[f64]) -> Vec<f64> {
        let in_year = |ahead: usize| {
            let due =
                |origin: &Origin| origin.ultimate * pattern.get(origin.latest_lag + ahead).unwrap_or(&0.0);
            self.origins.iter().map(due).sum()
        };
        (1..pattern.len()).map(in_year).collect()
    }

    pub fn outstanding(&self, pattern: &[f64]) -> f64 {
        self.origins.iter().map(|origin| origin.outstanding(pattern)).sum()
    }

    /// The paid-to-paid ratio of so many of the latest years together, over the true one.
    pub fn overstatement(&self, at_registration: f64, years: usize) -> Result<f64, Refusal> {
        let in_year = |pattern: &[f64], ago: usize| {
            let part = |(lag, share): (usize, &f64)| {
                let origin = self.origins.iter().find(|origin| origin.latest_lag == lag + ago);
                origin.map(|origin| share * origin.ultimate).or((*share == 0.0).then_some(0.0))
            };
            pattern.iter().enumerate().map(part).sum::<Option<f64>>()
        };
        let costs = self.cost_pattern(at_registration);
        // A year too early to have all its accident years is taken to be like the later ones.
        let known = (0..years).map_while(|ago| in_year(&costs, ago).zip(in_year(&self.payment, ago)));
        match known.reduce(|sum, year| (sum.0 + year.0, sum.1 + year.1)) {
            Some((costs, paid)) if costs > 0.0 && paid > 0.0 => Ok(costs / paid),
            Some(_) => Err(Refusal::because("the latest year's payments are not above zero")),
            None => Err(Refusal::because("it needs an accident year at every lag of the patterns")),
        }
    }
}

impl Origin {
    pub fn outstanding(&self, pattern: &[f64]) -> f64 {
        self.ultimate * pattern.iter().skip(self.latest_lag + 1).sum::<f64>()
    }
}

pub fn cumulative(pattern: &[f64]) -> Vec<f64> {
    (1..=pattern.len()).map(|lags| pattern[..lags].iter().sum()).collect()
}
