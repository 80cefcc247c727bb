// The licence notices of the libraries that are built into the site and the npm package.
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, SetupError, output } from './shell.mjs';
import { requireCargo } from './toolchain.mjs';

/** @typedef {{ name: string, version: string, license: string, source: string | null, manifest_path: string }} Crate */

/** Bundled into the npm package's command alone, so the site's build does not see them. */
const SERVER_PACKAGES = ['sirv', 'mrmime', 'totalist', '@polka/url'];

/** @param {string} folder */
function noticesIn(folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const notices = files.filter(({ name }) => /^(licen[cs]e|copying|copyright|notice)/i.test(name));
  return notices.map(({ name }) => readFileSync(join(folder, name), 'utf8').trim());
}

/** @returns {Crate[]} */
function crates() {
  requireCargo();
  const target = 'wasm32-unknown-unknown';
  const used = output('cargo', ['tree', '--target', target, '--edges', 'normal,no-proc-macro', '--prefix', 'none']);
  const metadata = output('cargo', ['metadata', '--format-version', '1', '--filter-platform', target]);
  if (used === undefined || metadata === undefined) throw new SetupError('cargo could not list the libraries');
  const names = new Set(used.split('\n').map((line) => line.split(' ', 2).join(' ')));
  /** @type {Crate[]} */
  const all = JSON.parse(metadata).packages;
  return all.filter(({ name, version, source }) => source !== null && names.has(`${name} v${version}`));
}

/**
 * Joins Vite's list of the page's libraries with the others. A text that several share stands once.
 * @param {string} site The built site's folder.
 */
export function writeNotices(site) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  /** @type {(title: string, folder: string) => void} */
  const add = (title, folder) => {
    const texts = noticesIn(folder);
    for (const text of texts.length > 0 ? texts : ['']) holders.set(text, [...(holders.get(text) ?? []), title]);
  };
  add('Stopewise (MIT OR Apache-2.0)', ROOT);
  for (const crate of crates()) add(`${crate.name} ${crate.version} (${crate.license})`, dirname(crate.manifest_path));
  for (const name of SERVER_PACKAGES) add(`${name} (MIT)`, join(ROOT, 'node_modules', name));
  const sections = [...holders].map(([text, titles]) => `## ${titles.join(', ')}\n\n${text}\n`);
  const page = readFileSync(join(site, '.vite/license.md'), 'utf8');
  writeFileSync(join(site, 'licences.txt'), [page, ...sections].join('\n'));
  rmSync(join(site, '.vite'), { recursive: true });
}
