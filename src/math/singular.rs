//! Singular vectors of a matrix. A crate's decomposition would be a large part of the worker.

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

/// One term of a matrix as the sum of value × left × right′.
pub struct SingularPair {
    pub value: f64,
    /// With an entry for each row, and for each column. The first is of unit length unless the value is zero.
    pub left: Vec<f64>,
    pub right: Vec<f64>,
}

/// A pair for each of the `columns`, largest first. Pairs of columns are turned until all are orthogonal
/// (Hestenes, 1958), which keeps the digits of small values.
pub fn singular_pairs(mut columns: Vec<Vec<f64>>) -> Vec<SingularPair> {
    const MOST_SWEEPS: u32 = 60;
    let size = columns.len();
    let negligible = 1e-32 * columns.iter().map(|column| dot(column, column)).sum::<f64>();
    let mut turns: Vec<Vec<f64>> =
        (0..size).map(|one| (0..size).map(|other| f64::from(one == other)).collect()).collect();
    for _ in 0..MOST_SWEEPS {
        let mut is_settled = true;
        for (one, other) in (0..size).flat_map(|other| (0..other).map(move |one| (one, other))) {
            if let Some(angle) = separating_angle(&columns[one], &columns[other], negligible) {
                turn(&mut columns, (one, other), angle);
                turn(&mut turns, (one, other), angle);
                is_settled = false;
            }
        }
        if is_settled {
            break;
        }
    }
    let pair = |(column, right): (Vec<f64>, Vec<f64>)| {
        let value = dot(&column, &column).sqrt();
        SingularPair {
            left: column.iter().map(|entry| entry / value.max(f64::MIN_POSITIVE)).collect(),
            value,
            right,
        }
    };
    let mut pairs: Vec<SingularPair> = columns.into_iter().zip(turns).map(pair).collect();
    pairs.sort_by(|one, other| other.value.total_cmp(&one.value));
    pairs
}

/// The cosine and the sine that make two columns orthogonal, unless they are so already.
fn separating_angle(one: &[f64], other: &[f64], negligible: f64) -> Option<(f64, f64)> {
    let (first, second, shared) = (dot(one, one), dot(other, other), dot(one, other));
    if first.min(second) <= negligible || shared.abs() <= 1e-15 * first.sqrt() * second.sqrt() {
        return None;
    }
    let ratio = (second - first) / (2.0 * shared);
    let tangent = 1.0_f64.copysign(ratio) / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
    let cosine = 1.0 / (1.0 + tangent * tangent).sqrt();
    Some((cosine, cosine * tangent))
}

fn turn(columns: &mut [Vec<f64>], (one, other): (usize, usize), (cosine, sine): (f64, f64)) {
    let (before, rest) = columns.split_at_mut(other);
    for (first, second) in before[one].iter_mut().zip(&mut rest[0]) {
        (*first, *second) = (cosine * *first - sine * *second, sine * *first + cosine * *second);
    }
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

    /// The matrix [3 0; 4 5] has the values √45 and √5, and a repeated column adds a zero.
    #[test]
    fn the_pairs_add_up_to_the_matrix() {
        let values: Vec<f64> =
            singular_pairs(vec![vec![3.0, 4.0], vec![0.0, 5.0]]).iter().map(|pair| pair.value).collect();
        assert_close(values[0], 45.0_f64.sqrt(), 1e-14);
        assert_close(values[1], 5.0_f64.sqrt(), 1e-14);
        let columns = vec![vec![3.0, 4.0, 1.0], vec![2.0, 5.0, -7.0], vec![6.0, 8.0, 2.0]];
        let pairs = singular_pairs(columns.clone());
        assert!(pairs[2].value < 1e-14);
        for (column, row) in (0..3).flat_map(|column| (0..3).map(move |row| (column, row))) {
            let entry = pairs.iter().map(|pair| pair.value * pair.left[row] * pair.right[column]).sum();
            assert_close(entry, columns[column][row], 1e-13);
        }
    }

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
