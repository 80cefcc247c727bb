// Extra workers that take batches of a search's work, from both sides.
import { work } from './generated/stopewise.js';
import type { Answer } from './protocol.ts';

interface Helper {
  port: MessagePort;
  /** A helper answers in the order in which it was asked. */
  waiting: ((reply?: Uint8Array) => void)[];
  failed: boolean;
  memory: number;
}

export class Helpers {
  readonly #hire: (port: MessagePort) => void;
  readonly #helpers = new Map<number, Helper>();

  /** `hire` starts a worker that calls `help` with the port. It is called when a helper is first needed. */
  constructor(hire: (port: MessagePort) => void) {
    this.#hire = hire;
  }

  get memory(): number {
    return [...this.#helpers.values()].reduce((sum, helper) => sum + helper.memory, 0);
  }

  /** Resolves with nothing if the helper has failed. The search then does the batch itself. */
  lend(index: number, batch: Uint8Array<ArrayBuffer>): Promise<Uint8Array | undefined> {
    const helper = this.#helpers.get(index) ?? this.#start(index);
    if (helper.failed) return Promise.resolve(undefined);
    helper.port.postMessage(batch, [batch.buffer]);
    return new Promise((resolve) => helper.waiting.push(resolve));
  }

  #start(index: number): Helper {
    const { port1, port2 } = new MessageChannel();
    const helper: Helper = { port: port1, waiting: [], failed: false, memory: 0 };
    port1.onmessage = ({ data }: MessageEvent<Answer>) => {
      helper.memory = data.memory;
      helper.failed ||= !data.reply;
      for (const resolve of helper.waiting.splice(0, helper.failed ? Infinity : 1)) resolve(data.reply);
    };
    this.#helpers.set(index, helper);
    this.#hire(port2);
    return helper;
  }
}

/** Answers each batch that arrives on `port`, once `started` has given this worker its wasm. */
export function help(port: MessagePort, started: Promise<{ memory: WebAssembly.Memory }>): void {
  const answer = (message: Answer, transfer: Transferable[] = []) => port.postMessage(message, transfer);
  port.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
    started
      .then(({ memory }) => {
        const reply = work(data);
        answer({ reply, memory: memory.buffer.byteLength }, [reply.buffer]);
      })
      .catch(() => answer({ memory: 0 }));
  };
}
