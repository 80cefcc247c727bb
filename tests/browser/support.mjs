// Drives the built page as a user would.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before } from 'node:test';
import { launch, serveSite } from './launch.mjs';
import { RAW_PATH, watchForRawPaths } from './rawPaths.mjs';

/**
 * Starts a browser and the site for one test file. `open(t, address, options)` gives a page in a fresh profile,
 * and fails the test if the page throws, shows a raw path, breaks its content security policy or calls another origin.
 */
export function useSite() {
  const site = {};
  before(async () => {
    const [browser, server] = await Promise.all([launch(), serveSite()]);
    Object.assign(site, { browser, server, url: server.url });
  });
  after(() => Promise.all([site.browser.close(), site.server.close()]));

  site.open = async (t, address = '', { prepare, faultsExpected = false, ...options } = {}) => {
    const context = await site.browser.newContext({ viewport: { width: 1100, height: 700 }, ...options });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const target = new URL(address, site.url);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('console', (message) => message.text().startsWith(RAW_PATH) && faults.push(message.text()));
    await watchForRawPaths(page);
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && ![target.origin, new URL(site.url).origin].includes(origin))
        faults.push(request.url());
    });
    t.after(async () => {
      await context.close();
      if (!faultsExpected) assert.deepEqual(faults, []);
    });
    await prepare?.(page);
    await page.goto(target.href);
    return page;
  };
  return site;
}

/** Waits until the page is `empty`, `ready`, `solving` or `solved`. */
export function reaches(page, state) {
  return page.locator(`body[data-state=${state}]`).waitFor({ state: 'attached' });
}

export function saved(page) {
  return page.locator('body[data-storage=saved]').waitFor();
}

export function press(page, name) {
  return page.getByRole('button', { name, exact: true }).first().click();
}

export function sees(page, text) {
  return page.getByText(text).first().waitFor();
}

export function field(page, path) {
  return page.locator(`[name="${path}"]`);
}

/** Presses Solve, and waits for a result that is not stale. */
export async function solve(page) {
  await press(page, 'Solve');
  await page.locator('body[data-state=solved] .viewer:not(:has(.headline.stale))').waitFor();
}

/** `files` maps each name to its content. */
export async function upload(page, files) {
  await page.locator('body[data-state]:not([data-state=busy])').waitFor();
  const chosen = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(content),
  }));
  await page.locator('#open-files').setInputFiles(chosen);
}

/** Takes one file from the Download menu of a page or a frame, and gives its bytes. */
export async function download(page, name) {
  await press(page, 'Download');
  const tab = page.page?.() ?? page;
  const choose = async () => {
    await page.locator(`[data-download=${name}]`).click();
    if (name === 'report') await press(page, 'Download the report');
  };
  const [file] = await Promise.all([tab.waitForEvent('download'), choose()]);
  return readFileSync(await file.path());
}

export async function downloadJson(page, name = 'json') {
  return JSON.parse((await download(page, name)).toString());
}

export function headline(page) {
  return page.locator('.headline').innerText();
}

/** A CSV of 8 x 4 x 4 blocks of 10 m, in which the two middle rows along x hold ore. `row` writes one block. */
export function blockCsv(header = 'x,y,z,au', row = (x, y, z, grade) => [x, y, z, grade].join()) {
  const lines = [header];
  for (let cell = 0; cell < 128; cell++) {
    const [i, j, k] = [cell % 8, (cell >> 3) % 4, cell >> 5];
    lines.push(row(5 + 10 * i, 5 + 10 * j, 105 + 10 * k, j === 1 || j === 2 ? 8 : 0));
  }
  return `${lines.join('\n')}\n`;
}

/**
 * On `blockCsv`, eight stopes of 20,000 t on two levels take all the ore. At 8 x 50 - 100 = $300 a tonne they earn
 * $48,000,000, less 100 m of shaft at $1,000 and 160 m of drift at $100.
 */
export const SCENARIO = {
  version: 1,
  grade_unit: 'g/t',
  density: 2.5,
  strike: 'x',
  economics: { price: 50, price_unit: 'g', recovery: 1, mining_cost: 80, processing_cost: 20, drift_cost: 100 },
  zones: [
    {
      name: 'all',
      level_height: 20,
      level_step: 20,
      widths: [20],
      lengths: [20],
      heights: [20],
      longitudinal_pillar: 0,
      rib_pillar: 0,
      sill_pillar: 0,
    },
  ],
  accesses: [{ name: 'Main shaft', x: 0, y: 60, z: 200, cost_per_m: 1000 }],
};
export const OBJECTIVE = 48_000_000 - 100_000 - 16_000;

export async function solveOwnModel(page, scenario = SCENARIO, csv = blockCsv()) {
  await upload(page, { 'mine.csv': csv, 'scenario.json': JSON.stringify(scenario) });
  await reaches(page, 'ready');
  await solve(page);
}
