//! Exact paths of the integrated force, with deaths drawn too for a limited portfolio.

use super::book::Book;
use super::inputs::{Inputs, Interest};
use super::views::{LEVELS, cost_axis};
use crate::finance::{FactorStep, RateFactor};
use crate::math::binomial::draw_binomial;
use crate::math::exp;
use crate::math::grid::linear;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{self, percent, years};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Series};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Histogram, Share, summary};

/// Beyond this standard deviation of y, a tail mean rests on paths that are too rare to be drawn.
const WIDEST_SPREAD: f64 = 1.5;
const LUMPY_CASES: f64 = 400.0;

pub struct Paths {
    book: Book,
    interest: Interest,
    /// `None` for white noise.
    step: Option<FactorStep>,
    level: f64,
    trial_premium: Option<f64>,
    normal: Sampler,
}

summary! {
    pub struct Costs {
        /// For each of the shorter terms, and last for the whole.
        by_term: Vec<Histogram>,
        covered: Share,
        discounts: Fan,
    }
}

impl Paths {
    pub fn new(inputs: &Inputs, book: Book) -> Self {
        let Inputs { interest, level, trial_premium, .. } = *inputs;
        let step = interest.as_vasicek().map(|rates| FactorStep::new(rates.shocks, 1.0));
        Self { book, interest, step, level, trial_premium, normal: Sampler::normal() }
    }

    fn draw_discounts(&self, scores: &mut Draws, random: &mut Random, discounts: &mut [f64]) {
        let (mut factor, mut surprise) = (RateFactor::default(), 0.0);
        for (discount, mean) in discounts.iter_mut().zip(&self.book.limit.means) {
            match &self.step {
                Some(step) => {
                    step.advance(&mut factor, [scores.next(random), scores.next(random)]);
                    surprise = factor.integral();
                }
                None => surprise += self.interest.volatility() * scores.next(random),
            }
            *discount = exp(-mean - surprise);
        }
    }

    /// Adds the cost of a policy for each of the `terms` to its list.
    fn add_costs(&self, discounts: &[f64], random: &mut Random, terms: &[usize], costs: &mut [Vec<f64>]) {
        let sold = self.book.policies.map_or(1.0, f64::from);
        let (mut alive, mut paid) = (sold, 0.0);
        for (year, (rate, discount)) in self.book.rates.iter().zip(discounts).enumerate() {
            let died = match self.book.policies {
                Some(_) => draw_binomial(alive, *rate, &self.normal, random),
                None => alive * rate,
            };
            alive -= died;
            let value = |is_last| discount * self.book.payment(died / sold, alive / sold, is_last);
            if let Some(place) = terms.iter().position(|term| *term == year + 1) {
                costs[place].push(paid + value(true));
            }
            paid += value(false);
        }
    }

    fn by_term(&self, costs: &Costs) -> Chart {
        let line = |(term, cost): (&usize, &Histogram)| {
            let levels = linear(0.001, 0.999, 200);
            Series::new(years(*term as f64), levels.iter().map(|level| (cost.rough_quantile(*level), *level)))
        };
        let terms = self.book.shorter_terms();
        let series = terms.iter().zip(&costs.by_term).rev().map(line);
        Chart::of_series(
            "The law of the cost, by term",
            cost_axis(),
            Axis::new("Chance that it costs no more", Probability),
            series,
        )
    }

    fn tail_mean(&self, cost: &Histogram) -> Answer {
        let last = self.book.term() - 1;
        if self.book.limit.covariances[last][last] > WIDEST_SPREAD * WIDEST_SPREAD {
            return Err(Refusal::because("it rests on rates that are too rare to be simulated"));
        }
        // With few deaths the cost comes in lumps, and a sample of the tail can miss the larger ones.
        if self.book.policies.is_some() && (1.0 - self.level) * cost.count() < LUMPY_CASES {
            return Err(Refusal::because(
                "too few paths lie in the tail to have met the rarer numbers of deaths",
            ));
        }
        cost.tail_mean(self.level)
    }
}

impl Costs {
    fn whole(&self) -> &Histogram {
        &self.by_term[self.by_term.len() - 1]
    }
}

impl Simulation for Paths {
    type Summary = Costs;
    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        self.book.term() as f64 * if self.book.policies.is_some() { 80.0 } else { 16.0 }
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Costs {
        let (terms, mut scores) = (self.book.shorter_terms(), Draws::new(&self.normal));
        let (mut costs, mut dates) = (vec![Vec::new(); terms.len()], vec![Vec::new(); self.book.term()]);
        let mut discounts = vec![0.0; self.book.term()];
        for _ in 0..paths {
            self.draw_discounts(&mut scores, random, &mut discounts);
            self.add_costs(&discounts, random, &terms, &mut costs);
            dates.iter_mut().zip(&discounts).for_each(|(date, discount)| date.push(*discount));
        }
        Costs {
            by_term: costs.iter().map(|costs| Histogram::of(costs)).collect(),
            covered: Share::of(costs[terms.len() - 1].iter().map(|cost| Some(*cost) <= self.trial_premium)),
            discounts: Fan::of(&dates),
        }
    }

    fn estimate(&self, costs: &Costs) -> Answer {
        costs.whole().quantile(self.level)
    }

    fn report(&self, tally: &Tally<Costs>, report: &mut ReportBuilder) {
        let (costs, mean, level) = (&tally.summary, self.book.limit.mean(), percent(self.level));
        let premium = self.estimate(costs);
        let loading =
            if mean > 0.0 { premium.clone() } else { Err(Refusal::because("nothing is ever paid")) };
        report.headline("premium", format!("Premium that suffices at {level}"), Money.of(&premium));
        report.headline(
            "loading",
            "Its loading",
            Fraction.of(loading.map(|premium| premium.map(|premium| premium / mean - 1.0))),
        );
        report.figure(
            "tvar",
            format!("Mean cost beyond it (TVaR at {level})"),
            Money.of(self.tail_mean(costs.whole())),
        );
        if self.trial_premium.is_some() {
            report.figure(
                "sufficiency",
                "Chance that the tested premium suffices",
                Probability.of(costs.covered.estimate()),
            );
        }
        if let Ok(premium) = premium {
            let (mean, premium) = (format::money(mean), format::estimate(premium, Money));
            report.summary(format!("A policy costs {mean} on average. To cover the portfolio with a chance of {level}, each must pay {premium}."));
        }
        report.chart("by_term", || self.by_term(costs));
        report.amend("right_tail", |table| {
            for (row, level) in table.rows.iter_mut().zip(LEVELS) {
                row.push(Money.of(costs.whole().quantile(level)).into());
            }
            *table = table.clone().with_columns(Money, ["Simulated"]);
        });
        report.chart("discount", || {
            let times: Vec<f64> = (1..=self.book.term()).map(|year| year as f64).collect();
            let (x, y) = (Axis::new("Years", Years).whole(), Axis::new("Value today of 1", Number));
            Chart::of_series("The discount factor", x, y, costs.discounts.series(&times))
        });
    }
}
