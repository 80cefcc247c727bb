// Native HiGHS as the peer, through Python.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, SetupError, onPath, output, run, say } from '../scripts/lib/shell.mjs';
import { measure } from './process.mjs';

/** HiGHS looks at its clock only between some long steps. */
const GRACE_SECONDS = 60;

/**
 * @typedef {object} Peer
 * @property {string} [version]
 * @property {(number | null)[]} reached seconds to each gap, or null
 * @property {number} seconds
 * @property {number | null} objective
 * @property {number | null} gap
 * @property {number} [bytes]
 */

/**
 * A Python that has highspy: the system's, or one set up in `folder`.
 * @param {string} folder
 * @returns {string}
 */
export function findPython(folder) {
  const system = onPath('python3') ?? onPath('python');
  if (!system) throw new SetupError('HiGHS needs Python 3. To run without it, pass --highs-limit 0');
  const own = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const ready = [system, own].find((python) => existsSync(python) && output(python, ['-c', 'import highspy']) === '');
  if (ready) return ready;
  say(`installing highspy in ${folder}`);
  run(system, ['-m', 'venv', folder]);
  run(own, ['-m', 'pip', 'install', '--quiet', 'highspy']);
  return own;
}

/**
 * @param {string} python
 * @param {string} mps
 * @param {number} limit seconds
 * @param {number[]} gaps
 * @returns {Promise<Peer>}
 */
export async function runHighs(python, mps, limit, gaps) {
  const args = [join(ROOT, 'benches/highs.py'), mps, ...[limit, ...gaps].map(String)];
  const { result, bytes } = await measure(python, args, limit + GRACE_SECONDS);
  const unfinished = { reached: gaps.map(() => null), seconds: limit, objective: null, gap: null };
  return { .../** @type {Peer} */ (result ?? unfinished), bytes };
}
