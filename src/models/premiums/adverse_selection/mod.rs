//! Who stays insured when everybody must be charged the same premium.

mod charts;
mod continuum;
mod inputs;
mod market;
mod spiral;
mod two_types;
mod years;

pub use inputs::Inputs;
use serde_json::Value;

use self::continuum::{Continuum, calibrate};
use self::inputs::PopulationInput;
use self::market::{Equilibrium, Pool, Population, Terms, settled, share_of};
use self::two_types::TwoTypes;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, PerMoney, Probability};
use crate::report::format::{brief, money};
use crate::report::{Cell, Refusal, ReportBuilder, Table};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "adverse-selection",
        area: "premiums",
        title: "Adverse selection",
        question: "When everybody must be charged the same premium, what share buys cover, at what price, \
                   and when does the market unravel?",
        keywords: "antiselection death spiral community rating health medical insurance pooling equilibrium \
                   market failure subsidy mandate penalty willingness to pay asymmetric information lemons",
        neighbours: &["premiums", "credibility", "portfolio-insurance-equilibrium"],
    };
    const REPRODUCES: &str = "Table 1";
    const CORRECTS: &str = "The gamma law's shape, and one willingness to pay";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let terms = Terms {
            aversion: self.risk_aversion,
            subsidy: self.subsidy,
            penalty: self.penalty,
            loading: self.loading,
        };
        let people = People::new(self.population).map_err(|error| error.inside("population"))?;
        let population = people.population();
        let study = Study { population, terms, equilibria: population.equilibria(terms) };
        study.add_figures(report);
        people.add_figures(self, report);

        let first_premium = self.first_premium.unwrap_or_else(|| terms.premium(population.mean_loss()));
        report.chart("demand_and_cost", || charts::demand_and_cost(&study));
        report.chart("by_subsidy", || charts::by_subsidy(&study));
        report.table("equilibria", || study.equilibria());
        spiral::add(&study, first_premium, report);
        if let (Some(years), People::Continuum(continuum)) = (&self.years, &people) {
            years::add(years, continuum.uninsured_limit, terms, report)?;
        }
        Ok(())
    }
}

enum People {
    Continuum(Continuum),
    TwoTypes(TwoTypes),
}

impl People {
    fn new(input: PopulationInput) -> Result<Self, Error> {
        Ok(match input {
            PopulationInput::Continuum { shape, scale, markup, uninsured_limit } => {
                Self::Continuum(Continuum { shape, scale: scale / markup, uninsured_limit })
            }
            PopulationInput::Calibrated { mean_claim, sd, insured_share, markup, uninsured_limit } => {
                let (shape, scale) = calibrate(mean_claim, sd, insured_share)
                    .map_err(|refusal| refusal.blame("sd", "No continuum fits"))?;
                Self::Continuum(Continuum { shape, scale: scale / markup, uninsured_limit })
            }
            PopulationInput::TwoTypes { loss, sick_probability, healthy_probability, sick_share } => {
                if healthy_probability > sick_probability {
                    return Err(Error::input(
                        "healthy_probability",
                        "It must not be above the chance for the sick.",
                    ));
                }
                Self::TwoTypes(TwoTypes { loss, sick_probability, healthy_probability, sick_share })
            }
        })
    }

    fn population(&self) -> &dyn Population {
        match self {
            Self::Continuum(continuum) => continuum,
            Self::TwoTypes(types) => types,
        }
    }

    fn add_figures(&self, inputs: &Inputs, report: &mut ReportBuilder) {
        match (self, inputs.population) {
            (Self::TwoTypes(types), _) => {
                let willingness =
                    |probability| Money.of(types.willingness(inputs.risk_aversion, probability));
                report.figure(
                    "healthy_willingness",
                    "What the healthy would pay",
                    willingness(types.healthy_probability),
                );
                report.figure(
                    "sick_willingness",
                    "What the sick would pay",
                    willingness(types.sick_probability),
                );
            }
            (Self::Continuum(fit), PopulationInput::Calibrated { markup, .. }) => {
                report.figure("shape", "Fitted shape α", Number.of(fit.shape));
                report.figure("scale", "Fitted scale β", PerMoney.of(fit.scale * markup));
            }
            _ => {}
        }
    }
}

struct Study<'a> {
    population: &'a dyn Population,
    terms: Terms,
    equilibria: Vec<Equilibrium>,
}

/// The pool below which a market no longer recovers to its settled size.
fn tipping_point(equilibria: &[Equilibrium]) -> Option<Pool> {
    equilibria.iter().rev().find(|found| !found.is_stable).map(|found| found.pool)
}

impl Study<'_> {
    fn add_figures(&self, report: &mut ReportBuilder) {
        let (terms, pool) = (self.terms, settled(&self.equilibria));
        let collapse = || Refusal::because("the market collapses");
        let no_tipping =
            || pool.map_or_else(collapse, |_| Refusal::because("the market recovers from any pool"));
        let tipping = tipping_point(&self.equilibria).ok_or_else(no_tipping);
        let premium = pool.map(|pool| terms.premium(pool.cost)).ok_or_else(collapse);
        report.headline("insured_share", "Insured share", Probability.of(share_of(pool)));
        report.headline("premium", "Premium", Money.of(&premium));
        report.headline(
            "tipping_share",
            "Tipping point",
            Probability.of(tipping.clone().map(|pool| pool.share)),
        );
        report.headline("mean_loss", "Mean loss of everybody", Money.of(self.population.mean_loss()));
        report.figure(
            "net_premium",
            "Premium after the subsidy",
            Money.of(premium.map(|gross| (1.0 - terms.subsidy) * gross)),
        );
        report.figure(
            "tipping_premium",
            "Premium at the tipping point",
            Money.of(tipping.map(|pool| terms.premium(pool.cost))),
        );
        report.figure("subsidy_cost", "Cost of the subsidy, per head", Money.of(terms.subsidy_cost(pool)));
        report.figure(
            "penalty_income",
            "Penalties paid, per head",
            Money.of(terms.penalty * (1.0 - share_of(pool))),
        );
        let borne = self.population.risk_borne(terms.aversion, pool);
        report.figure("welfare_loss", "Welfare lost by the uninsured, per head", Money.of(borne));
        report.summary(self.summary(pool));
    }

    fn summary(&self, pool: Option<Pool>) -> String {
        let Some(pool) = pool else {
            return "The market collapses: whoever is in the pool, its healthiest members would rather leave than pay for it.".to_owned();
        };
        let tipping = tipping_point(&self.equilibria).map_or(String::new(), |tipping| {
            format!(
                "; a pool of less than {} would shrink instead of growing back",
                brief(tipping.share, Probability)
            )
        });
        let (share, premium) = (brief(pool.share, Probability), money(self.terms.premium(pool.cost)));
        format!("The market settles with {share} insured at a premium of {premium}{tipping}.")
    }

    fn equilibria(&self) -> Table {
        let mut table = Table::by("Where the market can rest", "Equilibrium")
            .with_columns(Probability, ["Insured share"])
            .with_columns(Money, ["Premium", "After the subsidy", "Subsidy per head"]);
        for &Equilibrium { pool, is_stable } in self.equilibria.iter().rev() {
            let premium = self.terms.premium(pool.cost);
            let cells = [
                pool.share,
                premium,
                (1.0 - self.terms.subsidy) * premium,
                self.terms.subsidy_cost(Some(pool)),
            ];
            table.row_for(if is_stable { "Stable" } else { "Unstable" }, cells);
        }
        if self.equilibria.first().is_none_or(|lowest| !lowest.is_stable) {
            table.row_for("Collapse", [0.0.into(), Cell::Empty, Cell::Empty, 0.0.into()]);
        }
        table
    }
}
