//! The tables of the triangle, its factors and its origins.

use super::selection::Exclusion;
use super::study::Study;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::money;
use crate::report::{Cell, Marks, Refusal, Switch, Switches, Table, Unit};
use crate::risk::reserving::{Link, Spread, finite};

const FACTOR_PLACES: Option<u8> = Some(4);

/// A plain number, which takes its column's decimal places, or the reason that there is none.
pub fn cell(value: Result<f64, Refusal>) -> Cell {
    value.clone().map_or_else(|_| Number.of(value).into(), Cell::from)
}

fn step_name(study: &Study, step: usize) -> String {
    if step < study.developments.len() { format!("{step} to {}", step + 1) } else { "Tail".to_owned() }
}

/// A table with a row for each origin and these columns.
fn across(title: &str, labels: impl Iterator<Item = String>, unit: Unit) -> Table {
    Table::by(title, "Origin").with_columns(unit, labels)
}

fn ratio(link: &Link) -> Cell {
    cell(if link.from == 0.0 {
        Err(Refusal::because("it starts from zero"))
    } else {
        Ok(link.to / link.from)
    })
}

pub fn link_ratios(study: &Study) -> Table {
    let (triangle, steps) = (&study.triangle, 0..study.factors.len());
    let labels = steps.clone().map(|step| step_name(study, step));
    let mut table =
        across("Link ratios and their weighted average", labels, Number).with_decimals(Number, FACTOR_PLACES);
    let mut add_row = |name: &str, cell_at: &dyn Fn(usize) -> Option<Cell>| {
        let cells = steps.clone().map(cell_at);
        table.row_for(name, cells);
    };
    let links = study.links();
    for origin in 0..=links.last().map_or(0, |(_, link)| link.origin) {
        add_row(triangle.name(origin), &|step| Link::at(triangle, origin, step).as_ref().map(ratio));
    }
    add_row("Average", &|step| Some(cell(study.developments.get(step)?.factor.clone())));
    if study.tail().is_some() || study.selection.factors.iter().any(Option::is_some) {
        add_row("Selected", &|step| Some(cell(study.factors[step].clone())));
    }
    with_switches(table, study, &links)
}

/// A link that a rule leaves out has nothing to switch, and is only marked.
fn with_switches(table: Table, study: &Study, links: &[(usize, Link)]) -> Table {
    let (mut switches, mut ruled_out) = (Vec::new(), Vec::new());
    for (step, link) in links {
        let (row, column, on) = (link.origin, step + 1, study.selection.excludes_by_name(link.origin, *step));
        if on || study.selection.counts(*step, link) {
            switches.push(Switch {
                row,
                column,
                entry: Exclusion::entry(study.triangle.name(row), *step),
                on,
            });
        } else {
            ruled_out.push((row, column));
        }
    }
    // The headlines are far up the page by now.
    let origins = || study.triangle.origins();
    let outcome = match (study.reserve(origins()), study.mack_error(origins())) {
        (Ok(reserve), Ok(error)) => {
            format!("The reserve is {}, and Mack's error {}.", money(reserve), money(error))
        }
        (Ok(reserve), Err(_)) => format!("The reserve is {}.", money(reserve)),
        (Err(_), _) => "There is no reserve.".to_owned(),
    };
    let help = format!("Choose a ratio to exclude it, or to bring it back. {outcome}");
    let switches =
        Switches { input: "excluded".to_owned(), meaning: "excluded".to_owned(), help, cells: switches };
    Table { marks: Marks::of("left out by a rule", ruled_out), switches: Some(switches), ..table }
}

pub fn by_origin(study: &Study) -> Option<Table> {
    study.projection().ok()?;
    let amounts = ["Ultimate", "Reserve", "Mack's error", "Bayesian error", "One-year error"];
    let columns = [("Origin", Number), ("Latest", Money), ("Developed", Fraction)];
    let table = Table::new("Reserves by origin", columns).with_columns(Money, amounts);
    let mut table = table.with_decimals(Money, study.decimals()).with_decimals(Fraction, Some(1));
    let figures =
        [Study::ultimate, Study::reserve, Study::mack_error, Study::bayesian_error, Study::one_year_error];
    for (name, origins) in study.rows() {
        let latest = study.latest(origins.clone());
        let developed =
            Some(latest / study.ultimate(origins.clone()).ok()?).filter(|share| share.is_finite());
        let first = [name.into(), latest.into(), developed.into()];
        table.row(first.into_iter().chain(figures.map(|figure| cell(figure(study, origins.clone())))));
    }
    Some(table)
}

pub fn factors(study: &Study) -> Table {
    let has_priors = study.selection.priors.iter().any(Option::is_some);
    let labels = ["Lags", "Basis", "Factor", "To ultimate", "Standard error", "Scatter s"].into_iter();
    let columns = labels.chain(has_priors.then_some("Bayesian factor")).map(|label| (label, Number));
    let mut table = Table::new("Factors and their variances", columns).with_decimals(Number, FACTOR_PLACES);
    for (step, factor) in study.factors.iter().enumerate() {
        let onward = study.factors[step..].iter().cloned().product::<Result<f64, _>>().and_then(finite);
        let root =
            |part: fn(Spread) -> f64| cell(study.spreads[step].clone().map(|spread| part(spread).sqrt()));
        let cells = [
            step_name(study, step).into(),
            basis(study, step).into(),
            cell(factor.clone()),
            cell(onward),
            root(|spread| spread.factor_variance),
            root(|spread| spread.variance),
        ];
        table.row(cells.into_iter().chain(has_priors.then(|| bayesian_factor(study, step))));
    }
    let extrapolated = study.developments.iter().enumerate().filter(|(_, step)| step.is_extrapolated);
    let marked = extrapolated.flat_map(|(step, _)| [(step, 4), (step, 5)]).collect();
    Table { marks: Marks::of("extrapolated", marked), ..table }
}

fn basis(study: &Study, step: usize) -> String {
    match study.developments.get(step).map(|own| own.links.len()) {
        None => String::new(),
        Some(_) if study.selection.factors[step].is_some() => "selected".to_owned(),
        Some(1) => "1 ratio".to_owned(),
        Some(count) => format!("{count} ratios"),
    }
}

/// A step that has nothing to multiply has none.
fn bayesian_factor(study: &Study, step: usize) -> Cell {
    if step < study.triangle.first_needed_step() {
        return Cell::Empty;
    }
    cell(study.posterior().map(|posterior| posterior.projection.factor(step)))
}

pub fn completed(study: &Study) -> Option<Table> {
    let (triangle, projection) = (&study.triangle, study.projection().ok()?);
    let label =
        |lag: usize| if lag > triangle.last_lag() { "With tail".to_owned() } else { format!("Lag {lag}") };
    let table = across("The completed triangle", (0..=projection.steps()).map(label), Money);
    let (mut table, mut projected) = (table.with_decimals(Money, study.decimals()), Vec::new());
    for origin in triangle.origins() {
        let latest_lag = triangle.latest_lag(origin);
        let future = latest_lag + 1..=projection.steps();
        let known = (0..=latest_lag).map(|lag| triangle.amount(origin, lag).into());
        let expected = future.clone().map(|lag| projection.amount(origin, lag).into());
        table.row([triangle.name(origin).into()].into_iter().chain(known).chain(expected));
        projected.extend(future.map(|lag| (origin, lag + 1)));
    }
    Some(Table { marks: Marks::of("projected", projected), ..table })
}
