//! The holdings that come closest to a liability. Each date is first reduced to a small triangle, so that the
//! iterations do not depend on the number of scenarios.

use super::flows::Date;
use crate::math::dot;
use crate::math::fitting::least_squares;
use crate::math::matrix::transposed;
use crate::math::singular::singular_pairs;

/// With every instrument scaled to a size of 1, a smaller singular value is taken as zero.
const COLLINEAR: f64 = 1e-9;
/// Shares of the liability: the gap to the minimum that the search aims for, and the widest that it accepts.
const AIM: f64 = 1e-12;
const SETTLED: f64 = 1e-9;
const MOST_ROUNDS: usize = 2000;
/// In multiplications.
const MOST_WORK: usize = 400_000_000;

/// The R of a QR decomposition, built a row at a time by Givens' rotations.
struct Triangle(Vec<Vec<f64>>);

impl Triangle {
    fn of(size: usize, rows: impl Iterator<Item = Vec<f64>>) -> Self {
        let mut triangle = vec![vec![0.0; size]; size];
        for mut row in rows {
            for (place, own) in triangle.iter_mut().enumerate() {
                let length = (own[place] * own[place] + row[place] * row[place]).sqrt();
                if row[place] == 0.0 || length == 0.0 {
                    continue;
                }
                let (cosine, sine) = (own[place] / length, row[place] / length);
                for (own, new) in own[place..].iter_mut().zip(&mut row[place..]) {
                    (*own, *new) = (cosine * *own + sine * *new, cosine * *new - sine * *own);
                }
            }
        }
        Self(triangle)
    }

    /// The coefficients of the other columns that come closest to the last. They must be independent.
    fn solve(&self) -> Vec<f64> {
        let size = self.0.len() - 1;
        let mut found = vec![0.0; size];
        for (place, row) in self.0[..size].iter().enumerate().rev() {
            found[place] = (row[size] - dot(&row[place + 1..size], &found[place + 1..])) / row[place];
        }
        found
    }
}

/// Rows of the coefficients and then the target, for each date.
type Blocks = Vec<Vec<Vec<f64>>>;

/// The same sums of squares as the date's scenarios have, in few rows.
fn reduced(date: &Date, weights: &[f64], instruments: usize) -> Vec<Vec<f64>> {
    let columns: Vec<&Vec<f64>> =
        date.instruments.iter().map(|(_, flows)| flows).chain([&date.liability]).collect();
    let row = |(scenario, weight): (usize, &f64)| {
        columns.iter().map(|column| weight.sqrt() * column[scenario]).collect()
    };
    let spread_out = |row: Vec<f64>| {
        let mut whole = vec![0.0; instruments + 1];
        let places = date.instruments.iter().map(|(place, _)| *place).chain([instruments]);
        places.zip(row).for_each(|(place, entry)| whole[place] = entry);
        whole
    };
    Triangle::of(columns.len(), weights.iter().enumerate().map(row)).0.into_iter().map(spread_out).collect()
}

pub struct Solution {
    pub holdings: Vec<f64>,
    /// How far each might still move, and so any amount that they pay.
    pub errors: Vec<f64>,
    pub payment_error: f64,
    /// How far the minimum might still fall.
    pub gap: f64,
    pub is_settled: bool,
}

pub struct Problem {
    /// In terms of the portfolios of the `basis`, which are orthonormal over all the dates.
    blocks: Blocks,
    basis: Vec<Vec<f64>>,
    /// Portfolios that pay nothing.
    idle: Vec<Vec<f64>>,
    instruments: usize,
}

impl Problem {
    pub fn new(dates: &[Date], weights: &[f64], instruments: usize) -> Self {
        let blocks: Blocks = dates.iter().map(|date| reduced(date, weights, instruments)).collect();
        let mut columns = transposed(&Triangle::of(instruments + 1, blocks.iter().flatten().cloned()).0);
        columns.pop();
        let sizes: Vec<f64> = columns
            .iter()
            .map(|column| Some(dot(column, column).sqrt()).filter(|size| *size > 1e-100).unwrap_or(1.0))
            .collect();
        let scaled = columns
            .iter()
            .zip(&sizes)
            .map(|(column, size)| column.iter().map(|entry| entry / size).collect());
        let (mut basis, mut idle) = (Vec::new(), Vec::new());
        for pair in singular_pairs(scaled.collect()) {
            let (list, length) =
                if pair.value > COLLINEAR { (&mut basis, pair.value) } else { (&mut idle, 1.0) };
            list.push(
                pair.right
                    .iter()
                    .zip(&sizes)
                    .map(|(entry, size)| entry / size / length)
                    .collect::<Vec<f64>>(),
            );
        }
        let rebased = |row: &Vec<f64>| {
            basis.iter().map(|portfolio| dot(portfolio, row)).chain([row[instruments]]).collect()
        };
        let blocks = blocks.iter().map(|rows| rows.iter().map(rebased).collect()).collect();
        Self { blocks, basis, idle, instruments }
    }

    /// How many of the instruments the others make redundant.
    pub fn redundant(&self) -> usize {
        self.idle.len()
    }

    fn weighted(&self, weights: &[f64]) -> Vec<f64> {
        let rows = self.blocks.iter().zip(weights).flat_map(|(rows, weight)| {
            rows.iter().map(move |row| row.iter().map(|entry| entry * weight.sqrt()).collect())
        });
        Triangle::of(self.basis.len() + 1, rows).solve()
    }

    /// The root mean square error on each date.
    fn misses(&self, coordinates: &[f64]) -> Vec<f64> {
        let square = |row: &Vec<f64>| {
            let miss = row[coordinates.len()] - dot(coordinates, row);
            miss * miss
        };
        self.blocks.iter().map(|rows| rows.iter().map(square).sum::<f64>().sqrt()).collect()
    }

    /// Of all the holdings that pay the same, those with the least sum of squares.
    fn holdings(&self, coordinates: &[f64]) -> Vec<f64> {
        let combined = |portfolios: &[Vec<f64>], amounts: &[f64], place: usize| {
            portfolios.iter().zip(amounts).map(|(portfolio, amount)| amount * portfolio[place]).sum::<f64>()
        };
        let holdings: Vec<f64> =
            (0..self.instruments).map(|place| combined(&self.basis, coordinates, place)).collect();
        let spare = least_squares(&self.idle, &holdings).unwrap_or_default();
        (0..self.instruments).map(|place| holdings[place] - combined(&self.idle, &spare, place)).collect()
    }

    /// Of the liability.
    fn size(&self) -> f64 {
        self.total_miss(&vec![0.0; self.basis.len()])
    }

    /// `distance` bounds the error in each coordinate.
    fn solution(&self, coordinates: &[f64], distance: f64, gap: f64) -> Solution {
        let error = |place: usize| {
            (distance + 1e-13 * self.size())
                * self.basis.iter().map(|portfolio| portfolio[place].abs()).sum::<f64>()
        };
        Solution {
            holdings: self.holdings(coordinates),
            errors: (0..self.instruments).map(error).collect(),
            payment_error: distance * ((self.basis.len() * self.blocks.len()) as f64).sqrt(),
            gap,
            is_settled: gap <= SETTLED * self.size(),
        }
    }

    pub fn by_squares(&self) -> Solution {
        self.solution(&self.weighted(&vec![1.0; self.blocks.len()]), 0.0, 0.0)
    }

    /// Least squares again and again, with each date weighted by one over its last error (Weiszfeld's method).
    /// Each round's weighted errors also solve the dual problem, and so bound the minimum from below.
    pub fn by_sum_of_roots(&self) -> Solution {
        let (size, rank) = (self.size(), self.basis.len() + 1);
        let rounds = (MOST_WORK / (3 * rank * rank * self.blocks.iter().map(Vec::len).sum::<usize>()))
            .clamp(5, MOST_ROUNDS);
        let mut coordinates = self.weighted(&vec![1.0; self.blocks.len()]);
        let (mut bound, mut moved, mut gap) = (0.0_f64, 0.0, self.total_miss(&coordinates));
        for _ in 0..rounds {
            if gap <= AIM * size {
                break;
            }
            // A date that is matched exactly gets a weight that is large, but lets the search leave it.
            let floor = gap / (4 * self.blocks.len()) as f64;
            let weights: Vec<f64> =
                self.misses(&coordinates).iter().map(|miss| floor / miss.max(floor)).collect();
            let next = self.weighted(&weights);
            let misses = self.misses(&next);
            let pulls: Vec<f64> = misses.iter().zip(&weights).map(|(miss, weight)| miss * weight).collect();
            bound = bound.max(dot(&pulls, &misses) / pulls.iter().copied().fold(f64::MIN_POSITIVE, f64::max));
            let next = self.further(&coordinates, next);
            moved = next.iter().zip(&coordinates).map(|(next, last)| (next - last).abs()).fold(0.0, f64::max);
            (gap, coordinates) = ((self.total_miss(&next) - bound).max(0.0), next);
        }
        // A small gap pins the holdings down only as far as the minimum is not flat.
        let distance = if gap <= SETTLED * size { 1e5 * gap + 1e3 * moved.min(SETTLED * size) } else { size };
        self.solution(&coordinates, distance, gap)
    }

    fn total_miss(&self, coordinates: &[f64]) -> f64 {
        self.misses(coordinates).iter().sum()
    }

    /// Doubles the step to `next` for as long as that plainly helps, as it is short along a shallow valley.
    fn further(&self, from: &[f64], mut next: Vec<f64>) -> Vec<f64> {
        let mut least = self.total_miss(&next);
        loop {
            let longer: Vec<f64> = next.iter().zip(from).map(|(next, from)| 2.0 * next - from).collect();
            match self.total_miss(&longer) {
                total if total < least * (1.0 - 1e-14) => (least, next) = (total, longer),
                _ => return next,
            }
        }
    }
}
