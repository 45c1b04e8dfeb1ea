//! Which column of a file holds what.

use super::body::Body;
use super::sheet::{Cell, column_letter, shorten, words_of};
use super::{Choice, Fault, Inquiry, choice_name};
use crate::scenario::field::{Content, Field, Shape};

/// "Claim number" and "loss year" are not amounts, though they have an amount's word in them.
const QUALIFIERS: [&str; 13] =
    ["id", "no", "nr", "number", "ref", "count", "index", "date", "year", "month", "type", "code", "ratio"];
const SAMPLE_CELLS: usize = 60;
/// Likenesses from this on are of the whole heading.
const WHOLE: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    Date,
    /// Anything.
    Label,
}

pub struct Role {
    pub name: String,
    pub title: String,
    aliases: Vec<String>,
    pub kind: Kind,
    pub is_required: bool,
}

impl Role {
    pub fn new(name: &str, title: &str, aliases: &[&str], kind: Kind) -> Self {
        let aliases = aliases.iter().map(|alias| words_of(alias)).collect();
        Self { name: name.to_owned(), title: title.to_owned(), aliases, kind, is_required: true }
    }

    pub fn of(column: &Field) -> Self {
        let kind = match (&column.shape, column.content) {
            (_, Some(Content::Date)) => Kind::Date,
            (Shape::Number(_), None) => Kind::Number,
            _ => Kind::Label,
        };
        let name = if column.name.is_empty() { column.title.to_lowercase() } else { column.name.clone() };
        let aliases: Vec<&str> = column.aliases.iter().map(String::as_str).collect();
        Self { is_required: column.default.is_none(), ..Self::new(&name, &column.title, &aliases, kind) }
    }

    pub fn also_known_as(mut self, aliases: &[&str]) -> Self {
        self.aliases.extend(aliases.iter().map(|alias| words_of(alias)));
        self
    }

    /// 4 for its own name, 3 for an alias, 2 and 1 for a heading with those among its words, or else 0.
    pub fn likeness(&self, heading: &str) -> u32 {
        let whole = words_of(heading);
        let spellings = [
            whole.replace(' ', ""),
            words_of(heading.split(['(', '[']).next().unwrap_or("")).replace(' ', ""),
        ];
        let own = [words_of(&self.name), words_of(&self.title)];
        let is = |name: &String| spellings.contains(&name.replace(' ', ""));
        let is_own_word = |word: &str| own.iter().chain(&self.aliases).any(|name| name.contains(word));
        let is_qualified = self.kind == Kind::Number
            && whole.split(' ').any(|word| QUALIFIERS.contains(&word) && !is_own_word(word));
        let has = |name: &String| {
            !is_qualified && name.len() > 1 && format!(" {whole} ").contains(&format!(" {name} "))
        };
        let tests = [
            own.iter().any(is),
            self.aliases.iter().any(is),
            own.iter().any(has),
            self.aliases.iter().any(has),
        ];
        tests.iter().position(|holds| *holds).map_or(0, |rank| 4 - rank as u32)
    }

    pub fn is_named_by(&self, heading: &str) -> bool {
        self.likeness(heading) >= WHOLE
    }

    /// Whether most of the column's first cells are of the right kind.
    fn suits(&self, body: &Body, column: usize) -> bool {
        let is_right = |cell: &&Cell| match self.kind {
            Kind::Number => cell.is_numeric(),
            Kind::Date => {
                cell.is_date() || cell.text().starts_with(['1', '2']) && !cell.text().contains(['.', ','])
            }
            Kind::Label => true,
        };
        let sample: Vec<&Cell> = body.cells(column).take(SAMPLE_CELLS).collect();
        2 * sample.iter().copied().filter(is_right).count() >= sample.len()
    }
}

/// The column that a role is guessed to have, and whether another is as likely.
#[derive(Clone, Copy, Default)]
struct Guess {
    column: Option<usize>,
    has_rival: bool,
}

/// The column of each role. A required role always has one.
pub fn assign(body: &Body, roles: &[Role], inquiry: &mut Inquiry) -> Result<Vec<Option<usize>>, Fault> {
    let mut guesses = by_heading(body, roles);
    let is_named = guesses.iter().any(|guess| guess.column.is_some());
    by_place(body, roles, &mut guesses, is_named);
    let mut columns = Vec::new();
    for (role, guess) in roles.iter().zip(&guesses) {
        let question = guess.has_rival.then(|| format!("Which column holds “{}”?", role.title));
        columns.push(choose_column(body, role, guess.column, question, inquiry)?);
    }
    for (index, (role, column)) in roles.iter().zip(&columns).enumerate() {
        let twin = columns[..index].iter().position(|earlier| earlier.is_some() && earlier == column);
        match (column, twin) {
            (None, _) if role.is_required => return Err(format!("No column holds “{}”.", role.title)),
            (Some(column), Some(twin)) => {
                let name = body.column_name(*column);
                return Err(format!(
                    "Column {name} cannot hold both “{}” and “{}”.",
                    roles[twin].title, role.title
                ));
            }
            (Some(column), _) if body.heading.is_some() && role.likeness(&body.title(*column)) == 0 => {
                inquiry.remark(format!("Column {} was read as “{}”.", body.column_name(*column), role.title));
            }
            _ => {}
        }
    }
    Ok(columns)
}

pub fn choose_column(
    body: &Body,
    role: &Role,
    guess: Option<usize>,
    question: Option<String>,
    inquiry: &mut Inquiry,
) -> Result<Option<usize>, Fault> {
    let option = |column: usize| {
        let example = || body.cells(column).next().map(|cell| format!("{}, …", cell.text()));
        let title = Some(body.title(column)).filter(|title| !title.is_empty()).or_else(example);
        (
            (column + 1).to_string(),
            format!("{}: {}", column_letter(column), shorten(&title.unwrap_or_default())),
        )
    };
    let options = (0..body.width).map(option).chain([("none".to_owned(), "None".to_owned())]).collect();
    let choice =
        Choice::among(&choice_name("column", &role.name), &role.title, options, guess.unwrap_or(body.width));
    Ok(Some(inquiry.choose(choice.open(question))?).filter(|column| *column < body.width))
}

/// The closest likenesses are settled first.
fn by_heading(body: &Body, roles: &[Role]) -> Vec<Guess> {
    let likeness = |role: &Role, column: usize| match role.likeness(&body.title(column)) {
        likeness @ (0 | 4) => likeness,
        likeness => likeness * u32::from(role.suits(body, column)),
    };
    let likenesses: Vec<Vec<u32>> =
        roles.iter().map(|role| (0..body.width).map(|column| likeness(role, column)).collect()).collect();
    let mut guesses = vec![Guess::default(); roles.len()];
    for level in (1..=4).rev() {
        for (role, likenesses) in likenesses.iter().enumerate() {
            let alike = free_columns(0..body.width, &guesses)
                .into_iter()
                .filter(|column| likenesses[*column] == level);
            let alike = without_counters(body, alike.collect(), 1);
            if guesses[role].column.is_none() {
                guesses[role] = Guess { column: alike.first().copied(), has_rival: alike.len() > 1 };
            }
        }
    }
    guesses
}

/// Roles that no heading names take the remaining columns of their kind, in order.
fn by_place(body: &Body, roles: &[Role], guesses: &mut [Guess], is_any_named: bool) {
    let columns = body.columns();
    // Without a heading, a table that fits is taken in the order of the form.
    let is_in_order = body.heading.is_none() && columns.len() <= roles.len();
    for (index, role) in roles.iter().enumerate() {
        if guesses[index].column.is_some()
            || !(role.is_required || is_in_order && columns.len() == roles.len())
        {
            continue;
        }
        let is_waiting = |(other, guess): &(&Role, &Guess)| other.is_required && guess.column.is_none();
        let waiting: Vec<_> =
            roles.iter().zip(guesses.iter()).filter(is_waiting).map(|(other, _)| other).collect();
        let free = free_columns(columns.iter().copied(), guesses);
        let suited: Vec<usize> = free.iter().copied().filter(|column| role.suits(body, *column)).collect();
        let suited = without_counters(body, if suited.is_empty() { free } else { suited }, waiting.len());
        let is_spare = suited.len() > waiting.len() && !(is_in_order && columns.len() == roles.len());
        // A heading that names some columns and not two others gives no order to go by.
        let alike = waiting.iter().filter(|other| other.kind == role.kind).count();
        let has_rival = is_spare || (is_any_named && alike > 1 && suited.len() > 1);
        guesses[index] = Guess { column: suited.first().copied(), has_rival };
    }
}

fn free_columns(columns: impl Iterator<Item = usize>, guesses: &[Guess]) -> Vec<usize> {
    columns.filter(|column| guesses.iter().all(|guess| guess.column != Some(*column))).collect()
}

/// Without the columns that only number or date the rows, if as many as are `needed` remain.
fn without_counters(body: &Body, columns: Vec<usize>, needed: usize) -> Vec<usize> {
    let is_counter = |column: usize| {
        let values: Vec<Option<i64>> =
            body.cells(column).take(SAMPLE_CELLS).map(|cell| cell.text().parse().ok()).collect();
        let counts = |pair: &[Option<i64>]| pair[0].is_some_and(|value| value.checked_add(1) == pair[1]);
        let is_qualified = words_of(&body.title(column)).split(' ').any(|word| QUALIFIERS.contains(&word));
        is_qualified || (values.len() > 2 && values.windows(2).all(counts))
    };
    let others: Vec<usize> = columns.iter().copied().filter(|column| !is_counter(*column)).collect();
    if others.len() >= needed.max(1) { others } else { columns }
}
