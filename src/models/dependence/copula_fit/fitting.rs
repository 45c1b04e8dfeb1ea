//! Every family, fitted to the data.

use super::conditional::Conditional;
use super::inputs::Part;
use super::portrait;
use crate::math::random::Random;
use crate::models::dependence::clouds::{cloud, drawn, rank_chart};
use crate::report::Unit::Number;
use crate::report::format::{count, sketched};
use crate::report::{Cell, Estimate, Refusal, ReportBuilder, Table};
use crate::risk::copula::{Copula, CopulaFit, Family, Rank, Ranks};
use crate::risk::extremes::{ExtremeFit, LEAST_BLOCKS, block_maxima};
use crate::risk::series::{Pairs, is_lumpy, varies};
use crate::scenario::Error;
use crate::stats::garch::Garch;
use crate::stats::ranks::{average_ranks, kendall_tau};
use crate::stats::student::{FREEDOM_PRECISION, FREEDOMS};

const LEAST_DAYS: usize = 200;
/// A fitted margin may put a value nearer to 0 or 1 than a density can bear.
const EDGE: f64 = 1e-6;
/// A family whose criterion is within this of the best's is about as good.
const CLOSE: f64 = 2.0;

/// Two lumps of ties at their average ranks would pass for dependence, so a lump is put in a random order.
fn ranks_of(columns: [&[f64]; 2], seed: u32, report: &mut ReportBuilder) -> Ranks {
    if !columns.into_iter().any(is_lumpy) {
        return Ranks::of_values(columns);
    }
    report.warn("More than a tenth of a column has one value. Its ties are broken at random, which understates any dependence.");
    let mut random = Random::stream(seed, 0);
    let [first, second] = columns.map(|values| {
        average_ranks(values).iter().map(|rank| rank + random.uniform() / 2.0).collect::<Vec<_>>()
    });
    Ranks::of_values([&first, &second])
}

fn maxima_of(pairs: &Pairs, length: usize) -> Result<[Vec<f64>; 2], Error> {
    let maxima = pairs.losses.each_ref().map(|losses| block_maxima(losses, length));
    if maxima[0].len() < LEAST_BLOCKS || !maxima.iter().all(|maxima| varies(maxima)) {
        let message = format!("There must be at least {LEAST_BLOCKS} full blocks, whose maxima differ.");
        return Err(Error::input("task.part.block_length", message));
    }
    Ok(maxima)
}

fn in_fitted_margins(maxima: [&[f64]; 2]) -> Result<Ranks, Error> {
    let blamed = |refusal: Refusal| refusal.blame("task.part.fitted_margins", "A margin has no fit");
    let laws =
        [ExtremeFit::new(maxima[0]).map_err(blamed)?.law, ExtremeFit::new(maxima[1]).map_err(blamed)?.law];
    let rank = |side: usize, block: usize| {
        Rank::of_share(laws[side].probability(maxima[side][block]).clamp(EDGE, 1.0 - EDGE))
    };
    Ok(Ranks::new((0..maxima[0].len()).map(|block| [rank(0, block), rank(1, block)]).collect()))
}

fn shocks_of(pairs: &Pairs, lags: usize, report: &mut ReportBuilder) -> Result<[Vec<f64>; 2], Error> {
    if pairs.count() < LEAST_DAYS {
        return Err(Error::input("task.part", format!("This needs at least {LEAST_DAYS} pairs.")));
    }
    let mut shocks = Vec::new();
    for ((key, name), losses) in ["first", "second"].into_iter().zip(pairs.names).zip(&pairs.losses) {
        let (model, filtered) = Garch::filter(losses, lags)
            .map_err(|refusal| refusal.blame("task.part", "There are no shocks"))?;
        let found = |value: f64| Number.of(Estimate::numerical(value, 1e-4));
        report.figure(
            &format!("{key}_reaction"),
            format!("{name}: GARCH weight of the last shock"),
            found(model.reaction),
        );
        report.figure(
            &format!("{key}_memory"),
            format!("{name}: GARCH weight of the last variance"),
            found(model.memory),
        );
        shocks.push(filtered);
    }
    Ok([shocks.remove(0), shocks.remove(0)])
}

pub fn run(pairs: &Pairs, part: Part, seed: u32, report: &mut ReportBuilder) -> Result<(), Error> {
    let [first, second] = match part {
        Part::All => pairs.losses.clone(),
        Part::Maxima { block_length, .. } => maxima_of(pairs, block_length as usize)?,
        Part::Conditional { lags, .. } => shocks_of(pairs, lags as usize, report)?,
    };
    let ranks = match part {
        Part::Maxima { fitted_margins: true, .. } => in_fitted_margins([&first, &second])?,
        _ => ranks_of([&first, &second], seed, report),
    };
    report.headline("sample_tau", "Kendall's τ of the data", Number.of(kendall_tau(&first, &second)));
    let mut fits = Family::ALL.map(|family| CopulaFit::new(family, &ranks));
    fits.sort_by(|one, other| one.criterion().total_cmp(&other.criterion()));
    let (best, shares): (_, Vec<[f64; 2]>) =
        (fits[0], ranks.pairs.iter().map(|pair| pair.map(|rank| rank.share)).collect());
    add_figures(&fits, &ranks, report);
    pairs.warn(report);
    if let Part::Conditional { extreme_share, .. } = part {
        let conditional = Conditional::new(&ranks, extreme_share);
        report.chart("conditional_dependence", || conditional.chart(pairs.names));
        report.table("conditional", || conditional.table(pairs.names));
    }
    report.chart("ranks", || rank_chart("The data", pairs.names, [cloud("Observed", &shares)]));
    let title = format!("As many pairs from the best copula: {}", best.family.name());
    report.chart("sample", || {
        rank_chart(&title, pairs.names, [cloud("Drawn", &drawn(best.copula, shares.len(), seed))])
    });
    portrait::add_charts(best.copula, pairs.names, report);
    report.chart("pickands", || portrait::pickands(&fits.map(|fit| (fit.family.name(), fit.copula))));
    report.table("families", || families(&fits, &ranks));
    Ok(())
}

fn add_figures(fits: &[CopulaFit], ranks: &Ranks, report: &mut ReportBuilder) {
    let (best, name) = (fits[0], fits[0].family.name());
    let symbol = if best.copula.elliptical().is_some() { "correlation" } else { "θ" };
    report.headline("parameter", format!("{name}: {symbol}"), Number.of(best.parameter()));
    if let Some(Copula::Student { freedom, .. }) =
        fits.iter().find(|fit| fit.family == Family::Student).map(|fit| fit.copula)
    {
        let found = Number.of(Estimate::numerical(freedom, FREEDOM_PRECISION * freedom));
        report.headline_if(
            best.family == Family::Student,
            "freedom",
            "Student's t: degrees of freedom",
            found,
        );
        if freedom == FREEDOMS.1 {
            report.explain(
                "Student's degrees of freedom stop at 200, where that copula is as good as the Gaussian.",
            );
        }
    }
    let [upper, lower] = [0, 1].map(|tail| best.estimate(&|copula| copula.tail_dependence()[tail]));
    let tau = best.estimate(&|copula| copula.kendall_tau().value);
    portrait::add_measures([tau, upper, lower], false, report);
    report.figure(
        "log_likelihood",
        "Log-likelihood of the best family",
        Number.of(Estimate::numerical(best.ln_likelihood, 1e-8 * ranks.pairs.len() as f64)),
    );
    report.figure("pairs", "Pairs", Number.of(ranks.pairs.len() as f64));
    if best.is_at_bound() {
        report.warn("The best fit is at the edge of what its family can reach.");
    }
    let gap = fits[1].criterion() - best.criterion();
    let rival = match gap {
        ..CLOSE => format!("{} is about as good", fits[1].family.name()),
        _ => format!(
            "next is {}, {} behind on Akaike's criterion",
            fits[1].family.name(),
            sketched(gap.round(), Number)
        ),
    };
    let best = if best.criterion() > 0.0 {
        "none beats independence".to_owned()
    } else {
        format!("{name} fits best, and {rival}")
    };
    report.summary(format!("Of nine copulas for these {} pairs, {best}.", count(ranks.pairs.len() as u32)));
}

fn families(fits: &[CopulaFit], ranks: &Ranks) -> Table {
    let columns = [
        "θ or ρ",
        "Standard error",
        "Log-likelihood",
        "Akaike's criterion",
        "Kendall's τ",
        "Upper tail",
        "Lower tail",
    ];
    let mut table = Table::by("The families, best first", "Family").with_columns(Number, columns);
    for fit in fits {
        let [upper, lower] = fit.copula.tail_dependence();
        let estimates = [Number.of(fit.parameter()), Number.of(fit.standard_error(ranks))].map(Cell::from);
        let measures = [fit.ln_likelihood, fit.criterion(), fit.copula.kendall_tau().value, upper, lower]
            .map(Cell::from);
        table.row_for(fit.family.name(), estimates.into_iter().chain(measures));
    }
    table
}
