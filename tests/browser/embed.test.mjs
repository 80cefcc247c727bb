// The page in a course's iframe.
import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { test } from 'node:test';
import {
  download,
  downloadJson,
  OBJECTIVE,
  press,
  reaches,
  SCENARIO,
  sees,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';

const site = useSite();

/** A course page of another origin, with the frame ready. `next()` gives the next message that it hears. */
async function course(t, query) {
  const html = `<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>
    <iframe src="${site.url}?embed=1&${query}" width="800" height="600" sandbox="allow-scripts allow-same-origin allow-downloads allow-popups"></iframe>`;
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close());
  const page = await site.open(t, `http://127.0.0.1:${server.address().port}/`);
  const next = async () => (await page.waitForFunction(() => window.heard.shift())).jsonValue();
  const send = (message) => page.evaluate((data) => window.frames[0].postMessage(data, '*'), message);
  assert.deepEqual(await next(), { type: 'stopewise:ready' });
  return { page, frame: page.frames()[1], next, send };
}

test('the example course page sets a price and shows the result', async (t) => {
  const page = await site.open(t, 'embed-example.html');
  await page.getByLabel('Silver price').fill('35');
  await press(page, 'Solve at this price');
  await sees(page, /\d+ stopes, with a median profit of \$\d/);
  await press(page.frames()[1], 'Settings');
  assert.equal(await page.frames()[1].getByLabel('Metal price').inputValue(), '35');
  assert.deepEqual(await page.evaluate(() => indexedDB.databases()), []);
});

test('a host sets a scenario, solves, and hears the result or the problems', async (t) => {
  const { next, send } = await course(t, 'example=tiny&run=1');
  const first = await next();
  await send({ type: 'stopewise:set', scenario: { economics: { drift_cost: 0 } } });
  await send({ type: 'stopewise:solve' });
  const { result } = await next();
  assert.ok(first.result.parts.drifts < 0 && result.parts.drifts === 0);

  await send({ type: 'stopewise:set', scenario: { economics: { recovery: 2 } } });
  await send({ type: 'stopewise:solve' });
  const { type, problems } = await next();
  assert.deepEqual([type, problems[0].field], ['stopewise:error', 'economics.recovery']);
});

test("nothing from a learner's own model reaches the host without consent", async (t) => {
  const { page, frame, next, send } = await course(t, 'example=tiny');
  await solveOwnModel(frame);
  await sees(frame, `Share this result with ${new URL(page.url()).host}?`);
  assert.deepEqual(await page.evaluate(() => window.heard), []);
  await press(frame, 'Keep it private');
  assert.deepEqual(await next(), { type: 'stopewise:withheld' });

  await send({ type: 'stopewise:solve' });
  await press(frame, 'Share this result');
  assert.equal((await next()).result.objective, OBJECTIVE);

  const before = await downloadJson(frame, 'scenario');
  for (const scenario of [
    { columns: { grades: ['nothing'] } },
    { columns: { grades: ['au'] } },
    { '[columns].grades': ['au'] },
    { density: SCENARIO.density },
    { input: { reblock: [20, 10, 20] }, strike: 'y' },
    { economics: { by_products: [{ column: 'ag' }] } },
    { 0: 1 },
  ]) {
    await send({ type: 'stopewise:set', scenario });
    assert.deepEqual(await next(), { type: 'stopewise:withheld' });
  }
  assert.deepEqual(await await downloadJson(frame, 'scenario'), before);
});

test('a frame whose example failed is ready all the same, and says that it has no model', async (t) => {
  const { next, send } = await course(t, 'example=nowhere');
  await send({ type: 'stopewise:solve' });
  assert.equal((await next()).problems[0].message, 'no model is ready');
});

test('a sandboxed frame opens the exercises, and has no storage to clear', async (t) => {
  const { page, frame } = await course(t, 'example=tiny&step=studies');
  await press(frame, 'Open');
  await sees(frame, 'Open files…');
  assert.equal(await frame.getByText("Clear this browser's copy").count(), 0);
  await page.keyboard.press('Escape');
  const [popup] = await Promise.all([page.waitForEvent('popup'), frame.getByText('exercises').click()]);
  await popup.waitForURL(/exercises\.html$/);
});

test("a project's stored result is the learner's own", async (t) => {
  const author = await site.open(t, '?example=tiny&run=1');
  await reaches(author, 'solved');
  const { page, frame, next } = await course(t, 'example=tiny');
  await upload(frame, { 'tiny.stopewise': await download(author, 'project') });
  await sees(frame, 'Share this result with');
  await page.keyboard.press('Escape');
  assert.deepEqual(await next(), { type: 'stopewise:withheld' });
});
