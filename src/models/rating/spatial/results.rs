//! The smoothed risks, whichever method found them.

use super::country::Country;
use super::inputs::Inputs;
use crate::math::grid::{round_up, significant};
use crate::math::{exp, ln1p, powi};
use crate::report::Unit::{Fraction, Number};
use crate::report::format::{brief, count};
use crate::report::{
    Accuracy, Axis, Cell, Chart, Estimate, Map, Refusal, Region, ReportBuilder, Series, Style, Table,
    borrowed,
};
use crate::scenario::Error;
use crate::stats::SCORE;
use crate::stats::sample::{quantile, sorted};

pub struct Risk {
    pub ratio: Estimate,
    pub deviation: Estimate,
    /// The ratio that the spatial part alone would give.
    pub spatial: Estimate,
    interval: [f64; 2],
}

pub struct Smoothed {
    pub risks: Vec<Risk>,
    /// κ and λ.
    pub variances: [Estimate; 2],
}

pub struct Bands(Vec<f64>);

impl Bands {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let limits: Vec<f64> = inputs.band_limits.iter().map(|limit| limit.0).collect();
        match limits.windows(2).position(|pair| pair[1] <= pair[0]) {
            Some(place) => Err(Error::input(
                &format!("band_limits.{}", place + 1),
                "Each limit must be above the one before.",
            )),
            None => Ok(Self(limits)),
        }
    }

    fn of(&self, ratio: f64) -> usize {
        self.0.partition_point(|limit| *limit <= ratio)
    }

    fn name(band: usize) -> String {
        char::from(b'A' + band as u8).to_string()
    }

    fn span(&self, band: usize) -> String {
        match [band.checked_sub(1), Some(band)].map(|end| Some(brief(*self.0.get(end?)?, Number))) {
            [Some(from), Some(to)] => format!("{from} to {to}"),
            [Some(from), None] => format!("{from} and above"),
            [None, to] => format!("Below {}", to.unwrap_or_default()),
        }
    }
}

fn map(
    country: &Country,
    title: &str,
    label: &str,
    range: (f64, f64),
    value: &dyn Fn(usize) -> Option<f64>,
) -> Chart {
    let region = |place: usize| {
        let area = &country.areas[place];
        Region {
            name: area.area.trim().to_owned(),
            centre: (area.x, area.y),
            outline: country.tiles()[place].outline(),
            value: value(place),
        }
    };
    Chart::of_map(
        title,
        Map { label: label.to_owned(), unit: Number, range, regions: country.places().map(region).collect() },
    )
}

/// The middle of the raw ratios. Their extremes would leave the smoothed map all one colour.
fn shared_range(country: &Country) -> (f64, f64) {
    let raw = sorted(country.places().filter_map(|place| country.raw(place)).collect());
    [0.05, 0.95].map(|level| significant(quantile(&raw, level), 2)).into()
}

pub fn raw_map(country: &Country) -> Chart {
    map(country, "As observed", "Raw ratio", shared_range(country), &|place| country.raw(place))
}

pub fn present(
    smoothed: &Result<Smoothed, Refusal>,
    country: &Country,
    bands: &Bands,
    report: &mut ReportBuilder,
) {
    let from = |value: &dyn Fn(&Smoothed) -> Estimate| Number.of(borrowed(smoothed).map(value));
    report.headline(
        "smoothed_spread",
        "Spread of the smoothed ratios",
        from(&|smoothed| smoothed.spread(country, &|_| country.mean)),
    );
    report.headline(
        "spatial_variance",
        "Variance between neighbours κ",
        from(&|smoothed| smoothed.variances[0]),
    );
    report.headline("changes", "Areas that change band", from(&|smoothed| smoothed.changes(country, bands)));
    report.figure(
        "local_variance",
        "Variance of an area's own part λ",
        from(&|smoothed| smoothed.variances[1]),
    );
    if let Some(truths) = &country.truths {
        report.figure(
            "smoothed_error",
            "Error of the smoothed ratios against the truth",
            from(&|smoothed| smoothed.spread(country, &|place| truths[place])),
        );
    }
    let Ok(smoothed) = smoothed else { return };
    report.summary(smoothed.summary(country, bands));
    let risks = &smoothed.risks;
    report.chart("smoothed", || {
        map(country, "Smoothed", "Smoothed ratio", shared_range(country), &|place| {
            Some(risks[place].ratio.value)
        })
    });
    if smoothed.is_direct() {
        report.chart("raw", || raw_map(country));
    }
    report.chart("uncertainty", || {
        let largest = risks.iter().map(|risk| risk.deviation.value).fold(0.0, f64::max);
        map(country, "How uncertain", "Standard deviation of the ratio", (0.0, largest), &|place| {
            Some(risks[place].deviation.value)
        })
    });
    report.chart("shrinkage", || smoothed.shrinkage(country));
    report.table("by_band", || smoothed.by_band(country, bands));
    report.table("by_area", || smoothed.by_area(country, bands));
}

impl Smoothed {
    fn is_direct(&self) -> bool {
        !matches!(self.risks[0].ratio.accuracy, Accuracy::Sampling { .. })
    }

    /// Over the same areas as the raw spread. No error in the ratios moves it by more than their own spread.
    fn spread(&self, country: &Country, centre: &dyn Fn(usize) -> f64) -> Estimate {
        let over = |value: fn(&Estimate) -> f64, centre| {
            country.spread(&|place| country.raw(place).map(|_| value(&self.risks[place].ratio)), centre)
        };
        Estimate::numerical(over(|ratio| ratio.value, centre), over(Estimate::error, &|_| 0.0))
    }

    /// An area whose error reaches across a limit may count either way.
    fn changes(&self, country: &Country, bands: &Bands) -> Estimate {
        let compared = || {
            country
                .places()
                .filter_map(|place| Some((bands.of(country.raw(place)?), self.risks[place].ratio)))
        };
        let changed = compared().filter(|(raw, ratio)| *raw != bands.of(ratio.value)).count();
        let is_unsure = |(raw, ratio): &(usize, Estimate)| {
            (*raw == bands.of(ratio.interval().0)) != (*raw == bands.of(ratio.interval().1))
        };
        match compared().filter(is_unsure).count() {
            0 => Estimate::exact(changed as f64),
            unsure => Estimate::numerical(changed as f64, unsure as f64),
        }
    }

    fn summary(&self, country: &Country, bands: &Bands) -> String {
        let span = |ratios: Vec<f64>| {
            let rising = sorted(ratios);
            let step = round_up(country.mean.abs().max(1e-9) / 1e3);
            let written = |end: f64| brief(significant((end / step).round() * step, 2) + 0.0, Number);
            [rising[0], rising[rising.len() - 1]].map(written).join(" to ")
        };
        format!(
            "The raw ratios run from {}. Blended with their neighbours they run from {}, and {} of the {} areas change band.",
            span(country.places().filter_map(|place| country.raw(place)).collect()),
            span(self.risks.iter().map(|risk| risk.ratio.value).collect()),
            count(self.changes(country, bands).value as u32),
            count(self.risks.len() as u32),
        )
    }

    fn shrinkage(&self, country: &Country) -> Chart {
        let bubble = |place: usize| {
            Some((country.raw(place)?, self.risks[place].ratio.value, country.areas[place].exposure))
        };
        let ratios = sorted(self.risks.iter().map(|risk| risk.ratio.value).collect());
        let unchanged = Series::graph("Unchanged", &[ratios[0], ratios[ratios.len() - 1]], |ratio| ratio)
            .styled(Style::Dashed);
        let series =
            [Series::bubbles("Areas, sized by exposure", country.places().filter_map(bubble)), unchanged];
        Chart::of_series(
            "Small areas move most",
            Axis::new("Raw ratio", Number),
            Axis::new("Smoothed ratio", Number),
            series,
        )
    }

    fn by_band(&self, country: &Country, bands: &Bands) -> Table {
        let table =
            Table::by("By band", "Band").with_columns(Number, ["Ratio", "Areas, raw", "Areas, smoothed"]);
        let (mut table, total) = (
            table.with_columns(Fraction, ["Share of the exposure"]),
            country.areas.iter().map(|area| area.exposure).sum::<f64>(),
        );
        for band in 0..=bands.0.len() {
            let raw = country
                .places()
                .filter(|place| country.raw(*place).is_some_and(|raw| bands.of(raw) == band))
                .count();
            let members =
                || country.places().filter(|place| bands.of(self.risks[*place].ratio.value) == band);
            let exposure: f64 = members().map(|place| country.areas[place].exposure).sum();
            let numbers = [raw as f64, members().count() as f64, exposure / total].map(Cell::from);
            table.row_for(Bands::name(band), [bands.span(band).into()].into_iter().chain(numbers));
        }
        table
    }

    fn by_area(&self, country: &Country, bands: &Bands) -> Table {
        let columns =
            ["Exposure", "Raw", "Spatial part", "Smoothed", "Standard deviation", "From", "To", "Band"];
        let mut table = Table::by("By area, with 95% intervals", "Area").with_columns(Number, columns);
        for (place, (area, risk)) in country.areas.iter().zip(&self.risks).enumerate() {
            let [from, to] = risk.interval.map(|end| Cell::from(significant(end, 3)));
            let [spatial, ratio, deviation] =
                [risk.spatial, risk.ratio, risk.deviation].map(|found| Cell::from(Number.of(found)));
            let band = Bands::name(bands.of(risk.ratio.value)).into();
            table.row_for(
                area.area.trim(),
                [area.exposure.into(), country.raw(place).into(), spatial, ratio, deviation, from, to, band],
            );
        }
        table
    }
}

impl Risk {
    /// Its interval is that of the normal law with this mean and deviation, or for counts of the lognormal.
    pub fn new(ratio: Estimate, deviation: Estimate, spatial: Estimate, country: &Country) -> Self {
        let variance = ln1p(powi(deviation.value / ratio.value, 2));
        let end = |score: f64| match country.noise {
            Some(_) => ratio.value + score * deviation.value,
            None => ratio.value * exp(score * variance.sqrt() - variance / 2.0),
        };
        Self { ratio, deviation, spatial, interval: [-SCORE, SCORE].map(end) }
    }

    /// From the mean and the deviation of its risk, where the ratio itself has neither.
    pub fn of_logarithm(mean: Estimate, spread: Estimate, spatial: Estimate, country: &Country) -> Self {
        let ratio = mean.map(|risk| country.ratio(risk));
        let interval = [-SCORE, SCORE].map(|score| country.ratio(mean.value + score * spread.value));
        Self { ratio, deviation: spread.map(|spread| spread * ratio.value), spatial, interval }
    }
}
