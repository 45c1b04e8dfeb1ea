//! The part of the plane that is nearest to each of some points.

use std::f64::consts::TAU;

use super::{cos, sin};

pub type Point = (f64, f64);

/// The map is bounded by its furthest points in so many directions.
const DIRECTIONS: u32 = 16;
/// An edge shorter than this share of the usual spacing is a corner.
const CORNER: f64 = 1e-6;

#[derive(Clone)]
pub struct Tile {
    /// Each corner, with the point that lies across the edge to the next one.
    corners: Vec<(Point, Option<usize>)>,
    least_edge: f64,
}

fn square_distance(one: Point, other: Point) -> f64 {
    (one.0 - other.0) * (one.0 - other.0) + (one.1 - other.1) * (one.1 - other.1)
}

impl Tile {
    /// Keeps what lies no further than `through` in a `direction`.
    fn cut(&mut self, through: Point, direction: Point, across: Option<usize>) {
        let beyond = |point: Point| (point.0 - through.0) * direction.0 + (point.1 - through.1) * direction.1;
        if self.corners.iter().all(|(corner, _)| beyond(*corner) <= 0.0) {
            return;
        }
        let mut kept = Vec::new();
        for (from, to, edge) in self.edges() {
            let (start, end) = (beyond(from), beyond(to));
            kept.extend((start <= 0.0).then_some((from, edge)));
            if (start <= 0.0) != (end <= 0.0) {
                let share = start / (start - end);
                let crossing = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
                kept.push((crossing, if start <= 0.0 { across } else { edge }));
            }
        }
        self.corners = kept;
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point, Option<usize>)> {
        self.corners
            .iter()
            .zip(self.corners.iter().cycle().skip(1))
            .map(|((from, across), (to, _))| (*from, *to, *across))
    }

    fn sides(&self) -> impl Iterator<Item = (Point, Option<usize>)> {
        self.edges()
            .filter(|(from, to, _)| square_distance(*from, *to) > self.least_edge * self.least_edge)
            .map(|(from, _, across)| (from, across))
    }

    pub fn outline(&self) -> Vec<Point> {
        self.sides().map(|(corner, _)| corner).collect()
    }

    /// The points whose tiles share an edge with this one.
    pub fn neighbours(&self) -> impl Iterator<Item = usize> {
        self.sides().filter_map(|(_, across)| across)
    }
}

/// The median distance from a point to its nearest.
fn spacing(points: &[Point]) -> f64 {
    let nearest = |point: &Point| {
        points
            .iter()
            .map(|other| square_distance(*point, *other))
            .filter(|square| *square > 0.0)
            .fold(f64::MAX, f64::min)
    };
    let mut squares: Vec<f64> = points.iter().step_by(points.len().div_ceil(200)).map(nearest).collect();
    squares.sort_by(f64::total_cmp);
    squares[squares.len() / 2].sqrt()
}

/// For two distinct points or more. The map reaches half the usual spacing beyond them, so a grid has whole squares.
pub fn tiles(points: &[Point]) -> Vec<Tile> {
    let margin = spacing(points) / 2.0;
    let bound = |direction: Point| {
        let along = |point: &&Point| point.0 * direction.0 + point.1 * direction.1;
        let furthest =
            points.iter().max_by(|one, other| along(one).total_cmp(&along(other))).unwrap_or(&points[0]);
        (furthest.0 + margin.copysign(direction.0), furthest.1 + margin.copysign(direction.1))
    };
    let [(right, _), (left, _), (_, top), (_, bottom)] =
        [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)].map(bound);
    let corners =
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(|corner| (corner, None)).to_vec();
    let mut whole = Tile { corners, least_edge: CORNER * margin };
    for angle in
        (0..DIRECTIONS).filter(|step| step % 4 != 0).map(|step| TAU * f64::from(step) / f64::from(DIRECTIONS))
    {
        whole.cut(bound((cos(angle), sin(angle))), (cos(angle), sin(angle)), None);
    }
    let tile = |(place, own): (usize, &Point)| {
        let mut tile = whole.clone();
        // The points are taken outwards in the order of the list, where near ones tend to be.
        let others =
            (1..points.len()).flat_map(|step| [place.checked_sub(step), Some(place + step)]).flatten();
        for (other, point) in others.filter_map(|other| Some((other, points.get(other)?))) {
            tile.cut(
                (own.0.midpoint(point.0), own.1.midpoint(point.1)),
                (point.0 - own.0, point.1 - own.1),
                Some(other),
            );
        }
        tile
    };
    points.iter().enumerate().map(tile).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_has_squares_that_touch_along_their_sides_alone() {
        let points: Vec<Point> =
            (0..12).map(|place| (0.1 * f64::from(place % 4), 0.1 * f64::from(place / 4))).collect();
        let tiles = tiles(&points);
        assert!(tiles.iter().all(|tile| tile.outline().len() == 4));
        let mut middle: Vec<usize> = tiles[5].neighbours().collect();
        middle.sort_unstable();
        assert_eq!((middle, tiles[0].neighbours().count()), (vec![1, 4, 6, 9], 2));
    }
}
