import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import axe from 'axe-core';
import {
  blockCsv,
  download,
  field,
  headline,
  OBJECTIVE,
  press,
  reaches,
  saved,
  SCENARIO,
  sees,
  solve,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';
import { holdUntilStop } from './holding.mjs';
import { studyRows, tableText } from './studies.mjs';

const site = useSite();

async function tiny(t, study) {
  const page = await site.open(t, `?example=tiny&study=${study}`);
  await reaches(page, 'ready');
  return page;
}

const profits = (rows) => rows.map((row) => Number(row.profit_mean));

test('the comparison scores four methods, shows each in 3D and outlines one over another', async (t) => {
  const page = await tiny(t, 'compare');
  await page.locator('#run-study').click();
  const rows = await studyRows(page);
  assert.deepEqual(
    rows.map((row) => row.method),
    ['stochastic', 'average', 'slice-fixed', 'slice-best'],
  );
  assert.deepEqual(profits(rows), [2_150_000, 2_150_000, 2_150_000, 2_150_000]);
  await sees(page, 'earn about the same');
  await sees(page, 'differ only by the loss screen');
  await page.locator('.viewer .key').getByText('Slice, best').waitFor();
  await press(page, 'Slice, fixed');
  await sees(page, 'Showing Slice, fixed');
  await page.getByLabel('Outlines').selectOption({ label: 'Outline Average model' });
  await page.locator('.viewer .key').getByText('Average model').waitFor();
  assert.equal(await page.locator('.studies .forecast').count(), 4);
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download DXF')]);
  assert.match(readFileSync(await file.path(), 'utf8'), /ENTITIES/);

  await page.getByLabel("Use the paper's simplified set-up").check();
  await page.locator('#run-study').click();
  await sees(page, 'no stope shape fits');
  await press(page, 'Settings');
  await page.getByText('Showing').waitFor({ state: 'detached' });
});

test('a sweep takes a range, refuses a bad one, goes stale and survives a reload', async (t) => {
  const page = await tiny(t, 'sweep');
  await page.getByLabel('From').fill('30');
  await sees(page, 'Give both ends.');
  assert.ok(await page.locator('#run-study').isDisabled());
  await page.getByLabel('To', { exact: true }).fill('50');
  await page.getByLabel('Steps', { exact: true }).last().fill('3');
  await page.locator('#run-study').click();
  assert.deepEqual(profits(await studyRows(page)), [2_150_000, 250_000, 1_200_000, 2_150_000]);
  await page.locator('.run-point').first().click();
  await sees(page, 'Showing Metal price $30/g');
  assert.match(await headline(page), /\$250k/);

  await page.getByLabel('Setting', { exact: true }).selectOption({ label: 'Access "Central shaft": northing' });
  await page.getByLabel('Setting', { exact: true }).selectOption({ label: 'Plant recovery' });
  await page.getByLabel('From').fill('50');
  await page.getByLabel('To', { exact: true }).fill('150');
  await page.locator('#run-study').click();
  await page.getByRole('alert').getByText('Plant recovery 112.5%').waitFor();
  assert.equal(await page.locator('.run-point').count(), 3);

  await press(page, 'Review the settings');
  await field(page, 'economics.mining_cost').fill('70');
  await press(page, 'Studies');
  await sees(page, 'Stale.');
  await saved(page);
  await page.reload();
  assert.match(await tableText(page, 'Designs'), /\$40\/g\s+\$1\.20M\s+−\$950k/);
});

test('the tornado ranks the settings, and a bar opens its design', async (t) => {
  const page = await tiny(t, 'tornado');
  await press(page, '±10%');
  await page.locator('#run-study').click();
  await sees(page, 'Metal price matters most');
  assert.deepEqual(
    (await studyRows(page)).slice(1, 3).map((row) => Number(row.profit_change)),
    [-475_000, 475_000],
  );
  await page.locator('.run-bar rect').nth(2).click();
  await sees(page, 'Showing Mining cost −10%');
});

test("an access's name stays text in the page and the CSV, and a tie is not significant", async (t) => {
  const page = await site.open(t);
  const name = '=1+<b>1</b>';
  await solveOwnModel(page, {
    ...SCENARIO,
    accesses: [SCENARIO.accesses[0], { ...SCENARIO.accesses[0], name, x: 80 }],
  });
  await press(page, 'Studies');
  await press(page, 'Shafts');
  await page.locator('#run-study').click();
  await sees(page, 'too close to call');
  const rows = await studyRows(page);
  assert.deepEqual(
    [rows[2].run, Number(rows[2].objective), rows[2].objective_change_significant],
    [`'${name}`, OBJECTIVE, 'no'],
  );
  assert.ok((await tableText(page, 'Designs')).includes(name));

  await press(page, 'Risk');
  await page.locator('#run-study').click();
  await page.getByRole('alert').getByText('needs realisations').waitFor();
});

test('the frontier gives up mean profit for a better downside', async (t) => {
  const page = await site.open(
    t,
    '?example=lode-small&seed=2&set=penalties:{"hoisting":0,"processing":0,"development":0}&time_limit=60&study=frontier&run=1',
  );
  const rows = await studyRows(page);
  const [neutral, cautious] = [rows[1], rows.at(-1)];
  assert.ok(
    Number(cautious.tail_profit) > Number(neutral.tail_profit) &&
      Number(cautious.profit_mean) < Number(neutral.profit_mean),
  );
  assert.equal(await page.locator('.run-point').count(), 6);
});

test('studies on generated realisations say that the uncertainty is assumed', async (t) => {
  const assumed = 'set=columns.grades:["au_1"]&set=uncertainty:{"coefficient_of_variation":0.5,"ranges":[30,30,30]}';
  const page = await site.open(t, `?example=tiny&${assumed}&gap=0&study=compare&run=1`);
  const rows = await studyRows(page);
  assert.deepEqual(
    rows.map((row) => row.assumed_uncertainty),
    Array(4).fill('yes'),
  );
  // As natively, in tests/core/studies/simulate.rs.
  assert.equal(rows[0].profit_mean, '1641961.115897');
  await page.locator('.studies .badge', { hasText: 'Assumed uncertainty' }).waitFor();
});

test('Stop keeps the finished designs', async (t) => {
  const page = await tiny(t, 'sweep');
  await page.getByLabel('From').fill('30');
  await page.getByLabel('To', { exact: true }).fill('45');
  await page.getByLabel('Steps', { exact: true }).last().fill('5');
  // Before each step the worker posts a number to itself, to hear Stop. At the third, that waits until Stop has come.
  await page.workers()[0].evaluate(() => {
    const [report, breathe] = [self.postMessage.bind(self), MessagePort.prototype.postMessage];
    const stopped = new Promise((resolve) =>
      self.addEventListener('message', ({ data }) => data.type === 'stop' && resolve()),
    );
    let done = 0;
    self.postMessage = (message, options) => {
      done = message.progress?.done ?? done;
      report(message, options);
    };
    MessagePort.prototype.postMessage = function (message, options) {
      if (typeof message === 'number' && done >= 2) void stopped.then(() => breathe.call(this, message));
      else breathe.call(this, message, options);
    };
  });
  await page.locator('#run-study').click();
  await page.locator('.study-progress').getByText(/^3 of/).waitFor();
  await press(page, 'Stop study');
  await sees(page, 'These are the designs that were finished.');
  assert.equal((await studyRows(page)).length, 2);
});

test('a study whose solve has stalled says so, and can be stopped', async (t) => {
  const page = await site.open(t, '?example=lode-small&study=sweep&gap=0&time_limit=600');
  await reaches(page, 'ready');
  await holdUntilStop(page, 'study');
  await page.locator('#run-study').click();
  await sees(page, /This solve's gap has stayed near [\d.]+% for \d+ s\. The study moves on when its time is up/);
  await page.getByRole('status').getByText("A solve's gap has stopped closing").waitFor({ state: 'attached' });
  await press(page, 'Stop study');
  await page.locator('.study-progress').waitFor({ state: 'detached' });
  assert.equal(await page.getByText(/gap has stayed near/).count(), 0);
});

test('a design on show keeps the unit and assumptions that it had, and says when it is stale', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv() });
  await reaches(page, 'ready');
  await solve(page);
  await press(page, 'Studies');
  await press(page, 'Pinned');
  await press(page, 'Pin the result');
  await press(page, 'Shafts');
  await page.locator('#run-study').click();
  await sees(page, 'Showing');
  const caveats = () => page.locator('.viewer .badge').allInnerTexts();
  assert.deepEqual(await caveats(), ['Assumed economics']);

  await upload(page, { 'percent.json': JSON.stringify({ ...SCENARIO, grade_unit: '%' }) });
  await sees(page, 'The settings are now those of');
  const old = ['Stale: the settings have changed', 'Assumed economics'];
  await press(page, 'Results');
  await press(page, 'Stopes');
  await page.getByRole('table', { name: 'Stopes' }).locator('tbody tr').first().click();
  assert.match(await page.locator('.stope-card').innerText(), /Grade\s+[\d.]+ g\/t/);
  await sees(page, 'Stope grade, g/t');
  await press(page, 'Studies');
  await sees(page, 'Showing');
  assert.deepEqual(await caveats(), old);
  assert.match(await headline(page), /g\/t/);

  await press(page, 'Pinned');
  await upload(page, { 'mine.stopewise': await download(page, 'project') });
  await sees(page, 'This replaces your work');
  await sees(page, 'Showing Run 1');
  assert.deepEqual(await caveats(), old);
});

test('pinned runs stand side by side, and can be renamed, reordered and removed', async (t) => {
  const page = await tiny(t, 'pinned');
  await solve(page);
  await press(page, 'Pin the result');
  await press(page, 'Settings');
  await field(page, 'economics.price').fill('40');
  await solve(page);
  await press(page, 'Studies');
  await press(page, 'Pin the result');
  await page.getByLabel('Name of pinned run 2').fill('Low price');
  await page.keyboard.press('Enter');
  await sees(page, 'Low price: Metal price from 50 to 40.');
  await press(page, 'Make base: Low price');
  await sees(page, 'Run 1: Metal price from 40 to 50.');
  assert.deepEqual(
    (await studyRows(page)).map((row) => [row.run, row.profit_change]),
    [
      ['Low price', '0'],
      ['Run 1', '950000'],
    ],
  );
  await press(page, 'Unpin Run 1');
  await page.getByText('Run 1').first().waitFor({ state: 'detached' });
});

test('the studies of a version 1 project open whole, with no serious axe-core finding', async (t) => {
  const page = await site.open(t, '', { viewport: { width: 800, height: 600 } });
  await page.evaluate(axe.source);
  await upload(page, { 'old.stopewise': readFileSync(new URL('../fixtures/studies-v1.stopewise', import.meta.url)) });
  const study = page.getByRole('group', { name: 'Study', exact: true });
  for (const [name, designs] of Object.entries({ Compare: 4, Sweep: 10, Tornado: 11, Shafts: 3, Risk: 7, Pinned: 2 })) {
    await study.getByRole('button', { name }).click();
    await page.locator('.studies .plot').first().waitFor();
    assert.equal((await studyRows(page)).length, designs, name);
    const { violations } = await page.evaluate(() =>
      window.axe.run('.studies', { resultTypes: ['violations'], preload: false }),
    );
    assert.deepEqual(
      violations.filter(({ impact }) => impact === 'serious' || impact === 'critical'),
      [],
      name,
    );
  }
  await solve(page);
  assert.match((await download(page, 'report')).toString(), /Slice[^]*Metal price/i);
});
