// From a file or an example to a design and its downloads.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { holdUntilStop } from './holding.mjs';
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

test('one click solves a synthetic example and draws it, and another shows why uncertainty matters', async (t) => {
  const page = await site.open(t);
  assert.equal(
    await page.getByRole('link', { name: 'exercises' }).evaluate((link) => link.href),
    `${site.url}exercises.html`,
  );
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
    [40, 3],
  );
  await press(page, 'Summary');
  await press(page, 'Compare designs');
  await sees(page, /Allowing for uncertainty adds \$[\d.]+M to the profit/);
  assert.equal(await page.getByText(/Uncertainty matters here because of the block cut-off of 2 g\/t/).count(), 1);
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

  await press(page, 'Settings');
  await page.getByText('Risk appetite').click();
  await page.getByLabel('Keep capacities firm').check();
  assert.equal((await downloadJson(page, 'scenario')).risk.firm_capacities, true);
});

test('what was just added is no error until its field is left, and Solve names it and goes there', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv(), 'scenario.json': JSON.stringify(SCENARIO) });
  await reaches(page, 'ready');
  await press(page, 'Settings');
  const errors = page.locator('.field-error, .footer-problems, .step-number.faulty, .badge.error, .messages .error');
  await page.getByText('By-products').click();
  await page.getByText('Site', { exact: true }).click();
  await field(page, 'site.surface').selectOption({ label: 'From a file' });
  for (const name of ['Add a ramp', 'Force a level', 'Add from a column', 'Add a by-product']) await press(page, name);
  await sees(page, /Still to fill in: By-product 1/);
  assert.deepEqual(await errors.allInnerTexts(), []);

  const price = field(page, 'economics.by_products[0].price');
  await price.focus();
  await price.blur();
  await page.getByRole('alert').getByText('By-product 1: price').waitFor();
  assert.equal(await page.locator('.field.invalid').count(), 1);

  await press(page, 'Remove by-product');
  await page.getByText('Ramp 1', { exact: true }).first().click();
  await press(page, 'Model');
  await press(page, 'Solve');
  await page.getByRole('alert').getByText('Access "Ramp 1": cost per metre').waitFor();
  await page.locator('[name="accesses[1].cost_per_m"][aria-invalid=true]:focus').waitFor();
  await page.keyboard.type('900');
  await press(page, 'Undo the last change');
  await sees(page, 'Undid the change to “Access "Ramp 1": cost per metre”');
});

test('an excess over a capacity is given, even where the mean is under it or it rounds away', async (t) => {
  const page = await site.open(t);
  // The one design hoists 160,000 t. Its ore is all of that in one realisation, and half in the other.
  const csv = blockCsv('x,y,z,au_1,au_2', (x, y, z, grade) => [x, y, z, grade, y === 15 ? grade : 0].join());
  const scenario = {
    ...SCENARIO,
    economics: { ...SCENARIO.economics, cutoff: 1 },
    accesses: [{ ...SCENARIO.accesses[0], hoisting_capacity: 159_960 }],
    capacities: { processing: 150_000, development: 500 },
    penalties: { processing: 1 },
  };
  await solveOwnModel(page, scenario, csv);
  const use = (name) => page.getByRole('group', { name: `Use of ${name}` }).innerText();
  assert.match(
    await use('hoisting'),
    /160 kt of 160 kt\s+Exceeded by 40\.0 t \(0\.025%\) in all 2 design realisations/,
  );
  assert.match(await use('processing'), /120 kt of 150 kt\s+Exceeded by 10\.0 kt \(6\.7%\) in 1 of the 2 design/);
  assert.match(await use('development'), /Not exceeded/);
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

test('a stalled search says so over its chart and offers Stop, which keeps its layout and does not call it optimal', async (t) => {
  const page = await site.open(t, '?example=lode-small&gap=0');
  await reaches(page, 'ready');
  await holdUntilStop(page, 'solve');
  await press(page, 'Solve');
  await page.locator('.dock .line').first().waitFor({ state: 'attached' });
  await page.locator('.headline').getByText('searching').waitFor();
  await sees(page, /The gap has stayed near [\d.]+% for \d+ s\. The design on show is valid/);
  await page.getByRole('status').getByText('The gap has stopped closing').waitFor({ state: 'attached' });
  assert.ok(await page.getByRole('button', { name: 'Stop', exact: true }).isEnabled());
  await press(page, 'Stop and keep it');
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
