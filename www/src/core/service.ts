// The worker's side of the protocol, the same in a browser and in Node.
import init, { type Caller, claimMemory, Engine, type OpenFile, onPanic } from './generated/stopewise.js';
import type { Failure } from './generated/types.ts';
import type { FromWorker, InputFile, OutputFile, Port, Request, ToWorker } from './protocol.ts';

export interface Surroundings extends Port<FromWorker, ToWorker> {
  open: (file: InputFile) => Promise<OpenFile>;
  /** Resolves once waiting messages have been heard. */
  breathe: () => Promise<void>;
}

/** Reports on reading are at least this share of the bytes apart. */
const READ_STEP = 0.01;

export function serve({ post, listen, open, breathe }: Surroundings): void {
  const running = new Map<number, { stop: boolean }>();
  const crash = (error: unknown) => post({ type: 'crashed', message: String(error) });
  let started: Promise<{ memory: WebAssembly.Memory }>;
  let kept: { key: number; engine: Engine } | undefined;
  /** The key of the meshes that each engine has. */
  const meshKeys = new WeakMap<Engine, number>();
  /** A read happens before its request first waits, so it belongs to the last request that began. */
  let latest = 0;

  async function engineFor({ files }: Request): Promise<Engine> {
    const opened = await Promise.all(files.map(open));
    const onRead = (share: number) => post({ type: 'read', id: latest, share });
    return new Engine(watched(opened, onRead));
  }

  /** A request that is under way on the earlier engine holds its model until it ends. */
  function keep(key: number | undefined, engine: Engine): void {
    if (key === undefined || kept?.engine === engine) return;
    kept?.engine.free();
    kept = { key, engine };
  }

  function caller({ id }: Request, state: { stop: boolean }, outputs: OutputFile[]): Caller {
    let listening = false;
    return {
      async shouldStop() {
        if (!listening) post({ type: 'listening', id });
        listening = true;
        await breathe();
        return state.stop;
      },
      progress: (progress) => post({ type: 'progress', id, progress }),
      stage: (words, seconds) => post({ type: 'stage', id, words, seconds }),
      create(name) {
        const chunks: OutputFile['chunks'] = [];
        outputs.push({ name, chunks });
        return { write: (bytes) => void chunks.push(bytes.slice()) };
      },
    };
  }

  async function answer(request: Request, state: { stop: boolean }): Promise<void> {
    const { id, key, onTrial, meshes } = request;
    const wasm = await started;
    const meshFiles = await Promise.all(meshes?.files.map(open) ?? []);
    const known = kept && kept.key === key ? kept.engine : undefined;
    const engine = known ?? (await engineFor(request));
    if (!onTrial) keep(key, engine);
    if (meshes && meshKeys.get(engine) !== meshes.key) {
      engine.useMeshes(meshFiles);
      meshKeys.set(engine, meshes.key);
    }
    const outputs: OutputFile[] = [];
    latest = id;
    const reply = await engine.request(request.method, request.params, caller(request, state, outputs));
    running.delete(id);
    if (onTrial && 'result' in reply) keep(key, engine);
    else if (onTrial || key === undefined) engine.free();
    const memory = wasm.memory.buffer.byteLength;
    if ('failure' in reply) return post({ type: 'failed', id, failure: reply.failure as Failure, memory });
    const buffers = outputs.flatMap(({ chunks }) => chunks.map((chunk) => chunk.buffer));
    post({ type: 'done', id, result: reply.result, outputs, memory }, buffers);
  }

  listen((message) => {
    if (message.type === 'start') {
      started = init({ module_or_path: message.module });
      started.then(() => onPanic(crash), crash);
    } else if (message.type === 'request') {
      const state = { stop: false };
      running.set(message.id, state);
      answer(message, state).catch(crash);
    } else if (message.type === 'claim') {
      started.then(() => claimMemory(message.bytes)).catch(crash);
    } else {
      const state = running.get(message.id);
      if (state) state.stop = true;
    }
  });
}

/** The same files, which tell how far into all their bytes the reader is. */
function watched(files: OpenFile[], onRead: (share: number) => void): OpenFile[] {
  const sum = (some: OpenFile[]) => some.reduce((bytes, file) => bytes + file.size, 0);
  const total = sum(files);
  let told = 0;
  return files.map((file, index) => {
    const before = sum(files.slice(0, index));
    const slice = (start: number, end: number) => {
      const share = (before + end) / total;
      if (Math.abs(share - told) >= READ_STEP) onRead((told = share));
      return file.slice(start, end);
    };
    return { name: file.name, size: file.size, slice };
  });
}
