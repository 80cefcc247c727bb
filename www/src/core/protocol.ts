// The messages between the client and its worker.
import type { Failure } from './generated/types.ts';

/** One end of a channel, in a browser or in Node. */
export interface Port<Sent, Heard> {
  post: (message: Sent, transfer?: ArrayBuffer[]) => void;
  listen: (hear: (message: Heard) => void) => void;
}

export interface InputFile {
  name: string;
  /** The bytes or, in Node, a path. */
  source: Blob | string;
}

export interface OutputFile {
  name: string;
  chunks: Uint8Array<ArrayBuffer>[];
}

/** A request says all that it needs, so that a new worker can take over from one that has ended. */
export interface Request {
  type: 'request';
  id: number;
  method: string;
  params: unknown;
  files: InputFile[];
  /** Names these files. The worker keeps what it reads for the last key that it was given. */
  key?: number;
  /** The files replace the earlier ones only if the request succeeds. */
  onTrial?: boolean;
  /** The site's files, which replace those that the model had under another key. */
  meshes?: { key: number; files: InputFile[] };
}

export type ToWorker =
  | { type: 'start'; module: WebAssembly.Module }
  | Request
  | { type: 'stop'; id: number }
  | { type: 'claim'; bytes: number };

export type FromWorker =
  | { type: 'read'; id: number; share: number }
  /** From now on, the request hears Stop by itself. */
  | { type: 'listening'; id: number }
  | { type: 'progress'; id: number; progress: unknown }
  | { type: 'stage'; id: number; words: string; seconds: number }
  | { type: 'done'; id: number; result: unknown; outputs: OutputFile[]; memory: number }
  | { type: 'failed'; id: number; failure: Failure; memory: number }
  | { type: 'crashed'; message: string };
