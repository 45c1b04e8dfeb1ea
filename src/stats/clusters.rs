//! Cutting points into groups, with no random start. Groups are numbered from 0, in the order of their first members.

use crate::stats::sample::mean;

pub struct Grouping {
    pub labels: Vec<usize>,
    /// The sum of the squared distances from each point to its group's mean.
    pub misfit: f64,
}

#[derive(Clone, Copy)]
pub enum Linkage {
    Complete,
    Average,
}

fn squared_distance(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| (one - other) * (one - other)).sum()
}

impl Grouping {
    fn new(points: &[Vec<f64>], raw: &[usize]) -> Self {
        let mut seen = indexmap::IndexSet::new();
        let labels = raw.iter().map(|label| seen.insert_full(*label).0).collect();
        let found = Self { labels, misfit: 0.0 };
        let centres = found.centres(points);
        Self {
            misfit: points
                .iter()
                .zip(&found.labels)
                .map(|(point, label)| squared_distance(point, &centres[*label]))
                .sum(),
            ..found
        }
    }

    pub fn count(&self) -> usize {
        self.labels.iter().max().map_or(0, |last| last + 1)
    }

    /// The places of each group's points.
    pub fn members(&self) -> Vec<Vec<usize>> {
        (0..self.count())
            .map(|group| (0..self.labels.len()).filter(|place| self.labels[*place] == group).collect())
            .collect()
    }

    fn centres(&self, points: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let centre = |members: &Vec<usize>| {
            (0..points[0].len())
                .map(|axis| mean(&members.iter().map(|place| points[*place][axis]).collect::<Vec<_>>()))
                .collect()
        };
        self.members().iter().map(centre).collect()
    }

    /// The best cut of values on a line into at most so many groups. In rising order each group is a run, so
    /// dynamic programming finds it exactly. Values that are equal stay together.
    pub fn of_values(values: &[f64], groups: usize) -> Self {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|one, other| values[*one].total_cmp(&values[*other]));
        let rising: Vec<f64> = order.iter().map(|place| values[*place]).collect();
        let tie = 1e-9 * (rising[rising.len() - 1] - rising[0]);
        // For each length of a prefix: its least misfit, and where its groups start.
        let mut best: Vec<(f64, Vec<usize>)> =
            (0..=rising.len()).map(|end| (if end == 0 { 0.0 } else { f64::INFINITY }, Vec::new())).collect();
        for _ in 0..groups {
            for end in (1..=rising.len()).rev() {
                let (mut sum, mut squares) = (0.0, 0.0);
                for start in (0..end).rev() {
                    let gap = rising[start] - rising[end - 1];
                    (sum, squares) = (sum + gap, squares + gap * gap);
                    let misfit = best[start].0 + squares - sum * sum / (end - start) as f64;
                    if misfit < best[end].0 && (start == 0 || rising[start] - rising[start - 1] > tie) {
                        best[end] = (misfit, [&best[start].1[..], &[start]].concat());
                    }
                }
            }
        }
        let mut labels = vec![0; values.len()];
        for (rank, place) in order.into_iter().enumerate() {
            labels[place] = best[values.len()].1.partition_point(|start| *start <= rank);
        }
        Self::new(&values.iter().map(|value| vec![*value]).collect::<Vec<_>>(), &labels)
    }

    /// By k-means, started from the exact cut along each axis in turn. With one axis, it is that cut.
    pub fn by_means(points: &[Vec<f64>], groups: usize) -> Self {
        const MOST_ROUNDS: usize = 100;
        let from_axis = |axis: usize| {
            let values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
            let mut found = Self::new(points, &Self::of_values(&values, groups).labels);
            for _ in 0..MOST_ROUNDS {
                let centres = found.centres(points);
                let nearest = |point: &Vec<f64>| {
                    let distance = |group: &usize| squared_distance(point, &centres[*group]);
                    (0..centres.len())
                        .min_by(|one, other| distance(one).total_cmp(&distance(other)))
                        .unwrap_or(0)
                };
                match Self::new(points, &points.iter().map(nearest).collect::<Vec<_>>()) {
                    moved if moved.misfit < found.misfit => found = moved,
                    _ => break,
                }
            }
            found.refined(points)
        };
        (1..points[0].len())
            .map(from_axis)
            .fold(from_axis(0), |best, other| if other.misfit < best.misfit { other } else { best })
    }

    /// Moves single points while that lowers the misfit (Hartigan), which it can even once each is with its nearest mean.
    fn refined(mut self, points: &[Vec<f64>]) -> Self {
        for _ in 0..points.len() {
            let (centres, members) = (self.centres(points), self.members());
            // What a point adds to the misfit of a group, whose size changes by `more` as it leaves or joins.
            let cost = |place: usize, group: usize, more: f64| {
                let size = members[group].len() as f64;
                squared_distance(&points[place], &centres[group]) * size / (size + more).max(1.0)
            };
            let gain =
                |&(place, to): &(usize, usize)| cost(place, self.labels[place], -1.0) - cost(place, to, 1.0);
            let moves = (0..points.len()).flat_map(|place| (0..centres.len()).map(move |to| (place, to)));
            let best = moves
                .filter(|(place, to)| self.labels[*place] != *to)
                .max_by(|one, other| gain(one).total_cmp(&gain(other)));
            let Some((place, to)) = best.filter(|best| gain(best) > 1e-12 * self.misfit) else { break };
            self.labels[place] = to;
            self = Self::new(points, &self.labels);
        }
        self
    }

    /// By joining the two nearest groups until so many are left.
    pub fn by_joining(points: &[Vec<f64>], groups: usize, linkage: Linkage) -> Self {
        let mut distances: Vec<Vec<f64>> = points
            .iter()
            .map(|one| points.iter().map(|other| squared_distance(one, other).sqrt()).collect())
            .collect();
        let (mut labels, mut live): (Vec<usize>, Vec<usize>) =
            ((0..points.len()).collect(), (0..points.len()).collect());
        while live.len() > groups {
            let pairs = live.iter().flat_map(|&other| {
                live.iter().take_while(move |one| **one < other).map(move |&one| (one, other))
            });
            let Some((kept, gone)) =
                pairs.min_by(|one, other| distances[one.0][one.1].total_cmp(&distances[other.0][other.1]))
            else {
                break;
            };
            let sizes =
                [kept, gone].map(|group| labels.iter().filter(|label| **label == group).count() as f64);
            for &other in &live {
                let (first, second) = (distances[kept][other], distances[gone][other]);
                distances[kept][other] = match linkage {
                    Linkage::Complete => first.max(second),
                    Linkage::Average => (sizes[0] * first + sizes[1] * second) / (sizes[0] + sizes[1]),
                };
                distances[other][kept] = distances[kept][other];
            }
            labels.iter_mut().filter(|label| **label == gone).for_each(|label| *label = kept);
            live.retain(|group| *group != gone);
        }
        Self::new(points, &labels)
    }
}
