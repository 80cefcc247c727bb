// The ground surface and forbidden ground, from a dropped file to the design, the storage and a project.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SCENARIO, blockCsv, download, downloadJson, field, press, reaches } from './support.mjs';
import { saved, sees, solve, upload, useSite } from './support.mjs';

const site = useSite();

const surface = (z) => `v -50 -50 ${z}\nv 150 -50 ${z}\nv 150 100 ${z}\nv -50 100 ${z}\nf 1 2 3 4\n`;
/** Through the middle of the lower level's last stope. */
const RAISE = [
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((bits) => `v ${bits & 1 ? 72 : 68} ${bits & 2 ? 22 : 18} ${bits & 4 ? 115 : 90}`),
  ...['1 3 4 2', '5 6 8 7', '1 2 6 5', '2 4 8 6', '4 3 7 8', '3 1 5 7'].map((face) => `f ${face}`),
].join('\n');
const CSV = blockCsv('x,y,z,au,status', (x, y, z, grade) => [x, y, z, grade, x < 10 ? 'mined' : 'rock'].join());

async function stopes(page) {
  await solve(page);
  return (await downloadJson(page)).stopes.length;
}

test('meshes that are dropped hold the design back, are drawn, and stay with the work', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': CSV, 'scenario.json': JSON.stringify(SCENARIO), 'topo.obj': surface(150) });
  await sees(page, 'topo.obj is the ground surface');
  await upload(page, { 'old.obj': 'v 0 0\n' });
  await sees(page, /could not read old.obj: on line 1/i);
  await upload(page, { 'old.obj': RAISE });
  await sees(page, 'old.obj is forbidden ground');
  await field(page, 'site.crown_pillar').fill('15');
  await press(page, 'Add from a column');
  await field(page, 'site.forbidden[1].column').selectOption('status');
  await page.getByLabel('mined').check();
  assert.equal(await stopes(page), 2);
  assert.deepEqual((await downloadJson(page)).accesses[0].top, [0, 60, 150]);
  const legend = page.getByRole('group', { name: 'Legend' });
  for (const name of ['Surface', 'Forbidden ground']) await legend.getByText(name).waitFor();
  assert.ok(Number(await page.locator('.stage').getAttribute('data-triangles')) > 18_000);
  await press(page, 'Cross section');
  await legend.getByText('Crown pillar').waitFor();

  // A new survey under the old name makes the result stale.
  await upload(page, { 'topo.obj': surface(160) });
  await page.locator('.headline.stale').waitFor();
  await saved(page);
  await page.reload();
  await reaches(page, 'solved');
  assert.equal(await stopes(page), 5);

  const other = await site.open(t);
  await upload(other, { 'mine.stopewise': await download(page, 'project') });
  await reaches(other, 'solved');
  await press(other, 'Settings');
  await field(other, 'site.forbidden[0].standoff').fill('9');
  assert.equal(await stopes(other), 4);
});
