//! Scores, grades and capital.

use super::Inputs;
use super::firms::Firms;
use super::inputs::Kernel;
use super::machine::TOLERANCE;
use super::rating::{GRADES, Loan, grade};
use super::rivals::{Rival, accuracy, area, counts, logistic};
use super::study::{Fitted, Study};
use crate::report::Unit::{Fraction, Number, Probability};
use crate::report::{Cell, Estimate, Refusal, Table, borrowed};
use crate::stats::clusters::Grouping;

const CAPITALS: [&str; 2] = ["Capital, 2003 draft", "Capital, Basel II"];
const BANDS: [&str; 3] = ["Safe", "Neutral", "Risky"];

fn loan(inputs: &Inputs) -> Loan {
    Loan {
        loss_given_default: inputs.loss_given_default,
        maturity: inputs.maturity,
        sales: inputs.small_firm_sales,
    }
}

fn band(inputs: &Inputs, score: f64) -> usize {
    usize::from(score >= -inputs.cut_off) + usize::from(score > inputs.cut_off)
}

fn name_of(name: &str, place: usize) -> String {
    if name.trim().is_empty() { format!("Firm {}", place + 1) } else { name.to_owned() }
}

fn scored_table(title: &str) -> Table {
    Table::by(title, "Firm")
        .with_columns(Number, ["Score", "Band"])
        .with_columns(Probability, ["Chance of default"])
        .with_columns(Number, ["Grade"])
        .with_columns(Fraction, ["Risk premium"].into_iter().chain(CAPITALS))
}

fn scored(study: &Study, fitted: &Fitted, score: Result<f64, Refusal>) -> Vec<Cell> {
    let score = score.map(|score| Estimate::numerical(score, 1e3 * TOLERANCE * (1.0 + score.abs())));
    let chance = borrowed(&score).and_then(|score| {
        let line = borrowed(&fitted.calibration)?;
        Ok(score.map(|score| logistic(line.at(&[score]))))
    });
    let graded = chance.as_ref().ok().map(|chance| grade(chance.value));
    let capital = |rule: usize| {
        Cell::from(
            chance
                .as_ref()
                .ok()
                .map(|chance| Fraction.of(chance.map(|chance| loan(study.inputs).capital(chance)[rule]))),
        )
    };
    let banded = score.as_ref().ok().map(|score| BANDS[band(study.inputs, score.value)]);
    vec![
        Number.of(&score).into(),
        banded.into(),
        Probability.of(&chance).into(),
        graded.map(|found| found.0).into(),
        graded.map(|found| found.1).into(),
        capital(0),
        capital(1),
    ]
}

pub fn applicants(study: &Study, fitted: &Fitted) -> Table {
    let mut table = scored_table("The firms to score");
    for (place, applicant) in study.inputs.applicants.iter().enumerate() {
        let ratio = |column: &usize| {
            applicant.ratios.each()[*column].ok_or_else(|| {
                Refusal(format!("the past firms have a ratio {}, and this one has not", column + 1))
            })
        };
        let ratios = study.firms.columns.iter().map(ratio).collect::<Result<Vec<f64>, _>>();
        // Far from every past firm a curved score turns back, and would grade a worse firm higher.
        let ratios = ratios.and_then(|ratios| match study.firms.first_outside(&ratios) {
            Some(label) if study.inputs.kernel != Kernel::Linear => Err(Refusal(format!(
                "“{label}” lies outside the past firms' range, where only the linear kernel has a meaning. Clipping would bring it in"
            ))),
            _ => Ok(ratios),
        });
        table.row_for(
            name_of(&applicant.name, place),
            scored(study, fitted, ratios.map(|ratios| study.score(&fitted.machine, &ratios))),
        );
    }
    table
}

pub fn past_firms(study: &Study, fitted: &Fitted) -> Table {
    let mut table =
        scored_table("The past firms, each scored while it is left out").with_columns(Number, ["Outcome"]);
    for (place, name) in study.firms.names.iter().enumerate() {
        let outcome = if study.firms.failed[place] { "Failed" } else { "Survived" };
        table.row_for(
            name_of(name, place),
            scored(study, fitted, Ok(fitted.unseen[place])).into_iter().chain([outcome.into()]),
        );
    }
    table
}

pub fn grades(study: &Study, fitted: &Fitted) -> Table {
    let (failed, rate) = (&study.firms.failed, study.inputs.default_rate);
    let (all, mut table) =
        (counts(failed), Table::by("Three bands of the score", "Band").with_columns(Number, ["Firms"]));
    table =
        table.with_columns(Fraction, ["Failed", "Failed, by left-out scores", "The same, among all firms"]);
    for (place, label) in BANDS.into_iter().enumerate() {
        let within = |scores: &[f64]| {
            counts(
                &scores
                    .iter()
                    .zip(failed)
                    .filter(|(score, _)| band(study.inputs, **score) == place)
                    .map(|(_, failed)| *failed)
                    .collect::<Vec<_>>(),
            )
        };
        let (own, unseen) = (within(&fitted.scores), within(&fitted.unseen));
        let share = |[survivors, failures]: [f64; 2]| {
            (survivors + failures > 0.0).then(|| failures / (survivors + failures))
        };
        table.row_for(
            label,
            [
                Some(own[0] + own[1]),
                share(own),
                share(unseen),
                share([(1.0 - rate) * unseen[0] / all[0], rate * unseen[1] / all[1]]),
            ],
        );
    }
    table
}

pub fn rivals(study: &Study, fitted: &Fitted) -> Table {
    let mut table = Table::by("Beside linear methods, on firms that are left out", "Method")
        .with_columns(Fraction, ["Classed rightly"])
        .with_columns(Number, ["Area under the ROC curve"]);
    let others = Rival::ALL.map(|(rival, label)| (label, study.unseen_by(rival)));
    for (label, scores) in [("Support vector machine", Ok(fitted.unseen.clone()))].into_iter().chain(others) {
        let measured = |measure: fn(&[f64], &[bool]) -> f64| {
            borrowed(&scores).map(|scores| measure(scores, &study.firms.failed))
        };
        table.row_for(label, [Fraction.of(measured(accuracy)), Number.of(measured(area))]);
    }
    table
}

pub fn clusters(firms: &Firms) -> Table {
    let mut table = Table::by("Two clusters, found without the outcomes", "Cluster")
        .with_columns(Number, ["Firms"])
        .with_columns(Fraction, ["Failed"])
        .with_columns(Number, &firms.labels);
    let points = firms.standard_points();
    for (number, members) in (1..).map(f64::from).zip(Grouping::by_means(&points, 2).members()) {
        let mean = |value: &dyn Fn(usize) -> f64| {
            members.iter().map(|firm| value(*firm)).sum::<f64>() / members.len() as f64
        };
        let centres = firms
            .scales
            .iter()
            .enumerate()
            .map(|(place, (centre, spread))| centre + spread * mean(&|firm| points[firm][place]));
        table.row_for(
            number,
            [members.len() as f64, mean(&|firm| f64::from(firms.failed[firm]))].into_iter().chain(centres),
        );
    }
    table
}

pub fn capital(inputs: &Inputs) -> Table {
    let mut table = Table::by("Capital by grade", "Grade")
        .with_columns(Fraction, ["Highest chance of default", "Risk premium"].into_iter().chain(CAPITALS));
    for &(name, probability, premium) in &GRADES[..GRADES.len() - 1] {
        table.row_for(name, [probability, premium].into_iter().chain(loan(inputs).capital(probability)));
    }
    table
}
