//! The Pollaczek-Khinchin check: the deepest fall is a geometric number of ladder heights.

use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::models::ruin::axes::{ruin_axis, simulated_curve};
use crate::models::ruin::methods::exact_row;
use crate::report::Unit::Probability;
use crate::report::{Answer, ReportBuilder};
use crate::risk::ruin::{Book, ladder_heights};
use crate::risk::severity::sampler_of;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Histogram, Share, summary};

pub struct Ladders {
    heights: Sampler,
    /// The chance of one more new low.
    another: f64,
    capital: f64,
}

summary! {
    pub struct Falls {
        ruined: Share,
        deepest: Histogram,
    }
}

impl Ladders {
    pub fn new(book: &Book, capital: f64) -> Self {
        Self { heights: sampler_of(&ladder_heights(book.claims())), another: book.without_capital(), capital }
    }
}

impl Simulation for Ladders {
    type Summary = Falls;

    fn cost(&self) -> f64 {
        (1.0 + self.heights.cost()) / (1.0 - self.another)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Falls {
        let mut heights = Draws::new(&self.heights);
        let mut falls = vec![0.0; paths];
        for fall in &mut falls {
            while random.uniform() < self.another {
                *fall += heights.next(random);
            }
        }
        Falls {
            ruined: Share::of(falls.iter().map(|fall| *fall > self.capital)),
            deepest: Histogram::of(&falls),
        }
    }

    fn estimate(&self, falls: &Falls) -> Answer {
        Ok(falls.ruined.estimate())
    }

    fn report(&self, tally: &Tally<Falls>, report: &mut ReportBuilder) {
        let simulated = Probability.of(self.estimate(&tally.summary));
        report.headline("simulated_ruin_probability", "Ruin, simulated", simulated);
        report.overlay("ruin_curve", |chart| [simulated_curve("Simulated", chart, &tally.summary.deepest)]);
        report.amend("methods", |table| table.row(exact_row("Simulation", self.estimate(&tally.summary))));
        tally.check_against("ruin_probability", ruin_axis(), report);
    }
}
