import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'lib', 'target', '**/generated', 'src']),
  js.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      'prefer-const': 'error',
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.{js,mjs}'],
    ignores: ['www/public/**', 'www/service-worker.js'],
    languageOptions: { globals: globals.node },
  },
  {
    // A browser test hands functions to the page.
    files: ['www/public/**/*.js', 'tests/browser/**/*.mjs'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['www/service-worker.js'],
    languageOptions: { globals: globals.serviceworker },
  },
);
