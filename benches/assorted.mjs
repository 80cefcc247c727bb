// How the native command fares on cases that the generator draws at random.
import { join } from 'node:path';
import { SetupError, run, say } from '../scripts/lib/shell.mjs';
import { measure } from './process.mjs';
import { percent, table } from './tables.mjs';

/** @typedef {{ seed: number, seconds: number, gap: number }} Drawn */

/** Each case is solved to the smaller gap, for this many seconds at most. */
const [ROUGH_GAP, GAP] = [0.01, 0.001];
const TIME_LIMIT = 10;
/** Seconds after which a solve has ignored its limit. */
const PATIENCE = 120;
const WORST_NAMED = 3;

/**
 * @param {string} name
 * @param {Drawn[]} solves
 * @param {'seconds' | 'gap'} figure
 * @param {(value: number) => string} show
 * @returns {string[]}
 */
function spread(name, solves, figure, show) {
  const sorted = [...solves].sort((a, b) => b[figure] - a[figure]);
  const median = (sorted[sorted.length >> 1][figure] + sorted[(sorted.length - 1) >> 1][figure]) / 2;
  const worst = sorted.slice(0, WORST_NAMED).map((solve) => `${solve.seed} (${show(solve[figure])})`);
  return [name, show(median), show(sorted[0][figure]), worst.join(', ')];
}

/**
 * @param {{ native: string, scratch: string }} bench
 * @param {number} first seed
 * @param {number} count
 * @returns {Promise<string>}
 */
export async function assortedTable({ native, scratch }, first, count) {
  const folder = join(scratch, 'assorted');
  const files = [join(folder, 'model.csv'), '--scenario', join(folder, 'scenario.json')];
  /** @type {Drawn[]} */
  const solves = [];
  for (let seed = first; seed < first + count; seed++) {
    say(`measuring assorted, seed ${seed}`);
    run(native, ['example', 'assorted', folder, '--seed', String(seed), '--force']);
    const { result } = await measure(native, ['solve', ...files, `--gap=${GAP}`, `--time-limit=${TIME_LIMIT}`, '--json'], PATIENCE);
    if (!result) throw new SetupError(`seed ${seed} was still running after ${PATIENCE} s`);
    const { seconds, gap } = /** @type {import('./tables.mjs').Solve} */ (result);
    solves.push({ seed, seconds, gap });
  }
  const within = (/** @type {number} */ most) => `${solves.filter(({ gap }) => gap <= most).length} within ${percent(most)}`;
  const rows = [spread('Seconds', solves, 'seconds', (seconds) => seconds.toFixed(2)), spread('Gap', solves, 'gap', percent)];
  const counts = `Of seeds ${first} to ${first + count - 1}, in ${TIME_LIMIT} s each: ${within(ROUGH_GAP)}, and ${within(GAP)}.`;
  return `${counts}\n\n${table([`To ${percent(GAP)}, natively`, 'Median', 'Worst', 'Worst seeds'], rows)}`;
}
