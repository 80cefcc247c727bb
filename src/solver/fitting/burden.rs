//! What a panel or a level must pay or keep clear of, beyond the prices that all stopes pay.

use crate::solver::contacts::Contact;
use crate::solver::instance::StopeId;

#[derive(Clone, Default, PartialEq)]
pub struct Burden {
    /// With their prices, and sorted.
    pub contacts: Vec<(Contact, f64)>,
    pub obstacles: Vec<StopeId>,
    /// Held stopes of its own.
    pub banned: Vec<u32>,
    /// The access whose pillar is in the way.
    pub pillar: Option<usize>,
}

impl Burden {
    pub fn is_empty(&self) -> bool {
        self.contacts.is_empty()
            && self.obstacles.is_empty()
            && self.banned.is_empty()
            && self.pillar.is_none()
    }

    /// The most by which stopes can be worth more under this than under `other`, unless it frees some that were
    /// barred. A contact takes one of the stopes at most.
    pub fn relief_from(&self, other: &Self) -> Option<f64> {
        let relief = |(contact, price): &(Contact, f64)| {
            let own = self.contacts.binary_search_by(|(own, _)| own.cmp(contact));
            (price - own.map_or(0.0, |at| self.contacts[at].1)).max(0.0)
        };
        let bars_as_much = other.obstacles.iter().all(|stope| self.obstacles.contains(stope))
            && other.banned.iter().all(|stope| self.banned.contains(stope))
            && other.pillar.is_none_or(|access| self.pillar == Some(access));
        bars_as_much.then(|| other.contacts.iter().map(relief).sum())
    }
}
