//! The part of the report that rests on the net position, whether that was computed or simulated.

use std::cell::OnceCell;

use super::study::{Position, Study, cost_of_capital};
use super::{alternatives, charts, tables};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{self, brief};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::stats::Measures;

/// The ends of the names of a total's four figures.
pub const MEASURES: [&str; 4] = ["mean", "sd", "var", "tvar"];

pub struct Results<'a> {
    pub study: &'a Study,
    pub gross: &'a Measures,
    pub position: Position,
    /// What is left after so many layers. It may be slow, and is needed only for a table and a chart.
    pub after_layers: &'a dyn Fn(usize) -> Measures,
    pub seed: u32,
}

/// The loss that is left once a cover has paid.
pub struct Stage {
    pub cover: String,
    pub measures: Measures,
}

/// Adds the figures of one total. `is_large` makes its VaR a headline.
pub fn add_measures(
    report: &mut ReportBuilder,
    (name, label): (&str, &str),
    (measures, level): (&Measures, f64),
    is_large: bool,
) {
    let level = format::number(level, Probability);
    let labels = ["mean".to_owned(), "s.d.".to_owned(), format!("VaR {level}"), format!("TVaR {level}")];
    for ((ending, words), answer) in MEASURES.into_iter().zip(labels).zip(measures.each()) {
        let (name, label) = (format!("{name}_{ending}"), format!("{label} {words}"));
        report.headline_if(is_large && ending == "var", &name, label, Money.of(answer));
    }
}

impl Results<'_> {
    pub fn add_to(&self, report: &mut ReportBuilder) {
        self.add_figures(report);
        self.add_stop_loss(report);
        let (stages, alternatives) = (OnceCell::new(), OnceCell::new());
        let stages = || stages.get_or_init(|| self.stages());
        let alternatives = || alternatives.get_or_init(|| alternatives::of(self));
        report.chart("capital", || charts::capital(self, stages()));
        report.chart("cost_against_relief", || alternatives::chart(self, alternatives()));
        report.table("stages", || tables::stages(self, stages()));
        report.table("covers", || tables::covers(self));
        report.table("alternatives", || alternatives::table(alternatives()));
    }

    pub fn cost(&self) -> Answer {
        self.study.cost(&self.position)
    }

    pub fn relief(&self) -> Answer {
        self.study.relief(self.gross, &self.position)
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (deal, position) = (&self.study.deal, &self.position);
        add_measures(report, ("net", "Net"), (&position.net, deal.level), true);
        report.headline("capital_relief", "Capital freed", Money.of(self.relief()));
        report.headline("programme_cost", "Cost of the programme", Money.of(self.cost()));
        let implied = cost_of_capital(self.cost(), self.relief());
        report.headline("cost_of_capital", "Implied cost of capital", Fraction.of(implied));
        report.figure("net_capital", "Net capital", Money.of(deal.capital(&position.cost)));
        let before = ("before_stop_loss", "Before the stop loss,");
        add_measures(report, before, (&position.before_stop_loss, deal.level), false);
        add_measures(report, ("net_cost", "Net cost"), (&position.cost, deal.level), false);
        let ceded = self.study.ceded_mean(position.stop_loss.as_ref());
        report.figure("ceded_mean", "Ceded mean", Money.of(ceded));
        report.summary(self.summary().unwrap_or_else(|Refusal(reason)| {
            format!("The net loss of a bad year is not known, because {reason}.")
        }));
    }

    fn add_stop_loss(&self, report: &mut ReportBuilder) {
        let Some((cover, pricing)) = self.position.stop_loss.as_ref().zip(self.study.deal.stop_loss_pricing)
        else {
            return;
        };
        report.figure("stop_loss_recovery", "Stop loss, expected recovery", Money.of(&cover.mean));
        report.figure("stop_loss_premium", "Stop loss, premium", Money.of(cover.premium(pricing)));
    }

    fn summary(&self) -> Result<String, Refusal> {
        let amount = |answer: &Answer| answer.clone().map(|found| format::estimate(found, Money));
        let (gross, net) = (self.gross, &self.position.net);
        let years = brief(1.0 / (1.0 - self.study.deal.level), Number);
        let bad_year = format!(
            "a year that comes once in {years} from {} to {}",
            amount(&gross.quantile)?,
            amount(&net.quantile)?
        );
        Ok(match (amount(&gross.mean), amount(&net.mean)) {
            (Ok(gross), Ok(net)) if self.study.gross_mean.is_finite() => {
                format!("The programme takes the mean loss from {gross} to {net}, and {bad_year}.")
            }
            _ => format!("The programme takes {bad_year}."),
        })
    }

    fn stages(&self) -> Vec<Stage> {
        let (deal, position) = (&self.study.deal, &self.position);
        let mut stages = Vec::new();
        let mut add = |cover: String, measures: Measures| stages.push(Stage { cover, measures });
        if deal.quota_share.is_some() && !deal.programme.has_layers_first {
            add("Quota share".to_owned(), self.gross.times(deal.programme.retained_share));
        }
        let last = deal.placed_layers().last().map(|(index, _)| index);
        for (index, layer) in deal.placed_layers() {
            let found = if Some(index) == last {
                position.before_stop_loss.times(1.0 / deal.programme.share_after_layers())
            } else {
                (self.after_layers)(index + 1)
            };
            add(layer.band.name(), Measures { mean: self.study.mean_after(index + 1), ..found });
        }
        if deal.programme.has_layers_first {
            add("Quota share".to_owned(), position.before_stop_loss.clone());
        }
        if deal.programme.stop_loss.is_some() {
            add("Stop loss".to_owned(), position.net.clone());
        }
        if deal.has_paid_reinstatements() {
            add("Reinstatement premiums".to_owned(), position.cost.clone());
        }
        stages
    }
}
