//! What a triangle's amounts mean: cumulative or incremental, and whether a zero is only filling.

use super::Origin;
use crate::import::body::Body;
use crate::import::sheet::{Sheet, shorten};
use crate::import::{Choice, Fault, Inquiry};
use crate::math::grid::significant;

/// A step to less than this share of the amount before is rare in cumulative claims.
const STEEP_FALL: f64 = 0.7;

/// Spreadsheets fill the future with zeros or dashes. That shows as a square that is all zero
/// below its diagonal.
pub fn settle_future(origins: &mut [Origin], inquiry: &mut Inquiry) -> Result<(), Fault> {
    let (count, width) = (origins.len(), origins[0].amounts.len());
    let known = |index: usize| count - index + width.saturating_sub(count);
    let is_filled = |(index, origin): (usize, &Origin)| {
        origin.amounts.len() == width
            && origin.amounts.iter().skip(known(index)).all(|amount| *amount == Some(0.0))
    };
    if count < 2 || width < 2 || !origins.iter().enumerate().all(is_filled) {
        return Ok(());
    }
    let options = [("future", "Are not yet known"), ("keep", "Are amounts of zero")];
    let question = "Every amount below the diagonal is zero. They were read as not yet known.".to_owned();
    if inquiry.choose(Choice::new("zeros", "Zeros below the diagonal", &options, 0).unsure(Some(question)))?
        == 0
    {
        origins.iter_mut().enumerate().for_each(|(index, origin)| origin.amounts.truncate(known(index)));
    }
    Ok(())
}

pub fn make_cumulative(
    origins: &mut [Origin],
    sheet: &Sheet,
    body: &Body,
    inquiry: &mut Inquiry,
) -> Result<(), Fault> {
    let pairs = origins.iter().flat_map(|origin| origin.amounts.windows(2));
    let steps: Vec<(f64, f64)> = pairs.filter_map(|pair| pair[0].zip(pair[1])).collect();
    let falls = steps.iter().filter(|(from, to)| *from > 0.0 && *to < STEEP_FALL * from).count();
    let looks_incremental = falls > 1 && 4 * falls >= steps.len();
    let stated = stated_incremental(sheet, body);
    let is_doubtful = match stated {
        Some(is_incremental) => looks_incremental && !is_incremental,
        None => !looks_incremental && 10 * falls > steps.len(),
    };
    let question =
        is_doubtful.then(|| "Some amounts fall steeply. Are they cumulative or incremental?".to_owned());
    let options = [("cumulative", "Cumulative"), ("incremental", "Incremental")];
    let choice =
        Choice::new("amounts", "Amounts", &options, usize::from(stated.unwrap_or(looks_incremental)));
    let guessed = (stated.is_none() && looks_incremental)
        .then(|| "The amounts mostly fall, so they were read as incremental.".to_owned());
    if inquiry.choose(choice.unsure(guessed).open(question))? == 1 {
        settle_gaps(origins, inquiry)?;
        origins.iter_mut().for_each(accumulate);
        inquiry.remark("The increments were added up along each row.");
    }
    Ok(())
}

/// What the title or the heading says, if it says one of the two.
fn stated_incremental(sheet: &Sheet, body: &Body) -> Option<bool> {
    let head =
        sheet.rows.iter().take_while(|row| body.heading.is_some_and(|heading| row.number <= heading.number));
    let words: String = head.flat_map(|row| row.filled()).map(|cell| cell.text().to_lowercase()).collect();
    let is_denied =
        ["non-cumul", "noncumul", "non cumul", "not cumul"].iter().any(|denial| words.contains(denial));
    let (incremental, cumulative) =
        (words.contains("increment") || is_denied, words.contains("cumul") && !is_denied);
    (incremental != cumulative).then_some(incremental)
}

/// After a missing increment no cumulative amount is known, unless missing means that nothing was paid.
fn settle_gaps(origins: &mut [Origin], inquiry: &mut Inquiry) -> Result<(), Fault> {
    let gap =
        origins.iter().find_map(|origin| Some((origin, origin.amounts.iter().position(Option::is_none)?)));
    let Some((origin, lag)) = gap else { return Ok(()) };
    let fault = format!("Origin {} has no increment at lag {lag}.", shorten(&origin.label));
    let choice =
        Choice::new("blanks", "Blank increments", &[("refuse", "Are a fault"), ("zero", "Are zero")], 0);
    if inquiry.choose(choice.open(Some(format!("{fault} Is a blank a zero?"))))? == 0 {
        return Err(fault);
    }
    // Then the blanks at the end of a row are zeros too, up to the latest diagonal.
    let lengths = || origins.iter().map(|origin| origin.amounts.len());
    let width = lengths().max().unwrap_or(0);
    let diagonal = lengths().enumerate().map(|(index, length)| index + length).max().unwrap_or(0);
    for (index, origin) in origins.iter_mut().enumerate() {
        origin.amounts.resize(width.min(diagonal - index), None);
    }
    Ok(())
}

fn accumulate(origin: &mut Origin) {
    let mut total = 0.0;
    for amount in &mut origin.amounts {
        // Fifteen digits keep 0.1 + 0.2 at 0.3, as a cumulative file would have it.
        total = significant(total + amount.unwrap_or(0.0), 15);
        *amount = Some(total);
    }
}
