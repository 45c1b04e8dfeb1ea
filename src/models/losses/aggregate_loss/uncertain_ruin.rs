//! Ruin when the ratio of claims to premium is Beta(α, β) (Hesselager 1994, section 5). The number
//! of ladder heights is then Waring rather than geometric.

use super::inputs::UncertainRuin;
use crate::math::grid::linear;
use crate::report::{Answer, Axis, Chart, Refusal, Series, Style, Unit};
use crate::risk::compound::Total;
use crate::risk::count::Law;
use crate::risk::ruin::{Book, ladder_heights};
use crate::risk::severity::Claims;

impl UncertainRuin {
    /// The book at the average ratio, and the deepest fall of the surplus below its start.
    fn deepest_fall(self, claims: &Claims) -> Result<(Book, Total), Refusal> {
        let book = Book::new(claims.clone(), self.beta / self.alpha)?;
        let count = Law::Waring { alpha: self.alpha, beta: self.beta, size: 1.0 };
        Ok((book, Total::of(count.into(), ladder_heights(claims))))
    }

    pub fn probability(self, claims: &Claims) -> Answer {
        if claims.mean().is_infinite() {
            return Ok(1.0.into());
        }
        let (_, fall) = self.deepest_fall(claims)?;
        fall.read_at(self.capital, None, |found| found.exceedance(self.capital))
    }

    pub fn chart(self, claims: &Claims) -> Option<Chart> {
        let (book, fall) = self.deepest_fall(claims).ok()?;
        let reach = (5.0 * self.capital).max(10.0 * book.mean());
        let distribution = fall.up_to_amount(reach).ok()?;
        let capitals = linear(0.0, reach, 80);
        let uncertain = |capital| distribution.exceedance(capital).ok()?.drawable();
        let series = [
            Series::graph("Uncertain rate", &capitals, uncertain),
            Series::graph("Rate known to be its mean", &capitals, book.curve(reach)).styled(Style::Dashed),
        ];
        let x = Axis::new("Capital u", Unit::Money);
        let y = Axis::new("Probability of ruin", Unit::Probability).log();
        let chart = Chart::of_series("Ruin with an uncertain claim rate", x, y, series);
        Some(chart.mark("This capital", self.capital, uncertain(self.capital)))
    }
}
