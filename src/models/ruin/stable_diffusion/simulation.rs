//! The deepest loss of the stable surplus within the horizon, for any skewness.

use super::study::Study;
use crate::math::random::Random;
use crate::models::ruin::axes::{ruin_axis, simulated_curve};
use crate::models::ruin::methods::exact_row;
use crate::report::Unit::{Money, Probability};
use crate::report::format::brief;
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
}

summary! {
    pub struct Losses {
        ruined: Share,
        deepest: Histogram,
    }
}

impl Maxima {
    pub fn new(study: &Study) -> Self {
        let super::Inputs { capital, horizon, target, .. } = *study.inputs;
        let negligible_time = study.stable.negligible_time(capital, horizon);
        Self { surplus: study.stable, capital, horizon, target, negligible_time }
    }
}

impl Simulation for Maxima {
    type Summary = Losses;

    fn cost(&self) -> f64 {
        StableSurplus::cost(self.horizon, self.negligible_time)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Losses {
        let draw = |_| self.surplus.draw_deepest_loss(self.horizon, self.negligible_time, random);
        let deepest: Vec<f64> = (0..paths).map(draw).collect();
        Losses {
            ruined: Share::of(deepest.iter().map(|loss| *loss > self.capital)),
            deepest: Histogram::of(&deepest),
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
        tally.check_against("ruin_probability", ruin_axis(), report);
    }
}
