//! This Hurst index on every path, and a few others on fewer and coarser ones for the charts.

use super::{Inputs, OTHER_INDICES, OWN, charts, tables};
use crate::math::random::Random;
use crate::models::ruin::axes::ruin_axis;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::format::{self, brief, money, years};
use crate::report::{Answer, Estimate, Refusal, ReportBuilder};
use crate::risk::ruin::diffusion::{Crossings, Outcomes, Questions, RareRuin, Weights};
use crate::simulation::{Simulation, Tally};
use crate::stats::summary;

const OTHER_DATES: usize = 128;
/// Each other index has one path for so many of this one.
const THINNING: usize = 4;
/// The same for the bent paths of a rare ruin.
const RARE_THINNING: usize = 4;

pub struct Paths {
    inputs: Inputs,
    own: Crossings,
    others: Vec<Crossings>,
    /// Within the horizon and at any time, where ruin is rare.
    rare: [Option<RareRuin>; 2],
}

summary! {
    pub struct Simulated {
        pub own: Outcomes,
        pub others: Vec<Outcomes>,
        rare: Vec<Option<Weights>>,
    }
}

impl Inputs {
    /// Ruin within the horizon and at any time, by the plain paths from the capital at this place.
    pub(super) fn plain(&self, outcomes: &Outcomes, place: usize) -> [Estimate; 2] {
        self.in_order([&outcomes.within, &outcomes.ever].map(|ruined| ruined[place].estimate()))
    }

    /// Where the two are all but equal, their errors could put them in the wrong order.
    fn in_order(&self, [soon, ever]: [Estimate; 2]) -> [Estimate; 2] {
        match self.surplus().drift {
            ..=0.0 => [soon, 1.0.into()],
            _ => [soon, if soon.value > ever.value { soon } else { ever }],
        }
    }
}

impl Paths {
    pub fn new(inputs: &Inputs) -> Self {
        let Inputs { capital, horizon, target, dates, .. } = *inputs;
        let all = Questions { capitals: &inputs.capitals(), horizon, target, reversed: Some(capital) };
        let few = Questions { capitals: &[capital], reversed: None, ..all };
        Self {
            own: Crossings::new(inputs.surplus(), &all, dates.next_power_of_two() as usize),
            others: OTHER_INDICES
                .map(|hurst| Crossings::new(inputs.surplus_with(hurst), &few, OTHER_DATES))
                .into(),
            rare: [horizon, f64::INFINITY].map(|horizon| RareRuin::new(inputs.surplus(), capital, horizon)),
            inputs: Inputs { losses: None, ..inputs.clone() },
        }
    }

    /// Ruin within the horizon and at any time, from the inputs' own capital.
    fn best(&self, simulated: &Simulated) -> [Estimate; 2] {
        let plain = self.inputs.plain(&simulated.own, OWN);
        let bent = |side: usize| self.rare[side].as_ref()?.estimate(simulated.rare[side].as_ref()?).ok();
        self.inputs.in_order([0, 1].map(|side| bent(side).unwrap_or(plain[side])))
    }

    fn add_figures(&self, outcomes: &Outcomes, [soon, ever]: [Estimate; 2], report: &mut ReportBuilder) {
        let Inputs { capital, horizon, target, hurst_index, .. } = self.inputs;
        let independent = self.inputs.independent();
        let (plain, within) = (independent.ruin_within(capital, horizon), years(horizon));
        report.headline("ruin_probability", format!("Ruin within {within}"), Probability.of(soon));
        report.headline("ultimate_ruin_probability", "Ruin at any time", Probability.of(ever));
        let label = format!("Capital for {} within {within}", brief(target, Probability));
        report.headline("capital_for_target", label, Money.of(outcomes.capital_for(target)));
        let label = format!("Ratio to H = 0.5, {within}");
        report.headline("ratio_to_independent", label, Number.of(ratio(soon, plain)));
        let found = Number.of(ratio(ever, independent.ultimate_ruin(capital)));
        report.headline("ultimate_ratio_to_independent", "Ratio to H = 0.5, any time", found);
        report.summary(format!(
            "Starting from {}, with a Hurst index of {}, the chance of ruin within {within} is {}, against {} \
             with independent claims.",
            money(capital),
            brief(hurst_index, Number),
            format::estimate(soon, Probability),
            format::estimate(plain, Probability),
        ));
    }
}

fn ratio(simulated: Estimate, independent: Estimate) -> Answer {
    if simulated.value == 0.0 {
        return Err(Refusal::because("no path was ruined"));
    }
    if independent.value < 1e-100 {
        return Err(Refusal::because("with independent claims, ruin is all but impossible"));
    }
    Ok(simulated.map(|probability| probability / independent.value))
}

impl Simulation for Paths {
    type Summary = Simulated;

    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        let rare = self.rare.iter().flatten().map(RareRuin::cost).sum::<f64>() / RARE_THINNING as f64;
        self.own.cost() + self.others.iter().map(Crossings::cost).sum::<f64>() / THINNING as f64 + rare
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Simulated {
        let own = self.own.run(random, paths);
        // The same draws for every other index keep the charts against it smooth.
        let others = self.others.iter().map(|other| other.run(&mut random.clone(), paths.div_ceil(THINNING)));
        let others = others.collect();
        let bent = |rare: &Option<RareRuin>| Some(rare.as_ref()?.run(random, paths.div_ceil(RARE_THINNING)));
        Simulated { own, others, rare: self.rare.iter().map(bent).collect() }
    }

    fn estimate(&self, simulated: &Simulated) -> Answer {
        Ok(self.best(simulated)[0])
    }

    fn report(&self, tally: &Tally<Simulated>, report: &mut ReportBuilder) {
        let (inputs, simulated) = (&self.inputs, &tally.summary);
        let best = self.best(simulated);
        self.add_figures(&simulated.own, best, report);
        if self.rare.iter().any(Option::is_some) {
            report.explain(
                "Ruin from this capital is rare, so it comes from weighted paths that are bent towards it.",
            );
        }
        if self.own.is_coarse() {
            report.warn("The dates on a path are far apart for these inputs, so the intervals may be too narrow. Add more.");
        }
        report.chart("ruin_curve", || charts::ruin_curve(inputs, &simulated.own, best[0]));
        report.chart("ultimate_ruin_curve", || charts::ultimate_ruin_curve(inputs, &simulated.own, best[1]));
        report.chart("by_hurst_index", || charts::by_hurst_index(inputs, simulated));
        report.chart("capital_by_hurst_index", || charts::capital_by_hurst_index(inputs, simulated));
        report.chart("convergence", || tally.convergence(ruin_axis(), None));
        report.table("methods", || tables::methods(inputs, &simulated.own, best));
        report.table("by_capital", || tables::by_capital(inputs, &simulated.own, best));
    }
}
