// Files that need a question or a correction.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  blockCsv,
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
const scenario = JSON.stringify(SCENARIO);

test('columns with unknown names become questions, and the answers open the model', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv('first,second,third,au'), 'scenario.json': scenario });
  await page.getByRole('table', { name: "The file's first rows" }).getByText('second').waitFor();
  for (const [axis, label] of [
    ['x', 'first'],
    ['y', 'second'],
    ['z', 'third'],
  ]) {
    await page.locator('.questions').locator(`[name="columns.${axis}"]`).selectOption({ label });
  }
  await reaches(page, 'ready');
  await solve(page);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('two metals are a question, and a mapping can be corrected afterwards', async (t) => {
  const page = await site.open(t);
  await upload(page, {
    'mine.csv': blockCsv('x,y,z,au,ag', (x, y, z, grade) => [x, y, z, grade, 30 * grade].join()),
    'scenario.json': scenario,
  });
  const chip = (name) => page.getByRole('group', { name: 'Grades', exact: true }).getByRole('button', { name });
  await sees(page, 'Stopewise needs to ask');
  await chip('au').click();
  await page.locator('.stat', { hasText: 'Mean grade' }).getByText('4.00 g/t').waitFor();
  await chip('ag').click();
  await page.locator('.stat', { hasText: 'Mean grade' }).getByText('120 g/t').waitFor();
  await chip('au').click();
  await page.getByText('Geometry').click();
  await field(page, 'input.reblock').fill('20, 10, 20');
  await sees(page, '4 × 4 × 2 cells of 20 × 10 × 20 m');
  await solve(page);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('a failed import names the line, and leaves the earlier work intact', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  const before = await headline(page);
  await upload(page, { 'broken.csv': blockCsv().replace('25,5,105,0', '25,5,oops,0') });
  await sees(page, /Line 4:.*oops/);
  await press(page, 'Cancel import');
  await upload(page, { 'broken.json': '{ "version": 1, ' });
  await sees(page, 'Nothing has changed');
  assert.equal(await headline(page), before);
  await press(page, 'Settings');
  await page.getByText('Main shaft').click();
  await field(page, 'accesses[0].cost_per_m').fill('0');
  await solve(page);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE + 100_000);
});

test('a scenario may come before its model, and replacing a model can be undone', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'scenario.json': scenario });
  await sees(page, 'Now open the block model');
  await upload(page, { 'mine.csv': blockCsv() });
  await reaches(page, 'ready');
  await solve(page);
  await upload(page, { 'other.csv': blockCsv() });
  await reaches(page, 'ready');
  await press(page, 'Undo');
  await reaches(page, 'solved');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('a scenario on an open model keeps the reading settings that it lacks, and can be undone', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page, { ...SCENARIO, input: { reblock: [20, 10, 20] } });
  const before = await downloadJson(page, 'scenario');
  const dearer = { ...SCENARIO, economics: { ...SCENARIO.economics, price: 60 } };
  await upload(page, { 'dearer.json': JSON.stringify(dearer) });
  await sees(page, 'Your reading settings are kept where it has none (how the file is read).');
  assert.deepEqual(await downloadJson(page, 'scenario'), { ...before, economics: { ...before.economics, price: 60 } });
  await press(page, 'Undo');
  await page.locator('body[data-state=solved] .headline:not(.stale)').waitFor();
  assert.deepEqual(await downloadJson(page, 'scenario'), before);

  await upload(page, { 'coarse.json': JSON.stringify({ ...SCENARIO, input: { reblock: [20, 20, 20] } }) });
  await sees(page, 'It changes your reading settings (how the file is read).');
});

test('a column that could be a share of ore is a question, and the columns that are not used are listed', async (t) => {
  const page = await site.open(t);
  const csv = blockCsv('x,y,z,au,lode,note', (...row) => [...row, row[2] < 120 ? 1 : 0.5, 'drilled'].join());
  await upload(page, { 'mine.csv': csv, 'scenario.json': JSON.stringify(SCENARIO) });
  await sees(page, 'could be the share of each block that is ore');
  await field(page, 'columns.proportion').selectOption({ label: 'lode' });
  await reaches(page, 'ready');
  // 64 blocks of 2,500 t at 8 g/t, of which half are half full: 960 kg.
  await sees(page, '30.9 koz');
  assert.match(await page.locator('.facts').first().innerText(), /Columns not used\s+note\s/);
});

test('a metal that is not known gets no price, and a cost preset is marked as assumed', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv('x,y,z,Ge_ppm') });
  await reaches(page, 'ready');
  await press(page, 'Solve');
  await page.locator('.field.invalid', { has: field(page, 'economics.price') }).waitFor();
  await field(page, 'economics.price').fill('50');
  await field(page, 'economics.price_unit').selectOption({ label: 'gram' });
  await field(page, 'economics.mining_cost').fill('777');
  await press(page, 'bulk');
  await page
    .locator('.field', { has: field(page, 'economics.mining_cost') })
    .getByText('assumed')
    .waitFor();
  await press(page, 'Undo');
  assert.equal(await field(page, 'economics.mining_cost').inputValue(), '777');
  await press(page, 'selective');
  await solve(page);
  assert.ok((await downloadJson(page)).stopes.length > 0);
});

test('where the grade is a value per tonne, the page speaks of money and not of metal', async (t) => {
  const page = await site.open(t);
  const economics = { ...SCENARIO.economics, price: 1, price_unit: '$' };
  const csv = blockCsv('x,y,z,nsr', (x, y, z, grade) => [x, y, z, 50 * grade].join());
  await solveOwnModel(page, { ...SCENARIO, grade_unit: '$/t', economics }, csv);
  assert.match(await headline(page), /\$47\.9M[^]*\$400\/t[^]*Recovered value\s+\$64\.0M/);
  assert.doesNotMatch(await page.locator('main').innerText(), /metal|grade/i);
});

test("the forms have a field for every setting in the scenario's schema", async (t) => {
  const schema = JSON.parse(
    readFileSync(new URL('../../www/src/core/generated/scenario.schema.json', import.meta.url)),
  );
  const settings = (node, path) => {
    const inner = node.anyOf?.[0] ?? node;
    const { properties, items } = inner.$ref ? schema.$defs[inner.$ref.split('/').at(-1)] : inner;
    // A list of words is one field.
    if (items?.$ref && schema.$defs[items.$ref.split('/').at(-1)].properties) return settings(items, `${path}[0]`);
    return properties
      ? Object.entries(properties).flatMap(([key, child]) => settings(child, path ? `${path}.${key}` : key))
      : [path];
  };
  const page = await site.open(t);
  const zones = ['a', 'b'].map((name) => ({ ...SCENARIO.zones[0], name }));
  await upload(page, {
    'mine.csv': blockCsv('x,y,z,au,zone,class', (...row) => [...row, row[0] < 40 ? 'a' : 'b', 1].join()),
    'scenario.json': JSON.stringify({ ...SCENARIO, zones }),
  });
  await reaches(page, 'ready');

  const found = new Set(['version']);
  const collect = async () => {
    const folded = page.locator('details:not([open]) > summary');
    while (await folded.count()) await folded.first().click();
    await page.waitForFunction(() => !document.querySelector('details:not(:has(.disclosure-body))'));
    // A range has a field for each end.
    for (const name of await page.locator('.panel [name]').evaluateAll((inputs) => inputs.map((input) => input.name)))
      found.add(name.replace(/\[1]$/, ''));
  };
  await collect();
  await press(page, 'Settings');
  await collect();
  for (const name of ['Add a by-product', 'Force a level', 'Forbid a level', 'Add a box']) await press(page, name);
  await page.getByLabel('List each shape').first().check();
  await page.getByLabel('Generate realisations').check();
  await collect();
  await press(page, 'Fitted walls');
  await collect();
  await press(page, 'Add from a column');
  await field(page, 'site.forbidden[0].column').selectOption({ label: 'zone' });
  await field(page, 'site.forbidden[0].values').first().waitFor();
  for (const label of ['From a file', 'Level, at one elevation']) {
    await field(page, 'site.surface').selectOption({ label });
    await collect();
  }
  // Air blocks are a kind of surface, with nothing to fill in.
  await field(page, 'site.surface').selectOption({ label: "From the model's air blocks" });
  found.add('site.surface.air_blocks');
  await press(page, 'Remove forbidden ground');
  const tetrahedron = 'v 0 0 100\nv 9 0 100\nv 0 9 100\nv 0 0 109\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n';
  await upload(page, { 'old.obj': tetrahedron });
  await field(page, 'site.forbidden[0].file').waitFor();
  await collect();
  await page
    .getByRole('button', { name: /Schedule/ })
    .first()
    .click();
  await press(page, 'Rates and costs');
  await collect();
  // A stope is chosen in the view, and never typed.
  const all = settings(schema, '').filter((path) => !/^choices\.\w+_stopes/.test(path));
  assert.ok(all.length > 70);
  assert.deepEqual(
    all.filter((path) => !found.has(path)),
    [],
  );
});
