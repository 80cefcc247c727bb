// `npm run -s solve:browser`, called from another folder.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { ROOT } from '../../scripts/lib/shell.mjs';
import { OBJECTIVE, SCENARIO, blockCsv } from './support.mjs';

const folder = mkdtempSync(join(tmpdir(), 'stopewise-'));
after(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'mine.csv'), blockCsv());
writeFileSync(join(folder, 'scenario.json'), JSON.stringify(SCENARIO));
writeFileSync(join(folder, 'bad.json'), JSON.stringify({ ...SCENARIO, strike: 'up' }));

function solveInBrowser(line) {
  const command = `npm run -s --prefix "${ROOT}." solve:browser -- ${line}`;
  return spawnSync(command, { cwd: folder, encoding: 'utf8', shell: true });
}

test('it prints one JSON document, with the time from the bytes and the peak memory', () => {
  const { status, stdout, stderr } = solveInBrowser('mine.csv --scenario scenario.json --gap 0 --time-limit 60 --workers 1');
  assert.equal(status, 0, stderr);
  const result = JSON.parse(stdout);
  assert.equal(Math.round(result.objective), OBJECTIVE);
  assert.ok(0 < result.timings.reading && result.timings.reading <= result.seconds);
  assert.ok(result.seconds <= result.page_seconds && result.peak_wasm_bytes > 0);
});

test('bad input exits with 2', () => {
  const cases = {
    'mine.csv --scenario bad.json': /strike/,
    'absent.csv --scenario scenario.json': /absent\.csv/,
    'mine.csv --scenario scenario.json --gap wide': /--gap/,
    'mine.csv': /usage/,
  };
  for (const [line, cause] of Object.entries(cases)) {
    const { status, stdout, stderr } = solveInBrowser(line);
    assert.deepEqual([status, stdout], [2, ''], line);
    assert.match(stderr, cause);
  }
});
