//! A curve of zero rates, and how a scenario gives one.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Payment;
use crate::math::grid::{including, linear};
use crate::math::pow;
use crate::report::{Axis, Chart, Series, Unit, format};
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, editor, fraction, input, number};
use crate::scenario::editable::{Editable, Preview};
use crate::scenario::field::{Content, Editor};

/// Annual effective zero rates, linear between the points and flat outside them.
#[derive(Clone, Debug)]
pub struct Curve {
    /// In rising order of maturity.
    points: Vec<CurvePoint>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[schemars(transform = editor(Editor::Curve))]
pub enum CurveInput {
    /// # One rate for all terms
    Flat {
        /// # Interest rate
        #[schemars(transform = interest_rate(0.05))]
        rate: f64,
    },
    /// # Zero rates by term
    /// Annual effective rates, linear between the points and flat outside them.
    Points {
        /// # Points
        #[schemars(transform = input(json!([
            { "maturity": 1, "rate": 0.03 }, { "maturity": 30, "rate": 0.05 }
        ])).rows(1, 200))]
        points: Vec<CurvePoint>,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct CurvePoint {
    /// # Years
    #[schemars(transform = number(50.0).between(0.0, 200.0).required().continuing(10.0))]
    #[schemars(transform = Attributes::default().holding(Content::Term).known_as(&["term", "tenor", "year"]))]
    maturity: f64,
    /// # Rate
    #[schemars(transform = interest_rate(0.05).required().continuing(0.0).known_as(&["yield", "spot", "zero"]))]
    rate: f64,
}

/// The attributes of an annual effective interest rate.
pub fn interest_rate(default: f64) -> Attributes {
    fraction(default).between(*Curve::RATES.start(), *Curve::RATES.end()).slider(0.0, 0.15)
}

impl Curve {
    /// Those that a scenario may give.
    pub const RATES: RangeInclusive<f64> = -0.02..=0.25;

    /// From (maturity, rate) pairs in rising order of maturity.
    pub fn through(points: &[(f64, f64)]) -> Self {
        Self { points: points.iter().map(|&(maturity, rate)| CurvePoint { maturity, rate }).collect() }
    }

    pub fn flat(rate: f64) -> Self {
        Self::through(&[(0.0, rate)])
    }

    /// Of its points, in rising order.
    pub fn maturities(&self) -> impl Iterator<Item = f64> + Clone {
        self.points.iter().map(|point| point.maturity)
    }

    /// The annual effective rate for the year that ends at this maturity.
    pub fn forward_rate(&self, maturity: f64) -> f64 {
        self.discount(maturity - 1.0) / self.discount(maturity) - 1.0
    }

    /// The rate, if it is the same for all terms.
    pub fn flat_rate(&self) -> Option<f64> {
        let first = self.points[0].rate;
        self.points.iter().all(|point| point.rate == first).then_some(first)
    }

    pub fn shifted(&self, change: f64) -> Self {
        let moved = |point: &CurvePoint| CurvePoint { rate: point.rate + change, ..*point };
        Self { points: self.points.iter().map(moved).collect() }
    }

    pub fn rate(&self, maturity: f64) -> f64 {
        let next = self.points.partition_point(|point| point.maturity <= maturity);
        let before = self.points[next.saturating_sub(1)];
        match self.points.get(next) {
            Some(after) if next > 0 => {
                let share = (maturity - before.maturity) / (after.maturity - before.maturity);
                before.rate + share * (after.rate - before.rate)
            }
            _ => before.rate,
        }
    }

    pub fn discount(&self, maturity: f64) -> f64 {
        pow(1.0 + self.rate(maturity), -maturity)
    }

    pub fn present_value(&self, payments: &[Payment]) -> f64 {
        payments.iter().map(|due| due.amount * self.discount(due.time)).sum()
    }

    /// Payments timed from `start`, each replaced by its forward price for that date.
    pub fn forward_prices(&self, start: f64, payments: &[Payment]) -> Vec<Payment> {
        let to_start = self.discount(start);
        let price = |due: &Payment| due.amount * self.discount(start + due.time) / to_start;
        payments.iter().map(|due| Payment { amount: price(due), ..*due }).collect()
    }
}

/// A row of a table of curves. Its `key` says which curve it belongs to.
pub struct KeyedRate {
    pub key: f64,
    pub maturity: f64,
    pub rate: f64,
}

impl Curve {
    /// One curve for each key, in rising order of the keys, from the rows of the list at the path `at`. Each comes
    /// with the place of one of its rows.
    pub fn each_of(rows: &[KeyedRate], at: &str) -> Result<Vec<(usize, Self)>, Error> {
        let mut order: Vec<usize> = (0..rows.len()).collect();
        let place = |row: usize| (rows[row].key, rows[row].maturity);
        order.sort_by(|one, other| place(*one).partial_cmp(&place(*other)).unwrap_or(Ordering::Equal));
        if let Some(pair) = order.windows(2).find(|pair| place(pair[0]) == place(pair[1])) {
            let message = "An earlier row has this maturity for the same date already.";
            return Err(Error::input(&format!("{at}.{}.maturity", pair[1]), message));
        }
        let curve = |group: &[usize]| {
            let points: Vec<(f64, f64)> =
                group.iter().map(|row| (rows[*row].maturity, rows[*row].rate)).collect();
            (group[0], Self::through(&points))
        };
        Ok(order.chunk_by(|one, other| rows[*one].key == rows[*other].key).map(curve).collect())
    }
}

/// The attributes of a column of maturities.
pub fn maturity(start: f64) -> Attributes {
    number(start).between(0.0, 200.0).required().holding(Content::Term).known_as(&["term", "tenor"])
}

impl CurveInput {
    /// The zero rates at these maturities, as a scenario would give them.
    pub fn sampled(maturities: impl Iterator<Item = f64>, rate: impl Fn(f64) -> f64) -> Option<Self> {
        let point =
            |maturity| CurvePoint { maturity, rate: crate::math::grid::significant(rate(maturity), 10) };
        let points: Vec<CurvePoint> = maturities.map(point).collect();
        let fits = points.len() <= 200 && points.iter().all(|point| Curve::RATES.contains(&point.rate));
        fits.then_some(Self::Points { points })
    }

    /// The curve, for the input at the path `at`. The points may come in any order.
    pub fn curve(&self, at: &str) -> Result<Curve, Error> {
        let mut points = match self {
            Self::Flat { rate } => return Ok(Curve::flat(*rate)),
            Self::Points { points } => points.clone(),
        };
        let is_repeat = |row: &usize| points[..*row].iter().any(|p| p.maturity == points[*row].maturity);
        if let Some(row) = (0..points.len()).find(is_repeat) {
            let message = "An earlier row has this maturity already.";
            return Err(Error::input(&format!("points.{row}.maturity"), message).inside(at));
        }
        points.sort_by(|a, b| a.maturity.total_cmp(&b.maturity));
        Ok(Curve { points })
    }
}

impl Editable for CurveInput {
    fn preview(&self) -> Result<Preview, Error> {
        let curve = self.curve("")?;
        let maturities = curve.maturities();
        let end = 1.2 * maturities.clone().fold(25.0, f64::max);
        // A flat line would say nothing.
        let series = curve.flat_rate().is_none().then(|| {
            Series::graph("Zero rate", &including(linear(0.0, end, 1), maturities), |t| curve.rate(t))
        });
        let (x, y) = (Axis::new("Maturity", Unit::Years), Axis::new("Rate", Unit::Fraction));
        let discount = format::brief(curve.discount(10.0), Unit::Number);
        Ok(Preview {
            chart: Chart::of_series("Zero rate by maturity", x, y, series),
            caption: format!("One due in ten years is worth {discount} today."),
            handles: Vec::new(),
        })
    }

    fn resembling(self, earlier: &Self) -> Self {
        let Ok(curve) = earlier.curve("") else { return self };
        let point = |maturity| CurvePoint { maturity, rate: curve.rate(maturity) };
        match self {
            Self::Flat { .. } => Self::Flat { rate: crate::math::grid::significant(curve.rate(10.0), 4) },
            Self::Points { .. } => Self::Points { points: [1.0, 10.0, 30.0].map(point).to_vec() },
        }
    }
}
