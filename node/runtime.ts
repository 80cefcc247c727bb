// How the core starts in Node. The build puts `stopewise.wasm` and `worker.js` beside this code.
import { readFile } from 'node:fs/promises';
import { type Transferable, Worker } from 'node:worker_threads';
import type { Runtime } from '../www/src/core/connection.ts';

export const beside = (name: string): URL => new URL(name, import.meta.url);

export const nodeRuntime: Runtime = {
  compile: async () => WebAssembly.compile(await readFile(beside('stopewise.wasm'))),

  spawn(onError) {
    // The caller's flags, such as --input-type, are not for the worker.
    const worker = new Worker(beside('worker.js'), { execArgv: [] });
    worker.on('error', (error) => onError(error.message));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer as Transferable[]),
      listen: (hear) => worker.on('message', hear),
      terminate: () => void worker.terminate(),
      hold: (busy) => (busy ? worker.ref() : worker.unref()),
    };
  },
};
