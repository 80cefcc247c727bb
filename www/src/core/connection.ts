// Owns the worker: starts it, matches replies to requests, and replaces it after a crash or a hard Stop.
import { CoreError } from './error.ts';
import type { FromWorker, OutputFile, Port, Request, ToWorker } from './protocol.ts';

export interface Thread extends Port<ToWorker, FromWorker> {
  terminate: () => void;
  /** In Node, says whether the thread keeps the process alive. */
  hold?: (busy: boolean) => void;
}

/** What differs between a browser and Node. */
export interface Runtime {
  compile: () => Promise<WebAssembly.Module>;
  spawn: (onError: (message: string) => void) => Thread;
}

export interface Task<Progress = null> {
  /** Stop. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears what a solve is doing while it has no progress to report, and its seconds so far. */
  onStage?: (words: string, seconds: number) => void;
  /** Hears the share of the files' bytes that has been read. Not called if the model is in memory. */
  onRead?: (share: number) => void;
  /** Has no effect: a search takes one thread. */
  workers?: number;
}

export type Model = Pick<Request, 'files' | 'key' | 'onTrial' | 'meshes'>;

export interface Reply<Result> {
  result: Result;
  outputs: OutputFile[];
}

interface Pending {
  request: Request;
  task: Task<unknown>;
  listening: boolean;
  resolve: (reply: Reply<unknown>) => void;
  reject: (error: CoreError) => void;
}

/** A read cannot hear Stop. After this long its worker is ended, which costs a read of the earlier model. */
const STOP_GRACE_MS = 300;

export class Connection {
  peakMemory = 0;
  readonly #runtime: Runtime;
  readonly #pending = new Map<number, Pending>();
  #module?: WebAssembly.Module;
  #compiling?: Promise<void>;
  #worker?: Thread;
  #requests = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  async send(method: string, params: unknown, model: Model, task: Task<unknown> = {}): Promise<Reply<unknown>> {
    const { signal, workers = 1 } = task;
    if (!Number.isInteger(workers) || workers < 1 || workers > 64) {
      throw new CoreError('input', 'workers must be a whole number from 1 to 64');
    }
    const id = ++this.#requests;
    const request: Request = { type: 'request', id, method, params: plain(params), ...model };
    await this.#compile();
    if (signal?.aborted) throw stopped();
    const stop = () => this.#stop(id);
    signal?.addEventListener('abort', stop);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { request, task, listening: false, resolve, reject });
        this.#post(request);
      });
    } finally {
      signal?.removeEventListener('abort', stop);
      this.#worker?.hold?.(this.#pending.size > 0);
    }
  }

  claimMemory(bytes: number): void {
    this.#worker?.post({ type: 'claim', bytes });
  }

  close(error = stopped()): void {
    this.#terminate();
    for (const id of this.#pending.keys()) this.#take(id)?.reject(error);
  }

  #compile(): Promise<void> {
    return (this.#compiling ??= this.#runtime.compile().then(
      (module) => void (this.#module = module),
      (error: unknown) => {
        this.#compiling = undefined;
        const advice = 'It needs its files and WebAssembly with SIMD, as in any browser since 2023';
        throw new CoreError('internal', `Stopewise could not start. ${advice}. (${String(error)})`);
      },
    ));
  }

  #post(request: Request): void {
    try {
      this.#worker ??= this.#start();
      this.#worker.hold?.(true);
      this.#worker.post(request);
    } catch (error) {
      this.#crash(String(error));
    }
  }

  #start(): Thread {
    // A worker that was ended may still have messages on their way.
    const worker = this.#runtime.spawn((message) => worker === this.#worker && this.#crash(message));
    worker.listen((message) => worker === this.#worker && this.#hear(message));
    worker.post({ type: 'start', module: this.#module! });
    return worker;
  }

  #hear(message: FromWorker): void {
    if (message.type === 'crashed') return this.#crash(message.message);
    const pending = this.#pending.get(message.id);
    if (!pending) return;
    if (message.type === 'read') return pending.task.onRead?.(message.share);
    if (message.type === 'progress') return pending.task.onProgress?.(message.progress);
    if (message.type === 'stage') return pending.task.onStage?.(message.words, message.seconds);
    if (message.type === 'listening') return void (pending.listening = true);
    this.#take(message.id);
    this.peakMemory = Math.max(this.peakMemory, message.memory);
    if (pending.task.signal?.aborted && !pending.listening) pending.reject(stopped());
    else if (message.type === 'done') pending.resolve(message);
    else pending.reject(new CoreError(message.failure.kind, message.failure.problems));
  }

  #stop(id: number): void {
    this.#worker?.post({ type: 'stop', id });
    setTimeout(() => {
      if (this.#pending.get(id)?.listening !== false) return;
      this.#take(id)?.reject(stopped());
      // A search that is under way has a layout to lose. It hears its own Stop.
      if ([...this.#pending.values()].some(({ listening }) => listening)) return;
      this.#terminate();
      for (const { request, task } of this.#pending.values()) {
        if (task.signal?.aborted) this.#take(request.id)?.reject(stopped());
        else this.#post(request);
      }
    }, STOP_GRACE_MS);
  }

  #crash(detail: string): void {
    const message =
      'Stopewise’s worker failed, from a fault or from lack of memory. Your model, settings and earlier ' +
      `results are intact, so you can try again, with a smaller problem if need be. (${detail})`;
    this.close(new CoreError('internal', message));
  }

  #take(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    return pending;
  }

  #terminate(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}

function stopped(): CoreError {
  return new CoreError('stopped', 'stopped before there was a result');
}

/** A copy as JSON would carry it, except that NaN stays a fault and does not become "no limit". */
function plain(params: unknown): unknown {
  const spelt = (_: string, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  return JSON.parse(JSON.stringify(params, spelt));
}
