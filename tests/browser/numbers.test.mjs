// Typed numbers, in the browser's locale.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { blockCsv, downloadJson, field, press, reaches, SCENARIO, upload, useSite } from './support.mjs';

const site = useSite();
const [COST, WIDTHS] = ['economics.drift_cost', 'zones[0].widths'];

/** For each locale: the field, what is typed, the setting that results, and what the field then says. */
const CASES = {
  'es-ES': [
    [COST, '5.000', 5000, 'Read as 5000 $/m.'],
    [COST, '2,400', 2.4, 'Read as 2,4 $/m: the comma marks decimals.'],
    [COST, '1.234.567,5', 1_234_567.5, 'Read as 1 234 567,5 $/m.'],
    [COST, '0.125', 0.125, 'Read as 0,125 $/m.'],
    [WIDTHS, '12,5', [12.5], 'Read as one value: 12,5.'],
    [WIDTHS, '12,5; 20', [12.5, 20], 'Read as 2 values: 12,5 and 20.'],
    [WIDTHS, '10, 20', [10, 20], 'Across strike, such as 10; 15.'],
  ],
  'en-US': [
    [COST, '2,400', 2400, 'Read as 2400 $/m.'],
    [COST, '5.000', 5, 'Read as 5 $/m: the point marks decimals.'],
    [COST, '12,34,567', 1_234_567, 'Read as 1 234 567 $/m.'],
    [COST, '12,5', 12.5, 'Read as 12.5 $/m.'],
    [COST, '1,2,3', '1,2,3', 'Write a number such as 1200 or 1.2.'],
    [WIDTHS, '10,20', [10, 20], 'Read as 2 values: 10 and 20.'],
    [WIDTHS, '1,200, 20', [1200, 20], 'Read as 2 values: 1200 and 20.'],
  ],
  'fr-FR': [
    [COST, '5 000,5', 5000.5, 'Along strike, on each level.'],
    [COST, '5.000', '5.000', 'Write a number such as 1200 or 1,2.'],
  ],
  'ar-EG': [[COST, '٢٬٤٠٠٫٥', 2400.5, 'Read as 2400.5 $/m.']],
};

async function openSettings(t, locale, scenario = SCENARIO) {
  const page = await site.open(t, '', { locale });
  await upload(page, { 'mine.csv': blockCsv(), 'scenario.json': JSON.stringify(scenario) });
  await reaches(page, 'ready');
  await press(page, 'Settings');
  return page;
}

for (const [locale, cases] of Object.entries(CASES)) {
  test(`in ${locale} a field reads numbers as they are written there, and says what it understood`, async (t) => {
    const page = await openSettings(t, locale);
    for (const [path, typed, value, said] of cases) {
      await field(page, path).fill(typed);
      const { economics, zones } = await downloadJson(page, 'scenario');
      assert.deepEqual(path === COST ? economics.drift_cost : zones[0].widths, value, typed);
      const notes = await page
        .locator('.field', { has: field(page, path) })
        .locator('p')
        .allInnerTexts();
      assert.equal(notes[0], said, typed);
    }
  });
}

test('what a field shows in a locale with a decimal comma, it reads back unchanged', async (t) => {
  const zone = {
    ...SCENARIO.zones[0],
    shapes: [
      [12.5, 20, 20],
      [10, 1.125, 20],
    ],
  };
  const page = await openSettings(t, 'de-DE', {
    ...SCENARIO,
    economics: { ...SCENARIO.economics, price: 1.125 },
    zones: [zone],
  });
  const before = await downloadJson(page, 'scenario');
  for (const [path, shown] of [
    ['economics.price', '1,125'],
    ['zones[0].shapes', '12,5×20×20; 10×1,125×20'],
  ]) {
    assert.equal(await field(page, path).inputValue(), shown);
    await field(page, path).fill(`${shown} `);
  }
  assert.deepEqual(await downloadJson(page, 'scenario'), before);
});
