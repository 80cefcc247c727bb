//! A small linear programme and its dual, both solved by microlp.
//!
//! microlp gives no dual values, so the weights on the rows come from a second programme over the rows
//! that the first left tight. A failure is only ever a `None`: no bound rests on what comes from here.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOptions, Variable};

/// A row with less slack than this may carry weight.
const TIGHT: f64 = 1e-6;
/// Smaller coefficients are dropped, since microlp wants each row within a range of about a million.
const NEGLIGIBLE: f64 = 1e-9;

/// Its range starts at zero or above, or is endless on both sides.
struct LpColumn {
    cost: f64,
    least: f64,
    most: f64,
    /// `least`, or a higher bound that the rows imply.
    floor: f64,
}

struct LpRow {
    terms: Vec<(usize, f64)>,
    least: f64,
}

/// Minimises `cost . x` subject to `terms . x >= least` for each row.
#[derive(Default)]
pub struct Lp {
    columns: Vec<LpColumn>,
    rows: Vec<LpRow>,
}

pub struct Optimum {
    pub value: f64,
    pub columns: Vec<f64>,
    pub slacks: Vec<f64>,
}

fn solve(problem: &Problem) -> Option<Solution> {
    let mut options = SolveOptions::default();
    options.presolve = false;
    problem.solve_with(options).ok()?.into_solution().ok()
}

impl Lp {
    pub fn column(&mut self, cost: f64, least: f64, most: f64) -> usize {
        self.columns.push(LpColumn { cost, least, most, floor: least });
        self.columns.len() - 1
    }

    /// Says that the rows keep a column at `floor` or above. Where every column has a floor and no cost is negative, the
    /// dual simplex method can start at once, and takes a third of the time.
    pub fn implies(&mut self, column: usize, floor: f64) {
        self.columns[column].floor = floor;
    }

    /// The most that these terms can add up to.
    pub fn most_of(&self, terms: impl Iterator<Item = (usize, f64)>) -> f64 {
        terms
            .map(|(column, a)| {
                a * if a > 0.0 { self.columns[column].most } else { self.columns[column].least }
            })
            .sum()
    }

    /// No column may appear twice in `terms`.
    pub fn row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, least: f64) -> usize {
        let terms = terms.into_iter().filter(|(_, coefficient)| coefficient.abs() > NEGLIGIBLE).collect();
        self.rows.push(LpRow { terms, least });
        self.rows.len() - 1
    }

    pub fn minimise(&self) -> Option<Optimum> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);

        let vars: Vec<Variable> =
            self.columns.iter().map(|c| problem.add_var(c.cost, (c.floor, c.most))).collect();
        for row in &self.rows {
            problem.add_constraint(
                row.terms.iter().map(|&(column, a)| (vars[column], a)),
                ComparisonOp::Ge,
                row.least,
            );
        }
        let solution = solve(&problem)?;
        let columns: Vec<f64> = vars.iter().map(|&var| solution.var_value(var)).collect();
        let slack =
            |row: &LpRow| row.terms.iter().map(|&(column, a)| a * columns[column]).sum::<f64>() - row.least;
        Some(Optimum { value: solution.objective(), slacks: self.rows.iter().map(slack).collect(), columns })
    }

    /// The dual value of each row at `optimum`.
    pub fn weights(&self, optimum: &Optimum) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let mut uses: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); self.columns.len()];
        let mut vars = vec![None; self.rows.len()];
        for (index, row) in self.rows.iter().enumerate().filter(|(index, _)| optimum.slacks[*index] < TIGHT) {
            let var = problem.add_var(row.least, (0.0, f64::INFINITY));
            row.terms.iter().for_each(|&(column, a)| uses[column].push((var, a)));
            vars[index] = Some(var);
        }
        for (column, mut terms) in self.columns.iter().zip(uses).filter(|(_, terms)| !terms.is_empty()) {
            if column.most.is_finite() {
                terms.push((problem.add_var(-column.most, (0.0, f64::INFINITY)), -1.0));
            }
            if column.least > 0.0 {
                terms.push((problem.add_var(column.least, (0.0, f64::INFINITY)), 1.0));
            }
            problem.add_constraint(
                terms,
                if column.least < 0.0 { ComparisonOp::Eq } else { ComparisonOp::Le },
                column.cost,
            );
        }
        let solution = solve(&problem)?;
        Some(vars.into_iter().map(|var| var.map_or(0.0, |var| solution.var_value(var))).collect())
    }
}
