//! A level's best plan among the stopes that it holds.

use super::along::best_run;
use super::brief::Brief;
use super::planes::NONE;
use crate::candidates::{FAR, NEAR};
use crate::solver::plan::Plan;
use std::rc::Rc;

/// The plan, if there is one, and its worth.
pub fn best_held(brief: &Brief) -> (Option<Rc<Plan>>, f64) {
    let (stock, rules) = (brief.stock, brief.rules);
    let mut free: Vec<u32> =
        (0..stock.count_held() as u32).filter(|&candidate| brief.is_free(candidate)).collect();
    free.sort_by_key(|&candidate| (stock.held(candidate).panel, stock.held(candidate).stope.walls));

    let mut worths = vec![NONE; stock.panels.len()];
    let mut fillings = vec![Vec::new(); stock.panels.len()];
    for stopes in free.chunk_by(|&a, &b| stock.held(a).panel == stock.held(b).panel) {
        let panel = stock.held(stopes[0]).panel as usize;
        (worths[panel], fillings[panel]) = best_apart(brief, stopes);
    }
    for &panel in &rules.used {
        let (worth, filling) = (&mut worths[panel as usize], &mut fillings[panel as usize]);
        if *worth <= 0.0 && brief.required(panel).next().is_some() {
            (*worth, *filling) = (0.0, Vec::new());
        }
        *worth += brief.required(panel).map(|candidate| brief.worth(candidate)).sum::<f64>();
        filling.extend(brief.required(panel));
    }
    let run = best_run(brief, &worths);
    let stopes = run.panels.iter().flat_map(|&panel| &fillings[panel as usize]).copied();
    (Plan::new(brief.instance, brief.level, stopes.collect()), run.worth)
}

/// The best one or more of a panel's stopes that keep their pillars. They come in order across strike.
fn best_apart(brief: &Brief, stopes: &[u32]) -> (f64, Vec<u32>) {
    let walls = |index: usize| brief.stock.held(stopes[index]).stope.walls;
    let better = |a: &(f64, Option<usize>), b: &(f64, Option<usize>)| a.0.total_cmp(&b.0);
    // For each stope, the best set that ends with it, and the stope before it.
    let mut sets: Vec<(f64, Option<usize>)> = Vec::with_capacity(stopes.len());
    for (index, &candidate) in stopes.iter().enumerate() {
        let clear = (0..index)
            .filter(|&other| walls(other)[FAR].steps_to(walls(index)[NEAR])[0] >= brief.lattice.pillar);
        let best = clear.map(|other| (sets[other].0, Some(other))).max_by(better);
        let (before, previous) = best.filter(|&(worth, _)| worth > 0.0).unwrap_or((0.0, None));
        sets.push((before + brief.worth(candidate), previous));
    }
    let (worth, last) =
        (0..sets.len()).map(|index| (sets[index].0, Some(index))).max_by(better).unwrap_or((NONE, None));
    (worth, std::iter::successors(last, |&index| sets[index].1).map(|index| stopes[index]).collect())
}
