//! Ceilings on the tail of a year's total claims, beside the true tail.

mod exact;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::exact::ExactTail;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, PerMoney, Probability};
use crate::report::format::{self, brief, money};
use crate::report::{Answer, Refusal, ReportBuilder, borrowed};
use crate::risk::compound::{Budget, Distribution, Total};
use crate::risk::schedule::Schedule;
use crate::risk::tail_bound::{Chernoff, WillmotLin};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "aggregate-tail-bound",
        area: "losses",
        title: "Bounds on the total's tail",
        question: "Without computing its distribution, what is a guaranteed ceiling on the chance \
                   that the total of the claims reaches an amount?",
        keywords: "Willmot Lin Gerber Lundberg inequality Chernoff exponential bound martingale \
                   compound aggregate loss exceedance probability value at risk large deviations",
        neighbours: &["aggregate-loss", "risk-measure-comparison", "ruin"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let count = self.count.law("count")?;
        let claims = Schedule::multiple(1.0).capped(self.max_payment).apply(&self.severity.law("severity")?);
        if count.cumulants().mean == 0.0 {
            return Err(Error::input("count", "There is never a claim."));
        }
        let total = Total::of(count.clone(), claims.clone());
        let tails = Tails {
            continuation: 1.0 / (1.0 + count.law.stopping_odds()),
            willmot_lin: WillmotLin::new(&count, &claims),
            chernoff: Chernoff::new(&total),
            exact: ExactTail::new(&total, &count, &claims),
            total: &total,
        };
        let exact = tails.exact.at_least(self.threshold);
        let distribution = total.quantiles_within(&[self.level], 3e-6, Budget::Figure);
        let var = distribution.and_then(|found| tails.exact_var(&found, self.level));
        self.add_figures(report, &tails, &exact, &var);
        report.summary(self.summary(&tails, &exact));
        report.chart("tail", || views::tail(&tails, self.threshold, &var));
        report.table("quantiles", || views::quantiles(&tails, self.level));
        Ok(())
    }
}

struct Tails<'a> {
    total: &'a Total,
    /// φ.
    continuation: f64,
    willmot_lin: Result<WillmotLin, Refusal>,
    chernoff: Result<Chernoff<'a>, Refusal>,
    exact: ExactTail<'a>,
}

impl Tails<'_> {
    /// Willmot and Lin's bound on P(S ≥ amount), and Chernoff's.
    fn bounds(&self, amount: f64) -> [Result<f64, Refusal>; 2] {
        [
            borrowed(&self.willmot_lin).map(|it| it.at(amount)),
            borrowed(&self.chernoff).map(|it| it.at(amount)),
        ]
    }

    /// It is refused if its error would blur it with a bound.
    fn exact_var(&self, distribution: &Distribution, level: f64) -> Answer {
        let var = distribution.quantile(level)?;
        let is_rough = var.error() > self.total.cumulants.variance.sqrt() / 10.0;
        if is_rough
            && self.var_bounds(level).iter().flatten().any(|bound| var.value + 3.0 * var.error() > *bound)
        {
            return Err(Refusal::because("the grid is too coarse to tell it from its bound"));
        }
        Ok(var)
    }

    /// The same two bounds on value at risk.
    fn var_bounds(&self, level: f64) -> [Result<f64, Refusal>; 2] {
        let willmot_lin = borrowed(&self.willmot_lin).map(|bound| bound.upper_quantile(1.0 - level));
        [willmot_lin, borrowed(&self.chernoff).and_then(|bound| bound.upper_quantile(1.0 - level))]
    }
}

impl Inputs {
    fn add_figures(&self, report: &mut ReportBuilder, tails: &Tails, exact: &Answer, var: &Answer) {
        let [bound, chernoff] = tails.bounds(self.threshold);
        let ratio = bound.clone().and_then(|bound| match exact.clone()? {
            exact if exact.value > 0.0 && exact.drawable().is_some() => Ok(exact.map(|exact| bound / exact)),
            _ => Err(Refusal::because("the exact probability is not known closely enough")),
        });
        report.headline("bound", "Willmot-Lin bound", Probability.of(bound));
        report.headline("chernoff_bound", "Chernoff bound", Probability.of(chernoff));
        report.headline("tail_probability", "Exact probability", Probability.of(exact));
        report.headline("ratio", "Willmot-Lin over exact", Number.of(ratio));
        report.headline(
            "exponent",
            "Exponent R",
            PerMoney.of(borrowed(&tails.willmot_lin).map(|it| it.exponent)),
        );
        let label = "Greatest chance of another claim φ";
        report.figure("continuation_probability", label, Probability.of(tails.continuation));

        let ([var_bound, chernoff], level) =
            (tails.var_bounds(self.level), format::number(self.level, Probability));
        report.figure("var_bound", format!("Willmot-Lin bound on VaR {level}"), Money.of(var_bound));
        report.figure("chernoff_var_bound", format!("Chernoff bound on VaR {level}"), Money.of(chernoff));
        report.figure("var", format!("Exact VaR {level}"), Money.of(var));
        report.figure("mean", "Mean", Money.of(tails.total.cumulants.mean));

        if tails.willmot_lin.as_ref().is_ok_and(|bound| !bound.is_root) {
            report.explain(
                "M(R) ends before φ·M(R) reaches 1, so R is that end. The bound holds all the same.",
            );
        }
        match &tails.willmot_lin {
            Ok(bound) if self.threshold <= bound.empty_below() => report.explain(format!(
                "Up to {}, the Willmot-Lin bound is only the chance of any claim.",
                money(bound.empty_below())
            )),
            Ok(bound) if bound.exponent * self.threshold < 0.1 && tails.continuation > 0.99 => report.explain(
                "The Willmot-Lin bound is true but says next to nothing: φ is nearly 1, as it is whenever \
                 many claims are expected.",
            ),
            _ => {}
        }
    }

    fn summary(&self, tails: &Tails, exact: &Answer) -> String {
        let opening = format!("The chance that a year's claims reach {}", money(self.threshold));
        let truth = exact.as_ref().map_or(String::new(), |exact| {
            format!(" In fact it is {}.", format::estimate(*exact, Probability))
        });
        let (name, least) = match tails.bounds(self.threshold) {
            [Ok(own), Ok(chernoff)] if chernoff < own => ("Chernoff", chernoff),
            [Ok(own), _] => ("Willmot-Lin", own),
            [Err(_), Ok(chernoff)] => ("Chernoff", chernoff),
            [Err(_), Err(Refusal(reason))] => {
                return format!("{opening} has no exponential bound, because {reason}.{truth}");
            }
        };
        format!("{opening} is at most {}, by the {name} bound.{truth}", brief(least, Probability))
    }
}
