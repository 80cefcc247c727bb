import type { Scenario } from './generated/types.ts';

/** A value in which any field may be missing, such as a scenario that is still being written. */
export type Draft<T> = T extends readonly unknown[]
  ? { [Index in keyof T]: Draft<T[Index]> }
  : T extends object
    ? { [Key in keyof T]?: Draft<T[Key]> }
    : T;

export type DraftScenario = Draft<Scenario>;
