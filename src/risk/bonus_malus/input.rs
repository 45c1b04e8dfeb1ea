//! A scale as a scenario gives it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Scale, class_axis};
use crate::math::grid::significant;
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::report::{Axis, Chart, ReportBuilder, Series, Style};
use crate::samples::rating::ScaleSample;
use crate::scenario::Error;
use crate::scenario::attributes::{Attributes, editor, input, number, whole};
use crate::scenario::editable::{Editable, Preview};
use crate::scenario::field::Editor;

const MOST_CLASSES: usize = 50;
const LEVELS: (f64, f64) = (1e-6, 1e9);

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[schemars(transform = editor(Editor::Scale))]
pub enum ScaleInput {
    /// # A published scale
    Published {
        /// # Sample
        #[schemars(transform = input(json!("taiwan")))]
        sample: ScaleSample,
        /// # Another entry class
        #[schemars(transform = class(4).off())]
        entry: Option<u32>,
    },
    /// # So many classes down or up
    Rule {
        /// # Classes down after a year without claims
        #[schemars(transform = steps(1))]
        down: u32,
        /// # Classes up for each claim
        /// As many as there are sends every claim to the top.
        #[schemars(transform = steps(5))]
        up: u32,
        /// # Entry class
        #[schemars(transform = class(5))]
        entry: u32,
        /// # Classes
        /// The lowest number is the best. It starts from synthetic levels.
        #[schemars(transform = input(synthetic_steps()).rows(2, MOST_CLASSES))]
        classes: Vec<Step>,
    },
    /// # A table of moves
    Table {
        /// # Entry class
        #[schemars(transform = class(4))]
        entry: u32,
        /// # Moves
        /// The next class after each number of claims. A row's last move holds for any more claims.
        #[schemars(transform = input(json!(rows_of(ScaleSample::Taiwan))).rows(2, MOST_CLASSES))]
        moves: Vec<Row>,
    },
}

fn class(default: u32) -> Attributes {
    whole(default).between(0.0, 1000.0)
}

fn steps(default: u32) -> Attributes {
    whole(default).between(1.0, MOST_CLASSES as f64).slider(1.0, 8.0)
}

fn class_number() -> Attributes {
    class(0).required().continuing(1.0).known_as(&["step", "state", "bonus class"])
}

fn level() -> Attributes {
    number(100.0).between(LEVELS.0, LEVELS.1).required().known_as(&["premium level", "premium", "relativity"])
}

fn after(claims: u32) -> Attributes {
    let forms =
        ["after # or more", "#", "#+", "# or more", "# claim", "# claims", "#+ claims", "# or more claims"];
    let headings = forms.map(|form| form.replace('#', &claims.to_string()));
    class(0).known_as(&headings.each_ref().map(String::as_str))
}

fn synthetic_steps() -> Value {
    (0..6).map(|class| json!({ "class": class, "level": 50 + 10 * class })).collect()
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Step {
    /// # Class
    #[schemars(transform = class_number())]
    class: u32,
    /// # Level
    #[schemars(transform = level())]
    level: f64,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Row {
    /// # Class
    #[schemars(transform = class_number())]
    class: u32,
    /// # Level
    #[schemars(transform = level())]
    level: f64,
    /// # After no claim
    #[schemars(transform = after(0).required())]
    after_0: u32,
    /// # After 1 claim
    #[schemars(transform = after(1).required())]
    after_1: u32,
    /// # After 2 claims
    #[schemars(transform = after(2).off())]
    after_2: Option<u32>,
    /// # After 3 claims
    #[schemars(transform = after(3).off())]
    after_3: Option<u32>,
    /// # After 4 claims
    #[schemars(transform = after(4).off())]
    after_4: Option<u32>,
    /// # After 5 claims
    #[schemars(transform = after(5).off())]
    after_5: Option<u32>,
    /// # After 6 claims
    #[schemars(transform = after(6).off())]
    after_6: Option<u32>,
    /// # After 7 claims
    #[schemars(transform = after(7).off())]
    after_7: Option<u32>,
    /// # After 8 claims
    #[schemars(transform = after(8).off())]
    after_8: Option<u32>,
}

impl Row {
    /// From two moves or more. Any past the last column are dropped.
    fn new(class: u32, level: f64, moves: &[u32]) -> Self {
        let [after_2, after_3, after_4, after_5, after_6, after_7, after_8] =
            std::array::from_fn(|index| moves.get(index + 2).copied());
        Self {
            class,
            level,
            after_0: moves[0],
            after_1: moves[1],
            after_2,
            after_3,
            after_4,
            after_5,
            after_6,
            after_7,
            after_8,
        }
    }

    fn moves(&self) -> [Option<u32>; 9] {
        let Self { after_0, after_1, after_2, after_3, after_4, after_5, after_6, after_7, after_8, .. } =
            *self;
        [Some(after_0), Some(after_1), after_2, after_3, after_4, after_5, after_6, after_7, after_8]
    }

    fn places(&self, numbers: &[u32]) -> Result<Vec<usize>, Error> {
        let moves = self.moves();
        let given = moves.iter().rposition(Option::is_some).unwrap_or(0);
        let place = |claims: usize| {
            let at = format!("after_{claims}");
            let next = moves[claims.min(given)]
                .ok_or_else(|| Error::input(&at, "It is empty, though a later move is given."))?;
            place_of(next, numbers, &at)
        };
        (0..moves.len()).map(place).collect()
    }
}

fn rows_of(sample: ScaleSample) -> Vec<Row> {
    sample
        .rows()
        .map(|cells| Row::new(cells[0] as u32, cells[1], &cells.map(|cell| cell as u32)[2..]))
        .collect()
}

fn place_of(class: u32, numbers: &[u32], at: &str) -> Result<usize, Error> {
    numbers.binary_search(&class).map_err(|_| Error::input(at, format!("The scale has no class {class}.")))
}

/// The classes' numbers and levels, in the order of the numbers.
fn in_order(mut steps: Vec<Step>, at: &str) -> Result<(Vec<u32>, Vec<f64>), Error> {
    if let Some(row) =
        (0..steps.len()).find(|row| steps[..*row].iter().any(|step| step.class == steps[*row].class))
    {
        return Err(Error::input(&format!("{at}.{row}.class"), "An earlier row has this class."));
    }
    steps.sort_by_key(|step| step.class);
    Ok(steps.into_iter().map(|step| (step.class, step.level)).unzip())
}

fn of_table(rows: &[Row], entry: u32) -> Result<Scale, Error> {
    let (numbers, levels) =
        in_order(rows.iter().map(|row| Step { class: row.class, level: row.level }).collect(), "moves")?;
    let mut moves = vec![Vec::new(); rows.len()];
    for (index, row) in rows.iter().enumerate() {
        moves[place_of(row.class, &numbers, "moves")?] =
            row.places(&numbers).map_err(|error| error.inside(&format!("moves.{index}")))?;
    }
    while moves[0].len() > 2 && moves.iter().all(|row| row[row.len() - 1] == row[row.len() - 2]) {
        moves.iter_mut().for_each(|row| _ = row.pop());
    }
    let entry = place_of(entry, &numbers, "entry")?;
    Ok(Scale::new(numbers, levels, moves, entry))
}

fn of_rule(classes: &[Step], (down, up): (usize, usize), entry: u32) -> Result<Scale, Error> {
    let (numbers, levels) = in_order(classes.to_vec(), "classes")?;
    let top = numbers.len() - 1;
    let row = |class: usize| {
        let after_claims = (1..=top.div_ceil(up)).map(|claims| top.min(class + claims * up));
        [class.saturating_sub(down)].into_iter().chain(after_claims).collect()
    };
    let entry = place_of(entry, &numbers, "entry")?;
    Ok(Scale::new(numbers, levels, (0..=top).map(row).collect(), entry))
}

impl Scale {
    fn rows(&self) -> Vec<Row> {
        let row = |class: usize| {
            let moves: Vec<u32> = self.moves[class].iter().map(|next| self.numbers[*next]).collect();
            Row::new(self.numbers[class], self.levels[class], &moves)
        };
        (0..self.classes()).map(row).collect()
    }

    fn steps(&self) -> Vec<Step> {
        self.numbers
            .iter()
            .zip(&self.levels)
            .map(|(class, level)| Step { class: *class, level: *level })
            .collect()
    }
}

impl ScaleInput {
    /// The scale, for the input at the path `at`.
    pub fn scale(&self, at: &str) -> Result<Scale, Error> {
        let scale = match self {
            Self::Published { sample, entry } => of_table(&rows_of(*sample), entry.unwrap_or(sample.entry())),
            Self::Rule { down, up, entry, classes } => {
                of_rule(classes, (*down as usize, *up as usize), *entry)
            }
            Self::Table { entry, moves } => of_table(moves, *entry),
        };
        scale.map_err(|error| error.inside(at))
    }

    /// Offers it to every model that takes one.
    pub fn offer(&self, report: &mut ReportBuilder) {
        report.offer("scale", "The bonus-malus scale", Editor::Scale, json!(self));
    }

    /// The same moves with other levels, in the order of the classes.
    pub fn with_levels(&self, levels: &[f64]) -> Result<Self, Error> {
        let mut scale = self.scale("")?;
        scale.levels = levels.iter().map(|level| significant(*level, 6).clamp(LEVELS.0, LEVELS.1)).collect();
        Ok(match *self {
            Self::Rule { down, up, entry, .. } => Self::Rule { down, up, entry, classes: scale.steps() },
            _ => Self::Table { entry: scale.numbers[scale.entry], moves: scale.rows() },
        })
    }
}

impl Editable for ScaleInput {
    fn preview(&self) -> Result<Preview, Error> {
        let scale = self.scale("")?;
        let levels =
            Series::new("Level", scale.steps().iter().map(|step| (f64::from(step.class), step.level)));
        let chart = Chart::of_series(
            "The scale",
            class_axis(),
            Axis::new("Level", Number),
            [levels.styled(Style::Columns)],
        );
        let class = |place: usize| {
            format!("class {}, at {}", scale.numbers[place], brief(scale.levels[place], Number))
        };
        let moves = &scale.moves[scale.entry];
        let caption = format!(
            "Drivers enter in {}. A year without claims leads to {}, and one claim to {}.",
            class(scale.entry),
            class(moves[0]),
            class(moves[1]),
        );
        Ok(Preview { chart, caption, handles: Vec::new() })
    }

    fn resembling(self, earlier: &Self) -> Self {
        let Ok(scale) = earlier.scale("") else { return self };
        let entry = scale.numbers[scale.entry];
        match self {
            Self::Published { .. } => self,
            Self::Table { .. } => Self::Table { entry, moves: scale.rows() },
            Self::Rule { down, .. } => {
                let up = scale.moves[0][1].max(1) as u32;
                Self::Rule { down, up, entry, classes: scale.steps() }
            }
        }
    }
}
