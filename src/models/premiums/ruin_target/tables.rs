use super::Study;
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::{Answer, Cell, Estimate, Refusal, Table};
use crate::risk::capital::FourCumulants;
use crate::risk::ruin::{Precision, PremiumMethod};

pub fn methods(study: &Study) -> Table {
    let mut table = Table::by("Every method", "Method")
        .with_columns(Fraction, ["Loading θ"])
        .with_columns(Money, ["Premium"])
        .with_columns(Fraction, ["Error in θ"])
        .with_columns(Probability, ["True probability of ruin"])
        .with_columns(Number, ["Remark"]);
    let (loading, premium) = (Fraction.of(&study.exact).into(), Money.of(study.premium(&study.exact)).into());
    table.row_for("Exact", [loading, premium, Cell::Empty, study.target.target.into(), "".into()]);
    for method in PremiumMethod::ALL {
        let found = study.approximate(&study.target, method);
        let (premium, ruin) = match &found {
            Ok(loading) => (
                Money.of(study.premium(&found)).into(),
                Probability.of(true_ruin(study, loading.value)).into(),
            ),
            Err(_) => (Cell::Empty, Cell::Empty),
        };
        let remark = if study.is_misapplied(method) { "not valid under a limit" } else { "" };
        let [loading, error] = Cell::with_error(Fraction, found, &study.exact);
        table.row_for(method.name(), [loading, premium, error, ruin, remark.into()]);
    }
    table
}

fn true_ruin(study: &Study, loading: f64) -> Estimate {
    if loading <= 0.0 {
        return 1.0.into();
    }
    study.target.book.with_loading(loading).ruin_probability(study.target.capital, Precision::Chart)
}

pub fn risk(study: &Study, risk: &FourCumulants) -> Table {
    let mut table = Table::by("The single risk by each method", "Method")
        .with_columns(Money, ["Premium"])
        .with_columns(Fraction, ["Loading"]);
    let mut add = |name: &str, premium: Answer| {
        let loading = premium.clone().and_then(|premium| match risk.mean {
            0.0 => Err(Refusal::because("the risk's mean is zero")),
            mean => Ok(premium.map(|premium| premium / mean - 1.0)),
        });
        table.row_for(name, [Money.of(premium), Fraction.of(loading)]);
    };
    add("From the exact loading", Study::risk_premium(risk, study.exact_rate()));
    let has_own_rule =
        |method: &PremiumMethod| !matches!(method, PremiumMethod::Lundberg | PremiumMethod::Subexponential);
    for method in PremiumMethod::ALL.into_iter().filter(has_own_rule) {
        add(method.name(), study.target.risk_premium(method, risk).map(Estimate::approximation));
    }
    table
}
