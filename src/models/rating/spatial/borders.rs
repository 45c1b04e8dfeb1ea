//! Which areas are neighbours.

use std::collections::BTreeMap;

use super::inputs::{Area, Border};
use crate::math::voronoi::Tile;
use crate::scenario::Error;

/// For each area, its neighbours with their weights.
pub type Neighbours = Vec<Vec<(usize, f64)>>;

fn places_of(areas: &[Area]) -> Result<BTreeMap<&str, usize>, Error> {
    let mut places = BTreeMap::new();
    for (place, area) in areas.iter().enumerate() {
        if area.area.trim().is_empty() || places.insert(area.area.trim(), place).is_some() {
            return Err(Error::input(
                &format!("areas.values.{place}.area"),
                "Every area needs a name of its own.",
            ));
        }
    }
    Ok(places)
}

/// A border that is listed on one side counts on both. `tiles` is asked only if no area lists any.
pub fn neighbours<'a>(
    areas: &[Area],
    borders: &[Border],
    tiles: &dyn Fn() -> &'a [Tile],
) -> Result<Neighbours, Error> {
    let (places, mut weights) = (places_of(areas)?, BTreeMap::new());
    let find = |name: &str, at: &str| {
        places
            .get(name.trim())
            .copied()
            .ok_or_else(|| Error::input(at, format!("No area is named {:?}.", name.trim())))
    };
    let mut join = |one: usize, other: usize, weight: f64, at: &str| match one == other {
        true => Err(Error::input(at, "An area cannot be its own neighbour.")),
        false => Ok(_ = weights.insert((one.min(other), one.max(other)), weight)),
    };
    for (place, area) in areas.iter().enumerate() {
        let (list, at) = (area.neighbours.trim(), format!("areas.values.{place}.neighbours"));
        let has_marks = list.contains([';', ',']) || places.contains_key(list);
        for name in list
            .split(if has_marks { &[';', ','][..] } else { &[' '] })
            .filter(|name| !name.trim().is_empty())
        {
            join(place, find(name, &at)?, 1.0, &at)?;
        }
    }
    if areas.iter().all(|area| area.neighbours.trim().is_empty()) {
        for (place, tile) in tiles().iter().enumerate() {
            tile.neighbours().try_for_each(|other| join(place, other, 1.0, "areas"))?;
        }
    }
    for (row, border) in borders.iter().enumerate() {
        let at = format!("borders.{row}.neighbour");
        join(
            find(&border.area, &format!("borders.{row}.area"))?,
            find(&border.neighbour, &at)?,
            border.weight,
            &at,
        )?;
    }
    let mut neighbours = vec![Vec::new(); areas.len()];
    for ((one, other), weight) in weights {
        neighbours[one].push((other, weight));
        neighbours[other].push((one, weight));
    }
    Ok(neighbours)
}

fn outwards_from(start: usize, neighbours: &Neighbours) -> Vec<usize> {
    let (mut order, mut is_seen, mut done) = (vec![start], vec![false; neighbours.len()], 0);
    is_seen[start] = true;
    while let Some(&area) = order.get(done) {
        order.extend(
            neighbours[area]
                .iter()
                .map(|(other, _)| *other)
                .filter(|other| !std::mem::replace(&mut is_seen[*other], true)),
        );
        done += 1;
    }
    order
}

/// The separate pieces of the map. Each is swept from one far end, so that neighbours are near in the order.
pub fn pieces(neighbours: &Neighbours) -> Vec<Vec<usize>> {
    let (mut pieces, mut is_placed) = (Vec::new(), vec![false; neighbours.len()]);
    for area in 0..neighbours.len() {
        if !is_placed[area] {
            let piece = outwards_from(outwards_from(area, neighbours).pop().unwrap_or(area), neighbours);
            piece.iter().for_each(|area| is_placed[*area] = true);
            pieces.push(piece);
        }
    }
    pieces
}
