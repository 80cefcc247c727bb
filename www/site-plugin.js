// Finishes the built site: its content security policy, the service worker, and the whole product in one file.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** @param {string | Buffer} content */
const sha256 = (content) => createHash('sha256').update(content).digest('base64');

/**
 * Allows what is named and nothing else, so that no request can leave the site's origin.
 * @param {string} html
 * @param {Record<string, string>} sources
 */
function withPolicy(html, sources) {
  const rules = { 'default-src': "'none'", 'base-uri': "'none'", 'form-action': "'none'", ...sources };
  const policy = Object.entries(rules)
    .map((rule) => rule.join(' '))
    .join('; ');
  return replaceOnce(
    html,
    /<meta charset[^>]*>/,
    (tag) => `${tag}\n    <meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  );
}

/**
 * @param {string} text
 * @param {RegExp} pattern
 * @param {(match: string) => string} replacement
 */
function replaceOnce(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`The built page has no ${pattern}`);
  return text.replace(pattern, replacement);
}

/** @param {string} html */
function sitePage(html) {
  const own = Object.fromEntries(
    ['style-src', 'img-src', 'connect-src', 'manifest-src'].map((rule) => [rule, "'self'"]),
  );
  return withPolicy(html, { 'script-src': "'self' 'wasm-unsafe-eval'", 'worker-src': "'self' blob:", ...own });
}

/**
 * The exercises' styles and text, with links that open the single file itself.
 * @param {string} html
 */
function exercisesInside(html) {
  const [, style, text] = /<style>([^]*)<\/style>[^]*<main>\s*<a [^]*?<\/a>([^]*)<\/main>/.exec(html) ?? [];
  if (!text) throw new Error('The exercises have no styles or no text');
  const body = `<style>${style}</style><main>${text.replaceAll('href="./?', 'href="?')}</main>`;
  return { style, template: `<template id="exercises">${body}</template>` };
}

/**
 * Over file:// a page may load nothing beside it, so the script, styles, wasm, icon and exercises all go inside.
 * @param {string} html
 * @param {string[]} assets
 * @param {(name: string) => Buffer} read
 */
function singleFile(html, assets, read) {
  /** @param {string} ending */
  const asset = (ending) => {
    const found = assets.filter((name) => name.endsWith(ending));
    if (found.length !== 1) throw new Error(`The single file needs one ${ending} file, not ${found.length}`);
    return found[0];
  };
  /** @type {(type: string, name: string) => string} */
  const dataUrl = (type, name) => `data:${type};base64,${read(name).toString('base64')}`;
  const wasmAddress = new RegExp(
    `new URL\\(.${asset('.wasm').replace('assets/', '')}.,\\s*import\\.meta\\.url\\)\\.href`,
  );
  const code = replaceOnce(
    read(asset('.js')).toString(),
    wasmAddress,
    () => `"${dataUrl('application/wasm', asset('.wasm'))}"`,
  );
  const script = code.replace(/<(?=\/script|!--)/gi, '\\x3C');
  const style = read(asset('.css')).toString();
  const exercises = exercisesInside(read('exercises.html').toString());
  /** @type {[RegExp, string][]} */
  const edits = [
    [/<\/body>/, `${exercises.template}</body>`],
    [/\s*<link rel="manifest"[^>]*>/, ''],
    [/\.\/icon\.svg/, dataUrl('image/svg+xml', 'icon.svg')],
    [/<link rel="stylesheet"[^>]*>/, `<style>${style}</style>`],
    [/<script type="module"[^>]*>/, `<script type="module">${script}`],
  ];
  const inlined = edits.reduce((page, [pattern, text]) => replaceOnce(page, pattern, () => text), html);
  const hashes = {
    'script-src': `'sha256-${sha256(script)}' 'wasm-unsafe-eval'`,
    'style-src': [style, exercises.style].map((sheet) => `'sha256-${sha256(sheet)}'`).join(' '),
  };
  return withPolicy(inlined, { ...hashes, 'worker-src': 'blob:', 'img-src': 'data:' });
}

/** @returns {import('vite').Plugin} */
export function site() {
  /** @type {import('vite').ResolvedConfig} */
  let config;
  return {
    name: 'stopewise-site',
    apply: 'build',
    configResolved: (resolved) => void (config = resolved),
    writeBundle(_, bundle) {
      const folder = resolve(config.root, config.build.outDir);
      /** @param {string} name */
      const read = (name) => readFileSync(join(folder, name));
      /** @type {(name: string, content: string) => void} */
      const write = (name, content) => writeFileSync(join(folder, name), content);
      const assets = Object.keys(bundle).filter((name) => name.startsWith('assets/'));
      const html = read('index.html').toString();
      write('index.html', sitePage(html));
      write('stopewise.html', singleFile(html, assets, read));

      const built = Object.keys(bundle).filter((name) => name !== 'index.html' && !name.startsWith('.vite/'));
      const files = [...built, ...readdirSync(config.publicDir)];
      const version = sha256(Buffer.concat(['index.html', ...files].map(read)));
      const worker = readFileSync(join(config.root, 'service-worker.js'), 'utf8');
      const contents = `const SITE = ${JSON.stringify({ version, files: ['./', ...files] })};`;
      write(
        'service-worker.js',
        replaceOnce(worker, /const SITE = .*/, () => contents),
      );
    },
  };
}
