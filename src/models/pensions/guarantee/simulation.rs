//! The vertical guarantee with the legal floor and cap, which has no formula.

use super::Inputs;
use super::pricing::Terms;
use crate::finance::{Exchange, FactorStep, RateFactor};
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::{Fraction, Number};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Moments, Share, check_cases, summary};

/// Beyond this variance of the bank account's logarithm, a mean rests on paths that are too rare to be drawn.
const WIDEST_VARIANCE: f64 = 2.0;

pub struct Limited {
    terms: Terms,
    rule: [f64; 2],
    limits: [f64; 2],
    loadings: [f64; 2],
    /// Of the short rate at the end of each year.
    means: Vec<f64>,
    step: FactorStep,
    normal: Sampler,
}

summary! {
    pub struct Payoffs {
        prices: Moments,
        liabilities: Moments,
        /// The paths on which the option is worth anything to speak of.
        biting: Share,
    }
}

impl Limited {
    pub fn new(inputs: &Inputs) -> Self {
        let terms = inputs.terms();
        Self {
            rule: terms.rule(),
            limits: [inputs.floor, inputs.cap],
            loadings: inputs.mix().loadings(terms.rates.shocks),
            means: (1..=terms.years).map(|year| terms.rates.mean_rate(year as f64)).collect(),
            step: FactorStep::new(terms.rates.shocks, 1.0),
            normal: Sampler::normal(),
            terms,
        }
    }

    /// The option's value given one path of rates, and the liability. The stocks' own shocks are integrated out.
    fn path(&self, scores: &mut Draws, random: &mut Random) -> (f64, f64) {
        let (Terms { rates, past, .. }, years) = (self.terms, self.terms.years as f64);
        let (mut shorts, mut factor) = ([past[0], past[1], rates.start], RateFactor::default());
        let (mut credited, mut motion) = (0.0, 0.0);
        for mean in &self.means {
            credited += (self.rule[0] + self.rule[1] * shorts.iter().sum::<f64>())
                .clamp(self.limits[0], self.limits[1]);
            let drawn = [scores.next(random), scores.next(random)];
            self.step.advance(&mut factor, drawn);
            motion += drawn[0];
            shorts = [shorts[1], shorts[2], mean + factor.level()];
        }
        let [shared, own] = self.loadings;
        let received = exp(credited - rates.mean_integral(years) - factor.integral());
        let given = exp(shared * (motion - shared * years / 2.0));
        (Exchange { received, given, spread: own * years.sqrt() }.value(), exp(credited))
    }
}

impl Simulation for Limited {
    type Summary = Payoffs;

    fn cost(&self) -> f64 {
        4.0 * self.terms.years as f64 + 40.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Payoffs {
        let mut scores = Draws::new(&self.normal);
        let (prices, liabilities): (Vec<f64>, Vec<f64>) =
            (0..paths).map(|_| self.path(&mut scores, random)).unzip();
        Payoffs {
            prices: Moments::of(&prices),
            liabilities: Moments::of(&liabilities),
            biting: Share::of(prices.iter().map(|price| *price > 1e-6)),
        }
    }

    fn estimate(&self, payoffs: &Payoffs) -> Answer {
        let years = self.terms.years as f64;
        if self.terms.rates.integral_covariance(years, years) > WIDEST_VARIANCE {
            return Err(Refusal::because("it rests on rates that are too rare to be simulated"));
        }
        check_cases(payoffs.biting.hits as f64, "too few paths end in a shortfall")?;
        payoffs.prices.mean()
    }

    fn report(&self, tally: &Tally<Payoffs>, report: &mut ReportBuilder) {
        let price = Fraction.of(self.estimate(&tally.summary));
        report.headline("limited_vertical_price", "Vertical, with floor and cap", price);
        let liability = Number.of(tally.summary.liabilities.mean());
        report.figure(
            "limited_vertical_liability",
            "Expected vertical liability, with floor and cap",
            liability,
        );
    }
}
