// The steps of a build. Each does what it depends on, and nothing that is up to date.
import { chmodSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTypes } from './bindings.mjs';
import { writeNotices } from './notices.mjs';
import { ROOT, run, runTool, say } from './shell.mjs';
import { unlessFresh } from './stamps.mjs';
import { bindgenTool, cargoForWasm } from './toolchain.mjs';

/** @typedef {{ quick?: boolean, 'no-simd'?: boolean, 'no-wasm-opt'?: boolean }} Switches */

const GENERATED = 'www/src/core/generated';
const WASM = `${GENERATED}/stopewise_bg.wasm`;
const BUILD_SCRIPTS = ['bindings', 'build', 'toolchain'].map((name) => `scripts/lib/${name}.mjs`);

/** @param {string} variable Turns the switch on for every script, if it is 1. */
const option = (variable) => /** @type {const} */ ({ type: 'boolean', default: process.env[variable] === '1' });

/** The switches, for `parseArgs`. */
export const SWITCHES = {
  quick: option('STOPEWISE_QUICK'),
  'no-simd': option('STOPEWISE_NO_SIMD'),
  'no-wasm-opt': option('STOPEWISE_NO_WASM_OPT'),
};

function installPackages() {
  /** @param {string} path */
  const read = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
  const isMissing = Object.entries(read('package-lock.json').packages).some(([path, { optional, version }]) => {
    if (!path || optional) return false;
    return !existsSync(join(ROOT, path, 'package.json')) || read(`${path}/package.json`).version !== version;
  });
  if (!isMissing) return;
  say('installing the npm packages');
  // Without scripts, because this package's own `prepare` is a full build. The last two undo an outer npm's flags.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false']);
}

/**
 * The wasm, its bindings and its types, for the site and for Node alike.
 * @param {Switches} [switches]
 */
export async function buildWasm(switches = {}) {
  const names = /** @type {const} */ (['quick', 'no-simd', 'no-wasm-opt']);
  const settings = names.map((name) => switches[name] ?? SWITCHES[name].default);
  const [quick, noSimd, noWasmOpt] = settings;
  installPackages();
  const inputs = ['src', 'Cargo.toml', 'Cargo.lock', 'scripts/bindgen/examples', ...BUILD_SCRIPTS];
  await unlessFresh({ stamp: `${GENERATED}/.stamp`, inputs, outputs: [WASM], settings }, async () => {
    say('building the wasm, which takes some minutes the first time');
    const profile = quick ? 'quick' : 'release';
    // Level 3 makes a larger wasm, and the page has a budget for its download.
    const level = quick ? [] : ['--', '-Copt-level=2'];
    // Asked for here and not in the manifest, because cargo skips LTO for a library that is an rlib too.
    const built = cargoForWasm(['rustc', '--lib', '--crate-type', 'cdylib', '--profile', profile, ...level], { simd: !noSimd });
    run(bindgenTool('generate'), [join(built, profile, 'stopewise.wasm'), GENERATED]);
    if (!quick && !noWasmOpt) runTool('binaryen/bin/wasm-opt', [WASM, '-O1', '-o', WASM]);
    await writeTypes(join(ROOT, GENERATED));
  });
}

/** @param {Switches} [switches] */
export async function buildSite(switches) {
  await buildWasm(switches);
  const inputs = ['www', 'docs/exercises.md', 'vite.config.js', 'package-lock.json'];
  await unlessFresh({ stamp: 'target/stamps/site', inputs, outputs: ['dist/index.html'] }, () => {
    runTool('vite/bin/vite.js', ['build']);
    writeNotices(join(ROOT, 'dist'));
  });
}

/**
 * The site, and the Node API and command in lib/.
 * @param {Switches} [switches]
 */
export async function buildPackage(switches) {
  await buildSite(switches);
  const inputs = ['node', 'www/src/core', 'tsconfig.json', 'package-lock.json'];
  await unlessFresh({ stamp: 'target/stamps/package', inputs, outputs: ['lib/index.js'] }, () => {
    runTool('vite/bin/vite.js', ['build', '--config', 'node/vite.config.js']);
    const declarations = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'lib/types'];
    runTool('typescript/bin/tsc', ['--project', 'node', '--noCheck', ...declarations]);
    copyFileSync(join(ROOT, WASM), join(ROOT, 'lib/stopewise.wasm'));
    copyFileSync(join(ROOT, GENERATED, 'scenario.schema.json'), join(ROOT, 'lib/scenario.schema.json'));
    chmodSync(join(ROOT, 'lib/command.js'), 0o755);
  });
}
