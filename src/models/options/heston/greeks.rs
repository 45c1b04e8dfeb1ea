//! How the price moves with its inputs.

use super::super::terms::spread;
use super::Inputs;
use crate::finance::derivatives;
use crate::finance::options::Heston;
use crate::report::Unit::{Money, Number, PerMoney};
use crate::report::{Refusal, ReportBuilder};

/// Of each input's own scale.
const STEP: f64 = 0.004;

pub fn add(inputs: &Inputs, report: &mut ReportBuilder, model: Heston) {
    let Inputs { side, spot, strike, term, .. } = *inputs;
    let (strip, share) = (inputs.strip(model, term), STEP * spread(model.into(), term));
    // The price is homogeneous in the spot and the strike, so one strip serves for both.
    let at_spot = |change: f64| {
        let growth = 1.0 + change / spot;
        strip.price(side, strike / growth).map(|price| price * growth)
    };
    let [delta, gamma] = derivatives(&at_spot, share * spot);
    let [dual_delta, _] = derivatives(&|change| strip.price(side, strike + change), share * strike);
    report.headline("delta", "Delta", Number.of(delta));
    report.figure("gamma", "Gamma", PerMoney.of(gamma));
    report.figure("dual_delta", "Dual delta, to the strike", Number.of(dual_delta));

    let at_variance = |change: f64| {
        inputs.strip(Heston { initial: model.initial + change, ..model }, term).price(side, strike)
    };
    let by_variance = match model.initial {
        ..1e-8 => Err(Refusal::because("today's variance is at its bound of zero")),
        initial => Ok(derivatives(&at_variance, STEP * initial)),
    };
    report.figure("vega", "Vega, to today's variance", Money.of(by_variance.clone().map(|found| found[0])));
    report.figure("volga", "Volga, to today's variance", Money.of(by_variance.map(|found| found[1])));

    let [theta, _] =
        derivatives(&|passed| inputs.strip(model, term - passed).price(side, strike), STEP * term);
    report.figure("theta", "Theta, a year", Money.of(theta));
    report.figure(
        "domestic_rho",
        "Rho, to the domestic rate",
        Money.of(dual_delta.map(|slope| -term * strike * slope)),
    );
    report.figure(
        "foreign_rho",
        "Rho, to the foreign rate",
        Money.of(delta.map(|slope| -term * spot * slope)),
    );
}
