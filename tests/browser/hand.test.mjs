// The planner's hand: accesses, stopes, levels and boxes, by mouse, keyboard and touch, and undoing them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import {
  blockCsv,
  download,
  downloadJson,
  field,
  OBJECTIVE,
  press,
  reaches,
  saved,
  SCENARIO,
  sees,
  solve,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';
import { hasColour, inView, watchCanvases } from './watching.mjs';

const site = useSite();

/** The second is too dear to be chosen. Between them they give the scale of the view from above. */
const TWO_SHAFTS = {
  ...SCENARIO,
  accesses: [...SCENARIO.accesses, { name: 'Spare', x: 80, y: 60, z: 200, cost_per_m: 5000 }],
};

const settings = (page) => downloadJson(page, 'scenario');
const listed = (page) => page.locator('.panel').getByRole('list', { name: 'Your choices' }).getByRole('listitem');
const typed = async (page, ...paths) => Promise.all(paths.map((path) => field(page, path).inputValue()));

/** Looks from above, and gives the function from an easting and a northing to a place in the window. */
async function fromAbove(page) {
  await press(page, 'From above');
  const [main, spare] = (await inView(page)).rings;
  const scale = (spare.x - main.x) / 80;
  return (east, north) => [main.x + east * scale, main.y - (north - 60) * scale];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  await page.mouse.up();
}

async function takeTool(page, name) {
  await press(page, 'Choices');
  await press(page, name);
  await page.locator('.stage.holding:focus').waitFor();
}

async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

test('an access is dragged, clicked, keyed and typed into place, and each move is one step to undo', async (t) => {
  const page = await site.open(t, '', { prepare: watchCanvases });
  await solveOwnModel(page, TWO_SHAFTS);
  await press(page, 'Settings');
  await page.locator('summary', { hasText: 'Main shaft' }).click();
  const place = () => typed(page, 'accesses[0].x', 'accesses[0].y');
  const at = await fromAbove(page);
  await drag(page, at(0, 60), at(30, 50));
  assert.deepEqual(await place(), ['30', '50']);
  await page.getByRole('button', { name: 'From above', pressed: true }).waitFor();
  assert.ok((await inView(page)).texts.some(({ text }) => text.startsWith('Main shaft, as solved')));

  await takeTool(page, 'Place Main shaft');
  await page.mouse.click(...at(45, 25));
  assert.deepEqual(await place(), ['45', '25']);
  assert.equal(await page.locator('.stope-card').count(), 0, 'the click picks no stope');
  await takeTool(page, 'Place Main shaft');
  await keys(page, 'ArrowLeft', 'ArrowUp', 'ArrowUp', 'Enter');
  await takeTool(page, 'Place Main shaft');
  await keys(page, 'ArrowLeft', 'Escape');
  assert.deepEqual(await place(), ['35', '45']);

  await field(page, 'accesses[0].x').fill('');
  await field(page, 'accesses[0].x').pressSequentially('60');
  const [x, y] = at(60, 45);
  assert.ok((await inView(page)).rings.some((ring) => Math.hypot(ring.x - x, ring.y - y) < 2));

  await press(page, 'Undo the last change');
  assert.deepEqual(await place(), ['35', '45']);
  await keys(page, 'Control+z', 'Control+z');
  assert.deepEqual(await place(), ['30', '50']);
  await keys(page, 'Control+z');
  await page.locator('.headline:not(.stale)').waitFor();
  await page.getByRole('button', { name: 'Undo the last change', disabled: true }).waitFor();
  await keys(page, 'Control+Shift+z', 'Control+y');
  await press(page, 'Redo the change');
  assert.deepEqual(await place(), ['35', '45']);
  await field(page, 'economics.price').fill('55');
  await page.getByRole('button', { name: 'Redo the change', disabled: true }).waitFor();

  // To undo a setting of how the file is read, it is read again.
  await press(page, 'Model');
  await field(page, 'density').fill('5');
  await sees(page, '640 kt');
  await press(page, 'Undo the last change');
  await sees(page, 'Undid the change to “Density”');
  await sees(page, '320 kt');
});

test('choices made in the view are drawn, obeyed, costed and kept, and a contradiction is named', async (t) => {
  const page = await site.open(t, '', { prepare: watchCanvases });
  await solveOwnModel(page, TWO_SHAFTS);
  const at = await fromAbove(page);
  await page.mouse.click(...at(30, 20));
  await press(page, 'Lock');
  await press(page, 'Ban');
  await page.getByRole('button', { name: 'Lock', pressed: false, exact: true }).waitFor();
  await page.locator('.stage').focus();
  await keys(page, 'PageUp', 'l');
  await press(page, 'Force level 1');
  await takeTool(page, 'Box off an area');
  await drag(page, at(61, 1), at(79, 39));
  assert.deepEqual((await settings(page)).choices, {
    locked_stopes: [{ zone: 'all', min: [0, 10, 120], max: [20, 30, 140] }],
    banned_stopes: [{ zone: 'all', min: [20, 10, 120], max: [40, 30, 140] }],
    forced_levels: [{ zone: 'all', floor: 120 }],
    boxes: [{ min: [60, 0, 100], max: [80, 40, 140] }],
  });
  const labels = (await inView(page)).texts.map(({ text }) => text);
  assert.ok(labels.includes('Box 1') && labels.includes('Forced level 120'), String(labels));

  // Three stopes of $6,000,000 are lost, and 20 m of drift at $100 is saved on each of two levels.
  await solve(page);
  const solved = await downloadJson(page);
  assert.equal(solved.objective, OBJECTIVE - 18_000_000 + 4000);
  await press(page, 'Summary');
  await sees(page, 'Your choices cost $18.0M against the free optimum');
  await press(page, 'Plan');
  const edges = [1, 1.5, 2, 2.5].map((east) => [70 + east, 40]);
  assert.ok((await hasColour(page, 'scene-barred', edges)).includes(true));

  await saved(page);
  await page.reload();
  await reaches(page, 'solved');
  const other = await site.open(t);
  await upload(other, { 'mine.stopewise': await download(page, 'project') });
  await sees(other, 'Your choices cost $18.0M');
  await press(other, 'Settings');
  assert.equal(await listed(other).count(), 4);
  assert.equal(await other.getByText('Stale').count(), 0);

  await field(other, 'choices.boxes[0].min[0]').fill('0');
  await listed(other).first().getByText('box 1').waitFor();
  await sees(other, 'Your choices have a problem');
  await press(other, 'Choices');
  await other.evaluate(axe.source);
  const { violations } = await other.evaluate(() => window.axe.run('main', { resultTypes: ['violations'] }));
  assert.deepEqual(
    violations.filter(({ impact }) => impact === 'serious' || impact === 'critical'),
    [],
  );
  await other.locator('.hand').getByLabel('Remove box 1').click();
  await other.getByText('Your choices have a problem').waitFor({ state: 'detached' });
  assert.equal(await listed(other).count(), 3);

  // Open gaps leave a range, whose ends are rounded outwards.
  const open = { ...solved, choices: { ...solved.choices, least_cost: 17_290_000, most_cost: 18_410_000 } };
  await other.evaluate(
    ([csv, ...run]) => window.stopewise.show([new File([csv], 'mine.csv')], ...run),
    [blockCsv(), await settings(page), open],
  );
  await sees(other, 'Your choices cost between $17.2M and $18.5M');
});

test('a link keeps the choices, and undo brings back the free design', async (t) => {
  const page = await site.open(t, '?example=tiny&run=1');
  await reaches(page, 'solved');
  const free = await downloadJson(page);
  await press(page, 'Choices');
  await page.getByText('Force or forbid a level').click();
  await press(page, 'Forbid level 1');
  await solve(page);
  const chosen = await downloadJson(page);
  assert.ok(chosen.levels.every(({ floor }) => floor !== free.levels[0].floor));
  await press(page, 'Share');
  await page.locator('button:enabled', { hasText: 'Copy link' }).waitFor();
  const link = await page.getByLabel('Link', { exact: true }).inputValue();
  await press(page, 'Undo the last change');
  assert.deepEqual(await downloadJson(page), free);

  await page.goto(link);
  await reaches(page, 'solved');
  assert.deepEqual((await downloadJson(page)).stopes, chosen.stopes);
  await sees(page, 'Your choices cost');
});

test('at 390 px the page fits, nothing hides a stope or a label, and a finger does what a mouse does', async (t) => {
  const viewport = { width: 390, height: 780 };
  const page = await site.open(t, '', { prepare: watchCanvases, viewport, hasTouch: true });
  await solveOwnModel(page, TWO_SHAFTS);
  const assertFits = async () => {
    const spills = await page.evaluate(() =>
      [...document.querySelectorAll('.header > *, .headline .stat, .toolbar > *, .stope-card, .popover-panel')]
        .filter((part) => part.getBoundingClientRect().left < 0 || part.getBoundingClientRect().right > innerWidth)
        .map(({ className }) => className),
    );
    assert.deepEqual([spills, await page.evaluate(() => document.documentElement.scrollWidth)], [[], 390]);
  };
  const finger = await page.context().newCDPSession(page);
  const touch = (type, ...places) =>
    finger.send('Input.dispatchTouchEvent', { type, touchPoints: places.map(([x, y]) => ({ x, y })) });

  let at = await fromAbove(page);
  await page.touchscreen.tap(...at(30, 20));
  await page.getByRole('button', { name: 'Ban', exact: true }).tap();
  at = await fromAbove(page);
  assert.ok(at(30, 10)[1] < (await page.locator('.stope-card').boundingBox()).y, 'the card is below its stope');
  await assertFits();
  await touch('touchStart', at(80, 60));
  await touch('touchMove', at(70, 50));
  await touch('touchEnd');
  await sees(page, 'The access is now at 70 E, 50 N');
  await takeTool(page, 'Box off an area');
  await page.touchscreen.tap(...at(60, 0));
  await page.touchscreen.tap(...at(80, 40));
  await press(page, 'Choices');
  await sees(page, '60 to 80 E, 0 to 40 N, elevation 100 to 140');
  await assertFits();
  await page.keyboard.press('Escape');

  for (const camera of ['Oblique', 'Across strike']) {
    await press(page, camera);
    const { y, height } = await page.locator('.viewbar').boundingBox();
    const names = (await inView(page)).texts.filter(({ text }) => /^(Main shaft|Spare)/.test(text));
    assert.ok(names.length === 2 && names.every((name) => name.y - 6 >= y + height), JSON.stringify(names));
  }
});
