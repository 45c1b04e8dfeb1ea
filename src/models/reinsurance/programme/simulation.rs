//! Simulated years. They give the ceded total, and the net where no grid can.

use super::charts::{NET, NET_COST, return_periods};
use super::results::{MEASURES, Results, add_measures};
use super::study::{Position, Study};
use super::tables;
use crate::math::grid::{round_up, significant};
use crate::math::random::Random;
use crate::report::Unit::{Money, Probability};
use crate::report::{Accuracy, Answer, Axis, Estimate, Refusal, ReportBuilder, Series, Style, format};
use crate::risk::programme::{ClaimYears, Recoveries, Year};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, LEAST_CASES, Measures, Moments, Share, summary};

/// A year this close to an end of the stop loss is on it.
const ROUNDING: f64 = 1e-11;

pub struct Years {
    study: Study,
    claims: ClaimYears,
    premiums: Vec<f64>,
    seed: u32,
}

summary! {
    pub struct Outcomes {
        after_layers: Vec<Amounts>,
        before_stop_loss: Amounts,
        net: Amounts,
        cost: Amounts,
        ceded: Amounts,
        stop_loss: Moments,
        attached: Share,
        exhausted: Share,
    }
}

/// A Fourier transform's last bits differ between platforms, and must not reach a simulated figure.
fn steady(answer: &Answer) -> Answer {
    answer.clone().map(|found| match found.accuracy {
        Accuracy::Numerical { error } if error > 0.0 => {
            Estimate::numerical(significant(found.value, 6), round_up(error + 1e-5 * found.value.abs()))
        }
        _ => found,
    })
}

/// Subtraction leaves noise in the last bits, which would part years that end on the same amount.
fn tidy(amount: f64) -> f64 {
    const NOISE: u64 = (1 << 14) - 1;
    f64::from_bits((amount.to_bits() + NOISE / 2) & !NOISE)
}

fn amounts_of(values: &[f64]) -> Amounts {
    Amounts::of(&values.iter().copied().map(tidy).collect::<Vec<_>>())
}

impl Years {
    pub fn new(mut study: Study, seed: u32) -> Result<Self, Refusal> {
        for layer in &mut study.layers {
            for answer in [&mut layer.mean, &mut layer.deviation, &mut layer.reinstated] {
                *answer = steady(answer);
            }
        }
        let premiums = study.premiums()?.iter().map(|premium| premium.value).collect();
        Ok(Self { claims: ClaimYears::new(&study.deal.programme)?, premiums, study, seed })
    }

    /// The layers have limits, so the tail of the gross total stays with the insurer.
    fn measures(&self, amounts: &Amounts) -> Measures {
        let claims = self.study.deal.programme.gross_claims();
        let mut measures = amounts.measures(self.study.deal.level, self.trust_in_averages());
        if claims.moment(2).is_infinite() {
            measures.deviation = Ok(f64::INFINITY.into());
        } else if claims.moment(4).is_infinite() {
            measures.deviation =
                Err(Refusal::because("the tail is too heavy to simulate a standard deviation"));
        }
        if self.study.gross_mean.is_infinite() {
            measures.tail_mean = Ok(f64::INFINITY.into());
        }
        measures
    }

    fn trust_in_averages(&self) -> Result<(), Refusal> {
        match self.study.gross_total().cumulants.variance {
            f64::INFINITY => {
                Err(Refusal::because("with an infinite variance a simulated average has no interval"))
            }
            _ => Ok(()),
        }
    }

    fn stop_loss(&self, outcomes: &Outcomes) -> Option<Recoveries> {
        let limit = self.study.deal.programme.stop_loss?.limit;
        let attachment = outcomes.attached.estimate();
        // Too few recoveries give no interval of their own, but none exceeds the limit.
        let bounded = |found: Answer, most: f64| match outcomes.attached.hits as f64 {
            LEAST_CASES.. => found,
            _ => found.map(|found| Estimate::simulated(found.value, most / 4.0, (0.0, most))),
        };
        let most_often = attachment.interval().1;
        Some(Recoveries {
            mean: bounded(outcomes.stop_loss.mean(), limit * most_often),
            deviation: bounded(outcomes.stop_loss.deviation(), limit * most_often.sqrt()),
            reinstated: Ok(0.0.into()),
            attachment: Ok(attachment),
            exhaustion: Some(Ok(outcomes.exhausted.estimate())),
        })
    }

    pub fn position(&self, outcomes: &Outcomes) -> Position {
        let [before_stop_loss, net, cost] =
            [&outcomes.before_stop_loss, &outcomes.net, &outcomes.cost].map(|amounts| self.measures(amounts));
        self.study.with_exact_means(Position {
            before_stop_loss,
            net,
            cost,
            stop_loss: self.stop_loss(outcomes),
        })
    }

    fn add_net(&self, outcomes: &Outcomes, report: &mut ReportBuilder) {
        let computed = |ending| report.answer(&format!("gross_{ending}")).expect("the run gives the gross");
        let [mean, deviation, quantile, tail_mean] = MEASURES.map(|ending| steady(&computed(ending)));
        let gross = Measures { mean, deviation, quantile, tail_mean };
        let after_layers = |layers: usize| self.measures(&outcomes.after_layers[layers - 1]);
        let position = self.position(outcomes);
        Results { study: &self.study, gross: &gross, position, after_layers: &after_layers, seed: self.seed }
            .add_to(report);
    }

    fn add_ceded(&self, outcomes: &Outcomes, report: &mut ReportBuilder) {
        let deal = &self.study.deal;
        // Without a quota share, only limited amounts of each claim are ceded.
        let is_bounded =
            deal.programme.retained_share == 1.0 && deal.programme.count.cumulants().variance.is_finite();
        let mut ceded = if is_bounded {
            outcomes.ceded.measures(deal.level, Ok(()))
        } else {
            self.measures(&outcomes.ceded)
        };
        let most = deal.programme.most_ceded();
        if ceded.quantile.as_ref().is_ok_and(|var| var.value >= most * (1.0 - 1e-9)) {
            ceded.tail_mean = ceded.quantile.clone();
        }
        ceded.mean = report.answer("ceded_mean").expect("it comes with the net");
        add_measures(report, ("ceded", "Ceded"), (&ceded, deal.level), false);
    }

    fn curve(&self, label: &str, amounts: &Amounts) -> Series {
        let at = |period: f64| (period, amounts.histogram.quantile(1.0 - 1.0 / period));
        Series::simulated(label, return_periods(&self.study).into_iter().map(at))
    }
}

impl Simulation for Years {
    type Summary = Outcomes;

    fn cost(&self) -> f64 {
        self.claims.cost
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Outcomes {
        let programme = &self.study.deal.programme;
        // The last layer's stage is the one before the stop loss.
        let mut after_layers = vec![Vec::with_capacity(paths); programme.layers.len().saturating_sub(1)];
        let (mut year, mut years) = (Year::default(), Vec::with_capacity(paths));
        self.claims.each(random, paths, &mut |losses| {
            year.settle(programme, losses);
            after_layers.iter_mut().zip(&year.after_layers).for_each(|(amounts, left)| amounts.push(*left));
            let cost = year.net_cost(programme, &self.premiums);
            years.push([year.before_stop_loss, year.net, cost, year.gross - year.net]);
        });
        let [before, net, cost, ceded] =
            [0, 1, 2, 3].map(|place| years.iter().map(|year| year[place]).collect::<Vec<_>>());
        let recovery = |amount: &f64| programme.stop_loss.map_or(0.0, |band| band.part(*amount));
        let recoveries: Vec<f64> = before.iter().map(recovery).collect();
        let limit = programme.stop_loss.map_or(f64::INFINITY, |band| band.limit);
        let [foot, top] = programme.stop_loss.map_or([0.0; 2], |band| [band.retention, band.top()]);
        Outcomes {
            after_layers: after_layers.iter().map(|amounts| amounts_of(amounts)).collect(),
            before_stop_loss: amounts_of(&before),
            net: amounts_of(&net),
            cost: amounts_of(&cost),
            ceded: amounts_of(&ceded),
            stop_loss: Moments::of(&recoveries),
            attached: Share::of(recoveries.iter().map(|recovery| *recovery > ROUNDING * foot)),
            exhausted: Share::of(recoveries.iter().map(|recovery| *recovery >= limit - ROUNDING * top)),
        }
    }

    fn estimate(&self, outcomes: &Outcomes) -> Answer {
        outcomes.before_stop_loss.histogram.quantile(self.study.deal.level)
    }

    fn report(&self, tally: &Tally<Outcomes>, report: &mut ReportBuilder) {
        let (outcomes, deal) = (&tally.summary, &self.study.deal);
        let label = format!("VaR {} before the stop loss", format::number(deal.level, Probability));
        let axis = Axis::new(label, Money);
        if report.answer("net_var").is_some() {
            tally.check_against("before_stop_loss_var", axis, report);
            report.overlay("exceedance", |_| [self.curve("Ceded", &outcomes.ceded)]);
            if deal.programme.stop_loss.is_some() {
                let chances = [outcomes.attached.estimate(), outcomes.exhausted.estimate()];
                report.amend("covers", |table| tables::sharpen_stop_loss(table, chances));
            }
        } else {
            self.add_net(outcomes, report);
            report.chart("convergence", || tally.convergence(axis, None));
            report.overlay("exceedance", |_| {
                let cost = deal
                    .has_paid_reinstatements()
                    .then(|| self.curve(NET_COST, &outcomes.cost).styled(Style::Dashed));
                [self.curve("Ceded", &outcomes.ceded), self.curve(NET, &outcomes.net)].into_iter().chain(cost)
            });
        }
        self.add_ceded(outcomes, report);
    }
}
