//! Two layers that are exposed to the same events.

mod case;
mod charts;
mod inputs;
mod joint;
mod pair;
mod sum;
mod year;

pub use inputs::Inputs;
use serde_json::Value;

use self::case::Case;
use self::inputs::{Dependence, LayerInput};
use self::pair::{Exposure, Pair};
use self::sum::Link;
use self::year::Year;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{ReportBuilder, Table};
use crate::risk::programme::Band;
use crate::risk::severity::{Claims, SeverityInput};
use crate::scenario::Error;

const USUAL_SHAPE: f64 = 3.0;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "dependent-xl-layers",
        area: "reinsurance",
        title: "Dependent layers",
        question: "How often are two layers hit in the same year, and how wrong is it to treat them as \
                   independent?",
        keywords: "XL excess of loss clash accumulation correlation common events bivariate Panjer \
                   Pareto Clayton copula joint Mata",
        neighbours: &["reinsurance-programme", "common-shock-losses", "copula-fit"],
    };
    const REPRODUCES: &str = "The limit of the chance that both are hit";
    const CORRECTS: &str = "A correlation, a recursion and a limit";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let cases = self.cases()?;
        let (year, span) = (&cases[0].year, self.span);
        let apart = Case::new(year.clone(), Link::None, self.top_level());
        self.check_span(report, year)?;
        self.add_figures(report, &cases[0], &apart);
        self.add_ratios(report, year);
        report.explain(format!(
            "The bivariate Pareto has a shape of {}. Whatever is said to be on the lattice is exact for losses \
             that are shared between multiples of {}, so as to keep their means.",
            brief(year.pair.shape, Number),
            money(span)
        ));

        report.chart("sum", || charts::sum(self, &cases, apart.sum().ok()));
        let limit = year.limiting_ratio();
        report.chart("hit_ratio", || {
            charts::ratio(self, &cases, ("Both layers are hit", limit), &|year| Ok(year.hits()))
        });
        report.chart("joint_law", || joint::heat_map(year, span));
        report.chart("threshold_ratio", || {
            let title = format!("Both totals exceed {}, on the lattice", money(self.threshold));
            charts::ratio(self, &cases, (&title, limit), &|year| year.exceeding(span, self.threshold))
        });
        report.chart("point_ratio", || {
            let point = self.point();
            let title = format!("The totals are {} and {}, on the lattice", money(point[0]), money(point[1]));
            let limit = if point.contains(&0.0) { 1.0 } else { limit };
            charts::ratio(self, &cases, (&title, limit), &|year| year.exactly(span, point))
        });
        report.table("cases", || self.table(&cases, &apart));
        report.table("annual_terms", || self.annual_terms?.table(year, span, self.level));
        Ok(())
    }
}

impl LayerInput {
    fn on(self, losses: &Claims, at: &str) -> Result<Exposure, Error> {
        let band = Band { limit: self.limit.unwrap_or(f64::INFINITY), retention: self.retention };
        band.check().map_err(|error| error.inside(at))?;
        Ok(Exposure { losses: losses.clone(), band })
    }
}

impl Inputs {
    /// The highest level that a chart shows.
    fn top_level(&self) -> f64 {
        1.0 - ((1.0 - self.level) / 10.0).min(1e-4)
    }

    fn check_span(&self, report: &mut ReportBuilder, year: &Year) -> Result<(), Error> {
        let extents = year.pair.sides.iter().map(|side| side.extent(0.01)).filter(|extent| *extent > 0.0);
        let thinnest = extents.fold(f64::INFINITY, f64::min);
        let (widest, advice) = (thinnest / 4.0, format!("a span of at most {}", money(thinnest / 4.0)));
        // The advice is rounded.
        let is_coarse = self.span > 1.001 * widest;
        if let Some(terms) = self.annual_terms {
            terms.check(self.span).map_err(|refusal| refusal.blame("span", "Take a wider span"))?;
            if is_coarse && terms.check(widest).is_ok() {
                return Err(Error::input("span", format!("The thinner layer's annual terms need {advice}.")));
            }
        }
        if is_coarse {
            report.warn(format!("The results on the lattice are rough. The thinner layer needs {advice}."));
        }
        Ok(())
    }

    fn point(&self) -> [f64; 2] {
        [self.first_total, self.second_total].map(|amount| self.span * (amount / self.span).round())
    }

    /// The chosen one first.
    fn cases(&self) -> Result<Vec<Case>, Error> {
        let count = self.count.law("count")?;
        if count.law.ln_generating(0.0).is_none() {
            return Err(Error::input("count", "Must be Poisson, negative binomial or binomial."));
        }
        let first = self.severity.law("severity")?;
        let second =
            self.second_severity.as_ref().map_or(Ok(first.clone()), |other| other.law("second_severity"))?;
        let own_shape =
            if let SeverityInput::Pareto { shape, .. } = self.severity { shape } else { USUAL_SHAPE };
        let case = |dependence: Dependence| {
            let second = if dependence == Dependence::SameRisk { &first } else { &second };
            let sides =
                [self.first_layer.on(&first, "first_layer")?, self.second_layer.on(second, "second_layer")?];
            let pair = Pair { sides, dependence, shape: self.joint_shape.unwrap_or(own_shape) };
            Ok(Case::new(Year { count: count.clone(), pair }, Link::SharedEvents, self.top_level()))
        };
        let mut kinds = [Dependence::Independent, Dependence::BivariatePareto, Dependence::SameRisk];
        kinds.sort_by_key(|kind| *kind != self.dependence);
        kinds.into_iter().map(case).collect()
    }

    fn add_figures(&self, report: &mut ReportBuilder, case: &Case, apart: &Case) {
        let (year, hits, level) = (&case.year, case.year.hits(), format::number(self.level, Probability));
        report.headline("both_hit_probability", "Both hit in a year", Probability.of(hits.both));
        report.headline("dependence_ratio", "Dependence ratio", Number.of(hits.ratio()));
        report.headline("correlation", "Correlation", Number.of(year.correlation()));
        report.headline("tvar", format!("TVaR {level} of the sum"), Money.of(case.tvar(self.level)));
        report.headline("independent_tvar", "TVaR if independent", Money.of(apart.tvar(self.level)));
        report.figure("var", format!("VaR {level} of the sum"), Money.of(case.var(self.level)));
        report.figure("independent_var", "VaR if independent", Money.of(apart.var(self.level)));
        report.figure("first_mean", "First layer's expected loss", Money.of(year.total(0).cumulants.mean));
        report.figure("second_mean", "Second layer's expected loss", Money.of(year.total(1).cumulants.mean));
        report.figure("covariance", "Covariance", Number.of(year.covariance()));
        report.figure("sd", "Standard deviation of the sum", Money.of(case.deviation()));
        let chance = brief(hits.both, Probability);
        report.summary(match hits.ratio() {
            Ok(ratio) => format!(
                "The chance that both layers are hit in one year is {chance}, which is {} times what independent layers would give.",
                brief(ratio, Number)
            ),
            Err(_) => "One of the layers is all but never hit.".to_owned(),
        });
    }

    fn add_ratios(&self, report: &mut ReportBuilder, year: &Year) {
        let exceeding = year.exceeding(self.span, self.threshold).and_then(|chances| chances.ratio());
        report.figure(
            "threshold_ratio",
            "Ratio for both above the threshold, on the lattice",
            Number.of(exceeding),
        );
        let exactly = year.exactly(self.span, self.point()).and_then(|chances| chances.ratio());
        report.figure("point_ratio", "Ratio for the exact totals, on the lattice", Number.of(exactly));
        report.figure(
            "limiting_ratio",
            "Ratio at high retentions, for independent losses",
            Number.of(year.limiting_ratio()),
        );
    }

    fn table(&self, cases: &[Case], apart: &Case) -> Table {
        let level = format::number(self.level, Probability);
        let mut table = Table::by("Each kind of dependence", "Case")
            .with_columns(Number, ["Correlation"])
            .with_columns(Probability, ["Both hit"])
            .with_columns(Number, ["Ratio"])
            .with_columns(
                Money,
                ["S.d. of the sum".to_owned(), format!("VaR {level}"), format!("TVaR {level}")],
            );
        for case in cases.iter().chain([apart]) {
            let hits = case.hits();
            let sum =
                [case.deviation(), case.var(self.level), case.tvar(self.level)].map(|found| Money.of(found));
            let joint = [Number.of(case.correlation()), Probability.of(hits.both), Number.of(hits.ratio())];
            table.row_for(case.name(), joint.into_iter().chain(sum));
        }
        table
    }
}
