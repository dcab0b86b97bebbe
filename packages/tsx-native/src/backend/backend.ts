import type { WordArray } from './program.js';

/** An array that `exchange` and `storeFence` accept. */
export type CellArray =
  Int8Array | Uint8Array | Int32Array | Uint32Array | BigInt64Array | BigUint64Array;

/** What `acquire` returns when its attempts ran out. */
export const BUSY = -1;
/** The lock word of a free lock whose last holder died. */
export const DIED = 1;

/** What native/addon.c and the TypeScript back end both provide. */
export interface Backend {
  pause(): void;
  mfence(): void;
  exchange(array: CellArray, index: number, value: number | bigint): number | bigint;
  storeFence(array: CellArray, index: number, value: number | bigint): void;
  /** Returns the state that it replaced, or `BUSY`. */
  acquire(words: Int32Array, index: number, held: number, elide: boolean, attempts: number): number;
  /** False if the word does not name this holder. */
  release(words: Int32Array, index: number, held: number, elide: boolean): boolean;
}

// The flags of `Addon.features`.
export const HAS_HLE = 1;
export const HAS_RTM = 2;
export const ALWAYS_ABORTS = 4;

// The results of `Addon.runElided`; 1 means that the retries ran out.
export const DONE = 0;
export const PERSISTENT_ABORT = 2;

type Run = [
  data: WordArray,
  operations: Int32Array,
  count: number,
  results: Uint8Array,
  progress: Int32Array,
];

export interface Addon extends Backend {
  features(): number;
  runLocked(...args: [...Run, limit: number]): number;
  runElided(
    ...args: [
      ...Run,
      lock: Int32Array,
      at: number,
      undoLog: Int32Array,
      at: number,
      retries: number,
    ]
  ): number;
}
