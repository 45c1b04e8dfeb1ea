//! A collective pension plan that smooths returns between generations, beside individual accounts.

mod inputs;
mod plan;
mod simulation;
mod spread;

pub use inputs::Inputs;
use serde_json::Value;

use self::plan::{Design, Plan, Year};
use self::simulation::{Generations, Market};
use crate::math::random::Random;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::percent;
use crate::report::{Axis, Chart, ReportBuilder, Series, Table};
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "risk-sharing-pension",
        area: "pensions",
        title: "Risk-sharing pension",
        question: "If a plan adjusts its credited return and its stocks to its funding level, how much steadier are \
                   benefits, and can it run dry?",
        keywords: "collective defined contribution CDC DC intergenerational smoothing with-profits target benefit \
                   funding ratio devastation disappointment Donnelly",
        neighbours: &["dc-minimum-guarantee", "pension-funding", "portfolio-insurance-equilibrium"],
    };
    const REPRODUCES: &str = "Table 2, to its sampling error";
    const CORRECTS: &str = "The instability in Table 2, and the liability in section 2.3";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let returns = self.one_path()?;
        let paths = Design::ALL.map(|design| Plan::new(self, design).run(&returns));
        self.add_figures(report, &paths);
        let which = if self.returns.is_empty() { "one random path" } else { "the given path" };
        report.chart("path_benefits", || {
            by_design(&format!("Benefits on {which}"), Axis::new("Benefit", Money), &paths, |year| {
                year.benefit
            })
        });
        report.chart("path_credited", || {
            by_design(
                &format!("Credited returns on {which}"),
                Axis::new("Credited in that year", Fraction),
                &paths,
                |year| year.credited,
            )
        });
        report.table("ledger", || ledger(which, &returns, &paths));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        self.paths.map(|paths| Job::new(Generations::new(self), paths, self.seed)).transpose()
    }
}

impl Inputs {
    fn one_path(&self) -> Result<Vec<f64>, Error> {
        let market = Market::new(self);
        match self.returns.len() {
            0 => Ok(market.returns(&mut market.scores(), &mut Random::for_illustration(self.seed))),
            rows if rows == market.generations => Ok(self.returns.iter().map(|earned| earned.0).collect()),
            rows => Err(Error::input(
                "returns",
                format!("There are {rows} returns, and {} generations need one each.", self.generations),
            )),
        }
    }

    fn add_figures(&self, report: &mut ReportBuilder, paths: &[Vec<Year>; 3]) {
        let is_alone = self.paths.is_none();
        let [worst, dc_worst] =
            [0, 1].map(|design| paths[design].iter().map(|year| year.credited).fold(f64::MAX, f64::min));
        let left = paths[0][paths[0].len() - 1].assets_left();
        report.headline_if(
            is_alone,
            "path_worst_credited",
            "Lowest credited return on the single path",
            Fraction.of(worst),
        );
        report.headline_if(
            is_alone,
            "path_dc_worst_credited",
            "Lowest in individual DC on that path",
            Fraction.of(dc_worst),
        );
        report.headline_if(
            is_alone,
            "path_assets_left",
            "Assets left at the end of that path",
            Money.of(left),
        );
        let expected = Plan::new(self, Design::Benchmark).expected_return();
        report.figure("expected_return", "Expected return of the usual mix", Fraction.of(expected));
        report.summary(format!(
            "On one path, the plan's worst year credits {}, and that of individual DC {}.",
            percent(worst),
            percent(dc_worst)
        ));
    }
}

fn by_design(title: &str, y: Axis, paths: &[Vec<Year>; 3], value: fn(&Year) -> f64) -> Chart {
    let line = |design: Design| {
        Series::new(design.label(), (1..).map(f64::from).zip(paths[design as usize].iter().map(value)))
    };
    Chart::of_series(title, spread::generation_axis(), y, Design::ALL.map(line))
}

fn ledger(which: &str, returns: &[f64], paths: &[Vec<Year>; 3]) -> Table {
    let mut table = Table::by(format!("The plan on {which}"), "Year")
        .with_columns(Fraction, ["Return of stocks", "Share in stocks", "Credited", "Funding after"])
        .with_columns(
            Money,
            ["Investment income", "Contributions", "Benefit", "Assets after", "Benefit in DC"],
        );
    for (place, (year, own)) in paths[0].iter().zip(&paths[1]).enumerate() {
        let amounts = [year.income, year.contributions, year.benefit, year.assets, own.benefit].map(Some);
        let shares = [Some(returns[place]), Some(year.stock_share), Some(year.credited), year.funding];
        table.row_for(place as f64 + 1.0, shares.into_iter().chain(amounts));
    }
    table
}
