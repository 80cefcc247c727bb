// The keyboard, the two themes, small windows and axe-core.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { audit } from './audit.mjs';
import { blockCsv, press, reaches, sees, upload, useSite } from './support.mjs';

const site = useSite();

for (const [colorScheme, width, height] of [
  ['light', 1366, 768],
  ['dark', 800, 600],
]) {
  test(`no serious axe-core finding in the ${colorScheme} theme at ${width} x ${height}`, async (t) => {
    const page = await site.open(t, '', { colorScheme, viewport: { width, height } });
    await page.evaluate(axe.source);
    await sees(page, 'Tiny deposit');
    await audit(page, 'welcome');
    await upload(page, { 'odd.csv': blockCsv('first,second,third,au') });
    await sees(page, 'Stopewise needs to ask');
    await audit(page, 'questions');
    await upload(page, {
      'mine.csv': blockCsv('x,y,z,au_1,au_2', (x, y, z, grade) => [x, y, z, grade, grade / 2].join()),
    });
    await reaches(page, 'ready');
    await audit(page, 'model');
    await press(page, 'Solve');
    await reaches(page, 'solved');
    for (const name of [
      'Summary',
      'Risk',
      'Levels',
      'Stopes',
      '1',
      'Plan',
      'Settings',
      'Fitted walls',
      'Blocks',
      'Download',
    ]) {
      await press(page, name);
      await audit(page, name);
    }
    await page.locator('[data-download=report]').click();
    await page.locator('dialog[open]').waitFor();
    await audit(page, 'report');
  });
}

test('the keyboard alone solves an example, turns the view and picks a stope', async (t) => {
  const page = await site.open(t);
  const tabTo = async (locator) => {
    await locator.waitFor();
    for (let tabs = 0; !(await locator.evaluate((element) => element === document.activeElement)); tabs++) {
      assert.ok(tabs < 80, `Tab never reaches ${locator}`);
      await page.keyboard.press('Tab');
    }
  };
  const activate = async (name) => {
    await tabTo(page.getByRole('button', { name, exact: typeof name === 'string' }).first());
    await page.keyboard.press('Enter');
  };
  await activate(/Tiny deposit/);
  await reaches(page, 'solved');
  await activate('Stopes');
  await activate('1');
  await sees(page, 'Stope 1');
  await tabTo(page.getByRole('application'));
  await page.keyboard.press('ArrowLeft');
  await page.getByRole('button', { name: 'Oblique', pressed: false }).waitFor();
  await page.keyboard.press('Escape');
  await page.getByText('Stope 1').waitFor({ state: 'detached' });
});

test('the theme follows the system until it is switched, and is then remembered', async (t) => {
  const page = await site.open(t, '', { colorScheme: 'dark' });
  const isDark = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]) < 128);
  assert.equal(await isDark(), true);
  await press(page, 'Switch to the light theme');
  await page.reload();
  await reaches(page, 'empty');
  assert.equal(await isDark(), false);
});
