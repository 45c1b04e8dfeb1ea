//! Reinsurance of the largest claims in a period with a Poisson number of them.

use super::measures::{Measured, Risk};
use crate::math::special::ln_gamma_upper;
use crate::math::{exp, expm1};

#[derive(Clone, Copy, PartialEq)]
pub struct LargestClaims {
    pub count: u32,
    /// ECOMOR pays only their excess over the next largest.
    pub is_ecomor: bool,
}

impl LargestClaims {
    /// Each thin slice of amounts costs the number of claims that are paid there.
    pub fn expected_recoveries(self, risk: &Risk, expected_claims: f64) -> Measured {
        risk.integral_of(&|chance| self.claims_paid(expected_claims * chance))
    }

    /// If a Poisson number N of claims reach a slice: E min(N, r), or for ECOMOR E[N; N ≤ r].
    fn claims_paid(self, mean: f64) -> f64 {
        let count = f64::from(self.count);
        let while_few = mean * exp(ln_gamma_upper(count, mean));
        if self.is_ecomor { while_few } else { while_few - count * expm1(ln_gamma_upper(count + 1.0, mean)) }
    }

    /// After each claim, the total that is kept if the cover takes the largest so far.
    pub fn fill_retained(self, amounts: &[f64], retained: &mut Vec<f64>) {
        // In rising order. A claim is kept from the moment that it is not among them.
        let mut ceded = vec![0.0; self.count as usize];
        let (mut kept, mut largest_kept) = (0.0, 0.0_f64);
        let copies = if self.is_ecomor { f64::from(self.count) } else { 0.0 };
        retained.clear();
        for &amount in amounts {
            let dropped = amount.min(ceded[0]);
            if amount > ceded[0] {
                let place = ceded.partition_point(|other| *other < amount);
                ceded.copy_within(1..place, 0);
                ceded[place - 1] = amount;
            }
            kept += dropped;
            largest_kept = largest_kept.max(dropped);
            retained.push(kept + copies * largest_kept);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_so_far_are_ceded() {
        let retained = |count, is_ecomor| {
            let mut retained = Vec::new();
            LargestClaims { count, is_ecomor }.fill_retained(&[3.0, 1.0, 7.0, 5.0], &mut retained);
            retained
        };
        assert_eq!(retained(1, false), [0.0, 1.0, 4.0, 9.0]);
        assert_eq!(retained(2, false), [0.0, 0.0, 1.0, 4.0]);
        assert_eq!(retained(2, true), [0.0, 0.0, 3.0, 10.0]);
    }
}
