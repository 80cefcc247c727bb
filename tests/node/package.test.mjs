// The package as its users get it: packed, and installed outside the checkout.
import assert from 'node:assert/strict';
import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { ROOT } from '../../scripts/lib/shell.mjs';

const folder = mkdtempSync(join(tmpdir(), 'stopewise-'));
const COMMAND = join(folder, 'node_modules/stopewise/lib/command.js');
const SOLVE = ['solve', 'tiny/model.csv', '--scenario', 'tiny/scenario.json'];
// npm's own variables would send a nested npm back to the checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
const shell = (line, cwd = folder) => execSync(line, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 120_000 });

before(() => {
  shell(`npm pack --pack-destination "${folder}"`, ROOT);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  shell(`npm install --offline ./${tarball}`);
  shell('npx --no stopewise example tiny');
});
after(() => rmSync(folder, { recursive: true }));

test('the command inspects, solves and writes files on the wasm', () => {
  assert.deepEqual(JSON.parse(node(COMMAND, 'inspect', 'tiny/model.csv', '--json').stdout).grid, [2, 6, 3]);
  const { status, stdout, stderr } = node(COMMAND, ...SOLVE, '--json', '--result', 'out/result.json');
  assert.equal(status, 0, stderr);
  assert.equal(JSON.parse(stdout).status, 'optimal');
  assert.equal(readFileSync(join(folder, 'out/result.json'), 'utf8'), stdout);
  const { designs } = JSON.parse(node(COMMAND, 'compare', ...SOLVE.slice(1), '--json').stdout);
  assert.equal(designs[0].method, 'stochastic');
});

test('bad input exits with 2', () => {
  const lines = [['inspect', 'absent.csv'], ['inspect', 'tiny'], [...SOLVE, '--dxf', 'tiny/model.csv'], ['dig']];
  for (const args of lines) {
    const { status, stdout, stderr } = node(COMMAND, ...args);
    assert.deepEqual([status, stdout], [2, '']);
    assert.ok(stderr.includes(args.at(-1)), stderr);
  }
});

test('the command serves the page', async (t) => {
  const server = spawn(process.execPath, [COMMAND, 'serve', '--port', '0']);
  t.after(() => server.kill());
  const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/);
  assert.equal(await (await fetch(url)).text(), readFileSync(join(ROOT, 'dist/index.html'), 'utf8'));
  assert.equal((await fetch(`${url}..%2fpackage.json`)).status, 404);
});

test('a typed program compiles against the package, runs, and ends without closing its model', () => {
  const program = `
    import { Model, type Solution } from 'stopewise';
    const model = new Model('tiny/model.csv');
    const suggested = await model.suggest({ grade_unit: 'g/t', density: 2.5 });
    const result: Solution = await model.solve(suggested.scenario, { gap: 0 });
    // @ts-expect-error A misspelt field does not compile.
    void result.objectve;
    console.log(result.status);`;
  writeFileSync(join(folder, 'program.ts'), program);
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  assert.equal(node(tsc, '--strict', '--module', 'nodenext', 'program.ts').stdout, '');
  const { status, stdout, stderr } = node('program.js');
  assert.deepEqual([status, stdout], [0, 'optimal\n'], stderr);
});
