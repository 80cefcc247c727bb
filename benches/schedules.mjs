// How long a design takes to schedule: in Chromium, natively and with HiGHS.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { addFileInput } from '../scripts/lib/driver.mjs';
import { ROOT, SetupError, say } from '../scripts/lib/shell.mjs';
import { measure } from './process.mjs';
import { percent, table, whole } from './tables.mjs';

/**
 * @import { Client } from '../www/src/core/client.ts'
 * @import { Scenario, Schedule, Solution } from '../www/src/core/generated/types.ts'
 *
 * @typedef {object} Bench
 * @property {string} native the command's path
 * @property {string} scratch a folder for files
 * @property {Awaited<ReturnType<typeof import('../scripts/lib/driver.mjs').startDriver>>} driver
 * @property {string | undefined} python
 * @property {number} highsLimit
 * @property {number} repeats
 *
 * @typedef {{ seconds: number, reached: boolean, objective: number | null, bound: number | null }} PeerSchedule
 */

export const SCHEDULED = ['vein', 'lode', 'lode-wide'];
const GAP = 0.01;
/** Seconds that HiGHS gets beyond its limit, to build its model and to notice the time. */
const GRACE_SECONDS = 120;
const USUAL = { period: 0.25, discount_rate: 0.08, sinking_rate: 600, development_rate: 1200, fixed_cost: 5e6 };

/**
 * A case's scenario as it is scheduled. HiGHS's model has no crosscuts, and takes a stope's value from its row, so
 * no realisation is held back. A generated `lode-wide` gets small stopes, so that it has over 400 in about 60 periods.
 * @param {Scenario} own
 * @param {string} name
 * @param {'any' | 'retreat'} stope_order
 */
function scenarioFor(own, name, stope_order) {
  const economics = { ...own.economics, crosscut_cost: 0, level_cost: 0 };
  const scenario = { ...own, economics, columns: { ...own.columns, validation_grades: [] } };
  const small = { level_height: 30, widths: [20], lengths: [20], heights: [30], longitudinal_pillar: 10 };
  if (name === 'lode-wide') scenario.zones = own.zones.map((zone) => ({ ...zone, ...small }));
  const rates = { vein: { mining_rate: 2e5 }, 'lode-wide': { mining_rate: 1e6, development_rate: 2400 } }[name];
  return { ...scenario, schedule: { ...USUAL, mining_rate: 5e5, ...rates, ...own.schedule, stope_order } };
}

/**
 * Runs in the page.
 * @param {HTMLInputElement} input
 * @param {{ scenario: Scenario, design: Solution, gap: number }} asked
 */
async function scheduleInPage(input, { scenario, design, gap }) {
  /** @type {Client} */
  const client = Reflect.get(globalThis, 'stopewise').client;
  await client.load([...(input.files ?? [])], scenario);
  const began = performance.now();
  const { gap: proven } = await client.schedule(scenario, design, { gap });
  return { seconds: (performance.now() - began) / 1000, gap: proven };
}

/** @type {<T extends { seconds: number }>(repeats: number, timed: () => Promise<T>) => Promise<T>} */
async function median(repeats, timed) {
  const runs = [];
  while (runs.length < repeats) runs.push(await timed());
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

/**
 * @param {Bench} bench
 * @param {string} folder
 * @param {'any' | 'retreat'} order
 */
async function row({ native, scratch, driver, python, highsLimit, repeats }, folder, order) {
  const [name, model] = [basename(folder), join(folder, 'model.csv')];
  const [scenarioFile, resultFile] = ['scheduled.json', 'schedule.json'].map((file) => join(scratch, file));
  say(`scheduling ${name}, ${order}`);
  const own = JSON.parse(readFileSync(join(folder, 'scenario.json'), 'utf8'));
  writeFileSync(scenarioFile, JSON.stringify(scenarioFor(own, name, order)));
  const ours = await median(repeats, async () => {
    const { result } = await measure(native, ['schedule', model, '--scenario', scenarioFile, `--gap=${GAP}`, '--json']);
    const schedule = /** @type {Schedule & { design: Solution }} */ (result);
    return { ...schedule, seconds: schedule.schedule_seconds };
  });
  const asked = { scenario: JSON.parse(readFileSync(scenarioFile, 'utf8')), design: ours.design, gap: GAP };
  const browser = await median(repeats, () =>
    driver.inPage(async (page) => {
      const input = await page.evaluateHandle(addFileInput);
      await input.setInputFiles(model);
      return input.evaluate(scheduleInPage, asked);
    }),
  );
  writeFileSync(resultFile, JSON.stringify(ours));
  const args = [join(ROOT, 'benches/schedule.py'), scenarioFile, resultFile, String(highsLimit), String(GAP)];
  const peer = /** @type {PeerSchedule | undefined} */ (python && (await measure(python, args, highsLimit + GRACE_SECONDS)).result);
  const [best, bound] = [Math.max(ours.objective, peer?.objective ?? -Infinity), Math.min(ours.bound, peer?.bound ?? Infinity)];
  if (bound < best - 1e-6 * Math.abs(best)) throw new SetupError(`${name}: a bound of ${bound} is below a schedule worth ${best}`);

  const millions = (/** @type {number | null} */ money) => (money === null ? 'none' : (money / 1e6).toFixed(2));
  const over = peer?.reached ? '' : '> ';
  return [
    `\`${name}\`, ${order}`,
    `${ours.design.stopes.length} × ${ours.periods.length}`,
    millions(ours.objective),
    percent(Math.max(ours.gap, browser.gap)),
    ...[browser, ours].map(({ seconds }) => seconds.toPrecision(2)),
    ...(peer ? [over + peer.seconds.toFixed(1), millions(peer.objective), over + whole(peer.seconds / ours.seconds)] : ['–', '–', '–']),
  ];
}

/** @type {(bench: Bench, folders: string[]) => Promise<string>} */
export async function scheduleTable(bench, folders) {
  const rows = [];
  for (const folder of folders) rows.push(await row(bench, folder, 'any'), await row(bench, folder, 'retreat'));
  const head = ['Case, stope order', 'Stopes × periods', 'Objective, M$', 'Gap', 'Chromium, s', 'Native, s'];
  return table([...head, 'HiGHS, s', 'Its objective', 'HiGHS ÷ native'], rows);
}
