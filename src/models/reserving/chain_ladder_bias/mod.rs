//! How far the chain ladder overstates the reserve when the cells of a triangle are independent.

mod charts;
mod curvature;
mod inputs;
mod simulation;
mod truth;

pub use inputs::Inputs;
use serde_json::Value;

use self::curvature::SecondOrder;
use self::inputs::{Law, TruthInput};
use self::simulation::Experiment;
use self::truth::Truth;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{money, percent};
use crate::report::{Cell, Estimate, Refusal, ReportBuilder, Table};
use crate::scenario::Error;
use crate::simulation::Job;

/// With fewer moments than this, the second order is far from the whole.
const FEW_MOMENTS: f64 = 5.0;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "chain-ladder-bias",
        area: "reserving",
        title: "Chain-ladder bias",
        question: "If the cells of a triangle are independent, by how much does the chain ladder over-reserve on average?",
        keywords: "IBNR triangle overstatement unbiased Mack independent increments simulation experiment Taylor correction",
        neighbours: &["chain-ladder", "tweedie-reserving"],
    };
    const CORRECTS: &str = "The curvature on the latest diagonal";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let truth = Truth::new(self)?;
        let (bias, reserve) = (SecondOrder::of(&truth), truth.total_reserve());
        let share = share_of(reserve).map(|_| Estimate::approximation(bias.total() / reserve));
        report.headline("true_reserve", "True reserve", Money.of(reserve));
        report.headline(
            "second_order_bias",
            "Bias, to second order",
            Money.of(Estimate::approximation(bias.total())),
        );
        report.figure("second_order_share", "That as a share of the reserve", Fraction.of(&share));
        if let TruthInput::Fitted { .. } = self.truth {
            let corrected = Some(reserve - bias.total())
                .filter(|corrected| *corrected >= reserve / 2.0)
                .map(Estimate::approximation);
            let corrected = corrected
                .ok_or_else(|| Refusal::because("the bias is too large for a second-order correction"));
            report.figure("corrected_reserve", "The triangle's reserve, less that bias", Money.of(corrected));
            report.figure("dispersion", "Dispersion φ", Number.of(truth.dispersion));
            truth.triangle.offer(report);
        }
        report.summary(self.summary(&truth, &bias));
        if truth.moment_limit() < FEW_MOMENTS {
            report.warn(
                "A factor rests on so little that its denominator can be near zero. The second-order formula is then \
                 only a rough guide, and the simulation settles slowly.",
            );
        }
        report.chart("bias_by_origin", || charts::by_origin(&truth, &bias));
        report.chart("by_cell", || charts::by_cell(&truth, &bias));
        report.chart("by_volume", || charts::by_volume(&truth, &bias));
        report.chart("given_diagonal", || charts::given_diagonal(&truth, &bias));
        report.table("by_origin", || by_origin(&truth, &bias));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        Job::new(Experiment::new(Truth::new(self)?, self.law), self.paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn summary(&self, truth: &Truth, bias: &SecondOrder) -> String {
        let reserve = truth.total_reserve();
        if reserve == 0.0 {
            return "Nothing is still to be paid, so there is nothing to overstate.".to_owned();
        }
        if self.law == Law::Gamma && truth.moment_limit() <= 1.0 {
            return "These gamma cells put a denominator near zero so often that the mean forecast is infinite.".to_owned();
        }
        if truth.moment_limit() < FEW_MOMENTS {
            return format!(
                "The true reserve is {}. The data are too thin for the formula, so go by the simulated bias.",
                money(reserve)
            );
        }
        format!(
            "With independent cells, the chain ladder overstates a true reserve of {} by about {}, or {}. In Mack's world it has no bias.",
            money(reserve),
            money(bias.total()),
            percent(bias.total() / reserve),
        )
    }
}

/// Refuses a share of nothing.
fn share_of(reserve: f64) -> Result<f64, Refusal> {
    if reserve > 0.0 { Ok(reserve) } else { Err(Refusal::because("nothing is still to be paid")) }
}

fn by_origin(truth: &Truth, bias: &SecondOrder) -> Table {
    let table =
        Table::by("The bias by origin", "Origin").with_columns(Money, ["True reserve", "Second-order bias"]);
    let mut table = table.with_columns(Fraction, ["As a share"]);
    let single = truth
        .triangle
        .origins()
        .map(|origin| (truth.triangle.name(origin), truth.reserve(origin), bias.by_origin[origin]));
    for (name, reserve, bias) in single.chain([("Total", truth.total_reserve(), bias.total())]) {
        let share = share_of(reserve).ok().map(|reserve| bias / reserve);
        table.row_for(name, [Cell::from(reserve), bias.into(), share.into()]);
    }
    table
}
