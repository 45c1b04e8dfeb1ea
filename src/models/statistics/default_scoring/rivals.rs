//! Linear classifiers, and the measures that compare scores.

use crate::math::special::{ln_normal_cdf, normal_density};
use crate::math::{dot, exp, ln};
use crate::report::Refusal;
use crate::stats::ranks::average_ranks;
use crate::stats::regression::Regression;

const MOST_STEPS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Rival {
    Discriminant,
    Logit,
    Probit,
}

/// A score that is above zero where failure is the likelier.
pub struct Line(Vec<f64>);

impl Line {
    pub fn at(&self, point: &[f64]) -> f64 {
        self.0[0] + dot(&self.0[1..], point)
    }

    pub fn slope(&self) -> f64 {
        self.0[1]
    }
}

pub fn logistic(score: f64) -> f64 {
    1.0 / (1.0 + exp(-score))
}

fn weighted_line(points: &[&[f64]], targets: &[f64], weights: &[f64]) -> Result<Line, Refusal> {
    let scaled = |value: &dyn Fn(usize) -> f64| {
        (0..points.len()).map(|firm| weights[firm].sqrt() * value(firm)).collect::<Vec<f64>>()
    };
    let columns: Vec<Vec<f64>> = [scaled(&|_| 1.0)]
        .into_iter()
        .chain((0..points[0].len()).map(|place| scaled(&|firm| points[firm][place])))
        .collect();
    Ok(Line(Regression::new(&columns, &scaled(&|firm| targets[firm]))?.coefficients))
}

impl Rival {
    pub const ALL: [(Self, &str); 3] = [
        (Self::Discriminant, "Discriminant analysis, equal priors"),
        (Self::Logit, "Logit"),
        (Self::Probit, "Probit"),
    ];

    /// `targets` are 1 for a failure and 0 for a survivor, or anything between.
    pub fn fit(self, points: &[&[f64]], targets: &[f64], weights: &[f64]) -> Result<Line, Refusal> {
        if self == Self::Discriminant {
            return discriminant(points, targets);
        }
        let mut line = Line(vec![0.0; points[0].len() + 1]);
        for _ in 0..MOST_STEPS {
            let working = |firm: usize| {
                let score = line.at(points[firm]);
                let [chance, rest, slope] = self.link(score);
                (score + (targets[firm] - chance) / slope, weights[firm] * slope * slope / (chance * rest))
            };
            let (responses, precisions): (Vec<f64>, Vec<f64>) = (0..points.len()).map(working).unzip();
            let earlier = std::mem::replace(&mut line, weighted_line(points, &responses, &precisions)?);
            if earlier
                .0
                .iter()
                .zip(&line.0)
                .all(|(earlier, now)| (earlier - now).abs() < 1e-6 * (1.0 + now.abs()))
            {
                return Ok(line);
            }
        }
        Err(Refusal::because("a line parts the firms all but exactly, so the fit has no best"))
    }

    /// The chances of failure and of survival, and the slope of the first.
    fn link(self, score: f64) -> [f64; 3] {
        if self == Self::Logit {
            let [chance, rest] = [score, -score].map(|score| logistic(score.clamp(-30.0, 30.0)));
            return [chance, rest, chance * rest];
        }
        let score = score.clamp(-7.5, 7.5);
        [exp(ln_normal_cdf(score)), exp(ln_normal_cdf(-score)), normal_density(score)]
    }
}

/// With equal priors. Fisher's direction is that of least squares, and the cut is midway between the classes.
fn discriminant(points: &[&[f64]], targets: &[f64]) -> Result<Line, Refusal> {
    let mut line = weighted_line(points, targets, &vec![1.0; points.len()])?;
    let class_mean = |class: f64| {
        let scores: Vec<f64> = points
            .iter()
            .zip(targets)
            .filter(|(_, target)| **target == class)
            .map(|(point, _)| line.at(point))
            .collect();
        crate::stats::sample::mean(&scores)
    };
    line.0[0] -= (class_mean(0.0) + class_mean(1.0)) / 2.0;
    Ok(line)
}

pub fn counts(failed: &[bool]) -> [f64; 2] {
    [false, true].map(|class| failed.iter().filter(|failed| **failed == class).count() as f64)
}

/// The chance that a failure scores above a survivor.
pub fn area(scores: &[f64], failed: &[bool]) -> f64 {
    let ([survivors, failures], ranks) = (counts(failed), average_ranks(scores));
    let total: f64 = ranks.iter().zip(failed).filter(|(_, failed)| **failed).map(|(rank, _)| rank).sum();
    (total / failures - (failures + 1.0) / 2.0) / survivors
}

pub fn accuracy(scores: &[f64], failed: &[bool]) -> f64 {
    scores.iter().zip(failed).filter(|(score, failed)| (**score > 0.0) == **failed).count() as f64
        / failed.len() as f64
}

/// Platt's logistic curve from a score to the log-odds of failure, moved to the odds of all firms.
pub fn calibration(scores: &[f64], failed: &[bool], default_rate: f64) -> Result<Line, Refusal> {
    let [survivors, failures] = counts(failed);
    let targets: Vec<f64> = failed
        .iter()
        .map(|failed| if *failed { (failures + 1.0) / (failures + 2.0) } else { 1.0 / (survivors + 2.0) })
        .collect();
    let mut line =
        Rival::Logit.fit(&scores.chunks(1).collect::<Vec<_>>(), &targets, &vec![1.0; scores.len()])?;
    if line.slope() <= 0.0 {
        return Err(Refusal::because("out of sample, a higher score does not mean a higher risk"));
    }
    line.0[0] += ln(default_rate / (1.0 - default_rate) * survivors / failures);
    Ok(line)
}
