//! The measures by name, and the properties of each.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// # Mean
    Mean,
    /// # Value at risk
    /// The amount that the loss exceeds with probability α.
    Var,
    /// # Tail value at risk
    /// The average of the worst α of outcomes.
    Tvar,
    /// # Haezendonck-Goovaerts
    /// The least amount that a Markov bound with the power k holds to α.
    Haezendonck,
    /// # Entropic value at risk
    /// The least amount that an exponential bound holds to α.
    Entropic,
    /// # Expectile
    /// Balances the expected excess and the expected deficit, with weights p and α.
    Expectile,
    /// # Orlicz
    /// Markov's bound on the k-th power of the loss, held to α.
    Orlicz,
    /// # Orlicz on the excess
    /// The value at risk plus the k-norm of the excess over it.
    ExcessOrlicz,
    /// # Orlicz on the excess, at the level
    /// The same, with the excess averaged over the worst α of outcomes.
    ExcessOrliczAtLevel,
    /// # Deviation
    /// The mean plus the k-norm of the distance from it.
    Deviation,
    /// # Deviation, at the level
    /// With k = 2, the mean plus 1/√α standard deviations.
    DeviationAtLevel,
    /// # Mean value
    /// The k-norm of the loss.
    MeanValue,
    /// # Swiss
    /// Between the mean value and zero-utility premiums.
    Swiss,
    /// # Zero utility
    /// The premium that leaves the insurer's expected utility as it was.
    ZeroUtility,
    /// # Exponential
    /// The least that an insurer with constant risk aversion β would accept.
    Exponential,
    /// # Esscher
    /// The mean after weighting each outcome by e to the β times its cost.
    Esscher,
    /// # Esscher mixture
    /// An average of Esscher premiums.
    EsscherMixture,
    /// # Distortion
    /// The mean after raising the chance of exceeding each amount.
    Distortion,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Property {
    Homogeneous,
    TranslationInvariant,
    Subadditive,
    AddsIfIndependent,
    AddsIfComonotonic,
}

impl Measure {
    /// Each with the name of its figure and its title.
    pub const ALL: [(Self, &str, &str); 18] = [
        (Self::Mean, "mean", "Mean"),
        (Self::Var, "var", "VaR"),
        (Self::Tvar, "tvar", "TVaR"),
        (Self::Haezendonck, "haezendonck", "Haezendonck-Goovaerts"),
        (Self::Entropic, "entropic_var", "Entropic VaR"),
        (Self::Expectile, "expectile", "Expectile"),
        (Self::Orlicz, "orlicz", "Orlicz"),
        (Self::ExcessOrlicz, "excess_orlicz", "Excess Orlicz"),
        (Self::ExcessOrliczAtLevel, "excess_orlicz_at_level", "Excess Orlicz at α"),
        (Self::Deviation, "deviation", "Deviation"),
        (Self::DeviationAtLevel, "deviation_at_level", "Deviation at α"),
        (Self::MeanValue, "mean_value_premium", "Mean value"),
        (Self::Swiss, "swiss_premium", "Swiss"),
        (Self::ZeroUtility, "zero_utility_premium", "Zero utility"),
        (Self::Exponential, "exponential_premium", "Exponential"),
        (Self::Esscher, "esscher_premium", "Esscher"),
        (Self::EsscherMixture, "esscher_mixture_premium", "Esscher mixture"),
        (Self::Distortion, "distortion_premium", "Distortion"),
    ];

    pub fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}

impl Property {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Homogeneous, "Homogeneous"),
        (Self::TranslationInvariant, "Translation invariant"),
        (Self::Subadditive, "Subadditive"),
        (Self::AddsIfIndependent, "Adds if independent"),
        (Self::AddsIfComonotonic, "Adds if comonotonic"),
    ];
}
