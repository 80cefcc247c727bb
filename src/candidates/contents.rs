//! What a stope holds and yields: as the search samples it, and exactly.

use super::walls::{Envelope, Fitted, Ground, RockCell, Solid, Tubes, WallLattice};
use super::{ACROSS, ALONG, Rock, Site, Stope, Terms, UP, Yield, overlap};
use std::ops::Range;

/// Adds up the cells in a solid, and makes the rest of it up with barren rock.
struct RockSum<'a> {
    site: &'a Site<'a>,
    ground: Ground<'a>,
    realisations: Range<usize>,
    sums: Vec<Rock>,
    volume: f64,
}

impl<'a> RockSum<'a> {
    fn new(site: &'a Site<'a>, realisations: Range<usize>) -> Self {
        let sums = vec![Rock::default(); realisations.len()];
        Self { site, ground: site.ground(), realisations, sums, volume: 0.0 }
    }

    fn add(&mut self, cell: &RockCell, volume: f64) {
        let tonnes = cell.density * volume;
        let rock = self.site.valuation.block(tonnes, cell.credit * tonnes);
        let grades = &self.ground.grades(cell)[self.realisations.clone()];
        self.sums.iter_mut().zip(grades).for_each(|(sum, &grade)| sum.add(&rock(grade)));
        self.volume += volume;
    }

    fn yields(self, volume: f64, terms: Terms) -> Vec<Yield> {
        let barren =
            self.site.valuation.block(self.ground.barren_density() * (volume - self.volume), 0.0)(0.0);
        let mined = |mut rock: Rock| {
            rock.add(&barren);
            terms.mine(rock)
        };
        self.sums.into_iter().map(mined).collect()
    }
}

/// A fitted stope in the sampled model.
pub struct SampledStope {
    /// In each design realisation.
    pub yields: Vec<Yield>,
    /// Whether its zone holds at least half of its metal.
    pub is_in_zone: bool,
    /// Whether it falls short of the stope cut-off by grade, and by value.
    pub shortfalls: [bool; 2],
}

/// A zone's share of a stope's metal may fall this far short of a half, which is rounding noise.
pub const SHARE_NOISE: f64 = 1e-9;

impl Site<'_> {
    /// The lattice of a zone that has walls.
    pub fn lattice(&self, zone: usize) -> &WallLattice {
        self.zones[zone].lattice.as_ref().expect("only a zone with walls has fitted stopes")
    }

    pub fn solid(&self, stope: &Stope) -> Solid {
        match stope {
            Stope::Fitted(stope) => self.lattice(stope.zone).solid(stope.place, stope.walls),
            Stope::Cuboid(stope) => stope.solid(&self.frame),
        }
    }

    /// A stope grown by the pillars that it keeps from those of a zone.
    pub fn envelope(&self, stope: &Stope, zone: usize) -> Envelope {
        self.zones[stope.zone()].metres.beside(&self.zones[zone].metres).envelope(self.solid(stope))
    }

    /// Whether two levels, each given by its zone and floor, come closer than the larger sill pillar.
    pub fn adjacent(&self, (zone, floor): (usize, f64), (other, other_floor): (usize, f64)) -> bool {
        let (own, theirs) = (&self.zones[zone].metres, &self.zones[other].metres);
        overlap(own.beside(theirs).storey(floor), theirs.beside(own).storey(other_floor))
    }

    /// Stopes that are farther apart than this along strike keep their pillars, in any zones.
    pub fn widest_rib(&self) -> f64 {
        let ribs = self.zones.iter().map(|zone| {
            zone.metres.pillars[ALONG].max(f64::from(zone.pillars[ALONG]) * self.frame.size[ALONG])
        });
        ribs.fold(0.0, f64::max)
    }

    /// Whether two stopes of one level, or of adjacent ones, break a pillar across or along strike.
    #[inline]
    pub fn too_close(&self, a: &Stope, b: &Stope) -> bool {
        match (a, b) {
            (Stope::Cuboid(a), Stope::Cuboid(b)) => {
                a.plan.too_close(b.plan, self.zones[a.zone].contact_pillars(&self.zones[b.zone]))
            }
            _ => self.envelope(a, b.zone()).meets(&self.envelope(b, a.zone())),
        }
    }

    /// The terms for a fitted stope on a floor. Its overbreak is rock like any other, so its width does not count.
    pub fn fitted_terms(&self, floor: f64) -> Terms {
        self.valuation.terms(f64::INFINITY, self.frame.metres(UP, self.frame.counts[UP]) - floor)
    }

    /// A stope's exact yield in each of `realisations`.
    pub fn yields(&self, stope: &Stope, realisations: Range<usize>) -> Vec<Yield> {
        match stope {
            Stope::Cuboid(cuboid) => self.cuboid_yields(cuboid, realisations),
            Stope::Fitted(fitted) => self.solid_yields(fitted.zone, self.solid(stope), realisations),
        }
    }

    /// The exact yield of a solid and its overbreak, in a zone that has walls.
    pub fn solid_yields(&self, zone: usize, solid: Solid, realisations: Range<usize>) -> Vec<Yield> {
        let (solid, mut tally) = (self.lattice(zone).broken(solid), RockSum::new(self, realisations));
        self.ground().cut_by(solid).for_each(|(cell, volume)| tally.add(cell, volume));
        tally.yields(solid.volume(), self.fitted_terms(solid.up[0]))
    }

    /// What the search takes a stope to yield in each design realisation.
    pub fn searched_yields(&self, stope: &Stope) -> Vec<Yield> {
        match stope {
            Stope::Cuboid(cuboid) => self.cuboid_yields(cuboid, self.model.design()),
            Stope::Fitted(fitted) => self.sample(fitted).yields,
        }
    }

    /// Whether a stope falls short of a stope cut-off, as the search values it.
    pub fn is_below_cutoff(&self, stope: &Stope) -> bool {
        let shortfalls = |stope: &Stope| match stope {
            Stope::Fitted(fitted) => self.sample(fitted).shortfalls,
            Stope::Cuboid(cuboid) => self.valuation.shortfalls(
                &Yield::mean(self.searched_yields(stope)),
                self.terms(cuboid.plan.extent(ACROSS), cuboid.floor),
            ),
        };
        self.valuation.has_stope_cutoff() && shortfalls(stope).contains(&true)
    }

    pub fn sample(&self, stope: &Fitted) -> SampledStope {
        let tubes = Tubes::new(self.lattice(stope.zone), stope.place);
        let (mut tally, mut lead, mut metal) = (RockSum::new(self, self.model.design()), 0.0, 0.0);
        let volume = tubes.measure(self.ground(), stope.place, stope.walls, |cell, volume| {
            tally.add(cell, volume);
            if self.zones.len() > 1 {
                let own = volume * self.own_metal(stope.zone, cell);
                (lead, metal) = (lead + own, metal + own.abs());
            }
        });
        let terms = self.fitted_terms(tubes.up[0]);
        let yields = tally.yields(volume, terms);
        SampledStope {
            shortfalls: self.valuation.shortfalls(&Yield::mean(&yields), terms),
            yields,
            is_in_zone: lead >= -SHARE_NOISE * metal,
        }
    }

    /// In proportion to the mean metal in a cubic metre of a cell, and negative if it is not in `zone`.
    pub fn own_metal(&self, zone: usize, cell: &RockCell) -> f64 {
        let metal = cell.density * self.ground().grades(cell)[self.model.design()].iter().sum::<f64>();
        if usize::from(cell.zone) == zone { metal } else { -metal }
    }

    /// What a cubic metre of a cell yields in each design realisation. With no cell, it is barren rock.
    #[inline]
    pub fn unit_yields(&self, cell: Option<&RockCell>, terms: Terms) -> impl Iterator<Item = Yield> + Clone {
        self.unit_yields_in(cell, terms, self.model.design())
    }

    #[inline]
    pub fn unit_yields_in(
        &self,
        cell: Option<&RockCell>,
        terms: Terms,
        realisations: Range<usize>,
    ) -> impl Iterator<Item = Yield> + Clone {
        let (density, credit, grades) = match cell {
            Some(cell) => (cell.density, cell.credit, self.ground().grades(cell)),
            None => (self.ground().barren_density(), 0.0, self.barren_grades()),
        };
        let rock = self.valuation.block(density, credit * density);
        grades[realisations].iter().map(move |&grade| terms.mine(rock(grade)))
    }

    /// The share of the tonnes in a solid whose mean grade is below the cut-off, or with none below break-even.
    pub fn planned_dilution(&self, solid: Solid) -> f64 {
        let (ground, realisations) = (self.ground(), self.model.risk_set());
        let break_even = || self.valuation.break_even_grade(f64::INFINITY);
        let least = self.scenario.economics.cutoff.or_else(break_even).unwrap_or(0.0);
        let (mut tonnes, mut ore) = (solid.volume() * ground.barren_density(), 0.0);
        for (cell, volume) in ground.cut_by(solid) {
            let grade =
                ground.grades(cell)[realisations.clone()].iter().sum::<f64>() / realisations.len() as f64;
            tonnes += volume * (cell.density - ground.barren_density());
            ore += if grade >= least && grade > 0.0 { volume * cell.density } else { 0.0 };
        }
        if tonnes > 0.0 { (1.0 - ore / tonnes).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// Whether a fitted stope or its overbreak takes ground that may not be mined.
    pub fn trespasses(&self, stope: &Fitted) -> bool {
        let lattice = self.lattice(stope.zone);
        let solid = lattice.broken(lattice.solid(stope.place, stope.walls));
        let forbidden = self.ground().forbidden(solid.across(), solid.along, solid.up);
        forbidden
            .iter()
            .filter_map(|prism| prism.shadow_on(solid.along, solid.up))
            .any(|shadow| shadow.falls_on(&solid))
    }
}
