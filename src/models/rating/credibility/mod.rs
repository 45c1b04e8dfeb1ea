//! How far to trust a risk's own experience.

mod bayes;
mod belief;
mod blend;
mod experience;
mod fluctuation;
mod inputs;
mod joint;
mod portfolio;

pub use inputs::Inputs;
use serde_json::Value;

use self::inputs::Approach;
use crate::models::{Info, Model};
use crate::report::{Axis, Chart, ReportBuilder, Series, Unit};
use crate::scenario::Error;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "credibility",
        area: "rating",
        title: "Credibility",
        question: "What weight should a risk's own claims get against the portfolio's, and what premium follows?",
        keywords: "Bühlmann Buhlmann Straub Hachemeister regression experience rating limited fluctuation full credibility standard \
                   1082 empirical Bayes conjugate prior shrinkage EPV VHM",
        neighbours: &["bonus-malus-relativities", "spatial-rating", "bonus-malus", "adverse-selection"],
    };
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        match &self.approach {
            Approach::Portfolio(input) => portfolio::run(input, report),
            Approach::LimitedFluctuation(input) => input.run(report),
            Approach::Bayes(input) => input.run(report),
        }
    }
}

fn weight_chart(weight: &str, series: impl IntoIterator<Item = Series>) -> Chart {
    let (x, y) = (Axis::new(weight, Unit::Number), Axis::new("Credibility Z", Unit::Fraction));
    Chart::of_series("What experience earns", x, y, series)
}
