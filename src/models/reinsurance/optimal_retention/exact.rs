//! A check of the expansion against the true quantile of the claims that are kept.

use super::market::{Market, Quote};
use crate::report::Unit::{Fraction, Money};
use crate::report::format::{self, money};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::capital::{Split, exact_excess};
use crate::risk::compound::{Budget, Total};

/// With more claims the grid is too coarse beside the differences that matter here.
const MOST_CLAIMS: f64 = 20_000.0;

impl Market<'_> {
    fn exact_excess(&self, split: &Split, budget: Budget) -> Answer {
        let (portfolio, tail) = (self.retentions.portfolio, self.shareholders.tail);
        if split.retention == 0.0 {
            return Ok(0.0.into());
        }
        if portfolio.rate > MOST_CLAIMS {
            return Err(Refusal::because("the exact quantile is found for at most 20,000 claims a year"));
        }
        let share_of_deviation = if matches!(budget, Budget::Figure) { 2e-3 } else { 5e-3 };
        let tolerance = share_of_deviation * (split.kept.deviation() / split.kept.mean).min(1.0);
        let total = Total::new(vec![portfolio.part(split.retention)]);
        exact_excess(&total.quantiles_within(&[1.0 - tail], tolerance, budget)?, split.kept.mean, tail)
    }

    /// The premium less the gross expected claims.
    pub fn exact_margin(&self, split: &Split, budget: Budget) -> Answer {
        let ceded = self.reinsurer.margin(split)?;
        Ok(self.exact_excess(split, budget)?.map(|excess| self.shareholders.margin(excess) + ceded))
    }

    pub fn add_exact_check(&self, report: &mut ReportBuilder, quote: &Result<Quote, Refusal>) {
        let margin = quote.clone().and_then(|quote| self.exact_margin(&quote.split, Budget::Figure));
        let saving = margin.clone().and_then(|margin| match quote {
            Ok(quote) if !quote.split.is_reinsured() => Ok(0.0.into()),
            _ => Ok(self
                .exact_margin(&self.retentions.none(), Budget::Figure)?
                .combine(margin, |none, own| none - own)),
        });
        let loading = margin.clone().map(|margin| margin.map(|margin| margin / self.gross_mean()));
        report.figure(
            "exact_loading",
            "Loading at this retention, by the exact quantile",
            Fraction.of(loading),
        );
        report.figure("exact_saving", "Saving, by the exact quantile", Money.of(&saving));
        match (quote, margin) {
            (Ok(quote), Ok(margin)) => self.warn_of_difference(report, quote, margin, saving.ok()),
            (Ok(quote), Err(_)) => quote.split.kept.warn_of_skewness(report),
            (Err(_), _) => {}
        }
    }

    fn warn_of_difference(
        &self,
        report: &mut ReportBuilder,
        quote: &Quote,
        margin: Estimate,
        saving: Option<Estimate>,
    ) {
        let name = self.shareholders.expansion.method.name();
        if (margin.value - quote.margin()).abs() > 0.1 * margin.value + margin.error() {
            report.warn(format!(
                "The {name} formula is poor for these claims. It asks {} above the expected claims, and the \
                 exact quantile asks {}.",
                money(quote.margin()),
                format::estimate(margin, Money),
            ));
        }
        let promised = self.quote(&self.retentions.none()).map(|none| none.margin() - quote.margin());
        if let (Err(_), Some(saving)) = (&promised, saving)
            && saving.interval().1 < 0.0
        {
            report.warn(format!(
                "By the exact quantile, no reinsurance is cheaper by {}. The {name} formula cannot price that case.",
                money(-saving.significant_value())
            ));
        }
        if let (Ok(promised @ 0.0..), Some(saving)) = (promised, saving)
            && saving.interval().1 < promised / 2.0
        {
            let left = match saving.interval() {
                (_, ..=0.0) => "nothing".to_owned(),
                (..=0.0, _) => "little or nothing".to_owned(),
                _ => format!("only {}", money(saving.significant_value())),
            };
            report.warn(format!(
                "The {name} formula overstates the saving. By the exact quantile, \
                 this retention saves {left}."
            ));
        }
    }
}
