// How long a user waits in the page for what is not a first solve.
import { table } from './tables.mjs';

/** @import { Client } from '../www/src/core/client.ts' */

/**
 * Runs in the page.
 * @returns {Promise<[string, number][]>}
 */
async function waits() {
  /** @type {Client} */
  const client = Reflect.get(globalThis, 'stopewise').client;
  /** @type {[string, number][]} */
  const found = [];
  /** @type {(name: string, action: () => Promise<unknown>) => Promise<void>} */
  const time = async (name, action) => {
    const began = performance.now();
    await action();
    found.push([name, (performance.now() - began) / 1000]);
  };
  const open = async (/** @type {string} */ name) => {
    const { file, scenario } = await client.example(name);
    await client.load([file], scenario);
    return scenario;
  };

  const lode = await open('lode');
  await time('`lode`: the comparison', () => client.study(lode, { kind: 'compare' }));
  await time('`lode`: a sweep of nine prices', () => client.study(lode, { kind: 'sweep', setting: 'economics.price' }));
  await time('`lode`: a 5 x 5 hill of value', () => client.study(lode, { kind: 'hill' }));
  const dearer = { ...lode, economics: { ...lode.economics, price: 1.1 * lode.economics.price } };
  await time('`lode`: a solve at a new price', () => client.solve(dearer));

  // A risk weight keeps a gap of zero far off.
  const large = { ...(await open('lode-large')), risk: { weight: 5, tail: 0.1 } };
  let [stop, limit] = [0, 0];
  for (const seconds of [0.3, 1, 2, 3, 4, 6]) {
    const began = performance.now();
    await client.solve(large, { gap: 0 }, { signal: AbortSignal.timeout(1000 * seconds) }).catch(() => {});
    stop = Math.max(stop, (performance.now() - began) / 1000 - seconds);
    await client.inspect(large);
  }
  for (const seconds of [3, 4, 5, 6]) {
    limit = Math.max(limit, (await client.solve(large, { gap: 0, time_limit: seconds })).seconds - seconds);
  }
  found.push(['`lode-large`: the slowest of six Stops', stop], ['`lode-large`: the latest of four time limits', limit]);
  return found;
}

/** @param {Awaited<ReturnType<typeof import('../scripts/lib/driver.mjs').startDriver>>} driver */
export async function responseTable(driver) {
  const rows = await driver.inPage((page) => page.evaluate(waits));
  return table(['In Chromium', 'Seconds'], rows.map(([name, seconds]) => [name, seconds.toFixed(2)]));
}
