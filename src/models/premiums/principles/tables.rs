use super::{Pricing, Principle};
use crate::math::{ln, roots};
use crate::report::Unit::{Fraction, Money, Number, PerMoney, Probability};
use crate::report::format::money;
use crate::report::{Answer, Cell, Refusal, Table};
use crate::risk::compound::Approximation;

pub fn principles(pricing: &Pricing) -> Table {
    let columns = [
        ("Principle", Number),
        ("Exact", Money),
        ("Loading", Fraction),
        ("Normal", Money),
        ("Error", Fraction),
        ("Translated gamma", Money),
        ("Error", Fraction),
    ];
    let mut table = Table::new("Every principle, exact and approximate", columns);
    let laws = Approximation::both(&pricing.total);
    for (principle, _, title) in Principle::ALL {
        let exact = pricing.exact(principle);
        let loading =
            pricing.loading_of(exact.clone()).map_or(Cell::Empty, |found| Fraction.of(found).into());
        let mut cells = vec![title.into(), Money.of(&exact).into(), loading];
        for (_, law) in &laws {
            let approximate = pricing.approximate(principle, law).filter(|_| exact.is_ok());
            cells.extend(
                approximate
                    .map_or([Cell::Empty, Cell::Empty], |found| Cell::with_error(Money, found, &exact)),
            );
        }
        table.row(cells);
    }
    table
}

/// The parameter of each principle at which it gives this gross premium.
pub fn implied(pricing: &Pricing, gross: f64) -> Table {
    let net = gross * (1.0 - pricing.inputs.commission) - pricing.inputs.expenses;
    let margin = net - pricing.mean();
    let covered = || match margin {
        0.0.. => Ok(()),
        _ => Err(Refusal::because("after expenses the premium is below the expected claims")),
    };
    let per_deviation = |power: u32| -> Answer {
        covered()?;
        pricing.total.skewness()?;
        Ok(pricing.deviation()?.map(|deviation| margin / crate::math::powi(deviation, power)))
    };
    let aversion = covered().and_then(|()| implied_aversion(pricing, net));
    let shortfall = if net < 0.0 { Ok(1.0.into()) } else { pricing.shortfall(Ok(net.into()), 1.0) };

    let title = format!("What a gross premium of {} implies", money(gross));
    let mut table = Table::new(title, [("Parameter", Number), ("Value", Number)]);
    for (name, value) in [
        ("Premium after expenses and commission", Money.of(net)),
        ("Safety loading θ", Fraction.of(pricing.loading_of(Ok(net.into())))),
        ("Weight of the variance a", PerMoney.of(per_deviation(2))),
        ("Weight of the standard deviation b", Number.of(per_deviation(1))),
        ("Risk aversion c, exponential principle", PerMoney.of(aversion)),
        ("Tail probability ε, quantile principle", Probability.of(shortfall)),
    ] {
        table.row([name.into(), value.into()]);
    }
    table
}

fn implied_aversion(pricing: &Pricing, premium: f64) -> Result<f64, Refusal> {
    pricing.total.tilted(1e-30 / premium)?;
    let gap = |aversion: f64| match pricing.total.tilted(aversion) {
        Ok(tilted) => ln(tilted.ln_total / aversion / premium),
        Err(_) => f64::INFINITY,
    };
    let root = roots::solve_positive(gap, 1.0 / premium).filter(|root| gap(*root).abs() < 1e-6);
    root.ok_or_else(|| Refusal::because("no risk aversion that can be computed leads to it"))
}
