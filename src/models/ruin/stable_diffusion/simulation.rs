//! The deepest loss of the stable surplus within the horizon, for any skewness.

use super::study::Study;
use crate::math::random::Random;
use crate::math::stable::Stable;
use crate::models::ruin::axes::{ruin_axis, simulated_curve};
use crate::models::ruin::methods::exact_row;
use crate::report::Unit::{Money, Probability};
use crate::report::format::{brief, counted};
use crate::report::{Answer, ReportBuilder};
use crate::risk::ruin::diffusion::StableSurplus;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Share, summary};

pub struct Maxima {
    surplus: StableSurplus,
    capital: f64,
    horizon: f64,
    target: f64,
    negligible_time: f64,
    dates: Option<u32>,
}

summary! {
    pub struct Losses {
        ruined: Share,
        deepest: Histogram,
        ruined_on_a_date: Option<Share>,
    }
}

impl Maxima {
    pub fn new(study: &Study) -> Self {
        let super::Inputs { capital, horizon, target, dates, .. } = *study.inputs;
        let negligible_time = study.stable.negligible_time(capital, horizon);
        Self { surplus: study.stable, capital, horizon, target, negligible_time, dates }
    }

    fn is_ruined_on_a_date(&self, dates: u32, random: &mut Random) -> bool {
        let (step, mut surplus) = (self.horizon / f64::from(dates), self.capital);
        (0..dates).any(|_| {
            surplus -= self.surplus.draw_loss(step, random);
            surplus < 0.0
        })
    }
}

impl Simulation for Maxima {
    type Summary = Losses;

    fn cost(&self) -> f64 {
        StableSurplus::cost(self.horizon, self.negligible_time)
            + 1.3 * Stable::COST * f64::from(self.dates.unwrap_or(0))
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Losses {
        let draw = |_| self.surplus.draw_deepest_loss(self.horizon, self.negligible_time, random);
        let deepest: Vec<f64> = (0..paths).map(draw).collect();
        Losses {
            ruined: Share::of(deepest.iter().map(|loss| *loss > self.capital)),
            deepest: Histogram::of(&deepest),
            ruined_on_a_date: self
                .dates
                .map(|dates| Share::of((0..paths).map(|_| self.is_ruined_on_a_date(dates, random)))),
        }
    }

    fn estimate(&self, losses: &Losses) -> Answer {
        Ok(losses.ruined.estimate())
    }

    fn report(&self, tally: &Tally<Losses>, report: &mut ReportBuilder) {
        let losses = &tally.summary;
        report.headline(
            "simulated_ruin_probability",
            "Stable: simulated",
            Probability.of(self.estimate(losses)),
        );
        let label = format!("Stable: capital for {}, simulated", brief(self.target, Probability));
        report.figure("simulated_capital", label, Money.of(losses.deepest.quantile(1.0 - self.target)));
        report.overlay("ruin_curve", |chart| [simulated_curve("Simulated", chart, &losses.deepest)]);
        report.amend("methods", |table| table.row(exact_row("Simulation", self.estimate(losses))));
        if let Some((dates, ruined)) = self.dates.zip(losses.ruined_on_a_date) {
            let label = format!("Tested on {}", counted(dates, "date", "dates"));
            report.amend("methods", |table| table.row(exact_row(&label, Ok(ruined.estimate()))));
            report.figure("dated_ruin_probability", label, Probability.of(ruined.estimate()));
        }
        tally.check_against("ruin_probability", ruin_axis(), report);
    }
}
