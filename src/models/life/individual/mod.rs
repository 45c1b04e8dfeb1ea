//! The exact law of a year's death claims on independent lives.

mod cells;
mod inputs;
mod law;
mod methods;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::cells::{Cell, Grid};
use self::law::Law;
use crate::math::exp;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, money, percent};
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

/// Waldmann's test of a result: its mean and standard deviation are relatively this near the true ones.
const ACCEPTED: f64 = 1e-5;
/// A recursion that differs by more than this from the transform has gone astray.
const AGREEMENT: f64 = 1e-8;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "individual-life-portfolio",
        area: "life",
        title: "Death claims of a life portfolio",
        question: "For independent lives with known sums at risk, what exactly is the distribution of this year's \
                   claims?",
        keywords: "individual risk model De Pril Waldmann recursion group life aggregate claims stop loss VaR TVaR \
                   mortality shock surplus retention compound Poisson Gerber",
        neighbours: &["aggregate-loss", "life-contingencies", "life-portfolio-stochastic-interest"],
    };
    const CORRECTS: &str = "The formula for the mean";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let claims = Claims::new(self)?;
        claims.add_figures(report, self);
        claims.add_checks(report, self);
        report.chart("probabilities", || views::probabilities(&claims, self.level));
        report.chart("exceedance", || views::exceedance(&claims, self.level));
        report.table("methods", || views::methods(&claims, self));
        report.table("distribution", || views::distribution(&claims, self.tolerance));
        Ok(())
    }
}

struct Claims {
    gross_mean: f64,
    /// Net, and as they were given.
    cells: Vec<Cell>,
    grid: Grid,
    recursion: Result<Law, Refusal>,
    transform: Result<Law, Refusal>,
}

impl Claims {
    fn new(inputs: &Inputs) -> Result<Self, Error> {
        let gross = inputs.cells()?;
        let kept = |cell: &Cell| Cell {
            amount: cell.amount.min(inputs.life_retention.unwrap_or(f64::INFINITY)),
            ..*cell
        };
        let cells = cells::joined(gross.iter().map(kept).collect());
        if cells::mean(&cells) < 1e-30 {
            return Err(Error::input(
                "portfolio",
                "No policy can claim. One needs a sum at risk and a rate above zero.",
            ));
        }
        let at = if inputs.unit.is_some() { "unit" } else { inputs.path() };
        let grid =
            Grid::new(&cells, inputs.unit).map_err(|reason| reason.blame(at, "The claims have no grid"))?;
        let transform = methods::transform(&grid).map(|masses| Law::new(grid.unit, masses));
        let is_sound = |law: &Law| match &transform {
            Ok(other) => law.masses.iter().all(|mass| mass.is_finite()) && law.gaps(other)[0] < AGREEMENT,
            Err(_) => moment_error(law, &grid) < ACCEPTED,
        };
        let recursion = methods::waldmann(&grid).and_then(|masses| {
            Some(Law::new(grid.unit, masses))
                .filter(is_sound)
                .ok_or_else(|| Refusal::because("its rounding errors grow too large"))
        });
        if let (Err(_), Err(reason)) = (&recursion, &transform) {
            return Err(reason.clone().blame(at, "Round the amounts to a larger unit"));
        }
        Ok(Self { gross_mean: cells::mean(&gross), cells, grid, recursion, transform })
    }

    /// The recursion is preferred, as it keeps the digits of a far tail.
    fn law(&self) -> &Law {
        self.recursion.as_ref().or(self.transform.as_ref()).expect("one of the two methods has answered")
    }

    /// The error of a chance, and of a stop-loss premium.
    fn noise(&self) -> [f64; 2] {
        let deaths: f64 = self.grid.cells.iter().map(|cell| cell.policies * cell.rate).sum();
        let usual = 1e-15 * (deaths + (self.grid.points as f64).sqrt());
        let [largest, area] = match (&self.recursion, &self.transform) {
            (Ok(one), Ok(other)) => one.gaps(other),
            _ => [usual, usual * self.grid.points as f64 * self.grid.unit],
        };
        [largest + 1e-15, area + 1e-15 * self.grid.unit]
    }

    /// How far rounding the amounts may move a point of the tail. The sum of the rounding errors has a known
    /// mean and standard deviation, and both grow with the deaths that it takes to get so far.
    fn rounding(&self, point: f64) -> f64 {
        if !self.grid.is_rounded {
            return 0.0;
        }
        let error = |cell: &Cell| Cell {
            amount: (cell.amount / self.grid.unit).round() * self.grid.unit - cell.amount,
            ..*cell
        };
        let errors: Vec<Cell> = self.cells.iter().map(error).collect();
        let deaths = (point / (self.grid.unit * cells::mean(&self.grid.cells))).max(1.0);
        deaths * cells::mean(&errors).abs() + 3.0 * deaths.sqrt() * cells::deviation(&errors) + self.grid.unit
    }

    fn stop_loss(&self, retention: f64) -> Estimate {
        let [here, nearer] = [retention, retention - self.rounding(retention)]
            .map(|retention| self.law().stop_loss(retention));
        Estimate::numerical(here, nearer - here + self.noise()[1])
    }

    fn add_figures(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        let (mean, level, [quantile, tail_mean]) =
            (cells::mean(&self.cells), percent(inputs.level), self.law().risk_measures(inputs.level));
        let quantile = if self.grid.is_rounded {
            Estimate::numerical(quantile, self.rounding(quantile))
        } else {
            quantile.into()
        };
        let tail_mean =
            Estimate::numerical(tail_mean, self.rounding(tail_mean) + self.noise()[1] / (1.0 - inputs.level));
        report.headline("mean", "Mean claims", Money.of(mean));
        report.headline("deviation", "Standard deviation", Money.of(cells::deviation(&self.cells)));
        report.headline("var", format!("VaR at {level}"), Money.of(quantile));
        report.headline("tvar", format!("TVaR at {level}"), Money.of(tail_mean));
        let label = format!("Stop-loss premium above {}", money(inputs.stop_loss_retention));
        report.headline("stop_loss_premium", label, Money.of(self.stop_loss(inputs.stop_loss_retention)));
        let ln_none = methods::ln_no_claim(&self.cells);
        let is_tiny = ln_none.is_finite() && ln_none < -690.0;
        let chance = if is_tiny {
            Err(Refusal::because("it is too small to write, so see its logarithm"))
        } else {
            Ok(exp(ln_none))
        };
        report.figure("no_claim_probability", "Chance of no claim", Probability.of(chance));
        let logarithm = Some(ln_none / std::f64::consts::LN_10).filter(|value| value.is_finite());
        report.figure(
            "no_claim_log10",
            "Its logarithm to base 10",
            Number.of(logarithm.ok_or_else(|| Refusal::because("a claim is certain"))),
        );
        if inputs.life_retention.is_some() {
            report.figure(
                "ceded_mean",
                "Mean claims that the reinsurer pays",
                Money.of((self.gross_mean - mean).max(0.0)),
            );
        }
        let (mean, quantile) = (money(mean), format::estimate(quantile, Money));
        report.summary(format!(
            "Claims are {mean} on average, and with a chance of {level} they are no more than {quantile}."
        ));
    }

    fn add_checks(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        let last = self.law().cutoff(inputs.tolerance) as f64 * self.grid.unit;
        report.figure(
            "last_amount",
            "Where the table stops",
            Money.of(Estimate::numerical(last, self.rounding(last))),
        );
        let error = moment_error(self.law(), &self.grid);
        report.figure(
            "moment_error",
            "Relative error of its mean and standard deviation, on the grid",
            Number.of(Estimate::numerical(error, error / 2.0)),
        );
        report.figure("grid_unit", "Unit of the grid", Money.of(self.grid.unit));
        if let Err(Refusal(reason)) = &self.recursion {
            report.explain(format!("The transform gives the law. The recursion cannot, because {reason}."));
        }
        if self.grid.is_rounded {
            let change = self.grid.unit * cells::mean(&self.grid.cells) / cells::mean(&self.cells) - 1.0;
            let (unit, change) = (money(self.grid.unit), percent(change));
            report.warn(format!("The amounts are rounded to multiples of {unit}, which changes the mean of the law by {change}."));
        }
    }
}

/// The larger of the two relative errors. A total that is all but certain is judged by its mean alone.
fn moment_error(law: &Law, grid: &Grid) -> f64 {
    let [mean, deviation] =
        [cells::mean(&grid.cells), cells::deviation(&grid.cells)].map(|moment| moment * grid.unit);
    let found = law.moments();
    let of_deviation = if deviation > 1e-6 * mean { found[1] / deviation - 1.0 } else { 0.0 };
    let errors = [found[0] / mean - 1.0, of_deviation].map(f64::abs);
    if errors.iter().any(|error| error.is_nan()) { f64::INFINITY } else { errors[0].max(errors[1]) }
}
