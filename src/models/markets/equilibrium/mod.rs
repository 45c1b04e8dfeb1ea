//! Who buys protection and who sells it, when investors share the market's risk.

mod inputs;
mod sharing;
mod views;
mod wealth;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Investor;
use self::sharing::Sharing;
use self::wealth::Wealth;
use crate::math::roots;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::percent;
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

/// Below this, a cautiousness other than zero leaves too few digits.
const LEAST_CAUTIOUSNESS: f64 = 0.01;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "portfolio-insurance-equilibrium",
        area: "markets",
        title: "Who insures their portfolio",
        question: "When investors share the market's risk at equilibrium prices, who buys protection and who sells it?",
        keywords: "portfolio insurance risk exchange sharing Borch Pareto optimal collar tactical asset allocation HARA \
                   utility risk tolerance pricing kernel reinsurance pool Esscher",
        neighbours: &["growth-optimal-portfolio", "risk-sharing-pension", "reinsurance-programme"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let wealth = Wealth::new(&self.wealth)?;
        let investors = self.checked_investors(wealth.range)?;
        let unsolved = || {
            Error::input(
                "investors",
                "No equilibrium was found. Their risk tolerances may be too small for the range of wealth.",
            )
        };
        let coarse = Sharing::new(&investors, &wealth, 16, None).ok_or_else(unsolved)?;
        let study = Study {
            fine: Sharing::new(&investors, &wealth, 32, Some(&coarse)).ok_or_else(unsolved)?,
            coarse,
        };
        wealth.check_cut(study.fine.split(wealth.range.0).ok_or_else(unsolved)?.density)?;
        study.add_figures(report);
        let splits = LazyCell::new(|| views::splits(&study.fine));
        report.chart("payoffs", || views::payoffs(&study.fine, &splits));
        report.chart("wealth_shares", || views::wealth_shares(&splits));
        report.chart("shares", || views::shares(&splits));
        report.chart("price_density", || views::density(&splits));
        report.chart("cautiousness", || views::cautiousness(&study.fine, &splits));
        report.chart("smile", || views::smile(&study.fine));
        report.table("investors", || views::investors(&study));
        report.table("by_wealth", || views::by_wealth(&study));
        report.table("curvatures", || views::curvatures(&study));
        report.table("ladder", || views::ladder(&study));
        Ok(())
    }
}

impl Inputs {
    /// With what rounding leaves of their sums shared out.
    fn checked_investors(&self, (lowest, _): (f64, f64)) -> Result<Vec<Investor>, Error> {
        let sum = |part: fn(&Investor) -> f64| self.investors.iter().map(part).sum::<f64>();
        let (shares, cash) = (sum(|investor| investor.share), sum(|investor| investor.cash));
        if (shares - 1.0).abs() > 1e-3 {
            return Err(Error::input(
                "investors",
                format!("The shares add up to {}, and must make 100%.", percent(shares)),
            ));
        }
        if cash.abs() > 1e-9 * sum(|investor| investor.cash.abs()) {
            return Err(Error::input(
                "investors",
                "The cash must add up to zero, as what one holds another owes.",
            ));
        }
        let checked = |(row, investor): (usize, &Investor)| {
            let (column, message) = match investor.cautiousness {
                cautiousness if cautiousness > 0.0 && cautiousness < LEAST_CAUTIOUSNESS => {
                    ("cautiousness", "Must be 0, or at least 0.01.")
                }
                _ if investor.tolerance_at(investor.endowment(lowest)) < 1e-9 * lowest => (
                    "base_tolerance",
                    "The risk tolerance a + R·x must be above zero, even with the lowest wealth before trade.",
                ),
                _ => {
                    return Ok(Investor {
                        share: investor.share / shares,
                        cash: investor.cash - cash / self.investors.len() as f64,
                        ..*investor
                    });
                }
            };
            Err(Error::input(&format!("investors.{row}.{column}"), message))
        };
        self.investors.iter().enumerate().map(checked).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    Insurance,
    Collar,
    Tactical,
    Linear,
}

impl Strategy {
    fn name(self) -> &'static str {
        [
            "Portfolio insurance: convex",
            "A collar: convex, then concave",
            "Tactical allocation: concave",
            "Linear",
        ][self as usize]
    }
}

/// The equilibrium on two grids.
struct Study<'a> {
    fine: Sharing<'a>,
    coarse: Sharing<'a>,
}

/// A value on the fine grid, whose error is its gap from the coarse one, and at least a billionth of the `scale`.
fn compared([fine, coarse]: [Option<f64>; 2], scale: f64) -> Answer {
    let found = fine.zip(coarse).filter(|(fine, coarse)| (fine - coarse).is_finite());
    let (fine, coarse) = found.ok_or_else(|| Refusal::because("it is too extreme to compute"))?;
    Ok(Estimate::numerical(fine, (fine - coarse).abs() + 1e-7 * fine.abs() + 1e-9 * scale))
}

impl Study<'_> {
    fn measure(&self, scale: f64, measure: impl Fn(&Sharing) -> Option<f64>) -> Answer {
        compared([&self.fine, &self.coarse].map(measure), scale)
    }

    fn strategy(&self, place: usize) -> Strategy {
        let (investors, (lowest, highest)) = (self.fine.investors, self.fine.wealth.range);
        let own = investors[place].cautiousness;
        let market = |total: f64| self.fine.split(total).map_or(own, |split| split.cautiousness);
        match [f64::le, f64::ge].map(|holds| investors.iter().all(|other| holds(&other.cautiousness, &own))) {
            [true, true] => Strategy::Linear,
            [true, _] => Strategy::Insurance,
            [_, true] => Strategy::Tactical,
            _ if own >= market(highest) => Strategy::Insurance,
            _ if own <= market(lowest) => Strategy::Tactical,
            _ => Strategy::Collar,
        }
    }

    /// The total at which a collar turns.
    fn turning_point(&self, place: usize) -> Option<Answer> {
        let (own, (lowest, highest)) = (self.fine.investors[place].cautiousness, self.fine.wealth.range);
        let turn = |sharing: &Sharing| {
            roots::solve(
                |total| sharing.split(total).map_or(0.0, |split| split.cautiousness - own),
                lowest,
                highest,
            )
        };
        (self.strategy(place) == Strategy::Collar).then(|| self.measure(0.0, turn))
    }

    fn gain(sharing: &Sharing, place: usize) -> f64 {
        let [before, after] = sharing.welfare(place);
        after - before
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (mean, places) = (self.fine.total_mean(), 0..self.fine.investors.len());
        let premium = self.measure(1.0, |sharing| Some(sharing.total_mean() / sharing.total_price() - 1.0));
        let gains =
            self.measure(mean, |sharing| Some(places.clone().map(|place| Self::gain(sharing, place)).sum()));
        report.headline(
            "price",
            "Price of the total",
            Money.of(self.measure(mean, |sharing| Some(sharing.total_price()))),
        );
        report.headline(
            "mean",
            "Its mean",
            Money.of(self.measure(mean, |sharing| Some(sharing.total_mean()))),
        );
        report.headline("risk_premium", "Its expected return over cash", Fraction.of(premium));
        report.headline("gains", "Gains from trade, in all", Money.of(gains));
        let phrase = |(strategy, one, many): (Strategy, &str, &str)| {
            let who: Vec<String> = places
                .clone()
                .filter(|place| self.strategy(*place) == strategy)
                .map(|place| (place + 1).to_string())
                .collect();
            match &who[..] {
                [] => None,
                [only] => Some(format!("Investor {only} {one}.")),
                [others @ .., last] => Some(format!("Investors {} and {last} {many}.", others.join(", "))),
            }
        };
        let phrases = [
            (Strategy::Insurance, "insures their portfolio", "insure their portfolios"),
            (Strategy::Collar, "holds a collar", "hold collars"),
            (Strategy::Tactical, "sells the protection", "sell the protection"),
            (Strategy::Linear, "", "are equally cautious, so they share linearly and need no options"),
        ];
        report.summary(phrases.into_iter().filter_map(phrase).collect::<Vec<_>>().join(" "));
    }
}
