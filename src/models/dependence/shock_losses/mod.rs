//! Several lines that the same events hit.

mod counts;
mod inputs;
mod losses;
mod shocks;
mod simulation;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::CopulaInput;
use self::losses::Sizes;
use self::shocks::{Shocks, place_among};
use self::simulation::Years;
use crate::math::grid::{geometric, including};
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, sketched};
use crate::report::{
    Answer, Axis, Chart, Estimate, Refusal, ReportBuilder, Series, Style, Table, borrowed, value_of,
};
use crate::risk::compound::Budget;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "common-shock-losses",
        area: "dependence",
        title: "Common shocks",
        question: "When one storm can hit several lines, how much heavier is the total's tail than independence suggests?",
        keywords: "common Poisson shock multivariate Poisson Marshall-Olkin windstorm accumulation clash multi-line copula \
                   aggregate VaR TVaR Lindskog McNeil",
        neighbours: &["common-shock-credit", "dependent-xl-layers", "aggregate-loss"],
    };
    const REPRODUCES: &str = "The counts' means and variances";
    const CORRECTS: &str = "Signs in (10)";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let shocks = Shocks::new(self)?;
        let (sizes, threshold) = (Sizes::new(self, &shocks)?, f64::from(self.count_threshold));
        self.add_counts(&shocks, report);
        self.add_losses(&shocks, &sizes, report);
        self.add_quiet_chance(&shocks, report)?;
        let (tails, rivals) = (
            LazyCell::new(|| counts::tails(&shocks, threshold)),
            CopulaInput::ALL.map(|copula| sizes.under(copula.with(self.kendall_tau))),
        );
        report.chart("count_tail", || counts::tail_chart(&tails, threshold));
        report.chart("loss_quantiles", || self.quantile_chart(&shocks, &rivals));
        report.chart("count_ratios", || counts::ratio_chart(&tails));
        report.chart("joint_counts", || counts::joint(&shocks));
        report.chart("waiting", || counts::waiting(&shocks, threshold));
        report.table("quantiles", || self.quantile_table(&shocks, &rivals));
        let of_counts =
            |one: usize, other: usize| Ok((shocks.horizon * shocks.rate_of_all(&[one, other])).into());
        report
            .table("count_correlations", || correlations("Correlations of the counts", &shocks, &of_counts));
        report.table("loss_correlations", || {
            correlations("Correlations of the losses", &shocks, &|one, other| {
                sizes.covariance(&shocks, one, other)
            })
        });
        report.table("fatal_shocks", || counts::fatal_shocks(&shocks));
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let shocks = Shocks::new(self)?;
        let sizes = Sizes::new(self, &shocks)?;
        Job::new(Years::new(shocks, sizes, self.level), paths, self.seed).map(Some)
    }
}

fn level_name(level: f64) -> String {
    format::number(level, Probability)
}

fn chart_levels(level: f64) -> Vec<f64> {
    geometric(1.0 - level.min(0.9), 1.0 - level.max(0.995), 24).into_iter().map(|tail| 1.0 - tail).collect()
}

impl Inputs {
    fn add_counts(&self, shocks: &Shocks, report: &mut ReportBuilder) {
        let (threshold, moments) = (f64::from(self.count_threshold), shocks.count(self.horizon).cumulants);
        let [own, separate] =
            [shocks, &shocks.separated()].map(|case| counts::exceedance(case, self.horizon, threshold));
        let lost = || Refusal::because("with separate lines the chance is too small to compute");
        let ratio = own.clone().and_then(|own| {
            let base = separate
                .clone()
                .ok()
                .filter(|base| base.value > 0.0 && base.drawable().is_some())
                .ok_or_else(lost)?;
            Ok(own.combine(base, |own, base| own / base))
        });
        report.headline(
            "count_exceedance",
            format!("Chance of more than {} claims", format::count(self.count_threshold)),
            Probability.of(&own),
        );
        report.headline("count_ratio", "Times that of separate lines", Number.of(&ratio));
        report.headline("count_variance", "Variance of the count", Number.of(moments.variance));
        report.figure("count_mean", "Expected claims", Number.of(moments.mean));
        let [mean, variance] = [moments.mean, moments.variance].map(|moment| sketched(moment, Number));
        let comparison = ratio.map(|ratio| {
            format!(
                " More than {threshold} claims are {} times as likely as it would say.",
                sketched(ratio.value, Number)
            )
        });
        report.summary(format!("The count has the mean {mean} and the variance {variance}, where independence would give {mean}.{}", comparison.unwrap_or_default()));
    }

    fn add_losses(&self, shocks: &Shocks, sizes: &Sizes, report: &mut ReportBuilder) {
        let (exact, level) = (sizes.exact(shocks, &[self.level], Budget::Figure), level_name(self.level));
        let [quantile, tail_mean] = [losses::Exact::quantile, losses::Exact::tail_mean]
            .map(|measure| measure(borrowed(&exact)?, self.level));
        let is_large = quantile.is_ok() || self.paths.is_none();
        report.headline_if(
            is_large,
            "value_at_risk",
            format!("VaR {level} of the total"),
            Money.of(quantile),
        );
        report.headline_if(is_large, "tail_value_at_risk", format!("TVaR {level}"), Money.of(tail_mean));
        report.figure("loss_mean", "Expected total", Money.of(sizes.own_cumulant(shocks, 1)));
        report.figure(
            "loss_deviation",
            "Its standard deviation",
            Money.of(sizes.variance(shocks).map(|variance| variance.map(f64::sqrt))),
        );
        let fit = sizes.moment_fit(shocks);
        report.figure(
            "fitted_value_at_risk",
            format!("VaR {level} of the generalised F law"),
            Money.of(fit.clone().and_then(|fit| fit.quantile(self.level))),
        );
        let parameters = fit.map(|fit| [fit.index, fit.scale, fit.shape].map(Estimate::approximation));
        for (place, (name, symbol)) in
            [("fitted_index", "α"), ("fitted_scale", "λ"), ("fitted_shape", "k")].into_iter().enumerate()
        {
            report.figure(
                name,
                format!("That law's {symbol}"),
                Number.of(borrowed(&parameters).map(|parameters| parameters[place])),
            );
        }
    }

    fn add_quiet_chance(&self, shocks: &Shocks, report: &mut ReportBuilder) -> Result<(), Error> {
        let mut spells = vec![0.0; shocks.lines.len()];
        for (row, spell) in self.quiet_spells.iter().enumerate() {
            let line = place_among(&shocks.lines, &spell.line, "line", format!("quiet_spells.{row}.line"))?;
            spells[line] = spell.years.max(spells[line]);
        }
        if !self.quiet_spells.is_empty() {
            report.figure(
                "quiet_chance",
                "Chance of those quiet spells",
                Probability.of(shocks.quiet_chance(&spells)),
            );
            report.figure(
                "separate_quiet_chance",
                "The same with separate lines",
                Probability.of(shocks.separated().quiet_chance(&spells)),
            );
        }
        Ok(())
    }

    fn quantile_chart(&self, shocks: &Shocks, rivals: &[Sizes; 3]) -> Chart {
        let levels = chart_levels(self.level);
        let curve = |label: String, case: &Shocks, sizes: &Sizes| {
            let exact = sizes.exact(case, &[levels[0], levels[levels.len() - 1]], Budget::Chart);
            Series::graph(label, &levels, |level| exact.as_ref().ok()?.quantile(level).ok()?.drawable())
        };
        let mut series: Vec<Series> = CopulaInput::ALL
            .iter()
            .zip(rivals)
            .map(|(copula, sizes)| curve(format!("Common shocks, {}", copula.name()), shocks, sizes))
            .collect();
        series.swap(0, self.copula as usize);
        series
            .push(curve("Separate lines".to_owned(), &shocks.separated(), &rivals[0]).styled(Style::Dashed));
        let fit = rivals[self.copula as usize].moment_fit(shocks).ok();
        series.push(
            Series::graph("Generalised F law", &levels, |level| value_of(&fit?.quantile(level)))
                .styled(Style::Dashed)
                .hidden(true),
        );
        Chart::of_series(
            "Quantiles of the total loss",
            Axis::new("Level", Probability),
            Axis::new("Value at risk", Money),
            series,
        )
    }

    fn quantile_table(&self, shocks: &Shocks, rivals: &[Sizes; 3]) -> Table {
        let levels =
            including(vec![self.level.min(0.9), self.level.max(0.995)], [0.9, 0.99, 0.995, self.level]);
        let columns = ["Exact", "Generalised F"]
            .into_iter()
            .flat_map(|law| levels.iter().map(move |level| format!("{law}, {}", level_name(*level))));
        let mut table = Table::by("Value at risk of the total", "Case").with_columns(Money, columns);
        let [chosen, other, separate] = counts::cases(shocks);
        let linked = [&chosen, &other].into_iter().flat_map(|(name, case)| {
            CopulaInput::ALL
                .iter()
                .zip(rivals)
                .map(move |(copula, sizes)| (format!("{name}, {}", copula.name()), case, sizes))
        });
        for (name, case, sizes) in
            [(separate.0.to_owned(), &separate.1, &rivals[0])].into_iter().chain(linked)
        {
            let (exact, fit) = (sizes.exact(case, &levels, Budget::Chart), sizes.moment_fit(case));
            let exact = levels.iter().map(|level| borrowed(&exact)?.quantile(*level));
            table.row_for(
                name,
                exact
                    .chain(levels.iter().map(|level| fit.clone()?.quantile(*level)))
                    .map(|found| Money.of(found)),
            );
        }
        table
    }
}

fn correlations(title: &str, shocks: &Shocks, covariance: &dyn Fn(usize, usize) -> Answer) -> Option<Table> {
    let mut table = Table::by(title, "Line").with_columns(Number, &shocks.lines);
    let correlation = |one: usize, other: usize| -> Answer {
        let scale = Some((covariance(one, one)?.value * covariance(other, other)?.value).sqrt())
            .filter(|scale| scale.is_normal());
        let scale = scale.ok_or_else(|| Refusal::because("a line has no claims, or no finite variance"))?;
        Ok(covariance(one, other)?.map(|covariance| covariance / scale))
    };
    for one in shocks.places() {
        table.row_for(
            shocks.lines[one].as_str(),
            shocks.places().map(|other| Number.of(correlation(one, other))),
        );
    }
    (shocks.lines.len() > 1).then_some(table)
}
