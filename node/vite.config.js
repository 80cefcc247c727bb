// Bundles the Node API and command into lib/, so that the package has no dependencies.
import { join } from 'node:path';
import { defineConfig } from 'vite';

/** @param {string} path */
const here = (path) => join(import.meta.dirname, path);

export default defineConfig({
  root: here('.'),
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: here('../lib'),
    emptyOutDir: true,
    rolldownOptions: {
      input: ['index.ts', 'command.ts', 'commandCore.ts', 'worker.ts'].map(here),
      output: { chunkFileNames: 'shared-[name].js' },
    },
  },
});
