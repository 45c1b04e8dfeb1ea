//! The claims' survival function S as a straight line on each cell of a grid, and from it
//! W(u) = ∫ e^(−ρ(x − u))·S(x) dx over x > u, for a complex ρ.

use crate::math::complex::{self, Complex};
use crate::risk::severity::{GridCell, Severity, grid_cells};

/// Beyond the reach come blocks that double in length, the first being the reach over this.
const FIRST_BLOCK: usize = 16;

/// Cells of one width.
#[derive(Clone)]
struct Block {
    width: f64,
    cells: Vec<GridCell>,
}

pub struct Profile {
    near: Block,
    far: Vec<Block>,
}

/// W at each point up to the reach, and its average over each cell between them.
pub struct Tails {
    pub at_points: Vec<Complex>,
    pub averages: Vec<Complex>,
}

impl Profile {
    /// `steps` cells up to `reach`, a multiple of 64, and wider ones for a further `extent`.
    pub fn new(claims: &dyn Severity, reach: f64, steps: usize, extent: f64) -> Self {
        let mut width = reach / steps as f64;
        let near = Block { width, cells: grid_cells(claims, width, steps) };
        let negligible = (1e-17 * claims.survival(reach)).max(1e-290);
        let (mut far, mut start, count) = (Vec::new(), reach, steps / FIRST_BLOCK);
        while start - reach < extent && claims.survival(start) > negligible {
            let cell = |k: usize| claims.cell(start + k as f64 * width, start + (k + 1) as f64 * width);
            far.push(Block { width, cells: (0..count).map(cell).collect() });
            start += count as f64 * width;
            width *= 2.0;
        }
        Self { near, far }
    }

    /// With half as many cells.
    pub fn coarsened(&self) -> Self {
        Self { near: self.near.coarsened(), far: self.far.iter().map(Block::coarsened).collect() }
    }

    pub fn step(&self) -> f64 {
        self.near.width
    }

    /// W(0).
    pub fn transform(&self, root: Complex) -> Complex {
        self.near.carry(root, self.at_reach(root))
    }

    fn at_reach(&self, root: Complex) -> Complex {
        self.far.iter().rev().fold(Complex::ZERO, |beyond, block| block.carry(root, beyond))
    }

    pub fn tails(&self, root: Complex) -> Tails {
        let (Block { width, cells }, weights) = (&self.near, Weights::new(root, self.near.width));
        let mut at_points = vec![self.at_reach(root); cells.len() + 1];
        let mut averages = vec![Complex::ZERO; cells.len()];
        for (k, cell) in cells.iter().enumerate().rev() {
            at_points[k] = weights.decay * at_points[k + 1] + weigh(cell, *width, weights.at_start);
            averages[k] = weights.mean_decay * at_points[k + 1] + weigh(cell, *width, weights.on_average);
        }
        Tails { at_points, averages }
    }
}

impl Block {
    fn coarsened(&self) -> Self {
        let cells = self.cells.chunks_exact(2).map(|pair| pair[0].joined(pair[1], self.width)).collect();
        Self { width: 2.0 * self.width, cells }
    }

    /// W at the start of the block, from W at its end.
    fn carry(&self, root: Complex, beyond: Complex) -> Complex {
        let Weights { decay, at_start, .. } = Weights::new(root, self.width);
        self.cells.iter().rev().fold(beyond, |sum, cell| decay * sum + weigh(cell, self.width, at_start))
    }
}

#[inline]
fn weigh(cell: &GridCell, width: f64, [of_area, of_moment]: [Complex; 2]) -> Complex {
    of_area * cell.area + of_moment * (cell.moment * width.recip())
}

/// What a cell adds to W, as multiples of its area and of its moment over its width.
struct Weights {
    /// e^(−ρ·width), and the average of e^(−ρy) across the cell.
    decay: Complex,
    mean_decay: Complex,
    at_start: [Complex; 2],
    on_average: [Complex; 2],
}

impl Weights {
    /// With z = ρ·width and t from 0 to 1, Eₖ = ∫ tᵏ·e^(−zt) dt and Dₖ = ∫ tᵏ·(1 − e^(−zt))/z dt.
    fn new(root: Complex, width: f64) -> Self {
        let z = root * width;
        let (decay, plain, remainder);
        if z.norm_sqr() < 0.25 {
            remainder = remainder_series(z);
            plain = [1.0 - z * remainder[0], 0.5 - z * remainder[1]];
            decay = 1.0 - z * plain[0];
        } else {
            decay = complex::exp(-z);
            let (inverse, first) = (z.inv(), (1.0 - decay) / z);
            plain = [first, (first - decay) * inverse];
            remainder = [(1.0 - plain[0]) * inverse, (0.5 - plain[1]) * inverse];
        }
        // The line with area a and moment m is 4a − 6m + (12m − 6a)·t, on a cell of width one.
        let for_line = |[flat, rising]: [Complex; 2]| [4.0 * flat - 6.0 * rising, 12.0 * rising - 6.0 * flat];
        Self { decay, mean_decay: plain[0], at_start: for_line(plain), on_average: for_line(remainder) }
    }
}

/// D₀ and D₁, as Σ (−z)ⁿ/((n + 1)!·(n + k + 2)).
fn remainder_series(z: Complex) -> [Complex; 2] {
    let (mut term, mut sums, mut n) = (Complex::ONE, [Complex::ZERO; 2], 0.0);
    while term.norm_sqr() > 1e-34 {
        sums[0] += term / (n + 2.0);
        sums[1] += term / (n + 3.0);
        term *= -z / (n + 2.0);
        n += 1.0;
    }
    sums
}
