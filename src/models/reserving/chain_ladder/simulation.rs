//! The bootstrap as a simulation, and what it adds to the report.

use super::study::Study;
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::{self, money, percent};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Style, Table, value_of};
use crate::risk::reserving::Bootstrap;
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, Fan, Moments, Share, summary};

const BINS: usize = 50;
const LEVELS: [f64; 8] = [0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995];
/// The names of the figures, in the order of [`labels`].
const FIGURES: [&str; 4] = ["bootstrap_quantile", "bootstrap_error", "bootstrap_mean", "bootstrap_tail_mean"];
const HEADLINES: usize = 2;

pub struct Resampling {
    pub bootstrap: Bootstrap,
    pub study: Study,
    pub level: f64,
}

summary! {
    pub struct Outcomes {
        totals: Amounts,
        origins: Fan,
        origin_moments: Vec<Moments>,
        collapsed: Share,
    }
}

fn labels(level: f64) -> [String; 4] {
    [
        format!("Bootstrap {} quantile", percent(level)),
        "Bootstrap standard error".to_owned(),
        "Bootstrap mean".to_owned(),
        format!("Bootstrap mean beyond the {} quantile", percent(level)),
    ]
}

/// What is known before any path is drawn.
pub fn introduce(bootstrap: &Result<Bootstrap, Refusal>, level: f64, report: &mut ReportBuilder) {
    let scale = bootstrap.as_ref().map(|bootstrap| bootstrap.scale).map_err(Refusal::clone);
    report.figure("bootstrap_scale", "Over-dispersion φ", Money.of(&scale));
    match bootstrap {
        Ok(bootstrap) => report.explain(format!(
            "The bootstrap draws from {} Pearson residuals, centred and adjusted for their leverage, and \
             then draws gamma payments.",
            format::count(bootstrap.residuals().len() as u32)
        )),
        Err(Refusal(reason)) => {
            report.warn(format!("There is no bootstrap, because {reason}."));
            for (name, label) in FIGURES.into_iter().zip(labels(level)) {
                report.figure(name, label, Money.of(&scale));
            }
        }
    }
}

impl Outcomes {
    /// A ratio whose denominator can come near zero has no moments worth the name.
    fn check_stable(&self) -> Result<(), Refusal> {
        if self.collapsed.hits > 0 {
            return Err(Refusal::because("the bootstrap is unstable, and a few wild paths would decide it"));
        }
        Ok(())
    }
}

impl Simulation for Resampling {
    type Summary = Outcomes;

    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        self.bootstrap.cost()
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let resamples = self.bootstrap.resample(random, paths);
        Outcomes {
            totals: Amounts::of(&resamples.totals),
            origins: Fan::of(&resamples.by_origin),
            origin_moments: resamples.by_origin.iter().map(|reserves| Moments::of(reserves)).collect(),
            collapsed: Share { hits: resamples.collapsed, trials: paths as u64 },
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        outcomes.totals.histogram.quantile(self.level)
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let outcomes = &tally.summary;
        let found = outcomes.totals.measures(self.level, outcomes.check_stable());
        let answers = [found.quantile, found.deviation, found.mean, found.tail_mean];
        for (rank, (label, answer)) in labels(self.level).into_iter().zip(answers).enumerate() {
            report.headline_if(rank < HEADLINES, FIGURES[rank], label, Money.of(answer));
        }
        self.warn(outcomes, report);
        report.chart("distribution", || self.distribution(outcomes));
        report.table("bootstrap_quantiles", || quantiles(outcomes));
        report.table("bootstrap_by_origin", || self.by_origin(outcomes));
    }
}

impl Resampling {
    fn warn(&self, outcomes: &Outcomes, report: &mut ReportBuilder) {
        let Share { hits, trials } = outcomes.collapsed;
        let advice = "Exclude the wildest link ratios, or rely on another method.";
        if hits > 0 {
            let [hits, trials] = [hits, trials].map(|count| format::count(count as u32));
            report.warn(format!(
                "The bootstrap is unstable: on {hits} of {trials} paths, a factor is divided by a sum near \
                 or below zero. Its tails mean little. {advice}"
            ));
        } else if self.bootstrap.is_fragile() {
            report.warn(format!(
                "The bootstrap may be unstable: the residuals are large beside the amounts that a factor \
                 is divided by. {advice}"
            ));
        }
        let mut factors = self.study.factors.iter().skip(self.study.triangle.first_needed_step()).flatten();
        if factors.any(|factor| *factor < 1.0) {
            report.warn(
                "A factor is below 1, which the over-dispersed Poisson model does not allow. The bootstrap \
                 gives a fall the variance of a rise of the same size.",
            );
        }
    }

    fn distribution(&self, outcomes: &Outcomes) -> Option<Chart> {
        let (totals, reserve) =
            (&outcomes.totals.histogram, self.study.reserve(self.study.triangle.origins()).ok()?);
        // Wild paths would squeeze all the others into one column.
        let cut = if outcomes.collapsed.hits > 0 { 0.025 } else { (0.2 * (1.0 - self.level)).min(0.001) };
        let range = (totals.rough_quantile(cut), totals.rough_quantile(1.0 - cut));
        let range = Some(range).filter(|(low, high)| high - low > 1e-9 * high.abs())?;
        let series = [totals.bins("Paths", range, BINS).styled(Style::Columns)];
        let (x, y) = (Axis::new("Claims still to come", Money), Axis::new("Share of paths", Fraction));
        let shown = |place: &f64| (range.0..=range.1).contains(place);
        let quantile = value_of(&self.estimate(outcomes)).filter(shown);
        let chart = Chart::of_series("The bootstrap's distribution", x, y, series);
        let chart = chart.rule(&format!("Reserve, {}", money(reserve)), Some(reserve).filter(shown));
        Some(chart.rule(&format!("{} quantile", percent(self.level)), quantile))
    }

    fn by_origin(&self, outcomes: &Outcomes) -> Table {
        let quantile = format!("{} quantile", percent(self.level));
        let mut table = Table::by("The bootstrap by origin", "Origin")
            .with_columns(Money, ["Mean", "Standard error", "Median", &quantile]);
        for (origin, (name, _)) in self.study.rows().into_iter().enumerate() {
            // The row after the last origin is the total.
            let own = outcomes.origin_moments.get(origin);
            let moments = own.unwrap_or(&outcomes.totals.moments);
            let quantiles = [0.5, self.level].map(|level| match own {
                Some(_) => outcomes.origins.quantile(origin, level),
                None => outcomes.totals.histogram.quantile(level),
            });
            let moments =
                [moments.mean(), moments.deviation()].map(|moment| outcomes.check_stable().and(moment));
            let cells = moments.into_iter().chain(quantiles).map(|answer| Money.of(answer));
            table.row_for(name, cells);
        }
        table
    }
}

fn quantiles(outcomes: &Outcomes) -> Table {
    let columns = [("Level", Probability), ("Quantile", Money), ("Mean beyond it", Money)];
    let mut table = Table::new("The bootstrap's quantiles", columns);
    for level in LEVELS {
        let beyond = outcomes.check_stable().and(outcomes.totals.histogram.tail_mean(level));
        let [quantile, beyond] =
            [outcomes.totals.histogram.quantile(level), beyond].map(|answer| Money.of(answer).into());
        table.row([level.into(), quantile, beyond]);
    }
    table
}
