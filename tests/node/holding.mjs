// Preloaded in a worker thread, this holds a search still until it is told to stop, so that no test depends on how long
// a search takes. The command's search is held at its notice of a stall, and the API's at its first progress.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';

if (parentPort) {
  const [tell, breathe] = [parentPort.postMessage.bind(parentPort), timers.setImmediate];
  let [milliseconds, gate] = [0, undefined];
  // A second passes with each look at the clock.
  performance.now = () => (milliseconds += 1000);

  const stopMessage = () => new Promise((resolve) => parentPort.on('message', ({ type }) => type === 'stop' && resolve()));
  const interrupt = async () => {
    while (Atomics.load(workerData.interrupted, 0) === 0) await breathe();
  };
  parentPort.postMessage = (message, transfer) => {
    if (message.type === 'progress') gate ??= stopMessage();
    if (message.stream === 'stderr' && Buffer.from(message.bytes).includes('Ctrl-C')) gate ??= interrupt();
    tell(message, transfer);
  };
  timers.setImmediate = async () => {
    await gate;
    await breathe();
  };
  syncBuiltinESMExports();
}
