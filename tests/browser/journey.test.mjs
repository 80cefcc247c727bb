// From a file or an example to a design and its downloads.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  blockCsv,
  download,
  downloadJson,
  field,
  headline,
  OBJECTIVE,
  press,
  reaches,
  SCENARIO,
  sees,
  solve,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';

const site = useSite();

test('one click solves the example, draws it and says that it is synthetic', async (t) => {
  const page = await site.open(t);
  await press(page, 'Solve an example');
  await reaches(page, 'solved');
  await sees(page, /Proven (optimal|within)/);
  await sees(page, 'The deposit is synthetic');
  await page.waitForFunction(() => document.querySelector('.stage').dataset.triangles > 1000);
  await press(page, 'Risk');
  const profit = page.getByRole('img', { name: 'Profit in each realisation' });
  await profit.locator('.percentile').first().waitFor();
  assert.deepEqual(
    [await profit.locator('.realisation').count(), await profit.locator('.percentile').count()],
    [25, 3],
  );
});

test('a model dropped with its scenario gives the optimum, in every download', async (t) => {
  const page = await site.open(t);
  await reaches(page, 'empty');
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
      return transfer;
    },
    { 'settings.json': JSON.stringify(SCENARIO), 'mine.csv': blockCsv() },
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await reaches(page, 'ready');
  await solve(page);
  await sees(page, 'No risk was measured');
  assert.match(await headline(page), /\$47\.9M[^]*160 kt[^]*8\.00 g\/t/);
  assert.equal(await page.getByText(/assumed/i).count(), 0);

  const text = async (name) => (await download(page, name)).toString();
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
  assert.equal((await text('stopes')).trim().split('\n').length, 1 + 8);
  assert.equal((await text('blocks')).trim().split('\n').length, 1 + 128);
  assert.match(await text('dxf'), /ENTITIES[^]*EOF/);
  assert.ok((await text('obj')).match(/^v /gm).length >= 8 * 8);
  assert.match(await text('report'), /^(?=[^]*Main shaft)(?=[^]*data:image\/png)/);
  assert.equal((await download(page, 'picture')).toString('latin1', 1, 4), 'PNG');
  assert.equal((await downloadJson(page, 'scenario')).economics.price, 50);
});

test('a CSV alone solves on assumed settings, which the result owns up to until they are confirmed', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv() });
  await sees(page, '8 × 4 × 4 cells of 10 × 10 × 10 m');
  await page.getByRole('img', { name: 'Histogram of grades' }).locator('.bar').first().waitFor();
  await solve(page);
  await sees(page, 'These figures rest on assumed economics');
  await press(page, 'Settings');
  await press(page, 'confirm them all');
  await field(page, 'economics.mining_cost').fill('70');
  await solve(page);
  await press(page, 'Results');
  await sees(page, /Proven/);
  assert.equal(await page.getByText(/assumed/i).count(), 0);
});

test('the break-even grade follows typing, errors stand beside their field, and a changed result is stale', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Settings');
  await sees(page, 'Break-even grade 2.00 g/t');
  await field(page, 'economics.price').fill('12,5');
  await sees(page, 'Break-even grade 8.00 g/t');
  await sees(page, 'Stale: the settings have changed');
  await field(page, 'economics.price').fill('50');
  await page.getByText('Stale').waitFor({ state: 'detached' });

  await field(page, 'economics.price').fill('1,2,00');
  await sees(page, 'Write a number such as 1200 or 1.2.');
  await field(page, 'economics.price').fill('50');
  await field(page, 'zones[0].heights').fill('20, 30');
  await page
    .locator('.field.invalid', { has: field(page, 'zones[0].heights') })
    .getByText(/level/)
    .waitFor();
  await press(page, 'Solve');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('optional settings reach the solver, and assumed uncertainty is labelled', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Settings');
  await page.getByText('Royalty and other costs').click();
  await field(page, 'economics.royalty').fill('10');
  await field(page, 'economics.level_cost').fill('1 000 000');
  await solve(page);
  assert.equal(Math.round((await downloadJson(page)).objective), OBJECTIVE - 6_400_000 - 2_000_000);

  await press(page, 'Results');
  await press(page, 'assume an uncertainty');
  await solve(page);
  await press(page, 'Results');
  await sees(page, 'These figures rest on assumed uncertainty');
  assert.equal((await downloadJson(page)).risk.realisations, 25);
});

test('a misspelt setting in a scenario file is named, and can be removed', async (t) => {
  const page = await site.open(t);
  await upload(page, {
    'mine.csv': blockCsv(),
    'scenario.json': JSON.stringify({ ...SCENARIO, penalties: { hoistng: 2 } }),
  });
  await reaches(page, 'ready');
  await press(page, 'Solve');
  await sees(page, 'penalties.hoistng');
  await press(page, 'Remove it');
  await solve(page);
});

test('where nothing is worth mining, the page says why', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page, { ...SCENARIO, economics: { ...SCENARIO.economics, price: 5 } });
  await sees(page, /Nothing is worth mining.*break-even grade is 20 g\/t/);
});

test('Stop keeps the best layout, shown live over its chart, and does not call it optimal', async (t) => {
  const page = await site.open(t, '?example=lode&gap=0');
  await reaches(page, 'ready');
  // On any machine: a fast clock makes the search report early, and from its first layout it waits for Stop.
  await page.workers()[0].evaluate(() => {
    const [now, tell, yieldTo] = [
      performance.now.bind(performance),
      self.postMessage.bind(self),
      MessagePort.prototype.postMessage,
    ];
    const stopped = new Promise((resolve) =>
      self.addEventListener('message', ({ data }) => data.type === 'stop' && resolve()),
    );
    let gate = Promise.resolve();
    performance.now = () => 20 * now();
    self.postMessage = (message, options) => {
      if (message.progress?.design?.access) gate = stopped;
      tell(message, options);
    };
    MessagePort.prototype.postMessage = function (...values) {
      void gate.then(() => yieldTo.apply(this, values));
    };
  });
  await press(page, 'Solve');
  await page.locator('.dock .line').first().waitFor({ state: 'attached' });
  await page.locator('.headline').getByText('searching').waitFor();
  await press(page, 'Stop');
  await sees(page, /Stopped with a gap of/);
  assert.equal(await page.getByText(/optimal/i).count(), 0);
  const { status, stopes, bound, objective } = await downloadJson(page);
  assert.ok(status === 'stopped' && stopes.length > 0 && bound > objective);
});

test("names from the user's files stay text", async (t) => {
  const page = await site.open(t);
  const name = '<img src=x onerror=alert(1)>';
  await solveOwnModel(page, { ...SCENARIO, accesses: [{ ...SCENARIO.accesses[0], name }] });
  await sees(page, `reached by ${name}`);
  assert.equal(await page.locator('img').count(), 0);
});
