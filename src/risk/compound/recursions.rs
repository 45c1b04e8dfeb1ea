//! The classical ways to a compound distribution. Each takes the claim probabilities f on a
//! lattice and returns the total's probabilities g on the same points.

use crate::math::{dot, exp, ln};
use crate::report::Refusal;
use crate::risk::count::{Law, Recurrence};

/// The most multiplications that one run may take: a fraction of a second.
const MAX_WORK: f64 = 4e8;
const RESCALE_AT: f64 = 1e200;

fn afford(work: f64) -> Result<(), Refusal> {
    if work <= MAX_WORK {
        return Ok(());
    }
    Err(Refusal::because("it would take too long on a grid of this size"))
}

/// The claim probabilities without their trailing zeros.
fn support(claims: &[f64]) -> &[f64] {
    &claims[..=claims.iter().rposition(|mass| *mass > 0.0).unwrap_or(0)]
}

/// g(x) = Σ (a + b·y/x) f(y) g(x − y) / (1 − a·f(0)).
///
/// g(0) underflows for many claims, so the recursion starts from one and carries the logarithm of
/// its scale apart.
pub fn panjer(count: &Law, claims: &[f64]) -> Result<Vec<f64>, Refusal> {
    let outside = || Refusal::because("the count is not in Panjer's class");
    let (a, b) = count.panjer_class().ok_or_else(outside)?;
    let mut ln_scale = count.ln_generating(claims[0] - 1.0).ok_or_else(outside)?;
    let points = claims.len();
    let claims = support(claims);
    afford(points as f64 * claims.len() as f64)?;

    // Reversed, so that each step is an inner product with the latest values of g.
    let plain: Vec<f64> = claims[1..].iter().rev().copied().collect();
    let weighted: Vec<f64> = (1..claims.len()).rev().map(|y| y as f64 * claims[y]).collect();
    let mut totals = vec![1.0];
    // Values before this one have been scaled down to nothing.
    let mut first_alive = 0;
    for x in 1..points {
        let reach = x.min(plain.len());
        let (earlier, skipped) = (&totals[x - reach..], plain.len() - reach);
        let sum = a * dot(&plain[skipped..], earlier) + b / x as f64 * dot(&weighted[skipped..], earlier);
        totals.push(sum / (1.0 - a * claims[0]));
        if totals[x].abs() > RESCALE_AT {
            totals[first_alive..].iter_mut().for_each(|value| *value /= RESCALE_AT);
            first_alive += totals[first_alive..].iter().take_while(|value| **value == 0.0).count();
            ln_scale += ln(RESCALE_AT);
        }
    }
    Ok(totals.iter().map(|value| value.signum() * exp(ln(value.abs()) + ln_scale)).collect())
}

/// Σ p(n) f*ⁿ.
pub fn direct_sum(count: &Law, claims: &[f64]) -> Result<Vec<f64>, Refusal> {
    const MAX_COUNT: usize = 100_000;
    let points = claims.len();
    let reversed: Vec<f64> = support(claims).iter().rev().copied().collect();
    let work_per_claim = points as f64 * (reversed.len() as f64 / 2.0 + 10.0);
    let mut totals = vec![0.0; points];
    let mut convolution = vec![0.0; points];
    convolution[0] = 1.0;
    for (n, probability) in count.probabilities(MAX_COUNT + 1).into_iter().enumerate() {
        afford(if n < MAX_COUNT { (n + 1) as f64 * work_per_claim } else { f64::INFINITY })?;
        totals.iter_mut().zip(&convolution).for_each(|(total, mass)| *total += probability * mass);
        if convolution.iter().sum::<f64>() < 1e-17 {
            break;
        }
        // From the top down, so that each point still sees the old values below it.
        for x in (0..points).rev() {
            let reach = reversed.len().min(x + 1);
            let mass = dot(&reversed[reversed.len() - reach..], &convolution[x + 1 - reach..]);
            convolution[x] = if mass > 1e-100 { mass } else { 0.0 };
        }
    }
    Ok(totals)
}

/// Theorem 1 of Hesselager (1994). It carries gᵢ(x) = Σ nⁱ p(n) f*ⁿ(x) for i up to the degree of
/// the count's recurrence, and g₀ is the answer.
pub fn hesselager(count: &Law, claims: &[f64]) -> Result<Vec<f64>, Refusal> {
    let cannot_start = || Refusal::because("it cannot start, as a total of zero is all but impossible");
    if matches!(count, Law::Finite { recurrence: None, .. }) {
        return Err(Refusal::because("a table of counts has no recurrence"));
    }
    let recurrence = count.recurrence().ok_or_else(cannot_start)?;
    let points = claims.len();
    let claims = support(claims);
    afford(8.0 * points as f64 * claims.len() as f64)?;

    let start = starting_values(count, claims[0]);
    if start[0] < 1e-280 {
        return Err(cannot_start());
    }
    let smallest = claims.iter().position(|mass| *mass > 0.0).unwrap_or(points);
    let mut history = vec![start];
    history.resize(smallest.max(1), [0.0; 3]);
    while history.len() < points {
        history.push(hesselager_step(&recurrence, claims, smallest, &history)?);
    }
    Ok(history.iter().map(|values| values[0]).collect())
}

/// gᵢ(0) = Σ nⁱ p(n) f(0)ⁿ.
fn starting_values(count: &Law, zero_claim: f64) -> [f64; 3] {
    let mut values = [0.0; 3];
    let mut power = 1.0;
    let terms = if zero_claim == 0.0 { 1 } else { 1_000_000 };
    for (n, probability) in count.probabilities(terms).into_iter().enumerate() {
        let (n, term) = (n as f64, probability * power);
        values = [values[0] + term, values[1] + n * term, values[2] + n * n * term];
        power *= zero_claim;
    }
    values
}

/// The values at the next point x, where m = `smallest` is the least claim that can occur.
fn hesselager_step(
    Recurrence { above, below }: &Recurrence,
    claims: &[f64],
    smallest: usize,
    history: &[[f64; 3]],
) -> Result<[f64; 3], Refusal> {
    let degree = above.len() - 1;
    let (x, m) = (history.len() as f64, smallest as f64);
    let earlier = || (1..).map(f64::from).zip(history.iter().rev());

    // gᵢ(x) − (m/x)·gᵢ₊₁(x) is known, so each gᵢ(x) is offset + slope × the last one.
    let (mut offsets, mut slopes) = ([0.0; 3], [0.0; 3]);
    slopes[degree] = 1.0;
    for i in (0..degree).rev() {
        let terms = earlier().zip(&claims[smallest + 1..]);
        let known: f64 = terms.map(|((y, g), f)| f * ((m + y) * g[i + 1] + (y - x) * g[i])).sum();
        offsets[i] = known / (x * claims[smallest]) + m / x * offsets[i + 1];
        slopes[i] = m / x * slopes[i + 1];
    }

    // The count's recurrence gives the remaining equation.
    let known: f64 = earlier().zip(&claims[1..]).map(|((_, g), f)| f * dot(above, g)).sum();
    let row: Vec<f64> = below.iter().zip(above).map(|(b, c)| b - claims[0] * c).collect();
    let pivot = dot(&row, &slopes);
    if pivot.abs() < 1e-12 {
        return Err(Refusal(format!("its equations are singular at point {x} of the lattice")));
    }
    let last = (known - dot(&row, &offsets)) / pivot;
    Ok([0, 1, 2].map(|i| offsets[i] + slopes[i] * last))
}
