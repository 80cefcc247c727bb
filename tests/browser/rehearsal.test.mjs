// The solves with which an idle welcome page has the browser optimise the core.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { useSite } from './support.mjs';

const site = useSite();

test('an idle page rehearses, and shows nothing of it', async (t) => {
  const page = await site.open(t);
  const { requests, peakMemory } = await page.evaluate(async () => {
    await window.stopewise.rehearsed;
    const { requests, peakMemory } = window.stopewise.client;
    return { requests, peakMemory };
  });
  assert.equal(requests, 32, 'the list of examples, one example and thirty solves');
  assert.ok(peakMemory > 32 << 20, 'it claims memory for a model');
  assert.equal(await page.getAttribute('body', 'data-state'), 'empty');
});

test('any other request ends the rehearsal', async (t) => {
  const page = await site.open(t);
  const [asked, atEnd] = await page.evaluate(async () => {
    const { client, rehearsed } = window.stopewise;
    while (client.requests < 3) await new Promise((resolve) => setTimeout(resolve, 5));
    const answer = client.examples();
    const asked = client.requests;
    await Promise.all([answer, rehearsed]);
    return [asked, client.requests];
  });
  assert.equal(atEnd, asked);
});
