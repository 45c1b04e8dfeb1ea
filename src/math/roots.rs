//! Bracketed root finding. Objectives may be infinite at the ends, which argmin's Brent rejects.

use super::{exp, ln};

/// A root between `low` and `high` to nearly full precision, or `None` without a change of sign.
pub fn solve(function: impl FnMut(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    solve_within(function, low, high, 1e-300)
}

/// Chandrupatla's method: inverse quadratic steps where they are safe, bisection elsewhere.
pub fn solve_within(
    mut function: impl FnMut(f64) -> f64,
    low: f64,
    high: f64,
    tolerance: f64,
) -> Option<f64> {
    let mut newest = (low, function(low));
    let mut opposite = (high, function(high));
    if let Some(end) = [newest, opposite].iter().find(|end| end.1 == 0.0) {
        return Some(end.0);
    }
    if newest.1.is_nan() || opposite.1.is_nan() || (newest.1 > 0.0) == (opposite.1 > 0.0) {
        return None;
    }
    let mut fraction = 0.5;
    for _ in 0..1200 {
        let x = newest.0 + fraction * (opposite.0 - newest.0);
        let trial = (x, function(x));
        if trial.1.is_nan() {
            return None;
        }
        let same_side = (trial.1 > 0.0) == (newest.1 > 0.0);
        let dropped = if same_side { newest } else { std::mem::replace(&mut opposite, newest) };
        newest = trial;

        let best = if newest.1.abs() < opposite.1.abs() { newest } else { opposite };
        let margin = (f64::EPSILON * best.0.abs() + tolerance) / (opposite.0 - newest.0).abs();
        if best.1 == 0.0 || margin >= 0.5 {
            return Some(best.0);
        }
        fraction = next_fraction(newest, opposite, dropped).clamp(margin, 1.0 - margin);
    }
    None
}

/// How far to go from point a towards point b, given the point c that was last dropped.
fn next_fraction((a, fa): (f64, f64), (b, fb): (f64, f64), (c, fc): (f64, f64)) -> f64 {
    let position = (a - b) / (c - b);
    let height = (fa - fb) / (fc - fb);
    let is_smooth = height * height < position && (1.0 - height) * (1.0 - height) < 1.0 - position;
    let quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb);
    if is_smooth && quadratic.is_finite() { quadratic } else { 0.5 }
}

/// The root of a rising function, searched outwards from `guess` in doubling steps up to `reach`.
pub fn solve_rising(
    mut function: impl FnMut(f64) -> f64,
    guess: f64,
    first_step: f64,
    reach: f64,
) -> Option<f64> {
    let direction = if function(guess) > 0.0 { -1.0 } else { 1.0 };
    let mut near = guess;
    let mut distance = first_step;
    loop {
        let far = guess + direction * distance.min(reach);
        if function(far) * direction >= 0.0 {
            return solve_within(function, near, far, first_step * 1e-16);
        }
        if distance >= reach {
            return None;
        }
        near = far;
        distance *= 2.0;
    }
}

/// The root of a rising function of a positive variable, within 200 decades of `guess`.
pub fn solve_positive(mut function: impl FnMut(f64) -> f64, guess: f64) -> Option<f64> {
    let in_logs = |log_ratio: f64| function(guess * exp(log_ratio));
    solve_rising(in_logs, 0.0, 0.5, ln(1e200)).map(|log_ratio| guess * exp(log_ratio))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn finds_smooth_roots_in_few_steps() {
        let mut calls = 0;
        let counted = |x: f64| {
            calls += 1;
            x * x - 2.0
        };
        assert_close(solve(counted, 0.0, 5.0).unwrap(), 2.0_f64.sqrt(), 1e-15);
        assert!(calls < 16, "{calls} calls");
    }

    #[test]
    fn copes_with_infinite_ends_and_far_roots() {
        assert_close(solve(ln, 0.0, 3.0).unwrap(), 1.0, 1e-15);
        assert_close(solve_positive(|x| ln(x / 3e-90), 1.0).unwrap(), 3e-90, 1e-13);
    }

    #[test]
    fn says_when_there_is_no_root() {
        assert_eq!(solve(|x| x * x + 1.0, -1.0, 1.0), None);
        assert_eq!(solve_positive(|x| -1.0 / x, 1.0), None);
    }
}
