// The command's core, on a thread of its own. Its logic is in src/cli, and this is the system that it runs on.
import { existsSync, realpathSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { create, onDisk } from './files.ts';
import init, { type Host, type Sink, command, onPanic } from '../www/src/core/generated/stopewise.js';
import { nodeRuntime } from './runtime.ts';

export interface Invocation {
  args: string[];
  stderrIsTerminal: boolean;
  /** Shared with the main thread, which sets its one entry on Ctrl-C. */
  interrupted: Int32Array;
}

/** What the core asks of the main thread. */
export type Errand =
  | { type: 'write'; stream: 'stdout' | 'stderr'; bytes: Uint8Array }
  | { type: 'listen' }
  | { type: 'serve'; port?: number }
  | { type: 'crash'; cause: string }
  | { type: 'exit'; status: number };

const { args, stderrIsTerminal, interrupted } = workerData as Invocation;
let isListening = false;

function ask(errand: Errand): void {
  parentPort?.postMessage(errand);
}

function sink(stream: 'stdout' | 'stderr'): Sink {
  return { write: (bytes) => ask({ type: 'write', stream, bytes: bytes.slice() }) };
}

function host(): Host {
  return {
    async shouldStop() {
      if (!isListening) ask({ type: 'listen' });
      isListening = true;
      await setImmediate();
      return Atomics.load(interrupted, 0) !== 0;
    },
    progress: () => undefined,
    stage: () => undefined,
  };
}

await init({ module_or_path: await nodeRuntime.compile() });
onPanic((cause: unknown) => ask({ type: 'crash', cause: String(cause) }));
const status = await command(args, {
  open: (path) => onDisk(path, path),
  create,
  locate: (path) => (existsSync(path) ? realpathSync(path) : undefined),
  stdout: sink('stdout'),
  stderr: sink('stderr'),
  stderrIsTerminal,
  host,
  serve: (port) => ask({ type: 'serve', port }),
});
ask({ type: 'exit', status });
