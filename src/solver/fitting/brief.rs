//! What the prices and a node's decisions mean for one level of panels.

use super::burden::Burden;
use super::values::Toll;
use crate::candidates::{Envelope, Panel, Panels, Pin, Shadow, Solid, WallLattice, widened};
use crate::solver::contacts::Contact;
use crate::solver::instance::{Instance, StopeId};
use crate::solver::node::{LevelRules, Rules};
use crate::solver::prices::Prices;

pub struct Brief<'a> {
    pub instance: &'a Instance<'a>,
    pub level: usize,
    pub zone: usize,
    pub stock: &'a Panels,
    pub lattice: &'a WallLattice,
    pub access: usize,
    pub rules: &'a LevelRules,
    pub prices: &'a Prices,
    /// The whole level's.
    pub burden: Burden,
    /// For each of its contacts.
    pins: Vec<Pin>,
}

impl<'a> Brief<'a> {
    pub fn new(
        instance: &'a Instance<'a>,
        level: usize,
        stock: &'a Panels,
        rules: &'a Rules,
        prices: &'a Prices,
    ) -> Self {
        let (zone, access, rules) = (instance.levels[level].zone, rules.access, &rules.levels[level]);
        let pinned =
            prices.contacts.iter().filter_map(|&priced| Some((priced, priced.0.pin_on(instance, level)?)));
        let (contacts, pins) = pinned.unzip();
        let burden = Burden {
            contacts,
            obstacles: rules.solids.clone(),
            banned: rules.banned.iter().cloned().flatten().collect(),
            pillar: rules.pillar,
        };
        Self {
            instance,
            level,
            zone,
            stock,
            lattice: instance.site.lattice(zone),
            access,
            rules,
            prices,
            burden,
            pins,
        }
    }

    /// The price of each of a candidate's amounts.
    pub fn amount_prices(&self) -> &'a [f64] {
        &self.prices.totals[..self.instance.detail.channels()]
    }

    /// A solid of this level, grown by the pillars that it keeps from the stopes of a zone.
    fn envelope(&self, solid: Solid, zone: usize) -> Envelope {
        let zones = &self.instance.site.zones;
        zones[self.zone].metres.beside(&zones[zone].metres).envelope(solid)
    }

    /// The level's contacts that a solid is in.
    fn contacts_in(&self, solid: Solid) -> impl Iterator<Item = (Contact, f64)> {
        let envelope = self.envelope(solid, self.zone);
        let pinned = self.burden.contacts.iter().zip(&self.pins);
        pinned.filter(move |(_, pin)| pin.is_in(&envelope)).map(|(&priced, _)| priced)
    }

    fn shadow_of(&self, (level, candidate): StopeId, room: Solid) -> Option<Shadow> {
        let level = &self.instance.levels[level];
        self.instance
            .site
            .envelope(&level.stope(candidate), self.zone)
            .shadow_on(&self.envelope(room, level.zone))
    }

    /// A held stope's reward, less the price of what it uses.
    pub fn worth(&self, candidate: u32) -> f64 {
        let held = self.stock.held(candidate);
        let contacts: f64 = self.contacts_in(held.solid).map(|(_, price)| price).sum();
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

    /// The part of the level's burden that could fall on a panel.
    pub fn burden_on(&self, panel: u32) -> Burden {
        let room = self.stock.panels[panel as usize].room(self.lattice);
        let is_near =
            |&stope: &StopeId| self.shadow_of(stope, room).is_some_and(|shadow| shadow.falls_on(&room));
        Burden {
            contacts: self.contacts_in(room).collect(),
            pillar: self
                .burden
                .pillar
                .filter(|&access| self.instance.site.development[access].has_in_pillar(&room)),
            obstacles: self.burden.obstacles.iter().copied().filter(is_near).collect(),
            banned: self
                .burden
                .banned
                .iter()
                .copied()
                .filter(|&stope| self.stock.held(stope).panel == panel)
                .collect(),
        }
    }

    /// For a panel's burden, and for the ground in its reach that may not be mined.
    pub fn tolls(&self, panel: &Panel, burden: &Burden) -> Vec<Toll> {
        let (room, ground) = (panel.room(self.lattice), self.instance.site.ground());
        let priced = burden.contacts.iter().filter_map(|(contact, price)| {
            let shadow =
                contact.pin_on(self.instance, self.level)?.shadow_on(&self.envelope(room, self.zone))?;
            Some(Toll { shadow, price: Some(*price), is_rock: false })
        });
        let stopes = burden.obstacles.iter().filter_map(|&stope| self.shadow_of(stope, room));
        let pillar = burden.pillar.and_then(|access| self.instance.site.development[access].pillar_on(&room));
        let chosen =
            self.instance.site.choices.barriers.iter().filter_map(|barrier| barrier.what.shadow_on(&room));
        let [near, far] = self.lattice.widest_skins();
        let prisms = ground.forbidden(widened(room.across(), near.max(far)), room.along, room.up);
        let rock = prisms.iter().filter_map(|prism| prism.shadow_on(room.along, room.up));
        let barred = |is_rock: bool| move |shadow: Shadow| Toll { shadow, price: None, is_rock };
        priced
            .chain(stopes.chain(pillar).chain(chosen).map(barred(false)))
            .chain(rock.map(barred(true)))
            .collect()
    }
}
