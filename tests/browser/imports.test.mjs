// The page's imports run one way, between files and between folders. An import of types counts like any other.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { ROOT } from '../../scripts/lib/shell.mjs';

const SOURCE = join(ROOT, 'www', 'src');
const RESOLUTION = { moduleResolution: ts.ModuleResolutionKind.Bundler };

/** Each of the page's imports as `[from, to]`, with paths from `www/src`. */
const imports = ts.sys.readDirectory(SOURCE, ['.ts', '.tsx']).flatMap((file) =>
  ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.map(({ fileName }) => ts.resolveModuleName(fileName, file, RESOLUTION, ts.sys).resolvedModule)
    .filter((found) => found && !found.isExternalLibraryImport)
    .map((found) => [relative(SOURCE, file), relative(SOURCE, found.resolvedFileName)]),
);

function assertNoCircle(links) {
  assert.ok(links.length > 0, 'no imports were found');
  const cleared = new Set();
  const visit = (name, trail) => {
    if (trail.includes(name)) assert.fail([...trail.slice(trail.indexOf(name)), name].join(' imports '));
    if (cleared.has(name)) return;
    for (const [from, to] of links) if (from === name) visit(to, [...trail, name]);
    cleared.add(name);
  };
  for (const [from] of links) visit(from, []);
}

test("the page's files import each other in no circle", () => assertNoCircle(imports));

test("the page's folders import each other in no circle", () => {
  const folders = imports.map((link) => link.map((path) => path.split(sep)[0]));
  assertNoCircle(folders.filter(([from, to]) => from !== to));
});
