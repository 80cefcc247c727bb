// npm start [-- --port N]: sets up, builds and serves the site.
// npm run dev: serves the page's source with hot reloading, on a quick build of the wasm.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { SWITCHES, buildSite, buildWasm } from './lib/build.mjs';
import { ROOT, SetupError, main, runTool } from './lib/shell.mjs';

await main(async () => {
  const { values } = parseArgs({ options: { ...SWITCHES, port: { type: 'string' }, dev: { type: 'boolean' } } });
  const port = values.port ?? process.env.PORT;
  if (values.dev) {
    await buildWasm({ ...values, quick: true });
    return runTool('vite/bin/vite.js', port ? ['--port', port] : []);
  }
  await buildSite(values);
  const { servePage } = await import('../node/server.mjs');
  await servePage(join(ROOT, 'dist'), port ? Number(port) : undefined).catch((error) => {
    throw new SetupError(error.message);
  });
});
