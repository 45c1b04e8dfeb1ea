//! What is known without simulating.

use super::study::{Business, Study};
use crate::math::exp;
use crate::math::grid::significant;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{brief, money, percent};
use crate::report::{Answer, Refusal, ReportBuilder};
use crate::risk::arrivals::Kind;
use crate::risk::ruin::finite::{Effort, Process};

impl Study {
    pub fn add_computed(&self, report: &mut ReportBuilder) {
        let (ruin, count) = (self.ruin_probability(&self.net), self.expected_count());
        // One of the two joins the simulation's three headlines.
        let is_count_large = ruin.is_err() && count.is_ok();
        report.headline_if(ruin.is_ok(), "ruin_probability", "Ruin, computed", Probability.of(ruin));
        report.headline_if(
            is_count_large,
            "expected_claim_count",
            "Expected number of claims",
            Number.of(count),
        );
        if let Some(gross) = &self.gross {
            let ruin = Probability.of(self.ruin_probability(gross));
            report.figure("gross_ruin_probability", "Gross ruin, computed", ruin);
        }
        let premium = self.net.account.premium * self.arrivals.expected().total();
        let label = if self.net.account.kept.is_some() {
            "Net premiums up to the horizon"
        } else {
            "Premiums up to the horizon"
        };
        report.figure("expected_premiums", label, Money.of(premium));
        report.figure("mean_claim", "Mean claim", Money.of(self.claims().mean()));
        let (mean, deviation) = (Money.of(self.unstopped_mean()), Money.of(self.unstopped_deviation()));
        report.figure("unstopped_mean", "Mean final surplus, if ruined paths carry on", mean);
        report.figure("unstopped_deviation", "Standard deviation, if ruined paths carry on", deviation);
    }

    /// The premium follows the intensity, so on a clock that counts expected claims both are steady.
    fn ruin_probability(&self, Business { account, claims }: &Business) -> Answer {
        self.check_poisson()?;
        if account.has_interest_or_dividends() {
            return Err(Refusal::because("it is computed only without interest and dividends"));
        }
        let process = Process::new(claims.clone(), account.premium);
        process.ruin_probability(account.capital, self.arrivals.expected().total(), Effort::Figure)
    }

    fn check_poisson(&self) -> Result<(), Refusal> {
        match self.arrivals.kind {
            Kind::Poisson => Ok(()),
            _ => Err(Refusal::because("it is computed only for Poisson arrivals")),
        }
    }

    fn expected_count(&self) -> Result<f64, Refusal> {
        if !self.arrivals.follows_intensity() {
            return Err(Refusal::because("for renewal arrivals it is only simulated"));
        }
        Ok(self.arrivals.expected().total())
    }

    /// ∫ λ(t)·e^(force·(T − t)) dt.
    fn accumulated_count(&self, force: f64) -> Result<f64, Refusal> {
        self.expected_count()?;
        if self.net.account.barrier.is_finite() {
            return Err(Refusal::because("it is computed only without dividends"));
        }
        Ok(self.arrivals.expected().discounted(force).total() * exp(force * self.horizon()))
    }

    fn unstopped_mean(&self) -> Result<f64, Refusal> {
        let Business { account, claims } = &self.net;
        if claims.mean().is_infinite() {
            return Err(Refusal::because("the mean claim is infinite"));
        }
        let profit = (account.premium - claims.mean()) * self.accumulated_count(account.force)?;
        Ok(account.capital * exp(account.force * self.horizon()) + profit)
    }

    fn unstopped_deviation(&self) -> Result<f64, Refusal> {
        self.check_poisson()?;
        Ok((self.net.claims.moment(2) * self.accumulated_count(2.0 * self.net.account.force)?).sqrt())
    }

    /// Says so if the premium is largely for claims that a usual path never meets.
    pub fn warn_of_rare_claims(&self, report: &mut ReportBuilder) {
        let claims = &self.net.claims;
        let one_in = significant(self.arrivals.expected().total().max(100.0), 1);
        let large = claims.upper_quantile(1.0 / one_in);
        let share = claims.stop_loss(large) / claims.mean();
        if share > 0.2 {
            report.warn(format!(
                "One claim in {} exceeds {}, and the excess makes up {} of the mean claim. The premium \
                 allows for it, so most paths gain far more than the loading suggests.",
                brief(one_in, Number),
                money(significant(large, 2)),
                percent(significant(share, 2)),
            ));
        }
    }
}
