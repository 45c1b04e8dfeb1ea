//! Every family, fitted to the data.

use super::conditional::Conditional;
use super::inputs::Part;
use super::portrait;
use crate::models::dependence::clouds::{cloud, drawn, rank_chart};
use crate::report::Unit::Number;
use crate::report::format::{count, sketched};
use crate::report::{Cell, Estimate, ReportBuilder, Table};
use crate::risk::copula::{Copula, CopulaFit, Family, Rank, Ranks};
use crate::risk::extremes::{ExtremeFit, LEAST_BLOCKS, block_maxima};
use crate::risk::series::{Pairs, varies};
use crate::scenario::Error;
use crate::stats::garch::Garch;
use crate::stats::ranks::kendall_tau;
use crate::stats::student::FREEDOMS;

const LEAST_DAYS: usize = 200;
/// A fitted margin may put a value nearer to 0 or 1 than a density can bear.
const EDGE: f64 = 1e-6;
/// A family whose criterion is within this of the best's is about as good.
const CLOSE: f64 = 2.0;

fn of_maxima(pairs: &Pairs, length: usize, fitted_margins: bool) -> Result<Ranks, Error> {
    let maxima = pairs.losses.each_ref().map(|losses| block_maxima(losses, length));
    if maxima[0].len() < LEAST_BLOCKS || !maxima.iter().all(|maxima| varies(maxima)) {
        return Err(Error::input(
            "task.part.block_length",
            format!("There must be at least {LEAST_BLOCKS} full blocks, whose maxima differ."),
        ));
    }
    if !fitted_margins {
        return Ok(Ranks::of_values([&maxima[0], &maxima[1]]));
    }
    let law = |side: usize| {
        ExtremeFit::new(&maxima[side])
            .map(|fit| fit.law)
            .map_err(|refusal| refusal.blame("task.part.fitted_margins", "A margin has no fit"))
    };
    let laws = [law(0)?, law(1)?];
    let pair = |block: usize| {
        [0, 1].map(|side| Rank::of_share(laws[side].probability(maxima[side][block]).clamp(EDGE, 1.0 - EDGE)))
    };
    Ok(Ranks::new((0..maxima[0].len()).map(pair).collect()))
}

fn of_shocks(pairs: &Pairs, lags: usize, report: &mut ReportBuilder) -> Result<Ranks, Error> {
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
    Ok(Ranks::of_values([&shocks[0], &shocks[1]]))
}

pub fn run(pairs: &Pairs, part: Part, seed: u32, report: &mut ReportBuilder) -> Result<(), Error> {
    let ranks = match part {
        Part::All => Ranks::of_values([&pairs.losses[0], &pairs.losses[1]]),
        Part::Maxima { block_length, fitted_margins } => {
            of_maxima(pairs, block_length as usize, fitted_margins)?
        }
        Part::Conditional { lags, .. } => of_shocks(pairs, lags as usize, report)?,
    };
    let mut fits = Family::ALL.map(|family| CopulaFit::new(family, &ranks));
    fits.sort_by(|one, other| one.criterion().total_cmp(&other.criterion()));
    let (best, shares): (_, Vec<[f64; 2]>) =
        (fits[0], ranks.pairs.iter().map(|pair| pair.map(|rank| rank.share)).collect());
    add_figures(&fits, &ranks, &shares, report);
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

fn add_figures(fits: &[CopulaFit], ranks: &Ranks, shares: &[[f64; 2]], report: &mut ReportBuilder) {
    let (best, [first, second]) =
        (fits[0], [0, 1].map(|side| shares.iter().map(|pair| pair[side]).collect::<Vec<_>>()));
    let name = best.family.name();
    report.headline("sample_tau", "Kendall's τ of the data", Number.of(kendall_tau(&first, &second)));
    let symbol = if best.copula.elliptical().is_some() { "correlation" } else { "θ" };
    report.headline("parameter", format!("{name}: {symbol}"), Number.of(best.parameter()));
    if let Some(Copula::Student { freedom, .. }) =
        fits.iter().find(|fit| fit.family == Family::Student).map(|fit| fit.copula)
    {
        let found = Number.of(Estimate::numerical(freedom, 1e-4 * freedom));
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
    portrait::add_measures(best.copula, false, report);
    report.figure("log_likelihood", "Log-likelihood of the best family", Number.of(best.ln_likelihood));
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
