//! Each path resamples the triangle, refits its factors, and draws the payments still to come.

use super::Bootstrap;
use crate::math::gamma::UnitGamma;
use crate::math::random::Random;
use crate::math::sampler::Sampler;

/// One random word picks three residuals, with so many bits for each.
const PICK_BITS: u32 = 21;
/// A denominator has collapsed once it is down to this share of its fitted value.
const COLLAPSED: f64 = 0.1;

pub struct Resamples {
    pub totals: Vec<f64>,
    /// For each origin, its reserve on every path.
    pub by_origin: Vec<Vec<f64>>,
    /// The paths on which a factor's denominator came near zero, or passed it.
    pub collapsed: u64,
}

/// The working space of a path, which the next one reuses.
struct Path<'a> {
    model: &'a Bootstrap,
    residuals: Vec<f64>,
    /// For each step, the sums of the amounts at its start and of its increments.
    sums: Vec<(f64, f64)>,
    /// For each origin, its latest lag and the resampled amount there.
    latest: Vec<(usize, f64)>,
    /// For each lag, the expected rises and the expected falls that follow from one unit there.
    futures: Vec<(f64, f64)>,
}

impl Bootstrap {
    pub fn resample(&self, random: &mut Random, paths: usize) -> Resamples {
        let mut path = Path {
            model: self,
            residuals: vec![0.0; self.cells.len().next_multiple_of(3)],
            sums: vec![(0.0, 0.0); self.steps.len()],
            latest: vec![(0, 0.0); self.origins],
            futures: vec![(0.0, 0.0); self.steps.len() + 1],
        };
        let by_origin = (0..self.origins).map(|_| Vec::with_capacity(paths)).collect();
        let mut resamples = Resamples { totals: Vec::with_capacity(paths), by_origin, collapsed: 0 };
        for _ in 0..paths {
            path.pick_residuals(random);
            path.rebuild_triangle();
            let has_collapsed = path.refit(random);
            let has_total = path.pay(random, &mut resamples);
            resamples.collapsed += u64::from(has_collapsed || !has_total);
        }
        resamples
    }

    /// A gamma amount with this mean, and the scale times the mean for its variance. Increments
    /// share that scale, so one draw serves for their sum.
    fn payment(&self, mean: f64, random: &mut Random) -> f64 {
        let shape = mean.abs() / self.scale;
        // Outside this range the amount is nothing, or is certain.
        if (1e-100..1e18).contains(&shape) { mean * UnitGamma::new(shape).draw(random) } else { mean }
    }
}

impl Path<'_> {
    fn pick_residuals(&mut self, random: &mut Random) {
        let pool = &self.model.residuals;
        let pick = |bits: u64| pool[((bits % (1 << PICK_BITS) * pool.len() as u64) >> PICK_BITS) as usize];
        self.residuals.as_chunks_mut::<3>().0.fill_with(|| {
            let bits = random.bits();
            [pick(bits), pick(bits >> PICK_BITS), pick(bits >> (2 * PICK_BITS))]
        });
    }

    fn rebuild_triangle(&mut self) {
        self.sums.fill((0.0, 0.0));
        let cells = self.model.cells.iter().zip(&self.residuals);
        let mut increments = cells.map(|((mean, root), residual)| mean + root * residual);
        for stretch in &self.model.stretches {
            let mut amount = increments.next().unwrap_or(0.0);
            for (sums, increment) in self.sums[stretch.steps.clone()].iter_mut().zip(&mut increments) {
                *sums = (sums.0 + amount, sums.1 + increment);
                amount += increment;
            }
            if let Some(origin) = stretch.latest_of {
                self.latest[origin] = (stretch.steps.end, amount);
            }
        }
    }

    /// Returns whether a denominator collapsed.
    fn refit(&mut self, random: &mut Random) -> bool {
        let (steps, mut has_collapsed) = (&self.model.steps, false);
        for (lag, step) in steps.iter().enumerate().rev() {
            // A selected factor moves as the data's own does.
            let mut factor = step.selected;
            if let Some((estimated, weight)) = step.estimate {
                let (start, increments) = self.sums[lag];
                factor += increments / start - (estimated - 1.0);
                has_collapsed |= start / weight < COLLAPSED;
            } else if lag + 1 == steps.len() && self.model.tail_error > 0.0 {
                factor += self.model.tail_error * Sampler::normal().draw(random);
            }
            self.futures[lag] = future_before(factor, self.futures[lag + 1]);
        }
        has_collapsed
    }

    /// Returns whether the path has a total. A denominator of exactly zero leaves it none.
    fn pay(&self, random: &mut Random, resamples: &mut Resamples) -> bool {
        let mut total = 0.0;
        for (&(lag, amount), reserves) in self.latest.iter().zip(&mut resamples.by_origin) {
            let (rises, falls) = self.futures[lag];
            let reserve =
                self.model.payment(amount * rises, random) - self.model.payment(amount * falls, random);
            reserves.push(reserve);
            total += reserve;
        }
        if total.is_finite() {
            resamples.totals.push(total);
        } else {
            resamples.by_origin.iter_mut().for_each(|reserves| _ = reserves.pop());
        }
        total.is_finite()
    }
}

/// The rises and falls that follow from one unit before a step, given those from one unit after it.
fn future_before(factor: f64, (rises, falls): (f64, f64)) -> (f64, f64) {
    let (rises, falls) = if factor < 0.0 { (falls, rises) } else { (rises, falls) };
    ((factor - 1.0).max(0.0) + factor.abs() * rises, (1.0 - factor).max(0.0) + factor.abs() * falls)
}
