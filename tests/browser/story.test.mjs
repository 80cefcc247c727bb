// One design gives the same figures under the same names, wherever they are read.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/lib/shell.mjs';
import { csvRows } from './studies.mjs';
import { blockCsv, download, downloadJson, field, press, SCENARIO, sees, solveOwnModel, useSite } from './support.mjs';

const site = useSite();

/** Each realisation's grades over `blockCsv`'s. The last three, for validation, have a mean of 0.9 and a P50 of 0.75. */
const FACTORS = [1, 1.25, 0.5, 0.75, 1.45];
const CSV = blockCsv('x,y,z,au_1,au_2,check_1,check_2,check_3,ag', (x, y, z, grade) =>
  [x, y, z, ...FACTORS.map((factor) => factor * grade), 5 * grade].join(),
);
/** Its stopes take waste, and its objective holds a reward, so that no two kinds of figure agree by chance. */
const SETTINGS = {
  ...SCENARIO,
  columns: { grades: ['au_1', 'au_2'], validation_grades: ['check_1', 'check_2', 'check_3'] },
  economics: {
    ...SCENARIO.economics,
    recovery: 0.9,
    cutoff: 1,
    by_products: [{ column: 'ag', grade_unit: 'g/t', price: 1000, price_unit: 'kg', recovery: 0.75 }],
  },
  zones: [{ ...SCENARIO.zones[0], widths: [30] }],
  penalties: { metal: 0.1 },
  schedule: { mining_rate: 120_000, initial_capital: 5e6, fixed_cost: 1e6, discount_rate: 0.1, period: 1 },
};
/** 100 m of shaft and 160 m of drift. */
const DEVELOPMENT = 116_000;
/**
 * 240,000 t are mined, of which 160,000 t are ore at 7.2 g/t. They give 1,036.8 kg of gold and 4,800 kg of silver,
 * which sell for 51.84M and 4.8M. Mining costs 19.2M and processing 3.2M, which leaves 34.124M after development.
 */
const LEAD = [
  ['Profit', 'ZAR 34.1M'],
  ['Ore', '160 kt'],
  ['Grade', '7.20 g/t'],
  ['Recovered metal', '1.04 t'],
  ['Recovered ag', '4.80 t'],
];
const BASIS = /means over the 3 validation realisations/i;

/** The names and figures of a `<dl>`. */
function pairs(list) {
  const read = (terms) => terms.map((term) => [term, term.nextElementSibling].map((part) => part.textContent));
  return list.locator('dt').evaluateAll(read).then(plain);
}

const plain = (rows) => rows.map((row) => row.map((text) => text.replaceAll('\u00a0', ' ')));

/** What the command prints first, for the model and a scenario. */
function commandLead(t, subcommand, scenario) {
  const cwd = mkdtempSync(join(tmpdir(), 'stopewise-'));
  t.after(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'mine.csv'), CSV);
  writeFileSync(join(cwd, 'scenario.json'), JSON.stringify(scenario));
  const words = [join(ROOT, 'lib/command.js'), subcommand, 'mine.csv', '--scenario', 'scenario.json'];
  const text = execFileSync(process.execPath, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
  assert.match(text, BASIS);
  const lines = text.split('\n\n')[0].split('\n');
  return lines.map((line) => line.split(/ {2,}/).slice(0, 2));
}

test("the page, the command's summary, the stopes file and the report give the same figures", async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page, SETTINGS, CSV);
  await press(page, 'Settings');
  await page.getByText('Report and currency').click();
  await field(page, 'report.currency').fill('ZAR');
  await sees(page, 'ZAR/g');
  await press(page, 'Results');
  const headline = page.locator('.headline:not(.stale)');
  assert.deepEqual(await pairs(headline), [...LEAD, ['Gap', '0%']]);
  assert.match(await headline.innerText(), BASIS);
  const forecast = await page.getByRole('table', { name: 'Forecast' }).locator('tbody tr').allInnerTexts();
  assert.deepEqual(plain(forecast.slice(0, LEAD.length).map((row) => row.split('\t').slice(0, 2))), LEAD);
  assert.doesNotMatch(await page.locator('main').innerText(), /\$|47\.1M|54\.3M/);
  await page.getByText('Details of the proof').click();
  await sees(page, /objective of ZAR\s54\.3M .* ZAR\s7\.20M .* not cash.* ZAR\s47\.1M.* the profit of ZAR\s34\.1M/);

  const scenario = await downloadJson(page, 'scenario');
  assert.deepEqual(commandLead(t, 'solve', scenario), LEAD);

  await press(page, 'Download');
  const stopes = await csvRows(page, page.locator('[data-download=stopes]'));
  const sum = (figure) => stopes.reduce((total, stope) => total + Number(figure(stope)), 0);
  const ore = sum((stope) => stope.ore_tonnes);
  assert.deepEqual(
    [
      `ZAR ${((sum((stope) => stope.value) - DEVELOPMENT) / 1e6).toPrecision(3)}M`,
      `${(ore / 1e3).toPrecision(3)} kt`,
      `${(sum((stope) => stope.grade * stope.ore_tonnes) / ore).toPrecision(3)} ${stopes[0].grade_unit}`,
      `${(sum((stope) => stope.recovered_metal) / 1e6).toPrecision(3)} t`,
      `${(sum((stope) => stope.ag_recovered_metal) / 1e3).toPrecision(3)} t`,
    ],
    LEAD.map(([, figure]) => figure),
  );

  await press(page, 'Compare designs');
  await sees(page, 'Allowing for uncertainty');
  const stochastic = await page.getByRole('table', { name: 'Methods' }).locator('tbody tr').first().innerText();
  assert.deepEqual(plain([stochastic.split('\t').slice(1, -1)]), [LEAD.map(([, figure]) => figure)]);

  await press(page, 'Schedule');
  await page.locator('#npv').waitFor();
  const scheduled = (await pairs(headline)).slice(0, -1);
  assert.deepEqual([scheduled.slice(0, -1), scheduled.at(-1)[0]], [LEAD, 'NPV']);
  assert.deepEqual(commandLead(t, 'schedule', scenario), scheduled);

  await press(page, 'Download');
  await page.locator('[data-download=report]').click();
  await sees(page, 'It covers the design, its schedule and the comparison.');
  await page.getByLabel('Report title').fill('North <lode>');
  await page.getByLabel('Author').fill('Planning office');
  await page.keyboard.press('Escape');
  const report = await page.context().newPage();
  await report.setContent((await download(page, 'report')).toString());
  assert.deepEqual((await pairs(report.locator('dl.lead'))).slice(0, scheduled.length), scheduled);
  assert.match(await report.locator('header').innerText(), /North <lode>[^]*Planning office[^]*Date\s+\d+ \w+ \d{4}/);
  assert.match(await report.locator('body').innerText(), BASIS);
  assert.match(await report.locator('body').innerText(), /block cut-off of 1 g\/t/);
  assert.equal(await page.getByText(/stale/i).count(), 0);
  assert.deepEqual((await downloadJson(page, 'scenario')).report, {
    currency: 'ZAR',
    title: 'North <lode>',
    author: 'Planning office',
  });
});
