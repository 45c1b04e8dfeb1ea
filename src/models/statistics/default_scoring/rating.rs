//! From a probability of default to a grade, a spread and capital.

use crate::math::special::{normal_cdf, normal_upper_quantile};
use crate::math::{expm1, ln, powi};

pub const CREDIT: &str = "Grades with their default probabilities and risk premiums: Table 10.1 of Härdle, Moro and Schäfer (2005).";
/// Each with its highest probability of default and its risk premium.
pub const GRADES: [(&str, f64, f64); 11] = [
    ("AAA", 0.0001, 0.0075),
    ("AA", 0.0004, 0.01),
    ("A+", 0.0005, 0.015),
    ("A", 0.0008, 0.018),
    ("A−", 0.0011, 0.02),
    ("BBB", 0.004, 0.0225),
    ("BB", 0.0195, 0.035),
    ("B+", 0.032, 0.0475),
    ("B", 0.07, 0.065),
    ("B−", 0.13, 0.08),
    ("CCC or lower", 1.0, 0.1),
];

pub fn grade(probability: f64) -> (&'static str, f64) {
    let (name, _, premium) =
        GRADES[GRADES.partition_point(|grade| grade.1 < probability).min(GRADES.len() - 1)];
    (name, premium)
}

#[derive(Clone, Copy)]
pub struct Loan {
    pub loss_given_default: f64,
    pub maturity: f64,
    /// A small firm's, in millions of euros a year, up to 50.
    pub sales: Option<f64>,
}

impl Loan {
    /// The share of such loans that default in the worst year of a thousand.
    fn stressed(self, probability: f64) -> f64 {
        let relief = self.sales.map_or(0.0, |sales| 0.04 * (50.0 - sales.max(5.0)) / 45.0);
        let correlation = 0.24 - 0.12 * expm1(-50.0 * probability) / expm1(-50.0) - relief;
        normal_cdf(
            (correlation.sqrt() * normal_upper_quantile(0.001) - normal_upper_quantile(probability))
                / (1.0 - correlation).sqrt(),
        )
    }

    fn scaled(self, defaults: f64, maturity_root: f64) -> f64 {
        let slope = powi(maturity_root, 2);
        self.loss_given_default * defaults * (1.0 + (self.maturity - 2.5) * slope) / (1.0 - 1.5 * slope)
    }

    /// As a share of the loan: under the Basel draft of 2003, and under Basel II as it was adopted. The formulas
    /// break down for tiny probabilities, so each has a floor.
    pub fn capital(self, probability: f64) -> [f64; 2] {
        let [draft, adopted] = [0.0001, 0.0003].map(|floor| probability.clamp(floor, 1.0 - 1e-12));
        [
            self.scaled(self.stressed(draft), 0.08451 - 0.05898 * ln(draft)),
            self.scaled((self.stressed(adopted) - adopted).max(0.0), 0.11852 - 0.05478 * ln(adopted)),
        ]
    }
}
