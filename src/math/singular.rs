//! The first singular vector of a matrix. A crate's whole decomposition would be a large part of the worker.

use super::dot;

/// Each squaring doubles the power, so this many separate any two values that a float can tell apart.
const MOST_SQUARINGS: u32 = 60;

/// The unit vector u, with an entry for each row, that makes u′M longest. Its sign is arbitrary.
/// The matrix must not be zero.
///
/// MM′ is squared until it has rank one. Unlike the power method, that stays quick when the first two
/// singular values are close.
pub fn first_left_vector(rows: &[Vec<f64>]) -> Vec<f64> {
    let mut power = products(rows);
    scale_to_unit_trace(&mut power);
    for _ in 0..MOST_SQUARINGS {
        power = products(&power);
        // The other directions held under 10⁻¹⁰ before this squaring, and so hold nothing now.
        if scale_to_unit_trace(&mut power) > 1.0 - 1e-10 {
            break;
        }
    }
    let longest = (0..power.len()).max_by(|&a, &b| power[a][a].total_cmp(&power[b][b])).unwrap_or(0);
    let length = dot(&power[longest], &power[longest]).sqrt();
    power[longest].iter().map(|entry| entry / length).collect()
}

/// MM′.
fn products(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    rows.iter().map(|row| rows.iter().map(|other| dot(row, other)).collect()).collect()
}

/// Returns the trace that it had.
fn scale_to_unit_trace(matrix: &mut [Vec<f64>]) -> f64 {
    let trace: f64 = matrix.iter().enumerate().map(|(index, row)| row[index]).sum();
    matrix.iter_mut().flatten().for_each(|entry| *entry /= trace);
    trace
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn close_singular_values_are_told_apart() {
        // The columns are (3, 4)/5 and (−4, 3)/5, times their singular values.
        for second in [0.0, 0.5, 0.9999] {
            let found = first_left_vector(&[vec![0.6, -0.8 * second], vec![0.8, 0.6 * second]]);
            assert_close(found[0].abs(), 0.6, 1e-10);
            assert_close(found[1] / found[0], 4.0 / 3.0, 1e-10);
        }
    }
}
