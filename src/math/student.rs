//! Student's t distribution.

use super::special::beta_regularised;
use super::{ln, ln1p, roots};

/// The value that is exceeded with probability `tail`.
pub fn student_upper_quantile(freedom: f64, tail: f64) -> f64 {
    if tail > 0.5 {
        return -student_upper_quantile(freedom, 1.0 - tail);
    }
    if tail == 0.5 {
        return 0.0;
    }
    let beyond = |value: f64| {
        let ratio = value * value / freedom;
        beta_regularised(freedom / 2.0, 0.5, -ln1p(ratio), ln(ratio) - ln1p(ratio)) / 2.0
    };
    roots::solve_positive(|value| tail - beyond(value), 1.0).unwrap_or(f64::INFINITY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn quantiles_match_the_tables_and_the_closed_form_for_two_degrees() {
        assert_close(student_upper_quantile(18.0, 0.05), 1.734064, 3e-7);
        for tail in [0.001, 0.3, 0.45, 0.5, 0.9_f64] {
            let exact = (1.0 - 2.0 * tail) / (2.0 * tail * (1.0 - tail)).sqrt();
            assert_close(student_upper_quantile(2.0, tail), exact, 1e-12);
        }
    }
}
