// Solves in the built site, in headless Chromium. `solve:browser` and the benchmark share it.
import { join } from 'node:path';
import { buildSite } from './build.mjs';
import { launch } from './chromium.mjs';
import { ROOT } from './shell.mjs';

/**
 * @import { Client } from '../../www/src/core/client.ts'
 * @import { CoreError } from '../../www/src/core/error.ts'
 * @import { Progress, Solution } from '../../www/src/core/generated/types.ts'
 *
 * @typedef {{ gap?: number, time_limit?: number, workers?: number }} Search
 * @typedef {(progress: Omit<Progress, 'design'>) => void} OnProgress
 * @typedef {Search & { files: string[], scenario: string, onProgress?: OnProgress, screenshot?: string }} Case
 *   Files are given by their paths.
 * @typedef {Solution & { page_seconds: number, peak_wasm_bytes: number }} Measured
 *   `page_seconds` is the time that the page waited, which includes starting the wasm and passing messages.
 */

/** The core's refusal. `kind` is `input`, `stopped` or `internal`. */
export class Refusal extends Error {
  /** @param {{ kind: string, message: string }} cause */
  constructor({ kind, message }) {
    super(message);
    this.kind = kind;
  }
}

/**
 * Builds the site if it is stale, and starts Chromium. Each `solve` opens a fresh page. Unless `cold`, the page is
 * first left to rehearse, as it is while a visitor looks for a file.
 * @param {import('./build.mjs').Switches & { cold?: boolean }} [switches]
 */
export async function startDriver(switches) {
  await buildSite(switches);
  const { serveFolder } = await import('../../node/server.mjs');
  const browser = await launch();
  const site = await serveFolder(join(ROOT, 'dist'), { path: '/stopewise/' });

  /** @type {<T>(use: (page: import('playwright-core').Page) => Promise<T>) => Promise<T>} */
  async function inPage(use) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
    try {
      await page.goto(site.url);
      if (!switches?.cold) await page.evaluate(() => Reflect.get(globalThis, 'stopewise').rehearsed);
      return await use(page);
    } finally {
      await page.close();
    }
  }

  /** @type {(asked: Case) => Promise<Measured>} */
  const solve = ({ files, scenario, onProgress = () => {}, screenshot, ...options }) =>
    inPage(async (page) => {
      await page.exposeFunction('tellProgress', onProgress);
      const input = await page.evaluateHandle(addFileInput);
      await input.setInputFiles([scenario, ...files]);
      const reply = await input.evaluate(solveInPage, { ...options, show: Boolean(screenshot) });
      if (typeof reply !== 'string') throw new Refusal(reply);
      if (screenshot) await page.screenshot({ path: screenshot });
      return JSON.parse(reply);
    });

  return { solve, inPage, close: () => Promise.all([browser.close(), site.close()]) };
}

/** Runs in the page. */
export function addFileInput() {
  const { document } = globalThis;
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true });
  return document.head.appendChild(input);
}

/**
 * @param {HTMLInputElement} input
 * @param {Search & { show: boolean }} options
 */
async function solveInPage(input, { workers, show, ...options }) {
  /** @type {{ client: Client, show: (...shown: unknown[]) => Promise<void> }} */
  const stopewise = Reflect.get(globalThis, 'stopewise');
  const [{ client }, tellProgress] = [stopewise, Reflect.get(globalThis, 'tellProgress')];
  const [scenarioFile, ...files] = input.files ?? [];
  /** @type {OnProgress} */
  const onProgress = ({ seconds, objective, bound, gap }) => tellProgress({ seconds, objective, bound, gap });
  try {
    const start = performance.now();
    const scenario = await client.readScenario(scenarioFile);
    client.use(files);
    const solution = await client.solve(scenario, options, { workers, onProgress });
    const measures = { page_seconds: (performance.now() - start) / 1000, peak_wasm_bytes: client.peakMemory };
    if (show) await stopewise.show(files, scenario, solution);
    return JSON.stringify({ ...solution, ...measures });
  } catch (error) {
    const { kind = 'internal', message } = /** @type {CoreError} */ (error);
    return { kind, message };
  }
}
