use actuarium::internal::chart::{Detail, View, draw, text_width};
use actuarium::report::Chart;

/// Draws the chart narrow and wide, on both scales, and checks that the SVG is sound.
pub fn check_drawing(chart: &Chart) {
    for (width, detail, flipped) in [(300.0, Detail::Page, false), (800.0, Detail::Standalone, true)] {
        let view = View { flip_x: flipped, flip_y: flipped, ..View::new(width, 300.0, detail) };
        let drawing = draw(chart, &view);
        let document = roxmltree::Document::parse(&drawing.svg).unwrap();
        assert!(document.descendants().any(|node| node.has_tag_name("text")), "{}", chart.name);
        assert!(!drawing.svg.contains("NaN"), "{}", chart.name);
        for scale in [drawing.x, drawing.y] {
            assert!(scale.low < scale.high && scale.high.is_finite(), "{}: {scale:?}", chart.name);
        }
        let readout = drawing.readout(chart, &view, drawing.cursor_at(width / 2.0, 150.0));
        assert!(!format!("{readout:?}").contains("NaN"), "{}", chart.name);
    }
}

/// The left, right and middle height of a label, in pixels. The drawing is ten times too large.
fn place_of(label: roxmltree::Node) -> (f64, f64, f64) {
    let pixels = |name: &str| label.attribute(name).unwrap().parse::<f64>().unwrap() / 10.0;
    let width = text_width(label.text().unwrap().trim());
    let left = match label.attribute("text-anchor") {
        Some("middle") => pixels("x") - width / 2.0,
        Some("end") => pixels("x") - width,
        _ => pixels("x"),
    };
    (left, left + width, pixels("y"))
}

/// The labels that are cut short, leave the chart or touch another, on a phone and on a desktop.
pub fn label_faults(chart: &Chart) -> Vec<String> {
    let mut faults = Vec::new();
    for width in [300.0, 440.0] {
        let svg = draw(chart, &View::new(width, 270.0, Detail::Page)).svg;
        let document = roxmltree::Document::parse(&svg).unwrap();
        let labels = document.descendants().filter(|node| node.has_tag_name("text"));
        let labels: Vec<_> = labels.map(|label| (label.text().unwrap().trim(), place_of(label))).collect();
        for (index, (text, (left, right, height))) in labels.iter().enumerate() {
            let touches = |(_, other): &&(&str, (f64, f64, f64))| {
                *left < other.1 - 1.0 && other.0 < right - 1.0 && (height - other.2).abs() < 11.0
            };
            let other = labels[..index].iter().find(touches).map(|(other, _)| other);
            if other.is_some() || *left < -1.0 || *right > width + 1.0 || text.ends_with('…') {
                faults.push(format!("{} at {width} pixels: {text:?}, {other:?}", chart.name));
            }
        }
    }
    faults
}

#[test]
fn a_label_cannot_become_markup() {
    let mut chart = crate::support::run("ruin", serde_json::json!({}), &["ruin_curve"]).charts.remove(0);
    chart.title = "<script>&".to_owned();
    let svg = draw(&chart, &View::new(800.0, 300.0, Detail::Standalone)).svg;
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text().map(str::trim) == Some("<script>&")));
}
