//! The price of a bond whose payments stop when catastrophe losses reach a threshold.

mod calibration;
mod charts;
mod contract;
mod figures;
mod inputs;
mod perils;
mod simulation;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::contract::{Contract, Legs};
use self::perils::{Erosion, Index, Perils, Timeline};
use crate::models::{Info, Model};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::risk::arrivals::History;
use crate::scenario::Error;
use crate::simulation::Job;

/// The error that is sought in a probability at maturity, and in one that decides a coupon.
const AT_MATURITY: f64 = 2e-6;
const WITHIN_TERM: f64 = 3e-5;
const MOST_POINTS: usize = 1 << 18;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "cat-bond-pricing",
        area: "reinsurance",
        title: "Catastrophe bond",
        question: "What is a bond worth whose payments stop once catastrophe losses reach a threshold?",
        keywords: "CAT bond insurance-linked security ILS securitisation index trigger attachment \
                   exhaustion expected loss spread multiple coupon hurricane earthquake PCS seasonal Wang",
        neighbours: &["reinsurance-programme", "risk-process", "extreme-value-tails"],
    };
    const CORRECTS: &str = "The order of Burr and lognormal prices";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (contract, history) = (Contract::new(self)?, self.dated_losses()?);
        let perils = self.perils(history.as_ref())?;
        let alternative = self.alternative_perils(history.as_ref())?;
        let valuation = Valuation::new(&perils, &contract, self.wang_shift);
        let other = alternative.as_ref().map(|perils| Valuation::new(perils, &contract, self.wang_shift));
        figures::add(self, &contract, &perils, &valuation, report);
        if let Some(other) = &other {
            figures::add_alternative(self, &contract, other, report);
        }

        let surface = LazyCell::new(|| charts::Surface::new(self, &contract, &perils));
        let price = valuation.as_ref().ok().map(|found| contract.price(self.bond, found.legs).value);
        report.chart("difference", || {
            let other = charts::Surface::new(self, &contract, alternative.as_ref()?)?;
            Some(surface.as_ref()?.difference(&other))
        });
        report.chart("by_threshold", || Some(surface.as_ref()?.by_threshold(price)));
        report.chart("survival", || {
            charts::survival(&contract, &valuation.as_ref().ok()?.triggered_by(&perils, &contract).ok()?)
        });
        report.chart("by_term", || Some(surface.as_ref()?.by_term(price)));
        report.chart("surface", || Some(surface.as_ref()?.heat_map(price)));
        report.table("prices", || figures::prices(&contract, &valuation, other.as_ref()));
        if let Some(history) = &history {
            calibration::add(history, report);
        }
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let perils = self.perils(self.dated_losses()?.as_ref())?;
        Job::new(simulation::Paths::new(self, Contract::new(self)?, &perils), paths, self.seed).map(Some)
    }
}

impl Inputs {
    fn dated_losses(&self) -> Result<Option<History>, Error> {
        self.history.as_ref().map(|input| input.history("history")).transpose()
    }

    fn perils(&self, history: Option<&History>) -> Result<Perils, Error> {
        let fitted =
            self.fitted_family.map(|choice| calibration::severity(history, choice.family())).transpose()?;
        Perils::new(
            fitted.as_ref().unwrap_or(&self.severity),
            self.intensity,
            self.trigger,
            self.term,
            history,
        )
    }

    fn alternative_perils(&self, history: Option<&History>) -> Result<Option<Perils>, Error> {
        let Some(other) = &self.alternative else { return Ok(None) };
        let perils = Perils::new(&other.severity, other.intensity, self.trigger, self.term, history);
        perils.map(Some).map_err(|error| error.inside("alternative"))
    }
}

struct Valuation<'a> {
    at_maturity: Index<'a>,
    /// A grid that runs to a far exhaustion point is too coarse at the threshold, which then has its own.
    triggered: Answer,
    timeline: Timeline<'a>,
    /// With the market price of risk.
    legs: Legs,
}

impl<'a> Valuation<'a> {
    fn new(perils: &'a Perils, contract: &Contract, shift: f64) -> Result<Self, Refusal> {
        let Contract { layer, term, .. } = *contract;
        let index =
            |reach: f64| perils.index(perils.intensity.integral(term), reach, AT_MATURITY, MOST_POINTS);
        let (at_maturity, timeline) = (index(layer.top())?, perils.timeline(term, layer.top(), WITHIN_TERM)?);
        let erosion = timeline.erosion(&|index| index.eroded(layer, shift))?;
        let own_index = layer.exhaustion.map(|_| index(layer.threshold)).transpose()?;
        Ok(Self {
            legs: contract.legs(&erosion, at_maturity.eroded(layer, shift)?),
            triggered: own_index.as_ref().unwrap_or(&at_maturity).reaching(layer.threshold),
            at_maturity,
            timeline,
        })
    }

    /// The chance of having reached the threshold, against time.
    fn triggered_by(&self, perils: &Perils, contract: &Contract) -> Result<Erosion, Refusal> {
        let Contract { layer, term, .. } = *contract;
        let own =
            layer.exhaustion.map(|_| perils.timeline(term, layer.threshold, WITHIN_TERM)).transpose()?;
        own.as_ref().unwrap_or(&self.timeline).erosion(&|index| index.reaching(layer.threshold))
    }
}
