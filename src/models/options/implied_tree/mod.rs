//! A trinomial tree that reprices a smile, and an option valued in it.

mod grid;
mod inputs;
mod surface;
mod tree;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::grid::Grid;
use self::surface::Surface;
use self::tree::Tree;
use crate::models::{Info, Model};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{counted, money, percent};
use crate::report::{Estimate, ReportBuilder};
use crate::scenario::Error;

/// Overridden nodes matter once a path has this chance of being at one.
const NOTICEABLE: f64 = 0.01;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "implied-trinomial-tree",
        area: "options",
        title: "Implied trinomial tree",
        question: "Which moves of the price does a smile imply, and what is a barrier or American option worth under them?",
        keywords: "local volatility Dupire Derman Kani Chriss lattice binomial Arrow-Debreu state price density \
                   knock-out barrier American early exercise skew",
        neighbours: &["heston-smile", "option-pricing-fft", "implied-volatility-factors"],
    };
    const REPRODUCES: &str = "Section 6.4.1";
    const CORRECTS: &str = "(6.18), (6.21), (6.23) and the smile's slope";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        if self.barrier == Some(self.spot) {
            return Err(Error::input("barrier", "It must differ from the spot price."));
        }
        let surface = Surface::new(self);
        let grid = Grid::new(self, &surface);
        let tree = Tree::new(&grid, &surface, self.quoting);
        self.add_prices(report, &tree);
        self.add_faults(report, &tree);
        report.chart("tree", || views::tree(&tree, self.shown));
        report.chart("density", || views::density(&tree));
        report.chart("refitted_smile", || views::refitted(&tree));
        report.chart("local_volatility", || views::local_volatility(&tree));
        report.table("nodes", || views::nodes(&tree));
        Ok(())
    }
}

impl Inputs {
    fn add_prices(&self, report: &mut ReportBuilder, tree: &Tree) {
        let level = tree.surface.volatility(self.spot, self.term);
        let flat = tree.surface.flattened(level);
        let (price, plain) = (tree.value(self), Tree::new(tree.grid, &flat, self.quoting).value(self));
        report.headline("price", "Price in the implied tree", Money.of(Estimate::approximation(price)));
        report.headline("flat_price", "Price with a flat smile", Money.of(Estimate::approximation(plain)));
        let own = tree.surface.volatility(self.strike, self.term);
        let european = tree.surface.expiry(self.term).price(self.side, self.strike, own);
        report.figure(
            "black_scholes_price",
            "European with no barrier, by Black and Scholes",
            Money.of(european),
        );
        report.summary(format!(
            "In a tree of {} the {} is worth {}, against {} with a flat smile at {}.",
            counted(self.steps, "step", "steps"),
            self.side.name(),
            money(price),
            money(plain),
            percent(level)
        ));
        if self.barrier.is_some() {
            report.warn("The tree sees a barrier only at its next row of nodes, so the price jumps as the steps or the barrier change.");
        }
    }

    fn add_faults(&self, report: &mut ReportBuilder, tree: &Tree) {
        let overridden = |level: usize| {
            tree.levels[level].iter().filter(|node| node.branch.is_some_and(|branch| branch.is_overridden))
        };
        let chance = |level: usize| {
            overridden(level).map(|node| node.state_price).sum::<f64>()
                / tree.surface.expiry(tree.grid.times[level]).discount
        };
        let count = (0..tree.grid.steps()).flat_map(overridden).count();
        let likeliest = (0..tree.grid.steps()).map(chance).fold(0.0, f64::max).min(1.0);
        let error = Some(tree.repricing_error()).filter(|error| *error > 1e-10 * self.spot).unwrap_or(0.0);
        report.headline("overridden_nodes", "Overridden nodes", Number.of(count as f64));
        report.headline("repricing_error", "Largest error in repricing the smile", Money.of(error));
        report.figure(
            "overridden_chance",
            "Largest chance of being at such a node",
            Probability.of(likeliest),
        );
        if likeliest > NOTICEABLE {
            report.warn("Nodes that matter are overridden, so the tree does not match the smile there. A higher volatility of the grid may help.");
        }
        if views::has_arbitrage(tree) {
            report.warn("Within the likely prices, this smile allows arbitrage: a butterfly or a calendar spread would cost less than nothing.");
        }
        if tree.grid.grows {
            report.explain("The nodes grow with the forward price, which would otherwise fall outside a node's daughters.");
        }
    }
}
