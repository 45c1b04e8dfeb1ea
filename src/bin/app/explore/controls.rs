//! The controls that put a question.

use actuarium::internal::extras::{Analysis, Span};
use actuarium::report::Unit;
use leptos::prelude::*;

use super::questions::{Kind, Questions};
use crate::dom;
use crate::widgets::{checkbox, menu, number_entry};

pub fn all(questions: Questions, kind: Memo<Option<Kind>>) -> AnyView {
    let tab = move |own: Kind| {
        let is_chosen = move || kind.get() == Some(own);
        let choose = move |_| _ = (!is_chosen()).then(|| questions.turn_to(own));
        view! { <button aria-pressed=move || is_chosen().to_string() on:click=choose>{own.name()}</button> }
    };
    let close = move |_| {
        questions.0.inquiry.analysis.set(None);
        dom::focus(".results");
    };
    let own_controls = move || {
        let kind = kind.get()?;
        Some(untrack(|| match kind {
            Kind::Sweep => sweep(questions),
            Kind::Tornado => tornado(questions),
            Kind::GoalSeek => goal_seek(questions),
        }))
    };
    view! {
        <div class="title-row">
            <div class="tools tabs" role="group" aria-label="Kind of analysis">{[Kind::Sweep, Kind::Tornado, Kind::GoalSeek].map(tab)}</div>
            <button class="remove" aria-label="Close the analysis" on:click=close>"×"</button>
        </div>
        {own_controls}
    }
    .into_any()
}

fn figure_menu(questions: Questions) -> AnyView {
    let chosen = questions.watch(String::new(), |analysis| Some(analysis.figure().to_owned()));
    let choose = move |name: String| {
        questions.change(|analysis| match analysis {
            Analysis::GoalSeek { figure, target, .. } => {
                (*target, *figure) = (questions.figure(&name).0, name)
            }
            Analysis::Sweep { figure, .. } | Analysis::Tornado { figure, .. } => *figure = name,
        });
    };
    menu("Figure", Memo::new(move |_| questions.figures()), chosen, choose)
}

fn input_options(questions: Questions, none: Option<&'static str>) -> Memo<Vec<(String, String)>> {
    Memo::new(move |_| {
        let dials = questions.dials().into_iter().map(|dial| (dial.path, dial.label));
        none.map(|label| (String::new(), label.to_owned())).into_iter().chain(dials).collect()
    })
}

fn spans(analysis: &Analysis) -> &[Span] {
    if let Analysis::Sweep { across, .. } = analysis { across } else { &[] }
}

fn sweep(questions: Questions) -> AnyView {
    view! {
        <div class="controls">{figure_menu(questions)}</div>
        <div class="controls" role="group" aria-label="First input">{span(questions, 0)}</div>
        <div class="controls" role="group" aria-label="Second input">{span(questions, 1)}</div>
    }
    .into_any()
}

fn span(questions: Questions, place: usize) -> impl IntoView {
    let input = questions.watch(String::new(), move |analysis| {
        Some(spans(analysis).get(place).map(|span| span.input.clone()).unwrap_or_default())
    });
    let choose = move |path: String| {
        questions.change(|analysis| {
            let Analysis::Sweep { across, .. } = analysis else { return };
            let mut inputs =
                [0, 1].map(|place| across.get(place).map(|span| span.input.clone()).unwrap_or_default());
            inputs[place] = path;
            *across = with_own_ends(questions.spans(&inputs), across);
        });
    };
    let (label, none) = if place == 0 { ("Against", None) } else { ("And against", Some("Nothing else")) };
    view! {
        {menu(label, input_options(questions, none), input, choose)}
        <Show when=move || !input.read().is_empty()>{span_ends(questions, place)}</Show>
    }
}

/// An input that stays keeps the ends that were set for it, unless they were for another scale.
fn with_own_ends(usual: Vec<Span>, earlier: &[Span]) -> Vec<Span> {
    let keep = |span: Span| match earlier.iter().find(|old| old.input == span.input && old.log == span.log) {
        Some(old) => Span { from: old.from, to: old.to, ..span },
        None => span,
    };
    usual.into_iter().map(keep).collect()
}

fn span_ends(questions: Questions, place: usize) -> impl IntoView {
    let change = move |write: &dyn Fn(&mut Span)| {
        questions.change(|analysis| {
            if let Analysis::Sweep { across, .. } = analysis {
                across.get_mut(place).map(write);
            }
        });
        Ok(())
    };
    let end = move |read: fn(&Span) -> f64| {
        questions.watch((0.0, Unit::Number), move |analysis| {
            spans(analysis).get(place).map(|span| (read(span), questions.input_unit(&span.input)))
        })
    };
    let points = questions.watch((0.0, Unit::Number), move |analysis| {
        Some((spans(analysis).get(place)?.points.into(), Unit::Number))
    });
    let set_points = move |points: f64| match points.fract() {
        0.0 if points >= 0.0 => change(&|span| span.points = points as u32),
        _ => Err("Must be a whole number."),
    };
    let is_log = questions.watch(false, move |analysis| Some(spans(analysis).get(place)?.log));
    let is_alone = questions.watch(true, |analysis| Some(spans(analysis).len() == 1));
    view! {
        {number_entry("From", end(|span| span.from), move |from| change(&|span| span.from = from))}
        {number_entry("To", end(|span| span.to), move |to| change(&|span| span.to = to))}
        {number_entry("Points", points, set_points)}
        <div hidden=move || !is_alone.get()>
            {checkbox("Log scale".to_owned(), is_log.into(), move |log| _ = change(&|span| span.log = log))}
        </div>
    }
}

fn tornado(questions: Questions) -> AnyView {
    let shown = questions.watch((0.0, Unit::Fraction), |analysis| match analysis {
        Analysis::Tornado { change, .. } => Some((*change, Unit::Fraction)),
        _ => None,
    });
    let set = move |change| {
        questions.change(|analysis| {
            *analysis = Analysis::Tornado { figure: analysis.figure().to_owned(), change }
        });
        Ok(())
    };
    view! { <div class="controls">{figure_menu(questions)} {number_entry("Each input by", shown, set)}</div> }
        .into_any()
}

/// The parts of a goal seek that have controls of their own.
#[derive(Clone, Default, PartialEq)]
struct Goal {
    target: f64,
    input: String,
    between: Option<(f64, f64)>,
}

fn goal_seek(questions: Questions) -> AnyView {
    let goal = questions.watch(Goal::default(), |analysis| match analysis.clone() {
        Analysis::GoalSeek { target, input, between, .. } => Some(Goal { target, input, between }),
        _ => None,
    });
    let set = move |Goal { target, input, between }| {
        questions.change(|old| {
            *old = Analysis::GoalSeek { figure: old.figure().to_owned(), target, input, between }
        });
        Ok(())
    };
    let unit = questions.watch(Unit::Number, move |analysis| Some(questions.figure(analysis.figure()).1));
    let (target, input) =
        (Memo::new(move |_| (goal.get().target, unit.get())), Memo::new(move |_| goal.get().input));
    let choose = move |input| _ = set(Goal { input, between: None, ..goal.get() });
    let is_bounded = Signal::derive(move || goal.read().between.is_some());
    let bound = move |on: bool| {
        let usual = questions.spans(&[input.get()]).first().map(|span| (span.from, span.to));
        _ = set(Goal { between: usual.filter(|_| on), ..goal.get() });
    };
    let ends = move || goal.get().between.unwrap_or_default();
    let end = move |read: fn((f64, f64)) -> f64| {
        Memo::new(move |_| (read(ends()), questions.input_unit(&input.read())))
    };
    let set_ends = move |ends| set(Goal { between: Some(ends), ..goal.get() });
    view! {
        <div class="controls">
            {figure_menu(questions)} {number_entry("Target", target, move |target| set(Goal { target, ..goal.get() }))}
        </div>
        <div class="controls">
            {menu("By changing", input_options(questions, None), input, choose)}
            {checkbox("Within a range".to_owned(), is_bounded, bound)}
            <Show when=move || is_bounded.get()>
                {number_entry("From", end(|(from, _)| from), move |from| set_ends((from, ends().1)))}
                {number_entry("To", end(|(_, to)| to), move |to| set_ends((ends().0, to)))}
            </Show>
        </div>
    }
    .into_any()
}
