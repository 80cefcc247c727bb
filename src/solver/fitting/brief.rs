//! What the prices and a node's decisions mean for one level of panels.

use super::values::Toll;
use crate::candidates::{Envelope, Lattice, Panel, Panels, Pin, Pose, widened};
use crate::solver::instance::Instance;
use crate::solver::node::{LevelRules, Rules};
use crate::solver::prices::Prices;

/// What one panel must pay or keep clear of, beyond what every panel does.
#[derive(Clone, Default, PartialEq)]
pub struct Burden {
    pub tolls: Vec<Toll>,
    pub banned: Vec<[Pose; 2]>,
}

impl Burden {
    /// The most by which a filling can be worth more under this than under `other`. A contact takes one of its
    /// stopes at most.
    pub fn relief_from(&self, other: &Self) -> f64 {
        let price = |toll: &Toll| toll.price.unwrap_or(f64::INFINITY);
        let mut own: Vec<&Toll> = self.tolls.iter().collect();
        let relief = |toll: &Toll| {
            let same = own.iter().position(|own| own.shadow == toll.shadow).map(|at| own.swap_remove(at));
            let now = same.map_or(0.0, price);
            if now < price(toll) { price(toll) - now } else { 0.0 }
        };
        let keeps_bans = other.banned.iter().all(|walls| self.banned.contains(walls));
        if keeps_bans { other.tolls.iter().map(relief).sum() } else { f64::INFINITY }
    }
}

pub struct Brief<'a> {
    pub instance: &'a Instance<'a>,
    pub level: usize,
    pub zone: usize,
    pub stock: &'a Panels,
    pub lattice: &'a Lattice,
    pub access: usize,
    pub rules: &'a LevelRules,
    pub prices: &'a Prices,
    /// The contacts that it has a part in, and their prices.
    pins: Vec<(Pin, f64)>,
    /// Each stope to keep clear of, grown by its pillars to this zone, and its own zone.
    obstacles: Vec<(Envelope, usize)>,
}

impl<'a> Brief<'a> {
    pub fn new(
        instance: &'a Instance<'a>,
        level: usize,
        stock: &'a Panels,
        rules: &'a Rules,
        prices: &'a Prices,
    ) -> Self {
        let (site, zone) = (instance.site, instance.levels[level].zone);
        let pins = prices
            .contacts
            .iter()
            .filter_map(|(contact, price)| Some((contact.pin_on(instance, level)?, *price)));
        let obstacles = rules.levels[level].solids.iter().map(|&(other, candidate)| {
            (site.envelope(&instance.levels[other].stope(candidate), zone), instance.levels[other].zone)
        });
        Self {
            instance,
            level,
            zone,
            stock,
            lattice: site.lattice(zone),
            access: rules.access,
            rules: &rules.levels[level],
            prices,
            pins: pins.collect(),
            obstacles: obstacles.collect(),
        }
    }

    /// A held stope's reward, less the price of what it uses.
    pub fn worth(&self, candidate: u32) -> f64 {
        let held = self.stock.held(candidate);
        let envelope = self.instance.site.zones[self.zone].metres.envelope(held.solid);
        let contacts: f64 =
            self.pins.iter().filter(|(pin, _)| pin.is_in(&envelope)).map(|(_, price)| price).sum();
        held.reward - self.prices.of(&held.amounts) - contacts
    }

    /// Whether a held stope is neither banned nor in the way of one that must be mined.
    pub fn is_free(&self, candidate: u32) -> bool {
        !self.rules.bans(candidate) && !self.rules.obstructs(self.instance, (self.level, candidate))
    }

    /// The stopes that must be mined in a panel.
    pub fn required(&self, panel: u32) -> impl Iterator<Item = u32> {
        self.rules
            .required
            .iter()
            .copied()
            .filter(move |&candidate| self.stock.held(candidate).panel == panel)
    }

    pub fn burden(&self, number: u32) -> Burden {
        let panel = &self.stock.panels[number as usize];
        let banned = self.rules.banned.iter().cloned().flatten().map(|candidate| self.stock.held(candidate));
        let banned = banned.filter(|held| held.panel == number).map(|held| held.stope.walls).collect();
        if self.pins.is_empty() && self.obstacles.is_empty() {
            return Burden { tolls: Vec::new(), banned };
        }
        let (zones, room) = (&self.instance.site.zones, panel.room(self.lattice));
        let spacing = zones[self.zone].metres;
        let priced =
            self.pins.iter().map(|(pin, price)| (pin.shadow_on(&spacing.envelope(room)), Some(*price)));
        let barred = self.obstacles.iter().map(|(obstacle, zone)| {
            (obstacle.shadow_on(&spacing.beside(&zones[*zone].metres).envelope(room)), None)
        });
        let tolls = priced
            .chain(barred)
            .filter_map(|(shadow, price)| Some(Toll { shadow: shadow?, price, is_rock: false }));
        Burden { tolls: tolls.filter(|toll| toll.shadow.falls_on(&room)).collect(), banned }
    }

    /// The ground in a panel's reach that may not be mined.
    pub fn forbidden(&self, panel: &Panel) -> Vec<Toll> {
        let ground = self.instance.site.ground();
        if !ground.has_forbidden() {
            return Vec::new();
        }
        let (room, [near, far]) = (panel.room(self.lattice), self.lattice.widest_skins());
        let prisms = ground.forbidden(widened(room.across(), near.max(far)), room.along, room.up);
        let shadows = prisms.iter().filter_map(|prism| prism.shadow_on(room.along, room.up));
        shadows.map(|shadow| Toll { shadow, price: None, is_rock: true }).collect()
    }
}
