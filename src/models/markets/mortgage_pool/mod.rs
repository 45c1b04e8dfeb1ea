//! A pool of mortgages whose borrowers prepay only partly when they should.

mod inputs;
mod pool;
mod sweep;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::pool::Pool;
use self::sweep::{Solution, half_width};
use crate::math::extrapolate::to_zero_step;
use crate::math::roots;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::format::{brief, estimate};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

const FINENESSES: [usize; 3] = [8, 4, 2];

impl Model for Inputs {
    const INFO: Info = Info {
        id: "mortgage-backed-security",
        area: "markets",
        title: "Mortgage-backed security",
        question: "When should a borrower prepay, and what is a pool of mortgages worth when they only partly do?",
        keywords: "MBS prepayment refinancing PSA CPR callable loan option-adjusted spread OAS duration negative \
                   convexity Hull-White weighted average life",
        neighbours: &["savings-account-value", "mortgage-insurance", "gao"],
    };
    const CORRECTS: &str = "(9.2), (9.5) and the slope of PSA";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(Pool::new(self)?);
        study.add_values(report);
        study.add_risks(report);
        let (pool, solution) = (&study.pool, &study.solutions[0]);
        report.chart("by_rate", || views::values(pool, solution));
        report.chart("frontier", || views::frontier(pool, solution));
        report.chart("duration_by_rate", || views::durations(pool, solution));
        report.chart("option_by_rate", || views::option_costs(pool, solution));
        report.chart("payments", || views::payments(pool));
        report.chart("prepayment_by_age", || views::by_age(pool, solution));
        report.chart("prepayment_by_incentive", || views::by_incentive(pool));
        report.table("sensitivities", || views::sensitivities(&study));
        report.table("parallel_shift", || views::parallel_shift(&study));
        report.table("schedule", || views::schedule(&study));
        Ok(())
    }
}

struct Study<'a> {
    pool: Pool<'a>,
    half_width: f64,
    /// Finest first.
    solutions: [Solution; 3],
}

/// From three grids, finest first. The frontier falls between nodes differently on each, so
/// the error is at least half the last change.
fn limit(results: [f64; 3]) -> Estimate {
    let (value, error) = to_zero_step(results);
    Estimate::numerical(value, error.max((results[0] - results[1]).abs() / 2.0) + 1e-9)
}

impl<'a> Study<'a> {
    fn new(pool: Pool<'a>) -> Self {
        let half_width = half_width(&pool);
        Self {
            solutions: FINENESSES.map(|fineness| Solution::new(&pool, half_width, fineness)),
            pool,
            half_width,
        }
    }

    fn measure(&self, measure: impl Fn(&Solution) -> f64) -> Estimate {
        limit(self.solutions.each_ref().map(measure))
    }

    /// A measure that takes several solutions of its own, for which coarser grids must do. It is given the
    /// security's price as a function of the pool.
    fn rough(&self, measure: impl Fn(&dyn Fn(&Pool) -> f64) -> Option<f64>) -> Option<Estimate> {
        let on_grid =
            |fineness: usize| measure(&|pool| Solution::new(pool, self.half_width, fineness).price());
        let (fine, coarse) = (on_grid(2)?, on_grid(1)?);
        Some(Estimate::numerical(
            fine + (fine - coarse) / 3.0,
            (fine - coarse).abs() + 1e-3 * fine.abs() + 1e-9,
        ))
    }

    /// The short rate below which it is best to prepay, at the step nearest to a time.
    fn threshold(&self, time: f64) -> Answer {
        let at = |solution: &Solution| {
            let place = (time / self.pool.inputs.term * solution.frontier.len() as f64).round() as usize;
            solution.frontier[place.min(solution.frontier.len() - 1)].1
        };
        let (fine, coarse) = at(&self.solutions[0])
            .zip(at(&self.solutions[1]))
            .ok_or_else(|| Refusal::because("it lies beyond any likely rate"))?;
        Ok(Estimate::numerical(
            self.pool.mean_rate(time) + fine,
            (fine - coarse).abs() + self.solutions[0].spacing / 2.0,
        ))
    }

    fn add_values(&self, report: &mut ReportBuilder) {
        let (plain, price) = (self.pool.plain_value(0.0), self.measure(Solution::price));
        let optimal = self.measure(|solution| solution.optimal[solution.middle()]);
        report.headline("price", "Value of the security", Number.of(price));
        report.headline("plain_value", "With no prepayment", Number.of(plain));
        report.headline(
            "optimal_value",
            "With the best prepayment",
            Number.of(optimal.map(|value| value.min(self.pool.repayment_multiple()))),
        );
        if self.pool.inputs.refinancing_cost > 0.0 {
            report.explain("The value with the best prepayment is what the borrower pays, with the cost of refinancing. The investor gets less.");
        }
        report.figure("option_cost", "Cost of prepayment", Number.of(price.map(|price| plain - price)));
        report.figure("payment", "Payment a year", Number.of(self.pool.payment()));
        let (threshold, today) = (self.threshold(0.0), self.pool.mean_rate(0.0));
        let advice = match threshold.as_ref().map(Estimate::interval) {
            Ok((low, _)) if today < low => "should prepay now",
            Ok((_, high)) if today <= high => "is about indifferent to prepaying now",
            _ => "should wait",
        };
        report.headline("threshold", "Best to prepay below a short rate of", Fraction.of(threshold));
        report.summary(format!(
            "For a principal of 1 the security is worth {}, against {} if nobody could prepay. A rational borrower {advice}.",
            estimate(price, Number),
            brief(plain, Number)
        ));
    }

    /// A one-sided step beside today's rate biases a second difference alike on every grid.
    fn convexity(&self, measured: Estimate) -> Answer {
        let rates = self.pool.rates;
        if rates.volatility < self.solutions[2].spacing * rates.mean_reversion.sqrt() {
            return Err(Refusal::because("the grid cannot measure it with so little volatility"));
        }
        Ok(measured)
    }

    fn add_risks(&self, report: &mut ReportBuilder) {
        let bend = |order: usize| {
            self.measure(|solution| solution.bends(&solution.security, solution.middle())[order])
        };
        report.headline("duration", "Duration, to the short rate", Years.of(bend(0)));
        report.figure("convexity", "Convexity, to the short rate", Number.of(self.convexity(bend(1))));
        report.figure(
            "average_life",
            "Weighted average life",
            Years.of(self.measure(|solution| solution.life)),
        );
        if let Some(market) = self.pool.inputs.market_price {
            let spread = self.rough(|price| {
                let gap =
                    |spread: f64| crate::math::ln(price(&Pool { spread, ..self.pool.clone() }) / market);
                roots::solve_within(gap, -0.2, 0.5, 1e-9)
            });
            let spread =
                spread.ok_or_else(|| Refusal::because("no spread from −20% to 50% gives that price"));
            report.figure("spread", "Option-adjusted spread", Fraction.of(spread));
        }
    }
}
