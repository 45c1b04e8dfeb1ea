use super::company::{Company, NOTABLE_FACTOR, Plan};
use super::inputs::{Goal, Inputs, Risk};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::format::{self, brief, money, percent};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder, borrowed};
use crate::risk::capital::{Choice, Dividend, DividendPolicy, SafetyMethod, Year};

pub fn of(plan: &Result<Plan, Refusal>, figure: &dyn Fn(&Plan) -> f64) -> Answer {
    borrowed(plan).map(figure).map(Estimate::approximation)
}

pub fn add(report: &mut ReportBuilder, inputs: &Inputs, company: &Company, best: &Result<Plan, Refusal>) {
    add_design(report, inputs, company, best);
    if let Some(risk) = inputs.risk {
        let premiums = borrowed(best).and_then(|plan| risk_premiums(company, plan.dividend_rate, risk));
        let premium =
            |index: usize| Money.of(borrowed(&premiums).map(|both| Estimate::approximation(both[index])));
        report.figure("risk_premium", "Basic premium for the single risk", premium(0));
        report.figure("risk_marginal_premium", "Marginal premium for the single risk", premium(1));
    }
    let ruin = borrowed(best).and_then(|plan| company.true_ruin(plan));
    report.figure("ruin_probability", "True probability of ruin", Probability.of(&ruin));
    report.figure("mean", "Expected claims in a year", Money.of(company.business.gross.mean));
    match best {
        Ok(plan) => add_verdict(report, inputs, company, plan, ruin),
        Err(Refusal(reason)) => report.summary(format!("This goal has no answer, because {reason}.")),
    }
}

fn add_design(report: &mut ReportBuilder, inputs: &Inputs, company: &Company, best: &Result<Plan, Refusal>) {
    let of = |figure: &dyn Fn(&Plan) -> f64| of(best, figure);
    let seeks_rate = matches!(inputs.goal, Goal::GreatestDividend { .. });
    let rate = match inputs.goal {
        Goal::LeastPremium { dividend_rate } => Ok(dividend_rate.into()),
        Goal::GreatestDividend { .. } => of(&|plan| plan.dividend_rate),
    };
    report.headline_if(seeks_rate, "dividend_rate", "Dividend rate", Fraction.of(rate));
    report.headline("premium", "Premium", Money.of(of(&|plan| company.business.gross.mean + plan.margin())));
    report.headline_if(
        !seeks_rate,
        "loading",
        "Total loading",
        Fraction.of(of(&|plan| company.loading(plan.margin()))),
    );
    report.headline("capital", "Capital", Money.of(of(&|plan| plan.design.capital)));
    if company.cover.is_some() {
        report.headline("retention", "Retention", Money.of(of(&|plan| plan.split.retention)));
        let ceded = of(&|plan| plan.split.ceded_mean + plan.reinsurer_margin);
        report.figure("reinsurance_premium", "Reinsurance premium", Money.of(ceded));
    }
    let is_flexible = inputs.dividend == Dividend::Flexible;
    if is_flexible {
        report.headline("profit_share", "Profit share δ", Fraction.of(of(&|plan| plan.design.profit_share)));
        let (label, deviation) = ("S.d. of the dividend rate", borrowed(best).and_then(dividend_deviation));
        report.headline_if(company.cover.is_none(), "dividend_sd", label, Fraction.of(deviation));
    }
    report.headline_if(
        !is_flexible,
        "dividend",
        "Mean dividend a year",
        Money.of(of(&|plan| plan.design.dividend)),
    );
    report.figure("safety_margin", "Mean profit kept a year", Money.of(of(&|plan| plan.design.margin)));
}

/// As a share of the capital.
pub fn dividend_deviation(plan: &Plan) -> Answer {
    if plan.design.capital == 0.0 {
        return Err(Refusal::because("there is no capital"));
    }
    Ok(Estimate::approximation(plan.design.dividend_deviation / plan.design.capital))
}

/// The basic and the marginal premium. The loading goes with the standard deviation, so the second has half.
fn risk_premiums(company: &Company, rate: f64, risk: Risk) -> Result<[f64; 2], Refusal> {
    let gross = &company.business.gross;
    if risk.variance > gross.variance {
        return Err(Refusal::because("the risk's variance is above the whole portfolio's"));
    }
    let policy =
        DividendPolicy { dividend: Dividend::Fixed, method: SafetyMethod::Diffusion, ..company.policy };
    let share = Year::new(policy, gross)?.cheapest(rate)?.income() * risk.variance / gross.variance;
    Ok([risk.mean + share, risk.mean + share / 2.0])
}

/// Says so if the approximation misses the target by much.
fn miss(company: &Company, plan: &Plan, ruin: Estimate) -> Option<String> {
    let ((low, high), target) = (ruin.interval(), company.policy.target);
    let is_missed = low > NOTABLE_FACTOR * target || high < target / NOTABLE_FACTOR;
    let subject = match company.policy.dividend {
        Dividend::Fixed => "This design's",
        Dividend::Flexible => "With a fixed dividend, where it can be checked, its design's",
    };
    (is_missed && plan.split.retention > 0.0).then(|| {
        format!(
            "The approximation is poor for these claims. {subject} true probability of ruin is {}, and the \
             target is {}.",
            format::estimate(ruin, Probability),
            brief(target, Probability),
        )
    })
}

fn add_verdict(report: &mut ReportBuilder, inputs: &Inputs, company: &Company, plan: &Plan, ruin: Answer) {
    let checked = if inputs.dividend == Dividend::Flexible { company.ruin_if_fixed(plan) } else { ruin };
    let miss = checked.as_ref().ok().and_then(|ruin| miss(company, plan, *ruin));
    report.summary(summary(inputs, company, plan, miss.is_some()));
    if let Some(miss) = miss {
        report.warn(miss);
    } else if plan.is_cut_short {
        report.warn(Choice::CUT_SHORT);
    }
    if checked.is_err() {
        plan.split.kept.warn_of_skewness(report);
    }
}

fn summary(inputs: &Inputs, company: &Company, plan: &Plan, is_missed: bool) -> String {
    let cover = match plan.split.retention {
        _ if !plan.split.is_reinsured() => "no reinsurance".to_owned(),
        0.0 => "every claim ceded in full".to_owned(),
        retention => format!("a retention of {}", money(retention)),
    };
    let design = format!("a capital of {} and {cover}", money(plan.design.capital));
    let (loading, rate) = (percent(company.loading(plan.margin())), percent(plan.dividend_rate));
    let target = brief(inputs.target, Probability);
    match inputs.goal {
        _ if is_missed => format!(
            "The approximation gives a loading of {loading} and {rate} on capital, with {design}, but its \
             chance of ruin is far from the target of {target}."
        ),
        Goal::LeastPremium { .. } => format!(
            "The least loading that pays {rate} on capital and holds ruin to about {target} is {loading}, with \
             {design}."
        ),
        Goal::GreatestDividend { .. } => format!(
            "A loading of {loading} can pay {rate} on capital and hold ruin to about {target}, with {design}."
        ),
    }
}
