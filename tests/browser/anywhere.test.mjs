// Offline, from one file, by link, and within the site's promises of privacy and size.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';
import { ROOT } from '../../scripts/lib/shell.mjs';
import { serveSite } from './launch.mjs';
import {
  downloadJson,
  field,
  OBJECTIVE,
  press,
  reaches,
  saved,
  sees,
  solve,
  solveOwnModel,
  useSite,
} from './support.mjs';

const site = useSite();
const DIST = join(ROOT, 'dist');

test('after one visit it can be installed, and works with the server gone', async (t) => {
  const server = await serveSite('/');
  const page = await site.open(t, server.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito'),
    [],
  );

  await server.close();
  await devtools.send('Network.clearBrowserCache');
  await page.goto(`${server.url}index.html?example=tiny&run=1`);
  await sees(page, 'Proven optimal');
  await solveOwnModel(page);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('on a host that redirects .html away, the exercises open after the first visit, and offline', async (t) => {
  const files = sirv(DIST, { dev: true });
  const host = createServer((request, response) => {
    const bare = request.url.replace(/(index)?\.html$/, '');
    if (bare === request.url) files(request, response);
    else response.writeHead(308, { location: bare }).end();
  });
  await new Promise((resolve) => host.listen(0, '127.0.0.1', resolve));
  const close = () => host.close().closeAllConnections();
  t.after(close);
  const url = `http://localhost:${host.address().port}/`;
  const page = await site.open(t, url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const opens = async (name) => {
    await page.goto(url + name);
    assert.equal(await page.title(), 'Stopewise exercises', name);
  };
  await opens('exercises.html');
  close();
  await opens('exercises.html');
  await opens('exercises');
});

test('stopewise.html works alone over file://, with its exercises, and keeps its work', async (t) => {
  const stick = mkdtempSync(join(tmpdir(), 'stopewise-'));
  t.after(() => rmSync(stick, { recursive: true }));
  copyFileSync(join(DIST, 'stopewise.html'), join(stick, 'stopewise.html'));
  const page = await site.open(t, pathToFileURL(join(stick, 'stopewise.html')).href, { offline: true });
  await press(page, 'exercises');
  const answer = page.getByRole('dialog').getByRole('link', { name: 'Check your answer' });
  assert.equal(await answer.evaluate((link) => link.href), `${page.url()}?example=tiny&step=results&run=1`);
  await press(page, 'Close');
  await solveOwnModel(page);
  await saved(page);
  await page.reload();
  await reaches(page, 'solved');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('a link carries an example and its settings', async (t) => {
  const page = await site.open(
    t,
    '?example=vein&seed=3&set=economics.price:31&set=zones.0.widths:[2,4]&set=missing_blocks:excluded&step=settings&gap=0.02',
  );
  await reaches(page, 'ready');
  assert.equal(await field(page, 'economics.price').inputValue(), '31');
  assert.equal(await field(page, 'zones[0].widths').inputValue(), '2, 4');
  await field(page, 'economics.cutoff').fill('150');
  await solve(page);
  await press(page, 'Share');
  await page.locator('button:enabled', { hasText: 'Copy link' }).waitFor();
  const link = await page.getByLabel('Link', { exact: true }).inputValue();

  const other = await site.open(t, link);
  await reaches(other, 'solved');
  assert.deepEqual(await downloadJson(other, 'scenario'), await downloadJson(page, 'scenario'));
  assert.deepEqual((await downloadJson(other)).stopes, (await downloadJson(page)).stopes);
});

test('a wrong link says what is wrong', async (t) => {
  const page = await site.open(t, '?example=lodestone');
  await sees(page, /no example "lodestone"/);
  await page.goto(`${site.url}?example=tiny&set=economics.recovery:7&set=zones:3&run=1`);
  await page.locator('.field.invalid', { has: field(page, 'economics.recovery') }).waitFor();
  await page.getByRole('alert').getByRole('button', { name: 'Zones', exact: true }).waitFor();
});

test('the content security policy stops the page and its worker from reaching another origin', async (t) => {
  const heard = [];
  const elsewhere = createServer((request, response) => response.end(String(heard.push(request.url))));
  await new Promise((resolve) => elsewhere.listen(0, '127.0.0.1', resolve));
  t.after(() => elsewhere.close());
  const address = `http://127.0.0.1:${elsewhere.address().port}/`;
  const reach = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'sent',
      () => 'blocked',
    );
  for (const name of ['index.html', 'stopewise.html']) {
    const page = await site.open(t, `${name}?example=tiny`, { faultsExpected: true });
    await reaches(page, 'ready');
    assert.deepEqual(
      [await page.evaluate(reach, address), await page.workers()[0].evaluate(reach, address)],
      ['blocked', 'blocked'],
    );
  }
  assert.deepEqual(heard, []);
});

test("the site's code is at most 3 MB gzipped", () => {
  const code = readdirSync(DIST, { recursive: true }).filter(
    (name) => /\.(js|css|wasm|html)$/.test(name) && name !== 'stopewise.html',
  );
  assert.ok(code.some((name) => name.endsWith('.wasm')));
  const bytes = code.reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name)), { level: 9 }).length, 0);
  assert.ok(bytes <= 3_000_000, `${bytes} bytes`);
});
