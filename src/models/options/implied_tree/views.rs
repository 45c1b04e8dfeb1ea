//! The tree and what it implies.

use super::inputs::{Quote, Shown};
use super::tree::{Node, Tree};
use crate::math::grid::{linear, significant};
use crate::math::special::normal_density;
use crate::math::{exp, ln, roots};
use crate::report::Unit::{self, Fraction, Money, Number, PerMoney, Years};
use crate::report::format::{brief, years};
use crate::report::{Axis, Cell, Chart, HeatMap, Marks, Series, Style, Table};

use super::super::terms::smile_chart;

const MOST_LABELLED: usize = 4;
/// Beyond so many steps, a linear scale crowds the lowest nodes' labels out of their places.
const MOST_LINEAR: usize = 3;
const MOST_DRAWN: usize = 8;
const MOST_LISTED: usize = 20;
/// Nodes with a smaller chance are left out of the charts.
const REMOTE: f64 = 1e-4;

impl Shown {
    fn heading(self) -> (&'static str, Unit) {
        match self {
            Self::LocalVolatility => ("Local volatility", Fraction),
            Self::Price => ("Price", Money),
            Self::Rise => ("Chance of a rise", Fraction),
            Self::Fall => ("Chance of a fall", Fraction),
            Self::StatePrice => ("Arrow-Debreu price", Number),
        }
    }

    fn of(self, node: &Node) -> Option<f64> {
        match self {
            Self::Price => Some(node.price),
            Self::StatePrice => Some(node.state_price),
            Self::LocalVolatility => node.branch.map(|branch| branch.local_volatility),
            Self::Rise => node.branch.map(|branch| branch.rise),
            Self::Fall => node.branch.map(|branch| branch.fall),
        }
    }
}

/// From the lowest price up.
fn likely<'a>(tree: &'a Tree, level: usize) -> impl Iterator<Item = &'a Node> {
    let least = REMOTE * tree.surface.expiry(tree.grid.times[level]).discount;
    tree.levels[level].iter().rev().filter(move |node| node.state_price > least)
}

fn dated<'a>(tree: &'a Tree) -> impl Iterator<Item = (f64, &'a Node)> {
    tree.grid.times.iter().zip(&tree.levels).flat_map(|(time, nodes)| nodes.iter().map(|node| (*time, node)))
}

pub fn has_arbitrage(tree: &Tree) -> bool {
    let at_level = |level: usize| {
        likely(tree, level)
            .any(|node| tree.surface.local_volatility(node.price, tree.grid.times[level]).is_none())
    };
    (1..tree.levels.len()).any(at_level)
}

pub fn tree(tree: &Tree, shown: Shown) -> Chart {
    let (steps, (label, unit)) = (tree.grid.steps(), shown.heading());
    if steps > MOST_DRAWN {
        return heat_map(tree, shown);
    }
    let sized = |label: &str, is_wanted: bool| {
        let nodes = dated(tree).filter(|(_, node)| node.is_overridden() == is_wanted);
        Series::scatter(label, nodes.map(|(time, node)| (time, node.price)))
    };
    let series =
        [sized("Nodes", false)].into_iter().chain(branches(tree)).chain([sized("Overridden*", true)]);
    // Labels at every node of a larger tree would not fit on a phone.
    let (stride, title) = match steps {
        ..=MOST_LABELLED => (1, format!("{label} at each node")),
        _ => (2, format!("{label} at every other node")),
    };
    let y = Axis { log: steps > MOST_LINEAR, ..Axis::new("Price", Money) };
    let mut chart = Chart::of_series(title, Axis::new("Years", Years), y, series);
    for (time, nodes) in tree.grid.times.iter().zip(&tree.levels).step_by(stride) {
        for (node, value) in nodes.iter().step_by(stride).filter_map(|node| Some((node, shown.of(node)?))) {
            // A marker hides the colour of its node.
            let star = if node.is_overridden() { "*" } else { "" };
            chart = chart.mark(&(brief(significant(value, 3), unit) + star), *time, node.price);
        }
    }
    chart
}

/// Each is a run of moves one way, from the edge of the tree to its end.
fn branches(tree: &Tree) -> Vec<Series> {
    let run = |(level, place): (usize, usize), way: usize| {
        let point =
            |later: usize| (tree.grid.times[later], tree.levels[later][place + way * (later - level)].price);
        Series::new("Moves", (level..tree.levels.len()).map(point)).styled(Style::Companion)
    };
    let starts =
        |level: usize| (0..=2 * level).flat_map(move |place| (0..3).map(move |way| (level, place, way)));
    let is_first = |&(level, place, way): &(usize, usize, usize)| place < way || place + 2 > 2 * level + way;
    (0..tree.grid.steps())
        .flat_map(starts)
        .filter(is_first)
        .map(|(level, place, way)| run((level, place), way))
        .collect()
}

fn heat_map(tree: &Tree, shown: Shown) -> Chart {
    let ((label, unit), steps) = (shown.heading(), tree.grid.steps());
    let prices: Vec<f64> = (0..=steps).flat_map(|level| likely(tree, level)).map(|node| node.price).collect();
    let (low, high) =
        prices.iter().fold((f64::MAX, 0.0_f64), |(low, high), price| (low.min(*price), high.max(*price)));
    let value = |time: f64, price: f64| {
        let level = tree.grid.times.partition_point(|at| *at <= time + 1e-9).saturating_sub(1);
        let nodes: Vec<&Node> = likely(tree, level).collect();
        let next = nodes.partition_point(|node| node.price < price);
        let (below, above) = (nodes.get(next.checked_sub(1)?)?, nodes.get(next)?);
        shown.of(if price * price < below.price * above.price { below } else { above })
    };
    let cells = (linear(0.0, tree.grid.times[steps], steps), linear(low, high.max(1.001 * low), 60));
    let heat = HeatMap::graph(label, unit, cells, value);
    Chart::of_heat(
        "The tree, where the price is likely to be",
        Axis::new("Years", Years),
        Axis::new("Price", Money),
        heat,
    )
}

pub fn density(tree: &Tree) -> Chart {
    let (steps, nodes) = (tree.grid.steps(), &tree.levels[tree.grid.steps()]);
    let expiry = tree.surface.expiry(tree.grid.times[steps]);
    let height = |place: usize| {
        let (above, below) = (place.saturating_sub(1), (place + 1).min(2 * steps));
        let width = nodes[place].price * ln(nodes[above].price / nodes[below].price) / (below - above) as f64;
        (nodes[place].price, nodes[place].state_price / expiry.discount / width)
    };
    let points: Vec<(f64, f64)> = (0..=2 * steps)
        .rev()
        .filter(|place| nodes[*place].state_price > REMOTE * expiry.discount)
        .map(height)
        .collect();
    let prices = linear(points[0].0, points[points.len() - 1].0, 100);
    let lognormal =
        |price: f64, median: f64, spread: f64| normal_density(ln(price / median) / spread) / (spread * price);
    let spread = tree.surface.volatility(tree.surface.spot, expiry.term) * expiry.term.sqrt();
    let bandwidth = ln(nodes[steps - 1].price / nodes[steps].price) / 2.0;
    let smoothed = |price: f64| {
        nodes.iter().map(|node| node.state_price * lognormal(price, node.price, bandwidth)).sum::<f64>()
            / expiry.discount
    };
    let series = [
        Series::scatter("Implied", points),
        Series::graph("Lognormal", &prices, |price| {
            lognormal(price, expiry.forward * exp(-spread * spread / 2.0), spread)
        })
        .styled(Style::Dashed),
        Series::graph("Implied, smoothed", &prices, smoothed).hidden(true),
    ];
    Chart::of_series(
        "The pricing density at expiry",
        Axis::new("Price", Money),
        Axis::new("Density", PerMoney),
        series,
    )
}

pub fn refitted(tree: &Tree, quotes: &[Quote]) -> Chart {
    let steps = tree.grid.steps();
    let expiry = tree.surface.expiry(tree.grid.times[steps]);
    let strikes: Vec<f64> = likely(tree, steps).map(|node| node.price).collect();
    let implied = |strike: f64| {
        let side = expiry.outer_side(strike);
        let price = Some(tree.european(side, strike, steps)).filter(|price| *price > 0.0)?;
        // A tree's price has a jump where it starts to grow with the forward, so the search stays near the smile.
        let given = tree.surface.volatility(strike, expiry.term);
        roots::solve_within(
            |volatility| tree.quoted(side, strike, steps, volatility) - price,
            0.7 * given,
            2.0 * given,
            1e-8,
        )
    };
    let given = Series::graph(
        if quotes.is_empty() { "Given" } else { "Smoothed" },
        &linear(strikes[0], strikes[strikes.len() - 1], 60),
        |strike| tree.surface.volatility(strike, expiry.term),
    );
    let distance = |term: &f64| (term - expiry.term).abs();
    let nearest =
        quotes.iter().map(|quote| quote.term).min_by(|one, other| distance(one).total_cmp(&distance(other)));
    let quoted = nearest.map(|term| {
        let own = quotes.iter().filter(|quote| quote.term == term);
        Series::scatter(
            format!("Quoted at {}", years(term)),
            own.map(|quote| (quote.strike, quote.volatility)),
        )
    });
    let found = Series::graph("From the tree", &strikes, implied).styled(Style::Points);
    smile_chart("The smile at expiry, and the tree's", [given, found].into_iter().chain(quoted))
}

pub fn local_volatility(tree: &Tree) -> Chart {
    let level = tree.grid.steps() - 1;
    let time = (tree.grid.times[level] + tree.grid.times[level + 1]) / 2.0;
    let own = |label: &str, is_overridden: bool| {
        let nodes = likely(tree, level).filter(|node| node.is_overridden() == is_overridden);
        Series::new(label, nodes.map(|node| (node.price, Shown::LocalVolatility.of(node))))
            .styled(Style::Points)
    };
    let prices: Vec<f64> = likely(tree, level + 1).map(|node| node.price).collect();
    let prices = linear(prices[0], prices[prices.len() - 1], 60);
    let dupire =
        Series::graph("By Dupire's formula", &prices, |price| tree.surface.local_volatility(price, time));
    let smile = Series::graph("The smile", &prices, |price| tree.surface.volatility(price, time))
        .styled(Style::Dashed);
    Chart::of_series(
        "Local volatility in the last step",
        Axis::new("Price", Money),
        Axis::new("Local volatility", Fraction),
        [own("In the tree", false), dupire, smile, own("Overridden", true)],
    )
}

pub fn nodes(tree: &Tree) -> Table {
    let title = if tree.grid.steps() > MOST_LISTED {
        format!("The nodes of the first {MOST_LISTED} steps")
    } else {
        "The nodes".to_owned()
    };
    let mut table = Table::new(
        title,
        [
            ("Years", Years),
            ("Price", Money),
            ("Arrow-Debreu price", Number),
            ("Option", Number),
            ("Its price", Money),
        ],
    )
    .with_columns(Fraction, ["Rise", "Fall", "Local volatility"]);
    let mut marked = Vec::new();
    for (row, (time, node)) in dated(tree).take((MOST_LISTED + 1) * (MOST_LISTED + 1)).enumerate() {
        let known = [time, node.price, node.state_price].map(Cell::from);
        let chances =
            [Shown::Rise, Shown::Fall, Shown::LocalVolatility].map(|shown| Cell::from(shown.of(node)));
        let option = [
            node.branch.map(|branch| branch.side.name()).into(),
            node.branch.map(|branch| branch.option).into(),
        ];
        table.row(known.into_iter().chain(option).chain(chances));
        marked.extend((5..8).filter(|_| node.is_overridden()).map(|column| (row, column)));
    }
    Table { marks: Marks::of("overridden", marked), ..table }
}
