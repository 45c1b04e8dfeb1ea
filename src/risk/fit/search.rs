//! The search for a family's best law, which may turn out to be one of its limits.

use std::cell::RefCell;

use super::condense::Detail;
use super::data::Observations;
use super::fitted::{Fit, Limit};
use super::form::{Form, runaway};
use super::law::Law;
use super::objective::Objective;
use super::{Estimator, Family, Statistic, moments};
use crate::math::fitting::{Jet, Minimum, Place, Stop, moved, newton, simplex, unit_directions};
use crate::report::Refusal;

/// A family must beat its limits by this much for each claim, or it has only come near them.
const SMOOTH_MARGIN: f64 = 1e-11;
const KINKED_MARGIN: f64 = 1e-7;
/// How far from the optimum a search may end, in its coordinates.
const SMOOTH_PRECISION: f64 = 3e-8;
const KINKED_PRECISION: f64 = 3e-5;

/// Fits any family to one set of losses by one estimator.
pub struct Fitter<'a> {
    data: &'a Observations,
    estimator: Estimator,
    /// For D and V these are W², whose optimum is where their own search starts.
    coarse: Objective,
    fine: Option<Objective>,
    /// Families share their limits.
    found: RefCell<Vec<(Form, Minimum)>>,
}

impl<'a> Fitter<'a> {
    pub fn new(data: &'a Observations, estimator: Estimator) -> Self {
        Self::with_detail(data, estimator, Detail::Fine)
    }

    pub(super) fn with_detail(data: &'a Observations, estimator: Estimator, detail: Detail) -> Self {
        let whole = match estimator {
            Estimator::Likelihood | Estimator::Moments => Objective::likelihood(data),
            Estimator::Distance(Statistic::AndersonDarling) => Objective::anderson_darling(data.empirical()),
            Estimator::Distance(_) => Objective::cramer_von_mises(data.empirical()),
        };
        let at = |detail| whole.condensed(detail, data.frame.spread);
        let fine = (detail == Detail::Fine).then(|| at(Detail::Fine));
        Self { data, estimator, coarse: at(Detail::Coarse), fine, found: RefCell::default() }
    }

    pub fn fit(&self, family: Family) -> Result<Fit, Refusal> {
        if self.estimator == Estimator::Moments {
            return moments::matching(family, self.data).map(Fit::exact);
        }
        self.fit_form(Form::Of(family))
    }

    /// The best law that the search met, even if it found no optimum.
    pub(super) fn nearest(&self, family: Family) -> Option<Law> {
        if self.estimator == Estimator::Moments {
            return moments::matching(family, self.data).ok();
        }
        let (form, found) = self.best_with_limits(Form::Of(family));
        found.value.is_finite().then(|| form.law(self.data, found.place))
    }

    pub(super) fn fit_form(&self, asked: Form) -> Result<Fit, Refusal> {
        let (form, found) = self.best_with_limits(asked);
        let law_at = |place| form.law(self.data, place);
        if found.stop != Stop::Converged {
            return Err(self.no_optimum(&law_at(found.place), found));
        }
        let is_likelihood = self.estimator == Estimator::Likelihood;
        let precision = match form {
            Form::Of(Family::Exponential) | Form::ParetoFrom(_) if is_likelihood => 0.0,
            Form::Of(Family::Lognormal) if is_likelihood && self.data.is_complete() => 0.0,
            _ if self.kinked().is_some() => KINKED_PRECISION,
            _ => SMOOTH_PRECISION,
        };
        let mut fit = Fit::found(&law_at, found.place, form.dimensions(), precision);
        if form != asked {
            fit.limit =
                Some(if let Form::Of(family) = form { Limit::Family(family) } else { Limit::SinglePareto });
        } else if is_likelihood && let Some(directions) = self.standard_directions(form, found.place) {
            fit.add_sampling_error(&law_at, found.place, &directions[..form.dimensions()]);
        }
        Ok(fit)
    }

    /// Independent moves of one standard error each, from the observed information.
    fn standard_directions(&self, form: Form, place: Place) -> Option<[Place; 3]> {
        let misfit = self.fine.as_ref()?.at(&form.law(self.data, Jet::variables(place)));
        unit_directions(&(misfit * self.data.count()), form.dimensions())
    }

    fn no_optimum(&self, law: &Law, found: Minimum) -> Refusal {
        match runaway(law, &self.data.frame) {
            _ if !found.value.is_finite() => Refusal::because("some losses lie too far out in its tails"),
            Some(clause) => Refusal(format!("the fit is still improving where the search ends, as {clause}")),
            None => Refusal::because("these losses do not settle its parameters"),
        }
    }

    fn best_with_limits(&self, form: Form) -> (Form, Minimum) {
        let margin = if self.kinked().is_some() { KINKED_MARGIN } else { SMOOTH_MARGIN };
        let mut best = (form, self.optimum(form));
        for limit in form.limits(self.data, self.estimator == Estimator::Likelihood) {
            let found = self.optimum(limit);
            // A tie goes to a limit, and among the limits to the first.
            let to_beat = if best.0 == form { best.1.value + margin } else { best.1.value - margin };
            if found.stop == Stop::Converged && found.value <= to_beat {
                best = (limit, found);
            }
        }
        best
    }

    fn optimum(&self, form: Form) -> Minimum {
        if let Some((_, found)) = self.found.borrow().iter().find(|(known, _)| *known == form) {
            return *found;
        }
        let found = self.search(form);
        self.found.borrow_mut().push((form, found));
        found
    }

    fn kinked(&self) -> Option<Statistic> {
        let Estimator::Distance(statistic) = self.estimator else { return None };
        Some(statistic).filter(|statistic| !statistic.is_quadratic())
    }

    fn search(&self, form: Form) -> Minimum {
        let data = self.data;
        let is_allowed = |place: Place| runaway(&form.law(data, place), &data.frame).is_none();
        let descend = |objective: &Objective, start: Place| {
            let misfit = |place| objective.at(&form.law(data, Jet::variables(place)));
            newton(&misfit, &is_allowed, start, form.dimensions())
        };
        let starts = form.starts(data, self.estimator == Estimator::Likelihood);
        let rough = lowest(starts.iter().map(|start| descend(&self.coarse, *start)).collect());
        if let Some(statistic) = self.kinked() {
            let gap = |place| form.law(data, place).largest_gap(data.empirical(), statistic);
            let start = if rough.stop == Stop::Converged { rough.place } else { starts[0] };
            // A family that fits badly can have several minima. A drawn sample fits its own well.
            let shifts = if self.fine.is_some() { &[0.0, -1.0, 1.0][..] } else { &[0.0] };
            let from = |shift: &f64| {
                simplex(&gap, &is_allowed, moved(start, [1.0, 0.0, 0.0], *shift), form.dimensions(), 0.1)
            };
            return lowest(shifts.iter().map(from).collect());
        }
        match &self.fine {
            Some(fine) if rough.stop == Stop::Escaped => {
                Minimum { value: fine.at(&form.law(data, rough.place)), ..rough }
            }
            Some(fine) => descend(fine, rough.place),
            None => rough,
        }
    }
}

/// Of searches that end equally low, one that converged.
fn lowest(ends: Vec<Minimum>) -> Minimum {
    let score = |end: &Minimum| end.value - if end.stop == Stop::Converged { SMOOTH_MARGIN } else { 0.0 };
    ends.iter().fold(ends[0], |best, end| if score(end) < score(&best) { *end } else { best })
}
