// The steps of a build. Each does what it depends on, and nothing that is up to date.
import { chmodSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTypes } from './bindings.mjs';
import { ROOT, run, runTool, say } from './shell.mjs';
import { unlessFresh } from './stamps.mjs';
import { bindgenTool, cargoForWasm } from './toolchain.mjs';

const GENERATED = 'www/src/core/generated';
const WASM = `${GENERATED}/stopewise_bg.wasm`;
const BUILD_SCRIPTS = ['bindings', 'build', 'toolchain'].map((name) => `scripts/lib/${name}.mjs`);

/** Switches for `parseArgs`. Each also has a variable, such as STOPEWISE_NO_SIMD=1, that every script obeys. */
export const SWITCHES = Object.fromEntries(
  ['quick', 'no-simd', 'no-wasm-opt'].map((name) => {
    const variable = `STOPEWISE_${name.toUpperCase().replaceAll('-', '_')}`;
    return [name, { type: 'boolean', default: process.env[variable] === '1' }];
  }),
);
const DEFAULTS = Object.fromEntries(Object.entries(SWITCHES).map(([name, option]) => [name, option.default]));

export function installPackages() {
  const read = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
  const wanted = Object.entries(read('package-lock.json').packages).filter(([path, { optional }]) => path && !optional);
  const installed = ([path, { version }]) =>
    existsSync(join(ROOT, path, 'package.json')) && read(`${path}/package.json`).version === version;
  if (wanted.every(installed)) return;
  say('installing the npm packages');
  // Without scripts, because this package's own `prepare` is a full build.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false']);
}

export async function buildWasm(switches = {}) {
  const { quick, 'no-simd': noSimd, 'no-wasm-opt': noWasmOpt } = { ...DEFAULTS, ...switches };
  installPackages();
  const inputs = ['src', 'Cargo.toml', 'Cargo.lock', 'scripts/bindgen', ...BUILD_SCRIPTS];
  const stamp = `${GENERATED}/.stamp`;
  await unlessFresh({ stamp, inputs, outputs: [WASM], settings: [quick, noSimd, noWasmOpt] }, async () => {
    say('building the core to wasm, which takes some minutes the first time');
    const profile = quick ? 'quick' : 'release';
    // Asked for here and not in the manifest, because cargo skips LTO for a library that is an rlib too.
    const command = ['rustc', '--lib', '--crate-type', 'cdylib', '--profile', profile];
    const built = cargoForWasm(command, { simd: !noSimd });
    run(bindgenTool('generate'), [join(built, profile, 'stopewise.wasm'), GENERATED]);
    if (!quick && !noWasmOpt) {
      say('optimising the wasm');
      runTool('binaryen/bin/wasm-opt', [WASM, '-O2', '-o', WASM]);
    }
    await writeTypes(join(ROOT, GENERATED));
  });
}

export async function buildSite(switches) {
  await buildWasm(switches);
  const inputs = ['www', 'docs/exercises.md', 'vite.config.js', 'package-lock.json'];
  await unlessFresh({ stamp: 'target/stamps/site', inputs, outputs: ['dist/index.html'] }, () => {
    runTool('vite/bin/vite.js', ['build']);
  });
}

/** The site, and the Node API and command in lib/. */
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
