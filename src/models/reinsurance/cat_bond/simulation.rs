//! Paths of the losses, with the events drawn by thinning.

use super::charts::time_axis;
use super::inputs::{Bond, Trigger};
use super::perils::Layer;
use super::{Contract, Inputs, Perils};
use crate::math::grid::linear;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::{Answer, Axis, Chart, ReportBuilder, Series, Style};
use crate::risk::arrivals::{Algorithm, Arrivals, Arrived, Generator, Kind};
use crate::risk::severity::sampler_of;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Moments, Share, check_cases, summary};

const FAN_STEPS: usize = 24;
const TRACE_STEPS: usize = 150;
const TRACES: usize = 5;

pub struct Paths {
    contract: Contract,
    trigger: Trigger,
    events: Generator,
    losses: Sampler,
    seed: u32,
}

summary! {
    pub struct Outcomes {
        /// On each date of the fan.
        untriggered: Vec<Share>,
        triggered: Share,
        /// Of the coupon-bearing bond's payments.
        present_value: Moments,
        index: Fan,
    }
}

/// The index after each event, with the event's time.
type Path = Vec<(f64, f64)>;

fn index_at(path: &Path, time: f64) -> f64 {
    path[..path.partition_point(|(event, _)| *event <= time)].last().map_or(0.0, |(_, index)| *index)
}

impl Paths {
    pub fn new(inputs: &Inputs, contract: Contract, perils: &Perils) -> Self {
        let arrivals = Arrivals { intensity: perils.intensity, kind: Kind::Poisson, horizon: contract.term };
        let (events, losses) =
            (Generator::new(&arrivals, Algorithm::Thinning), sampler_of(&perils.risk.claims));
        Self { contract, trigger: perils.trigger, events, losses, seed: inputs.seed }
    }

    /// A function that overwrites a path with a new one.
    fn drawer(&self) -> impl FnMut(&mut Random, &mut Path) {
        let (mut draw_events, mut losses, mut arrived) =
            (self.events.paths(), Draws::new(&self.losses), Arrived::default());
        // Any index beyond this is off the chart, and has done all that it can to the bond.
        let highest = 10.0 * self.contract.layer.top();
        move |random, path| {
            draw_events(random, &mut arrived);
            path.clear();
            let mut index = 0.0;
            for time in &arrived.times {
                let loss = losses.next(random);
                index = highest.min(if self.trigger == Trigger::Aggregate {
                    index + loss
                } else {
                    loss.max(index)
                });
                path.push((*time, index));
            }
        }
    }

    /// Each event takes its share of all the payments that were still to come.
    fn present_value(&self, path: &Path) -> f64 {
        let contract = &self.contract;
        let mut value = contract.price(Bond::CouponBearing, contract.riskless_from(0.0)).value;
        let mut eroded = 0.0;
        for (time, index) in path {
            let more = contract.layer.eroded_by(*index) - eroded;
            if more > 0.0 {
                let rest = contract.riskless_from(*time);
                value -= more
                    * (contract.at_risk * rest.principal.value + contract.coupon_rate * rest.annuity.value);
                eroded += more;
            }
        }
        value
    }

    fn is_triggered(&self, index: f64) -> bool {
        Layer { exhaustion: None, ..self.contract.layer }.eroded_by(index) > 0.0
    }

    fn dates(&self) -> Vec<f64> {
        linear(0.0, self.contract.term, FAN_STEPS)
    }

    fn loss_paths(&self, fan: &Fan) -> Chart {
        let Contract { layer, term, .. } = self.contract;
        let level =
            |label, amount: f64| Series::new(label, [(0.0, amount), (term, amount)]).styled(Style::Dashed);
        // The median and the bands out to 5% and 95%.
        let mut series: Vec<Series> = fan.series(&self.dates()).into_iter().take(3).collect();
        series.push(level("Threshold", layer.threshold));
        series.extend(layer.exhaustion.map(|top| level("Exhaustion", top)));
        let (mut draw, mut random, mut path) =
            (self.drawer(), Random::for_illustration(self.seed), Path::new());
        for number in 1..=TRACES {
            draw(&mut random, &mut path);
            let trace = Series::graph(format!("Path {number}"), &linear(0.0, term, TRACE_STEPS), |time| {
                index_at(&path, time)
            });
            series.push(trace.styled(Style::Trace));
        }
        let label = if self.trigger == Trigger::Aggregate { "Losses so far" } else { "Largest loss so far" };
        let y = Axis::new(label, Money).within(0.0, 2.0 * layer.top());
        Chart::of_series("Simulated losses and the threshold", time_axis(), y, series)
    }
}

impl Simulation for Paths {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        self.events.cost(3.0 + self.losses.cost()) + 10.0 * FAN_STEPS as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let (dates, mut draw, mut path) = (self.dates(), self.drawer(), Path::new());
        let (mut indices, mut values) = (vec![Vec::new(); dates.len()], Vec::new());
        for _ in 0..paths {
            draw(random, &mut path);
            indices.iter_mut().zip(&dates).for_each(|(on_date, date)| on_date.push(index_at(&path, *date)));
            values.push(self.present_value(&path));
        }
        let share = |on_date: &Vec<f64>, wanted: bool| {
            Share::of(on_date.iter().map(|index| self.is_triggered(*index) == wanted))
        };
        Outcomes {
            untriggered: indices.iter().map(|on_date| share(on_date, false)).collect(),
            triggered: share(&indices[FAN_STEPS], true),
            present_value: Moments::of(&values),
            index: Fan::of(&indices),
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        Ok(outcomes.triggered.estimate())
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let outcomes = &tally.summary;
        let enough = check_cases(outcomes.triggered.hits as f64, "too few paths trigger the bond");
        let price = enough.and_then(|()| outcomes.present_value.mean());
        report.figure(
            "simulated_trigger_probability",
            "Chance of a trigger, simulated",
            Probability.of(self.estimate(outcomes)),
        );
        report.figure(
            "simulated_price",
            "Coupon-bearing price with no risk premium, simulated",
            Fraction.of(price),
        );
        report.overlay("survival", |_| {
            let shares = outcomes.untriggered.iter().map(|share| Ok(share.estimate()));
            [Series::simulated("Simulated", self.dates().into_iter().zip(shares)).styled(Style::Dashed)]
        });
        report.chart("loss_paths", || self.loss_paths(&outcomes.index));
        tally.check_against("trigger_probability", Axis::new("Chance of a trigger", Probability), report);
    }
}
