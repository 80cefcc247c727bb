// Files on disk, as the wasm reads and writes them.
import { closeSync, mkdirSync, openSync, readFileSync, readSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { OpenFile, Sink } from '../www/src/core/generated/stopewise.js';

export function inMemory(name: string, bytes: Uint8Array): OpenFile {
  return { name, size: bytes.length, slice: (start, end) => bytes.subarray(start, end) };
}

export function onDisk(name: string, path: string): OpenFile {
  const stats = statSync(path);
  // A pipe can be read only once.
  if (!stats.isFile()) return inMemory(name, readFileSync(path));
  const slice = (start: number, end: number) => {
    if (statSync(path).mtimeMs !== stats.mtimeMs) throw new Error('the file has changed since it was opened');
    const descriptor = openSync(path, 'r');
    try {
      const bytes = Buffer.allocUnsafe(end - start);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      closeSync(descriptor);
    }
  };
  return { name, size: stats.size, slice };
}

/** Makes the file's folder too. The file stays open until the process ends. */
export function create(path: string): Sink {
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, 'w');
  return { write: (bytes) => writeFileSync(descriptor, bytes) };
}
