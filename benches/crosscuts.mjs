// How much longer a case takes to solve when its crosscuts have a cost.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { say } from '../scripts/lib/shell.mjs';
import { table } from './tables.mjs';

/**
 * @typedef {import('./tables.mjs').Solve} Solve
 * @typedef {(model: string, scenario: string, gap: number) => Promise<Solve>} Solver
 */

const GAPS = [0.01, 0.001];

/**
 * A case's scenario with free crosscuts, and with crosscuts at the drift's cost.
 * @param {string} folder
 * @param {string} scratch
 */
function bothScenarios(folder, scratch) {
  const scenario = JSON.parse(readFileSync(join(folder, 'scenario.json'), 'utf8'));
  mkdirSync(scratch, { recursive: true });
  return [0, scenario.economics.drift_cost].map((crosscut_cost, index) => {
    const path = join(scratch, `crosscuts-${index}.json`);
    writeFileSync(path, JSON.stringify({ ...scenario, economics: { ...scenario.economics, crosscut_cost } }));
    return path;
  });
}

/**
 * The two are solved by turns, so that the machine's noise falls on both.
 * @param {string[]} folders
 * @param {Solver} solve
 * @param {{ repeats: number, scratch: string }} options
 */
export async function crosscutTable(folders, solve, { repeats, scratch }) {
  const rows = [];
  for (const folder of folders) {
    say(`measuring ${basename(folder)}`);
    const [scenarios, row] = [bothScenarios(folder, scratch), [`\`${basename(folder)}\``]];
    for (const gap of GAPS) {
      /** @type {number[][]} */
      const seconds = [[], []];
      for (let turn = 0; turn < 2 * repeats; turn++) {
        seconds[turn % 2].push((await solve(join(folder, 'model.csv'), scenarios[turn % 2], gap)).seconds);
      }
      const [free, costed] = seconds.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
      row.push(`${free.toFixed(2)} / ${costed.toFixed(2)}`, (costed / free).toFixed(2));
    }
    rows.push(row);
  }
  return table(['Case', ...GAPS.flatMap((gap) => [`To ${100 * gap}%, s free / costed`, 'Ratio'])], rows);
}
