//! Richardson extrapolation for methods whose error falls with the square of the step.

/// The limit of results at steps h, 2h and 4h (finest first), and a bound on its error.
///
/// The bound is the gap between the two extrapolations that three results allow, so it stays
/// honest when convergence is only of first order. That gap can vanish by chance, so a share of
/// the correction itself is a floor.
pub fn to_zero_step([fine, middle, coarse]: [f64; 3]) -> (f64, f64) {
    let best = fine + (fine - middle) / 3.0;
    let rougher = middle + (middle - coarse) / 3.0;
    (best, (1.5 * (best - rougher).abs()).max((best - fine).abs() / 5.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removes_a_square_term_and_bounds_a_linear_one() {
        assert_eq!(to_zero_step([6.0, 9.0, 21.0]).0, 5.0);
        let (value, error) = to_zero_step([6.0, 7.0, 9.0]);
        assert!((value - 5.0).abs() <= error);
    }
}
