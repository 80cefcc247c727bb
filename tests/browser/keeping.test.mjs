// Nothing is lost: reloads, project files, a full disk, a crashed worker, and storage of other releases.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  blockCsv,
  download,
  downloadJson,
  field,
  headline,
  OBJECTIVE,
  press,
  reaches,
  saved,
  sees,
  solve,
  solveOwnModel,
  upload,
  useSite,
} from './support.mjs';

const site = useSite();
const STORED_V1 = JSON.parse(readFileSync(new URL('fixtures/storage-v1.json', import.meta.url)));

/** Writes `record`, if there is one, as the user's own work, and gives what is then stored. */
function storedWork(page, record) {
  return page.evaluate(
    async ([given, csv]) => {
      const finish = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await finish(indexedDB.open(`stopewise ${location.pathname}`));
      const store = database.transaction('work', 'readwrite').objectStore('work');
      const entries = given ? { own: given, 'own files': [new File([csv], 'mine.csv')], last: 'own' } : {};
      for (const [key, value] of Object.entries(entries)) store.put(value, key);
      return finish(store.get('own'));
    },
    [record, blockCsv()],
  );
}

test('a reload brings back the model, the result and unfinished settings, even after a link to an example', async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await press(page, 'Settings');
  await field(page, 'economics.price').fill('sixty');
  await saved(page);
  await page.reload();
  await sees(page, 'Stale');
  assert.equal(await field(page, 'economics.price').inputValue(), 'sixty');

  await page.goto(`${site.url}?example=tiny&run=1`);
  await reaches(page, 'solved');
  await saved(page);
  await press(page, 'Back to it');
  await field(page, 'economics.price').fill('50');
  await solve(page);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('a project file reopens whole in another browser', async (t) => {
  const page = await site.open(t);
  await upload(page, { 'mine.csv': blockCsv() });
  await reaches(page, 'ready');
  await solve(page);
  const [figures, result] = [await headline(page), await downloadJson(page)];

  const other = await site.open(t);
  await upload(other, { 'mine.stopewise': await download(page, 'project') });
  await sees(other, 'These figures rest on assumed economics');
  assert.equal(await headline(other), figures);
  assert.equal(await other.getByText('Stale').count(), 0);
  assert.deepEqual(await downloadJson(other), result);
  assert.deepEqual(await download(other, 'blocks'), await download(page, 'blocks'));
});

test('work that version 1 stored still opens', async (t) => {
  const page = await site.open(t);
  await reaches(page, 'empty');
  await storedWork(page, STORED_V1);
  await page.reload();
  await sees(page, 'Proven optimal');
  await sees(page, 'stored without the tunnels to its stopes');
  await press(page, 'Plan');
  await page.getByRole('group', { name: 'Legend' }).getByText('Drive').waitFor();
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('work that a newer release stored is refused, and never overwritten', async (t) => {
  const page = await site.open(t);
  await reaches(page, 'empty');
  const newer = { version: 2, something: 'else' };
  await storedWork(page, newer);
  await page.reload();
  await sees(page, 'A newer version of Stopewise');
  await solveOwnModel(page);
  await sees(page, 'would not survive a reload');
  assert.deepEqual(await storedWork(page), newer);
});

/** Saves a solved model, then opens one that the storage has no room for. */
async function overfill(t) {
  const session = async (page) => {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(site.url).origin, quotaSize: 1_000_000 });
  };
  const page = await site.open(t, '', { serviceWorkers: 'block', prepare: session });
  await solveOwnModel(page);
  await saved(page);
  await upload(page, {
    'large.csv': blockCsv('x,y,z,au,note', (...row) => [...row, `n${randomBytes(10_000).toString('hex')}`].join()),
  });
  await sees(page, "The browser's storage is full");
  return page;
}

test('a full disk is reported, and the last save stays whole', async (t) => {
  const page = await overfill(t);
  await solve(page);
  page.on('dialog', (dialog) => dialog.accept());
  await page.reload();
  await reaches(page, 'solved');
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
});

test('on a full disk the storage can be cleared, and leaving from an example asks about the unsaved model', async (t) => {
  const page = await overfill(t);
  await press(page, 'Open');
  await sees(page, "Clear this browser's copy");
  await page.getByText('Tiny deposit').click();
  await page.locator('.header .badge').waitFor();
  await reaches(page, 'solved');
  const asked = [];
  page.on('dialog', (dialog) => asked.push(dialog.type()) && dialog.accept());
  await page.reload();
  assert.deepEqual(asked, ['beforeunload']);
});

test('where opening the storage throws at once, the page starts, and guards the unsaved work', async (t) => {
  const forbid = () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('access to the storage is denied', 'SecurityError');
    };
  };
  const page = await site.open(t, '?example=tiny&run=1', { prepare: (fresh) => fresh.addInitScript(forbid) });
  await reaches(page, 'solved');
  await solveOwnModel(page);
  await sees(page, 'The browser could not store your work');
  assert.equal(await page.getByText('could not start').count(), 0);
  assert.equal((await downloadJson(page)).objective, OBJECTIVE);
  const asked = [];
  page.on('dialog', (dialog) => asked.push(dialog.type()) && dialog.accept());
  await page.reload();
  assert.deepEqual(asked, ['beforeunload']);
});

test('a worker that crashes in a search is reported and replaced, and the last result stays', async (t) => {
  const page = await site.open(t, '?example=tiny&run=1', { faultsExpected: true });
  await reaches(page, 'solved');
  const before = await headline(page);
  await press(page, 'Settings');
  await field(page, 'economics.mining_cost').fill('70');
  await page.workers()[0].evaluate(() => {
    const post = self.postMessage.bind(self);
    self.postMessage = (message, options) =>
      message.type === 'listening' ? reportError(new Error('out of memory')) : post(message, options);
  });
  await press(page, 'Solve');
  await sees(page, /worker failed.*out of memory/);
  assert.equal(await headline(page), before);
  await solve(page);
  assert.notEqual(await headline(page), before);
  assert.equal(await page.getByRole('alert').count(), 0);
});

test("the browser's copy can be cleared", async (t) => {
  const page = await site.open(t);
  await solveOwnModel(page);
  await saved(page);
  page.on('dialog', (dialog) => dialog.accept());
  await press(page, 'Open');
  await Promise.all([page.waitForEvent('load'), page.getByText("Clear this browser's copy").click()]);
  await reaches(page, 'empty');
  assert.equal(await storedWork(page), undefined);
});
