#!/usr/bin/env node
// The `stopewise` command. The wasm blocks the thread that it runs on, so this one only prints, serves and hears Ctrl-C.
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Errand, Invocation } from './commandCore.ts';
import { beside } from './runtime.ts';
import { servePage } from './server.mjs';

/** npx passes on a Ctrl-C that has already come from the terminal. So soon, it is the same one. */
const ECHO_MILLISECONDS = 100;

const invocation: Invocation = {
  args: process.argv.slice(2),
  stderrIsTerminal: process.stderr.isTTY,
  interrupted: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
};

function fail(status: number, message: string): never {
  console.error(`error: ${message}`);
  process.exit(status);
}

function crash(cause: unknown): never {
  fail(1, `Stopewise failed, from a fault or from lack of memory: ${String(cause)}`);
}

/** The second Ctrl-C is left to the system, because `process.exit` would wait for a core that is stuck in a write. */
function interrupt(): void {
  if (Atomics.exchange(invocation.interrupted, 0, 1) !== 0) return;
  const clear = process.stderr.isTTY ? '\r\x1b[K' : '';
  console.error(`${clear}Stopping. A second Ctrl-C quits at once, and keeps nothing.`);
  setTimeout(() => process.off('SIGINT', interrupt), ECHO_MILLISECONDS).unref();
}

function run(errand: Errand): void {
  if (errand.type === 'write') process[errand.stream].write(errand.bytes);
  else if (errand.type === 'listen') process.on('SIGINT', interrupt);
  else if (errand.type === 'crash') crash(errand.cause);
  else if (errand.type === 'exit') process.exitCode = errand.status;
  else servePage(fileURLToPath(beside('../dist')), errand.port).catch((error: Error) => fail(2, error.message));
}

process.on('uncaughtException', crash);
for (const stream of [process.stdout, process.stderr]) {
  // A reader that has had enough, such as `head`, is no error.
  stream.on('error', ({ code, message }: NodeJS.ErrnoException) => code === 'EPIPE' || fail(2, message));
}
new Worker(beside('commandCore.js'), { workerData: invocation }).on('message', run).on('error', crash);
