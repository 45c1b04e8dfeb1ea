//! Integrals from zero to infinity, in logarithms, for integrands that fall as slowly as a power.

use super::quadrature::integrate;
use super::{exp, ln, ln1p};

/// An integrand whose logarithm is this far below its peak adds nothing.
const NEGLIGIBLE: f64 = 50.0;
/// Slopes at an end are measured over this stretch of ln y.
const BASELINE: f64 = 15.0;
const LN_NEAREST: f64 = -600.0;

/// ln(eᵃ + eᵇ), without overflow.
pub fn ln_sum(a: f64, b: f64) -> f64 {
    let larger = a.max(b);
    if larger.is_infinite() { larger } else { larger + ln1p(exp(a.min(b) - larger)) }
}

/// ln ∫ exp(ln_height(y)) dy over y > 0, to about nine digits. The `marks` show where the mass and the
/// kinks lie. The integrand is not evaluated beyond `end`: what lies there must be negligible or fall
/// as a power of y, or else the result is `None`.
pub fn ln_integral(ln_height: &dyn Fn(f64) -> f64, marks: &[f64], end: f64) -> Option<f64> {
    let in_logs = |t: f64| ln_height(exp(t)) + t;
    let ln_end = ln(end);
    let mut edges: Vec<f64> = marks.iter().map(|mark| ln(*mark)).collect();
    edges.retain(|edge| (LN_NEAREST..ln_end).contains(edge));
    if edges.is_empty() {
        edges.push(ln_end - 1.0);
    }
    edges.sort_by(f64::total_cmp);
    let mut peak = edges.iter().map(|edge| in_logs(*edge)).fold(f64::NEG_INFINITY, f64::max);
    for (start, limit) in [(edges[edges.len() - 1], ln_end), (edges[0], LN_NEAREST)] {
        edges.extend(outward_edges(&in_logs, start, limit, &mut peak));
    }
    if peak == f64::NEG_INFINITY {
        return Some(peak);
    }
    edges.sort_by(f64::total_cmp);

    let scaled = |t: f64| in_logs(t) - peak;
    let body = integrate(&|t| exp(scaled(t)), &edges);
    let (below, lower_doubt) = remainder(&scaled, edges[0], BASELINE)?;
    let (above, upper_doubt) = remainder(&scaled, edges[edges.len() - 1], -BASELINE)?;
    let total = below + body + above;
    (total.is_finite() && lower_doubt + upper_doubt <= 1e-9 * total).then(|| peak + ln(total))
}

/// Edges in doubling steps, until the integrand has died away or `limit` is reached.
fn outward_edges(in_logs: &dyn Fn(f64) -> f64, start: f64, limit: f64, peak: &mut f64) -> Vec<f64> {
    let (mut edges, mut step) = (Vec::new(), 1.0_f64.copysign(limit - start));
    loop {
        let is_last = step.abs() >= (limit - start).abs();
        let edge = if is_last { limit } else { start + step };
        edges.push(edge);
        let height = in_logs(edge);
        *peak = peak.max(height);
        if is_last || height < *peak - NEGLIGIBLE {
            return edges;
        }
        step *= 2.0;
    }
}

/// What lies beyond an edge if the logarithm carries on in a straight line, and the doubt in that.
fn remainder(scaled: &dyn Fn(f64) -> f64, edge: f64, inwards: f64) -> Option<(f64, f64)> {
    let last = scaled(edge);
    if last < -NEGLIGIBLE {
        return Some((0.0, 0.0));
    }
    let (near, far) = (scaled(edge + inwards), scaled(edge + 2.0 * inwards));
    let (slope, earlier_slope) = ((near - last) / BASELINE, (far - near) / BASELINE);
    let rest = exp(last) / slope;
    // A slope that is still changing has all the length of the remainder to change in.
    let drift = (earlier_slope / slope - 1.0).abs() * (1.0 + 1.0 / (slope * BASELINE));
    (slope > 0.0).then_some((rest, rest * drift.min(1e3)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, ln_gamma};

    #[test]
    fn slow_powers_at_either_end_are_added_in_full() {
        let heavy = ln_integral(&|y| -1.01 * ln1p(y), &[1.0], 1e200).unwrap();
        assert_close(exp(heavy), 100.0, 1e-10);
        let singular = ln_integral(&|y| -0.99 * ln(y) - y, &[1.0], 600.0).unwrap();
        assert_close(singular, ln_gamma(0.01), 1e-10);
    }

    #[test]
    fn mass_beyond_the_end_is_not_guessed() {
        assert_eq!(ln_integral(&|y| -y, &[1.0], 5.0), None);
    }
}
