//! A model's `about.md` as HTML, with its formulas in MathML.

use pulldown_cmark::{Event, Options, Parser, html};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage, push_mathml};

/// Only for the project's own text: HTML in the Markdown passes through.
pub fn typeset(markdown: &str) -> String {
    let events = Parser::new_ext(markdown, Options::ENABLE_MATH | Options::ENABLE_TABLES);
    let events = events.map(|event| match event {
        Event::InlineMath(tex) => Event::InlineHtml(to_mathml(&tex, DisplayMode::Inline).into()),
        Event::DisplayMath(tex) => {
            // A wide formula scrolls sideways, and so must be reachable by keyboard.
            let formula = to_mathml(&tex, DisplayMode::Block);
            Event::InlineHtml(format!(r#"<span class="formula" tabindex="0">{formula}</span>"#).into())
        }
        other => other,
    });
    let mut page = String::new();
    html::push_html(&mut page, events);
    // So does a table, whose formulas cannot wrap.
    page.replace("<table>", r#"<div class="formula" tabindex="0"><table>"#)
        .replace("</table>", "</table></div>")
}

fn to_mathml(tex: &str, display_mode: DisplayMode) -> String {
    let storage = Storage::new();
    let config = RenderConfig { display_mode, ..RenderConfig::default() };
    let mut mathml = String::new();
    push_mathml(&mut mathml, pulldown_latex::Parser::new(tex, &storage), config)
        .expect("a string takes any text");
    // pulldown-latex writes \mu as the micro sign, which browsers do not set in italics.
    mathml.replace('\u{b5}', "\u{3bc}")
}
