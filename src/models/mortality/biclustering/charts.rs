//! The table as it is, and with its groups brought together.

use super::pattern::Pattern;
use crate::life::projection::Experience;
use crate::math::{exp, ln};
use crate::models::mortality::diagnostics::{age_axis, year_axis};
use crate::report::Unit::{Fraction, Number};
use crate::report::{Axis, Chart, HeatMap, Series, Style, Unit};
use crate::stats::clusters::Grouping;
use crate::stats::sample::mean;

const LEFT: &str = "Normalised rate";

fn in_order(
    label: &str,
    unit: Unit,
    data: &Experience,
    value: impl Fn(usize, usize) -> Option<f64>,
) -> HeatMap {
    let grid = (data.span().map(f64::from).collect(), data.ages.iter().copied().map(f64::from).collect());
    HeatMap::graph(label, unit, grid, |year, age| {
        value((age as u32 - data.ages[0]) as usize, data.place_of(year as u32)?)
    })
}

pub fn interaction(pattern: &Pattern, data: &Experience) -> Option<Chart> {
    pattern.check().ok()?;
    let heat = in_order(LEFT, Number, data, |age, year| Some(pattern.normalised[age][year])).diverging();
    Some(Chart::of_heat("What age and year alone do not explain", year_axis(), age_axis(), heat))
}

/// Averaged over five years, as single years are mostly noise.
pub fn improvement(pattern: &Pattern, data: &Experience) -> Chart {
    let fall = |age: usize, year: usize| {
        let earlier = year.checked_sub(5.min(data.years.len() - 1))?;
        let gap = f64::from(data.years[year] - data.years[earlier]);
        Some(1.0 - exp(ln(pattern.rates[age][year] / pattern.rates[age][earlier]) / gap))
    };
    let heat = in_order("Fall a year", Fraction, data, fall).diverging();
    Chart::of_heat(
        "Improvement over five years, in which a cohort runs diagonally",
        year_axis(),
        age_axis(),
        heat,
    )
}

/// With an empty line between groups.
pub fn regrouped(pattern: &Pattern, groupings: &[Grouping; 2], is_normalised: bool) -> Chart {
    let [ages, years] = groupings.each_ref().map(|grouping| {
        let groups: Vec<Vec<Option<usize>>> =
            grouping.members().into_iter().map(|members| members.into_iter().map(Some).collect()).collect();
        groups.join(&None)
    });
    let places = |order: &[Option<usize>]| (1..=order.len()).map(|place| place as f64).collect();
    let matrix = if is_normalised { &pattern.normalised } else { &pattern.rates };
    let value = |year: f64, age: f64| Some(matrix[ages[age as usize - 1]?][years[year as usize - 1]?]);
    let heat = HeatMap::graph(
        if is_normalised { LEFT } else { "Death rate" },
        Number,
        (places(&years), places(&ages)),
        value,
    );
    let (x, y) = (Axis::new("Years, group by group", Number), Axis::new("Ages, group by group", Number));
    match is_normalised {
        true => Chart::of_heat("That interaction, in blocks", x, y, heat.diverging()),
        false => Chart::of_heat("The rates in blocks", x, y, heat.log()),
    }
}

/// Of the first pair that is used, for the ages or for the years.
pub fn vector(pattern: &Pattern, data: &Experience, grouping: &Grouping, side: usize) -> Option<Chart> {
    let (entries, names) = (pattern.vector(*pattern.kept.first()?, side), [&data.ages, &data.years][side]);
    let of_group = |(group, members): (usize, &Vec<usize>)| {
        let level = mean(&members.iter().map(|place| entries[*place]).collect::<Vec<_>>());
        let [first, last] = [members[0], members[members.len() - 1]].map(|place| f64::from(names[place]));
        let label = format!("Group {}", group + 1);
        [
            Series::scatter(&label, members.iter().map(|place| (f64::from(names[*place]), entries[*place]))),
            Series::new(format!("Step {}", group + 1), [(first - 0.4, level), (last + 0.4, level)])
                .styled(Style::Companion),
        ]
    };
    let (title, x) = if side == 0 {
        ("The ages' singular vector", age_axis())
    } else {
        ("The years' singular vector", year_axis())
    };
    Some(Chart::of_series(
        title,
        x,
        Axis::new("Entry", Number),
        grouping.members().iter().enumerate().flat_map(of_group),
    ))
}

pub fn profiles(pattern: &Pattern, data: &Experience, by_year: &Grouping) -> Chart {
    let line = |(group, years): (usize, &Vec<usize>)| {
        let excess =
            |row: &Vec<f64>| mean(&years.iter().map(|year| row[*year]).collect::<Vec<_>>()) / mean(row) - 1.0;
        Series::new(
            format!("Years of group {}", group + 1),
            data.ages.iter().copied().map(f64::from).zip(pattern.rates.iter().map(excess)),
        )
    };
    let y = Axis::new("Rate, against the mean of all years", Fraction);
    Chart::of_series(
        "The profile by age of each group of years",
        age_axis(),
        y,
        by_year.members().iter().enumerate().map(line),
    )
}
