//! The groups in words, and an analysis of variance of each block.

use super::inputs::Method;
use super::pattern::{Pattern, interaction};
use crate::life::projection::Experience;
use crate::math::matrix::transposed;
use crate::math::special::beta_regularised;
use crate::math::{dot, ln, ln1p};
use crate::report::Unit::{Fraction, Number, Probability};
use crate::report::{Cell, Quantity, Refusal, Table};
use crate::stats::clusters::Grouping;
use crate::stats::sample::mean;

/// `1974-1975, 1977`.
pub fn listed(members: &[usize], names: &[u32]) -> String {
    let numbers: Vec<u32> = members.iter().map(|place| names[*place]).collect();
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|one, next| one + 1 == *next).map(run).collect::<Vec<_>>().join(", ")
}

/// The places whose two neighbours share a group that is not theirs, and any that is a group by itself. Two in a
/// row count too if they are a whole group and lie at the end or within another, as a pandemic would.
pub fn odd_ones(grouping: &Grouping) -> Vec<usize> {
    let (labels, members) = (&grouping.labels, grouping.members());
    let around = |first: usize, last: usize| {
        (first.checked_sub(1).map(|before| labels[before]), labels.get(last + 1).copied())
    };
    let is_odd = |&place: &usize| match (&members[labels[place]][..], around(place, place)) {
        ([_], _) => true,
        (&[first, last], _) if last == first + 1 => match around(first, last) {
            (Some(before), Some(after)) => before == after,
            _ => labels.len() > 4 * members.len(),
        },
        (_, (Some(before), Some(after))) => before == after && before != labels[place],
        _ => false,
    };
    (0..labels.len()).filter(is_odd).collect()
}

fn cut(matrix: &[Vec<f64>], ages: &[usize], years: &[usize]) -> Vec<Vec<f64>> {
    ages.iter().map(|age| years.iter().map(|year| matrix[*age][*year]).collect()).collect()
}

/// The sum of squares between the rows.
fn between(rows: &[Vec<f64>]) -> f64 {
    let means: Vec<f64> = rows.iter().map(|row| mean(row)).collect();
    let grand = mean(&means);
    means.iter().map(|own| (own - grand) * (own - grand)).sum::<f64>() * rows[0].len() as f64
}

/// The two mean squared residuals, and then F and p for the ages and for the years.
fn analysis(block: &[Vec<f64>]) -> Vec<Quantity> {
    let (rows, columns) = (block.len() as f64, block[0].len() as f64);
    let effects = [(between(block), rows - 1.0), (between(&transposed(block)), columns - 1.0)];
    let (left, freedom) = (interaction(block).concat(), (rows - 1.0) * (columns - 1.0));
    let whole = block.concat();
    let residual =
        Some(dot(&left, &left)).filter(|squares| *squares > 1e-24 * dot(&whole, &whole)).unwrap_or(0.0);
    let test = |(squares, own): (f64, f64)| {
        let share = match residual {
            _ if freedom == 0.0 => Err(Refusal::because("the block has only one age or one year")),
            0.0 => Err(Refusal::because("the block is exactly additive")),
            _ => Ok(squares / residual),
        };
        let chance = share.clone().map(|share| {
            beta_regularised(freedom / 2.0, own / 2.0, -ln1p(share), ln(share) - ln1p(share)).clamp(0.0, 1.0)
        });
        [Number.of(share.map(|share| share * freedom / own)), Probability.of(chance)]
    };
    let coherence = [effects[0].0 + effects[1].0 + residual, residual]
        .map(|squares| Number.of(squares / (rows * columns)));
    [coherence, test(effects[0]), test(effects[1])].concat()
}

pub fn blocks(pattern: &Pattern, data: &Experience, [by_age, by_year]: &[Grouping; 2]) -> Table {
    let mut table = Table::by("The blocks", "Ages")
        .with_columns(Number, ["Years", "Mean rate", "Variance", "Additive residual", "F for ages"])
        .with_columns(Probability, ["p for ages"])
        .with_columns(Number, ["F for years"])
        .with_columns(Probability, ["p for years"]);
    for (ages, years) in
        by_age.members().iter().flat_map(|ages| by_year.members().into_iter().map(move |years| (ages, years)))
    {
        let described = [
            Cell::from(listed(&years, &data.years)),
            mean(&cut(&pattern.rates, ages, &years).concat()).into(),
        ];
        let tested = analysis(&cut(&pattern.analysed, ages, &years)).into_iter().map(Cell::from);
        table.row_for(listed(ages, &data.ages), described.into_iter().chain(tested));
    }
    table
}

pub fn methods(pattern: &Pattern, data: &Experience) -> Table {
    let mut table = Table::by("The groups by each method", "Method").with_columns(Number, ["Ages", "Years"]);
    for method in Method::ALL {
        let Ok(groupings) = pattern.groupings(method) else { continue };
        let written = |(grouping, names): (&Grouping, &Vec<u32>)| {
            grouping.members().iter().map(|members| listed(members, names)).collect::<Vec<_>>().join(" | ")
        };
        table.row_for(method.label(), groupings.iter().zip([&data.ages, &data.years]).map(written));
    }
    table
}

pub fn singular_values(pattern: &Pattern) -> Table {
    const MOST_PAIRS: usize = 10;
    let mut table = Table::by("The singular pairs", "Pair")
        .with_columns(Number, ["Value"])
        .with_columns(Fraction, ["Share", "Used"]);
    for (place, pair) in pattern.pairs.iter().take(MOST_PAIRS).enumerate() {
        let used = if pattern.kept.contains(&place) { "Yes" } else { "No" };
        table.row_for(
            place as f64 + 1.0,
            [
                Cell::from(pair.value),
                (pair.value * pair.value / pattern.sum_of_squares()).into(),
                used.into(),
            ],
        );
    }
    table
}
