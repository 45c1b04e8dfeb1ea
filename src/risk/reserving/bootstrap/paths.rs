//! Each path resamples the triangle, refits its factors, and draws the payments still to come.
//!
//! Four paths go through the arithmetic side by side, one in each SIMD lane.

use wide::{CmpLt, f64x4};

use super::Bootstrap;
use crate::math::gamma::draw_gamma;
use crate::math::random::Random;
use crate::math::sampler::Sampler;

const LANES: usize = 4;
const ZERO: f64x4 = f64x4::ZERO;
/// A denominator has collapsed once it is down to this share of its fitted value.
const COLLAPSED: f64 = 0.1;

pub struct Resamples {
    pub totals: Vec<f64>,
    /// For each origin, its reserve on every path.
    pub by_origin: Vec<Vec<f64>>,
    /// The paths on which a factor's denominator came near zero, or passed it.
    pub collapsed: u64,
}

/// The working space of four paths, which the next four reuse.
struct Paths<'a> {
    model: &'a Bootstrap,
    normal: Sampler,
    /// For each step, the sums of the amounts at its start and of its increments.
    sums: Vec<(f64x4, f64x4)>,
    /// For each origin, its latest lag and the resampled amount there.
    latest: Vec<(usize, f64x4)>,
    /// For each lag, the expected rises and the expected falls that follow from one unit there.
    futures: Vec<(f64x4, f64x4)>,
}

impl Bootstrap {
    pub fn resample(&self, random: &mut Random, paths: usize) -> Resamples {
        let mut four = Paths {
            model: self,
            normal: Sampler::normal(),
            sums: vec![(ZERO, ZERO); self.steps.len()],
            latest: vec![(0, ZERO); self.origins],
            futures: vec![(ZERO, ZERO); self.steps.len() + 1],
        };
        let by_origin = (0..self.origins).map(|_| Vec::with_capacity(paths)).collect();
        let mut resamples = Resamples { totals: Vec::with_capacity(paths), by_origin, collapsed: 0 };
        for first in (0..paths).step_by(LANES) {
            four.rebuild_triangle(random);
            let collapsed = four.refit(random);
            for lane in 0..LANES.min(paths - first) {
                let has_total = four.pay(lane, random, &mut resamples);
                resamples.collapsed += u64::from(collapsed >> lane & 1 == 1 || !has_total);
            }
        }
        resamples
    }

    /// Each half of a random word picks one.
    #[inline]
    fn pick_residuals(&self, random: &mut Random) -> f64x4 {
        let pick =
            |half: u32| self.residuals[((u64::from(half) * self.residuals.len() as u64) >> 32) as usize];
        let (first, second) = (random.bits(), random.bits());
        f64x4::new([
            pick(first as u32),
            pick((first >> 32) as u32),
            pick(second as u32),
            pick((second >> 32) as u32),
        ])
    }
}

impl Paths<'_> {
    fn rebuild_triangle(&mut self, random: &mut Random) {
        self.sums.fill((ZERO, ZERO));
        // A local copy of the generator stays in registers.
        let (model, mut local) = (self.model, random.clone());
        let mut increments =
            model.cells.iter().map(|&(mean, root)| mean + root * model.pick_residuals(&mut local));
        for stretch in &model.stretches {
            let mut amount = increments.next().unwrap_or(ZERO);
            for (sums, increment) in self.sums[stretch.steps.clone()].iter_mut().zip(&mut increments) {
                *sums = (sums.0 + amount, sums.1 + increment);
                amount += increment;
            }
            if let Some(origin) = stretch.latest_of {
                self.latest[origin] = (stretch.steps.end, amount);
            }
        }
        *random = local;
    }

    /// Returns a bit for each lane in which a denominator collapsed.
    fn refit(&mut self, random: &mut Random) -> i32 {
        let (steps, mut collapsed) = (&self.model.steps, 0);
        for (lag, step) in steps.iter().enumerate().rev() {
            // A selected factor moves as the data's own does.
            let mut factor = f64x4::splat(step.selected);
            if let Some((estimated, weight)) = step.estimate {
                let (start, increments) = self.sums[lag];
                factor += increments / start - (estimated - 1.0);
                collapsed |= (start * (1.0 / weight)).cmp_lt(f64x4::splat(COLLAPSED)).move_mask();
            } else if lag + 1 == steps.len() && self.model.tail_error > 0.0 {
                factor += self.model.tail_error * f64x4::new([(); LANES].map(|()| self.normal.draw(random)));
            }
            self.futures[lag] = future_before(factor, self.futures[lag + 1]);
        }
        collapsed
    }

    /// Returns whether the path has a total. A denominator of exactly zero leaves it none.
    fn pay(&self, lane: usize, random: &mut Random, resamples: &mut Resamples) -> bool {
        let mut total = 0.0;
        for ((lag, amount), reserves) in self.latest.iter().zip(&mut resamples.by_origin) {
            let (amount, (rises, falls)) = (amount.as_array_ref()[lane], &self.futures[*lag]);
            let reserve = self.payment(amount * rises.as_array_ref()[lane], random)
                - self.payment(amount * falls.as_array_ref()[lane], random);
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

    /// A gamma amount with this mean, and the scale times the mean for its variance. Increments
    /// share that scale, so one draw serves for their sum.
    #[inline]
    fn payment(&self, mean: f64, random: &mut Random) -> f64 {
        let (size, scale) = (mean.abs(), self.model.scale);
        // Outside this range the amount is nothing, or is certain.
        if size > 1e-100 * scale && size < 1e18 * scale {
            return scale.copysign(mean) * draw_gamma(size / scale, &self.normal, random);
        }
        mean
    }
}

/// The rises and falls that follow from one unit before a step, given those from one unit after it.
fn future_before(factor: f64x4, (rises, falls): (f64x4, f64x4)) -> (f64x4, f64x4) {
    let flips = factor.cmp_lt(ZERO);
    let (rises, falls) = (flips.blend(falls, rises), flips.blend(rises, falls));
    let (gain, size) = (factor - 1.0, factor.abs());
    let loses = gain.cmp_lt(ZERO);
    (loses.blend(ZERO, gain) + size * rises, loses.blend(-gain, ZERO) + size * falls)
}
