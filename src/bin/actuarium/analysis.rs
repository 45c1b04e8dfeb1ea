//! The flags of `sweep` and `solve`. Without any, they run the analysis that the scenario carries.

use actuarium::Scenario;
use actuarium::internal::extras::{Analysis, Span};
use actuarium::internal::form::Field;
use actuarium::internal::study::{Dial, USUAL_CHANGE, USUAL_POINTS};
use clap::{ArgGroup, Args};

use crate::Outcome;

#[derive(Args)]
#[command(next_help_heading = "Sweeping", group = ArgGroup::new("kind").requires("figure"))]
pub struct SweepFlags {
    /// The name of the figure, such as ruin_probability
    #[arg(long, value_name = "NAME", requires = "kind")]
    figure: Option<String>,
    /// The input to move, such as capital=0:50:11. Give two for a heat map
    #[arg(long, value_name = "PATH[=FROM:TO[:POINTS]]", group = "kind")]
    across: Vec<String>,
    /// Space the points in constant ratio
    #[arg(long, requires = "across", conflicts_with = "tornado")]
    log: bool,
    /// Move every input in turn down and up by this share [default: 0.1]
    #[arg(long, value_name = "SHARE", group = "kind")]
    tornado: Option<Option<f64>>,
}

#[derive(Args)]
#[command(next_help_heading = "Solving")]
pub struct SolveFlags {
    /// The name of the figure, such as ruin_probability
    #[arg(long, value_name = "NAME", requires_all = ["target", "input"])]
    figure: Option<String>,
    /// The value that it should have. A rate is a fraction
    #[arg(long, value_name = "VALUE", requires = "figure", allow_hyphen_values = true)]
    target: Option<f64>,
    /// The input to solve for, such as capital
    #[arg(long = "for", value_name = "PATH", requires = "figure")]
    input: Option<String>,
    /// Where to search [default: outwards from the input's usual values]
    #[arg(long, value_name = "FROM:TO", requires = "figure", allow_hyphen_values = true)]
    between: Option<String>,
}

impl SweepFlags {
    pub fn analysis(&self, scenario: &Scenario) -> Outcome<Analysis> {
        let Some(figure) = self.figure.clone() else {
            let carried =
                scenario.extras.analysis.clone().filter(|own| !matches!(own, Analysis::GoalSeek { .. }));
            return Ok(
                carried.ok_or("The scenario has no sweep. Give --figure, with --across or --tornado.")?
            );
        };
        if let Some(change) = self.tornado {
            return Ok(Analysis::Tornado { figure, change: change.unwrap_or(USUAL_CHANGE) });
        }
        let across = self.across.iter().map(|argument| self.span(argument, scenario));
        Ok(Analysis::Sweep { figure, across: across.collect::<Outcome<_>>()? })
    }

    fn span(&self, argument: &str, scenario: &Scenario) -> Outcome<Span> {
        let is_map = self.across.len() > 1;
        let usual_points = USUAL_POINTS[usize::from(is_map)];
        let Some((input, range)) = argument.split_once('=') else {
            let form = Field::from_schema(&actuarium::schema(&scenario.model)?);
            let usual = Dial::find(&form, &scenario.inputs, argument)?.usual_span(usual_points, is_map);
            return Ok(Span { log: usual.log || self.log, ..usual });
        };
        let (from, to, points) = match numbers(range).as_deref() {
            Some(&[from, to]) => (from, to, usual_points),
            Some(&[from, to, points]) if points.fract() == 0.0 => (from, to, points as u32),
            _ => return Err(format!("--across takes PATH=FROM:TO:POINTS, not {argument:?}.").into()),
        };
        Ok(Span { input: input.to_owned(), from, to, points, log: self.log })
    }
}

impl SolveFlags {
    pub fn analysis(&self, scenario: &Scenario) -> Outcome<Analysis> {
        let (Some(figure), Some(target), Some(input)) =
            (self.figure.clone(), self.target, self.input.clone())
        else {
            let carried =
                scenario.extras.analysis.clone().filter(|own| matches!(own, Analysis::GoalSeek { .. }));
            return Ok(carried.ok_or("The scenario has no goal. Give --figure, --target and --for.")?);
        };
        let range = |text: &str| match numbers(text).as_deref() {
            Some(&[from, to]) => Ok((from, to)),
            _ => Err(format!("--between takes FROM:TO, not {text:?}.")),
        };
        Ok(Analysis::GoalSeek {
            figure,
            target,
            input,
            between: self.between.as_deref().map(range).transpose()?,
        })
    }
}

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(':').map(|number| number.trim().parse().ok()).collect()
}
