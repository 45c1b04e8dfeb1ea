//! The quick tests, with the parameters from a random half of the losses.

use super::study::{Candidate, Study};
use super::{Inputs, notes, tables};
use crate::math::grid::significant;
use crate::math::random::Random;
use crate::report::Unit::Probability;
use crate::report::{Answer, Estimate, ReportBuilder, borrowed};
use crate::risk::fit::{HalfSample, Statistic};

/// The tables' tails are not trusted any further out, in a sample of finite size.
const LEAST_P_VALUE: f64 = 1e-4;

/// Returns the verdict on the best law.
pub fn add(inputs: &Inputs, study: &Study, report: &mut ReportBuilder) -> Option<String> {
    let half = HalfSample::new(&study.data, &mut Random::for_illustration(inputs.seed));
    let p_values = |candidate: &Candidate| -> [Answer; 4] {
        let found = borrowed(&half).and_then(|half| match candidate.family {
            Some(family) => half.of_family(family),
            None => Ok(half.of_law(&candidate.fit.law)),
        });
        Statistic::ALL.map(|statistic| {
            study.can_test(candidate, statistic)?;
            Ok(stated(found.clone()?[statistic as usize]))
        })
    };
    let best = study.best().and_then(|best| p_values(best)[study.test() as usize].clone());
    let symbol = study.test().symbol();
    report.headline("half_sample_p_value", format!("Half-sample p-value of {symbol}"), Probability.of(&best));
    report.table("half_sample", || {
        tables::by_statistic("Half-sample p-values", study, &|candidate| {
            p_values(candidate).map(|p| Probability.of(p))
        })
    });
    Some(notes::verdict(&format!("half-sample {symbol} test"), best.ok()?, inputs.significance))
}

fn stated(p_value: f64) -> Estimate {
    if p_value < LEAST_P_VALUE {
        Estimate::bracket(0.0, LEAST_P_VALUE)
    } else {
        Estimate::approximation(significant(p_value, 3))
    }
}
