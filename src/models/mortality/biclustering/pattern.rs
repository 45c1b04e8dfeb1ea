//! What is left of the rates once ages and years have had their own effects, and the groups in it.

use super::inputs::{Inputs, Method, Normalisation};
use crate::life::projection::Experience;
use crate::math::matrix::transposed;
use crate::math::singular::{SingularPair, singular_pairs};
use crate::math::{dot, ln};
use crate::report::Refusal;
use crate::stats::clusters::{Grouping, Linkage};
use crate::stats::sample::mean;

/// A singular value below this is rounding.
const NEGLIGIBLE: f64 = 1e-9;

/// Matrices have a row for each age. Pairs of things are for the ages and then for the years.
pub struct Pattern {
    pub rates: Vec<Vec<f64>>,
    /// The rates, or their logarithms.
    pub analysed: Vec<Vec<f64>>,
    pub normalised: Vec<Vec<f64>>,
    /// All that are more than rounding, largest first.
    pub pairs: Vec<SingularPair>,
    /// Places among those.
    pub kept: Vec<usize>,
    groups: [usize; 2],
}

/// Each entry less its row's mean and its column's, plus the grand mean.
pub fn interaction(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let by_column: Vec<f64> = transposed(rows).iter().map(|column| mean(column)).collect();
    let grand = mean(&by_column);
    let centred = |row: &Vec<f64>| {
        let own = mean(row);
        row.iter().zip(&by_column).map(|(entry, column)| entry - own - column + grand).collect()
    };
    rows.iter().map(centred).collect()
}

fn roots_of_sums(rows: &[Vec<f64>]) -> Vec<f64> {
    rows.iter().map(|row| row.iter().sum::<f64>().sqrt()).collect()
}

/// R^(−½)·m·C^(−½), less its first singular pair, which is known and has the value 1.
fn scaled(rates: &[Vec<f64>], [by_age, by_year]: &[Vec<f64>; 2]) -> Vec<Vec<f64>> {
    let total = dot(by_age, by_age);
    let row = |(row, age): (&Vec<f64>, &f64)| {
        row.iter()
            .zip(by_year)
            .map(|(rate, year)| rate / (age * year).max(f64::MIN_POSITIVE) - age * year / total)
            .collect()
    };
    rates.iter().zip(by_age).map(row).collect()
}

fn sides(pair: &SingularPair) -> [&Vec<f64>; 2] {
    [&pair.left, &pair.right]
}

impl Pattern {
    pub fn new(inputs: &Inputs, data: &Experience) -> Self {
        let rates: Vec<Vec<f64>> = (0..data.ages.len())
            .map(|age| (0..data.years.len()).map(|year| data.rate(age, year)).collect())
            .collect();
        let roots = [roots_of_sums(&rates), roots_of_sums(&transposed(&rates))];
        let is_log = inputs.normalisation == Normalisation::Log;
        let analysed: Vec<Vec<f64>> = rates
            .iter()
            .map(|row| row.iter().map(|rate| if is_log { ln(*rate) } else { *rate }).collect())
            .collect();
        let normalised = if is_log { interaction(&analysed) } else { scaled(&rates, &roots) };
        let mut pairs = singular_pairs(transposed(&normalised));
        pairs.retain(|pair| pair.value > NEGLIGIBLE);
        for pair in &mut pairs {
            // Steps show in the scaled vectors only once the scaling is undone.
            for (vector, roots) in
                [&mut pair.left, &mut pair.right].into_iter().zip(&roots).filter(|_| !is_log)
            {
                vector.iter_mut().zip(roots).for_each(|(entry, root)| *entry /= root);
                let length = dot(vector, vector).sqrt();
                vector.iter_mut().for_each(|entry| *entry /= length);
            }
            // The sign is arbitrary, and is chosen so that the years' vector rises.
            let sign = (pair.right[pair.right.len() - 1] - pair.right[0]).signum();
            pair.left.iter_mut().chain(&mut pair.right).for_each(|entry| *entry *= sign);
        }
        let groups = [inputs.age_groups, inputs.year_groups].map(|count| count as usize);
        let misfit = |place: &usize| {
            (0..2)
                .map(|side| Grouping::of_values(sides(&pairs[*place])[side], groups[side]).misfit)
                .sum::<f64>()
        };
        let mut kept: Vec<(f64, usize)> =
            (0..pairs.len().min(inputs.candidates.unwrap_or(0).max(inputs.pairs) as usize))
                .map(|place| (misfit(&place), place))
                .collect();
        kept.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut kept: Vec<usize> =
            kept.into_iter().take(inputs.pairs as usize).map(|(_, place)| place).collect();
        kept.sort_unstable();
        Self { rates, analysed, normalised, pairs, kept, groups }
    }

    pub fn check(&self) -> Result<(), Refusal> {
        if self.pairs.is_empty() {
            Err(Refusal::because("every age follows the same path over the years"))
        } else {
            Ok(())
        }
    }

    /// Of the normalised matrix.
    pub fn sum_of_squares(&self) -> f64 {
        self.pairs.iter().map(|pair| pair.value * pair.value).sum()
    }

    pub fn vector(&self, pair: usize, side: usize) -> &[f64] {
        sides(&self.pairs[pair])[side]
    }

    pub fn groupings(&self, method: Method) -> Result<[Grouping; 2], Refusal> {
        let profiles = [self.rates.clone(), transposed(&self.rates)];
        let joined = |linkage| {
            Ok([0, 1].map(|side| Grouping::by_joining(&profiles[side], self.groups[side], linkage)))
        };
        let by_means = |coordinate: &dyn Fn(usize, usize, usize) -> f64| {
            self.check()?;
            let point = |side: usize, place: usize| {
                self.kept.iter().map(|pair| coordinate(*pair, side, place)).collect()
            };
            Ok([0, 1].map(|side| {
                Grouping::by_means(
                    &(0..profiles[side].len()).map(|place| point(side, place)).collect::<Vec<_>>(),
                    self.groups[side],
                )
            }))
        };
        match method {
            Method::Spectral => {
                by_means(&|pair, side, place| self.pairs[pair].value * self.vector(pair, side)[place])
            }
            Method::Projected => {
                by_means(&|pair, side, place| dot(&profiles[side][place], self.vector(pair, 1 - side)))
            }
            Method::Complete => joined(Linkage::Complete),
            Method::Average => joined(Linkage::Average),
        }
    }
}
