export interface OpenFile {
  name: string;
  size: number;
  slice: (start: number, end: number) => Blob | Uint8Array;
}

/** Bytes that come from wasm are a view of its memory, which holds only during the call. */
export interface Sink {
  write: (bytes: Uint8Array) => void;
}

export interface Host {
  shouldStop: () => Promise<boolean>;
  progress: (progress: unknown) => void;
  helpers: () => number;
  lend: (helper: number, batch: Uint8Array) => Promise<Uint8Array | undefined>;
}

export interface Caller extends Host {
  create: (name: string) => Sink;
}
