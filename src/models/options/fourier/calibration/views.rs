//! What a fit adds to the report.

use super::super::inputs::Measure;
use super::quotes::Smile;
use super::{Fit, Problem};
use crate::math::fitting::marquardt::Standing;
use crate::math::grid::linear;
use crate::models::options::terms::{fitted, fitted_parameter, smile, smile_chart};
use crate::report::Unit::{self, Fraction, Money, Number};
use crate::report::format::years;
use crate::report::{Chart, Refusal, ReportBuilder, Series, Style, Table};

impl Measure {
    pub(super) fn heading(self) -> (&'static str, Unit) {
        match self {
            Self::SquaredRelative => ("Mean squared relative error of the fit", Number),
            Self::AbsoluteRelative => ("Mean relative error of the fit", Fraction),
            Self::Absolute => ("Mean error of the fitted prices", Money),
        }
    }
}

impl Problem {
    pub fn add_fit(&self, report: &mut ReportBuilder, fit: Result<&Fit, Refusal>) {
        let (label, unit) = self.measure.heading();
        let price = fit.clone().map(|fit| self.price(fit));
        report.headline("fit_error", label, unit.of(fit.clone().map(|fit| fitted(fit.misfits))));
        report.figure("fitted_call_price", "Call, under the fit", Money.of(price));
        report.explain("The headline prices follow the inputs, and not the fit.");
        let Ok(fit) = fit else { return };
        if fit.standings.contains(&Standing::AtAnEnd) {
            report.warn("A fitted parameter is at the end of the range that is searched. A simpler model may do as well.");
        }
        if fit.standings.contains(&Standing::Unsettled) {
            report.warn("The search did not settle, so a better fit may exist.");
        }
        if self.family.has_jumps && self.family.has_random_variance {
            report.warn("Quotes seldom fix Bates's eight parameters: very different ones can fit as well.");
        }
        report.chart("fit", || self.chart(fit));
        report.table("fitted_parameters", || self.parameters(fit));
    }

    fn parameters(&self, fit: &Fit) -> Table {
        let mut table = Table::by("Fitted parameters", "Parameter").with_columns(Number, ["Value"]);
        let [best, second] = fit.places.each_ref().map(|place| self.family.parameters(self.family.at(place)));
        for (((label, best), (_, second)), standing) in best.into_iter().zip(second).zip(&fit.standings) {
            table.row_for(label, [Number.of(fitted_parameter([best, second], *standing))]);
        }
        table
    }

    fn chart(&self, fit: &Fit) -> Chart {
        let pair = |quoted: &Smile| {
            let label = years(quoted.expiry.term);
            let points =
                Series::scatter(&label, quoted.quotes.iter().map(|quote| (quote.strike, quote.volatility)));
            let strikes = linear(points.points[0].0, points.points[points.points.len() - 1].0, 40);
            [
                points,
                smile(format!("Fit at {label}"), &quoted.strip(self.family.at(&fit.places[0])), &strikes)
                    .styled(Style::Companion),
            ]
        };
        smile_chart(
            "The quotes and the fit",
            self.smiles.iter().step_by(self.smiles.len().div_ceil(6)).flat_map(pair),
        )
    }
}
