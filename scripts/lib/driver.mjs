// Solves in the built site, in headless Chromium. `solve:browser` and the benchmark share it.
import { join } from 'node:path';
import { buildSite } from './build.mjs';
import { launch } from './chromium.mjs';
import { ROOT } from './shell.mjs';

/** The core's refusal. `kind` is `input`, `stopped` or `internal`. */
export class Refusal extends Error {
  constructor({ kind, message }) {
    super(message);
    this.kind = kind;
  }
}

/**
 * Builds the site if it is stale, and starts Chromium. Resolves with `{ solve, close }`.
 *
 * `solve({ files, scenario, gap, time_limit, workers, onProgress, screenshot })` takes paths, and opens a fresh
 * page each time. It resolves with the result, to which it adds `peak_wasm_bytes`, and `page_seconds`: the time
 * that the page waited, which includes starting the wasm and passing messages.
 */
export async function startDriver(switches) {
  await buildSite(switches);
  const { serveFolder } = await import('../../node/server.mjs');
  const browser = await launch();
  const site = await serveFolder(join(ROOT, 'dist'), { path: '/stopewise/' });

  async function solve({ files, scenario, onProgress = () => {}, screenshot, ...options }) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: 'block' });
    try {
      await page.exposeFunction('tellProgress', onProgress);
      await page.goto(site.url);
      const input = await page.evaluateHandle(addFileInput);
      await input.setInputFiles([scenario, ...files]);
      const { result, refusal } = await input.evaluate(solveInPage, { ...options, show: Boolean(screenshot) });
      if (refusal) throw new Refusal(refusal);
      if (screenshot) await page.screenshot({ path: screenshot });
      return JSON.parse(result);
    } finally {
      await page.close();
    }
  }

  return { solve, close: () => Promise.all([browser.close(), site.close()]) };
}

function addFileInput() {
  const { document } = globalThis;
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true });
  return document.head.appendChild(input);
}

async function solveInPage(input, { workers, show, ...options }) {
  const { stopewise, tellProgress } = globalThis;
  const { client } = stopewise;
  const [scenarioFile, ...files] = input.files;
  const onProgress = ({ seconds, objective, bound, gap }) => tellProgress({ seconds, objective, bound, gap });
  try {
    const start = performance.now();
    const scenario = await client.readScenario(scenarioFile);
    client.use(files);
    const solution = await client.solve(scenario, options, { workers, onProgress });
    const measures = { page_seconds: (performance.now() - start) / 1000, peak_wasm_bytes: client.peakMemory };
    if (show) await stopewise.show(files, scenario, solution);
    return { result: JSON.stringify({ ...solution, ...measures }) };
  } catch ({ kind = 'internal', message }) {
    return { refusal: { kind, message } };
  }
}
