// The worker bridge in Chromium, through the page's client.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { holdUntilStop } from './holding.mjs';
import { launch, serveSite } from './launch.mjs';

let browser, site;
before(async () => ([browser, site] = await Promise.all([launch(), serveSite()])));
after(() => Promise.all([browser.close(), site.close()]));

/** A page with the example's `file` and `scenario`, the `client`, and `refusal(promise)` as globals. */
async function open(t, name) {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  t.after(() => page.close());
  await page.goto(site.url);
  await page.evaluate(async (name) => {
    const { client } = window.stopewise;
    const refusal = (promise) => promise.then(() => 'none', ({ kind, message }) => `${kind}: ${message}`);
    Object.assign(window, { client, refusal }, await client.example(name));
    client.use([window.file]);
  }, name);
  return page;
}

const solve = (page) => page.evaluate(async () => (await window.client.solve(window.scenario)).status);

test('a failed import leaves the model in memory, and a new price reads nothing', async (t) => {
  const page = await open(t, 'vein');
  const seen = await page.evaluate(async () => {
    const { client, file, scenario, refusal } = window;
    const reads = [];
    const task = { onRead: (share) => reads.push(share) };
    await client.load([file], scenario, task);
    const firstReads = reads.splice(0);
    const failure = await refusal(client.load([new File(['no blocks here'], 'notes.txt')], scenario));
    const base = await client.solve(scenario, { gap: 0.01 }, task);
    scenario.economics.price *= 2;
    const dearer = await client.solve(scenario, { gap: 0.01 }, task);
    return { firstReads, reads, failure, gain: dearer.objective / base.objective, memory: client.peakMemory };
  });
  assert.match(seen.failure, /^input: /);
  assert.ok(seen.firstReads.includes(1));
  assert.deepEqual(seen.reads, []);
  assert.ok(seen.gain > 2 && seen.memory > 0);
});

test('a search answers other requests, and Stop keeps its best layout', async (t) => {
  const page = await open(t, 'lode-small');
  await page.evaluate(() => window.client.check(window.scenario));
  await holdUntilStop(page, 'solve');
  const { result, reported, check } = await page.evaluate(async () => {
    const { client, scenario } = window;
    const stop = new AbortController();
    let reported, check;
    const onProgress = ({ objective }) => {
      reported = objective;
      check ??= client.check(scenario).finally(() => stop.abort());
    };
    const result = await client.solve(scenario, { gap: 0 }, { signal: stop.signal, onProgress });
    return { result, reported, check: await check };
  });
  assert.equal(result.status, 'stopped');
  assert.ok(result.stopes.length > 0 && result.objective >= reported - 0.01 && result.bound > result.objective);
  assert.equal(check.break_even_grade, result.break_even_grade);
});

test('Stop ends a read that never returns, and the requests behind it go on with the earlier model', async (t) => {
  const page = await open(t, 'tiny');
  await page.workers()[0].evaluate(() => {
    globalThis.FileReaderSync.prototype.readAsArrayBuffer = () => {
      for (;;);
    };
  });
  const outcomes = await page.evaluate(() => {
    const { client, scenario, refusal } = window;
    const load = client.load([new File(['x,y,z'], 'endless.csv')], {}, { signal: AbortSignal.timeout(50) });
    return Promise.all([refusal(load), client.solve(scenario).then(({ status }) => status)]);
  });
  assert.deepEqual(outcomes, ['stopped: stopped before there was a result', 'optimal']);
});

const FAULTS = {
  'a panic': [() => void (globalThis.performance = undefined), /panicked/],
  'an exception inside the wasm': [() => void (performance.now = () => JSON.parse('{')), /JSON/],
};
for (const [name, [breakWorker, cause]] of Object.entries(FAULTS)) {
  test(`after ${name} the request says so, and the next one works`, async (t) => {
    const page = await open(t, 'tiny');
    await page.workers()[0].evaluate(breakWorker);
    const message = await page.evaluate(() => window.refusal(window.client.solve(window.scenario)));
    assert.match(message, /^internal: .*intact/);
    assert.match(message, cause);
    assert.equal(await solve(page), 'optimal');
  });
}

test('asking for more workers starts none, and does not change the layout', async (t) => {
  const page = await open(t, 'tiny');
  const stopesWith = (workers) =>
    page.evaluate(async (workers) => (await window.client.solve(window.scenario, {}, { workers })).stopes, workers);
  assert.deepEqual(await stopesWith(4), await stopesWith(1));
  assert.equal(page.workers().length, 1);
});
