// npm test [-- lint rust wasm node browser]: sets up, then runs every check, or the named ones.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildPackage } from './lib/build.mjs';
import { findChromium } from './lib/chromium.mjs';
import { ROOT, SetupError, main, output, run, runTool, say } from './lib/shell.mjs';
import { bindgenTool, cargoForWasm, requireCargo } from './lib/toolchain.mjs';

const DENY_WARNINGS = ['--', '-D', 'warnings'];
const TYPED = ['.', 'node', 'scripts', 'www/tsconfig.plain.json'];
const BINDGEN = ['--manifest-path', 'scripts/bindgen/Cargo.toml'];

/** @param {string} name */
async function testFolder(name) {
  await buildPackage();
  const files = readdirSync(join(ROOT, 'tests', name)).filter((file) => file.endsWith('.test.mjs'));
  // Each file starts a browser or several threads, so more than two at a time only slow each other.
  const flags = ['--test', '--test-concurrency=2', '--test-reporter=spec'];
  run(process.execPath, [...flags, ...files.map((file) => `tests/${name}/${file}`)]);
}

/** @type {Record<string, () => unknown>} */
const CHECKS = {
  async lint() {
    for (const [command, component] of [['fmt', 'rustfmt'], ['clippy', 'clippy']]) {
      if (output('cargo', [command, '--version']) === undefined) run('rustup', ['component', 'add', component]);
    }
    run('cargo', ['fmt', '--check']);
    run('cargo', ['fmt', ...BINDGEN, '--check']);
    run('cargo', ['clippy', '--all-targets', ...DENY_WARNINGS]);
    const examples = ['--target-dir', 'target/bindgen', '--examples', '--all-features'];
    run('cargo', ['clippy', ...BINDGEN, ...examples, ...DENY_WARNINGS]);
    cargoForWasm(['clippy', '--lib', '--test', 'wasm', ...DENY_WARNINGS]);
    // Types are generated from the wasm.
    await buildPackage();
    for (const project of TYPED) runTool('typescript/bin/tsc', ['--project', project]);
    runTool('eslint/bin/eslint.js', ['--max-warnings', '0']);
  },
  rust: () => run('cargo', ['test', '--no-fail-fast']),
  wasm() {
    cargoForWasm(['test', '--test', 'wasm', '--profile', 'quick'], { runner: bindgenTool('test-runner') });
  },
  node: () => testFolder('node'),
  async browser() {
    await buildPackage();
    await findChromium();
    await testFolder('browser');
  },
};

await main(async () => {
  const { positionals } = parseArgs({ allowPositionals: true });
  const all = Object.keys(CHECKS);
  if (!positionals.every((name) => all.includes(name))) throw new SetupError(`the checks are: ${all.join(', ')}`);
  requireCargo();
  const failed = [];
  for (const name of positionals.length > 0 ? positionals : all) {
    const start = Date.now();
    try {
      await CHECKS[name]();
      say(`${name} passed in ${Math.round((Date.now() - start) / 1000)} s`);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      say(error.message);
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new SetupError(`these checks failed: ${failed.join(', ')}`);
});
