// npm run bench -- [options] [CASE...]: Stopewise in Chromium and natively, beside HiGHS. See docs/benchmarks.md.
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { SWITCHES } from '../scripts/lib/build.mjs';
import { startDriver } from '../scripts/lib/driver.mjs';
import { ROOT, SetupError, main, run, say } from '../scripts/lib/shell.mjs';
import { requireCargo } from '../scripts/lib/toolchain.mjs';
import { crosscutTable } from './crosscuts.mjs';
import { findPython, runHighs } from './highs.mjs';
import { measure } from './process.mjs';
import { responseTable } from './responses.mjs';
import { SCHEDULED, scheduleTable } from './schedules.mjs';
import { GAPS, PEER_GAPS, profileTable, samplingTable, speedTable } from './tables.mjs';

/** @typedef {import('./tables.mjs').Solve} Solve */

const CUBOIDS = ['lode-small', 'lode', 'lode-cutoff', 'vein', 'lode-fine', 'lode-wide', 'lode-large'];
const FITTED = ['narrow-vein', 'narrow-vein-long', 'narrow-vein-splays', 'narrow-vein-thick', 'narrow-vein-district'];
const GENERATED = [...CUBOIDS, ...FITTED];
const SCRATCH = join(ROOT, 'target/bench');
const NATIVE = join(ROOT, 'target/release', process.platform === 'win32' ? 'stopewise.exe' : 'stopewise');
/** Seconds that Stopewise gets for one solve. */
const TIME_LIMIT = 60;

/**
 * The folders of the named cases, or of all.
 * @param {string[]} names
 * @param {string | undefined} folder holds one case, or a folder for each
 * @param {string} seed
 * @returns {string[]}
 */
function findCases(names, folder, seed) {
  if (folder === undefined) {
    return (names.length > 0 ? names : GENERATED).map((name) => {
      run(NATIVE, ['example', name, join(SCRATCH, name), '--seed', seed, '--force']);
      return join(SCRATCH, name);
    });
  }
  const root = resolve(process.env.INIT_CWD ?? '.', folder);
  if (!existsSync(root)) throw new SetupError(`there is no folder ${root}`);
  const isCase = (/** @type {string} */ path) => ['model.csv', 'scenario.json'].every((file) => existsSync(join(path, file)));
  const named = names.map((name) => join(root, name));
  const found = names.length > 0 ? named : [root, ...readdirSync(root).sort().map((name) => join(root, name))].filter(isCase);
  const missing = found.length === 0 ? root : found.find((path) => !isCase(path));
  if (missing) throw new SetupError(`${missing} has no model.csv and scenario.json`);
  return found;
}

/**
 * For each gap, the solve with the median time.
 * @param {number} repeats
 * @param {(gap: number) => Promise<Solve>} solve
 * @returns {Promise<Solve[]>}
 */
async function medians(repeats, solve) {
  const found = [];
  for (const gap of GAPS) {
    const solves = [];
    while (solves.length < repeats) solves.push(await solve(gap));
    found.push(solves.sort((a, b) => a.seconds - b.seconds)[solves.length >> 1]);
  }
  return found;
}

/**
 * Each solver's layout is a check on the other's bound.
 * @param {import('./tables.mjs').Measured} measured
 */
function crossCheck({ name, browser, native, peer }) {
  const solves = [...browser, ...native];
  const theirs = peer?.objective ?? 0;
  const best = Math.max(theirs, ...solves.map(({ objective }) => objective));
  const peerBound = theirs > 0 && peer?.gap != null ? theirs * (1 + peer.gap) : Infinity;
  const bound = Math.min(peerBound, ...solves.map((solve) => solve.bound));
  if (bound < best * (1 - 1e-6)) throw new SetupError(`${name}: a bound of ${bound} is below a layout worth ${best}`);
}

await main(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...SWITCHES,
      cold: { type: 'boolean' },
      cases: { type: 'string' },
      seed: { type: 'string', default: '1' },
      repeats: { type: 'string', default: '3' },
      workers: { type: 'string' },
      responses: { type: 'boolean' },
      crosscuts: { type: 'boolean' },
      schedules: { type: 'boolean' },
      'highs-limit': { type: 'string', default: '300' },
    },
  });
  const [repeats, highsLimit] = [Number(values.repeats), Number(values['highs-limit'])];
  if (!(repeats >= 1 && highsLimit >= 0)) throw new SetupError('--repeats is 1 or more, and --highs-limit 0 or more');
  const workers = values.workers === undefined ? undefined : Number(values.workers);
  requireCargo();
  run('cargo', ['build', '--release']);
  const python = highsLimit > 0 ? findPython(join(SCRATCH, 'python')) : undefined;
  const isUsual = positionals.length === 0 && values.cases === undefined;
  const folders = findCases(values.schedules && isUsual ? SCHEDULED : positionals, values.cases, values.seed);
  const driver = await startDriver(values);
  const results = [];
  try {
    if (values.schedules) {
      mkdirSync(SCRATCH, { recursive: true });
      const bench = { native: NATIVE, scratch: SCRATCH, driver, python, highsLimit, repeats };
      return console.log(await scheduleTable(bench, folders));
    }
    if (values.crosscuts) {
      /** @type {import('./crosscuts.mjs').Solver} */
      const solve = (model, scenario, gap) => driver.solve({ files: [model], scenario, gap, time_limit: TIME_LIMIT, workers });
      return console.log(await crosscutTable(folders, solve, { repeats, scratch: SCRATCH }));
    }
    for (const folder of folders) {
      const [name, model, scenario] = [basename(folder), join(folder, 'model.csv'), join(folder, 'scenario.json')];
      const files = [model, '--scenario', scenario];
      say(`measuring ${name}`);
      const inspected = await measure(NATIVE, ['inspect', ...files, '--json']);
      const { rows, realisations } = /** @type {{ rows: number, realisations: number }} */ (inspected.result);
      const browser = await medians(repeats, async (gap) => {
        /** @type {number | undefined} */
        let firstLayout;
        /** @type {(progress: { seconds: number, objective: number }) => void} */
        const onProgress = ({ seconds, objective }) => void (firstLayout ??= objective > 0 ? seconds : undefined);
        const result = await driver.solve({ files: [model], scenario, gap, time_limit: TIME_LIMIT, workers, onProgress });
        return { ...result, bytes: result.peak_wasm_bytes, firstLayout };
      });
      const native = await medians(repeats, async (gap) => {
        const options = [`--gap=${gap}`, `--time-limit=${TIME_LIMIT}`, ...(workers ? [`--threads=${workers}`] : [])];
        const { result, bytes } = await measure(NATIVE, ['solve', ...files, ...options, '--json']);
        return { .../** @type {Solve} */ (result), bytes };
      });
      const mps = join(SCRATCH, 'peer.mps');
      // With fitted walls the MPS file holds only the stopes that our search found, so it is no race and no check.
      const hasPeer = python && !native[0].sampling;
      if (hasPeer) run(NATIVE, ['export-mps', ...files, '--output', mps]);
      const peer = hasPeer ? await runHighs(python, mps, highsLimit, PEER_GAPS) : undefined;
      rmSync(mps, { force: true });
      results.push({ name, rows, realisations, browser, native, peer });
      crossCheck(results[results.length - 1]);
    }
    if (values.responses) console.log(`${await responseTable(driver)}\n`);
  } finally {
    await driver.close();
  }
  const version = results.find(({ peer }) => peer?.version)?.peer?.version;
  console.log(`${cpus().length} × ${cpus()[0]?.model}${version ? `, HiGHS ${version}` : ''}\n\n${speedTable(results)}\n`);
  console.log(`Seconds in Chromium, to the smallest gap:\n\n${profileTable(results)}`);
  const fitted = results.filter(({ browser }) => browser[0].sampling);
  if (fitted.length > 0) console.log(`\nFitted walls in Chromium, to the largest gap:\n\n${samplingTable(fitted)}`);
});
