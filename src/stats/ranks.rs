//! Ranks, and Kendall's measure of how two lists agree in them.

/// From 1. Equal values share the average of their places.
pub fn average_ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<(f64, usize)> = values.iter().map(|value| value + 0.0).zip(0..).collect();
    order.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let (mut ranks, mut before) = (vec![0.0; values.len()], 0);
    for equals in order.chunk_by(|one, other| one.0 == other.0) {
        equals.iter().for_each(|(_, place)| ranks[*place] = before as f64 + (equals.len() + 1) as f64 / 2.0);
        before += equals.len();
    }
    ranks
}

/// The ranks over one more than their number, which stand in for the values of a distribution function.
pub fn rank_shares(values: &[f64]) -> Vec<f64> {
    average_ranks(values).into_iter().map(|rank| rank / (values.len() + 1) as f64).collect()
}

/// Sorts by merging, and counts the pairs that were in falling order.
fn count_falls(values: &mut [f64]) -> f64 {
    if values.len() < 2 {
        return 0.0;
    }
    let (left, right) = values.split_at_mut(values.len() / 2);
    let mut falls = count_falls(left) + count_falls(right);
    let (mut merged, mut rest) = (Vec::with_capacity(left.len() + right.len()), &left[..]);
    for value in right.iter() {
        let (lower, higher) = rest.split_at(rest.iter().take_while(|earlier| *earlier <= value).count());
        merged.extend(lower.iter().chain([value]));
        (falls, rest) = (falls + higher.len() as f64, higher);
    }
    merged.extend(rest);
    values.copy_from_slice(&merged);
    falls
}

fn pairs_within<T>(items: &[T], are_equal: impl FnMut(&T, &T) -> bool) -> f64 {
    items.chunk_by(are_equal).map(|run| run.len() as f64 * (run.len() - 1) as f64 / 2.0).sum()
}

/// The form τ-b, which allows for ties, by Knight's method. Both lists must vary.
pub fn kendall_tau(first: &[f64], second: &[f64]) -> f64 {
    let mut pairs: Vec<(f64, f64)> =
        first.iter().zip(second).map(|(one, other)| (one + 0.0, other + 0.0)).collect();
    pairs.sort_unstable_by(|one, other| one.0.total_cmp(&other.0).then(one.1.total_cmp(&other.1)));
    let mut seconds: Vec<f64> = pairs.iter().map(|pair| pair.1).collect();
    let falls = count_falls(&mut seconds);
    let all = pairs_within(&pairs, |_, _| true);
    let tied = [
        pairs_within(&pairs, |one, other| one.0 == other.0),
        pairs_within(&seconds, |one, other| one == other),
    ];
    let untied = all - tied[0] - tied[1] + pairs_within(&pairs, |one, other| one == other);
    (untied - 2.0 * falls) / ((all - tied[0]) * (all - tied[1])).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The example in SciPy's manual.
    #[test]
    fn ties_share_their_ranks_and_leave_kendalls_count() {
        let first = [12.0, 2.0, 1.0, 12.0, 2.0];
        assert_eq!(average_ranks(&first), [4.5, 2.5, 1.0, 4.5, 2.5]);
        crate::math::assert_close(
            kendall_tau(&first, &[1.0, 4.0, 7.0, 1.0, 0.0]),
            -0.471_404_520_791_031_7,
            1e-14,
        );
    }
}
