// node scripts/build.mjs wasm|site|package [--quick] [--no-simd] [--no-wasm-opt]
import { realpathSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { SWITCHES, buildPackage, buildSite, buildWasm } from './lib/build.mjs';
import { ROOT, SetupError, main } from './lib/shell.mjs';

/** npm runs `prepare` to pack the package or install it elsewhere, but also after a plain install here. */
function isPlainInstall() {
  const { npm_lifecycle_event, npm_command = '', npm_config_global, npm_config_local_prefix = '.' } = process.env;
  const isHere = realpathSync(npm_config_local_prefix) === realpathSync(ROOT) && npm_config_global !== 'true';
  return npm_lifecycle_event === 'prepare' && ['install', 'ci'].includes(npm_command) && isHere;
}

await main(async () => {
  const { values, positionals } = parseArgs({ options: SWITCHES, allowPositionals: true });
  const build = { wasm: buildWasm, site: buildSite, package: buildPackage }[positionals[0]];
  if (!build) throw new SetupError('say what to build: wasm, site or package');
  if (!isPlainInstall()) await build(values);
});
