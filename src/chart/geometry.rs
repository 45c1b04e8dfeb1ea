//! Rectangles and lines in pixels, with y downwards.

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn sized((left, top): Point, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::between((self.left - margin, self.top - margin), (self.right + margin, self.bottom + margin))
    }

    pub fn contains(&self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn nearest(&self, (x, y): Point) -> Point {
        (x.min(self.right).max(self.left), y.min(self.bottom).max(self.top))
    }

    /// The part of a segment that lies inside, by Liang and Barsky's method.
    pub fn clip_segment(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        // For each edge: the speed towards its outside, and the distance to it.
        let edges = [
            (-dx, from.0 - self.left),
            (dx, self.right - from.0),
            (-dy, from.1 - self.top),
            (dy, self.bottom - from.1),
        ];
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (speed, distance) in edges {
            if speed < 0.0 {
                enters = enters.max(distance / speed);
            } else if speed > 0.0 {
                leaves = leaves.min(distance / speed);
            } else if distance < 0.0 {
                return None;
            }
        }
        let at = |share: f64| if share == 1.0 { to } else { (from.0 + share * dx, from.1 + share * dy) };
        (enters <= leaves).then(|| (at(enters), at(leaves)))
    }

    /// A path that runs to the right, cut at the sides and pressed flat against the top and the bottom.
    pub fn pressed(&self, path: &[Point]) -> Vec<Point> {
        let strip = Self { top: f64::MIN, bottom: f64::MAX, ..*self };
        let with_crossings = |(from, to): (Point, Point)| {
            let (enters, leaves) = self.clip_segment(from, to).unwrap_or((from, to));
            [from, enters, leaves, to].map(|point| self.nearest(point))
        };
        let segments = path.windows(2).filter_map(|ends| strip.clip_segment(ends[0], ends[1]));
        let mut points: Vec<Point> = segments.flat_map(with_crossings).collect();
        points.dedup();
        points
    }

    /// The pieces of a path that lie inside.
    pub fn clip(&self, path: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        for (from, to) in path.windows(2).filter_map(|ends| self.clip_segment(ends[0], ends[1])) {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_that_leaves_and_returns_is_cut_at_the_edge() {
        let path = [(0.0, 4.0), (2.0, 4.0), (4.0, 12.0), (6.0, 4.0)];
        let pieces = Rect::sized((0.0, 0.0), 8.0, 8.0).clip(&path);
        assert_eq!(pieces, [vec![(0.0, 4.0), (2.0, 4.0), (3.0, 8.0)], vec![(5.0, 8.0), (6.0, 4.0)]]);
    }
}
