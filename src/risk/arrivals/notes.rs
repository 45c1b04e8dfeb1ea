//! What a reader should know about a set of dated losses.

use super::History;
use crate::report::ReportBuilder;
use crate::report::format::count;

/// A Poisson wait is this many times its mean once in 20,000 times.
const LONG_WAIT: f64 = 10.0;

impl History {
    pub fn add_notes(&self, report: &mut ReportBuilder) {
        let History { first_day, last_day, .. } = self;
        let [losses, left_out] = [self.times.len(), self.left_out].map(|rows| count(rows as u32));
        report.explain(format!("The dated losses number {losses}, observed from {first_day} to {last_day}."));
        if self.left_out > 0 {
            report.warn(format!(
                "Dated losses outside {first_day} to {last_day} are left out: {left_out} in all."
            ));
        }
        if self.longest_edge() > LONG_WAIT {
            report.warn(format!(
            "The dated losses are taken as observed from {first_day} to {last_day}, but there are none near one \
             end. If the records cover less, set their first and last day, or the fitted rates will be too low."
        ));
        }
    }
}
