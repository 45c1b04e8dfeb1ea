//! Single paths as series, with few enough points to redraw often.

use super::account::{Account, Events, Exposures, Step};
use crate::math::grid::linear;
use crate::report::Series;
use crate::risk::arrivals::Spell;

/// A path shows at most this many jumps.
const MOST_JUMPS: usize = 200;

/// The largest claims are upright jumps. The line between them takes in the smaller ones.
pub fn surplus(label: &str, account: &Account, events: Events) -> Series {
    let largest_hidden = largest_hidden(events.amounts);
    let (mut points, mut shown, mut amounts) = (Vec::new(), 0, events.amounts.iter());
    account.follow(events, &mut Exposures::default(), |step| match step {
        Step::Date { index, surplus } => points.push((events.dates[index], surplus)),
        Step::Claim { time, before, after } => {
            let is_large = amounts.next().is_some_and(|amount| *amount > largest_hidden);
            let is_ruin = before > 0.0 && after <= 0.0 && shown < 2 * MOST_JUMPS;
            if is_large || is_ruin {
                points.extend([(time.next_down(), before), (time, after)]);
                shown += 1;
            }
        }
    });
    Series::new(label, strictly_rising(points))
}

fn largest_hidden(amounts: &[f64]) -> f64 {
    if amounts.len() <= MOST_JUMPS {
        return f64::MIN;
    }
    *amounts.to_vec().select_nth_unstable_by(MOST_JUMPS, |one, other| other.total_cmp(one)).1
}

/// Of points that fall together, the first place and the last height are kept.
fn strictly_rising(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    points.retain(|(time, _)| *time >= 0.0);
    points.dedup_by(|later, kept| {
        let is_tied = later.0 <= kept.0;
        kept.1 = if is_tied { later.1 } else { kept.1 };
        is_tied
    });
    points
}

/// The number of claims so far, from time zero to `end`.
pub fn counting(label: &str, times: &[f64], end: f64) -> Series {
    let counted = |time: f64| (time, times.partition_point(|claim| *claim <= time) as f64);
    if times.len() > MOST_JUMPS {
        return Series::new(label, linear(0.0, end, 2 * MOST_JUMPS).into_iter().map(counted));
    }
    let jumps = times.iter().flat_map(|time| [time.next_down(), *time]);
    Series::new(label, strictly_rising([0.0].into_iter().chain(jumps).chain([end]).map(counted).collect()))
}

/// The intensity at the rising `times`, and on both sides of each leap if there are few.
pub fn intensity(label: &str, spells: &[Spell], times: &[f64]) -> Series {
    let mut points = Vec::new();
    for spell in spells {
        let inside = times.iter().copied().filter(|time| (spell.start..spell.end).contains(time));
        let ends = (spells.len() <= MOST_JUMPS).then_some([spell.start, spell.end.next_down()]);
        let mut places: Vec<f64> = inside.chain(ends.into_iter().flatten()).collect();
        places.sort_by(f64::total_cmp);
        points.extend(places.into_iter().map(|time| (time, spell.at(time).max(0.0))));
    }
    Series::new(label, strictly_rising(points))
}
