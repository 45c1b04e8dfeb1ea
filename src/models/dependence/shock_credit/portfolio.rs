//! Groups of firms, and the shocks that reach them.

use super::inputs::{ChanceCell, Counting, PortfolioInput, Sector, ShareCell};
use crate::math::{exp, expm1, ln1p};
use crate::scenario::{Error, unknown_name};

/// The source's example, by rating and then sector. The chances are in per cent.
const FIRMS: [[f64; 4]; 2] = [[10_000.0, 20_000.0, 15_000.0, 5000.0], [10_000.0, 25_000.0, 10_000.0, 5000.0]];
const DEFAULT_RATES: [f64; 2] = [0.005, 0.02];
const SECTOR_RATES: [f64; 4] = [1.0, 5.0, 2.0, 4.0];
type Chances = [[[f64; 4]; 2]; 2];
const MILD: Chances =
    [[[0.25, 0.08, 0.05, 0.1], [1.0, 0.3, 0.25, 0.25]], [[0.25, 0.1, 0.4, 0.1], [1.0, 0.5, 1.5, 1.0]]];
const HARD: Chances =
    [[[0.5, 0.25, 0.125, 0.25], [2.0, 1.0, 0.5, 1.0]], [[1.0, 0.25, 1.25, 0.5], [4.0, 1.0, 5.0, 2.0]]];

#[derive(Clone)]
pub struct Group {
    pub name: String,
    pub sector: usize,
    pub firms: f64,
    pub own_rate: f64,
    /// That a firm defaults in one shock to its sector, and in one global shock.
    pub chances: [f64; 2],
    pub intended_rate: Option<f64>,
    pub exposure: f64,
}

impl Group {
    /// That a firm defaults in a year with so many shocks to its sector, and so many global ones.
    pub fn default_chance(&self, shocks: [f64; 2]) -> f64 {
        let ln_escape =
            |side: usize| if shocks[side] > 0.0 { shocks[side] * ln1p(-self.chances[side]) } else { 0.0 };
        -expm1(ln_escape(0) + ln_escape(1) - self.own_rate)
    }
}

#[derive(Clone)]
pub struct Portfolio {
    /// Each with its rate of shocks.
    pub sectors: Vec<(String, f64)>,
    pub global_rate: f64,
    pub groups: Vec<Group>,
}

fn sector_of(sectors: &[Sector], name: &str, row: usize) -> Result<usize, Error> {
    let known: Vec<&str> = sectors.iter().map(|sector| sector.sector.trim()).collect();
    if let Some(row) = (0..known.len()).find(|row| known[..*row].contains(&known[*row])) {
        return Err(Error::input(
            &format!("portfolio.sectors.{row}.sector"),
            "An earlier row has this name.",
        ));
    }
    let unknown = || {
        Error::input(&format!("portfolio.cells.{row}.sector"), unknown_name("sector", name.trim(), &known))
    };
    known.iter().position(|known| *known == name.trim()).ok_or_else(unknown)
}

fn name_of(sector: &str, rating: &str) -> String {
    if rating.trim().is_empty() {
        sector.trim().to_owned()
    } else {
        format!("{}, {}", sector.trim(), rating.trim())
    }
}

impl ChanceCell {
    fn group(&self, sectors: &[Sector], row: usize) -> Result<Group, Error> {
        let (name, sector) = (name_of(&self.sector, &self.rating), sector_of(sectors, &self.sector, row)?);
        let (firms, chances) = (f64::from(self.firms), [self.sector_chance, self.global_chance]);
        Ok(Group {
            name,
            sector,
            firms,
            own_rate: self.own_rate,
            chances,
            intended_rate: self.default_rate,
            exposure: self.exposure,
        })
    }
}

impl ShareCell {
    fn group(&self, sectors: &[Sector], global_rate: f64, row: usize) -> Result<Group, Error> {
        let fault =
            |column: &str, message: &str| Error::input(&format!("portfolio.cells.{row}.{column}"), message);
        let (sector, own_share) =
            (sector_of(sectors, &self.sector, row)?, 1.0 - self.sector_share - self.global_share);
        if own_share < -1e-9 {
            return Err(fault("global_share", "The two shares add to more than 100%."));
        }
        let chance = |share: f64, shocks: f64, column: &str| match share * self.default_rate {
            0.0 => Ok(0.0),
            defaults if defaults <= shocks => Ok(defaults / shocks),
            _ => Err(fault(
                column,
                "Those shocks are too rare to bring this share, even if every firm defaults in each.",
            )),
        };
        let chances = [
            chance(self.sector_share, sectors[sector].rate, "sector_share")?,
            chance(self.global_share, global_rate, "global_share")?,
        ];
        let (name, own_rate) = (name_of(&self.sector, &self.rating), own_share.max(0.0) * self.default_rate);
        Ok(Group {
            name,
            sector,
            firms: f64::from(self.firms),
            own_rate,
            chances,
            intended_rate: None,
            exposure: self.exposure,
        })
    }
}

impl Portfolio {
    pub fn new(input: &PortfolioInput) -> Result<Self, Error> {
        let own = |sectors: &[Sector], global_rate: f64, groups: Result<Vec<Group>, Error>| {
            Ok(Self {
                sectors: sectors
                    .iter()
                    .map(|sector| (sector.sector.trim().to_owned(), sector.rate))
                    .collect(),
                global_rate,
                groups: groups?,
            })
        };
        let portfolio = match input {
            PortfolioInput::ByShare { share } => Self::with_share(*share),
            PortfolioInput::ByFrequency { frequency } => {
                Self::example(0.4, 0.2, HARD).with_frequency(*frequency)
            }
            PortfolioInput::Chances { global_rate, sectors, cells } => own(
                sectors,
                *global_rate,
                cells.iter().enumerate().map(|(row, cell)| cell.group(sectors, row)).collect(),
            )?,
            PortfolioInput::Shares { global_rate, sectors, cells } => own(
                sectors,
                *global_rate,
                cells.iter().enumerate().map(|(row, cell)| cell.group(sectors, *global_rate, row)).collect(),
            )?,
        };
        match portfolio.mean(Counting::Events, |_| 1.0) {
            ..1e-9 => Err(Error::input("portfolio.cells", "No firm can default.")),
            _ => Ok(portfolio),
        }
    }

    fn example(own_share: f64, global_rate: f64, [sector_chances, global_chances]: Chances) -> Self {
        let group = |sector: usize, rating: usize| Group {
            name: format!("Sector {}, rating {}", sector + 1, rating + 1),
            sector,
            firms: FIRMS[rating][sector],
            own_rate: own_share * DEFAULT_RATES[rating],
            chances: [sector_chances, global_chances].map(|chances| chances[rating][sector] / 100.0),
            intended_rate: None,
            exposure: 1.0,
        };
        let sectors = (1..)
            .zip(SECTOR_RATES)
            .map(|(sector, rate)| (format!("Sector {sector}"), global_rate * rate))
            .collect();
        Self {
            sectors,
            global_rate,
            groups: (0..4).flat_map(|sector| [group(sector, 0), group(sector, 1)]).collect(),
        }
    }

    pub fn with_share(share: f64) -> Self {
        Self::example(1.0 - share, share, MILD)
    }

    /// The same default rates, from shocks that come so many times as often.
    pub fn with_frequency(&self, factor: f64) -> Self {
        let mut changed = Self { global_rate: self.global_rate * factor, ..self.clone() };
        changed.sectors.iter_mut().for_each(|(_, rate)| *rate *= factor);
        changed
            .groups
            .iter_mut()
            .for_each(|group| group.chances = group.chances.map(|chance| (chance / factor).min(1.0)));
        changed
    }

    /// A firm's rate of default from its own causes, its sector's and global ones.
    pub fn rates(&self, group: &Group) -> [f64; 3] {
        [group.own_rate, self.sectors[group.sector].1 * group.chances[0], self.global_rate * group.chances[1]]
    }

    pub fn rate(&self, group: &Group) -> f64 {
        self.rates(group).iter().sum()
    }

    /// Of the defaults, each weighted by its group's `size`.
    pub fn mean(&self, counting: Counting, size: fn(&Group) -> f64) -> f64 {
        let each = |group: &Group| {
            if counting == Counting::Events { self.rate(group) } else { -expm1(-self.rate(group)) }
        };
        self.groups.iter().map(|group| group.firms * size(group) * each(group)).sum()
    }

    /// Of one firm's defaults.
    fn own_variance(&self, group: &Group, counting: Counting) -> f64 {
        let rate = self.rate(group);
        if counting == Counting::Events { rate } else { -expm1(-rate) * exp(-rate) }
    }

    /// With the same default rates, and no shocks.
    pub fn independent_variance(&self, counting: Counting) -> f64 {
        self.groups.iter().map(|group| group.firms * self.own_variance(group, counting)).sum()
    }

    pub fn variance(&self, counting: Counting, size: fn(&Group) -> f64) -> f64 {
        let covariance = |one: &Group, other: &Group| {
            let of_sector =
                if one.sector == other.sector { self.rates(one)[1] * other.chances[0] } else { 0.0 };
            let together = of_sector + self.rates(one)[2] * other.chances[1];
            if counting == Counting::Events {
                together
            } else {
                exp(together - self.rate(one) - self.rate(other)) * -expm1(-together)
            }
        };
        let of_group = |(place, one): (usize, &Group)| {
            let with = |(other_place, other): (usize, &Group)| {
                (other.firms - f64::from(place == other_place)) * size(other) * covariance(one, other)
            };
            one.firms
                * size(one)
                * (size(one) * self.own_variance(one, counting)
                    + self.groups.iter().enumerate().map(with).sum::<f64>())
        };
        self.groups.iter().enumerate().map(of_group).sum::<f64>().max(0.0)
    }

    /// The sectors' in order, and then the global one.
    pub fn shocks(&self) -> Vec<Shock<'_>> {
        let reached = |side: usize, sector: Option<usize>| {
            let groups =
                self.groups.iter().filter(|group| sector.is_none_or(|sector| group.sector == sector));
            groups
                .map(|group| (group.firms, group.chances[side]))
                .filter(|(firms, chance)| firms * chance > 0.0)
                .collect()
        };
        let of_sectors = self.sectors.iter().enumerate().map(|(place, (name, rate))| Shock {
            name,
            rate: *rate,
            reach: reached(0, Some(place)),
        });
        of_sectors
            .chain([Shock { name: "Global", rate: self.global_rate, reach: reached(1, None) }])
            .collect()
    }

    pub fn has_exposures(&self) -> bool {
        self.groups.iter().any(|group| group.exposure != 1.0)
    }

    /// The expected defaults that no shock causes.
    pub fn own_defaults(&self) -> f64 {
        self.groups.iter().map(|group| group.firms * group.own_rate).sum()
    }
}

pub struct Shock<'a> {
    pub name: &'a str,
    pub rate: f64,
    /// The firms of each group that it can hit, and the chance for each of them.
    pub reach: Vec<(f64, f64)>,
}

impl Shock<'_> {
    /// The expected defaults in one.
    pub fn size(&self) -> f64 {
        self.reach.iter().map(|(firms, chance)| firms * chance).sum()
    }

    /// What it adds to the variance of the year's default events.
    pub fn variance(&self) -> f64 {
        self.rate
            * (self.size() * self.size()
                + self.reach.iter().map(|(firms, chance)| firms * chance * (1.0 - chance)).sum::<f64>())
    }
}
