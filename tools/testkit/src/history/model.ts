/** What a model's operation returns, before changing anything, where the real one would wait. */
export const WAITS: unique symbol = Symbol.for('syncraft.testkit.waits');

/** The `this` of a model's operation. */
export interface Call {
  readonly thread: number;
  /** What the real call returned. A model that allows several answers may return it. */
  readonly result: unknown;
  /** False if the call was cut off or still waits, so that `result` says nothing. */
  readonly hasEnded: boolean;
  /** Whether any other call was in progress during this one. */
  readonly isOverlapped: boolean;
}

/** How a type behaves when only one call runs at a time. */
export interface Model<State = unknown> {
  /** The initial state: plain objects, arrays, maps and sets. */
  readonly state: State;
  /**
   * Each changes `state` in place and returns what the real call should, or `WAITS`, or throws an
   * error of the same `name`. An optional `recover(state, thread)` frees what a dead thread held.
   */
  // biome-ignore lint/suspicious/noExplicitAny: each operation types its own arguments
  readonly operations: Record<string, (this: Call, state: State, ...args: any[]) => unknown>;
  /** The independent part that an operation touches, or `undefined` if it touches them all. */
  partOf?(name: string, args: unknown[]): string | undefined;
}

/** For a model's operation: throws an error with this name. */
export function fail(name: string): never {
  throw { name };
}
