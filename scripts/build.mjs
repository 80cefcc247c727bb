// node scripts/build.mjs wasm|site [--quick] [--no-simd] [--no-wasm-opt]
import { parseArgs } from 'node:util';
import { SWITCHES, buildSite, buildWasm } from './lib/build.mjs';
import { main } from './lib/shell.mjs';

await main(async () => {
  const { values, positionals } = parseArgs({ options: SWITCHES, allowPositionals: true });
  await { wasm: buildWasm, site: buildSite }[positionals[0]](values);
});
