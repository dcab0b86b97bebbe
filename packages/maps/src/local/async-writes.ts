import { LockStateError, type WaitOptions } from '@syncraft/core';
import { isThenable, WaitQueue } from '@syncraft/core/internal';
import type { Hasher } from '../hashing/hasher.js';
import { createTable, type KeyTable } from './key-table.js';
import { type EndTurn, Turns } from './turns.js';

/** Runs of one update's callback before it gives up. It ends a callback that keeps upsetting itself. */
const MAX_RUNS = 100;

/**
 * How a synchronous call changed a key. One that has read the old value is `'dependent'`: an update in
 * flight cannot be treated as having come before it.
 */
export type WriteKind = 'blind' | 'dependent';

/** For each key, what to tell the callback in flight when a synchronous call writes the key. */
export type Watchers<K> = KeyTable<K, (kind: WriteKind) => void>;

type Compute<K, V> = (key: K, signal: AbortSignal) => V | PromiseLike<V>;

/** The calls on a `ConcurrentMap` that span an `await`. */
export class AsyncWrites<K, V> {
  readonly turns: Turns<K>;
  readonly #table: KeyTable<K, V>;
  readonly #watchers: Watchers<K>;
  /** The callers of each computation that a new caller may still join. */
  readonly #callers: KeyTable<K, WaitQueue<V>>;

  constructor(table: KeyTable<K, V>, watchers: Watchers<K>, hasher: Hasher<K> | undefined) {
    this.turns = new Turns(hasher);
    this.#table = table;
    this.#watchers = watchers;
    this.#callers = createTable(hasher);
  }

  /** Stores what `run` gives. `run` reads the key itself, as it may have to run again. */
  async update<R extends V | undefined>(
    key: K,
    run: () => R | PromiseLike<R>,
    options: WaitOptions | undefined,
  ): Promise<R> {
    const turn = this.turns.forKey(key, options);
    const endTurn = typeof turn === 'function' ? turn : await turn;
    let upset: WriteKind | undefined;
    this.#watchers.set(key, (kind) => {
      if (upset !== 'blind') upset = kind;
    });
    try {
      for (let runs = 0; runs < MAX_RUNS; runs++) {
        upset = undefined;
        const pending = run();
        const result = (isThenable(pending) ? await pending : pending) as R;
        if (upset === 'dependent') continue;
        if (upset === 'blind') return result;
        if (result === undefined) this.#table.delete(key);
        else this.#table.set(key, result);
        return result;
      }
      throw new LockStateError(`The key changed during each of ${MAX_RUNS} runs of its update`);
    } finally {
      this.#watchers.delete(key);
      endTurn();
    }
  }

  /** Joins the key's computation, or starts one. The options must have passed `checkWait`. */
  compute(key: K, compute: Compute<K, V>, options: WaitOptions | undefined): Promise<V> {
    const joined = this.#callers.get(key);
    if (joined !== undefined) return joined.wait(undefined, options);
    const abandon = new AbortController();
    let endTurn: EndTurn | undefined;
    let isDetached = false;
    // From here on the result is not stored, so the key is free for other calls.
    const detach = (): void => {
      if (!isDetached) this.#callers.delete(key);
      if (endTurn !== undefined && this.#watchers.get(key) === detach) this.#watchers.delete(key);
      isDetached = true;
      endTurn?.();
    };
    const callers = new WaitQueue<V>({
      onCancel() {
        if (callers.size > 0) return;
        detach();
        abandon.abort();
      },
    });
    const run = async (): Promise<void> => {
      try {
        const turn = this.turns.forKey(key, abandon);
        endTurn = typeof turn === 'function' ? turn : await turn;
        if (!isDetached && !this.#table.has(key)) {
          this.#watchers.set(key, detach);
          const pending = compute(key, abandon.signal);
          const result = (isThenable(pending) ? await pending : pending) as V;
          if (!isDetached) this.#table.set(key, result);
          else if (!this.#table.has(key)) callers.resolveAll(result);
        }
        callers.resolveAll(this.#table.get(key) as V);
      } catch (error) {
        callers.rejectAll(error);
      }
      detach();
    };
    const result = callers.wait(undefined, options);
    this.#callers.set(key, callers);
    void run();
    return result;
  }
}
