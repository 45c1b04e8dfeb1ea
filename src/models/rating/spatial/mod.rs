//! The risk of each area, once its noisy experience is blended with its neighbours'.

mod borders;
mod chain;
mod country;
mod diagnostics;
mod direct;
mod inputs;
mod results;
mod simulation;

pub use inputs::Inputs;
use serde_json::Value;

use self::chain::Rules;
use self::country::Country;
use self::inputs::Penalty;
use self::results::Bands;
use self::simulation::{Chains, check_length};
use crate::models::{Info, Model};
use crate::report::ReportBuilder;
use crate::report::Unit::Number;
use crate::report::format::{counted, sketched};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "spatial-rating",
        area: "rating",
        title: "Rating by area",
        question: "What is each area's true risk, once its noisy experience is blended with its neighbours'?",
        keywords: "postcode territory geographic zoning spatial smoothing map Besag York Mollié BYM CAR Gibbs sampler MCMC \
                   Bayesian Boskov Verrall",
        neighbours: &["credibility", "bonus-malus-relativities"],
    };
    const CORRECTS: &str = "A square, and a power in (2.11)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let (country, bands) = self.checked()?;
        let raw_spread =
            |centre: &dyn Fn(usize) -> f64| Number.of(country.spread(&|place| country.raw(place), centre));
        report.headline("raw_spread", "Spread of the raw ratios", raw_spread(&|_| country.mean));
        if self.is_direct(&country) {
            let smoothed = direct::solve(&country, self.variances);
            let smoothed =
                smoothed.map_err(|refusal| refusal.blame("variances", "The risks cannot be found"))?;
            results::present(&Ok(smoothed), &country, &bands, report);
        } else {
            report.summary("The sampler blends each area's experience with that of its neighbours.");
            report.chart("raw", || results::raw_map(&country));
        }
        report.figure("mean", "Mean ratio, weighted by exposure", Number.of(country.mean));
        if let Some(truths) = &country.truths {
            report.figure(
                "raw_error",
                "Error of the raw ratios against the truth",
                raw_spread(&|place| truths[place]),
            );
        }
        if let Some(noise) = country.noise {
            report.figure("constant", "Smoothing constant α", Number.of(noise));
        }
        remark(&country, report);
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let (country, bands) = self.checked()?;
        let (is_direct, rules) =
            (self.is_direct(&country), Rules::new(country, self.penalty, self.variances));
        match is_direct {
            true => Job::new(Chains::<false>::new(self, rules, bands), paths, self.seed).map(Some),
            false => Job::new(Chains::<true>::new(self, rules, bands), paths, self.seed).map(Some),
        }
    }
}

impl Inputs {
    fn checked(&self) -> Result<(Country, Bands), Error> {
        let country = Country::new(self)?;
        match self.paths {
            Some(_) => check_length(self, &country)?,
            None if self.is_direct(&country) => {}
            None => {
                return Err(Error::input(
                    "paths",
                    "Counts, sharp edges and very large maps need the chains.",
                ));
            }
        }
        Ok((country, Bands::new(self)?))
    }

    fn is_direct(&self, country: &Country) -> bool {
        country.noise.is_some() && self.penalty == Penalty::Square && direct::is_affordable(country)
    }
}

fn remark(country: &Country, report: &mut ReportBuilder) {
    if !(0.2..5.0).contains(&country.mean) {
        report.warn(format!(
            "The ratios average {}. The usual constants and bands are for ratios near 1.",
            sketched(country.mean, Number)
        ));
    }
    let anchored = country.anchors.iter().sum::<f64>().round() as u32;
    if anchored > 0 {
        report.warn(format!(
            "The overall mean stands in as a neighbour for {}.",
            counted(anchored, "small separate piece of the map", "small separate pieces of the map")
        ));
    }
    if !country.places().all(|place| country.has_mean(place)) {
        report.explain(
            "An area with no exposure has the exponential of its mean risk, as its ratio has no finite mean.",
        );
    }
    if country.areas.iter().all(|area| area.neighbours.trim().is_empty()) {
        report.explain("Areas that share a side on the map are neighbours.");
    }
}
