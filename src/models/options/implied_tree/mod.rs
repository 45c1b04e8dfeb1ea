//! A trinomial tree that reprices a smile, and an option valued in it.

mod grid;
mod inputs;
mod surface;
mod tree;
mod views;

pub use inputs::Inputs;
use serde_json::Value;

use self::grid::Grid;
use self::inputs::{Quote, Quoting, SmileInput};
use self::surface::Surface;
use self::tree::Tree;
use crate::models::{Info, Model};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{counted, money, percent};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::scenario::Error;

/// Overridden nodes matter once a path has this chance of being at one.
const NOTICEABLE: f64 = 0.01;
/// Past this chance, a price says more about the overrides than about the smile.
const RUINOUS: f64 = 0.5;
/// Between a quoted volatility and the smoothed one.
const WIDE_GAP: f64 = 0.005;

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
        self.check()?;
        let surface = Surface::new(self);
        let grid = Grid::new(self, &surface);
        let tree = Tree::new(&grid, &surface, self.quoting);
        self.add_prices(report, &tree);
        self.add_faults(report, &tree);
        self.add_smoothing(report, &surface);
        report.chart("tree", || views::tree(&tree, self.shown));
        report.chart("density", || views::density(&tree));
        report.chart("refitted_smile", || views::refitted(&tree, self.quotes()));
        report.chart("local_volatility", || views::local_volatility(&tree));
        report.table("nodes", || views::nodes(&tree));
        Ok(())
    }
}

impl Inputs {
    fn add_prices(&self, report: &mut ReportBuilder, tree: &Tree) {
        let level = tree.surface.volatility(self.spot, self.term);
        let flat = tree.surface.flattened(level);
        let [price, plain] =
            [tree, &Tree::new(tree.grid, &flat, self.quoting)].map(|tree| self.price_in(tree));
        report.headline("price", "Price in the implied tree", Money.of(&price));
        report.headline("flat_price", "Price with a flat smile", Money.of(&plain));
        let own = tree.surface.volatility(self.strike, self.term);
        let european = tree.surface.expiry(self.term).price(self.side, self.strike, own);
        report.figure(
            "black_scholes_price",
            "European with no barrier, by Black and Scholes",
            Money.of(european),
        );
        let steps = counted(self.steps, "step", "steps");
        let against = plain.map_or(String::new(), |plain| {
            format!(", against {} with a flat smile at {}", money(plain.value), percent(level))
        });
        report.summary(match price {
            Ok(price) => {
                format!(
                    "In a tree of {steps} the {} is worth {}{against}.",
                    self.side.name(),
                    money(price.value)
                )
            }
            Err(_) => format!("This tree of {steps} cannot follow the smile."),
        });
        if let Some(barrier) = self.barrier {
            let row =
                tree.grid.row_beyond(barrier).ok_or_else(|| Refusal::because("no fixed row lies beyond it"));
            report.figure("seen_barrier", "Barrier as the tree sees it", Money.of(row));
            report.warn("The tree sees a barrier only at its next row of nodes, so the price jumps as the steps or the barrier change.");
        }
    }

    fn price_in(&self, tree: &Tree) -> Answer {
        if tree.overridden_chance() > RUINOUS {
            return Err(Refusal::because("most paths meet an overridden node"));
        }
        Ok(Estimate::approximation(tree.value(self)))
    }

    fn quotes(&self) -> &[Quote] {
        match &self.smile {
            SmileInput::Quotes { rows } => rows,
            SmileInput::Linear { .. } => &[],
        }
    }

    fn check(&self) -> Result<(), Error> {
        if self.barrier == Some(self.spot) {
            return Err(Error::input("barrier", "It must differ from the spot price."));
        }
        let is_near = |quote: &Quote| (0.5..=2.0).contains(&(quote.strike / self.spot));
        if !self.quotes().is_empty() && !self.quotes().iter().any(is_near) {
            return Err(Error::input("spot", "No quoted strike is within a factor of two of it."));
        }
        Ok(())
    }

    fn add_smoothing(&self, report: &mut ReportBuilder, surface: &Surface) {
        let gap = |quote: &Quote| (surface.volatility(quote.strike, quote.term) - quote.volatility).abs();
        let Some(widest) = self.quotes().iter().map(gap).reduce(f64::max) else { return };
        let label = "Largest gap between a quote and the smoothed smile";
        report.figure("smoothing_gap", label, Fraction.of(Estimate::numerical(widest, 1e-10)));
        if widest > WIDE_GAP {
            report.warn(format!(
                "Smoothing moves a quoted volatility by {}. The tree follows the smoothed smile, and not the quotes.",
                percent(widest)
            ));
        }
    }

    fn add_faults(&self, report: &mut ReportBuilder, tree: &Tree) {
        let count = (0..tree.grid.steps()).flat_map(|level| tree.overridden(level)).count();
        let likeliest = tree.overridden_chance();
        let error = Some(tree.repricing_error()).filter(|error| *error > 1e-10 * self.spot).unwrap_or(0.0);
        report.headline("overridden_nodes", "Overridden nodes", Number.of(count as f64));
        report.headline("repricing_error", "Largest error in repricing the smile", Money.of(error));
        report.figure(
            "overridden_chance",
            "Largest chance of being at an overridden node",
            Probability.of(likeliest),
        );
        if likeliest > NOTICEABLE {
            let advice = match self.quoting {
                Quoting::Trees => "With many steps, quoting it by Black and Scholes's formula may help.",
                Quoting::BlackScholes => {
                    "Set the grid's volatility near the smile's highest, or space the prices by the skew."
                }
            };
            report.warn(format!(
                "Nodes that matter are overridden, so the tree does not match the smile there. {advice}"
            ));
        }
        if views::has_arbitrage(tree) {
            report.warn("Within the likely prices, this smile allows arbitrage: a butterfly or a calendar spread would cost less than nothing.");
        }
        if tree.grid.grows {
            report.explain("The nodes grow with the forward price, which would otherwise fall outside a node's daughters.");
        }
    }
}
