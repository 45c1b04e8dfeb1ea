//! The surplus at each year's end under the best plan. A year's kept claims are translated gamma.

use super::company::Plan;
use crate::math::gamma::UnitGamma;
use crate::math::random::Random;
use crate::report::Unit::{Money, Probability, Years};
use crate::report::format::years;
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Series, Style};
use crate::risk::capital::Design;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Share, summary};

/// The fan is drawn at no more years than this, after the start.
const MOST_DATES: u32 = 25;
const TRACES: u32 = 3;

pub struct Surplus {
    design: Design,
    /// A year's claims less their mean are `spread` times one of these less one.
    claims: UnitGamma,
    spread: f64,
    horizon: u32,
    /// The years at which the fan is drawn.
    dates: Vec<u32>,
}

summary! {
    pub struct Outcomes {
        ruined: Share,
        fan: Fan,
    }
}

impl Surplus {
    pub fn new(plan: &Plan, horizon: u32) -> Result<Self, Refusal> {
        let kept = plan.split.kept.finite_to(3)?;
        // With every claim ceded the spread is zero, and any shape will do.
        let shape = if kept.variance > 0.0 { (2.0 / kept.skewness()) * (2.0 / kept.skewness()) } else { 1.0 };
        let steps = horizon.min(MOST_DATES);
        let dates = (0..=steps).map(|step| step * horizon / steps).collect();
        let spread = (shape * kept.variance).sqrt();
        Ok(Self { design: plan.design, claims: UnitGamma::new(shape), spread, horizon, dates })
    }

    /// The surplus at the start and after each year. It carries on after ruin.
    fn path(&self, random: &mut Random, surplus: &mut Vec<f64>) {
        let Design { capital, dividend, profit_share, .. } = self.design;
        surplus.clear();
        surplus.push(capital);
        for year in 0..self.horizon as usize {
            let profit = self.design.income() - self.spread * (self.claims.draw(random) - 1.0);
            let paid = if profit_share > 0.0 { profit_share * profit.max(0.0) } else { dividend };
            surplus.push(surplus[year] + profit - paid);
        }
    }

    fn chart(&self, fan: &Fan) -> Chart {
        let (mut random, mut surplus) = (Random::stream(0, 0), Vec::new());
        let mut trace = |number: u32| {
            self.path(&mut random, &mut surplus);
            Series::new(format!("Path {number}"), (0..).map(f64::from).zip(surplus.iter().copied()))
                .styled(Style::Trace)
        };
        let times: Vec<f64> = self.dates.iter().copied().map(f64::from).collect();
        let series: Vec<Series> =
            fan.series(&times).into_iter().chain((1..=TRACES).map(&mut trace)).collect();
        Chart::of_series("Simulated surplus", Axis::new("Year", Years), Axis::new("Surplus", Money), series)
    }
}

impl Simulation for Surplus {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        f64::from(self.horizon) * UnitGamma::COST + 10.0 * self.dates.len() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (mut ruined, mut surplus) = (Share::of([]), Vec::new());
        let mut by_date = vec![Vec::new(); self.dates.len()];
        for _ in 0..paths {
            self.path(random, &mut surplus);
            ruined.add(surplus.iter().any(|value| *value < 0.0));
            by_date
                .iter_mut()
                .zip(&self.dates)
                .for_each(|(values, year)| values.push(surplus[*year as usize]));
        }
        Outcomes { ruined, fan: Fan::of(&by_date) }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        Ok(outcomes.ruined.estimate())
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let label = format!("Ruin at a year's end within {}, simulated", years(f64::from(self.horizon)));
        report.figure("simulated_ruin_probability", label, Probability.of(self.estimate(&tally.summary)));
        report.chart("surplus", || self.chart(&tally.summary.fan));
        report.explain(
            "The simulation draws a year's kept claims from a translated gamma law, and looks for ruin only at \
             the end of a year. The target counts ruin at any time, however far ahead.",
        );
    }
}
