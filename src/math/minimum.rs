//! Finding where a function of one variable is least. A value of NaN marks a place that is not allowed.

use super::fitting::peak_of;

/// Of the dips that a scan finds, so many are searched.
const MOST_DIPS: usize = 3;
const MOST_DOUBLINGS: usize = 600;

#[derive(Clone, Copy, Debug)]
pub struct Lowest {
    pub place: f64,
    pub value: f64,
}

fn or_infinite(value: f64) -> f64 {
    if value.is_nan() { f64::INFINITY } else { value }
}

impl Lowest {
    fn at(function: &dyn Fn(f64) -> f64, place: f64) -> Self {
        Self { place, value: or_infinite(function(place)) }
    }

    /// The bottom of the dip that this point is in. The point itself wins a tie.
    fn refined(self, function: &dyn Fn(f64) -> f64, low: f64, high: f64) -> Self {
        let found = Self::at(function, peak_of(|x| -or_infinite(function(x)), low, high));
        if found.value < self.value { found } else { self }
    }

    fn if_allowed(self) -> Option<Self> {
        (self.value < f64::INFINITY).then_some(self)
    }
}

/// The least value between the ends of a rising `grid`, which must be fine enough to see every dip.
pub fn on_grid(function: &dyn Fn(f64) -> f64, grid: &[f64]) -> Option<Lowest> {
    let scan: Vec<Lowest> = grid.iter().map(|place| Lowest::at(function, *place)).collect();
    let sides = |index: usize| [scan[index.saturating_sub(1)], scan[(index + 1).min(scan.len() - 1)]];
    let is_dip = |index: &usize| sides(*index).iter().all(|side| side.value >= scan[*index].value);
    let mut dips: Vec<usize> = (0..scan.len()).filter(is_dip).collect();
    dips.retain(|index| scan[*index].value < f64::INFINITY);
    dips.sort_by(|a, b| scan[*a].value.total_cmp(&scan[*b].value));
    let bottom = |index: usize| {
        let [low, high] = sides(index);
        scan[index].refined(function, low.place, high.place)
    };
    dips.into_iter().take(MOST_DIPS).map(bottom).min_by(|a, b| a.value.total_cmp(&b.value))
}

/// The least value of a function of a positive variable that has one dip, walking downhill from `guess`.
pub fn of_positive(function: &dyn Fn(f64) -> f64, guess: f64) -> Option<Lowest> {
    let mut best = Lowest::at(function, guess);
    let factor = if Lowest::at(function, 2.0 * guess).value < best.value { 2.0 } else { 0.5 };
    for _ in 0..MOST_DOUBLINGS {
        let next = Lowest::at(function, factor * best.place);
        if next.value >= best.value {
            return best.refined(function, best.place / 2.0, 2.0 * best.place).if_allowed();
        }
        best = next;
    }
    None
}

/// The bottom of the one dip between `low` and `high`, to a `tolerance` in its place, by Brent's method.
/// It suits a smooth function that is slow to evaluate. An end wins if the function falls all the way to it.
pub fn of_smooth(function: &dyn Fn(f64) -> f64, (low, high): (f64, f64), tolerance: f64) -> Lowest {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let (mut left, mut right) = (low, high);
    let mut points = [Lowest::at(function, left + GOLDEN * (right - left)); 3];
    let (mut step, mut earlier_step) = (0.0_f64, 0.0_f64);
    while (points[0].place - left).max(right - points[0].place) > 2.0 * tolerance {
        let best = points[0].place;
        let room = if best < left.midpoint(right) { right - best } else { left - best };
        let is_sound = |jump: &f64| {
            jump.abs() < earlier_step.abs() / 2.0
                && (left + tolerance..right - tolerance).contains(&(best + jump))
        };
        (step, earlier_step) = match Some(parabola_step(points)).filter(is_sound) {
            Some(jump) => (jump, step),
            None => (GOLDEN * room, room),
        };
        let trial =
            Lowest::at(function, best + if step.abs() < tolerance { tolerance.copysign(room) } else { step });
        let (kept, dropped) =
            if trial.value <= points[0].value { (trial.place, best) } else { (best, trial.place) };
        *(if dropped < kept { &mut left } else { &mut right }) = dropped;
        points = with_trial(points, trial);
    }
    let ends = [low, high].into_iter().filter(|end| (points[0].place - end).abs() <= 4.0 * tolerance);
    ends.map(|end| Lowest::at(function, end)).find(|end| end.value <= points[0].value).unwrap_or(points[0])
}

/// From the first point to the vertex of the parabola through all three. It is NaN if there is none.
fn parabola_step([best, second, third]: [Lowest; 3]) -> f64 {
    let (near, far) = (best.place - second.place, best.place - third.place);
    let (by_near, by_far) = (near * (best.value - third.value), far * (best.value - second.value));
    (far * by_far - near * by_near) / (2.0 * (by_near - by_far))
}

/// The three lowest distinct points, the lowest first.
fn with_trial([best, second, third]: [Lowest; 3], trial: Lowest) -> [Lowest; 3] {
    match trial.value {
        value if value <= best.value => [trial, best, second],
        value if value <= second.value || second.place == best.place => [best, trial, second],
        value if value <= third.value || third.place == best.place || third.place == second.place => {
            [best, second, trial]
        }
        _ => [best, second, third],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::grid::linear;
    use crate::math::{assert_close, powi};

    #[test]
    fn the_deeper_dip_wins_though_the_grid_favours_the_other() {
        let two_dips = |x: f64| powi(x - 1.0, 2).min(powi(x - 3.5, 2) - 0.1);
        let found = on_grid(&two_dips, &linear(0.0, 5.0, 5)).unwrap();
        assert_close(found.place, 3.5, 1e-7);
    }

    #[test]
    fn an_end_can_win_and_forbidden_places_cannot() {
        let grid = linear(0.0, 4.0, 4);
        assert_eq!(on_grid(&|x| -x, &grid).unwrap().place, 4.0);
        assert_close(on_grid(&|x| (x - 1.5).sqrt(), &grid).unwrap().place, 1.5, 1e-7);
        assert!(on_grid(&|_| f64::NAN, &grid).is_none());
    }

    #[test]
    fn a_smooth_dip_takes_few_evaluations_and_an_end_is_met_exactly() {
        let calls = std::cell::Cell::new(0);
        let counted = |x: f64| {
            calls.set(calls.get() + 1);
            x + 9.0 / x
        };
        assert_close(of_smooth(&counted, (0.5, 20.0), 1e-7).place, 3.0, 1e-6);
        assert!(calls.get() < 22, "{}", calls.get());
        assert_eq!(of_smooth(&counted, (0.5, 2.0), 1e-7).place, 2.0);
    }

    #[test]
    fn a_far_dip_is_found_from_either_side() {
        for guess in [1e-9, 3e4, 1e20] {
            assert_close(of_positive(&|x| x + 9e8 / x, guess).unwrap().place, 3e4, 1e-7);
        }
    }
}
