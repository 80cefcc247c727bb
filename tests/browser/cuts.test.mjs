// Plans and sections: true cuts of the cells and the stopes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  blockCsv,
  download,
  downloadJson,
  press,
  reaches,
  SCENARIO,
  sees,
  solve,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';
import { offVein, openVein, VEIN, veinEasting, WALLED } from './vein.mjs';

const site = useSite();

const sheet = (page) => page.locator('.cut canvas');
const titled = (page, text) => page.locator('#cut-title', { hasText: text }).waitFor();

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** What the cut says lies at a pixel: its text, and the point as east, north and elevation. */
async function readAt(page, [x, y]) {
  await page.locator('.cut canvas[aria-busy=false]').waitFor();
  await sheet(page).hover({ position: { x, y }, force: true });
  const text = await page.locator('.readout').innerText();
  const read = (name) =>
    Number(new RegExp(`${name} ([\\d,.−]+)`).exec(text)?.[1].replaceAll(',', '').replace('−', '-'));
  return { text, point: ['E', 'N', 'Elev\\.'].map(read) };
}

/** The pixel of a point, by two of its coordinates: the one that changes to the right, and the one that changes upwards. */
async function pixelOf(page, point, axes) {
  const [from, to] = [
    [130, 90],
    [330, 290],
  ];
  const [first, second] = [(await readAt(page, from)).point, (await readAt(page, to)).point];
  return axes.map(
    (axis, way) => from[way] + ((to[way] - from[way]) * (point[axis] - first[axis])) / (second[axis] - first[axis]),
  );
}

const [PLAN, FACING_EAST] = [
  [0, 1],
  [1, 2],
];
const textAt = async (page, point, axes) => (await readAt(page, await pixelOf(page, point, axes))).text;

/** Red, green, blue and alpha. */
function colourAt(page, pixel) {
  return sheet(page).evaluate(async (canvas, [x, y]) => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    return [...canvas.getContext('2d').getImageData(x, y, 1, 1).data];
  }, pixel);
}

/** The area of the cells that the core gives for a plane. */
function areaCut(page, scenario, plane) {
  return page.evaluate(
    async ([settings, through]) => {
      const { corners } = await window.stopewise.client.cut(settings, through, true);
      let area = 0;
      for (let at = 0; at < corners.length; at += 2) {
        const next = at % 8 === 6 ? at - 6 : at + 2;
        area += (corners[at] * corners[next + 1] - corners[next] * corners[at + 1]) / 2;
      }
      return area;
    },
    [scenario, plane],
  );
}

test('a plan steps by level, and shows the grade and the stope that lie at each point', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Plan');
  await titled(page, 'Level 1, elevation 125 · 4 stopes');
  assert.match(await textAt(page, [45, 25], PLAN), /^8\.00 g\/t · Stope 3 ·/);
  assert.match(await textAt(page, [45, 35], PLAN), /^0\.00 g\/t · E/);
  const [ore, waste] = [
    await colourAt(page, await pixelOf(page, [45, 25], PLAN)),
    await colourAt(page, await pixelOf(page, [45, 35], PLAN)),
  ];
  assert.ok(ore[0] - ore[2] > 100 && Math.abs(waste[0] - waste[2]) < 20 && waste[3] === 255, `${ore} and ${waste}`);

  await sheet(page).press('ArrowDown');
  await titled(page, 'Level 2, elevation 105');
  assert.equal(await page.getByRole('button', { name: 'Level below' }).getAttribute('aria-disabled'), 'true');
  const [x, y] = await pixelOf(page, [45, 25], PLAN);
  await sheet(page).click({ position: { x, y } });
  await page.getByRole('status', { name: 'Picked stope' }).getByText('Stope 7').waitFor();
  assert.match(await page.locator('tr.selected').innerText(), /^7\s/);
  await page.getByRole('slider', { name: 'Position' }).fill('1');
  await titled(page, 'Level 2, elevation 115');
  await press(page, 'Levels');
  await press(page, '1');
  await titled(page, 'Level 1');
});

test('a section steps along strike, pans, zooms, goes to a chosen stope and is the picture', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  const solid = await download(page, 'picture');
  await press(page, 'Cross section');
  await titled(page, 'Easting 45 · 2 stopes');
  await press(page, 'Next section');
  await titled(page, 'Easting 55');
  await sheet(page).press('ArrowRight');
  await titled(page, 'Easting 65');
  assert.match(await textAt(page, [65, 25, 105], FACING_EAST), /Stope 8 · E 65\.0/);
  assert.notDeepEqual(await download(page, 'picture'), solid);

  const span = async () => (await readAt(page, [200, 100])).point[1] - (await readAt(page, [400, 100])).point[1];
  const [fitted, { point: before }] = [await span(), await readAt(page, [300, 200])];
  assert.ok(fitted > 0, 'looking east, north is to the left');
  await page.mouse.wheel(0, -320);
  await page.waitForTimeout(100);
  assertNear((await readAt(page, [300, 200])).point[1], before[1], 0.15);
  await page.mouse.down();
  await readAt(page, [360, 240]);
  await page.mouse.up();
  assertNear((await readAt(page, [360, 240])).point[2], before[2], 0.15);
  assertNear(await span(), fitted / 2, 0.2);
  await sheet(page).press('Home');
  assertNear(await span(), fitted, 0.2);

  await press(page, 'Stopes');
  await press(page, '1');
  await titled(page, /Easting 1?5 /);
  await press(page, 'In plan');
  await titled(page, 'Level 1');
  await press(page, 'Long section');
  await titled(page, 'The richest cell on each line of sight');
  await page.getByLabel('Whole width').uncheck();
  await titled(page, /Northing [12]5 · 8 stopes/);
});

test('the cells of a rotated model in feet are cut at any angle, with no gap and no overlap', async (t) => {
  const [sin, cos] = [0.5, Math.sqrt(0.75)];
  const turned = (x, y, z) => [1000 + x * cos - y * sin, 2000 + x * sin + y * cos, z];
  const scenario = { ...SCENARIO, input: { length_unit: 'ft', rotation: 30 } };
  const page = await site.open(t);
  await upload(page, {
    'mine.csv': blockCsv('x,y,z,au', (x, y, z, grade) => [...turned(x, y, z), grade].join()),
    'scenario.json': JSON.stringify(scenario),
  });
  await reaches(page, 'ready');
  const area = (kind, looking, through = turned(40, 20, 120)) => areaCut(page, scenario, { kind, through, looking });
  // The model is 80 by 40 by 40, and its x points to 060. The first two planes lie on faces between blocks.
  assertNear(await area('plan'), 80 * 40, 0.1);
  assertNear(await area('section', 60), 40 * 40, 0.1);
  assertNear(await area('section', 105), 40 * Math.SQRT2 * 40, 0.1);
  assertNear(await area('projection', 330), 80 * 40, 0.1);
  assert.equal(await area('plan', 0, turned(40, 20, 150)), 0);
  await press(page, 'Cross section');
  await titled(page, '45 ft along strike');
  await press(page, 'Plan');
  await sees(page, 'Grey below');
  assert.match(await textAt(page, turned(75, 15), PLAN), /^8\.00 g\/t/);
  assert.match(await textAt(page, turned(75, 5), PLAN), /^0\.00 g\/t/);
});

test("a vein's cuts are of its own cells, and fitted stopes stand around them", async (t) => {
  const page = await site.open(t);
  await openVein(page);
  const level = VEIN.thickness / Math.sin((VEIN.dip * Math.PI) / 180);
  const cut = await areaCut(page, WALLED, { kind: 'section', through: VEIN.centre, looking: VEIN.azimuth });
  assertNear(cut / (level * 60), 1, 0.08);

  await solve(page);
  await press(page, 'Stopes');
  const { stopes } = await downloadJson(page);
  const { id, corners } = stopes.reduce((best, stope) => (stope.value > best.value ? stope : best));
  await press(page, String(id));
  await press(page, 'In plan');
  const [north, height] = [(corners[0][1] + corners[6][1]) / 2, (await readAt(page, [200, 200])).point[2]];
  const east = veinEasting(north, height);
  assert.match(await textAt(page, [east, north], PLAN), new RegExp(`^${VEIN.high}\\.0 g/t · Stope ${id} ·`));
  assert.match(await textAt(page, [east - 6, north], PLAN), /^E/);

  // Near the floor and the roof the stope is where the vein is. Its shadow would take in the rock beside those too.
  await press(page, 'In section');
  await page.getByRole('button', { name: 'Zoom out' }).click();
  for (const z of [corners[0][2] + 2, corners[4][2] - 2]) {
    const [, y] = await pixelOf(page, [0, 0, z], [0, 2]);
    const [left, right] = [
      offVein((await readAt(page, [130, y])).point),
      offVein((await readAt(page, [330, y])).point),
    ];
    const at = async (offset) => (await readAt(page, [130 + (200 * (offset - left)) / (right - left), y])).text;
    assert.match(await at(0), new RegExp(`Stope ${id} `));
    assert.doesNotMatch(`${await at(-5)} ${await at(5)}`, /Stope|g\/t/);
  }
});
