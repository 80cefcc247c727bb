// A worker thread's entry.
import { setImmediate } from 'node:timers/promises';
import { type Transferable, parentPort } from 'node:worker_threads';
import { serve } from '../www/src/core/service.ts';
import { inMemory, onDisk } from './files.ts';

serve({
  post: (message, transfer) => parentPort?.postMessage(message, transfer as Transferable[]),
  listen: (hear) => parentPort?.on('message', hear),
  async open({ name, source }) {
    if (typeof source !== 'string') return inMemory(name, new Uint8Array(await source.arrayBuffer()));
    try {
      return onDisk(name, source);
    } catch (error) {
      // The core reports a file that it cannot read as bad input.
      const slice = (): never => {
        throw error;
      };
      return { name, size: 0, slice };
    }
  },
  breathe: () => setImmediate(),
});
