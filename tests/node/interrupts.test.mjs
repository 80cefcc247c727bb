// Ctrl-C and the notice of a stall, in the command as built in lib/.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { ROOT } from '../../scripts/lib/shell.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'stopewise-'));
const COMMAND = join(ROOT, 'lib/command.js');
const SOLVE = [COMMAND, 'solve', 'lode-small/model.csv', '--scenario', 'lode-small/scenario.json', '--json'];
const options = { skip: process.platform === 'win32', timeout: 120_000 };

before(() => execFileSync(process.execPath, [COMMAND, 'example', 'lode-small'], { cwd }));
after(() => rmSync(cwd, { recursive: true }));

/** The running command, what it has `printed`, and `says(stream, words)`, which waits for those. */
function start(t, args) {
  const [child, printed] = [spawn(process.execPath, args, { cwd }), { stdout: '', stderr: '' }];
  t.after(() => child.kill('SIGKILL'));
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (bytes) => (printed[stream] += bytes));
  const says = async (stream, words) => {
    while (!printed[stream].includes(words)) await once(child[stream], 'data');
  };
  return { child, printed, says, closed: once(child, 'close') };
}

test('a stall is told on standard error, and Ctrl-C then keeps the design', options, async (t) => {
  const { child, printed, says, closed } = start(t, ['--import', new URL('holding.mjs', import.meta.url).href, ...SOLVE]);
  await says('stderr', 'The gap has stayed near');
  child.kill('SIGINT');
  assert.deepEqual(await closed, [0, null]);
  assert.match(printed.stderr, /^note: .*Ctrl-C.*--gap.*--time-limit.*\nStopping\. /);
  const { status, stopes } = JSON.parse(printed.stdout);
  assert.ok(status === 'stopped' && stopes.length > 0);
});

test('a second Ctrl-C quits while the core is stuck', options, async (t) => {
  // After it has printed its result, the core waits for ever to write to a pipe that nobody reads.
  execFileSync('mkfifo', ['unread.json'], { cwd });
  const { child, says, closed } = start(t, [...SOLVE, '--gap', '1', '--result', 'unread.json']);
  await says('stdout', '\n}');
  child.kill('SIGINT');
  await says('stderr', 'Stopping. A second Ctrl-C');
  // Those that come at once count as echoes of the first.
  const again = setInterval(() => child.kill('SIGINT'), 20);
  t.after(() => clearInterval(again));
  // A shell reports this as 130.
  assert.deepEqual(await closed, [null, 'SIGINT']);
});
