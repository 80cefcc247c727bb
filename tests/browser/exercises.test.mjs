// Follows the links of the site's exercises, and checks what their answers claim.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { csvRows, studyRows, tableText } from './studies.mjs';
import { downloadJson, press, reaches, sees, useSite } from './support.mjs';

const site = useSite();

const near = (found, expected, tolerance) => assert.ok(Math.abs(found - expected) <= tolerance, String(found));

async function follow(t, name) {
  const page = await site.open(t, 'exercises.html');
  await page.goto(await page.getByRole('link', { name }).evaluate((link) => link.href));
  return page;
}

async function figures(page) {
  const numbers = (row) =>
    Object.entries(row).map(([name, cell]) => [name, Number.isNaN(Number(cell)) ? cell : Number(cell)]);
  return (await studyRows(page)).map((row) => Object.fromEntries(numbers(row)));
}

test('the page has every exercise, and its links stay on the site', async (t) => {
  const page = await site.open(t, '?example=tiny&study=compare');
  await page.goto(await page.getByRole('link', { name: 'exercises' }).evaluate((link) => link.href));
  assert.equal(await page.locator('h2').count(), 6);
  const links = await page.getByRole('link').evaluateAll((all) => all.map((link) => link.href));
  assert.ok(links.length === 15 && links.every((link) => link.startsWith(site.url)), links.join('\n'));
});

test('the mine by hand', async (t) => {
  const page = await follow(t, 'Check your answer');
  await reaches(page, 'solved');
  const { objective, stopes } = await downloadJson(page);
  assert.deepEqual(
    [objective, stopes.map(({ min, value }) => [min[1], min[2], value / 250_000])],
    [
      2_150_000,
      [
        [0, 20, 5],
        [30, 0, 6],
      ],
    ],
  );
  const shafts = await figures(await follow(t, 'try each shaft'));
  assert.deepEqual(
    shafts.slice(1).map((run) => run.profit_mean),
    [2_110_000, 2_150_000],
  );
});

test('levels matter, and with no cut-off the average model does as well', async (t) => {
  const [ours, average, fixed, best] = await figures(await follow(t, 'Compare four methods'));
  assert.ok(best.profit_mean > 1.1 * fixed.profit_mean && ours.profit_mean > 1.03 * best.profit_mean);
  assert.ok(
    [fixed, best].every(
      (slice) => Math.abs(slice.tonnes_mean / ours.tonnes_mean - 1) < 0.01 && slice.grade_mean < ours.grade_mean,
    ),
  );
  assert.ok(Math.abs(average.objective / ours.objective - 1) < 0.005);

  const heights = (await figures(await follow(t, 'Sweep the level height'))).slice(1);
  const [lowest, peak, tallest] = [
    heights[0],
    heights.reduce((a, b) => (b.profit_mean > a.profit_mean ? b : a)),
    heights.at(-1),
  ];
  assert.ok(heights.length === 9 && peak !== lowest && peak !== tallest);
  assert.ok(lowest.ore_mean < peak.ore_mean && lowest.levels > peak.levels && tallest.grade_mean < peak.grade_mean);
});

test('the shaft moves south as the price falls', async (t) => {
  const shafts = await follow(t, 'around each shaft');
  await sees(shafts, 'Shaft 1 gives the best design');
  const drifts = [...(await tableText(shafts, 'Designs')).matchAll(/([\d,]+) m\s/g)].map(([, metres]) =>
    Number(metres.replace(',', '')),
  );
  assert.ok(drifts.length === 3 && drifts[0] === Math.min(...drifts), String(drifts));

  const page = await follow(t, 'Sweep the gold price');
  const runs = await figures(page);
  assert.deepEqual(
    [840, 1200].map((price) => runs.find((run) => run.value === price).access),
    ['Shaft 3', 'Shaft 1'],
  );
  const northing = async (price) => {
    await press(page, price);
    await sees(page, `Showing Metal price ${price}`);
    const stopes = await csvRows(page, page.getByRole('button', { name: 'Download Stopes' }));
    const total = (figure) => stopes.reduce((sum, stope) => sum + figure(stope) * stope.tonnes, 0);
    return total((stope) => Number(stope.y_min)) / total(() => 1);
  };
  assert.ok((await northing('$840/oz')) < (await northing('$1,200/oz')) - 10);
});

test('with a cut-off the average model promises more and earns less', async (t) => {
  const [ours, average] = await figures(await follow(t, 'with a cut-off of'));
  assert.ok(average.ore_forecast > 1.25 * average.ore_mean && average.profit_forecast > 1.5 * average.profit_mean);
  assert.ok(
    ours.profit_forecast < average.profit_forecast &&
      ours.profit_mean > average.profit_mean &&
      ours.profit_forecast > ours.profit_mean,
  );
});

test('on the sparse lode the average model leaves the plant short', async (t) => {
  const [ours, average] = await figures(await follow(t, 'on a sparsely drilled lode'));
  near(average.ore_forecast, 1e6, 0.02e6);
  near(average.ore_mean, 0.75e6, 0.03e6);
  assert.ok(ours.tonnes_mean > 1e6 && ours.profit_mean > 1.05 * average.profit_mean);
});

test('a wider minimum or more overbreak dilutes the vein, and a narrower one gains little', async (t) => {
  const page = await follow(t, /^Design the mine$/);
  await reaches(page, 'solved');
  const { risk, stopes } = await downloadJson(page);
  const waste = stopes.reduce((sum, stope) => sum + stope.tonnes * stope.planned_dilution, 0);
  near(waste / risk.tonnes.mean, 0.35, 0.02);
  near(risk.grade.mean, 5.8, 0.1);
  near(risk.profit.mean, 26e6, 0.5e6);

  const [widths, skins] = [
    await figures(await follow(t, 'Sweep the minimum width')),
    await figures(await follow(t, 'Sweep the overbreak')),
  ];
  const at = (runs, value) => runs.find((run) => run.value === value);
  const change = (runs, value) => at(runs, value).profit_mean / risk.profit.mean - 1;
  near(change(widths, 1), 0.02, 0.01);
  near(change(widths, 5), -1 / 3, 0.02);
  near(at(widths, 5).grade_mean, 4.3, 0.1);
  [change(widths, 3.5), change(skins, 0.5)].forEach((loss) => near(loss, -0.09, 0.015));
});

test('the best cut-off is above break-even, for the fixed cost and for the wait', async (t) => {
  const at = (cells, cutoff, rate) => cells.find((cell) => cell.stope_cutoff === cutoff && cell.rate === rate);
  const hill = await figures(await follow(t, 'Map the NPV'));
  const [low, high] = [180, 300].map((cutoff) => at(hill, cutoff, 50_000));
  assert.equal(hill.reduce((a, b) => (b.npv_mean > a.npv_mean ? b : a)).stope_cutoff, 300);
  near(1 - high.tonnes_mean / low.tonnes_mean, 1 / 3, 0.02);
  near(low.profit_mean - high.profit_mean, 1.7e6, 0.05e6);
  near((low.profit_mean - high.profit_mean) / (low.tonnes_mean - high.tonnes_mean), 15, 0.5);
  assert.ok(low.life_years - high.life_years > 2);
  near(low.npv_mean, 5.5e6, 0.1e6);
  near(high.npv_mean, 6.6e6, 0.1e6);

  const ordered = await figures(await follow(t, 'Take the fixed cost away'));
  const gain = (rate) => at(ordered, 300, rate).npv_mean - at(ordered, 180, rate).npv_mean;
  assert.ok(gain(25_000) > 0 && gain(100_000) < 0, `${gain(25_000)}, ${gain(100_000)}`);
});
