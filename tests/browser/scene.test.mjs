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
  saved,
  SCENARIO,
  sees,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';
import { openVein, VEIN } from './vein.mjs';

const site = useSite();

/** The cost of the frame that follows the last change. */
function drawn(page) {
  return page.locator('.stage').evaluate(async ({ dataset }) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return { calls: Number(dataset.calls), triangles: Number(dataset.triangles) };
  });
}

test('a stope picked from the side is the one that stands there, and is linked to the table', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Across strike');
  await drawn(page);
  const { x, y, width, height } = await page.locator('.stage').boundingBox();
  await page.mouse.click(x + width / 2 + 30, y + height / 2 + 60);
  const card = page.getByRole('status', { name: 'Picked stope' });
  assert.match(await card.innerText(), /20,000 t[^]*East\s+40 to 60[^]*Elevation\s+100 to 120/);
  assert.match(await page.locator('tr.selected').innerText(), /^7\s/);

  await page.getByRole('button', { name: 'Level', exact: true }).click();
  await page.locator('tbody tr').first().getByText('2').first().waitFor();
  await page.locator('tbody tr').first().click();
  await card.getByText('· level 2').waitFor();
});

/** Reopens the saved result with one stope in place of its own. Seen from the east, `section` is its outline. */
async function showOnly(page, section) {
  await saved(page);
  await page.evaluate(async ([floorSouth, floorNorth, roofNorth, roofSouth]) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open(`stopewise ${location.pathname}`));
    const change = database.transaction('work', 'readwrite');
    const record = await done(change.objectStore('work').get('own'));
    const ring = (south, north) => [
      [0, ...south],
      [80, ...south],
      [80, ...north],
      [0, ...north],
    ];
    const { solution } = record.work.result;
    const corners = [...ring(floorSouth, floorNorth), ...ring(roofSouth, roofNorth)];
    solution.stopes = [{ ...solution.stopes[0], corners }];
    change.objectStore('work').put(record, 'own');
    await new Promise((resolve) => (change.oncomplete = resolve));
  }, section);
  await page.reload();
  await reaches(page, 'solved');
}

test('a stope whose walls dip at different angles is drawn, picked and sliced by its corners', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await showOnly(page, [
    [-20, 100],
    [30, 100],
    [40, 140],
    [30, 140],
  ]);
  await press(page, 'Along strike');
  await drawn(page);
  // The view is fitted to northings -20 to 60, from the stope's toe to the shaft, and to the grid with its headroom.
  const [north, up] = [20, 100 + (40 + 0.1 * Math.hypot(80, 40, 40)) / 2];
  const stage = await page.locator('.stage').boundingBox();
  const scale = Math.min((stage.width - 150) / 80, (stage.height - 220) / (2 * (up - 100)));
  const card = page.getByRole('status', { name: 'Picked stope' });
  const picksAt = async (y, z) => {
    await page.locator('.stage').press('Escape');
    await card.waitFor({ state: 'detached' });
    const position = { x: stage.width / 2 + 15 + (y - north) * scale, y: stage.height / 2 - 18 - (z - up) * scale };
    await page.locator('.stage').click({ position });
    await drawn(page);
    return card.isVisible();
  };
  assert.equal(await picksAt(2, 120), false, 'above the south wall');
  assert.equal(await picksAt(38, 120), false, 'below the north wall');
  assert.equal(await picksAt(8, 120), true, 'just within the south wall');
  assert.equal(await picksAt(32, 120), true, 'just within the north wall');
  assert.match(await card.innerText(), /East\s+0 to 80\s+North\s+−20 to 40\s+Elevation\s+100 to 140/);

  await press(page, 'Blocks');
  await page.getByLabel('Show blocks by').selectOption({ label: 'Hidden' });
  await press(page, 'Slice');
  await page.getByRole('slider', { name: 'Northing to' }).fill('1');
  await page.getByRole('slider', { name: 'Elevation from' }).fill('2');
  const crossed = await drawn(page);
  // This corner of the model is within the box around the stope, but clear of its south wall.
  await page.getByRole('slider', { name: 'Elevation from' }).fill('3');
  assert.equal(crossed.triangles - (await drawn(page)).triangles, 12);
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

test("a vein is drawn by the file's own cells, and sliced along its strike", async (t) => {
  const page = await site.open(t);
  const rows = await openVein(page);
  await sees(page, 'Hidden below');
  const whole = (await drawn(page)).triangles;
  assert.equal(whole, 12 * rows.length);

  await press(page, 'Slice');
  const end = page.getByRole('slider', { name: 'Along strike to' });
  await end.fill(String(Math.round((await end.getAttribute('max')) / 2)));
  const half = (await drawn(page)).triangles;
  assert.ok(Math.abs(half / whole - 0.5) < 0.1, `${half} of ${whole}`);
  await press(page, 'Show the whole model');

  await press(page, 'Blocks');
  await page.getByLabel("The file's own cells").uncheck();
  await page.waitForFunction((own) => document.querySelector('.stage').dataset.triangles < own / 2, whole);
});

test('the camera follows an azimuth, and no two ticks of the axes overlap', async (t) => {
  const noteTexts = () => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      window.texts?.push({ text, x, y, width: this.measureText(text).width });
      fillText.call(this, text, x, y);
    };
  };
  const page = await site.open(t, '', { prepare: (fresh) => fresh.addInitScript(noteTexts) });
  await openVein(page);
  await sees(page, 'Hidden below');
  const looking = { 'Along strike': VEIN.azimuth, 'Across strike': VEIN.azimuth + 270 };
  for (const name of ['Along strike', 'Across strike', 'From above', 'Oblique']) {
    await press(page, name);
    await drawn(page);
    await page.evaluate(() => (window.texts = []));
    await press(page, name);
    await drawn(page);
    const texts = await page.evaluate(() => window.texts);
    if (name in looking) assert.ok(texts.some(({ text }) => text.endsWith(`${looking[name]}°`)));
    const ticks = texts.filter(({ text }) => /^[\d,]+$/.test(text));
    const overlap = (a, b) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < 11;
    assert.ok(ticks.length >= 4, name);
    assert.deepEqual(
      ticks.filter((a) => ticks.some((b) => a.text !== b.text && overlap(a, b))),
      [],
      name,
    );
  }
});

test('without WebGL the numbers, plans and downloads still work', async (t) => {
  const withoutWebGl = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
    };
  };
  const page = await site.open(t, '', { prepare: (fresh) => fresh.addInitScript(withoutWebGl) });
  await solveOwnModel(page);
  await sees(page, 'No 3D view in this browser');
  await press(page, 'Plan');
  await sees(page, /Level \d, elevation/);
  assert.equal((await download(page, 'picture')).toString('latin1', 1, 4), 'PNG');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
  assert.match((await download(page, 'report')).toString(), /Main shaft/);
});
