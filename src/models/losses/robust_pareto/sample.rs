//! The losses, each as the logarithm of its ratio to the threshold. Under Pareto's law those are exponential.

use super::inputs::{Group, Inputs, LossesInput, MOST_LOSSES};
use crate::math::roots::solve_positive;
use crate::math::{expm1_ratio, ln};
use crate::report::Refusal;
use crate::report::format::count;
use crate::risk::fit::{Claim, Law, Observations};
use crate::risk::series::varies;
use crate::scenario::Error;
use crate::scenario::attributes::{LARGEST_AMOUNT, SMALLEST_AMOUNT};
use crate::stats::sample::sorted;

const LEAST_LOSSES: usize = 10;

#[derive(Clone)]
pub struct Sample {
    pub threshold: f64,
    /// In rising order.
    pub logs: Vec<f64>,
    pub left_out: usize,
    pub grouped_index: Option<f64>,
}

/// Equal groups are joined, and each is cut off at the threshold.
fn spread(mut groups: Vec<Group>, threshold: f64) -> Vec<f64> {
    groups.sort_by(|one, other| one.from.total_cmp(&other.from).then(one.to.total_cmp(&other.to)));
    let within = |equals: &[Group]| {
        let (from, to, count) = (
            equals[0].from.max(threshold),
            equals[0].to,
            equals.iter().map(|group| group.count).sum::<u32>(),
        );
        (1..=count).map(move |place| from + (to - from) * f64::from(place) / f64::from(count + 1))
    };
    groups.chunk_by(|one, other| (one.from, one.to) == (other.from, other.to)).flat_map(within).collect()
}

fn check_groups(groups: &[Group], threshold: f64) -> Result<(), Error> {
    for (row, group) in groups.iter().enumerate() {
        if group.to < group.from {
            return Err(Error::input(
                &format!("losses.groups.{row}.to"),
                "A group cannot end below its start.",
            ));
        }
        if group.count > 0 && group.from < threshold && threshold < group.to {
            return Err(Error::input(
                "losses.threshold",
                format!("It lies inside the group of row {}.", row + 1),
            ));
        }
    }
    Ok(())
}

/// The threshold, and the least loss that is kept. Where smaller losses were recorded too, a unit of rounding
/// holds some from either side of its value, so the threshold moves up to the edge of one.
fn start_of(losses: &[f64], threshold: Option<f64>, rounding: f64) -> (f64, f64) {
    let least_from =
        |floor: f64| losses.iter().copied().filter(|loss| *loss >= floor).fold(LARGEST_AMOUNT, f64::min);
    let smallest = least_from(SMALLEST_AMOUNT);
    match threshold {
        None => (smallest + rounding / 2.0, smallest.next_up()),
        Some(threshold) if rounding == 0.0 || smallest >= threshold => (threshold, threshold),
        Some(threshold) => {
            let least = least_from(threshold + rounding * (0.5 - 1e-9));
            let edge = least - rounding / 2.0;
            (edge - rounding * ((edge - threshold) / rounding + 1e-9).floor().max(0.0), least)
        }
    }
}

/// The index that makes the counts of the groups likeliest, if the losses are not exact.
fn grouped_index(groups: &[Group], threshold: f64) -> Option<f64> {
    let spans: Vec<(f64, f64, f64)> = groups
        .iter()
        .map(|group| {
            (
                f64::from(group.count),
                ln(group.from.max(threshold) / threshold),
                ln(group.to / group.from.max(threshold)),
            )
        })
        .collect();
    let score = |index: f64| {
        spans
            .iter()
            .map(|(count, start, width)| count * (index * start - 1.0 / expm1_ratio(index * width)))
            .sum()
    };
    solve_positive(score, 1.0).filter(|index| *index < 1e6 && spans.iter().any(|(.., width)| *width > 0.0))
}

/// The threshold, the groups above it, and how many losses there are in all.
fn groups_of(input: &LossesInput) -> Result<(f64, Vec<Group>, usize), Error> {
    let total = |groups: &[Group]| groups.iter().map(|group| group.count as usize).sum();
    Ok(match input {
        LossesInput::Published { sample } => {
            let groups: Vec<Group> = sample
                .groups()
                .into_iter()
                .map(|[from, to, count]| Group { from, to, count: count as u32 })
                .collect();
            (sample.threshold(), groups.clone(), total(&groups))
        }
        LossesInput::Single { amounts, threshold, rounding } => {
            let losses = amounts.amounts();
            let (start, least) = start_of(&losses, *threshold, *rounding);
            let group =
                |loss: &f64| Group { from: loss - rounding / 2.0, to: loss + rounding / 2.0, count: 1 };
            (
                start.max(SMALLEST_AMOUNT),
                losses.iter().filter(|loss| **loss >= least).map(group).collect(),
                losses.len(),
            )
        }
        LossesInput::Grouped { groups, threshold } => {
            let threshold = threshold.unwrap_or_else(|| {
                groups
                    .iter()
                    .filter(|group| group.count > 0)
                    .map(|group| group.from)
                    .fold(LARGEST_AMOUNT, f64::min)
            });
            check_groups(groups, threshold)?;
            (
                threshold,
                groups.iter().filter(|group| group.from >= threshold).copied().collect(),
                total(groups),
            )
        }
    })
}

impl Sample {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let (threshold, groups, all) = groups_of(&inputs.losses)?;
        let kept: usize = groups.iter().map(|group| group.count as usize).sum();
        if !(LEAST_LOSSES..=MOST_LOSSES).contains(&kept) {
            let message =
                format!("From 10 to 20,000 losses must reach the threshold, and {} do.", count(kept as u32));
            return Err(Error::input("losses", message));
        }
        let grouped_index = grouped_index(&groups, threshold);
        let logs = sorted(spread(groups, threshold).into_iter().map(|loss| ln(loss / threshold)).collect());
        if !varies(&logs) {
            return Err(Error::input("losses", "The losses are all the same."));
        }
        if inputs.outliers as usize >= kept {
            return Err(Error::input("outliers", format!("It must be less than the {kept} losses.")));
        }
        Ok(Self { threshold, logs, left_out: all - kept, grouped_index })
    }

    /// The groups' own index, where spreading the losses evenly moves it by more than its standard error.
    pub fn coarse_index(&self) -> Option<f64> {
        let count = self.logs.len() as f64;
        self.grouped_index
            .filter(|index| (count / self.logs.iter().sum::<f64>() - index).abs() > index / count.sqrt())
    }

    /// With so many of the largest losses multiplied by a factor.
    pub fn with_outliers(&self, count: u32, factor: f64) -> Self {
        let mut sample = self.clone();
        sample.logs.iter_mut().rev().take(count as usize).for_each(|log| *log += ln(factor));
        sample
    }
}

/// Measures how far the logarithms are from the law with any index.
pub struct Misfit {
    observations: Result<Observations, Refusal>,
    touches_threshold: bool,
}

impl Misfit {
    pub fn new(logs: &[f64]) -> Self {
        let claim = |log: &f64| Claim { loss: log.max(1e-300), deductible: 0.0, limit: f64::INFINITY };
        Self {
            observations: Observations::new(logs.iter().map(claim).collect()),
            touches_threshold: logs[0] == 0.0,
        }
    }

    /// The statistics of Kolmogorov and Smirnov, Cramér and von Mises, and Anderson and Darling.
    pub fn at(&self, index: f64) -> Result<[f64; 3], Refusal> {
        let empirical = self.observations.as_ref().map_err(Refusal::clone)?.empirical();
        let [largest, _, squares, weighted] = Law::Exponential { rate: index }.distances(empirical);
        Ok([largest, squares, if self.touches_threshold { f64::INFINITY } else { weighted }])
    }
}
