// Metals, resource classes and the reconciliation, on a mine that can be added up by hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { blockCsv, download, press, SCENARIO, solve, solveOwnModel, useSite } from './support.mjs';

const site = useSite();

const SILVER = { column: 'ag', grade_unit: 'g/t', price: 1000, price_unit: 'kg', recovery: 0.5 };

async function rows(page, name) {
  const lines = await page.getByRole('table', { name, exact: true }).locator('tbody tr').allInnerTexts();
  return lines.map((line) => line.replace(/\s+/g, ' ').trim());
}

test('the inventory shows every metal and class, and a ticked class earns nothing', async (t) => {
  const page = await site.open(t);
  // Of the 160,000 t of ore, the easternmost 60,000 t are Inferred: one pair of stopes, and half of another.
  const row = (x, y, z, grade) => [x, y, z, grade, 5 * grade, x > 50 ? 'Inferred' : 'Measured'].join();
  const scenario = {
    ...SCENARIO,
    columns: { grades: ['au'] },
    economics: { ...SCENARIO.economics, by_products: [SILVER] },
  };
  await solveOwnModel(page, scenario, blockCsv('x,y,z,au,ag,RESCAT', row));
  await press(page, 'Inventory');
  assert.deepEqual(await rows(page, 'Metals'), [
    'au 8.00 g/t 1.28 t 1.28 t $64.0M',
    'ag 40.0 g/t 6.40 t 3.20 t $3.20M',
  ]);
  assert.deepEqual(await rows(page, 'Resource classes'), [
    'Measured 100 kt 8.00 800 kg 40.0 4.00 t',
    'Inferred 60.0 kt 8.00 480 kg 40.0 2.40 t',
  ]);

  await press(page, 'Settings');
  await page.locator('summary', { hasText: 'Classes valued as waste' }).click();
  await page.getByLabel('Inferred').check();
  await solve(page);
  await press(page, 'Results');
  await press(page, 'Inventory');
  await page.locator('#mined-as-waste').waitFor();
  assert.equal((await rows(page, 'Resource classes'))[1], 'Inferred, as waste 20.0 kt – – – –');
  assert.deepEqual(await rows(page, 'Reconciliation'), [
    'In the model, above break-even 160 kt 8.00 1.28 t',
    'Classes valued as waste −60.0 kt 8.00 −480 kg',
    'Inside the stopes 100 kt 8.00 800 kg',
    'Planned dilution 20.0 kt – –',
    'Mined 120 kt 6.67 800 kg',
  ]);
  assert.match(String(await download(page, 'inventory')), /^category,Inferred,valued as waste,20000,/m);

  await press(page, 'Stopes');
  await press(page, 'Metals');
  await press(page, '1');
  assert.equal((await rows(page, 'Stopes'))[0], '1 1 8.00 40.0 420');
  assert.match(await page.locator('.stope-card').innerText(), /Value per tonne\s+\$420\/t[^]*ag grade\s+40\.0 g\/t/);
});
