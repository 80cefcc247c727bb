// The Web Worker's entry.
import type { ToWorker } from './protocol.ts';
import { serve } from './service.ts';

// A message to oneself comes back after the waiting ones, and unlike a timer it is never clamped or throttled.
const { port1, port2 } = new MessageChannel();
const breathing: (() => void)[] = [];
port1.onmessage = () => breathing.shift()?.();

serve({
  post: (message, transfer) => self.postMessage(message, { transfer }),
  listen: (hear) => self.addEventListener('message', ({ data }: MessageEvent<ToWorker>) => hear(data)),
  open({ name, source }) {
    const blob = source as Blob;
    // Even cutting a Blob waits for another process.
    const slice = (start: number, end: number) => (end - start === blob.size ? blob : blob.slice(start, end));
    return Promise.resolve({ name, size: blob.size, slice });
  },
  breathe: () => new Promise((resolve) => port2.postMessage(breathing.push(resolve))),
});

// Only an error event reaches the client by itself.
self.addEventListener('unhandledrejection', ({ reason }) => reportError(reason));
