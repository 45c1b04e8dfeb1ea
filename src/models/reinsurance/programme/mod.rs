//! Gross, ceded and net losses under a whole programme of reinsurance.

mod alternatives;
mod burning_cost;
mod charts;
mod deal;
mod inputs;
mod results;
mod simulation;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::deal::Deal;
use self::results::{Results, add_measures};
use self::simulation::Years;
use self::study::{Position, Study};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::money;
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::risk::programme::{Detail, Net, NetLaw};
use crate::scenario::Error;
use crate::simulation::Job;
use crate::stats::Measures;

type Computed = Result<(Position, NetLaw), Refusal>;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "reinsurance-programme",
        area: "reinsurance",
        title: "Reinsurance programme",
        question: "What does each cover cost, what is left with me in a bad year, and how much capital \
                   does the programme free?",
        keywords: "treaty XL XoL program excess of loss layer tower reinstatement quota share stop loss \
                   gross ceded net cession rate on line ROL AAD aggregate deductible burning cost Sundt",
        neighbours: &["optimal-retention", "dependent-xl-layers", "aggregate-loss", "cat-bond-pricing"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(Deal::new(self)?);
        let gross = study.gross();
        add_measures(report, ("gross", "Gross"), (&gross, self.level), true);
        report.figure("gross_capital", "Gross capital", Money.of(study.deal.capital(&gross)));
        let order =
            if study.deal.programme.has_layers_first { "layers, quota share" } else { "quota share, layers" };
        report.explain(format!("The covers apply in this order: policy limit, {order}, stop loss."));
        warn_of_idle_layers(report, &study);
        warn_of_cheap_quota_share(report, &study);

        let computed = (!study.is_proportional()).then(|| self.computed_net(&study)).transpose()?;
        let law = computed.as_ref().and_then(|computed| computed.as_ref().ok()).map(|(_, law)| law);
        report.chart("exceedance", || charts::exceedance(&study, law));
        report.chart("tower", || charts::tower(&study));
        if let Some(position) = self.position(report, &study, &gross, computed.as_ref()) {
            let after_layers = |layers| after_layers(&study, layers);
            Results { study: &study, gross: &gross, position, after_layers: &after_layers, seed: self.seed }
                .add_to(report);
        }
        add_prices(report, &study);
        report.table("dependence", || tables::dependence(&study, law?));
        match &self.history {
            Some(history) => burning_cost::add(report, &study, &history.history("history")?),
            None => Ok(()),
        }
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let years = Years::new(Study::new(Deal::new(self)?), self.seed);
        let years = years.map_err(|refusal| refusal.blame("paths", "These years cannot be simulated"))?;
        Job::new(years, paths, self.seed).map(Some)
    }
}

impl Inputs {
    /// An automatic grid that is too coarse gives way to the simulation, if there is one.
    fn computed_net(&self, study: &Study) -> Result<Computed, Error> {
        let law = study.law(self.span.map_or(Detail::Full, Detail::Span));
        match (law.map(|law| (study.position(&law), law)), self.span) {
            (Err(refusal), Some(_)) => {
                Err(refusal.blame("span", "The net cannot be computed with this span"))
            }
            (Ok((position, _)), None) if self.paths.is_some() && study.is_rough(&position) => {
                Ok(Err(Refusal::because("no grid is fine enough")))
            }
            (computed, _) => Ok(computed),
        }
    }

    /// `None` if it is left to the simulation.
    fn position(
        &self,
        report: &mut ReportBuilder,
        study: &Study,
        gross: &Measures,
        computed: Option<&Computed>,
    ) -> Option<Position> {
        let retained = gross.times(study.deal.programme.retained_share);
        match computed {
            None => Some(Position::without_layers(&retained)),
            Some(Ok((position, law))) => {
                report.explain(format!("The net comes from a Fourier transform on {}.", law.describe()));
                Some(position.clone())
            }
            Some(Err(Refusal(reason))) if self.paths.is_some() => {
                report.explain(format!(
                    "The net is simulated, because {reason}. The layers' prices are computed."
                ));
                report.summary(format!("The mean gross loss is {}.", money(study.gross_mean)));
                None
            }
            Some(Err(Refusal(reason))) => {
                Some(Position::refused(study, &Refusal(format!("{reason}, so it needs the simulation"))))
            }
        }
    }
}

fn after_layers(study: &Study, layers: usize) -> Measures {
    let deal = &study.deal;
    let law =
        NetLaw::new(&deal.programme.up_to_layer(layers), &vec![0.0.into(); layers], deal.level, Detail::Full);
    law.map_or_else(
        |refusal| Measures::refused(&refusal),
        |law| law.measures(Net::BeforeStopLoss, deal.level),
    )
}

fn add_prices(report: &mut ReportBuilder, study: &Study) {
    if study.deal.quota_share.is_some() {
        report.figure(
            "quota_share_recovery",
            "Quota share, expected recovery",
            Money.of(study.quota_share_recovery()),
        );
    }
    for (index, layer) in study.deal.programme.layers.iter().enumerate() {
        let paid = |whole: Answer| Money.of(study.placed(index, whole));
        let rate_on_line = study.premium(index).map(|found| found.map(|premium| premium / layer.band.limit));
        for (name, label, quantity) in [
            ("recovery", "expected recovery", paid(study.layers[index].mean.clone())),
            ("premium", "initial premium", paid(study.premium(index))),
            (
                "reinstatement_premium",
                "expected reinstatement premium",
                paid(study.reinstatement_premium(index)),
            ),
            ("rate_on_line", "rate on line", Fraction.of(rate_on_line)),
        ] {
            report.figure(
                &format!("layer_{}_{name}", index + 1),
                format!("Layer {}, {label}", index + 1),
                quantity,
            );
        }
        if layer.placed > 0.0 {
            let label = format!("Layer {}, correlation of its losses with the kept claims", index + 1);
            let correlation = Number.of(study.deal.programme.correlation(layer));
            report.figure(&format!("layer_{}_correlation", index + 1), label, correlation);
        }
    }
}

fn warn_of_idle_layers(report: &mut ReportBuilder, study: &Study) {
    let largest = study.deal.programme.largest_retained();
    for (_, layer) in study.deal.placed_layers().filter(|(_, layer)| layer.band.retention >= largest) {
        report.warn(format!(
            "No claim reaches the layer {}. The largest that the layers see is {}.",
            layer.band.name(),
            money(largest)
        ));
    }
}

fn warn_of_cheap_quota_share(report: &mut ReportBuilder, study: &Study) {
    if study.quota_share_cost().is_ok_and(|cost| cost.value < -1e-9 * study.gross_mean) {
        report.warn(
            "After commission, the quota share costs less than it is expected to pay. Check that the gross \
             premium fits these claims.",
        );
    }
}
