//! The search over every set of predictors, each fitted locally and additively.

use serde::{Deserialize, Serialize};

use super::FLATTERED;
use super::inputs::Shape;
use super::smoothing::Smoother;
use super::study::Study;
use crate::math::random::Random;
use crate::report::Unit::{Fraction, Number};
use crate::report::{Answer, Cell, Refusal, ReportBuilder, Table, borrowed};
use crate::simulation::{Counted, Search};

pub struct Ranking {
    study: Study,
    horizon: usize,
    /// The places of each one's predictors, and its shape. The quickest come first.
    models: Vec<(Vec<usize>, Shape)>,
    /// The first year that has every predictor.
    start: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Scores {
    smoother: Smoother,
    classical: Option<f64>,
    validated: f64,
}

type Finding = Result<Scores, Refusal>;

fn validated(finding: &Finding) -> Answer {
    borrowed(finding).and_then(|found| found.smoother.known(Some(found.validated)))
}

impl Ranking {
    pub fn new(study: Study, horizon: usize) -> Self {
        let all: Vec<usize> = (0..study.history.predictors.len()).collect();
        let subset = |members: usize| all.iter().copied().filter(|place| members >> place & 1 == 1).collect();
        let mut subsets: Vec<Vec<usize>> = (1..1 << all.len()).map(subset).collect();
        subsets.sort_by_key(Vec::len);
        let local = subsets.iter().map(|subset| (subset.clone(), Shape::Local));
        let additive =
            subsets.iter().filter(|subset| subset.len() > 1).map(|subset| (subset.clone(), Shape::Additive));
        Self { models: local.chain(additive).collect(), start: study.history.start(&all), study, horizon }
    }

    fn table(&self, ranked: &[(usize, &Finding)]) -> Table {
        let mut table = Table::by("The sets of predictors, best first", "Predictors")
            .with_columns(Number, ["Model", "Bandwidth"])
            .with_columns(Fraction, ["Classical R²", "Validated R²"]);
        for &(model, finding) in ranked {
            let (subset, shape) = &self.models[model];
            let names: Vec<&str> =
                subset.iter().map(|place| self.study.history.predictors[*place].name.as_str()).collect();
            let classical = borrowed(finding).and_then(|found| found.smoother.known(found.classical));
            let cells: [Cell; 4] = [
                if *shape == Shape::Local { "Local" } else { "Additive" }.into(),
                finding.as_ref().ok().map(|found| Number.of(found.smoother.bandwidth)).into(),
                Fraction.of(classical).into(),
                Fraction.of(validated(finding)).into(),
            ];
            table.row_for(names.join(" + "), cells);
        }
        table
    }
}

impl Search for Ranking {
    type Finding = Finding;

    const COUNTED: Counted = Counted::Models;

    fn tasks(&self) -> u32 {
        self.models.len() as u32
    }

    fn cost(&self) -> f64 {
        30.0 * crate::math::powi(self.study.history.predictors[0].values.len() as f64, 3)
    }

    fn run(&self, task: u32, _: &mut Random) -> Finding {
        let (subset, shape) = &self.models[task as usize];
        let trial = self.study.trial(subset, self.horizon, self.start, *shape)?;
        let classical = trial.smoother.classical(&trial.cases, &trial.scored);
        Ok(Scores { smoother: trial.smoother, classical, validated: trial.validated })
    }

    fn report(&self, findings: &[Finding], report: &mut ReportBuilder) {
        let merit = |finding: &Finding| finding.as_ref().map_or(f64::MIN, |found| found.validated);
        let mut ranked: Vec<(usize, &Finding)> = findings.iter().enumerate().collect();
        ranked.sort_by(|one, other| merit(other.1).total_cmp(&merit(one.1)));
        let best = ranked.first().ok_or_else(|| Refusal::because("no model has been tried so far"));
        let best = best.and_then(|(_, finding)| validated(finding));
        report.figure(
            "best_validated_r_squared",
            "Validated R² of the best set, on the years that all share",
            Fraction.of(best),
        );
        report.explain(FLATTERED);
        if self.start > self.study.history.start(&self.study.history.chosen) {
            report.explain("The ranking leaves out the first year, which has no last return, so its scores differ from the others.");
        }
        report.table("ranking", || self.table(&ranked));
    }
}
