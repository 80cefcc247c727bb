// Stopes with fitted walls: the form, the results, and the way to them from cuboids.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { downloadJson, field, headline, press, reaches, sees, solve, upload, useSite } from './support.mjs';
import { offVein, openVein, VEIN, veinCsv, WALLED } from './vein.mjs';

const site = useSite();
const CUBOIDS = { ...WALLED, strike: 'y', zones: [{ ...WALLED.zones[0], walls: undefined, widths: [5, 10] }] };

const noteOf = (page, path) => page.locator('.field', { has: field(page, path) }).locator('p');
const settings = (page) => downloadJson(page, 'scenario');

function assertFollowsVein({ stopes }) {
  assert.ok(stopes.length >= 6);
  const strays = stopes.filter(({ corners }) => !corners.every((corner) => Math.abs(offVein(corner)) < 6));
  assert.ok(strays.length <= stopes.length / 4, JSON.stringify(strays));
}

test('a vein dropped in alone is measured, and gets stopes that follow it with no question', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'vein.csv': veinCsv() });
  await reaches(page, 'ready');
  await sees(page, /2\.\d m thick, striking 03[4-6]° and dipping (59|60|61)° SE/);
  await solve(page);
  const result = await downloadJson(page);
  assertFollowsVein(result);
  assert.equal(result.misfit, undefined);
});

test("the results give each stope's dips, true width and dilution, and say what is proven", async (t) => {
  const page = await site.open(t);
  await openVein(page);
  await solve(page);
  const { stopes, scope, sampling } = await downloadJson(page);
  assert.ok(scope && (await page.locator('#scope').innerText()).toLowerCase().includes(scope.toLowerCase()));
  await page.getByText('Details of the proof').click();
  await sees(page, `$${Math.round(sampling.exact_objective).toLocaleString('en-GB')}`);
  await sees(page, `${Math.abs(100 * sampling.difference).toFixed(2)}% of revenue`);

  const { id, dips, true_width, planned_dilution } = stopes.reduce((best, stope) =>
    stope.value > best.value ? stope : best,
  );
  const [foot, hanging, width, dilution] = [
    ...dips.map(Math.round),
    true_width.toFixed(1),
    Math.round(100 * planned_dilution),
  ];
  assert.ok(Math.abs(foot - VEIN.dip) < 5 && Math.abs(hanging - VEIN.dip) < 5);
  await press(page, 'Stopes');
  await press(page, 'Dips and dilution');
  await press(page, String(id));
  assert.match(
    await page.locator('tr.selected').innerText(),
    new RegExp(`${foot} / ${hanging}\\s+${width}\\s+${dilution}%`),
  );
  assert.match(
    await page.getByRole('status', { name: 'Picked stope' }).innerText(),
    new RegExp(
      `True width\\s+${width} m\\s+Planned dilution\\s+${dilution}%\\s+Footwall dip\\s+${foot}° SE\\s+Hanging wall dip\\s+${hanging}° SE`,
    ),
  );
});

test('the form sketches the walls as they are typed, gives true widths, and puts each error at its field', async (t) => {
  const page = await site.open(t);
  await openVein(page);
  await press(page, 'Settings');
  const walls = (name) => `zones[0].walls.${name}`;
  await noteOf(page, walls('min_width')).getByText('True width 2.8 to 3.9 m.').waitFor();
  assert.equal(await field(page, 'zones[0].widths').count(), 0);
  await field(page, walls('dip[1]')).fill('110');
  await field(page, walls('turn')).fill('20');
  await field(page, 'strike').fill('10');
  await page
    .getByRole('img', {
      name: 'at least 4 m wide, whose walls dip 45° E to 70° W and turn up to 20° from a strike of 010°',
    })
    .waitFor();
  await noteOf(page, walls('min_width')).getByText('True width 2.8 to 4.0 m.').waitFor();

  for (const [path, typed, error] of [
    [walls('min_width'), '13', /above “Maximum width”/],
    [walls('dip[0]'), '120', /put the lesser first/],
    [walls('dip[1]'), '175', /170/],
    [walls('dip[0]'), '', /number/],
    [walls('overbreak.footwall'), '-1', /0/],
    ['strike', '400', /360/],
  ]) {
    const before = await field(page, path).inputValue();
    await field(page, path).fill(typed);
    await page
      .locator('.field.invalid', { has: field(page, path) })
      .getByText(error)
      .waitFor();
    await field(page, path).fill(before);
    await sees(page, 'Break-even grade');
  }
  await field(page, walls('overbreak.hanging_wall')).fill('0.5');
  assert.deepEqual((await settings(page)).zones[0].walls, {
    min_width: 4,
    max_width: 12,
    dip: [45, 110],
    turn: 20,
    overbreak: { hanging_wall: 0.5 },
  });
});

test('switching between cuboids and fitted walls leaves settings that are fit to solve, and loses none', async (t) => {
  const page = await site.open(t);
  await openVein(page, CUBOIDS);
  await press(page, 'Settings');
  await press(page, 'Follow the ore');
  await page.getByRole('button', { name: 'Follow the ore' }).waitFor({ state: 'detached' });
  const { strike, zones } = await settings(page);
  assert.ok(
    Math.abs(strike - VEIN.azimuth) <= 1 && zones[0].walls.dip[0] < VEIN.dip && zones[0].walls.dip[1] > VEIN.dip,
  );
  await field(page, 'zones[0].walls.min_width').fill('3.3');

  await press(page, 'Cuboids');
  assert.equal(await field(page, 'zones[0].widths').inputValue(), '5, 10');
  assert.equal((await settings(page)).strike, 'y');
  await sees(page, 'Break-even grade');
  await press(page, 'Fitted walls');
  assert.equal(await field(page, 'zones[0].walls.min_width').inputValue(), '3.3');
  assert.equal((await settings(page)).strike, strike);
  await solve(page);
  assertFollowsVein(await downloadJson(page));
});

test('cuboids that misfit the vein say so, and one click fits walls, which can be undone', async (t) => {
  const page = await site.open(t);
  await openVein(page, CUBOIDS);
  await solve(page);
  await sees(page, 'Cuboids do not suit this ore');
  const [figures, before, boxes] = [await headline(page), await settings(page), await downloadJson(page)];
  assert.match(figures, /for cuboids only/);

  await press(page, 'Solve with fitted walls');
  await page.getByText('Details of the proof').click();
  await sees(page, 'Sampled and exact value');
  await sees(page, /in samples of the rock.* Measured from the exact solids/);
  const fitted = await downloadJson(page);
  assertFollowsVein(fitted);
  assert.ok(fitted.objective > 1.2 * boxes.objective);
  assert.deepEqual((await settings(page)).economics, before.economics);
  await press(page, 'Settings');
  await page
    .locator('.field', { has: field(page, 'zones[0].walls.min_width') })
    .getByText('assumed')
    .waitFor();
  await press(page, 'Results');

  await press(page, 'Undo');
  await sees(page, 'Cuboids do not suit this ore');
  assert.deepEqual([await headline(page), await settings(page)], [figures, before]);
  await press(page, 'Studies');
  await page.getByRole('button', { name: /^Pinned/ }).click();
  await page.getByRole('button', { name: 'Cuboids', exact: true }).first().waitFor();
});

test('a study sweeps the minimum width, and its designs are cut like any other', async (t) => {
  const page = await site.open(t);
  await openVein(page);
  await press(page, 'Studies');
  await press(page, 'Sweep');
  await page.getByLabel('Setting', { exact: true }).selectOption({ label: 'Minimum width' });
  for (const [label, value] of [
    ['From', '3'],
    ['To', '6'],
    ['Steps', '2'],
  ])
    await page.getByRole('textbox', { name: label, exact: true }).fill(value);
  await page.locator('.button.primary', { hasText: 'Sweep' }).click();
  await sees(page, 'Profit by minimum width');
  await page.locator('tbody tr').last().click();
  await press(page, 'Cross section');
  await page.locator('#cut-title', { hasText: /m along strike · [1-3] stope/ }).waitFor();
});
