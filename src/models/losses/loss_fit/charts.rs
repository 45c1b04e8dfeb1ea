//! The fitted laws beside the losses. Every chart is for the losses that reach the lowest deductible.

use super::observed::Observed;
use super::study::Study;
use crate::math::grid::{geometric, including, linear};
use crate::math::special::normal_upper_quantile;
use crate::math::{exp, ln};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::money;
use crate::report::{Axis, Chart, Plot, Series, Style};
use crate::risk::fit::{Hill, Law, Observations, Tail};

/// So many of the best laws are switched on at first.
const SHOWN: usize = 3;
const CURVE_STEPS: usize = 120;
/// A mean excess or a Hill estimate from fewer losses is mostly noise.
const LEAST_BEYOND: f64 = 3.0;

pub struct Charts<'a> {
    pub study: &'a Study,
    pub observed: &'a Observed<'a>,
}

fn loss_axis() -> Axis {
    Axis::new("Loss", Money).log()
}

impl Charts<'_> {
    fn start(&self) -> f64 {
        self.observed.empirical.start
    }

    /// From the smallest loss to the largest.
    fn amounts(&self, steps: usize) -> Vec<f64> {
        let (least, most) = self.observed.range();
        // The ends keep their exact values, as a law may start at one of them.
        geometric(least, most, steps).into_iter().map(|amount| amount.clamp(least, most)).collect()
    }

    fn above(&self, law: &Law, amount: f64) -> f64 {
        exp(law.ln_survival_given(amount, self.start()))
    }

    /// `first`, and then a series for each law.
    fn beside(&self, first: Series, of_law: &dyn Fn(String, &Law) -> Series) -> Vec<Series> {
        let laws = self.study.distinct().into_iter().enumerate().map(|(rank, candidate)| {
            of_law(candidate.title(), &candidate.fit.law).hidden(rank >= SHOWN && candidate.family.is_some())
        });
        [first].into_iter().chain(laws).collect()
    }

    fn curves(
        &self,
        first: Series,
        amounts: &[f64],
        height: &dyn Fn(&Law, f64) -> Option<f64>,
    ) -> Vec<Series> {
        self.beside(first, &|title, law| Series::graph(title, amounts, |amount| height(law, amount)))
    }

    /// A point for each loss that is drawn.
    fn by_step(&self, label: impl Into<String>, point: &dyn Fn(usize) -> (f64, Option<f64>)) -> Series {
        Series::new(label, self.observed.drawn_steps().into_iter().map(point))
    }

    fn seen(&self, height: &dyn Fn(usize) -> Option<f64>) -> Series {
        self.by_step("Observed", &|step| (self.observed.amount(step), height(step)))
    }

    pub fn density(&self) -> Chart {
        let empirical = self.observed.empirical;
        let bins = (empirical.count.sqrt() as usize).clamp(4, 60);
        let edges = self.amounts(bins);
        let beyond = |edge: usize| match edge {
            0 => 1.0,
            _ if edge == bins => empirical.unseen(),
            _ => empirical.survival(edges[edge]),
        };
        let height = |bin: usize| (beyond(bin) - beyond(bin + 1)) / ln(edges[bin + 1] / edges[bin]);
        let bars = Series::new("Observed", (0..=bins).map(|edge| (edges[edge], height(edge.min(bins - 1)))));
        let tallest = bars.heights().map(|(_, height)| height).fold(0.0, f64::max);
        let density = |law: &Law, amount: f64| {
            Some(exp(law.ln_constant() + law.ln_kernel(amount.into()) - law.ln_survival(self.start().into())))
        };
        let series = self.curves(bars.styled(Style::Steps), &self.amounts(CURVE_STEPS), &density);
        let y = Axis::new("Density of ln(loss)", Number).within(0.0, 1.5 * tallest);
        Chart::of_series("The losses and the fitted densities", loss_axis(), y, series)
    }

    pub fn survival(&self, tail: Option<&Tail>) -> Chart {
        // Each loss counts itself, so that the largest has a place on a logarithmic scale.
        let points = self.seen(&|step| Some(self.observed.empirical.before(step))).styled(Style::Points);
        let lowest = points.heights().map(|(_, chance)| chance).fold(1.0, f64::min);
        let amounts = self.amounts(CURVE_STEPS);
        let mut series = self.curves(points, &amounts, &|law, amount| Some(self.above(law, amount)));
        series.extend(tail.map(|tail| {
            let chance =
                |amount: f64| tail.share * exp(tail.fit.law.ln_survival_given(amount - tail.threshold, 0.0));
            let amounts = amounts.iter().copied().filter(|amount| *amount > tail.threshold);
            let points = [tail.threshold].into_iter().chain(amounts).map(|amount| (amount, chance(amount)));
            Series::new(format!("Tail above {}", money(tail.threshold)), points).styled(Style::Dashed)
        }));
        let y =
            Axis::new("Chance of a loss at least this large", Probability).log().within(lowest / 5.0, 1.0);
        Chart::of_series("The tail, on logarithmic scales", loss_axis(), y, series)
    }

    pub fn distribution(&self) -> Chart {
        let below = self.seen(&|step| Some(1.0 - self.observed.empirical.steps[step].survival));
        let joined = Series { label: "Observed, interpolated".to_owned(), ..below.clone() }.hidden(true);
        let fitted = |law: &Law, amount| Some(1.0 - self.above(law, amount));
        let mut series = self.curves(below.styled(Style::Steps), &self.amounts(CURVE_STEPS), &fitted);
        series.push(joined);
        let y = Axis::new("Share of losses up to this size", Fraction);
        Chart::of_series("Distribution function", loss_axis(), y, series)
    }

    pub fn mean_excess(&self) -> Option<Chart> {
        let empirical = self.observed.empirical;
        let is_steady = |step: &usize| empirical.steps[*step].survival * empirical.count > LEAST_BEYOND - 0.5;
        let amounts: Vec<f64> = self
            .observed
            .drawn_steps()
            .into_iter()
            .filter(is_steady)
            .map(|step| self.observed.amount(step))
            .collect();
        let points = Series::graph("Observed", &amounts, |amount| self.observed.mean_excess(amount).ok());
        // Where limits hide the largest losses, there is nothing to set the laws against.
        let highest = points.heights().map(|(_, excess)| excess).reduce(f64::max)?;
        let even = linear(amounts[0], amounts[amounts.len() - 1], CURVE_STEPS / 2);
        let amounts = including(even, amounts.into_iter().step_by(8));
        let series = self.beside(points.styled(Style::Points), &|title, law| {
            let layers = law.layers();
            let is_infinite = layers.mean(0.0, f64::INFINITY) == Ok(f64::INFINITY);
            let title = if is_infinite { format!("{title} (infinite)") } else { title };
            Series::graph(title, &amounts, |amount| layers.mean(amount, f64::INFINITY).ok())
        });
        let y = Axis::new("Mean excess e(x)", Money).within(0.0, 2.0 * highest);
        let axes = Chart::of_series("Mean excess over a retention", Axis::new("Retention x", Money), y, []);
        // A law with nothing to draw stays in the legend, so that the others keep their colours.
        Some(Chart { plot: Plot::Series(series), ..axes })
    }

    pub fn limited_mean(&self) -> Chart {
        let amounts = self.amounts(CURVE_STEPS / 2);
        let seen = Series::graph("Observed", &amounts, |amount| self.observed.limited_mean(amount).ok());
        let series = self.beside(seen, &|title, law| {
            let layers = law.layers();
            Series::graph(title, &amounts, |amount| {
                Some(self.start() + layers.mean(self.start(), amount).ok()?)
            })
        });
        let (x, y) = (Axis::new("Limit x", Money).log(), Axis::new("Limited mean L(x)", Money));
        Chart::of_series("Limited expected value", x, y, series)
    }

    pub fn quantiles(&self) -> Chart {
        let (least, most) = self.observed.range();
        let diagonal = Series {
            label: "A perfect fit".to_owned(),
            ..self.seen(&|step| Some(self.observed.amount(step)))
        };
        let series = self.beside(diagonal.styled(Style::Dashed), &|title, law| {
            let fitted = |step| {
                Some(self.start() + law.excess_quantile(self.observed.midway(step), self.start()).ok()?)
            };
            self.by_step(title, &|step| (self.observed.amount(step), fitted(step))).styled(Style::Points)
        });
        let y = Axis::new("Fitted quantile", Money).log().within(least / 10.0, 10.0 * most);
        Chart::of_series("Quantile against quantile (QQ)", Axis::new("Observed loss", Money).log(), y, series)
    }

    /// The fitted probability of each loss, less `slope` times the observed.
    fn against_observed(&self, title: &str, y: &str, slope: f64) -> Chart {
        let point = |step: usize, above: f64| {
            let observed = 1.0 - self.observed.midway(step);
            (observed, Some(1.0 - above - slope * observed))
        };
        let perfect = self.by_step("A perfect fit", &|step| point(step, self.observed.midway(step)));
        let series = self.beside(perfect.styled(Style::Dashed), &|title, law| {
            self.by_step(title, &|step| point(step, self.above(law, self.observed.amount(step))))
        });
        Chart::of_series(title, Axis::new("Observed probability", Fraction), Axis::new(y, Fraction), series)
    }

    pub fn probabilities(&self) -> Chart {
        self.against_observed("Probability against probability (PP)", "Fitted probability", 0.0)
    }

    pub fn gaps(&self) -> Chart {
        self.against_observed("Where each law misses", "Fitted less observed probability", 1.0)
    }
}

pub fn hill(data: &Observations, tail_threshold: Option<f64>) -> Option<Chart> {
    let rising = &data.claims;
    let estimate =
        |beyond: f64| Hill::above(rising[rising.len() - 1 - beyond.round() as usize].loss, data).ok();
    let (fewest, most) = (data.censored_count().min(data.count() / 4.0) + 10.0, data.count() * 0.75);
    let counts = (fewest < most).then(|| geometric(fewest, most, CURVE_STEPS))?;
    let mut estimates: Vec<Hill> = counts.into_iter().filter_map(estimate).collect();
    estimates.dedup_by_key(|hill| hill.count);
    let score = normal_upper_quantile(0.025);
    let interval = |hill: &Hill| {
        let margin = score * hill.standard_error();
        (hill.count, (hill.index - margin).max(0.0), hill.index + margin)
    };
    let series = Series::new(
        "Hill's estimate, with a 95% band",
        estimates.iter().map(|hill| (hill.count, hill.index)),
    );
    let (x, y) = (Axis::new("Largest losses used", Number).log(), Axis::new("Tail index α", Number));
    let chart = Chart::of_series("Hill plot", x, y, [series.with_band(estimates.iter().map(interval))]);
    let chosen = tail_threshold.and_then(|threshold| Hill::above(threshold, data).ok());
    Some(chart.rule("Tail's threshold", chosen.map(|hill| hill.count)))
}
