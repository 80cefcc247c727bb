// Bundles the Node API and command into lib/, so that the package has no dependencies.
import { join } from 'node:path';
import { defineConfig } from 'vite';

/** @param {string} path */
const here = (path) => join(import.meta.dirname, path);

export default defineConfig({
  root: here('.'),
  // The code that is shared with the page gets the package's wasm, which has the command in it too.
  resolve: { alias: { './generated/stopewise.js': here('generated/stopewise.js') } },
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: here('../lib'),
    emptyOutDir: true,
    rolldownOptions: {
      input: ['index.ts', 'command.ts', 'worker.ts'].map(here),
      output: { chunkFileNames: 'shared-[name].js' },
    },
  },
});
