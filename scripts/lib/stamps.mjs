// Skips a step whose inputs have not changed since it last succeeded.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './shell.mjs';

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(join(ROOT, path)).sort().flatMap((name) => filesIn(`${path}/${name}`));
}

/**
 * Runs `step` unless the file `stamp` records these `inputs` (files or folders) and `settings`, and each of
 * `outputs` exists. Paths are from the project's root.
 * @param {{ stamp: string, inputs: string[], outputs: string[], settings?: unknown }} description
 * @param {() => unknown} step
 */
export async function unlessFresh({ stamp, inputs, outputs, settings = '' }, step) {
  const hash = createHash('sha256').update(JSON.stringify(settings));
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(join(ROOT, file)));
  const [path, digest] = [join(ROOT, stamp), hash.digest('hex')];
  const built = [stamp, ...outputs].every((output) => existsSync(join(ROOT, output)));
  if (built && readFileSync(path, 'utf8') === digest) return;
  rmSync(path, { force: true });
  await step();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest);
}
