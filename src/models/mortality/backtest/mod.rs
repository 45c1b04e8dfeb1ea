//! Lee-Carter against Cairns-Blake-Dowd, on years that neither has seen.

mod fits;
mod inputs;
mod trials;
mod views;

use std::cell::LazyCell;

pub use inputs::Inputs;
use serde_json::Value;

use self::fits::Contender;
use self::inputs::Design;
use self::trials::{Score, Study};
use self::views::RIVALS;
use super::diagnostics::cells_used;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{percent, sketched};
use crate::report::{ReportBuilder, Unit, borrowed};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "mortality-backtest",
        area: "mortality",
        title: "Mortality backtest",
        question: "Fitted on earlier years only, how close did Lee-Carter and CBD come to what then happened, and \
                   did their intervals hold?",
        keywords: "out-of-sample forecast accuracy validation Lee-Carter Cairns-Blake-Dowd CBD RMSE coverage rolling \
                   window longevity model risk",
        neighbours: &["lee-carter", "mortality-fan-chart", "mortality-biclustering"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let study = Study::new(self)?;
        add_scores(report, &study);
        add_notes(report, &study);
        for (place, age) in study.charted().into_iter().enumerate() {
            report.chart(&format!("forecasts_{}", place + 1), || views::forecasts(&study, age));
        }
        for contender in RIVALS {
            report.chart(&format!("{}_ratios", contender.name()), || views::ratios(&study, contender));
        }
        let rolling = LazyCell::new(|| study.trials_of(Design::Rolling));
        report.chart("by_horizon", || views::by_horizon(&study, &rolling));
        report.chart("explained", || views::explained(&study));
        report.chart("sensitivities", || views::sensitivities(&study, &rolling));
        report.chart("cbd_level", || views::factors(&study, false));
        report.chart("cbd_slope", || views::factors(&study, true));
        report.table("scores", || views::scores(&study));
        Ok(())
    }
}

fn add_scores(report: &mut ReportBuilder, study: &Study) {
    let scores = Contender::ALL.map(|contender| study.score(&study.trials, contender));
    let level = percent(study.inputs.level);
    let mut add = |is_large: bool, name: &str, label: &str, unit: Unit, part: fn(&Score) -> f64| {
        for (contender, score) in Contender::ALL.into_iter().zip(&scores) {
            let (name, label) =
                (format!("{}_{name}", contender.name()), format!("{}: {label}", contender.label()));
            report.headline_if(
                is_large && RIVALS.contains(&contender),
                &name,
                label,
                unit.of(borrowed(score).map(part)),
            );
        }
    };
    add(true, "rmse", "RMSE of q", Number, |score| score.error);
    add(true, "coverage", &format!("inside its {level} interval"), Fraction, Score::coverage);
    add(false, "ratio", "mean of forecast over observed", Number, |score| score.ratio);
    let clause = |contender: Contender| match &scores[contender as usize] {
        Ok(score) => {
            let (bias, side) = (
                sketched((score.ratio - 1.0).abs(), Fraction),
                if score.ratio < 1.0 { "low" } else { "high" },
            );
            let mean = if (score.ratio - 1.0).abs() < 1e-9 {
                "right".to_owned()
            } else {
                format!("{bias} too {side}")
            };
            format!(
                "{} was on average {mean}, with {} of the outcomes inside its intervals.",
                contender.label(),
                percent(score.coverage())
            )
        }
        Err(reason) => format!("{} has no fit, because {}.", contender.label(), reason.0),
    };
    report.summary(RIVALS.map(clause).join(" "));
}

fn add_notes(report: &mut ReportBuilder, study: &Study) {
    let data = &study.data;
    data.warnings.iter().for_each(|warning| report.warn(warning));
    report.explain(format!("The test uses {}.", cells_used(data)));
    if study.window < study.inputs.window {
        report.warn(format!("Each fit is cut to {} years, which leaves one to test.", study.window));
    }
    for (asked, place) in study.inputs.chart_ages.iter().zip(study.charted()) {
        if asked.0 != data.ages[place] {
            report
                .warn(format!("Age {} is not fitted, so its chart shows age {}.", asked.0, data.ages[place]));
        }
    }
    if matches!(study.inputs.design, Design::Rolling) {
        report.explain("The scores are for the last year alone. The charts by year show the first fit.");
    }
}
