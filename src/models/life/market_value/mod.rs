//! A life contract on a market curve, beside its technical basis.

mod history;
mod inputs;
mod views;

pub use inputs::Inputs;
use serde_json::{Value, json};

use self::history::Past;
use crate::finance::{Curve, CurveInput, SmithWilson};
use crate::life::contract::{Contract, Frequency, Growth, PresentValues, Values};
use crate::life::{Group, LifeTable, Lifetime, Status};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::{money, percent, years};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;
use crate::scenario::field::Editor;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "life-market-value",
        area: "life",
        title: "Life contracts at market value",
        question: "What does a life contract cost on a market yield curve instead of a technical rate, and how \
                   much does that move?",
        keywords: "market-consistent fair value best estimate embedded value zero-coupon discounting reserve duration \
                   Smith-Wilson ultimate forward rate UFR Solvency II Aase Persson Bühlmann",
        neighbours: &["life-contingencies", "life-valuation-portfolio", "stochastic-discounting"],
    };
    const REPRODUCES: &str = "The pure endowments of Table 1";
    const CORRECTS: &str = "A sign in (6)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let table = self.life_table.table("life_table")?;
        let valuation = Valuation::new(self, &table)?;
        let past = self.history.as_ref().map(|history| Past::new(self, &table, history)).transpose()?;
        valuation.add_figures(report);
        valuation.add_notes(report, self);
        report.chart("reserves", || views::reserves(&valuation));
        if let Some(past) = &past {
            past.add_to(report);
        }
        report.chart("embedded_value_by_shift", || views::by_shift(&valuation));
        report.chart("curves", || views::curves(&valuation));
        report.table("cash_flows", || views::cash_flows(&valuation));
        report.table("reserves_by_duration", || views::reserves_by_duration(&valuation));
        Ok(())
    }
}

struct Policy {
    life: Lifetime,
    contract: Contract,
}

impl Policy {
    /// For the age at the path `at`.
    fn new(inputs: &Inputs, table: &LifeTable, age: u32, at: &str) -> Result<Self, Error> {
        table.check_age(age, at)?;
        let life = Lifetime::new(table, age);
        let mut contract = inputs.contract.contract(life.horizon(), Growth::default(), "contract")?;
        if inputs.paid_at_death && !inputs.contract.is_annuity() {
            contract.frequency = Frequency::Continuous;
        }
        if !inputs.yearly_premiums {
            contract.premium_years = 1;
        }
        Ok(Self { life, contract })
    }

    fn status(&self) -> Status<'_> {
        Status::of(Group::one(&self.life))
    }

    fn values(&self, curve: &Curve) -> Values {
        self.contract.values_for(Group::one(&self.life), &|time| curve.discount(time))
    }

    /// Today's value of what is due on each anniversary. A benefit that is paid at death counts to the next one.
    fn by_date(&self, curve: &Curve) -> Vec<PresentValues> {
        let (term, status) = (self.contract.term(), self.status());
        let mut dates = vec![PresentValues::default(); term + 1];
        for (year, flow) in self.contract.flows(&status, &|time| curve.discount(time)).into_iter().enumerate()
        {
            dates[year].premiums += flow.premiums;
            dates[year + usize::from(self.contract.is_in_arrear)].benefits += flow.annuity;
            dates[year + 1].benefits += flow.on_death;
        }
        dates[term].benefits +=
            self.contract.maturity * status.alive(term)[term] * curve.discount(term as f64);
        dates
    }

    /// Those at which the life can still be alive.
    fn durations(&self) -> std::ops::RangeInclusive<usize> {
        0..=self.contract.term().min(self.life.horizon() - 1)
    }
}

struct Valuation {
    policy: Policy,
    /// As it was given, and with any extension.
    given: Curve,
    extrapolation: Option<SmithWilson>,
    curve: Curve,
    /// The curve's last given maturity, unless it is one rate for all terms.
    last_point: Option<f64>,
    technical_curve: Curve,
    market: Values,
    technical: Values,
}

impl Valuation {
    fn new(inputs: &Inputs, table: &LifeTable) -> Result<Self, Error> {
        let policy = Policy::new(inputs, table, inputs.age, "age")?;
        let given = inputs.curve.curve("curve")?;
        let last_point =
            given.maturities().last().filter(|_| matches!(inputs.curve, CurveInput::Points { .. }));
        let extended = inputs.extrapolation.map(|method| method.extend(&given)).transpose();
        let curve = extended
            .map_err(|reason| reason.blame("extrapolation", "The curve cannot be extended"))?
            .unwrap_or_else(|| given.clone());
        let technical_curve = Curve::flat(inputs.technical_rate);
        let (market, technical) = (policy.values(&curve), policy.values(&technical_curve));
        Ok(Self {
            policy,
            given,
            extrapolation: inputs.extrapolation,
            curve,
            last_point,
            technical_curve,
            market,
            technical,
        })
    }

    /// What the policyholder is charged.
    fn premium(&self) -> f64 {
        self.technical.net_premium()
    }

    /// With every given rate moved. An ultimate forward rate stays where it is.
    fn moved(&self, shift: f64) -> Result<Values, Refusal> {
        let given = self.given.shifted(shift);
        let extended = self.extrapolation.map(|method| method.extend(&given)).transpose()?;
        Ok(self.policy.values(&extended.unwrap_or(given)))
    }

    fn embedded_value(&self, values: &Values) -> f64 {
        -values.reserve(0, self.premium())
    }

    /// The share by which the benefits' value falls, for each unit by which all zero rates rise.
    fn duration(&self) -> Answer {
        let slope = |step: f64| {
            let (down, up) = (self.moved(-step)?.benefits[0], self.moved(step)?.benefits[0]);
            Ok::<f64, Refusal>((down - up) / (2.0 * step * self.market.benefits[0]))
        };
        let (fine, coarse) = (slope(1e-5)?, slope(2e-5)?);
        Ok(Estimate::numerical(fine, (fine - coarse).abs() + 1e-7))
    }

    fn add_figures(&self, report: &mut ReportBuilder) {
        let (market, technical, embedded) =
            (self.market.net_premium(), self.premium(), self.embedded_value(&self.market));
        let is_single = self.policy.contract.premium_years == 1;
        let each = if is_single { "single premium" } else { "premium a year" };
        let nothing_is_paid = || Refusal::because("the contract can never pay on this life table");
        let gap = (technical > 0.0)
            .then(|| Estimate::exact(market).relative_to(technical.into()))
            .ok_or_else(nothing_is_paid);
        report.headline("market_premium", format!("Market {each}"), Money.of(market));
        report.headline("technical_premium", format!("Technical {each}"), Money.of(technical));
        report.headline("premium_gap", "Market against technical", Fraction.of(gap));
        report.headline("embedded_value", "Embedded value", Money.of(embedded));
        let duration = if market > 0.0 { self.duration() } else { Err(nothing_is_paid()) };
        report.headline("duration", "Modified duration of the benefits", Years.of(duration));
        report.figure("market_reserve", "Market reserve at issue", Money.of(-embedded));
        report.figure("market_value", "Market value of the benefits", Money.of(self.market.benefits[0]));
        report.figure(
            "premium_annuity",
            "Market annuity factor of the premiums",
            Number.of(self.market.premiums[0]),
        );
        let outcome = match embedded {
            0.0 => "neither gains nor loses".to_owned(),
            gain if gain > 0.0 => format!("gains {} at issue", money(gain)),
            loss => format!("loses {} at issue", money(-loss)),
        };
        let (market, technical, period) =
            (money(market), money(technical), if is_single { "" } else { " a year" });
        report.summary(format!(
            "At market prices this contract costs {market}{period}. An insurer that charges the technical {technical} {outcome}."
        ));
    }

    fn add_notes(&self, report: &mut ReportBuilder, inputs: &Inputs) {
        if inputs.yearly_premiums && self.policy.contract.premium_years == 1 {
            report.explain("There is time for only one premium.");
        }
        if let Some(warning) = self.policy.life.early_end(self.policy.contract.term()) {
            report.warn(warning);
        }
        if self.policy.contract.frequency == Frequency::Continuous {
            report.explain("The table lists a death benefit at the end of its year, and values it from the moment of death.");
        }
        let Some(last) = self.last_point else { return };
        let dated = self.policy.by_date(&self.curve).into_iter().enumerate();
        let beyond: f64 = dated.filter(|(date, _)| *date as f64 > last).map(|(_, due)| due.benefits).sum();
        let share = beyond / self.market.benefits[0];
        if share > 1e-4 {
            let rates =
                if inputs.extrapolation.is_some() { "Smith-Wilson's rates" } else { "that point's rate" };
            report.warn(format!(
                "{} of the benefits' value falls due after the curve's last point, at {}, and rests on {rates}.",
                percent(share),
                years(last),
            ));
        }
        let offered = inputs.extrapolation.and_then(|_| {
            CurveInput::sampled(self.curve.maturities().take(200), |term| self.curve.rate(term))
        });
        if let Some(curve) = offered {
            report.offer("extended_curve", "The extended curve", Editor::Curve, json!(curve));
        }
    }
}
