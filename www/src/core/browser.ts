// How the core starts in a browser. The worker is a classic script on a blob URL, and the wasm may be a data
// URL, so that the same code serves the site and the single file that opens over file://.
import type { Runtime } from './connection.ts';
import wasmUrl from './generated/stopewise_bg.wasm?url';
import type { FromWorker } from './protocol.ts';
import CoreWorker from './worker.ts?worker&inline';

export const browserRuntime: Runtime = {
  async compile() {
    if (wasmUrl.startsWith('data:')) return WebAssembly.compile(decode(wasmUrl));
    const response = await fetch(wasmUrl);
    if (!response.ok) throw new Error(`${wasmUrl} gave status ${response.status}`);
    // Some static hosts do not know wasm's media type, which streaming insists on.
    const typed = response.headers.get('content-type') === 'application/wasm';
    return typed ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
  },

  spawn(onError) {
    const worker = new CoreWorker();
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      onError(event.message || 'the browser would not start a worker');
    });
    return {
      post: (message, transfer) => worker.postMessage(message, { transfer }),
      listen: (hear) => worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => hear(data)),
      terminate: () => worker.terminate(),
    };
  },
};

/** Without `fetch`, which a content security policy may forbid. */
function decode(dataUrl: string): Uint8Array<ArrayBuffer> {
  const text = atob(dataUrl.slice(dataUrl.indexOf(',') + 1));
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
