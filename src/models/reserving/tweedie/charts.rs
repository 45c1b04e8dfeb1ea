use super::fit::Fit;
use super::inputs::{Dispersion, Inputs};
use super::rivals::{Rival, at_power};
use super::study::{Study, searched_powers};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Money, Number};
use crate::report::{Axis, Chart, HeatMap, Series, Style};
use crate::risk::reserving::origin_axis;
use crate::stats::glm::unit_deviance;

fn power_axis() -> Axis {
    Axis::new("Power p", Number)
}

/// The others start switched off, as their bands would hide each other.
pub fn reserve_by_origin(study: &Study, rivals: &[Rival]) -> Chart {
    let (x, places) = origin_axis(&study.payments.triangle);
    let has_own = study.fit().is_ok();
    let series = |(index, rival): (usize, &Rival)| {
        let outcomes: Vec<_> =
            study.origins().map(|origin| (places[origin], (rival.outcome)(origin..origin + 1))).collect();
        let band = outcomes.iter().filter_map(|(place, (reserve, variances))| {
            let (reserve, error) = (reserve.as_ref().ok()?, variances.as_ref().ok()?.total().sqrt());
            Some((*place, reserve - error, reserve + error))
        });
        let points = outcomes.iter().map(|(place, (reserve, _))| (*place, reserve.clone().ok()));
        let series = Series::new(rival.name, points).with_band(band);
        if index == 0 { series.styled(Style::Columns) } else { series.hidden(has_own) }
    };
    let y = Axis::new("Reserve, give or take one prediction error", Money);
    Chart::of_series("Reserve by origin", x, y, rivals.iter().enumerate().map(series))
}

pub fn by_power(inputs: &Inputs, study: &Study) -> Option<Chart> {
    let own = study.fit().ok()?.power;
    let is_slow = inputs.dispersion == Dispersion::Likelihood && study.payments.counts.is_none();
    let powers = including(linear(1.0, 2.0, if is_slow { 10 } else { 20 }), [own]);
    let outcome =
        |power: &f64| (at_power("", &study.payments, *power, inputs.dispersion).outcome)(study.origins());
    let outcomes: Vec<_> = powers.iter().map(outcome).collect();
    let reserves = powers.iter().zip(&outcomes).map(|(power, (reserve, _))| (*power, reserve.clone().ok()));
    let errors = powers
        .iter()
        .zip(&outcomes)
        .map(|(power, (_, found))| (*power, found.clone().ok().map(|found| found.total().sqrt())));
    let series = [Series::new("Reserve", reserves), Series::new("Prediction error", errors)];
    let chart = Chart::of_series(
        "Reserve and error against the power",
        power_axis(),
        Axis::new("Amount", Money),
        series,
    );
    Some(chart.mark("This power", own, study.reserve(study.origins()).ok()))
}

pub fn likelihood(study: &Study) -> Option<Chart> {
    let (own, payments) = (study.fit().ok()?.power, &study.payments);
    let (low, high) = searched_powers(payments);
    let powers = including(linear(low.max(1.02), high.min(1.98), 24), [own]);
    let height =
        |power: f64| Some(Fit::new(payments, power).ok()?.profile(payments, power).ok()?.ln_likelihood);
    let series = Series::graph("Profile likelihood", &powers, height);
    let marked = series.at(own);
    let y = Axis::new("Log-likelihood", Number);
    Some(Chart::of_series("Which power the data favour", power_axis(), y, [series]).mark(
        "This power",
        own,
        marked,
    ))
}

pub fn residuals(study: &Study) -> Option<Chart> {
    let fit = study.fit().ok()?;
    let dispersion =
        fit.dispersion(&study.payments, Dispersion::Deviance).ok().filter(|value| *value > 0.0)?;
    let (origins, lags) = study.payments.size();
    let mut residuals = vec![vec![None; lags]; origins];
    for (entry, mean) in fit.cells() {
        let size = (entry.weight * unit_deviance(entry.response, mean, fit.power) / dispersion).sqrt();
        residuals[entry.row][entry.column] = Some(size.copysign(entry.response - mean));
    }
    let places = |count: usize, first: usize| (first..first + count).map(|place| place as f64).collect();
    let at = |lag: f64, origin: f64| residuals[origin as usize - 1][lag as usize];
    let heat = HeatMap::graph(
        "Deviance residual, in standard deviations",
        Number,
        (places(lags, 0), places(origins, 1)),
        at,
    );
    let y = Axis::new("Origin, from 1 for the oldest", Number).whole();
    Some(Chart::of_heat("Residuals", Axis::new("Lag", Number).whole(), y, heat.diverging()))
}
