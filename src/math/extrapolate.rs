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

/// Each stage is a number of steps and the error at which its result is accepted. `attempt` returns
/// a result and its error. The last stage's result is accepted whatever its error.
pub fn refine<T>(stages: &[(usize, f64)], mut attempt: impl FnMut(usize) -> (T, f64)) -> T {
    let mut stage = 0;
    loop {
        let (result, error) = attempt(stages[stage].0);
        if error <= stages[stage].1 || stage + 1 == stages.len() {
            return result;
        }
        stage += 1;
    }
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
