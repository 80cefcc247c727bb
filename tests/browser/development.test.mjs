// Development in plans, sections and figures, and the settings that limit a stope.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { downloadJson, field, press, SCENARIO, sees, solve, solveOwnModel, useSite } from './support.mjs';
import { hasColour, watchCanvases } from './watching.mjs';

const site = useSite();

const between = ([from, to], share) => from.map((start, axis) => start + share * (to[axis] - start));
const fact = (page, name) => page.locator('.facts > div', { has: page.getByText(name, { exact: true }) }).locator('dd');

test("a plan draws the result's tunnels, shaft and pillar, and the figures give their metres", async (t) => {
  const page = await site.open(t, '', { prepare: watchCanvases });
  await solveOwnModel(page, { ...SCENARIO, accesses: [{ ...SCENARIO.accesses[0], x: 10, pillar: 15 }] });
  const { development, levels, uncosted_metres } = await downloadJson(page);
  const total = (key) => `${Math.round(levels.reduce((sum, level) => sum + level[key], 0))} m`;
  assert.ok(uncosted_metres > 0);
  assert.equal(await fact(page, 'Drift').innerText(), total('drift_metres'));
  assert.equal(await fact(page, 'Crosscut').innerText(), total('crosscut_metres'));
  assert.equal(await fact(page, 'Uncosted').innerText(), `${Math.round(uncosted_metres)} m`);
  await press(page, 'Levels');
  await press(page, 'Development');
  assert.match(await page.locator('tfoot').innerText(), new RegExp(`\\s${Math.round(uncosted_metres)}\\s`));

  await press(page, 'Plan');
  await sees(page, 'Level 1, elevation');
  for (const [kind, token] of Object.entries({ drive: 'scene-drift', crosscut: 'scene-crosscut' })) {
    const { points } = development.find((line) => line.level === 1 && line.kind === kind);
    const onLine = between(points, 0.3);
    assert.deepEqual(await hasColour(page, token, [onLine, [70, 50]]), [true, false], kind);
  }
  assert.deepEqual(await hasColour(page, 'scene-access', [[10, 60]]), [true]);
  const ring = (radius) => [0, 0.1, 0.2].map((turn) => [10 + radius * Math.cos(turn), 60 + radius * Math.sin(turn)]);
  assert.ok((await hasColour(page, 'scene-access', ring(15))).includes(true));
  assert.ok(!(await hasColour(page, 'scene-access', ring(19))).includes(true));
  await press(page, 'Long section');
  assert.deepEqual(await hasColour(page, 'scene-access', [[10, 137]]), [true]);

  // Each face of a cube of 20 m has 400 square metres over 80 m.
  await press(page, 'Stopes');
  await press(page, 'Radius and crosscut');
  await press(page, '2');
  assert.match(await page.locator('tr.selected').innerText(), /^2\s+1\s+5\.0\s+5\.0\s+0\.0$/);
  assert.match(await page.locator('.stope-card').innerText(), /walls\s+5\.0 m[^]*roof\s+5\.0 m\s+Own crosscut\s+None/);
});

test('the pillar, the hydraulic radius and each stope cut-off bind when they are typed', async (t) => {
  const page = await site.open(t);
  const [zone] = SCENARIO.zones;
  await solveOwnModel(page, { ...SCENARIO, zones: [{ ...zone, lengths: [10, 20] }] });
  const mined = async (path, value) => {
    await press(page, 'Settings');
    if (path.startsWith('accesses')) await page.locator('summary', { hasText: 'Main shaft' }).click();
    await field(page, path).fill(value);
    await solve(page);
    const { stopes } = await downloadJson(page);
    await press(page, 'Undo the last change');
    return stopes;
  };
  const short = await mined('zones[0].max_hydraulic_radius.roof', '4');
  assert.ok(short.length === 16 && short.every(({ size }) => size[1] === 10));
  // The ore starts 30 m from the shaft.
  const clear = await mined('accesses[0].pillar', '35');
  assert.ok(clear.length > 0 && clear.every(({ min, max }) => Math.hypot(min[0], 60 - max[1]) >= 35));
  // The ore has 8 g/t, which is worth $400 a tonne.
  assert.deepEqual(await mined('economics.stope_cutoff', '8.1'), []);
  assert.deepEqual(await mined('economics.stope_cutoff_value', '401'), []);
});
