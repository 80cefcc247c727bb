#!/usr/bin/env node
// The `stopewise` command on the wasm. Its logic is in src/cli, and this is the system that it runs on.
import { existsSync, realpathSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { create, onDisk } from './files.ts';
import init, { type Host, type Sink, command, onPanic } from '../www/src/core/generated/stopewise.js';
import { beside, nodeRuntime } from './runtime.ts';
import { servePage } from './server.mjs';

function fail(status: number, message: string): never {
  console.error(`error: ${message}`);
  process.exit(status);
}

function crash(cause: unknown): never {
  fail(1, `Stopewise failed, from a fault or from lack of memory: ${String(cause)}`);
}

function sink(stream: NodeJS.WriteStream): Sink {
  // A reader that has had enough, such as `head`, is no error.
  stream.on('error', ({ code, message }: NodeJS.ErrnoException) => code === 'EPIPE' || fail(2, message));
  return { write: (bytes) => void stream.write(bytes.slice()) };
}

process.on('uncaughtException', crash);
await init({ module_or_path: await nodeRuntime.compile() });
onPanic(crash);

let interrupted: boolean | undefined;

function host(): Host {
  return {
    async shouldStop() {
      if (interrupted === undefined) process.on('SIGINT', () => (interrupted = true));
      interrupted ??= false;
      await setImmediate();
      return interrupted;
    },
    progress: () => undefined,
  };
}

process.exitCode = await command(process.argv.slice(2), {
  open: (path) => onDisk(path, path),
  create,
  locate: (path) => (existsSync(path) ? realpathSync(path) : undefined),
  stdout: sink(process.stdout),
  stderr: sink(process.stderr),
  stderrIsTerminal: process.stderr.isTTY,
  host,
  serve(port) {
    servePage(fileURLToPath(beside('../dist')), port).catch((error: Error) => fail(2, error.message));
  },
});
