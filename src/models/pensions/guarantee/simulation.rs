//! The vertical guarantee with the legal floor and cap, which has no formula.

use super::Inputs;
use super::pricing::Terms;
use super::views::verdict;
use crate::finance::{Exchange, FactorStep, RateFactor};
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::{Fraction, Number};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::simulation::{Simulation, Tally};
use crate::stats::{LEAST_CASES, Moments, Share, check_cases, summary};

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
    /// The first rate within its limits, and the horizontal price at it.
    first_rate: f64,
    horizontal: f64,
    /// What the report says of the prices with no floor or cap.
    verdict: String,
}

summary! {
    pub struct Payoffs {
        prices: Moments,
        liabilities: Moments,
        /// The paths on which the option is worth anything to speak of.
        biting: Share,
        /// The vertical payoff less the horizontal one, and the paths on which they differ.
        gaps: Moments,
        differing: Share,
    }
}

impl Limited {
    pub fn new(inputs: &Inputs) -> Self {
        let terms = inputs.terms();
        let guarantees = terms.guarantees();
        let first_rate = guarantees.first_rate.clamp(inputs.floor, inputs.cap);
        Self {
            first_rate,
            horizontal: guarantees.horizontal_at(first_rate, inputs.mix()),
            verdict: verdict(guarantees.prices(inputs.mix())),
            rule: terms.rule(),
            limits: [inputs.floor, inputs.cap],
            loadings: inputs.mix().loadings(terms.rates.shocks),
            means: (1..=terms.years).map(|year| terms.rates.mean_rate(year as f64)).collect(),
            step: FactorStep::new(terms.rates.shocks, 1.0),
            normal: Sampler::normal(),
            terms,
        }
    }

    /// The vertical and the horizontal option's values given one path of rates, and the vertical liability. The
    /// stocks' own shocks are integrated out.
    fn path(&self, scores: &mut Draws, random: &mut Random) -> [f64; 3] {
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
        let discounted = |credited: f64| exp(credited - rates.mean_integral(years) - factor.integral());
        let given = exp(shared * (motion - shared * years / 2.0));
        let option = |credited: f64| {
            Exchange { received: discounted(credited), given, spread: own * years.sqrt() }.value()
        };
        [option(credited), option(self.first_rate * years), exp(credited)]
    }

    fn average(&self, values: &Moments, cases: Share) -> Answer {
        let years = self.terms.years as f64;
        if self.terms.rates.integral_covariance(years, years) > WIDEST_VARIANCE {
            return Err(Refusal::because("it rests on rates that are too rare to be simulated"));
        }
        check_cases(cases.hits as f64, "too few paths end in a shortfall")?;
        values.mean()
    }
}

impl Simulation for Limited {
    type Summary = Payoffs;

    fn cost(&self) -> f64 {
        4.0 * self.terms.years as f64 + 40.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Payoffs {
        let mut scores = Draws::new(&self.normal);
        let found: Vec<[f64; 3]> = (0..paths).map(|_| self.path(&mut scores, random)).collect();
        let moments = |value: fn(&[f64; 3]) -> f64| Moments::of(&found.iter().map(value).collect::<Vec<_>>());
        Payoffs {
            prices: moments(|path| path[0]),
            liabilities: moments(|path| path[2]),
            biting: Share::of(found.iter().map(|path| path[0] > 1e-6)),
            gaps: moments(|path| path[0] - path[1]),
            differing: Share::of(found.iter().map(|path| (path[0] - path[1]).abs() > 1e-9)),
        }
    }

    /// By way of the gap if that is the more accurate, as it is when the limits nearly always bind.
    fn estimate(&self, payoffs: &Payoffs) -> Answer {
        let plain = self.average(&payoffs.prices, payoffs.biting)?;
        let by_gap =
            self.average(&payoffs.gaps, payoffs.differing).ok().filter(|gap| gap.error() < plain.error());
        Ok(by_gap.map_or(plain, |gap| gap.map(|gap| self.horizontal + gap)))
    }

    fn report(&self, tally: &Tally<Payoffs>, report: &mut ReportBuilder) {
        let price = Fraction.of(self.estimate(&tally.summary));
        report.headline("limited_vertical_price", "Vertical, with floor and cap", price);
        let ending = match self.estimate(&tally.summary).map(|vertical| vertical.interval()) {
            _ if (tally.summary.differing.hits as f64) < LEAST_CASES => "the two hardly ever differ",
            Ok((low, _)) if low > self.horizontal => "the horizontal one is the cheaper",
            Ok((_, high)) if high < self.horizontal => "the vertical one is the cheaper",
            _ => "these paths cannot tell the two apart",
        };
        report.summary(format!("{} With them, {ending}.", self.verdict));
        let liability = Number.of(tally.summary.liabilities.mean());
        report.figure(
            "limited_vertical_liability",
            "Expected vertical liability, with floor and cap",
            liability,
        );
    }
}
