//! The few shapes by which a smile moves from day to day.

mod basis;
mod components;
mod curves;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::basis::Basis;
use self::components::{Cloud, Components, Space};
use self::curves::{Group, Quoted};
use self::inputs::{Family, SmilesInput};
use crate::math::linear::Vector;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{counted, percent, years};
use crate::report::{Estimate, Refusal, ReportBuilder, borrowed};
use crate::scenario::Error;

const MOST_GROUPS: usize = 12;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "implied-volatility-factors",
        area: "options",
        title: "Factors of the smile",
        question: "Which few shapes explain how a smile moves from day to day, and do maturities share them?",
        keywords: "implied volatility surface functional principal components PCA common Flury level slope curvature \
                   Fourier spline basis skew",
        neighbours: &["heston-smile", "implied-trinomial-tree", "lee-carter"],
    };
    const CORRECTS: &str = "“Maximise” for (5.13)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let mut quoted = Quoted::new(&self.smiles);
        let basis = self.checked_basis(self.checked_range(&quoted)?)?;
        quoted.keep_within(basis.range);
        let (groups, unfitted) = quoted.fitted(basis);
        self.check(&groups, unfitted)?;
        let study = Study::new(self, basis, groups)?;
        study.add_figures(report);
        let misfit = Estimate::numerical(quoted.misfit(basis), 1e-10);
        report.figure("basis_error", "Typical gap between a quote and its fitted smile", Fraction.of(misfit));
        report.figure("lowest_moneyness", "Lowest moneyness used", Number.of(basis.range.0));
        report.figure("highest_moneyness", "Highest moneyness used", Number.of(basis.range.1));
        if basis.family == Family::Fourier {
            report.explain("Sines and cosines are periodic, so they miss the quotes at the ends of a skew. Splines do not.");
        }
        if unfitted > 0 {
            report.warn(format!(
                "Left out for having too few points across the range: {}.",
                counted(unfitted as u32, "smile", "smiles")
            ));
        }
        if quoted.unpriced > 0 {
            let count = counted(quoted.unpriced as u32, "option", "options");
            report.warn(format!(
                "Left out for expiring within a week, or for a price that allows arbitrage: {count}."
            ));
        }
        report.chart("factors", || views::factors(&study));
        report.chart("smiles", || views::smiles(&study));
        report.chart("every_smile", || views::every_smile(&study));
        report.chart("effects", || views::effects(&study));
        report.chart("scores", || views::scores(&study));
        report.chart("history", || views::history(&study));
        report.chart("surface", || views::surface(&study));
        report.table("variances", || views::variances(&study));
        report.table("persistence", || views::persistence(&study));
        report.table("basis_sizes", || views::basis_sizes(&quoted, basis));
        Ok(())
    }
}

impl Inputs {
    fn checked_range(&self, quoted: &Quoted) -> Result<(f64, f64), Error> {
        let (range, at, message) = match self.range {
            Some(range) => (
                Some((range.lowest, range.highest)),
                "range.highest",
                "Must be at least 0.01 above the lowest.",
            ),
            None => (quoted.usual_range(), "smiles", "The smiles have no range of moneyness in common."),
        };
        range.filter(|(low, high)| *high >= low + 0.01).ok_or_else(|| Error::input(at, message))
    }

    fn checked_basis(&self, range: (f64, f64)) -> Result<Basis, Error> {
        let fault = match self.basis {
            Family::Fourier if self.basis_size.is_multiple_of(2) => {
                ("basis_size", "Sines and cosines need an odd number.")
            }
            Family::Splines if self.basis_size < 4 => ("basis_size", "Splines need at least 4."),
            _ if self.factors > self.basis_size => {
                ("factors", "There cannot be more than the basis has functions.")
            }
            family => {
                return Ok(Basis { family, size: self.basis_size as usize, range });
            }
        };
        Err(Error::input(fault.0, fault.1))
    }

    fn check(&self, groups: &[Group], unfitted: usize) -> Result<(), Error> {
        let thin = groups.iter().find(|group| group.days.len() <= self.basis_size as usize);
        if unfitted > 0 && (groups.is_empty() || thin.is_some()) {
            let message = "Too few smiles have more points than this, spread across the range of moneyness. Lower it, or narrow the range.";
            return Err(Error::input("basis_size", message));
        }
        if let Some(Group { name, days }) = thin {
            if let SmilesInput::Prices { maturities, .. } = &self.smiles
                && let Some(row) = maturities.iter().position(|term| years(term.0) == *name)
            {
                let message = format!(
                    "Options expire on both sides of it on {}, and it needs more days than the basis has functions.",
                    counted(days.len() as u32, "day", "days")
                );
                return Err(Error::input(&format!("smiles.maturities.{row}"), message));
            }
            let message = format!(
                "The group “{name}” has {}, and needs more than the basis has functions.",
                counted(days.len() as u32, "day", "days")
            );
            return Err(Error::input("smiles", message));
        }
        match groups.len() {
            0 => Err(Error::input("range", "No smile has a point in this range of moneyness.")),
            count if count > MOST_GROUPS => {
                Err(Error::input("smiles", format!("There can be at most {MOST_GROUPS} groups.")))
            }
            count if self.group as usize > count => {
                Err(Error::input("group", format!("Must be at most {count}, the number of groups.")))
            }
            _ => Ok(()),
        }
    }
}

struct Study {
    basis: Basis,
    space: Space,
    groups: Vec<Group>,
    clouds: Vec<Cloud>,
    /// Each group's own, with no penalty and with it.
    raw: Vec<Components>,
    smoothed: Vec<Components>,
    common: Result<(Components, f64), Refusal>,
    shown: usize,
    kept: usize,
    /// Of the shown group's days, on its smoothed factors.
    scores: Vec<Vec<f64>>,
}

impl Study {
    fn new(inputs: &Inputs, basis: Basis, groups: Vec<Group>) -> Result<Self, Error> {
        let too_rough = || Error::input("penalty", "It is too large for so narrow a range.");
        let (plain, space) =
            Space::new(basis, 0.0).zip(Space::new(basis, inputs.penalty)).ok_or_else(too_rough)?;
        let clouds: Vec<Cloud> = groups.iter().map(Cloud::of).collect();
        let each = |space: &Space| {
            clouds.iter().map(|cloud| space.own(cloud)).collect::<Option<Vec<_>>>().ok_or_else(too_rough)
        };
        let (raw, smoothed) = (each(&plain)?, each(&space)?);
        if let Some(still) = raw.iter().position(|found| found.variances[0][0] < 1e-20) {
            return Err(Error::input(
                "smiles",
                format!("The smile of the group “{}” never moves.", groups[still].name),
            ));
        }
        let (shown, kept) = (inputs.group as usize - 1, inputs.factors as usize);
        let scores = space.scores(&smoothed[shown].functions[..kept], &clouds[shown].gaps);
        Ok(Self {
            common: space.common(&clouds),
            basis,
            space,
            groups,
            clouds,
            raw,
            smoothed,
            shown,
            kept,
            scores,
        })
    }

    fn factors(&self) -> &[Vector] {
        &self.smoothed[self.shown].functions[..self.kept]
    }

    fn rebuilt(&self, scores: &[f64]) -> Vector {
        self.factors()
            .iter()
            .zip(scores)
            .fold(Vector::zeros(self.basis.size), |sum, (factor, score)| sum + factor * *score)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (gaps, variances) = (&self.clouds[self.shown].gaps, &self.raw[self.shown].variances[0]);
        let left = |(gap, scores): (&Vector, &Vec<f64>)| {
            let rest = gap - self.rebuilt(scores);
            self.space.inner(&rest, &rest).max(0.0)
        };
        let (total, left) =
            (variances.iter().sum::<f64>(), gaps.iter().zip(&self.scores).map(left).sum::<f64>());
        let explained = 1.0 - left / ((gaps.len() - 1) as f64 * total);
        let error = (left / gaps.len() as f64 / (self.basis.range.1 - self.basis.range.0)).sqrt();
        let criterion = borrowed(&self.common)
            .map(|(_, criterion)| Estimate::numerical(*criterion, 1e-6 * (1.0 + criterion)));
        report.headline("explained", "Variance that the factors explain", Fraction.of(explained));
        report.headline("first_share", "Share of the first, unsmoothed", Fraction.of(variances[0] / total));
        report.headline(
            "reconstruction_error",
            "Typical gap that they leave in a fitted smile",
            Fraction.of(Estimate::numerical(error, 1e-10)),
        );
        report.headline("common_criterion", "Misfit of common factors", Number.of(criterion));
        report.figure("total_variance", "Integrated variance", Number.of(total));
        report.summary(format!(
            "Over {} of the group “{}”, {} of the smile's movement is explained by {}.",
            counted(gaps.len() as u32, "day", "days"),
            self.groups[self.shown].name,
            percent(explained),
            counted(self.kept as u32, "factor", "factors")
        ));
    }
}
