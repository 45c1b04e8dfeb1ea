use super::Study;
use crate::math::grid::{geometric, including};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::{Axis, Bar, Chart, Series, Style, value_of};
use crate::risk::ruin::{Precision, PremiumMethod, RuinTarget};
use crate::risk::severity::Form;

/// The others start switched off.
const USUAL: [PremiumMethod; 4] = [
    PremiumMethod::Lundberg,
    PremiumMethod::Diffusion,
    PremiumMethod::DeVylder,
    PremiumMethod::Subexponential,
];

pub fn loading_by_capital(study: &Study) -> Chart {
    let own = study.target;
    let x = Axis::new("Capital u", Money).log();
    let range = (own.capital / 4.0, own.capital, 4.0 * own.capital);
    against(study, "Loading against capital", x, range, &|capital| RuinTarget { capital, ..own })
}

pub fn loading_by_target(study: &Study) -> Chart {
    let own = study.target;
    let x = Axis::new("Target probability of ruin", Probability).log();
    let range = ((own.target / 10.0).min(1e-3), own.target, own.target.max(0.3));
    against(study, "Loading against the target", x, range, &|target| RuinTarget { target, ..own })
}

/// These search through dozens of generating functions for each point.
fn is_searched(method: PremiumMethod) -> bool {
    matches!(method, PremiumMethod::Zero | PremiumMethod::CramerLundberg)
}

/// A search is too slow to draw if each step is a pass over a large sample, or an integral to a distant limit.
fn is_slow(study: &Study, method: PremiumMethod) -> bool {
    let is_costly = match study.portfolio.claims.form() {
        Form::Points(points) => points.len() > 10_000,
        Form::Capped(limit) => limit > 1e5 * study.target.book.mean(),
        _ => false,
    };
    is_costly && is_searched(method)
}

fn against<'a>(
    study: &Study,
    title: &str,
    x: Axis,
    (from, own, to): (f64, f64, f64),
    target_at: &dyn Fn(f64) -> RuinTarget<'a>,
) -> Chart {
    // The curves that take longest are nearly straight on these axes.
    let [few, many] = [7, 21].map(|steps| including(geometric(from, to, steps), [own]));
    let exact = Series::graph("Exact", &few, |x| {
        let RuinTarget { book, capital, target, .. } = target_at(x);
        book.loading_within(capital, target, Precision::Chart).ok()?.drawable()
    });
    let (lowest, highest) =
        exact.heights().fold((f64::INFINITY, 0.0_f64), |(low, high), (_, y)| (low.min(y), high.max(y)));
    let approximate = |method: PremiumMethod| {
        let xs = if is_searched(method) { &few } else { &many };
        let series =
            Series::graph(method.name(), xs, |x| value_of(&study.approximate(&target_at(x), method)));
        series.styled(Style::Dashed).hidden(!USUAL.contains(&method))
    };
    let methods = PremiumMethod::ALL
        .into_iter()
        .filter(|method| !study.is_misapplied(*method) && !is_slow(study, *method));
    let y = Axis::new("Safety loading θ", Fraction).log().within(lowest / 3.0, 3.0 * highest);
    let marked = study.exact.as_ref().ok().and_then(|loading| loading.drawable());
    Chart::of_series(title, x, y, [exact].into_iter().chain(methods.map(approximate))).mark(
        "This case",
        own,
        marked,
    )
}

/// One that is far out would flatten the rest, and is left to the table.
pub fn errors(study: &Study) -> Option<Chart> {
    let exact = study.exact.as_ref().ok()?;
    let bar = |method: PremiumMethod| {
        let error = study.approximate(&study.target, method).ok()?.relative_to(*exact);
        let shown = if error.value.abs() > error.error() { error.significant_value() } else { 0.0 };
        (shown.abs() <= 1.0 && !study.is_misapplied(method)).then(|| Bar::new(method.name(), 0.0, shown))
    };
    let x = Axis::new("Error as a share of the exact loading", Fraction);
    exact.drawable().map(|_| {
        Chart::of_bars("Errors in the loading, up to 100%", x, PremiumMethod::ALL.into_iter().filter_map(bar))
    })
}
