// The Schedule step, the time slider and the hill of value.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { audit } from './audit.mjs';
import { holdUntilStop } from './holding.mjs';
import { csvRows, studyRows, tableText } from './studies.mjs';
import {
  blockCsv,
  download,
  downloadJson,
  field,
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

const site = useSite();

/** A year sinks the shaft, a year drives a level, and a year mines one. */
const RATES = {
  period: 1,
  discount_rate: 0.1,
  sinking_rate: 100,
  development_rate: 80,
  mining_rate: 80_000,
  initial_capital: 10_000_000,
  fixed_cost: 1_000_000,
};
const CASH = [-80_000, -20_000 - 8000, 24_000_000 - 8000, 24_000_000].map((cash) => cash - RATES.fixed_cost);
const NPV = CASH.reduce((sum, cash, index) => sum + cash / 1.1 ** (index + 1), -RATES.initial_capital);
/** A schedule within the gap may sink the last 20 m a year early. */
const SLACK = 2000;

const isScheduled = (page) => page.locator('#npv:not(:has(.badge))').waitFor();
const figures = async (page) => (await page.locator('.schedule-stats').innerText()).replace(/\s+/g, ' ');
const isAssumed = async (page, path) => (await page.locator(`.field:has([name="${path}"]) .assumed`).count()) === 1;

async function scheduled(t, schedule, options, csv) {
  const page = await site.open(t, '', options);
  await solveOwnModel(page, { ...SCENARIO, schedule }, csv);
  await press(page, 'Schedule');
  await isScheduled(page);
  return page;
}

async function periodRows(page) {
  await press(page, 'Download');
  return csvRows(page, page.locator('[data-download=periods]'));
}

function triangles(page) {
  return page.locator('.stage').evaluate(async (stage) => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    return Number(stage.dataset.triangles);
  });
}

test('a schedule has the figures worked out by hand, plays in 3D, and is in the files, the project and storage', async (t) => {
  const page = await scheduled(t, RATES);
  const shown = await figures(page);
  assert.match(shown, /NPV at 10% \$21\.[12]M before tax IRR 5\d\.\d%/);
  assert.match(shown, /no risk measured Payback 3 years.*funding \$12\.1M.*Life 4 years.*\$15\.6\/g.*\$23\.5\/g/);
  assert.match(await tableText(page, 'From profit to NPV'), /Profit\s+\$47\.9M\s+Fixed cost\s+−\$4\.00M/);
  assert.equal(await page.getByText('Assumed').count(), 0);

  await press(page, 'Charts');
  await page.getByRole('img', { name: /Level 1: development from year 1 to 2, stoping from year 2 to 3/ }).waitFor();
  const [slider, whole, drawn] = [page.getByRole('slider', { name: 'Time' }), await triangles(page), []];
  for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight']) {
    await slider.press(key);
    drawn.push(await triangles(page));
  }
  assert.ok(
    drawn.every((count, index) => index === 0 || count > drawn[index - 1]),
    drawn.join(),
  );
  assert.match(await slider.getAttribute('aria-valuetext'), /^After 3 years: 80\.0 kt mined · cash \$10\.9M/);
  await page.getByRole('button', { name: 'Play' }).press('Enter');
  await sees(page, 'After 4 years');
  await page.locator('.period').first().click();
  await sees(page, 'After 1 year');
  await press(page, 'Periods');
  await page.getByRole('button', { name: '1.00', pressed: true }).waitFor();
  assert.match(await tableText(page, 'Periods'), /Life\s+160k\s+160k\s+8\.00\s+1\.28M\s+100\s+160/);
  await press(page, 'Results');
  await page.getByLabel('Colour stopes').selectOption({ label: 'By year' });
  await sees(page, 'Year begun');
  assert.equal(await triangles(page), whole);

  const last = (await periodRows(page)).at(-1);
  assert.ok(Math.abs(Number(last.cumulative_present_value_mean) - NPV) < SLACK, JSON.stringify(last));
  assert.ok((await download(page, 'workbook')).includes('xl/workbook.xml'));
  assert.match((await download(page, 'stopes')).toString(), /first_period/);
  assert.match((await download(page, 'report')).toString(), /NPV/);

  await press(page, 'Schedule');
  await saved(page);
  const project = await download(page, 'project');
  await page.reload();
  assert.equal(await figures(page), shown);
  const other = await site.open(t);
  await upload(other, { 'mine.stopewise': project });
  assert.equal(await figures(other), shown);
  // A schedule that was made again would have taken another time.
  assert.deepEqual(await download(other, 'workbook'), await download(page, 'workbook'));
});

test('rates are assumed at the first click, and a change is refused, goes stale or is undone', async (t) => {
  const page = await scheduled(t, undefined);
  await sees(page, /Assumed: the mining rate, .*initial capital/);
  const first = await figures(page);
  await press(page, 'Put in your own');
  const [rate, capital] = ['mining_rate', 'initial_capital'].map((key) => field(page, `schedule.${key}`));
  // 160,000 t over 6.5 x 0.16^0.25 years.
  assert.equal(await rate.getAttribute('placeholder'), '39 000');
  await sees(page, "Taylor's rule");
  const suggested = await capital.getAttribute('placeholder');

  const error = page.locator('.field:has([name="schedule.mining_rate"]) .field-error');
  await rate.fill('0');
  await error.getByText('a life without end').waitFor();
  await rate.fill('100');
  await error.waitFor({ state: 'detached' });
  await rate.press('Enter');
  await error.getByText(/life of at least 1,?600 years/).waitFor();
  await rate.fill('80000');
  await sees(page, 'Stale schedule');
  assert.equal(await page.locator('.headline.stale').count(), 0);
  await press(page, 'Schedule again');
  await isScheduled(page);
  assert.equal(await capital.inputValue(), suggested);
  assert.ok((await isAssumed(page, 'schedule.initial_capital')) && !(await isAssumed(page, 'schedule.mining_rate')));
  assert.equal((await downloadJson(page, 'scenario')).schedule.mining_rate, 80_000);
  await press(page, 'Value');
  await sees(page, /Assumed: the development rate, .*initial capital/);
  assert.notEqual(await figures(page), first);
  await press(page, 'Undo the last change');
  await isScheduled(page);
  assert.equal(await figures(page), first);

  await press(page, 'Settings');
  await field(page, 'economics.price').fill('1');
  await press(page, 'Schedule');
  await sees(page, "The design's settings have changed");
  await solve(page);
  await press(page, 'Schedule');
  await sees(page, 'The design mines nothing, so it has no schedule.');
  assert.equal(await page.locator('.timeline, .schedule-stats').count(), 0);
});

test('a search that is stopped keeps a valid schedule, and does not call it proven', async (t) => {
  const askForNoGap = (page) =>
    page.addInitScript(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.method === 'schedule') message.params.options.gap = 0;
        post.call(this, message, ...rest);
      };
    });
  const page = await site.open(t, '?example=vein&gap=0.5&step=schedule', {
    prepare: askForNoGap,
    viewport: { width: 390, height: 800 },
  });
  await reaches(page, 'ready');
  await holdUntilStop(page, 'schedule');
  await press(page, 'Solve');
  await page.getByRole('group', { name: 'Schedule progress' }).getByText('gap').waitFor();
  const { x, width } = await page.locator('#run-schedule').boundingBox();
  assert.ok(x + width <= 390, 'Stop is in sight on a phone');
  await press(page, 'Stop scheduling');
  await sees(page, /Stopped with a gap of .* This schedule is valid/);
  assert.match(await figures(page), /\d+ of \d+ validation realisations/);
});

test('a cell of the hill opens its design and schedule, and can become the result', async (t) => {
  // The lower level has half the grade, and the second realisation three quarters of it.
  const csv = blockCsv('x,y,z,au_1,au_2', (x, y, z, grade) =>
    [x, y, z, ...[1, 0.75].map((share) => share * grade * (z < 120 ? 0.5 : 1))].join(),
  );
  const page = await scheduled(t, RATES, { colorScheme: 'dark', viewport: { width: 390, height: 800 } }, csv);
  await page.evaluate(axe.source);
  for (const name of ['Value', 'Charts', 'Periods', 'Rates and costs']) {
    await press(page, name);
    await audit(page, name);
  }
  await press(page, 'Studies');
  await press(page, 'Hill');
  await field(page, 'cutoffs').fill('2, 5, 20');
  await field(page, 'rates').fill('0, 160000');
  await field(page, 'exponent').fill('0.5');
  await press(page, 'Map the hill');
  await page.locator('.field:has([name=rates]) .field-error').getByText('life without end').waitFor();
  await field(page, 'rates').fill('80000, 320000');
  await press(page, 'Map the hill');
  await sees(page, 'to the power of 0.5');
  await sees(page, 'The top may lie beyond the grid.');
  await audit(page, 'hill');
  const cell = (name) => page.locator('.hill').getByRole('button', { name });
  await cell('20 g/t at 80 kt').click();
  await sees(page, 'Nothing is mined at this cut-off.');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Enter');
  await sees(page, 'Showing 5 g/t at 320 kt a year');
  await sees(page, '4 stopes on 1 level');
  // $250 a tonne on 80,000 t in year 3, or $200 in the poorer realisation. Four times the rate doubles the costs.
  assert.match(await cell('5 g/t at 320 kt').innerText(), /−\$10\.0M/);
  assert.match(await figures(page), /−\$10\.0M.*Life 3 years/);
  await press(page, 'Downside');
  assert.match(await cell('5 g/t at 320 kt').innerText(), /−\$13\.0M/);

  await press(page, 'Make it the result');
  await isScheduled(page);
  assert.match(await page.locator('#npv').innerText(), /−\$10\.0M/);
  const { economics, schedule } = await downloadJson(page, 'scenario');
  assert.deepEqual([economics.stope_cutoff, schedule.mining_rate, schedule.initial_capital], [5, 320_000, 20_000_000]);
});

test('a sweep and the tornado rank by NPV, and go stale with the schedule', async (t) => {
  const page = await site.open(t, '?example=tiny&study=tornado:npv&run=1');
  await sees(page, 'Change in mean NPV');
  await sees(page, /Assumed: the mining rate/);
  const rows = await studyRows(page);
  assert.ok(rows.some((row) => /Initial capital/.test(Object.values(row)) && Number(row.npv_change) > 0));
  await press(page, 'Sweep');
  await press(page, 'By NPV');
  await page.locator('#run-study').click();
  await sees(page, 'NPV by metal price');
  assert.match(await tableText(page, 'Designs'), /in NPV/);
  await page.getByRole('slider', { name: 'Time' }).waitFor();
  await page.evaluate(axe.source);
  await audit(page, 'sweep');

  await press(page, 'Schedule');
  await sees(page, 'No design yet');
  await press(page, 'Rates and costs');
  await field(page, 'schedule.discount_rate').fill('5');
  await press(page, 'Solve now');
  await reaches(page, 'solved');
  await isScheduled(page);
  await press(page, 'Studies');
  await sees(page, 'The settings have changed since this study ran');
});
