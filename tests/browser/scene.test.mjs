// The 3D view, and the page without it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  blockCsv,
  download,
  downloadJson,
  OBJECTIVE,
  press,
  reaches,
  SCENARIO,
  sees,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';

const site = useSite();

/** The cost of the frame that follows the last change. */
function drawn(page) {
  return page.locator('.stage').evaluate(async ({ dataset }) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return { calls: Number(dataset.calls), triangles: Number(dataset.triangles) };
  });
}

test('a stope picked in a section is the one that stands there, and is linked to the table', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Long section');
  await drawn(page);
  const { x, y, width, height } = await page.locator('.stage').boundingBox();
  await page.mouse.click(x + width / 2 + 30, y + height / 2 + 60);
  const card = page.getByRole('status', { name: 'Picked stope' });
  assert.match(await card.innerText(), /20,000 t[^]*East\s+40 to 60[^]*Elevation\s+100 to 120/);
  assert.match(await page.locator('tr.selected').innerText(), /^7\s/);

  await page.getByRole('button', { name: 'Level', exact: true }).click();
  await page.locator('tbody tr').first().getByText('2').first().waitFor();
  await page.locator('tbody tr').first().click();
  await card.getByText('level 2').waitFor();
});

test('colours, levels, block measures and section planes change what is drawn', async (t) => {
  const page = await site.open(t, '?example=vein&run=1');
  await reaches(page, 'solved');
  const legend = page.getByRole('group', { name: 'Legend' });
  for (const [label, title] of [
    ['By value', 'Stope value'],
    ['By chance of loss', 'Chance of loss'],
    ['By level', 'Level'],
    ['By zone', 'Zone'],
  ]) {
    await page.getByLabel('Colour stopes').selectOption({ label });
    await legend.getByRole('heading', { name: title, exact: true }).waitFor();
  }
  await press(page, 'Blocks');
  await page.getByLabel('Show blocks by').selectOption({ label: 'Spread (standard deviation)' });
  await legend.getByText('Grade spread').waitFor();
  await page.getByLabel('Show blocks by').selectOption({ label: 'One realisation' });
  await page.getByRole('slider', { name: 'Realisation' }).fill('39');
  await legend.getByText('Realisation 40').waitFor();

  let last = await drawn(page);
  const drawsLess = async () => {
    const now = await drawn(page);
    assert.ok(now.triangles < last.triangles && now.calls <= 6, JSON.stringify([last, now]));
    last = now;
  };
  await page.getByRole('slider', { name: 'Lowest grade' }).press('End');
  await drawsLess();
  await press(page, 'Slice');
  await page.getByRole('slider', { name: 'Easting to' }).fill('40');
  await drawsLess();
  await page.getByLabel('Isolate a level').selectOption({ label: 'Level 2' });
  await drawsLess();
});

test("only the blocks' outer faces are drawn", async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv(), 'scenario.json': JSON.stringify(SCENARIO) });
  await sees(page, 'Hidden below 2.00 g/t');
  assert.equal((await drawn(page)).triangles, 2 * 2 * (8 * 2 + 8 * 4 + 2 * 4));
});

test('without WebGL the numbers and downloads still work', async (t) => {
  const withoutWebGl = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
    };
  };
  const page = await site.open(t, '', { prepare: (fresh) => fresh.addInitScript(withoutWebGl) });
  await solveOwnModel(page);
  await sees(page, 'No 3D view in this browser');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
  assert.match((await download(page, 'report')).toString(), /Main shaft/);
});
