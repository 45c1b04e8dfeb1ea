//! Student's t distribution.

use libm::{asinh, sinh};

use super::chebyshev::Chebyshev;
use super::special::{beta_regularised, normal_cdf, normal_upper_quantile};
use super::{ln, ln1p, roots};

/// No normal score is taken to be further out than this, which one value in 10¹⁵ is.
const REACH: f64 = 8.0;

/// The probability of exceeding a value.
pub fn student_tail(freedom: f64, value: f64) -> f64 {
    let ratio = value * value / freedom;
    let beyond = beta_regularised(freedom / 2.0, 0.5, -ln1p(ratio), ln(ratio) - ln1p(ratio)) / 2.0;
    if value < 0.0 { 1.0 - beyond } else { beyond }
}

/// The standard normal value that has the same rank.
pub fn student_score(freedom: f64, value: f64) -> f64 {
    normal_upper_quantile(student_tail(freedom, value.abs())).min(REACH).copysign(value)
}

/// The inverse of [`student_score`], to about nine digits, for where it is needed thousands of times.
pub struct StudentValues(Chebyshev);

impl StudentValues {
    pub fn new(freedom: f64) -> Self {
        let value = |node: f64| asinh(student_upper_quantile(freedom, normal_cdf(-REACH * node)));
        Self(Chebyshev::through(&Chebyshev::nodes(40).into_iter().map(value).collect::<Vec<_>>()))
    }

    pub fn at(&self, score: f64) -> f64 {
        sinh(self.0.at((score.abs() / REACH).min(1.0))).copysign(score)
    }
}

/// The value that is exceeded with probability `tail`.
pub fn student_upper_quantile(freedom: f64, tail: f64) -> f64 {
    if tail > 0.5 {
        return -student_upper_quantile(freedom, 1.0 - tail);
    }
    if tail == 0.5 {
        return 0.0;
    }
    roots::solve_positive(|value| tail - student_tail(freedom, value), 1.0).unwrap_or(f64::INFINITY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn scores_lead_back_to_their_values() {
        for freedom in [1.0, 4.2, 200.0] {
            let values = StudentValues::new(freedom);
            for score in [-7.5, -0.3, 1.0, 3.0] {
                assert_close(student_score(freedom, values.at(score)), score, 1e-8);
            }
        }
    }

    #[test]
    fn quantiles_match_the_tables_and_the_closed_form_for_two_degrees() {
        assert_close(student_upper_quantile(18.0, 0.05), 1.734064, 3e-7);
        for tail in [0.001, 0.3, 0.45, 0.5, 0.9_f64] {
            let exact = (1.0 - 2.0 * tail) / (2.0 * tail * (1.0 - tail)).sqrt();
            assert_close(student_upper_quantile(2.0, tail), exact, 1e-12);
        }
    }
}
