//! A firm's risk of default from its financial ratios, by a support vector machine.

mod charts;
mod firms;
mod inputs;
mod machine;
mod rating;
mod rivals;
mod study;
mod tables;

pub use inputs::Inputs;
use serde_json::Value;

use self::firms::Firms;
use self::inputs::Kernel;
use self::rivals::{accuracy, area, counts};
use self::study::{Fitted, Study};
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::percent;
use crate::report::{Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "default-scoring-svm",
        area: "statistics",
        title: "Scoring defaults",
        question: "From its financial ratios, how likely is a company to fail, and which grade, spread and capital follow?",
        keywords: "support vector machine SVM credit scoring insolvency probability of default PD rating Basel IRB logit \
                   probit discriminant AUC ROC Gini machine learning",
        neighbours: &["common-shock-credit", "mortgage-insurance", "efficiency-dea-fdh"],
    };
    const REPRODUCES: &str = "Table 10.2";
    const CORRECTS: &str = "The offset, a kernel and the caption of Table 10.2";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        let firms = Firms::new(self)?;
        let study = Study::new(self, &firms);
        let fitted = study.fit().map_err(|refusal| refusal.blame("capacity", "No machine was found"))?;
        add_figures(report, &study, &fitted);
        report.credit([rating::CREDIT]);
        report.chart("firms", || charts::firms(&study, &fitted));
        report.chart("scores", || charts::scores(&study, &fitted));
        report.chart("power_curve", || charts::power(&study, &fitted));
        report.chart("tuning", || charts::tuning(&study));
        report.table("applicants", || tables::applicants(&study, &fitted));
        report.table("grades", || tables::grades(&study, &fitted));
        report.table("rivals", || tables::rivals(&study, &fitted));
        report.table("clusters", || tables::clusters(&firms));
        report.table("capital", || tables::capital(self));
        report.table("past_firms", || tables::past_firms(&study, &fitted));
        Ok(())
    }
}

fn add_figures(report: &mut ReportBuilder, study: &Study, fitted: &Fitted) {
    let failed = &study.firms.failed;
    let (right, separation) = (accuracy(&fitted.unseen, failed), area(&fitted.unseen, failed));
    report.headline("accuracy", "Classed rightly when left out", Fraction.of(right));
    report.headline("auc", "Area under the ROC curve, left out", Number.of(separation));
    report.headline("accuracy_ratio", "Accuracy ratio, left out", Number.of(2.0 * separation - 1.0));
    let supports = (0..failed.len()).filter(|firm| fitted.machine.supports(*firm)).count();
    report.headline("support_vectors", "Support vectors", Number.of(supports as f64));
    report.figure("training_auc", "Area on the fitted firms", Number.of(area(&fitted.scores, failed)));
    let objective = match fitted.objectives {
        _ if study.inputs.kernel == Kernel::Tanh => {
            Err(Refusal::because("this kernel can have several optima"))
        }
        (dual, primal) => Ok(Estimate::bracket(
            dual.min(primal) - 1e-10 * dual.abs(),
            dual.max(primal) + 1e-10 * dual.abs(),
        )),
    };
    report.figure("objective", "Objective, between its dual and its primal", Number.of(objective));
    let [survivors, failures] = counts(failed);
    report.summary(format!(
        "Of firms that it has not seen, the machine classes {} rightly. Always guessing the commoner outcome would get {}.",
        percent(right),
        percent(survivors.max(failures) / (survivors + failures))
    ));
    report.explain(if study.leaves_out_singly() {
        "Each firm is left out in turn."
    } else {
        "A tenth of the firms are left out at a time."
    });
    if study.inputs.balanced && survivors != failures {
        report.explain("Each outcome counts equally in all, so missing the rarer one weighs more than the share classed rightly shows.");
    }
    if failed.len() > charts::MOST_TUNED {
        report.explain(format!(
            "Other radii and capacities are charted for up to {} firms.",
            charts::MOST_TUNED
        ));
    }
    if separation < 0.5 {
        report.warn(
            "Out of sample the score is worse than chance. If the kernel is nearly constant, leaving a firm out tips the \
             balance against its own class: lower the radius, or raise the capacity.",
        );
    }
}
