// Finishes the built site: its content security policy, the service worker, and the whole product in one file.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const sha256 = (content) => createHash('sha256').update(content).digest('base64');

/** Allows what is named and nothing else, so that no request can leave the site's origin. */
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

function replaceOnce(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`The built page has no ${pattern}`);
  return text.replace(pattern, replacement);
}

function sitePage(html) {
  const own = Object.fromEntries(
    ['style-src', 'img-src', 'connect-src', 'manifest-src'].map((rule) => [rule, "'self'"]),
  );
  return withPolicy(html, { 'script-src': "'self' 'wasm-unsafe-eval'", 'worker-src': "'self' blob:", ...own });
}

/** Over file:// a page may load nothing beside it, so the script, styles, wasm and icon all go inside. */
function singleFile(html, assets, read) {
  const asset = (ending) => assets.find((name) => name.endsWith(ending));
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
  const inlined = [
    [/\s*<link rel="manifest"[^>]*>/, ''],
    [/\.\/icon\.svg/, dataUrl('image/svg+xml', 'icon.svg')],
    [/<link rel="stylesheet"[^>]*>/, `<style>${style}</style>`],
    [/<script type="module"[^>]*>/, `<script type="module">${script}`],
  ].reduce((page, [pattern, text]) => replaceOnce(page, pattern, () => text), html);
  const hashes = {
    'script-src': `'sha256-${sha256(script)}' 'wasm-unsafe-eval'`,
    'style-src': `'sha256-${sha256(style)}'`,
  };
  return withPolicy(inlined, { ...hashes, 'worker-src': 'blob:', 'img-src': 'data:' });
}

export function site() {
  let config;
  return {
    name: 'stopewise-site',
    apply: 'build',
    configResolved: (resolved) => void (config = resolved),
    writeBundle(_, bundle) {
      const folder = resolve(config.root, config.build.outDir);
      const read = (name) => readFileSync(join(folder, name));
      const write = (name, content) => writeFileSync(join(folder, name), content);
      const assets = Object.keys(bundle).filter((name) => name.startsWith('assets/'));
      const html = read('index.html').toString();
      write('index.html', sitePage(html));
      write('stopewise.html', singleFile(html, assets, read));

      const files = [...Object.keys(bundle).filter((name) => name !== 'index.html'), ...readdirSync(config.publicDir)];
      const version = sha256(Buffer.concat(['index.html', ...files].map(read)));
      const worker = readFileSync(join(config.root, 'service-worker.js'), 'utf8');
      write('service-worker.js', `const SITE = ${JSON.stringify({ version, files: ['./', ...files] })};\n\n${worker}`);
    },
  };
}
