//! Claims on lenders' mortgage insurance, as house prices and affordability drive them.

mod curve;
mod economy;
mod history;
mod inputs;
mod projection;

pub use inputs::Inputs;
use serde_json::Value;

use self::curve::{Curve, Fit, Term};
use self::economy::Economy;
use self::history::History;
use self::projection::{Outgo, Projection};
use crate::math::grid::{including, linear};
use crate::models::{Info, Model};
use crate::report::Unit::{CalendarYear, Fraction, Money, Number};
use crate::report::format::{money, percent, sketched};
use crate::report::{Axis, Cell, Chart, Estimate, ReportBuilder, Series, Style, Table, borrowed};
use crate::scenario::Error;

/// A standard error above this share of its cost earns a warning.
const WIDE_ERROR: f64 = 0.3;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "mortgage-insurance",
        area: "reserving",
        title: "Mortgage insurance",
        question: "How many claims will a book of insured mortgages bring, if house prices and incomes follow a given path?",
        keywords: "lenders' mortgage insurance LMI indemnity default loan to value LTV house prices affordability stress test \
                   separation method Poisson GLM Taylor",
        neighbours: &["chain-ladder", "mortgage-backed-security", "common-shock-credit"],
    };
    const REPRODUCES: &str = "The separation, and the fitted counts of section 9.1";
    const CORRECTS: &str = "The unit of its scale";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        Economy::check_path(self)?;
        if self.book.iter().all(|loans| loans.advance_year + self.last_development_year < self.first_year) {
            return Err(Error::input("first_year", "Every loan is past its last development year by then."));
        }
        let (history, published) = (History::new(self)?, Curve::published(&self.curve));
        let curve = if self.use_fit { self.fitted_curve(&history, report)? } else { &published };
        let [usual, stressed] =
            [None, Some(self.stressed_growth)].map(|stress| Projection::new(self, curve, stress));
        self.add_figures(usual.total(), stressed.total(), report);
        add_fit(&history, report);
        if let (true, Ok(fit)) = (self.use_fit, &history.fit) {
            self.add_errors(fit, report);
        }
        self.warn([&usual, &stressed], report);
        if self.interest != 0.0 {
            report.explain(
                "Every cost, each year's too, is discounted to the start of the first projected year.",
            );
        }
        report.chart("claims_by_year", || claims_by_year([&usual, &stressed]));
        report.chart("cost_by_growth", || self.cost_by_growth(curve, stressed.total()));
        report.chart("rates", || rates([&usual, &stressed]));
        report.chart("past_claims", || history.by_calendar_year());
        report.chart("indices", || history.indices());
        report.chart("residuals", || history.residuals());
        report.table("projection", || by_year([&usual, &stressed]));
        report.table("coefficients", || history.coefficients(&published));
        report.table("triangle", || history.triangle());
        report.table("margins", || history.margins());
        report.table("factors", || history.factors());
        report.table("separation", || history.separation());
        Ok(())
    }
}

impl Inputs {
    fn fitted_curve<'a>(&self, history: &'a History, report: &mut ReportBuilder) -> Result<&'a Curve, Error> {
        let curve = &borrowed(&history.fit)
            .map_err(|refusal| refusal.blame("use_fit", "There is no fitted curve"))?
            .curve;
        let has = |wanted: fn(Term) -> bool| curve.terms.iter().any(|(term, _)| wanted(*term));
        let is_seen = |area: u32| history.rows.iter().any(|row| row.area == area);
        let has_areas = history.rows.iter().any(|row| row.area != history.rows[0].area);
        if let Some(row) = self.book.iter().position(|loans| has_areas && !is_seen(loans.area)) {
            return Err(Error::input(&format!("book.{row}.area"), "The history has no loans in this area."));
        }
        let ignored = match (has(|term| matches!(term, Term::LoanToValue { .. })), has_areas) {
            (false, false) => Some("loan to value or area"),
            (false, true) => Some("loan to value"),
            (true, false) => Some("area"),
            (true, true) => None,
        };
        if let Some(ignored) = ignored {
            report.warn(format!("The history does not vary by {ignored}, so the fitted curve takes the book to have the history's mix."));
        }
        if !has(|term| matches!(term, Term::Growth { .. })) || !has(|term| term == Term::Affordability) {
            report.warn(
                "Prices or affordability never moved in the history, so the fitted curve ignores them.",
            );
        }
        if history.rows.iter().all(|row| row.development_year < self.last_development_year) {
            report.warn("The projection runs to a later development year than the history has seen.");
        }
        if has(|term| matches!(term, Term::Trend { .. })) {
            report.warn(
                "The trend by year of advance is carried on to the book's years, however far off they are.",
            );
        }
        Ok(curve)
    }

    fn add_figures(&self, usual: Outgo, stressed: Outgo, report: &mut ReportBuilder) {
        let lent: f64 = self.book.iter().map(|row| row.loans * row.mean_loan).sum();
        report.headline("claims", "Expected claims", Number.of(usual.claims));
        report.headline("cost", "Their cost", Money.of(usual.cost));
        report.headline("cost_share", "As a share of what was lent", Fraction.of(usual.cost / lent));
        report.headline("stressed_cost", "Cost under stress", Money.of(stressed.cost));
        report.figure("stressed_claims", "Claims under stress", Number.of(stressed.claims));
        report.figure(
            "stressed_cost_share",
            "Cost under stress, as a share of what was lent",
            Fraction.of(stressed.cost / lent),
        );
        report.summary(format!(
            "The book should bring {} claims that cost {}. If prices grow by {} a year instead, they cost {}.",
            sketched(usual.claims, Number),
            money(usual.cost),
            percent(self.stressed_growth),
            money(stressed.cost),
        ));
    }

    /// What the errors in the fitted coefficients pass on, by the delta method.
    fn add_errors(&self, fit: &Fit, report: &mut ReportBuilder) {
        const NUDGE: f64 = 1e-6;
        for (name, label, stress) in [
            ("cost_error", "cost", None),
            ("stressed_cost_error", "cost under stress", Some(self.stressed_growth)),
        ] {
            let cost = Projection::new(self, &fit.curve, stress).total().cost;
            let slope = |place: usize| {
                let mut curve = fit.curve.clone();
                curve.terms[place].1 += NUDGE;
                (place, (Projection::new(self, &curve, stress).total().cost - cost) / NUDGE)
            };
            let variance = fit.glm.variance((0..fit.curve.terms.len()).map(slope));
            let error = fit.dispersion().map(|dispersion| (dispersion.max(1.0) * variance).sqrt());
            if !error.as_ref().is_ok_and(|error| *error <= WIDE_ERROR * cost) {
                report.warn(format!(
                    "The history is too thin to pin down the {label}. Look at its standard error."
                ));
            }
            report.figure(
                name,
                format!("Standard error of the {label}"),
                Money.of(error.map(Estimate::approximation)),
            );
        }
    }

    fn warn(&self, projections: [&Projection; 2], report: &mut ReportBuilder) {
        if projections.iter().any(|projection| projection.has_fall) {
            report.warn("The curve's powers grow fast when prices fall, and the published one was fitted where they nearly always rose.");
        }
        if projections.iter().any(|projection| projection.is_count_capped) {
            report.warn("The curve asks for more claims than there are loans. They are capped, but it is far outside its range.");
        }
        if projections.iter().any(|projection| projection.is_size_capped) {
            report.warn(
                "The size of a claim leaves the range from nothing to the whole loan, and is held within it.",
            );
        }
        let is_unknown = |year: u32| !self.path.iter().any(|row| row.year == year);
        if self.book.iter().any(|loans| (loans.advance_year..self.first_year).any(is_unknown)) {
            report.warn("Some loans are older than the projection. The past years that the path leaves out take the yearly growth.");
        }
    }

    fn cost_by_growth(&self, curve: &Curve, stressed: Outgo) -> Chart {
        let rates = linear(self.stressed_growth.min(-0.02), self.stressed_growth.max(0.15), 34);
        let cost = |growth: f64| Projection::new(self, curve, Some(growth)).total().cost;
        let series = Series::graph("Cost", &including(rates, [self.stressed_growth]), cost);
        let (x, y) =
            (Axis::new("Growth of prices in every projected year", Fraction), Axis::new("Cost", Money));
        Chart::of_series("The cost against price growth", x, y, [series]).mark(
            "Stress",
            self.stressed_growth,
            stressed.cost,
        )
    }
}

fn add_fit(history: &History, report: &mut ReportBuilder) {
    let fit = || borrowed(&history.fit);
    report.figure("deviance", "Deviance of the fitted curve", Number.of(fit().map(|fit| fit.glm.deviance)));
    report.figure("freedom", "Its degrees of freedom", Number.of(fit().and_then(|fit| fit.glm.freedom())));
}

fn claims_by_year([usual, stressed]: [&Projection; 2]) -> Chart {
    let series = |label: &str, projection: &Projection| {
        Series::new(label, projection.by_year.iter().map(|(year, outgo)| (f64::from(*year), outgo.claims)))
    };
    let series = [series("This scenario", usual).styled(Style::Columns), series("Under stress", stressed)];
    Chart::of_series(
        "Expected claims by year",
        Axis::new("Year", CalendarYear).whole(),
        Axis::new("Claims", Number),
        series,
    )
}

fn rates([usual, stressed]: [&Projection; 2]) -> Chart {
    let series = |label: &str, projection: &Projection| {
        Series::new(label, (0..).map(f64::from).zip(projection.rates.iter().copied()))
    };
    let (x, y) =
        (Axis::new("Development year", Number).whole(), Axis::new("Claims per loan advanced", Fraction));
    Chart::of_series(
        "When loans claim",
        x,
        y,
        [series("This scenario", usual), series("Under stress", stressed)],
    )
}

fn by_year([usual, stressed]: [&Projection; 2]) -> Table {
    let columns = [
        ("Year", Number),
        ("Claims", Number),
        ("Cost", Money),
        ("Claims under stress", Number),
        ("Cost under stress", Money),
    ];
    let mut table = Table::new("The projection", columns);
    let years = usual.by_year.iter().map(|(year, outgo)| (year.to_string(), *outgo, stressed.by_year[year]));
    for (year, usual, stressed) in years.chain([("Total".to_owned(), usual.total(), stressed.total())]) {
        table.row_for(year, [usual.claims, usual.cost, stressed.claims, stressed.cost].map(Cell::from));
    }
    table
}
