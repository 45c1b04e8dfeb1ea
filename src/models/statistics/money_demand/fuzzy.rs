//! Fuzzy c-means, and a Takagi-Sugeno model that blends a regression for each pair of clusters.

use super::Inputs;
use super::data::Data;
use crate::math::random::Random;
use crate::math::{dot, pow, powi};
use crate::report::Refusal;
use crate::stats::regression::Regression;
use crate::stats::sample::{deviation, mean, sorted};

const STARTS: usize = 4;
const MOST_STEPS: usize = 500;
const LEAST_MEMBERS: usize = 6;

type Point = [f64; 2];

pub struct Clusters {
    /// In rising order of the driver.
    pub centres: Vec<Point>,
    /// For each quarter and cluster.
    pub memberships: Vec<Vec<f64>>,
    pub objective: f64,
    /// How far the centres moved in the last step.
    pub movement: f64,
}

fn squared_distance(one: Point, other: Point) -> f64 {
    powi(one[0] - other[0], 2) + powi(one[1] - other[1], 2)
}

fn raised(base: f64, power: f64) -> f64 {
    match power {
        1.0 => base,
        2.0 => base * base,
        _ => pow(base, power),
    }
}

fn memberships_of(point: Point, centres: &[Point], fuzziness: f64) -> Vec<f64> {
    // A point on a centre belongs to it alone.
    let distances = || centres.iter().map(|centre| squared_distance(point, *centre).max(1e-200));
    let nearest = distances().fold(f64::MAX, f64::min);
    let mut shares: Vec<f64> =
        distances().map(|distance| raised(nearest / distance, 1.0 / (fuzziness - 1.0))).collect();
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    shares
}

impl Clusters {
    fn from(points: &[Point], mut centres: Vec<Point>, fuzziness: f64) -> Self {
        let (mut movement, mut objective) = (0.0, 0.0);
        for _ in 0..MOST_STEPS {
            let mut sums = vec![[0.0; 3]; centres.len()];
            objective = 0.0;
            for &point in points {
                for ((sum, share), centre) in
                    sums.iter_mut().zip(memberships_of(point, &centres, fuzziness)).zip(&centres)
                {
                    let weight = raised(share, fuzziness) + 1e-300;
                    *sum = [sum[0] + weight * point[0], sum[1] + weight * point[1], sum[2] + weight];
                    objective += weight * squared_distance(point, *centre);
                }
            }
            let moved: Vec<Point> = sums.iter().map(|sum| [sum[0] / sum[2], sum[1] / sum[2]]).collect();
            movement = moved
                .iter()
                .zip(&centres)
                .map(|(now, before)| squared_distance(*now, *before))
                .fold(0.0, f64::max)
                .sqrt();
            centres = moved;
            if movement < 1e-9 {
                break;
            }
        }
        centres.sort_by(|one, other| one[0].total_cmp(&other[0]));
        Self {
            memberships: points.iter().map(|point| memberships_of(*point, &centres, fuzziness)).collect(),
            centres,
            objective,
            movement,
        }
    }

    /// Of a driver together with money.
    fn new(inputs: &Inputs, driver: &[f64], money: &[f64], random: &mut Random) -> Self {
        let scales = [driver, money].map(|values| if inputs.standardise { deviation(values) } else { 1.0 });
        let points: Vec<Point> =
            driver.iter().zip(money).map(|(driver, money)| [driver / scales[0], money / scales[1]]).collect();
        // Each start takes one quarter from each stretch of the window.
        let attempt = |_| {
            let pick = |stretch: u32| {
                points[((f64::from(stretch) + random.uniform()) / f64::from(inputs.clusters)
                    * (points.len() - 1) as f64) as usize]
            };
            Self::from(&points, (0..inputs.clusters).map(pick).collect(), inputs.fuzziness)
        };
        // Those seldom find a small cluster of extreme values, so one more is spread over the whole range.
        let rising = sorted(points.iter().map(|point| point[0]).collect());
        let (lowest, width) = (rising[0], rising[rising.len() - 1] - rising[0]);
        let spread = (0..inputs.clusters).map(|place| {
            let share = f64::from(place) / f64::from((inputs.clusters - 1).max(1));
            [lowest + share * width, mean(money) / scales[1]]
        });
        let mut best = (0..STARTS)
            .map(attempt)
            .chain([Self::from(&points, spread.collect(), inputs.fuzziness)])
            .min_by(|one, other| one.objective.total_cmp(&other.objective))
            .expect("there are several starts");
        best.centres.iter_mut().for_each(|centre| *centre = [centre[0] * scales[0], centre[1] * scales[1]]);
        best
    }

    fn home(&self, quarter: usize) -> usize {
        let shares = &self.memberships[quarter];
        (0..shares.len()).max_by(|one, other| shares[*one].total_cmp(&shares[*other])).unwrap_or(0)
    }
}

/// The quarters that are nearest to one cluster of income and one of the rate.
pub struct Rule {
    pub clusters: [usize; 2],
    pub members: usize,
    /// The constant, and the coefficients of income and the rate.
    pub line: Result<Vec<f64>, Refusal>,
}

pub struct Fuzzy {
    /// By income, and by the rate.
    pub clusters: [Clusters; 2],
    pub rules: Vec<Rule>,
}

impl Fuzzy {
    pub fn new(inputs: &Inputs, data: &Data) -> Self {
        let (mut random, count) = (Random::for_illustration(inputs.seed), inputs.clusters as usize);
        let clusters =
            [&data.income, &data.rate].map(|driver| Clusters::new(inputs, driver, &data.money, &mut random));
        let rule = |pair: [usize; 2]| {
            let members: Vec<usize> = (0..data.count())
                .filter(|quarter| clusters.each_ref().map(|own| own.home(*quarter)) == pair)
                .collect();
            let among = |values: &[f64]| members.iter().map(|quarter| values[*quarter]).collect::<Vec<f64>>();
            let line = match members.len() {
                ..LEAST_MEMBERS => Err(Refusal::because("too few quarters are in both clusters")),
                count => Regression::new(
                    &[vec![1.0; count], among(&data.income), among(&data.rate)],
                    &among(&data.money),
                )
                .map(|fit| fit.coefficients),
            };
            Rule { clusters: pair, members: members.len(), line }
        };
        Self {
            rules: (0..count * count).map(|place| rule([place / count, place % count])).collect(),
            clusters,
        }
    }

    /// How much a quarter follows each rule that has a line.
    pub fn weights(&self, quarter: usize) -> Option<Vec<f64>> {
        let product = |rule: &Rule| {
            f64::from(rule.line.is_ok())
                * self
                    .clusters
                    .iter()
                    .zip(rule.clusters)
                    .map(|(own, place)| own.memberships[quarter][place])
                    .product::<f64>()
        };
        let total = Some(self.rules.iter().map(product).sum::<f64>()).filter(|total| *total > 1e-280)?;
        Some(self.rules.iter().map(|rule| product(rule) / total).collect())
    }

    pub fn fitted(&self, data: &Data, quarter: usize) -> Option<f64> {
        let own = |rule: &Rule| {
            rule.line.as_ref().map_or(0.0, |line| dot(line, &[1.0, data.income[quarter], data.rate[quarter]]))
        };
        Some(dot(&self.weights(quarter)?, &self.rules.iter().map(own).collect::<Vec<f64>>()))
    }

    /// A measure of the clusters, with the error that the last step leaves.
    pub fn settled(&self, value: f64) -> crate::report::Estimate {
        let movement = self.clusters[0].movement.max(self.clusters[1].movement);
        crate::report::Estimate::numerical(value, (200.0 * movement + 1e-8) * (1.0 + value.abs()))
    }
}
