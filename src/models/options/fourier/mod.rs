//! Calls at every strike from one Fourier transform, when the price jumps or its variance is random.

mod calibration;
mod inputs;
mod simulation;
mod transform;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::calibration::{Annealing, Problem};
use self::transform::Grid;
use super::terms::{density_chart, reach_of, spread};
use crate::finance::options::{Expiry, Side, Strip};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{estimate, money};
use crate::report::{Answer, Estimate, ReportBuilder, borrowed};
use crate::scenario::Error;
use crate::simulation::Job;

/// A transform that is further out than this share of the spot price is warned of.
const POOR: f64 = 1e-4;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "option-pricing-fft",
        area: "options",
        title: "Option prices by FFT",
        question: "What do options cost at every strike when prices jump or volatility is random, and which model fits the market?",
        keywords: "Black-Scholes Carr Madan fast Fourier transform Merton jump diffusion Heston Bates call put implied \
                   volatility calibration annealing characteristic function Monte Carlo",
        neighbours: &["heston-smile", "implied-trinomial-tree", "markov-chain-market"],
    };
    const CORRECTS: &str = "(8.4), (8.14) and Simpson's weights";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (dynamics, expiry) = (self.dynamics.dynamics(), self.expiry(self.term));
        let spread = spread(dynamics, self.term);
        let strip = dynamics.strip(expiry, reach_of(expiry, self.all_strikes()).max(5.0 * spread));
        let grid = Grid::new(self, dynamics, expiry);
        let call = strip.price(Side::Call, self.strike);
        report.headline("call_price", "Call", Money.of(call));
        report.headline("put_price", "Put", Money.of(strip.price(Side::Put, self.strike)));
        report.headline(
            "implied_volatility",
            "Implied volatility",
            Fraction.of(strip.volatility(self.strike)),
        );
        self.add_transform(report, call, borrowed(&grid).and_then(|grid| grid.call(self.strike)));
        if grid.as_ref().is_ok_and(|grid| self.is_poor(grid, &strip)) {
            report.warn(
                "The FFT is inaccurate at some of these strikes. A short term needs more points; otherwise try a smaller \
                 step, or a damping near 1. The other figures do not rest on it.",
            );
        }
        self.add_calibration(report)?;
        report.chart("smiles", || views::smiles(self, dynamics));
        report.chart("by_strike", || views::prices(self, &strip, grid.as_ref().ok(), spread));
        report
            .chart("transform_error", || grid.as_ref().ok().map(|grid| views::errors(&strip, grid, spread)));
        report.chart("density", || density_chart(&[("This model", &strip)], spread));
        report.table("prices", || views::table(self, &strip, &grid));
        report.table("work", || views::work(self, &strip, grid.is_ok()));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        if let Some(wanted) = &self.calibration
            && let Some(starts) = wanted.annealing_starts
        {
            let search = Annealing { problem: Problem::new(self, wanted)?, starts };
            return Ok(Some(Job::of_search(search, self.seed)));
        }
        self.paths.map(|paths| Job::new(simulation::Check::new(self), paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn expiry(&self, term: f64) -> Expiry {
        Expiry::new(self.spot, self.rate, self.dividend_yield, term)
    }

    /// In rising order.
    fn all_strikes(&self) -> Vec<f64> {
        let all = self.strikes.iter().map(|strike| strike.0).chain([self.strike]);
        let mut strikes = crate::stats::sample::sorted(all.collect());
        strikes.dedup();
        strikes
    }

    /// Annealing adds its own fit, once the workers have found it.
    fn add_calibration(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let Some(wanted) = &self.calibration else { return Ok(()) };
        let problem = Problem::new(self, wanted)?;
        if wanted.annealing_starts.is_none() {
            problem.add_fit(report, Ok(&problem.descend()?));
        } else if self.paths.is_some() {
            report.explain("No paths are simulated beside a search by annealing.");
        }
        Ok(())
    }

    /// Whether at some strike it misses by much, or by a hundredth of a time value that is not negligible.
    fn is_poor(&self, grid: &Grid, strip: &Strip) -> bool {
        self.all_strikes().into_iter().any(|strike| {
            let call = strip.price(Side::Call, strike);
            let allowed = (0.01 * strip.time_value(strike).value).clamp(1e-7 * self.spot, POOR * self.spot);
            grid.call(strike).is_ok_and(|found| (found.value - call.value).abs() > allowed + call.error())
        })
    }

    fn add_transform(&self, report: &mut ReportBuilder, call: Estimate, by_transform: Answer) {
        let gap = by_transform
            .clone()
            .map(|found| Estimate::numerical(found.value - call.value, call.error() + 1e-13 * self.spot));
        report.headline("fft_call_price", "Call, by the FFT", Money.of(by_transform));
        report.figure("fft_error", "Error of the FFT", Money.of(&gap));
        let ending = match gap {
            Ok(gap) if gap.drawable().is_some() => {
                format!(", and the FFT is {} away", money(crate::math::grid::significant(gap.value.abs(), 2)))
            }
            Ok(_) => ", and the FFT agrees".to_owned(),
            Err(_) => String::new(),
        };
        report.summary(format!("By direct integration the call is worth {}{ending}.", estimate(call, Money)));
    }
}
