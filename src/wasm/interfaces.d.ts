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
  stage: (words: string, seconds: number) => void;
}

export interface Caller extends Host {
  create: (name: string) => Sink;
}

export interface System {
  open: (path: string) => OpenFile;
  create: (path: string) => Sink;
  locate: (path: string) => string | undefined;
  stdout: Sink;
  stderr: Sink;
  stderrIsTerminal: boolean;
  host: () => Host;
  serve: (port?: number) => void;
}
