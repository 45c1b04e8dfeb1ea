//! Linear programmes, by microlp. Its tolerances are absolute, so the rows should be of the order of one.

pub use microlp::ComparisonOp as Relation;
use microlp::{OptimizationDirection, Problem, Variable};

pub struct Programme {
    problem: Problem,
    variables: Vec<Variable>,
}

impl Programme {
    /// From each variable's cost and range. The total cost is made least.
    pub fn new(variables: impl IntoIterator<Item = (f64, (f64, f64))>) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables = variables.into_iter().map(|(cost, range)| problem.add_var(cost, range)).collect();
        Self { problem, variables }
    }

    /// A condition, with a coefficient for each variable from the first on.
    pub fn require(&mut self, coefficients: impl IntoIterator<Item = f64>, relation: Relation, bound: f64) {
        let terms = self.variables.iter().copied().zip(coefficients).filter(|(_, weight)| *weight != 0.0);
        self.problem.add_constraint(terms.collect::<Vec<_>>(), relation, bound);
    }

    /// `None` if no values meet the conditions, if the cost has no least, or if the solver fails.
    pub fn solve(self) -> Option<Vec<f64>> {
        let solution = self.problem.solve().ok()?.into_solution().ok()?;
        Some(self.variables.iter().map(|variable| solution.var_value(*variable)).collect())
    }
}
