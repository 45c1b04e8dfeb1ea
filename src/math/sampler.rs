//! Random draws from any law, at one speed.
//!
//! These are not rand_distr's, whose draws may change between versions and which would use the
//! platform's `exp` in a native build.

use std::rc::Rc;

use super::inversion::Inversion;
use super::ln;
use super::random::Random;
use super::special::normal_upper_quantile;

#[derive(Clone)]
pub struct Sampler(Rc<Method>);

enum Method {
    Inversion(Inversion),
    Alias(Vec<Column>),
}

/// One of the equally likely columns of Walker's alias method, which two values share.
#[derive(Clone, Copy)]
struct Column {
    own_share: f64,
    own: f64,
    other: f64,
}

impl Sampler {
    /// From the function that gives the value exceeded with a given probability.
    pub fn of_quantiles(upper_quantile: impl Fn(f64) -> f64 + 'static) -> Self {
        Self(Rc::new(Method::Inversion(Inversion::new(Box::new(upper_quantile)))))
    }

    /// From pairs of a value and its weight. Some weight must be positive.
    pub fn of_points(points: &[(f64, f64)]) -> Self {
        Self(Rc::new(Method::Alias(alias_columns(points))))
    }

    /// With mean 1.
    pub fn exponential() -> Self {
        thread_local!(static SHARED: Sampler = Sampler::of_quantiles(|tail| -ln(tail)));
        SHARED.with(Self::clone)
    }

    /// With mean 0 and variance 1.
    pub fn normal() -> Self {
        thread_local!(static SHARED: Sampler = Sampler::of_quantiles(normal_upper_quantile));
        SHARED.with(Self::clone)
    }

    /// The work of a draw, where 1 is the usual few nanoseconds.
    pub fn cost(&self) -> f64 {
        match &*self.0 {
            Method::Inversion(table) => table.cost(),
            Method::Alias(_) => 1.0,
        }
    }

    /// An inner loop should prefer [`Self::fill`] or [`Draws`].
    #[inline]
    pub fn draw(&self, random: &mut Random) -> f64 {
        match &*self.0 {
            Method::Inversion(table) => table.draw(random),
            Method::Alias(columns) => draw_column(columns, random),
        }
    }

    /// The value that is exceeded with this probability. A sampler of points has no such order.
    pub fn exceeded_with(&self, tail: f64) -> Option<f64> {
        let Method::Inversion(table) = &*self.0 else { return None };
        Some(table.exceeded_with(tail))
    }

    pub fn fill(&self, random: &mut Random, values: &mut [f64]) {
        // A local copy of the generator stays in registers.
        let mut local = random.clone();
        match &*self.0 {
            Method::Inversion(table) => fill_by_fours(values, || table.draw(&mut local)),
            Method::Alias(columns) => fill_by_fours(values, || draw_column(columns, &mut local)),
        }
        *random = local;
    }
}

/// Browsers do not unroll this loop themselves.
#[inline]
fn fill_by_fours(values: &mut [f64], mut draw: impl FnMut() -> f64) {
    let (fours, rest) = values.as_chunks_mut::<4>();
    fours.fill_with(|| [draw(), draw(), draw(), draw()]);
    rest.fill_with(draw);
}

#[inline]
fn draw_column(columns: &[Column], random: &mut Random) -> f64 {
    let place = random.uniform() * columns.len() as f64;
    let index = (place as usize).min(columns.len() - 1);
    let column = &columns[index];
    [column.other, column.own][usize::from(place - (index as f64) < column.own_share)]
}

/// Vose's construction: each short column is topped up from a tall one.
fn alias_columns(points: &[(f64, f64)]) -> Vec<Column> {
    let average = points.iter().map(|(_, weight)| weight).sum::<f64>() / points.len() as f64;
    let column = |&(own, weight): &(f64, f64)| Column { own_share: weight / average, own, other: own };
    let mut columns: Vec<Column> = points.iter().map(column).collect();
    let (mut short, mut tall): (Vec<usize>, Vec<usize>) =
        (0..columns.len()).partition(|index| columns[*index].own_share < 1.0);
    while let (Some(filled), Some(&giver)) = (short.pop(), tall.last()) {
        columns[filled].other = columns[giver].own;
        columns[giver].own_share -= 1.0 - columns[filled].own_share;
        if columns[giver].own_share < 1.0 {
            short.extend(tall.pop());
        }
    }
    columns
}

const BATCH: usize = 256;

/// Draws that are made in batches and handed out one at a time.
pub struct Draws<'a> {
    sampler: &'a Sampler,
    batch: [f64; BATCH],
    used: usize,
}

impl<'a> Draws<'a> {
    pub fn new(sampler: &'a Sampler) -> Self {
        Self { sampler, batch: [0.0; BATCH], used: BATCH }
    }

    #[inline]
    pub fn next(&mut self, random: &mut Random) -> f64 {
        if self.used >= BATCH {
            self.sampler.fill(random, &mut self.batch);
            self.used = 0;
        }
        self.used += 1;
        self.batch[self.used - 1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::exp;
    use crate::math::special::normal_cdf;

    const DRAWS: usize = 200_000;

    fn sorted_draws(sampler: &Sampler) -> Vec<f64> {
        let mut values = vec![0.0; DRAWS];
        sampler.fill(&mut Random::stream(7, 0), &mut values);
        values.sort_by(f64::total_cmp);
        values
    }

    /// Kolmogorov's statistic, which exceeds 1.95 once in a thousand times.
    fn distance(sampler: &Sampler, distribution: impl Fn(f64) -> f64) -> f64 {
        let gap = |(rank, value): (usize, f64)| (distribution(value) - rank as f64 / DRAWS as f64).abs();
        sorted_draws(sampler).into_iter().enumerate().map(gap).fold(0.0, f64::max) * (DRAWS as f64).sqrt()
    }

    #[test]
    fn continuous_draws_follow_their_laws() {
        assert!(distance(&Sampler::normal(), normal_cdf) < 1.95);
        assert!(distance(&Sampler::exponential(), |x| 1.0 - exp(-x)) < 1.95);
    }

    #[test]
    fn points_are_drawn_in_proportion_to_their_weights() {
        let points = [(1.0, 5.0), (2.0, 0.0), (3.0, 0.1), (4.0, 3.0), (5.0, 1.9)];
        let values = sorted_draws(&Sampler::of_points(&points));
        for (point, weight) in points {
            let expected = DRAWS as f64 * weight / 10.0;
            let count = values.iter().filter(|value| **value == point).count() as f64;
            assert!((count - expected).abs() <= 4.0 * expected.sqrt(), "{point}: {count}");
        }
    }
}
