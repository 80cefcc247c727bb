import { defineConfig } from 'vite';
import { exercises } from './www/exercises-plugin.js';
import { site } from './www/site-plugin.js';

export default defineConfig({
  root: 'www',
  // Relative addresses, so that the site works under any sub-path.
  base: './',
  plugins: [exercises(), site()],
  build: {
    outDir: '../dist',
    emptyOutDir: true,
    license: true,
    // One script and one style sheet, which is what the single file needs.
    cssCodeSplit: false,
    modulePreload: false,
    chunkSizeWarningLimit: 1200,
  },
});
