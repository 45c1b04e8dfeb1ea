use super::results::{Results, Stage};
use super::study::Study;
use crate::math::grid::{geometric, including, round_up};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{counted, money, percent};
use crate::report::{Axis, Bar, Chart, Series, Storey, Style, value_of};
use crate::risk::compound::Method;
use crate::risk::programme::{Layer, Net, NetLaw};

pub const NET: &str = "Net";
pub const NET_COST: &str = "Net, with reinstatement premiums";

pub fn return_periods(study: &Study) -> Vec<f64> {
    let [usual, longest] = [study.deal.level, study.deal.top_level()].map(|level| 1.0 / (1.0 - level));
    including(geometric(1.25, longest, 90), [usual])
}

pub fn exceedance(study: &Study, law: Option<&NetLaw>) -> Chart {
    let (deal, periods) = (&study.deal, return_periods(study));
    let curve = |label: &str, quantile: &dyn Fn(f64) -> Option<f64>| {
        Series::graph(label, &periods, |period| quantile(1.0 - 1.0 / period))
    };
    let distribution = study.gross_total().up_to_level(&[0.5, deal.top_level()], 3e-4, Method::Fft).ok();
    let gross = |level: f64| value_of(&distribution.as_ref()?.quantile(level));
    let mut series = vec![curve("Gross", &gross)];
    if study.is_proportional() {
        series.push(curve(NET, &|level| Some(deal.programme.retained_share * gross(level)?)));
    } else if let Some(law) = law {
        series.push(curve(NET, &|level| law.rough_quantile(Net::Loss, level)));
        if study.deal.has_paid_reinstatements() {
            series.push(curve(NET_COST, &|level| law.rough_quantile(Net::Cost, level)).styled(Style::Dashed));
        }
    }
    let (x, y) = (Axis::new("Return period in years", Number).log(), Axis::new("Loss in a year", Money));
    Chart::of_series("The loss that comes once in so many years", x, y, series)
        .rule("VaR", 1.0 / (1.0 - deal.level))
}

pub fn tower(study: &Study) -> Option<Chart> {
    let mut layers: Vec<&Layer> = study.deal.placed_layers().map(|(_, layer)| layer).collect();
    layers.sort_by(|a, b| a.band.retention.total_cmp(&b.band.retention));
    let highest = layers.last()?.band.top();
    let kept = |from: f64, to: f64, detail: String| Storey {
        label: "Kept".to_owned(),
        detail,
        from,
        to,
        share: 0.0,
    };
    let between = |from: f64, to: f64| kept(from, to, format!("{} to {}", money(from), money(to)));
    let (mut storeys, mut reached) = (Vec::new(), 0.0);
    for layer in layers {
        let band = layer.band;
        if band.retention > reached * (1.0 + 1e-9) {
            storeys.push(between(reached, band.retention));
        }
        let (label, detail) = (band.name(), terms_in_words(layer));
        storeys.push(Storey { label, detail, from: band.retention, to: band.top(), share: layer.placed });
        reached = band.top();
    }
    match study.deal.programme.largest_retained() {
        largest if largest <= highest * (1.0 + 1e-9) => {}
        largest if largest <= 2.0 * highest => storeys.push(between(highest, largest)),
        _ => storeys.push(kept(
            highest,
            highest + round_up(highest / 8.0),
            format!("Above {}", money(highest)),
        )),
    }
    let claim = if study.deal.programme.share_before_layers() < 1.0 {
        "One claim, after the quota share"
    } else {
        "One claim"
    };
    Some(Chart::of_tower("The tower", Axis::new("Share placed", Fraction), Axis::new(claim, Money), storeys))
}

fn terms_in_words(layer: &Layer) -> String {
    let reinstatements = match layer.reinstatements.as_ref().map(Vec::len) {
        None => "Free reinstatements".to_owned(),
        Some(0) => "No reinstatement".to_owned(),
        Some(count) => counted(count as u32, "reinstatement", "reinstatements"),
    };
    let deductible =
        (layer.annual_deductible > 0.0).then(|| format!("AAD {}", money(layer.annual_deductible)));
    let placed = (layer.placed < 1.0).then(|| format!("{} placed", percent(layer.placed)));
    [Some(reinstatements), deductible, placed].into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn capital(results: &Results, stages: &[Stage]) -> Option<Chart> {
    let capital = |measures| value_of(&results.study.deal.capital(measures));
    let mut reached = capital(results.gross)?;
    let mut bars = vec![Bar::new("Gross capital", 0.0, reached).emphasised(true)];
    for stage in stages {
        let left = capital(&stage.measures)?;
        bars.push(Bar::new(&stage.cover, reached, left));
        reached = left;
    }
    bars.push(Bar::new("Net capital", 0.0, reached).emphasised(true));
    Some(Chart::of_bars("Capital, cover by cover", Axis::new("Capital", Money), bars))
}
